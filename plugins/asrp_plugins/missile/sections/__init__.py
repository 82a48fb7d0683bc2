"""The plugin's chapter of the report."""

from asrp_report import Chapter, Text

from ..assessment import Assessment


def chapter(found: Assessment) -> Chapter:
    return Chapter([Text("{n:,} {n:round|rounds}", n=found.whole.size)])

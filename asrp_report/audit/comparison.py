"""What changed between two issued reports, as `diff` tells it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..record.change_wording import CODES, GROUPS, change_line
from ..record.changes import changes_between
from ..record.results import Issue
from ..wording.catalogue import LANGUAGES
from ..wording.text import Phrase, Text
from .integrity import examine
from .outcome import Verification


class ChangeList(NamedTuple):
    """The changes of one kind, in words."""

    title: Text
    lines: list[Phrase]
    may_be_cut: bool = True


@dataclass(frozen=True)
class Comparison:
    """What `diff` prints."""

    language: str
    """The new report's."""
    warnings: list[Text]
    reassurance: Text | None
    """There if no code has changed."""
    lists: list[ChangeList]
    """The changes in words, codes first. None is empty."""


def compare_reports(old: Issue, new: Issue) -> Comparison:
    """Takes what `read_issue` makes of a PDF's or a JSON's bytes."""
    changes = changes_between(old.result, new.result)
    lists = [
        ChangeList(
            group.title, [change_line(c) for c in changes if c.kind in group.kinds], group is not CODES
        )
        for group in GROUPS
    ]
    lists += _changed_rows(old, new)
    reassurance = Text("The codes are the same.") if changes else Text("No differences.")
    language = new.result.report.language
    return Comparison(
        language if language in LANGUAGES else "en",
        [*_warning(old), *_warning(new)],
        None if any(change.kind in CODES.kinds for change in changes) else reassurance,
        [one for one in lists if one.lines],
    )


def _changed_rows(old: Issue, new: Issue) -> Iterator[ChangeList]:
    if not (old.record and new.record):
        return
    from ..record.changed_rows import changed_rows  # loads the readers of workbooks

    for name, rows in changed_rows(old.record, new.record):
        lines: list[Phrase] = []
        for sign, (sheet, row, text) in rows:
            sheet = f"{sheet}, " if sheet else ""
            lines.append(Text("{sign} {sheet}row {row}: {text}", sign=sign, sheet=sheet, row=row, text=text))
        yield ChangeList(Text("Changed rows of {name}", name=name), lines)


def _warning(issue: Issue) -> Iterator[Text]:
    if issue.container:
        examine(issue.container, outcome := Verification())
        if outcome.verdict == "altered":
            yield Text(
                "Warning: {name} was altered, and only its attached results are compared. Run verify on it.",
                name=issue.container.name,
            )

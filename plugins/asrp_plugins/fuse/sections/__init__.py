"""The plugin's chapter of the report."""

from asrp_report import Chapter

from ..analysis import Study
from ..published import STUDY
from .ageing import ageing_section, cycles_section
from .method import decision_rule, limits, method
from .reliability import (
    comparison_section,
    defects_section,
    item_section,
    lots_section,
    lots_table,
    years_section,
)
from .stock import next_test_section, stock_section
from .summary import scope, summary


def chapter(study: Study) -> Chapter:
    parts = (
        item_section, years_section, comparison_section, lots_section, ageing_section, cycles_section,
        defects_section, stock_section,
    )  # fmt: skip
    return Chapter(
        summary(study),
        scope=scope(study),
        method=method(study),
        results=[section for part in parts for section in part(study)],
        decision_rule=decision_rule(study),
        actions=next_test_section(study),
        limits=limits(study),
        appendix=lots_table(study),
        references=[STUDY],
    )

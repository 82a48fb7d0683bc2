"""The plugin's chapter of the report."""

from dataclasses import replace

from asrp_report import Chapter, Figure, ItemConclusions

from ..figures.curves import confidence_figure, saving_figure
from ..figures.lots import split_figure
from ..figures.results import results_figure
from ..model.assessment import Assessment
from ..published import STUDY
from .appendix import appendix
from .method import decision_rule, method
from .plan import plan_sections
from .results import result_sections
from .scope import limits, scope
from .summary import key_figures, summary


def chapter_of(found: Assessment, item: ItemConclusions) -> Chapter:
    """With results the chapter leads with their verdicts, and without them with the plan."""
    figure = _sheet_figure(found, item)
    return Chapter(
        summary(found),
        key_figures=key_figures(found),
        figure=figure,
        actions=plan_sections(found),
        results=result_sections(found),
        scope=scope(found),
        limits=limits(found),
        method=method(found),
        decision_rule=decision_rule(found),
        appendix=appendix(found, figure.id if figure else None),
        references=[STUDY],
    )


def _sheet_figure(found: Assessment, item: ItemConclusions) -> Figure | None:
    """The results; or the lots to form; or, for stock that is not divided, whether its test can pay or pass."""
    plan = found.plan
    if found.has_results:
        return results_figure(found, item)
    if not (plan.lots and found.life.can_save):
        return None
    if not plan.is_testable:
        return confidence_figure(found)
    return split_figure(found) if len(plan.lots) > 1 else replace(saving_figure(found), height_mm=85)

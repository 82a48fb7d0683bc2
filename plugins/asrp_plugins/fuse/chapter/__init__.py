"""The plugin's chapter of the report."""

from asrp_report import Chapter, ItemConclusions

from ..figures import main_figure
from ..model.assessment import Assessment
from ..published import STUDY
from .appendix import appendix
from .method import decision_rule, method
from .plan import sampling_plan
from .results import results
from .scope import limits, scope
from .summary import conclusion, key_figures


def chapter_of(found: Assessment, item: ItemConclusions) -> Chapter:
    """The chapter. Its tests leave out stock that any analysis of the item rules out."""
    figure = main_figure(found, item)
    return Chapter(
        [conclusion(found)],
        key_figures=key_figures(found, item),
        figure=figure,
        scope=[scope(found)],
        method=method(found),
        results=results(found, item, figure),
        decision_rule=decision_rule(found),
        actions=sampling_plan(found, item),
        limits=limits(found),
        appendix=appendix(found),
        references=[STUDY],
    )

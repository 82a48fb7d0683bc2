"""The chapter, from the decision sheet to the appendix."""

from asrp_report import Chapter, ItemConclusions

from ..figures.mrbf import mrbf_figure
from ..model.records import Detail
from ..published import STUDY
from ..settings import RifleSettings
from ..wording import Wording
from .appendix import appendix_sections
from .method import decision_rule, method_sections
from .results import result_sections
from .scope import limits, scope
from .summary import conclusion, failure_definition, key_figures


def chapter_of(detail: Detail, settings: RifleSettings, item: ItemConclusions) -> Chapter:
    """Puts the findings into words, tables and figures."""
    assessment = detail.assessment
    words = Wording(settings.usage_unit, assessment)
    definition = failure_definition(detail, settings)
    return Chapter(
        [conclusion(detail, words)],
        key_figures=key_figures(detail, words),
        figure=mrbf_figure(assessment, words, item.look("item", "item"), definition),
        results=result_sections(detail, words, settings),
        scope=[scope(detail, words)],
        limits=list(limits(detail, definition is not None)),
        references=[STUDY],
        method=method_sections(detail),
        decision_rule=decision_rule(assessment, settings.longest_interval),
        appendix=appendix_sections(assessment, words),
    )

"""The chapter of the report."""

from asrp_report import Chapter, Text

from ..study import Study
from ..wording import STUDY, Words
from .gamma_results import gamma_sections
from .lot_results import lot_section, lot_table, next_tests
from .method import decision_rule, limits, method, scope
from .summary import summary
from .trend_results import trend_section


def chapter_of(study: Study) -> Chapter:
    words = Words(study)
    references = [STUDY]
    if study.moments:
        references.append(
            Text(
                "J. M. van Noortwijk and M. D. Pandey, “A Stochastic Deterioration Process for Time-Dependent "
                "Reliability Analysis”, Proc. 11th IFIP WG 7.5 Working Conference, pp. 259–265, 2004."
            )
        )
    return Chapter(
        summary(study, words),
        scope=scope(study, words),
        method=method(study, words),
        results=[*trend_section(study, words), *gamma_sections(study, words), *lot_section(study, words)],
        decision_rule=decision_rule(study, words),
        actions=next_tests(study, words),
        limits=limits(study),
        appendix=lot_table(study, words),
        references=references,
    )

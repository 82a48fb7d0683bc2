"""The chapter of the report, and its part of the decision sheet."""

from collections import Counter
from collections.abc import Iterator, Sequence

from asrp_report import Chapter, Evidence, Findings, ItemConclusions, KeyFigure, Text, percent
from asrp_report.kit import abridged, lot_names, sentences

from ..figures import lots_figure
from ..model.study import Study
from ..wording import limits_of, rounded_down, share
from .method import LIMITS, METHOD, REFERENCES, decision_rule
from .results import appendix_of, results_of


def chapter_of(findings: Findings[Study], item: ItemConclusions) -> Chapter:
    """Without a drift, what concerns it is left out of the method."""
    study, settings = findings.detail, findings.detail.settings
    scope = Text(
        "The data holds {units:,} measured {units:round|rounds} of {lots:,} {lots:lot|lots}. The allowed values are "
        "{limits}. A lot passes or fails on its latest test; its life rests on all tests.",
        units=int(study.samples.size.sum()), lots=len(study.lots), limits=limits_of(settings),
    )  # fmt: skip
    kept = slice(None if study.ageing else -1)
    return Chapter(
        [_conclusion(study, findings.evidence)],
        key_figures=list(_key_figures(study, findings.evidence, item)),
        figure=lots_figure(study, item),
        scope=[scope],
        results=results_of(study, item),
        appendix=appendix_of(study),
        limits=LIMITS[kept],
        method=METHOD[kept],
        decision_rule=decision_rule(settings),
        references=REFERENCES[kept],
    )


def _conclusion(study: Study, evidence: Sequence[Evidence]) -> Text:
    """Where the lots stand on the report's date, the gravest first."""
    n = Counter(e.verdict for e in evidence)
    if not study.settings.required_share:
        unsafe = [e.subject for e in evidence if e.verdict == "missed"]
        past = Text("A safety limit is reached in {lots}.", lots=lot_names(unsafe, 2)) if unsafe else None
        return sentences(Text("**No required share is given.**"), past)
    states = {
        "missed": Text("{n:,} {n:fails|fail}", n=n["missed"]),
        "open": Text("{n:,} {n:remains|remain} undecided", n=n["open"]),
        "met": Text("{n:,} {n:passes|pass}", n=n["met"]),
    }
    found = [words for state, words in states.items() if state in n]
    ending = [e.subject for e in evidence if e.verdict == "met" and e.life_ends_soon]
    return sentences(
        Text("**{n:,} {n:lot|lots} measured: {found}.**", n=len(evidence), found=found),
        Text("Of those that pass, life ends soon for {lots}.", lots=lot_names(ending, 2)) if ending else None,
    )


def _key_figures(study: Study, evidence: Sequence[Evidence], item: ItemConclusions) -> Iterator[KeyFigure]:
    """The limits, the worst lot's share within them, and the shortest life left of a lot that passes."""
    settings, lots = study.settings, study.lots
    order = ("missed", "open", "met", "none")
    worst, found = min(
        zip(lots, evidence, strict=True), key=lambda pair: (order.index(pair[0].verdict), pair[0].share_lower)
    )
    is_short = worst.share_upper < (settings.required_share or 0)
    bound = share(worst.share_upper if is_short else worst.share_lower, settings)
    required = Text("{share} required", share=percent(settings.required_share, None))
    yield KeyFigure(Text("Allowed values"), limits_of(settings))
    yield KeyFigure(
        Text("Within the limits, lot {lot}", lot=abridged(worst.name, 18)),
        Text("At most {share}", share=bound) if is_short else Text("At least {share}", share=bound),
        required if settings.required_share else None,
        None if found.expired or (worst.hazard and not is_short) else worst.verdict,
    )
    lives = {e.subject: item.subjects["lot", e.subject].life_left for e in evidence if e.verdict == "met"}
    known = [(life, name) for name, life in lives.items() if life is not None]
    if known and not item.is_shared:
        life, name = min(known)
        years = Text("{age} {time_unit}", age=rounded_down(life), time_unit=Text("years"))
        yield KeyFigure(
            Text("Shortest life left of a passing lot"), years, Text("lot {lot}", lot=abridged(name, 18))
        )

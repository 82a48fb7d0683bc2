"""Each lot's verdict with its reason, and the further sample that it needs."""

import datetime
from functools import lru_cache
from typing import get_args

from asrp_report import Action, Evidence, Text, Validity, Verdict
from asrp_report.kit import abridged, sentences

from .model.lots import Draw, Inspection, Lot, Outcome, Tally
from .model.plans import CLASSES
from .settings import InspectionSettings, Remedy
from .wording import printed_date

_VERDICTS: dict[str, Verdict] = {"critical": "missed", "rejected": "missed", "accepted": "met"}
_LONGEST_DESCRIPTION = 120
_REFER = Action(
    Text("The plan has no further stage: refer the lot to its engineering authority."),
    no_test_can_decide=True,
)


def evidence_of(lot: Lot, settings: InspectionSettings, date: datetime.date) -> Evidence:
    """The verdict as of the latest inspection. The core lets a pass expire."""
    verdict = _VERDICTS.get(lot.outcome, "open")
    validity = Validity(lot.latest.date, interval=settings.longest_interval)
    remedies: dict[str, Remedy] = {"major": settings.remedy_major, "minor": settings.remedy_minor}
    called_for = [remedies[name] for name in CLASSES if lot.latest.tally(name).is_rejected]
    price = settings.cost_per_round, settings.currency
    anew = _inspect(Inspection(lot.latest.plan).next_draw(), True, *price)
    action = Action(_defects(lot.latest)) if lot.outcome == "rejected" else None
    if verdict == "open" and validity.has_expired(date):
        action = anew
    elif verdict == "open":
        action = _REFER if lot.outcome == "inconclusive" else _inspect(lot.latest.next_draw(), False, *price)
    return Evidence(
        lot.name,
        verdict,
        _reason(lot),
        critical_defect=lot.outcome == "critical",
        remedy=max(called_for, key=get_args(Remedy).index, default="restrict"),
        lots=1,
        quantity=lot.latest.lot_size,
        next_test=date.year if verdict == "open" else None,
        validity=validity,
        action=action,
        retest=anew,
    )


def _reason(lot: Lot) -> Text:
    one = lot.deciding
    if lot.outcome == "critical":
        n, size = one.total("critical"), one.total("sample_size")
        text = Text("{n:,} of {size:,} rounds had a critical defect.", n=n, size=size)
        when = Text("It was found in the inspection of {date}.", date=printed_date(one.date))
        return sentences(text, None if one is lot.latest else when, _defects(one))
    return _by_the_numbers(
        lot.outcome, one.tally("major"), one.tally("minor"), one.plan.drawn_by(len(one.samples))
    )


@lru_cache(maxsize=4096)
def _by_the_numbers(outcome: Outcome, major: Tally, minor: Tally, needed: int) -> Text:
    """Lots with the same counts share the sentence, so that it is worded once."""
    if outcome == "rejected":
        rejections = [
            Text(
                "Of {rounds:,} rounds, {found:,} had {defect}. The plan rejects at {reject:,}.",
                defect=defect,
                **tally._asdict(),
            )
            for defect, tally in ((Text("a major defect"), major), (Text("a minor defect"), minor))
            if tally.is_rejected
        ]
        return sentences(*rejections)
    found = {"sample_size": major.rounds, "major": major.found, "minor": minor.found}
    counts = Text("Defectives in {sample_size:,} rounds: {major:,} major, {minor:,} minor.", **found)
    if outcome == "short":
        return sentences(counts, Text("The plan needs {n:,} rounds.", n=needed))
    if outcome == "accepted":
        allowed = Text(
            "The plan allows {major:,} major and {minor:,} minor.", major=major.accept, minor=minor.accept
        )
        return sentences(counts, allowed)
    return sentences(counts, Text("The plan neither accepts nor rejects that."))


def _defects(inspection: Inspection) -> Text:
    """What the inspector wrote: nobody can repair or investigate a mere count."""
    written = (" ".join((one.defect_description or "").split()).rstrip(".") for one in inspection.samples)
    if words := ", ".join(dict.fromkeys(filter(None, written))):
        return Text("Defects: {words}.", words=abridged(words, _LONGEST_DESCRIPTION))
    return Text("Kind of defect not stated.")


@lru_cache(maxsize=1024)
def _inspect(draw: Draw, is_new: bool, cost_per_round: float | None, currency: str | None) -> Action:
    n, major, minor = draw
    size = Text("Inspect {n:,} anew.", n=n) if is_new else Text("Inspect {n:,} more.", n=n)
    mark = Text(
        "To pass, they may have at most {major:,} major, {minor:,} minor and no critical defectives.",
        major=major,
        minor=minor,
    )
    if min(major, minor) < 0:
        mark = Text("They cannot pass the lot at this stage.")
    return Action(
        sentences(size, mark), rounds=n, cost=cost_per_round and cost_per_round * n, cost_unit=currency
    )

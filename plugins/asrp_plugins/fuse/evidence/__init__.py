"""Each judgement as evidence for the policy, with its reason and its action."""

from functools import cache, partial

from asrp_report import Evidence, Text
from asrp_report.kit import sentences

from ..model.assessment import ITEM, Assessment, Subject
from ..model.tests_due import TestsDue
from ..wording import subjects
from .actions import actions_of
from .reasons import reason_for


def evidence_of(found: Assessment, tests: TestsDue) -> list[Evidence]:
    """The evidence for every year and lot, and for the item where some result names neither."""
    reason_of = cache(partial(reason_for, found))  # alike lots share a judgement
    exceptions, actions, nothing = _exceptions(found), actions_of(found, tests), found.stock.sum([])
    evidence = []
    for (kind, name), judgement in found.subjects.items():
        reason, action = reason_of(judgement, kind, tests.trials.get((kind, name))), actions.get((kind, name))
        if apart := exceptions.get((kind, name)):
            reason = sentences(
                reason, Text("**This code does not apply to {which}**, listed separately.", which=apart)
            )
        lots, quantity = found.amounts.get((kind, name), nothing)
        evidence.append(
            Evidence(
                name,
                judgement.finding.verdict,
                reason,
                kind=kind,
                critical_defect=judgement.suspended,
                safety=judgement.suspended,
                below_disposal_limit=judgement.finding.below_floor,
                life_ends_soon=judgement.life_ends_soon,
                next_test=judgement.next_test,
                validity=judgement.validity,
                lots=lots,
                quantity=quantity,
                action=None if judgement.expired else action,
                retest=action if judgement.finding.verdict == "met" else None,
            )
        )
    return evidence


def _exceptions(found: Assessment) -> dict[Subject, Text]:
    """For the item and each year, the stock within it that its code must not be read to cover."""
    apart: dict[int, list[str]] = {}
    for lot, year in found.lots_apart.items():
        apart.setdefault(year, []).append(lot)
    by_age = [
        y for y, j in found.years.items() if j.finding.basis == "age" and j.outcome != found.item.outcome
    ]
    exceptions = {ITEM: subjects(by_age)} if by_age else {}
    return exceptions | {("year", str(year)): subjects((), lots) for year, lots in apart.items()}

"""The evidence on each lot of the data: what was measured, and what to do about it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from asrp_report import Action, Evidence, Text, Validity, spans
from asrp_report.kit import sentences, some_of

from .model.assessment import Assessment
from .model.economics import year_at
from .model.lot_status import Result, State
from .model.planning import PlannedLot
from .model.sample_shares import Share, shares_of
from .wording import failures, planned_name, priced, reached, required, rounds, unit_of, years

_UNTESTED = Text("No round has been tested.")


def evidence_of(found: Assessment) -> list[Evidence]:
    """One for each lot or year of the data; or one for the item, where only its size is known."""
    if not found.results:
        whole = found.whole
        share = Share("item", whole, whole.sample or 0, found.cost_of_test(whole.sample or 0))
        action = _planned_test(found, [share] if found.life.can_save else [])
        item = Evidence("item", "none", _UNTESTED, kind="item", remedy="repair", quantity=whole.size)
        return [replace(item, action=action)]
    shares: defaultdict[str, list[Share]] = defaultdict(list)
    for share in shares_of(found):
        shares[share.name].append(share)
    return [_evidence(found, result, shares[result.lot.name]) for result in found.results]


def _evidence(found: Assessment, result: Result, shares: Sequence[Share]) -> Evidence:
    lot, state = result.lot, result.state
    evidence = Evidence(
        lot.name,
        result.outcome.verdict,
        _reason(found, result),
        kind=found.stock.kind,
        remedy="repair",
        lots=1 if found.stock.has_lot_names else None,
        quantity=lot.size,
    )
    if state == "untested":
        due = min((share.lot.evaluation_years[0] for share in shares if share.lot.sample), default=None)
        return replace(evidence, next_test=due, action=_held(found, result, _planned_test(found, shares)))
    if state == "retired":
        withdraw = Action(Text("Withdraw it: its system life has ended."), no_test_can_decide=True)
        if lot.tested:
            return replace(evidence, verdict="open", expired=True, retest=withdraw)
        return replace(evidence, action=withdraw)
    if state in ("passed", "lapsed") and lot.left:
        age = result.next_evaluation
        due = None if age is None else year_at(lot.first_year, age)
        evidence = replace(evidence, validity=result.validity, next_test=due)
        if state == "passed":
            return replace(evidence, action=_extension(result))
        sample, allowed = found.requirement.smallest_sample(lot.left), found.requirement.allowed_failures
        return replace(evidence, retest=_held(found, result, _new_sample(found, state, sample, allowed)))
    evidence = replace(evidence, validity=Validity(lot.test_year))
    if state == "undecided":
        due = found.year if result.outcome.rounds_needed else None
        return replace(evidence, next_test=due, action=_held(found, result, _further_test(found, result)))
    return replace(evidence, action=_repair(result)) if state == "rejected" else evidence


def _reason(found: Assessment, result: Result) -> Text:
    lot = result.lot
    if not lot.tested:
        return sentences(_UNTESTED, _life(result))
    count = Text("{failed:,} of {tested} failed.", failed=lot.failed, tested=rounds(lot.tested))
    return sentences(count, _strength(found, result), _life(result))


def _strength(found: Assessment, result: Result) -> Text:
    outcome, requirement = result.outcome, found.requirement
    fields = required(requirement)
    if outcome.verdict == "missed":
        shown = Text("Reliability is not shown to be below {reliability}.", **fields)
        if outcome.shown_below_requirement:
            shown = Text("Reliability is shown to be below {reliability}.", **fields)
        return sentences(
            Text("The rule allows {failures}.", failures=failures(requirement.allowed_failures)), shown
        )
    if outcome.thin_years:
        return Text("The sample has too few rounds made in {years}.", years=spans(outcome.thin_years))
    return Text(
        "That gives {reached} confidence in {reliability} reliability ({confidence} required).",
        reached=reached(requirement, outcome.confidence_reached),
        **fields,
    )


def _life(result: Result) -> Text | None:
    """Where the lot's life stands. The core says so itself for a pass that has expired."""
    year = str(result.life_ends)
    ended = Text("Its design life ended in {year}.", year=year) if result.has_outlived_design else None
    if result.has_outlived_system:
        return Text("Its system life ended in {year}.", year=str(result.retires))
    if result.must_restart:
        too_old = Text("The test of {year} is too old to add rounds to.", year=str(result.lot.test_year))
        return sentences(too_old, ended)
    if result.state != "passed":
        return ended
    if not result.lot.left:
        return Text("The test left no round in store.")
    if result.life_granted == result.life.system:
        return Text("Life ends with the system in {year}.", year=year)
    if not result.gains_life:
        return Text("The test came too early to extend the design life, which ends in {year}.", year=year)
    return Text("Life is extended to {year}.", year=year)


def _extension(result: Result) -> Action | None:
    if not result.gains_life:
        return None
    if result.life_granted == result.life.system:
        return Action(Text("Extend its life to the end of the system life."))
    extend = Text("Extend the life to {years} after the pass.", years=years(result.life.extension))
    return Action(sentences(extend, Text("Overhaul it then.") if result.awaits_overhaul else None))


def _repair(result: Result) -> Action:
    if result.has_outlived_system:
        return Action(Text("Or withdraw it, since its system life has ended."))
    return Action(Text("Find the cause before the repair."))


def _held(found: Assessment, result: Result, test: Action) -> Action:
    """Stock past its life waits for its test. A plan without results knows too little to order that."""
    if not (found.has_results and test.rounds and result.year > result.life_ends):
        return test
    return replace(test, detail=sentences(Text("Do not issue it until it passes."), test.detail))


def _per_lot(found: Assessment, state: State, sample: Text) -> Text:
    """Lots in the same state may share a row of the sheet."""
    return Text("{sample} per lot", sample=sample) if found.counts[state] > 1 else sample


def _test(found: Assessment, detail: Text, sample: int, cost: Fraction) -> Action:
    return Action(detail, rounds=sample or None, cost=priced(found, cost) or None, cost_unit=unit_of(found))


def _further_test(found: Assessment, result: Result) -> Action:
    outcome = result.outcome
    more, allowed = outcome.rounds_needed, outcome.failures_allowed or 0
    if more is None:
        instead = Text("No further test can pass it. Find the cause of the failures and repair it.")
        return Action(instead, no_test_can_decide=True)
    if result.must_restart:
        return _new_sample(found, result.state, more, allowed)
    left = failures(allowed - result.lot.failed)
    sample = _per_lot(found, result.state, Text("{n:,} more {n:round|rounds}", n=more))
    detail = Text("Test {sample}, and accept {failures}.", sample=sample, failures=left)
    last = str(min(result.lot.test_year or found.year, found.year) + 1)
    lapses = Text("After {year} it needs a whole new sample.", year=last) if result.lot.test_year else None
    shares = [Text("{n:,} made in {year}", n=n, year=y) for y, n in outcome.rounds_needed_by_year.items()]
    by_year = Text("Take {shares}.", shares=shares) if shares else None
    return _test(found, sentences(detail, by_year, lapses), more, found.cost_of_test(more))


def _new_sample(found: Assessment, state: State, sample: int | None, allowed: int) -> Action:
    if sample is None:
        return _too_small(found)
    fields = {"sample": _per_lot(found, state, rounds(sample)), "failures": failures(allowed)}
    detail = Text("Draw a new sample of {sample}, and accept {failures}.", **fields)
    return _test(found, detail, sample, found.cost_of_test(sample))


def _too_small(found: Assessment) -> Action:
    allowed = failures(found.requirement.allowed_failures)
    return Action(
        Text("The lot is too small for a sample that allows {failures}. Allow fewer.", failures=allowed)
    )


def _planned_test(found: Assessment, shares: Sequence[Share]) -> Action:
    """The first evaluation of untested stock. The shares of one planned lot add up to its sample and cost."""
    if not shares:
        return Action(Text("Plan no evaluation: the system retires before one could extend its life."))
    lots = [share.lot for share in shares]
    if not all(lot.sample for lot in lots):
        return _too_small(found)
    loss = None if all(lot.pays for lot in lots) else Text("An overhaul or replacement would cost less.")
    sample, cost = sum(share.rounds for share in shares), sum((share.cost for share in shares), Fraction())
    return _test(found, sentences(_planned_order(found, lots), loss), sample, cost)


def _planned_order(found: Assessment, lots: Sequence[PlannedLot]) -> Text:
    lot, *others = lots
    if others:
        names = some_of([planned_name(found, each) for each in lots])
        return Text("Divide it among the evaluation lots {lots}.", lots=names)
    fields = {"sample": rounds(lot.sample or 0), "failures": failures(found.requirement.allowed_failures)}
    if lot.label:
        each = _per_lot(found, "untested", fields["sample"])
        return Text("Test {sample}, and accept {failures}.", sample=each, failures=fields["failures"])
    if not lot.quantities:
        return Text("Test {sample} at an age of {age}, and accept {failures}.", age=years(lot.life), **fields)
    name = planned_name(found, lot)
    return Text("Make one lot of {lot}. Test {sample}, and accept {failures}.", lot=name, **fields)

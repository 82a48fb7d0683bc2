"""The evidence on each evaluation lot, with its reason."""

from asrp_report import Evidence, Text

from .assessment import Assessment, Result
from .phrases import failures, paragraph, reached, required, rounds
from .planning import PlannedLot


def evidence_of(found: Assessment) -> list[Evidence]:
    if not found.results:
        reason = paragraph(Text("There is no test result."), _planned(found, found.whole))
        return [Evidence("item", "none", reason, kind="item", remedy="repair", quantity=found.whole.size)]
    planned = {year: lot for lot in found.plan.lots for year in lot.quantities}
    return [_evidence(found, result, planned[result.lot.first_year]) for result in found.results]


def _evidence(found: Assessment, result: Result, planned: PlannedLot) -> Evidence:
    lot, outcome = result
    dates = found.evaluation_years(lot.first_year)
    due = None
    if outcome.verdict != "none":
        reason = _reason(found, result)
        if found.is_due_again(result):
            due = found.extended_to(lot)
    elif found.has_results or found.stock.has_lot_names:
        reason = paragraph(Text("There is no test result."), _own_sample(found, lot.size))
        due = dates[0] if dates else None
    else:
        reason = paragraph(Text("There is no test result."), _planned(found, planned))
        due = found.evaluation_years(planned.first_year)[0] if dates and planned.sample else None
    return Evidence(
        lot.name,
        outcome.verdict,
        reason,
        kind="lot" if found.stock.has_lot_names else "year",
        remedy="repair",
        lots=1 if found.stock.has_lot_names else None,
        quantity=lot.size,
        next_test=due,
    )


def _planned(found: Assessment, lot: PlannedLot) -> Text:
    if lot.span <= 1 or lot.sample is None:
        return _own_sample(found, lot.size)
    return Text("The planned lot {lot} needs a sample of {rounds}.", lot=lot.name, rounds=rounds(lot.sample))


def _own_sample(found: Assessment, size: int) -> Text:
    if sample := found.requirement.smallest_sample(size):
        return Text("A decision needs a sample of {rounds}.", rounds=rounds(sample))
    allowed = failures(found.requirement.allowed_failures)
    return Text("The lot is too small for any sample that allows {failures}.", failures=allowed)


def _reason(found: Assessment, result: Result) -> Text:
    lot, outcome = result
    requirement = found.requirement
    count = Text("{failed:,} of {tested:,} tested failed.", failed=lot.failed, tested=lot.tested)
    if not lot.failed:
        count = Text("No failure in {tested:,} tested.", tested=lot.tested)
    if outcome.verdict == "missed":
        excess = Text("The rule allows {failures}.", failures=failures(requirement.allowed_failures))
        return paragraph(count, excess, _strength_of_rejection(found, result))
    confidence = Text(
        "The confidence in {reliability} reliability is {reached}, against {confidence} required.",
        reached=reached(requirement, outcome.confidence_reached),
        **required(requirement),
    )
    return paragraph(
        count, confidence, _new_life(found, result) if outcome.verdict == "met" else _rest(result)
    )


def _strength_of_rejection(found: Assessment, result: Result) -> Text:
    fields = required(found.requirement)
    if result.outcome.shown_below_requirement:
        return Text("Reliability is shown to be below {reliability} at {confidence} confidence.", **fields)
    return Text(
        "The lot is rejected, though its reliability is not shown to be below {reliability}.", **fields
    )


def _new_life(found: Assessment, result: Result) -> Text:
    year = str(found.extended_to(result.lot))
    if result.lot.tested == result.lot.size:
        return Text("The test left no round in store.")
    if found.life_after_pass(result.lot) == found.life.system:
        return Text("Life ends with the system in {year}.", year=year)
    if not found.gains_life(result):
        return Text("The test came too early to extend the design life, which ends in {year}.", year=year)
    return Text("Life is extended to {year}.", year=year)


def _rest(result: Result) -> Text:
    outcome = result.outcome
    if outcome.rounds_needed is None:
        return Text(
            "In so small a lot these failures already rule out a pass; more tests cannot change that."
        )
    return Text(
        "Test {n:,} more {n:round|rounds}; the lot passes with {failures} among the {total:,}.",
        n=outcome.rounds_needed,
        failures=failures(outcome.failures_allowed or 0),
        total=result.lot.tested + outcome.rounds_needed,
    )

"""The tables of the chapter."""

from collections.abc import Sequence
from fractions import Fraction

from asrp_report import Strong, Table, Text, percent
from asrp_report.kit import sentences

from .model.assessment import Assessment, Option
from .model.economics import OPEN_EVALUATIONS_SHOWN, year_at
from .model.lot_status import Result
from .model.planning import Plan, PlannedLot, study_sample
from .model.sampling import as_typed
from .wording import amount, failures, plain, planned_name, reached, required, with_unit

_MOST_DATES_LISTED = 4
Rows = list[list[object] | Strong]


def results_table(found: Assessment) -> Table:
    """Each tested lot's counts and what they show, those that need action first."""
    requirement = found.requirement
    lot, counts = [Text("Lot"), Text("Lot size"), Text("Year of test")], [Text("Tested"), Text("Failed")]
    headers = [*lot, *counts, Text("Lower bound"), Text("Confidence"), Text("Outcome")]
    rows = [
        [
            result.lot.name,
            result.lot.size,
            result.lot.test_year and str(result.lot.test_year),
            result.lot.tested,
            result.lot.failed,
            percent(result.lower_bound, at_least=requirement.reliability),
            reached(requirement, result.outcome.confidence_reached),
            _outcome(result),
        ]
        for result in found.tested
    ]
    note = Text(
        "The lot size is that before the test. A pass needs {confidence} confidence in {reliability} reliability, "
        "which is the same as a lower bound above {reliability}.",
        **required(requirement),
    )
    return Table("results", Text("Test results by evaluation lot"), headers, rows, note=note)


def _outcome(result: Result) -> Text:
    if result.is_overruled:
        return Text("Another analysis governs")
    if result.state == "undecided" and result.outcome.thin_years:
        return Text("Sample not spread")
    return {
        "passed": Text("Passed"),
        "lapsed": Text("Pass expired"),
        "rejected": Text("Rejected"),
        "retired": Text("System life ended"),
    }.get(result.state, Text("Sample incomplete") if result.outcome.rounds_needed else Text("Cannot pass"))


def plan_table(found: Assessment) -> Table:
    """The lots with an evaluation ahead: their samples, calendar, cost and saving."""
    plan, has_years, is_fixed = found.plan, bool(found.stock.quantities), found.life.system is not None
    dates = [Text("Evaluations due"), *([Text("Overhauls due")] if is_fixed else [])]
    rows: Rows = [
        [
            planned_name(found, lot),
            lot.size,
            _rounds(lot),
            *_calendar(found, lot)[: len(dates)],
            amount(found, lot.economics.cost(lot.sample) if lot.sample else None),
            amount(found, lot.saving),
        ]
        for lot in plan.lots
    ]
    if len(rows) > 1 and plan.is_testable:
        totals = [amount(found, plan.cost), amount(found, plan.saving)]
        rows.append(Strong([Text("Total"), plan.size, plan.destroyed, *("" for _ in dates), *totals]))
    note = sentences(
        None if has_years else Text("The dates are ages in years."),
        None if is_fixed else Text("The next {n} evaluations are listed.", n=OPEN_EVALUATIONS_SHOWN),
        _basis_of_amounts(found),
        Text("The net saving is the overhaul avoided, less that cost.")
        if is_fixed
        else Text("The net saving is the purchase deferred, less that cost."),
        _too_small(plan.is_testable),
    )
    headers = [Text("Lot"), Text("Rounds in store"), Text("Rounds to test"), *dates, *_money(found)]
    return Table("plan", Text("Lots, samples and calendar"), headers, rows, note=note, uncut=True)


def _rounds(lot: PlannedLot) -> Text | int | None:
    """Of all the evaluations that are costed."""
    k = lot.economics.evaluations
    return Text("{k:,} × {n:,}", k=k, n=lot.sample) if lot.sample and k > 1 else lot.sample


def _money(found: Assessment) -> list[Text]:
    return [with_unit(found, Text("Cost")), with_unit(found, Text("Net saving"))]


def _calendar(found: Assessment, lot: PlannedLot) -> list[str | None]:
    overhauls = found.life.overhaul_ages(found.life.after_passing(lot.ages[-1]))
    made = lot.first_year if lot.quantities else 0
    return [_dates(made, lot.ages if lot.sample else ()), _dates(made, overhauls if lot.sample else ())]


def _dates(made: int, ages: Sequence[Fraction]) -> str | None:
    dates = sorted({year_at(made, age) for age in ages})
    if len(dates) > _MOST_DATES_LISTED:
        return f"{dates[0]}, {dates[1]}, …, {dates[-1]}"
    return ", ".join(map(str, dates)) or None


def _basis_of_amounts(found: Assessment) -> Text:
    if found.has_results and found.life.system:
        return Text("Amounts cover the evaluations that each lot has still to come.")
    return Text("Amounts cover {k} {k:evaluation|evaluations} of each lot.", k=found.economics.evaluations)


def _too_small(is_testable: bool) -> Text | None:
    dash = Text("A dash marks a lot too small for any sample to reach the confidence.")
    return None if is_testable else dash


def options_table(found: Assessment) -> Table:
    """The recommended lots beside the other ways to form them."""
    labels: dict[Option, Text] = {
        "per_year": Text("One lot per year"),
        "single_lot": Text("One lot for the type"),
        "as_given": Text("Lots as in the data"),
        "recommended": Text("Recommended lots"),
    }
    lots = [Text("Lots"), Text("Lots that do not pay"), Text("Widest span (years)")]
    headers = [Text("Way"), *lots, Text("Rounds destroyed"), *_money(found)]
    rows: Rows = []
    for key, label in labels.items():
        if plan := found.options.get(key):
            totals = [plan.destroyed, amount(found, plan.cost), amount(found, plan.saving)]
            counts = [len(plan.lots), sum(not lot.pays for lot in plan.lots), plan.widest_span]
            row = [label, *counts, *(total if plan.is_testable else None for total in totals)]
            rows.append(Strong(row) if key == "recommended" else row)
    note = sentences(_basis_of_amounts(found), _too_small(all(p.is_testable for p in found.options.values())))
    return Table("options", Text("Ways to form the lots"), headers, rows, note=note)


def sensitivity_table(found: Assessment) -> Table:
    """The plan that other cost ratios would lead to. An open system life has no overhaul to vary."""
    assumed, is_fixed = as_typed(found.settings.maintenance_cost_ratio), found.life.system is not None
    varied = [v for v in found.variations if is_fixed or v.maintenance_cost == assumed]

    def row(test: Fraction, maintenance: Fraction, plan: Plan) -> list[object]:
        ratios = [plain(test), *([plain(maintenance)] if is_fixed else [])]
        return [*ratios, len(plan.lots), plan.destroyed, amount(found, plan.saving)]

    costs = [Text("Test cost"), *([Text("Overhaul cost")] if is_fixed else [])]
    headers = [*costs, Text("Lots"), Text("Rounds destroyed"), with_unit(found, Text("Net saving"))]
    rows: Rows = [Strong(row(found.economics.test_cost, assumed, found.plan)), *(row(*v) for v in varied)]
    note = Text(
        "Costs are in unit prices. The first row is the one assumed, and each other row changes one cost."
    )
    if any(len(variation.plan.lots) != len(found.plan.lots) for variation in varied):
        note = sentences(note, Text("Worse costs lead to fewer and wider lots, which can raise the saving."))
    return Table("sensitivity", Text("The plan at other costs"), headers, rows, note=note)


def study_table(found: Assessment) -> Table:
    """Each tested lot, or else each planned one, by the study's measures."""
    requirement, allowed = found.requirement, found.requirement.allowed_failures
    lots: list[tuple[object, int, int, int]] = [
        (result.lot.name, result.lot.size, result.lot.tested, result.lot.failed) for result in found.tested
    ] or [(planned_name(found, lot), lot.size, lot.sample or 0, allowed) for lot in found.plan.lots]
    rows = [
        [
            name,
            sample,
            study_sample(requirement, found.economics, size) or None,
            reached(requirement, requirement.confidence_reached(size, sample, failed)),
            percent(requirement.bayesian_confidence(size, sample, failed), 2),
        ]
        for name, size, sample, failed in lots
    ]
    headers = [
        Text("Lot"),
        Text("Tested") if found.has_results else Text("Sample"),
        Text("Study's sample"),
        Text("Confidence"),
        Text("Bayesian confidence"),
    ]
    planned = Text("Both confidences are for the planned sample with {failures}.", failures=failures(allowed))
    note = Text("Both confidences are for the test results.") if found.has_results else planned
    if any(row[2] is None for row in rows):
        note = sentences(note, Text("A dash means that no sample pays."))
    return Table("study", Text("Samples and confidence by the study's measures"), headers, rows, note=note)

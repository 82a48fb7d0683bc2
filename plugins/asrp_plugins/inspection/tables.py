"""The tables of the chapter."""

from collections.abc import Sequence

from asrp_report import Table, Text, number, percent

from .model.assessment import RATES, Assessment, Curve
from .model.lots import Lot, Outcome
from .model.plans import CLASSES, Plan
from .wording import CLASS_NAMES, lot_sizes, printed_date

_OUTCOMES: dict[Outcome, Text] = {
    "critical": Text("Critical defect"),
    "rejected": Text("Rejected"),
    "inconclusive": Text("Undecided"),
    "next_stage": Text("Next stage due"),
    "short": Text("Short sample"),
    "accepted": Text("Accepted"),
}


def history_table(lots: Sequence[Lot]) -> Table:
    """Every inspection of these lots, in their order."""
    rows = []
    for lot in lots:
        for one in reversed(lot.inspections):
            counts = [one.total(name) for name in ("sample_size", "critical", *CLASSES)]
            rows.append([lot.name, printed_date(one.date), *counts, _OUTCOMES[one.outcome]])
    headers = [Text("Lot"), Text("Date"), Text("Sample"), Text("Critical"), *CLASS_NAMES.values()]
    headers.append(Text("Result"))
    note = Text("The date is that of the first stage, and counts are added up over the stages.")
    is_staged = any(one.samples[1:] for lot in lots for one in lot.inspections)
    caption = Text("Inspections of each lot, the latest first")
    return Table("history", caption, headers, rows, note=note if is_staged else None)


def plan_table(plans: Sequence[Plan]) -> Table:
    """The stages of each plan."""
    rows = [
        [
            *([lot_sizes(plan, plans)] if plan.up_to or plans[1:] else []),
            index,
            stage.sample_size,
            *(n if n >= 0 else None for name in CLASSES for n in (stage.accept[name], stage.reject[name])),
        ]
        for plan in plans
        for index, stage in enumerate(plan.stages, 1)
    ]
    headers = [Text("Lot size"), Text("Stage"), Text("Sample"), Text("Major: accept up to")]
    headers += [Text("Major: reject from"), Text("Minor: accept up to"), Text("Minor: reject from")]
    caption = Text("Accept and reject numbers")
    if any(plan.stages[1:] for plan in plans):
        caption = Text("Accept and reject numbers, for the defectives of all stages so far")
    return Table("stages", caption, headers[-len(rows[0]) :], rows, uncut=True)


def acceptance_table(found: Assessment) -> Table:
    """The operating characteristic."""
    rows = []
    for curve in found.curves:
        shares = [*curve.accept_at.values(), curve.rate_passing_95, curve.rate_passing_10]
        rows.append([*_labels(curve, found), *map(percent, shares)])
    headers = [*_headers(found), Text("Rate accepted 95% of the time"), Text("Rate accepted 10% of the time")]
    note = Text(
        "A row with a lot size is exact for that size, with the nearest whole number of defectives. "
        "Of more than three sizes, the smallest and the largest are shown."
    )
    caption, has_sizes = Text("Chance of acceptance by defect rate"), any(c.lot_size for c in found.curves)
    return Table("acceptance", caption, headers, rows, note=note if has_sizes else None)


def average_sample_table(found: Assessment) -> Table | None:
    """The rounds that plans of several stages draw on average."""
    staged = [curve for curve in found.curves if curve.plan.stages[1:] and curve.lot_size is None]
    rows = [[*_labels(c, found), *(number(n, 1) for n in c.average_sample_at.values())] for c in staged]
    caption = Text("Average sample by defect rate")
    return Table("average-sample", caption, _headers(found), rows) if rows else None


def _labels(curve: Curve, found: Assessment) -> list[object]:
    plan = [lot_sizes(curve.plan, found.plans)] if found.plans[1:] else []
    return [*plan, CLASS_NAMES[curve.name], curve.lot_size or Text("Very large")]


def _headers(found: Assessment) -> list[Text | str]:
    plan = [Text("Plan for lots")] if found.plans[1:] else []
    return [*plan, Text("Class"), Text("Lot size"), *(str(percent(rate, None)) for rate in RATES)]

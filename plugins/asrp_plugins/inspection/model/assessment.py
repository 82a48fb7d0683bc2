"""Everything that the analysis works out: the lots, the curves of the plans, and the defect rate over time."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .lots import Lot
from .plans import CLASSES, Plan

RATES = (0.01, 0.02, 0.05, 0.1, 0.2)
_MOST_LOT_SIZES = 3


class Curve(NamedTuple):
    """A plan's operating characteristic for one class: binomial, or exact for a lot size."""

    plan: Plan
    name: str
    lot_size: int | None
    accept_at: dict[str, float]
    average_sample_at: dict[str, float]
    rate_passing_95: float
    rate_passing_10: float


class Assessment(NamedTuple):
    """`trend` holds the counts of first samples by age if `is_by_age`, and otherwise by year of inspection."""

    plans: Sequence[Plan]
    lots: Sequence[Lot]
    curves: Sequence[Curve]
    limiting_rate: float
    """The major rate that the laxest plan passes with the risk of one minus the confidence."""
    trend: dict[int, Counter[str]]
    is_by_age: bool


def assess(plans: Sequence[Plan], lots: Sequence[Lot], confidence: float) -> Assessment:
    """`lots` is empty where only a plan is described."""
    used = [plan for plan in plans if any(lot.latest.plan is plan for lot in lots)] or plans
    limiting_rate = max(plan.rate_that_passes("major", 1 - confidence) for plan in used)
    is_by_age = all(lot.made for lot in lots)
    curves = [curve for plan in plans for curve in _curves(plan, lots)]
    return Assessment(plans, lots, curves, limiting_rate, _trend(lots, is_by_age), is_by_age)


def _curves(plan: Plan, lots: Sequence[Lot]) -> Iterator[Curve]:
    known = {lot.latest.samples[0].lot_size for lot in lots if lot.latest.plan is plan}
    sizes = sorted(filter(None, known))
    if len(sizes) > _MOST_LOT_SIZES:
        sizes = [sizes[0], sizes[-1]]
    for name in CLASSES:
        for size in (*sizes, None):
            accept, average = {}, {}
            for rate in RATES:
                accept[str(rate)], average[str(rate)] = plan.operation(name, rate, size)
            often, seldom = (plan.rate_that_passes(name, chance, size) for chance in (0.95, 0.10))
            yield Curve(plan, name, size, accept, average, often, seldom)


def _trend(lots: Sequence[Lot], is_by_age: bool) -> dict[int, Counter[str]]:
    """Later stages are left out: only doubtful lots have them, which would then weigh more."""
    trend: dict[int, Counter[str]] = defaultdict(Counter)
    for lot in lots:
        for one in lot.inspections:
            if year := next((sample.year for sample in one.samples if sample.date), None):
                counts = trend[year - (lot.made or 0) * is_by_age]
                counts.update({name: one.total(name, 1) for name in ("sample_size", "critical", *CLASSES)})
    return dict(sorted(trend.items()))

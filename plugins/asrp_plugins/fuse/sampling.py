"""The next test: which years to sample, how many lots, and what that saves."""

import math
from collections.abc import Mapping
from statistics import median_low
from typing import Literal, NamedTuple

from .bounds import further_test
from .judgement import Assessment, Judgement
from .records import Count, tally
from .stock import Amount

Purpose = Literal["untested", "undecided", "life_ending", "pooled_only", "overdue"]
_PRIORITY: tuple[Purpose, ...] = ("untested", "undecided", "life_ending", "pooled_only", "overdue")
_FEWEST_LOTS = 2  # one lot cannot show whether a year's lots differ


class Sample(NamedTuple):
    year: int
    purpose: Purpose
    lots: int
    rounds: int
    lots_in_stock: int | None


class Plan(NamedTuple):
    samples: list[Sample]
    rounds_per_lot: int
    lots: int
    rounds: int
    cost_ratio: float | None
    """Against testing every lot in stock with the same sample."""


def plan_next_test(assessment: Assessment, stock: Mapping[int, Amount], all_lots: int | None) -> Plan:
    per_lot = assessment.settings.rounds_per_lot or _usual_sample(assessment)
    held = {year: amount for year, amount in stock.items() if amount.weight}
    sharing = sum(assessment.years[year].basis == "pool" for year in held)
    samples = []
    for year, amount in held.items():
        judgement = assessment.years[year]
        if purpose := _purpose(assessment, year, judgement):
            rounds = _rounds(assessment, judgement, purpose, sharing)
            fewest = 1 if purpose in ("pooled_only", "overdue") else _FEWEST_LOTS
            lots = max(fewest, math.ceil(rounds / per_lot))
            lots = min(lots, amount.lots or lots)
            samples.append(
                Sample(
                    year, purpose, lots, min(lots * per_lot, amount.quantity or lots * per_lot), amount.lots
                )
            )
    samples.sort(key=lambda sample: _PRIORITY.index(sample.purpose))
    lots = sum(sample.lots for sample in samples)
    return Plan(samples, per_lot, lots, sum(s.rounds for s in samples), lots / all_lots if all_lots else None)


def _usual_sample(assessment: Assessment) -> int:
    """The median test of a named lot; failing that, the smallest test of a year."""
    tests = tally(assessment.records, lambda r: r.lot and f"{r.cycle} {r.lot}")
    if tests:
        return median_low(count.tested for count in tests.values())
    return min(count.tested for count in tally(assessment.records, lambda r: f"{r.cycle} {r.year}").values())


def _purpose(assessment: Assessment, year: int, judgement: Judgement) -> Purpose | None:
    """Stock that is suspended, or shown to miss, needs action and not another sample."""
    if judgement.suspended or judgement.verdict == "missed":
        return None
    if judgement.own is None:
        return "untested"
    if judgement.verdict == "open":
        return "undecided"
    if judgement.life_ends_soon:
        return "life_ending"
    if judgement.leans_on_others(assessment.settings.required_reliability):
        return "pooled_only"
    last = max((r.cycle for r in assessment.year_records[year] if r.cycle is not None), default=None)
    now = assessment.evaluation_year
    return "overdue" if last and now and now - last > assessment.settings.horizon else None


def _rounds(assessment: Assessment, judgement: Judgement, purpose: Purpose, sharing: int) -> float:
    """Enough to show the requirement met if none fails; an undecided pool shares that among its years."""
    required = assessment.settings.required_reliability
    if required is None or purpose in ("life_ending", "overdue"):
        return 0
    data = judgement.rate if purpose == "undecided" else judgement.own
    further = further_test(data.counts if data else Count(0, 0), required, assessment.settings.confidence)
    return (further.without_failure or 0) / (
        sharing if purpose == "undecided" and judgement.basis == "pool" else 1
    )

"""Which years, and which test cycles, may be added together."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from scipy import special

from .bounds import Rate, rate
from .counts import Count, total
from .homogeneity import Comparison, compare


class Step(NamedTuple):
    """A test of the years still in the pool, and the year set aside because of it."""

    comparison: Comparison
    set_aside: int | None


def worst_first(years: Mapping[int, Count]) -> list[int]:
    """The order in which years would be set aside."""
    return sorted(years, key=lambda year: (years[year].reliability, year))


def pool_steps(years: Mapping[int, Count], significance: float) -> list[Step]:
    """While the years left differ, set aside the least reliable; of equals, the earliest."""
    left = worst_first(years)
    steps = []
    while (comparison := compare(years[year] for year in left)).differs(significance):
        steps.append(Step(comparison, left.pop(0)))
    return [*steps, Step(comparison, None)]


def bound_after_choice(pool: Count, pooled: int, years: int, confidence: float) -> float | None:
    """A lower bound that holds however the pool's years were chosen; `None` if none was set aside.

    The risk is shared equally among the possible sizes of the pool, and then among the pools of a size.
    """
    if pooled == years:
        return None
    risk = (1 - confidence) / (years * math.comb(years, pooled))
    passed = pool.tested - pool.failed
    return float(special.betaincinv(passed, pool.failed + 1, risk)) if passed else 0.0


class Cycle(NamedTuple):
    """One test year: by itself, with all before it, and with those before it that agree."""

    alone: Rate
    cumulative: Rate
    mixed: Rate
    mixed_since: int


def cycles(counts: Mapping[int, Count], confidence: float, significance: float) -> dict[int, Cycle]:
    """The mixed figure adds cycles up while they agree, and starts afresh at one that does not."""
    result: dict[int, Cycle] = {}
    run: list[int] = []
    for year in sorted(counts):
        run.append(year)
        if compare(counts[member] for member in run).differs(significance):
            run = [year]
        sums = (total(counts[member] for member in members) for members in ([year], [*result, year], run))
        alone, cumulative, mixed = (rate(count, confidence) for count in sums)
        result[year] = Cycle(alone, cumulative, mixed, run[0])
    return result

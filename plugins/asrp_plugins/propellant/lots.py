"""Where each lot stands at its latest test, and when it is next due."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .lives import Remaining
from .measurements import Flags, Floats, Measurements
from .settings import PropellantSettings

State = Literal["past_limit", "outside_grade", "undecided", "ending", "no_requirement", "sound"]
"""The most urgent first."""

_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Lot:
    name: str
    state: State
    age: float
    mean: float
    sd: float | None
    within_grade: bool | None
    remaining_b10: float | None
    remaining_lower: float | None
    """Infinite where no loss at all is foreseen."""
    test_year: int | None
    next_test_age: float | None
    next_test_year: int | None
    quantity: int | None


def past_limit(mean: Floats, settings: PropellantSettings) -> Flags:
    limit = settings.life_limit
    if limit is None:
        return np.full(len(mean), False)
    return settings.direction * (mean - limit) >= -_ROUNDING * (settings.allowance or abs(limit))


def within_grade(offset: Floats, sd: Floats, points: tuple[tuple[float, float], ...]) -> Flags:
    """On or under the curve. One without negative offsets holds on both sides of the reference."""
    x, y = np.array(points).T
    place, slack = offset if x[0] < 0 else np.abs(offset), _ROUNDING * x[-1]
    highest = np.maximum(np.interp(place - slack, x, y), np.interp(place + slack, x, y))
    return np.asarray((place >= min(x[0], 0) - slack) & (place <= x[-1] + slack) & ~(sd > highest + slack))


def judge_lots(data: Measurements, remaining: Remaining | None, settings: PropellantSettings) -> list[Lot]:
    age, mean, sd, year = (x[data.latest] for x in (data.age, data.mean, data.sd, data.year))
    quantity = _latest_known(data, data.quantity)
    past, grades = past_limit(mean, settings), None
    if settings.grade_points is not None and settings.reference is not None:
        grades = within_grade(mean - settings.reference, sd, settings.grade_points)
    lots = []
    for i, name in enumerate(data.names):
        graded = None if grades is None else bool(grades[i])
        estimate = lower = None
        if remaining is not None and not past[i]:
            estimate, lower = float(remaining.estimate[i]), float(remaining.lower[i])
        state: State = "past_limit" if past[i] else "outside_grade"
        if not past[i] and graded is not False:
            state = _outlook(estimate, lower, settings)
        wait = None if past[i] or settings.life_limit is None else _wait(lower, settings)
        tested = _whole(year[i])
        due = tested + round(wait / settings.year) if tested and wait and settings.year else None
        next_age = None if wait is None else float(age[i]) + wait
        deviation = None if math.isnan(sd[i]) else float(sd[i])
        lots.append(
            Lot(name, state, float(age[i]), float(mean[i]), deviation, graded, estimate, lower, tested,
                next_age, due, _whole(quantity[i]))
        )  # fmt: skip
    return lots


def _outlook(estimate: float | None, lower: float | None, settings: PropellantSettings) -> State:
    horizon = settings.look_ahead
    if settings.life_limit is None or horizon is None:
        return "no_requirement"
    if estimate is None or lower is None:
        return "undecided"
    if lower > horizon * (1 + _ROUNDING):
        return "sound"
    # A short bound under a long estimate shows thin data, not a life that is ending.
    return "undecided" if estimate > 3 * horizon * (1 + _ROUNDING) else "ending"


def _wait(lower: float | None, settings: PropellantSettings) -> float | None:
    """Half the lower bound of the remaining life: in whole years, from one to the longest interval."""
    if settings.year is None:
        return lower / 2 if lower is not None and math.isfinite(lower) else None
    years = min((lower or 0) / 2 / settings.year + _ROUNDING, settings.longest_interval)
    if years < 1 and lower and settings.time_unit != "years":
        return lower / 2 if lower < settings.year else settings.year
    return max(1, math.floor(years)) * settings.year


def _latest_known(data: Measurements, values: Floats) -> Floats:
    result = np.full(len(data.names), np.nan)
    source = np.maximum.accumulate(np.where(np.isnan(values), 0, np.arange(len(values))))[data.latest]
    is_own = data.lot[source] == data.lot[data.latest]
    result[is_own] = values[source][is_own]
    return result


def _whole(value: float) -> int | None:
    return None if math.isnan(value) else int(value)

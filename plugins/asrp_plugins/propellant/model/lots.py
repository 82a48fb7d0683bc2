"""Where each lot stands at its latest test, and how long after it the next is due."""

import datetime
import math
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..settings import PropellantSettings
from .doubts import Doubt, Screening
from .limits import ROUNDING, outside_grade, past_limit
from .measurements import Measurements
from .remaining import Remaining

State = Literal[
    "past_limit", "suspended", "outside_grade", "doubtful", "undecided", "ending", "no_requirement", "sound"
]
"""The most urgent first."""

_FIRST_DAY = datetime.date(1970, 1, 1)


@dataclass(frozen=True, slots=True)
class Lot:
    """One lot as of its latest test."""

    name: str
    state: State
    age: float
    mean: float
    bound: int
    """−1 where the true mean is only known to lie below `mean`, +1 above it, otherwise 0."""
    sd: float | None
    within_grade: bool | None
    remaining_b10: float | None
    remaining_lower: float | None
    """Like `remaining_b10`, counted from the latest test. Infinite where no loss at all is foreseen."""
    test_year: int | None
    test_date: datetime.date | None
    next_test_age: float | None
    quantity: int | None
    doubts: list[Doubt]
    """Those that bear on its code."""


def judge_lots(
    data: Measurements, screening: Screening, remaining: Remaining | None, settings: PropellantSettings
) -> list[Lot]:
    """Each lot's state, remaining life and age at the next test."""
    age, mean, sd, year, day = (x[data.latest] for x in (data.age, data.mean, data.sd, data.year, data.day))
    outside = outside_grade(mean, sd, settings)
    quantity = {
        lot: int(n) for lot, n in zip(data.lot.tolist(), data.quantity, strict=True) if not math.isnan(n)
    }
    bound = np.sign(np.add.reduceat(data.readings.bound, data.starts))[data.latest]
    doubts: dict[str, list[Doubt]] = defaultdict(list)
    for doubt in screening.doubts:
        doubts[doubt.lot] += [doubt] if doubt.bears_on_code else []
    misses, at_pace, lots = _misses(data, screening, settings), screening.life_at_pace[data.latest], []
    for i, name in enumerate(data.names):
        kinds, state = {doubt.kind for doubt in doubts[name]}, misses[i]
        if settings.is_safety and kinds & {"reading_past", "earlier_past"}:
            state = "suspended"
        estimate = lower = None
        if state not in ("past_limit", "suspended"):
            if "bound" in kinds:
                lower = 0.0
            elif remaining is not None:
                estimate = float(remaining.estimate[i])
                lower = None if remaining.lower is None else float(min(remaining.lower[i], at_pace[i]))
        state = state or ("doubtful" if kinds else _outlook(estimate, lower, settings))
        wait = None if state == "past_limit" else 0.0
        if state != "past_limit" and not kinds:
            wait = _wait(state, estimate if lower is None else lower, settings)
        lots.append(
            Lot(
                name=name,
                state=state,
                age=float(age[i]),
                mean=float(mean[i]),
                bound=int(bound[i]),
                sd=None if math.isnan(sd[i]) else float(sd[i]),
                within_grade=None if settings.grade_points is None else not outside[i],
                remaining_b10=estimate,
                remaining_lower=lower,
                test_year=None if math.isnan(year[i]) else int(year[i]),
                test_date=None if math.isnan(day[i]) else _FIRST_DAY + datetime.timedelta(float(day[i])),
                next_test_age=None if wait is None else float(age[i]) + wait,
                quantity=quantity.get(i),
                doubts=doubts[name],
            )
        )
    return lots


def _misses(data: Measurements, screening: Screening, settings: PropellantSettings) -> list[State | None]:
    """A miss must hold both with a lone outlier and without it, unless a safety mean is past the limit."""
    past = past_limit(data.mean, settings) & (settings.is_safety | past_limit(screening.mean, settings))
    outside = outside_grade(data.mean, data.sd, settings) & outside_grade(
        screening.mean, screening.sd, settings
    )
    return [
        None if screening.may_be_better[i] else "past_limit" if past[i] else "outside_grade" if outside[i] else None
        for i in data.latest.tolist()
    ]  # fmt: skip


def _outlook(estimate: float | None, lower: float | None, settings: PropellantSettings) -> State:
    horizon = settings.look_ahead
    if settings.life_limit is None or horizon is None:
        return "no_requirement"
    if estimate is None or lower is None:
        return "undecided"
    if lower > horizon * (1 + ROUNDING):
        return "sound"
    # A short bound under a long estimate shows thin data, not a life that is ending.
    return "undecided" if estimate > 3 * horizon * (1 + ROUNDING) else "ending"


def _wait(state: State, life: float | None, settings: PropellantSettings) -> float | None:
    """The time to the next test. The worse a lot's state, and the shorter its life, the sooner that is."""
    if settings.life_limit is None:
        return None
    waits = [] if life is None else [_half(life, settings)]
    if life is None or state in ("outside_grade", "undecided"):
        # No later than the first of the lots that are fit, whose lives exceed the horizon.
        waits += [settings.year or math.inf, _half(settings.look_ahead or math.inf, settings)]
    return min(waits) if math.isfinite(min(waits)) else None


def _half(life: float, settings: PropellantSettings) -> float:
    """Half a life. For a life of a year or more: in whole years, from one to the longest interval."""
    if settings.year is None or life < settings.year:
        return life / 2
    years = min(life / 2 / settings.year + ROUNDING, settings.longest_interval)
    return max(1, math.floor(years)) * settings.year

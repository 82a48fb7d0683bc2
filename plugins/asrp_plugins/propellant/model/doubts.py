"""Single values that a lot's mean would hide, or that may be mistakes. None is dropped; each is named."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from ..settings import PropellantSettings
from .likelihood import Paths
from .limits import outside_grade, past_limit
from .measurements import Flags, Floats, Indices, Measurements
from .regression import time_at_rate

Kind = Literal[
    "reading_past",
    "earlier_past",
    "earlier_outside",
    "bound",
    "outlier",
    "recovery",
    "sudden_loss",
    "scatter",
]
WILD: tuple[Kind, ...] = ("outlier", "recovery", "sudden_loss", "scatter")

_OUTLIER_SDS = 6
_FEWEST_STEPS = 6
_EXPONENTS = (1.0, 0.7, 1.4, 2.0, 2.8)
_FALSE_ALARM = 0.01
"""The chance that a set of normal steps holds one that is called wild."""
_LONG_TAIL = 1.2
"""Real steps are skewed, so a wild one must lie this many times further out than that."""
_SUDDEN_PACE = 1.5
"""Times the stock's pace. Lots differ by less than this as a matter of course."""
_FEWEST_SDS = 5
_WILD_SCATTER = 7
"""Times the usual standard deviation; a slipped decimal point gives about ten."""


@dataclass(frozen=True, slots=True)
class Doubt:
    """One value that is named in the report, with the row that holds it."""

    kind: Kind
    lot: str
    row: int
    value: float
    age: float
    bears_on_code: bool
    """It could change the lot's code, and later tests have not settled it."""


@dataclass(frozen=True)
class Screening:
    """The doubts about the data, and what they leave of each test."""

    doubts: list[Doubt]
    """The weightiest kind first."""
    mean: Floats
    sd: Floats
    """Of each test without its lone outlier."""
    may_be_better: Flags
    """For each test: a bound in it leaves the mean open on the good side."""
    life_at_pace: Floats
    """For each test: the time to the limit if its sudden loss goes on; infinite where there is none."""


def screen(data: Measurements, settings: PropellantSettings) -> Screening:
    """Finds the readings past the limit, the bounds that decide nothing, and the wild values."""
    readings, test = data.readings, data.test_of_reading
    side = readings.bound * settings.direction
    may_be_better = data.any_in_test(side < 0)
    start = _start(data, settings)
    scale = _scale(start, settings)
    if scale is None:
        return Screening([], data.mean, data.sd, may_be_better, np.full(len(data.age), np.inf))
    tests_since = data.latest[data.lot] - np.arange(len(data.lot))

    def named(kind: Kind, indices: Indices, values: Floats, settled_by: float = 1) -> Iterator[Doubt]:
        """`indices` are of readings and `values` go with them. So many later tests settle the doubt."""
        for index, value in zip(indices.tolist(), values.tolist(), strict=True):
            at = test[index]
            row, is_open = int(readings.row[index]), bool(tests_since[at] < settled_by)
            yield Doubt(kind, data.names[data.lot[at]], row, value, float(data.age[at]), is_open)

    def of_tests(kind: Kind, flags: Flags, values: Floats, settled_by: float = 1) -> Iterator[Doubt]:
        return named(kind, data.starts[flags], values[flags], settled_by)

    is_past = past_limit(data.mean, settings) & ~may_be_better
    is_inside_now = ~is_past[data.latest[data.lot]]
    doubts: list[Doubt] = []
    if settings.is_safety or (settings.characteristic == "other" and settings.safety is None):
        past = np.flatnonzero(past_limit(readings.worst, settings) & (side >= 0) & is_inside_now[test])
        past = past[np.unique(test[past], return_index=True)[1]]
        now, before = past[tests_since[test[past]] == 0], past[tests_since[test[past]] > 0]
        doubts += named("reading_past", now, readings.worst[now])
        doubts += named("earlier_past", before, readings.worst[before], settled_by=np.inf)
    else:
        doubts += of_tests("earlier_past", is_past & is_inside_now, data.mean, settled_by=2)
    is_open_below = past_limit(readings.value, settings) | (settings.grade_points is not None)
    straddling = np.flatnonzero(((side > 0) | ((side < 0) & is_open_below)) & ~is_past[test])
    doubts += named("bound", straddling, readings.value[straddling])
    outliers, mean, sd = _lone_outliers(data, scale)
    doubts += named("outlier", outliers, readings.value[outliers])
    unsettled = _unsettled(data, outside_grade(mean, sd, settings), settings)
    doubts += of_tests("earlier_outside", unsettled, data.mean, settled_by=np.inf)
    loss = settings.direction * (mean - start)
    recovery, pace = _wild_steps(data, loss, scale, settings.is_safety)
    life = np.where((pace > 0) & (settings.life_limit is not None), time_at_rate(scale - loss, pace), np.inf)
    # A lot that would outlast the horizon even at that pace is fit, whether or not the value is a mistake.
    matters = (life <= (settings.look_ahead or 0)) | outside_grade(mean, sd, settings)
    doubts += of_tests("recovery", recovery, data.mean)
    doubts += of_tests("sudden_loss", (pace > 0) & matters, data.mean)
    doubts += of_tests("sudden_loss", (pace > 0) & ~matters, data.mean, settled_by=0)
    if settings.max_sd is not None and np.isfinite(sd).any():
        is_wide = (sd > settings.max_sd) & (sd > _WILD_SCATTER * np.nanmedian(sd))
        doubts += of_tests("scatter", is_wide, sd)
    return Screening(doubts, mean, sd, may_be_better, life)


def _start(data: Measurements, settings: PropellantSettings) -> float:
    """The value of a new lot: the reference, or else where a straight line starts."""
    if settings.reference is not None:
        return settings.reference
    age = data.age - data.age.mean()
    slope = age @ data.mean / (age @ age) if np.ptp(data.age) else 0
    return float(data.mean.mean() - slope * data.age.mean())


def _scale(start: float, settings: PropellantSettings) -> float | None:
    """The loss that decides a code. A value that is off by a small part of this is never called wild."""
    if settings.life_limit is not None:
        return abs(settings.life_limit - start)
    return None if settings.grade_points is None else 2 * settings.grade_points[-1][0]


def _unsettled(data: Measurements, is_outside: Flags, settings: PropellantSettings) -> Flags:
    """Tests outside the grade limits that a smaller test, less than a year later, would clear."""
    rounds = np.add.reduceat(np.fmax(data.readings.tested, 2 - data.readings.is_round), data.starts)
    latest = data.latest[data.lot]
    days = data.day[latest] - data.day
    is_recent = np.where(np.isnan(days), data.age[latest] - data.age < (settings.year or 0), days < 365)
    return np.asarray(is_outside & ~is_outside[latest] & is_recent & (rounds[latest] < rounds))


def _lone_outliers(data: Measurements, scale: float) -> tuple[Indices, Floats, Floats]:
    """Rounds far from the others of their test, and each test's mean and standard deviation without them."""
    test, value = data.test_of_reading, data.readings.value
    n = np.bincount(test)[test]
    gap = (value - data.mean[test]) * n / np.maximum(n - 1, 1)
    squares = np.maximum((n - 1) * (data.sd[test] ** 2 - gap**2 / n), 0)
    others = np.sqrt(squares / np.maximum(n - 2, 1))
    # A few rounds often lie close together by chance, so they count as scattering no less than is usual.
    usual = np.nanmedian(data.sd) if np.isfinite(data.sd).sum() >= _FEWEST_SDS else 0
    least = np.maximum(_OUTLIER_SDS * np.maximum(others, usual), scale / 2)
    is_far = np.abs(gap) > np.where(n > 2, least, scale)
    far = np.flatnonzero(is_far & ~data.any_in_test(~data.readings.is_round)[test])
    # Of a pair, each is far from the other: the one that is farther from the stock is named.
    far = far[np.argsort(-np.abs(value[far] - np.median(data.mean)), kind="stable")]
    far = far[np.unique(test[far], return_index=True)[1]]
    mean, sd = data.mean.copy(), data.sd.copy()
    mean[test[far]], sd[test[far]] = (value - gap)[far], np.where(n > 2, others, np.nan)[far]
    return far, mean, sd


def _wild_steps(data: Measurements, loss: Floats, scale: float, is_safety: bool) -> tuple[Flags, Floats]:
    """Compares each test with what the lot's last test and the pace of the stock foretell.

    Returns the tests that are far better, and the pace of the loss at those that are far worse (elsewhere 0).
    """
    paths = Paths(data.lot, data.age, loss)
    step, since = paths.increment, paths.previous_age
    recovery, aged = step < -scale / (4 if is_safety else 2), data.age > since
    if aged.sum() < _FEWEST_STEPS:
        return recovery, np.zeros(len(loss))
    # Least absolute errors find the stock's pace without being led by the wild value.
    times = [paths.exposure(b) / data.age.max() ** b for b in _EXPONENTS]
    paces = [
        np.quantile(step[aged] / time[aged], 0.5, weights=time[aged], method="inverted_cdf") for time in times
    ]
    fits = [(step - pace * time, time) for pace, time in zip(paces, times, strict=True)]
    excess, time = min(fits, key=lambda fit: float(np.abs(fit[0]).sum()))
    # Loss scatters with the root of the time, but over a short time the error of measurement prevails.
    size = np.abs(excess) / np.sqrt(np.maximum(time, np.median(time[aged])))
    is_wild = (size >= _least_outlying(size[aged])) & (np.abs(excess) > scale / 4)
    is_sudden = is_wild & (excess > 0) & (step > _SUDDEN_PACE * (step - excess))
    pace = step / np.where(aged, data.age - since, data.age.max() * 1e-9)
    return recovery | (is_wild & (excess < 0)), np.where(is_sudden, np.maximum(pace, 0), 0)


def _least_outlying(size: Floats) -> float:
    """Each of the largest fifth is tested against all smaller ones, so that two cannot hide each other."""
    size, n = np.sort(size), len(size)
    smaller = np.arange(n - n // 5, n)
    scatter = np.sqrt(np.cumsum(size**2)[smaller - 1] / (smaller - 1))
    is_outlying = (
        size[smaller] > special.stdtrit(smaller - 1, 1 - _FALSE_ALARM / 2 / n) * _LONG_TAIL * scatter
    )
    return float(size[smaller][is_outlying].min(initial=np.inf))

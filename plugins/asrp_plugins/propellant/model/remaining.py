"""The remaining life of each lot, and its lower bound.

The bound decides which lots stay in store, so no test of significance chooses its model: a worse result could
tip such a test towards a kinder model. It always allows for measurement error, for loss that speeds up, and for
a lot that ages faster than the rest.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from .likelihood import Paths, true_losses
from .measurements import Floats, Measurements
from .process import Process
from .regression import time_at_rate

if TYPE_CHECKING:
    from .study import Study

ENOUGH_TESTS = 10
"""With fewer, the scatter rests on so little that one result would decide how wide the bounds are."""
PACE_FACTOR = 5
"""Stands in for those bounds. Park and Kim's curve reaches the limit at about three times its average pace."""
_FEWEST_TESTS = 3
_LOTS_AT_ONCE = 200


@dataclass(frozen=True)
class Remaining:
    """For each lot, counted from its latest test. Either may be infinite."""

    estimate: Floats
    lower: Floats | None
    """`None` where there are few tests and no reference."""


def remaining_lives(study: Study, data: Measurements) -> Remaining | None:
    """`None` without a limit, or with too few tests to tell any pace."""
    settings, limit = study.settings, study.settings.life_limit
    if limit is None or (len(data.age) < _FEWEST_TESTS and not study.is_published):
        return None
    age, margin = data.age[data.latest], study.direction * (limit - data.mean[data.latest])
    least = margin
    if settings.is_safety:
        worst = study.direction * (limit - data.readings.worst[data.starts])
        least = np.minimum.reduceat(worst, np.append(0, data.latest[:-1] + 1))
    estimate = _estimate(study, age, margin)
    if estimate is None:
        return None
    lower = _bound(study, age, least)
    return Remaining(estimate, None if lower is None else np.minimum(lower, estimate))


def _estimate(study: Study, age: Floats, margin: Floats) -> Floats | None:
    """B10 by the process. The trend stands in where there is none, or where it failed and the trend is shorter."""
    allowance, fit = study.settings.allowance, study.fit or study.widest
    by_trend = _by_trend(study, age, margin, is_bound=False)
    if fit is not None:
        b10 = fit.process.b_life(0.1, margin, age)
        return np.minimum(b10, by_trend) if by_trend is not None and study.process_fails else b10
    if by_trend is None and allowance is not None:
        return time_at_rate(margin, _fastest_pace(age, allowance - margin))
    return by_trend


def _bound(study: Study, age: Floats, margin: Floats) -> Floats | None:
    allowance, widest = study.settings.allowance, study.widest
    if allowance is None:
        return None if study.has_few_tests else _by_trend(study, age, margin, is_bound=True)
    if study.is_published and study.fit is not None:
        pace = _own_pace(study.fit.process, age, allowance - margin) if study.process_fails else 1
        return study.fit.process.b_life(0.1, margin / pace, age)
    if widest is None or widest.plausible is None or study.paths is None:
        assured = time_at_rate(margin, PACE_FACTOR * _fastest_pace(age, allowance - margin))
        return np.asarray(np.minimum(assured, age.max()))
    loss, greatest = _true_loss(study.paths, widest.process, len(age), study.settings.confidence)
    margin = np.minimum(margin, allowance - greatest)
    lower = _least_b10(widest.plausible, age, margin / _own_pace(widest.process, age, loss))
    return lower if study.hastening is None else np.minimum(lower, study.hastening.time_to_lose(margin, age))


def _by_trend(study: Study, age: Floats, margin: Floats, is_bound: bool) -> Floats | None:
    """The time to lose the margin at the line's rate, or along the curve where that is sooner."""
    line, curve = study.line, study.hastening
    if line is None or curve is None:
        return None
    rate = np.maximum(study.direction * line.parameters["slope"], curve.rate(age))
    if is_bound:
        rate = np.maximum(rate, 0) + line.parameters["slope_margin"]
        margin = margin - float(special.stdtrit(line.df, study.settings.confidence)) * line.residual_sd
    return np.asarray(np.minimum(time_at_rate(margin, rate), curve.time_to_lose(margin, age)))


def _true_loss(paths: Paths, noisy: Process, lots: int, confidence: float) -> tuple[Floats, Floats]:
    """The estimate and the upper bound of each lot's true loss at its latest test."""
    mean, sd = true_losses(paths, noisy)
    estimate, upper = np.zeros(lots), np.zeros(lots)  # a lot that only states the origin has no path
    estimate[paths.lot[paths.latest]] = mean[paths.latest]
    upper[paths.lot[paths.latest]] = (mean + special.ndtri(confidence) * sd)[paths.latest]
    return estimate, upper


def _own_pace(process: Process, age: Floats, loss: Floats) -> Floats:
    """How many times faster than the stock each lot has aged; at least 1."""
    return np.where(age > 0, np.maximum(loss / np.maximum(process.mean(age), 1e-300), 1), 1)


def _fastest_pace(age: Floats, loss: Floats) -> Floats:
    """For each lot, the greatest loss ÷ age among itself and the lots too old for that to be mere noise."""
    pace = np.maximum(loss, 0) / np.where(age > 0, age, np.inf)
    return np.asarray(np.maximum(pace, pace[age >= age.max() / 4].max()))


def _least_b10(plausible: Process, age: Floats, margin: Floats) -> Floats:
    """The shortest B10, under any of these processes, of the time in which each lot loses its margin."""
    parts = (slice(start, start + _LOTS_AT_ONCE) for start in range(0, len(age), _LOTS_AT_ONCE))
    return np.concatenate([plausible.b_life(0.1, margin[p, None], age[p, None]).min(axis=1) for p in parts])

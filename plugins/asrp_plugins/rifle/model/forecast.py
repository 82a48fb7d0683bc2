"""Replacements to expect in the next period, with a prediction interval."""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from scipy import special

from .assessment import Assessment
from .constant_rate import multiplier
from .history import Events, Weapons
from .likelihood import Likelihood

_SHARE_OF_EVENT_USAGE = 0.1
_MOST_EXPECTED = 1e13
_WIDEST = math.log(1e3)


class Prediction(NamedTuple):
    """A count of failures to expect, with its prediction interval."""

    expected: float
    lower: int
    upper: int | None
    """`None` where the data sets no useful limit."""


class Forecast(NamedTuple):
    """How failures so far scale to the usage, `rounds`, of the next period."""

    rounds: float
    ratio: float
    """Failures expected in the next period for each one so far."""
    extra: float
    """Half-width, in logs, that overdispersion and trend add to the Poisson interval."""
    confidence: float

    def predict(self, failures: int) -> Prediction:
        """The prediction for the item, a group or a part that has had so many failures."""
        tail, expected = (1 - self.confidence) / 2, failures * self.ratio
        lower, upper = failures and self._quantile(failures, tail), self._quantile(failures + 1, 1 - tail)
        if self.extra == 0 or expected == 0:
            return Prediction(expected, lower, upper)
        if self.extra > _WIDEST:
            return Prediction(expected, 0, None)
        down = math.exp(-math.hypot(math.log(expected / lower), self.extra)) if lower else 0.0
        up = math.exp(math.hypot(math.log(max(upper / expected, 1)), self.extra))
        return Prediction(expected, math.floor(expected * down), math.ceil(expected * up))

    def _quantile(self, count: int, level: float) -> int:
        """Of the negative binomial distribution, which inverts the exact test of two Poisson counts."""
        candidates = range(min(math.ceil((count + 50) * (self.ratio + 1) * 4), 2**62))
        chance = 1 / (1 + self.ratio)
        return bisect_left(candidates, level, key=lambda n: float(special.betainc(count, n + 1, chance)))


def forecast_of(assessment: Assessment, planned: float | None) -> Forecast | None:
    """The forecast for the planned usage; `None` where that lies too far beyond the data."""
    history, confidence = assessment.history, assessment.confidence
    usual_share = _SHARE_OF_EVENT_USAGE if isinstance(history, Weapons) else 1 / len(history.counts)
    rounds = planned or history.rounds * usual_share
    wear, failures = assessment.wear, history.failures
    recent, ratio = assessment.recent, rounds / history.rounds
    if wear:
        ratio = _growth(wear.likelihood, rounds, wear.beta)
    elif recent:
        ratio = rounds / recent.rounds * recent.failures / failures
    if not 1 / _MOST_EXPECTED < ratio * max(failures, 1) < _MOST_EXPECTED:
        return None
    unit_variance = (1 + 1 / ratio) / max(failures, 1)
    if wear:
        expected = failures * ratio
        mean = wear.region.bounds(lambda beta: _growth(wear.likelihood, rounds, beta))
        variance = math.log(mean.upper / expected) ** 2 + multiplier(confidence, wear.scatter) ** 2 / expected
    elif recent:
        half_width = -math.log(max(assessment.interval.lower * recent.failures / recent.rounds, 1e-9))
        variance = half_width**2 * (1 + recent.rounds / rounds)
    else:
        variance = multiplier(confidence, assessment.overdispersion) ** 2 * unit_variance
    extra = math.sqrt(max(variance - multiplier(confidence) ** 2 * unit_variance, 0.0))
    return Forecast(rounds, ratio, extra, confidence)


def _growth(likelihood: Likelihood, rounds: float, beta: float) -> float:
    """Weapons share the further usage equally, each going on from its own end."""
    history = likelihood.history
    ends = history.ends if isinstance(history, Events) else history.ends[-1:]
    later = np.minimum(beta * np.log((ends + rounds / len(ends)) / history.present), 300)
    return float((np.exp(later) - (ends / history.present) ** beta).sum()) / likelihood.mass(beta)

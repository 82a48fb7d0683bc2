"""The power-law process: whether failures grow more frequent with use, and the MRBF now."""

import math
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from .constant_rate import (
    SIGNIFICANCE,
    Dispersion,
    Interval,
    dispersion_of,
    greatest_shown,
    inflation,
    multiplier,
    pearson,
    trend_p,
)
from .history import Events, Floats, History
from .likelihood import Likelihood, Region

_LEAST_IN_A_CELL, _MOST_CELLS = 5, 10
_NULL_SAMPLES, _LARGEST_NULL_SAMPLE = 4000, 60


class FitTest(NamedTuple):
    """A test of how well the power law describes the failures."""

    name: Literal["pearson", "cramer_von_mises"]
    statistic: float
    df: int | None
    p: float


class PowerLaw:
    """The fitted process, with its intervals and its checks. What the data cannot give stays `None`."""

    beta_interval: Interval | None = None
    beta_corrected: float | None = None
    trend_p: float | None = None
    """Two-sided, against beta = 1, allowing for overdispersion."""
    fit_test: FitTest | None = None
    scatter: Dispersion | None = None
    """The overdispersion that the interval of the present MRBF allows for."""
    bunching: Dispersion | None = None
    """Of failures known one by one, about the fit, whether shown or not."""

    def __init__(self, likelihood: Likelihood, beta: float, confidence: float) -> None:
        self.likelihood, self.beta, history = likelihood, beta, likelihood.history
        if isinstance(history, Events):
            self._check_events(history, confidence)
        elif scatter := pearson(history.counts, likelihood.shares(beta), 2):
            # It is always allowed for: a test of it would often miss it among a few periods.
            self.scatter, self.fit_test = scatter, FitTest("pearson", scatter.chi2, scatter.df, scatter.p)
            self.trend_p = trend_p(
                math.sqrt(max(2 * (likelihood.of(beta) - likelihood.of(1.0)), 0.0)), scatter
            )
        self.region = Region(likelihood, beta, multiplier(confidence, self.scatter))
        if not isinstance(history, Events):
            self.beta_interval = self.region.beta
        log_theta = math.log(history.present) + math.log(likelihood.mass(beta) / history.failures) / beta
        self.theta = math.exp(log_theta) if abs(log_theta) < 700 else None
        self.present_mrbf, self.present_interval = self._present_mrbf(beta), self.region.present_mrbf()
        self.present_mrbf_corrected = self.beta_corrected and self._present_mrbf(self.beta_corrected)

    @property
    def is_rejected(self) -> bool:
        """It failed its check, so none of its figures may stand for the present."""
        return self.fit_test is not None and self.fit_test.p < SIGNIFICANCE

    @property
    def trend(self) -> Literal["worsening", "improving"] | None:
        if self.trend_p is None or self.trend_p >= SIGNIFICANCE:
            return None
        return "worsening" if self.beta > 1 else "improving"

    def _present_mrbf(self, beta: float) -> float:
        history = self.likelihood.history
        return history.present * self.likelihood.mass(beta) / (history.failures * beta)

    def _check_events(self, events: Events, confidence: float) -> None:
        """Given each weapon's count, beta times the sum of ln(end / usage) is gamma, however weapons differ."""
        times, ends = events.free_failures
        logs = np.sort(np.log(ends / times))
        beta, count, total = self.beta, len(logs), float(logs.sum())
        self.scatter = greatest_shown(confidence, dispersion_of(events, self.likelihood.shares(beta)))
        if total <= 0:
            return
        if (cells := min(count // _LEAST_IN_A_CELL, _MOST_CELLS)) >= 3:
            # Among stretches of usage in which the fit expects equally many failures.
            counts, _ = np.histogram(np.exp(-logs * count / total), cells, (0, 1))
            self.bunching = pearson(counts, np.full(cells, 1 / cells), 2)
        bunches = greatest_shown(confidence, self.bunching)
        self.scatter = greatest_shown(confidence, self.scatter, bunches)
        tail, scale = (1 - confidence) / 2, inflation(confidence, bunches)
        lower = float(special.gammaincinv(count / scale, tail)) * scale / total
        upper = float(special.gammainccinv(count / scale, tail)) * scale / total
        self.beta_interval = Interval(min(lower, beta), max(upper, beta))
        self.beta_corrected = (count - 1) / total if count > 1 else None
        # The tail on the estimate's side: weapons that differ can pull it away from their own trends.
        tail_of = special.gammainc if beta > 1 else special.gammaincc
        # Without Student's t: after a chance finding of bunches, that would hide real wear.
        phi = bunches.phi if bunches else 1.0
        self.trend_p = min(1.0, 2 * float(tail_of(count / phi, total / phi)))
        if count >= 3:
            statistic = float(_cramer_von_mises(logs))
            beyond = int((_null_statistics(min(count, _LARGEST_NULL_SAMPLE)) >= statistic).sum())
            self.fit_test = FitTest("cramer_von_mises", statistic, None, (beyond + 1) / (_NULL_SAMPLES + 1))


def fit_power_law(history: History, confidence: float) -> PowerLaw | None:
    """The maximum-likelihood fit, if the data identifies one."""
    fails_at_zero = isinstance(history, Events) and (history.times[:1] / history.present <= 0).any()
    if history.failures < 2 or history.stages() is None or fails_at_zero:
        return None
    likelihood = Likelihood(history)
    beta = likelihood.best_beta()
    return None if beta is None else PowerLaw(likelihood, beta, confidence)


def _cramer_von_mises(logs: Floats) -> Floats:
    """Crow's statistic, of each row of ln(end / usage) in rising order."""
    count = logs.shape[-1]
    fitted = np.exp(-logs[..., ::-1] * (count - 1) / logs.sum(axis=-1, keepdims=True))
    return np.asarray(1 / (12 * count) + ((fitted - (np.arange(count) + 0.5) / count) ** 2).sum(axis=-1))


@lru_cache(maxsize=_LARGEST_NULL_SAMPLE)
def _null_statistics(count: int) -> Floats:
    """Its distribution is free of the parameters, and settles as the count grows."""
    samples = np.random.default_rng(0).exponential(size=(_NULL_SAMPLES, count))
    return _cramer_von_mises(np.sort(samples))

"""The likelihood of the power-law process, in usage scaled so that the present is 1.

It splits into a Poisson term for the total of failures and a term in beta alone. Every search is
therefore a bisection in one variable: it needs no starting value and is blind to the unit of usage.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from asrp_report.stats import crossing

from .constant_rate import Interval
from .history import Events, Floats, History

LEAST_BETA, MOST_BETA = 1e-3, 1e3
_CONTOUR_POINTS = 65


class Likelihood:
    """The part of the log-likelihood that depends on beta."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.log_ends = np.log(history.ends / history.present)
        # ln(end / start); 0 stands in for a stretch from zero, whose terms are set apart.
        self._is_late = history.starts > 0
        self._spans = np.log1p(history.usage / np.where(self._is_late, history.starts, np.inf))
        self._log_times = None
        if isinstance(history, Events):
            self._log_times = float(np.log(history.times / history.present).sum())

    def log_masses(self, beta: float) -> Floats:
        """ln(end ** beta - start ** beta) of each stretch."""
        if self._log_times is not None:
            return beta * self.log_ends
        return beta * self.log_ends + np.log(np.where(self._is_late, -np.expm1(-beta * self._spans), 1.0))

    def mass(self, beta: float) -> float:
        """The sum of end ** beta - start ** beta over the stretches."""
        return float(np.exp(self.log_masses(beta)).sum())

    def shares(self, beta: float) -> Floats:
        """The share of the failures that each stretch is expected to have."""
        masses = np.exp(self.log_masses(beta))
        return np.asarray(masses / masses.sum())

    def of(self, beta: float) -> float:
        """The log-likelihood of beta, less a constant."""
        failures, logs = self.history.failures, self.log_masses(beta)
        total = failures * math.log(np.exp(logs).sum())
        if self._log_times is None:
            return float(self.history.counts @ logs) - total
        return failures * math.log(beta) + beta * self._log_times - total

    def score(self, beta: float) -> float:
        """The slope of the log-likelihood in beta."""
        failures = self.history.failures
        if self._log_times is not None:
            return failures / beta + self._log_times - failures * float(self.shares(beta) @ self.log_ends)
        growth = np.expm1(np.minimum(beta * self._spans, 700))
        slopes = self.log_ends + self._spans / np.where(self._is_late, growth, 1.0)
        return float((self.history.counts - failures * self.shares(beta)) @ slopes)

    def best_beta(self) -> float | None:
        """The maximum-likelihood beta; `None` where the likelihood keeps rising towards 0 or infinity."""
        if not self.score(LEAST_BETA) > 0 > self.score(MOST_BETA):
            return None
        return crossing(lambda beta: self.score(beta) < 0, LEAST_BETA, MOST_BETA)


class Region:
    """The parameters whose deviance from the best fit is at most `multiplier` squared."""

    def __init__(self, likelihood: Likelihood, beta: float, multiplier: float) -> None:
        peak = likelihood.of(beta)

        def room(other: float) -> float:
            return multiplier**2 - 2 * (peak - likelihood.of(other))

        is_open_below, is_open_above = room(LEAST_BETA) > 0, room(MOST_BETA) > 0
        low = LEAST_BETA if is_open_below else crossing(lambda b: room(b) > 0, LEAST_BETA, beta)
        high = MOST_BETA if is_open_above else crossing(lambda b: room(b) < 0, beta, MOST_BETA)
        self.beta = Interval(0.0 if is_open_below else low, math.inf if is_open_above else high)
        steps = (1 - np.cos(np.linspace(0, np.pi, _CONTOUR_POINTS))) / 2
        self._betas = [beta, *(low * (high / low) ** steps).tolist()]
        # The Poisson term takes up the room that beta leaves: x - 1 - ln x = room / 2n.
        left = np.array([room(b) for b in self._betas]) / (2 * likelihood.history.failures)
        argument = -np.exp(-1 - np.clip(left, 1e-14, 600))
        self._least, self._most = (-special.lambertw(argument, branch).real for branch in (0, -1))
        self._likelihood = likelihood

    def bounds(self, per_failure: Callable[[float], float]) -> Interval:
        """Profile-likelihood bounds on the expected total of failures times `per_failure(beta)`."""
        values = self._likelihood.history.failures * np.array([per_failure(beta) for beta in self._betas])
        lower = float((values * self._least).min()) if self.beta.lower > 0 else 0.0
        upper = float((values * self._most).max()) if math.isfinite(self.beta.upper) else math.inf
        return Interval(lower, upper)

    def present_mrbf(self) -> Interval:
        """The profile-likelihood interval of the present MRBF."""
        rate, present = self.bounds(lambda b: b / self._likelihood.mass(b)), self._likelihood.history.present
        return Interval(present / rate.upper, present / rate.lower if rate.lower > 0 else math.inf)

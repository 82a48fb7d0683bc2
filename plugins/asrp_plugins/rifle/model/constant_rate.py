"""The constant failure rate: its intervals, and the checks of it."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .history import Events, Floats, History

SIGNIFICANCE = 0.05


class Interval(NamedTuple):
    """A two-sided confidence interval. An upper end that does not exist is infinite."""

    lower: float
    upper: float


class Dispersion(NamedTuple):
    """Pearson's chi-square of counts about what a model expects of them."""

    chi2: float
    df: int
    p: float
    phi: float
    """How many times the Poisson variance the total of the counts has."""

    @property
    def is_shown(self) -> bool:
        return self.p < SIGNIFICANCE


def greatest_shown(confidence: float, *dispersions: Dispersion | None) -> Dispersion | None:
    """Of the dispersions that are significant, the one that widens an interval most."""
    shown = (dispersion for dispersion in dispersions if dispersion and dispersion.is_shown)
    return max(shown, key=lambda dispersion: multiplier(confidence, dispersion), default=None)


def t_quantile(confidence: float, df: float) -> float:
    """Student's t for a two-sided interval."""
    return float(-special.stdtrit(df, (1 - confidence) / 2))


def multiplier(confidence: float, scatter: Dispersion | None = None) -> float:
    """Poisson standard errors in half a two-sided interval: z, or more to allow for `scatter`."""
    z = float(-special.ndtri((1 - confidence) / 2))
    return max(z, t_quantile(confidence, scatter.df) * math.sqrt(scatter.phi)) if scatter else z


def inflation(confidence: float, scatter: Dispersion | None) -> float:
    """How many failures tell as much, with this scatter, as one would without it."""
    return (multiplier(confidence, scatter) / multiplier(confidence)) ** 2


def trend_p(z: float, scatter: Dispersion | None) -> float:
    """The two-sided p of a statistic that is standard normal at a constant rate, allowing for `scatter`."""
    scaled = special.stdtr(scatter.df, -abs(z) / math.sqrt(scatter.phi)) if scatter and scatter.phi else 0.0
    return 2 * float(max(special.ndtr(-abs(z)), scaled))


def exact_bounds(
    rounds: ArrayLike, failures: ArrayLike, confidence: float, ends_at_failure: bool = False
) -> tuple[Floats, Floats]:
    """Chi-square bounds on rounds per failure.

    >>> [round(float(bound), 1) for bound in exact_bounds(1500, 10, 0.95)]
    [81.6, 312.8]
    """
    usage, count = np.asarray(rounds, dtype=np.float64), np.asarray(failures, dtype=np.float64)
    tail = (1 - confidence) / 2
    lower = usage / special.gammainccinv(count + (not ends_at_failure), tail)
    with np.errstate(over="ignore", divide="ignore"):
        upper = usage / special.gammaincinv(np.where(count > 0, count, 1), tail)
    return lower, np.where(count > 0, upper, np.inf)


def exact_interval(history: History, confidence: float) -> Interval:
    """Those bounds for the mean of a history."""
    bounds = exact_bounds(history.rounds, history.failures, confidence, history.termination == "failure")
    return Interval(*map(float, bounds))


def quasi_interval(history: History, dispersion: Dispersion, confidence: float) -> Interval:
    """The quasi-Poisson interval of the mean, which allows for the dispersion."""
    half_width = t_quantile(confidence, dispersion.df) * math.sqrt(dispersion.phi / history.failures)
    mrbf, factor = history.rounds / history.failures, math.exp(half_width) if half_width < 200 else math.inf
    return Interval(mrbf / factor, mrbf * factor)


def hull(*intervals: Interval) -> Interval:
    """The shortest interval that covers all those given."""
    return Interval(min(i.lower for i in intervals), max(i.upper for i in intervals))


def pearson(observed: ArrayLike, shares: Floats, fitted: int) -> Dispersion | None:
    """Pearson's chi-square against `shares` of the total; `None` if `fitted` parameters leave no freedom."""
    counts = np.asarray(observed, dtype=np.float64)
    df = len(counts) - fitted
    if df < 1 or not counts.any():
        return None
    expected = np.maximum(shares * counts.sum(), 1e-100)
    chi2 = float(((counts - expected) ** 2 / expected).sum())
    return Dispersion(chi2, df, float(special.chdtrc(df, chi2)), chi2 / df)


def dispersion_of(history: History, shares: Floats) -> Dispersion | None:
    """How far the periods or weapons depart from their expected `shares` of the failures.

    A weapon's own rate acts on all of its usage, so much-used weapons weigh more than Pearson allows. Per
    event, phi is therefore the greater of Pearson's and the leverage-corrected sandwich estimate.
    """
    found = pearson(history.counts, shares, 1)
    if found is None or not isinstance(history, Events):
        return found
    residuals = history.counts - shares * history.failures
    sandwich = float((residuals**2 / np.maximum(1 - shares, 1e-12)).sum()) / history.failures
    return found._replace(phi=max(found.phi, sandwich))


def laplace_test(
    history: History, dispersion: Dispersion | None, bunching: Dispersion | None
) -> tuple[float | None, float | None]:
    """Laplace's statistic, which is positive where failures come late, and its p.

    The p allows for bunches of failures if they are shown, or for the scatter of periods about a straight line.
    """
    if isinstance(history, Events):
        times, ends = (values / history.present for values in history.free_failures)
        if not len(times):
            return None, None
        u = float((times - ends / 2).sum() / math.sqrt((ends**2).sum() / 12))
        return u, trend_p(u, bunching if bunching and bunching.is_shown else None)
    if dispersion is None or history.stages() is None:
        return None, None
    shares, middles = history.usage / history.rounds, (history.starts + history.ends) / history.present / 2
    centred = middles - shares @ middles
    u = float(history.counts @ centred / math.sqrt(history.failures * (shares @ centred**2)))
    left, df = max(dispersion.chi2 - u**2, 0.0), dispersion.df - 1
    return u, trend_p(u, Dispersion(left, df, math.nan, left / df)) if df else None

"""Lot-to-lot spread: the beta-binomial fit, and the dispersion by which counts are divided."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import special

from asrp_report.stats import climb

from .counts import Count
from .curves import Floats

# The logit of the mean, and the logarithm of the sum of the beta's parameters.
_LOWEST, _HIGHEST = np.array([-30.0, -9.0]), np.array([30.0, 15.0])


class Spread(NamedTuple):
    """The beta-binomial fit of the lots."""

    mean_failure: float
    rho: float
    """The correlation of two rounds of one lot; 0 where lots vary no more than chance makes them."""


def fit_spread(lots: Iterable[Count]) -> Spread | None:
    """Maximum likelihood. `None` without two lots, both outcomes, and a lot of more than one round."""
    alike = Counter(sorted(lots))
    tested, failed = np.array(list(alike), dtype=np.float64).reshape(-1, 2).T
    weights, passed = np.array(list(alike.values()), dtype=np.float64), tested - failed
    if weights.sum() < 2 or not failed.any() or not passed.any() or tested.max() < 2:
        return None
    if not (failed * passed).any():
        return Spread(float(weights @ (failed > 0) / weights.sum()), 1.0)
    pooled = float(weights @ failed / (weights @ tested))

    def log_likelihood(points: Floats) -> Floats:
        a, b = special.expit(np.array([points[:, :1], -points[:, :1]])) * np.exp(points[:, 1:])
        return np.asarray((special.betaln(a + failed, b + passed) - special.betaln(a, b)) @ weights)

    starts = np.array([(special.logit(pooled), log_size) for log_size in range(-8, 15)])
    peak = climb(log_likelihood, starts, _LOWEST, _HIGHEST, tolerance=1e-12)
    mean, rho = special.expit(peak.point * [1, -1]).tolist()
    binomial = float(weights @ (failed * math.log(pooled) + passed * math.log1p(-pooled)))
    return Spread(mean, rho) if peak.height > binomial + 1e-6 else Spread(pooled, 0.0)


class Dispersion:
    """Pearson's chi-square of lots within years over its degrees of freedom, and at least 1."""

    def __init__(self, lots: Iterable[tuple[int | None, Count]]) -> None:
        self._sums: defaultdict[int | None, Floats] = defaultdict(lambda: np.zeros(4))
        for year, count in sorted(lots, key=lambda lot: lot[1]):
            self._sums[year] += _terms(count)
        self.factor = _factor(self._sums.values())

    def factor_if(self, year: int | None, actual: Count, other: Count) -> float:
        """Were `other` the result of a lot of `year` whose result is `actual`."""
        return _factor({**self._sums, year: self._sums[year] - _terms(actual) + _terms(other)}.values())


def _terms(lot: Count) -> Floats:
    """What a lot adds to the sums from which its year's chi-square follows."""
    return np.array([1, lot.tested, lot.failed, lot.failed**2 / lot.tested])


def _factor(years: Iterable[Floats]) -> float:
    lots, tested, failed, squares = np.array(list(years)).reshape(-1, 4).T
    # A year in which all rounds did alike says nothing of how lots differ.
    telling = (lots > 1) & (failed > 0) & (failed < tested)
    share = failed[telling] / tested[telling]
    chi2 = (squares[telling] - failed[telling] * share) / (share * (1 - share))
    # Rounded, so that the same lots give the same factor by whichever sums it is reached.
    return max(1.0, round(float(chi2.sum() / (lots[telling] - 1).sum()), 9)) if telling.any() else 1.0

"""Reliability with its exact bounds."""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from asrp_report import Verdict
from asrp_report.stats import (
    exact_bounds,
    hypergeometric_at_least,
    hypergeometric_at_most,
    verdict_from_bounds,
)

from .counts import Count

_TIE = 1 + 1e-9


class Rate(NamedTuple):
    """A count with its observed reliability and its two one-sided bounds."""

    tested: int
    failed: int
    reliability: float
    lower_bound: float
    upper_bound: float
    lot_size: int | None = None
    """Set where the bounds are hypergeometric."""

    @property
    def counts(self) -> Count:
        return Count(self.tested, self.failed)

    def verdict(self, required: float | None) -> Verdict:
        return verdict_from_bounds(self.lower_bound, self.upper_bound, required)


@lru_cache(maxsize=16384)
def rate(count: Count, confidence: float, lot_size: int | None = None, dispersion: float = 1) -> Rate:
    """Clopper-Pearson bounds on the counts over `dispersion`.

    They are hypergeometric where the sample is 30% to 100% of `lot_size`.
    """
    tested, failed = count
    observed = (tested - failed) / tested
    if lot_size is not None and tested <= lot_size and 10 * tested >= 3 * lot_size:
        return Rate(tested, failed, observed, *_finite_bounds(count, lot_size, confidence), lot_size)
    lower, upper = exact_bounds((tested - failed) / dispersion, tested / dispersion, confidence)
    return Rate(tested, failed, observed, float(lower), float(upper))


def _finite_bounds(count: Count, size: int, confidence: float) -> tuple[float, float]:
    """Inverts the two one-sided tests on the number m of bad rounds in the lot."""
    tested, failed = count
    risk = (1 - confidence) * _TIE
    possible = range(failed, size - (tested - failed) + 1)
    most = bisect_left(possible, True, key=lambda m: hypergeometric_at_most(failed, tested, m, size) <= risk)
    least = bisect_left(possible, True, key=lambda m: hypergeometric_at_least(failed, tested, m, size) > risk)
    # The bounds move in whole rounds, so in a tiny lot they can fall just short of the estimate.
    observed = (tested - failed) / tested
    return min((size - possible[most - 1]) / size, observed), max((size - possible[least]) / size, observed)


def protection(tested: int, passes: Callable[[Count], bool], dispersion: float = 1) -> float:
    """The reliability at which a sample of `tested` rounds would pass one time in ten."""
    most = bisect_left(range(tested + 1), True, key=lambda failed: not passes(Count(tested, failed))) - 1
    return rate(Count(tested, max(most, 0)), 0.9, None, dispersion).lower_bound

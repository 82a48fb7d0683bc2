"""Lot-to-lot spread: the beta-binomial fit, and a bound that allows for it."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from asrp_report.stats import exact_bounds

from .records import Count, Record, tally, total

_GOLDEN = (math.sqrt(5) - 1) / 2


class Spread(NamedTuple):
    mean_failure: float
    rho: float
    """The correlation of two rounds of one lot; 0 where lots vary no more than chance makes them."""

    def share_below(self, reliability: float) -> float | None:
        """The share of lots whose true reliability is below this."""
        if not 0 < self.rho < 1:
            return None
        size = 1 / self.rho - 1
        return float(special.betainc((1 - self.mean_failure) * size, self.mean_failure * size, reliability))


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

    def profile(log_size: float) -> tuple[float, float]:
        """The greatest log-likelihood at this sum of the beta's parameters, and the mean that gives it."""
        size, mean = math.exp(log_size), pooled
        for _ in range(60):
            a, b = mean * size, (1 - mean) * size
            score = special.psi(a + failed) - special.psi(a) - special.psi(b + passed) + special.psi(b)
            bend = (
                special.zeta(2, a)
                - special.zeta(2, a + failed)
                + special.zeta(2, b)
                - special.zeta(2, b + passed)
            )
            step = float(weights @ score / (size * (weights @ bend)))
            mean = min(max(mean + step, mean / 2), (1 + mean) / 2)
            if abs(step) < 1e-7 * min(mean, 1 - mean):
                break
        a, b = mean * size, (1 - mean) * size
        return float(weights @ (special.betaln(a + failed, b + passed) - special.betaln(a, b))), mean

    start = max(range(-8, 15), key=profile)
    low, high = start - 1.0, start + 1.0
    while high - low > 1e-5:
        left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
        low, high = (low, right) if profile(left) > profile(right) else (left, high)
    value, mean = profile(low)
    binomial = float(weights @ (failed * math.log(pooled) + passed * math.log1p(-pooled)))
    return Spread(mean, 1 / (1 + math.exp(low))) if value > binomial + 1e-6 else Spread(pooled, 0.0)


def clusters_of(records: Iterable[Record]) -> list[Count]:
    """The lots. Results that name none count as one lot for each year and test, which errs on the wide side."""
    return list(tally(records, lambda r: f"lot {r.lot}" if r.lot else f"{r.year} {r.cycle}").values())


def p_years_beyond_lots(years: Sequence[Sequence[Count]]) -> float | None:
    """The F test that years differ by more than the lots within them do; each year is a list of its lots.

    `None` unless those lots vary more than chance makes them.
    """
    sums = [total(lots) for lots in years]
    tested, failed = total(sums)
    mean, freedom = failed / tested, sum(len(lots) - 1 for lots in years)
    between = sum(n * (f / n - mean) ** 2 for n, f in sums)
    within = sum(
        n * (f / n - year.failed / year.tested) ** 2
        for year, lots in zip(sums, years, strict=True)
        for n, f in lots
    )
    if len(years) < 2 or not freedom or within <= freedom * mean * (1 - mean):
        return None
    return float(special.fdtrc(len(years) - 1, freedom, between / (len(years) - 1) / (within / freedom)))


def widened_bounds(clusters: Sequence[Count], rho: float, confidence: float) -> tuple[float, float]:
    """Clopper-Pearson bounds on an effective sample size, after Korn and Graubard.

    The size is divided by the design effect, and cut again because few lots show their spread poorly.
    """
    tested, failed = total(clusters)
    design_effect = 1 + rho * sum(n * (n - 1) for n, _ in clusters) / tested
    few_lots = (special.stdtrit(tested - 1, confidence) / special.stdtrit(len(clusters) - 1, confidence)) ** 2
    effective = tested / design_effect * few_lots
    lower, upper = exact_bounds(effective * (1 - failed / tested), effective, confidence)
    return float(lower), float(upper)

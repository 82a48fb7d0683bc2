"""CEP from Rayleigh miss distances: for n shots, 2n (estimate / CEP)² is chi-square on 2n degrees of freedom."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from asrp_report import Verdict
from asrp_report.stats import verdict_between

from ..terms import MOST_SHOTS, within
from .shape_check import capped_limit, chance_of_pass

# Stephens's 5% point of the Cramér-von Mises statistic for an exponential with an estimated mean.
_POOR_FIT = 0.222
FEWEST_TO_CHECK = 5
_SCANNED = 40


@dataclass(frozen=True)
class CepPlan:
    """Pass when the estimate is at most `pass_limit`. The risks are at the better and the worse CEP."""

    shots: int
    pass_limit: float
    producer_risk: float
    consumer_risk: float
    sized_for: float
    """The CEP that the plan tells from the required one."""


@dataclass(frozen=True)
class CepDesign:
    """A required CEP with the limits on the two risks, and the plans that follow from them."""

    required: float
    alpha: float
    beta: float

    def met_limit(self, shots: int) -> float:
        """The greatest estimate that shows the requirement met."""
        return self.required * low_ratio(shots, self.beta)

    def missed_limit(self, shots: int) -> float:
        """An estimate above this shows it missed."""
        return self.required * high_ratio(shots, self.alpha)

    def verdict(self, estimate: float, shots: int) -> Verdict:
        return verdict_between(*self.bounds(estimate, shots), at_most=self.required)

    def bounds(self, estimate: float, shots: int) -> tuple[float, float]:
        """On the true CEP: the lower at confidence 1 - alpha, the upper at 1 - beta."""
        return estimate / high_ratio(shots, self.alpha), estimate / low_ratio(shots, self.beta)

    def capped_limit(self, shots: int) -> float:
        return self.required * capped_limit(shots, self.beta)

    def chance_of_passing(self, shots: int, cep: float, reference: float) -> float:
        """Against a worse reference, to pass is only to stay within the limit that shows a miss."""
        if reference > self.required:
            return float(chance_below(self.missed_limit(shots), shots, cep))
        return chance_of_pass(shots, cep / self.required, low_ratio(shots, self.beta), self.beta)

    def plan(self, shots: int, reference: float) -> CepPlan:
        """The risk at the required CEP is held; that at the reference CEP falls as shots are added."""
        passing = self.chance_of_passing(shots, reference, reference)
        if reference > self.required:
            return CepPlan(shots, self.missed_limit(shots), self.alpha, passing, reference)
        return CepPlan(shots, self.met_limit(shots), 1 - passing, self.beta, reference)

    def exact_plan(self, reference: float, most: int = MOST_SHOTS) -> CepPlan | None:
        """Counts are whole numbers, so the risks do not fall steadily: the first sizes that may do are scanned."""

        def suffices(shots: int) -> bool:
            plan = self.plan(shots, reference)
            return bool(within(plan.producer_risk, self.alpha) and within(plan.consumer_risk, self.beta))

        def bound_suffices(shots: int) -> bool:
            ratio = max(reference / self.required, self.required / reference)
            return bool(within(high_ratio(shots, self.alpha) / low_ratio(shots, self.beta), ratio))

        sizes = range(bisect_left(range(most + 1), True, 1, key=bound_suffices), most + 1)
        shots = next(filter(suffices, sizes[:_SCANNED]), None)
        if shots is None:
            shots = sizes.start + bisect_left(sizes, True, min(_SCANNED, len(sizes)), key=suffices)
        return self.plan(shots, reference) if shots <= most else None

    def formula_shots(self, reference: float, sigma: float) -> int:
        """The study's size, for a test of the mean distance."""
        quantiles = -float(special.ndtri(self.alpha) + special.ndtri(self.beta))
        return max(1, math.ceil(round((quantiles * sigma / (self.required - reference)) ** 2, 9)))

    def shots_to_decide(self, estimate: float, fired: int) -> int | None:
        """The total at which this estimate, if it stayed the same, would no longer be open."""
        totals = range(fired + 1, MOST_SHOTS + 1)
        index = bisect_left(totals, True, key=lambda shots: self.verdict(estimate, shots) != "open")
        return totals[index] if index < len(totals) else None


def low_ratio(shots: int, tail: float) -> float:
    """The ratio of estimate to true CEP that has chance `tail` below it."""
    return math.sqrt(special.gammaincinv(shots, tail) / shots)


def high_ratio(shots: int, tail: float) -> float:
    """The ratio of estimate to true CEP that has chance `tail` above it."""
    return math.sqrt(special.gammainccinv(shots, tail) / shots)


def chance_below(limit: float, shots: int, cep: ArrayLike) -> NDArray[np.float64]:
    """The chance that the estimate is at most `limit`, for each true CEP."""
    return np.asarray(special.gammainc(shots, shots * (limit / np.asarray(cep, dtype=np.float64)) ** 2))


def estimate_cep(distances: Sequence[float]) -> float:
    """The maximum-likelihood estimate, about the aim point."""
    return math.sqrt(math.log(2) * math.fsum(r * r for r in distances) / len(distances))


def share_within(radius: ArrayLike, cep: float) -> NDArray[np.float64]:
    """The share of a Rayleigh pattern that falls within each radius."""
    return np.asarray(1 - 0.5 ** ((np.asarray(radius, dtype=np.float64) / cep) ** 2))


def fits_rayleigh(distances: Sequence[float]) -> bool | None:
    """Cramér-von Mises at 5%, on the squared distances, which are exponential. `None`: too few to tell."""
    n = len(distances)
    if n < FEWEST_TO_CHECK:
        return None
    fitted = share_within(sorted(distances), estimate_cep(distances))
    statistic = np.sum((fitted - (np.arange(n) + 0.5) / n) ** 2) + 1 / (12 * n)
    return bool(statistic * (1 + 0.16 / n) <= _POOR_FIT)

"""What is settled before a trial: the two risks, and the money."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from ..settings import TrialSettings
from .study import TIERS

MOST_SHOTS = 10_000
_TIE = 1e-10


def as_typed(value: float) -> Fraction:
    """The decimal that the user wrote: 1 - 0.68 must be 0.32, and 0.3 / 0.1 must be 3."""
    return Fraction(repr(value))


def complement(probability: float) -> float:
    """One minus the probability, exact for the decimal typed."""
    return float(1 - as_typed(probability))


def within(risk: Any, limit: float) -> Any:
    """`risk <= limit`, for numbers or arrays, where a tie blurred by floating point counts as a tie."""
    return risk <= limit * (1 + _TIE)


@dataclass(frozen=True)
class Terms:
    """The limits on the two risks, where they came from, and the money in units of 100 million won."""

    alpha: float
    beta: float
    source: Literal["risks", "confidence", "tier"]
    tiers: Sequence[tuple[float, float]]
    """The least cost per shot of each tier, with its confidence."""
    cost_per_shot: float | None
    budget: float | None

    def holds(self, plan: Any) -> bool:
        """Whether both true risks of the plan are within their limits."""
        return bool(within(plan.producer_risk, self.alpha) and within(plan.consumer_risk, self.beta))

    @property
    def is_agreed(self) -> bool:
        """The user gave the risks, or the tiers that they come from."""
        return self.source != "tier" or self.tiers is not TIERS

    @property
    def affordable(self) -> int | None:
        if self.budget is None or self.cost_per_shot is None:
            return None
        return as_typed(self.budget) // as_typed(self.cost_per_shot)

    def cost(self, shots: int) -> float | None:
        return None if self.cost_per_shot is None else float(as_typed(self.cost_per_shot) * shots)


def terms_of(settings: TrialSettings) -> Terms | None:
    """Risks that were given win over those of a tier of cost. `None` if nothing sets them."""
    tiers = [(tier.from_cost, tier.confidence) for tier in settings.tiers] if settings.tiers else TIERS
    cost, budget, confidence = settings.cost_per_shot, settings.budget, settings.confidence
    if settings.alpha is not None and settings.beta is not None:
        return Terms(settings.alpha, settings.beta, "risks", tiers, cost, budget)
    if confidence is not None:
        risk = complement(confidence)
        return Terms(risk, risk, "confidence", tiers, cost, budget)
    if cost is not None:
        risk = complement(next(level for least, level in reversed(tiers) if cost >= least))
        return Terms(risk, risk, "tier", tiers, cost, budget)
    return None

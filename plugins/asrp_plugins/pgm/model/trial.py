"""What trials of hits and of distances share: their terms, their date, their plans and their verdict."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from asrp_report import Validity, Verdict

from .terms import Terms

PlanKind = TypeVar("PlanKind")


class UnworkableError(Exception):
    """No plan meets the terms, or the score cannot have come from the plan that this setting names."""

    def __init__(
        self, setting: Literal["relative_error", "reference_cep", "sequential", "first_shots"]
    ) -> None:
        super().__init__(setting)
        self.setting = setting


@dataclass(frozen=True)
class Dating:
    """When the trial was fired and when it is reported. A verdict is as old as its first shot."""

    validity: Validity
    report_date: datetime.date

    @property
    def is_current(self) -> bool:
        return self.validity.standing(self.report_date) in ("undated", "current")


@dataclass(frozen=True)
class Tier(Generic[PlanKind]):
    """The size of the trial at the confidence of one tier of cost. The study's sizes are for hit rates only."""

    from_cost: float
    confidence: float
    exact: PlanKind | None
    formula_shots: int | None = None
    published_shots: int | None = None


@dataclass(frozen=True)
class Trial(Generic[PlanKind]):
    """A trial against a requirement. Its verdict is that of its own day, and "none" until shots are fired."""

    terms: Terms
    dating: Dating
    verdict: Verdict
    exact: PlanKind | None
    within_budget: PlanKind | None
    tiers: Sequence[Tier[PlanKind]]

    @property
    def is_open(self) -> bool:
        return self.verdict == "open"

    @property
    def has_lapsed(self) -> bool:
        return self.verdict == "met" and self.dating.validity.has_expired(self.dating.report_date)

    @property
    def cheaper(self) -> PlanKind | None:
        """The best plan within a budget that does not pay for the exact one."""
        return self.within_budget if self.within_budget != self.exact else None

"""Where each lot stands in the year of the report."""

import datetime
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from asrp_report import Validity

from .economics import Life, year_at
from .sampling import Requirement
from .stock import StockLot
from .verdicts import Outcome

State = Literal["rejected", "retired", "lapsed", "undecided", "untested", "passed"]
"""`lapsed`: it passed, but that has expired. `retired`: its system life has ended."""
Overruling = Literal["withdrawn", "shorter_life", "earlier_test"]
"""What another analysis of the item makes of the lot, where that is stricter."""


@dataclass(frozen=True)
class Result:
    """A lot's outcome, and what it means in the year of the report."""

    lot: StockLot
    outcome: Outcome
    life: Life
    year: int
    """Of the report."""
    overruling: Overruling | None = None

    @property
    def age(self) -> int:
        """Of its oldest rounds."""
        return self.year - self.lot.first_year

    @property
    def age_at_test(self) -> Fraction:
        """Its age when tested. A result without a year, or with one still to come, is taken as current."""
        return Fraction(min(self.lot.test_year or self.year, self.year) - self.lot.first_year)

    @property
    def life_granted(self) -> Fraction:
        """From manufacture: the design life, or what a pass made of it."""
        has_passed = self.outcome.verdict == "met"
        return self.life.after_passing(self.age_at_test) if has_passed else self.life.design

    @property
    def life_ends(self) -> int:
        """The last year of the life granted."""
        return year_at(self.lot.first_year, self.life_granted)

    @property
    def validity(self) -> Validity:
        """How long a pass holds, for the core's expiry."""
        age, due = self.age_at_test, self.life.due_after(self.age_at_test)
        return Validity(
            self.lot.test_year and min(self.lot.test_year, self.year),
            interval=None if due is None else float(due - age),
            life=float(self.life_granted - age),
        )

    @property
    def state(self) -> State:
        """Where it stands now."""
        verdict = self.outcome.verdict
        if verdict == "missed":
            return "rejected"
        if self.has_outlived_system:
            return "retired"
        if verdict != "met":
            return "undecided" if verdict == "open" else "untested"
        has_expired = self.validity.has_expired(datetime.date(self.year, 1, 1))
        return "lapsed" if has_expired and self.lot.left else "passed"

    @property
    def lower_bound(self) -> float:
        """On the reliability of a tested lot. It passes exactly when this is above the requirement."""
        return (self.lot.size - (self.outcome.most_defective or 0)) / self.lot.size

    @property
    def is_overruled(self) -> bool:
        """Another analysis of the item withdraws the lot, or cuts its life."""
        return self.overruling in ("withdrawn", "shorter_life")

    @property
    def is_kept(self) -> bool:
        """Whether the lot's pass holds, the test left any of it, and no other analysis cuts its life."""
        return self.state == "passed" and bool(self.lot.left) and not self.is_overruled

    @property
    def gains_life(self) -> bool:
        """Its pass holds, and takes it beyond the design life."""
        return self.is_kept and self.life_granted > self.life.design

    @property
    def awaits_overhaul(self) -> bool:
        """Its pass holds, but a further one would save nothing, so its life ends in an overhaul."""
        return self.is_kept and self.next_evaluation is None and self.life_granted != self.life.system

    @property
    def cannot_pass(self) -> bool:
        """It is undecided, and no further rounds could change that."""
        return self.state == "undecided" and self.outcome.rounds_needed is None

    @property
    def retires(self) -> int | None:
        """The last year of a fixed system life."""
        return None if self.life.system is None else year_at(self.lot.first_year, self.life.system)

    @property
    def has_outlived_system(self) -> bool:
        """Its system life is over, which no test can extend."""
        return self.retires is not None and self.year > self.retires

    @property
    def has_outlived_design(self) -> bool:
        """Its design life is over, and no test has extended it."""
        return self.state in ("untested", "undecided") and self.age > self.life.design

    @property
    def must_restart(self) -> bool:
        """Its unfinished sample is too old for further rounds to be added to it."""
        return self.state == "undecided" and self.age - self.age_at_test > 1

    @property
    def next_evaluation(self) -> Fraction | None:
        """As an age, never a past one. `None` for a lot that has no place in a plan."""
        if self.overruling == "withdrawn" or not self.lot.left:
            return None
        if self.state == "passed":
            due = self.life.due_after(self.age_at_test)
        else:
            due = {"untested": self.life.design, "lapsed": Fraction(self.age)}.get(self.state)
        if due is None:
            return None
        due = max(due, Fraction(self.age))
        return None if self.life.target and due >= (self.life.system or 0) else due


def brought_up_to_date(result: Result, requirement: Requirement) -> Result:
    """Without the advice of further rounds that the passing of time has overtaken."""
    outcome, needed, allowed = result.outcome, None, None
    if result.must_restart and outcome.rounds_needed and result.overruling != "withdrawn":
        allowed = min(requirement.allowed_failures, requirement.defective(result.lot.left) - 1)
        needed = requirement.smallest_sample(result.lot.left, allowed)
    elif result.state != "retired" and result.overruling != "withdrawn":
        return result
    outcome = replace(outcome, rounds_needed=needed, failures_allowed=allowed, rounds_needed_by_year={})
    return replace(result, outcome=outcome)

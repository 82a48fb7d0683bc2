"""Where one year, one lot or the item stands on the report's date."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from asrp_report import Validity, Verdict

from .bounds import Rate
from .further_tests import SecondStage
from .rules.finding import Finding


@dataclass(frozen=True, eq=False)
class Judgement:
    """The rule's finding, with the stock's age and how long the finding holds. Alike lots share one."""

    finding: Finding
    own: Rate | None
    """Its own ordinary bounds, over all its tests."""
    date: datetime.date
    age: float | None
    life: float | None
    """The storage life that applies to it."""
    validity: Validity | None
    further: SecondStage
    critical: int
    """Critical defects in its own rows, or for a year or the item, in those that name nothing narrower."""
    suspended: bool

    @cached_property
    def _pass(self) -> Validity | None:
        return self.validity if self.finding.verdict == "met" else None

    @cached_property
    def expired(self) -> bool:
        return bool(self._pass and self._pass.has_expired(self.date))

    @cached_property
    def verdict(self) -> Verdict:
        """As the core leaves it, once it has applied `validity`."""
        return "open" if self.expired else self.finding.verdict

    @cached_property
    def is_past_life(self) -> bool:
        has_ended = bool(self._pass and self._pass.standing(self.date) == "life_ended")
        return has_ended or (self.finding.obstacle == "past_life" and not self.suspended)

    @cached_property
    def life_ends_soon(self) -> bool:
        return bool(self._pass and not self.expired and self._pass.ends_soon(self.date))

    @cached_property
    def next_test(self) -> int | None:
        """The year of the next test. Suspended stock awaits an investigation, and is in no schedule."""
        if self._pass and (due := self._pass.next_test(self.date)):
            return max(self.date.year, min(due, self._pass.year_after(self._pass.life) or due))
        return self.date.year if self.needs_test else None

    @property
    def outcome(self) -> tuple[object, ...]:
        """Equal for stock that gets the same code."""
        return (True,) if self.suspended else (self.verdict, self.finding.below_floor, self.life_ends_soon)

    @property
    def has_lapsed(self) -> bool:
        """Its tests showed the requirement met, but they are too old or its life has ended."""
        return self.expired or self.is_past_life

    @property
    def needs_test(self) -> bool:
        """It is undecided, expired or untested."""
        return not self.suspended and (self.verdict == "open" or self.finding.rate is None)

    @property
    def borrows(self) -> bool:
        """The bounds that decide are not those of its own results."""
        bounds = self.finding.rate if self.finding.basis in ("pool", "year") else None
        return bounds is not None and bounds.counts != (self.own and self.own.counts)

    @property
    def is_missed_by_others(self) -> bool:
        return self.verdict == "missed" and self.borrows and self.own is not None

    def leans_on_others(self, required: float | None) -> bool:
        """Shown met by borrowed bounds, which its own data would not show."""
        is_shown_alone = self.own is not None and self.own.lower_bound >= (required or 0)
        return self.verdict == "met" and not self.suspended and not is_shown_alone

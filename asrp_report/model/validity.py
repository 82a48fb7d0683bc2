"""How long a test result speaks for the stock, and where it stands on a later date."""

import datetime
import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal

Standing = Literal["undated", "current", "overdue", "test_expired", "life_ended"]
"""The last two end a favourable verdict."""

_DAYS_IN_A_YEAR = 365.25
_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Validity:
    """When stock was last tested, and for how many years from then the result holds.

    Where only the year of the test is known, time is counted in whole calendar years.

    >>> test = Validity(2020, interval=4, life=9.5)
    >>> [test.standing(datetime.date(year, 6, 1)) for year in (2024, 2025, 2028, 2030)]
    ['current', 'overdue', 'test_expired', 'life_ended']
    >>> test.life_left(datetime.date(2026, 6, 1))
    3.5
    """

    tested: datetime.date | int | None
    """The day or the year of the latest test. Without one, the result is taken as current."""
    _: KW_ONLY
    interval: float | None = None
    """Years from that test to the next."""
    life: float | None = None
    """Years of life that the test shows or grants: the lower bound, where life is estimated."""
    horizon: float | None = None
    """Life ends soon once no more than these years of it are left."""
    safety: bool = False
    """The characteristic tested is one of safety, so stock past its life is suspended."""

    def years_since(self, date: datetime.date) -> float:
        """Years from the test to `date`; 0 for an undated test."""
        if self.tested is None:
            return 0
        if isinstance(self.tested, datetime.date):
            return max(0, (date.toordinal() - self.tested.toordinal()) / _DAYS_IN_A_YEAR)
        return max(0, date.year - int(self.tested))

    def life_left(self, date: datetime.date) -> float | None:
        """Years of life left on `date`; 0 once it has ended."""
        return None if self.life is None else max(0.0, self.life - self.years_since(date))

    def ends_soon(self, date: datetime.date) -> bool:
        """Whether no more than `horizon` years of life are left on `date`."""
        left = self.life_left(date)
        return left is not None and self.horizon is not None and left <= self.horizon + _ROUNDING

    def standing(self, date: datetime.date) -> Standing:
        """Where the result stands on `date`. A test expires at twice its interval."""
        if self.tested is None:
            return "undated"
        elapsed = self.years_since(date)
        if self.life is not None and elapsed > self.life + _ROUNDING:
            return "life_ended"
        if self.interval is None or elapsed <= self.interval + _ROUNDING:
            return "current"
        return "overdue" if elapsed < 2 * self.interval - _ROUNDING else "test_expired"

    def has_expired(self, date: datetime.date) -> bool:
        """Whether the result no longer supports a favourable verdict on `date`."""
        return self.standing(date) in ("test_expired", "life_ended")

    def year_after(self, years: float | None) -> int | None:
        """The calendar year in which so many years from the test are over."""
        if self.tested is None or years is None or not math.isfinite(years):
            return None
        start: float
        if isinstance(self.tested, datetime.date):
            start = self.tested.year + (self.tested.timetuple().tm_yday - 1) / _DAYS_IN_A_YEAR
        else:
            start = int(self.tested)
        return math.floor(start + years + _ROUNDING)

    def next_test(self, date: datetime.date) -> int | None:
        """The year of the next test: that of `date`, if the test is already due."""
        if self.has_expired(date):
            return date.year
        due = self.year_after(self.interval)
        return None if due is None else max(due, date.year)

"""A subject's tests in their order, and how recently they show the requirement met."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from ..settings import FuseSettings
from .bounds import rate
from .counts import Count, Record, total

NEVER, UNDATED = -math.inf, math.inf
"""Dates are years. Undated results count as current, so they sort after every year."""


class Moment(NamedTuple):
    """When a test took place, as far as the data tells."""

    date: float
    age: float = 0
    """Orders undated tests, in whole years."""
    turn: int = 0
    """Orders a lot's tests within one year: 0 is its last, -1 the one before. So the latest test of several
    lots is the last of each, whichever lot happened to be fired last."""


def moment_of(record: Record) -> Moment:
    """The place of a record in the order of tests, to the year."""
    if record.cycle is not None:
        return Moment(record.cycle)
    if record.is_acceptance:
        return Moment(NEVER)  # whenever it took place, it came first
    return Moment(UNDATED, math.inf if record.age is None else int(record.age))


@dataclass(frozen=True)
class History:
    """The counts of one subject, summed for each moment of testing."""

    tests: tuple[tuple[Moment, Count], ...]
    """The earliest first."""

    @classmethod
    def of(cls, records: Iterable[Record]) -> Self:
        return cls.summed(
            (moment_of(r)._replace(turn=-r.later_tests), Count(r.tested, r.failed)) for r in records
        )

    @classmethod
    def summed(cls, tests: Iterable[tuple[Moment, Count]]) -> Self:
        groups: dict[Moment, list[Count]] = {}
        for moment, count in tests:
            groups.setdefault(moment, []).append(count)
        return cls(tuple((moment, total(groups[moment])) for moment in sorted(groups)))

    @cached_property
    def total(self) -> Count:
        return total(count for _, count in self.tests)

    @property
    def date(self) -> float:
        """Of the latest test."""
        date = self.tests[-1][0].date
        return UNDATED if date == NEVER else date

    @property
    def latest(self) -> list[Count]:
        """The last of several tests, and the longer runs within its year: a few more rounds hide no miss."""
        runs = list(self.recent())[:-1]
        return [count for moment, count in runs if moment._replace(turn=0) == runs[0][0]]

    def recent(self) -> Iterator[tuple[Moment, Count]]:
        """The sum of the latest test, of the latest two, and so on, each with its earliest moment."""
        running = Count(0, 0)
        for moment, count in reversed(self.tests):
            running = total((running, count))
            yield moment, running

    def shortfall(self, required: float) -> Count | None:
        """The shortest run of latest tests, up to all of them, whose observed rate is below `required`."""
        return next((count for _, count in self.recent() if count.reliability < required), None)

    def since(self, date: float) -> Count:
        return total(count for moment, count in self.tests if moment.date >= date)

    def shown_since(
        self,
        settings: FuseSettings,
        dispersion: float = 1,
        lot_size: int | None = None,
        confidence: float | None = None,
    ) -> float:
        """The latest date from which the tests show the requirement by themselves, as all must together.

        A few fresh rounds therefore renew nothing. Without dates, rounds that were tested two intervals
        younger than the oldest, and acceptance tests, count against the stock but not for it.
        """

        def shows(count: Count) -> bool:
            bounds = rate(count, confidence or settings.confidence, lot_size, dispersion)
            return bounds.lower_bound >= (settings.required_reliability or math.inf)

        if not shows(self.total):
            return NEVER
        if len(self.tests) == 1:
            return self.date
        oldest = max(moment.age for moment, _ in self.tests if moment.age < math.inf)
        for moment, count in self.recent():
            is_young = moment.date == UNDATED and oldest - moment.age >= 2 * settings.longest_interval
            if is_young or shows(count):
                return NEVER if is_young else moment.date
        return NEVER

    def and_better(self) -> Iterator["History"]:
        """This history, then with one failure fewer, two fewer and so on, taken from the earliest tests.

        Of all ways to have so many fewer, that leaves the most in every run of latest tests.
        """
        yield self
        tests = list(self.tests)
        for index, (moment, (tested, failed)) in enumerate(self.tests):
            for left in reversed(range(failed)):
                tests[index] = moment, Count(tested, left)
                yield History(tuple(tests))

    def replacing(self, part: "History", other: "History") -> "History":
        removed = ((moment, Count(-tested, -failed)) for moment, (tested, failed) in part.tests)
        return History.summed((*self.tests, *removed, *other.tests))

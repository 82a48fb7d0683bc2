"""The verdict by age, for results that give nothing else to tell the stock apart."""

import math
from bisect import bisect_right
from typing import NamedTuple

from ..counts import grouped, total
from ..history import NEVER, History
from ..results import Results
from .finding import Finding, by_bounds, shares_miss


class AgeRange(NamedTuple):
    """Ages that share a verdict, with the bounds of their results together."""

    first: float
    last: float
    finding: Finding


def is_by_age_alone(results: Results) -> bool:
    """Whether the results give several ages, but no years of manufacture and at most one test year."""
    records = results.records
    has_ages = all(r.age is not None for r in records) and len({int(r.age or 0) for r in records}) > 1
    return has_ages and not results.pooled and len({r.cycle for r in records}) == 1


class VerdictByAge:
    """The youngest ages may be `met` and the oldest `missed`. The item is either only if every age is."""

    def __init__(self, results: Results) -> None:
        self.results, settings, ageing = results, results.settings, results.pool.ageing
        # Whole years of age, but age 0 is an acceptance test and stands apart from the rest of the first year.
        groups = grouped(results.records, lambda r: int(r.age) if r.age else -1).values()
        self._ages = ages = [[record.age or 0 for record in records] for records in groups]
        self._tests = History.of(
            r._replace(test_year=None, source=None, later_tests=0) for r in results.records
        ).tests
        elapsed = max(0, results.report_year - results.pool.history.date)
        count, life = len(ages), math.inf if ageing.life is None else ageing.life
        met = next(
            (stop for stop in range(count, 0, -1) if max(ages[stop - 1]) <= life and self._are_met(stop)), 0
        )
        missed = next((start for start in range(met, count) if self._missed_from(start)), None)
        self.missed = None if missed is None else self._missed_from(missed)
        item = self.missed.finding if self.missed and missed == 0 else self._finding(0, count)
        # Without a sign that age matters, picking the young ages that pass would be a second chance.
        is_alike = item.verdict == "open" and missed is None and not ageing.declines

        self.met = None
        if met and not is_alike and elapsed < 2 * settings.longest_interval:
            # The curve speaks for the ages between two tests.
            last = life if met < count and life < min(ages[met]) else max(ages[met - 1])
            self.met = AgeRange(min(ages[0]), last, self._finding(0, met))
        are_all_met = met == count and not (self.met and self.met.last + elapsed > life)
        self.differs = not (are_all_met or missed == 0 or is_alike or item.verdict == "none")
        """Whether no one verdict fits all ages."""
        item = item._replace(basis="pool", history=results.pool.history)
        self.item = item._replace(verdict="open", below_floor=False, since=NEVER) if self.differs else item

    def _finding(self, start: int, stop: int) -> Finding:
        results = self.results
        bounds = results.widened(total(count for _, count in self._tests[start:stop]))
        finding = by_bounds("age", bounds, results.settings)
        return finding._replace(since=results.pool.history.date, dispersion=results.dispersion.factor)

    def _are_met(self, stop: int) -> bool:
        """Whether the results of the youngest ages show the requirement."""
        settings, younger = self.results.settings, History(self._tests[:stop])
        is_shown = younger.shown_since(settings, self.results.dispersion.factor) > NEVER
        return is_shown and not younger.shortfall(settings.required_reliability or 0)

    def _agreeing(self, index: int, miss: Finding) -> Finding | None:
        """As a lot does, an age takes a miss only of a limit that its own observed rate is below too."""
        observed, options = self._tests[index][1].reliability, (miss, miss._replace(below_floor=False))
        return next((each for each in options if shares_miss(observed, each, self.results.settings)), None)

    def _missed_from(self, start: int) -> AgeRange | None:
        finding = self._agreeing(start, self._finding(start, len(self._ages)))
        return finding and AgeRange(min(self._ages[start]), math.inf, finding)

    def of_year(self, year: int) -> Finding | None:
        """The verdict for the present age of this year's stock. Results by lot speak only for their lots."""
        age = self.results.report_year - year
        if self.results.lot_records or year > self.results.pool.history.date:
            return None
        index = bisect_right([min(ages) for ages in self._ages], age) - 1
        if self.missed and age >= self.missed.first:
            return self._agreeing(index, self.missed.finding)
        agrees = self._tests[index][1].reliability >= (self.results.settings.required_reliability or 0)
        return self.met.finding if self.met and self.met.first <= age <= self.met.last and agrees else None

    def years(self) -> list[int]:
        """The years of manufacture that have a verdict, and whose stock is now of an age tested."""
        now = self.results.report_year
        return [year for year in range(now - math.ceil(max(self._ages[-1])), now + 1) if self.of_year(year)]

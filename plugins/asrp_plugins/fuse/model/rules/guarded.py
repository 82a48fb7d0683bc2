"""The default rule: a year borrows from the pool, and a lot from its year, only under a guard.

1. The counts behind each year's and the pool's bounds are divided by the dispersion (`_group`).
2. A year is met if its own bound shows it, or if the pool's does and so does its own at twice the risk
   (`_with_pool`).
3. A tested lot takes its year's verdict only if its own observed rate agrees (`lot`, `_decide`).
4. A verdict of met that borrows states its protection (`protection`).
5. Results by age alone give a verdict by age (the module `by_age`).
"""

from collections.abc import Callable
from functools import cache

from ..bounds import protection, rate
from ..counts import Count, total
from ..history import NEVER, History
from ..homogeneity import p_worse
from ..results import Results
from .finding import Finding, Obstacle, by_bounds, own_finding, shares_miss


def borrowing_confidence(confidence: float) -> float:
    """A year that borrows must show the requirement itself at twice the risk."""
    return round(2 * confidence - 1, 12)


class GuardedRule:
    """Finds the verdict of the item, of each year and of each lot. The year `None` stands for the item."""

    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        self.required = self.settings.required_reliability or 0
        self._relaxed = borrowing_confidence(self.settings.confidence)
        self._histories: dict[int | None, History] = {None: results.pool.history}
        self._histories.update(results.year_histories.items())
        self._sound = {y: n for y, n in results.year_counts.items() if n.reliability >= self.required}
        self._group_since = cache(self._find_group_since)

    def item(self) -> Finding:
        finding = self._group(None, None)
        return finding._replace(basis="pool") if finding.basis == "own" else finding

    def year(self, year: int) -> Finding:
        results = self.results
        pool = by_bounds("pool", results.widened(results.pool.rate.counts), self.settings)
        return self._group(
            year, pool._replace(dispersion=results.dispersion.factor) if year in results.pooled else None
        )

    def _group(self, year: int | None, pool: Finding | None) -> Finding:
        history, dispersion = self._histories[year], self.results.dispersion.factor
        own = own_finding(history, self.settings, None, dispersion)
        own = own._replace(outlier_p=self._year_outlier_p(year, history.total) if pool else None)
        return self._decide(own, pool, self._group_since(year, history, dispersion))

    def _find_group_since(self, year: int | None, history: History, dispersion: float) -> float:
        return self._met_since(
            history, None, dispersion, lambda tests: self._with_pool(year, tests, dispersion)
        )

    def _with_pool(self, year: int | None, tests: History, dispersion: float) -> float:
        """From which date the pool would show the requirement for a year with these tests."""
        own = tests.shown_since(self.settings, dispersion, None, self._relaxed)
        if year is None or own == NEVER or not self._may_borrow(self._year_outlier_p(year, tests.total)):
            return NEVER
        if year not in (pooled := self.results.pooled_if(year, tests.total)):
            return NEVER
        members = (tests if each == year else self._histories[each] for each in pooled)
        pool = History.summed(test for member in members for test in member.tests)
        return min(own, pool.shown_since(self.settings, dispersion))

    def lot(self, lot: str, size: int | None, lender: Finding | None) -> Finding:
        """Of a tested lot. `lender` is its year's finding, or the item's where no result has a year."""
        year, history = self.results.lot_years[lot], History.of(self.results.lot_records[lot])

        def outlier_p(count: Count) -> float | None:
            peers = total((self._histories[year].total.without(history.total), self._other_sound_years(year)))
            return _outlier_p(count, peers, len(self.results.lot_records))

        def with_year(tests: History) -> float:
            if not (lender and self._may_borrow(outlier_p(tests.total))):
                return NEVER
            dispersion = self.results.dispersion.factor_if(year, history.total, tests.total)
            return self._group_since(year, self._histories[year].replacing(history, tests), dispersion)

        own = own_finding(history, self.settings, size)
        own = own._replace(outlier_p=outlier_p(history.total) if lender else None)
        return self._decide(own, lender, self._met_since(history, size, 1, with_year))

    def _met_since(
        self, history: History, size: int | None, dispersion: float, borrowed: Callable[[History], float]
    ) -> float:
        """From which date the requirement is shown, alone or `borrowed`, by this result and by every better one.

        One more failure can change the pool, or make the lots look more alike, and so help the stock that
        failed. Asking the same of every better result rules that out. Stock's own bound needs no such
        check, so the search ends once that suffices. No date is later than the stock's own latest test.
        """
        if history.shortfall(self.required):
            return NEVER
        since = history.date
        for tests in history.and_better():
            if (alone := tests.shown_since(self.settings, dispersion, size)) >= since:
                break
            since = min(since, max(alone, borrowed(tests)))
        return since

    def _decide(self, own: Finding, lender: Finding | None, since: float) -> Finding:
        """`own` is what the stock's results show alone, and `since` from when they show it with the lender's."""
        if own.verdict in ("missed", "none"):
            return own
        if self.settings.judge_alone:
            lender = None
        if since > NEVER and not (lender and self._needs_lender(own.since, since)):
            return own._replace(verdict="met")
        if lender:
            taken = lender._replace(history=own.history, since=since, obstacle=None, outlier_p=own.outlier_p)
            if since > NEVER:
                return taken._replace(verdict="met", below_floor=False)
            if shares_miss(own.history.total.reliability, lender, self.settings):
                return taken
            if not self._may_borrow(own.outlier_p):
                own, lender = own._replace(basis="outlier"), None
        return own._replace(verdict="open", since=NEVER, obstacle=self._obstacle(own, lender))

    def _needs_lender(self, alone: float, borrowed: float) -> bool:
        """Stock that can stand alone does, unless that is overdue and borrowing renews it."""
        now, interval = self.results.report_year, self.settings.longest_interval
        return alone == NEVER or (now - alone > interval and alone < borrowed > now - 2 * interval)

    def _obstacle(self, own: Finding, lender: Finding | None) -> Obstacle | None:
        count = own.history.total
        if own.verdict != "met" and not (lender and lender.verdict == "met"):
            return None
        if own.history.shortfall(self.required):
            return "own_low" if count.reliability < self.required else "latest_low"
        if own.verdict == "met":
            return "only_young"
        is_year = lender is not None and not lender.history.tests  # the pool lends no tests
        return "own_weak" if is_year and not self._year_passes(count) else "better_fails"

    def _year_passes(self, count: Count) -> bool:
        return rate(count, self._relaxed, None, self.results.dispersion.factor).lower_bound >= self.required

    def protection(self, finding: Finding, own: Count, is_lot: bool) -> float:
        """The reliability that would pass the guard one time in ten. Tests older than the verdict do not count."""
        tested = finding.history.since(finding.since).tested or own.tested
        if is_lot:
            return protection(tested, lambda count: count.reliability >= self.required)
        return protection(tested, self._year_passes, self.results.dispersion.factor)

    def _may_borrow(self, outlier_p: float | None) -> bool:
        is_outlier = outlier_p is not None and outlier_p < self.settings.significance
        return not (is_outlier or self.settings.judge_alone)

    def _other_sound_years(self, year: int | None) -> Count:
        """The peers of the outlier test. Unlike the pool, they do not depend on this year's result."""
        return total(count for each, count in self._sound.items() if each != year)

    def _year_outlier_p(self, year: int | None, count: Count) -> float | None:
        # Pooled years have already passed a test at the full significance, so this second look takes half.
        return _outlier_p(count, self._other_sound_years(year), 2 * len(self.results.year_counts))


def _outlier_p(count: Count, peers: Count, looks: int) -> float | None:
    """Bonferroni-adjusted: under Holm's method, the results of others would move it."""
    return min(1.0, looks * p_worse(count, total((count, peers)))) if peers.tested else None

"""The study's rule: a pooled year takes the pool's bounds, and a lot its year's, unless shown to be worse."""

from collections.abc import Mapping
from functools import cached_property
from typing import TypeVar

from ..bounds import protection, rate
from ..counts import Count, tally
from ..history import NEVER, History
from ..homogeneity import holm, p_worse
from ..results import Results
from .finding import Finding, by_bounds, own_finding

Name = TypeVar("Name")


class StudyRule:
    """Finds the verdict of the item, of each year and of each lot."""

    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        history = results.pool.history
        pool = by_bounds("pool", results.pool.rate, self.settings)
        self._pool = _dated(pool._replace(history=history, since=history.shown_since(self.settings)))
        self._year_outliers = _outlier_p({y: (results.year_counts[y], history.total) for y in results.pooled})

    def item(self) -> Finding:
        return self._unless_worse(own_finding(self._pool.history, self.settings), self._pool, None)

    def year(self, year: int) -> Finding:
        own, p = own_finding(self.results.year_histories[year], self.settings), self._year_outliers.get(year)
        # Pooled years have already passed a test at the full significance, so this second look takes half.
        return self._unless_worse(
            own, self._pool if year in self.results.pooled else None, p and min(1.0, 2 * p)
        )

    def lot(self, lot: str, size: int | None, lender: Finding | None) -> Finding:
        """Of a tested lot. `lender` is its year's finding, or the item's where no result has a year."""
        own = own_finding(History.of(self.results.lot_records[lot]), self.settings, size)
        if lender and lender.rate:
            is_whole = own.history.total == lender.rate.counts
            outdoes = lender.verdict != "met" and own.verdict == "met" and self.results.lot_years[lot] is None
            lender = None if is_whole or outdoes else lender
        return self._unless_worse(own, lender, self._lot_outliers.get(lot))

    def _unless_worse(self, own: Finding, lender: Finding | None, outlier_p: float | None) -> Finding:
        is_alone = own.verdict == "missed" or self.settings.judge_alone
        if own.basis == "latest" or (is_alone and not (lender and lender.rate == own.rate)):
            finding = _dated(own)
        elif outlier_p is not None and outlier_p < self.settings.significance:
            finding = _dated(own)._replace(basis="outlier")
        elif lender:
            # Another lot's test does not keep this one fresh.
            finding = lender._replace(since=min(max(lender.since, _dated(own).since), own.history.date))
        else:
            finding = _dated(own)
        return finding._replace(outlier_p=outlier_p)

    @cached_property
    def _lot_outliers(self) -> dict[str, float]:
        results, pool = self.results, self.results.pool.rate.counts
        peers: dict[int | None, Count] = {} if results.pooled else {None: pool}
        for year, count in results.year_counts.items():
            peers[year] = pool if self.year(year).basis == "pool" else count
        years, counts = results.lot_years, tally(results.records, lambda r: r.lot)
        return _outlier_p({lot: (n, peers[years[lot]]) for lot, n in counts.items() if years[lot] in peers})

    def protection(self, finding: Finding, own: Count, is_lot: bool) -> float:
        """The reliability that one time in ten would not be shown to miss, and so would borrow."""
        required, confidence = self.settings.required_reliability or 0, self.settings.confidence
        return protection(own.tested, lambda count: rate(count, confidence).upper_bound >= required)


def _dated(finding: Finding) -> Finding:
    """This rule accepts a pass that needs acceptance tests or young rounds, and dates it by the latest test."""
    is_undated = finding.verdict == "met" and finding.since == NEVER
    return finding._replace(since=finding.history.date) if is_undated else finding


def _outlier_p(groups: Mapping[Name, tuple[Count, Count]]) -> dict[Name, float]:
    """Holm-adjusted p that each part is worse than the rest of its whole."""
    return holm({name: p_worse(part, whole) for name, (part, whole) in groups.items() if part != whole})

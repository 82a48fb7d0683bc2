"""Keeps a worse result from earning a longer storage life.

One more failure can put a year out of the pool, or flatten the trend, so that the decline is no longer
shown. Stock therefore takes the shortest life that the pool would have had with any better result.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import islice, product

import numpy as np
from scipy import special

from ..ageing import Ageing
from ..counts import Count, Record, total
from ..curves import MODELS, fit_curve
from ..history import moment_of
from ..homogeneity import compare, is_sparse
from ..pooling import worst_first
from ..results import Results

# A trial may fit the curves afresh, so these bound the time taken.
_MOST_TRIALS = 200
_MOST_AGES = 100
_LARGE_POOL = 1_000  # with fewer rounds, a safe margin is seldom wide enough to spare a fit
# Where one subject's earlier tests are much of the data, taking their failures away would make a decline
# out of any steady failure rate, and good stock would lose its A.
_LARGEST_EARLIER_SHARE = 0.1
_WIDE_Z = 5

Relief = tuple[tuple[float | None, int], ...]
"""How many failures are taken away at each age."""


class ShortestLife:
    """Searches the storage lives that the pool would show, had one year or lot failed less often."""

    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        self._ages = len({r.age for r in results.records if r.year or not results.pooled} - {None})
        self._life, self._pools = cache(self._find_life), cache(self._possible_pools)
        self._ageing = cache(
            lambda years: (results.part_of(years) if results.pooled else results.pool).ageing
        )
        self._safe_margin = cache(lambda years: safe_margin(self._ageing(years)))

    def of(self, records: Sequence[Record], within: float) -> float | None:
        """The shortest such life for the stock of `records`, if one is at most `within` years."""
        year = records[0].year or 0
        if (self.results.pooled and not year) or not 1 < self._ages <= _MOST_AGES:
            return None
        last = max(map(moment_of, records))
        latest = [r for r in records if moment_of(r) == last]
        earlier = total(records).tested - total(latest).tested
        varied = records if earlier <= _LARGEST_EARLIER_SHARE * self.results.all.rate.tested else latest
        failures = Counter[float | None]()
        for record in sorted(varied, key=lambda r: -1 if r.age is None else r.age):
            failures[record.age] += record.failed
        # The fewest failures first; the last choice would be the result itself.
        choices = product(*(range(failed, -1, -1)[:_MOST_TRIALS] for failed in failures.values()))
        lives = (
            self._life(year, tuple((age, n) for age, n in zip(failures, fewer, strict=True) if n), within)
            for fewer in islice(filter(any, choices), _MOST_TRIALS)
        )
        return min((life for life in lives if life is not None), default=None)

    def _find_life(self, year: int, relief: Relief, within: float) -> float | None:
        results, fewer = self.results, sum(failures for _, failures in relief)
        count = results.year_counts.get(year, results.pool.rate.counts).without(Count(0, fewer))
        for members in self._pools(year, count) if results.pooled else [(year,)]:
            taken = dict(relief) if year in members else {}
            by_age = self._ageing(members).by_age
            better = Ageing(
                {age: n.without(Count(0, taken.get(age, 0))) for age, n in by_age.items()}, self.settings
            )
            if not better.declines:
                continue
            is_large = total(by_age.values()).tested >= _LARGE_POOL
            most_failures, safe_life = self._safe_margin(members) if is_large else (0, 0)
            if (fewer < most_failures and safe_life > within) or better.life is None or better.life > within:
                continue
            if not results.pooled or list(members) == results.pooled_if(year, count):
                return better.life
        return None

    def _possible_pools(self, year: int, count: Count) -> list[tuple[int, ...]]:
        """The pool is one of these. Fisher's test is slow, so it is left until a life hangs on it."""
        counts = {**self.results.year_counts, year: count}
        order, pools = worst_first(counts), []
        for start in range(len(order)):
            left = [counts[each] for each in order[start:]]
            if is_sparse(left) or not compare(left).differs(self.settings.significance):
                pools.append(tuple(sorted(order[start:])))
                if not is_sparse(left):
                    break
        return pools


def safe_margin(ageing: Ageing) -> tuple[float, float]:
    """How many failures can be taken away, and a life that is then still sure. It spares most of the fits.

    The life is that of a confidence region `_WIDE_Z` standard errors wide. Each failure taken away adds the log
    odds of working to the log likelihood. That is concave, so while the wide edge stays below the old peak by
    more than the usual drop, the new region lies inside it.
    """
    sway, life, settings = 0.0, np.inf, ageing.settings
    for model in MODELS:
        if not (curve := fit_curve(model, ageing.by_age, float(special.ndtr(_WIDE_Z)))):
            return 0, 0
        ages = [age for age in ageing.by_age if age > 0 or model == "logistic"]
        high, fitted = curve.band(ages)[1], curve.reliability(ages)
        if high.max() >= 1 or fitted.min() <= 0:
            return 0, 0
        sway = max(sway, float(np.max(special.logit(high) - special.logit(fitted))))
        life = min(life, curve.life(settings.required_reliability or 0.5))
    room = (_WIDE_Z**2 - float(special.ndtri(settings.confidence)) ** 2) / 2
    return 0.9 * room / sway, life  # a tenth is kept back, since the edge is only a polygon

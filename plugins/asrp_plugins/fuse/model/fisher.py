"""Fisher's two-sided test of an r x 2 table: the chance of all tables no more likely than the one seen.

Given the margins, a table's chance is proportional to its weight, the product of C(tested, failed).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from .counts import Count
from .curves import Floats

Ints = NDArray[np.int64]

_TIE = 1e-7  # relative, as in R: tables this close in chance count as equally likely
_MOST_PATHS = 3_000_000
_MOST_BOUND_CELLS = 20_000_000
_MOST_GROUPS = 2_000
_SIMULATED_CELLS = 3_000_000
_CELLS_AT_ONCE = 250_000
_SEED = 20100115


def _log_choose(n: ArrayLike, k: ArrayLike) -> Floats:
    """Minus infinity where k is above n."""
    n, k = np.asarray(n, dtype=np.float64), np.asarray(k, dtype=np.float64)
    return np.asarray(
        special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(np.maximum(n - k + 1, 0))
    )


class _Paths(NamedTuple):
    """Partial tables. Those alike in failures and weight are one entry, whose mass sums their weights."""

    failures: Ints
    log_weight: Floats
    log_mass: Floats

    def where(self, chosen: NDArray[np.bool_] | NDArray[np.intp]) -> "_Paths":
        return _Paths(self.failures[chosen], self.log_weight[chosen], self.log_mass[chosen])

    def extended(self, weights: Floats, most: int) -> "_Paths":
        failures = np.add.outer(self.failures, np.arange(len(weights))).ravel()
        logs = (np.add.outer(values, weights).ravel() for values in (self.log_weight, self.log_mass))
        return _Paths(failures, *logs).where(failures <= most)

    def merged(self) -> "_Paths":
        """Sorted by failures and then by weight."""
        if not len(self.failures):
            return self
        paths = self.where(np.lexsort((self.log_weight, self.failures)))
        is_new = (np.diff(paths.failures) != 0) | (np.diff(paths.log_weight) > 1e-10)
        starts = np.flatnonzero(np.concatenate(([True], is_new)))
        return paths.where(starts)._replace(log_mass=np.logaddexp.reduceat(paths.log_mass, starts))


def _rarer_outcome(counts: Sequence[Count]) -> tuple[Ints, Ints]:
    """Sorted, so that the order of the groups changes nothing."""
    sizes, failed = np.array(sorted(counts, reverse=True), dtype=np.int64).T
    return sizes, (failed if 2 * failed.sum() <= sizes.sum() else sizes - failed)


def exact_p(counts: Sequence[Count]) -> float | None:
    """By the network algorithm, run from both ends until they meet. `None` where that is infeasible."""
    sizes, seen = _rarer_outcome(counts)
    events = int(seen.sum())
    if not events:
        return 1.0
    limit = float(_log_choose(sizes, seen).sum()) + _TIE
    log_all = float(_log_choose(sizes.sum(), events))
    if len(sizes) == 2 and events < _MOST_PATHS:
        split = np.arange(events + 1)
        logs = _log_choose(sizes[0], split) + _log_choose(sizes[1], events - split)
        return min(1.0, float(np.exp(logs[logs <= limit] - log_all).sum()))
    if len(sizes) > _MOST_GROUPS or float(np.minimum(sizes, events).sum()) * events > _MOST_BOUND_CELLS:
        return None
    weights = [_log_choose(size, np.arange(min(size, events) + 1)) for size in sizes]
    log_tail = _log_tail(weights, sizes, events, limit)
    return None if log_tail is None else min(1.0, float(np.exp(log_tail - log_all)))


def _log_tail(weights: list[Floats], sizes: Ints, events: int, limit: float) -> float | None:
    lightest, heaviest = _extreme_completions(weights, events)
    head = tail = _Paths(np.zeros(1, dtype=np.int64), np.zeros(1), np.zeros(1))
    first, last, work, found = 0, len(weights), 0, [-np.inf]
    while first < last and len(head.failures):
        from_head = len(head.failures) <= len(tail.failures)
        step = weights[first if from_head else last - 1]
        work += min(len(head.failures), len(tail.failures)) * len(step)
        if work > _MOST_PATHS:
            return None
        if not from_head:
            tail, last = tail.extended(step, events).merged(), last - 1
            continue
        head, first = head.extended(step, events), first + 1
        left = events - head.failures
        all_count = head.log_weight + heaviest[first][left] <= limit
        completions = _log_choose(sizes[first:].sum(), np.arange(events + 1))
        found.append(np.logaddexp.reduce((head.log_mass + completions[left])[all_count]))
        head = head.where(~all_count & (head.log_weight + lightest[first][left] <= limit)).merged()
    return float(special.logsumexp([*found, *_joined(head, tail, events, limit)]))


def _extreme_completions(weights: list[Floats], events: int) -> tuple[list[Floats], list[Floats]]:
    """The least and greatest log weight of groups i onward, by the number of events in them."""
    lightest, heaviest = [np.full(events + 1, np.inf)], [np.full(events + 1, -np.inf)]
    lightest[0][0] = heaviest[0][0] = 0
    for step in reversed(weights):
        for extremes, pick, filler in ((lightest, np.min, np.inf), (heaviest, np.max, -np.inf)):
            padded = np.concatenate((np.full(len(step) - 1, filler), extremes[-1]))
            extremes.append(
                pick(np.lib.stride_tricks.sliding_window_view(padded, len(step)) + step[::-1], axis=1)
            )
    return lightest[::-1], heaviest[::-1]


def _joined(head: _Paths, tail: _Paths, events: int, limit: float) -> list[float]:
    """The log mass of the whole tables within `limit`, for each way to share the events."""
    masses = []
    for used in np.unique(head.failures):
        starts = head.where(np.arange(*np.searchsorted(head.failures, [used, used + 1])))
        ends = tail.where(np.arange(*np.searchsorted(tail.failures, [events - used, events - used + 1])))
        running = np.concatenate(([-np.inf], np.logaddexp.accumulate(ends.log_mass)))
        within = np.searchsorted(ends.log_weight, limit - starts.log_weight, side="right")
        masses.append(float(np.logaddexp.reduce(starts.log_mass + running[within])))
    return masses


def simulated_p(counts: Sequence[Count]) -> tuple[float, int]:
    """The Monte Carlo p-value, (1 + hits) / (1 + draws), and the draws. The seed is fixed."""
    sizes, seen = _rarer_outcome(counts)
    events, groups = int(seen.sum()), len(sizes)
    draws = min(max(_SIMULATED_CELLS // groups, 500), 100_000) - 1
    distinct, kind = np.unique(sizes, return_inverse=True)
    weights = [_log_choose(size, np.arange(min(size, events) + 1)) for size in distinct]
    offsets = np.cumsum([0, *map(len, weights)])[kind]
    lookup = np.concatenate(weights)
    limit = lookup[offsets + seen].sum() + _TIE
    generator = np.random.default_rng(_SEED)
    is_sparse = events < 8 * groups and sizes.sum() < 5_000_000
    hits, batch = 0, max(1, _CELLS_AT_ONCE // groups)
    for done in range(0, draws, batch):
        tables = generator.multivariate_hypergeometric(
            sizes, events, min(batch, draws - done), "count" if is_sparse else "marginals"
        )
        hits += int((lookup[offsets + tables].sum(axis=1) <= limit).sum())
    return (1 + hits) / (1 + draws), draws

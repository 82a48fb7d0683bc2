"""Usage and failures in the forms that the statistics work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Termination = Literal["grouped", "time", "failure", "mixed"]
BANDS = 8


@dataclass(frozen=True)
class History:
    """Stretches of cumulative usage, each with its failures: periods in order, unless a subclass says otherwise."""

    names: Sequence[str]
    """Empty for bands of usage."""
    starts: Floats
    ends: Floats
    usage: Floats
    counts: Ints

    @cached_property
    def rounds(self) -> float:
        return float(self.usage.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def present(self) -> float:
        """The greatest cumulative usage reached."""
        return float(self.ends.max())

    @property
    def mrbf(self) -> float | None:
        return self.rounds / self.failures if self.failures else None

    @property
    def termination(self) -> Termination:
        return "grouped"

    def stages(self) -> "History | None":
        """The usage from the earliest to the latest; `None` where nothing tells early from late."""
        return self if len(self.names) > 1 else None

    def part(self, which: slice | Ints) -> "History":
        """Some of the stretches."""
        names = [self.names[index] for index in np.arange(len(self.names))[which]]
        return History(names, self.starts[which], self.ends[which], self.usage[which], self.counts[which])

    def latest(self, share: float, amounts: Floats | Ints) -> "History":
        """The fewest latest stretches with this share of `amounts`, which is `usage` or `counts`."""
        is_enough = sums_since(amounts) >= share * amounts.sum() * (1 - 1e-9)
        return self.part(slice(np.flatnonzero(is_enough)[-1], None))

    def share_by(self, usage: Floats, beta: float = 1.0) -> Floats:
        """The share of all failures that a power law expects up to each cumulative usage."""
        points = np.append(usage / self.present, 1.0)
        reached = _capped_sums(self.ends / self.present, points, beta)
        reached -= _capped_sums(self.starts / self.present, points, beta)
        return np.asarray(reached[:-1] / reached[-1])


@dataclass(frozen=True)
class Weapons(History):
    """Weapons, each from zero to its total usage."""

    def stages(self) -> History | None:
        return None


@dataclass(frozen=True)
class Events(Weapons):
    """Weapons whose failures each have a known cumulative usage, `times`, in rising order."""

    times: Floats
    weapon_of: Ints
    has_end: NDArray[np.bool_]

    @property
    def termination(self) -> Termination:
        return "time" if self.has_end.all() else "mixed" if self.has_end.any() else "failure"

    def stages(self, count: int = BANDS) -> History:
        """Bands of cumulative usage in which all weapons together were used equally much."""
        reached = np.append(0.0, np.sort(self.ends))
        spent = np.cumsum(reached) + reached * np.arange(len(reached))[::-1]
        ends = np.interp(np.arange(1, count + 1) / count * self.rounds, spent, reached)
        # A failure exactly on an edge belongs to the band before it.
        counts = np.diff(np.searchsorted(self.times, ends * (1 + 1e-9)), prepend=0)
        return History([], np.append(0.0, ends[:-1]), ends, np.full(count, self.rounds / count), counts)

    @cached_property
    def free_failures(self) -> tuple[Floats, Floats]:
        """Usage at each failure, and its weapon's end; without those failures that ended observation."""
        last = np.full(len(self.ends), -1)
        np.maximum.at(last, self.weapon_of, np.arange(len(self.times)))
        is_free = np.ones(len(self.times), dtype=bool)
        is_free[last[~self.has_end]] = False
        return self.times[is_free], self.ends[self.weapon_of[is_free]]


def consecutive_periods(names: Sequence[str], rounds: ArrayLike, failures: ArrayLike) -> History:
    """The history of periods that follow each other from zero usage."""
    usage = np.asarray(rounds, dtype=np.float64)
    ends = np.cumsum(usage)
    return History(names, np.append(0.0, ends[:-1]), ends, usage, np.asarray(failures, dtype=np.int64))


def weapon_events(names: Sequence[str], weapon_of: Ints, times: Floats, stated_ends: Floats) -> Events:
    """The history of failures known one by one. A weapon whose stated end is NaN ended at its last one."""
    order = np.lexsort((weapon_of, times))
    weapon_of, times = weapon_of[order], times[order]
    ends = np.nan_to_num(stated_ends)
    np.maximum.at(ends, weapon_of, times)
    counts = np.bincount(weapon_of, minlength=len(names)).astype(np.int64)
    return Events(names, np.zeros(len(names)), ends, ends, counts, times, weapon_of, ~np.isnan(stated_ends))


def sums_since(amounts: Floats | Ints) -> Floats:
    """For each stretch, the sum from it to the last."""
    return np.cumsum(amounts[::-1], dtype=np.float64)[::-1]


def _capped_sums(caps: Floats, points: Floats, beta: float) -> Floats:
    """The sum over `caps` of min(point, cap) ** beta, for each point."""
    caps = np.sort(caps)
    passed = np.searchsorted(caps, points)
    return np.asarray(np.append(0.0, np.cumsum(caps**beta))[passed] + (len(caps) - passed) * points**beta)

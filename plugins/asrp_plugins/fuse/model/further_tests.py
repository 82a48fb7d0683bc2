"""The size and pass mark of a further test, such that it and the tests so far together hold the risk."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from scipy import special

from asrp_report.stats import hypergeometric_at_most

from .bounds import Rate, rate
from .counts import Count, total
from .history import History

LONGEST_TEST = 1_000_000
_LIKELY = 0.8
_MOST_PASS_MARKS = 30


class Trial(NamedTuple):
    """A test still to be made."""

    rounds: int
    pass_mark: int
    """The most failures allowed."""
    lots: int = 1
    """Over which the rounds are spread."""


@dataclass(frozen=True)
class SecondStage:
    """Sizes the further test of one subject."""

    history: History
    """The first stage. It is empty where the next test starts afresh, as after a verdict of met."""
    so_far: Count
    """All tests, which the bounds will include."""
    joined: Count
    """Those that must show the requirement met together with the new test, for the verdict to be current."""
    required: float
    confidence: float
    dispersion: float
    lot_size: int | None

    @cached_property
    def smallest(self) -> Trial | None:
        return self._shortest(0)

    @cached_property
    def likely(self) -> Trial | None:
        """The smallest that stock which fails as often as so far would pass four times in five."""
        tested, failed = self.history.total
        if not failed or self.history.shortfall(self.required):
            return None
        for trial in filter(None, map(self._shortest, range(_MOST_PASS_MARKS))):
            if _passes(trial.rounds, trial.pass_mark, 1 - failed / tested) >= _LIKELY:
                return trial
        return None

    def pass_mark(self, rounds: int) -> int | None:
        most = bisect_left(range(rounds), True, key=lambda failed: not self._shows(rounds, failed)) - 1
        return most if most >= 0 else None

    def _shortest(self, failed: int) -> Trial | None:
        left = LONGEST_TEST if self.lot_size is None else self.lot_size - self.so_far.tested
        sizes = range(failed + 1, left)
        index = bisect_left(sizes, True, key=lambda rounds: self._shows(rounds, failed))
        return Trial(sizes[index], failed) if index < len(sizes) else None

    def _is_met(self, count: Count) -> bool:
        return rate(count, self.confidence, self.lot_size, self.dispersion).lower_bound >= self.required

    def _chance(self, rounds: int, failed: int, taken: Count) -> float:
        """Of at most `failed` failures, in stock that just misses and from which `taken` are gone."""
        if self.lot_size is None:
            return _passes(rounds / self.dispersion, failed / self.dispersion, self.required)
        size = self.lot_size
        bad = bisect_left(range(size + 1), True, key=lambda n: (size - n) / size < self.required)
        left = size - taken.tested
        return hypergeometric_at_most(failed, rounds, min(max(0, bad - taken.failed), left), left)

    @cached_property
    def _risk_left(self) -> float:
        """The first stage could have passed poor stock, and so has used part of the risk."""
        tested = self.history.total.tested
        mark = bisect_left(range(tested), True, key=lambda n: not self._is_met(Count(tested, n))) - 1
        used = self._chance(tested, mark, Count(0, 0)) if mark >= 0 else 0
        return (1 - self.confidence - used) / (1 - used)

    def _shows(self, rounds: int, failed: int) -> bool:
        """Whether this result holds the risk, and would be judged met beside the results so far."""
        new = Count(rounds, failed)
        return (
            self._chance(rounds, failed, self.so_far) <= self._risk_left
            and self._is_met(total((self.so_far, new)))
            and all(total((count, new)).reliability >= self.required for _, count in self.history.recent())
            and self._is_met(total((self.joined, new)))
        )


def _passes(rounds: float, failed: float, reliability: float) -> float:
    return float(special.betainc(rounds - failed, failed + 1, reliability))


second_stage = lru_cache(maxsize=4096)(SecondStage)
"""Alike lots share one, and so its search."""


def rounds_until_decided(bounds: Rate, required: float, confidence: float) -> dict[str, int | None]:
    """More rounds until the bounds decide, if none of them fails and if they fail as often as so far.

    These make no allowance for looking twice, so they stand in the JSON only.
    """
    (tested, failed), size = bounds.counts, bounds.lot_size

    def is_met(more: int) -> bool:
        return rate(Count(tested + more, failed), confidence, size).lower_bound >= required

    def is_decided(more: int) -> bool:
        # Counts that grow in proportion are counts over a dispersion below 1.
        return rate(bounds.counts, confidence, None, tested / (tested + more)).verdict(required) != "open"

    sizes = range(1, (LONGEST_TEST if size is None else size - tested) + 1)
    clean = bisect_left(sizes, True, key=is_met)
    same = bisect_left(sizes, True, key=is_decided) if failed and size is None else len(sizes)
    found = {"without_failure": clean, "at_same_rate": same}
    return {name: sizes[index] if index < len(sizes) else None for name, index in found.items()}

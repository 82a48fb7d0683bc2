"""A truncated sequential plan: Wald's straight boundaries, moved until the exact risks hold."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import special

from asrp_report import Verdict

from ..trial import UnworkableError
from .plans import Counts, Design, Plan, Score, pass_marks, proof_marks

Floats = NDArray[np.float64]
MOST_STAGES = 30
_LONGEST = 1.5
# Far below the precision of any risk. Carrying such totals along makes a long plan several times slower.
_NEGLIGIBLE = 1e-30
_INTERVALS = (1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200, 250, 500)


class Stage(NamedTuple):
    """After `shots`, fail with `fail_at` hits or fewer, and pass with `pass_at` or more.

    `lowest` and `highest` are the totals that a trial still running can have reached.
    """

    shots: int
    fail_at: int
    pass_at: int
    lowest: int
    highest: int

    @property
    def can_fail(self) -> bool:
        return self.fail_at >= self.lowest

    @property
    def can_pass(self) -> bool:
        return self.pass_at <= self.highest

    @property
    def continuing(self) -> range:
        return range(max(self.lowest, self.fail_at + 1), min(self.highest, self.pass_at - 1) + 1)


@dataclass(frozen=True)
class SequentialPlan:
    """When to stop, with the exact risks and the shots expected at each rate."""

    stages: Sequence[Stage]
    producer_risk: float
    consumer_risk: float
    expected_at_p0: float
    expected_at_p1: float

    @property
    def most_shots(self) -> int:
        return self.stages[-1].shots

    def verdict(self, score: Score) -> Verdict:
        """Refuses a score that no trial under this plan can reach."""
        stage = next((stage for stage in self.stages if stage.shots >= score.shots), None)
        if stage is None or not stage.lowest <= score.hits <= stage.highest - (stage.shots - score.shots):
            raise UnworkableError("sequential")
        if score.shots < stage.shots or score.hits in stage.continuing:
            return "open"
        return "met" if score.hits >= stage.pass_at else "missed"

    def stopping_point(self, hits: Iterable[bool]) -> int | None:
        """The shot after which a trial of this course ends, if it does."""
        stages = {stage.shots: stage for stage in self.stages}
        for fired, total in enumerate(accumulate(map(int, hits)), 1):
            if fired in stages and total not in stages[fired].continuing:
                return fired
        return None

    def chance_of_passing(self, rate: float) -> float:
        looks, fail_at, pass_at = np.array(self.stages).T[:3]
        return float(_operate(looks, fail_at[:, None], pass_at[:, None], rate)[0][0])


class _Candidate(NamedTuple):
    plan: SequentialPlan
    ending: tuple[int, int]
    scales: tuple[float, float]

    @property
    def merit(self) -> tuple[float, int]:
        return round(self.plan.expected_at_p0 + self.plan.expected_at_p1, 9), self.plan.most_shots


def sequential_plan(design: Design, exact: Plan, affordable: int | None = None) -> SequentialPlan:
    """Of the plans tried that hold both risks, the one with the fewest shots expected at p0 and p1.

    The exact plan, stopped once its outcome is certain, is among them, so one always holds.
    """
    longest = math.ceil(_LONGEST * exact.shots)
    if affordable is not None and affordable >= exact.shots:
        longest = min(longest, affordable)
    is_small = exact.shots <= MOST_STAGES
    never = np.array([1e9])
    tried = list(_best_of(design, (exact.shots, exact.pass_mark), never, never, must_hold=False))
    wide = np.geomspace(0.15, 3, 20) if is_small else np.geomspace(0.3, 2.5, 8)
    lengths = range(exact.shots, longest + 1) if is_small else ((exact.shots + longest) // 2, longest)
    for shots in lengths:
        middle = int(pass_marks(design, shots) + proof_marks(design, shots)) / 2
        for mark in sorted({math.floor(middle), math.ceil(middle)} & set(range(1, shots + 1))):
            tried += _best_of(design, (shots, mark), wide, wide)
    for spread in (1.4, 1.1):
        best, near = min(tried, key=lambda c: c.merit), np.geomspace(1 / spread, spread, 9)
        tried += _best_of(design, best.ending, best.scales[0] * near, best.scales[1] * near)
    return min(tried, key=lambda c: c.merit).plan


def _best_of(
    design: Design, ending: tuple[int, int], fail_scales: Floats, pass_scales: Floats, must_hold: bool = True
) -> Iterator[_Candidate]:
    """The best plan, if any holds, of those that end at (shots, pass mark), with Wald's limits so scaled."""
    fail_scale, pass_scale = (grid.ravel() for grid in np.meshgrid(fail_scales, pass_scales))
    looks, fail_at, pass_at = _boundaries(design, ending, fail_scale, pass_scale)
    _, producer, shots_p0 = _operate(looks, fail_at, pass_at, design.p0)
    consumer, _, shots_p1 = _operate(looks, fail_at, pass_at, design.p1)
    effort = np.where(design.holds(producer, consumer) | (not must_hold), shots_p0 + shots_p1, np.inf)
    best = int(effort.round(9).argmin())
    if np.isfinite(effort[best]):
        stages = list(stages_of(looks, fail_at[:, best], pass_at[:, best]))
        plan = SequentialPlan(stages, *(float(x[best]) for x in (producer, consumer, shots_p0, shots_p1)))
        yield _Candidate(plan, ending, (fail_scale[best], pass_scale[best]))


def _boundaries(
    design: Design, ending: tuple[int, int], fail_scale: Floats, pass_scale: Floats
) -> tuple[Counts, Counts, Counts]:
    """The shots at which the score is checked, and the limits on hits: a row per check, a column per plan."""
    last, mark = ending
    interval = next(step for step in _INTERVALS if step * MOST_STAGES >= last)
    looks = np.append(np.arange(interval, last, interval), last)
    fired = looks[:, None]
    per_miss = math.log1p(-design.p1) - math.log1p(-design.p0)
    per_hit = math.log(design.p0 / design.p1) + per_miss
    low = (fired * per_miss - fail_scale * math.log((1 - design.beta) / design.alpha)) / per_hit
    high = (fired * per_miss + pass_scale * math.log((1 - design.alpha) / design.beta)) / per_hit
    hopeless = np.maximum(mark - 1 - (last - fired), -1)
    fail_at = np.clip(np.floor(low), hopeless, mark - 1)
    pass_at = np.clip(np.ceil(high), fail_at + 1, np.minimum(mark, fired + 1))
    return looks, fail_at.astype(np.int64), pass_at.astype(np.int64)


def _operate(looks: Counts, fail_at: Counts, pass_at: Counts, rate: float) -> tuple[Floats, Floats, Floats]:
    """Each plan's exact chances of passing and of failing, and its expected shots."""
    passed, failed, expected = np.zeros((3, fail_at.shape[1]))
    running, lowest = np.ones((fail_at.shape[1], 1)), 0
    for shots, failing, passing in zip(np.diff(looks, prepend=0), fail_at, pass_at, strict=True):
        expected += shots * running.sum(axis=1)
        running = _fire(running, int(shots), rate)
        hits = lowest + np.arange(running.shape[1])
        fails, passes = hits <= failing[:, None], hits >= passing[:, None]
        failed += running.sum(axis=1, where=fails)
        passed += running.sum(axis=1, where=passes)
        running[fails | passes] = 0
        alive = np.flatnonzero(running.max(axis=0) > _NEGLIGIBLE)
        if not alive.size:
            break
        running, lowest = running[:, alive[0] : alive[-1] + 1], lowest + int(alive[0])
    return passed, failed, expected


def _fire(running: Floats, shots: int, rate: float) -> Floats:
    """The chance of each total of hits after `shots` more, a row per plan."""
    totals = running.shape[1]
    hits = np.arange(shots + 1)
    ways = special.gammaln(shots + 1) - special.gammaln(hits + 1) - special.gammaln(shots - hits + 1)
    padded = np.zeros(shots + 2 * totals - 1)
    padded[totals - 1 : totals + shots] = np.exp(
        ways + special.xlogy(hits, rate) + special.xlog1py(shots - hits, -rate)
    )
    transition: Floats = np.ascontiguousarray(sliding_window_view(padded, totals + shots)[::-1])
    return running @ transition


def stages_of(looks: Counts, fail_at: Counts, pass_at: Counts) -> Iterator[Stage]:
    """The checks of a plan with these limits, up to the one at which every trial has stopped."""
    fired, running = 0, range(1)
    for shots, failing, passing in zip(looks.tolist(), fail_at.tolist(), pass_at.tolist(), strict=True):
        stage = Stage(shots, failing, passing, running[0], running[-1] + shots - fired)
        yield stage
        fired, running = shots, stage.continuing
        if not running:
            return

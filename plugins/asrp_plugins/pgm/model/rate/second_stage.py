"""Further shots after an undecided trial, sized so that both stages together hold the risks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from asrp_report import Verdict
from asrp_report.stats import binomial_at_least

from ..terms import within
from ..trial import UnworkableError
from .plans import Counts, Design, Plan, Score, fewest_hits, pass_marks, proof_marks
from .sequential import MOST_STAGES, Stage, stages_of

LONGEST = 2
"""The most further shots that are tried, as a multiple of the exact plan."""


@dataclass(frozen=True)
class Extension(Plan):
    """Further shots. `shots`, `pass_mark` and the risks are those of both stages together."""

    more_shots: int

    @property
    def first_shots(self) -> int:
        return self.shots - self.more_shots

    def verdict(self, score: Score) -> Verdict:
        """The trial ends as soon as its outcome is certain."""
        if score.hits >= self.pass_mark:
            return "met"
        return "missed" if score.hits + self.shots - score.shots < self.pass_mark else "open"


def undecided_hits(design: Design, shots: int) -> range:
    """The scores of a single trial that neither fail nor pass."""
    return range(int(pass_marks(design, shots)), int(proof_marks(design, shots)))


def extension(design: Design, first: int, most: int) -> Extension | None:
    """The fewest further shots, up to `most`, with one pass mark for every undecided result of `first` shots.

    The mark is never above that of a single trial of the same size, so a total that is entered without
    `first_shots` cannot pass where this plan would fail it.
    """
    undecided = undecided_hits(design, first)
    if not undecided:
        return None
    more = np.fromiter(_sizes(most), dtype=np.int64)
    totals = first + more

    def passing(marks: Counts, rate: float) -> Any:
        at_least = binomial_at_least(np.arange(undecided.start, undecided.stop + 1), first, rate)
        later = binomial_at_least(marks[:, None] - np.array(undecided), more[:, None], rate)
        return at_least[-1] - later @ np.diff(at_least)

    strictest = fewest_hits(totals, lambda marks: ~within(1 - passing(marks, design.p0), design.alpha)) - 1
    single_trial = np.maximum(pass_marks(design, totals), proof_marks(design, totals))
    marks = np.minimum.reduce([strictest, single_trial, undecided.start + more])
    producer, consumer = 1 - passing(marks, design.p0), passing(marks, design.p1)
    holds = design.holds(producer, consumer) & (marks >= undecided.stop)
    if not holds.any():
        return None
    i = int(holds.argmax())
    return Extension(int(totals[i]), int(marks[i]), float(producer[i]), float(consumer[i]), int(more[i]))


def extended_stages(design: Design, plan: Extension) -> list[Stage]:
    """Where an extended trial stops: at the end of its first stage, and at some of the later shots."""
    undecided = undecided_hits(design, plan.first_shots)
    looks = np.unique(np.linspace(plan.first_shots, plan.shots, MOST_STAGES).round().astype(np.int64))
    fail_at, pass_at = plan.pass_mark - 1 - (plan.shots - looks), np.full_like(looks, plan.pass_mark)
    fail_at[0], pass_at[0] = undecided.start - 1, undecided.stop
    return list(stages_of(looks, fail_at, pass_at))


def _sizes(most: int) -> Iterator[int]:
    """Every size up to 100, then steps of 2%."""
    size = 1
    while size <= most:
        yield size
        size += max(1, size // 50)


def followed_extension(
    design: Design, first: int, most: int, score: Score, first_hits: int | None
) -> Extension:
    """The extension advised after `first` shots. Refuses a score that following it cannot give."""
    undecided, plan = undecided_hits(design, first), extension(design, first, most)
    possible = (
        range(score.hits - (score.shots - first), score.hits + 1) if first_hits is None else [first_hits]
    )
    if (
        plan is None
        or not first < score.shots <= plan.shots
        or not any(hits in possible for hits in undecided)
    ):
        raise UnworkableError("first_shots")
    return plan

"""Plans of a fixed number of shots: the study's formula, the exact plan, and the best within a budget."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from asrp_report.stats import binomial_at_least, binomial_at_most

from ..terms import MOST_SHOTS, as_typed, within


class Score(NamedTuple):
    """The shots fired, and how many of them hit."""

    shots: int
    hits: int


Counts = NDArray[np.int64]
_SCANNED_AT_ONCE = 64


@dataclass(frozen=True)
class Design:
    """A weapon with hit rate `p0` may fail with chance `alpha`; one with `p1` may pass with chance `beta`."""

    p0: float
    p1: float
    alpha: float
    beta: float

    @classmethod
    def from_error(cls, required: float, error: float, alpha: float, beta: float) -> Self:
        return cls(required, float(as_typed(required) * (1 - as_typed(error))), alpha, beta)

    def holds(self, producer_risk: Any, consumer_risk: Any) -> Any:
        return within(producer_risk, self.alpha) & within(consumer_risk, self.beta)


@dataclass(frozen=True)
class Plan:
    """Fire `shots`, and pass with `pass_mark` hits or more. The risks are the plan's true ones."""

    shots: int
    pass_mark: int
    producer_risk: float
    consumer_risk: float


def plan_of(design: Design, shots: int, pass_mark: int | None = None) -> Plan:
    """With its true risks. The pass mark is by default that of the study's rule."""
    mark = int(pass_marks(design, shots)) if pass_mark is None else pass_mark
    producer, consumer = _risks(design, shots, mark)
    return Plan(shots, mark, float(producer), float(consumer))


@dataclass(frozen=True)
class Marks(Plan):
    """The rule for a trial of any fixed size. It fails with `fail_at` hits or fewer."""

    fail_at: int


def marks_of(design: Design, shots: int) -> Marks:
    """Both risks hold at any size, since the scores between the two marks are left undecided."""
    unrejected = plan_of(design, shots)
    passing = plan_of(design, shots, max(unrejected.pass_mark, int(proof_marks(design, shots))))
    return Marks(
        shots, passing.pass_mark, unrejected.producer_risk, passing.consumer_risk, unrejected.pass_mark - 1
    )


def pass_marks(design: Design, shots: ArrayLike) -> Counts:
    """The fewest hits that are not rejected, P(X <= hits | p0) > alpha."""
    return fewest_hits(shots, lambda hits: ~within(binomial_at_most(hits, shots, design.p0), design.alpha))


def proof_marks(design: Design, shots: ArrayLike) -> Counts:
    """The fewest hits that rule out p1, P(X >= hits | p1) <= beta; `shots + 1` where none do."""
    return fewest_hits(shots, lambda hits: within(binomial_at_least(hits, shots, design.p1), design.beta))


def formula_shots(design: Design) -> int:
    """The study's normal approximation."""
    p0, p1 = design.p0, design.p1
    spread = -special.ndtri(design.alpha) * math.sqrt(p0 * (1 - p0))
    spread -= special.ndtri(design.beta) * math.sqrt(p1 * (1 - p1))
    return max(1, math.ceil(round((max(float(spread), 0) / (p0 - p1)) ** 2, 9)))


def exact_plan(design: Design) -> Plan | None:
    """The smallest plan that holds both risks. A larger one need not hold them, so sizes are scanned."""
    for start in range(_too_few_below(design, MOST_SHOTS), MOST_SHOTS + 1, _SCANNED_AT_ONCE):
        shots = np.arange(start, min(start + _SCANNED_AT_ONCE, MOST_SHOTS + 1))
        holds = design.holds(*_risks(design, shots, pass_marks(design, shots)))
        if holds.any():
            return plan_of(design, int(shots[holds.argmax()]))
    return None


def best_plan_within(design: Design, most: int) -> Plan:
    """The plan whose worse risk is the least multiple of its limit; the cheapest of equals."""
    excess = _excess(design, most, _balanced_marks(design, most)).min()
    relaxed = Design(design.p0, design.p1, excess * design.alpha, excess * design.beta)
    shots = np.arange(min(_too_few_below(relaxed, most), most), most + 1)
    marks = _balanced_marks(design, shots)
    excesses = _excess(design, shots, marks).T
    size, side = np.argwhere(within(excesses, excesses.min()))[0]
    return plan_of(design, int(shots[size]), int(marks[side, size]))


def _risks(design: Design, shots: ArrayLike, marks: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    failing = np.asarray(marks) - 1
    return binomial_at_most(failing, shots, design.p0), binomial_at_least(marks, shots, design.p1)


def _excess(design: Design, shots: ArrayLike, marks: ArrayLike) -> NDArray[np.float64]:
    producer, consumer = _risks(design, shots, marks)
    return np.asarray(np.maximum(producer / design.alpha, consumer / design.beta))


def _balanced_marks(design: Design, shots: ArrayLike) -> Counts:
    """The two pass marks either side of the point where both risks are the same multiple of its limit."""

    def burdens_maker(marks: Counts) -> Any:
        producer, consumer = _risks(design, shots, marks)
        return producer * design.beta >= consumer * design.alpha

    above = fewest_hits(shots, burdens_maker)
    return np.asarray(np.clip(np.stack([above - 1, above]), 1, shots))


def fewest_hits(shots: ArrayLike, is_enough: Callable[[Counts], Any]) -> Counts:
    """Bisect for all sizes at once; `shots + 1` where no number of hits is enough."""
    high = np.asarray(shots, dtype=np.int64) + 1
    low = np.zeros_like(high)
    while (unsettled := low < high).any():
        middle = (low + high) // 2
        enough = is_enough(middle)
        low, high = np.where(unsettled & ~enough, middle + 1, low), np.where(enough, middle, high)
    return high


def _too_few_below(design: Design, most: int) -> int:
    """The size of the best test that may draw lots at the pass mark. No plan is smaller (Neyman-Pearson),
    and its power, unlike a plan's, grows with every shot, so it can be found by bisection."""

    def suffices(shots: int) -> bool:
        mark = int(pass_marks(design, shots))
        producer, consumer = _risks(design, shots, [mark, mark + 1])
        return bool(np.interp(design.alpha, producer, consumer) <= design.beta * (1 + 1e-6))

    enough = next((shots for shots in (32, 512) if shots < most and suffices(shots)), most)
    return 1 + bisect_left(range(1, enough + 1), True, key=suffices)

"""The MRBF of each period or weapon; and of each group or part, with what mending it would gain."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .constant_rate import exact_bounds
from .forecast import Forecast, Prediction
from .history import History


class Stretch(NamedTuple):
    """One period or weapon by itself, with the exact bounds on its MRBF."""

    rounds: float
    failures: int
    mrbf: float | None
    lower: float
    upper: float


def stretches(history: History, confidence: float) -> dict[str, Stretch]:
    """Each period or weapon, by name and in order."""
    columns = (history.usage, history.counts, *exact_bounds(history.usage, history.counts, confidence))
    rows = zip(history.names, *(column.tolist() for column in columns), strict=True)
    return {name: Stretch(used, n, used / n if n else None, *bounds) for name, used, n, *bounds in rows}


class Tally(NamedTuple):
    """The failures of one group or part."""

    name: str
    failures: int
    groups: tuple[str, ...] = ()
    """Of a part: those that it was recorded under."""


class Contribution(NamedTuple):
    """One group's or part's share in the item's failures."""

    name: str
    failures: int
    groups: tuple[str, ...]
    rank: int
    share: float | None
    """Of all the item's failures; `None` where the counts contradict that total."""
    mrbf: float | None
    mrbf_if_halved: float | None
    """Of the whole item, with half of these failures."""
    gain_if_halved: float | None
    next_period: Prediction | None


def contributions(
    tallies: Sequence[Tally], history: History, forecast: Forecast | None
) -> list[Contribution]:
    """Ranks `tallies`, which come most failures first. Equal counts share a rank."""
    rounds, total = history.rounds, history.failures
    by_count: dict[int, tuple[Any, ...]] = {}  # Many parts have the same count, and a prediction is slow.
    for rank, (_, n, _) in enumerate(tallies, 1):
        if n not in by_count:
            share = n / total if total and n <= total else None
            halved = (None, None) if share is None else (rounds / (total - n / 2), share / (2 - share))
            by_count[n] = (rank, share, rounds / n if n else None, *halved, forecast and forecast.predict(n))
    return [Contribution(*tally, *by_count[tally.failures]) for tally in tallies]

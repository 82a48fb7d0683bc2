"""The few points that the figures need, however long the history."""

from typing import NamedTuple

import numpy as np

from ..model.history import Events, Floats, History
from ..model.likelihood import crossing

_MOST_POINTS = 60
_MOST_PERIODS = 36
_MOST_STAGES, _FAILURES_IN_A_STAGE = 8, 5


class Stages(NamedTuple):
    """Periods, runs of periods, or bands of the weapons' cumulative usage."""

    names: list[str]
    starts: Floats
    ends: Floats
    usage: Floats
    failures: Floats


def cumulative_failures(history: History) -> tuple[Floats, Floats]:
    """Cumulative usage, and the failures up to it."""
    if isinstance(history, Events):
        usage, failures = history.times, np.arange(1.0, history.failures + 1)
    else:
        usage, failures = history.ends, np.cumsum(history.counts, dtype=np.float64)
    kept = np.unique(np.linspace(0, len(usage) - 1, _MOST_POINTS).round().astype(int))
    return usage[kept], failures[kept]


def total_time_on_test(history: History) -> tuple[Floats, Floats]:
    """The share of failures, and the share of all usage spent by then."""
    usage, failures = cumulative_failures(history)
    return np.append(0.0, failures / history.failures), np.append(0.0, history.share_by(usage))


def stages(history: History) -> Stages:
    if isinstance(history, Events):
        return _bands_of_equal_usage(history)
    count = len(history.names)
    firsts = np.arange(0, count, -(-count // _MOST_PERIODS))
    return Stages(
        [history.names[first] for first in firsts.tolist()],
        history.starts[firsts],
        history.ends[np.append(firsts[1:], count) - 1],
        np.add.reduceat(history.usage, firsts),
        np.add.reduceat(history.counts.astype(np.float64), firsts),
    )


def _bands_of_equal_usage(events: Events) -> Stages:
    count = min(max(events.failures // _FAILURES_IN_A_STAGE, 2), _MOST_STAGES)

    def edge(share: float) -> float:
        spent = share * events.rounds
        return crossing(
            lambda x: np.minimum(events.ends, x).sum() > spent, events.present * 1e-12, events.present
        )

    ends = np.array([*(edge(band / count) for band in range(1, count)), events.present])
    # A failure exactly on an edge belongs to the band before it.
    failures = np.diff(np.searchsorted(events.times, ends * (1 + 1e-9)), prepend=0).astype(np.float64)
    return Stages([], np.append(0.0, ends[:-1]), ends, np.full(count, events.rounds / count), failures)

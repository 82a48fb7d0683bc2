"""A safety characteristic is judged by each reading, not only by the share."""

from typing import Literal

import numpy as np

from .samples import Samples
from .shape import Shapes

Hazard = Literal["mean_at_limit", "reading_at_limit", "reading_unknown"]


def hazards_of(
    samples: Samples, shapes: Shapes, limits: tuple[float, float]
) -> dict[int, tuple[Hazard, int]]:
    """By lot, its gravest hazard and the worst row that shows it. A reading of an earlier test counts too."""
    readings, is_latest = samples.readings, np.isin(samples.of_row, samples.latest)
    both = np.array([readings.value, readings.worst])
    room = np.nanmin(np.minimum(both - limits[0], limits[1] - both), axis=0)
    is_within, is_outside = readings.against(limits)
    is_outside |= (readings.side == 0) & (room <= 0)
    # Samuelson's inequality: no unit lies further than this from the mean of its row.
    may_hide = (readings.size > 1) & (room <= readings.sd * (readings.size - 1) / np.sqrt(readings.size))
    may_hide &= np.isnan(readings.worst)

    # Disposal cannot be undone, so it rests neither on one wild value nor on a bound that may lie inside.
    mean, wild = samples.moments(readings.value)[0], readings.value[shapes.furthest]
    rest = np.where(shapes.is_wild, mean + (mean - wild) / np.maximum(samples.size - 1, 1), mean)
    slack = 1e-12 * np.abs(mean)
    is_past = (np.maximum(mean, rest) - slack <= limits[0]) | (np.minimum(mean, rest) + slack >= limits[1])
    is_past &= samples.total((readings.side != 0) & ~is_outside) == 0

    gravest_last: dict[Hazard, np.ndarray] = {
        "reading_unknown": is_latest & (~is_within | may_hide),
        "reading_at_limit": is_outside,
        "mean_at_limit": is_latest & is_past[samples.of_row],
    }
    worst_last = np.argsort(-room)
    return {
        int(readings.lot[row]): (hazard, row)
        for hazard, shows_it in gravest_last.items()
        for row in worst_last[shows_it[worst_last]].tolist()
    }

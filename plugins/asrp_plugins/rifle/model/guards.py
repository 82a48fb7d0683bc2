"""Further conditions on a pass, beyond the interval in force. They can only withhold one.

A test of significance can miss scatter or wear, and one more failure can switch it off. These limits apply
whatever such tests say, and none of them can rise when a failure is added anywhere.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from asrp_report.stats import crossing

from .constant_rate import exact_bounds, exact_interval, multiplier, t_quantile
from .history import History, Weapons, sums_since

_TELLING_FAILURES = 10
"""With so many, the latest usage is judged by its own MRBF; with fewer, only a shown miss counts."""
SPARE_UNITS = 0.5
"""The least margin, in the failures of an average period or weapon: a few of them can all be lucky."""


class Guard(NamedTuple):
    """One further condition that a pass must meet."""

    kind: Literal["periods", "weapons", "bands", "later_half", "latest", "log", "order"]
    """Scatter among periods, weapons or bands of usage; a `stretch` by itself; gaps in the log; an unknown order."""
    limit: float
    """The highest required MRBF that this guard lets pass."""
    stretch: History | None = None


def guards_of(
    history: History, stages: History | None, pooled: Weapons | None, logged: float, confidence: float
) -> Iterator[Guard]:
    """The guards that this data allows. The arguments are those of an `Assessment`."""
    weapons = history if isinstance(history, Weapons) else pooled
    ends_at_failure = history.termination == "failure"
    if logged < 1:
        yield Guard("log", logged * exact_interval(history, confidence).lower)
    if weapons and len(weapons.names) > 1:
        # A weapon's own rate acts on all of its usage, so a few much-used weapons count as only a few.
        count = max(2.0, weapons.rounds**2 / float(weapons.usage @ weapons.usage))
        yield Guard("weapons", scatter_bound(weapons, count, confidence, ends_at_failure))
    if stages is None:
        return
    bound = scatter_bound(stages, len(stages.usage), confidence, ends_at_failure)
    yield Guard("periods" if stages.names else "bands", bound)
    half = stages.latest(0.5, stages.usage)
    if half.failures:
        yield Guard("later_half", half.rounds / with_margin(half.failures, confidence), half)
    usage, failures = sums_since(stages.usage), sums_since(stages.counts)
    _, upper = exact_bounds(usage, failures, confidence)
    limits = np.where(failures >= _TELLING_FAILURES, usage / np.maximum(failures, 1), upper)
    first = 1 + int(limits[1:].argmin())
    yield Guard("latest", float(limits[first]), stages.part(slice(first, None)))


def with_margin(failures: float, confidence: float) -> float:
    """The failures plus a margin for chance. None is added to 0: a clean record is no sign of wear."""
    return failures + multiplier((1 + confidence) / 2) * math.sqrt(failures)


def scatter_bound(units: History, count: float, confidence: float, ends_at_failure: bool) -> float:
    """A lower bound on the MRBF that allows for scatter among `count` units, whether or not a test shows it.

    It is the lowest of the exact bound, the quasi-Poisson bound and the bound with `SPARE_UNITS`. A unit
    that did unusually well adds scatter, so more failures in it could raise that bound. The result is
    therefore the best bound of any record at least as bad in every unit. For a given total, the least
    scattered such record lifts the best units to one level; along those, the bound has a single peak.
    """
    shares, tail = units.usage / units.rounds, (1 - confidence) / 2
    rates, t = units.counts / shares, t_quantile(confidence, count - 1)

    def most_failures(level: float) -> tuple[float, bool]:
        """The upper bound on the failures of the lifted record, and whether a higher level raises it."""
        lifted = np.maximum(rates, level)
        total = float(shares @ lifted)
        plain = max(
            special.gammainccinv(total + (not ends_at_failure), tail), total * (1 + SPARE_UNITS / count)
        )
        error = math.sqrt(float(shares @ (lifted - total) ** 2) / (count - 1))
        quasi = total * math.exp(min(t * error / total, 600)) if total else 0.0
        if plain >= quasi:
            return float(plain), True
        return quasi, 1 - t * error / total + t * (level - total) / ((count - 1) * error) > 0

    most, is_rising = most_failures(float(rates.min()))
    if not is_rising:
        top = float(rates.max())
        most, _ = most_failures(crossing(lambda level: most_failures(level)[1], top * 1e-12, top))
    return units.rounds / most

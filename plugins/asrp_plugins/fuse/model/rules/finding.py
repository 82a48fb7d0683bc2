"""What a rule finds for one year, one lot or the item, and what their own results show under any rule."""

from typing import Literal, NamedTuple

from asrp_report import Verdict

from ...settings import FuseSettings
from ..bounds import Rate, rate
from ..history import NEVER, History
from ..homogeneity import p_worse

Basis = Literal["pool", "year", "age", "own", "latest", "outlier", "untested"]
"""`pool`, `year` and `age` take the bounds of other stock; the next three are the subject's own results."""
Obstacle = Literal[
    "latest_low", "only_young", "own_low", "own_weak", "better_fails", "past_life", "other_lots"
]
"""Why stock is undecided although some bound, its own or its lender's, meets the requirement."""


class Finding(NamedTuple):
    """A verdict as of the tests, with the bounds and the tests on which it stands."""

    basis: Basis
    rate: Rate | None = None
    """The bounds that decide."""
    verdict: Verdict = "none"
    below_floor: bool = False
    history: History = History(())
    """The tests that a further test would add to."""
    since: float = NEVER
    """The date of the earliest test that a verdict of met needs. It expires by that date."""
    dispersion: float = 1
    """By which the counts behind `rate` were divided."""
    obstacle: Obstacle | None = None
    outlier_p: float | None = None

    def lent(self) -> "Finding":
        """A year's finding, or the item's, as one of its lots takes it."""
        basis = self.basis if self.basis in ("pool", "age") else "year"
        obstacle = self.obstacle if self.obstacle == "past_life" else None
        return self._replace(basis=basis, obstacle=obstacle, outlier_p=None)


def by_bounds(basis: Basis, bounds: Rate, settings: FuseSettings) -> Finding:
    """The verdict of these bounds alone."""
    verdict = bounds.verdict(settings.required_reliability)
    is_below_floor = verdict == "missed" and bounds.upper_bound < (settings.disposal_floor or 0)
    return Finding(basis, bounds, verdict, is_below_floor)


def own_finding(
    history: History, settings: FuseSettings, lot_size: int | None = None, dispersion: float = 1
) -> Finding:
    """What all the stock's own tests show, unless its latest test misses the requirement.

    Where all of them together miss too, the latest decides only if it is shown to be worse.
    """
    required, whole = (
        settings.required_reliability or 0,
        rate(history.total, settings.confidence, lot_size, dispersion),
    )
    finding = by_bounds("own", whole, settings)
    if history.latest:
        # The study's rule takes one test by itself to be a sample from an endless lot.
        size = lot_size if settings.pooling == "guarded" else None
        runs = (rate(count, settings.confidence, size, dispersion) for count in history.latest)
        latest = min(runs, key=lambda bounds: bounds.upper_bound)
        if latest.upper_bound < min(required, whole.upper_bound) and (
            finding.verdict != "missed" or p_worse(latest.counts, whole.counts) < settings.significance
        ):
            finding = by_bounds("latest", latest, settings)
    since = history.shown_since(settings, dispersion, lot_size)
    return finding._replace(history=history, since=since, dispersion=dispersion)


def shares_miss(observed: float, lender: Finding, settings: FuseSettings) -> bool:
    """Whether the lender misses a limit that this observed rate is below too."""
    limit = settings.disposal_floor if lender.below_floor else settings.required_reliability
    return lender.verdict == "missed" and observed < (limit or 0)

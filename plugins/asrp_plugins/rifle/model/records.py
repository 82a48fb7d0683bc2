"""What the user's tables hold once they are read, and all that the analysis works out from them."""

import datetime
from collections.abc import Sequence
from typing import Literal, NamedTuple

from .assessment import Assessment
from .breakdown import Contribution, Tally
from .forecast import Forecast
from .history import History, Ints, Weapons
from .planning import MoreData

Fate = Literal["counted", "outside_periods", "periodic", "zero_quantity"]


class Amount(NamedTuple):
    """A number of maintenance records, and the units that they replace."""

    records: int
    units: int


class Log(NamedTuple):
    """What became of the maintenance records, and the failures counted from them."""

    fates: dict[Fate, Amount]
    """Each record has the first fate that applies of: outside the periods, periodic, zero quantity."""
    periodic: dict[str, Amount]
    by_period: Ints
    groups: list[Tally]
    parts: list[Tally]
    first: datetime.date
    last: datetime.date
    without_quantity: int
    uncovered: dict[str, float]
    """Periods that the log seems not to cover, wholly or in part, each with the usage in question."""


class Records(NamedTuple):
    """Everything read from the tables."""

    history: History
    is_order_assumed: bool
    idle: Sequence[str]
    """Periods or weapons without usage."""
    pooled: Weapons | None
    """The totals of the weapons that were added up by period, where every row gives its weapon and failures."""
    last_year: int | None
    """In which the data ends, if it tells."""
    periods_a_year: float
    log: Log | None
    is_counted_from_log: bool
    groups: Sequence[Tally]
    parts: Sequence[Tally]
    listed_periodic: Sequence[str]
    """Periodic parts found in the table of parts, and taken out of it."""


class Detail(NamedTuple):
    """What `analyse` hands to `present`."""

    records: Records
    assessment: Assessment
    groups: Sequence[Contribution]
    parts: Sequence[Contribution]
    forecast: Forecast | None
    more: MoreData | None
    is_stale: bool
    """On the report's date, the data is too old to show a requirement met."""

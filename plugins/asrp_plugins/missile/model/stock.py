"""The stock, by year of manufacture and by evaluation lot."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from .sample_spread import Year


class Row(NamedTuple):
    """One row of the data."""

    year: int
    quantity: int
    lot: str | None = None
    tested: int = 0
    failed: int = 0
    test_year: int | None = None


@dataclass(frozen=True)
class StockLot:
    """An evaluation lot as the data gives it: the rows of one `lot`, or else of one year."""

    name: str
    years: tuple[Year, ...]
    tested: int
    failed: int
    test_year: int | None

    @cached_property
    def quantities(self) -> Mapping[int, int]:
        return {year.made: year.quantity for year in self.years}

    @property
    def left(self) -> int:
        """The rounds in store after the test."""
        return self.size - self.tested

    @property
    def size(self) -> int:
        return sum(self.quantities.values())

    @property
    def first_year(self) -> int:
        return min(self.quantities)

    @property
    def span(self) -> int:
        """The calendar years from its first year of manufacture to its last."""
        return max(self.quantities) - self.first_year + 1


@dataclass(frozen=True)
class Stock:
    """All the rounds. `quantities` and `lots` are in order of year, and empty where only the size is known."""

    population: int
    quantities: Mapping[int, int] = field(default_factory=dict)
    lots: Sequence[StockLot] = ()
    has_lot_names: bool = False
    unnamed_rows: int = 0

    @cached_property
    def has_results(self) -> bool:
        return any(lot.tested for lot in self.lots)

    @property
    def kind(self) -> Literal["lot", "year"]:
        """What the data names its stock by."""
        return "lot" if self.has_lot_names else "year"

    def only(self, lots: Sequence[StockLot]) -> "Stock":
        """The part of the stock that these lots make up."""
        quantities = _by_year(held for lot in lots for held in lot.quantities.items())
        return Stock(sum(quantities.values()), quantities, lots, self.has_lot_names)


def stock_of(rows: Iterable[Row]) -> Stock:
    """Adds the rows up by lot and by year. A row without rounds is ignored."""
    held = [row for row in rows if row.quantity]
    groups: defaultdict[str, list[Row]] = defaultdict(list)
    for row in held:
        groups[row.lot or str(row.year)].append(row)
    lots = sorted((_lot(*group) for group in groups.items()), key=lambda lot: (lot.first_year, lot.name))
    unnamed = sum(not row.lot for row in held)
    quantities = _by_year((row.year, row.quantity) for row in held)
    return Stock(sum(quantities.values()), quantities, lots, unnamed < len(held), unnamed)


def _lot(name: str, rows: Sequence[Row]) -> StockLot:
    held, drawn = _by_year((r.year, r.quantity) for r in rows), _by_year((r.year, r.tested) for r in rows)
    years = tuple(Year(made, quantity, drawn[made]) for made, quantity in held.items())
    tested, failed = sum(row.tested for row in rows), sum(row.failed for row in rows)
    test_year = min((row.test_year for row in rows if row.tested and row.test_year), default=None)
    return StockLot(name, years, tested, failed, test_year)


def _by_year(counts: Iterable[tuple[int, int]]) -> dict[int, int]:
    totals: Counter[int] = Counter()
    for year, count in counts:
        totals[year] += count
    return dict(sorted(totals.items()))

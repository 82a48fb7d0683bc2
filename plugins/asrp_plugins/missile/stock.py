"""The stock, by year of manufacture and by evaluation lot."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Row(NamedTuple):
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
    quantities: Mapping[int, int]
    tested: int
    failed: int
    unsampled_years: Sequence[int]
    test_year: int | None

    @property
    def size(self) -> int:
        return sum(self.quantities.values())

    @property
    def first_year(self) -> int:
        return min(self.quantities)


@dataclass(frozen=True)
class Stock:
    """`quantities` and `lots` are in order of year, and empty where only the population is known."""

    population: int
    quantities: Mapping[int, int] = field(default_factory=dict)
    lots: Sequence[StockLot] = ()
    has_lot_names: bool = False
    unnamed_rows: int = 0


def stock_of(rows: Iterable[Row]) -> Stock:
    held = [row for row in rows if row.quantity]
    groups: defaultdict[str, list[Row]] = defaultdict(list)
    for row in held:
        groups[row.lot or str(row.year)].append(row)
    lots = sorted((_lot(*group) for group in groups.items()), key=lambda lot: (lot.first_year, lot.name))
    unnamed = sum(not row.lot for row in held)
    return Stock(sum(row.quantity for row in held), _by_year(held), lots, unnamed < len(held), unnamed)


def _lot(name: str, rows: Sequence[Row]) -> StockLot:
    quantities = _by_year(rows)
    unsampled = sorted(quantities.keys() - {row.year for row in rows if row.tested})
    tested, failed = sum(row.tested for row in rows), sum(row.failed for row in rows)
    test_year = min((row.test_year for row in rows if row.tested and row.test_year), default=None)
    return StockLot(name, quantities, tested, failed, unsampled, test_year)


def _by_year(rows: Sequence[Row]) -> dict[int, int]:
    totals: Counter[int] = Counter()
    for row in rows:
        totals[row.year] += row.quantity
    return dict(sorted(totals.items()))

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


@dataclass(frozen=True)
class StockLot:
    """An evaluation lot as the data gives it: the rows of one `lot`, or else of one year."""

    name: str
    quantities: Mapping[int, int]
    tested: int
    failed: int
    unsampled_years: Sequence[int]

    @property
    def size(self) -> int:
        return sum(self.quantities.values())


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
    lots = sorted((_lot(*group) for group in groups.items()), key=lambda lot: (min(lot.quantities), lot.name))
    unnamed = sum(not row.lot for row in held)
    return Stock(sum(row.quantity for row in held), _by_year(held), lots, unnamed < len(held), unnamed)


def _lot(name: str, rows: Sequence[Row]) -> StockLot:
    quantities = _by_year(rows)
    unsampled = sorted(quantities.keys() - {row.year for row in rows if row.tested})
    return StockLot(name, quantities, sum(r.tested for r in rows), sum(r.failed for r in rows), unsampled)


def _by_year(rows: Sequence[Row]) -> dict[int, int]:
    totals: Counter[int] = Counter()
    for row in rows:
        totals[row.year] += row.quantity
    return dict(sorted(totals.items()))

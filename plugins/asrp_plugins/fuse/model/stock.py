"""The inventory, and its division among years and lots so that nothing is counted twice."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple


class Amount(NamedTuple):
    """A measure that the inventory does not give for all its stock is `None`."""

    lots: int | None = None
    quantity: int | None = None

    @property
    def weight(self) -> int:
        return (self.lots if self.quantity is None else self.quantity) or 0


class Coverage(NamedTuple):
    """Shares are of the quantity where the inventory gives it, and otherwise of the lots."""

    weighted_reliability: float | None
    pool_share: float
    untested_share: float


@dataclass
class Stock:
    """The inventory: named lots, and what is known only by year."""

    has_lots: bool = False
    has_quantity: bool = False
    listed: dict[str, Amount] = field(default_factory=dict)
    bulk: dict[int, Amount] = field(default_factory=dict)
    """By year, from rows that name no lot."""
    lot_years: dict[str, int | None] = field(default_factory=dict)
    quantities: dict[str, int] = field(default_factory=dict)
    """Of the lots whose every row gives one."""

    def sum(self, amounts: Iterable[Amount]) -> Amount:
        parts = list(amounts)
        lots, quantity = sum(a.lots or 0 for a in parts), sum(a.quantity or 0 for a in parts)
        return Amount(lots if self.has_lots else None, quantity if self.has_quantity else None)

    @cached_property
    def total(self) -> Amount:
        return self.sum([*self.listed.values(), *self.bulk.values()])

    def by_year(self, lot_years: Mapping[str, int | None]) -> dict[int, Amount]:
        parts = {year: [amount] for year, amount in self.bulk.items()}
        for lot, amount in self.listed.items():
            if (year := lot_years[lot]) is not None:
                parts.setdefault(year, []).append(amount)
        return {year: self.sum(parts[year]) for year in sorted(parts)}

    def divide(
        self, lot_years: Mapping[str, int | None], apart: Collection[str]
    ) -> tuple[dict[int, Amount], dict[str, Amount]]:
        """Each named lot's own stock, and what is left of each year's.

        A lot known only from the test results is taken to be one of its year's lots, unless there are
        more such lots than the year has. Its quantity is unknown, so it stays with a year that has one.
        If it is judged `apart` from that year, the quantity left to the year is unknown too.
        """
        years, lots = dict(self.bulk), dict(self.listed)
        unlisted: dict[int, list[str]] = {}
        for lot, year in lot_years.items():
            if lot not in lots and year is not None and year in years:
                if self.has_quantity and lot not in apart:
                    lots[lot] = self.sum([])
                else:
                    unlisted.setdefault(year, []).append(lot)
        for year, names in unlisted.items():
            held = years[year].lots
            fits = held is not None and len(names) <= held
            lots |= dict.fromkeys(names, Amount(None if held is None else int(fits)))
            years[year] = Amount(held - len(names) if held and fits else held)
        return years, lots

"""Decides a column's decimal mark and date order: from the spec, the column, or the rest of the file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .grid import Cell
from .options import ReadOptions
from .schema import Column
from .values import dates, numbers
from .values.numbers import Mark


@dataclass(frozen=True)
class Conventions:
    options: ReadOptions
    separator: str | None
    is_korean: bool
    """Korean writes a decimal point and the year first, so Hangul headers settle both."""
    file_mark: Mark | None
    file_orders: list[int]

    def decimal_mark(
        self, column: Column, cells: Sequence[Cell], read: Sequence[numbers.Readings]
    ) -> Mark | None:
        """`None` where a value such as 1,234 would have to be guessed."""
        if mark := self.options.decimal or numbers.proven_mark(read) or self.file_mark:
            return mark
        unsure = [(str(c), r) for c, r in zip(cells, read, strict=True) if numbers.is_ambiguous(r)]
        if not unsure or self.is_korean:
            return "."
        with_commas = [reading for text, reading in unsure if re.search("[,，]", text)]
        if 0 < len(with_commas) < len(unsure):
            return None
        if not with_commas and self.separator != ";":
            # 1.382 is ordinary, except where semicolons hint at a country of decimal commas.
            is_grouped = column.kind == "count" and self.separator != "," and _has_fraction(unsure)
            return None if is_grouped else "."
        if column.kind == "count" and (self.separator != ";" or _has_fraction(unsure)):
            return "." if with_commas else ","
        # 950 beside 1,200 shows thousands: a column of decimals would have 950,000, or else 1,2.
        has_bare = any(isinstance(cell, str) and cell.isdigit() and 0 < len(cell) <= 3 for cell in cells)
        if (
            with_commas
            and has_bare
            and any(text.endswith("0") for text, _ in unsure)
            and self.separator != ";"
        ):
            return "."
        return "." if with_commas and column.additive and self.separator == "," else None

    def date_orders(self, read: Sequence[dates.Readings]) -> list[int]:
        """The orders that remain possible, as indices of `dates.ORDERS`."""
        if self.options.date_order:
            return [dates.ORDERS.index(self.options.date_order)]
        own = dates.likeliest_orders(read)
        orders = [order for order in own if order in self.file_orders] or own
        return [0] if self.is_korean and 0 in orders else orders


def _has_fraction(unsure: list[tuple[str, numbers.Readings]]) -> bool:
    """Whether some value would be no whole number if its mark were a decimal one."""
    return any((value or 0) % 1 for _, reading in unsure for value in reading[:2])

"""Decides a column's decimal mark and date order: from the spec, the column, or the rest of the file."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..grid import Cell
from ..options import ReadOptions
from ..schema import Column
from ..spelling import dates, numbers
from ..spelling.numbers import Mark
from ..spelling.text import plain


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
        if self.options.decimal:
            return self.options.decimal
        own = numbers.proven_mark(read)
        if self.separator == "," and own is None and self.file_mark == ",":
            unsure = (str(cell) for cell, r in zip(cells, read, strict=True) if numbers.is_ambiguous(r))
            return None if any("." in text for text in unsure) else ","
        mark = own or self.file_mark or self._usual_mark(column, cells, read)
        return None if mark and column.kind == "number" and _has_slip(read, mark) else mark

    def _usual_mark(
        self, column: Column, cells: Sequence[Cell], read: Sequence[numbers.Readings]
    ) -> Mark | None:
        unsure = {str(cell): r for cell, r in zip(cells, read, strict=True) if numbers.is_ambiguous(r)}
        if not unsure or self.is_korean:
            return "."
        with_commas = sum("," in plain(text) for text in unsure)
        if 0 < with_commas < len(unsure):
            return None
        has_semicolons = self.separator == ";"  # a hint of a country of decimal commas
        # A count is whole, so the mark of its 39,182 separates thousands. Its 1,000 could still be 1.
        is_grouped = column.kind == "count" and any(
            not numbers.is_whole_either_way(r) for r in unsure.values()
        )
        if not with_commas:
            if has_semicolons:
                return "," if is_grouped else None
            return None if is_grouped and self.separator != "," else "."
        if is_grouped or has_semicolons:
            return "." if is_grouped else None
        # 950 beside 1,200 shows thousands: a column of decimals would have 950,000, or else 1,2.
        has_bare = any(isinstance(cell, str) and cell.isdigit() and len(cell) <= 3 for cell in cells)
        is_shown = has_bare and any(text.endswith("0") for text in unsure)
        is_amount = column.kind == "count" or (column.additive and self.separator in (",", None))
        return "." if is_shown or is_amount else None

    def date_orders(self, read: Sequence[dates.Readings]) -> list[int]:
        """The orders that remain possible, as indices of `dates.ORDERS`."""
        if self.options.date_order:
            return [dates.ORDERS.index(self.options.date_order)]
        own = dates.likeliest_orders(read)
        orders = [order for order in own if order in self.file_orders] or own
        return [0] if self.is_korean and 0 in orders else orders


def _has_slip(read: Sequence[numbers.Readings], mark: Mark) -> bool:
    """Whether a value read as thousands fits its column far better as decimals: 561,657 beside 562.4."""
    side = ".,".index(mark)
    pairs = [(abs(r[:2][side] or 0), abs(r[:2][1 - side] or 0)) for r in filter(numbers.is_ambiguous, read)]
    grouped = [(value, other) for value, other in pairs if value > other]
    if not grouped:
        return False
    rest = [abs(r[:2][side] or 0) for r in read if r[side] and not numbers.is_ambiguous(r)]
    rest += [value for value, other in pairs if value < other]
    low, high = min(rest, default=0) / 2, max(rest, default=0) * 2
    return any(low <= other <= high and value > 25 * high for value, other in grouped)

"""The runs of rows that a row could be the total or the mean of."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Floats, from_above, grouped, rounding
from ..grid import Indices, Mask
from ..roles import Row
from ..sheet import Sheet
from ..values.cells import Cells


def amounts_of(columns: Sequence[Cells], rows: Mask) -> Floats:
    """By row and column; 0 outside `rows` and where there is no value."""
    amounts = [np.where(column.is_read & rows, column.value, 0) for column in columns]
    return np.array(amounts, dtype=float).reshape(len(columns), len(rows)).T


def running_sums(amounts: Floats) -> Floats:
    return np.vstack([np.zeros(amounts.shape[1]), amounts.cumsum(axis=0)])


class Runs:
    """For each suspect: the rows above it, back to a break, a new lot or the top; those below it; and all."""

    def __init__(self, sheet: Sheet, suspects: Indices | Sequence[int]) -> None:
        self.sheet, self.suspects = sheet, np.array(suspects, dtype=np.intp)
        is_break = np.isin(sheet.roles, (Row.TOTAL, Row.STATISTIC, Row.HEADING, Row.HEADER))
        is_break[self.suspects] = True
        self.rows = sheet.is_data & ~is_break
        here, length = self.suspects, len(self.rows)
        last, starts = from_above(self.rows)[here], from_above(np.append(True, is_break[:-1]))
        lots = grouped((column.which for column in sheet.of_kind("lot")), length)
        changes = (from_above(np.diff(keys, prepend=-1) != 0)[last] for keys in (lots, sheet.groups))
        above = [starts[here], starts[last], *(np.maximum(starts[last], c) for c in changes), 0 * here]
        breaks = np.append(np.flatnonzero(is_break), length)
        below = [breaks[np.searchsorted(breaks, here + 1)], 0 * here + length]
        self.spans = [*((start, here) for start in above), *((here, stop) for stop in below)]
        self.spans.append((0 * here, 0 * here + length))

    def over(self, amounts: Floats) -> Iterator[Floats]:
        """For each run, its sums by suspect and column."""
        running = running_sums(amounts)
        return (running[stop] - running[start] for start, stop in self.spans)

    def stated(self, columns: Sequence[Cells]) -> Floats:
        """By suspect and column; NaN where there is no value."""
        values = [np.where(c.is_read[self.suspects], c.value[self.suspects], np.nan) for c in columns]
        return np.array(values, dtype=float).reshape(len(columns), len(self.suspects)).T

    def sums(self, by_largest: bool = False) -> Floats:
        """The evidence that each is a sum: the digits that agree, plus the rows summed beyond two.

        `by_largest`: a total's smaller figures may be wrong.
        """
        columns, weights = self.sheet.summed, np.zeros(len(self.suspects))
        amounts, stated = amounts_of(columns, self.rows), self.stated(columns)
        counted = self.over(amounts.any(axis=1, keepdims=True).astype(float))
        for total, count in zip(self.over(amounts), counted, strict=True) if columns else ():
            agrees = np.isclose(total, stated, rtol=1e-12)
            is_sum = agrees[np.arange(len(total)), total.argmax(axis=1)] & (count[:, 0] > 1)
            is_sum &= by_largest | (agrees | np.isnan(stated)).all(axis=1)
            digits = np.where(agrees, np.log10(1 + 2 * np.abs(stated)), 0).sum(axis=1)
            weights = np.maximum(weights, np.where(is_sum, digits + count[:, 0] - 2, 0))
        return weights

    def means(self) -> Mask:
        """Means, and the rows next to one: its deviation, its range and the like."""
        columns = [column for column in self.sheet.measures if column.concept != "sd"]
        stated, is_mean = self.stated(columns), np.zeros(len(self.suspects), dtype=bool)
        # Whoever took the mean may have counted the rows that the spec leaves out.
        for rows in (self.rows, self.rows | self.sheet.is_set_aside) if columns else ():
            counts = self.over(np.array([column.is_read & rows for column in columns], dtype=float).T)
            for total, count in zip(self.over(amounts_of(columns, rows)), counts, strict=True):
                agrees = (np.abs(total / np.maximum(count, 1) - stated) <= rounding(stated)) & (count > 1)
                is_mean |= agrees.any(axis=1) & (agrees | np.isnan(stated)).all(axis=1)
        stretch = np.cumsum(np.diff(self.suspects, prepend=-2) > 1)
        return np.isin(stretch, stretch[is_mean])

    def spreads(self) -> Mask:
        """A small figure right below the mean of its own test is the spread, by whatever name."""
        sheet, last_round = self.sheet, from_above(self.rows)
        is_spread: Mask = sheet.roles[from_above(self.rows | ~sheet.is_data)] == Row.STATISTIC
        for column in sheet.columns:
            own, last = column.value, column.value[last_round]
            is_spread &= ~column.is_read | (
                own == last if column.is_label else column.is_measure & (10 * own < last)
            )
        return is_spread[self.suspects]

"""A table as read from a user's file."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ..model.errors import Problem
from ..model.findings import Caution
from ..wording.text import Phrase

if TYPE_CHECKING:
    import pandas as pd

    from .account import SheetAccount

PART_STRIDE = 10_000_000
"""A frame's label is the row number, plus this for each sheet or block of columns before its own."""
SIGNS = {-1: "<", 0: "", 1: ">"}


class Part(NamedTuple):
    """A sheet, or a block of its columns, that gave rows to the frame."""

    sheet: str | None
    headers: Mapping[str, str]


@dataclass(frozen=True)
class InputTable:
    """`frame` has every declared column, absent ones empty. Its labels are unique: see `row_of`."""

    frame: pd.DataFrame
    file: str
    sheet: str | None = None
    headers: Mapping[str, str] = field(default_factory=dict)
    """Declared name -> the header as typed, for the columns found. A unit typed in the cells is added."""
    notes: Sequence[Phrase] = ()
    """What was skipped or interpreted, for the report's data section."""
    cautions: Sequence[Caution] = ()
    parts: Sequence[Part] = ()
    details: pd.DataFrame | None = None
    """What `sides` and `dates` give."""
    account: Sequence[SheetAccount] = ()

    @property
    def rows_read(self) -> int:
        """Rows of the file, of which the frame may have made more or fewer."""
        return sum(sheet.data_rows for sheet in self.account) or len(self.frame)

    def has(self, column: str) -> bool:
        """Whether any row has a value in this column."""
        return bool(self.frame[column].notna().any())

    def sides(self, column: str) -> pd.Series[int]:
        """For a column with `bounds`: -1 where the true value is below the one in the frame, 1 above, else 0."""
        return self._detail(column).fillna(0).astype("int64")

    def dates(self, column: str) -> pd.Series[pd.Timestamp]:
        """For a year column `with_day`: the date as typed, `NaT` where only a year was."""
        return self._detail(column).astype("datetime64[s]")

    def _detail(self, column: str) -> pd.Series:
        import pandas as pd

        if self.details is not None and column in self.details:
            return self.details[column]
        return pd.Series(float("nan"), self.frame.index)

    @staticmethod
    def row_of(label: Hashable) -> int:
        """The row number in the file. It is the label itself, unless several sheets or blocks were read."""
        return int(str(label)) % PART_STRIDE

    def part_of(self, label: Hashable | None) -> Part:
        """The sheet that a row of the frame came from, and its headers there."""
        is_known = self.parts and label is not None
        return self.parts[int(str(label)) // PART_STRIDE] if is_known else Part(self.sheet, self.headers)

    def problem(
        self, row: Hashable | None, column: str | None, message: Phrase, remedy: Phrase | None = None
    ) -> Problem:
        """A problem located at a row (a label of `frame.index`) and a declared column."""
        value: object = None
        if row is not None and column is not None:
            import pandas as pd

            cell = self.frame.at[int(str(row)), column]
            value = None if pd.isna(cell) else cell
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        sheet, headers = self.part_of(row)
        line = None if row is None else self.row_of(row)
        header = column and headers.get(column, column)
        return Problem(message, remedy, self.file, sheet, line, header, value=value)

"""A worksheet. XlsxWriter sets it up; its cells are written here, several times faster."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from ..editable import width_in_digits

Value = tuple[str | float, int]
"""What a cell holds, and the index of its style."""

FONT_SIZE = 10
_TALLEST_ROW = 409
_CELL_PADDING = 2  # digits
_EXCELS_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_CELLS = re.compile(b"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)


class Sheet:
    """Collects rows from the top down. `setup` is XlsxWriter's worksheet."""

    def __init__(self, setup: Any, widths: Sequence[float]) -> None:
        self.setup = setup
        self.widths = list(widths)
        self._columns = [xl_col_to_name(column) for column in range(len(widths))]
        self._rows: list[bytes] = []

    @property
    def next_row(self) -> int:
        return len(self._rows)

    def add_row(self, values: Sequence[Value] = ()) -> None:
        lines = (
            _lines(value, width)
            for (value, _), width in zip(values, self.widths, strict=False)
            if isinstance(value, str)
        )
        self._add(values, _height(max(lines, default=1), FONT_SIZE))

    def add_across(self, text: str, style: int, size: int) -> None:
        if len(self.widths) > 1:
            self.setup.merge_range(self.next_row, 0, self.next_row, len(self.widths) - 1, "")
        self._add([(text, style)], _height(_lines(text, sum(self.widths) * FONT_SIZE / size), size), True)

    def _add(self, values: Sequence[Value], height: float, is_fixed: bool = False) -> None:
        """Not every program fits a row to its text on opening, and none fits a merged one."""
        row = len(self._rows) + 1
        cells = [
            f'<c r="{column}{row}" s="{style}"'
            + (_text_content(value) if isinstance(value, str) else f"><v>{value!r}</v></c>")
            for column, (value, style) in zip(self._columns, values, strict=False)
        ]
        fixed = ' customHeight="1"' if is_fixed else ""
        self._rows.append(f'<row r="{row}" ht="{height}"{fixed}>{"".join(cells)}</row>'.encode())

    def finish(self) -> None:
        for column, width in enumerate(self.widths):
            self.setup.set_column(column, column, width)
        for row, column in ((0, 0), (self.next_row - 1, len(self.widths) - 1)):
            self.setup.write_number(row, column, 0)  # so that the file states the range in use

    def filled(self, xml: bytes) -> bytes:
        """XlsxWriter's XML of this sheet, with these cells in place of its own."""
        before, after = _CELLS.split(xml)
        return b"".join([before, b"<sheetData>", *self._rows, b"</sheetData>", after])


@lru_cache(maxsize=4096)
def _text_content(text: str) -> str:
    if not text:
        return "/>"
    escaped = escape(_EXCELS_ESCAPE.sub("_x005F_", text), quote=False)
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped}</t></is></c>'


@lru_cache(maxsize=4096)
def _lines(text: str, width: float) -> int:
    return sum(math.ceil(width_in_digits(line) / (width - _CELL_PADDING)) or 1 for line in text.split("\n"))


def _height(lines: int, size: int) -> float:
    return min(round(1.35 * lines * size + 3, 1), _TALLEST_ROW)

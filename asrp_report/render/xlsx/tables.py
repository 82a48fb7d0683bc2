"""One table on its own sheet, row by row, going on to further sheets where Excel's rows run out."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ...compose.elements import Cell, Grid, Row, plain_text
from ...wording.text import Text
from ...wording.translator import Run
from ..editable import width_in_digits
from .book import Book, Sheet
from .number_formats import number_format

HEADER_ROW = 2
ROWS_PER_SHEET = 1_048_576 - 8  # room for the caption, the header and the note
_LONGEST_CELL = 32_767
_ROWS_MEASURED = 300
_FEWEST_ROWS_FILTERED = 6
_WIDEST_COLUMN, _WIDEST_HEADER, _PORTRAIT_WIDTH = 66, 20, 110


class Written(NamedTuple):
    sheet_name: str
    caption: str
    rows: int


def write_table(book: Book, grid: Grid, heading: str) -> Iterator[Written]:
    """`heading` names a table that has no caption."""
    caption = plain_text(grid.caption) or heading
    headers, numeric = list(grid.headers), list(grid.numeric)
    rows = iter(grid.all_rows())
    first = list(islice(rows, _ROWS_MEASURED))
    rows = chain(first, rows)
    if any(row.role == "band" for row in (*first, *grid.rows)):
        headers, numeric = [book.say(Text("Table part")), *headers], [False, *numeric]
        rows = _bands_as_column(rows)
    rows = _within_cell_limit(rows)
    ahead = list(islice(rows, _ROWS_MEASURED))
    widths = _widths(headers, ahead)
    while True:
        sheet = book.add_sheet(f"{grid.label} {caption}")
        _write_head(book, sheet, f"{grid.label}. {caption}" if grid.label else caption, widths)
        for column, header in enumerate(headers):
            book.write_text(sheet, HEADER_ROW, column, header, "header", numeric[column])
        rows = chain(ahead, rows)
        count = _write_rows(book, sheet, islice(rows, ROWS_PER_SHEET), numeric, widths)
        if grid.note:
            book.write_across(sheet, HEADER_ROW + count + 2, widths, plain_text(grid.note), "note")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        if sum(widths) > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        yield Written(sheet.name, caption, count)
        if not (ahead := list(islice(rows, 1))):
            return


def _write_head(book: Book, sheet: Sheet, caption: str, widths: list[float]) -> None:
    document = book.document
    book.write_across(sheet, 0, widths, caption, "caption")
    book.write_across(sheet, 1, widths, " · ".join(filter(None, [document.marking, document.header])), "note")
    sheet.freeze_panes(HEADER_ROW + 1, 1 if widths[0] < 30 and sum(widths) > _PORTRAIT_WIDTH else 0)
    sheet.repeat_rows(HEADER_ROW)


def _write_rows(
    book: Book, sheet: Sheet, rows: Iterable[Row], numeric: list[bool], widths: list[float]
) -> int:
    """Returns how many were written. Widens a column for any number that would show as ####."""
    at, last_body, body_rows = HEADER_ROW, HEADER_ROW, 0
    for at, row in enumerate(rows, HEADER_ROW + 1):
        for column, cell in enumerate(row.cells):
            number, text = cell.number, cell.runs[0].text if len(cell.runs) == 1 else cell.text
            if number is None or number.value is None or not math.isfinite(number.value):
                book.write_text(sheet, at, column, text, row.role, numeric[column])
                continue
            cell_format = book.format(row.role, number_format(number, text), numeric[column])
            sheet.write_number(at, column, float(number.value), cell_format)
            if len(text) + 4 > widths[column]:
                widths[column] = len(text) + 4
        if row.role == "body":
            last_body, body_rows = at, body_rows + 1
    # Sorting would scatter subtotals, so only a table whose totals are at its foot gets a filter.
    if _FEWEST_ROWS_FILTERED <= body_rows == last_body - HEADER_ROW:
        sheet.autofilter(HEADER_ROW, 0, last_body, len(widths) - 1)
    return at - HEADER_ROW


def _bands_as_column(rows: Iterable[Row]) -> Iterator[Row]:
    """So that a row keeps its band when the sheet is sorted or filtered."""
    band = nothing = Cell(())
    for row, following in pairwise(chain(rows, [None])):
        assert row is not None
        if row.role == "band":
            band = row.cells[0]
        else:
            is_grand_total = row.role == "strong" and following is None
            yield Row([nothing if is_grand_total else band, *row.cells], row.role)


def _within_cell_limit(rows: Iterable[Row]) -> Iterator[Row]:
    """A text too long for one cell goes on in the cells below."""
    size = _LONGEST_CELL // 2  # Excel counts some characters twice
    for row in rows:
        if all(cell.number or len(cell.text) <= size for cell in row.cells):
            yield row
            continue
        for start in range(0, max(len(cell.text) for cell in row.cells), size):
            pieces = [
                Cell([Run(c.text[start : start + size])], None if start else c.number) for c in row.cells
            ]
            yield Row(pieces, row.role)


def _widths(headers: Sequence[str], rows: Sequence[Row]) -> list[float]:
    widths = []
    for column, header in enumerate(headers):
        texts = {row.cells[column].text for row in rows if column < len(row.cells)}
        lines = (width_in_digits(line) for text in texts for line in text.split("\n"))
        widest = max(6, min(width_in_digits(header) + 2, _WIDEST_HEADER), *lines)
        widths.append(round(min(widest, _WIDEST_COLUMN) + 3, 1))
    spare = max(0.0, 60 - sum(widths))  # a narrow table still has a caption to hold
    return [round(width + spare / len(widths), 1) for width in widths]

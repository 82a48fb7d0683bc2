"""One table on its own sheet, row by row, going on to further sheets where Excel's rows run out."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from ...compose.elements import Cell, Grid, Row, plain_text
from ...wording.text import Text
from ...wording.translator import Run
from ..editable import width_in_digits
from .book import Book
from .number_formats import number_format
from .sheet import Sheet, Value

_HEADER_ROW = 2
ROWS_PER_SHEET = 1_048_576 - 8  # room for the caption, the header and the note
_LONGEST_CELL = 32_767
_ROWS_MEASURED = 300
_FEWEST_ROWS_FILTERED = 6
_WIDEST_COLUMN, _WIDEST_HEADER, _PORTRAIT_WIDTH = 66, 20, 110


class Written(NamedTuple):
    """A sheet as the index lists it."""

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
    rows = chain(ahead, rows)
    while True:
        sheet = book.add_sheet(f"{grid.label} {caption}", widths)
        _write_head(book, sheet, f"{grid.label}. {caption}" if grid.label else caption)
        sheet.add_row(
            [book.text(text, "header", right) for text, right in zip(headers, numeric, strict=True)]
        )
        count = _write_rows(book, sheet, islice(rows, ROWS_PER_SHEET), numeric)
        if grid.note:
            sheet.add_row()
            book.write_across(sheet, plain_text(grid.note), "note")
        yield Written(sheet.setup.name, caption, count)
        if not (ahead := list(islice(rows, 1))):
            return
        rows = chain(ahead, rows)


def _write_head(book: Book, sheet: Sheet, caption: str) -> None:
    document, is_wide = book.document, sum(sheet.widths) > _PORTRAIT_WIDTH
    book.write_across(sheet, caption, "caption")
    book.write_across(sheet, "  ·  ".join(filter(None, [document.marking, document.header])), "note")
    sheet.setup.freeze_panes(_HEADER_ROW + 1, 1 if is_wide and sheet.widths[0] < 30 else 0)
    sheet.setup.repeat_rows(_HEADER_ROW)
    if is_wide:
        sheet.setup.set_landscape()


def _write_rows(book: Book, sheet: Sheet, rows: Iterable[Row], numeric: list[bool]) -> int:
    """Returns how many were written. Widens a column for any number that would show as ####."""
    last_body, widths = _HEADER_ROW, sheet.widths
    for row in rows:
        values: list[Value] = []
        for column, cell in enumerate(row.cells):
            number, text = cell.number, _text(cell)
            if number is None or number.value is None or not math.isfinite(number.value):
                values.append(book.text(text, row.role, numeric[column]))
                continue
            values.append(
                (float(number.value), book.style(row.role, number_format(number, text), numeric[column]))
            )
            widths[column] = max(widths[column], len(text) + 4)
        if row.role == "body":
            last_body = sheet.next_row
        sheet.add_row(values)
    if last_body - _HEADER_ROW >= _FEWEST_ROWS_FILTERED:  # totals at the foot stay out of a sort
        sheet.setup.autofilter(_HEADER_ROW, 0, last_body, len(widths) - 1)
    return sheet.next_row - _HEADER_ROW - 1


def _text(cell: Cell) -> str:
    return cell.runs[0].text if len(cell.runs) == 1 else cell.text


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
        if all(cell.number or len(_text(cell)) <= size for cell in row.cells):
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

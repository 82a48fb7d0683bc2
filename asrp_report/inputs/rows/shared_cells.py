"""Cells that stand for several rows: merged ones, ditto marks, and empty cells that once were merged."""

from dataclasses import replace

import numpy as np

from ...wording.text import Text
from ..arrays import from_above
from ..grid import Mask
from ..messages import Choice
from ..quoting import quoted, rows_named
from ..sheet import Sheet
from ..spelling.words import DITTO, means_no_result
from ..values.cells import EMPTY, READ, Cells


def share_cells(sheet: Sheet) -> None:
    """Give each row the value that it shares with the row above, in a copy of the grid."""
    dittos = [code for code, cell in enumerate(sheet.grid.values) if cell in DITTO]
    if not dittos and not sheet.grid.merges:
        return
    sheet.grid = replace(sheet.grid, codes=sheet.grid.codes.copy())
    numbers, codes = sheet.numbers, sheet.codes
    is_merged = np.zeros(codes.shape, dtype=bool)
    for top, bottom, left, _ in sheet.grid.merges:
        first, stop = np.searchsorted(numbers, (top, bottom + 1))
        if stop - first > 1 and numbers[first] == top and left < codes.shape[1] and codes[first, left]:
            is_merged[first + 1 : stop, left] = True
            codes[first + 1 : stop, left] = codes[first, left]
    is_ditto, is_listed = np.isin(codes, dittos), sheet.is_data | sheet.is_set_aside
    for position in np.flatnonzero((is_merged | is_ditto).any(axis=0)).tolist():
        sheet.shared[position] = is_merged[:, position], is_ditto[:, position]
        takes_above = is_ditto[:, position]
        above = from_above(~takes_above & is_listed)
        codes[takes_above, position] = codes[above[takes_above], position]


def report_shared(sheet: Sheet) -> None:
    """A merged result is refused: it would count once for each of its rows."""
    for column in (column for column in sheet.columns if column.position in sheet.shared):
        is_merged, header = sheet.shared[column.position][0], quoted(column.header)
        note = (
            Text("A merged cell of {header} counts for each of its rows.", header=header)
            if is_merged.any()
            else Text("A ditto mark in {header} was read as the value above it.", header=header)
        )
        sheet.note(note)
        edges = np.flatnonzero(np.diff(is_merged, append=False)).reshape(-1, 2)
        for first, last in () if column.is_label else edges[:1000].tolist():
            if not means_no_result(column.typed(first)):
                message = Text(
                    "The cell is merged over rows {top} to {bottom}, so it cannot be told how much belongs to each.",
                    top=sheet.number(first),
                    bottom=sheet.number(last),
                )
                remedy = Text("Unmerge it and give each row its own value, or make the rows one.")
                sheet.log.add(column.problem(first, sheet.number(first), message, remedy))


def looks_unmerged(is_filled: Mask, values: np.ndarray) -> bool:
    """Each value is written once, on the first of its rows."""
    given = values[is_filled]
    return bool(len(is_filled) and is_filled[0] and not is_filled.all() and (given[1:] != given[:-1]).all())


def fill_labels(sheet: Sheet) -> None:
    """A lot or year that is written only on the first of its rows is filled in, if that is the sheet's habit."""
    labels = [c for c in sheet.columns if c.is_label and c.kind not in ("text", "choice")]
    rows, starts = sheet.is_data | (sheet.is_set_aside & sheet.has(labels, READ)), None
    for column in sorted(labels, key=lambda column: column.kind != "lot"):
        is_filled, is_lot = column.state[rows] != EMPTY, column.kind == "lot"
        is_empty = sheet.is_data & (column.state == EMPTY)
        if not is_empty.any() or column.block is not None or sheet.options.fill_down is False:
            continue
        is_continued = ~is_filled[1:] & is_filled[:-1]
        for made in (c.value[rows] for c in labels if is_lot and c.declared.from_lot_number):
            is_continued &= (made[1:] == made[:-1]) | (made[1:] == 0)  # a lot has one year of manufacture
        follows_lot = starts is not None and is_filled[starts].all()
        is_like = looks_unmerged(is_filled, column.value[rows]) and is_continued.any()
        is_habit = is_like and (~is_filled).sum() > 1 and 2 * is_continued.sum() >= is_filled.sum()
        if is_habit or follows_lot or sheet.options.fill_down:
            starts = is_filled if is_lot else starts
            which = np.where(rows, column.which[from_above(rows & (column.state != EMPTY))], column.which)
            sheet.columns[sheet.columns.index(column)] = replace(column, which=which)
            _report_empty(sheet, column, is_empty, is_filled_in=True)
        elif is_like:
            _report_empty(sheet, column, is_empty, is_filled_in=False)


def _report_empty(sheet: Sheet, column: Cells, is_empty: Mask, is_filled_in: bool) -> None:
    numbers = sheet.numbers[is_empty]
    fields = {"header": quoted(column.header), "rows": rows_named(numbers)}
    if is_filled_in:
        text = Text("The column {header} is partly empty ({rows}) and was filled in from above.", **fields)
    else:
        text = Text(
            "The column {header} is partly empty ({rows}) and was not filled in from above.", **fields
        )
    if sheet.options.fill_down:
        sheet.note(text)
        return
    choices = [
        Choice(Text("An empty cell repeats the one above"), {"fill_down": True}),
        Choice(Text("An empty cell is not known"), {"fill_down": False}),
    ]
    name = "lots_left_empty" if column.kind == "lot" else "years_left_empty"
    advice = Text("Merged cells come out so when saved as CSV.")
    sheet.ask(name, text, choices, advice, False, [column.position], numbers.tolist())

"""What lot names tell, and the ways in which a spreadsheet spoils them."""

import re
from collections.abc import Collection
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...wording.text import Text
from ..grid import Cell
from ..messages import Choice, Doubt, Log
from ..quoting import quoted, some
from ..sheet import Sheet
from ..spelling.text import plain
from ..spelling.words import year_in
from ..table import InputTable
from .cells import Cells

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"\d\d?-{_MONTH}(?:-\d\d(?:\d\d)?)?|{_MONTH}-\d\d|\d\d?월 ?\d\d?일|\d+년 ?\d\d?월(?: ?\d\d?일)?"
    r"|(?:19|20)\d\d-(?:0[1-9]|1[0-2])-[0-3]\d(?: 0?0:00(?::00)?)?|\d\d?/\d\d?/(?:19|20)\d\d"
)
_SEPARATORS = re.compile(r"(?<=\d)([\s_/-]+)(?=\d\d?(?!\d))|[\s_/-]+|(?<!\d)\.")
_MOST_ALIKE = 1_000
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?e\+\d\d")


def years_by_row(lots: Cells) -> NDArray[np.int64]:
    """0 where the name is no MIL-STD-1168 lot number."""
    return np.array([year_in(name or "") or 0 for name in lots.values], dtype=np.int64)[lots.which]


def years_from_lots(sheet: Sheet, settled: set[str]) -> dict[str, NDArray[np.int64]]:
    """By row, 0 where unknown, for each `from_lot_number` column that the file lacks or leaves empty."""
    lot_columns = sheet.of_kind("lot")
    given = {c.declared.name for c in sheet.columns if c.state[sheet.is_data].any() or c.declared.required}
    wanted = [c for c in sheet.names.declared.columns if c.from_lot_number and c.name not in given | settled]
    if not lot_columns or not wanted or lot_columns[0].block is not None:
        return {}
    lots = lot_columns[0]
    years = years_by_row(lots)
    known, unknown = np.flatnonzero(sheet.is_data & (years > 0)), np.flatnonzero(sheet.is_data & (years == 0))
    if not len(known):
        return {}
    note = Text(
        "The year of manufacture was read from the MIL-STD-1168 lot numbers: {lot} is {year}.",
        lot=quoted(lots.typed(known[0])),
        year=int(years[known[0]]),
    )
    sheet.note(note)
    if len(unknown) and any(column.required for column in wanted):
        message = Text(
            "There is no year column, and this is no MIL-STD-1168 lot number to read the year from."
        )
        remedy = Text('Add the column "{name}".', name=wanted[0].name)
        sheet.log.add_each(unknown, lambda index: lots.problem(index, sheet.number(index), message, remedy))
        sheet.is_faulty[unknown] = True
    elif len(unknown):
        sheet.note(Text("Other lot names give no year ({rows}).", rows=sheet.named(unknown)))
    return {column.name: years for column in wanted}


def check_lot_names(sheet: Sheet) -> None:
    for lots in sheet.of_kind("lot"):
        used = np.unique(lots.which[sheet.is_data & lots.is_read])
        _check_spoilt([lots.cells[index] for index in used.tolist()], sheet.log)
        _check_years(sheet, lots)


def question_alike(table: InputTable, column: str, kept: Collection[int], log: Log) -> None:
    """One lot may be spelt in two ways, on one sheet or on several, unless their years of manufacture differ."""
    names = table.frame[column].dropna().drop_duplicates()
    spellings = names.map(_spelling)
    made = table.frame.get("manufacture_year")
    groups, firsts = [], []
    for _, alike in names[spellings.duplicated(keep=False)].groupby(spellings, sort=False):
        is_settled = all(table.row_of(label) in kept for label in alike.index[1:])
        if not is_settled and (made is None or made.loc[alike.index].nunique() < 2):
            groups.append(alike.tolist())
            firsts += alike.index[1:].tolist()
        if len(groups) == _MOST_ALIKE:
            break
    if groups:
        text = Text(
            "Some lot names differ only in case, spacing or punctuation: {names}.",
            names=some(chain(*groups), 6),
        )
        advice = Text("They count as different lots. If they are one, write its name one way.")
        rows = [*map(table.row_of, firsts)]
        choice = Choice(Text("They are different lots"), {"keep_rows": rows})
        sheet = table.part_of(firsts[0]).sheet
        log.doubts.append(Doubt("lots_alike", text, [choice], advice, False, (), rows, sheet, lots=groups))


def _spelling(name: str) -> str:
    """Punctuation counts only between digits, and there not before a part of three digits or more.

    >>> [_spelling(name) for name in ("LS-04F012-003", "86 1", "86-1", "861", "2021.100")]
    ['ls04f012003', '86-1', '86-1', '861', '2021.100']
    """
    return _SEPARATORS.sub(lambda found: "-" if found[1] else "", plain(name))


def _check_years(sheet: Sheet, lots: Cells) -> None:
    for column in (column for column in sheet.columns if column.declared.from_lot_number):
        years = years_by_row(lots)
        if (differs := sheet.is_data & column.is_read & (years > 0) & (years != column.value)).any():
            text = Text(
                "The column {header} differs from the year in the lot number ({rows}).",
                header=quoted(column.header),
                rows=sheet.named(differs),
            )
            detail = Text("The column was used. Check both against the records.")
            sheet.log.warn("lot_year_differs", text, detail)


def _check_spoilt(cells: list[Cell], log: Log) -> None:
    retype = Text("Format the column as text, and type the names again from the records.")
    if dated := [str(cell) for cell in cells if _is_date(cell)]:
        text = Text("Some lot names look like dates: {names}.", names=some(dated, 3))
        cause = Text("A spreadsheet turns a name such as 86-1 into a date.")
        log.warn("lot_looks_like_date", text, cause, retype)
    if numeric := [str(cell) for cell in cells if _is_altered_number(cell)]:
        text = Text("Some lot names were stored as numbers: {names}.", names=some(numeric, 3))
        cause = Text("A spreadsheet turns 2021.10 into 2021.1 and 12E3 into 12000, so lots may have merged.")
        log.warn("lot_stored_as_number", text, cause, retype)


def _is_date(cell: Cell) -> bool:
    return _DATE.fullmatch(plain(cell)) is not None if isinstance(cell, str) else cell.kind == "date"


def _is_altered_number(cell: Cell) -> bool:
    if _SCIENTIFIC.fullmatch(str(cell).lower()):
        return True
    return (
        not isinstance(cell, str)
        and cell.kind != "date"
        and (not cell.value.isdigit() or len(cell.value) > 15)
    )

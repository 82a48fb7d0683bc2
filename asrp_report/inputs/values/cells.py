"""Converts the columns below the header, once for each distinct value."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, partial
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...model.errors import Problem
from ...wording.text import Text
from ..columns.sources import Source
from ..grid import Cell, Indices, Mask
from ..spelling import dates, numbers, units, words
from ..spelling.text import Unreadable, plain
from . import converters
from .conventions import Conventions
from .converters import Converted, Converter, date_converter, number_converter

if TYPE_CHECKING:
    from ..sheet import Sheet

EMPTY, DASH, READ, BAD = range(4)
TEXT_KINDS = ("text", "lot")
_DTYPES = {"count": "int64", "year": "int64", "number": "float64", "flag": "bool", "date": "datetime64[s]"}
_FOOT = 20
_DETECTION_LIMIT = re.compile(
    r"(?:(?:검출|정량) ?한계|(?:detection|quantification|reporting) limit|limit of (?:detection|quanti\w+)|\blo[dq]\b"
    r"|(?:not detected|불검출|미검출) ?[:=(은는])"
    r"[^\d,;.]{0,12}(\d+(?:[.,]\d+)?) ?([a-z%‰/]*)"
)
_FORMULA = (
    Text("The formula has no stored result."),
    Text("Open the workbook in a spreadsheet program, recalculate it and save it."),
)
_ERROR = (Text("The cell holds a spreadsheet's error."), Text("Mend the formula, or type the value."))


@dataclass(eq=False)
class Cells(Source):
    """One column below the header. `cells`, `states` and `values` go by distinct value, `which` by row."""

    _: KW_ONLY
    cells: list[Cell]
    which: Indices
    states: NDArray[np.uint8]
    values: NDArray[Any]
    faults: dict[int, Unreadable] = field(default_factory=dict)
    remarks: dict[Text, list[int]] = field(default_factory=dict)
    typed_unit: str = ""
    details: NDArray[Any] | None = None
    """The side of each bound, or the day of each year."""

    @property
    def header_with_unit(self) -> str:
        """A unit that is typed in the cells alone would otherwise be lost."""
        is_lost = self.typed_unit and not self.units
        return f"{self.header} ({self.typed_unit})" if is_lost else self.header

    @cached_property
    def state(self) -> NDArray[np.uint8]:
        return self.states[self.which]

    @cached_property
    def is_read(self) -> Mask:
        return np.equal(self.state, READ)

    @cached_property
    def value(self) -> NDArray[Any]:
        return self.values[self.which]

    def rows_where(self, test: Callable[[str], bool]) -> Mask:
        return np.array([test(str(cell)) for cell in self.cells], dtype=bool)[self.which]

    def typed(self, index: int) -> str:
        return str(self.cells[self.which[index]])

    def problem(self, index: int, number: int, message: Text, remedy: Text | None) -> Problem:
        return Problem(message, remedy, row=number, column=self.header, value=self.typed(index) or None)

    def remarks_on(self, rows: Mask) -> list[Text]:
        is_used = np.zeros(len(self.cells), dtype=bool)
        is_used[self.which[rows]] = True
        return [remark for remark, indices in self.remarks.items() if is_used[indices].any()]


_CONVERTERS = {
    "fraction": converters.as_side_of_fraction,
    "outcome": converters.as_one_round,
    "class": converters.as_count_of_class,
    "year": converters.as_year_within,
    "flag": converters.as_flag,
    "choice": converters.as_choice,
    **dict.fromkeys(TEXT_KINDS, converters.as_text),
}
"""By form, or else by kind. Plain numbers and dates need the conventions of the file as well."""


def convert_columns(sheet: Sheet, sources: Sequence[Source]) -> list[Cells]:
    grid, options = sheet.grid, sheet.options
    columns = [_unconverted(sheet, source) for source in sources]
    kinds = [source.kind if source.form == "plain" else "" for source in sources]
    as_numbers = {
        i: _as_numbers(sheet, columns[i]) for i, kind in enumerate(kinds) if kind in ("count", "number")
    }
    as_dates = {
        i: dates.column_readings(columns[i].cells, sources[i].header, grid.counts_from_1904)
        for i, kind in enumerate(kinds)
        if kind in ("year", "date")
    }
    conventions = Conventions(
        options,
        grid.separator,
        is_korean=any(
            re.search("[가-힣]", text)
            for text in (*(s.header for s in sources), *map(sheet.title, sheet.header.named))
        ),
        # A count's "1,5" is a slip, not a sign of decimal commas; its 1,234,567 is a sign.
        file_mark=numbers.proven_mark(
            r
            for i, read in as_numbers.items()
            for r in read
            if kinds[i] == "number" or numbers.is_whole_either_way(r)
        ),
        file_orders=dates.likeliest_orders(chain(*as_dates.values())),
    )
    for i, column in enumerate(columns):
        if i in as_numbers:
            read = as_numbers[i]
            mark = conventions.decimal_mark(column.declared, column.cells, read)
            is_obvious = conventions.is_korean or grid.separator == "," or numbers.proven_mark(read)
            _convert(column, number_converter(column, column.cells, read, mark, notes_mark=not is_obvious))
            column.typed_unit = next((reading.unit for reading in read if reading.unit), "")
        elif i in as_dates:
            orders = conventions.date_orders(as_dates[i])
            _convert(column, date_converter(column, as_dates[i], orders))
            if column.declared.with_day:
                column.details = np.array([dates.day_of(r, orders) for r in as_dates[i]], "datetime64[s]")
        elif converter := _CONVERTERS.get(column.form) or _CONVERTERS.get(column.kind):
            _convert(column, partial(_by_index, converter, column))
        else:
            message = Text("Only a lot, a year or a text can be read from here.")
            sheet.log.add(Problem(message, column=column.header))
    return columns


def _by_index(converter: Callable[[Source, Cell], Converted], column: Cells, index: int) -> Converted:
    return converter(column, column.cells[index])


def _as_numbers(sheet: Sheet, column: Cells) -> list[numbers.Readings]:
    cells = [_spelt_out(column, cell) for cell in column.cells] if column.is_summed else column.cells
    if signs := column.declared.signs:
        cells = [numbers.signed(cell, signs) for cell in cells]
    if not column.declared.bounds:
        return [numbers.readings(cell) for cell in cells]
    bounds = [numbers.bound(cell) for cell in cells]
    missed = [i for i, cell in enumerate(cells) if str(cell)[-1:].isalpha() or str(cell)[-1:] == "."]
    if (missed := [i for i in missed if numbers.is_not_detected(cells[i])]) and (
        limit := _detection_limit(sheet, column)
    ):
        column.remarks[Text("Not detected was read as below {limit}, as the sheet says.", limit=limit)] = (
            missed
        )
        for index in missed:
            bounds[index] = -1, limit
    column.details = np.array([side for side, _ in bounds], dtype=np.int8)
    return [numbers.readings(cell) for _, cell in bounds]


def _spelt_out(column: Cells, cell: Cell) -> Cell:
    """No defect is no failure, but it is no count of the rounds that worked."""
    if not isinstance(cell, str) or cell[:1].isdigit():
        return cell
    is_of_defects = column.concept in ("failed", *words.CLASSES)
    return "0" if words.means_none(cell) or (is_of_defects and words.means_no_defect(cell)) else cell


def _detection_limit(sheet: Sheet, column: Cells) -> str | None:
    """The one limit that the titles and last rows state, if it is in the column's unit."""
    grid = sheet.grid
    indices = {*range(sheet.header.start), *range(len(grid))[-_FOOT:]}
    stated = {found for index in indices for found in _DETECTION_LIMIT.findall(plain(grid.line(index)[:300]))}
    if len(stated) != 1:
        return None
    ((limit, unit),) = stated
    own = {units.known(str(unit)) for unit in (column.declared.unit, *column.units)}
    return str(limit) if not unit or (units.known(unit) and units.known(unit) in own) else None


def _unconverted(sheet: Sheet, source: Source) -> Cells:
    cells, which = sheet.distinct(source.position)
    if source.form == "within" and source.kind == "lot":
        cells = [words.lot_within(str(cell)) or cell for cell in cells]
    if source.kind in ("year", "date"):  # a million time stamps fall on a few thousand days
        days: dict[Cell, int] = {}
        which = np.array([days.setdefault(dates.without_time(c), len(days)) for c in cells], np.intp)[which]
        cells = list(days)
    dtype = _DTYPES.get(source.kind)
    values = np.zeros(len(cells), dtype) if dtype else np.full(len(cells), None, object)
    states = np.full(len(cells), EMPTY, np.uint8)
    return Cells(**vars(source), cells=cells, which=which, states=states, values=values)


def _convert(column: Cells, converter: Converter) -> None:
    is_missing = words.is_dash if column.kind in TEXT_KINDS else words.means_no_result
    is_one_of_series = column.is_measure and column.block is not None
    indices, values = [], []
    for index, cell in enumerate(column.cells):
        if not cell:
            continue
        try:
            if not isinstance(cell, str):
                if cell.kind == "formula":
                    raise Unreadable(*_FORMULA)
            elif not cell[0].isdigit():
                if words.is_error(cell):
                    raise Unreadable(*_ERROR)
                if is_missing(cell) or (is_one_of_series and words.means_lost(cell)):
                    is_none = column.blank_is_zero and not words.is_untested(cell)
                    column.states[index] = EMPTY if is_none else DASH
                    continue
            value, remarks = converter(index)
        except Unreadable as fault:
            column.states[index], column.faults[index] = BAD, fault.with_traceback(None)
            continue
        indices.append(index)
        values.append(value)
        for remark in remarks:
            column.remarks.setdefault(remark, []).append(index)
    column.states[indices] = READ
    column.values[indices] = values

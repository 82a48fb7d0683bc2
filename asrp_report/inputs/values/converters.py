"""For each kind of column, the function that turns one of its cells into a value."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ...wording.text import Text
from ..columns.sources import Source, unit_conflict, unit_remedy
from ..grid import Cell
from ..headers.names import choice_in, is_measure, key
from ..messages import Choice
from ..quoting import quoted
from ..schema import Column
from ..spelling import dates, numbers, units, words
from ..spelling.marks import mark_in
from ..spelling.text import Unreadable, plain

Converted = tuple[object, Sequence[Text]]
"""A cell's value, and how it was interpreted. A cell that cannot be read raises `Unreadable`."""
Converter = Callable[[int], Converted]
"""Takes the index of a distinct cell."""
ALL_FAILURES = -1
"""The count of a class that is named without a number: that of the row's failures."""

_LARGEST_COUNT = 10**12
_CORRECT_IT = Text("Correct the value.")
_NOT_A_COUNT = (Text("A count must be a whole number, 0 or more."), _CORRECT_IT)
_TOO_LARGE = (Text("This is too large for a count."), _CORRECT_IT)
_DATE_FOR_NUMBER = (
    Text("The cell holds a date where a number is expected."),
    Text("Format the cell as a number and type the value again."),
)
_SCALED_TWICE = (
    Text("The cell's format shows it in thousands, but it holds the full number."),
    Text("Remove the unit from the header."),
)
_SHARE_FOR_COUNT = (Text("This is a percentage, not a count."), Text("Give the number of items."))
_ALL_OR_NONE = Text("Write all of them with the % sign, or none.")
_MIXED_PERCENT = (Text("Other values of this column are percentages, and this one is not."), _ALL_OR_NONE)
_LONE_PERCENT = (Text("This value is a percentage, and others of its column are not."), _ALL_OR_NONE)
_OTHER_UNIT = (
    Text("This unit cannot be taken for that of the whole column."),
    Text("Convert the values to one unit, and write the numbers alone."),
)
_A_BOUND = (
    Text("This is a bound, and the analysis needs the value itself."),
    Text("Give the measured value. The number in a bound is not that value."),
)
_NOT_DETECTED = (Text("This gives no number."), Text("Write the limit of detection as a bound, like <0.05."))
_AGE_IN_OTHER_UNIT = (
    Text("This age is in a unit that cannot be converted."),
    Text("Give the age in the unit of the analysis."),
)
_NOT_A_YEAR = (Text("This is not a year."), Text("Write one year in four digits, like 1986."))
_NOT_A_DATE = (Text("This is not a date."), Text("Write it like 2010-01-15."))
_AMBIGUOUS_DATE = (
    Text("The file does not show in which order day, month and year are written."),
    None,
    (
        Choice(Text("Day, month, year"), {"date_order": "dmy"}),
        Choice(Text("Month, day, year"), {"date_order": "mdy"}),
        Choice(Text("Year, month, day"), {"date_order": "ymd"}),
    ),
)
_OTHER_ORDER = (
    Text("This date does not follow the order in force for its column."),
    Text("Write all dates in the same order, and check the date_order setting if there is one."),
)
_NOT_A_FLAG = (
    Text("This is neither a yes nor a no."),
    Text("Write hit or miss, pass or fail, O or X, or 1 or 0."),
)
_SHORT_YEARS = Text(
    "Two-digit years were read as {first} to {last}.", first=dates.PIVOT, last=dates.PIVOT + 99
)


def as_text(source: Source, cell: Cell) -> Converted:
    text = str(cell)
    return (text if source.kind == "lot" else " ".join(unicodedata.normalize("NFC", text).split())), ()


def as_year_within(source: Source, cell: Cell) -> Converted:
    if not (mark := mark_in(str(cell))) or mark.kind != "year":
        raise Unreadable(*_NOT_A_YEAR)
    return _within_limits(source.declared, mark.value), ()


def as_flag(source: Source, cell: Cell) -> Converted:
    if (value := words.flag(str(cell))) is None:
        raise Unreadable(*_NOT_A_FLAG)
    return value, ()


def as_choice(source: Source, cell: Cell) -> Converted:
    if (value := choice_in(source.declared, str(cell))) is None:
        remedy = Text("Choose from: {names:, }.", names=[*source.declared.choices])
        raise Unreadable(Text("This is not one of the known values."), remedy)
    return value, ()


def as_side_of_fraction(source: Source, cell: Cell) -> Converted:
    if not (pair := numbers.fraction(cell)):
        remedy = Text("Write it like 2/36, in a cell formatted as text.")
        raise Unreadable(Text("This is not a pair of counts."), remedy)
    given = dict(zip(source.order.split("/"), pair, strict=True))
    tested = given.get("tested", sum(pair))
    failed = given.get("failed", tested - given.get("passed", 0))
    if not 0 <= failed <= tested:
        raise Unreadable(Text("The part is greater than the whole."), _CORRECT_IT)
    remark = Text("Cells such as 2/36 were read as {order}.", order=source.order)
    return {"tested": tested, "failed": failed, "passed": tested - failed}[source.concept], [remark]


def as_one_round(source: Source, cell: Cell) -> Converted:
    if not (said := words.outcome(str(cell))):
        raise Unreadable(*_NOT_A_FLAG)
    by_mark = (said.is_yes or source.is_ticked) == source.yes_is_failure
    return int((by_mark if said.failed is None else said.failed) != (source.concept == "passed")), ()


def as_count_of_class(source: Source, cell: Cell) -> Converted:
    if (counts := words.class_counts(str(cell))) is None:
        raise Unreadable(Text("This is no class of defect."), Text("Write critical, major, minor or none."))
    if (count := counts.get(source.concept, 0)) is not None:
        return count, ()
    header = quoted(source.header)
    remark = Text(
        "A class of defect under {header} was taken for all the failures of its row.", header=header
    )
    return ALL_FAILURES, [remark]


def number_converter(
    source: Source,
    cells: Sequence[Cell],
    read: Sequence[numbers.Readings],
    mark: numbers.Mark | None,
    notes_mark: bool,
) -> Converter:
    """`notes_mark`: the mark is not the obvious one for this file, so a value such as 1.234 earns a note."""
    column, header = source.declared, quoted(source.header)
    is_fraction = column.maximum is not None and column.maximum <= 1
    percentages = sum(reading.is_percent for reading in read)
    needs_percent = percentages > 0 and 2 * percentages >= sum(r[:2] != (None, None) for r in read)
    is_mixed = percentages and column.kind == "number" and not (is_fraction or "%" in key(source.header))
    typed_units = {reading.unit for reading in read if reading.unit}
    all_units = {units.known(unit) or plain(unit) for unit in (*typed_units, *source.units)}
    has_one_unit = is_measure(column) and len(all_units) == 1 and not percentages
    on_unit = Text("The values of {header} were taken as they stand.", header=header)
    on_percent = (
        Text("Percentages in {header} were read as fractions: 90% is 0.9.", header=header)
        if is_fraction
        else Text("Percentages in {header} were read as shown: 0.45% is 0.45.", header=header)
    )
    on_mark = (
        Text("Numbers were read with a decimal comma: 1.234,5 is 1234.5.")
        if mark == ","
        else Text("Numbers were read with a decimal point: 1,234.5 is 1234.5.")
    )

    def convert(index: int) -> Converted:
        cell, reading = cells[index], read[index]
        if not isinstance(cell, str) and cell.kind == "date":
            raise Unreadable(*_DATE_FOR_NUMBER)
        if column.name == "age" and str(cell)[-1].isalpha() and (age := _age(column, str(cell))) is not None:
            return _within_limits(column, age), ()
        if reading[:2] == (None, None) and numbers.bound(cell)[0]:
            raise Unreadable(*_A_BOUND)
        if column.bounds and reading[:2] == (None, None) and numbers.is_not_detected(cell):
            raise Unreadable(*_NOT_DETECTED)
        value, remarks = numbers.chosen(reading, mark), []
        if (unit := "%" if reading.is_percent else reading.unit) and (
            conflict := unit_conflict(column, unit)
        ):
            raise Unreadable(conflict, unit_remedy(column))
        if reading.with_point != reading.with_comma and (
            mark == "," or (notes_mark and numbers.is_ambiguous(reading))
        ):
            remarks.append(on_mark)
        if reading.unit:
            if not has_one_unit:
                raise Unreadable(*_OTHER_UNIT)
            remarks.append(on_unit)
        if is_mixed and value and reading.is_percent != needs_percent:
            raise Unreadable(*(_MIXED_PERCENT if needs_percent else _LONE_PERCENT))
        if reading.is_percent:
            if source.is_summed:
                raise Unreadable(*_SHARE_FOR_COUNT)
            remarks.append(on_percent)
        if source.factor > 1 and column.name != "age" and _is_shown_scaled(cell, value, source.factor):
            raise Unreadable(*_SCALED_TWICE)
        if source.factor != 1 or (reading.is_percent and is_fraction):
            value = float(f"{value * (0.01 if reading.is_percent else source.factor):.15g}")
        return _within_limits(column, _count(value) if column.kind == "count" else value), remarks

    return convert


def _age(column: Column, text: str) -> float | None:
    """Where the plugin names no unit, only years are known to be safe."""
    age = units.time_span(text, str(column.unit or "years"))
    is_in_years = units.time_span(re.sub(r"[\d.]+", "1", text), "years") == 1
    if age is not None and not (units.years_in(column.unit) or (is_in_years and not column.unit)):
        raise Unreadable(*_AGE_IN_OTHER_UNIT)
    return age


def _is_shown_scaled(cell: Cell, value: float, factor: float) -> bool:
    shown = () if isinstance(cell, str) else numbers.readings(cell.shown)[:2]
    return value >= factor and any(abs(number - value / factor) <= 0.5 for number in shown if number)


def _count(value: float) -> int:
    if value < 0 or abs(value - round(value)) > 1e-9:  # a formula may leave 35.99999999999999
        raise Unreadable(*_NOT_A_COUNT)
    if value > _LARGEST_COUNT:
        raise Unreadable(*_TOO_LARGE)
    return round(value)


def _within_limits(column: Column, value: float) -> float:
    shown = int if column.kind == "year" else lambda limit: limit
    if column.minimum is not None and value < column.minimum:
        raise Unreadable(Text("It must be at least {limit}.", limit=shown(column.minimum)), _CORRECT_IT)
    if column.maximum is not None and value > column.maximum:
        raise Unreadable(Text("It must be at most {limit}.", limit=shown(column.maximum)), _CORRECT_IT)
    return value


def date_converter(source: Source, read: Sequence[dates.Readings], orders: list[int]) -> Converter:
    column, header = source.declared, quoted(source.header)
    is_year = column.kind == "year"
    on_serial = Text("Numbers in {header} were read as a spreadsheet's day numbers.", header=header)
    on_year = Text("Only the year of the dates in {header} was used.", header=header)
    on_month = Text("Dates without a day in {header} were read as the first of the month.", header=header)
    on_order = (
        Text("Dates were read as year, month, day."),
        Text("Dates were read as day, month, year."),
        Text("Dates were read as month, day, year."),
    )[orders[0]]

    @cache
    def convert(reading: dates.Readings) -> Converted:
        found = {date.year if is_year else date for order in orders if (date := reading.dates[order])}
        if not any(reading.dates) or (reading.spelling == "year" and not is_year):
            raise Unreadable(*(_NOT_A_YEAR if is_year else _NOT_A_DATE))
        if len(found) != 1:
            raise Unreadable(*(_AMBIGUOUS_DATE if found else _OTHER_ORDER))
        if not is_year and len(orders) > 1 and not all(reading.dates[order] for order in orders):
            raise Unreadable(*_AMBIGUOUS_DATE)  # as many dates of the column contradict this one
        value = found.pop()
        remarks = [_SHORT_YEARS] if reading.has_short_year else []
        if reading.spelling == "serial":
            remarks.append(on_serial)
        if len(orders) == 1 and len(set(reading.dates)) > 1:
            remarks.append(on_order)
        if isinstance(value, datetime.date):
            return np.datetime64(value, "s"), [*remarks, on_month] if reading.spelling == "month" else remarks
        is_cut = reading.spelling != "year" and not column.with_day
        return _within_limits(column, value), [*remarks, on_year] if is_cut else remarks

    return lambda index: convert(read[index])

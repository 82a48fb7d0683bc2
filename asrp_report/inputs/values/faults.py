"""Faults of the rows that are data, and doubts about them."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..grid import Mask
from ..messages import Doubt
from ..quoting import quoted, rows_named, sentences, some
from ..sheet import Sheet
from .cells import BAD, DASH, EMPTY, Cells
from .frame import columns_of, combined, rows_of


def check_widths(sheet: Sheet) -> None:
    """In text, a separator within a value moves the rest of the row into the wrong columns."""
    grid, header = sheet.grid, sheet.header
    if grid.separator is None:
        return
    widths, expected = grid.widths[header.stop :], int(grid.widths[header.start : header.stop].max())
    is_shifted = grid.codes[header.stop :, expected:].any(axis=1)
    if grid.separator == " ":
        is_shifted |= widths != expected
    elif grid.separator == "," and len(widths):
        named = max((position for position, text in enumerate(header.texts) if text), default=0) + 1
        is_long = widths > expected
        is_shifted |= is_long & grid.codes[header.stop :, named:].any(axis=1)
        for index in np.flatnonzero(is_long & ~is_shifted & (widths > widths.min()))[:1000].tolist():
            is_shifted[index] = re.search(r"(?:^|,)\d{1,3},\d{3},", ",".join(sheet.texts(index))) is not None
    remedy = Text(
        "Put quotation marks around a value that holds the separator, and give each column a header."
    )

    def describe(index: int) -> Problem:
        message = Text(
            "The row has {found} cells, but the header has {expected}.",
            found=int(widths[index]),
            expected=expected,
        )
        typed = (grid.separator or "").join(sheet.texts(index)[: widths[index]])
        return Problem(message, remedy, row=sheet.number(index), value=typed)

    sheet.is_faulty |= is_shifted & sheet.is_data
    sheet.log.add_each(np.flatnonzero(is_shifted & sheet.is_data), describe)


def check_cells(sheet: Sheet) -> None:
    is_sound = ~sheet.is_faulty
    is_wrong = {column: sheet.is_data & (column.state == BAD) for column in sheet.columns}
    for block in range(len(sheet.blocks)) or [None]:
        rows, by_name = rows_of(sheet, block), columns_of(sheet, block)
        for columns in by_name.values():
            if columns[0].declared.required or columns[0].form in ("outcome", "fraction"):
                is_wrong[columns[0]] |= rows & combined(columns)[1] & ~sheet.has(columns, BAD)
        for sample, result in _pairs(by_name):
            is_wrong[result] |= rows & sample.is_read & (sample.value > 0) & combined([result])[1]
            is_wrong[sample] |= rows & ~sample.is_read & result.is_read & (result.value > 0)
    told: dict[int, Mask] = {}
    for column, rows in is_wrong.items():
        position = column.position
        rows = rows & is_sound & ~told.get(position, ~is_sound)
        told[position] = rows | told.get(position, rows)
        sheet.is_faulty |= rows
        sheet.log.add_each(
            np.flatnonzero(rows & ~_ask_spelling(sheet, column, rows)), partial(_fault, sheet, column)
        )


def _pairs(by_name: dict[str, list[Cells]]) -> list[tuple[Cells, Cells]]:
    """Where several samples are added up, each needs its own result."""
    by_concept = {columns[0].concept: columns for columns in by_name.values()}
    samples, results = by_concept.get("tested", []), by_concept.get("failed") or by_concept.get("passed", [])
    return list(zip(samples, results, strict=True)) if len(samples) == len(results) > 1 else []


def _ask_spelling(sheet: Sheet, column: Cells, rows: Mask) -> Mask:
    """One question for all the cells that a setting would make readable."""
    is_asked: Mask = rows & np.isin(
        column.which, [index for index, fault in column.faults.items() if fault.choices]
    )
    if is_asked.any():
        first = int(is_asked.argmax())
        fault, cell = column.faults[int(column.which[first])], (column.header, column.typed(first))
        if not any(doubt.choices == fault.choices for doubt in sheet.log.doubts):
            numbers = sheet.numbers[is_asked][:100].tolist()
            advice = Text("Write the values of a column in one way.")
            doubt = Doubt("spelling_in_doubt", fault.message, fault.choices, advice, rows=numbers, cell=cell)
            sheet.log.ask(replace(doubt, columns=[column.position]))
    return is_asked


def how_to_count(sheet: Sheet, column: Cells) -> Text:
    """How to write a round that failed, so that it counts against its lot."""
    if column.kind == "flag" or column.form == "outcome":
        return Text("Write a round that failed or was lost as a failure or a miss.")
    if not (column.is_measure and sheet.names.count("tested")):
        return Text("Write the counts in full, with every round that failed.")
    if column.declared.bounds:
        return Text(
            "Write the reading. For a round that failed, write > and the upper limit, or < and the lower limit. "
            "For a value too small to detect, write < and the limit of detection."
        )
    return Text(
        "Write the reading. For a round that failed or was lost, write the worst that it may have been."
    )


def _fault(sheet: Sheet, column: Cells, index: int) -> Problem:
    if column.state[index] == BAD:
        fault = column.faults[int(column.which[index])]
        return column.problem(index, sheet.number(index), fault.message, fault.remedy)
    if column.is_label:
        remedy = Text("Fill it in on every row, even where it is the same as above.")
    else:
        first = Text("Fill it in; write 0 for none.") if column.is_summed else how_to_count(sheet, column)
        remedy = sentences(first, Text("Only a row that was not tested takes a dash for every result."))
    problem = column.problem(index, sheet.number(index), Text("A value is required here."), remedy)
    if any(other.state[index] for other in sheet.results):
        return problem
    # Between rows, it may be a heading, which a mark as a note would hide.
    has_more = any(other.is_read[index:].any() for other in sheet.results)
    hint = (
        Text("If the row is a heading, begin it with ■.")
        if has_more
        else Text('If the row is a note, begin it with "Note:".')
    )
    held = Text("The row holds only {text}.", text=quoted(sheet.line(index)))
    return replace(problem, message=sentences(problem.message, held), remedy=sentences(remedy, hint))


def report_gaps(sheet: Sheet) -> None:
    """Dashes and empty cells that stood for a value, and hidden or struck rows."""
    rows = sheet.is_data
    is_dashed = rows & sheet.has(sheet.columns, DASH)
    if is_dashed.any():
        sheet.note(Text("A dash or N/A was read as no value ({rows}).", rows=sheet.named(is_dashed)))
    zeroed = [c for c in sheet.columns if c.blank_is_zero and (c.state[rows] == EMPTY).any()]
    if headers := [column.header for column in zeroed]:
        sheet.note(Text("An empty cell under {headers} was read as none.", headers=some(headers)))
    for name, marked in ("hidden_rows", sheet.grid.hidden_rows), ("struck_rows", sheet.grid.struck_rows):
        if len(numbers := sheet.numbers[rows & ~sheet.is_kept & np.isin(sheet.numbers, marked)]):
            hidden = Text("Hidden rows were counted ({rows}).", rows=rows_named(numbers))
            struck = Text("Struck-out rows were counted ({rows}).", rows=rows_named(numbers))
            sheet.ask_whether_data(name, hidden if name == "hidden_rows" else struck, numbers.tolist(), False)

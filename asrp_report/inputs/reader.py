"""Reads one declared table from the bytes of a file, or says all that is wrong with it."""

from dataclasses import replace

import numpy as np

from ..errors import InputError, Problem
from ..wording.text import Text
from . import asides, faults
from .body import Body
from .cells import BAD, convert_columns
from .frame import build_frame, duplicate_rows, years_from_lots
from .header import unmet
from .log import Log
from .lots import lot_cautions
from .matching import Source, check_mapping, match_columns, missing_columns, report_ignored, report_lookalike
from .merges import fill_down
from .names import Names
from .options import ReadOptions
from .schema import Input
from .sheets import locate_table
from .table import InputTable
from .totals import skip_totals


def read_table(file: str, content: bytes, declared: Input, options: ReadOptions) -> InputTable:
    """Raises one `InputError` with every problem of the file, in row order."""
    log, names = Log(file), Names(declared, options.columns)
    try:
        check_mapping(names)
        table = _read(content, names, options, log)
    except InputError as error:
        log.add_error(error)
        raise log.error() from error.__cause__
    if log.total:
        raise log.error()
    return table


def _read(content: bytes, names: Names, options: ReadOptions, log: Log) -> InputTable:
    declared = names.declared
    body = _find_rows(content, names, options, log)
    faults.check_widths(body)
    faults.check_cells(body)
    derived = years_from_lots(body, declared, refused=set(names.mapping))
    found = {*body.header.found, *derived}
    for problem in missing_columns(body.grid, body.header, names, found):
        log.add(problem)
    _examine_unused(body, names, options, found)
    if not body.is_data.any() and not log.total:
        log.add(Problem(Text("The table has no rows of data."), Text("Enter the results below the header.")))

    frame = build_frame(body, declared, derived)
    faults.report_gaps(body)
    for column in body.columns:
        log.notes += column.remarks_on(body.is_data)
        if column.source.column.kind == "lot":
            log.cautions += lot_cautions(column, body.is_data, log.file)
    if not declared.repeats_expected:
        log.cautions += duplicate_rows(frame, log.file)
    headers = {column.source.column.name: column.source.header for column in body.columns}
    table = InputTable(frame, log.file, log.sheet, headers, list(dict.fromkeys(log.notes)), log.cautions)
    if declared.check and len(frame) and not unmet(declared, found):
        for problem in declared.check(table):
            log.add(_as_typed(problem, body))
    return table


def _find_rows(content: bytes, names: Names, options: ReadOptions, log: Log) -> Body:
    grid, header = locate_table(content, names, options, log)
    if not header.matches:
        unknown = Problem(
            Text("No header of the table was found."), Text("Put the names of the columns above the rows.")
        )
        raise InputError(*(list(missing_columns(grid, header, names, ())) or [unknown]))
    asides.report_titles(grid, header, names, log)
    sources = match_columns(grid, header, names, log)
    fill_down(grid, header.stop, sources, log)
    body = Body(grid, header, convert_columns(grid, header.stop, sources, options), log)
    asides.skip_headers(body, names)
    skip_totals(body)
    asides.check_stated_units(body, asides.skip_notes(body))
    asides.skip_untested(body, names)
    asides.skip_unfilled(body)
    return body


def _examine_unused(body: Body, names: Names, options: ReadOptions, found: set[str]) -> None:
    """List the columns that were not used, and question any that an absent optional column could be."""
    grid, header = body.grid, body.header
    has_values = (grid.codes[header.stop :] != 0)[body.is_data].any(axis=0)
    used = {column.source.position for column in body.columns}
    unused = [p for p, text in enumerate(header.texts) if p not in used and (text or has_values[p])]
    report_ignored(header, unused, body.log)
    reported = {name for group in unmet(names.declared, found) for name in group}
    absent = [c for c in names.declared.columns if c.name not in {*found, *reported, *names.mapping}]
    for position in (p for p in unused if has_values[p] and header.texts[p] and p not in header.matches):
        text = header.texts[position]
        for column in absent:
            is_misspelt = names.misspelt(text, column)
            if is_misspelt or names.mentions(text, column):
                (cells,) = convert_columns(grid, header.stop, [Source(column, position, text)], options)
                fits = cells.is_read[body.is_data].sum() >= np.sum(cells.state[body.is_data] == BAD)
                if fits or is_misspelt:
                    row = int(grid.numbers[header.stop - 1])
                    report_lookalike(column, text, bool(is_misspelt and fits), row, body.log)
                    break


def _as_typed(problem: Problem, body: Body) -> Problem:
    """A plugin's problem shows the cell as the user typed it: '86, not 1986."""
    column = next((c for c in body.columns if c.source.header == problem.column), None)
    index = int(np.searchsorted(body.numbers, problem.row or 0))
    if column is None or problem.value is None or problem.row not in body.numbers[index : index + 1]:
        return problem
    return replace(problem, value=column.typed(index))

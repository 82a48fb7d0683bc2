"""Reads one declared table from the bytes of a file, stage by stage, or says all that is wrong with it."""

from dataclasses import replace

import numpy as np

from ..model.errors import InputError, Problem
from ..wording.text import Text
from .account import Reading, SheetAccount, account_of
from .advice import Adviser
from .columns.choosing import check_mapping, choose_columns
from .columns.missing import ask_for_missing
from .grid import Grid
from .headers.names import Names
from .headers.sheet_choice import choose_sheets, load_grids, share_lots
from .headers.turning import runs_across
from .messages import Log
from .options import ReadOptions
from .quoting import some
from .roles import Row, Use
from .rows import dates_around, headings, selection, titles, untested
from .rows.notes import skip_notes
from .rows.shared_cells import fill_labels, report_shared, share_cells
from .rows.total_labels import Word, words_of
from .rows.totals import skip_totals
from .schema import Input, in_force, unmet
from .sheet import SHEET, Sheet
from .table import InputTable
from .unused.remarks import question_notes
from .unused.rules import examine_unused
from .values import faults, lots
from .values.cells import convert_columns
from .values.frame import Records, build_records, joined
from .values.implied import read_implied_count
from .values.plausibility import check_plausibility
from .values.tables import checked_table


def examine(
    file: str,
    content: bytes,
    declared: Input,
    options: ReadOptions,
    settings: object | None = None,
    reference: str | None = None,
) -> Reading:
    """The whole account of reading a file, whether that gives a table or not. It never raises `InputError`.

    `settings` are the plugin's, for units and ranges. With `reference`, the file as the spec names it, advice is
    worded for the input's own table in the spec and not for the keys of the analysis.
    """
    declared, log = in_force(declared, settings), Log(file)
    adviser = Adviser(options, (declared.name, reference) if reference else None)
    try:
        check_mapping(declared, options)
        grids = load_grids(content, Names(declared, options.columns), options, log)
    except InputError as error:
        log.add_error(error)
        return replace(adviser.reading(declared, log, [], None), cause=error.__cause__)

    def attempt(other: ReadOptions) -> tuple[Log, InputTable | None]:
        trial = Log(file)
        return trial, _read(grids, declared, other, trial)[1]

    accounts, table = _read(grids, declared, options, log)
    log.doubts = [adviser.tried(doubt, log, attempt) for doubt in log.doubts]
    return adviser.reading(declared, log, accounts, table)


def _read(
    grids: list[Grid], declared: Input, options: ReadOptions, log: Log
) -> tuple[list[SheetAccount], InputTable | None]:
    names = Names(declared, options.columns)
    chosen = choose_sheets(grids, names, options, log)
    sheets: list[Sheet] = []
    records: list[Records] = []
    is_many = len(chosen) > 1
    shares_lots = is_many and share_lots(chosen)
    for grid, header in chosen:
        own = Log(log.file, grid.sheet)
        sheets.append(sheet := Sheet(grid, header, names, options, own, is_many, shares_lots))
        if read := _read_sheet(sheet, sum(len(r.parts) for r in records)):
            records.append(read)
        log.join(own, is_many)
    if (np.sum([np.isin(options.skip_rows, grid.numbers) for grid, _ in chosen], axis=0) > 1).any():
        message = Text("More than one of the sheets has a row of this number.")
        log.add(Problem(message, Text("Delete the row in the file."), setting="skip_rows"))
    table = checked_table(joined(records), sheets, log) if records else None
    by_sheet = {sheet.grid.sheet: sheet for sheet in sheets}
    return [account_of(grid, by_sheet.get(grid.sheet)) for grid in grids], table


def _read_sheet(sheet: Sheet, first_part: int) -> Records | None:
    """`None` if there is no table, or a column that it needs is missing."""
    if runs_across(sheet.grid, sheet.header, sheet.names):
        message = Text("The table runs across the page, with its headers down the first column.")
        remedy = Text("Turn it so that the headers are on top: copy it, then Paste Special, Transpose.")
        sheet.log.add(Problem(message, remedy, row=int(sheet.grid.numbers[sheet.header.start])))
        sheet.set_role(slice(None), Row.UNREAD)
        return None
    if sheet.grid.is_turned:
        sheet.note(
            Text("The table runs across the page and was read turned: row 2 stands for column B, and so on.")
        )
        if sheet.titles:
            sheet.note(Text("The text around the table was skipped: {texts}.", texts=some(sheet.titles, 2)))
    _find_rows(sheet)
    faults.check_widths(sheet)
    faults.check_cells(sheet)
    derived = lots.years_from_lots(sheet, {*sheet.options.columns}.union(*sheet.blocks))
    found = {column.declared.name for column in sheet.columns}.union(derived, *sheet.blocks)
    found |= {sheet.names.columns["tested"].name} if sheet.is_per_round else set()
    if not any(doubt.id == "years_in_doubt" for doubt in sheet.log.doubts):
        ask_for_missing(sheet, found)
    for doubt in sheet.log.doubts:
        sheet.uses |= {position: Use.IN_DOUBT for position in doubt.columns if position not in sheet.uses}
    if not sheet.columns:
        if not sheet.log.is_refused:
            remedy = Text("Put the names of the columns above the rows.")
            sheet.log.add(Problem(Text("No header of the table was found."), remedy))
        return None
    examine_unused(sheet, found)
    dates_around.note_due_dates(sheet)
    question_notes(sheet)
    check_plausibility(sheet)
    faults.report_gaps(sheet)
    for column in sheet.columns:
        sheet.log.notes += column.remarks_on(sheet.is_data)
    lots.check_lot_names(sheet)
    return None if unmet(sheet.names.declared, found) else build_records(sheet, derived, first_part)


def _find_rows(sheet: Sheet) -> None:
    """The columns are chosen by the rows that look like data, and then tell which rows are."""
    if sheet.grid.sheet:
        sheet.virtual[SHEET] = [sheet.grid.sheet], np.zeros(len(sheet.numbers), dtype=np.intp)
    titles.report_titles(sheet)
    selection.skip_rows(sheet)
    titles.skip_repeated_headers(sheet)
    headings.find_headings(sheet)
    share_cells(sheet)
    words, widths = words_of(sheet), np.count_nonzero(sheet.codes, axis=1)
    is_likely = sheet.is_data & (widths >= min(2, widths.max(initial=0)))
    is_summary = np.isin(words, (Word.SURE, Word.STATISTIC)).any(axis=1) | (words[:, 0] > 0)
    sources = choose_columns(sheet, is_likely & ~is_summary if (is_likely & ~is_summary).any() else is_likely)
    sheet.columns = convert_columns(sheet, [source for source in sources if source.position >= 0])
    if sheet.columns:
        report_shared(sheet)
        titles.skip_headers(sheet)
        skip_totals(sheet, words)
        skip_notes(sheet)
        titles.check_stated_units(sheet)
        untested.skip_untested(sheet)
        untested.skip_unfilled(sheet)
        fill_labels(sheet)
        sheet.columns += convert_columns(sheet, [source for source in sources if source.position < 0])
        selection.select_rows(sheet)
        read_implied_count(sheet)
        dates_around.read_date(sheet)

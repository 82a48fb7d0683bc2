"""Reads the xls of Excel 97 to 2003, through xlrd."""

import io
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from .. import limits
from ..grid import Cell, Grid, GridBuilder, Merge
from . import Wanted, Workbook, damaged, protected, unsupported
from .number_formats import builtin_format, number_cell


def read_xls(content: bytes, wanted: Wanted) -> Workbook:
    _check_container(content)
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        raise protected() if "encrypted" in str(error) else damaged() from error
    workbook = Workbook(book.sheet_names(), [])
    if len(workbook.names) > limits.SHEETS:
        raise limits.too_many_sheets()
    formats = [_format(book, style.format_key) for style in book.xf_list]
    for index, name in enumerate(workbook.names):
        if wanted(name):
            builder = GridBuilder(sum(grid.codes.size for grid in workbook.grids))
            workbook.grids.append(_read_sheet(book.sheet_by_index(index), formats, builder))
            book.unload_sheet(index)
    return workbook


def _check_container(content: bytes) -> None:
    container = CompDoc(content, logfile=io.StringIO())
    streams = {entry.name.lower(): entry for entry in container.dirlist}
    if "encryptedpackage" in streams:
        raise protected()
    if not streams.keys() & {"workbook", "book"}:
        raise unsupported("HWP/Word")
    # xlrd follows a circular chain of short sectors until memory runs out.
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise damaged()
                seen.add(sector)
                sector = container.SSAT[sector]


def _format(book: Any, key: int) -> str:
    known = book.format_map.get(key)
    return (known and known.format_str) or builtin_format(key)


def _read_sheet(sheet: Any, formats: list[str], builder: GridBuilder) -> Grid:
    counts_from_1904 = bool(sheet.book.datemode)
    for index in range(sheet.nrows):
        builder.add(index + 1, [_cell(cell, formats, counts_from_1904) for cell in sheet.row(index)])
    grid = builder.build()
    grid.sheet, grid.is_hidden, grid.counts_from_1904 = sheet.name, bool(sheet.visibility), counts_from_1904
    grid.merges = [Merge(top + 1, bottom, left, right - 1) for top, bottom, left, right in sheet.merged_cells]
    grid.hidden_rows = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
    book = sheet.book
    if struck := {n for n, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}:
        rows = enumerate(sheet.get_rows(), 1)
        grid.struck_rows = [n for n, row in rows if any(c.xf_index in struck and c.value != "" for c in row)]
    return grid


def _cell(cell: Any, formats: list[str], counts_from_1904: bool) -> Cell:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return number_cell(repr(cell.value), formats[cell.xf_index], counts_from_1904)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return str(cell.value)

"""Reads CSV, TSV and other separated text."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from ...model.errors import InputError, Problem
from ...wording.text import Text
from .. import limits
from ..grid import Grid, GridBuilder
from ..messages import Log
from .encoding import find_encoding

if TYPE_CHECKING:
    from _csv import Reader

ONE_COLUMN = "\x1f"
"""The separator of a file that has none."""
_SEPARATORS = (",", "\t", ";", "|", ONE_COLUMN, " ")
_SAMPLE_LINES = 120
_SAMPLE_CHARACTERS = 2**17
Rating = Callable[[Grid], tuple[int, bool]]
"""How many headers of a grid are known, and whether they are all that the table needs."""


def read_delimited(content: bytes, encoding: str | None, rate: Rating, log: Log) -> Grid:
    """The separator that shows the most known headers is the right one."""
    codec = find_encoding(content, encoding, log)
    stream = io.TextIOWrapper(io.BytesIO(content), codec, newline="")
    sample = stream.readlines(_SAMPLE_CHARACTERS) or [""]
    sample[0] = sample[0].lstrip("\ufeff")
    if stated := re.fullmatch(r'"?sep=([^\r\n"\w])"?[,;\t]*\s*', sample[0], re.IGNORECASE):
        separator, sample[0] = stated[1], "\n"
    else:
        separator = _likeliest_separator(sample[:_SAMPLE_LINES], rate)
    return _parse(chain(sample, stream), separator)


def _likeliest_separator(lines: list[str], rate: Rating) -> str:
    text = "".join(lines)
    merits: dict[str, tuple[int, int]] = {}
    for separator in (s for s in _SEPARATORS if s in text or s == ONE_COLUMN):
        grid = _sample_grid(lines, separator)
        if not len(grid):
            return separator
        is_divided = any(other != ONE_COLUMN and width > 1 for other, (_, width) in merits.items())
        if separator == " " and (is_divided or 2 * (grid.widths > 1).sum() <= len(grid)):
            break  # the spaces are those within its headers
        known, is_complete = rate(grid)
        if is_complete and known > 1:
            return separator
        if separator == ONE_COLUMN:
            merits[separator] = known, limits.COLUMNS if known else 0
        else:
            merits[separator] = known, int(np.median(grid.widths)) if separator != " " else -1
    return max(merits, key=merits.__getitem__)


def _sample_grid(lines: list[str], separator: str) -> Grid:
    builder = GridBuilder()
    with suppress(csv.Error, InputError):  # reading the whole file will say what is wrong
        for number, row in enumerate(_rows(lines, separator), 1):
            builder.add(number, [cell[: limits.CELL_CHARACTERS] for cell in row])
    return builder.build()


def _rows(lines: Iterable[str], separator: str) -> "Reader":
    if separator == " ":
        lines = (line.strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _parse(lines: Iterable[str], separator: str) -> Grid:
    builder, number, line = GridBuilder(), 0, 0
    rows = _rows(lines, separator)
    try:
        for number, row in enumerate(rows, 1):
            if rows.line_num > line + 1:
                _check_quotes(number, row, separator)
            line = rows.line_num
            builder.add(number, row)
    except csv.Error:
        raise limits.cell_too_long(number + 1) from None
    grid = builder.build()
    grid.separator = separator
    return grid


def _check_quotes(number: int, row: list[str], separator: str) -> None:
    """A stray quotation mark makes one cell of the rows that follow it."""
    fewest = max(1, len(row) - 1)
    for cell in row:
        lines = cell.splitlines()[1:]
        if any(_is_like_a_row(line.split(separator), fewest) for line in lines):
            message = Text("A quotation mark opens here and takes in the rows below it.")
            raise InputError(
                Problem(message, Text("Remove it, or close it."), row=number, value=cell.strip())
            )


def _is_like_a_row(cells: list[str], fewest_separators: int) -> bool:
    return len(cells) > fewest_separators and any(re.fullmatch(r'[\d\s.,/"-]*\d"?', cell) for cell in cells)

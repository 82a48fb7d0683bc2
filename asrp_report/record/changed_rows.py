"""The rows of attached tables, and which of them changed between two reports."""

import codecs
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..inputs.formats import read_workbook
from ..inputs.grid import Stored
from ..model.errors import InputError
from .container import Record
from .differences import abridged
from .manifest import Source
from .pairing import file_pairs
from .results import FileResult


class Line(NamedTuple):
    sheet: str | None
    number: int
    text: str


def sheet_values(content: bytes) -> list[list[list[str | float]]]:
    """A workbook's cells by sheet and row, with numbers as numbers."""
    workbook = read_workbook(content, lambda name: True)
    sheets = []
    for grid in workbook.grids if workbook else ():
        values = [
            float(v.value) if isinstance(v, Stored) and v.kind in ("number", "percent") else str(v)
            for v in grid.values
        ]
        sheets.append([[values[code] for code in row] for row in grid.codes.tolist()])
    return sheets


def changed_rows(old: Record, new: Record) -> Iterator[tuple[str, list[tuple[str, Line]]]]:
    """For each data file that both attach: its rows that went ("-") and came ("+"), in any order of rows."""
    before, after = (
        [s for s in r.manifest.sources if s.role == "data" and r.holds(s.name)] for r in (old, new)
    )
    for i, j in file_pairs(_as_files(before), _as_files(after)):
        if i is not None and j is not None and before[i].sha256 != after[j].sha256:
            with suppress(InputError):  # the changed hash is reported in any case
                was, now = lines_of(old.attachments[before[i].name]), lines_of(new.attachments[after[j].name])
                rows = [
                    *(("-", line) for line in _only_in(was, now)),
                    *(("+", line) for line in _only_in(now, was)),
                ]
                yield after[j].name, sorted(rows, key=lambda row: (row[1].sheet or "", row[1].number))


def _as_files(sources: Sequence[Source]) -> list[FileResult]:
    return [FileResult(name=source.name, role=source.role, sha256=source.sha256) for source in sources]


def _only_in(lines: Sequence[Line], others: Sequence[Line]) -> Iterator[Line]:
    unmoved = set(lines) & set(others)
    spare = Counter((line.sheet, line.text) for line in others if line not in unmoved)
    for line in lines:
        if line not in unmoved:
            spare[line.sheet, line.text] -= 1
            if spare[line.sheet, line.text] < 0:
                yield line._replace(text=abridged(line.text))


def lines_of(content: bytes) -> list[Line]:
    """The rows of a workbook or a text file, each as one text."""
    if workbook := read_workbook(content, lambda name: True):
        return [
            Line(grid.sheet, int(grid.numbers[index]), ",".join(grid.texts(index)))
            for grid in workbook.grids
            for index in range(len(grid))
        ]
    return [Line(None, number, text) for number, text in enumerate(_decoded(content).splitlines(), 1) if text]


def _decoded(content: bytes) -> str:
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_wide else ("utf-8-sig", "cp949"):
        with suppress(UnicodeDecodeError):
            return content.decode(encoding)
    return content.decode("latin-1")

"""What lot names tell, and the ways in which a spreadsheet spoils them."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..findings import Caution
from ..wording.text import Text
from .cells import Cells
from .grid import Cell, Mask
from .log import some
from .values import plain
from .values.dates import full_year

# Manufacturer, year, month (A to M without I), interfix, then a hyphen or lot-type letter, and sequence.
_LOT_NUMBER = re.compile(r"[A-Z](?:[A-Z-]{2}|[A-Z]?)(\d\d)[A-HJ-M]\d{3}[A-Z-]\d{3}[A-Z]?", re.ASCII)
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"\d\d?-{_MONTH}(?:-\d\d(?:\d\d)?)?|{_MONTH}-\d\d|\d\d?월 ?\d\d?일|\d+년 ?\d\d?월(?: ?\d\d?일)?"
    r"|(?:19|20)\d\d-(?:0[1-9]|1[0-2])-[0-3]\d(?: 0?0:00(?::00)?)?|\d\d?/\d\d?/(?:19|20)\d\d"
)
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?e\+\d\d")


def year_in(lot: str) -> int | None:
    """The year of manufacture in a MIL-STD-1168 lot number.

    >>> year_in("XYZ07D006-004"), year_in("86-1")
    (2007, None)
    """
    match = _LOT_NUMBER.fullmatch(plain(lot).upper().replace(" ", ""))
    return full_year(match[1]) if match else None


def lot_cautions(column: Cells, rows: Mask, file: str) -> Iterator[Caution]:
    cells = [column.cells[index] for index in np.unique(column.which[rows & column.is_read]).tolist()]
    retype = Text("Format the column as text, and type the names again from the records.")
    if dated := [str(cell) for cell in cells if _is_date(cell)]:
        text = Text("Lot names in {file} look like dates: {names}.", file=file, names=some(dated, 3))
        cause = Text("A spreadsheet turns a name such as 86-1 into a date.")
        yield Caution("lot_looks_like_date", text, Text("{sentences: }", sentences=[cause, retype]))
    if numeric := [str(cell) for cell in cells if _is_altered_number(cell)]:
        text = Text("Lot names in {file} were stored as numbers: {names}.", file=file, names=some(numeric, 3))
        cause = Text("A spreadsheet turns 2021.10 into 2021.1 and 12E3 into 12000, so lots may have merged.")
        yield Caution("lot_stored_as_number", text, Text("{sentences: }", sentences=[cause, retype]))
    spellings = defaultdict(list)
    for name in dict.fromkeys(map(str, cells)):
        spellings["".join(plain(name).split())].append(name)
    if alike := [name for names in spellings.values() if len(names) > 1 for name in names]:
        text = Text(
            "Lot names in {file} differ only in case, spacing or width: {names}.",
            file=file,
            names=some(alike, 4),
        )
        yield Caution(
            "lots_alike", text, Text("They count as different lots. If they are one, write its name one way.")
        )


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

"""Reads one declared table from the bytes of a file."""

import csv
import io

import pandas as pd

from ..errors import InputError, Problem
from ..wording.text import Text
from .options import ReadOptions
from .schema import Input
from .table import InputTable

_DTYPES = {"count": "Int64", "year": "Int64", "number": "float64", "flag": "boolean", "date": "datetime64[s]"}


def read_table(file: str, content: bytes, declared: Input, options: ReadOptions) -> InputTable:
    header, *rows = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    index = pd.Index(range(2, len(rows) + 2))
    frame, headers = pd.DataFrame(index=index), {}
    for column in declared.columns:
        found = next((h for h in header if h in (column.name, *column.aliases)), None)
        if found is None and column.required:
            raise InputError(Problem(Text("This column is missing."), file=file, column=column.name))
        cells: list[object] = [row[header.index(found)] or None if found else None for row in rows]
        if column.kind in ("count", "year", "number"):
            cells = [cell and float(str(cell)) for cell in cells]
        if column.kind == "flag":
            cells = [cell and cell in ("1", "hit") for cell in cells]
        frame[column.name] = pd.Series(cells, index, dtype=_DTYPES.get(column.kind, "object"))
        if found:
            headers[column.name] = found
    table = InputTable(frame, file, headers=headers)
    if declared.check and (problems := list(declared.check(table))):
        raise InputError(*problems)
    return table

"""Builds the typed frame from the rows that are data: a record for each row and block."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...wording.text import Text
from ..arrays import grouped
from ..grid import Mask
from ..headers.names import TALLIES
from ..schema import Column
from ..sheet import Sheet
from ..table import PART_STRIDE, Part
from .cells import BAD, READ, Cells
from .converters import ALL_FAILURES

Values = tuple[NDArray[Any], Mask]
"""By row: the values, and where there is none."""


@dataclass
class Records:
    frame: pd.DataFrame
    details: pd.DataFrame
    parts: list[Part]


def columns_of(sheet: Sheet, block: int | None) -> dict[str, list[Cells]]:
    by_name: dict[str, list[Cells]] = {}
    for column in sheet.columns:
        if column.block in (None, block):
            by_name.setdefault(column.declared.name, []).append(column)
    return by_name


def rows_of(sheet: Sheet, block: int | None) -> Mask:
    """A lot that was not tested in one of the years leaves that block empty."""
    if block is None:
        return sheet.is_data
    own = (column for column in sheet.columns if column.block == block and not column.is_label)
    return sheet.is_data & sheet.has(own, READ, BAD)


def combined(columns: list[Cells]) -> Values:
    """Several columns are the parts of a sum, in which an empty cell is none."""
    is_given = np.logical_or.reduce([c.is_read | (c.blank_is_zero & (c.state != BAD)) for c in columns])
    if len(columns) == 1:
        return columns[0].value, ~is_given
    return np.sum([np.where(column.is_read, column.value, 0) for column in columns], axis=0), ~is_given


def build_records(sheet: Sheet, derived: dict[str, NDArray[np.int64]], first_part: int) -> Records:
    frames, details, parts = [], [], []
    for block, given in enumerate(sheet.blocks or [{}]):
        rows = rows_of(sheet, block if sheet.blocks else None) & ~sheet.is_faulty
        index = pd.Index(sheet.numbers[rows] + (first_part + block) * PART_STRIDE, dtype="int64")
        columns = columns_of(sheet, block)
        found = {name: combined(cells) for name, cells in columns.items()}
        found |= {name: (years, years == 0) for name, years in derived.items()}
        constants = given | ({sheet.names.columns["tested"].name: 1} if sheet.is_per_round else {})
        found |= {name: (np.full(len(rows), value), np.zeros_like(rows)) for name, value in constants.items()}
        _count_classes(sheet, found)
        absent = (np.zeros(len(rows), dtype=np.int64), np.ones_like(rows))
        series = {
            c.name: _series(c, found.get(c.name, absent), rows, index) for c in sheet.names.declared.columns
        }
        frames.append(pd.DataFrame(series, index=index, copy=False))
        extra = {
            name: c[0].details[c[0].which][rows] for name, c in columns.items() if c[0].details is not None
        }
        details.append(pd.DataFrame(extra, index=index))
        headers = {name: " + ".join(c.header_with_unit for c in cells) for name, cells in columns.items()}
        parts.append(Part(sheet.grid.sheet, headers | {name: name for name in given}))
    records = joined([Records(*one) for one in zip(frames, details, ([part] for part in parts), strict=True)])
    if len(frames) > 1:
        order = np.argsort(records.frame.index.to_numpy() % PART_STRIDE, kind="stable")
        records = Records(records.frame.iloc[order], records.details.iloc[order], parts)
        sheet.note(Text("The columns repeat in {n} blocks, each read as rows of its own.", n=len(frames)))
    return _gathered(sheet, records) if sheet.is_per_round else records


def joined(records: list[Records]) -> Records:
    if len(records) == 1:
        return records[0]
    filled = [one for one in records if len(one.frame)] or records[:1]
    frame, details = pd.concat([one.frame for one in filled]), pd.concat([one.details for one in filled])
    return Records(frame, details, [part for one in records for part in one.parts])


def _count_classes(sheet: Sheet, found: dict[str, Values]) -> None:
    by_concept = {sheet.names.concepts[name]: values for name, (values, _) in found.items()}
    failed = by_concept.get("failed", by_concept.get("tested", 0) - by_concept.get("passed", 0))
    for column in (c for c in sheet.columns if c.form == "class" and c.declared.name in found):
        least = int(sheet.is_per_round or column.concept == "critical")
        values, is_missing = found[column.declared.name]
        found[column.declared.name] = (
            np.where(values == ALL_FAILURES, np.maximum(failed, least), values),
            is_missing,
        )


def _gathered(sheet: Sheet, records: Records) -> Records:
    """The rounds of one lot in one test, on one day, become one row of counts."""
    frame = records.frame
    summed = [name for name in frame if sheet.names.concepts[str(name)] in TALLIES]
    keys = (pd.factorize(frame[name])[0] for name in frame if name not in summed)
    # Stock that is written beside each round would count once for every day.
    days = () if sheet.serving("quantity") else records.details.to_numpy().T
    groups = grouped([*keys, *days], len(frame))
    firsts = np.unique(groups, return_index=True)[1]
    gathered = frame.iloc[firsts].copy()
    for name in summed:
        gathered[name] = frame[name].groupby(groups).sum(min_count=1).array
    note = Text(
        "Each result is one round: {n:,} {n:round was|rounds were} counted into {tests:,} {tests:test|tests}.",
        n=len(frame),
        tests=len(gathered),
    )
    sheet.note(note)
    return Records(gathered, records.details.iloc[firsts], records.parts)


def _series(column: Column, found: Values, rows: Mask, index: "pd.Index[int]") -> "pd.Series[Any]":
    values, is_missing = found[0][rows], found[1][rows]
    if column.kind in ("count", "year"):
        return pd.Series(pd.arrays.IntegerArray(values.astype(np.int64), is_missing), index)
    if column.kind == "flag":
        return pd.Series(pd.arrays.BooleanArray(values.astype(bool), is_missing), index)
    dtype, missing = {"number": ("float64", np.nan), "date": ("datetime64[s]", "NaT")}.get(
        column.kind, ("object", None)
    )
    typed = values.astype(dtype)
    typed[is_missing] = missing
    return pd.Series(typed, index, dtype=dtype)

"""What an analysis was given: the files read, the settings in force, and the data itself."""

import datetime
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice, repeat
from typing import Any

from pydantic import BaseModel

from ..inputs.schema import Column
from ..inputs.table import SIGNS, InputTable
from ..model.chapter import Bullets
from ..run.evaluation import Analysis, Evaluation
from ..wording.numbers import Number
from ..wording.text import Ref, Text, as_template
from .blocks import FrameBlock, FrameTable
from .resolver import cut_of


def _renamed(table: InputTable) -> list[str]:
    typed: dict[str, dict[str, None]] = {}
    for column in (column for sheet in table.account for column in sheet.columns):
        for name in column.used_as:
            typed.setdefault(name, {})[column.header] = None
    return [f"{' · '.join(own)} → {name}" for name, own in typed.items() if [*map(str.lower, own)] != [name]]


def files_read(analysis: Analysis, is_printed: bool) -> list[FrameBlock]:
    """How each of an analysis's files was read. If the data `is_printed`, each refers to its table."""
    blocks: list[FrameBlock] = []
    for name, table in analysis.tables.items():
        blocks += reading_of(table, Ref(f"@data-{name}") if is_printed else None)
    return blocks or [Text("No data file was read: this analysis rests on its settings alone.")]


def reading_of(table: InputTable, printed_in: Ref | None = None) -> list[FrameBlock]:
    """How one file was read."""
    file = Text('{file}, sheet "{sheet}"', file=table.file, sheet=table.sheet) if table.sheet else table.file
    source = Text("{n:,} {n:row|rows} of {source}", n=table.rows_read, source=file)
    sentences = [
        Text("Data read: {source} ({table}).", source=source, table=printed_in)
        if printed_in
        else Text("Data read: {source}.", source=source)
    ]
    if renamed := _renamed(table):
        sentences.append(Text("Its headers were read as follows: {pairs:, }.", pairs=renamed))
    return [Text("{parts: }", parts=sentences), *([Bullets(table.notes)] if table.notes else [])]


def settings_in_force(analysis: Analysis) -> list[FrameBlock]:
    """A table of the settings that have a value, whether given or by default."""
    settings = analysis.settings
    fields = type(settings).model_fields
    rows = [
        [
            name,
            _setting_value(value),
            Text("given") if name in settings.model_fields_set else Text("default"),
            as_template(fields[name].description),
        ]
        for name, value in settings
        if value is not None and value != [] and value != ()
    ]
    headers = [Text("Setting"), Text("Value"), Text("Origin"), Text("Meaning")]
    caption = Text("Settings in force: {title}", title=analysis.title)
    return [FrameTable("@settings", caption, headers, rows, role="record")] if rows else []


def _setting_value(value: object) -> str:
    if isinstance(value, BaseModel):
        value = dict(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{k} = {_setting_value(v)}" for k, v in value.items() if v is not None) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_setting_value, value)) + "]"
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def data_tables(evaluation: Evaluation, analysis: Analysis) -> Iterator[FrameTable]:
    """Each input as it was read. The captions name no file, since the list of tables repeats them."""
    given = [declared for declared in analysis.inputs if declared.name in analysis.tables]
    for declared in given:
        table = analysis.tables[declared.name]
        columns = [column for column in declared.columns if table.has(column.name)]
        subject = analysis.title if declared is given[0] else analysis.say(declared.description).rstrip(".")
        shown, omitted = cut_of(len(table.frame), evaluation.report.full_tables)
        yield FrameTable(
            f"@data-{declared.name}",
            Text("Data as read: {title}", title=subject),
            [Text("Row"), *(table.headers.get(column.name, column.name) for column in columns)],
            list(islice(_rows(table, columns), shown)),
            role="data",
            every_row=partial(_rows, table, columns),
            omitted=omitted,
        )


def _rows(table: InputTable, columns: Sequence[Column]) -> Iterator[Sequence[object]]:
    """One at a time, since there may be a million."""
    is_from_many = len({part.sheet for part in table.parts}) > 1
    for line, *cells in zip(table.frame.index, *(_cells(table, c) for c in columns), strict=True):
        row = table.row_of(line)
        yield [f"{table.part_of(line).sheet}: {row}" if is_from_many else row, *cells]


def _cells(table: InputTable, column: Column) -> Iterator[object]:
    values = table.frame[column.name]
    sides = table.sides(column.name) if column.bounds else repeat(0)
    days = table.dates(column.name).dropna().to_dict() if column.with_day else {}
    # So that the digits of a column line up.
    decimals = max(map(_decimals, values.head(100).dropna()), default=0) if column.kind == "number" else 0
    for (line, value), is_missing, side in zip(values.items(), values.isna(), sides, strict=False):
        if line in days:
            yield _cell("date", days[line], 0)
        else:
            cell = None if is_missing else _cell(column.kind, value, decimals)
            yield Text("{sign}{value}", sign=SIGNS[side], value=cell) if side else cell


def _decimals(value: float) -> int:
    return len(f"{value:.10f}".rstrip("0").partition(".")[2])


def _cell(kind: str, value: Any, decimals: int) -> object:
    if kind == "number":
        return Number(
            float(value), None if 0 < abs(value) < 1e-4 else max(min(decimals, 4), _decimals(value))
        )
    if kind == "date":
        return datetime.date(value.year, value.month, value.day).isoformat()
    if kind == "flag":
        return Text("yes") if value else Text("no")
    return int(value) if kind == "count" else str(value)

"""The reader's account laid over the cells, as the page shows a sheet."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..inputs.grid import column_letters
from ..inputs.schema import Column
from ..model.errors import Problem
from ..wording.text import Text
from ..wording.translator import Translator

_MOST_COLUMNS, _LONGEST_CELL = 100, 200
_COLUMN_ROLES = {
    "checked": Text("Cross-checked"),
    "serial": Text("Serial number"),
    "label": Text("Label, not used"),
    "note": Text("Remarks, not used"),
    "filter": Text("Chooses the rows"),
    "ignored": Text("Ignored"),
    "empty": Text("Empty column"),
    "in_doubt": Text("In doubt"),
    "unread": Text("Not read"),
}
_ROW_ROLES = {
    "data": Text("Data"),
    "title": Text("Title"),
    "header": Text("Header"),
    "heading": Text("Heading"),
    "note": Text("Note"),
    "total": Text("Total"),
    "statistic": Text("Summary figure"),
    "untested": Text("Not tested"),
    "left_out": Text("Left out"),
    "spare": Text("No values"),
}


class ShownColumn(NamedTuple):
    """The head of a column. `reference` is how a spec names it."""

    letter: str
    reference: str
    role: str
    label: str


class ShownCell(NamedTuple):
    """A cell, which may span several `columns`."""

    text: str
    mark: str
    """`fault`, `doubt`, or the role of its column."""
    fault: str = ""
    columns: int = 1


class ShownRow(NamedTuple):
    """A row with its role."""

    number: int
    role: str
    label: str
    cells: list[ShownCell]
    faults: list[str]
    """Those that name no cell."""


class ShownSheet(NamedTuple):
    """A sheet, or as much of it as is shown."""

    name: str | None
    columns: list[ShownColumn]
    rows: list[ShownRow]
    data_rows: int
    is_cut: bool


def column_label(column: Column, language: str) -> str:
    """The name of a role in a drop-down."""
    korean = (alias for alias in column.aliases if language == "ko" and any("가" <= c <= "힣" for c in alias))
    return next(korean, column.name.replace("_", " ").capitalize())


def with_labels(text: str, labels: Mapping[str, str], account: Mapping[str, Any]) -> str:
    """The reader quotes a role by its name in the spec; the drop-downs show its label. A header stays as it is."""
    headers = {column["header"] for sheet in account["sheets"] for column in sheet["columns"]}
    for name in labels.keys() - headers:
        text = text.replace(f'"{name}"', f'"{labels[name]}"')
    return text


def shown_sheet(
    sheet: Mapping[str, Any],
    account: Mapping[str, Any],
    labels: Mapping[str, str],
    later_faults: Sequence[Problem],
    say: Translator,
) -> ShownSheet:
    """One sheet of the reader's account. `later_faults` are what the analysis found in this file."""
    width = max((len(row["texts"]) for row in sheet["cells"]), default=0)
    known = {column["letter"]: column for column in sheet["columns"]}
    columns = [_column(column_letters(p), known, labels, say) for p in range(min(width, _MOST_COLUMNS))]
    faults: dict[tuple[int, str | None], list[str]] = {}
    for problem in (p for p in account["problems"] if p["sheet"] == sheet["name"]):
        for letter in problem["columns"] or [None]:
            faults.setdefault((problem["row"], letter), []).append(
                with_labels(problem["text"], labels, account)
            )
    for fault in (f for f in later_faults if f.row and f.sheet in (None, sheet["name"])):
        letter = next((c["letter"] for c in sheet["columns"] if c["header"] == fault.column), None)
        faults.setdefault((fault.row or 0, letter), []).append(
            Problem(fault.message, fault.remedy).describe(say)
        )
    doubts = [doubt for doubt in account["doubts"] if doubt["sheet"] == sheet["name"]]
    spans = {(m["top"], m["left"]): m["right"] - m["left"] + 1 for m in sheet["merges"]}
    rows = [_row(row, columns, faults, doubts, spans, say) for row in sheet["cells"]]
    counts = {role: sum(last - first + 1 for first, last in runs) for role, runs in sheet["rows"].items()}
    is_cut = sum(counts.values()) > len(rows) or width > _MOST_COLUMNS
    return ShownSheet(sheet["name"], columns, rows, counts.get("data", 0), is_cut)


def _column(letter: str, known: Mapping[str, Any], labels: Mapping[str, str], say: Translator) -> ShownColumn:
    column = known.get(letter, {"reference": f"({letter})", "role": "unread", "used_as": []})
    label = ", ".join(labels.get(name, name) for name in column["used_as"])
    role = _COLUMN_ROLES.get(column["role"], _COLUMN_ROLES["unread"])
    return ShownColumn(letter, column["reference"], column["role"], label or say(role))


def _row(
    row: Mapping[str, Any],
    columns: Sequence[ShownColumn],
    faults: Mapping[tuple[int, str | None], list[str]],
    doubts: Sequence[Mapping[str, Any]],
    spans: Mapping[tuple[int, int], int],
    say: Translator,
) -> ShownRow:
    number, texts, cells, position = row["row"], row["texts"], [], 0
    about_row = [doubt for doubt in doubts if number in doubt["rows"]]
    about_columns = [doubt for doubt in doubts if not doubt["rows"] and row["role"] in ("data", "header")]
    while position < len(columns):
        column, text = columns[position], texts[position]
        fault = " ".join(faults.get((number, column.letter), ()))
        is_doubted = any(column.letter in doubt["columns"] for doubt in (*about_row, *about_columns))
        is_doubted |= any(not doubt["columns"] for doubt in about_row)
        span = spans.get((number, position), 1)
        if row["role"] in ("title", "note", "heading") and not any(texts[position + 1 :]):
            span = len(columns)  # so that a long line does not widen its column
        span = 1 if any(texts[position + 1 : position + span]) else min(span, len(columns) - position)
        shown = text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"
        cells.append(
            ShownCell(shown, "fault" if fault else "doubt" if is_doubted else column.role, fault, span)
        )
        position += span
    label = say(_ROW_ROLES.get(row["role"], _COLUMN_ROLES["unread"]))
    return ShownRow(number, row["role"], label, cells, faults.get((number, None), []))

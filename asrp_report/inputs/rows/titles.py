"""Titles and further headers, above the table or among its rows. They may hide data or state a unit."""

import re

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..grid import Grid
from ..headers.header import Header, holds_values
from ..headers.names import Names, units_in
from ..quoting import rows_named, some
from ..roles import Row
from ..schema import unmet
from ..sheet import Sheet
from ..spelling import units, words
from ..values.cells import BAD, READ, TEXT_KINDS
from .notes import MOST_EXAMINED, is_marked_as_note, is_prose

_PAGE = re.compile(r"page \d+(?: ?(?:of|/) ?\d+)?|\d+(?: ?/ ?\d+)? ?(?:쪽|페이지)", re.IGNORECASE)


def report_titles(sheet: Sheet) -> None:
    """What stands above the header is skipped, unless it is data."""
    grid, header = sheet.grid, sheet.header
    if not header.named or not header.start:
        return
    remedy = Text("Keep one table on a sheet, with its header on top.")
    for index in range(header.start):
        if _heads_a_table(grid, index, sheet.names):
            sheet.log.add(
                Problem(Text("A second table begins here."), remedy, row=int(grid.numbers[header.start]))
            )
            break
        if _is_data_row(grid.texts(index), header, sheet.names):
            message = Text("This looks like a row of data, but stands above the header.")
            sheet.log.add(Problem(message, remedy, row=int(grid.numbers[index]), value=grid.line(index)))
    rows, texts = rows_named(grid.numbers[: header.start]), some(map(grid.line, range(header.start)), 2)
    sheet.note(Text("The text above the table ({rows}) was skipped: {texts}.", rows=rows, texts=texts))


def _heads_a_table(grid: Grid, index: int, names: Names) -> bool:
    texts = grid.texts(index)
    found = [match.column.name for text in texts if (match := names.firm(text))]
    is_header = len(found) > 1 and not unmet(names.declared, found) and not holds_values(texts)
    return is_header and holds_values(grid.texts(index + 1))


def _is_data_row(texts: list[str], header: Header, names: Names) -> bool:
    filled = [texts[position] for position in header.named if texts[position]]
    if len(filled) <= max(1, len(header.named) - 2) or not holds_values(filled):
        return False
    if any(is_marked_as_note(text) or names.firm(text) or is_prose(text) for text in filled[:-1]):
        return False
    # "Exported on, 2024-01-05" is as wide as a table of two columns, but fits neither.
    counts = (texts[p] for p, column in header.named.items() if column.kind in ("count", "number", "year"))
    return all(holds_values([text]) and not re.search(r"\d[-/:]\d", text) for text in counts if text)


def _aside_lines(sheet: Sheet) -> list[tuple[int, str]]:
    """The number and text of each title and note, and of what the header holds beside its known names."""
    grid, header = sheet.grid, sheet.header
    skipped = np.flatnonzero(np.isin(sheet.roles, (Row.NOTE, Row.HEADING)))[:MOST_EXAMINED] + header.stop
    lines = []
    for index in (*range(header.stop), *skipped.tolist()):
        is_header = index in range(header.start, header.stop)
        texts = (t for p, t in enumerate(grid.texts(index)) if not (is_header and p in header.named))
        lines.append((int(grid.numbers[index]), ", ".join(filter(None, texts))))
    return lines


def check_stated_units(sheet: Sheet) -> None:
    """A title or note such as "(단위: 천발)" does not say which columns it means."""
    has_age = any(source.declared.name == "age" for source in sheet.columns)
    explained = [unit for source in sheet.columns for unit in source.units]
    expected = {units.known(str(s.declared.unit)) for s in sheet.measures if not s.units}
    for number, line in _aside_lines(sheet):
        is_header = number in sheet.grid.numbers[sheet.header.start : sheet.header.stop]
        for unit in dict.fromkeys(
            units.stated_units(line) + ([] if is_header else units.mentioned_units(line))
        ):
            is_scale = units.hints_at_scale(unit) and not any(map(units.hints_at_scale, explained))
            is_time = has_age and units.is_other_time(unit) and not any(map(units.is_other_time, explained))
            stated = units.known(unit)
            is_other = stated and any(own and own[0] == stated[0] and own != stated for own in expected)
            if (is_scale or is_time or is_other) and "원" not in unit:
                message = Text("This unit changes the values, but it is not said of which columns.")
                remedy = Text("Move it into the header of each such column, in brackets.")
                sheet.log.add(Problem(message, remedy, row=number, value=unit))


def skip_repeated_headers(sheet: Sheet) -> None:
    """As after a page break. A row of one cell may be a result that is spelt like its header."""
    header = sheet.grid.codes[sheet.header.start : sheet.header.stop]
    is_repeat = np.zeros(len(sheet.codes), dtype=bool)
    for row in header:
        if np.count_nonzero(row) > 1 or not words.outcome(str(sheet.grid.values[row.max()])):
            is_repeat |= (sheet.codes == row).all(axis=1)
    sheet.set_role(is_repeat, Row.HEADER)
    titles = {_PAGE.sub("", sheet.grid.line(index)) for index in range(sheet.header.start)}
    above = {
        index - step for index in np.flatnonzero(is_repeat)[:MOST_EXAMINED].tolist() for step in (1, 2, 3)
    }
    sheet.set_role([i for i in above if i >= 0 and _PAGE.sub("", sheet.line(i)) in titles], Row.TITLE)


def skip_headers(sheet: Sheet) -> None:
    """The header again, in any spelling, is skipped. Any other header begins a second table."""
    names = sheet.names
    typed = [column for column in sheet.columns if column.kind not in TEXT_KINDS]
    has_value = sheet.has(typed, READ)
    is_wordy = sheet.has(typed, BAD) & ~has_value
    own = {p: match.column for p, text in enumerate(sheet.header.texts) if (match := names.firm(text))}
    for position in (p for p, column in own.items() if column.kind == "lot"):
        is_wordy |= (sheet.codes[:, position] == sheet.grid.codes[sheet.header.start, position]) & has_value
    for index in np.flatnonzero(is_wordy & sheet.is_data)[:MOST_EXAMINED].tolist():
        texts = sheet.texts(index)
        found = {position: match.column for position, text in enumerate(texts) if (match := names.firm(text))}
        if not has_value[index] and len(found) == 1 and (holds_values(texts) or len(texts) == 1):
            continue  # a damaged result, such as "hit."
        is_table = (
            len(found) > 1 or has_value[index] or not unmet(names.declared, [c.name for c in found.values()])
        )
        has_same_units = list(map(units_in, texts)) == list(map(units_in, sheet.header.texts))
        if found and found == own and has_same_units and not has_value[index]:
            sheet.set_role([index], Row.HEADER)
        elif found and is_table:
            message = Text("A second table begins here.")
            remedy = Text("Join it to the first under one header, or move it to another sheet.")
            sheet.log.add(Problem(message, remedy, row=sheet.number(index), value=sheet.line(index)))
            sheet.set_role(slice(index, None), Row.UNREAD)
            break
    if (is_repeat := sheet.roles == Row.HEADER).any():
        note = Text(
            "The header is repeated ({rows}); the rows below it were read too.", rows=sheet.named(is_repeat)
        )
        sheet.note(note)

"""The rows that the spec leaves out, by `skip_rows` and `where`."""

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..arrays import from_above
from ..columns.profile import Profile
from ..headers.names import key
from ..quoting import quoted, some
from ..roles import Row, Use
from ..sheet import Sheet
from ..values.cells import EMPTY
from .shared_cells import looks_unmerged


def skip_rows(sheet: Sheet) -> None:
    skipped = sheet.set_role(np.isin(sheet.numbers, sheet.options.skip_rows), Row.LEFT_OUT)
    if skipped.any():
        rows, texts = sheet.named(skipped), sheet.excerpt(skipped)
        sheet.note(Text("Left out as instructed ({rows}): {texts}.", rows=rows, texts=texts))


def carried_down(sheet: Sheet, profile: Profile) -> Profile:
    """An item that is named only on the first of its rows holds for the rest."""
    is_written = np.array([bool(cell) for cell in profile.cells], dtype=bool)[profile.which]
    rows = profile.rows | (sheet.is_set_aside & is_written)
    is_written &= rows
    if not looks_unmerged(is_written[rows], profile.which[rows]):
        return profile
    return Profile(profile.cells, profile.which[from_above(is_written)], profile.rows)


def select_rows(sheet: Sheet) -> None:
    for reference, wanted in sheet.options.where.items():
        serving = [column for column in sheet.serving(reference) if column.block is None]
        positions = [column.position for column in serving] or sheet.find(reference)
        if len(positions) != 1:
            message = Text("No single column has this header.")
            sheet.log.add(Problem(message, sheet.headers_found(), setting="where", value=reference))
            continue
        _select(sheet, positions[0], wanted)


def _select(sheet: Sheet, position: int, wanted: list[str]) -> None:
    profile = carried_down(sheet, sheet.profile(position, sheet.is_data))
    column = next((c for c in sheet.columns if c.position == position and c.is_label), None)
    # Lots 86-1 and 8-61 differ, but "M 557" and "m557" do not.
    spelling = str if (column and column.kind == "lot") or profile.holds == "numbers" else key
    accepted = {spelling(text) or text for text in wanted}
    which, is_empty = (column.which, column.state == EMPTY) if column else (profile.which, ~profile.is_filled)
    cells = column.cells if column else profile.cells
    is_wanted = np.array([(spelling(str(c)) or str(c)) in accepted for c in cells], dtype=bool)[which]
    if column:
        is_wanted |= np.array([str(value) in wanted for value in column.values], dtype=bool)[which]
    title = sheet.title(position)
    message = Text("Rows are chosen by this column, and the cell is empty.")
    sheet.log.add_each(
        np.flatnonzero(sheet.is_data & is_empty),
        lambda index: Problem(message, Text("Fill it in."), row=sheet.number(index), column=title),
    )
    sheet.uses.setdefault(position, Use.FILTER)
    is_other = ~is_wanted & np.array([*map(bool, cells)])[which]
    sheet.roles[is_other & (sheet.roles == Row.UNTESTED)] = (
        Row.LEFT_OUT
    )  # so that nothing is asked about them
    left_out = sheet.set_role(~is_wanted, Row.LEFT_OUT)
    note = Text(
        "Only the rows with {values} under {header} were read, which leaves out {n:,}.",
        values=some(wanted),
        header=quoted(title),
        n=int(left_out.sum()),
    )
    sheet.note(note)

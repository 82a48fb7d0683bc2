"""Rows without a result: those marked as not tested, and those left empty."""

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..grid import Mask
from ..messages import Choice
from ..quoting import quoted, rows_named
from ..roles import Row
from ..sheet import Sheet
from ..spelling.words import is_untested
from ..values.cells import BAD, DASH, READ, Cells


def skip_untested(sheet: Sheet) -> None:
    """A row is untested if dashes stand for all the results that the table needs, or it has none and says so."""
    needed = sheet.names.needed
    results = [c for c in sheet.results if c.declared.name not in {"lot_size", "quantity"} - needed]
    main = [c for c in results if (c.block is not None if sheet.blocks else c.declared.name in needed)]
    has_dash = sheet.has(main, DASH)
    has_result = sheet.has(main, READ, BAD)
    has_result |= sheet.any_of(
        main if sheet.blocks else results,
        lambda c: np.equal(c.state, BAD) | (c.is_summed & c.is_read & (c.value > 0)),
    )
    is_rule = sheet.has(sheet.columns, DASH)
    is_rule &= ~sheet.has(sheet.columns, READ, BAD)
    # Where the columns repeat for each test, an empty cell is the usual way to say that there was none.
    is_blank = bool(sheet.blocks) & sheet.has(sheet.columns, READ)
    is_blank |= _say_untested(sheet, sheet.is_data & ~sheet.has(results, READ, BAD, DASH))
    skipped = sheet.set_role(((has_dash | is_blank) & ~has_result) | is_rule, Row.UNTESTED)
    if skipped.any():
        sheet.note(Text("Rows marked as not tested ({rows}) were skipped.", rows=sheet.named(skipped)))
        single = [c for c in main if c.kind == "flag" or c.form == "outcome"]
        for column in (single or [c for c in main if c.is_measure and not sheet.of_kind("lot")])[:1]:
            _question_dashes(sheet, column, skipped & (column.state == DASH))


def _say_untested(sheet: Sheet, rows: Mask) -> Mask:
    """Those of the rows that have a word such as 미실시 in any cell."""
    codes, values = sheet.codes[rows], sheet.grid.values
    words = [code for code in np.unique(codes).tolist() if is_untested(str(values[code]))]
    found = np.zeros_like(rows)
    found[rows] = np.isin(codes, words).any(axis=1)
    return found


def _question_dashes(sheet: Sheet, column: Cells, is_dashed: Mask) -> None:
    """Where each row is one round, a dash may be a miss or a lost round. It surely is, if nothing else is."""
    is_worded = column.rows_where(is_untested)
    if not (numbers := sheet.numbers[is_dashed & ~is_worded].tolist()):
        return
    header, rows = quoted(column.header), rows_named(numbers)
    is_one_sided = column.kind != "number" and len(set(column.value[sheet.is_data].tolist())) < 2
    if is_one_sided:
        text = Text(
            "{header} holds one kind of mark, and dashes ({rows}). Is a dash a result?",
            header=header,
            rows=rows,
        )
    else:
        text = Text("Rounds with a dash under {header} were left out ({rows}).", header=header, rows=rows)
    choice = Choice(Text("Those rounds were not fired"), {"skip_rows": numbers})
    advice = Text("If such a round missed, failed or was lost, write its result in place of the dash.")
    sheet.ask("dash_in_doubt", text, [choice], advice, is_one_sided, [column.position], numbers)


def skip_unfilled(sheet: Sheet) -> None:
    """Rows with text in unused columns only: a form's spare lines at the end, a fault anywhere else."""
    is_filled = sheet.any_of(sheet.columns, lambda column: np.not_equal(sheet.codes[:, column.position], 0))
    unfilled = np.flatnonzero(sheet.is_data & ~is_filled)
    last = np.flatnonzero(sheet.is_data & is_filled).max(initial=-1)
    sheet.set_role(~is_filled, Row.SPARE)
    message = Text("The row has no value in any column that is read.")
    remedy = Text("Fill it in. Only if it was not tested, mark it with dashes or delete it.")
    sheet.log.add_each(
        unfilled[unfilled < last],
        lambda i: Problem(message, remedy, row=sheet.number(i), value=sheet.line(i)),
    )
    if len(spare := unfilled[unfilled > last]):
        rows = sheet.named(spare)
        text = Text("The last rows have no value to read and were skipped ({rows}).", rows=rows)
        detail = Text(
            "The first holds {text}. Check that no result is missing.", text=quoted(sheet.line(int(spare[0])))
        )
        sheet.log.warn("rows_without_values", text, detail)

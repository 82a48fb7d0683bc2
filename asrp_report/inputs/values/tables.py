"""Makes the plugin's table of the records, and has the plugin check it."""

from dataclasses import replace

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..headers.sheet_choice import which_sheet
from ..messages import Log
from ..quoting import rows_named
from ..sheet import Sheet
from ..table import PART_STRIDE, InputTable
from .frame import Records
from .lots import question_alike


def checked_table(records: Records, sheets: list[Sheet], log: Log) -> InputTable:
    declared, options, parts = sheets[0].names.declared, sheets[0].options, records.parts
    if not any(sheet.is_data.any() for sheet in sheets) and not log.is_refused:
        remedy = (
            Text("Check the values under where.")
            if options.where
            else Text("Enter the results below the header.")
        )
        log.add(Problem(Text("The table has no rows of data."), remedy, sheet=sheets[0].grid.sheet))
    headers = {
        name: _common([p.headers[name] for p in parts if name in p.headers], name)
        for p in parts
        for name in p.headers
    }
    # A header such as "Result" does not describe the counts that were made of its cells.
    sources = (column for sheet in sheets for column in sheet.columns)
    headers |= {source.declared.name: source.declared.name for source in sources if source.form != "plain"}
    sheet_names = ", ".join(sheet.grid.sheet or "" for sheet in sheets) or None
    table = InputTable(records.frame, log.file, sheet_names, headers, parts=parts, details=records.details)
    _question_repeats(table, sheets, log)
    for column in (column for column in declared.columns if column.kind == "lot"):
        question_alike(table, column.name, {*options.keep_rows}, log)
    if declared.check and len(table.frame) and not any(doubt.refuses for doubt in log.doubts):
        for problem in declared.check(table):
            log.add(_as_typed(problem, sheets))
    return table


def _common(headers: list[str], name: str) -> str:
    """What the blocks' headers share: "시료수" of "2018 시료수" and "2021 시료수"."""
    shared = [word for word in headers[0].split(" ") if all(word in header.split(" ") for header in headers)]
    is_telling = any(word[:1].isalpha() or len(set(headers)) == 1 for word in shared)
    return " ".join(shared if is_telling else [name, *shared])


def _as_typed(problem: Problem, sheets: list[Sheet]) -> Problem:
    """A plugin's problem shows the cell as the user typed it: '86, not 1986."""
    sheet = next((sheet for sheet in sheets if sheet.grid.sheet == problem.sheet), sheets[0])
    column = next((c for c in sheet.columns if c.header == problem.column), None)
    index = int(np.searchsorted(sheet.numbers, problem.row or 0))
    if column is None or problem.value is None or problem.row not in sheet.numbers[index : index + 1]:
        return problem
    return problem if column.form == "outcome" else replace(problem, value=column.typed(index))


def _question_repeats(table: InputTable, sheets: list[Sheet], log: Log) -> None:
    """Rows may have been entered twice, on one sheet or on several."""
    frame, declared = table.frame, sheets[0].names.declared
    labels = frame.index.to_numpy()
    if len(sheets) > 1 and not sheets[0].options.sheet and len(frame):
        names = np.array([part.sheet for part in table.parts], dtype=object)[labels // PART_STRIDE]
        once_a_sheet = frame[~frame.assign(**{"": names}).duplicated()]
        if once_a_sheet.duplicated().any():
            text = Text("The same row stands on more than one sheet. Which is to be read?")
            log.ask(which_sheet(text, [sheet.grid.sheet or "" for sheet in sheets]))
    in_full = frame if table.details is None else frame.join(table.details.add_suffix(" detail"))
    if not declared.repeats_expected and len(repeats := labels[in_full.duplicated()] % PART_STRIDE):
        text = Text("Rows that repeat an earlier row were counted ({rows}).", rows=rows_named(repeats))
        log.warn("duplicate_rows", text, Text("If one was entered twice, delete it."))

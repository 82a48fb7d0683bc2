"""From a file's bytes to the sheets that hold the declared table."""

from collections.abc import Sequence
from functools import partial

from ...model.errors import InputError, Problem
from ...wording.text import Text
from ..formats import Workbook, read_workbook
from ..formats.delimited import read_delimited
from ..grid import Grid
from ..messages import Choice, Doubt, Log, only
from ..options import ReadOptions
from ..quoting import some
from ..rows.total_labels import word_of
from ..spelling.marks import mark_in
from .header import Header, find_header, is_complete
from .names import Names, Strength, key
from .turning import upright

_MOST_OFFERED = 20
Headed = tuple[Grid, Header]


def load_grids(content: bytes, names: Names, options: ReadOptions, log: Log) -> list[Grid]:
    """The sheets that the spec names, or else all that hold anything."""
    wanted = set(map(key, options.sheet))
    workbook = read_workbook(content, lambda name: not wanted or key(name) in wanted)
    if workbook is None:
        grids = [read_delimited(content, options.encoding, partial(_rating, names=names), log)]
    elif wanted and workbook.names:
        grids = [_named_sheet(workbook, name) for name in dict.fromkeys(options.sheet)]
    else:
        grids = [grid for grid in workbook.grids if len(grid)]
    if not grids or not all(map(len, grids)):
        sheet = next((grid.sheet for grid in grids if not len(grid)), None)
        remedy = Text("Check that the right file was saved.")
        raise InputError(Problem(Text("There is nothing in it."), remedy, sheet=sheet))
    return grids


def _rating(grid: Grid, names: Names) -> tuple[int, bool]:
    header = find_header(grid, names)
    if len(header.stacks) == 1 and not (
        (match := names.firm(header.texts[0])) and match.strength != Strength.OTHER
    ):
        return 0, False  # "shot,hit" ends in a name too
    return len(header.found), is_complete(names.declared, header)


def _named_sheet(workbook: Workbook, chosen: str) -> Grid:
    grids = [grid for grid in workbook.grids if grid.sheet == chosen]
    grids = grids or [grid for grid in workbook.grids if key(grid.sheet or "") == key(chosen)]
    if len(grids) != 1:
        remedy = Text("Choose from: {names:, }.", names=some(workbook.names, _MOST_OFFERED))
        raise InputError(
            Problem(Text("The workbook has no such sheet."), remedy, setting="sheet", value=chosen)
        )
    return grids[0]


def choose_sheets(grids: list[Grid], names: Names, options: ReadOptions, log: Log) -> list[Headed]:
    """Nothing, and a doubt, if the spec has to choose."""
    sheets = [upright(grid, names) for grid in grids]
    if options.sheet or grids[0].sheet is None:
        return sheets
    filled = [(grid, header) for grid, header in sheets if header.stop < len(grid) and header.found]
    fitting = [(grid, header) for grid, header in filled if is_complete(names.declared, header)]
    most = max((len(header.found) for _, header in filled), default=0)
    fitting = fitting or [(grid, header) for grid, header in filled if len(header.found) == most]
    if not fitting:  # the closest sheet's faults are the ones worth telling
        return [max(sheets, key=lambda sheet: (len(sheet[1].found), not sheet[0].is_hidden))]
    visible = [sheet for sheet in fitting if not sheet[0].is_hidden]
    chosen = [sheet for sheet in visible if key(sheet[0].sheet or "") == key(names.declared.name)] or visible
    yearly = _yearly([sheet for sheet in filled if not sheet[0].is_hidden])
    is_yearly = all(any(grid is other for other, _ in yearly) for grid, _ in chosen)
    if chosen and is_yearly and _has_dated_rows(names):
        chosen = yearly
    elif len(chosen) != 1:
        text = (
            Text("More than one sheet could hold this table. Which is to be read?")
            if visible
            else Text("Only a hidden sheet holds this table. Is it to be read?")
        )
        log.ask(which_sheet(text, _titles(visible or fitting), _titles(yearly)))
        return []
    rest = [sheet for sheet in sheets if all(sheet[0] is not grid for grid, _ in chosen)]
    if rest:
        note = Text("Other sheets were not read for this table: {names}.", names=some(_titles(rest)))
        log.notes.append(note)
    if rivals := _titles([sheet for sheet in rest if _is_alike(*sheet, chosen[0][1])]):
        text = Text("Other sheets with much the same columns were not read: {names}.", names=some(rivals))
        log.warn(
            "sheet_not_read",
            text,
            Text("If they belong to this table, name the sheets to read under the setting sheet."),
        )
    return chosen


def share_lots(sheets: Sequence[Headed]) -> bool:
    lots = [
        {str(cell) for cell in grid.distinct(position, header.stop)[0] if cell and not word_of(cell)}
        for grid, header in sheets
        for position, column in header.named.items()
        if column.kind == "lot"
    ]
    return sum(map(len, lots)) > len(set().union(*lots))


def _titles(sheets: Sequence[Headed]) -> list[str]:
    return [grid.sheet or "" for grid, _ in sheets]


def _yearly(sheets: list[Headed]) -> list[Headed]:
    """The sheets that are named after years, if their names differ in nothing else."""
    marked = [(s, mark) for s in sheets if (mark := mark_in(s[0].sheet or "")) and mark.kind == "year"]
    is_series = len(marked) > 1 and len({key(mark.rest) for _, mark in marked}) == 1
    return [sheet for sheet, _ in marked] if is_series else []


def _has_dated_rows(names: Names) -> bool:
    """Each year's tests can be put together. Each year's stock, or months without a year, cannot."""
    stock = names.columns.get("quantity")
    is_dated = "test_year" in names.columns or "date" in names.columns
    return is_dated and "period" not in names.columns and not (stock and stock.required)


def which_sheet(text: Text, titles: list[str], yearly: Sequence[str] = ()) -> Doubt:
    choices = [only([title], {"sheet": title}) for title in titles[:_MOST_OFFERED]]
    if len(together := [*yearly] or titles) > 1:
        label = Text("{names} together, if they are of one item and share no row", names=some(together))
        choices.insert(0 if yearly else len(choices), Choice(label, {"sheet": together}))
    return Doubt("sheet_in_doubt", text, choices)


def _is_alike(grid: Grid, rival: Header, header: Header) -> bool:
    shared = len(rival.found & header.found)
    return rival.stop < len(grid) and (shared == len(header.found) or shared >= max(3, len(header.found) - 1))

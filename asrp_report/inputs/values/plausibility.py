"""Figures that can be read but not taken at face value: wild values, running totals, stock that is left over."""

import numpy as np

from ...wording.numbers import number
from ...wording.text import Text
from ..grid import Indices, Mask
from ..headers.names import TALLIES
from ..headers.vocabulary import LEFT_OVER
from ..messages import Choice
from ..quoting import quoted, some
from ..schema import Range
from ..sheet import Sheet
from ..spelling import units
from .cells import Cells

_MOST_COMPARED = 30


def check_plausibility(sheet: Sheet) -> None:
    _question_running_totals(sheet)
    _question_stock_left(sheet)
    for column in sheet.of_kind("count", "number"):
        declared, rows = column.declared, sheet.is_data & column.is_read & ~sheet.is_faulty
        if isinstance(declared.plausible, tuple):
            low, high = declared.plausible
            is_outside = rows & ((column.value < low) | (column.value > high))
            _question(sheet, column, is_outside & ~sheet.is_kept, declared.plausible)
            _question(sheet, column, is_outside & sheet.is_kept)
        elif column.is_measure and declared.required:
            _question(sheet, column, _far_from_the_rest(column, rows) & ~sheet.is_kept)


def _far_from_the_rest(column: Cells, rows: Mask) -> Mask:
    """Where the values keep close together: a fifth or five times the usual, as a slip of the point gives."""
    if rows.sum() < 5:
        return np.zeros_like(rows)
    low, usual, high = np.percentile(column.value[rows], (25, 50, 75), method="nearest")
    is_far = (np.abs(column.value - usual) > 10 * (high - low)) & (2 * (high - low) < usual)
    is_wild: Mask = rows & is_far & ((column.value >= 5 * usual) | (5 * column.value <= usual))
    return is_wild


def _question(sheet: Sheet, column: Cells, rows: Mask, believable: Range | None = None) -> None:
    """Values outside a believable range are refused; others are named."""
    if not rows.any():
        return
    lots, numbers = sheet.of_kind("lot")[:1], sheet.numbers[rows].tolist()
    texts = (
        "".join(f"{lot.value[i]}: " for lot in lots) + column.typed(i) for i in np.flatnonzero(rows)[:50]
    )
    fields: dict[str, object] = {
        "header": quoted(column.header),
        "values": some(texts, 3),
        "rows": sheet.named(rows),
    }
    if believable:
        fields |= {"low": number(believable[0], None), "high": number(believable[1], None)}
        text = Text("{header} has {values} ({rows}), where only {low} to {high} is believable.", **fields)
        advice = Text("Check the value and its unit against the test record, and correct it.")
    else:
        text = Text("A value under {header} is far from the usual but was used: {values} ({rows}).", **fields)
        advice = Text("One such value can decide a code.")
    confirm = Choice(Text("The test record confirms it"), {"keep_rows": numbers[:100]})
    choices = [] if sheet.is_kept[rows].all() else [confirm]
    sheet.ask("implausible_value", text, choices, advice, bool(believable), [column.position], numbers)


def _question_running_totals(sheet: Sheet) -> None:
    """A count that only grows within its lot may be a running total, where a header or title speaks of one.

    A sample that accumulates another column surely is one, whatever the spec says of either.
    """
    lots, rows = sheet.of_kind("lot"), np.flatnonzero(sheet.is_data)
    if not (lots or sheet.names.counts_of):
        return
    lot = lots[0].which if lots else np.zeros(len(sheet.numbers), dtype=np.intp)
    rows = rows[np.argsort(lot[rows], kind="stable")]
    is_later = np.diff(lot[rows]) == 0
    later = np.sort(rows[1:][is_later])
    numbers = sheet.numbers[later].tolist()
    counts = [c for c in sheet.summed if c.concept in TALLIES[:3] and c.block is None and numbers]
    for column in sorted(counts, key=lambda column: column.concept != "tested"):
        is_sample, header = column.concept == "tested", quoted(column.header)
        steps = np.diff(column.value[rows])[is_later]
        if (steps < int(is_sample)).any() or not column.value[rows[:-1]][is_later].any():
            continue
        is_told = any(map(units.says_running_total, [column.header, *(sheet.titles if is_sample else ())]))
        advice, choices = Text("If it is, give each row the counts of its own test alone."), []
        if (is_told or is_sample) and (part := _accumulated(sheet, column, lot, 1 if is_told else 3)):
            text = Text("{header} is the running total of {part}.", header=header, part=quoted(part))
            advice = Text("Delete the running totals, so that each row has the counts of its own test alone.")
        elif is_told and not sheet.is_kept[later].all():
            text = Text(
                "{header} grows from each row of a lot to the next. Is it a running total?", header=header
            )
            choices.append(Choice(Text("No, each row is a sample of its own"), {"keep_rows": numbers}))
        else:
            continue
        sheet.ask("sample_repeated", text, choices, advice, True, [column.position], numbers)
        return


def _accumulated(sheet: Sheet, column: Cells, lots: Indices, least_rows: int) -> str | None:
    """The header of the column whose running total this one is."""
    total = sheet.profile(column.position, sheet.is_data)
    for position in range(min(sheet.codes.shape[1], _MOST_COMPARED)):
        part = sheet.profile(position, sheet.is_data)
        if part.holds == "numbers" and total.accumulates(part, lots) >= least_rows:
            return sheet.title(position)
    return None


def _question_stock_left(sheet: Sheet) -> None:
    """A sample is drawn from the stock before the test. What is left after it makes the sample look larger."""
    tested = sheet.amount("tested")
    if not sheet.names.has_failures or tested is None or not np.nansum(tested):
        return
    for column in (c for c in sheet.columns if c.concept in ("quantity", "lot_size")):
        name, position = column.declared.name, column.position
        if LEFT_OVER.within(column.header) and name not in sheet.options.columns:
            text = Text("Does {header} still include the rounds tested?", header=quoted(column.header))
            choice = sheet.reading_as(Text("Yes, it is the stock before the test"), name, position)
            sheet.ask("stock_in_doubt", text, [choice], Text("If not, add them to it."), columns=[position])

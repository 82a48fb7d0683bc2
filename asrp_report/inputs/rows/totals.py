"""Total and subtotal rows: checked against the rows that they sum, and never counted."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...wording.text import Text
from ..arrays import rounding
from ..grid import Mask
from ..headers.names import TALLIES
from ..quoting import quoted, rows_named
from ..roles import Row
from ..sheet import Sheet
from ..spelling.text import plain
from ..spelling.words import is_dash
from ..values.cells import BAD, READ
from .runs import Runs, amounts_of
from .total_labels import Label, Word, find_labels
from .unnamed_totals import summaries_by_content

_MOST_SEARCHES = 200
_TALLY = re.compile(r"(\d{1,9})(?: ?/ ?(\d{1,9}))? ?[발회]?", re.ASCII)
_MEAN = re.compile(r"mean|av(?:era)?g|평균", re.IGNORECASE)
_DIGITS = re.compile(r"\d")
_MEND = Text("Correct the total or the rows. If this row is data and no total, give it another name.")


def skip_totals(sheet: Sheet, words: NDArray[np.uint8]) -> None:
    labels, doubtful = find_labels(sheet, words)
    _take_out(sheet, labels)
    labels |= _take_out(sheet, summaries_by_content(sheet, doubtful))
    if not labels:
        return
    _check_means(sheet, labels)
    agreeing = _check_sums(sheet, labels) + _check_tallies(sheet, labels)
    unchecked = sorted(labels.keys() - agreeing)
    if agreeing:
        _dashes_as_none(sheet, agreeing)
        note = Text(
            "Totals ({rows}) agree with the rows that they sum, and were not counted.",
            rows=sheet.named(agreeing),
        )
        sheet.note(note)
    if unchecked:
        note = Text("Summary rows ({rows}) were neither checked nor counted.", rows=sheet.named(unchecked))
        sheet.note(note)
    has_gap = sheet.any_of(sheet.columns, lambda column: ~column.is_read)
    if skipped := [index for index in unchecked if not has_gap[index] and _is_unsure(labels[index], sheet)]:
        text = Text(
            "Complete rows were left out as totals by their name alone ({rows}).", rows=sheet.named(skipped)
        )
        sheet.log.warn("total_in_doubt", text, Text("If they are data, give them another name."))


def _dashes_as_none(sheet: Sheet, totals: list[int]) -> None:
    """A dash for the failures is none where no zero is ever written, and a total counts the row as tested."""
    tested = [c for c in sheet.columns if c.concept == "tested" and c.is_read[totals].any()]
    for place, column in enumerate(sheet.columns):
        is_totalled = column.concept in TALLIES[2:] and column.is_summed and column.is_read[totals].any()
        if tested and is_totalled and not (sheet.is_data & column.is_read & (column.value == 0)).any():
            is_dashed = column.rows_where(is_dash)
            if (rows := sheet.is_data & is_dashed & tested[0].is_read).any():
                which = np.where(rows, len(column.cells), column.which)
                states, values = np.append(column.states, np.uint8(READ)), np.append(column.values, 0)
                sheet.columns[place] = replace(
                    column, cells=[*column.cells, "-"], which=which, states=states, values=values
                )
                header = quoted(column.header)
                note = Text("A dash under {header} was read as none, as the total has it.", header=header)
                sheet.note(note)


def _take_out(sheet: Sheet, labels: dict[int, Label]) -> dict[int, Label]:
    sheet.set_role([index for index, label in labels.items() if label.word == Word.STATISTIC], Row.STATISTIC)
    sheet.set_role(list(labels), Row.TOTAL)
    return labels


def _is_unsure(label: Label, sheet: Sheet) -> bool:
    """Of a row without gaps. An average in the place of a lot has no year of its own."""
    others = [column.position != label.position for column in sheet.labels]
    if label.word == Word.STATISTIC:
        return any(others) and not all(others)
    return label.word != Word.SURE


def _check_tallies(sheet: Sheet, labels: dict[int, Label]) -> list[int]:
    """Below a column of hits and misses, a lone total gives the hits, the rows, or both as in 8/11."""
    totals = [index for index, label in labels.items() if label.word != Word.STATISTIC]
    agreeing = []
    for column in (c for c in sheet.columns if c.kind == "flag" and len(totals) == 1):
        index, flags = totals[0], column.value[column.is_read & sheet.is_data]
        if not (tally := _TALLY.fullmatch(plain(column.typed(index)))):
            continue
        stated, yes = [int(part) for part in tally.groups() if part], int(flags.sum())
        if stated in ([yes], [len(flags)], [yes, len(flags)]):
            agreeing.append(index)
        elif not (column.state[sheet.is_data] == BAD).any():
            message = _disagreement(labels[index], column.typed(index), f"{yes}/{len(flags)}")
            sheet.log.add(column.problem(index, sheet.number(index), message, _MEND))
    return agreeing


def _disagreement(label: Label, stated: str, total: str) -> Text:
    return Text(
        'The total row "{label}" gives {stated}, but the rows sum to {total}.',
        label=label.text or "–",
        stated=stated,
        total=total,
    )


def _check_sums(sheet: Sheet, labels: dict[int, Label]) -> list[int]:
    """Log each total that matches no set of rows that it could mean; return those that do."""
    # With an unreadable cell in it, a column's sum would only raise a second, misleading problem.
    has_result = sheet.is_data & sheet.has(sheet.summed, READ)
    columns = [column for column in sheet.summed if not (has_result & (column.state == BAD)).any()]
    has_figure = sheet.has(columns, READ)
    if not (totals := [i for i in sorted(labels) if labels[i].word != Word.STATISTIC and has_figure[i]]):
        return []
    runs, amounts, agreeing = Runs(sheet, totals), amounts_of(columns, sheet.is_data), []
    # The total of a year goes back to that of the last year, past the totals of its lots.
    kinds = [f"{labels[i].position} {_DIGITS.sub('', labels[i].text)}" for i in totals]
    runs.spans.append((pd.Series(totals).groupby(kinds).shift(fill_value=0).to_numpy(), runs.suspects))
    # A total may or may not take in the rows that the spec leaves out.
    with_skipped = amounts_of(columns, sheet.is_data | (sheet.roles == Row.LEFT_OUT))
    candidates = np.stack([*runs.over(amounts), *runs.over(with_skipped)], axis=1)
    stated, searches = runs.stated(columns), 0
    slacks = rounding(stated) + 1e-12 * np.abs(stated)
    for index, sums, own, slack in zip(totals, candidates, stated, slacks, strict=True):
        if (np.abs(sums - own) > slack).any(axis=1).all() and (searches := searches + 1) <= _MOST_SEARCHES:
            sums = np.vstack([sums, amounts[_rows_like(sheet, index, labels[index])].sum(axis=0)])
        if not (is_wrong := np.abs(sums - own) > slack).any(axis=1).all():
            agreeing.append(index)
            continue
        nearest = np.where(sums.any(axis=1), np.nansum(np.abs(sums - own), axis=1), np.inf).argmin()
        for place in np.flatnonzero(is_wrong[nearest]).tolist():
            message = _disagreement(labels[index], f"{own[place]:,.15g}", f"{sums[nearest, place]:,.15g}")
            sheet.log.add(columns[place].problem(index, sheet.number(index), message, _MEND))
    return agreeing


def _rows_like(sheet: Sheet, index: int, label: Label) -> Mask:
    """The rows anywhere that share the total's own year, lot or group."""
    shared = [
        column for column in sheet.labels if column.is_read[index] and column.position != label.position
    ]
    return ~sheet.any_of(shared, lambda column: column.value != column.value[index])


def _check_means(sheet: Sheet, labels: dict[int, Label]) -> None:
    """A mean that is not that of its rows shows a slip, or rows that whoever took it did not count."""
    has_value = sheet.has([column for column in sheet.measures if column.declared.required], READ)
    means = [index for index in sorted(labels) if has_value[index] and _MEAN.search(labels[index].text)]
    if not means or any(column.concept == "tested" for column in sheet.columns):
        return
    if numbers := sheet.numbers[means][~Runs(sheet, means).means()].tolist():
        text = Text("A mean in the sheet is not that of the rows read ({rows}).", rows=rows_named(numbers))
        advice = Text("Check those rows for a slip, and for rounds that were not meant to count.")
        sheet.ask("mean_differs", text, advice=advice, refuses=False, rows=numbers)

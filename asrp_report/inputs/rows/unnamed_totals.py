"""Rows that no sure word marks, but whose figures are the sum or mean of their neighbours.

Small counts agree by chance, so the figures alone remove no row: it must also stand out, by a word such as "all" or
by a gap in a column that its neighbours fill. Where that evidence is thin, the reader asks.
"""

import re
from collections.abc import Iterator

import numpy as np

from ...wording.text import Text
from ..arrays import Floats
from ..grid import Indices, Mask
from ..headers.vocabulary import Topic, topic
from ..quoting import some
from ..sheet import Sheet
from ..values.cells import EMPTY, READ
from .runs import Runs, amounts_of, running_sums
from .total_labels import Label, Word

_OF_A_ROUND = re.compile(r"max|min|최[대소]|\S+ \S+ ", re.IGNORECASE)
"""A remark that names an extreme, or is a sentence."""
_BEYOND_CHANCE = 3.5
"""On the scale of `Runs.sums`."""


def summaries_by_content(sheet: Sheet, doubtful: dict[int, Label]) -> dict[int, Label]:
    """The rows that are shown to be summaries, by index. Those that only may be are questioned."""
    is_open = sheet.is_data & ~sheet.is_kept & sheet.has(sheet.results, READ)
    found = _worded(sheet, {index: label for index, label in doubtful.items() if is_open[index]})
    is_open[list(doubtful)] = False
    takes_sums = not sheet.names.declared.repeats_expected
    unsure: set[int] = set()
    for position, is_gap, is_word in _odd_cells(sheet, is_open):
        runs = Runs(sheet, np.flatnonzero(is_gap))
        weight = runs.sums() * (takes_sums or is_word is not None)
        is_total = (weight > 0).all() and weight.sum() >= _BEYOND_CHANCE
        for index in runs.suspects[weight > 0].tolist():
            found.setdefault(index, Label(Word.POSSIBLE, position, "")) if is_total else unsure.add(index)
        if is_word is not None:
            statistics = runs.suspects[runs.means() | runs.spreads()].tolist()
            found |= dict.fromkeys(statistics, Label(Word.STATISTIC, position, ""))
            _question_words(sheet, {i: position for i in np.flatnonzero(is_word).tolist() if i not in found})
    rows, is_named = np.flatnonzero(is_open), sheet.has(sheet.labels, READ)
    if takes_sums and len(rows) > 2 and is_named[rows[:-1]].all() and not is_named[rows[-1]]:  # a bare =SUM()
        found |= _worded(sheet, {int(rows[-1]): Label(Word.POSSIBLE, sheet.columns[0].position, "")})
    if takes_sums and not found:
        is_open[list(unsure)] = False
        unsure |= _full_sums(sheet, is_open)
    _question_sums(sheet, sorted(unsure - found.keys()), refuses=True)
    return found


def _worded(sheet: Sheet, doubtful: dict[int, Label]) -> dict[int, Label]:
    """Where one row with a word such as "all" or "max" is a summary, so are the others with that word."""
    if not doubtful:
        return {}
    runs = Runs(sheet, sorted(doubtful))
    is_statistic = [doubtful[index].word == Word.STATISTIC for index in sorted(doubtful)]
    is_proven = np.where(is_statistic, runs.means(), runs.sums(by_largest=True) > 0)
    proven = {doubtful[index] for index in runs.suspects[is_proven].tolist()}
    statistics, totals = {}, []
    for index, label in (item for item in sorted(doubtful.items()) if item[1] not in proven):
        about = topic(sheet.title(label.position))
        if label.word != Word.STATISTIC:
            totals += [index] * (about is not Topic.REMARK and not sheet.names.declared.repeats_expected)
        elif about is not Topic.CONDITION and not (about is Topic.REMARK and _OF_A_ROUND.match(label.text)):
            statistics[index] = label.position
    _question_words(sheet, statistics if sheet.measures else {})
    if totals:
        text = Text(
            "Rows that resemble a total but do not add up were counted ({rows}).", rows=sheet.named(totals)
        )
        sheet.ask_whether_data("total_in_doubt", text, sheet.numbers[totals].tolist(), refuses=False)
    return {index: label for index, label in doubtful.items() if label in proven}


def _odd_cells(sheet: Sheet, is_open: Mask) -> Iterator[tuple[int, Mask, Mask | None]]:
    """For each column of labels, the rows that leave it empty; for one of serial numbers, also those with words."""
    used = {column.position: column for column in sheet.columns}
    first_result = min((p for p, column in used.items() if not column.is_label), default=0)
    groups = sheet.groups
    for position in sorted({*range(first_result), *(p for p, column in used.items() if column.is_label)}):
        is_gap = is_open & (
            used[position].state == EMPTY if position in used else sheet.codes[:, position] == 0
        )
        is_word = None
        if position not in used or used[position].kind == "text":
            profile = sheet.profile(position, is_open)
            has_digit = np.array(
                [any(map(str.isdigit, str(cell)[:40])) for cell in profile.cells], dtype=bool
            )
            is_figure = has_digit[profile.which] & is_open
            if (is_open & ~is_figure).any() and sheet.profile(position, is_figure).counts_up(groups):
                is_gap, is_word = is_open & ~is_figure, profile.is_filled & ~is_figure
        if is_gap.any() and (is_word is not None or 2 * is_gap.sum() <= is_open.sum()):
            yield position, is_gap, is_word


def _digits(amounts: Floats) -> Floats:
    """By row. Round figures agree by chance as easily as small ones, so 900 counts as 90."""
    figures = np.abs(amounts)
    for _ in range(9):
        figures = np.where(figures % 100 == 0, figures / 10, figures)
    digits: Floats = np.log10(1 + figures).sum(axis=1)
    return digits


def _full_sums(sheet: Sheet, is_open: Mask) -> set[int]:
    """The last row of the table, or of every lot's test, that is the sum of the others with nothing to show it."""
    summed, rows = sheet.summed, np.flatnonzero(is_open)
    if not summed or len(rows) < 3:
        return set()
    amounts = amounts_of(summed, is_open)[rows]
    running = running_sums(amounts)
    for keys in (sheet.groups[rows], 0 * rows):
        starts: Indices = np.flatnonzero(np.diff(keys, prepend=-1))
        lasts = np.append(starts[1:], len(rows)) - 1
        starts, lasts = starts[lasts - starts > 1], lasts[lasts - starts > 1]
        if not len(lasts) or not np.allclose(running[lasts] - running[starts], amounts[lasts], rtol=1e-12):
            continue
        shown = np.count_nonzero(amounts[lasts], axis=1) * (lasts - starts) > 2
        weight = (_digits(amounts[lasts]) + lasts - starts - 2)[shown].sum()
        if weight >= _BEYOND_CHANCE:
            return set(rows[lasts].tolist())
        _question_sums(sheet, rows[lasts].tolist() if weight else [], refuses=False)
        return set()
    # In the midst of a table, the sum of the few rows above is the likelier by chance the more rows there are.
    for count in (2, 3, 4, 5) if len(summed) > 1 else ():
        is_sum = (running[count:-1] - running[: -count - 1] == amounts[count:]).all(axis=1)
        is_sum &= np.count_nonzero(amounts[count:], axis=1) > 1
        is_sum[is_sum] = _digits(amounts[count:][is_sum]) > 1.7 + np.log10(len(rows))
        if is_sum.any():
            _question_sums(sheet, rows[count:][is_sum].tolist(), refuses=False)
            break
    return set()


def _question_sums(sheet: Sheet, indices: list[int], refuses: bool) -> None:
    if not indices:
        return
    rows = sheet.named(indices)
    if refuses:
        text = Text(
            "A row is the sum of other rows, but is not named as a total ({rows}). Is it one?", rows=rows
        )
    else:
        text = Text("A row that is the sum of the rows above it was counted as data ({rows}).", rows=rows)
    sheet.ask_whether_data("total_in_doubt", text, sheet.numbers[indices].tolist(), refuses)


def _question_words(sheet: Sheet, positions: dict[int, int]) -> None:
    """By row, where the word stands: that of a warming round, a reference round or a statistic."""
    if rows := list(positions):
        words = some((sheet.texts(index)[positions[index]] for index in rows[:100]), 3)
        text = Text(
            "Some rows are named unlike the rest ({rows}): {words}. Are they data?",
            rows=sheet.named(rows),
            words=words,
        )
        sheet.ask_whether_data("row_in_doubt", text, sheet.numbers[rows].tolist(), refuses=True)

"""Column widths for a table, so that a number or a word is never broken while prose wraps."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from .elements import Grid

_TABLE_WIDTH = 104.0  # in digits of the table's font
DENSE_WIDTH = 123.0
SOFT_BREAK = "\u200b"
_PADDING = 2.4
_GAP_AFTER_NUMBERS = 1.5
_LONGEST_WORD, _DIGEST_WIDTH = 24, 66
_LINES_KEPT_TOGETHER, _LINES_OF_AN_UNCUT_TABLE = 8, 24
_FAVOUR_TO_SHORT = 5
_MOST_ROWS_TO_REFINE = 20


class ColumnWidths(NamedTuple):
    """How a table is to be set. `percentages` are the columns' shares of its width."""

    percentages: list[float]
    is_dense: bool
    """The table needs a smaller font, or is only for reference."""
    is_short: bool
    """The table is too short to be worth splitting over pages."""
    table_percentage: int
    """Of the text's width. A few columns of raw data are hard to follow across the whole page."""
    lines: int
    """About how many lines of text the table is high."""


@lru_cache(maxsize=4096)
def width_in_digits(text: str) -> float:
    """About how wide a text is in the PDF's fonts."""
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in " ,.;:()il|\u00a0":
        return 0.55
    if character == SOFT_BREAK:
        return 0
    if character in "%mwMW":
        return 1.7
    if character.isascii():
        return 1.25 if character.isupper() else 1.03
    return 1.85 if unicodedata.east_asian_width(character) == "W" else 1.15


def least_width(grid: Grid) -> float:
    """The digits that a table needs if no word is to be broken."""
    return sum(_least_widths(grid))


def _least_widths(grid: Grid) -> list[float]:
    least = []
    for index, header in enumerate(grid.headers):
        texts = {row.cells[index].text for row in grid.rows if row.role != "band"}
        words = {word for text in (header, *texts) for word in re.split(f"[ \n{SOFT_BREAK}]", text)}
        longest = max(map(width_in_digits, words)) * 1.04
        is_digest = any(re.fullmatch("[0-9a-f]{64}", text) for text in texts)
        least.append((_DIGEST_WIDTH if is_digest else min(longest, _LONGEST_WORD)) + _padding(grid, index))
    return least


def _padding(grid: Grid, index: int) -> float:
    follows_numbers = index > 0 and grid.numeric[index - 1] and not grid.numeric[index]
    return _PADDING + _GAP_AFTER_NUMBERS * follows_numbers


def column_widths(grid: Grid) -> ColumnWidths:
    """Gives each column its longest word, and the rest of the room to those that would wrap most."""
    rows = [[cell.text for cell in row.cells] for row in grid.rows if row.role != "band"]
    least, most, needs = _least_widths(grid), [], []
    for index, header in enumerate(grid.headers):
        unwrapped = [width_in_digits(line) for row in rows for line in row[index].split("\n")]
        padding = _padding(grid, index)
        needs.append([width + padding for width in (min(width_in_digits(header), 22), *unwrapped)])
        most.append(max(least[index], *needs[-1]))
    is_dense = grid.is_dense or sum(least) > _TABLE_WIDTH or grid.role in ("data", "record")
    room = DENSE_WIDTH if is_dense else _TABLE_WIDTH
    natural = round(100 * (sum(most) + 4 * len(most)) / room)
    share = max(natural, 50) if grid.role == "data" and natural < 75 else 100
    widths = _share(least, most, needs, room * share / 100)
    if sum(most) > room and len(rows) <= _MOST_ROWS_TO_REFINE:
        for prose in sorted(range(len(most)), key=most.__getitem__)[-2:]:
            widths = _with_fewer_lines(widths, least, prose, [grid.headers, *rows])
    if grid.panels > 1:
        columns = len(widths) // grid.panels
        widths = [max(widths[index::columns]) for index in range(columns)] * grid.panels
    if grid.role == "figures":
        widths = [_TABLE_WIDTH / len(widths)] * len(widths)
    height = sum(max(map(_lines, row, widths)) for row in rows)
    lines = height + max(map(_lines, grid.headers, widths)) + len(grid.rows) - len(rows)
    percentages = [round(100 * width / sum(widths), 2) for width in widths]
    together = _LINES_OF_AN_UNCUT_TABLE if grid.is_uncut else _LINES_KEPT_TOGETHER
    is_short = height <= together and (grid.role != "record" or max(least) > _DIGEST_WIDTH)
    return ColumnWidths(percentages, is_dense, is_short, share, lines)


def _with_fewer_lines(
    widths: list[float], least: list[float], prose: int, rows: Sequence[Sequence[str]]
) -> list[float]:
    """Gives a column of prose what the others can spare, as far as that makes the table shorter."""

    def height(choice: list[float]) -> int:
        return sum(max(map(_lines, row, choice)) for row in rows)

    def giving(choice: list[float], column: int, digits: float) -> list[float]:
        change = {column: -digits, prose: digits}
        return [width + change.get(index, 0) for index, width in enumerate(choice)]

    others = [column for column in range(len(widths)) if column != prose and widths[column] > least[column]]
    narrowest = widths
    for column in others:
        narrowest = giving(narrowest, column, widths[column] - least[column])
    best = narrowest
    for column in others:  # each takes back the most that costs no line
        spared = round(widths[column] - least[column])
        best = min((giving(best, column, -digits) for digits in range(spared, -1, -1)), key=height)
    return min(widths, best, key=height)


@lru_cache(maxsize=4096)
def _lines(text: str, width: float) -> int:
    count = 0
    for line in text.split("\n"):
        used = math.inf
        for word in map(width_in_digits, line.split(" ")):
            used += word + 0.55
            if used > width - _PADDING:
                count, used = count + 1 + int(word // width), word % width
    return count


def _share(least: list[float], most: list[float], needs: list[list[float]], room: float) -> list[float]:
    """`needs` holds, for each column, the width that each of its lines would take unwrapped."""
    if sum(most) <= room:
        return [width + (room - sum(most)) / len(most) for width in most]

    def gain(column: int) -> float:
        """How fast the sum of the squares of its cells' heights falls as a column widens."""
        wrapped = sum(need**2 for need in needs[column] if need > widths[column])
        return (_FAVOUR_TO_SHORT if most[column] <= _LONGEST_WORD else 1) * wrapped / widths[column] ** 3

    widths = list(least)
    gains = [gain(column) for column in range(len(widths))]
    for _ in range(int(room - sum(least))):
        column = gains.index(max(gains))
        widths[column] += 1
        gains[column] = gain(column)
    return widths

"""Column widths for a table, so that a number or a word is never broken while prose wraps."""

import re
import unicodedata
from typing import NamedTuple

from ..compose.elements import Grid

_TABLE_WIDTH = 104.0  # in digits of the table's font
_DENSE_WIDTH = 123.0
_PADDING = 2.4
_LONGEST_WORD = 24
_LINES_KEPT_TOGETHER = 10


class ColumnWidths(NamedTuple):
    percentages: list[float]
    is_dense: bool
    """The table needs a smaller font."""
    is_short: bool
    """The table is too short to be worth splitting over pages."""


def _width(text: str) -> float:
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in " ,.;:()il|\u00a0":
        return 0.55
    if character in "%mwMW":
        return 1.7
    if character.isascii():
        return 1.25 if character.isupper() else 1.03
    return 1.85 if unicodedata.east_asian_width(character) == "W" else 1.15


def column_widths(grid: Grid) -> ColumnWidths:
    rows = [[cell.text for cell in row.cells] for row in grid.rows if row.role != "band"]
    least, most = [], []
    for index, header in enumerate(grid.headers):
        texts = {row[index] for row in rows}
        words = {word for text in (header, *texts) for word in re.split("[ \n]", text)}
        longest = max(map(_width, words)) * 1.04
        is_digest = any(re.fullmatch("[0-9a-f]{64}", text) for text in texts)
        least.append((66 if is_digest else min(longest, _LONGEST_WORD)) + _PADDING)
        lines = [line for text in texts for line in text.split("\n")]
        most.append(
            max(least[-1], min(_width(header), 22) + _PADDING, *(_width(x) + _PADDING for x in lines))
        )
    is_dense = sum(least) > _TABLE_WIDTH
    widths = _share(least, most, _DENSE_WIDTH if is_dense else _TABLE_WIDTH)
    height = sum(
        max(_width(text) // width + 1 for text, width in zip(row, widths, strict=True)) for row in rows
    )
    percentages = [round(100 * width / sum(widths), 2) for width in widths]
    return ColumnWidths(percentages, is_dense, height <= _LINES_KEPT_TOGETHER)


def _share(least: list[float], most: list[float], room: float) -> list[float]:
    if sum(most) <= room:
        return [width + (room - sum(most)) / len(most) for width in most]
    # Short columns get all that they want before long ones get more than a fair part.
    widths, spare = list(least), room - sum(least)
    while spare > 0.01:
        wants = [
            (wanted - have) ** 0.6 if wanted > have else 0 for wanted, have in zip(most, widths, strict=True)
        ]
        if not any(wants):
            break
        widths = [
            min(m, w + spare * want / sum(wants)) for m, w, want in zip(most, widths, wants, strict=True)
        ]
        spare = room - sum(widths)
    return widths

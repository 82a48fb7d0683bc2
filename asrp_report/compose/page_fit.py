"""Estimates how much of a page some elements take, so that the decision sheet can be made to fit one.

The sizes follow report.css, and err on the large side: the editable formats set text a little looser. The PDF
gives what is left of its page to the figure.
"""

import math
import re
from collections.abc import Iterable

from .column_widths import column_widths, width_in_digits
from .elements import Element, Grid, Heading, Listing, Paragraph, Picture, Runs, plain_text

PAGE_MM = 247
_DIGITS_ON_A_LINE, _DIGITS_ON_A_KOREAN_LINE = 96, 87
_HANGUL = re.compile("[가-힣]")
_LINE_MM, _TABLE_LINE_MM = 5.3, 4.15
_DENSE_LINE_MM, _DENSE_KOREAN_LINE_MM = 3.3, 3.6


def height_mm(elements: Iterable[Element]) -> float:
    """About how tall the elements are, one below the other."""
    return sum(map(_height, elements))


def _lines(runs: Runs, share: float = 1) -> int:
    text = plain_text(runs)
    room = share * (_DIGITS_ON_A_KOREAN_LINE if _HANGUL.search(text) else _DIGITS_ON_A_LINE)
    return sum(math.ceil(width_in_digits(line) / room) for line in text.split("\n"))


def _table_text_mm(grid: Grid) -> float:
    """The key figures' labels wrap less often than is counted. In other tables the count is close."""
    widths, rows = column_widths(grid), len(grid.rows) + 1
    dense_line = _DENSE_KOREAN_LINE_MM if _HANGUL.search("".join(grid.headers)) else _DENSE_LINE_MM
    share = 0.8 if grid.role == "figures" else 1
    return (dense_line if widths.is_dense else _TABLE_LINE_MM) * (rows + share * (widths.lines - rows))


def _height(element: Element) -> float:
    match element:
        case Heading():
            return 11 if element.level == 1 else 6.7
        case Paragraph(role="lead"):
            return 9 + 5.7 * _lines(element.runs, 0.84)
        case Paragraph(role="alert"):
            return 6 + 4.8 * _lines(element.runs, 1.08)
        case Paragraph():
            return 2.2 + _LINE_MM * _lines(element.runs)
        case Listing():
            return 2 + sum(0.5 + 4.8 * _lines(item, 1.04) for item in element.items)
        case Grid(role="figures"):
            return 8 + _table_text_mm(element)
        case Grid():
            rows = (1.3 if element.is_dense else 1.9) * (len(element.rows) + 1) + _table_text_mm(element)
            return 3 + rows + 4 * _lines(element.note, 1.2)
        case Picture():
            return element.height_mm + 6 + 4.4 * _lines(element.caption, 1.02) + 4 * _lines(element.note, 1.2)
    return 20

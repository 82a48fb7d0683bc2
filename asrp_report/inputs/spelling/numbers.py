"""Numbers as typed, with either decimal mark."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from ...wording.text import Text
from ..grid import Cell
from ..messages import Choice
from .text import Unreadable, plain

Mark = Literal[".", ","]
_COUNTER = r"발|개|건|회|정|기|년|ea|pcs|rds|rounds|years?|yrs?"
_MEASURE = r"m/s|ft/s|fps|[kcm]?m|ft|[km]?g|m?s|[km]?pa|psi|bar|ppm|미터"
_NUMBER = re.compile(
    rf"'?([-+]?)\s?([\d.,](?:[\d.,' ]{{0,40}}[\d.])?)(e[-+]?\d{{1,3}})?\s?(?:(%|{_COUNTER})|({_MEASURE}))?",
    re.ASCII,
)
_PLAIN_DECIMAL = re.compile(r"-?\d+\.(?:\d\d?|\d{4,})", re.ASCII)
_GROUPED = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_BOUNDS = {
    -1: re.compile(r"(?:<=?|[≤≦]|(?:less than|below|under) ) ?(.+)|(.+?) ?(?:미만|이하|or less)"),
    1: re.compile(r"(?:>=?|[≥≧]|(?:more than|greater than|above|over) ) ?(.+)|(.+?) ?(?:초과|이상|or more)"),
}
_NOT_DETECTED = re.compile(
    r"^(?:n\.?d\.?|not detected|[bl]o[dq]|bdl|불검출|미검출|(?:검출|정량) ?한계(?: ?미만)?) ?"
)
_FRACTION = re.compile(
    r"(\d{1,9}) ?[발개]? ?(?:/|of|out of) ?(\d{1,9}) ?[발개]?|(\d{1,9}) ?[발개]? ?중 ?(\d{1,9}) ?[발개]?"
)
_DIGITS_ONLY = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


class Readings(NamedTuple):
    """A text's value under each decimal mark that can read it."""

    with_point: float | None
    with_comma: float | None
    is_percent: bool = False
    unit: str = ""
    """A unit of measure typed after the number."""


_NO_NUMBER = Readings(None, None)


def readings(cell: Cell) -> Readings:
    """
    >>> readings("1,234")[:2], readings("1,5")[:2], readings("1.234,5")[:2]
    ((1234.0, 1.234), (None, 1.5), (None, 1234.5))
    """
    if not isinstance(cell, str):
        if cell.kind not in ("number", "percent"):
            return _NO_NUMBER
        return Readings(float(cell.value), float(cell.value), cell.kind == "percent")
    if cell.isascii() and cell.isdigit():
        return Readings(value := float(cell), value)
    if _PLAIN_DECIMAL.fullmatch(cell):
        return Readings(float(cell), None)
    match = _NUMBER.fullmatch(plain(cell))
    if not match or not match[2].strip(".,' "):
        return _NO_NUMBER
    sign, digits, exponent, counter, unit = match.groups("")
    point, comma = (
        float(sign + digits.translate(_DIGITS_ONLY[mark]) + exponent)
        if _GROUPED[mark].fullmatch(digits)
        else None
        for mark in ".,"
    )
    if exponent and point is not None and comma is not None:  # a mantissa has no thousands
        point, comma = (None, comma) if "," in digits else (point, None if "." in digits else comma)
    return Readings(point, comma, counter == "%", unit)


def bound(cell: Cell) -> tuple[int, Cell]:
    """The side on which the value lies, and the number.

    >>> bound("<0.05"), bound("0.9 이상"), bound("ND (<0.1)"), bound("0.3")
    ((-1, '0.05'), (1, '0.9'), (-1, '0.1'), (0, '0.3'))
    """
    if isinstance(cell, str) and cell and not (cell[0].isdigit() and cell[-1].isdigit()):
        text = re.sub(r"[()]", "", _NOT_DETECTED.sub("", plain(cell[:60])))
        for side, pattern in _BOUNDS.items():
            if (match := pattern.fullmatch(text)) and readings(match[1] or match[2]) != _NO_NUMBER:
                return side, match[1] or match[2]
    return 0, cell


def signed(cell: Cell, signs: Mapping[str, str]) -> Cell:
    """
    >>> [signed(cell, {"left": "-"}) for cell in ("Left 3.5", "2 m left", "left 2 left")]
    ['-3.5', '-2 m', '-2 left']
    """
    text = plain(cell) if isinstance(cell, str) else ""
    for word in sorted(signs, key=len, reverse=True):
        for rest in (text.removeprefix(word), text.removesuffix(word)):
            if rest != text and rest.strip()[:1].isdigit():
                return signs[word] + rest.strip()
    return cell


def is_not_detected(cell: Cell) -> bool:
    return _NOT_DETECTED.fullmatch(plain(str(cell)).lstrip("< ")) is not None


def fraction(cell: Cell) -> tuple[int, int] | None:
    """
    >>> fraction("2/36"), fraction("36발 중 2발")
    ((2, 36), (2, 36))
    """
    if not (match := _FRACTION.fullmatch(plain(str(cell)[:40]))):
        return None
    return (int(match[1]), int(match[2])) if match[1] else (int(match[4]), int(match[3]))


def proven_mark(column: Iterable[Readings]) -> Mark | None:
    """The mark of most of the values that only one mark can read."""
    lead = 0
    is_proven = False
    for point, comma, _, _ in column:
        if (point is None) != (comma is None):
            is_proven = True
            lead += 1 if comma is None else -1
    return None if not is_proven else "." if lead >= 0 else ","


def is_ambiguous(reading: Readings) -> bool:
    return reading.with_point is not None and reading.with_comma not in (None, reading.with_point)


def is_whole_either_way(reading: Readings) -> bool:
    return not ((reading.with_point or 0) % 1 or (reading.with_comma or 0) % 1)


_NOT_A_NUMBER = (
    Text("This is not a number."),
    Text("Write the number alone, and anything else in a column of its own."),
)
_AMBIGUOUS = (
    Text("The file does not show whether this mark separates decimals or thousands."),
    None,
    (
        Choice(Text("1,234.5 has a decimal point"), {"decimal": "."}),
        Choice(Text("1.234,5 has a decimal comma"), {"decimal": ","}),
    ),
)
_OTHER_MARK = (
    Text("This number does not use the decimal mark in force for its column."),
    Text("Write all numbers with the same decimal mark, and check the decimal setting if there is one."),
)


def chosen(reading: Readings, mark: Mark | None) -> float:
    point, comma, _, _ = reading
    if mark is None and is_ambiguous(reading):
        raise Unreadable(*_AMBIGUOUS)
    value = comma if mark == "," or (mark is None and point is None) else point
    if value is None:
        raise Unreadable(*(_NOT_A_NUMBER if point is None and comma is None else _OTHER_MARK))
    if not abs(value) < 1e100:
        raise Unreadable(*_NOT_A_NUMBER)
    return value

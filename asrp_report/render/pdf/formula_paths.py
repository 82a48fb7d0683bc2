"""A formula as PDF operators. WeasyPrint takes as long to read it as SVG as ziamath takes to typeset it."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

from ..formulas import formula_svg

_SVG = "{http://www.w3.org/2000/svg}"
_ATTRIBUTES = {"href", "x", "y", "width", "height", "fill"}
_OPERATORS = {"M": "m", "L": "l", "C": "c", "Q": "c", "Z": "h"}


class Outlines(NamedTuple):
    """The size is in CSS pixels, as are the operators."""

    width: int
    height: int
    operators: Sequence[str]


def typeset(formulas: Sequence[str]) -> dict[str, Outlines | str]:
    """Each formula by its LaTeX, as operators or else as SVG."""
    return {latex: _outlines(latex) for latex in formulas}


@cache
def _outlines(latex: str) -> Outlines | str:
    """The SVG itself where it holds more than black glyphs and bars."""
    svg = formula_svg(latex)
    root = ElementTree.fromstring(svg)
    left, top, width, height = map(float, root.attrib["viewBox"].split())
    symbols = {f"#{symbol.get('id')}": symbol for symbol in root.iter(f"{_SVG}symbol")}
    operators = [f"0 g 1 0 0 -1 {-left:.3f} {height + top:.3f} cm"]
    for element in (element for element in root if element.tag != f"{_SVG}symbol"):
        is_known = element.tag in (f"{_SVG}use", f"{_SVG}rect") and set(element.attrib) <= _ATTRIBUTES
        if not is_known or element.get("fill", "black") != "black":
            return svg
        x, y, across, down = (float(element.attrib[name]) for name in ("x", "y", "width", "height"))
        if element.tag == f"{_SVG}rect":
            operators.append(f"{x} {y} {across} {down} re f")
            continue
        symbol = symbols[element.attrib["href"]]
        x0, y0, _, tall = map(float, symbol.attrib["viewBox"].split())
        scale = down / tall
        place = f"{scale:.4f} 0 0 {scale:.4f} {x - scale * x0:.3f} {y - scale * y0:.3f} cm"
        operators += [f"q {place} {_path(path.attrib['d'])} f Q" for path in symbol if path.get("d")]
    return Outlines(max(math.ceil(width), 4), max(math.ceil(height), 4), operators)


@cache
def _path(data: str) -> str:
    return " ".join(_segments(data))


def _segments(data: str) -> Iterator[str]:
    last = [0.0, 0.0]
    for command, numbers in re.findall("([A-Z])([^A-Z]*)", data):
        points = [float(number) for number in numbers.split()]
        if command == "Q":
            x, y, *end = points
            points = [(a + 2 * b) / 3 for a, b in zip(last + end, (x, y, x, y), strict=True)] + end
        yield " ".join([*(f"{value:.3f}" for value in points), _OPERATORS[command]])
        last = points[-2:]

"""Reads a page that rhwp drew as SVG, and finds what a reader would call a misprint."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lxml import etree

_SLACK = 1.0  # pixels, of 96 to the inch
_ASCENT, _DESCENT = 0.72, 0.1  # of the size: the ink that most letters have
_OVERHANG = 3.0  # a full stop at the end of a full line may hang into the margin
_UNPRINTABLE = 24  # the edge of the paper
_NARROW = 0.4  # for a Latin letter whose width rhwp does not state


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        return (
            self.left + _SLACK < other.right
            and other.left + _SLACK < self.right
            and self.top + _SLACK < other.bottom
            and other.top + _SLACK < self.bottom
        )

    def holds(self, other: "Box") -> bool:
        gaps = (
            other.left - self.left,
            other.top - self.top,
            self.right - other.right,
            self.bottom - other.bottom,
        )
        return min(gaps) >= -_SLACK


class Mark(NamedTuple):
    """A letter, a picture or a rule. The letters of one `formula` share that number."""

    text: str
    box: Box
    cell: Box | None = None
    in_body: bool = False
    formula: int = 0


@dataclass
class Drawing:
    page: Box
    letters: list[Mark] = field(default_factory=list)
    pictures: list[Mark] = field(default_factory=list)
    rules: list[Mark] = field(default_factory=list)
    cells: list[Box] = field(default_factory=list)


class _Place(NamedTuple):
    """What the groups around an element do to it."""

    x: float = 0
    y: float = 0
    x_scale: float = 1
    y_scale: float = 1
    cell: Box | None = None
    in_body: bool = False
    formula: int = 0

    def mark(self, text: str, box: Box) -> Mark:
        left, right = (self.x + self.x_scale * x for x in (box.left, box.right))
        top, bottom = (self.y + self.y_scale * y for y in (box.top, box.bottom))
        return Mark(text, Box(left, top, right, bottom), self.cell, self.in_body, self.formula)


def parse_svg(content: bytes) -> Drawing:
    root = etree.fromstring(content, etree.XMLParser(huge_tree=True))
    drawing = Drawing(_rectangle(root))
    clips = {f"url(#{clip.get('id')})": _rectangle(clip[0]) for clip in root.iterfind(".//{*}clipPath")}

    def visit(group: Any, place: _Place) -> None:
        for node in group:
            match etree.QName(node).localname:
                case "g":
                    visit(node, _inside(node, place, clips, drawing))
                case "text" if (node.text or "").strip() and node.get("fill-opacity") != "0":
                    drawing.letters.append(place.mark(node.text, _ink(node)))
                case "image":
                    drawing.pictures.append(place.mark("a picture", _rectangle(node)))
                case "line" if not place.formula and not node.get("stroke-dasharray"):
                    xs, ys = (sorted(float(node.get(axis + end)) for end in "12") for axis in "xy")
                    drawing.rules.append(place.mark("a rule", Box(xs[0], ys[0], xs[1], ys[1])))

    visit(root, _Place())
    return drawing


def _inside(group: Any, place: _Place, clips: dict[str, Box], drawing: Drawing) -> _Place:
    clip = group.get("clip-path", "")
    if "cell-clip" in clip:
        drawing.cells.append(clips[clip])
        place = place._replace(cell=clips[clip])
    elif "body-clip" in clip:
        place = place._replace(in_body=True)
    # rhwp transforms only formulas, and never one within another.
    steps = dict(re.findall(r"(translate|scale)\(([^)]*)\)", group.get("transform", "")))
    if steps:
        x, y = map(float, steps.get("translate", "0,0").split(","))
        x_scale, y_scale = map(float, steps.get("scale", "1,1").split(","))
        place = place._replace(x=x, y=y, x_scale=x_scale, y_scale=y_scale, formula=len(drawing.letters) + 1)
    return place


def _rectangle(node: Any) -> Box:
    x, y, width, height = (float(node.get(key, 0)) for key in ("x", "y", "width", "height"))
    return Box(x, y, x + width, y + height)


def _ink(text: Any) -> Box:
    x, y, size = (float(text.get(key, 0)) for key in ("x", "y", "font-size"))
    ems = sum(0.9 if unicodedata.east_asian_width(letter) == "W" else _NARROW for letter in text.text)
    width = float(text.get("textLength", ems * size))
    left = x - width / 2 if text.get("text-anchor") == "middle" else x
    return Box(left, y - _ASCENT * size, left + width, y + _DESCENT * size)


def layout_faults(drawing: Drawing, body: Box) -> list[str]:
    """One line for each kind of fault, with the text that it strikes. `body` is the room between the margins."""
    struck: dict[str, dict[Mark, None]] = {}
    for fault, mark in [*_out_of_place(drawing, body), *_overprinted(drawing)]:
        struck.setdefault(fault, {})[mark] = None
    return [f'{fault}: "{"".join(mark.text for mark in marks)[:60]}"' for fault, marks in struck.items()]


def _out_of_place(drawing: Drawing, body: Box) -> Iterator[tuple[str, Mark]]:
    # rhwp lets a split table run past the bottom margin, which does no harm short of the footer.
    below = [
        m.box.top for m in (*drawing.letters, *drawing.rules) if not m.in_body and m.box.top > body.bottom
    ]
    printable = Box(_UNPRINTABLE, _UNPRINTABLE, *(edge - _UNPRINTABLE for edge in drawing.page[2:]))
    room = body._replace(right=body.right + _OVERHANG, bottom=min(below, default=body.bottom))
    for mark in (*drawing.letters, *drawing.pictures):
        if not printable.holds(mark.box):
            yield "outside the page or at its edge", mark
        elif mark.in_body and not room.holds(mark.box):
            yield "in a margin, header or footer", mark
        elif mark.cell and not mark.cell.holds(mark.box):
            yield "cut off by its cell", mark
    for rule in drawing.rules:
        if any(rule.box.meets(cell) for cell in drawing.cells):
            yield "across a cell", rule


def _overprinted(drawing: Drawing) -> Iterator[tuple[str, Mark]]:
    others = [*drawing.pictures, *drawing.rules]
    letters = sorted(drawing.letters, key=lambda mark: mark.box.top)
    for index, letter in enumerate(letters):
        yield from ((f"printed over {other.text}", letter) for other in others if letter.box.meets(other.box))
        for later in range(index + 1, len(letters)):
            other = letters[later]
            if other.box.top >= letter.box.bottom:
                break
            is_same_formula = letter.formula and letter.formula == other.formula
            # Neighbours in a line may touch.
            is_neighbour = other.box.top == letter.box.top and abs(other.box.left - letter.box.left) > _SLACK
            if letter.box.meets(other.box) and not (is_same_formula or is_neighbour):
                yield "printed over other text", letter

"""Paints in one stroke what WeasyPrint paints in many: a table's rules, and the leaders of the contents.

WeasyPrint clips and fills each side of each cell, which is slow and leaves seams between the cells.
"""

import copy
from collections.abc import Iterator
from typing import Any

Rules = dict[Any, list[list[float]]]
"""By colour: left, top, width and height."""


def simplify(page: Any) -> None:
    """Changes a laid-out page so that it looks the same and paints faster."""
    rules: Rules = {}
    for box in _plain_boxes(page._page_box):
        if box.is_leader:
            _join_leader(box)
        elif box.element_tag == "tr" and box.style["border_collapse"] == "separate":
            for side in ("top", "bottom", "left", "right"):
                for cell in box.children:
                    _take_rule(cell, side, rules)
    paint_the_rest = page.paint

    def paint(stream: Any, scale: float = 1) -> None:
        paint_the_rest(stream, scale)
        with stream.artifact(), stream.stacked():
            stream.transform(a=scale, d=scale)
            for colour, rectangles in rules.items():
                stream.set_color(colour)
                for rectangle in rectangles:
                    stream.rectangle(*rectangle)
                    stream.fill()

    page.paint = paint


def _plain_boxes(box: Any) -> Iterator[Any]:
    """Down to the rows of tables, and not into what a house style has turned or faded."""
    for child in box.children:
        if child.children and not child.style["transform"] and child.style["opacity"] == 1:
            yield child
            if child.element_tag != "tr":
                yield from _plain_boxes(child)


def _take_rule(cell: Any, side: str, rules: Rules) -> None:
    from weasyprint.draw.color import get_color

    thickness, style = getattr(cell, f"border_{side}_width"), cell.style
    if not thickness or style[f"border_{side}_style"] != "solid" or style["visibility"] != "visible":
        return
    x, y, width, height = cell.border_box_x(), cell.border_box_y(), cell.border_width(), cell.border_height()
    new = {
        "top": [x, y, width, thickness],
        "bottom": [x, y + height - thickness, width, thickness],
        "left": [x, y, thickness, height],
        "right": [x + width - thickness, y, thickness, height],
    }[side]
    setattr(cell, f"border_{side}_width", 0)
    setattr(cell, f"padding_{side}", getattr(cell, f"padding_{side}") + thickness)
    known = rules.setdefault(get_color(style, f"border_{side}_color"), [])
    if known and max(map(abs, _step(known[-1], new))) < 0.01:
        known[-1][2] += new[2]
    else:
        known.append(new)


def _step(last: list[float], new: list[float]) -> tuple[float, float, float]:
    """All zero where one rule goes straight on from the other."""
    return new[0] - last[0] - last[2], new[1] - last[1], new[3] - last[3]


def _join_leader(leader: Any) -> None:
    first, repeats = min(leader.children, key=lambda box: box.position_x), len(leader.children)
    first.pango_layout = copy.copy(first.pango_layout)
    first.pango_layout.text *= repeats
    first.text *= repeats
    first.width *= repeats
    leader.children = (first,)

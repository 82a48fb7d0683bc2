"""WordprocessingML written as strings, which is fast. A plain `str` is always escaped, so users' text stays text."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from html import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement

from ..flow.model import Frame

_NAMESPACES = nsdecls("w", "m", "r", "wp", "a", "pic")


class Xml(str):
    """Markup, which is not escaped again."""

    __slots__ = ()


def joined(*children: str) -> Xml:
    return Xml("".join([child if type(child) is Xml else escape(child, quote=False) for child in children]))


def tag(name: str, attributes: Mapping[str, object], *children: str) -> Xml:
    """An attribute whose value is `None` is left out."""
    listed = "".join(map(_attribute, attributes, attributes.values()))
    return Xml(f"<{name}{listed}>{joined(*children)}</{name}>" if children else f"<{name}{listed}/>")


@lru_cache(maxsize=4096, typed=True)
def _attribute(key: str, value: object) -> str:
    return "" if value is None else f' {key}="{escape(str(value))}"'


def w(element: str, /, *children: str, **attributes: object) -> Xml:
    """An element in Word's namespace."""
    return tag(f"w:{element}", {f"w:{key}": value for key, value in attributes.items()}, *children)


def flag(element: str, is_set: object) -> str:
    return w(element) if is_set else ""


def twips(points: float = 0, mm: float = 0) -> int:
    """A length in twentieths of a point."""
    return round(20 * (points + mm * 72 / 25.4))


def style_id(name: str) -> str:
    return name.title().replace(" ", "").replace("Toc", "TOC")


def frame_properties(element: str, frame: Frame, padding: float = 0) -> Xml:
    """The borders and the fill of a paragraph or a cell."""
    sides = {"top": frame.top, "left": frame.left, "bottom": frame.bottom, "right": frame.right}
    lines = [
        w(side, val="single", sz=round(8 * line.points), space=round(padding), color=line.colour)
        for side, line in sides.items()
        if line
    ]
    fill = w("shd", val="clear", color="auto", fill=frame.fill) if frame.fill else ""
    return joined(w(element, *lines) if lines else "", fill)


def fill_with(parent: BaseOxmlElement, children: Iterable[str]) -> None:
    """Replaces the children of an element."""
    parent[:] = []
    for child in children:  # one by one: lxml is slow to move a large tree to another document
        parent.extend(parse_xml(f"<all {_NAMESPACES}>{child}</all>"))

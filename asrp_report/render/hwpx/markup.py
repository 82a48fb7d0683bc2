"""OWPML's elements and units, for what python-hwpx has no method."""

from typing import Any

from lxml.builder import ElementMaker

from ..editable import TEXT_WIDTH_MM

_MAKE = ElementMaker(namespace="http://www.hancom.co.kr/hwpml/2011/paragraph")


def hp(name: str, /, *children: Any, **attributes: object) -> Any:
    """A new element. A `str` among its children is text."""
    return _MAKE(name, *children, {key: str(value) for key, value in attributes.items()})


def update(element: Any, child: str = "", /, **attributes: object) -> None:
    """Sets attributes of an element, or of its child of that name."""
    target = element.find(f"{{*}}{child}") if child else element
    target.attrib.update({key: str(value) for key, value in attributes.items()})


def units(points: float = 0, mm: float = 0) -> int:
    """A length in hundredths of a point."""
    return round(100 * (points + mm * 72 / 25.4))


TEXT_WIDTH = units(mm=TEXT_WIDTH_MM)


def sub_list(width: int = 0) -> Any:
    """The holder of a caption's, a header's or a footer's paragraphs."""
    return hp(
        "subList", id="", textDirection="HORIZONTAL", lineWrap="BREAK", vertAlign="TOP", linkListIDRef=0,
        linkListNextIDRef=0, textWidth=width, textHeight=0, hasTextRef=0, hasNumRef=0,
    )  # fmt: skip

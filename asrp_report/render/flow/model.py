"""Paragraphs and tables, with nothing in them that is particular to one file format."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...wording.translator import Run

Counted = Literal["table", "figure", "equation"]


class Line(NamedTuple):
    """A border."""

    points: float
    colour: str


class Frame(NamedTuple):
    """The borders and fill of a paragraph or a cell."""

    top: Line | None = None
    left: Line | None = None
    bottom: Line | None = None
    right: Line | None = None
    fill: str | None = None


@dataclass(frozen=True)
class Counter:
    """A number that the word processor keeps up to date. `anchor` is what refers to it."""

    kind: Counted | Literal["page", "pages"]
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Image:
    content: bytes
    width_mm: float
    height_mm: float
    alt: str


@dataclass(frozen=True)
class Formula:
    latex: str


Inline = Run | Counter | Image | Formula


@dataclass(frozen=True)
class Para:
    """A paragraph in one of the named styles."""

    style: str
    inlines: Sequence[Inline] = ()
    anchor: str = ""
    new_page: bool = False
    keep_with_next: bool = False
    before: float | None = None
    """Points above it, in place of its style's."""


@dataclass(frozen=True)
class Box:
    """A table cell. One that spans rows is named only in the first of them."""

    column: int
    para: Para
    frame: Frame
    columns: int = 1
    rows: int = 1
    valign: Literal["top", "center", "bottom"] = "top"


@dataclass(frozen=True)
class Strip:
    """A table row."""

    boxes: Sequence[Box]
    is_header: bool = False
    height_mm: float = 0
    may_split: bool = False


@dataclass(frozen=True)
class Table:
    widths_mm: Sequence[float]
    strips: Sequence[Strip]
    caption: Para | None = None
    is_short: bool = True
    is_tight: bool = False
    """Its cells have little room above and below their text."""


@dataclass(frozen=True)
class Figure:
    """A picture with its caption below."""

    image: Image
    caption: Para


@dataclass(frozen=True)
class Items:
    """A list; it is numbered if it has a `start`."""

    paras: Sequence[Para]
    start: int | None = None


@dataclass(frozen=True)
class Index:
    """The entries of a table of contents; each one's `anchor` is where it leads."""

    of: Counted | Literal["heading"]
    entries: Sequence[Para]


Block = Para | Table | Figure | Items | Index

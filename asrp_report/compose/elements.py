"""The finished document: one language, every number and cross-reference settled. Renderers read only this."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, Literal

from ..wording.numbers import Number
from ..wording.translator import Run

if TYPE_CHECKING:
    from importlib.resources.abc import Traversable

    from matplotlib.axes import Axes

Runs = Sequence[Run]
TableRole = Literal["results", "codes", "figures", "data", "record", "export"]


def plain_text(runs: Runs) -> str:
    return "".join(run.text for run in runs)


@dataclass(frozen=True)
class Heading:
    """Opens a chapter (level 1) or a section. Links lead to its `anchor`."""

    kind: ClassVar[str] = "heading"
    anchor: str
    level: int
    number: str
    text: str
    new_page: bool = False
    is_part: bool = False
    """It opens a part of the report's frame, and not a section of a plugin's."""
    is_appendix: bool = False


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    runs: Runs
    role: Literal["body", "lead", "alert"] = "body"


@dataclass(frozen=True)
class Listing:
    """A list with bullets or numbers."""

    kind: ClassVar[str] = "listing"
    items: Sequence[Runs]
    numbered: bool = False
    start: int = 1


@dataclass(frozen=True)
class Fields:
    """Labels with their values, as on a form."""

    kind: ClassVar[str] = "fields"
    rows: Sequence[tuple[str, Runs]]


@dataclass(frozen=True, slots=True)
class Cell:
    runs: Runs
    number: Number | None = None
    """The raw value, where the cell holds nothing but a number."""

    @property
    def text(self) -> str:
        return plain_text(self.runs)


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[Cell]
    role: Literal["body", "strong", "band"] = "body"
    """A band has one cell, spans the table and heads the rows below it."""
    colour: str = ""
    """That of the row's condition code."""


@dataclass(frozen=True)
class Grid:
    """A table. `rows` are those to print; `all_rows()` gives every row, for exports."""

    kind: ClassVar[str] = "grid"
    anchor: str
    label: str
    caption: Runs
    headers: Sequence[str]
    numeric: Sequence[bool]
    rows: Sequence[Row]
    all_rows: Callable[[], Iterable[Row]]
    note: Runs = ()
    cut_note: Runs = ()
    """Says what is left out of `rows`; empty when nothing is."""
    role: TableRole = "results"
    styled_headers: Sequence[Runs] = ()
    """The headers with their symbols set as in the equations."""
    continued: str = ""
    """Heads the table on its further pages."""
    panels: int = 1
    """How many times its columns stand side by side."""
    is_uncut: bool = False
    """It is useless in part, so it keeps to one page if it can."""
    is_dense: bool = False
    """It is set in small type though its words would fit."""

    @property
    def header_runs(self) -> Sequence[Runs]:
        return self.styled_headers or [[Run(header)] for header in self.headers]


@dataclass(frozen=True)
class Picture:
    """A figure, drawn only when a format prints it."""

    kind: ClassVar[str] = "picture"
    anchor: str
    label: str
    caption: Runs
    alt: str
    height_mm: float
    draw: Callable[[Axes], object]
    note: Runs = ()
    tallest_mm: float = 0
    """The height that it may take to fill the decision sheet."""


@dataclass(frozen=True)
class Equation:
    kind: ClassVar[str] = "equation"
    anchor: str
    label: str
    latex: str


Element = Heading | Paragraph | Listing | Fields | Grid | Picture | Equation


@dataclass(frozen=True)
class Signature:
    """One signer in the approval block."""

    role: str
    position: str = ""
    name: str = ""
    date: str = ""


@dataclass(frozen=True)
class Cover:
    kicker: str
    subtitle: str
    fields: Fields
    approval_title: str
    approval_headers: Sequence[str]
    """Role, position, name, signature, date."""
    signatures: Sequence[Signature]
    distribution: str = ""
    draft_note: str = ""
    logo: bytes | None = None


@dataclass(frozen=True)
class Entry:
    """A line of the contents. Its level is 0 for a table or a figure."""

    anchor: str
    level: int
    number: str
    text: str


@dataclass(frozen=True)
class Contents:
    """One list on the contents page: the headings, the figures or the tables."""

    title: str
    entries: Sequence[Entry]


@dataclass(frozen=True)
class Document:
    """Printed in this order: cover, summary, contents, body, end mark."""

    language: str
    title: str
    date: datetime.date
    organisation: str
    abstract: str
    keywords: Sequence[str]
    marking: str
    header: str
    """The running header: the report's number, and DRAFT where it is one."""
    page_label: Runs
    """ "Page x of y": the runs whose `link` is "page" and "pages" stand for the two numbers."""
    cover: Cover
    summary: Sequence[Element]
    contents: Sequence[Contents]
    body: Sequence[Element]
    end_mark: str
    style: Path | None = None
    plugin_folders: Sequence[Traversable] = field(default=(), repr=False)
    exports: Sequence[Grid] = ()
    """Tables that only the workbook holds."""

    def elements(self) -> Iterator[Element]:
        yield from self.summary
        yield from self.body

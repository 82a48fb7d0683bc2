"""Blocks that only the core uses, beside those of `asrp_report.model.chapter`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from ..model.chapter import Block, Bullets, Figure, Strong, Table
from ..run.evaluation import Analysis
from ..wording.text import Phrase, Text
from .elements import TableRole

TableRow = Sequence[object] | Strong


@dataclass(frozen=True)
class Part:
    """A section of the frame. An appendix is lettered; a front part has no number."""

    title: Phrase
    blocks: Sequence["FrameBlock"]
    id: str | None = None
    numbering: Literal["number", "appendix", "none"] = "number"
    new_page: bool = False


@dataclass(frozen=True)
class Scope:
    """Blocks that are worded with an analysis's catalogue and whose ids are its own."""

    analysis: Analysis
    blocks: Sequence["FrameBlock"]
    sharers: Sequence[Analysis] = ()
    """Other analyses that have the same blocks, and refer to these in place of their own."""


@dataclass(frozen=True)
class Callout:
    """A paragraph that may be set in a box."""

    text: object
    role: Literal["body", "lead", "alert"] = "body"


@dataclass(frozen=True)
class Form:
    """Labels and values; a row whose value is `None` is left out."""

    rows: Sequence[tuple[Phrase, object]]


@dataclass(frozen=True)
class Steps(Bullets):
    """A numbered list that does not start at 1."""

    start: int = 1


class Band(Strong):
    """A row that spans its table and heads the rows below it."""

    def __init__(self, title: Phrase) -> None:
        super().__init__([title])


class CodedRow(list[object]):
    """A row that is marked with the colour of its condition code."""

    def __init__(self, cells: Sequence[object], colour: str) -> None:
        super().__init__(cells)
        self.colour = colour


@dataclass(frozen=True)
class FrameTable(Table):
    """A table that has no number when it has no caption, and whose `rows` may be a digest of its whole."""

    role: TableRole = "results"
    every_row: Callable[[], Iterable[TableRow]] | None = None
    """Makes the whole, which only the workbook asks for."""
    omitted: Phrase | None = None
    """Says what `rows` lacks."""
    is_dense: bool = False

    @classmethod
    def for_export(
        cls, caption: Phrase, headers: Sequence[Phrase], rows: Callable[[], Iterable[TableRow]]
    ) -> "FrameTable":
        """A table that only the workbook holds. Its first rows tell which columns are numbers."""
        return cls("", caption, headers, list(islice(rows(), 20)), role="export", every_row=rows)


@dataclass(frozen=True)
class SheetFigure(Figure):
    """The decision sheet's figure. Its height fits every format, and the PDF fills its page up to `tallest_mm`."""

    tallest_mm: float = 0


FrameBlock = Block | Part | Scope | Callout | Form


def stacked(*lines: object) -> object:
    """The lines of one cell; `None` and empty ones are skipped."""
    given = [line for line in lines if line]
    return given[0] if len(given) == 1 else Text("{parts:\n}", parts=given)


def without_empty_columns(table: FrameTable) -> FrameTable:
    """For a table of coded rows: leaves out the columns that are `None` in every row."""
    rows = [row for row in table.rows if isinstance(row, CodedRow)]
    kept = [index for index in range(len(table.headers)) if any(row[index] is not None for row in rows)]
    narrow = [CodedRow([row[index] for index in kept], row.colour) for row in rows]
    return replace(table, headers=[table.headers[index] for index in kept], rows=narrow)

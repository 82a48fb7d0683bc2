"""Numbers the blocks, then words them: the two passes that let a reference point forward."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import lru_cache, partial
from numbers import Integral, Real
from string import ascii_uppercase
from typing import TYPE_CHECKING, NamedTuple

from ..kit.phrases import sentences
from ..model.chapter import Bullets, Figure, Formula, Section, Strong, Table
from ..model.errors import InputError, Problem
from ..model.settings import suggestion
from ..run.evaluation import Analysis, Evaluation
from ..wording.numbers import Number, number
from ..wording.text import Phrase, Ref, Text
from ..wording.translator import Run, Translator, joined_runs
from .blocks import (
    Band,
    Callout,
    CodedRow,
    Form,
    FrameBlock,
    FrameTable,
    Part,
    Scope,
    SheetFigure,
    Steps,
    TableRow,
)
from .elements import (
    Cell,
    Element,
    Equation,
    Fields,
    Grid,
    Heading,
    Listing,
    Paragraph,
    Picture,
    Row,
    Runs,
    plain_text,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LONGEST_WHOLE_TABLE = 80
_ROWS_OF_A_CUT_TABLE = 40
_EXHIBITS = {"table": Text("Table {n}"), "figure": Text("Figure {n}"), "equation": Text("Equation ({n})")}
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


Titles = Mapping[tuple[Analysis | None, str], Phrase]
"""What to call the block of an analysis with some id, should the outline leave it out."""


def printable(text: str) -> str:
    """Composed Hangul, and control characters made visible: XML cannot hold them, and some reorder text."""
    return _UNPRINTABLE.sub(lambda c: f"[U+{ord(c[0]):04X}]", unicodedata.normalize("NFC", text))


def cut_of(total: int, is_uncut: bool, totals: int = 0) -> tuple[int, Text | None]:
    """How many of a table's first rows to print above its last `totals`, and the note if that is not all."""
    if is_uncut or total <= LONGEST_WHOLE_TABLE:
        return total, None
    shown = _ROWS_OF_A_CUT_TABLE + totals
    return _ROWS_OF_A_CUT_TABLE, Text("{shown} of {total:,} rows are printed.", shown=shown, total=total)


class Placed(NamedTuple):
    """A block with its place in the document."""

    block: FrameBlock
    analysis: Analysis | None
    anchor: str = ""
    label: str = ""
    level: int = 0


class Resolver:
    """`place` every block of the document in order; then `word` them."""

    def __init__(self, evaluation: Evaluation, titles: Titles | None) -> None:
        """Without `titles` it words some blocks on trial, to measure them, and their references lead nowhere."""
        self._evaluation, self._titles, self._say = evaluation, titles, evaluation.say
        self._counts: Counter[str] = Counter()
        self._links: dict[tuple[Analysis | None, str], Run] = {}
        self._remembered_cell = lru_cache(4096, typed=True)(self._worded_cell)

    def place(
        self, blocks: Iterable[FrameBlock], scope: Scope | None = None, parent: str = "", level: int = 1
    ) -> Iterator[Placed]:
        for block in blocks:
            if isinstance(block, Scope):
                with block.analysis.plugin.blamed("present"):
                    yield from list(self.place(block.blocks, block, parent, level))
            elif isinstance(block, Section | Part):
                if not _is_empty(block):
                    heading, prefix = self._place_heading(block, scope, parent, level)
                    yield heading
                    yield from self.place(block.blocks, scope, prefix, level + 1)
            elif isinstance(block, Table | Figure | Formula):
                yield self._place_exhibit(block, scope)
            else:
                yield Placed(block, scope.analysis if scope else None)

    def _next(self, counter: str) -> int:
        self._counts[counter] += 1
        return self._counts[counter]

    def _place_heading(
        self, block: Section | Part, scope: Scope | None, parent: str, level: int
    ) -> tuple[Placed, str]:
        anchor, analysis = f"section-{self._next('section')}", scope.analysis if scope else None
        numbering = block.numbering if isinstance(block, Part) else "number"
        if numbering == "appendix" and level == 1:
            prefix = ascii_uppercase[self._next("appendix") - 1]
            label = name = self._say(Text("Appendix {letter}", letter=prefix))
        elif numbering == "none" or (level > 1 and not parent):
            prefix, label, name = "", "", self._translator(analysis)(block.title)
        else:
            prefix = label = f"{parent}.{self._next('in ' + parent)}".lstrip(".")
            chapter, section = Text("Chapter {number}", number=label), Text("Section {number}", number=label)
            name = self._say(section if parent else chapter)
        self._register(scope, block.id, name, anchor)
        return Placed(block, analysis, anchor, label, level), prefix

    def _place_exhibit(self, block: Table | Figure | Formula, scope: Scope | None) -> Placed:
        analysis = scope.analysis if scope else None
        if isinstance(block, FrameTable) and (not block.caption or block.role == "export"):
            return Placed(block, analysis, f"panel-{self._next('panel')}")
        kind = "table" if isinstance(block, Table) else "figure" if isinstance(block, Figure) else "equation"
        n = self._next(kind)
        name = self._say(Text(_EXHIBITS[kind].template, n=n))
        self._register(scope, block.id, name, f"{kind}-{n}")
        return Placed(block, analysis, f"{kind}-{n}", f"({n})" if kind == "equation" else name)

    def _register(self, scope: Scope | None, id: str | None, name: str, anchor: str) -> None:
        """Where an outline prints a block twice, references lead to the first."""
        owners = (scope.analysis, *scope.sharers) if scope else (None,)
        for owner in owners:
            self._links.setdefault((owner, id or ""), Run(name.replace(" ", "\u00a0"), link=anchor))

    def _link(self, analysis: Analysis | None, ref: Ref) -> Run:
        if self._titles is None:
            return Run("Section\u00a00.0")
        if link := self._links.get((analysis, ref.id)) or self._links.get((None, ref.id)):
            return link
        if title := self._titles.get((analysis, ref.id)) or self._titles.get((None, ref.id)):
            return Run(self._translator(analysis)(Text("“{title}” (not printed)", title=title)))
        if self._evaluation.style and ref.id.startswith("@"):
            known = [id[1:] for owner, id in self._links if owner is None and id.startswith("@")]
            message = Text("An outline refers to a section that is not in the report.")
            raise InputError(
                Problem(message, suggestion(ref.id[1:], known), setting="style", value=ref.id[1:])
            )
        raise ValueError(f"{ref} refers to no block of this report")

    def _translator(self, analysis: Analysis | None) -> Translator:
        return analysis.say if analysis else self._say

    def runs(self, value: object, analysis: Analysis | None = None) -> Runs:
        runs = joined_runs(self._translator(analysis).runs(value, partial(self._link, analysis)))
        return [Run(printable(run.text), *run[1:]) for run in runs]

    def text(self, value: object, analysis: Analysis | None = None) -> str:
        return plain_text(self.runs(value, analysis)) if value else ""

    def form(self, form: Form, analysis: Analysis | None = None) -> Fields:
        rows = [(label, value) for label, value in form.rows if value is not None]
        return Fields([(self.text(label, analysis), self.runs(value, analysis)) for label, value in rows])

    def word(self, placed: Iterable[Placed]) -> list[Element]:
        elements = []
        for one in placed:
            with _blame(one.analysis, "present"):
                elements.append(self._element(one))
        return elements

    def _element(self, placed: Placed) -> Element:
        block, analysis = placed.block, placed.analysis
        runs = partial(self.runs, analysis=analysis)
        match block:
            case Section() | Part():
                heading = Heading(placed.anchor, placed.level, placed.label, self.text(block.title, analysis))
                if isinstance(block, Section):
                    return heading
                is_appendix = block.numbering == "appendix"
                return replace(heading, new_page=block.new_page, is_part=True, is_appendix=is_appendix)
            case Bullets():
                start = block.start if isinstance(block, Steps) else 1
                return Listing([runs(item) for item in block.items], block.numbered, start)
            case Table():
                return self._grid(block, placed)
            case Figure():
                alt = self.text(block.alt or block.caption, analysis)
                draw = partial(self._draw, block, analysis)
                caption, note = runs(block.caption), runs(block.note or "")
                tallest = block.tallest_mm if isinstance(block, SheetFigure) else 0
                return Picture(
                    placed.anchor, placed.label, caption, alt, block.height_mm, draw, note, tallest
                )
            case Formula():
                return Equation(placed.anchor, placed.label, block.latex)
            case Form():
                return self.form(block, analysis)
            case Callout():
                return Paragraph(runs(block.text), block.role)
            case Text() | str():
                return Paragraph(runs(block))
        raise TypeError(f"{type(block).__name__} is not a block of a chapter")

    def _draw(self, figure: Figure, analysis: Analysis | None, axes: "Axes") -> None:
        say = self._translator(analysis)
        with _blame(analysis, f"drawing {figure.id!r}"):
            figure.draw(axes, lambda value: printable(say(value)))

    def _grid(self, table: Table, placed: Placed) -> Grid:
        analysis, width = placed.analysis, len(table.headers)
        frame = table if isinstance(table, FrameTable) else FrameTable("", "", (), ())
        printed, omitted, every_row = table.rows, frame.omitted, frame.every_row or (lambda: table.rows)
        if not frame.every_row:
            totals = [row for row in table.rows[-3:] if isinstance(row, Strong)]
            is_uncut = table.uncut or self._evaluation.report.full_tables
            shown, omitted = cut_of(len(table.rows), is_uncut, len(totals))
            printed = [*table.rows[:shown], *totals] if omitted else table.rows
        rows = [self._row(row, width, analysis) for row in printed]
        headers = [self.runs(header, analysis) if header else [] for header in table.headers]
        return Grid(
            placed.anchor,
            placed.label,
            self.runs(table.caption, analysis),
            [plain_text(header) for header in headers],
            [_is_numeric(rows, column, frame.role) for column in range(width)],
            rows,
            lambda: (self._row(row, width, analysis) for row in every_row()),
            self.runs(table.note or "", analysis),
            self.runs(sentences(omitted, self._where_in_full(frame.role))) if omitted else (),
            frame.role,
            headers,
            self._say(Text("{table} (continued)", table=placed.label)).strip(),
            is_uncut=table.uncut,
            is_dense=frame.is_dense,
        )

    def _where_in_full(self, role: str) -> Text:
        if self._evaluation.report.archive != "pdf/a-3" or not self._evaluation.files:
            return Text("The spreadsheet edition of this report holds every row.")
        if role == "data":
            return Text("The file itself is attached to the PDF.")
        return Text("Every row is in the workbook attached to the PDF.")

    def _row(self, row: TableRow, width: int, analysis: Analysis | None) -> Row:
        if isinstance(row, Band):
            return Row([Cell(self.runs(row.cells[0], analysis))], "band")
        values = row.cells if isinstance(row, Strong) else row
        if len(values) != width:
            raise ValueError(f"a table has {width} headers but a row of {len(values)} cells")
        cells = [self._cell(value, analysis) for value in values]
        colour = row.colour if isinstance(row, CodedRow) else ""
        return Row(cells, "strong" if isinstance(row, Strong) else "body", colour)

    def _cell(self, value: object, analysis: Analysis | None) -> Cell:
        """A workbook asks for a hundred thousand, most of them alike."""
        is_simple = isinstance(value, Text) and all(type(field) is str for field in value.values.values())
        if is_simple or value is None or type(value) in (str, int):
            return self._remembered_cell(value, analysis)
        return self._worded_cell(value, analysis)

    def _worded_cell(self, value: object, analysis: Analysis | None) -> Cell:
        if type(value) is str:
            return Cell([Run(printable(value))])
        if isinstance(value, Real):
            value = number(int(value), 0) if isinstance(value, Integral) else number(float(value))
        if isinstance(value, Number):
            return Cell([Run(str(value))], value)
        return Cell(self.runs(value, analysis))


def _is_empty(block: FrameBlock) -> bool:
    return isinstance(block, Section | Part | Scope) and all(map(_is_empty, block.blocks))


def _is_numeric(rows: Sequence[Row], column: int, role: str) -> bool:
    """Whether a column is mostly numbers, and so aligned on the right."""
    cells = [row.cells[column] for row in rows if row.role != "band"]
    numbers = sum(cell.number is not None or (role == "codes" and cell.text[:1] == "≥") for cell in cells)
    words = sum(cell.text not in ("", "–") for cell in cells) - numbers
    return numbers >= max(words, 1)


def _blame(analysis: Analysis | None, step: str) -> AbstractContextManager[None]:
    return analysis.plugin.blamed(step) if analysis else nullcontext()

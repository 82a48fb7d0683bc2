"""Reads xlsx in one streaming pass.

openpyxl's streaming mode reports neither merged cells, hidden rows nor formulas that lack a value, and its
full mode builds an object for every cell of a merged range, however large.
"""

import posixpath
import re
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string, range_boundaries

from .. import limits
from ..grid import Cell, Grid, GridBuilder, Merge, Stored
from . import Wanted, Workbook, damaged
from .archive import Archive, Attributes
from .number_formats import builtin_format, number_cell

_YES = ("1", "true")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


@dataclass(frozen=True)
class _Shared:
    """What the sheets of a workbook have in common."""

    strings: list[str]
    formats: list[str]
    struck_styles: set[str]
    counts_from_1904: bool
    is_uncalculated: bool


def read_xlsx(archive: Archive, wanted: Wanted) -> Workbook:
    book = archive.tree("xl/workbook.xml")
    links = {
        link.attrib["Id"]: (link.attrib["Type"].rpartition("/")[2], _part_name(link.attrib["Target"]))
        for link in archive.tree("xl/_rels/workbook.xml.rels")
    }
    parts = dict(links.values())
    styles = archive.tree(parts["styles"]) if parts.get("styles", "") in archive else Element("styleSheet")
    shared = _Shared(
        _read_strings(archive, parts.get("sharedStrings", "")),
        _formats(styles),
        _struck_styles(styles),
        any(element.get("date1904") in _YES for element in book.iterfind("{*}workbookPr")),
        any(element.get("fullCalcOnLoad") in _YES for element in book.iterfind("{*}calcPr")),
    )
    sheets = book.findall("{*}sheets/{*}sheet")
    if len(sheets) > limits.SHEETS:
        raise limits.too_many_sheets()
    workbook, seen = Workbook([], []), set()
    for sheet in sheets:
        kind, part = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
        if part in seen:
            raise damaged()
        seen.add(part)
        if kind != "worksheet":
            continue
        workbook.names.append(name := sheet.attrib["name"])
        if wanted(name):
            grid = _Sheet(shared, sum(grid.codes.size for grid in workbook.grids)).read(archive, part)
            grid.sheet, grid.is_hidden = name, sheet.get("state", "visible") != "visible"
            workbook.grids.append(grid)
    return workbook


def _part_name(target: str) -> str:
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _struck_styles(styles: Element) -> set[str]:
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    fonts = {
        str(n) for n, strike in enumerate(strikes) if strike is not None and strike.get("val", "1") in _YES
    }
    return {
        str(n) for n, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts
    }


def _formats(styles: Element) -> list[str]:
    own = {int(f.attrib["numFmtId"]): f.get("formatCode") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    numbers = (int(style.get("numFmtId", 0)) for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return [own.get(number) or builtin_format(number) for number in numbers]


class _TextCollector:
    """Gathers the text of a cell or shared string, without its phonetic guide."""

    def __init__(self) -> None:
        self.content, self.row = "", 0
        self.is_collecting = self.in_guide = False

    def text(self, data: str) -> None:
        if self.is_collecting:
            self.content += data
            if len(self.content) > limits.CELL_CHARACTERS:
                raise limits.cell_too_long(self.row or None)

    def unescaped(self) -> str:
        return (
            _ESCAPE.sub(lambda m: chr(int(m[1], 16)), self.content) if "_x" in self.content else self.content
        )


def _read_strings(archive: Archive, part: str) -> list[str]:
    strings: list[str] = []
    collector = _TextCollector()

    def start(tag: str, _: Attributes) -> None:
        collector.in_guide |= tag == "rPh"
        collector.is_collecting = tag == "t" and not collector.in_guide

    def end(tag: str) -> None:
        collector.is_collecting = False
        collector.in_guide &= tag != "rPh"
        if tag == "si":
            strings.append(collector.unescaped())
            collector.content = ""
            if len(strings) > limits.DISTINCT_VALUES:
                raise limits.too_many_cells()

    if part in archive:
        archive.scan(part, start, end, collector.text)
    return strings


@lru_cache(maxsize=2**14)
def _position(letters: str) -> int:
    return column_index_from_string(letters) - 1


class _Sheet(_TextCollector):
    """The sheet's declared dimension is ignored: programs often write a wrong one."""

    def __init__(self, shared: _Shared, spent: int) -> None:
        super().__init__()
        self.shared, self.builder = shared, GridBuilder(spent)
        self.cells: list[Cell] = []
        self.merges: list[Merge] = []
        self.hidden_rows: list[int] = []
        self.struck_rows: set[int] = set()
        self.attributes: Attributes = {}
        self.position = -1
        self.formula: str | None = None
        self.is_hidden = False

    def read(self, archive: Archive, part: str) -> Grid:
        archive.scan(part, self.start, self.end, self.text)
        grid = self.builder.build()
        grid.merges, grid.hidden_rows, grid.struck_rows = self.merges, self.hidden_rows, [*self.struck_rows]
        grid.counts_from_1904 = self.shared.counts_from_1904
        return grid

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.attributes, self.content, self.formula = attributes, "", None
            place = attributes.get("r")
            self.position = _position(place.rstrip("0123456789")) if place else self.position + 1
        elif tag in ("v", "t", "f"):
            self.is_collecting = not self.in_guide
        elif tag == "row":
            number = int(attributes.get("r", self.row + 1))
            if number <= self.row:
                raise damaged()
            self.row, self.cells, self.position = number, [], -1
            self.is_hidden = attributes.get("hidden") in _YES
        elif tag == "rPh":
            self.in_guide = True
        elif tag == "mergeCell":
            left, top, right, bottom = range_boundaries(attributes["ref"])
            self.merges.append(Merge(top or 1, bottom or limits.ROWS, (left or 1) - 1, (right or 2**14) - 1))
            if len(self.merges) > limits.ROWS:
                raise limits.too_many_cells()

    def end(self, tag: str) -> None:
        self.is_collecting = False
        if tag == "c":
            if cell := self._cell():
                self._place(cell)
        elif tag == "f":
            self.formula, self.content = self.content, ""
        elif tag == "row" and self.cells:
            self.builder.add(self.row, self.cells)
            if self.is_hidden:
                self.hidden_rows.append(self.row)
        elif tag == "rPh":
            self.in_guide = False

    def _place(self, cell: Cell) -> None:
        gap = self.position - len(self.cells)
        if self.position >= limits.COLUMNS:
            raise limits.too_many_columns(self.row)
        if gap < 0:
            raise damaged()
        self.cells += [""] * gap
        self.cells.append(cell)
        if self.attributes.get("s") in self.shared.struck_styles:
            self.struck_rows.add(self.row)

    def _cell(self) -> Cell:
        kind, content = self.attributes.get("t", "n"), self.content
        # Programs that cannot calculate store nothing, or a 0 and a request to calculate on opening.
        is_pending = (not content and kind != "str") or (content == "0" and self.shared.is_uncalculated)
        if self.formula is not None and is_pending:
            return Stored("formula", "", f"={self.formula}")
        if not content:
            return ""
        if kind == "n":
            style, formats = int(self.attributes.get("s", 0)), self.shared.formats
            pattern = formats[style] if style < len(formats) else "General"
            return number_cell(content, pattern, self.shared.counts_from_1904)
        if kind == "s":
            return self.shared.strings[int(content)]
        if kind == "b":
            return "TRUE" if content in _YES else "FALSE"
        return Stored("date", content[:10], content[:10]) if kind == "d" else self.unescaped()

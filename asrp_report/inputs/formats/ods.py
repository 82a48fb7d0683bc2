"""Reads ods in one streaming pass. Repeat counts are checked before they are expanded."""

from .. import limits
from ..grid import Cell, GridBuilder, Merge, Stored, percent_cell
from . import Wanted, Workbook, damaged, protected, unsupported
from .archive import Archive, Attributes

_CELLS = ("table-cell", "covered-table-cell")
# Comments and drawings hold paragraphs, and even tables, that are no cell's value.
_ASIDES = ("annotation", "frame", "shapes", "custom-shape", "tracked-changes", "dde-links")
_SPACING = {"s": " ", "tab": "\t", "line-break": "\n"}
_MANIFEST = "META-INF/manifest.xml"


def read_ods(archive: Archive, wanted: Wanted) -> Workbook:
    if _MANIFEST in archive and archive.tree(_MANIFEST).find(".//{*}encryption-data") is not None:
        raise protected()
    content = _Content(wanted)
    archive.scan("content.xml", content.start, content.end, content.text)
    if not content.is_spreadsheet:
        raise unsupported("OpenDocument")
    return content.workbook


def _count(attributes: Attributes, name: str) -> int:
    count = int(attributes.get(f"table:number-{name}", 1))
    if count < 1:
        raise damaged()
    return count


class _Content:
    def __init__(self, wanted: Wanted) -> None:
        self.wanted, self.workbook = wanted, Workbook([], [])
        self.is_spreadsheet = self.counts_from_1904 = self.in_paragraph = self.is_hidden = False
        self.style, self.hidden_styles, self.struck_styles = "", set[str](), set[str]()
        self.struck_rows: set[int] = set()
        self.builder: GridBuilder | None = None
        self.merges: list[Merge] = []
        self.hidden_rows: list[int] = []
        self.cells: list[Cell] = []
        self.row_attributes: Attributes = {}
        self.attributes: Attributes = {}
        self.row = self.position = self.asides = 0
        self.content, self.has_paragraph = "", False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in _ASIDES or self.asides:
            self.asides += 1
        elif tag in _CELLS:
            self.attributes, self.content, self.has_paragraph = attributes, "", False
        elif tag == "p":
            self.in_paragraph = self.has_paragraph = True
            self.text("\n" if self.content else "")
        elif tag in _SPACING:
            self.text(_SPACING[tag] * min(int(attributes.get("text:c", 1)), limits.CELL_CHARACTERS))
        elif tag == "table-row":
            self.row_attributes, self.cells, self.position = attributes, [], 0
        elif tag == "table":
            self._start_sheet(attributes)
        elif tag == "style":
            self.style = attributes.get("style:name", "")
        elif tag == "table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "text-properties" and attributes.get("style:text-line-through-style", "none") != "none":
            self.struck_styles.add(self.style)
        elif tag == "null-date":
            self.counts_from_1904 = attributes.get("table:date-value", "").startswith("1904")
        elif tag == "spreadsheet":
            self.is_spreadsheet = True

    def text(self, data: str) -> None:
        if self.in_paragraph and not self.asides and self.builder:
            self.content += data
            if len(self.content) > limits.CELL_CHARACTERS:
                raise limits.cell_too_long(self.row)

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= 1
        elif tag == "p":
            self.in_paragraph = False
        elif self.builder is None:
            return
        elif tag in _CELLS:
            self._end_cell(is_covered=tag != "table-cell")
        elif tag == "table-row":
            times = _count(self.row_attributes, "rows-repeated")
            self.builder.add_repeated(self.row, self.cells, times)
            if self.cells and self.row_attributes.get("table:visibility", "visible") != "visible":
                self.hidden_rows += range(self.row, self.row + times)
            self.row += times
        elif tag == "table":
            grid, self.builder = self.builder.build(), None
            grid.sheet, grid.is_hidden = self.workbook.names[-1], self.is_hidden
            grid.merges, grid.hidden_rows = self.merges, self.hidden_rows
            grid.counts_from_1904, grid.struck_rows = self.counts_from_1904, [*self.struck_rows]
            self.workbook.grids.append(grid)

    def _start_sheet(self, attributes: Attributes) -> None:
        self.workbook.names.append(name := attributes.get("table:name", ""))
        if len(self.workbook.names) > limits.SHEETS:
            raise limits.too_many_sheets()
        spent = sum(grid.codes.size for grid in self.workbook.grids)
        self.builder = GridBuilder(spent) if self.wanted(name) else None
        self.is_hidden = attributes.get("table:style-name") in self.hidden_styles
        self.row, self.merges, self.hidden_rows, self.struck_rows = 1, [], [], set()

    def _end_cell(self, is_covered: bool) -> None:
        times = _count(self.attributes, "columns-repeated")
        if not is_covered and (cell := self._cell()):
            if self.position + times > limits.COLUMNS:
                raise limits.too_many_columns(self.row)
            self.cells += [""] * (self.position - len(self.cells)) + [cell] * times
            if self.attributes.get("table:style-name") in self.struck_styles:
                self.struck_rows.add(self.row)
            rows, columns = (
                _count(self.attributes, "rows-spanned"),
                _count(self.attributes, "columns-spanned"),
            )
            if rows > 1 or columns > 1:
                bottom = min(self.row + rows - 1, limits.ROWS)
                self.merges.append(Merge(self.row, bottom, self.position, self.position + columns - 1))
        self.position += times

    def _cell(self) -> Cell:
        attributes, kind = self.attributes, self.attributes.get("office:value-type")
        if attributes.get("calcext:value-type") == "error" or self.content.startswith(("#", "Err:")):
            return self.content or "#N/A"
        if kind in ("float", "currency"):
            plain = repr(float(attributes["office:value"])).removesuffix(".0")
            return Stored("number", plain, self.content or plain)
        if kind == "percentage":
            return percent_cell(float(attributes["office:value"]))
        if kind == "date":
            day = attributes["office:date-value"][:10]
            return Stored("date", day, day)
        if kind == "boolean":
            return attributes["office:boolean-value"].upper()
        if kind is None and not self.has_paragraph and "table:formula" in attributes:
            return Stored("formula", "", attributes["table:formula"].removeprefix("of:"))
        return self.content or attributes.get("office:string-value", "")

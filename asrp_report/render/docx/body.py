"""Paragraphs, tables and fields as WordprocessingML."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import count

from docx.oxml.shape import CT_Inline
from docx.parts.document import DocumentPart
from docx.shared import Mm
from lxml import etree

from ...wording.translator import Run
from ..editable import pieces
from ..flow.model import Block, Box, Counter, Figure, Formula, Frame, Image, Index, Inline, Items, Para, Table
from .markup import Xml, flag, frame_properties, joined, style_id, tag, twips, w
from .omml import office_math
from .styles import BULLETS

_SEQUENCES = {
    "en": {"table": "Table", "figure": "Figure", "equation": "Equation"},
    "ko": {"table": "표", "figure": "그림", "equation": "수식"},  # as Korean Word's "insert caption" counts
}
_PAGE_FIELDS = {"page": "PAGE", "pages": "NUMPAGES"}
_BREAKS = {"\t": w("tab"), "\n": w("br")}


class Writer:
    """Turns blocks into XML. It adds their pictures to `part`, and notes where each numbered list starts."""

    def __init__(self, part: DocumentPart, language: str, counted_anchors: set[str]) -> None:
        self.list_starts: list[int] = []
        self._part = part
        self._sequences = _SEQUENCES.get(language, _SEQUENCES["en"])
        self._counted_anchors = counted_anchors
        self._ids = count(1)

    def block(self, block: Block) -> Iterator[Xml]:
        match block:
            case Para():
                yield self.para(block)
            case Table():
                if block.caption:
                    yield self.para(block.caption)
                yield self._table(block)
            case Figure():
                yield self.para(Para("Figure", [block.image]))
                yield self.para(block.caption)
            case Items():
                if block.start is not None:
                    self.list_starts.append(block.start)
                number = BULLETS if block.start is None else BULLETS + len(self.list_starts)
                yield from (self.para(item, number) for item in block.paras)
            case Index():
                yield from self._index(block)

    def para(self, para: Para, list_id: int = 0) -> Xml:
        content = joined(*(self._inline(inline, para.style == "caption") for inline in para.inlines))
        properties = _properties(para.style, para.keep_with_next, para.new_page, para.before, list_id)
        return w("p", properties, self._bookmarked(para.anchor, content))

    def _inline(self, inline: Inline, in_caption: bool) -> Xml:
        match inline:
            case Run():
                return self._link(inline, inline.link) if inline.link else _run(inline)
            case Counter():
                code = _PAGE_FIELDS.get(inline.kind) or rf"SEQ {self._sequences[inline.kind]} \* ARABIC"
                return self._bookmarked(inline.anchor, _field(code, Run(inline.text, in_caption)))
            case Image():
                return self._image(inline)
            case Formula():
                return office_math(inline.latex)

    def _link(self, run: Run, anchor: str) -> Xml:
        """The number of a table, figure or equation is a field, so that it follows its caption."""
        parts = [run._replace(text=text) for text in re.split(r"(\d+)", run.text, maxsplit=1)]
        content = _run(run)
        if anchor in self._counted_anchors and len(parts) == 3:
            number = _field(rf"REF {bookmark_name(anchor)} \h \* CHARFORMAT", parts[1])
            content = joined(_run(parts[0]), number, _run(parts[2]))
        return w("hyperlink", content, anchor=bookmark_name(anchor))

    def _bookmarked(self, anchor: str, content: Xml) -> Xml:
        if not anchor:
            return content
        number = next(self._ids)
        return joined(
            w("bookmarkStart", id=number, name=bookmark_name(anchor)), content, w("bookmarkEnd", id=number)
        )

    def _image(self, image: Image) -> Xml:
        relationship, stored = self._part.get_or_add_image(io.BytesIO(image.content))
        size = Mm(image.width_mm), Mm(image.height_mm)
        inline = CT_Inline.new_pic_inline(next(self._ids), relationship, stored.filename, *size)
        inline.docPr.set("descr", image.alt)
        inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
        return w("r", w("drawing", Xml(etree.tostring(inline, encoding="unicode"))))

    def _index(self, index: Index) -> Iterator[Xml]:
        """The entries show no pages until the field is updated, which Word offers to do on opening."""
        collects = r'\o "1-2"' if index.of == "heading" else rf'\c "{self._sequences[index.of]}"'
        for position, entry in enumerate(index.entries):
            name = bookmark_name(entry.anchor)
            text = (self._inline(inline, False) for inline in entry.inlines)
            yield w(
                "p",
                _properties(entry.style),
                _field_start(rf"TOC {collects} \h \z") if position == 0 else "",
                w("hyperlink", *text, anchor=name),
                _field_mark("end") if position == len(index.entries) - 1 else "",
            )

    def _table(self, table: Table) -> Xml:
        widths = [twips(mm=width) for width in table.widths_mm]
        properties = w(
            "tblPr",
            w("tblStyle", val="ReportTable"),
            w("tblW", w=sum(widths), type="dxa"),
            w("tblLayout", type="fixed"),
            w("tblCellMar", *(w(side, w=twips(mm=0.4), type="dxa") for side in ("top", "bottom")))
            if table.is_tight
            else "",
        )
        rows = []
        merged: dict[int, list[Box]] = {}  # Word repeats a cell in every row that it spans
        for index, strip in enumerate(table.strips):
            cells = {box.column: self._cell(box, widths, "continue") for box in merged.pop(index, [])}
            for box in strip.boxes:
                cells[box.column] = self._cell(box, widths, "restart" if box.rows > 1 else None)
                for later in range(index + 1, index + box.rows):
                    merged.setdefault(later, []).append(replace(box, para=Para("Spacer")))
            height = w("trHeight", val=twips(mm=strip.height_mm)) if strip.height_mm else ""
            row = w(
                "trPr", flag("cantSplit", not strip.may_split), height, flag("tblHeader", strip.is_header)
            )
            rows.append(w("tr", row, *(cells[column] for column in sorted(cells))))
        return w("tbl", properties, w("tblGrid", *(w("gridCol", w=width) for width in widths)), *rows)

    def _cell(self, box: Box, widths: list[int], merge: str | None) -> Xml:
        width = sum(widths[box.column : box.column + box.columns])
        return w(
            "tc", _cell_properties(width, box.columns, merge, box.frame, box.valign), self.para(box.para)
        )


@lru_cache(maxsize=256)
def _cell_properties(width: int, columns: int, merge: str | None, frame: Frame, valign: str) -> Xml:
    return w(
        "tcPr",
        w("tcW", w=width, type="dxa"),
        w("gridSpan", val=columns) if columns > 1 else "",
        w("vMerge", val=merge) if merge else "",
        frame_properties("tcBorders", frame),
        w("vAlign", val=valign) if valign != "top" else "",
    )


def bookmark_name(anchor: str) -> str:
    """Word hides a bookmark whose name begins with an underscore."""
    return "_Ref_" + re.sub(r"\W", "_", anchor)


@cache
def _properties(
    style: str, keep: bool = False, new_page: bool = False, before: float | None = None, list_id: int = 0
) -> Xml:
    return w(
        "pPr",
        w("pStyle", val=style_id(style)),
        flag("keepNext", keep),
        flag("pageBreakBefore", new_page),
        w("numPr", w("ilvl", val=0), w("numId", val=list_id)) if list_id else "",
        w("spacing", before=twips(before)) if before is not None else "",
    )


def _look(run: Run) -> str:
    lowered = w("vertAlign", val="subscript") if run.subscript else ""
    is_plain = not (run.bold or run.italic or lowered)
    return "" if is_plain else w("rPr", flag("b", run.bold), flag("i", run.italic), lowered)


def _run(run: Run) -> Xml:
    content = [
        _BREAKS.get(piece) or tag("w:t", {"xml:space": "preserve"}, piece) for piece in pieces(run.text)
    ]
    return w("r", _look(run), *content) if content else Xml()


def _field_mark(kind: str, look: str = "") -> Xml:
    return w("r", look, w("fldChar", fldCharType=kind))


def _field_start(code: str, look: str = "") -> Xml:
    instruction = w("r", look, tag("w:instrText", {"xml:space": "preserve"}, f" {code} "))
    return joined(_field_mark("begin", look), instruction, _field_mark("separate", look))


def _field(code: str, result: Run) -> Xml:
    return joined(_field_start(code, _look(result)), _run(result), _field_mark("end", _look(result)))

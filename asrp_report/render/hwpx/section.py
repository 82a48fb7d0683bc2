"""section0.xml: the paragraphs and tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from ...wording.translator import Run
from ..editable import TEXT_WIDTH_MM
from ..flow.markup import Xml, joined
from ..flow.model import Block, Box, Counter, Figure, Formula, Frame, Image, Index, Inline, Items, Para, Table
from . import objects
from .formulas import equation_script, formula_image
from .markup import hp, replace_element, units
from .shapes import BULLET, NO_HEAD, Head, Shapes

_FIRST_ID = 1_000_000_001
_RUNNING_HEIGHT_MM = 14
_CELL_SIDES, _CELL_ENDS = units(mm=1.5), units(mm=1.1)
_CELL_MARGIN = objects.margins("cellMargin", _CELL_SIDES, _CELL_ENDS, _CELL_ENDS)
_LEADERS = {None: None, "none": 0, "dot": 3}


class Section:
    """`pages` says on which page each heading is expected; without it the contents give no pages."""

    def __init__(self, language: str, pages: Mapping[str, int]) -> None:
        self.shapes = Shapes(language)
        self.images: dict[bytes, str] = {}
        self.positions: dict[str, int] = {}
        """A heading's anchor -> its place among the section's paragraphs."""
        self._pages = pages
        self._ids = count(_FIRST_ID)
        self._heading_ids: dict[str, int] = {}

    def xml(self, blank: str, blocks: Sequence[Block], header: list[Para], footer: list[Para]) -> str:
        opening, *rest = blocks
        assert isinstance(opening, Para)
        set_up = joined(_page_setup(blank), self._running("header", header), self._running("footer", footer))
        paragraphs = [self._para(opening, first=set_up)]
        for block in rest:
            if isinstance(block, Para) and block.anchor:
                self.positions[block.anchor] = len(paragraphs)
            paragraphs += self._block(block)
        return replace_element(blank, "hp:p", joined(*paragraphs))

    def _running(self, kind: str, paras: list[Para]) -> Xml:
        size = {"width": units(mm=TEXT_WIDTH_MM), "height": units(mm=_RUNNING_HEIGHT_MM)}
        content = objects.sub_list(
            *map(self._para, paras), valign="TOP" if kind == "header" else "BOTTOM", **size
        )
        return hp("ctrl", hp(kind, content, id=next(self._ids), applyPageType="BOTH"))

    def _block(self, block: Block) -> Iterator[Xml]:
        match block:
            case Para():
                yield self._para(block)
            case Table():
                holder = Para("Spacer", before=block.caption.before if block.caption else None)
                yield self._para(holder, last=self._table(block))
            case Figure():
                picture = self._picture(block.image, self._caption(block.caption, "BOTTOM"))
                yield self._para(
                    Para("Spacer", before=8, keep_with_next=block.caption.keep_with_next), last=picture
                )
            case Items():
                head = BULLET if block.start is None else self.shapes.new_list(block.start)
                yield from (self._para(item, head) for item in block.paras)
            case Index():
                yield from map(self._entry, block.entries)

    def _para(self, para: Para, head: Head = NO_HEAD, first: str = "", last: str = "") -> Xml:
        """`first` and `last` are objects to put before and after its text."""
        plain = self.shapes.letters(para.style)
        runs = [
            *([(plain, joined(first, objects.bookmark(para.anchor)))] if first or para.anchor else []),
            *(self._inline(inline, para.style) for inline in para.inlines),
            *([(plain, joined(last, hp("t")))] if last else []),
        ]
        return hp(
            "p",
            *(hp("run", content, charPrIDRef=letters) for letters, content in runs or [(plain, hp("t"))]),
            id=self._heading_id(para.anchor) if para.anchor else next(self._ids),
            paraPrIDRef=self.shapes.paragraph(para, head),
            styleIDRef=self.shapes.style_ids[para.style],
            pageBreak=int(para.new_page),
            columnBreak=0,
            merged=0,
        )

    def _heading_id(self, anchor: str) -> int:
        return self._heading_ids.setdefault(anchor, next(self._ids))

    def _inline(self, inline: Inline, style: str) -> tuple[int, Xml]:
        letters = self.shapes.letters(style)
        match inline:
            case Run():
                content = objects.text(inline.text, _LEADERS[self.shapes.styles[style].right_tab])
                if inline.link:
                    content = objects.link(next(self._ids), inline.link, content)
                return self.shapes.letters(style, inline), content
            case Counter():
                is_automatic = inline.kind in objects.COUNTER_TYPES
                number = (
                    objects.counter(inline.kind, inline.text) if is_automatic else objects.text(inline.text)
                )
                letters = self.shapes.letters(style, Run("", bold=style == "caption"))
                return letters, joined(number, objects.bookmark(inline.anchor))
            case Image():
                return letters, self._picture(inline)
            case Formula():
                if script := equation_script(inline.latex):
                    return letters, objects.equation(next(self._ids), script, inline.latex)
                return letters, self._picture(formula_image(inline.latex))

    def _entry(self, entry: Para) -> Xml:
        inlines = [run._replace(link=entry.anchor) for run in entry.inlines if isinstance(run, Run)]
        if entry.anchor not in self._pages:
            return self._para(Para(entry.style, inlines))
        page = objects.page_of(next(self._ids), self._heading_id(entry.anchor), self._pages[entry.anchor])
        return self._para(Para(entry.style, [*inlines, Run("\t")]), last=page)

    def _picture(self, image: Image, caption: str = "") -> Xml:
        item = self.images.setdefault(image.content, f"image{len(self.images) + 1}")
        return objects.picture(next(self._ids), item, image, caption)

    def _caption(self, para: Para, side: str) -> Xml:
        content = objects.sub_list(self._para(replace(para, before=0, keep_with_next=False)))
        return hp(
            "caption", content, side=side, fullSz=0, width=8504, gap=400, lastWidth=units(mm=TEXT_WIDTH_MM)
        )

    def _table(self, table: Table) -> Xml:
        widths = [units(mm=width) for width in table.widths_mm]
        widths[-1] += units(mm=TEXT_WIDTH_MM) - sum(widths)
        # The least heights: Hancom Office makes a row as tall as its text needs.
        heights = [max(units(mm=strip.height_mm), units(9) + 2 * _CELL_ENDS) for strip in table.strips]
        rows = (
            hp("tr", *(self._cell(box, row, strip.is_header, widths, heights) for box in strip.boxes))
            for row, strip in enumerate(table.strips)
        )
        return hp(
            "tbl",
            # A table set in line never splits over pages.
            objects.placed(sum(widths), sum(heights), in_line=table.is_short, below=units(2)),
            self._caption(table.caption, "TOP") if table.caption else "",
            objects.margins("inMargin", _CELL_SIDES, _CELL_ENDS, _CELL_ENDS),
            *rows,
            **objects.shape(next(self._ids), "TABLE" if table.caption else "NONE"),
            pageBreak="CELL" if any(strip.may_split for strip in table.strips) else "TABLE",
            repeatHeader=int(table.strips[0].is_header),
            rowCnt=len(table.strips),
            colCnt=len(widths),
            cellSpacing=0,
            borderFillIDRef=self.shapes.frame(Frame()),
            noAdjust=0,
        )

    def _cell(self, box: Box, row: int, is_header: bool, widths: list[int], heights: list[int]) -> Xml:
        width, height = sum(widths[box.column : box.column + box.columns]), sum(heights[row : row + box.rows])
        return hp(
            "tc",
            objects.sub_list(self._para(Para(box.para.style, box.para.inlines)), valign=box.valign.upper()),
            hp("cellAddr", colAddr=box.column, rowAddr=row),
            hp("cellSpan", colSpan=box.columns, rowSpan=box.rows),
            hp("cellSz", width=width, height=height),
            _CELL_MARGIN,
            name="",
            header=int(is_header),
            hasMargin=0,
            protect=0,
            editable=0,
            dirty=0,
            borderFillIDRef=self.shapes.frame(box.frame),
        )


def _page_setup(blank: str) -> Xml:
    """The blank document's section and column settings, with the margins of the PDF."""
    mm = {"header": _RUNNING_HEIGHT_MM, "footer": _RUNNING_HEIGHT_MM, "gutter": 0}
    mm |= {"left": 22, "right": 22, "top": 12, "bottom": 10}
    margin = hp("margin", **{side: units(mm=length) for side, length in mm.items()})
    page = hp(
        "pagePr",
        margin,
        landscape="WIDELY",
        width=units(mm=210),
        height=units(mm=297),
        gutterType="LEFT_ONLY",
    )
    return Xml(replace_element(blank[blank.index("<hp:secPr") : blank.index("</hp:run>")], "hp:pagePr", page))

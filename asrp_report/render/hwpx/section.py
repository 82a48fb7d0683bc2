"""The body of the document: its paragraphs in order, and then their places on the pages."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from hwpx.layout import pages as hancom
from hwpx.tools.toc_author import add_page_crossref

from ...compose.elements import Document
from ...wording.translator import Run
from ..flow import pages
from ..flow.model import Block, Counter, Figure, Index, Items, Para, Table
from .lines import PAGE_NUMBER, Glyph, width_of
from .markup import hp, units, update
from .paragraphs import Paragraph
from .running import running
from .styles import STYLES, StyleSheet, style_of
from .tables import add_table

_SHORTEST_LEADER = units(10)
_LEAST_TABLE = units(10)  # less than any row
_FIRST_ID = 1_000_000_001
Places = Sequence[Sequence[hancom.EstimatedLine]]
"""Where Hancom Office is expected to put each paragraph's lines."""


class Section:
    """Writes a report into python-hwpx's blank document."""

    def __init__(self, hwpx: Any, document: Document) -> None:
        self._hwpx, self._sheet, self._element = hwpx, StyleSheet(hwpx), hwpx.oxml.sections[0].element
        self._body: list[Paragraph] = []
        self._targets: dict[str, int] = {}
        """The anchor of a heading, table or figure -> its position in the body."""
        self._entries: list[tuple[Paragraph, str]] = []
        self._long_tables: list[int] = []
        header, header_height = running("header", pages.header(document), self._sheet)
        footer, footer_height = running("footer", pages.footer(document), self._sheet)
        on_cover, _ = running("header", pages.cover_header(document), self._sheet)
        margins = {"left": 22, "right": 22, "top": 12, "bottom": 10}
        hwpx.page.set_margins(
            header=header_height, footer=footer_height, **{k: units(mm=n) for k, n in margins.items()}
        )
        settings = [*self._element[0][0], on_cover, footer]
        self._element[:] = []
        for block in pages.blocks(document):
            self._write(block)
        self._body[0].open_with(settings)
        # From the page after the cover, the header replaces the cover's.
        for paragraph in [p for p in self._body if p.element.get("pageBreak") == "1"][:1]:
            paragraph.open_with([header])
        for paragraph in self._body:
            paragraph.store_lines()

    def lay_out(self) -> None:
        """Stores where each line is on its page, and gives the contents their pages."""
        self._number(self._element.iter("{*}p"), _FIRST_ID)
        while self._turn_page_before_a_late_table(
            (places := self._places()) or self._places_up_to_a_refusal()
        ):
            pass
        origins: dict[int, int] = {}  # rhwp is sure of a new page only at a line of 0
        for paragraph, own in zip(self._body, places, strict=False):
            origins.setdefault(
                own[0].page, own[0].vertpos if own[0].vertpos <= paragraph.margins["prev"] else 0
            )
            paragraph.move_lines([place.vertpos - origins.setdefault(place.page, 0) for place in own])
        for entry, anchor in self._entries if places else ():
            if (position := self._targets.get(anchor)) is not None:
                self._add_page(entry, self._body[position], places[position][0].page + 1)
        objects = ("pic", "tbl", "equation", "header", "footer", "fieldBegin", "fieldEnd")
        self._number(self._element.iter(*(f"{{*}}{name}" for name in objects)), _FIRST_ID + 500_000_000)

    def _places(self, end: int | None = None) -> Places:
        """Of the paragraphs before `end`. Empty where python-hwpx refuses to estimate them."""
        rest = self._element[end:] if end else []
        for paragraph in rest:
            self._element.remove(paragraph)
        places: Places = hancom.estimate_pages(self._hwpx).lines
        self._element.extend(rest)
        return places

    def _places_up_to_a_refusal(self) -> Places:
        """It refuses two late tables on one page. Stopping before the second finds the first."""
        index = bisect_left(self._long_tables, True, key=lambda position: not self._places(position + 2))
        return self._places(self._long_tables[index]) if index < len(self._long_tables) else ()

    @staticmethod
    def _number(elements: Any, first: int) -> None:
        """python-hwpx draws ids at random, and the same report must give the same bytes."""
        for number, element in enumerate(elements, first):
            for name, value in (("id", number), ("instid", number), ("beginIDRef", number - 1)):
                if name in element.attrib:
                    element.set(name, str(value))

    def _turn_page_before_a_late_table(self, places: Places) -> bool:
        """Returns whether there was one.

        If a long table has no room to start, Hancom Office moves it on and prints the text after it first.
        """
        for position in [position for position in self._long_tables if position + 1 < len(places)]:
            holder, after = places[position][0], places[position + 1][0]
            if after.page == holder.page and after.vertpos - holder.vertpos < _LEAST_TABLE:
                self._long_tables.remove(position)
                while (
                    self._body[position - 1].style.keep_with_next
                    and places[position - 1][0].page == holder.page
                ):
                    position -= 1
                update(self._body[position].element, pageBreak=1)
                return True
        return False

    def _add(self, para: Para, caption: Para | None = None, in_list: str = "0", label: str = "") -> Paragraph:
        """A paragraph that is to hold a table or figure is given its `caption`, so that the lists lead to it."""
        counters = (
            [inline.anchor for inline in caption.inlines if isinstance(inline, Counter)] if caption else []
        )
        self._targets |= dict.fromkeys([para.anchor, *counters], len(self._body))
        self._body.append(Paragraph(self._element, self._sheet, para, in_list=in_list, label=label))
        return self._body[-1]

    def _write(self, block: Block) -> None:
        match block:
            case Para():
                self._paragraph(block)
            case Table():
                self._table(block)
            case Figure():
                holder = Para("Figure", keep_with_next=block.caption.keep_with_next)
                self._add(holder, block.caption).picture(block.image, block.caption)
            case Items():
                shape = self._sheet.new_list(block.start)
                for number, item in enumerate(block.paras, block.start or 0):
                    self._add(item, in_list=shape, label="•" if block.start is None else f"{number}.")
            case Index():
                for entry in block.entries:
                    links = [run._replace(link=entry.anchor) for run in entry.inlines if isinstance(run, Run)]
                    line = self._add(Para(entry.style, links))
                    line.glyphs.append(
                        Glyph("0", _SHORTEST_LEADER + width_of(line.glyphs_of(PAGE_NUMBER)), 0)
                    )
                    self._entries.append((line, entry.anchor))

    def _paragraph(self, para: Para) -> None:
        """rhwp draws a top border above a paragraph's own spacing, so a paragraph before it holds that."""
        style = style_of(para)
        if style.frame and style.frame.top:
            room = max(style.before + style.padding - STYLES["Spacer"].size, 0)
            self._add(Para("Spacer", new_page=para.new_page, keep_with_next=True, before=room))
            para = replace(para, new_page=False, before=-style.padding)
        self._add(para)

    def _table(self, table: Table) -> None:
        before = table.caption.before if table.caption else None
        if table.is_short:
            has_note = any(box.para.keep_with_next for box in table.strips[-1].boxes)
            add_table(self._add(Para("Spacer", keep_with_next=has_note, before=before), table.caption), table)
            return
        # Readers differ on the space around a table that may split, so empty paragraphs hold it.
        if table.caption:
            self._add(Para("Spacer", keep_with_next=True, before=3))
        self._long_tables.append(len(self._body))
        add_table(self._add(Para("Spacer"), table.caption), table, above=units(before or 0))
        self._add(Para("Spacer"))

    def _add_page(self, entry: Paragraph, target: Paragraph, page: int) -> None:
        """A dotted tab and the page, in the room that the entry's last glyph has kept for them."""
        width = entry.lines[-1].spare + entry.glyphs[-1].width - width_of(entry.glyphs_of(str(page)))
        entry.element.remove(lines := entry.element[-1])
        entry.add(hp("t", hp("tab", width=int(width), leader=3, type=2)), ())
        add_page_crossref(self._hwpx, entry.hwpx, target.hwpx, cached_page=page)
        for run in entry.element[-3:]:
            update(run, charPrIDRef=entry.letters)
        entry.element.append(lines)

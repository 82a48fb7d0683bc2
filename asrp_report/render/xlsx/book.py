"""A workbook's cell formats, sheet names and page set-up."""

import math
import re
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from ...compose.elements import Document
from ...wording.translator import Translator
from ..editable import (
    ACCENT,
    HAIRLINE,
    HANGUL_FONT,
    INK,
    LATIN_FONT,
    MUTED,
    PALE,
    TINT,
    shortened,
    width_in_digits,
)

Sheet = Any
Format = Any

_LONGEST_NAME = 31
_LONGEST_HEADER = 253
_TALLEST_ROW = 409
_RULED = {"bottom": 1, "bottom_color": f"#{HAIRLINE}", "text_wrap": True}
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": f"#{ACCENT}", "text_wrap": True},
    "caption": {"bold": True, "font_size": 12, "font_color": f"#{ACCENT}", "text_wrap": True},
    "marking": {"bold": True, "text_wrap": True},
    "note": {"font_color": f"#{MUTED}", "text_wrap": True},
    "header": {
        **_RULED,
        "bold": True,
        "bg_color": f"#{TINT}",
        "top": 1,
        "top_color": f"#{ACCENT}",
        "bottom_color": f"#{ACCENT}",
    },
    "label": {**_RULED, "bold": True, "font_color": f"#{MUTED}"},
    "link": {**_RULED, "underline": 1, "font_color": f"#{ACCENT}"},
    "body": _RULED,
    "strong": {**_RULED, "bold": True, "bg_color": f"#{PALE}"},
    "band": {**_RULED, "bold": True, "font_color": f"#{ACCENT}"},
}


class Book:
    def __init__(self, workbook: Workbook, document: Document) -> None:
        self.document = document
        self.say = Translator(document.language)
        self.format = cache(self._format)
        self._workbook = workbook
        self._names = {"history"}  # Excel keeps this name for itself

    def _format(self, look: str, code: str = "@", right: bool = False) -> Format:
        """The code `@` keeps text as text even after someone edits the cell."""
        font = {
            "font_name": HANGUL_FONT if self.document.language == "ko" else LATIN_FONT,
            "font_size": 10,
            "font_color": f"#{INK}",
        }
        place = {"align": "right" if right else "left", "valign": "top", "indent": 1}
        return self._workbook.add_format({**font, **place, "num_format": code, **_LOOKS[look]})

    def add_sheet(self, wanted_name: str) -> Sheet:
        sheet = self._workbook.add_worksheet(self._free_name(wanted_name))
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.7, right=0.7, top=0.95, bottom=0.95)
        self._set_running_heads(sheet)
        return sheet

    def _free_name(self, wanted: str) -> str:
        stem = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", wanted).split()) or "_"
        suffix, count = "", 1
        while True:
            room = _LONGEST_NAME - len(suffix)
            name = (stem if len(stem) <= room else stem[: room - 1].rstrip() + "…") + suffix
            if name.lower() not in self._names:
                self._names.add(name.lower())
                return name
            count += 1
            suffix = f" ({count})"

    def _set_running_heads(self, sheet: Sheet) -> None:
        document = self.document
        counters = {"page": "&P", "pages": "&N"}
        page = "".join(counters.get(run.link or "") or _escaped(run.text) for run in document.page_label)
        marking = "&B" + _fitted(document.marking, 190) + "&B"
        options = {"scale_with_doc": False}
        number = _fitted(document.header, _LONGEST_HEADER - len(marking) - 4)
        sheet.set_header(f"&C{marking}\n{number}", options)
        sheet.set_footer(f"&C{page}\n{marking}", options)

    def write_text(
        self, sheet: Sheet, row: int, column: int, text: str, look: str, right: bool = False
    ) -> None:
        # Older versions of Excel show a long text in a cell of format @ as ####.
        cell_format = self.format(look, "@" if len(text) < 256 else "General", right)
        if not text:
            sheet.write_blank(row, column, None, cell_format)
        else:
            sheet.write_string(row, column, text, cell_format)

    def write_across(self, sheet: Sheet, row: int, widths: list[float], text: str, look: str) -> None:
        """A merged row, with its height set: spreadsheets do not fit merged cells by themselves."""
        size = float(str(_LOOKS[look].get("font_size", 10)))
        lines = sum(
            max(1, math.ceil(width_in_digits(line) * size / 10 / sum(widths))) for line in text.split("\n")
        )
        sheet.set_row(row, min(lines * size * 1.45 + 3, _TALLEST_ROW))
        if len(widths) > 1:
            sheet.merge_range(row, 0, row, len(widths) - 1, "", self.format(look))
        self.write_text(sheet, row, 0, text, look)


def _escaped(text: str) -> str:
    # Bold on and off keeps "&G" and "&[Picture]", which XlsxWriter looks for, from appearing.
    return re.sub(r"&(?=[G\[])", "&&B&B", text.replace("&", "&&"))


def _fitted(text: str, room: int) -> str:
    """Excel refuses a header or footer of more than 255 characters."""
    code, digits = _escaped(" ".join(text.splitlines())), 2 * room
    while len(code.encode("utf-16-le")) > 2 * room:
        digits -= 4
        code = _escaped(shortened(text, digits))
    return code

"""A workbook's cell formats, sheet names and page set-up."""

import datetime
import io
import re
from collections.abc import Sequence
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
    copy_notice,
    packed,
    shortened,
    unpacked,
)
from .sheet import FONT_SIZE, Sheet, Value

_LONGEST_NAME = 31
_LONGEST_HEADER = 253
_RULED = {"bottom": 1, "bottom_color": f"#{HAIRLINE}", "text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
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
    """The workbook of one document. `close` gives its bytes."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.say = Translator(document.language)
        self.style = cache(self._style)
        self._stream = io.BytesIO()
        font = HANGUL_FONT if document.language == "ko" else LATIN_FONT
        # Columns are measured in digits of the default font.
        options = {"in_memory": True, "default_format_properties": {"font_name": font}}
        self._workbook = Workbook(self._stream, options)
        self._workbook.set_properties(_properties(document))
        self._sheets: list[Sheet] = []
        self._names = {"history"}  # Excel keeps this name for itself

    def _style(self, look: str, code: str, right: bool) -> int:
        font = {"font_scheme": "none", "font_size": FONT_SIZE, "font_color": f"#{INK}"}
        place = {"align": "right" if right else "left", "valign": "top", "indent": 1}
        cell_format = self._workbook.add_format({**font, **place, "num_format": code, **_LOOKS[look]})
        return int(cell_format._get_xf_index())

    def text(self, text: str, look: str, right: bool = False) -> Value:
        # The format @ keeps text as text when someone edits it, but older Excels show a long one as ####.
        return text, self.style(look, "@" if len(text) < 256 else "General", right)

    def write_across(self, sheet: Sheet, text: str, look: str) -> None:
        sheet.add_across(text, self.text(text, look)[1], _LOOKS[look].get("font_size", FONT_SIZE))

    def add_sheet(self, wanted_name: str, widths: Sequence[float]) -> Sheet:
        setup = self._workbook.add_worksheet(self._free_name(wanted_name))
        setup.hide_gridlines(2)
        setup.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        setup.set_paper(9)  # A4
        setup.fit_to_pages(1, 0)
        setup.set_margins(left=0.7, right=0.7, top=0.95, bottom=0.95)
        self._set_running_heads(setup)
        self._sheets.append(Sheet(setup, widths))
        return self._sheets[-1]

    def close(self) -> bytes:
        for sheet in self._sheets:
            sheet.finish()
        self._workbook.close()
        members = unpacked(self._stream.getvalue())
        for number, sheet in enumerate(self._sheets, 1):
            name = f"xl/worksheets/sheet{number}.xml"
            members[name] = sheet.filled(members[name])
        return packed(members)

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

    def _set_running_heads(self, setup: Any) -> None:
        document = self.document
        counters = {"page": "&P", "pages": "&N"}
        page = "".join(counters.get(run.link or "") or _escaped(run.text) for run in document.page_label)
        marking = "&B" + _fitted(document.marking, 190) + "&B"
        options = {"scale_with_doc": False}
        number = _fitted(document.header, _LONGEST_HEADER - len(marking) - 4)
        setup.set_header(f"&C{marking}\n{number}", options)
        setup.set_footer(f"&C{page}\n{marking}", options)


def _properties(document: Document) -> dict[str, object]:
    return {
        "title": document.title,
        "subject": document.header,
        "author": document.organisation,
        "keywords": ", ".join(document.keywords),
        "category": document.marking,
        "comments": copy_notice(document),
        "created": datetime.datetime.combine(document.date, datetime.time()),
    }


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

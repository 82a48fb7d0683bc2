"""What the editable formats share: the look, the notice, and a way to the same bytes every time."""

import io
import re
import zipfile
from collections.abc import Mapping

from ..compose.elements import Document
from ..wording.text import Text
from ..wording.translator import Translator

INK, ACCENT, TINT, MUTED, ALERT = "1C2430", "1B3A63", "EEF2F7", "4D5663", "B3261E"
RULE, HAIRLINE, PALE = "6B7480", "CFD4DB", "F6F7F9"
TEXT_WIDTH_MM = 166
LATIN_FONT, HANGUL_FONT = "Calibri", "맑은 고딕"  # they come with Windows; an editable file embeds no font
_LINE_END, _BREAK = re.compile("\r\n?|[\u2028\u2029]"), re.compile("([\t\n])")
_CAPITAL = re.compile("[A-Z]")
_WIDE = re.compile("[\u1100-\u115f\u2e80-\ud7a3\uf900-\uff60\U0001f000-\U0003ffff]")


def copy_notice(document: Document) -> str:
    """Says that the PDF, and not this file, is the record."""
    return Translator(document.language)(Text("This is an editable copy. The PDF is the record."))


def width_in_digits(text: str) -> float:
    """A generous estimate, for fonts that cannot be measured here."""
    if text.isascii():
        return len(text) + 0.25 * len(_CAPITAL.findall(text))
    return 1.05 * len(text) + 0.95 * len(_WIDE.findall(text))


def shortened(text: str, digits: float) -> str:
    """One line of at most that width."""
    line = " ".join(text.splitlines())
    if width_in_digits(line) <= digits:
        return line
    line = line[: int(digits)]
    while line and width_in_digits(line) > digits - 1:
        line = line[:-1]
    return line.rstrip() + "…"


def pieces(text: str) -> list[str]:
    """The text cut at its tabs and line ends, which are pieces of their own."""
    return [piece for piece in _BREAK.split(_LINE_END.sub("\n", text)) if piece]


def unpacked(archive: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(archive)) as source:
        return {name: source.read(name) for name in source.namelist()}


def packed(members: Mapping[str, bytes]) -> bytes:
    """A zip file that says nothing of when or on what system it was made."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as target:
        for name, content in members.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            is_stored = name == "mimetype" or name.endswith(".png")
            target.writestr(entry, content, zipfile.ZIP_STORED if is_stored else zipfile.ZIP_DEFLATED)
    return stream.getvalue()

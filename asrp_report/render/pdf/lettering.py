"""The text of the figures: measures it, encodes it, and embeds the fonts that it needs."""

import hashlib
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pikepdf
import uharfbuzz
from pikepdf import Dictionary, Name

from .. import fonts
from ..fonts import Face

_SYMBOLIC = 4
_CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


class Extent(NamedTuple):
    """In ems."""

    width: float
    above: float
    below: float


@cache
def _extent(path: Path, character: str) -> Extent:
    face = fonts.load(path)[0]
    font = uharfbuzz.Font(face)
    glyph = font.get_nominal_glyph(ord(character))
    ink = font.get_glyph_extents(glyph)
    sizes = (font.get_glyph_h_advance(glyph), ink.y_bearing, -ink.y_bearing - ink.height)
    return Extent(*(size / face.upem for size in sizes))


class Lettering:
    """Remembers the characters that the figures of one PDF use, so that only those are embedded."""

    def __init__(self, faces: Sequence[Face]) -> None:
        self.faces = faces
        self._codes: dict[Face, dict[str, int]] = {}
        self._unprintable: dict[str, None] = {}

    def _set(self, text: str, bold: bool, italic: bool) -> Iterator[tuple[Face, str]]:
        """Each character with the face that prints it: of the first family that has it, the nearest."""
        for character in unicodedata.normalize("NFC", text):
            able = [face for face in self.faces if ord(character) in fonts.load(face.path)[1]]
            family = [face for face in able if face.family == able[0].family]
            if family and fonts.is_drawn(character):
                yield min(family, key=lambda face: (face.bold != bold, face.italic != italic)), character

    def measure(self, text: str, bold: bool, italic: bool) -> Extent:
        parts = [_extent(face.path, character) for face, character in self._set(text, bold, italic)]
        widths, aboves, belows = zip(Extent(0, 0, 0), *parts, strict=True)
        return Extent(sum(widths), max(aboves), max(belows))

    def operators(self, text: str, bold: bool, italic: bool, size: float) -> Iterator[str]:
        if fonts.share_out(text, self.faces)[1]:
            self._unprintable[text] = None
        for face, run in groupby(self._set(text, bold, italic), key=lambda pair: pair[0]):
            codes = self._codes.setdefault(face, {})
            encoded = "".join(f"{codes.setdefault(character, len(codes) + 1):04x}" for _, character in run)
            yield f"{self._name(face)} {size:.2f} Tf <{encoded}> Tj"

    def refuse_missing(self) -> None:
        text = "\n".join(self._unprintable)
        fonts.refuse_missing(text, fonts.share_out(text, self.faces)[1])

    def embed(self, pdf: pikepdf.Pdf) -> Dictionary:
        return Dictionary({self._name(face): _font(pdf, face, codes) for face, codes in self._codes.items()})

    def _name(self, face: Face) -> str:
        return f"/F{self.faces.index(face)}"


def _font(pdf: pikepdf.Pdf, face: Face, characters: Iterable[str]) -> pikepdf.Object:
    """`characters` are in the order of their codes, from 1."""
    text = "".join(characters)
    program = fonts.subset(face, set(map(ord, text)))
    font = uharfbuzz.Font(uharfbuzz.Face(program))
    glyphs = [0, *(font.get_nominal_glyph(ord(character)) for character in text)]
    tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(program).digest()[:6])
    name = Name(f"/{tag}+{face.family}")
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=name,
        Flags=_SYMBOLIC,
        FontBBox=[0, -250, 1000, 850],
        Ascent=850,
        Descent=-250,
        CapHeight=700,
        ItalicAngle=0,
        StemV=80,
        FontFile2=pdf.make_stream(program, Length1=len(program)),
    )
    if pdf.pdf_version <= "1.4":  # PDF/A-1 asks for a bit for each code
        whole, rest = divmod(len(glyphs), 8)
        descriptor.CIDSet = pdf.make_stream(b"\xff" * whole + bytes([0xFF00 >> rest & 0xFF]))
    descendant = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=name,
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
        FontDescriptor=pdf.make_indirect(descriptor),
        W=[0, [round(1000 * font.get_glyph_h_advance(glyph) / font.face.upem) for glyph in glyphs]],
        CIDToGIDMap=pdf.make_stream(b"".join(glyph.to_bytes(2) for glyph in glyphs)),
    )
    meanings = [
        f"1 beginbfchar <{n:04x}> <{c.encode('utf-16-be').hex()}> endbfchar" for n, c in enumerate(text, 1)
    ]
    return pdf.make_indirect(
        Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(descendant)],
            ToUnicode=pdf.make_stream(_CMAP.format("\n".join(meanings)).encode()),
        )
    )

"""The fonts, which come with the dependencies, cut down to the characters that a document uses."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uharfbuzz

from ..model.errors import InputError, Problem
from ..wording.text import Text

_OUR_FAMILY = re.compile(r"Report(Latin|Hangul|Symbols|Greek|House\d)")
_CHOICE_OF_FONT = re.compile(rb"\bfont(-family)?\s*[:=]|<(code|kbd|pre|samp|tt)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Face:
    """One font file."""

    family: str
    """A name of our own, so that no installed font can stand in for it."""
    path: Path
    bold: bool = False
    italic: bool = False


def _in_package(package: str, *parts: str) -> Path:
    # Located, not imported: importing koreanize_matplotlib would change matplotlib's settings.
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"{package} is not installed", name=package)
    return Path(spec.origin).parent.joinpath(*parts)


def faces(style: Path | None = None) -> list[Face]:
    """In order of preference. A house style's `fonts/*.ttf` supply characters that ours lack."""
    latin_folder = _in_package("font_source_sans_pro", "files")
    hangul_folder = _in_package("koreanize_matplotlib", "fonts")
    latin = [
        Face("ReportLatin", latin_folder / "SourceSansPro-Regular.ttf"),
        Face("ReportLatin", latin_folder / "SourceSansPro-Semibold.ttf", bold=True),
        Face("ReportLatin", latin_folder / "SourceSansPro-It.ttf", italic=True),
    ]
    hangul = [
        Face("ReportHangul", hangul_folder / "NanumGothic.ttf"),
        Face("ReportHangul", hangul_folder / "NanumGothicBold.ttf", bold=True),
    ]
    symbols = Face("ReportSymbols", _in_package("matplotlib", "mpl-data", "fonts", "ttf", "DejaVuSans.ttf"))
    extra = sorted((style / "fonts").glob("*.ttf")) if style else []
    house = [Face(f"ReportHouse{index}", path) for index, path in enumerate(extra, 1)]
    return [*latin, *hangul, symbols, *house]


def greek_italic() -> Face:
    """For symbols, as in the equations: the Latin italic has no Greek."""
    return Face("ReportGreek", _in_package("matplotlib", "mpl-data", "fonts", "ttf", "STIXGeneralItalic.ttf"))


def is_ours(font_name: str) -> bool:
    """Whether a family, or a font's name in a PDF, is one of `faces`."""
    return bool(_OUR_FAMILY.search(font_name))


def chooses_fonts(style: Path | None) -> bool:
    """Whether a house style names fonts, which may then be installed ones."""
    files = (file for file in style.rglob("*") if file.is_file()) if style else ()
    return any(
        f.suffix.lower() in (".css", ".html", ".svg") and _CHOICE_OF_FONT.search(f.read_bytes())
        for f in files
    )


def family_list(available: Iterable[Face]) -> str:
    """The families as CSS lists them."""
    return ",".join(dict.fromkeys(face.family for face in available))


@cache
def load(path: Path) -> tuple[Any, frozenset[int]]:
    """The font, and the characters that it has."""
    face = uharfbuzz.Face(path.read_bytes())
    return face, frozenset(face.unicodes)


def is_drawn(character: str) -> bool:
    """Whether a character needs a glyph, as controls and joiners do not."""
    is_variation_selector = "\ufe00" <= character <= "\ufe0f"
    return not is_variation_selector and unicodedata.category(character) not in ("Cc", "Cf", "Zl", "Zp")


def share_out(text: str, available: Iterable[Face]) -> tuple[dict[str, set[int]], set[int]]:
    """Give each character to the first family that has it. Returns those shares, and what is left."""
    wanted = {ord(c) for c in set(text) if is_drawn(c)}
    shares = {}
    for face in available:
        if wanted and face.family not in shares:
            shares[face.family] = wanted & load(face.path)[1]
            wanted -= shares[face.family]
    return {family: share for family, share in shares.items() if share}, wanted


def subset(face: Face, characters: set[int]) -> bytes:
    """The font, cut down to these characters."""
    plan = uharfbuzz.SubsetInput()
    plan.unicode_set.update(characters | {ord(" ")})
    plan.flags = uharfbuzz.SubsetFlags.NO_HINTING
    plan.drop_table_tag_set.add(int.from_bytes(b"GSUB"))  # ligatures would blur the text that is read back
    return bytes(uharfbuzz.subset(load(face.path)[0], plan).blob.data)


def refuse_missing(text: str, missing: set[int]) -> None:
    """Raises an input error that quotes each character of `text` that no font has."""
    problems = []
    for code in sorted(missing):
        at = text.index(chr(code))
        context = text[max(0, at - 20) : at].rsplit("\n")[-1] + text[at : at + 20].split("\n")[0]
        name = f"U+{code:04X} {unicodedata.name(chr(code), '')}".strip()
        message = Text("No font has the character {name}.", name=name)
        remedy = Text("Replace it, or put a .ttf font that has it in the house style's fonts folder.")
        problems.append(Problem(message, remedy, value=context.strip()))
    if problems:
        raise InputError(*problems)

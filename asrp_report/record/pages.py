"""Pages as a reader's program shows them: their text and their picture."""

import difflib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pikepdf
import pypdfium2

from ..wording.text import Phrase, Text
from .container import Container
from .leaves import abridged
from .seal import page_digests
from .verdict import Check, Status, first_few, page_list

_PIXELS_PER_POINT = 1.5
_FAINTEST_VISIBLE = 32  # of 255; below it lies the anti-aliasing of coordinates that differ in a last digit


@lru_cache(maxsize=2)
def page_texts(pdf: bytes) -> Sequence[str]:
    with pypdfium2.PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    # pdfium marks a hyphen at the end of a line.
    return tuple(text.replace("\ufffe", "-").replace("\x02", "-") for text in texts)


def squeezed(text: str) -> str:
    return "".join(text.split())


def covers_text(pdf: bytes, number: int, box: tuple[float, float, float, float]) -> bool:
    with pypdfium2.PdfDocument(pdf) as document:
        return bool(document[number - 1].get_textpage().get_text_bounded(*box).strip())


def compare_pages(given: Container, fresh: Container, failure: Status) -> Check:
    ours, theirs = page_digests(given), page_digests(fresh)
    if len(ours) != len(theirs):
        text = Text(
            "The PDF has {given} pages; a fresh rendering has {fresh}.", given=len(ours), fresh=len(theirs)
        )
        return Check(failure, text)
    # Pages that are drawn by the same instructions look the same.
    suspects = [n for n, (a, b) in enumerate(zip(ours, theirs, strict=True), 1) if a != b]
    pairs = [(n, (page_texts(given.content)[n - 1], page_texts(fresh.content)[n - 1])) for n in suspects]
    if reworded := {n: (a, b) for n, (a, b) in pairs if squeezed(a) != squeezed(b)}:
        text = Text("The text differs from a fresh rendering on p. {pages}.", pages=page_list(reworded))
        return Check(
            failure, text, first_few([_first_difference(n, *texts) for n, texts in reworded.items()])
        )
    if redrawn := list(_redrawn(given.content, fresh.content, suspects)):
        return Check(
            failure,
            Text("The picture differs from a fresh rendering on p. {pages}.", pages=page_list(redrawn)),
        )
    return Check("intact", Text("A fresh rendering gives the same text and picture on every page."))


def hidden_texts(pdf: pikepdf.Pdf) -> list[str]:
    """What a viewer shows or reads out beside the pages: properties, bookmarks and alternative texts."""
    texts = [f"{key} {pdf.docinfo.get(key, '')}" for key in ("/Title", "/Subject", "/Author", "/Keywords")]
    for member in pdf.objects:
        if isinstance(member, pikepdf.Dictionary) and ("/Parent" in member or "/P" in member):
            texts += [f"{key} {member[key]}" for key in ("/Title", "/Alt", "/ActualText") if key in member]
    return sorted(texts)


def _first_difference(number: int, printed: str, expected: str) -> Phrase:
    ours, theirs = printed.split()[:3000], expected.split()[:3000]
    edits = (op[1:] for op in difflib.SequenceMatcher(None, ours, theirs).get_opcodes() if op[0] != "equal")
    i, i_end, j, j_end = next(edits, (0, 0, 0, 0))
    return Text(
        "p. {page} reads “{printed}”; expected “{expected}”.",
        page=number,
        printed=abridged(" ".join(ours[max(0, i - 2) : i_end + 2])),
        expected=abridged(" ".join(theirs[max(0, j - 2) : j_end + 2])),
    )


def _redrawn(given: bytes, fresh: bytes, numbers: Sequence[int]) -> Iterator[int]:
    with pypdfium2.PdfDocument(given) as ours, pypdfium2.PdfDocument(fresh) as theirs:
        for number in numbers:
            a, b = ours[number - 1], theirs[number - 1]
            # The size first: it bounds the raster.
            if a.get_size() != b.get_size() or np.abs(_raster(a) - _raster(b)).max() > _FAINTEST_VISIBLE:
                yield number


def _raster(page: Any) -> Any:
    return page.render(_PIXELS_PER_POINT, draw_annots=False, may_draw_forms=False).to_numpy().astype(np.int16)

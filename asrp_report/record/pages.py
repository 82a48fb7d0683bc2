"""Pages as a reader's program shows them: their text and their picture."""

import difflib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pypdfium2

from ..wording.text import Phrase, Text
from .leaves import abridged
from .verdict import Check, Status, first_few, page_list

_PIXELS_PER_POINT = 1.5
_FAINTEST_VISIBLE = 32  # of 255; below it lies the anti-aliasing of coordinates that differ in a last digit


@lru_cache(maxsize=1)
def page_texts(pdf: bytes) -> Sequence[str]:
    with pypdfium2.PdfDocument(pdf) as document:
        texts = [page.get_textpage().get_text_range() for page in document]
    # pdfium marks a hyphen at the end of a line.
    return tuple(text.replace("\ufffe", "-").replace("\x02", "-") for text in texts)


def squeezed(text: str) -> str:
    return "".join(text.split())


def covers_text(pdf: bytes, number: int, box: Sequence[float]) -> bool:
    (left, right), (bottom, top) = sorted(box[0::2]), sorted(box[1::2])
    if left == right or bottom == top:
        return False
    with pypdfium2.PdfDocument(pdf) as document:
        return bool(document[number - 1].get_textpage().get_text_bounded(left, bottom, right, top).strip())


def compare_pages(given: bytes, fresh: bytes, failure: Status) -> Check:
    printed, expected = page_texts(given), page_texts(fresh)
    if len(printed) != len(expected):
        text = Text(
            "The PDF has {given} pages; a fresh rendering has {fresh}.",
            given=len(printed),
            fresh=len(expected),
        )
        return Check(failure, text)
    pairs = enumerate(zip(printed, expected, strict=True), 1)
    if reworded := {n: (a, b) for n, (a, b) in pairs if squeezed(a) != squeezed(b)}:
        text = Text("The text differs from a fresh rendering on p. {pages}.", pages=page_list(reworded))
        return Check(
            failure, text, first_few([_first_difference(n, *texts) for n, texts in reworded.items()])
        )
    if redrawn := list(_redrawn(given, fresh)):
        return Check(
            failure,
            Text("The picture differs from a fresh rendering on p. {pages}.", pages=page_list(redrawn)),
        )
    return Check("intact", Text("A fresh rendering gives the same text and picture on every page."))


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


def _redrawn(given: bytes, fresh: bytes) -> Iterator[int]:
    with pypdfium2.PdfDocument(given) as ours, pypdfium2.PdfDocument(fresh) as theirs:
        for number, (a, b) in enumerate(zip(ours, theirs, strict=True), 1):
            # The size first: it bounds the raster.
            if a.get_size() != b.get_size() or np.abs(_raster(a) - _raster(b)).max() > _FAINTEST_VISIBLE:
                yield number


def _raster(page: Any) -> Any:
    return page.render(_PIXELS_PER_POINT, draw_annots=False, may_draw_forms=False).to_numpy().astype(np.int16)

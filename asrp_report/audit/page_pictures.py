"""Compares the pictures of two pages that have the same text, and tells a slight shift from a real change."""

import re
from collections.abc import Iterator
from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np
import pypdfium2

from .page_text import NUMBER

_COARSE, _FINE = 1.5, 5  # pixels per point
_FAINTEST_VISIBLE = 32  # of 255; below it lies the anti-aliasing of coordinates that differ in a last digit
_FAINTEST_STROKE = 96  # a shift makes a thin line up to this much lighter or darker
_SHIFT = 0.4  # points; at 0.5, a small 6 would pass for an 8
_PATCH = 12  # coarse pixels, over which a shift hardly changes the mean colour


class Look(NamedTuple):
    """How the picture of a page compares with that of a fresh rendering."""

    kind: Literal["same", "shifted", "redrawn"]
    numbers: tuple[str, ...] = ()
    """Those that the page's text holds, in a place where something else is drawn."""


def compare_pictures(given: Any, fresh: Any) -> Look:
    """Takes pdfium's pages."""
    if given.get_size() != fresh.get_size():  # first, since it bounds the raster
        return Look("redrawn")
    change = _raster(given, _COARSE).astype(np.int16) - _raster(fresh, _COARSE)
    if np.abs(change).max() <= _FAINTEST_VISIBLE:
        return Look("same")
    ours, theirs = (_raster(page, _FINE, grayscale=True).squeeze() for page in (given, fresh))
    strays = np.concatenate([_strays(ours, theirs), _strays(theirs, ours)])
    if len(strays):
        return Look("redrawn", tuple(_numbers_at(strays / _FINE, given, fresh)))
    rows, columns = (side // _PATCH for side in change.shape[:2])
    patches = change[: rows * _PATCH, : columns * _PATCH].reshape(rows, _PATCH, columns, _PATCH, -1)
    return Look("shifted" if np.abs(patches.mean(axis=(1, 3))).max() <= _FAINTEST_VISIBLE else "redrawn")


def _raster(page: Any, scale: float, grayscale: bool = False) -> Any:
    return page.render(scale, draw_annots=False, may_draw_forms=False, grayscale=grayscale).to_numpy().copy()


def _strays(ours: Any, theirs: Any) -> Any:
    """Row and column of each pixel of `ours` whose shade `theirs` has nowhere near."""
    rows, columns = np.nonzero(np.maximum(ours, theirs) - np.minimum(ours, theirs) > _FAINTEST_STROKE)
    reach = round(_SHIFT * _FINE)
    padded = np.pad(theirs, reach, mode="edge")
    near = np.array([padded[rows + y, columns + x] for y, x in product(range(2 * reach + 1), repeat=2)])
    shade = ours[rows, columns].astype(np.int16)
    is_stray = (shade + _FAINTEST_STROKE < near.min(axis=0)) | (shade - _FAINTEST_STROKE > near.max(axis=0))
    return np.column_stack([rows, columns])[is_stray]


def _numbers_at(points: Any, given: Any, fresh: Any) -> Iterator[str]:
    (text, boxes), (other, places) = _characters(given), _characters(fresh)
    if not text or text != other or np.abs(boxes - places).max() > _SHIFT:
        return  # where the text has moved, every number is drawn elsewhere
    x, y = points[:, 1], given.get_height() - points[:, 0]
    for number in re.finditer(NUMBER, text):
        own = boxes[number.start() : number.end()]
        (left, bottom), (right, top) = own[:, :2].min(axis=0), own[:, 2:].max(axis=0)
        if np.any((left < x) & (x < right) & (bottom < y) & (y < top)):
            yield number[0]


def _characters(page: Any) -> tuple[str, Any]:
    text = page.get_textpage()
    indexes = range(text.count_chars())
    characters = "".join(chr(min(pypdfium2.raw.FPDFText_GetUnicode(text, n), 0xFFFF)) for n in indexes)
    return characters, np.array([text.get_charbox(n, loose=True) for n in indexes])

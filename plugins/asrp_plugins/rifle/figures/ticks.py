"""Labels and ticks that fit their axis."""

from __future__ import annotations

import unicodedata
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axis import Axis


def width_of(label: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in label)


def abridged(label: str, columns: int) -> str:
    if width_of(label) <= columns:
        return label
    label = label[:columns]
    while width_of(label) >= columns:
        label = label[:-1]
    return label + "…"


def plain_ticks(axis: Axis, most: int = 5, integer: bool = False) -> None:
    from matplotlib import ticker

    axis.set_major_locator(ticker.MaxNLocator(most, steps=[1, 2, 5, 10], integer=integer))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))


def plain_log_ticks(axis: Axis) -> None:
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    axis.set_major_locator(ticker.LogLocator(subs=(1, 3) if high < 1000 * low else (1,), numticks=7))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))
    axis.set_minor_locator(ticker.NullLocator())

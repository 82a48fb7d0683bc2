"""The figures: of the plans, of the hits, and of the impacts."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrp_report import CodeLook, Say, Text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHEET_HEIGHT_MM = 85
BODY_HEIGHT_MM = 65


def mark_result(axes: Axes, say: Say, look: CodeLook, x: float, y: float) -> None:
    """The trial's result, in the colour and marker of the item's code."""
    label = say(Text("This trial: {code}", code=look.label) if look.letter else Text("This trial"))
    axes.plot(x, y, look.marker, color=look.colour, mec="black", ms=9, label=label, zorder=6, clip_on=False)

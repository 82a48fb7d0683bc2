"""The figures of a trial of distances: where the shots fell, and the distribution of their distances."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from asrp_report import CodeLook, Figure, Say, Text

from ..model.cep.group import Group
from ..model.cep.rayleigh import share_within
from ..wording import Ruler
from . import BODY_HEIGHT_MM, SHEET_HEIGHT_MM, mark_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Bounds = tuple[float, float] | None
"""Those of the estimated CEP. With `None` a figure shows the median in place of the estimate."""
_MOST_DRAWN = 500
_MOST_STEPS = 75


def group_figure(group: Group, ruler: Ruler, look: CodeLook, bounds: Bounds) -> Figure:
    """The impacts where coordinates were given, and otherwise the distribution of their distances."""
    if group.pattern:
        return _impact_plot(group, ruler, look, bounds)
    return distribution(group, ruler, look, bounds, SHEET_HEIGHT_MM)


def distribution(
    group: Group, ruler: Ruler, look: CodeLook, bounds: Bounds, height_mm: float = BODY_HEIGHT_MM
) -> Figure:
    """The share of impacts within each distance. The CEP is where it reaches one half."""
    distances, required = group.distances, ruler.required

    def draw(axes: Axes, say: Say) -> None:
        widest = 1.08 * max(distances[-1], required or 0, *(bounds or ()))
        ranks = np.linspace(1, group.shots, min(group.shots, _MOST_STEPS)).round().astype(int)
        steps = [0, *(distances[rank - 1] for rank in ranks), widest]
        axes.step(steps, [0, *(100 * ranks / group.shots), 100], where="post", label=say(Text("Measured")))
        if bounds:
            radii = np.linspace(0, widest, 80)
            axes.plot(
                radii, 100 * share_within(radii, group.cep), ":", color="C2", label=say(Text("Rayleigh fit"))
            )
            axes.plot(bounds, [50, 50], "|-", color=look.colour, markersize=10, linewidth=1.6, zorder=5)
        mark_result(axes, say, look, group.cep if bounds else group.median, 50)
        if required:
            axes.axvline(
                required, linestyle="--", linewidth=0.9, color="black", label=say(_required(ruler, required))
            )
        axes.set(xlim=(0, widest), ylim=(0, 102), yticks=range(0, 101, 25))
        axes.set_xlabel(say(Text("Miss distance ({unit})", unit=group.unit)))
        axes.set_ylabel(say(Text("Impacts within this distance (%)")))

    alt = Text("The share of impacts within each distance, with the required CEP.")
    note = (
        Text("The mark is the estimated CEP, with its bounds.") if bounds else Text("The mark is the median.")
    )
    return Figure(
        "distances", Text("Distribution of the miss distances"), draw, alt=alt, note=note, height_mm=height_mm
    )


def _required(ruler: Ruler, required: float) -> Text:
    return Text("Required CEP ({cep})", cep=ruler.given(required))


def _impact_plot(group: Group, ruler: Ruler, look: CodeLook, bounds: Bounds) -> Figure:
    pattern, points = group.pattern, group.points
    assert pattern and points is not None
    drawn = points[np.linspace(0, len(points) - 1, min(len(points), _MOST_DRAWN)).round().astype(int)]
    found = (Text("Estimated CEP"), group.cep) if bounds else (Text("Median miss distance"), group.median)
    circles = [(*found, "-", look.colour)]
    if ruler.required:
        circles.append((_required(ruler, ruler.required), ruler.required, "--", "black"))
    name = Text("Impacts: {code}", code=look.label) if look.letter else Text("Impacts")

    def draw(axes: Axes, say: Say) -> None:
        size = 5 if len(drawn) <= 60 else 2.5
        axes.plot(*drawn.T, look.marker, color=look.colour, markersize=size, label=say(name), zorder=3)
        axes.plot(0, 0, "+", color="black", markersize=10, label=say(Text("Aim point")), zorder=4)
        centre = say(Text("Centre of the impacts"))
        axes.plot(pattern.centre_x, pattern.centre_y, "s", color="black", mfc="white", label=centre, zorder=5)
        turn = np.linspace(0, 2 * math.pi, 73)
        for label, radius, dashes, colour in circles:
            ring = (radius * np.cos(turn), radius * np.sin(turn))
            axes.plot(*ring, linestyle=dashes, linewidth=1, color=colour, label=say(label))
        axes.set_aspect("equal", adjustable="datalim")
        axes.apply_aspect()  # before the core fixes the ticks
        axes.grid(visible=True, axis="both")
        axes.set_xlabel(say(Text("x, deflection ({unit})", unit=group.unit)))
        axes.set_ylabel(say(Text("y, range or height ({unit})", unit=group.unit)))

    alt = Text("The impacts around the aim point, with their centre and a circle for each CEP.")
    note = None
    if len(drawn) < len(points):
        note = Text("{n:,} impacts are drawn, evenly from the nearest to the widest.", n=len(drawn))
    return Figure("impacts", Text("The impacts"), draw, alt=alt, note=note, height_mm=SHEET_HEIGHT_MM)

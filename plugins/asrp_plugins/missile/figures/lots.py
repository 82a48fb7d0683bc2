"""The lots among the years of manufacture, and their lives."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from asrp_report import Figure, Say, Text
from asrp_report.kit import abridged, plain_ticks

from ..model.assessment import Assessment
from ..model.planning import PlannedLot
from ..wording import planned_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELLED_YEARS = 20
_MOST_TIMELINES = 10


def split_figure(found: Assessment) -> Figure:
    """The rounds of each year, bracketed into the recommended lots."""
    whole = found.single or found.whole
    quantities, span = whole.quantities, whole.span
    is_labelled = span <= _MOST_LABELLED_YEARS

    def draw(axes: Axes, say: Say) -> None:
        top = max(quantities.values())
        for index, lot in enumerate(found.plan.lots):
            color = "C3" if index % 2 else "C0"
            axes.bar(list(lot.quantities), list(lot.quantities.values()), 0.7, color=color)
            if is_labelled:
                left, right = lot.first_year - 0.4, lot.first_year + lot.span - 0.6
                heights = [top * height for height in (1.05, 1.09, 1.09, 1.05)]
                axes.plot([left, left, right, right], heights, color="black", linewidth=0.7)
                axes.text(
                    (left + right) / 2, 1.12 * top, f"{lot.sample:,}", ha="center", va="bottom", fontsize=8
                )
        axes.set_ylim(0, top * (1.22 if is_labelled else 1.05))
        axes.set_xlim(min(quantities) - 0.7, max(quantities) + 0.7)
        axes.set_xlabel(say(Text("Year of manufacture")))
        axes.set_ylabel(say(Text("Quantity (rounds)")))
        axes.grid(False)
        plain_ticks(axes.yaxis, whole=True)
        plain_ticks(axes.xaxis, 14, years=True)

    caption = Text("Years of manufacture and the recommended lots")
    alt = Text("Bars of the rounds made in each year, grouped into lots.")
    shades = Text("The shade changes from one lot to the next.")
    note = Text("Above each lot are the rounds to test.") if is_labelled else shades
    return Figure("split", caption, draw, alt=alt, note=note, height_mm=85)


def timeline_figure(found: Assessment) -> Figure:
    """Each planned lot's design life, extensions, evaluations and overhauls."""
    has_years = bool(found.stock.quantities)
    lots = [lot for lot in found.plan.lots if lot.sample][:_MOST_TIMELINES]

    def draw(axes: Axes, say: Say) -> None:
        _draw_lives(axes, say, found, lots)
        axes.set_yticks(range(len(lots)), [abridged(say(planned_name(found, lot)), 24) for lot in lots])
        axes.set_ylim(len(lots) - 0.4, -0.7)
        axes.set_xlabel(say(Text("Calendar year") if has_years else Text("Age (years)")))
        axes.use_sticky_edges = False
        axes.margins(x=0.02)
        axes.grid(False)
        axes.grid(True, axis="x")
        plain_ticks(axes.xaxis, 10, years=True)

    is_cut = len(lots) < sum(map(bool, found.plan.samples))
    caption = Text("Life of each lot if its evaluations pass")
    alt = Text("A bar for each lot's design life and extensions, with its evaluations and overhauls marked.")
    note = Text("The {n} oldest lots are shown.", n=len(lots)) if is_cut else None
    return Figure("timeline", caption, draw, alt=alt, note=note, height_mm=max(65, 30 + 6 * len(lots)))


def _draw_lives(axes: Axes, say: Say, found: Assessment, lots: Sequence[PlannedLot]) -> None:
    life, design = found.life, float(found.life.design)
    rows = [(row, lot.first_year if lot.quantities else 0, lot) for row, lot in enumerate(lots)]
    reach = {row: life.after_passing(lot.ages[-1]) for row, _, lot in rows}

    def bars(label: Text, pieces: list[tuple[int, float, float]], **style: Any) -> None:
        if pieces := [(row, start, end) for row, start, end in pieces if end > start]:
            y, starts, lengths = zip(*((row, start, end - start) for row, start, end in pieces), strict=True)
            axes.barh(y, lengths, 0.42, left=starts, label=say(label), **style)

    def marks(label: Text, points: list[tuple[float, int]], marker: str, **style: Any) -> None:
        if points:
            axes.plot(*zip(*points, strict=True), marker, markersize=5.5, label=say(label), **style)

    bars(Text("Design life"), [(row, at, at + design) for row, at, _ in rows], color="C0")
    granted = [(row, at + design, at + float(lot.life)) for row, at, lot in rows]
    ahead = [(row, at + float(max(lot.ages[0], lot.life)), at + float(reach[row])) for row, at, lot in rows]
    bars(Text("Extension"), granted + ahead, color="C3")
    evaluations = [(at + float(age), row) for row, at, lot in rows for age in lot.ages[:30]]
    marks(Text("Evaluation"), evaluations, "v", color="C1")
    if life.system is not None:
        later = [(row, at + float(reach[row]), at + float(life.system)) for row, at, _ in rows]
        bars(Text("After overhaul"), later, color="white", edgecolor="C2", hatch="////")
        overhauls = [(at + float(age), row) for row, at, _ in rows for age in life.overhaul_ages(reach[row])]
        marks(Text("Overhaul"), overhauls, "s", color="black")

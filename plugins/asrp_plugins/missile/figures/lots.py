"""The lots among the years of manufacture, and their lives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from asrp_report import Figure, Say, Text

from ..assessment import Assessment
from .curves import whole_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELLED_YEARS = 20
_MOST_TIMELINES = 10


def _year_ticks(axes: Axes, most: int) -> None:
    from matplotlib import ticker

    axes.xaxis.set_major_locator(ticker.MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))


def split_figure(found: Assessment) -> Figure:
    quantities, span = found.stock.quantities, found.whole.span

    def draw(axes: Axes, say: Say) -> None:
        top = max(quantities.values())
        for index, lot in enumerate(found.plan.lots):
            color = "C3" if index % 2 else "C0"
            axes.bar(list(lot.quantities), list(lot.quantities.values()), 0.7, color=color)
            if span <= _MOST_LABELLED_YEARS:
                left, right = lot.first_year - 0.4, lot.first_year + lot.span - 0.6
                heights = [top * height for height in (1.05, 1.09, 1.09, 1.05)]
                axes.plot([left, left, right, right], heights, color="black", linewidth=0.7)
                label = f"{lot.size:,}" if lot.sample is None else f"N = {lot.size:,}\nn = {lot.sample:,}"
                if len(label) * span <= 170 * lot.span:
                    axes.text((left + right) / 2, 1.12 * top, label, ha="center", va="bottom", fontsize=8)
        axes.set_ylim(0, top * (1.38 if span <= _MOST_LABELLED_YEARS else 1.05))
        axes.set_xlim(min(quantities) - 0.7, max(quantities) + 0.7)
        axes.set_xlabel(say(Text("Year of manufacture")))
        axes.set_ylabel(say(Text("Quantity (rounds)")))
        axes.grid(False)
        whole_ticks(axes, y=True)
        _year_ticks(axes, 14)

    return Figure(
        "split",
        Text("Years of manufacture and the recommended lots"),
        draw,
        alt=Text("Bars of the rounds made in each year, grouped into lots."),
        note=Text("The shade changes from one lot to the next. N is the size of a lot and n its sample."),
        height_mm=55,
    )


def timeline_figure(found: Assessment) -> Figure:
    has_years = bool(found.stock.quantities)
    lots = found.plan.lots[:_MOST_TIMELINES]
    origins = [lot.first_year if has_years else 0 for lot in lots]

    def draw(axes: Axes, say: Say) -> None:
        _draw_lives(axes, say, found, origins)
        names = [lot.name if has_years else say(Text("If evaluated")) for lot in lots]
        baseline = Text("{lot} if not evaluated", lot=names[0]) if has_years else Text("If not evaluated")
        axes.set_yticks(range(len(lots) + 1), [say(baseline), *names])
        axes.set_ylim(len(lots) + 0.6, -0.7)
        axes.set_xlabel(say(Text("Calendar year") if has_years else Text("Age (years)")))
        axes.use_sticky_edges = False
        axes.margins(x=0.02)
        axes.grid(False)
        axes.grid(True, axis="x")
        _year_ticks(axes, 10)

    is_cut = len(lots) < len(found.plan.lots)
    return Figure(
        "timeline",
        Text("Life of a lot with and without evaluation"),
        draw,
        alt=Text(
            "A bar for each lot's design life and extensions, with its evaluations and overhauls marked."
        ),
        note=Text("The {n} oldest lots are shown.", n=len(lots)) if is_cut else None,
        height_mm=30 + 6 * len(lots),
    )


def _draw_lives(axes: Axes, say: Say, found: Assessment, origins: list[int]) -> None:
    """Row 0 is the first lot without evaluation; then one row for each origin."""
    life = found.life
    design, ages = float(life.design), [float(age) for age in life.evaluation_ages]
    reach = float(life.target or life.evaluation_ages[-1] + life.extension)
    rows = list(enumerate(origins, 1))

    def bars(label: Text, pieces: list[tuple[int, float, float]], **style: Any) -> None:
        if pieces := [(row, start, end) for row, start, end in pieces if end > start]:
            y, starts, lengths = zip(*((row, start, end - start) for row, start, end in pieces), strict=True)
            axes.barh(y, lengths, 0.42, left=starts, label=say(label), **style)

    def marks(label: Text, points: list[tuple[float, int]], marker: str, **style: Any) -> None:
        if points:
            axes.plot(*zip(*points, strict=True), marker, markersize=5.5, label=say(label), **style)

    bars(Text("Design life"), [(row, at, at + design) for row, at in [(0, origins[0]), *rows]], color="C0")
    bars(Text("Extension"), [(row, at + design, at + reach) for row, at in rows], color="C3")
    marks(Text("Evaluation"), [(at + age, row) for row, at in rows for age in ages[:30]], "v", color="C1")
    if life.system is not None:
        end = float(life.system)
        later = [
            (0, origins[0] + design, origins[0] + end),
            *((row, at + reach, at + end) for row, at in rows),
        ]
        bars(Text("After overhaul"), later, color="white", edgecolor="C2", hatch="////")
        usual = [(origins[0] + design * i, 0) for i in range(1, life.overhauls + 1)]
        fewer = [(at + float(age), row) for row, at in rows for age in life.overhaul_ages]
        marks(Text("Overhaul"), usual + fewer, "s", color="black")

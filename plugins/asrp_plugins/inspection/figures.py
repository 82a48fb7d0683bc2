"""The figures of the chapter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from asrp_report import Figure, ItemConclusions, Say, Text
from asrp_report.kit import abridged, plain_ticks, sentences, text_width

from .model.assessment import Assessment
from .model.lots import Lot
from .model.plans import CLASSES, Plan
from .wording import CLASS_NAMES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LOTS = 12
_BAR = 0.27
_SLANTED: dict[str, Any] = {"rotation": 30, "ha": "right", "rotation_mode": "anchor", "fontsize": 7.5}


def counts_figure(lots: Sequence[Lot], item: ItemConclusions) -> Figure:
    """The defectives of the first few lots against the plan's numbers, in the colour of each lot's code."""
    shown = lots[:_MOST_LOTS]

    def draw(axes: Axes, say: Say) -> None:
        places, looks = np.arange(len(shown)), [item.look(lot.name) for lot in shown]
        colours = [look.colour for look in looks]
        # A bar of no height would print as a line, like an accept number of 0.
        critical = [lot.deciding.total("critical") or np.nan for lot in shown]
        if any(lot.outcome == "critical" for lot in shown):
            axes.bar(places - _BAR, critical, _BAR, color="black", label=say(Text("Critical")))
        for name, x, is_filled in (("major", places, True), ("minor", places + _BAR, False)):
            found, _, accept, reject = np.array([lot.deciding.tally(name) for lot in shown]).T
            heights = np.where(found, found, np.nan)
            axes.bar(x, heights, _BAR, color=colours, edgecolor=colours, fill=is_filled)
            axes.bar(0, np.nan, color="C2", edgecolor="C2", fill=is_filled, label=say(CLASS_NAMES[name]))
            labels = [say(Text("Accept up to")), say(Text("Reject from"))] if is_filled else ["", ""]
            axes.vlines(x, accept.clip(0), reject, color="0.7", linewidth=0.6, zorder=0.8)
            axes.plot(x, np.where(accept < 0, np.nan, accept), "k_", ms=9, mew=1.4, label=labels[0])
            axes.plot(x, reject, "kx", ms=5, mew=1.4, label=labels[1])
        names = [
            f"{abridged(lot.name, 18)} ({look.letter or '–'})" for lot, look in zip(shown, looks, strict=True)
        ]
        sizes = [say(Text("{n:,} {n:round|rounds}", n=lot.deciding.total("sample_size"))) for lot in shown]
        slant = _SLANTED if max(map(text_width, names)) * len(names) > 90 else {}
        axes.set_xticks(places, [*map("\n".join, zip(names, sizes, strict=True))], **slant)
        margin = max(0.6, (5 - len(shown)) / 2)
        axes.set(xlim=(-margin, places[-1] + margin), ylabel=say(Text("Defectives")))
        axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])
        plain_ticks(axes.yaxis, whole=True)

    note = Text(
        "A pass needs a full sample, no critical defect, and no bar above its accept number. Colours show codes."
    )
    if lots[_MOST_LOTS:]:
        cut = Text("Of {n:,} lots, the {shown} most urgent are shown.", n=len(lots), shown=len(shown))
        note = sentences(note, cut)
    caption = Text("Defectives at the inspection that decides each lot")
    return Figure("counts", caption, draw, note=note, height_mm=85)


def curve_figure(plan: Plan, points: Sequence[tuple[float, float]], note: Text | None) -> Figure:
    """The binomial operating characteristic. A designed plan has one curve, and the risk `points` that it holds."""

    def draw(axes: Axes, say: Say) -> None:
        widest = max([*(plan.rate_that_passes(name, 0.005) for name in CLASSES), *(x for x, _ in points)])
        rates = [widest * step / 120 for step in range(121)]
        for name, style in zip(CLASSES[:1] if points else CLASSES, ("-", "--"), strict=False):
            chances = [100 * plan.operation(name, rate).passes for rate in rates]
            label = Text("Plan") if points else CLASS_NAMES[name]
            axes.plot([100 * rate for rate in rates], chances, style, label=say(label))
        if points:
            x, y = ([100 * value for value in values] for values in zip(*points, strict=True))
            axes.plot(x, y, "o", color="C1", label=say(Text("Risk points")))
        axes.set(xlabel=say(Text("Defect rate (%)")), ylabel=say(Text("Chance of acceptance (%)")))

    return Figure("curve", Text("Operating characteristic of the plan"), draw, note=note)


def trend_figure(found: Assessment) -> Figure:
    """The share of defectives in all first samples of each age, or of each year."""

    def draw(axes: Axes, say: Say) -> None:
        for name, style in zip(CLASSES, ("o-", "s--"), strict=True):
            rates = [100 * counts[name] / counts["sample_size"] for counts in found.trend.values()]
            axes.plot(list(found.trend), rates, style, ms=4, label=say(CLASS_NAMES[name]), clip_on=False)
        axes.set_xlabel(say(Text("Age (years)") if found.is_by_age else Text("Year of inspection")))
        axes.set_ylabel(say(Text("Defect rate (%)")))
        axes.set_ylim(bottom=0)
        plain_ticks(axes.xaxis, years=True)

    note = Text(
        "Each point rests on at least {n:,} rounds. Points hold different lots, so a rise may come from ageing "
        "or from manufacture.",
        n=min(counts["sample_size"] for counts in found.trend.values()),
    )
    caption = Text("Defect rate against age") if found.is_by_age else Text("Defect rate by year")
    return Figure("trend-figure", caption, draw, note=note, height_mm=65)

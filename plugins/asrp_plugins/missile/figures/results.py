"""The test results against the required reliability."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrp_report import Figure, ItemConclusions, Say, Text
from asrp_report.kit import Mark, natural_order, plot_bounds, sentences

from ..model.assessment import Assessment
from ..model.lot_status import Result
from ..wording import required

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_COUNTS_SHOWN = 10
_MOST_BARS = 36


def results_figure(found: Assessment, item: ItemConclusions) -> Figure:
    """Each tested lot's result and bounds, in the look of its code. Many lots show their lower bounds alone."""
    requirement, fields = found.requirement, required(found.requirement)
    tested = sorted(found.tested, key=lambda result: natural_order(result.lot.name))
    has_bars = len(tested) <= _MOST_BARS

    def mark_of(result: Result) -> Mark:
        lot, low = result.lot, 100 * result.lower_bound
        look = item.look(lot.name, found.stock.kind)
        if not has_bars:
            return Mark(lot.name, look, low)
        high = 100 * requirement.upper_bound(lot.size, lot.tested, lot.failed)
        return Mark(lot.name, look, 100 * (1 - lot.failed / lot.tested), low, high)

    def draw(axes: Axes, say: Say) -> None:
        marks = [mark_of(result) for result in tested]
        depth = 100 * (1 - min(requirement.reliability, *(result.lower_bound for result in tested)))
        bottom = max(-4, 100 - 1.15 * depth)
        axes.set_ylim(bottom, 100 + 0.09 * depth)
        axes.set_yticks([tick for tick in axes.get_yticks() if bottom <= tick <= 100 + 1e-9])
        axes.set_ylabel(say(Text("Reliability (%)")))
        limit = Text("{reliability} required", **fields)
        plot_bounds(axes, say, marks, [(limit, 100 * requirement.reliability)])
        if len(marks) <= _MOST_COUNTS_SHOWN:
            for place, (result, mark) in enumerate(zip(tested, marks, strict=True), 1):
                count = Text(
                    "{failed:,}/{tested:,} failed", failed=result.lot.failed, tested=result.lot.tested
                )
                _write_beside(axes, say(count), place, mark.value)

    is_held = any(r.state != "passed" and r.lower_bound > requirement.reliability for r in tested)
    marks = Text(
        "Marks are lower bounds at {confidence} confidence. A pass needs its mark above the line.", **fields
    )
    bars = Text(
        "Marks are the share of sound rounds in the sample, and bars its {confidence} bounds. A pass needs "
        "the whole bar above the line.",
        **fields,
    )
    held = Text("The sample must also be recent, and spread over the lot's years.") if is_held else None
    caption, note = Text("Reliability of the lots tested"), sentences(bars if has_bars else marks, held)
    alt = Text("A mark for each tested lot, against a line at the required reliability.")
    return Figure("reliability", caption, draw, alt=alt, note=note, height_mm=85)


def _write_beside(axes: Axes, text: str, x: float, y: float) -> None:
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
    axes.annotate(text, (x, y), (6, 0), textcoords="offset points", va="center", fontsize=7.5, bbox=backing)

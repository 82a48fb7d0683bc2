"""The figure of the decision sheet: each observed MRBF, and the interval that is judged."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from asrp_report import CodeLook, Figure, Say, Text, number
from asrp_report.kit import abridged, log_ticks, plain_ticks, plot_limits, sentences, text_width

from ..model.assessment import Assessment
from ..model.constant_rate import exact_bounds
from ..model.history import BANDS, Events, History, Weapons
from ..wording import Wording, decimals_for
from .trend import usage_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLUMNS_ON_AN_AXIS, _LONGEST_TICK = 80, 20
_MOST_POINTS, _FAILURES_IN_A_BAND = 36, 5
_BACKING = {"facecolor": "white", "linewidth": 0, "pad": 1}
_BOUND_LABEL: dict[str, Any] = {"textcoords": "offset points", "fontweight": "bold", "bbox": _BACKING}
_WIDEST_LINEAR_RATIO = 8
_LONGEST_BAR = 2
"""A bar is cut off at this multiple of the highest point."""


def mrbf_figure(assessment: Assessment, words: Wording, look: CodeLook, definition: Text | None) -> Figure:
    """`look` is that of the item's code, and `definition` says what a failure is."""
    history = assessment.history
    caption, points, remark = _points(history)
    plot = _Plot(assessment, points, words, look)
    widened = Text("It allows for the differences between the {stretches}.", stretches=words.stretches)
    note = sentences(
        definition,
        Text("Bars are {confidence} intervals. The verdict uses the thick one.", confidence=words.confidence),
        widened if assessment.basis == "quasi_poisson" and not assessment.is_bunched else None,
        Text("Some run beyond the edge of the figure.") if plot.is_cut else None,
        Text("The scale is logarithmic.") if plot.is_logarithmic else None,
        remark if isinstance(history, Events) or len(history.names) > _MOST_POINTS else None,
    )
    span = words.span(assessment.interval)
    alt = Text("The observed MRBFs, beside the interval that is judged: {span}.", span=span)
    return Figure("mrbf", caption, plot.draw, alt=alt, note=note, height_mm=85)


def _points(history: History) -> tuple[Text, History, Text]:
    """The caption; the few points to draw, however long the history; and how they were chosen."""
    if isinstance(history, Events):
        bands = history.stages(min(max(history.failures // _FAILURES_IN_A_BAND, 2), BANDS))
        return Text("MRBF by stage of usage"), bands, Text("Each stage holds the same usage.")
    count = len(history.names)
    if isinstance(history, Weapons):
        order = np.lexsort((history.usage, -history.counts / history.usage))
        kept = order[np.unique(np.linspace(0, count - 1, _MOST_POINTS).round().astype(int))]
        remark = Text("{n} of the weapons are drawn, evenly spread from the worst to the best.", n=len(kept))
        return Text("MRBF by weapon"), history.part(kept), remark
    firsts = np.unique(np.arange(_MOST_POINTS) * count // _MOST_POINTS)
    first, ends = history.part(firsts), np.maximum.reduceat(history.ends, firsts)
    usage, counts = np.add.reduceat(history.usage, firsts), np.add.reduceat(history.counts, firsts)
    remark = Text("Consecutive periods are merged; each point is named after its first.")
    return Text("MRBF by period"), History(first.names, first.starts, ends, usage, counts), remark


class _Plot:
    """Finds the scale first, since the note under the figure describes it."""

    def __init__(self, assessment: Assessment, points: History, words: Wording, look: CodeLook) -> None:
        self.assessment, self.points, self.words, self.look = assessment, points, words, look
        self.x = np.arange(len(points.usage), dtype=np.float64)
        self.gap = max(1.0, 0.11 * len(self.x))
        self.judged_x = float(self.x[-1]) + 1.2 * self.gap
        self.lower, self.upper = exact_bounds(points.usage, points.counts, assessment.confidence)
        self.y = np.where(points.counts > 0, points.usage / np.maximum(points.counts, 1), self.lower)

        self.judged_y = assessment.estimate or assessment.interval.lower
        marked = filter(None, (assessment.required, words.hold.value if words.hold else None))
        levels = [*self.y.tolist(), self.judged_y, *marked]
        ends = [*assessment.interval, self.lower.min(), self.upper.max()]
        self.is_logarithmic = max(levels) > _WIDEST_LINEAR_RATIO * min(levels)
        high = min(max(*levels, *ends), _LONGEST_BAR * max(levels))
        low = max(min(*levels, *ends), min(levels) / 10 if self.is_logarithmic else 0)
        margin = 0.08 * (high - low)
        self.bottom, self.top = (
            (low / 1.3, high * 1.3) if self.is_logarithmic else (max(low - margin, 0), high + margin)
        )
        self.is_cut = max(ends) > self.top or min(ends) < self.bottom

    def draw(self, axes: Axes, say: Say) -> None:
        self._observed(axes, say)
        required = Text("{required} required", required=self.words.required)
        plot_limits(axes, say, [(required, self.assessment.required)])
        self._judged(axes, say)
        self._name_points(axes, say)
        axes.set(yscale="log" if self.is_logarithmic else "linear", ylim=(self.bottom, self.top))
        axes.set_ylabel(say(Text("MRBF ({unit})", unit=self.words.unit)))
        (log_ticks if self.is_logarithmic else plain_ticks)(axes.yaxis)

    def _observed(self, axes: Axes, say: Say) -> None:
        x, y, points, failed = self.x, self.y, self.points, self.points.counts > 0
        reach = np.abs([y - self.lower, np.minimum(self.upper, 2 * self.top) - y])
        axes.errorbar(x, y, reach, fmt="none", ecolor="C0", elinewidth=0.9, capsize=4.5, capthick=0.7)
        if failed.any():
            axes.plot(x[failed], y[failed], "o", color="C0", markersize=3, label=say(Text("Observed")))
        if not failed.all():
            label = say(Text("No failure: lower bound"))
            axes.plot(x[~failed], y[~failed], "^", color="C0", markerfacecolor="white", label=label)
        if wear := self.assessment.wear:
            history = self.assessment.history
            shares = history.share_by(points.ends, wear.beta) - history.share_by(points.starts, wear.beta)
            fitted = points.usage / np.maximum(history.failures * shares, 1e-12)
            curve = [*x, self.judged_x], [*fitted, self.judged_y]
            axes.plot(*curve, color="C2", linewidth=1.1, zorder=1.5, label=say(Text("Fitted wear")))

    def _judged(self, axes: Axes, say: Say) -> None:
        """The interval in force, in the look of the code and with its bounds written beside it."""
        look, x, (lower, upper) = self.look, self.judged_x, self.assessment.interval
        ends = max(lower, self.bottom), min(upper, self.top)
        axes.vlines(x, *ends, color=look.colour, linewidth=5, zorder=3)
        axes.plot([x, x], [lower, upper], "_", color=look.colour, markersize=13, markeredgewidth=1.3)
        [mark] = axes.plot(x, self.judged_y, look.marker, color="white", zorder=4, label=say(look.label))
        mark.set(markeredgecolor=look.colour, markeredgewidth=1.3, markersize=6.5)
        # Labels point away from each other, unless that would take one out of the figure.
        for bound, end, sides in ((lower, ends[0], ("top", "bottom")), (upper, ends[1], ("bottom", "top"))):
            if math.isfinite(bound):
                side = sides[0] if self.bottom < bound < self.top else sides[1]
                axes.annotate(say(self.words.figure(bound)), (x, end), (10, 0), va=side, **_BOUND_LABEL)
        if hold := self.words.hold:
            axes.plot(x, hold.value, "x", color="black", markersize=6, zorder=5, label=say(hold.label))

    def _name_points(self, axes: Axes, say: Say) -> None:
        history, names = self.assessment.history, [abridged(n, _LONGEST_TICK) for n in self.points.names]
        if isinstance(history, Events):
            decimals = decimals_for(self.points.ends.tolist(), 3)
            names = [f"≤ {number(end, decimals)}" for end in self.points.ends.tolist()]
            axes.set_xlabel(say(usage_label(history, self.words)))
        elif isinstance(history, Weapons):
            axes.set_xlabel(say(Text("Weapons, the lowest MRBF first")))
        step = math.ceil(len(names) * (max(map(text_width, names)) + 1) / _COLUMNS_ON_AN_AXIS)
        # Counted from the last period, or from the worst weapon, so that the one that matters most is named.
        first = 0 if isinstance(history, Weapons) else (len(names) - 1) % step
        judged = {"present": Text("Present"), "recent": Text("Latest")}.get(
            self.assessment.basis, Text("Mean")
        )
        axes.set_xticks([*self.x[first::step], self.judged_x], [*names[first::step], say(judged)])
        axes.get_xticklabels()[-1].set_fontweight("bold")
        axes.set_xlim(-0.6 * self.gap, self.judged_x + self.gap)

"""The figures that check the constant rate: cumulative failures, and total time on test."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from asrp_report import Figure, Say, Text
from asrp_report.kit import plain_ticks

from ..model.assessment import Assessment
from ..model.history import Events, Floats, History
from ..wording import Wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 60


def usage_label(history: History, words: Wording) -> Text:
    """The label of an axis of cumulative usage."""
    if isinstance(history, Events) and len(history.names) > 1:
        return Text("Cumulative usage per weapon ({unit})", unit=words.unit)
    return Text("Cumulative usage ({unit})", unit=words.unit)


def _cumulative_failures(history: History) -> tuple[Floats, Floats]:
    """Cumulative usage and the failures up to it, in a few points however long the history."""
    if isinstance(history, Events):
        usage, failures = history.times, np.arange(1.0, history.failures + 1)
    else:
        usage, failures = history.ends, np.cumsum(history.counts, dtype=np.float64)
    kept = np.unique(np.linspace(0, len(usage) - 1, _MOST_POINTS).round().astype(int))
    return usage[kept], failures[kept]


def cumulative_figure(assessment: Assessment, words: Wording) -> Figure:
    """The failures so far, beside the constant rate and the power law."""
    history = assessment.history

    def draw(axes: Axes, say: Say) -> None:
        usage = np.linspace(float(history.starts.min()), history.present, 80)
        constant = history.failures * history.share_by(usage)
        axes.plot(usage, constant, "--", color="C2", label=say(Text("Constant rate")))
        if fit := assessment.fit:
            fitted = history.failures * history.share_by(usage, fit.beta)
            axes.plot(usage, fitted, color="C1", label=say(Text("Power law")))
        observed = _cumulative_failures(history)
        axes.plot(*observed, "o", color="C0", markersize=3.5, clip_on=False, label=say(Text("Observed")))
        axes.set(xlabel=say(usage_label(history, words)), ylabel=say(Text("Cumulative failures")))
        axes.set_xlim(left=usage[0])
        axes.set_ylim(bottom=0)
        plain_ticks(axes.xaxis, 5)
        plain_ticks(axes.yaxis, 5, whole=True)

    is_fleet = isinstance(history, Events) and len(history.names) > 1
    fleet = Text("Failures of all weapons are added up. The curves flatten as weapons leave observation.")
    caption = Text("Cumulative failures, observed and fitted")
    alt = Text("Failures rise to {n:,} with cumulative usage, beside the fitted curves.", n=history.failures)
    return Figure("cumulative", caption, draw, alt=alt, note=fleet if is_fleet else None, height_mm=65)


def ttt_figure(history: History) -> Figure:
    """The total-time-on-test plot, in which a constant rate is the diagonal."""

    def draw(axes: Axes, say: Say) -> None:
        axes.plot([0, 1], [0, 1], "--", color="C2", label=say(Text("Constant rate")))
        usage, failures = _cumulative_failures(history)
        shares = np.append(0.0, failures / history.failures), np.append(0.0, history.share_by(usage))
        axes.plot(
            *shares, "o-", color="C0", markersize=3, linewidth=0.9, clip_on=False, label=say(Text("Observed"))
        )
        axes.set(xlim=(0, 1), ylim=(0, 1))
        axes.set(xlabel=say(Text("Share of failures")), ylabel=say(Text("Share of total usage")))
        axes.text(0.02, 0.88, say(Text("Above: wear")))
        axes.text(0.98, 0.07, say(Text("Below: improvement")), horizontalalignment="right")

    alt = Text(
        "The share of total usage against the share of failures, beside the diagonal of a constant rate."
    )
    return Figure("ttt", Text("Total-time-on-test (TTT) plot"), draw, alt=alt, height_mm=65)

"""The figures of a score: against the marks for a pass and a fail, or against the limits at which to stop."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from asrp_report import CodeLook, Figure, Say, Text
from asrp_report.kit import plain_ticks
from asrp_report.stats import binomial_at_most

from ..model import RateTrial
from ..model.rate.plans import Counts, Marks
from ..model.rate.second_stage import Extension, extended_stages
from ..model.rate.sequential import Stage
from ..wording import shots, stated
from . import BODY_HEIGHT_MM, SHEET_HEIGHT_MM, mark_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 30
_MOST_MISSES_DRAWN = 40
_DEVIATIONS = 3.2


def rate_figure(trial: RateTrial, look: CodeLook) -> Figure:
    """A trial whose length depends on its results is drawn against its limits, shot by shot."""
    rule = trial.rule
    if isinstance(rule, Marks):
        return _score_chart(trial, rule, look)
    stages = extended_stages(trial.design, rule) if isinstance(rule, Extension) else rule.stages
    return stopping_chart(trial, stages, look)


def _score_chart(trial: RateTrial, marks: Marks, look: CodeLook) -> Figure:
    design, result, n = trial.design, trial.result, marks.shots
    good, poor = _likely_scores(n, design.p0), _likely_scores(n, design.p1)
    ends = [poor[0], good[-1], max(marks.fail_at, 0), *([result.hits] if result else [])]
    first, last = min(ends), max(ends)
    weapons = [
        (Text("Good weapon ({rate})", rate=stated(design.p0)), design.p0, good, 0.19, "C0", "-"),
        (Text("Poor weapon ({rate})", rate=stated(design.p1)), design.p1, poor, -0.19, "white", "--"),
    ]

    def draw(axes: Axes, say: Say) -> None:
        for name, rate, scores, shift, fill, dashes in weapons:
            chances = 100 * (binomial_at_most(scores, n, rate) - binomial_at_most(scores - 1, n, rate))
            if last - first < _MOST_BARS:
                axes.bar(scores + shift, chances, 0.34, fc=fill, ec="C0", lw=0.7, label=say(name), zorder=3)
            else:
                axes.plot(scores, chances, dashes, color="C0", label=say(name))
        top, margin = 1.3 * axes.get_ylim()[1], max(0.5, 0.03 * (last - first))
        axes.set_xlim(first - margin, last + margin)
        axes.set_ylim(0, top)
        _draw_marks(axes, say, marks)
        if result:
            axes.axvline(result.hits, ymax=0.88, color=look.colour, linewidth=1.6, zorder=4)
            mark_result(axes, say, look, result.hits, 0)
        plain_ticks(axes.xaxis, 14 if last < 1000 else 5, whole=True)
        plain_ticks(axes.yaxis)
        axes.tick_params(axis="x", pad=5)
        axes.set_xlabel(say(Text("Hits in {shots}", shots=shots(n))))
        axes.set_ylabel(say(Text("Chance of the score (%)")))

    caption = Text("How often a good and a poor weapon get each score")
    alt = Text("The chance of each number of hits for both weapons, with the scores that fail and that pass.")
    return Figure("scores", caption, draw, alt=alt, height_mm=SHEET_HEIGHT_MM)


def _likely_scores(n: int, rate: float) -> Counts:
    reach = _DEVIATIONS * math.sqrt(n * rate * (1 - rate))
    low, high = max(0, math.floor(n * rate - reach)), min(n, math.ceil(n * rate + reach))
    return np.unique(np.linspace(low, high, 80).round().astype(np.int64))


def _draw_marks(axes: Axes, say: Say, marks: Marks) -> None:
    failing, passing = marks.fail_at + 0.5, marks.pass_mark - 0.5
    if failing < passing:
        end = passing if marks.pass_mark <= marks.shots else axes.get_xlim()[1]
        axes.axvspan(failing, end, color="#e3e6ea", linewidth=0, label=say(Text("Undecided")), zorder=0)
    sides = [
        (marks.fail_at >= 0, failing, Text("Fail: {n:,} or fewer", n=marks.fail_at), 0.012, "left"),
        (
            marks.pass_mark <= marks.shots,
            passing,
            Text("Pass: {n:,} or more", n=marks.pass_mark),
            0.988,
            "right",
        ),
    ]
    for is_possible, edge, label, x, side in sides:
        if is_possible:
            axes.axvline(edge, color="black", linewidth=0.8, linestyle="--")
            backing = {"facecolor": "white", "linewidth": 0, "pad": 1.5}
            axes.text(
                x, 0.97, say(label), transform=axes.transAxes, ha=side, va="top", weight="bold", bbox=backing
            )


def stopping_chart(trial: RateTrial, stages: Sequence[Stage], look: CodeLook | None = None) -> Figure:
    """Where a trial stops; with a `look`, also where this one stands.

    It counts misses, and in a long plan misses beyond the expected: limits on hits would hug the diagonal.
    """
    result, is_long = trial.result, stages[-1].shots - stages[-1].fail_at > _MOST_MISSES_DRAWN

    def point(shots: int, hits: int) -> tuple[int, float]:
        return shots, shots * (trial.design.p0 if is_long else 1) - hits

    def draw(axes: Axes, say: Say) -> None:
        failing = np.array([point(s.shots, s.fail_at) for s in stages if s.can_fail])
        passing = np.array([point(s.shots, s.pass_at) for s in stages if s.can_pass])
        running = [point(s.shots, hits) for s in stages for hits in s.continuing]
        score = [point(result.shots, result.hits)] if result and look else []
        heights = [y for _, y in (*failing, *passing, *score)]
        margin = max(0.5, 0.1 * (max(heights) - min(heights)))
        bottom, top = min(heights) - margin if is_long else -0.5, max(heights) + margin
        width = 0.9 * (stages[1].shots - stages[0].shots if len(stages) > 1 else 1)
        fail_from, pass_to = failing[:, 1] - 0.5, passing[:, 1] + 0.5
        hatched: dict[str, Any] = {"color": "white", "edgecolor": "C1", "hatch": "///", "linewidth": 0.6}
        axes.bar(failing[:, 0], top - fail_from, width, fail_from, label=say(Text("Fail")), **hatched)
        axes.bar(passing[:, 0], pass_to - bottom, width, bottom, color="C3", label=say(Text("Pass")))
        if 0 < len(running) <= 150:
            axes.plot(*np.transpose(running), ".", color="C2", markersize=5, label=say(Text("Continue")))
        if look and score:
            mark_result(axes, say, look, *score[0])
        axes.set_ylim(bottom, top)
        axes.grid(visible=False)
        axes.set_xlabel(say(Text("Shots fired")))
        axes.set_ylabel(say(Text("Misses beyond those expected") if is_long else Text("Misses so far")))
        plain_ticks(axes.xaxis, 9, whole=True)
        plain_ticks(axes.yaxis, 9, whole=True)

    alt = Text(
        "The numbers of misses at which the trial stops with a fail or a pass, against the shots fired."
    )
    if look:
        caption = Text("The trial against its limits, counted in misses")
        return Figure("course", caption, draw, alt=alt, height_mm=SHEET_HEIGHT_MM)
    caption = Text("The sequential plan, counted in misses")
    return Figure("sequential", caption, draw, alt=alt, height_mm=BODY_HEIGHT_MM)

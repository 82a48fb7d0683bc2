"""The tests against age and the functional grade chart, with each lot in the look of its code."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from asrp_report import Figure, ItemConclusions, Say, Text
from asrp_report.kit import Mark, label_marks, plain_ticks, plot_limits, plot_marks, sentences

from ..model.measurements import Measurements
from ..model.study import Study
from ..wording import Words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_JOINED_TESTS = 150
_MOST_EARLIER_TESTS = 400
_JOINT_CODES = Text("A lot's code may come from another characteristic.")


def trend_figure(study: Study, item: ItemConclusions, marks_life: bool, words: Words) -> Figure:
    """Every test against age, with the trend and the limits."""
    marks = [Mark(lot.name, item.look(lot.name), lot.mean, x=lot.age) for lot in study.lots]
    notes = [
        Text("Large marks: latest tests.") if study.data and len(study.data.age) > len(marks) else None,
        Text("Line and band: the trend, with {confidence} bounds.", confidence=words.confidence)
        if study.shows_trend
        else None,
        _JOINT_CODES if item.is_shared else None,
    ]
    return Figure(
        "trend",
        Text("{characteristic} against age", characteristic=words.characteristic),
        partial(_draw_trend, study, marks, marks_life, words),
        alt=Text("The mean of each test against age, with the limit and the lots that need action."),
        note=sentences(*notes) if any(notes) else None,
        height_mm=85,
    )


def _draw_trend(
    study: Study, marks: list[Mark], marks_life: bool, words: Words, axes: Axes, say: Say
) -> None:
    data, settings, oldest = study.data, study.settings, study.oldest or 1.0
    assert data is not None
    life = study.storage_life if marks_life else None
    end = min(max(1.15 * oldest, 1.04 * (study.trend_life.estimate or 0), 1.04 * (life or 0)), 1.6 * oldest)
    plot_marks(axes, say, marks)
    _draw_earlier_tests(axes, data, say)
    if study.trend is not None and study.shows_trend:
        ages = np.linspace(0, end, 90)
        axes.plot(ages, study.trend.at(ages), color="C0", lw=1)
        axes.fill_between(ages, *study.trend.band(ages), color="C3", alpha=0.4, lw=0)
    grade = settings.grade_line if study.direction == settings.direction else None
    limit = Text("Limit, {limit}", limit=words.limit)
    plot_limits(axes, say, [(limit, settings.life_limit), (Text("Grade limits"), grade)])
    if life is not None and life < end:
        axes.axvline(
            life, color="C2", linestyle="-.", lw=0.9, label=say(Text("Storage life (untested lots)"))
        )
    levels = [x for x in (settings.reference, settings.life_limit, grade) if x is not None]
    low, high = min([data.mean.min(), *levels]), max([data.mean.max(), *levels])
    margin = 0.1 * (high - low) or 0.1 * abs(low) or 1
    axes.set(xlim=(-0.01 * end, end), ylim=(low - margin, high + margin))
    plain_ticks(axes.xaxis, 8)
    axes.locator_params(axis="y", steps=[1, 2, 5, 10])  # steps of 2.5 would add a digit to every label
    axes.set(xlabel=say(words.timed(Text("Age"))), ylabel=say(words.measured(words.characteristic)))
    label_marks(axes, marks)


def _draw_earlier_tests(axes: Axes, data: Measurements, say: Say) -> None:
    earlier = np.delete(np.arange(len(data.age)), data.latest)
    if not len(earlier):
        return
    if len(data.age) <= _MOST_JOINED_TESTS:
        breaks = data.latest[:-1] + 1
        axes.plot(
            np.insert(data.age, breaks, np.nan), np.insert(data.mean, breaks, np.nan), color="0.8", lw=0.5
        )
    shown = earlier[:: -(-len(earlier) // _MOST_EARLIER_TESTS)]
    label = Text("Earlier tests") if len(shown) == len(earlier) else Text("Some earlier tests")
    axes.plot(data.age[shown], data.mean[shown], ".", color="0.55", markersize=3.5, label=say(label))


def grade_figure(study: Study, item: ItemConclusions, finding: Text, words: Words) -> Figure:
    """Each lot's offset from the reference against its standard deviation, inside or outside the grade limits."""
    strip = Text("Lots without a standard deviation are drawn in the strip below zero.")
    notes = [strip] * any(lot.sd is None for lot in study.lots) + [_JOINT_CODES] * item.is_shared
    draw = partial(_draw_grades, study, item, words)
    return Figure(
        "grades", Text("Functional grade chart"), draw, alt=finding, note=sentences(*notes) if notes else None
    )


def _draw_grades(study: Study, item: ItemConclusions, words: Words, axes: Axes, say: Say) -> None:
    settings, lots = study.settings, study.lots
    assert settings.grade_points is not None and settings.reference is not None
    x, y = np.array(settings.grade_points).T
    if x[0] >= 0:
        x, y = np.concatenate([-x[::-1], x]), np.concatenate([y[::-1], y])
    x, y = np.concatenate([x[:1], x, x[-1:]]), np.concatenate([[0], y, [0]])
    top = 1.15 * max(y.max(), *(lot.sd or 0 for lot in lots)) or 1.0
    strip = 0.14 * top if any(lot.sd is None for lot in lots) else 0
    marks = [
        Mark(lot.name, item.look(lot.name), -strip / 2 if lot.sd is None else lot.sd, x=lot.mean - settings.reference)
        for lot in lots
    ]  # fmt: skip
    plot_marks(axes, say, marks)
    axes.fill(x, y, facecolor="C3", alpha=0.25, lw=0)
    axes.plot(x, y, color="C0", lw=1, label=say(Text("Grade limits")))
    if settings.life_limit is not None:
        label, offset = Text("Limit, {limit}", limit=words.limit), settings.life_limit - settings.reference
        axes.axvline(offset, color="black", lw=0.8, linestyle="--", label=say(label))
    axes.axhline(0, color="C2", lw=0.6)
    axes.set_yticks([tick for tick in axes.get_yticks() if tick >= 0])
    axes.set(ylim=(-strip, top), xlabel=say(words.measured(Text("Offset of the mean from the reference"))))
    axes.set_ylabel(say(words.measured(Text("Standard deviation"))))
    outside = {lot.name for lot in lots if not lot.within_grade}  # only these are named
    label_marks(axes, [m._replace(look=m.look._replace(needs_action=m.name in outside)) for m in marks])

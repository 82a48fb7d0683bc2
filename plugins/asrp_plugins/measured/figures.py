"""The figures: the lots against the limits, the drift with its band, and a probability plot."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from asrp_report import Figure, ItemConclusions, Say, Text
from asrp_report.kit import (
    Mark,
    abridged,
    label_marks,
    plot_bounds,
    plot_limits,
    plot_marks,
    sentences,
    text_width,
)

from .model.life import Ageing
from .model.samples import Floats, Indices
from .model.study import Study, unscaled
from .settings import MeasuredSettings
from .wording import meaning_of_bounds, time_unit, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LOTS_IN_DETAIL = 36
_MOST_POINTS = 1000
_LONGEST_AXIS_NAME = 24


def lots_figure(study: Study, item: ItemConclusions) -> Figure:
    """Each lot's readings, mean and tolerance bounds, the most severe code first."""
    settings, readings = study.settings, study.samples.readings

    def draw(axes: Axes, say: Say) -> None:
        marks = [Mark(lot.name, item.look(lot.name), lot.mean, *lot.bounds(settings)) for lot in study.lots]
        order = np.argsort([-mark.look.severity for mark in marks], kind="stable")
        plot_bounds(axes, say, [marks[place] for place in order], _limits(settings))
        rows = _latest_units(study)
        if len(marks) <= _MOST_LOTS_IN_DETAIL and len(rows):
            _dots(
                axes,
                np.asarray(order.argsort()[readings.lot[rows]] + 1.2),
                readings.value[rows],
                say(Text("Reading")),
            )
        _value_axis(
            axes, say, settings, item.title, np.concatenate([readings.value[rows], [m.value for m in marks]])
        )

    meaning = meaning_of_bounds(settings)
    note = meaning and sentences(Text("Marks are means, and bars reach the tolerance bounds."), meaning)
    caption = Text("Latest test of each lot against the limits")
    return Figure("lots-figure", caption, draw, note=note, height_mm=85)


def drift_figure(study: Study, ageing: Ageing, item: ItemConclusions) -> Figure:
    """The test means by age, with the line and band of the lot that reaches a limit first."""
    settings, samples, lines = study.settings, study.samples, ageing.drift.lines
    lives = ageing.storage_lives if settings.required_share else ageing.mean_lives
    first = int(lives.argmin())

    def draw(axes: Axes, say: Say) -> None:
        ages = np.linspace(0, 1.08 * np.clip(lives[first], lines.oldest, 2.5 * lines.oldest), 80)
        names = ("age", "mean", "slope", "mean_variance", "slope_variance")
        line = replace(lines, **{name: getattr(lines, name)[[first]] for name in names})
        band = line.band(ages, settings.required_share or 0.5, settings.band_confidence)
        label = Text("Tolerance band") if settings.required_share else Text("Confidence band of the mean")
        axes.fill_between(ages, *unscaled(band, settings), color="C3", alpha=0.35, lw=0, label=say(label))
        lot = abridged(study.lots[lines.lots[first]].name, 18)
        label = Text("Line of all lots") if lines.model == "one_line" else Text("Line of lot {lot}", lot=lot)
        centre = unscaled((band[0] + band[1]) / 2, settings)
        is_tested = ages <= lines.oldest
        axes.plot(ages[is_tested], centre[is_tested], color="C0", linewidth=1.1, label=say(label))
        if lives[first] > lines.oldest:
            axes.plot(ages, centre, "-.", color="C0", linewidth=1.1, label=say(Text("Extrapolation")))
        means = samples.moments(samples.readings.value)[0]
        if len(earlier := np.setdiff1d(np.flatnonzero(~np.isnan(samples.age)), samples.latest)):
            _dots(axes, samples.age[earlier], means[earlier], say(Text("Earlier test")))
        marks = [Mark(x.name, item.look(x.name), x.mean, x=x.age) for x in study.lots if x.age is not None]
        plot_marks(axes, say, marks)
        # A limit far from everything drawn would leave half the plot empty.
        drawn = np.concatenate([means, *unscaled(band, settings)])
        gaps = np.array([drawn.min() - settings.limits[0], settings.limits[1] - drawn.max()])
        is_near = gaps <= max(0, gaps.min())
        limits = zip(_limits(settings), is_near, strict=True)
        plot_limits(axes, say, [(name, limit if near else None) for (name, limit), near in limits])
        axes.set_xlim(0, ages[-1])
        axes.set_xlabel(say(with_unit(Text("Age"), time_unit(settings))))
        _value_axis(axes, say, settings, item.title, means)
        label_marks(axes, marks)

    caption = Text("Test means by age, and the line that reaches a limit first")
    return Figure("drift-figure", caption, draw, height_mm=75)


def probability_figure(study: Study) -> Figure | None:
    """The readings of the latest tests, each standardised in its lot, against normal quantiles."""
    samples, rows = study.samples, _latest_units(study)
    rows = rows[(samples.has_units & (samples.size > 2) & (samples.squares > 0))[samples.of_row[rows]]]
    if not len(rows):
        return None

    def draw(axes: Axes, say: Say) -> None:
        own = samples.of_row[rows]
        n = samples.size[own]
        z = (samples.scaled[rows] - samples.mean[own]) / samples.sd[own]
        # A standardised value has a beta distribution, whose tails are short in a small sample.
        place = special.betainc(n / 2 - 1, n / 2 - 1, np.clip((1 + z * np.sqrt(n) / (n - 1)) / 2, 0, 1))
        scores = np.sort(special.ndtri(place.clip(1e-6, 1 - 1e-6)))
        expected = special.ndtri((np.arange(len(scores)) + 0.625) / (len(scores) + 0.25))
        _dots(axes, expected, scores, say(Text("Reading")), "C0")
        axes.axline((0, 0), slope=1, color="black", linewidth=0.8, label=say(Text("Perfect fit")))
        axes.set(xlabel=say(Text("Expected normal score")), ylabel=say(Text("Normal score within its lot")))

    return Figure("probability", Text("Probability plot of the latest tests"), draw, height_mm=65)


def _latest_units(study: Study) -> Indices:
    samples = study.samples
    return np.flatnonzero(np.isin(samples.of_row, samples.latest) & (samples.readings.size == 1))


def _limits(settings: MeasuredSettings) -> list[tuple[Text, float | None]]:
    return [(Text("Lower limit"), settings.lower_limit), (Text("Upper limit"), settings.upper_limit)]


def _dots(axes: Axes, x: Floats, y: Floats, label: str, colour: str = "C2") -> None:
    """Of very many points, an even choice and the extremes."""
    order = y.argsort()
    kept = np.unique(np.concatenate([order[:: len(y) // _MOST_POINTS + 1], order[:20], order[-20:]]))
    axes.plot(x[kept], y[kept], linestyle="none", marker=".", markersize=3.5, color=colour, label=label)


def _value_axis(axes: Axes, say: Say, settings: MeasuredSettings, title: str, values: Floats) -> None:
    """The very wide bounds of a tiny sample run off the plot, rather than flatten it. A short title names the axis."""
    shown = np.concatenate([values, [limit for limit in settings.limits if np.isfinite(limit)]])
    if room := np.ptp(shown) / 2:
        bottom, top = axes.get_ylim()
        axes.set_ylim(max(bottom, shown.min() - room), min(top, shown.max() + room))
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    is_name = text_width(title) <= _LONGEST_AXIS_NAME and title != say(Text("Measured values against limits"))
    axes.set_ylabel(say(with_unit(title if is_name else Text("Measured value"), settings.unit)))

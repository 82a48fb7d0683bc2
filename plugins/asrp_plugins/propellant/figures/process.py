"""The reliability, and the densities of loss and of life, that follow from the gamma process."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from asrp_report import Figure, Say, Text, number
from asrp_report.kit import plain_ticks

from ..model.measurements import Floats
from ..model.process import Process
from ..model.study import Study
from ..wording import Words

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOWEST_MM = 65
_MARGIN_POINTS = 29
"""The room for the legend above a panel and for the axis below it, however low the page makes the figure."""


def reliability_figure(study: Study, marks_life: bool, words: Words, height_mm: float = _LOWEST_MM) -> Figure:
    """R(t) and F(t), for a study that has lives."""
    band = Text(
        "The band assumes one rate of ageing for all lots. The lower bounds of life do not, so may lie to its left."
    )
    return Figure(
        "reliability",
        Text("Share of lots inside the limit of {limit}, against age", limit=words.limit),
        partial(_draw_reliability, study, marks_life, words),
        alt=Text("Reliability falls with age as the share failed rises."),
        note=band if study.lives_allow_own_rates else None,
        height_mm=height_mm,
    )


def _draw_reliability(study: Study, marks_life: bool, words: Words, axes: Axes, say: Say) -> None:
    fit, allowance = study.fit, study.settings.allowance
    assert fit is not None and allowance is not None
    ages = _ages_of_failure(fit.process, allowance)
    failed = 100 * fit.process.failed(ages, allowance)
    axes.plot(ages, 100 - failed, color="C0", label=say(Text("Reliability of lots, R(t)")))
    axes.plot(ages, failed, color="C1", linestyle="--", label=say(Text("Lots failed, F(t)")))
    if fit.plausible is not None:
        band = 100 - 100 * fit.plausible.failed(ages[::2, None], allowance)
        label = say(Text("{confidence} bounds", confidence=words.confidence))
        axes.fill_between(
            ages[::2], band.min(axis=1), band.max(axis=1), color="C3", alpha=0.55, lw=0, label=label
        )
    if marks_life and study.storage_life is not None:
        label = say(Text("Storage life, {life}", life=words.storage_life))
        axes.plot(study.storage_life, 90, "D", color="C0", label=label)
    if (rounds := study.round_reliability(ages)) is not None and study.trend_life.estimate:
        axes.plot(ages, 100 * rounds, color="0.2", linestyle=":", label=say(Text("Reliability of rounds")))
    if study.oldest is not None and study.oldest < ages[-1]:
        label = say(Text("Beyond the oldest test"))
        axes.axvspan(study.oldest, ages[-1], facecolor="0.94", edgecolor="none", zorder=0, label=label)
    axes.set(xlim=(0, ages[-1]), ylim=(-2, 102))
    axes.set(xlabel=say(words.timed(Text("Age"))), ylabel=say(Text("Probability (%)")))


def _ages_of_failure(process: Process, allowance: float) -> Floats:
    """Ages until nearly all lots have failed, closer together where they fail."""
    end = min(1.08 * float(process.b_life(0.995, allowance)), 4 * float(process.b_life(0.5, allowance)))
    start, finish = (min(float(process.b_life(share, allowance)), end) for share in (0.0005, 0.9995))
    return np.unique(np.concatenate([np.linspace(end / 500, end, 50), np.linspace(start, finish, 70)[1:]]))


def densities_figure(study: Study, words: Words) -> Figure:
    """The density of the loss at three ages and, where there is a limit, that of life beside it."""
    caption = Text("Probability density of the loss at several ages")
    if study.lives:
        caption = Text("Probability densities of the loss at several ages (left) and of life (right)")
    return Figure("densities", caption, partial(_draw_densities, study, words), height_mm=_LOWEST_MM)


def _draw_densities(study: Study, words: Words, axes: Axes, say: Say) -> None:
    assert study.fit is not None
    process, allowance = study.fit.process, study.settings.allowance
    if allowance is None:
        _draw_loss(study, process, words, axes, say)
        return
    axes.set_axis_off()
    margin = _MARGIN_POINTS / axes.figure.bbox.height
    left, right = (axes.inset_axes((x, margin, 0.41, 1 - 2 * margin)) for x in (0.08, 0.58))
    _draw_loss(study, process, words, left, say)
    _draw_life(study, process, allowance, words, right, say)
    for panel in (left, right):
        plain_ticks(panel.xaxis, 5)
        panel.set_yticks([])  # the height of a density tells the reader nothing
        panel.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), ncols=2)


def _draw_loss(study: Study, process: Process, words: Words, axes: Axes, say: Say) -> None:
    tabled, allowance, peak = study.tabled_ages, study.settings.allowance, 0.0
    ages = tabled[::-2][:3][::-1] if len(tabled) > 4 else tabled[-3:]
    for age, style in zip(ages, (":", "--", "-"), strict=False):
        low, high = (float(process.loss_quantile(age, p)) for p in (1e-4, 0.9995))
        loss = np.linspace(max(low, high / 200, 1e-12), max(high, 1e-9), 80)
        density = process.loss_density(age, loss)
        # Below a shape of 1 the density has a pole at zero, which must not set the scale.
        peak = max(peak, float(density.max() if process.shape(age) >= 1 else density[3]))
        axes.plot(loss, density, color="C0", linestyle=style, label=say(words.duration(number(age))))
    if allowance is not None:
        axes.axvline(allowance, color="C1", linestyle="-.", label=say(Text("Allowed loss")))
    axes.set(xlim=(0, None), ylim=(0, 1.08 * peak or 1))
    axes.set(xlabel=say(words.measured(Text("Loss"))), ylabel=say(Text("Probability density")))


def _draw_life(study: Study, process: Process, allowance: float, words: Words, axes: Axes, say: Say) -> None:
    ages = _ages_of_failure(process, allowance)
    b10, b50 = (study.lives[name].estimate or ages[-1] for name in ("b10", "b50"))
    ages = np.union1d(ages, [b10])
    density = process.life_density(ages, allowance)
    axes.plot(ages, density, color="C0")
    axes.fill_between(ages[ages <= b10], density[ages <= b10], color="C3", lw=0)
    for name, age, style in (("B10", b10, "--"), ("B50", b50, ":")):
        axes.axvline(age, color="0.2", linestyle=style, lw=1, label=name)
    axes.set(xlim=(0, ages[-1]), ylim=(0, None))
    axes.set(xlabel=say(words.timed(Text("Age"))), ylabel=say(Text("Probability density")))

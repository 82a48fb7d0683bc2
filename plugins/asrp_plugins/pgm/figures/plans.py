"""The figures that compare plans: their chances of passing, their verdicts by score, and their sizes by tier."""

from __future__ import annotations

from itertools import cycle
from typing import TYPE_CHECKING

import numpy as np

from asrp_report import Figure, Say, Text
from asrp_report.kit import log_ticks, plain_ticks, sentences
from asrp_report.stats import binomial_at_least, binomial_at_most

from ..model import CepTrial, RateTrial
from ..model.cep.rayleigh import CepPlan
from ..model.rate.plans import Design, formula_shots, pass_marks, proof_marks
from ..model.study import default_error
from ..model.terms import Terms, complement
from ..wording import shots, stated
from . import BODY_HEIGHT_MM, SHEET_HEIGHT_MM

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CURVES_NOTE = Text("A plan holds both risks if its curve is on or above ▲ and on or below ▼.")
_GRID_ROWS, _GRID_COLUMNS = 8, 12


def rate_curves(trial: RateTrial) -> Figure:
    """The chance that each plan passes a weapon, by its true hit rate."""
    design = trial.design
    plans = [
        (Text("Exact plan"), trial.exact, "-", "C0"),
        (Text("The study's formula"), trial.formula, "--", "C1"),
        (Text("Best within the budget"), trial.cheaper, (0, (6, 2, 1, 2, 1, 2)), "C4"),
        (Text("As fired, by the study's rule"), trial.fixed_result, "-.", "C2"),
    ]

    def draw(axes: Axes, say: Say) -> None:
        gap = design.p0 - design.p1
        rates = np.linspace(max(design.p1 - 1.6 * gap, 0), min(design.p0 + 1.4 * gap, 1), 61)
        for name, plan, dashes, colour in plans:
            if plan:
                label = say(
                    Text("{name}: {mark:,} of {shots:,}", name=name, mark=plan.pass_mark, shots=plan.shots)
                )
                passing = binomial_at_least(plan.pass_mark, plan.shots, rates)
                axes.plot(100 * rates, 100 * passing, linestyle=dashes, color=colour, label=label)
        chances = [100 * trial.sequential.chance_of_passing(rate) for rate in rates[::2]]
        axes.plot(100 * rates[::2], chances, ":", color="C0", label=say(Text("Sequential plan")))
        _mark_risk_limits(axes, say, trial.terms, 100 * design.p0, 100 * design.p1)
        axes.set_xlabel(say(Text("True hit rate (%)")))

    alt = Text("For each plan, the chance of passing rises with the true hit rate.")
    caption = Text("Operating-characteristic curves")
    return Figure("curves", caption, draw, alt=alt, note=_CURVES_NOTE, height_mm=BODY_HEIGHT_MM)


def cep_curves(trial: CepTrial, exact: CepPlan) -> Figure:
    """The chance that the plan passes a weapon, by its true CEP."""
    better, worse = sorted((exact.sized_for, trial.design.required))
    plans = [(Text("Plan"), exact, "-", "C0"), (Text("Best within the budget"), trial.cheaper, ":", "C1")]

    def draw(axes: Axes, say: Say) -> None:
        ceps = np.linspace(max(2 * better - worse, better / 4), 2 * worse - better, 41)
        for name, plan, dashes, colour in plans:
            if plan:
                label = say(Text("{name}: {shots}", name=name, shots=shots(plan.shots)))
                chances = [trial.design.chance_of_passing(plan.shots, cep, plan.sized_for) for cep in ceps]
                axes.plot(ceps, 100 * np.array(chances), dashes, color=colour, label=label)
        _mark_risk_limits(axes, say, trial.terms, better, worse)
        axes.set_xlabel(say(Text("True CEP ({unit})", unit=trial.unit)))
        if trial.has_worse_reference:
            axes.set_ylabel(say(Text("Chance of not failing (%)")))

    alt = Text("For each plan, the chance of passing falls as the true CEP grows.")
    caption = Text("What the trial lets through, by the weapon's true CEP")
    return Figure("curves", caption, draw, alt=alt, note=_CURVES_NOTE, height_mm=SHEET_HEIGHT_MM)


def _mark_risk_limits(axes: Axes, say: Say, terms: Terms, good: float, poor: float) -> None:
    """The two points that a plan's curve must clear."""
    label = say(Text("Limits on the risks"))
    axes.plot([good], [100 * (1 - terms.alpha)], "^", color="black", markersize=6, label=label, zorder=5)
    axes.plot([poor], [100 * terms.beta], "v", color="black", markersize=6, zorder=5)
    for position in (good, poor):
        axes.axvline(position, color="C2", linewidth=0.5)
    axes.set(ylim=(-2, 102), xmargin=0.01, ylabel=say(Text("Chance of passing (%)")))


def acceptance_grid(trial: RateTrial) -> Figure:
    """For sizes around that of the trial, or else of the exact plan.

    It stops at the first stage of an extension, whose later shots have another rule.
    """
    design, fired = trial.design, trial.fixed_result
    centre = fired.shots if fired else trial.exact.shots
    last = trial.extension.first_shots if trial.extension else max(centre + _GRID_ROWS // 2, _GRID_ROWS)
    sizes = range(max(1, last + 1 - _GRID_ROWS), last + 1)
    middle = int(pass_marks(design, sizes[len(sizes) // 2]))
    first = max(0, min(middle - _GRID_COLUMNS // 2, sizes[-1] + 1 - _GRID_COLUMNS))
    scores = range(first, min(first + _GRID_COLUMNS, sizes[-1] + 1))

    def draw(axes: Axes, say: Say) -> None:
        from matplotlib.patches import Rectangle

        fills = {"#ffffff": Text("Fail"), "#cfd4da": Text("Undecided"), "C0": Text("Pass")}
        failed, undecided, passed = fills
        for size in sizes:
            mark, proof = pass_marks(design, size), proof_marks(design, size)
            for hits in range(first, min(scores.stop, size + 1)):
                fill = failed if hits < mark else undecided if hits < proof else passed
                axes.add_artist(Rectangle((hits - 0.5, size - 0.5), 1, 1, fc=fill, ec="C2", lw=0.3))
                label = f"{float(binomial_at_most(hits, size, design.p0)):.3f}"
                ink = "white" if fill == passed else "black"
                axes.text(hits, size, label, ha="center", va="center_baseline", size=7.5, color=ink)
        for fill, name in fills.items():
            axes.add_patch(Rectangle((first, last), 0, 0, fc=fill, ec="C2", label=say(name), zorder=0))
        if fired and fired.hits in scores:
            corner = (fired.hits - 0.5, fired.shots - 0.5)
            axes.add_patch(
                Rectangle(corner, 1, 1, fill=False, ec="C1", lw=2, label=say(Text("This trial")), zorder=4)
            )
        axes.set(xticks=scores[:: 1 if scores[-1] < 10**5 else 2], yticks=sizes)
        axes.set(xlim=(scores[0] - 0.5, scores[-1] + 0.5), ylim=(sizes[-1] + 0.5, sizes[0] - 0.5))
        axes.set(xlabel=say(Text("Hits")), ylabel=say(Text("Shots fired")))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:,.0f}")
        axes.grid(visible=False)

    note = Text(
        "Each cell holds the p-value, P($X$ ≤ $x$) at $p_0$. The study's rule passes the undecided cells too. In a row "
        "without them, every score passes or fails."
    )
    if trial.extension:
        note = sentences(note, Text("The grid ends at the first stage, and does not judge further shots."))
    alt = Text("A grid of shots against hits, shaded by verdict: fail, undecided or pass.")
    return Figure("grid", Text("Acceptance grid"), draw, alt=alt, note=note, height_mm=BODY_HEIGHT_MM)


def tier_curves(trial: RateTrial) -> Figure:
    """The study's size of the trial against the required hit rate, a line for each tier."""
    p0 = trial.design.p0

    def shots_at(rate: float, risk: float) -> float:
        error = default_error(rate) if trial.error_is_default else trial.error
        return float(formula_shots(Design.from_error(rate, error, risk, risk)))

    def draw(axes: Axes, say: Say) -> None:
        rates = sorted({p0, *(step / 20 for step in range(max(1, min(10, int(20 * p0))), 19))})
        for tier, marker, fill in zip(trial.tiers, cycle("oossDD^^vv"), cycle(("C0", "white"))):
            sizes = [shots_at(rate, complement(tier.confidence)) for rate in rates]
            label = say(stated(tier.confidence))
            axes.plot(
                100 * np.array(rates), sizes, marker=marker, ms=4, c="C0", mfc=fill, lw=0.7, label=label
            )
        if axes.dataLim.ymax > 20 * axes.dataLim.ymin:
            axes.set_yscale("log")
            log_ticks(axes.yaxis)
        else:
            axes.set_ylim(bottom=0)
            plain_ticks(axes.yaxis, 9, whole=True)
        axes.set_xlabel(say(Text("Required hit rate (%)")))
        axes.set_ylabel(say(Text("Shots")))

    if trial.error_is_default:
        note = Text(
            "The relative error is the study's: 30% at a required rate of 50%, falling to 10% at 90%."
        )
    else:
        note = Text("The relative error is {error} throughout.", error=stated(trial.error))
    caption = Text("Shots by the study's formula, at each tier's confidence")
    alt = Text("One line for each tier; a higher confidence needs more shots at every required hit rate.")
    return Figure("sizes", caption, draw, alt=alt, note=note, height_mm=BODY_HEIGHT_MM)

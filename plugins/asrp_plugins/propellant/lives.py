"""The B-lives of the stock, and the remaining life of each lot, with their bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from .fitting import Fit
from .likelihood import Paths, true_losses
from .measurements import Floats
from .process import Process
from .regression import Life, Trend

FRACTIONS = {"b1": 0.01, "b5": 0.05, "b10": 0.10, "b50": 0.50}
_LOTS_AT_ONCE = 200
FEWEST_RATES = 8


@dataclass(frozen=True)
class Remaining:
    """For each lot, counted from its latest test: the estimate and its lower bound. Either may be infinite."""

    estimate: Floats
    lower: Floats


def stock_lives(fit: Fit, allowance: float, oldest: float | None) -> dict[str, Life]:
    def bounded(quantity: Callable[[Process], Floats]) -> Life:
        estimate = float(quantity(fit.process))
        if fit.plausible is None or oldest is None:
            return Life(estimate if math.isfinite(estimate) else None)
        values = quantity(fit.plausible)
        upper = float(values.max())
        return Life(
            estimate, float(np.nanmin(values)), upper if upper < 100 * max(oldest, estimate) else None
        )

    def b_life(fraction: float) -> Life:
        return bounded(lambda process: process.b_life(fraction, allowance))

    lives = {name: b_life(fraction) for name, fraction in FRACTIONS.items()}
    return lives | {"mean_life": bounded(lambda process: process.mean_life(allowance))}


def widened_for_rates(
    lives: dict[str, Life], paths: Paths, b: float, allowance: float, confidence: float
) -> dict[str, Life]:
    """Lower bounds that also hold if every lot keeps its own rate: tolerance limits on the lots' rates."""
    latest = paths.latest[paths.age[paths.latest] > 0]
    # The rate of a young lot is mostly chance, so those are left out while enough others remain.
    exposure = paths.age[latest] ** b
    latest = latest[exposure >= min(exposure.max() / 4, np.sort(exposure)[-FEWEST_RATES:][0])]
    rates = paths.loss[latest] / paths.age[latest] ** b
    power = 3 if rates.min() > 0 else 1  # the cube root of a gamma variable is nearly normal
    roots, n = rates ** (1 / power), len(rates)
    widened = {}
    for name, life in lives.items():
        shift = -float(special.ndtri(FRACTIONS.get(name, 0.5))) * math.sqrt(n)
        factor = float(special.nctdtrit(n - 1, shift, confidence)) / math.sqrt(n)
        fast = float(roots.mean() + factor * roots.std(ddof=1)) ** power
        bound = (allowance / fast) ** (1 / b) if fast > 0 else math.inf
        widened[name] = Life(life.estimate, life.lower and min(life.lower, bound), life.upper)
    return widened


def greatest_loss(loss: Floats, paths: Paths, noisy: Process, confidence: float) -> Floats:
    """The upper bound of each lot's true loss at its latest test, and never less than the measured `loss`."""
    mean, sd = true_losses(paths, noisy)
    bound = loss.copy()  # a lot that only states the origin has no path
    bound[paths.lot[paths.latest]] = (mean + special.ndtri(confidence) * sd)[paths.latest]
    return np.maximum(bound, loss)


def remaining_by_process(
    fit: Fit, age: Floats, loss: Floats, greatest: Floats, allowance: float, own_rates: bool
) -> Remaining:
    """B10 of the remaining life. Its bound allows for the parameters, and starts from the `greatest` loss.

    With `own_rates`, the bound also lets a lot that has lost faster than the stock go on doing so.
    """
    estimate = fit.process.b_life(0.1, allowance - loss, age)
    if fit.plausible is None:
        return Remaining(estimate, estimate)
    margin = allowance - greatest
    if own_rates:
        margin = margin / np.where(
            age > 0, np.maximum(loss / np.maximum(fit.process.mean(age), 1e-300), 1), 1
        )
    lower = [
        fit.plausible.b_life(0.1, margin[i : i + _LOTS_AT_ONCE, None], age[i : i + _LOTS_AT_ONCE, None]).min(
            axis=1
        )
        for i in range(0, len(age), _LOTS_AT_ONCE)
    ]
    return Remaining(estimate, np.minimum(np.concatenate(lower), estimate))


def remaining_by_trend(
    line: Trend, curve: Trend | None, age: Floats, margin: Floats, direction: int, confidence: float
) -> Remaining:
    """The time to lose the margin at the line's rate, or along the curve where that is sooner."""
    rate = along_curve = np.full(len(age), direction * line.parameters["slope"])
    tau = curve.parameters.get("tau", 0) if curve else 0
    if curve is not None:
        step = 1e-3 * curve.span
        along_curve = direction * (curve.at(age + step) - curve.at(age - step)) / (2 * step)
        rate = np.maximum(rate, along_curve)
    scatter = float(special.stdtrit(line.df, confidence)) * line.residual_sd

    def steadily(amount: Floats, speed: Floats) -> Floats:
        is_still = speed * line.span <= 1e-9 * np.abs(margin).max()
        return np.where(amount <= 0, 0, np.where(is_still, np.inf, amount / np.where(is_still, 1, speed)))

    def time_to_lose(amount: Floats, speed: Floats) -> Floats:
        speeding_up = -tau * np.log1p(steadily(amount, along_curve) / -tau) if tau < 0 else np.inf
        return np.asarray(np.minimum(steadily(amount, speed), speeding_up))

    fastest = np.maximum(rate, 0) + line.parameters["slope_margin"]
    return Remaining(time_to_lose(margin, rate), time_to_lose(margin - scatter, fastest))

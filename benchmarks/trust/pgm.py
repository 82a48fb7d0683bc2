"""How often the pgm plugin's bounds cover and its verdicts err. Hit rates are enumerated exactly."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from asrp_plugins.pgm.cep.rayleigh import CepDesign
from asrp_plugins.pgm.cep.solution import judge_distances
from asrp_plugins.pgm.rate.plans import Design, exact_plan
from asrp_plugins.pgm.rate.sequential import sequential_plan
from asrp_plugins.pgm.rate.trial import extension, judge, sequential_verdict
from asrp_plugins.pgm.shots import Score

from .measurement import Measurement

Floats = NDArray[np.float64]
Pattern = Callable[[np.random.Generator, tuple[int, int]], Floats]

_STUDY = Design(0.8, 0.68, 0.32, 0.32)
_BETWEEN = "By design only 68% is guarded against. The summary says that passing does not prove 80%."
_EXTENDED = "The report warns of this, and prints the risks of both stages together."
_MODEL = "Not Rayleigh. The limits name this pattern, and a caution is raised where the distances reveal it."


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield from _fixed(Design(0.9, 0.81, 0.05, 0.10), 127)
    yield from _sequential(_STUDY)
    yield from _hard_cases(_STUDY)
    rng = np.random.default_rng(seed)
    yield from _circular(5)
    yield _misshapen("aiming bias of 2 sigma", _normal(1, 2), "met", runs, rng)
    yield _misshapen("elongated 2:1", _normal(2, 0), "missed", runs, rng)
    yield _misshapen("1 shot in 10 strays 3-fold", _strays, "missed", runs, rng)


def _name(design: Design) -> str:
    return f"Hit rate {design.p0:.0%} against {design.p1:.0%}"


def _chance(events: list[bool], rate: float) -> float:
    """Of the scores 0, 1, 2... for which `events` holds."""
    return float(stats.binom.pmf(np.flatnonzero(events), len(events) - 1, rate).sum())


def _fixed(design: Design, shots: int) -> Iterator[Measurement]:
    results = [judge(design, Score(shots, hits)) for hits in range(shots + 1)]
    name, rates = f"{_name(design)}, {shots} shots", np.linspace(0.3, 0.99, 139).tolist()
    lower = min(_chance([r.lower_bound <= rate for r in results], rate) for rate in rates)
    upper = min(_chance([r.upper_bound >= rate for r in results], rate) for rate in rates)
    yield Measurement(name, "lower bound, worst rate", "coverage", lower, 1 - design.beta, 0)
    yield Measurement(name, "upper bound, worst rate", "coverage", upper, 1 - design.alpha, 0)
    met, missed = ([r.verdict == verdict for r in results] for verdict in ("met", "missed"))
    yield Measurement(name, f"false A at {design.p1:.0%}", "error", _chance(met, design.p1), design.beta, 0)
    yield Measurement(
        name, f"false J at {design.p0:.0%}", "error", _chance(missed, design.p0), design.alpha, 0
    )


def _sequential(design: Design) -> Iterator[Measurement]:
    exact = exact_plan(design)
    assert exact is not None
    plan = sequential_plan(design, exact)
    for quantity, rate, wrong, agreed in (
        (f"false A at {design.p1:.0%}", design.p1, "met", design.beta),
        (f"false J at {design.p0:.0%}", design.p0, "missed", design.alpha),
    ):
        running, error = {0: 1.0}, 0.0
        for shots in range(1, plan.most_shots + 1):
            scores = {*running, *(hits + 1 for hits in running)}
            reached = {x: running.get(x, 0) * (1 - rate) + running.get(x - 1, 0) * rate for x in scores}
            verdicts = {x: sequential_verdict(plan, Score(shots, x)) for x in scores}
            error += sum(reached[x] for x in scores if verdicts[x] == wrong)
            running = {x: reached[x] for x in scores if verdicts[x] == "open"}
        yield Measurement(f"{_name(design)}, sequential", quantity, "error", error, agreed, 0)


def _hard_cases(design: Design) -> Iterator[Measurement]:
    passed = _chance([judge(design, Score(11, hits)).verdict == "met" for hits in range(12)], design.p1)
    yield Measurement(
        f"{_name(design)}, the study's 11 shots",
        f"false A at {design.p1:.0%}",
        "error",
        passed,
        design.beta,
        0,
    )
    met = [judge(design, Score(14, hits)).verdict == "met" for hits in range(15)]
    between = _chance(met, design.p0 - 0.01)
    yield Measurement(f"{_name(design)}, 14 shots", "A at 79%", "error", between, design.beta, 0, _BETWEEN)
    extended = extension(design, 11).consumer_risk
    name = f"{_name(design)}, 11 shots extended when undecided"
    yield Measurement(name, f"false A at {design.p1:.0%}", "error", extended, design.beta, 0, _EXTENDED)


def _normal(elongation: float, bias: float) -> Pattern:
    return lambda rng, size: np.hypot(rng.normal(bias, elongation, size), rng.normal(0, 1, size))


def _strays(rng: np.random.Generator, size: tuple[int, int]) -> Floats:
    return rng.rayleigh(np.where(rng.random(size) < 0.1, 3.0, 1.0))


def _circular(shots: int) -> Iterator[Measurement]:
    """Bounds are proportional to the estimate, whose square is a scaled chi-square. The true CEP is 1."""
    result, name = judge_distances(CepDesign(1, 0.1, 0.1), [1.0] * shots), f"CEP, {shots} shots, circular"
    met = float(stats.chi2.cdf(2 * shots * (result.cep / result.upper_bound) ** 2, 2 * shots))
    missed = float(stats.chi2.sf(2 * shots * (result.cep / result.lower_bound) ** 2, 2 * shots))
    yield Measurement(name, "upper bound", "coverage", 1 - met, 0.9, 0)
    yield Measurement(name, "lower bound", "coverage", 1 - missed, 0.9, 0)


def _misshapen(name: str, pattern: Pattern, wrong: str, runs: int, rng: np.random.Generator) -> Measurement:
    """The error that this pattern makes likelier, at its worst: the true CEP equals the requirement."""
    design = CepDesign(float(np.median(pattern(rng, (1, 10**6)))), 0.1, 0.1)
    errors = sum(
        judge_distances(design, sample.tolist()).verdict == wrong for sample in pattern(rng, (runs, 14))
    )
    quantity = "false A" if wrong == "met" else "false J"
    return Measurement(f"CEP, 14 shots, {name}", quantity, "error", errors / runs, 0.1, runs, _MODEL)

"""How often the pgm plugin's bounds cover and its verdicts err. Hit rates are enumerated exactly.

`python -m benchmarks.trust.pgm` prints what the checks on the pattern of the impacts cost.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from asrp_plugins.pgm.model.cep.group import Group
from asrp_plugins.pgm.model.cep.rayleigh import CepDesign
from asrp_plugins.pgm.model.cep.trial import plan_after
from asrp_plugins.pgm.model.cep.verdict import CepResult, judge_distances
from asrp_plugins.pgm.model.rate.plans import Design, Score, exact_plan
from asrp_plugins.pgm.model.rate.second_stage import LONGEST, extension
from asrp_plugins.pgm.model.rate.sequential import sequential_plan
from asrp_plugins.pgm.model.rate.verdict import judge

from .measurement import Measurement

Floats = NDArray[np.float64]

_STUDY = Design(0.8, 0.68, 0.32, 0.32)
_CEP = CepDesign(1, 0.1, 0.1)
_UNSEEN = (
    "The excess comes only from trials that pass every test of the Rayleigh form, and so look like a poor weapon "
    "with a circular pattern. The report's limits say so. Judging every trial by its count alone would hold the "
    "risk, at the cost shown below."
)


@dataclass(frozen=True)
class Pattern:
    """Normal impacts. `bias` is along the long axis, in its standard deviations."""

    name: str
    elongation: float = 1
    bias: float = 0
    strays: float = 0

    def points(self, rng: np.random.Generator, runs: int, shots: int) -> Floats:
        """With a true CEP of 1."""
        cep = np.median(np.linalg.norm(self._unscaled(rng, 1, 2000 * min(runs, 500)), axis=2))
        return self._unscaled(rng, runs, shots) / float(cep)

    def _unscaled(self, rng: np.random.Generator, runs: int, shots: int) -> Floats:
        scale = np.where(rng.random((runs, shots, 1)) < self.strays, 3, 1)
        return (rng.normal(size=(runs, shots, 2)) * scale + [self.bias, 0]) * [self.elongation, 1]


_CIRCULAR = Pattern("circular")
_BIASED = Pattern("aiming bias of 2 sigma", bias=2)
_ELONGATED = Pattern("elongated 2:1", elongation=2)
_STRAYS = Pattern("1 shot in 10 strays 3-fold", strays=0.1)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield from _fixed(Design(0.9, 0.81, 0.05, 0.10), 127)
    yield from _sequential(_STUDY)
    yield from _hard_cases(_STUDY)
    yield from _extended(_STUDY)
    rng = np.random.default_rng(seed)
    yield from _circular(5)
    for pattern, shots in (
        (_CIRCULAR, 14),
        (_BIASED, 14),
        (_BIASED, 60),
        (Pattern("elongated and biased", 2, 2), 14),
    ):
        yield _wrong(pattern, shots, "met", runs, rng)
    yield _repeated(14, runs, rng)
    yield _wrong(_CIRCULAR, 14, "missed", runs, rng)
    yield _wrong(_ELONGATED, 14, "missed", runs, rng, has_coordinates=True)
    yield _wrong(_ELONGATED, 14, "missed", runs, rng, note=_UNSEEN)
    yield _wrong(_STRAYS, 14, "missed", runs, rng, note=_UNSEEN)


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
            verdicts = {x: plan.verdict(Score(shots, x)) for x in scores}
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
    # No rule passes the worse weapon less often than a pass mark with lots drawn at it (Neyman-Pearson).
    at_p0, just_below = (stats.binom.cdf(np.arange(15), 14, rate) for rate in (design.p0, design.p0 - 0.01))
    least = 1 - np.interp(design.alpha, at_p0, just_below)
    note = (
        f"No method can tell 79% from 80% in 14 shots: any rule that holds the maker's risk passes 79% at least "
        f"{least:.0%} of the time. The trial guards against 68%, and the summary says that passing does not prove 80%."
    )
    yield Measurement(f"{_name(design)}, 14 shots", "A at 79%", "error", between, design.beta, 0, note)


def _extended(design: Design) -> Iterator[Measurement]:
    """The advice is followed after every undecided first stage."""
    exact = exact_plan(design)
    assert exact is not None

    def error(first: int, wrong: str, rate: float) -> float:
        plan, total = extension(design, first, LONGEST * exact.shots), 0.0
        for hits, reached in enumerate(stats.binom.pmf(np.arange(first + 1), first, rate).tolist()):
            verdict = judge(design, Score(first, hits)).verdict
            if verdict == "open" and plan:
                ends = [plan.verdict(Score(plan.shots, hits + more)) for more in range(plan.more_shots + 1)]
                total += reached * _chance([end == wrong for end in ends], rate)
            total += reached * (verdict == wrong)
        return total

    name = f"{_name(design)}, 11 shots extended when undecided"
    yield Measurement(
        name, f"false A at {design.p1:.0%}", "error", error(11, "met", design.p1), design.beta, 0
    )
    yield Measurement(
        name, f"false J at {design.p0:.0%}", "error", error(11, "missed", design.p0), design.alpha, 0
    )


def _circular(shots: int) -> Iterator[Measurement]:
    """Bounds are proportional to the estimate, whose square is a scaled chi-square. The true CEP is 1."""
    result, name = judge_distances(_CEP, Group([1.0] * shots)), f"CEP, {shots} shots, circular"
    met = float(stats.chi2.cdf(2 * shots * (result.cep / result.upper_bound) ** 2, 2 * shots))
    missed = float(stats.chi2.sf(2 * shots * (result.cep / result.lower_bound) ** 2, 2 * shots))
    yield Measurement(name, "upper bound", "coverage", 1 - met, 0.9, 0)
    yield Measurement(name, "lower bound", "coverage", 1 - missed, 0.9, 0)


def _judged(trials: Floats, has_coordinates: bool = False) -> list[CepResult]:
    return [
        judge_distances(_CEP, Group(np.hypot(*points.T), points if has_coordinates else None))
        for points in trials
    ]


def _wrong(
    pattern: Pattern,
    shots: int,
    wrong: str,
    runs: int,
    rng: np.random.Generator,
    has_coordinates: bool = False,
    note: str = "",
) -> Measurement:
    """At its worst: the true CEP equals the requirement."""
    results = _judged(pattern.points(rng, runs, shots), has_coordinates)
    unchecked = sum(result.rayleigh_verdict == wrong for result in results) / runs
    name = f"CEP, {shots} shots, {pattern.name}" + ", x and y given" * has_coordinates
    quantity = f"false {'A' if wrong == 'met' else 'J'} ({unchecked:.0%} by the bounds alone)"
    return Measurement(
        name, quantity, "error", sum(r.verdict == wrong for r in results) / runs, 0.1, runs, note
    )


def _repeated(shots: int, runs: int, rng: np.random.Generator) -> Measurement:
    """An undecided trial is followed by the new one that the report advises, if any."""
    sigma, passes = 1 / stats.rayleigh.median(), 0
    for distances in rng.rayleigh(sigma, (runs, shots)):
        result = judge_distances(_CEP, Group(distances))
        if result.verdict == "open" and (plan := plan_after(_CEP, result, None)):
            result = judge_distances(_CEP, Group(rng.rayleigh(sigma, plan.shots)))
        passes += result.verdict == "met"
    name = f"CEP, {shots} shots, circular, new trial as advised when undecided"
    return Measurement(name, "false A", "error", passes / runs, 0.1, runs)


def costs(runs: int, seed: int) -> Iterator[str]:
    """How often stock that is clearly good or poor gets its right code, by three rules, as a table."""
    yield "| Pattern | True CEP, of the required | Shots | Right code | Bounds alone | This product | Count alone |"
    yield "|" + " --- |" * 7
    rng = np.random.default_rng(seed)
    for pattern, cep, shots in (
        (_CIRCULAR, 0.5, 14),
        (_CIRCULAR, 0.7, 14),
        (_CIRCULAR, 0.7, 16),
        (_BIASED, 0.7, 14),
        (_STRAYS, 0.7, 14),
        (_CIRCULAR, 1.4, 14),
        (_CIRCULAR, 2, 14),
    ):
        results, right = _judged(cep * pattern.points(rng, runs, shots)), "met" if cep < 1 else "missed"
        wrong_side = [shots - r.inside if cep < 1 else r.inside for r in results]
        shares = (
            [r.rayleigh_verdict == right for r in results],
            [r.verdict == right for r in results],
            stats.binom.cdf(wrong_side, shots, 0.5) <= 0.1,
        )
        cells = [
            pattern.name,
            f"{cep:.0%}",
            shots,
            "A" if cep < 1 else "J",
            *(f"{np.mean(s):.0%}" for s in shares),
        ]
        yield "| " + " | ".join(map(str, cells)) + " |"


if __name__ == "__main__":
    print(*costs(4000, 1), sep="\n")

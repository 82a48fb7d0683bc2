"""What the miss distances show: the Rayleigh bounds, checked against what holds for any pattern."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from asrp_report import Verdict
from asrp_report.stats import binomial_at_least, binomial_at_most

from ..t_test import TTest, t_test
from ..terms import within
from .group import Group
from .rayleigh import CepDesign
from .shape_check import COUNT_ALONE, capped_mean

Basis = Literal["bounds", "count"]


@dataclass(frozen=True)
class CepResult:
    """`p_value` and `accepted` are those of the study's t-test, which decides nothing."""

    shots: int
    cep: float
    lower_bound: float
    upper_bound: float
    mean: float
    median: float
    inside: int
    capped_mean: float
    capped_limit: float
    t_test: TTest | None
    p_value: float | None
    accepted: bool | None
    fits_rayleigh: bool | None
    count_contradicts: bool
    """The bound shows the requirement met, but significantly few shots fell inside the required circle."""
    rayleigh_verdict: Verdict
    """By the bounds alone."""
    verdict: Verdict
    basis: Basis
    shots_to_decide: int | None
    """The total at which the bounds would decide if the estimate held. Firing on to it would exceed the risks."""


def judge_distances(design: CepDesign, group: Group) -> CepResult:
    """The result of a trial whose size was fixed beforehand."""
    values, shots, cep = np.array(group.distances), group.shots, group.cep
    inside, mean = int(np.sum(values <= design.required)), float(values.mean())
    test = None
    if values[0] < values[-1]:
        deviation = float(values.std(ddof=1))
        test = t_test(mean - design.required, deviation, shots, design.alpha, high_is_bad=True)
    by_bounds, capped = design.verdict(cep, shots), capped_mean(values, design.required)
    verdict, basis = _verdict(design, by_bounds, shots, inside, capped, group.is_misshapen)
    lower, upper = design.bounds(cep, shots)
    return CepResult(
        shots=shots,
        cep=cep,
        lower_bound=lower,
        upper_bound=upper,
        mean=mean,
        median=group.median,
        inside=inside,
        capped_mean=capped,
        capped_limit=design.capped_limit(shots),
        t_test=test,
        p_value=test.p_value if test else None,
        accepted=test.accepted if test else None,
        fits_rayleigh=group.fits_rayleigh,
        count_contradicts=by_bounds == "met" and _too_few(inside, shots, design.alpha),
        rayleigh_verdict=by_bounds,
        verdict=verdict,
        basis=basis,
        shots_to_decide=design.shots_to_decide(cep, shots) if by_bounds == "open" else None,
    )


def _verdict(
    design: CepDesign, by_bounds: Verdict, shots: int, inside: int, capped: float, is_misshapen: bool
) -> tuple[Verdict, Basis]:
    """Whether it is "met" does not depend on `is_misshapen`, so no longer distance can bring a pass."""
    half_inside = 2 * inside >= shots
    if by_bounds == "met" and half_inside and capped <= design.capped_limit(shots):
        return "met", "bounds"
    if within(binomial_at_least(inside, shots, 0.5), COUNT_ALONE * design.beta):
        return "met", "count"
    if by_bounds == "missed" and not half_inside and not is_misshapen:
        return "missed", "bounds"
    risk = design.alpha * (1 if by_bounds == "missed" else COUNT_ALONE)
    if not half_inside and _too_few(inside, shots, risk):
        return "missed", "count"
    return "open", "bounds"


def _too_few(inside: int, shots: int, risk: float) -> bool:
    return bool(within(binomial_at_most(inside, shots, 0.5), risk))

"""What the shots fired show."""

import math
from dataclasses import asdict, dataclass

from asrp_report import Verdict
from asrp_report.stats import binomial_at_least, binomial_at_most, exact_bounds

from ..t_test import TTest, t_test
from ..terms import as_typed, within
from .plans import Design, Plan, Score, plan_of


@dataclass(frozen=True)
class Result(Plan):
    """What a score shows. `accepted`, `pass_mark` and the risks are those of the study's rule at the shots fired."""

    hits: int
    hit_rate: float
    lower_bound: float
    upper_bound: float
    p_value: float
    p_value_at_p1: float
    accepted: bool
    ratio_accepted: bool
    t_test: TTest | None
    verdict: Verdict


def judge(design: Design, score: Score) -> Result:
    """The result of a single trial, whose size was fixed beforehand."""
    shots, hits = score
    rate, fired = hits / shots, plan_of(design, shots)
    at_p1 = float(binomial_at_least(hits, shots, design.p1))
    accepted = hits >= fired.pass_mark
    deviation = math.sqrt(rate * (1 - rate) * shots / max(shots - 1, 1))
    test = t_test(rate - design.p0, deviation, shots, design.alpha, high_is_bad=False) if deviation else None
    return Result(
        **asdict(fired),
        hits=hits,
        hit_rate=rate,
        lower_bound=float(exact_bounds(hits, shots, 1 - design.beta)[0]),
        upper_bound=float(exact_bounds(hits, shots, 1 - design.alpha)[1]),
        p_value=float(binomial_at_most(hits, shots, design.p0)),
        p_value_at_p1=at_p1,
        accepted=accepted,
        ratio_accepted=hits >= as_typed(design.p0) * shots,
        t_test=test,
        verdict="missed" if not accepted else "met" if within(at_p1, design.beta) else "open",
    )

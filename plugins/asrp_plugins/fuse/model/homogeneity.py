"""Whether groups share one reliability, and which of them fall below the rest."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeVar

from scipy import special

from asrp_report.stats import hypergeometric_at_least

from .counts import Count, total
from .fisher import exact_p, simulated_p

Name = TypeVar("Name")
Method = Literal["chi_square", "yates", "fisher", "monte_carlo"]


class Comparison(NamedTuple):
    """With fewer than two groups there is no test, and all but `groups` is `None`."""

    groups: int
    method: Method | None = None
    p_value: float | None = None
    chi2: float | None = None
    draws: int | None = None

    def differs(self, significance: float) -> bool:
        return self.p_value is not None and self.p_value < significance


def compare(counts: Iterable[Count]) -> Comparison:
    """Chi-square, unless over a quarter of the expected cells are below 5: then Fisher's test."""
    return _compare(tuple(sorted(counts)))


def is_sparse(counts: Sequence[Count]) -> bool:
    """Whether over a quarter of the expected cells are below 5."""
    tested, failed = total(counts)
    small = sum(n * share < 5 * tested for n, _ in counts for share in (failed, tested - failed))
    return 2 * small > len(counts)


@lru_cache(maxsize=256)
def _compare(counts: tuple[Count, ...]) -> Comparison:
    if len(counts) < 2:
        return Comparison(len(counts))
    if is_sparse(counts):
        return fisher(counts)
    (tested, failed), is_2x2 = total(counts), len(counts) == 2
    gaps = ((max(abs(f - n * failed / tested) - (0.5 if is_2x2 else 0), 0), n) for n, f in counts)
    chi2 = sum(gap**2 / n for gap, n in gaps) * tested**2 / (failed * (tested - failed))
    p = float(special.chdtrc(len(counts) - 1, chi2))
    return Comparison(len(counts), "yates" if is_2x2 else "chi_square", p, chi2)


def fisher(counts: tuple[Count, ...]) -> Comparison:
    """Fisher's test: exact where that is feasible, and otherwise by Monte Carlo."""
    if (p := exact_p(counts)) is not None:
        return Comparison(len(counts), "fisher", p)
    p, draws = simulated_p(counts)
    return Comparison(len(counts), "monte_carlo", p, draws=draws)


@lru_cache(maxsize=16384)
def p_worse(part: Count, whole: Count) -> float:
    """Fisher's one-sided p that `part` fails more often than the rest of `whole`."""
    return hypergeometric_at_least(part.failed, part.tested, whole.failed, whole.tested)


def holm(p_values: Mapping[Name, float]) -> dict[Name, float]:
    """Holm's step-down adjustment for testing all of them."""
    adjusted, running = {}, 0.0
    for rank, (name, p) in enumerate(sorted(p_values.items(), key=lambda pair: pair[1])):
        running = max(running, min(1.0, (len(p_values) - rank) * p))
        adjusted[name] = running
    return adjusted

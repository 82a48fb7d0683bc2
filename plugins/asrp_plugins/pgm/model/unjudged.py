"""Results without a requirement: an estimate with its bounds, and no verdict."""

from dataclasses import dataclass

from asrp_report.stats import exact_bounds

from .cep.group import Group
from .cep.rayleigh import CepDesign
from .rate.plans import Score
from .terms import Terms, complement

_DEFAULT_RISK = 0.1


@dataclass(frozen=True)
class Unjudged:
    """A hit rate or a CEP, with one-sided bounds that are each wrong with the chance `risk`."""

    results: Score | Group
    estimate: float
    bounds: tuple[float, float]
    risk: float


def estimate_only(results: Score | Group, terms: Terms | None) -> Unjudged:
    """The bounds take the smaller of the two risks, if any were given."""
    risk = min(terms.alpha, terms.beta) if terms else _DEFAULT_RISK
    if isinstance(results, Group):
        return Unjudged(
            results, results.cep, CepDesign(1, risk, risk).bounds(results.cep, results.shots), risk
        )
    lower, upper = exact_bounds(results.hits, results.shots, complement(risk))
    return Unjudged(results, results.hits / results.shots, (float(lower), float(upper)), risk)

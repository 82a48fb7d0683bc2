"""The statistics and verdicts of a trial. Nothing here is worded."""

from .cep.trial import CepTrial
from .rate.trial import RateTrial
from .unjudged import Unjudged

__all__ = ["AnyTrial", "CepTrial", "RateTrial", "Unjudged"]

AnyTrial = RateTrial | CepTrial | Unjudged
"""Everything worked out for one trial: of hits, of distances, or without a requirement."""

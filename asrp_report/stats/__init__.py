"""Statistics that more than one plugin needs. Public; uses numpy and scipy only."""

from .binomial import binomial_at_least, binomial_at_most, exact_bounds, verdict_from_bounds

__all__ = ["binomial_at_least", "binomial_at_most", "exact_bounds", "verdict_from_bounds"]

"""The number of failures in a sample drawn without replacement."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Floats = NDArray[np.float64]


def log_choose(n: ArrayLike, k: ArrayLike) -> Floats:
    """Minus infinity where k is above n."""
    n, k = np.asarray(n, dtype=np.float64), np.asarray(k, dtype=np.float64)
    return np.asarray(
        special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(np.maximum(n - k + 1, 0))
    )


def at_least(failed: int, sample: int, bad: int, size: int) -> float:
    """P(X >= failed) in `sample` rounds out of `size`, of which `bad` would fail."""
    if failed <= max(0, sample + bad - size):
        return 1.0
    mean = sample * bad / size
    # Terms further than this from the largest one are below the precision of a float.
    reach = 40 + int(12 * math.sqrt(mean))
    counts = np.arange(max(failed, int(mean) - reach), min(sample, bad, max(failed, int(mean)) + reach) + 1)
    logs = log_choose(bad, counts) + log_choose(size - bad, sample - counts) - log_choose(size, sample)
    return min(1.0, float(np.exp(logs).sum()))


def at_most(failed: int, sample: int, bad: int, size: int) -> float:
    return at_least(sample - failed, sample, size - bad, size)

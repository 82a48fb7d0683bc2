import numpy as np
import pytest
from scipy import stats

from asrp_report.stats import binomial_at_least, binomial_at_most, exact_bounds, verdict_from_bounds


@pytest.mark.parametrize(("successes", "trials"), [(0, 5), (5, 5), (34, 36), (1099, 1152), (1, 10**6)])
def test_bounds_agree_with_scipys_exact_interval(successes, trials):
    expected = stats.binomtest(successes, trials).proportion_ci(0.8)
    assert exact_bounds(successes, trials, 0.9) == pytest.approx(tuple(expected), abs=1e-11)


def test_tails_agree_with_scipy_beyond_both_ends():
    k = np.arange(-2, 204)
    assert binomial_at_most(k, 200, 0.8) == pytest.approx(stats.binom.cdf(k, 200, 0.8), rel=1e-9, abs=0)
    assert binomial_at_least(k, 200, 0.1) == pytest.approx(stats.binom.sf(k - 1, 200, 0.1), rel=1e-9, abs=0)


def test_impossible_counts_are_refused():
    with pytest.raises(ValueError, match="successes"):
        exact_bounds(6, 5, 0.9)


def test_a_bound_at_the_requirement_meets_it_but_does_not_miss_it():
    cases = [(0.9, 1, 0.9), (0.8, 0.9, 0.9), (0.7, 0.8, 0.9), (0.9, 1, None)]
    assert [verdict_from_bounds(*case) for case in cases] == ["met", "open", "missed", "none"]

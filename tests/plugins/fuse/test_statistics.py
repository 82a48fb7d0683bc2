"""Brute force, and second opinions on seeded random data."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.stats.contingency_tables import Table
from statsmodels.stats.multitest import multipletests

from asrp_plugins.fuse.model.ageing import Ageing
from asrp_plugins.fuse.model.bounds import rate
from asrp_plugins.fuse.model.counts import Count
from asrp_plugins.fuse.model.curves import MODELS, fit_curve
from asrp_plugins.fuse.model.fisher import exact_p, simulated_p
from asrp_plugins.fuse.model.further_tests import rounds_until_decided
from asrp_plugins.fuse.model.homogeneity import compare, holm, p_worse
from asrp_plugins.fuse.model.lot_spread import Dispersion, fit_spread
from asrp_plugins.fuse.model.pooling import bound_after_choice, cycles, pool_steps
from asrp_plugins.fuse.settings import FuseSettings

LINKS = {
    "logistic": families.links.Logit,
    "weibull": families.links.CLogLog,
    "lognormal": families.links.Probit,
}


def counts(tested, failed):
    return [Count(int(n), int(f)) for n, f in zip(tested, failed, strict=True)]


def aged(seed):
    random = np.random.default_rng(seed)
    ages, tested = np.arange(2.0, 26, 3), random.integers(30, 200, 8)
    failed = random.binomial(tested, 1 - np.exp(-((ages / 45) ** 2)))
    return ages, tested, failed, dict(zip(ages.tolist(), counts(tested, failed), strict=True))


@pytest.mark.parametrize("seed", range(25))
def test_fishers_test_equals_enumeration(seed):
    random = np.random.default_rng(seed)
    tested = random.integers(1, 7, random.integers(2, 6)).tolist()
    failed = random.binomial(tested, random.uniform(0, 1, len(tested))).tolist()
    seen = math.prod(map(math.comb, tested, failed))
    tables = (table for table in product(*(range(n + 1) for n in tested)) if sum(table) == sum(failed))
    weights = [math.prod(map(math.comb, tested, table)) for table in tables]
    assert exact_p(counts(tested, failed)) == pytest.approx(
        sum(w for w in weights if w <= seen) / sum(weights)
    )


def test_monte_carlo_is_near_the_exact_p_and_ignores_order():
    table = counts([36] * 8 + [20], [0, 1, 1, 2, 0, 5, 1, 3, 0])
    p, draws = simulated_p(table)
    assert p == pytest.approx(exact_p(table), abs=4 * math.sqrt(p * (1 - p) / draws))
    assert simulated_p(table[::-1]) == (p, draws)


@pytest.mark.parametrize(
    ("tested", "failed", "method"),
    [
        ([100, 100], [3, 7], "yates"),
        ([100, 100], [2, 7], "fisher"),
        ([40, 200], [1, 19], "yates"),  # exactly a quarter of the cells is below 5
        ([100, 120, 90], [5, 17, 9], "chi_square"),
    ],
)
def test_the_test_is_chosen_by_the_expected_cells(tested, failed, method):
    table = np.array([failed, np.subtract(tested, failed)])
    other = stats.fisher_exact(table) if method == "fisher" else stats.chi2_contingency(table)
    result = compare(counts(tested, failed))
    assert (result.method, result.p_value) == (method, pytest.approx(other.pvalue))


def test_outlier_tests_agree_with_scipy_and_statsmodels():
    expected = stats.fisher_exact([[7, 29], [31, 797]], alternative="greater").pvalue
    assert p_worse(Count(36, 7), Count(864, 38)) == pytest.approx(expected)
    raw = [0.04, 0.001, 0.5, 0.011, 0.012]
    adjusted = holm(dict(enumerate(raw)))
    assert [adjusted[i] for i in range(5)] == pytest.approx(multipletests(raw, method="holm")[1])


@pytest.mark.parametrize(("size", "tested"), [(20, 6), (20, 20), (50, 20), (120, 36)])
def test_hypergeometric_bounds_equal_enumeration(size, tested):
    def chance(bad, outcomes):
        ways = sum(math.comb(bad, i) * math.comb(size - bad, tested - i) for i in outcomes)
        return Fraction(ways, math.comb(size, tested))

    for failed in (0, 1, 3, tested):
        most = max(bad for bad in range(size + 1) if chance(bad, range(failed + 1)) > Fraction(1, 10))
        fewest = min(b for b in range(size + 1) if chance(b, range(failed, tested + 1)) > Fraction(1, 10))
        ours = rate(Count(tested, failed), 0.9, size)
        assert (ours.lower_bound, ours.upper_bound) == pytest.approx((1 - most / size, 1 - fewest / size))


def test_a_sample_under_30_percent_of_its_lot_is_binomial():
    assert rate(Count(36, 0), 0.9, 121).lower_bound == pytest.approx(0.1 ** (1 / 36))


@pytest.mark.parametrize(("tested", "failed"), [(10, 0), (36, 1), (72, 8)])
def test_the_further_test_is_the_smallest_that_shows_the_requirement(tested, failed):
    least = next(more for more in range(999) if stats.binom.cdf(failed, tested + more, 0.1) <= 0.1)
    assert rounds_until_decided(rate(Count(tested, failed), 0.9), 0.9, 0.9)["without_failure"] == least


def test_of_equally_bad_years_the_earliest_is_set_aside_first():
    years = {2003: Count(50, 20), 2001: Count(100, 40), 2002: Count(500, 5)}
    assert [step.set_aside for step in pool_steps(years, 0.05)] == [2001, 2003, None]


def test_the_mixed_figure_starts_afresh_at_a_cycle_that_disagrees():
    result = cycles(dict(enumerate(counts([200] * 4, [4, 6, 40, 44]), 2001)), 0.9, 0.05)
    assert [cycle.mixed.failed for cycle in result.values()] == [4, 10, 40, 84]
    assert [cycle.cumulative.failed for cycle in result.values()] == [4, 10, 50, 94]


@pytest.mark.parametrize(("model", "seed"), list(product(MODELS, range(3))))
def test_curves_and_their_bounds_agree_with_statsmodels(model, seed):
    ages, tested, failed, by_age = aged(seed)
    scale = (lambda t: t) if model == "logistic" else np.log
    family, outcomes = families.Binomial(LINKS[model]()), np.column_stack((failed, tested - failed))
    free = GLM(outcomes, np.column_stack((np.ones(8), scale(ages))), family).fit(tol=1e-12)
    curve = fit_curve(model, by_age, 0.9)
    assert (curve.intercept, curve.slope) == pytest.approx(free.params, rel=1e-5)

    # Forcing the curve through the requirement at the storage life must cost a deviance of z squared.
    life = curve.life(0.9)
    offset = np.full(8, family.link(0.1))
    forced = GLM(outcomes, (scale(ages) - scale(life))[:, None], family, offset=offset).fit(tol=1e-12)
    assert 2 * (free.llf - forced.llf) == pytest.approx(stats.norm.ppf(0.9) ** 2, rel=1e-3)
    assert curve.band([life])[0] == pytest.approx([0.9])
    assert curve.reliability(life) > 0.9


@pytest.mark.parametrize("failed", [[0, 0, 0], [9, 9, 9], [0, 0, 4], [0, 4, 9]])
def test_no_curve_is_fitted_where_no_maximum_exists(failed):
    by_age = dict(zip((5.0, 10.0, 15.0), counts([9] * 3, failed), strict=True))
    assert [fit_curve(model, by_age, 0.9) for model in MODELS] == [None] * 3


def test_the_trend_and_the_line_agree_with_statsmodels_and_scipy():
    ages, tested, failed, by_age = aged(5)
    ageing, rounds = Ageing(by_age, FuseSettings()), tested.sum()
    table = Table(np.column_stack((tested - failed, failed)), shift_zeros=False)
    z = table.test_ordinal_association(ages, np.array([0, 1])).zscore
    assert ageing.trend.chi2 == pytest.approx(z**2 * rounds / (rounds - 1))
    line = stats.linregress(ages, 1 - failed / tested)
    assert ageing.line == pytest.approx((line.intercept, line.slope, line.rvalue**2))


@pytest.mark.parametrize("seed", range(3))
def test_the_beta_binomial_fit_agrees_with_scipy(seed):
    random = np.random.default_rng(seed)
    tested = random.integers(20, 60, 30)
    failed = random.binomial(tested, random.beta(1.5, 12, 30))
    best = optimize.minimize(
        lambda logs: -stats.betabinom.logpmf(failed, tested, *np.exp(logs)).sum(),
        [0, 2],
        method="Nelder-Mead",
        options={"xatol": 1e-6},
    )
    a, b = np.exp(best.x)
    assert fit_spread(counts(tested, failed)) == pytest.approx((a / (a + b), 1 / (a + b + 1)), rel=1e-3)


def test_lots_that_vary_less_than_chance_have_no_spread():
    assert fit_spread(counts([36] * 4, [2, 2, 2, 2])) == pytest.approx((2 / 36, 0))


def test_the_dispersion_of_a_changed_lot_equals_that_computed_afresh():
    lots = [(1, Count(36, 1)), (1, Count(50, 9)), (2, Count(36, 0)), (2, Count(20, 3)), (3, Count(9, 0))]
    afresh = Dispersion([(1, Count(36, 0)), *lots[1:]]).factor
    assert Dispersion(lots).factor_if(1, Count(36, 1), Count(36, 0)) == pytest.approx(afresh)


def test_the_bound_after_the_choice_of_years_shares_the_risk_among_all_pools():
    bound = bound_after_choice(Count(1152, 53), 8, 13, 0.9)
    assert stats.binom.cdf(53, 1152, 1 - bound) == pytest.approx(0.1 / 13 / 1287)

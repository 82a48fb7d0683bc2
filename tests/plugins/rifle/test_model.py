"""The statistics against closed forms, brute force and other libraries."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from asrp_plugins.rifle.model.assessment import Assessment
from asrp_plugins.rifle.model.forecast import forecast_of
from asrp_plugins.rifle.model.history import consecutive_periods, weapon_events
from asrp_plugins.rifle.model.planning import more_data
from benchmarks.trust import rifle as simulation

SEEDS = range(3)


def years(failures, rounds=10_000.0):
    return consecutive_periods(list(map(str, range(len(failures)))), np.full(len(failures), rounds), failures)


def one_weapon(times, end=np.nan):
    return weapon_events(
        ["1"], np.zeros(len(times), np.int64), np.array(times, float), np.array([end], float)
    )


@pytest.mark.parametrize("failures", [1, 7, 400])
def test_exact_bounds_leave_the_stated_poisson_tails(failures):
    lower, upper = Assessment(years([failures]), 0.9, None).poisson
    assert stats.poisson.cdf(failures, 10_000 / lower) == pytest.approx(0.05)
    assert stats.poisson.sf(failures - 1, 10_000 / upper) == pytest.approx(0.05)


@pytest.mark.parametrize("seed", SEEDS)
def test_dispersion_and_the_quasi_interval_agree_with_statsmodels(seed):
    history, _ = simulation.periods(np.random.default_rng(seed), 8, 5000, spread=0.3)
    ours = Assessment(history, 0.95, None)
    model = sm.GLM(history.counts, np.ones(8), sm.families.Poisson(), exposure=history.usage)
    theirs = model.fit(scale="X2", use_t=True, tol=1e-12)
    assert ours.dispersion.chi2 == pytest.approx(theirs.pearson_chi2)
    assert ours.mean_interval == pytest.approx(np.exp(-theirs.conf_int()[0][::-1]), rel=1e-5)


def test_the_laplace_statistic_of_periods_is_the_score_test_of_a_log_linear_trend():
    history, _ = simulation.periods(np.random.default_rng(4), 8, 300, beta=1.3)
    model = sm.GLM(history.counts, np.ones(8), sm.families.Poisson(), exposure=history.usage)
    score = model.fit(tol=1e-12).score_test(exog_extra=((history.starts + history.ends) / 2e4)[:, None])[0]
    assert Assessment(history, 0.95, None).laplace_u == pytest.approx(np.sqrt(score).item(), rel=1e-5)


@pytest.mark.parametrize(("end", "free"), [(1000, 5), (np.nan, 4)])
def test_one_weapon_has_crows_closed_forms(end, free):
    times = np.array([90, 350, 610, 720, 880])
    last = np.nanmax([end, 880])
    logs, found = np.log(last / times).sum(), Assessment(one_weapon(times, end), 0.9, None)
    fit, beta = found.fit, 5 / logs
    assert (fit.beta, fit.theta) == pytest.approx((beta, last / 5 ** (1 / beta)))
    assert fit.present_mrbf == pytest.approx(last / (5 * beta))
    assert fit.beta_corrected == pytest.approx((free - 1) / logs)
    assert fit.beta_interval == pytest.approx(stats.chi2.ppf([0.05, 0.95], 2 * free) / (2 * logs))
    assert found.laplace_u == pytest.approx((times[:free].mean() / last - 0.5) * np.sqrt(12 * free))
    assert found.poisson.lower == pytest.approx(2 * last / stats.chi2.ppf(0.95, 2 * free + 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_fit_to_several_weapons_agrees_with_surpyval(seed):
    from surpyval.recurrent import CrowAMSAA

    events, _ = simulation.weapons(np.random.default_rng(seed), 4, 50, beta=1.7)
    theirs = CrowAMSAA.fit(
        x=np.append(events.times, events.ends),
        i=np.append(events.weapon_of, range(4)),
        c=np.repeat([0, 1], [events.failures, 4]),
    )
    fit = Assessment(events, 0.95, None).fit
    assert (fit.theta, fit.beta) == pytest.approx(tuple(theirs.params), rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_grouped_fit_and_its_profile_interval_agree_with_a_general_optimiser(seed):
    history, _ = simulation.periods(np.random.default_rng(seed), 7, 200, beta=1.8)
    fit, now = Assessment(history, 0.95, None).fit, history.present

    def deviance(present_mrbf, beta):
        expected = ((history.ends / now) ** beta - (history.starts / now) ** beta) * now / present_mrbf / beta
        return -2 * stats.poisson.logpmf(history.counts, expected).sum()

    best = optimize.minimize(
        lambda logs: deviance(*np.exp(logs)), [5, 0], method="Nelder-Mead", options={"xatol": 1e-7}
    )
    assert (fit.present_mrbf, fit.beta) == pytest.approx(tuple(np.exp(best.x)), rel=1e-5)
    allowed = max(stats.chi2.ppf(0.95, 1), stats.t.ppf(0.975, 5) ** 2 * fit.fit_test.statistic / 5)
    for bound in fit.present_interval:
        profile = optimize.minimize_scalar(lambda beta, at=bound: deviance(at, beta), bounds=(0.5, 5))
        assert profile.fun - best.fun == pytest.approx(allowed, rel=2e-3)


@pytest.mark.parametrize("unit", [1e-9, 1 / 3600, 1e9])
@pytest.mark.parametrize("draw", [simulation.periods, simulation.weapons])
def test_the_unit_of_usage_changes_nothing(draw, unit):
    history, truth = draw(np.random.default_rng(5), 6, 120, beta=1.9)
    if draw is simulation.periods:
        scaled = consecutive_periods(history.names, history.usage * unit, history.counts)
    else:
        scaled = weapon_events(history.names, history.weapon_of, history.times * unit, history.ends * unit)

    def numbers(found, unit):
        usages = np.array([*found.interval, *found.mean_interval, found.fit.theta]) / unit
        forecast = forecast_of(found, None).predict(history.failures)
        return [*usages, found.fit.beta, *found.fit.beta_interval, found.laplace_u, *forecast]

    plain, other = Assessment(history, 0.95, truth), Assessment(scaled, 0.95, truth * unit)
    assert numbers(other, unit) == pytest.approx(numbers(plain, 1), rel=1e-8)
    assert (other.basis, other.verdict) == ("present", plain.verdict)


def test_bounds_are_ordered_on_any_data():
    rng = np.random.default_rng(6)
    for draw in [simulation.periods, simulation.weapons] * 40:
        shape = {"spread": rng.choice([0.0, 1.0]), "beta": rng.choice([0.3, 1, 5])}
        history, truth = draw(rng, int(rng.integers(1, 8)), rng.choice([1, 4, 60]), **shape)
        found = Assessment(history, rng.choice([0.5, 0.95, 0.999]), truth)
        assert 0 <= found.interval.lower <= (found.estimate or np.inf) <= found.interval.upper
        assert found.verdict != "met" or found.poisson.upper >= truth
        if found.fit and found.fit.beta_interval:
            assert found.fit.beta_interval.lower <= found.fit.beta <= found.fit.beta_interval.upper
        if forecast := forecast_of(found, None):
            prediction = forecast.predict(history.failures)
            assert prediction.lower >= 0
            assert prediction.upper is None or prediction.lower <= prediction.upper
        if more := more_data(found):
            assert more.rounds is None or more.rounds > 0


def test_the_prediction_interval_is_negative_binomial():
    prediction = forecast_of(Assessment(years([11, 9, 10]), 0.9, None), 15_000).predict(30)
    assert prediction == (15, stats.nbinom.ppf(0.05, 30, 2 / 3), stats.nbinom.ppf(0.95, 31, 2 / 3))


def test_under_wear_the_forecast_follows_the_power_law():
    found = Assessment(years([10, 30, 50, 70]), 0.95, None)  # Exactly 10 k² failures after k periods.
    assert found.fit.beta == pytest.approx(2)
    assert forecast_of(found, None).predict(160).expected == pytest.approx(90)


def test_a_clean_record_is_asked_for_the_usage_that_it_lacks():
    more = more_data(Assessment(years([0]), 0.95, 5000))
    assert (more.rounds, more.failures_allowed) == (8500, 0)  # 5000 ln 40 - 10,000 = 8,444


@pytest.mark.parametrize("required", [330, 400, 650])
def test_the_pass_mark_of_a_separate_test_just_holds_the_risk(required):
    more = more_data(Assessment(years([20]), 0.95, required))
    within, beyond = stats.poisson.cdf(more.failures_allowed + np.arange(2), more.rounds / required)
    assert within <= 0.025 < beyond
    assert (more.rounds / 500 <= more.failures_allowed + 1) == (required < 500)


def test_every_simulated_rate_meets_its_target_or_is_explained():
    assert [m for m in simulation.measure(12, 1) if not (m.meets_target(2) or m.note)] == []

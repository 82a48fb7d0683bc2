"""A worse record, or a later report, does not earn a pass."""

from datetime import date

import numpy as np
import pytest
from scipy import optimize, stats

from asrp_plugins.rifle.model.assessment import Assessment
from asrp_plugins.rifle.model.guards import scatter_bound
from asrp_plugins.rifle.model.history import Weapons, consecutive_periods, weapon_events


def counted(rng, kind):
    """A record, and the same with one more failure. Rates and usage are wildly uneven on purpose."""
    size = int(rng.choice([2, 3, 4, 9]))
    usage = rng.uniform(0.5, 1.5, size) ** rng.choice([0, 1, 6])
    counts = rng.poisson(usage * rng.choice([0.5, 4, 60]) * rng.lognormal(0, rng.choice([0, 0.3, 1.5]), size))
    worse = counts + np.eye(size, dtype=int)[rng.choice([0, (counts / usage).argmin(), rng.integers(size)])]
    names = list(map(str, range(size)))
    if kind == "totals":
        return [Weapons(names, np.zeros(size), usage, usage, c) for c in (counts, worse)]
    return [consecutive_periods(names, usage, c) for c in (counts, worse)]


def timed(rng, kind):
    size = int(rng.choice([1, 4]))
    ends = rng.uniform(0.2, 1, size)
    weapon_of = rng.integers(size, size=rng.choice([1, 3, 25]))
    times = ends[weapon_of] * rng.random(len(weapon_of)) ** rng.choice([0.4, 1, 2])
    names = list(map(str, range(size)))
    if rng.random() < 0.3:  # Each ends at a failure.
        weapon_of, times, ends = np.append(range(size), weapon_of), np.append(ends, times), ends * np.nan
    return [weapon_events(names, weapon_of[:n], times[:n], ends) for n in (-1, None)]


@pytest.mark.parametrize(
    ("draw", "kind", "runs"), [(counted, "periods", 90), (counted, "totals", 90), (timed, "", 40)]
)
def test_a_pass_needs_the_interval_in_force_and_one_more_failure_lifts_no_other_limit(draw, kind, runs):
    """`shown` is the highest requirement that passes, so this covers every requirement at once."""
    rng = np.random.default_rng(7)
    for _ in range(runs):
        confidence = rng.choice([0.6, 0.95, 0.999])
        before, after = (Assessment(history, confidence, None) for history in draw(rng, kind))
        limits = {guard.kind: guard.limit for guard in after.guards}
        assert all(limits[guard.kind] <= guard.limit * (1 + 1e-9) for guard in before.guards)
        assert all(found.shown <= found.interval.lower for found in (before, after))
        assert after.shown <= min([before.poisson.lower, *(guard.limit for guard in before.guards)]) * (
            1 + 1e-9
        )
        if before.basis == "poisson":
            assert after.shown <= before.shown * (1 + 1e-9)


def test_a_wearing_item_does_not_pass_on_its_past_although_a_steady_one_with_more_failures_does(
    analyse, periods
):
    wearing, steady = (analyse(periods(*n), required_mrbf=200) for n in ((0, 2, 8, 20, 40), (40,) * 5))
    assert wearing["power_law"]["present_mrbf"] < 200 < steady["interval"]["lower"]
    assert (wearing["code"], steady["code"]) == ("D", "A")


@pytest.mark.parametrize("counts", [(52, 36, 40), (500, 300, 480, 320, 400), (0, 0, 7, 1)])
def test_the_scatter_bound_is_the_best_of_all_worse_records(counts):
    size = len(counts)

    def limits(worse):
        total = worse.sum()
        quasi = total * np.exp(stats.t.ppf(0.975, size - 1) * stats.sem(worse) * size / total)
        return np.array([stats.chi2.ppf(0.975, 2 * total + 2) / 2, total * (1 + 0.5 / size), quasi])

    start = np.array(counts) + 1.0
    best = optimize.minimize(
        lambda x: x[-1],
        [*start, limits(start).max()],
        bounds=[*((count, None) for count in counts), (0, None)],
        constraints={"type": "ineq", "fun": lambda x: x[-1] - limits(x[:-1])},
    )
    ours = scatter_bound(consecutive_periods([], np.ones(size), counts), size, 0.95, False)
    assert ours == pytest.approx(size / best.fun, rel=1e-4)


def test_no_guard_gives_a_pass_that_the_interval_in_force_withholds():
    found = Assessment(consecutive_periods("ab", [10_000] * 2, [100, 10]), 0.95, 60)
    assert found.interval.lower < 60 < min(guard.limit for guard in found.guards)
    assert found.verdict == "open"


@pytest.mark.parametrize(("required", "code"), [(90, "A"), (110, "D")])
def test_usage_that_the_log_does_not_cover_earns_no_pass(analyse, required, code):
    """The log has one failure in 100 rounds, but stops a year before the usage does."""
    months = [f"{year}-{month:02}" for year in (2017, 2018, 2019) for month in range(1, 13)]
    usage = "period,rounds\n" + "".join(f"{month},2000\n" for month in months)
    log = "date,part\n" + "".join(f"{month}-{day:02},Sear\n" for month in months[:24] for day in range(1, 21))
    found = analyse(usage, maintenance=log, required_mrbf=required)
    assert found["interval"]["lower"] > 110
    assert found["decision"]["shown"] == pytest.approx(2 * 48_000 / stats.chi2.ppf(0.975, 962))
    assert (found["code"], found["decision"]["more_data"]) == (code, None)
    assert "log_incomplete" in found["ids"]


@pytest.mark.parametrize(("required", "codes"), [(200, "AAADD"), (250, "DDDDD"), (300, "FFFFF")])
def test_a_pass_expires_and_nothing_else_changes_with_the_date(analyse, periods, required, codes):
    data = periods(40, 42, 38, 41, 39)  # To 2015.
    found = [
        analyse(data, required_mrbf=required, on=date(year, 6, 1)) for year in (2014, 2020, 2024, 2025, 2060)
    ]
    assert "".join(each["code"] for each in found) == codes
    assert ["test_overdue" in each["ids"] for each in found] == [False, False, required == 200, False, False]
    assert "data_ends_later" in found[0]["ids"]


@pytest.mark.parametrize(
    ("data", "year"),
    [
        ("period,rounds,failures\nFY2008,900,1\nFY2009,900,1\n", 2009),
        ("period,rounds,failures\n'08년,900,1\n'09년,900,1\n", 2009),
        ("period,rounds,failures\n2008,900,1\n2020,0,0\n", 2008),
        ("weapon,rounds,failures,시험일자\nA,900,1,2007-05-01\nB,900,1,2009-01-09\n", 2009),
        ("rounds,event,date\n400,failure,2009-03-04\n1900,end,\n", 2009),
        ("period,rounds,failures\ntrial,900,1\n2008,900,1\n2009,900,1\n", 2009),
        ("period,rounds,failures,date\n2008,900,1,2019-12-01\n2009,900,1,2019-12-01\n", 2009),
        ("period,rounds,failures\n1000,900,1\n2000,900,1\n", None),
        ("period,rounds,failures\n1년차,900,1\n2년차,900,1\n", None),
    ],
)
def test_the_end_of_the_data_is_read_from_dates_or_labels(analyse, data, year):
    found = analyse(data, required_mrbf=10)
    assert (found["last_year"], found["code"]) == (year, "D" if year else "A")

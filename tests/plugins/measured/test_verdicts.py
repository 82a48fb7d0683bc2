"""From readings to codes."""

import numpy as np
import pytest
from scipy import stats

from asrp_report import InputError

DATED, AGED = "lot,test_year,value", "lot,manufacture_year,test_year,value"


def test_met_open_and_missed_and_no_code_without_a_share(run, sample):
    rows = sample("A", mean=4.5) + sample("B", mean=4.1, sd=0.1, n=10) + sample("C", mean=3.9)
    outcome = run(rows)
    assert outcome.codes == {"A": "A", "B": "D", "C": "B"}
    assert set(run(rows, required_share=None).codes.values()) == {None}


def test_the_advised_pass_mark_is_the_one_that_the_retest_must_reach(run, sample):
    first = [row for lot in "AB" for row in sample(lot, 2024, mean=4.2, n=5)]
    outcome = run(first, DATED)
    n = outcome.values["lots"]["A"]["further_units"]
    k = np.ceil(100 * stats.nct.ppf(0.99, n - 1, stats.norm.ppf(0.9) * n**0.5) / n**0.5) / 100
    assert f"{n} new rounds must be {k:.2f} standard deviations" in outcome.reasons["A"]
    assert stats.nct.sf(k * n**0.5, n - 1, 2 * n**0.5) > 0.8, (
        "a lot that is as measured passes four times in five"
    )
    retests = sample("A", 2025, mean=4 + 0.1 * k, n=n) + sample("B", 2025, mean=4 + 0.1 * (k - 0.011), n=n)
    outcome = run(first + retests, DATED)
    assert outcome.codes == {"A": "A", "B": "D"} and "99% confidence" in outcome.reasons["B"]
    assert "No feasible test" in run(sample("A", mean=4.128)).reasons["A"]


def test_only_a_recent_test_that_did_not_pass_makes_the_next_a_retest(run, sample):
    """Twenty units pass 1.77 standard deviations inside the limit at 90% confidence, and 2.28 at 99%."""
    earlier = {"open": (2021, 4.15), "missed": (2024, 4), "passed": (2024, 4.3), "long ago": (2020, 4.15)}
    rows = [
        row
        for lot, (year, mean) in earlier.items()
        for row in sample(lot, year, mean=mean) + sample(lot, 2025, mean=4.2)
    ]
    assert run(rows, DATED).codes == {"open": "D", "missed": "D", "passed": "A", "long ago": "A"}


def test_a_lot_that_fails_says_on_which_side(run, sample):
    rows = sample("low", mean=4) + sample("high", mean=5.5) + sample("wide", mean=4.75, sd=1)
    reasons = run(rows, upper_limit=5.5).reasons
    assert reasons["low"].endswith("too low (under 4.0).") and reasons["high"].endswith(
        "too high (over 5.5)."
    )
    assert reasons["wide"].endswith("scatter too widely.")
    assert "too high" in run([("A", 5.45, 0.1, 50)], "lot,mean,sd,n", upper_limit=5.5).reasons["A"]


def test_an_undecided_lot_is_named_once_its_life_has_run_out(run, sample):
    rows = [
        r for year in (2015, 2020, 2025) for r in sample("A", 2000, year, mean=4.16 + 0.01 * (2025 - year))
    ]
    assert "lot A" in run(rows, AGED, 2034).cautions["undecided_without_life"]


def test_two_tails_are_added(run, sample):
    outcome = run(sample("A", mean=4.15, n=200), upper_limit=4.3)
    lot = outcome.values["lots"]["A"]
    assert 4 < lot["lower_tolerance"] < lot["upper_tolerance"] < 4.3
    assert outcome.codes["A"] != "A"


@pytest.mark.parametrize(("n", "code"), [(21, "D"), (22, "A")])
def test_skewed_values_are_counted(run, n, code):
    """0.9 to the power 22 is the first below 10%."""
    outcome = run([("A", 4.05 + x) for x in stats.lognorm.ppf((np.arange(n) + 0.5) / n, 1)])
    assert outcome.codes == {"A": code}
    assert "distribution_rejected" in outcome.cautions


def test_a_skew_that_lots_share_counts_only_towards_a_limit(run):
    values = 5 + stats.lognorm.ppf((np.arange(12) + 0.5) / 12, 0.5)
    rows = [(lot, v) for lot in "ABCD" for v in values]
    assert set(run(rows, upper_limit=40).codes.values()) == {"D"}
    assert set(run(rows).codes.values()) == {"A"}
    assert run(rows[:12], upper_limit=40).codes == {"A": "A"}


def test_a_lot_does_not_pass_as_normal_where_the_lognormal_fits_better_and_would_not_pass_it(run):
    """The upper tolerance bound is 2.26 as normal, and 2.78 as lognormal."""
    rows = [(lot, v) for lot in "AB" for v in stats.lognorm.ppf((np.arange(10) + 0.5) / 10, 0.5)]
    codes = [run(rows, lower_limit=None, upper_limit=limit).codes["A"] for limit in (2.5, 3)]
    assert codes == ["D", "A"]


def test_coarse_rounding_is_no_misfit(run, sample):
    assert (
        run([("A", round(v, 1)) for _, v in sample("A", mean=5, n=60)]).values["lots"]["A"]["basis"]
        == "normal"
    )


def test_a_wild_value_is_named_and_condemns_no_lot(run, sample):
    rows = [*sample("A", mean=4.7, n=10), ("A", 47)]
    outcome = run(rows, upper_limit=5.5)
    assert outcome.codes == {"A": "D"}
    assert "47 (row 12)" in outcome.reasons["A"]
    assert "47 (row 12)" in outcome.cautions["wild_value"]
    assert run(rows, upper_limit=5.5, safety=True).codes == {"A": "J"}


def test_a_wild_value_ends_no_other_lots_life(run, sample):
    rows = [r for lot in "AB" for age in (5, 15) for r in sample(lot, age, mean=5.5 - 0.03 * age)]
    outcome = run([*rows, ("B", 5, 53.5)], "lot,age,value")
    assert outcome.values["lots"]["A"]["life"] == pytest.approx(
        run(rows, "lot,age,value").values["storage_life"]
    )
    assert outcome.codes["A"] == "A"
    assert "B: 53.5 (row 82)" in outcome.cautions["wild_value"]


def test_a_year_of_manufacture_written_once_holds_for_its_lot(run):
    lot = run([("A", 2000, 2025, 5), ("A", "", 2025, 3), ("A", "", 2025, 4)], AGED).values["lots"]["A"]
    assert (lot["tested"], lot["age"]) == (3, 25)


def test_one_unit_or_equal_readings_do_not_pass(run):
    assert run([("A", 5), *[("B", 4.7)] * 6, ("C", 3)]).codes == {"A": "D", "B": "D", "C": "D"}


def test_a_bound_counts_only_for_what_it_shows(run):
    rows = [("A", "<0.5")] * 22 + [("B", "<0.6")] * 22 + [("C", ">0.5")] * 5
    limit = {"lower_limit": None, "upper_limit": 0.5}
    assert run(rows, **limit).codes == {"A": "A", "B": "D", "C": "B"}
    assert run(rows, **limit, safety=True).codes == {"A": "A", "B": "D", "C": "H"}


def test_safety_is_not_averaged(run, sample):
    rows = [
        *sample("fell", "2025-01-10", mean=5), *sample("fell", "2025-11-20", mean=3.9),
        *sample("one", "2025-06-01", mean=5, n=60), ("one", "2025-06-01", 4),
        ("earlier", "2020-06-01", 3.9), *sample("earlier", "2025-06-01", mean=5),
    ]  # fmt: skip
    outcome = run(rows, DATED, safety=True)
    assert outcome.codes == {"fell": "H", "one": "J", "earlier": "J"}
    assert "4 (row 102)" in outcome.reasons["one"]
    assert run(rows, DATED).codes == {"fell": "B", "one": "A", "earlier": "A"}


def test_a_mean_passes_a_safety_limit_only_if_it_can_hide_no_reading(run):
    assert run([("A", 4.3, 0.1, 20), ("B", 4.5, 0.1, 20)], "lot,mean,sd,n", safety=True).codes == {
        "A": "D",
        "B": "A",
    }


def test_the_least_and_greatest_reading_behind_a_mean_decide_safety(run):
    extremes = {"low": (3.95, 5), "high": ("", 5.5), "clear": (4.5, 5), "half known": (4.5, "")}
    rows = [(lot, 4.75, 0.12, 60, *pair) for lot, pair in extremes.items()]
    outcome = run(rows, "lot,mean,sd,n,min,max", upper_limit=5.5, safety=True)
    assert outcome.codes == {"low": "J", "high": "J", "clear": "A", "half known": "D"}
    assert "3.95 (row 2)" in outcome.reasons["low"]
    limits = [(lot, 4.75, 0.1, 20, 4, 5.5) for lot in "AB"]
    assert run(limits, "lot,mean,sd,n,min,max", upper_limit=5.5, safety=True).codes == {"A": "A", "B": "A"}


def test_a_sample_fired_over_several_days_is_one_test(run, sample):
    days = {"A": "2025-01-02", "B": "2025-06-01"}
    rows = [
        r
        for lot, day in days.items()
        for r in sample(lot, day, mean=5, sd=0.01, n=3) + sample(lot, "2024-12-30", mean=4)
    ]
    outcome = run(rows, DATED)
    lot = outcome.values["lots"]["A"]
    assert (outcome.codes["A"], lot["tested"], lot["tested_on"]) == ("B", 23, "2024-12-30")
    assert outcome.values["lots"]["B"]["tested"] == 3 and "At least 99.9%" in outcome.reasons["B"]


@pytest.mark.parametrize(("safety", "expired"), [(False, "D"), (True, "J")])
def test_life_runs_out_as_the_date_moves_on(run, sample, safety, expired):
    """The mean reaches 4 + 1.28 × 0.1 in 2032, and the bound is a little earlier."""
    rows = [
        r for year in (2015, 2020, 2025) for r in sample("A", 2000, year, mean=4.128 + 0.1 * (2032 - year))
    ]
    codes = [run(rows, AGED, year, safety=safety).codes["A"] for year in (2025, 2028, 2029, 2031, 2032, 2050)]
    assert codes == ["A", "A", "C", "C", expired, expired]


def test_a_pass_without_a_life_expires_and_a_miss_does_not(run, sample):
    rows = sample("A", 2015, mean=5) + sample("B", 2015, mean=4)
    assert "test_overdue" in run(rows, DATED, 2024).cautions
    assert run(rows, DATED, 2025).codes == {"A": "D", "B": "B"}


def test_lots_tested_once_take_the_slope_across_lots(run, sample):
    lots = zip((5, 10, 15, 20, 25, 30), (0.1, -0.1, 0.1, -0.1, 0.1, 0), strict=True)
    rows = [row for age, shift in lots for row in sample(f"L{age}", age, mean=7.35 - 0.1 * age + shift)]
    outcome = run(rows, "lot,age,value")
    assert (outcome.codes["L30"], outcome.codes["L20"]) == ("C", "A")
    assert "drift_across_lots" in outcome.cautions


def test_a_drift_that_speeds_up_is_judged_by_the_last_two_tests(run, sample):
    rows = [r for age, mean in ((0, 6), (10, 6), (20, 6), (22, 5)) for r in sample("A", age, mean=mean)]
    outcome = run(rows, "lot,age,value")
    assert outcome.values["storage_life"] < 24 < outcome.values["drift"]["storage_life"]
    assert outcome.codes == {"A": "C"}


@pytest.mark.parametrize("histories", [[(4.9, 4.75, 4.6), *[(5.3, 5.2, 5.1)] * 5], [(4.8, 4.75, 4.6)] * 2])
def test_a_lots_own_line_and_the_later_tests_count_once_they_end_within_the_horizon(run, sample, histories):
    """The first lot falls by 0.03 a year, lately at least, and so is at 4 + 1.28 × 0.1 by the age of 36."""
    rows = [
        row for lot, means in enumerate(histories) for year, mean in zip((2010, 2015, 2020), means, strict=True)
        for row in sample(f"L{lot}", 2000, year, mean=mean, n=10)
    ]  # fmt: skip
    early, late = (run(rows, AGED, year, longest_interval=10) for year in (2020, 2032))
    drift = early.values["drift"]
    assert drift["model"] != "separate" and drift["p_straight"] > 0.01
    assert (
        late.values["lots"]["L0"]["life"] < 35 < early.values["lots"]["L0"]["life"] <= drift["storage_life"]
    )
    assert early.codes["L0"] == "A" != late.codes["L0"]


@pytest.mark.parametrize("seed", range(3))
def test_neither_a_later_date_nor_a_worse_result_turns_a_code_into_a(run, seed):
    """Worse is a whole latest test nearer the limit, or its worst reading nearer or past it."""
    random = np.random.default_rng(seed)
    lots = [random.normal(random.uniform(4.1, 4.4), 0.1, random.choice([3, 8, 22, 40])) for _ in range(60)]
    years, safety = random.integers(2012, 2026, 60), seed == 2

    def passed(lots, year=2025):
        rows = [(f"L{i}", years[i], round(v, 3)) for i, values in enumerate(lots) for v in values]
        return {lot for lot, code in run(rows, DATED, year, safety=safety).codes.items() if code == "A"}

    before = passed(lots)
    assert 5 < len(before) < 55
    assert passed(lots, 2028) < before
    assert passed([values - random.uniform(0, 0.1) for values in lots]) < before
    assert passed([values - (values == values.min()) * random.uniform(0, 0.5) for values in lots]) < before


@pytest.mark.parametrize("seed", range(3))
def test_nor_does_a_worse_latest_test_where_lots_drift(run, seed):
    random = np.random.default_rng(seed)
    ages = np.array([10, 15, 20])
    values = random.uniform(5.1, 5.6, (8, 1, 1)) - 0.05 * ages[:, None] + random.normal(0, 0.1, (8, 3, 10))

    def passed(drop):
        worse = values - drop * (ages == 20)[:, None]
        rows = [(f"L{i}", ages[test], round(v, 3)) for (i, test, _), v in np.ndenumerate(worse)]
        return {lot for lot, code in run(rows, "lot,age,value").codes.items() if code == "A"}

    assert passed(0.3) <= passed(0.1) < passed(0)


@pytest.mark.parametrize(
    ("header", "rows", "settings", "words"),
    [
        ("lot,value", [("A", 5)], {"lower_limit": None}, "No limit"),
        ("lot,value", [("A", 5)], {"upper_limit": 3}, "not above"),
        ("lot,value", [("A", 0)], {"distribution": "lognormal"}, "above 0"),
        ("lot,mean", [("A", 5)], {}, "number of units"),
        ("lot,value,tested", [("A", 5, 10)], {}, "no standard deviation"),
        ("lot,delay (ms)", [("A", 5000)], {"unit": "s"}, "ms"),
        (AGED, [("A", 2020, 2019, 5)], {}, "earlier than the manufacture"),
        (DATED, [("A", 2020, 5), ("B", "", 5)], {}, "this has none"),
        (DATED, [("A", "2020-03-01", 5), ("A", 2020, 3)], {}, "have a day"),
        ("lot,quantity,value", [("A", 100, 5), ("A", 200, 5.1)], {}, "another quantity"),
    ],
)
def test_bad_input_is_refused(run, header, rows, settings, words):
    with pytest.raises(InputError, match=words):
        run(rows, header, **settings)


def test_a_korean_sheet_with_every_kind_of_lot_gives_a_chapter(run, sample, tmp_path):
    rows = [
        *sample("A", "12개월", mean=5), *sample("A", "24개월", mean=4.9), *sample("B", "24개월", mean=3.9),
        ("C", "24개월", 5), ("D", "24개월", ">6"), ("D", "24개월", 5), *sample("E", "6개월", mean=5, n=9),
        ("E", "6개월", 9),
    ]  # fmt: skip
    outcome = run(
        rows, "로트,저장기간,지연시간(초)", language="ko", unit="s", distribution="lognormal", safety=True
    )
    assert outcome.values["lots"]["A"]["age"] == 2
    outcome.report.write(tmp_path / "report.html")
    assert "확률도" in (tmp_path / "report.html").read_text("utf-8")

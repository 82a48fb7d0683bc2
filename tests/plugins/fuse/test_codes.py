"""Each rule from evidence to code, and the cautions that go with it."""

import pytest
from scipy import stats

GOOD = [(f"{year}-{lot}", year, 2020, 36, 1) for year in (2001, 2002, 2003) for lot in range(6)]
AGEING = [
    ("", year, test_year, 400, round(0.16 * (test_year - year) ** 1.8))
    for year in (2000, 2002, 2004)
    for test_year in (2008, 2012, 2016)
]


@pytest.mark.parametrize(
    ("tested", "failed", "code"), [(22, 0, "A"), (21, 0, "D"), (36, 7, "B"), (36, 19, "H")]
)
def test_one_lot_is_coded_by_its_bounds(analyse, tested, failed, code):
    assert analyse([("K", 2010, 2020, tested, failed)], disposal_floor=0.6)["codes"] == {
        "2010": code,
        "K": code,
    }


def test_nothing_is_disposed_of_without_a_floor_or_coded_without_a_requirement(analyse):
    rows = [("K", 2010, 2020, 36, 36)]
    assert analyse(rows)["codes"]["K"] == "B"
    assert analyse(rows, required_reliability=None, disposal_floor=0.6)["codes"]["K"] is None


def test_a_lot_that_borrows_states_its_protection(analyse):
    result = analyse(GOOD)
    assert set(result["codes"].values()) == {"A"}
    lot = result["values"]["by_lot"]["2001-0"]
    assert lot["lower_bound"] < 0.9
    assert stats.binom.cdf(3, 36, 1 - lot["protection"]) == pytest.approx(0.1)
    assert "82.4% reliability would pass one time in ten" in result["reasons"]["2001-0"]
    assert "rests_on_pooling" not in result["ids"]


def test_a_lot_below_the_requirement_borrows_only_under_the_studys_rule(analyse):
    rows = [*GOOD, ("low", 2002, 2020, 36, 4), ("edge", 2003, 2020, 40, 4)]
    guarded, study = analyse(rows), analyse(rows, pooling="study")
    assert (guarded["codes"]["low"], guarded["codes"]["edge"], study["codes"]["low"]) == ("D", "A", "A")
    assert "88.9%, is below the requirement" in guarded["reasons"]["low"]
    assert "rests_on_pooling" in study["ids"]


@pytest.mark.parametrize(("failed", "code"), [(4, "A"), (5, "D")])
def test_a_year_borrows_if_its_own_bound_holds_at_twice_the_risk(analyse, failed, code):
    assert (0.1 < stats.binom.cdf(failed, 72, 0.1) <= 0.2) == (code == "A")
    result = analyse([*GOOD, ("", 2004, 2020, 72, failed)])
    assert result["values"]["excluded_years"] == []
    assert result["codes"]["2004"] == code


def test_judge_alone_lends_no_bounds_to_tested_stock(analyse):
    rows = [*GOOD, ("clean", 2002, 2020, 36, 0), ("", 2004, 2020, 72, 4)]
    result = analyse(rows, "lot,manufacture_year\nnew,2001\n", judge_alone=True)
    assert (
        "".join(result["codes"][subject] for subject in ("2001", "2001-0", "new", "clean", "2004")) == "ADAAD"
    )


def test_lots_that_differ_widen_the_bounds_that_decide(analyse):
    failures = (0, 0, 0, 1, 8, 9)
    rows = [(f"L{lot}", 2001, 2020, 42, failed) for lot, failed in enumerate(failures)]
    result = analyse(rows)
    dispersion = stats.chi2_contingency([failures, [42 - f for f in failures]]).statistic / 5
    assert result["values"]["dispersion"] == pytest.approx(dispersion)
    low = stats.beta.ppf(0.1, 234 / dispersion, 18 / dispersion + 1)
    assert result["values"]["item_widened"]["lower_bound"] == pytest.approx(low)
    assert low < 0.9 <= result["values"]["item"]["lower_bound"]
    assert "".join(result["codes"][subject] for subject in ("2001", "L0", "L5")) == "DAB"
    assert analyse(rows, pooling="study")["codes"]["2001"] == "A"


@pytest.mark.parametrize(
    ("others", "failed", "codes"), [(3, 2, "BB"), (3, 1, "BD"), (9, 5, "HH"), (9, 2, "HD"), (9, 0, "HD")]
)
def test_a_lot_takes_its_years_miss_only_if_its_own_rate_agrees(analyse, others, failed, codes):
    rows = [*((f"L{lot}", 2000, 2020, 10, others) for lot in range(8)), ("K", 2000, 2020, 10, failed)]
    result = analyse(rows, disposal_floor=0.6 if failed < 5 else 0.89)["codes"]
    assert result["2000"] + result["K"] == codes


def test_a_low_outlier_is_judged_alone_although_it_does_not_miss(analyse):
    rows = [(f"L{lot}", 2001, 2020, 100, 0) for lot in range(9)] + [("low", 2001, 2020, 100, 8)]
    result = analyse(rows)
    assert (result["codes"]["low"], result["codes"]["L0"]) == ("D", "A")
    assert result["values"]["by_lot"]["low"]["basis"] == "outlier"
    assert "lots_differ" in result["ids"]
    assert result["values"]["item_widened"]["lower_bound"] < result["values"]["item"]["lower_bound"]


def test_a_bad_latest_test_is_not_hidden_by_earlier_ones(analyse):
    result = analyse([("K", 2000, 2005, 500, 0), ("K", 2000, 2020, 20, 6)])
    assert result["values"]["item"]["lower_bound"] > 0.9
    assert result["codes"] == {"2000": "B", "K": "B"}


def test_a_good_lot_follows_a_bad_year_only_under_the_studys_rule(analyse):
    rows = [("good", 2000, 2020, 50, 0), ("bad", 2000, 2020, 50, 30)]
    assert (analyse(rows)["codes"]["good"], analyse(rows, pooling="study")["codes"]["good"]) == ("A", "B")
    assert analyse("lot,tested,failed\ngood,50,0\nbad,50,30\n")["codes"] == {"good": "A", "bad": "B"}


@pytest.mark.parametrize(
    ("oldest", "code", "by_age"),
    [
        ("11,1,1", "D", {"met_up_to": 8, "missed_from": 11}),
        ("11,5,0", "A", None),
        ("30,5,0", "D", {"met_up_to": 8, "missed_from": None}),
    ],
)
def test_results_by_age_alone_give_a_verdict_by_age(analyse, oldest, code, by_age):
    result = analyse(f"age,tested,failed\n2,400,0\n5,500,0\n8,400,0\n{oldest}\n", required_reliability=0.99)
    assert (result["codes"]["item"], result["values"]["by_age"]) == (code, by_age)
    # In 2020, stock aged 2 to 8 was made in 2012 to 2018. One code for all ages needs no years.
    years = dict.fromkeys(map(str, range(2012, 2019)), "A") if by_age else {}
    assert result["codes"] == {"item": code, **years, **({"2009": "B"} if oldest == "11,1,1" else {})}


def test_one_old_round_restricts_no_young_stock_even_where_no_decline_is_shown(analyse):
    result = analyse("age,tested,failed\n2,3,0\n5,3,0\n16,2,0\n17,1,1\n", required_reliability=0.99)
    assert result["values"]["item"]["upper_bound"] < 0.99
    assert not result["values"]["ageing"]["item"]["declines"]
    assert result["codes"] == {"item": "D", "2003": "B"}


@pytest.mark.parametrize(("year", "item"), [(2020, "C"), (2024, "D")])
def test_the_end_of_the_oldest_stocks_life_leaves_young_stock_its_a(analyse, year, item):
    # The true reliability, 1 - 0.0004 t^1.8, falls to 90% at 21.5 years, and its lower bound sooner.
    rows = "".join(f"2020,{age},400,{round(0.16 * age**1.8)}\n" for age in (4, 8, 12, 16))
    codes = analyse("test_year,age,tested,failed\n" + rows, year=year)["codes"]
    assert (codes["item"], codes[str(year - 16)], codes[str(year - 8)]) == (item, "C", "A")


def test_an_age_whose_own_rate_falls_short_takes_no_a_from_other_ages(analyse):
    codes = analyse(
        "age,tested,failed\n2,30,6\n5,900,0\n8,900,0\n", "manufacture_year,lots\n2018,1\n2015,1\n"
    )["codes"]
    assert (codes["2018"], codes["2015"]) == (None, "A")


def test_each_year_held_takes_the_verdict_of_its_present_age(analyse):
    data = (
        "test_year,age,tested,failed\n2018,1,500,0\n2018,5,500,0\n2018,20,80,60\n2018,22,9,2\n2018,24,9,0\n"
    )
    held = [2019, 2016, 2005, 2000, 1998, 1996]
    inventory = "manufacture_year,lots\n" + "".join(f"{year},2\n" for year in held)
    result = analyse(data, inventory, disposal_floor=0.8)
    # Made after the tests; young; between the ranges; then the old ages, each only as far as its own rate agrees.
    assert [result["codes"][str(year)] for year in held] == [None, "A", None, "H", "H", None]
    assert analyse(data, inventory, disposal_floor=0.75)["codes"]["1998"] == "B"
    assert "A" not in analyse(data, inventory, year=2028)["codes"].values()


def test_a_critical_defect_suspends_its_lot_or_else_its_year(analyse):
    data = "lot,manufacture_year,tested,failed,critical\na,2000,99,1,1\nb,2000,99,1,0\n,2001,99,1,1\nc,2001,99,0,0"
    assert analyse(data)["codes"] == {"a": "J", "b": "A", "2000": "A", "2001": "J", "c": "J"}
    assert "does not apply to lot a" in analyse(data)["reasons"]["2000"]
    assert analyse(data, required_reliability=None)["codes"]["a"] == "J"


def test_only_stock_whose_life_ends_within_the_horizon_is_issued_first(analyse):
    # The true reliability, 1 - 0.0004 t^1.8, falls to 90% at 21.5 years; the ages in 2016 are 16, 14 and 12.
    result = analyse(AGEING, significance=0.001, year=2016)
    life = result["values"]["ageing"]["item"]["life"]
    assert 16 < life < 18
    assert "life_extrapolated" in result["ids"]
    for year, settings, codes in (
        (2016, {}, "CA"),
        (2016, {"evaluation_year": 2019}, "CC"),
        (2019, {}, "DC"),
    ):
        found = analyse(AGEING, significance=0.001, year=year, **settings)["codes"]
        assert found["2000"] + found["2004"] == codes


def test_a_decline_that_only_the_years_set_aside_make_gives_no_c(analyse):
    result = analyse([*GOOD, ("", 1990, 2020, 200, 60), ("", 1995, 2020, 200, 40)], horizon=50)
    assert result["values"]["ageing"]["all"]["declines"]
    assert result["codes"]["2001"] == "A"
    assert "age_confounded" in result["ids"]


def test_a_small_pool_is_flagged(analyse):
    assert {"pool_minority", "pool_single_year"} <= analyse(
        [("", 2000, 2020, 50, 0), ("", 2001, 2020, 51, 30)]
    )["ids"]


def test_an_inventory_by_lot_codes_untested_lots_by_their_year(analyse):
    inventory = "lot,manufacture_year,quantity\n2001-0,2001,1000\nnew,2002,3000\nunknown,2009,1000\n"
    result = analyse(GOOD, inventory)
    assert [result["codes"][subject] for subject in ("new", "unknown", "2009")] == ["A", None, None]
    assert result["values"]["untested_stock_share"] == pytest.approx(0.2)
    assert sum(r["quantity"] for r in result["recommendations"]) == 5000
    assert {"untested_stock", "not_in_inventory"} <= result["ids"]


def test_a_years_quantity_is_not_claimed_where_one_of_its_lots_has_another_code(analyse):
    inventory = "manufacture_year,lots,quantity\n2001,9,900\n2002,9,900\n2003,9,900\n"
    result = analyse([*GOOD, ("bad", 2002, 2020, 36, 8)], inventory)
    held = {r["subject"]: (r["lots"], r["quantity"]) for r in result["recommendations"]}
    assert [held[s] for s in ("2001", "2001-0", "2002", "bad")] == [(9, 900), (0, 0), (8, None), (1, None)]
    assert "stock_not_split" in result["ids"]


@pytest.mark.parametrize(("column", "is_assumed"), [("quantity", True), ("lot_size", False)])
def test_a_large_share_of_a_small_lot_has_hypergeometric_bounds(analyse, column, is_assumed):
    # Two bad rounds in 20 escape a sample of 15 with chance (5 x 4) / (20 x 19), which is under 10%.
    result = analyse([("K", 2010, 2020, 15, 0)], f"lot,{column}\nK,20\n")
    assert result["values"]["by_lot"]["K"]["lower_bound"] == pytest.approx(0.95)
    assert result["codes"]["K"] == "A"
    assert ("lot_size_assumed" in result["ids"]) == is_assumed


def test_the_next_test_starts_with_untested_years_and_skips_failed_ones(analyse):
    rows = [("", 2000, 2020, 200, 80), ("", 2001, 2020, 200, 2)]
    result = analyse(rows, "manufacture_year,lots\n2000,5\n2001,5\n2002,10\n", rounds_per_lot=10)
    plan = result["values"]["sampling_plan"]
    # 22 rounds without a failure show 90% at 90%: three lots of ten.
    assert [(s["year"], s["purpose"], s["lots"], s["pass_mark"]) for s in plan["samples"]] == [
        (2002, "untested", 3, 0)
    ]
    assert plan["cost_ratio"] == pytest.approx(3 / 15)
    assert result["values"]["stock_weighted_reliability"] == pytest.approx((0.6 + 0.99) / 2)

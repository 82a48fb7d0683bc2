"""Which test dates a verdict, and what is then advised."""

import re

import pytest
from scipy import stats

OLD, FRESH = ("old", 1995, 2009, 500, 1), ("fresh", 1995, 2025, 100, 1)


@pytest.mark.parametrize(
    ("year", "code", "is_overdue"), [(2014, "A", False), (2018, "A", True), (2019, "D", False)]
)
def test_a_result_is_due_after_one_interval_and_expires_at_two(analyse, year, code, is_overdue):
    result = analyse([OLD], year=year)
    assert (result["codes"], "test_overdue" in result["ids"]) == ({"old": code, "1995": code}, is_overdue)
    assert analyse([OLD], year=year, longest_interval=10)["codes"]["old"] == "A"


@pytest.mark.parametrize("pooling", ["guarded", "study"])
@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        ([OLD, FRESH], {"old": "D", "fresh": "A", "1995": "A"}),
        ([OLD, ("old", 1995, 2025, 3, 0)], {"old": "D", "1995": "D"}),
        ([OLD, ("old", 1995, 2025, 22, 0)], {"old": "A", "1995": "A"}),
        ([OLD, ("small", 1995, 2025, 10, 0)], {"old": "D", "small": "D", "1995": "D"}),
        ([OLD, ("", 1996, 2025, 18, 0)], {"old": "D", "1995": "D", "1996": "D"}),
        ([("bad", 1995, 2000, 36, 9)], {"bad": "B", "1995": "B"}),
    ],
    ids=["another lot", "a token test", "a full test", "an old year", "an old pool", "a miss"],
)
def test_only_enough_fresh_rounds_of_its_own_renew_a_verdict(analyse, rows, codes, pooling):
    assert analyse(rows, year=2026, pooling=pooling)["codes"] == codes


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("lot,manufacture_year,age,tested,failed\nK,2000,5,99,0", "D"),
        ("lot,manufacture_year,age,tested,failed\nK,2000,18,99,0", "A"),
        ("lot,manufacture_year,source,tested,failed\nK,2000,acceptance,99,0", "D"),
        ("lot,source,tested,failed\nK,acceptance,99,0\nK,ASRP,3,0", "D"),
        ("lot,source,test_year,tested,failed\nK,acceptance,,99,0\nK,ASRP,2005,99,0", "D"),
        ("lot,manufacture_year,tested,failed\nK,2000,99,0", "A"),
    ],
)
def test_a_test_is_dated_by_its_age_or_its_kind_and_otherwise_current(analyse, data, code):
    assert analyse(data)["codes"]["K"] == code


def test_a_low_latest_result_is_not_made_up_for_by_an_earlier_one(analyse):
    result = analyse([("K", 2000, 2017, 500, 0), ("K", 2000, 2020, 36, 4)])
    assert result["codes"]["K"] == "D"
    assert "latest results (4 of 36 failed)" in result["reasons"]["K"]


def test_the_plan_holds_what_is_due_and_no_stock_for_disposal(analyse):
    rows = [
        ("", 1990, 2005, 72, 50),
        ("", 1991, 2005, 99, 1),
        ("", 1992, 2013, 99, 1),
        ("", 1993, 2019, 99, 1),
    ]
    result = analyse(rows, "manufacture_year,lots\n1990,9\n1991,4\n1992,4\n1993,4\n", disposal_floor=0.6)
    plan = result["values"]["sampling_plan"]
    assert [(s["year"], s["purpose"]) for s in plan["samples"]] == [(1991, "expired"), (1992, "overdue")]
    assert plan["cost_ratio"] == pytest.approx(4 / 12)
    mark = plan["samples"][0]["pass_mark"]
    assert stats.binom.cdf(mark, 144, 0.1) <= 0.1 < stats.binom.cdf(mark + 1, 144, 0.1)
    due = {r["subject"]: r["next_test"] for r in result["recommendations"]}
    assert due == {"1990": None, "1991": 2020, "1992": 2020, "1993": 2024}


def test_a_further_test_leaves_room_for_the_risk_already_taken(analyse):
    # Stock at 90% passes the first 36 rounds with chance 0.9 ** 36, so the second stage has what is left.
    left = (0.1 - 0.9**36) / (1 - 0.9**36)
    advised = analyse([("K", 2000, 2020, 36, 1)])["values"]["by_lot"]["K"]["advised_test"]
    assert advised == {"rounds": next(n for n in range(99) if 0.9**n <= left), "pass_mark": 0}


def test_a_larger_test_is_offered_that_the_stock_would_pass_four_times_in_five(analyse):
    reason = analyse([("K", 2000, 2020, 36, 1)])["reasons"]["K"]
    rounds, allowed = map(int, re.search(r"larger test of (\d+).rounds that allows (\d+)", reason).groups())
    assert stats.binom.cdf(allowed, rounds, 1 / 36) >= 0.8
    assert 0.9**36 + (1 - 0.9**36) * stats.binom.cdf(allowed, rounds, 0.1) <= 0.1


def test_an_undated_acceptance_test_does_not_make_a_lot_young(analyse):
    aged = "".join(
        f"L{age},{age},ASRP,400,{failed}\n" for age, failed in ((5, 2), (10, 12), (15, 30), (20, 60))
    )
    result = analyse(f"lot,age,source,tested,failed\n{aged}K,,acceptance,99,0\nK,,ASRP,99,1\n")
    assert (result["values"]["by_lot"]["K"]["age"], result["codes"]["K"]) == (None, "D")


def test_each_subject_has_one_advised_test_and_no_round_counts_twice(report):
    rows = [("K", 2000, 2020, 10, 0), ("", 2001, 2020, 10, 0)]
    inventory = "lot,manufacture_year,lots\nK,2000,1\nnew,2001,1\n,2002,9\n"
    result = report(rows, inventory, rounds_per_lot=36).result
    rounds = {code["subject"]: code["action"]["rounds"] for code in result["items"][0]["codes"]}
    # The years take the plan's lots of 36, but 2000 is only lot K, which needs 22 rounds.
    assert rounds == {"2000": None, "K": 22, "2001": 36, "new": None, "2002": 72}
    result = report(rows, inventory + ",2000,4\n", rounds_per_lot=36).result
    rounds = {code["subject"]: code["action"]["rounds"] for code in result["items"][0]["codes"]}
    assert (rounds["2000"], rounds["K"]) == (72 - 22, 22)

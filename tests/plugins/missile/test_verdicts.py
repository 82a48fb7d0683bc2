from math import comb

import pytest

from asrp_plugins.missile.model.sampling import Requirement
from asrp_plugins.missile.model.verdicts import judge
from asrp_report import InputError

YEARS = "manufacture_year,quantity,tested,failed"
LOTS = "lot," + YEARS


def codes(found):
    return {r["subject"]: r["code"] for r in found["recommendations"]}


def cautions(found):
    return {caution["id"] for caution in found["cautions"]}


def test_each_verdict(analyse):
    found = analyse(YEARS, "2010,150,10,0", "2011,170,10,0", "2012,120,11,2", "2013,120,11,7", "2014,99,,")
    assert codes(found) == {"2010": "A", "2011": "D", "2012": "F", "2013": "F", "2014": None}
    lots = found["values"]["by_lot"]
    assert lots["2010"]["life_extended_to"] == 2023
    assert lots["2011"]["confidence_reached"] == pytest.approx(1 - comb(136, 10) / comb(170, 10))
    assert lots["2011"]["rounds_needed"] == 1
    assert [lots[year]["shown_below_requirement"] for year in ("2012", "2013")] == [False, True]
    assert lots["2014"]["confidence_reached"] is None
    assert cautions(found) == {"rejection_not_proof", "untested_stock"}


def test_a_plan_recommends_no_code(analyse):
    assert codes(analyse(population=200)) == {"item": None}
    assert codes(analyse(YEARS, "2010,50,,", "2011,60,0,0")) == {"2010": None, "2011": None}


def test_untested_rows_count_in_the_size_of_their_lot(analyse):
    found = analyse(LOTS, "L,2010,100,10,0", "L,2011,70,,", ",2012,60,10,0")
    assert codes(found) == {"L": "D", "2012": "A"}
    assert found["values"]["by_lot"]["L"]["quantity"] == 170
    assert cautions(found) == {"unnamed_rows"}


@pytest.mark.parametrize(
    ("samples", "code", "further", "caution"),
    [
        ((10, 0, 0), "D", {"2011": 4, "2012": 3}, {"lopsided_sample"}),  # At random, 1 time in 100,000.
        ((10, 4, 3), "A", {}, set()),
        ((1, 1, 1), "D", {"2010": 2, "2011": 3, "2012": 2}, set()),
        ((3, 3, 2, 2, 0), "A", {}, {"unsampled_years"}),  # At random, 1 time in 10.
    ],
)
def test_a_sample_must_come_from_the_whole_lot(analyse, samples, code, further, caution):
    found = analyse(LOTS, *(f"L,{year},{150 // len(samples)},{n},0" for year, n in enumerate(samples, 2010)))
    assert (codes(found), cautions(found)) == ({"L": code}, caution)
    assert found["values"]["by_lot"]["L"]["rounds_needed_by_year"] == further


def test_order_split_rows_and_language_change_nothing(analyse):
    whole = analyse(LOTS, "A,2010,150,10,0", "B,2011,90,9,1", "C,2011,40,,")
    parts = analyse(
        LOTS, "C,2011,40,,", "B,2011,30,2,1", "A,2010,100,10,0", "B,2011,60,7,0", "A,2010,50,,", language="ko"
    )
    assert (whole["values"], codes(whole)) == (parts["values"], codes(parts))


@pytest.mark.parametrize("header", ["생산연도,로트크기,발사수,성공수", "Year,Lot size,Rounds fired,Passed"])
def test_rounds_that_passed_stand_in_for_failures(analyse, header):
    assert codes(analyse(header, "2010,150,10,10", "2011,150,10,8")) == {"2010": "A", "2011": "F"}


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([YEARS + ",passed", "2010,150,10,0,9"], "do not add up"),
        (["year,quantity,tested,passed", "2010,150,10,11"], "do not add up"),
        (["year,quantity,passed", "2010,150,11"], "do not add up"),
        (["lot,year,lot size", "L,2010,150", "L,2011,150"], "repeats the size"),
    ],
)
def test_counts_that_cannot_be_right_are_refused(analyse, lines, words):
    with pytest.raises(InputError, match=words):
        analyse(*lines)


def test_reaching_the_confidence_outranks_the_count_of_failures(analyse):
    found = analyse(YEARS, "2010,200,30,1")
    assert (codes(found), cautions(found)) == ({"2010": "A"}, {"passed_above_allowance"})


def test_further_rounds_get_only_the_risk_that_the_first_sample_left(analyse):
    # No failure in these 10 would have passed the lot, which uses 9.92% of the 10%.
    def false_pass(more):
        first = [comb(30, x) * comb(120, 10 - x) / comb(150, 10) for x in (0, 1)]
        return first[0] + first[1] * comb(111, more) / comb(140, more)

    lot = analyse(YEARS, "2010,150,10,1", allowed_failures=1)["values"]["by_lot"]["2010"]
    assert lot["failures_allowed"] == 1
    assert false_pass(lot["rounds_needed"]) <= 0.1 < false_pass(lot["rounds_needed"] - 1)


def test_a_pass_that_says_little_of_the_rounds_left_is_pointed_out(analyse):
    # 7 of 12 miss both of 2 defective rounds 10 times in 66, so 2 of the 5 left may be defective.
    found = analyse(YEARS, "2010,12,7,0", "2011,150,10,0")
    [text] = [caution["text"] for caution in found["cautions"] if caution["id"] == "weak_remainder"]
    assert "made in 2010 may be only 60% reliable" in text


def test_a_test_long_after_the_design_life_is_named(analyse):
    assert cautions(analyse(YEARS + ",test_year", "2012,150,10,0,2062", year=2062)) >= {"late_test"}


def test_life_is_not_extended_past_the_system(analyse):
    assert (
        analyse(YEARS, "2010,150,11,0", system_life=12)["values"]["by_lot"]["2010"]["life_extended_to"]
        == 2022
    )


@pytest.mark.parametrize(
    ("test_year", "system_life", "ends", "due", "words"),
    [
        (2020, 30, 2023, 2023, "extended to 2023"),
        (2023, 30, 2026, None, "extended to 2026"),  # past 15 years, a further test saves no overhaul
        (2026, None, 2029, 2029, "extended to 2029"),
        (2015, None, 2020, 2020, "too early"),
        (2023, 14, 2024, None, "ends with the system"),
    ],
)
def test_life_counts_from_the_test_year(analyse, test_year, system_life, ends, due, words):
    settings = {"system_life": system_life} if system_life else {}
    rows = [f"2010,100,7,0,{test_year}", f"2010,50,4,0,{test_year + 1}"]
    found = analyse(YEARS + ",평가연도", *rows, year=test_year + 1, **settings)
    [recommendation] = found["recommendations"]
    assert (found["values"]["by_lot"]["2010"]["life_extended_to"], recommendation["next_test"]) == (ends, due)
    assert words in recommendation["reason"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["A,2010,150,6,0,2020", "B,2010,90,9,0,2023", "A,2010,144,6,0,2023"], "row 4.*earlier evaluation"),
        ([",2010,150,6,0,2020", ",2010,144,6,0,2023"], "row 3.*earlier evaluation"),
        (["A,2010,150,6,0,2009"], "before the year of manufacture"),
    ],
)
def test_impossible_test_years_are_refused(analyse, rows, words):
    with pytest.raises(InputError, match=words):
        analyse(LOTS + ",test_year", *rows)


def test_a_lot_too_small_is_said_in_words(analyse):
    found = analyse(population=5, allowed_failures=1)
    assert found["values"]["sample_size"] is None
    assert "lot_too_small" in cautions(found)
    assert "too small" in found["recommendations"][0]["reason"]


@pytest.mark.parametrize("allowed", [0, 2])
def test_verdicts_and_bounds_are_consistent(allowed):
    requirement = Requirement(0.8, 0.9, allowed)
    for size in (1, 4, 5, 11, 20, 33):
        for tested in range(1, size + 1):
            for failed in range(tested + 1):
                outcome = judge(requirement, size, tested, failed)
                assert failed <= outcome.most_defective <= size - tested + failed
                assert 0 <= outcome.confidence_reached <= 1
                assert (outcome.verdict == "met") == (5 * outcome.most_defective < size)
                assert not (outcome.verdict == "met" and outcome.shown_below_requirement)
                if outcome.rounds_needed is not None:
                    assert 0 < outcome.rounds_needed <= size - tested
                    complete = tested + outcome.rounds_needed
                    assert judge(requirement, size, complete, outcome.failures_allowed).verdict == "met"


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        (["2010,8,9,0"], {}, 'row 2, column "tested", value "9": More rounds were tested.*, 8'),
        (["2010,80,9,10"], {}, 'row 2, column "failed", value "10": More rounds failed'),
        (["2010,80,9,0", "2011,80,9,"], {}, 'row 3, column "failed"'),
        (["2010,80,,1"], {}, "without the number tested"),
        (["2010,0,,"], {}, "add up to 0"),
        (["2010,80,,"], {"population": 80}, "Both data and population"),
        ([], {}, "Neither data nor population"),
        ([], {"population": 0}, "at least 1"),
        ([], {"population": 50, "required_reliability": 1}, "required_reliability"),
        ([], {"population": 50, "required_reliability": 0.9999999}, "millions"),
        ([], {"population": 50, "confidence": 0.1}, "not the risk"),
        ([], {"population": 50, "extension": 0}, "extension"),
    ],
)
def test_refusals(analyse, rows, settings, words):
    with pytest.raises(InputError, match=words):
        analyse(*([YEARS, *rows] if rows else []), **settings)


@pytest.mark.parametrize(
    ("rows", "row"),
    [
        (["M,2014,150,11,1,", "M,2014,150,11,0,"], 3),
        ([",2014,139,11,0,2019", ",2014,150,11,1,2019"], 2),
        (["M,2014,150,11,1,2019-03-01", "M,2014,130,11,0,2019-09-01"], 3),
        (["M,2014,150,11,2,2018", "M,2014,130,60,0,2019"], 3),
        (["M,2014,150,11,1,", "M,2014,130,11,0,"], 3),
        ([",2014,100,30,0,2019", ",2014,150,11,1,2019"], 2),
        (["M,2014,900,200,0,2019-01-15", "M,2014,650,20,8,2019-11-20"], 2),
    ],
    ids=[
        "same quantity",
        "what was left",
        "days later",
        "a year later",
        "undated",
        "in the same year",
        "after a pass",
    ],
)
def test_a_retest_neither_doubles_a_lot_nor_clears_its_failure(analyse, rows, row):
    with pytest.raises(InputError, match=f"row {row}.*second test"):
        analyse(LOTS + ",test_year", *rows)


def test_rounds_listed_one_to_a_row_are_no_retests(analyse):
    found = analyse(LOTS, "M,2014,140,,", *["M,2014,1,1,0"] * 10)
    assert (codes(found), found["values"]["population"]) == ({"M": "A"}, 150)


def test_codes_that_rest_on_the_default_requirement_say_so(report, analyse):
    lines = YEARS, "2010,200,11,0"
    found = {c["id"]: c["text"] for c in report(*lines).result["analyses"][0]["cautions"]}
    assert "80%" in found["requirement_assumed"]
    assert "requirement_assumed" not in cautions(analyse(*lines))


@pytest.mark.parametrize(("second", "day", "code"), [(4, "", "F"), (11, "2019-03-01", "A")])
def test_two_parts_of_a_lot_are_added_if_they_fail_or_are_of_one_day(analyse, second, day, code):
    found = analyse(LOTS + ",test_year", f"M,2014,150,11,1,{day}", f"M,2014,130,{second},0,{day}")
    assert (codes(found), found["values"]["population"]) == ({"M": code}, 280)


def test_rounds_fired_on_several_days_beside_their_stock_are_one_test(analyse):
    rounds = (f"M,2014,150,2019-03-{day:02},Pass" for day in range(1, 12))
    found = analyse("lot,manufacture_year,quantity,test_year,result", *rounds)
    assert (codes(found), found["values"]["population"]) == ({"M": "A"}, 150)

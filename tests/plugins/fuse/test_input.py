"""The forms that results come in, and those that are refused."""

import pytest

from asrp_report import InputError

ONE_LOT = "lot,manufacture_year,test_year,tested,failed\nK,2000,2020,36,1\n"


def test_the_studys_headers_are_read_in_both_languages(analyse):
    expected = analyse(ONE_LOT)["values"]
    for header in (
        "로트,제조년도,시험년도,시료수,성공수,불량수",
        "lot,year of manufacture,test year,no. of samples,no. of success,no. of fail",
        "batch,mfg year,inspection date,rounds fired,functioned,duds",
        "로트,제조년도,검사일자,사격발수,작동수,불발수",
    ):
        assert analyse(f"{header}\nK,2000,2020,36,35,1\n")["values"] == expected


def test_passes_may_stand_for_failures_and_sources_are_compared(analyse):
    result = analyse("manufacture_year,tested,passed,source\n2000,200,200,수락시험\n2000,200,180,ASRP\n")
    assert result["values"]["all"]["failed"] == 20
    assert {"sources_differ", "acceptance_data"} <= result["ids"]


def test_minor_defects_may_be_on_rounds_that_worked(analyse):
    values = analyse("lot,tested,failed,major,minor\nA,80,3,2,5\nB,80,0,0,3\n")["values"]
    assert values["all"]["failed"] == 3
    assert values["defects"] == {"critical": 0, "major": 2, "minor": 8, "unclassified": 1}


def test_a_lot_size_beside_the_results_outranks_the_quantity_left(analyse):
    # Four bad rounds in 40 escape a sample of 20 with chance 0.053, and three with 0.115.
    result = analyse("lot,lot size,tested,failed\nK,40,20,0\n", "lot,quantity\nK,20\n")
    assert result["values"]["by_lot"]["K"]["lower_bound"] == pytest.approx(37 / 40)
    assert "lot_size_assumed" not in result["ids"]


def test_a_lot_takes_its_year_from_the_inventory(analyse):
    result = analyse("lot,tested,failed\nK,36,0\n", "lot,manufacture_year\nK,2004\n")
    assert result["values"]["pooled_years"] == [2004]


@pytest.mark.parametrize(
    ("tables", "settings", "message"),
    [
        (["tested,failed\n5,6\n"], {}, "more than the 5 tested"),
        (["tested,failed,passed\n5,1,3\n"], {}, "add up to 4, not to the 5"),
        (["tested,failed\n5,1\n6,\n"], {}, "no result"),
        (["tested,failed\n0,0\n"], {}, "must add up to between 1"),
        (["tested,failed,critical\n5,0,1\n"], {}, "defects add up to 1, but 0 failed"),
        (["lot,lot size,tested,failed\nK,20,30,0\n"], {}, "smaller than the 30 rounds"),
        (["lot,lot size,tested,failed\nK,20,15,0\nK,20,10,1\n"], {}, "smaller than the 25 rounds"),
        ([ONE_LOT, "lot,lot_size\nK,20\n"], {}, "smaller than the 36 rounds"),
        ([[("K", 2010, 2005, 5, 0)]], {}, "before the year of manufacture"),
        ([[("K", 2010, 2020, 5, 0), ("K", 2011, 2020, 5, 0)]], {}, "Row 2 has lot K made in 2010"),
        ([ONE_LOT, "lot,manufacture_year\nK,2001\n"], {}, "inventory has lot K made in 2001"),
        ([ONE_LOT, "lot,lots\nK,2\n"], {}, "holds one lot"),
        ([ONE_LOT, "manufacture_year,lots,quantity\n2000,2,\n2001,,50\n"], {}, "how much is in stock"),
        ([ONE_LOT], {"disposal_floor": 0.95}, "floor is above"),
        ([ONE_LOT], {"confidence": 0.1}, "not the risk"),
        ([ONE_LOT], {"confidence": 0.5}, "only an estimate"),
        ([ONE_LOT], {"significance": 0.95}, "significance of 50%"),
        ([ONE_LOT], {"evaluation_year": 2019}, "before the last test year"),
    ],
)
def test_bad_input_is_refused_with_its_cause(report, tables, settings, message):
    with pytest.raises(InputError, match=message):
        report(*tables, **settings)


@pytest.mark.parametrize(
    ("tests", "code"),
    [
        ([("2020-01-15", 200, 1), ("2020-11-20", 20, 8)], "B"),
        ([("2020-01-15", 200, 1), ("2020-01-30", 20, 3)], "D"),
        ([("2020-01-15", 200, 1), ("2020-01-29", 20, 3)], "A"),
        ([("2020-01-15", 20, 3), ("2020-11-20", 200, 1)], "A"),
        ([(2020, 200, 1), (2020, 20, 8)], "A"),
        ([("2020-01-01", 20, 8), (2020, 200, 1)], "B"),
        ([(2015, 500, 0), ("2020-01-15", 20, 10), ("2020-11-20", 10, 0)], "B"),
    ],
)
def test_a_lots_tests_over_14_days_apart_are_separate(analyse, tests, code):
    assert analyse([("K", 2004, *test) for test in tests])["codes"]["K"] == code


def test_the_order_in_which_different_lots_were_tested_is_of_no_account(analyse):
    rows = [("K", 2004, "2020-01-15", 200, 1), ("L", 2004, "2020-11-20", 36, 4)]
    assert analyse(rows)["values"] == analyse([(*row[:2], 2020, *row[3:]) for row in rows])["values"]


def test_single_rounds_are_counted_by_their_day(analyse):
    rounds = "K,2020-01-15,Pass\n" * 100 + "K,2020-01-16,Pass\n" * 100 + "K,2020-11-20,Fail\n" * 5
    result = analyse("lot,test date,result\n" + rounds)
    assert result["codes"]["K"] == "B"
    assert "duplicate_rows" not in result["ids"]


@pytest.mark.parametrize(
    ("data", "cold", "together"),
    [
        (
            "lot,Condition,tested,failed\nK,Hot,160,0\nK,Cold,10,{}\n",
            {"where": {"Condition": "Cold"}},
            {"ignore": ["Condition"]},
        ),
        (
            "lot,Hot tested,Hot failed,Cold tested,Cold failed\nK,160,0,10,{}\n",
            {"ignore": ["Hot tested", "Hot failed"]},
            {"columns": {"failed": ["Hot failed", "Cold failed"]}},
        ),
    ],
)
def test_a_sum_over_conditions_may_not_hide_a_miss(analyse, data, cold, together):
    assert "rows_pooled" in analyse(data.format(1))["ids"]
    with pytest.raises(InputError, match=r"(?si)fails on one of them alone: .*K.*Only .cold"):
        analyse(data.format(8))
    assert analyse(data.format(8), **cold)["codes"] == {"K": "B"}
    assert analyse(data.format(8), **together)["codes"] == {"K": "A"}

import datetime

import pytest

from asrp_report import Column, Input, InputError
from tests.inputs.declarations import (
    MEASURES,
    RECORDS,
    cautions,
    notes,
    places,
    read,
    refusal,
    values,
)


def column_of(kind, typed, separator=",", **options):
    declared = Input("data", "", [Column("x", kind, "", required=True), Column("lot", "lot", "")])
    rows = (f'"{text}"{separator}L{n}\n' for n, text in enumerate(typed))
    return read(f"x{separator}lot\n" + "".join(rows), declared, **options).frame.x.tolist()


def fault_of(*arguments, **options):
    with pytest.raises(InputError) as caught:
        column_of(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "typed",
    [
        "‘86",
        "'86",
        "86",
        "1986년",
        "'86년",
        "1986년도",
        "１９８６",
        "1986.0",
        "1986-03-04",
        "1986. 3. 4.",
        "86년 3월",
        "3/4/1986",
        "4 Mar 1986",
        "Mar-86",
        "31475",
        "19860304",
        "1986.03",
        "FY86",
        "1,986",
    ],
)
def test_years(typed):
    assert column_of("year", [typed]) == [1986]


def test_two_digit_years_have_a_fixed_pivot():
    table = read("test_year,manufacture_year,tested,failed\n'03,50,1,0\n00,49,1,0")
    assert (table.frame.test_year.tolist(), table.frame.manufacture_year.tolist()) == (
        [2003, 2000],
        [1950, 2049],
    )
    assert "1950 to 2049" in notes(table)


@pytest.mark.parametrize(
    "typed", ["0", "3", "198", "19866", "86~87", "1986-87", "1886", "soon", "Mar-03", "1986²"]
)
def test_no_year(typed):
    assert "not a year" in fault_of("year", [typed])


@pytest.mark.parametrize(
    "typed",
    [
        "2010-03-14",
        "2010/3/14",
        "2010. 3. 14.",
        "2010년 3월 14일",
        "20100314",
        "14/03/2010",
        "3/14/2010",
        "14.03.2010",
        "14-Mar-10",
        "40251",
        "March 14th, 2010",
        "2010-03-14T09:30:00Z",
        "2010-03-14 오후 2:10",
        "'10.3.14",
        "2010-03-14(일)",
        "14MAR2010",
    ],
)
def test_dates(typed):
    assert column_of("date", [typed]) == [datetime.datetime(2010, 3, 14)]


def test_date_order_comes_from_the_column_or_the_option():
    assert "date_order" in fault_of("date", ["01/02/2024", "03/04/2024"])
    assert "in one way" in fault_of("date", ["13/02/2024", "02/13/2024"])
    assert "date_order" in fault_of("year", ["10.03.14"])
    assert column_of("date", ["01/02/2024", "13/02/2024"])[0].month == 2
    assert column_of("date", ["01/02/2024", "02/13/2024"])[0].month == 1
    assert column_of("date", ["01/02/2024"], date_order="dmy")[0].month == 2
    assert read("일자,part\n10.03.14,bolt", RECORDS).frame.date[2] == datetime.datetime(2010, 3, 14)
    assert "not a date" in fault_of("date", ["2023-02-29"])


@pytest.mark.parametrize(
    ("kind", "typed", "separator", "expected"),
    [
        ("number", ["1.382", "2.990"], ",", [1.382, 2.99]),
        ("number", ["1.382", "2.99"], ";", [1.382, 2.99]),
        ("number", ["1,382", "2,99"], ";", [1.382, 2.99]),
        ("number", ["1.382", "2.000,5"], ";", [1382, 2000.5]),
        ("number", ["1,382", "2,000,000"], ",", [1382, 2e6]),
        ("number", ["950", "1,200"], ",", [950, 1200]),
        ("number", ["0,382"], "\t", [0.382]),
        ("number", ["−１.５", "1e3", "+.5", "1 234.5", "1'234"], ",", [-1.5, 1000, 0.5, 1234.5, 1234]),
        ("number", ["0.45%", "0.5 %", "0"], ",", [0.45, 0.5, 0]),
        ("count", ["39,182", "1,000", "３６", "36.0", "36발", "3.6E+01"], ",", [39182, 1000, 36, 36, 36, 36]),
        ("count", ["39.182", "1.000"], ";", [39182, 1000]),
        ("flag", ["O", "x", "명중", "불합격", "Hit", "MISS", "○", "×"], ",", [True, False] * 4),
    ],
)
def test_numbers_and_flags(kind, typed, separator, expected):
    assert column_of(kind, typed, separator) == expected


@pytest.mark.parametrize(
    ("kind", "typed", "separator"),
    [("number", "1.234", ";"), ("number", "1,234", ";"), ("number", "1,234", ","), ("count", "1.000", ";")],
)
def test_ambiguous_mark_needs_the_option(kind, typed, separator):
    assert 'decimal = ","' in fault_of(kind, [typed], separator)
    both = {column_of(kind, [typed], separator, decimal=mark)[0] for mark in ".,"}
    assert both == ({1, 1000} if kind == "count" else {1.234, 1234})


def test_another_column_can_prove_the_mark():
    table = read("lot;age;value\nA;1,5;562,471", MEASURES)
    assert table.frame.value[2] == 562.471
    assert "decimal comma" in notes(table)


@pytest.mark.parametrize(
    "typed", ["-1", "1.5", "1.234", "1,23", "1e99", "nan", "inf", "5%", "about 3", "1_0", "3①"]
)
def test_no_count(typed):
    assert f'row 2, column "x", value "{typed}"' in fault_of("count", [typed])


def test_mixed_notations_are_refused():
    assert "row 4" in fault_of("number", ["1.5", "2.5", "3,5"])
    assert "row 4" in fault_of("number", ["0.45%", "0.5%", "0.004"])


@pytest.mark.parametrize("typed", [["562.4", "561,657"], ["1.382", "2.990", "3,5"]])
def test_slip_of_the_mark_does_not_make_a_value_a_thousand_times_larger(typed):
    assert "decimals or thousands" in fault_of("number", typed)


def test_percentage_of_a_column_of_fractions():
    assert read(
        "x\n90%\n0.5", Input("data", "", [Column("x", "number", "", maximum=1)])
    ).frame.x.tolist() == [0.9, 0.5]


def test_choices_and_limits():
    assert read("tested,failed,source\n1,0,ASRP\n2,0,수락시험").frame.source.tolist() == [
        "asrp",
        "acceptance",
    ]
    message = str(refusal("tested,failed,source,age,test_year\n1,0,field,-1,2041\n1,0,asrp,1,2020"))
    assert all(part in message for part in ("asrp, acceptance", "at least 0", "at most 2040"))


def test_lot_names_stay_text():
    names = [
        "2021.10",
        "2021.1",
        "007",
        "7",
        "12E3",
        "NA",
        "ALL-1",
        "TOTAL-2",
        "null",
        "#3",
        "=1+1",
        "e\u0301",
    ]
    table = read("lot,tested,failed\n" + "".join(f" {name}\u00a0,3,1\n" for name in names) + '="08",3,1')
    assert table.frame.lot.tolist() == [*names, "08"]
    assert not table.cautions


@pytest.mark.parametrize(
    ("lots", "caution"),
    [
        ("Jan-86|B", "lot_looks_like_date"),
        ("01월 02일|B", "lot_looks_like_date"),
        ("1986-01-01|B", "lot_looks_like_date"),
        ("1.20E+04|B", "lot_stored_as_number"),
        ("a-1|A-1", "lots_alike"),
        ("A 1|Ａ1", "lots_alike"),
        ("LS-04-1|LS 04/1", "lots_alike"),
        ("A|A", "duplicate_rows"),
    ],
)
def test_doubtful_lots(lots, caution):
    table = read("lot,tested,failed\n" + "".join(f"{lot},3,1\n" for lot in lots.split("|")))
    assert (table.frame.lot.tolist(), cautions(table)) == (lots.split("|"), [caution])


def test_lots_that_are_not_alike():
    rows = [f"{lot},2001,3,1" for lot in ("86-1", "861", "2021.10", "2021.1", "A-1-11", "A-11-1", "B-1")]
    assert not read("\n".join(["lot,mfg year,tested,failed", *rows, "B1,2005,3,1"])).cautions


def test_year_from_the_lot_number():
    table = read("lot,tested,failed\nXYZ07D006-004,3,1\nAB-98M001A012B,3,1\n86-1,3,1")
    assert values(table)["manufacture_year"] == [2007, 1998, None]
    assert "MIL-STD-1168" in notes(table)
    assert read("lot,제조년도,tested,failed\nXYZ07D006-004,2008,3,1").frame.manufacture_year[2] == 2008


def test_required_year_from_the_lot_number():
    year = Column("manufacture_year", "year", "", required=True, from_lot_number=True)
    declared = Input("data", "", [Column("lot", "lot", ""), year])
    assert read("lot\nXYZ07D006-004", declared).frame.manufacture_year[2] == 2007
    assert places(refusal("lot\nXYZ07D006-004\nB-1", declared)) == [(3, "lot")]
    assert '"manufacture_year" is missing' in str(refusal("lot\nB-1", declared))


def test_all_problems_come_at_once_in_row_order_as_typed():
    error = refusal("Lot,제조년도,시료수,불량수\nA,'86,3,９\nB,soon,x,1\nC,1986,,#DIV/0!\nD,1986,3,4\n")
    assert places(error) == [
        (2, "불량수"),
        (3, "제조년도"),
        (3, "시료수"),
        (4, "시료수"),
        (4, "불량수"),
        (5, "불량수"),
    ]
    assert [problem.value for problem in error.problems] == ["９", "soon", "x", None, "#DIV/0!", "4"]
    assert {problem.file for problem in error.problems} == {"data.csv"}
    assert all(problem.remedy for problem in error.problems[1:-1])


def test_first_twenty_problems_are_kept_and_all_counted():
    error = refusal("tested,failed\n" + "1,2\n1,x\n" * 500)
    assert ([problem.row for problem in error.problems], error.total) == (list(range(2, 22)), 1000)

import pytest

import asrp_report

SMALL = {"up_to": 500, "sample_size": 20, "accept_major": 0, "accept_minor": 1}


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [
        (["A,,,,50,0,30,21"], 2, "sample_size"),
        (["A,,,40,50,0,0,0"], 2, "lot_size"),
        (["A,,,,51,0,0,0"], 2, "sample_size"),
        (["A,,,30,30,0,0,0"], 2, "sample_size"),
        (["A,2024-01-20,,,50,0,0,0", "A,,,,50,0,2,0"], 3, "date"),
        (["A,2024-01-20,,,50,0,0,0", "A,2024-01-20,,,50,0,2,0"], 3, "date"),
        (["A,,1,,50,0,0,0", "A,,2,,50,0,0,0"], 3, "stage"),
        (["A,2024-02-20,1,,50,0,0,0", "A,2024-01-20,2,,50,0,0,0"], 3, "stage"),
    ],
)
def test_a_bad_row_is_located(analyse, rows, row, column):
    with pytest.raises(asrp_report.InputError) as error:
        analyse(*rows)
    assert [(problem.row, problem.column) for problem in error.value.problems] == [(row, column)]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"accept_minor": 50}, "accepts any count"),
        ({"good_rate": 0.05, "bad_rate": 0.15}, "only by a plan that you state"),
        ({"good_rate": 0.15, "bad_rate": 0.05}, "above good_rate"),
        ({"good_rate": 0.05, "bad_rate": 0.15, "producer_risk": 0.95}, "producer_risk"),
        ({"plans_by_lot_size": [{"up_to": 500}]}, "No plan is given"),
        ({"good_rate": 0.05}, "give good_rate and bad_rate"),
        ({"stages": [], "sample_size": 50}, "incomplete"),
        ({"plans_by_lot_size": [SMALL]}, "depends on the size"),
        ({"plans_by_lot_size": [SMALL, SMALL]}, "same lot sizes"),
    ],
)
def test_unusable_settings_are_refused(analyse, settings, message):
    with pytest.raises(asrp_report.InputError, match=message):
        analyse("A,,,,50,0,0,0", **settings)


def test_a_second_sample_without_its_stage_does_not_start_anew(codes, double):
    first = "A,2024-05-01,,,20,0,1,0"
    with pytest.raises(asrp_report.InputError, match="awaits its next stage"):
        codes(first, "A,2024-05-02,,,20,0,0,0", stages=double)
    rows = [first, "A,2024-05-02,2차,,20,0,1,0", "B,2019-05-01,,,20,0,1,0", "B,2024-05-01,,,20,0,0,0"]
    assert codes(*rows, stages=double) == {"A": "B", "B": "A"}


def test_a_critical_defect_in_words_must_be_counted(analyse):
    rows = ["A,50,0,1,0,Critical: loose primer", "B,50,0,1,0,non-critical dent", "C,50,0,0,0,치명결점 없음"]
    with pytest.raises(asrp_report.InputError) as error:
        analyse(*rows, header="lot,sample_size,critical,major,minor,Defect description")
    assert [problem.row for problem in error.value.problems] == [2]


def test_numbers_that_are_not_cumulative_are_refused(analyse, double):
    with pytest.raises(asrp_report.InputError, match="cumulative"):
        analyse(stages=double[::-1])


@pytest.mark.parametrize(
    "header",
    [
        "Lot No.,Inspection date,Stage,Lot quantity,Inspected,Critical defects,Major defects,Minor defects",
        "로트번호,검사일자,차수,재고량,검사수량,치명결함,중결함,경결함",
    ],
)
def test_the_usual_headers_are_read(analyse, header):
    rows = ["A,2024-01-20,1,900,50,0,2,1", "A,2022-01-20,1,1000,50,0,0,0"]
    [lot] = analyse(*rows, header=header)["recommendations"]
    assert (lot["code"], lot["quantity"]) == ("B", 900)


@pytest.mark.parametrize(("heading", "when"), [("검사연도", "2004"), ("Last inspected", "2004-05-01")])
def test_an_old_inspection_expires_however_it_is_dated(codes, heading, when):
    header = f"lot,{heading},sample_size,critical,major,minor"
    assert codes(f"A,{when},50,0,0,0", header=header) == {"A": "D"}


@pytest.mark.parametrize("row", ["B,-,-,400,-,-,-,-", "B,미실시,,400,,,,"])
def test_a_lot_that_was_not_inspected_may_show_its_stock(codes, row):
    assert codes("A,2024-01-20,1,900,50,0,0,1", row) == {"A": "A"}


def test_bare_numbers_are_stages_only_where_each_lot_begins_them_anew(codes, double):
    header = "Line,Lot,Date,Sample,Crit,Maj,Min"
    rows = ["1,A,2024-01-20,50,0,0,1", "2,B,2020-01-20,50,0,0,0", "3,B,2024-01-20,50,0,0,4"]
    assert codes(*rows, header=header) == {"A": "A", "B": "B"}
    rows = ["1,A,2024-01-20,20,0,1,0", "2,A,2024-01-21,20,0,1,0", "1,B,2024-01-20,20,0,0,0"]
    assert codes(*rows, header=header.replace("Line", "Draw"), stages=double) == {"A": "B", "B": "A"}

"""The forms of the data, the maintenance log, and bad input."""

import pytest

from asrp_plugins.rifle.reading.labels import last_year_in
from asrp_report import InputError

FALLING = [45, 30, 20, 12, 6, 2]
USAGE = "period,rounds\n2020,1000\n2021,2000\n"
LOG = """date,part,group,quantity
2019-12-31,Sear,Receiver,1
2020-01-01,Sear,Receiver,2
2020-12-31 23:30,sear,Receiver,
2021-01-01,Magazine,Receiver,9
2021-05-05,Plug,Barrel,0
2021-12-31,Plug,Barrel,4
"""


@pytest.mark.parametrize(
    "data",
    [
        "period,rounds,failures\n2022,300,9\n2020,100,2\n2021,200,5\n",
        "period,rounds,failures\n2020,100,2\n2021,150,1\n2022,300,9\n2021,50,4\n",
        "period,start,end,failures\n2022,300,600,9\n2020,0,100,2\n2021,100,250,1\n2021,250,300,4\n",
        "Year,Start (rounds),End (rounds),Number of Malfunction\n"
        "2020,0,100,2\n2021,100,300,5\n2022,300,600,9\nAll,-,-,16\n",
        "연도,사격발수,고장 건수\n2020,100,2\n2021,200,5\n2022,300,9\n합계,600,16\n",
        "연도,누적 사격발수,고장수\n2020,100,2\n2021,300,5\n2022,600,9\n",
    ],
)
def test_order_splitting_form_and_language_change_nothing(analyse, data):
    plain = analyse("period,rounds,failures\n2020,100,2\n2021,200,5\n2022,300,9\n", required_mrbf=20)
    found = analyse(data, language="ko", required_mrbf=20)
    assert found | {"reason": None} == plain | {"reason": None}


@pytest.mark.parametrize(
    "labels",
    [
        ["P1", "P2", "P10"],
        ["Q4 2020", "2021-Q1", "2021년 2분기"],
        ["Nov 2020", "Dec 2020", "Jan 2021"],
        ["2020년 상반기", "2020년 하반기", "2021년 상반기"],
        ["FY98", "FY99", "FY00"],
        ["2009-10", "2010-11", "2011-12"],
        ["Nov-18", "Dec-18", "Jan-19"],
        ["Q4 18", "Q1 19", "Q2 19"],
        ["'18. 4/4분기", "'19. 1/4분기", "'19. 2/4분기"],
        ["18년 전반기", "18년 후반기", "19년 전반기"],
        ["Q4 FY18", "Q1 FY19", "Q2 FY19"],
        ["Spring 2018", "Autumn 2018", "Spring 2019"],
        ["Q4", "Q1", "Q2"],
        ["11월", "12월", "1월"],
    ],
)
def test_labels_put_periods_in_order(analyse, labels):
    found = analyse("period,rounds,failures\n" + "".join(f"{label},100,5\n" for label in labels[::-1]))
    assert list(found["by_period"]) == labels
    assert "order_assumed" not in found["ids"]


def test_labels_without_an_order_keep_that_of_the_file(analyse):
    found = analyse("period,rounds,failures\nwet,100,5\ndry,100,5\n")
    assert list(found["by_period"]) == ["wet", "dry"]
    assert "order_assumed" in found["ids"]


@pytest.mark.parametrize(
    ("labels", "year"),
    [
        ("Jan-02|Feb-02", 2002), ("Q1 2002|Q2 2002", 2002), ("12/98|01/99", 1999), ("02.11|02.12|03.01", 2003),
        ("15-Jan-02|15-Feb-02", 2002), ("01/02|02/03", 2003), ("Spring 12|Autumn 12", 2012), ("11 동계|12 동계", 2012),
        ("Week 10|Week 11", None), ("11중대|12중대", None), ("P10|P11", None),
        ("10|11|12", None), ("Period 10|Period 11", None), ("Jan-19|Jan-26|Feb-02", None), ("1-10|11-20", None),
    ],
)  # fmt: skip
def test_two_digits_are_a_year_where_they_make_dates(labels, year):
    assert last_year_in(labels.split("|")) == year


@pytest.mark.parametrize(
    ("labels", "failures", "code"),
    [("abcdef", FALLING, "D"), ("123456", FALLING, "A"), ("abcdef", [19] * 6, "A")],
)
def test_a_pass_in_an_unknown_order_must_hold_in_reverse(analyse, labels, failures, code):
    rows = "".join(f"{label},40000,{n}\n" for label, n in zip(labels, failures, strict=True))
    found = analyse("period,rounds,failures\n" + rows, required_mrbf=700)
    assert (found["code"], "newest first" in found["reason"]) == (code, code == "D")


@pytest.mark.parametrize("labels", ["abcdef", None])
def test_dates_show_wear_in_a_year_listed_newest_first(analyse, labels):
    rows = ["date,rounds,failures", *(f"2019-0{7 - i}-10,40000,{n}" for i, n in enumerate(FALLING))]
    rows = map(",".join, zip(["period", *labels], rows, strict=True)) if labels else rows
    assert {"wearing_out", "order_assumed"} & analyse("\n".join(rows))["ids"] == {"wearing_out"}


def test_a_weapon_without_an_end_ends_at_its_last_failure(analyse):
    rows = ["A,300,failure", "A,700,failure", "B,450,고장", "B,900,end", "C,400,end"]
    found, turned = (analyse("\n".join(["weapon,rounds,event", *order])) for order in (rows, rows[::-1]))
    assert (found["rounds"], found["failures"], found["termination"]) == (2000, 3, "mixed")
    assert "ends_missing" in found["ids"]
    assert turned == found


@pytest.mark.parametrize(
    "data",
    [
        "Serial,Rounds,Event,Qty\nA,100,failure,\nA,400,failure,2\nA,900,end,\n",
        "총번,누적발수,사건,고장건수\nA,900,종료,0\nA,100,고장,1\nA,400,고장,2\n",
        "총번,고장간 사격발수,사건,건수\nA,100,고장,1\nA,300,고장,2\nA,500,종료,\n",
        "weapon,Failure no,Rounds between failures,failures\nA,3,500,0\nA,2,300,2\nA,1,100,1\n",
        "weapon,date,between,event,count\nA,,500,end,\nA,2019-08-01,300,failure,2\nA,2019-03-01,100,failure,1\n",
    ],
)
def test_counts_and_usage_between_failures_are_the_same_events(analyse, data):
    plain = analyse("weapon,rounds,event\nA,100,failure\nA,400,failure\nA,400,failure\nA,900,end\n")
    assert (plain["mrbf"], plain["termination"]) == (300, "time")
    unequal = {"ids": None, "last_year": None}
    assert analyse(data) | unequal == plain | unequal


@pytest.mark.parametrize(
    "data",
    [
        "Serial,Rounds fired,Stoppages\nA,6000,3\nB,4000,5\nC,0,0\n",
        "총번,누적발수,고장건수,시험일자\nB,4000,5,2018-03-02\nA,6000,3,2018-03-09\n",
        "weapon,rounds,failures\nA,3500,1\nA,2500,2\nB,4000,5\n",
    ],
)
def test_totals_per_weapon_give_a_mean_and_no_trend(analyse, data):
    found = analyse(data)
    assert {name: weapon["mrbf"] for name, weapon in found["by_weapon"].items()} == {"A": 2000, "B": 800}
    assert (found["mrbf"], found["laplace"]["u"], found["power_law"]["beta"]) == (1250, None, None)


def test_a_dated_firing_log_is_added_up_by_year(analyse):
    found = analyse("date,rounds,failures\n2018-03-02,500,1\n2017-05-09,700,4\n2018-09-20,300,1\n")
    assert {name: period["mrbf"] for name, period in found["by_period"].items()} == {"2017": 175, "2018": 400}


@pytest.mark.parametrize(
    ("data", "settings", "expected"),
    [
        ("period,hours,failures\n2020,100,2\n", {}, {"unit_in_doubt"}),
        ("period,운용시간,failures\n2020,100,2\n", {"usage_unit": "hours"}, set()),
        ("rounds,event\n300,failure\n120,failure\n410,failure\n", {}, {"usage_out_of_order"}),
        ("rounds,event\n410,failure\n300,failure\n120,failure\n", {}, set()),
        ("weapon,period,rounds\nA,2020,100\nB,2020,100\n", {"maintenance": LOG}, {"weapons_pooled"}),
        ("period,rounds,failures,수량\n2020,100,2,40\n", {}, {"column_not_read"}),
        ("period,rounds,failures\n2018,900,20\n2019,9000,22\n2020,950,19\n", {}, {"outlying_row"}),
    ],
)
def test_usage_that_may_be_misread_says_so(analyse, data, settings, expected):
    ids = analyse(data, **settings)["ids"]
    doubts = {"unit_in_doubt", "usage_out_of_order", "weapons_pooled", "column_not_read", "outlying_row"}
    assert ids & doubts == expected


def test_every_maintenance_record_is_accounted_for(analyse):
    found = analyse(USAGE, maintenance=LOG, periodic_parts=["magazine"])
    assert found["maintenance"] == {
        "records": 6,
        "counted": {"records": 3, "units": 7},
        "outside_periods": {"records": 1, "units": 1},
        "periodic": {"records": 1, "units": 9},
        "zero_quantity": {"records": 1, "units": 0},
        "by_periodic_part": {"magazine": {"records": 1, "units": 9}},
    }
    assert [period["failures"] for period in found["by_period"].values()] == [3, 4]
    assert {name: part["mrbf"] for name, part in found["by_part"].items()} == {"Plug": 750, "Sear": 1000}
    assert found["by_group"]["Barrel"]["mrbf"] == 750
    assert "records_outside_periods" in found["ids"]


def test_the_order_and_splitting_of_records_change_no_result(analyse):
    header, *rows = LOG.replace("Barrel,4", "Barrel,1\n2021-12-31,Plug,Barrel,3").splitlines()
    found, plain = (analyse(USAGE, maintenance=log) for log in ("\n".join([header, *rows[::-1]]), LOG))
    assert found | {"maintenance": None} == plain | {"maintenance": None}


def test_doubts_about_a_log(analyse):
    log = "date,part\n" + "".join(f"2020-{month:02}-10,Magazines\n" for month in range(1, 13))
    found = analyse(USAGE, maintenance=log, periodic_parts=["Magazine"])
    assert {"log_incomplete", "periodic_part_unmatched"} <= found["ids"]
    found = analyse("period,rounds,failures\n2020,1000,5\n", maintenance=log)
    assert found["failures"] == 5
    assert "log_mismatch" in found["ids"]


@pytest.mark.parametrize(
    ("data", "settings", "row", "words"),
    [
        (USAGE, {}, None, "no counts of failures"),
        ("rounds,failures\n100,2\n", {}, None, "neither periods"),
        ("period,rounds,failures\n2020,100,2\n2021,100,\n", {}, 3, "empty"),
        ("period,rounds,failures\n2020,100,2\n2021,0,1\n", {}, 3, "failures but no usage"),
        ("period,rounds,failures\n2020,0,0\n", {}, None, "no usage"),
        ("period,start,end,failures\n1,0,100,2\n2,90,200,1\n", {}, 3, "overlaps"),
        ("period,start,end,failures\n1,100,50,2\n", {}, 2, "ends before it starts"),
        ("period,start,end,rounds,failures\n1,0,50,60,2\n", {}, 2, "end less the start"),
        ("period,end,failures\n2020,300,2\n2021,200,1\n", {}, 2, "more cumulative usage"),
        ("period,rounds,failures\n2020,100,2\n2020-Q1,100,1\n", {}, 2, "shares days"),
        ("weapon,end,failures\nA,900,3\nA,990,1\nB,950,3\n", {}, None, "several weapons"),
        ("weapon,rounds,failures\nA,900,3\nA,990,1\nB,950,3\n", {}, 3, "Is it cumulative"),
        ("weapon,rounds,failures\nA,400,1\nA,900,1\nA,900,2\n", {}, 3, "Is it cumulative"),
        ("weapon,rounds,failures\nA,950,1\nA,900,1\nA,400,2\nA,90,1\n", {}, 3, "Is it cumulative"),
        (
            "date,round count,failures\n" + "".join(f"2019-0{n}-01,{n}70,1\n" for n in (1, 3, 4, 8)),
            {},
            3,
            "cumulative",
        ),
        ("weapon,rounds,failures\nA,900,3\nB,0,1\n", {}, 3, "no usage"),
        ("weapon,rounds\nA,900\nB,950\n", {}, None, "neither periods"),
        ("period,rounds,failures\n2020,12,9000\n", {}, None, "swapped"),
        ("weapon,period,end,failures\nA,2020,900,3\nB,2020,950,3\n", {}, None, "several weapons"),
        ("rounds,event\n500,end\n600,failure\n", {}, 3, "after the weapon's end"),
        ("rounds,event\n500,end\n600,end\n", {}, 2, "later end"),
        ("start,rounds,event\n0,500,failure\n", {}, None, "mixes"),
        ("rounds,event,failures\n500,failure,2\n900,end,2\n", {}, 3, "contradicts"),
        ("period,between,failures\n2019,250,40\n2020,240,44\n", {}, None, "mean interval"),
        ("rounds,event,qty\n500,failure,0\n", {}, 2, "contradicts"),
        ("period,rounds\nA,100\n", {"maintenance": LOG}, None, "which days"),
        ("period,rounds\n2001,100\n", {"maintenance": LOG}, None, "No record falls"),
        (USAGE, {"confidence": 0.05}, None, "not the risk"),
    ],
)
def test_bad_input_is_refused_with_its_place(analyse, data, settings, row, words):
    with pytest.raises(InputError, match=words) as refusal:
        analyse(data, **settings)
    assert refusal.value.problems[0].row == row


def test_an_average_per_rifle_is_refused_even_where_it_is_declared_the_count(report):
    data = "Year,Rounds,Failures per rifle\n2018,60000,2\n2019,50000,3\n"
    with pytest.raises(InputError, match="This is an average"):
        report(data, columns={"failures": "Failures per rifle"})


@pytest.mark.parametrize(
    ("header", "parts", "first"),
    [
        ("연도,분기", "1 2 3 4", "2018 1분기"),
        ("연도,반기", "상반기 하반기", "2018 상반기"),
        ("년도,월", "9월 10월 11월", "2018 9월"),
        ("Year,Month", "1 2 3 4", "2018 01"),
        ("Test year,Quarter", "Q1 Q2 Q3 Q4", "2018 Q1"),
    ],
)
def test_a_year_and_its_part_in_two_columns_make_the_period(analyse, header, parts, first):
    periods = [f"{year},{part}" for year in (2018, 2019) for part in parts.split()]
    rows = [f"{period},9000,{2 + 8 * index}" for index, period in enumerate(periods)]
    found = analyse("\n".join([f"{header},rounds,failures", *rows[::-1]]))
    assert (len(found["by_period"]), next(iter(found["by_period"]))) == (len(rows), first)
    assert found["ids"] & {"wearing_out", "order_assumed", "column_ignored"} == {"wearing_out"}

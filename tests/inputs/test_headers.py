import pytest

from asrp_report import Column, Input
from tests.inputs.declarations import (
    EXPECTED,
    HEAD,
    MEASURES,
    RESULTS,
    ROWS,
    SHOTS,
    USAGE,
    cautions,
    notes,
    places,
    read,
    refusal,
    values,
)


@pytest.mark.parametrize(
    "header",
    [
        "Lot No.,Year of Manufacture,TEST YEAR ,no. of samples,No. of Fail",
        "로트 번호,제조 연도,시험년도(년),시료 수(발),불량수량",
        'ＬＯＴ,"제조\n년도",Year (test),시료수 / Samples,불량(failed)',
        "Batch,Mfg. date,Date tested,Number tested [ea],Failure count*",
        "Lot #,Mfg. Yr,Test Yr,Qty Tested,Qty Failed",
        "Details,,,Values,\n" + HEAD.strip(),
        HEAD + ",(년),(년),발,발",
        HEAD + ",,,-,-",
        "로트,제조년도,시험년도,시험 결과,\n,,,시료수,불량수",
        "lot,year of,test,no. of,no. of\n,manufacture,year,samples,fail",
        "로트,제조년도,시험년도,시료수,불량수\n" + HEAD.strip(),
        "접근신관 시험 결과\nLot:,all\n시료수,86,불량수,7\n\n" + HEAD.strip(),
    ],
)
def test_spellings_and_shapes_of_a_header(header):
    assert values(read(f"{header}\n{ROWS}")) == EXPECTED


def test_title_right_above_the_header_is_no_unit():
    assert values(read("Test at 90% confidence\ntested,failed\n3,1")) == {"tested": [3], "failed": [1]}
    assert len(read("Exported,2024-01-05\nrounds,failures\n3,1", USAGE).frame) == 1


def test_group_heading_and_its_total_column():
    table = read("lot,시료수,불량,\n,,계,치명\nA,36,3,1\n")
    assert values(table) == {"lot": ["A"], "tested": [36], "failed": [3], "critical": [1]}


def test_first_shot_is_not_taken_for_a_header():
    assert values(read("result\nhit\nmiss\nhit\n", SHOTS)) == {"hit": [True, False, True]}
    assert values(read("hit\nhit\nmiss\nhit\n", SHOTS)) == {"hit": [True, False, True]}


@pytest.mark.parametrize(
    "content", ["no,verdict\n1,miss\n2,hit\n3,hit", "verdict\nhit\nhit", "miss\nhit\nhit"]
)
def test_shot_is_not_taken_for_a_header_where_none_is_known(content):
    assert '"hit" is missing' in str(refusal(content, SHOTS))


def test_plugin_names_win_over_built_in_synonyms():
    declared = Input(
        "data", "", [Column("failed", "count", ""), Column("duds", "count", "", aliases=["불량수"])]
    )
    assert values(read("불량수\n3", declared)) == {"duds": [3]}


def test_missing_column_names_everything_needed_to_mend_it():
    message = str(refusal("lot,shots tsted,failed\nA,3,1"))
    for part in (
        '"tested" is missing',
        '"lot", "shots tsted", "failed"',
        'columns = { tested = "shots tsted" }',
    ):
        assert part in message
    assert values(read("shots tsted,failed\n3,1", columns={"tested": "Shots Tsted"})) == {
        "tested": [3],
        "failed": [1],
    }


def test_one_of_a_group_is_needed_and_cells_are_still_checked():
    error = refusal("lot,tested\nA,x")
    assert '"failed", "passed" is needed' in str(error)
    assert places(error) == [(1, None), (2, "tested")]


def test_faults_of_the_mapping():
    assert 'Did you mean "tested"' in str(refusal(HEAD + ROWS, columns={"testd": "x"}))
    assert refusal(HEAD + ROWS, columns={"critical": "x"}).problems[0].setting == "columns.critical"


def test_two_columns_for_one_name():
    content = "tested,시료수,failed\n3,4,1"
    assert '"시료수" could hold "tested" as well as "tested"' in str(refusal(content))
    assert read(content, columns={"tested": "시료수"}).frame.tested[2] == 4


def test_mapping_can_swap_columns():
    table = read("tested,failed\n1,9", columns={"tested": "failed", "failed": "tested"})
    assert values(table) == {"tested": [9], "failed": [1]}


def test_unused_columns_are_listed():
    table = read("tested,failed,failed (%),Inspector,\n4,1,25,QA,x")
    assert values(table) == {"tested": [4], "failed": [1]}
    assert '"failed (%)", "Inspector", "(E)"' in notes(table)
    assert not table.cautions


@pytest.mark.parametrize("typed", ["critcal", "Critiacl", "치명결합"])
def test_misspelt_optional_column_is_refused_until_settled(typed):
    content = f"tested,failed,{typed}\n4,1,1"
    assert 'may be the column "critical"' in str(refusal(content))
    assert read(content, columns={"critical": typed}).has("critical")
    assert not read(content, columns={"critical": ""}).has("critical")


@pytest.mark.parametrize(("header", "value"), [("critical seen", 1), ("치명결함 여부", "O")])
def test_critical_defects_under_another_header_are_not_lost(header, value):
    assert values(read(f"tested,failed,{header}\n4,1,{value}"))["critical"] == [1]


def test_year_that_may_be_either_is_asked_about():
    message = str(refusal("tested,failed,연도\n4,1,1986"))
    assert 'test_year = "연도"' in message
    assert 'manufacture_year = "연도"' in message


def test_optional_column_that_means_something_else_is_set_aside():
    content = "tested,failed,source\n4,1,Report 12"
    assert (values(read(content)), cautions(read(content))) == (
        {"tested": [4], "failed": [1]},
        ["column_ignored"],
    )
    assert not read(content, columns={"source": ""}).cautions


def test_unit_typed_in_the_cells():
    assert values(read("lot,velocity (m/s)\nA,562.4 m/s\nB,561", MEASURES))["value"] == [562.4, 561]
    assert places(refusal("lot,velocity (m/s)\nA,1845 fps", MEASURES)) == [(2, "velocity (m/s)")]
    assert refusal("lot,value\nA,5 m\nB,7 ft", MEASURES).total == 2
    assert places(refusal("lot,age,value\nA,6m,5", MEASURES)) == [(2, "age")]


def test_six_digits_are_a_month_or_a_day_as_the_column_shows():
    def years(header, *cells):
        return values(read(f"tested,failed,{header}\n" + "".join(f"4,1,{cell}\n" for cell in cells)))

    assert years("제조년월", 201003)["manufacture_year"] == [2010]
    assert years("mfg date", 198606, 201003)["manufacture_year"] == [1986, 2010]
    assert years("mfg date", 860615, 201003)["manufacture_year"] == [1986, 2020]
    assert places(refusal("tested,failed,mfg date\n4,1,201003")) == [(2, "mfg date")]


@pytest.mark.parametrize(
    "header",
    [
        "사격발수(천발),고장수",
        "rounds (x1000),failures",
        "rounds [thousands],failures",
        "rounds,failures\n천발,건",
    ],
)
def test_scale_is_applied_and_noted(header):
    table = read(f"{header}\n8.2,3", USAGE)
    assert values(table) == {"rounds": [8200], "failures": [3]}
    assert "multiplied by 1,000" in notes(table)


@pytest.mark.parametrize(
    ("content", "declared", "unit"),
    [
        ("lot,age (months),value\nA,24,5", MEASURES, "months"),
        ("lot,age_months,value\nA,24,5", MEASURES, "months"),
        ("lot,저장기간,value\n,개월,m/s\nA,24,5", MEASURES, "개월"),
        ("lot,value (x1000)\nA,5", MEASURES, "x1000"),
        ("tested,failed (%)\n50,3", RESULTS, "%"),
        ("사격발수(누적),failures\n50,2", USAGE, "누적"),
        ('"(단위: 천발, 건)"\nrounds,failures\n50,2', USAGE, "천발"),
        ("rounds,failures,(단위: 천발)\n50,2,", USAGE, "천발"),
        ("rounds,failures\n50,2\nNote: rounds in thousands", USAGE, "in thousands"),
    ],
)
def test_unit_that_changes_the_meaning_is_refused(content, declared, unit):
    assert f'"{unit}"' in str(refusal(content, declared))


def test_mapping_confirms_a_unit():
    table = read("lot,age (months),velocity (m/s)\nA,24,5", MEASURES, columns={"age": "age (months)"})
    assert table.frame.age[2] == 24
    assert '"age (months)" were taken as they stand' in notes(table)

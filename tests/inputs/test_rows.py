import pytest

from tests.inputs.declarations import (
    EXPECTED,
    HEAD,
    MEASURES,
    PARTS,
    RECORDS,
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

FIRST, SECOND, THIRD = ROWS.splitlines(keepends=True)


@pytest.mark.parametrize(
    "label",
    [
        "합계,,",
        "합 계,-,-",
        "종합,,",
        "계,,",
        "Total,,2003",
        "ALL,,",
        ",total,",
        "Grand Total:,,",
        "총계(3개 로트),,",
        ",,",
        "합 계 :,,",
        "총,,",
        "Combined,,",
    ],
)
def test_total_is_checked_and_not_counted(label):
    table = read(f"{HEAD}{ROWS}{label},86,7")
    assert values(table) == EXPECTED
    assert "Totals (row 5) agree" in notes(table)


def test_wrong_total_gives_both_figures():
    error = refusal(HEAD + ROWS + "total,,,86,9")
    assert places(error) == [(5, "failed")]
    assert "gives 9, but the rows sum to 7" in str(error)


@pytest.mark.parametrize(
    "rows",
    [
        f"{FIRST}{SECOND}소계,1986,,66,3\n{THIRD}소계,1996,,20,4\n합계,,,86,7",
        f"{FIRST}{SECOND},1986 Total,,66,3\n{THIRD},1996년 계,,20,4\n",
        f"전체,,,86,7\n소계,,,66,3\n{FIRST}{SECOND}소계,,,20,4\n{THIRD}",
        f"{ROWS}소계,1986,,66,3\n소계,1996,,20,4\n",
        f"{ROWS}total,-,-,-,7\naverage,,,28.7,2.3",
    ],
)
def test_subtotals_in_any_place(rows):
    assert values(read(HEAD + rows)) == EXPECTED


def test_wrong_subtotal():
    assert "rows sum to 66" in str(refusal(f"{HEAD}{FIRST}{SECOND}소계,,,67,3\n{THIRD}"))


def test_total_label_in_an_unused_column_but_not_a_remark():
    table = read("No.,lot,tested,failed,remarks\n1,A,3,1,all\n2,B,3,1,total\n합계,,6,2,")
    assert values(table)["lot"] == ["A", "B"]


def test_total_of_decimals_and_of_a_column_that_is_not_summed():
    assert len(read("period,rounds,failures\n1,0.1,1\n2,0.2,1\nAll,0.3,2", USAGE).frame) == 2
    table = read("lot,age,value\nA,1,5\nB,3,7\n평균,2,6\ntotal,,12", MEASURES)
    assert (values(table)["lot"], "neither checked nor counted" in notes(table)) == (["A", "B"], True)


def test_names_that_only_resemble_a_total():
    parts = read("part,group,failures\nBolt,A,3\n압력계,A,2\nTotal drive unit,B,9", PARTS)
    assert (len(parts.frame), cautions(parts)) == (3, ["total_in_doubt"])
    assert (
        len(read("date,part,quantity\n2010-01-01,bolt,1\n2010-01-02,pin,1\n2010-01-03,all,2", RECORDS).frame)
        == 3
    )


def test_subtotals_named_all_are_not_counted_twice():
    table = read("part,group,failures\na,A,3\nb,A,2\n전체,A,5\nc,B,1\nd,B,8\n전체,B,9", PARTS)
    assert values(table)["part"] == ["a", "b", "c", "d"]


def test_doubtful_totals_do_not_pass_silently():
    assert "gives 9, but the rows sum to 7" in str(refusal(HEAD + ROWS + ",,,86,9"))
    assert "total_in_doubt" in cautions(read(HEAD + ROWS + ",,,80,9"))
    assert cautions(read("lot,age,value\nA,1,5\nALL,3,7", MEASURES)) == ["total_in_doubt"]


@pytest.mark.parametrize(
    "rows",
    [
        f"{ROWS}Gesamt,,,86,7",
        f",,,86,7\n{ROWS}",
        f"{FIRST}{SECOND},1986,2003,66,3\n{THIRD}96-2,1996,2003,5,0\n,1996,2003,25,4",
    ],
)
def test_sum_that_stands_out_is_a_total_without_the_word(rows):
    table = read(HEAD + rows)
    assert (values(table)["tested"][:3], table.frame.failed.sum()) == ([36, 30, 20], 7)
    assert "agree with the rows" in notes(table)


def test_full_row_that_adds_up_is_questioned_as_far_as_chance_cannot_explain_it():
    content = "period,rounds,failures\n2010,820,3\n2011,915,4\n2010-11,1735,7"
    assert "not named as a total" in str(refusal(content, USAGE))
    assert [len(read(content, USAGE, **{key: [4]}).frame) for key in ("skip_rows", "keep_rows")] == [2, 3]
    assert cautions(read("lot,tested,failed\nA,10,1\nB,10,0\nC,20,1")) == ["total_in_doubt"]
    assert cautions(read("lot,tested,failed\nA,40,1\nB,30,2\nA+B,70,3\nC,20,0")) == ["total_in_doubt"]
    assert not read("lot,tested,failed\nA,10,0\nB,10,0\nC,20,0").cautions


def test_total_beside_a_count_of_lots_but_not_a_kind_of_test():
    assert values(read("No,lot,tested,failed\n1,A,36,1\n2,B,36,2\n계,2,72,3"))["lot"] == ["A", "B"]
    assert len(read("구분,lot,tested,failed\n종합,A,10,0\n종합,B,10,0\n종합,C,20,0").frame) == 3


@pytest.mark.parametrize("tally", ["2", "3", "2/3"])
def test_total_of_hits(tally):
    table = read(f"shot,hit\n1,O\n2,X\n3,O\n계,{tally}\n명중률,67%", SHOTS)
    assert (values(table)["hit"], "Totals (row 5) agree" in notes(table)) == ([True, False, True], True)


def test_wrong_total_of_hits():
    assert "gives 1, but the rows sum to 2/3" in str(refusal("shot,hit\n1,O\n2,X\n3,O\n계,1", SHOTS))


def test_statistics_are_no_lots():
    table = read("lot,age,value\nA,1,5\nA,3,7\nA 평균,2,6\nmax,3,7", MEASURES)
    assert (values(table)["lot"], cautions(table)) == (["A", "A"], ["total_in_doubt"])
    assert not read("lot,age,value\nA,1,5\nA,3,7\n평균,,6", MEASURES).cautions


def test_footer_that_may_be_a_row_says_how_to_mark_it():
    assert 'begin it with "Note:"' in str(refusal(HEAD + ROWS + "신뢰수준 90%"))
    assert values(read(HEAD + ROWS + "Note: 신뢰수준 90%")) == EXPECTED


def test_last_shot_in_words_is_no_note():
    assert places(refusal("result\nhit\nmiss\ntarget not hit", SHOTS)) == [(4, "result")]
    assert places(refusal("no,result\n1,hit\n2,hti\n3,miss", SHOTS)) == [(3, "result")]


def test_lots_left_empty_or_at_odds_with_their_year():
    assert cautions(read(f"{HEAD}{FIRST},1986,2003,30,1\n{THIRD}")) == ["lots_left_empty"]
    assert not read(f"{HEAD}{FIRST},1990,2003,30,1\n{THIRD}").cautions
    assert cautions(read(HEAD + "XYZ07D006-004,2001,2020,30,1")) == ["lot_year_differs"]
    assert not read(HEAD + "XYZ07D006-004,2007,2020,30,1").cautions


def test_unreadable_cell_does_not_also_blame_the_total():
    assert places(refusal(HEAD + ROWS + "96-2,1996,2003,3o,1\ntotal,,,116,8")) == [(5, "tested")]


def test_dashes():
    table = read(f"{HEAD}{FIRST}-,‘89,-,-,-\n89-2,1989,2003,미시험,\n-,-,2003,30,1\n")
    assert values(table) == {
        k: v[:1] + ([None] if k in ("lot", "manufacture_year") else v[1:2]) for k, v in EXPECTED.items()
    }
    assert "not tested (rows 3–4)" in notes(table)
    assert "no value (row 5)" in notes(table)
    assert places(refusal(f"{HEAD}{FIRST}A,1989,2003,-,1")) == [(3, "tested")]
    assert places(refusal("tested,failed,critical\n3,1,0\n-,-,1")) == [(3, "tested")]


def test_dash_for_an_optional_count_keeps_the_record():
    assert values(read("date,part,quantity\n2010-01-01,bolt,-\n2010-01-01,pin,2", RECORDS))["quantity"] == [
        None,
        2,
    ]


@pytest.mark.parametrize(
    "note",
    [
        "※ 96-1 로트는 재시험",
        "주) 시험장 제공",
        "Note: tested at the proving ground, 2003",
        "Source: test reports 12 and 13",
        "작성자,품질팀\n작성일,2024-01-05",
        "Lots 86-1 and 86-2 were stored in the same magazine",
        "시험은 상온에서 실시하였다.",
        "\nQuality department",
        "- 이하 여백 -",
        "이상 끝.",
        "작성 이수진 / 검토 강민호 (2024)",
        "Nothing follows",
        "Quality department",
        ",,,,* provisional",
        "```",
        "Date:,2024-01-05",
        "Generated 2024-01-05 by LIMS\n(3 rows)",
        "\nPage 1 of 1",
    ],
)
def test_notes_below_are_skipped_and_reported(note):
    table = read(HEAD + ROWS + note)
    assert values(table) == EXPECTED
    assert "Notes (row" in notes(table)


@pytest.mark.parametrize(
    "row",
    [
        "96-2",
        "\n96-2,,,,",
        "96-2 pending",
        "Spare lot",
        "Bravo",
        "96-2,1996,2003",
        "96-2;1996;2003;36;1",
        "\n96-2 1996 2003 36 1",
        "Lot A 4,1996,2003,thirty,one",
        "96-2,?,?,?,?",
        "96-2,,,lost in transit.,",
        "* 96-2,1996,2003,3b,l",
        "#96-2,1996,2003,,",
    ],
)
def test_damaged_last_row_is_no_note(row):
    assert refusal(HEAD + ROWS + row).problems[0].row in (5, 6)


def test_last_lot_without_results_is_named_but_not_as_a_value():
    error = refusal("lot,tested,failed\nOld stock,30,1\nNew stock,,")
    assert {problem.value for problem in error.problems} == {None}
    assert 'holds only "New stock"' in str(error)


def test_part_without_a_count_is_no_note():
    assert places(refusal("part,failures\nBolt,3\nBolt carrier key screw,", PARTS)) == [(3, "failures")]


def test_repeated_header_loses_no_rows():
    table = read(f"{HEAD}{FIRST}\n{HEAD}{SECOND}{HEAD.upper()}{THIRD}")
    assert values(table) == EXPECTED
    assert "repeated (rows 4, 6)" in notes(table)


def test_second_table_is_refused():
    assert "second table" in str(
        refusal(HEAD + ROWS + "\nlot,manufacture_year,test_year,failed,tested\nA,1990,2003,1,1")
    )
    assert refusal(HEAD + ROWS + "\nStock\nyear,boxes\n1986,3").total
    assert refusal("lot,tested,failed\nA,3,1\n\n" + HEAD + ROWS).problems[0].row in (1, 2, 4)
    assert refusal("tested,failed\n3,1\n\n" + HEAD + ROWS).problems[0].row in (1, 2, 4)


def test_data_sorted_above_the_header():
    assert places(refusal(FIRST + HEAD + SECOND)) == [(1, None)]


def test_rows_with_text_in_unused_columns_only():
    assert cautions(read("shot,hit\n1,O\n2,\n3,", SHOTS)) == ["rows_without_values"]
    assert places(refusal("shot,hit\n1,O\n2,\n3,X", SHOTS)) == [(3, None)]


def test_ditto_marks_and_years_left_empty():
    assert values(read(HEAD + FIRST + "86-2,〃,상동,30,1\n" + THIRD)) == EXPECTED
    assert cautions(read(HEAD + FIRST + "86-2,,2003,30,1\n" + THIRD)) == ["years_left_empty"]


def test_notes_stay_short_however_much_is_skipped():
    table = read(
        "T" * 900 + "\n" + HEAD + "".join(f"A{n},1986,2003,1,0\nB{n},1986,2003,-,-\n" for n in range(900))
    )
    assert "and 894 more" in notes(table)
    assert len(notes(table)) < 300

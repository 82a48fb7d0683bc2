import datetime

import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH

from asrp_report.inputs import limits
from tests.inputs.declarations import (
    EXPECTED,
    HEAD,
    MEASURES,
    RECORDS,
    USAGE,
    cautions,
    notes,
    places,
    read,
    refusal,
    values,
)
from tests.inputs.workbooks import Percent, ods, repacked, replaced, xls, xlsx

NAMES = HEAD.strip().split(",")
TABLE = [NAMES, *map(list, zip(*EXPECTED.values(), strict=True))]
every_format = pytest.mark.parametrize("write", [xlsx, xls, ods])


@every_format
def test_the_sheet_is_found_whatever_the_file_is_called(write):
    table = read(write({"표지": [["Cover"]], "결과": [["Title"], [], *([None, *row] for row in TABLE)]}))
    assert (values(table), table.sheet, list(table.frame.index)) == (EXPECTED, "결과", [4, 5, 6])
    assert '"표지"' in notes(table)


@every_format
def test_choice_of_sheet(write):
    content = write({"2003": TABLE, "2007": TABLE[:2]})
    assert 'sheet = "2003"' in str(refusal(content))
    assert len(read(content, sheet="2007").frame) == 1
    assert refusal(content, sheet="2009").problems[0].setting == "sheet"
    assert cautions(read(write({"old": TABLE, "Data": TABLE}))) == ["sheet_not_read"]


def test_hidden_sheets():
    def hide(book):
        book["old"].sheet_state = "hidden"

    assert read(xlsx({"new": TABLE, "old": TABLE}, edit=hide)).sheet == "new"
    assert "hidden sheet" in str(refusal(xlsx({"cover": [["x"]], "old": TABLE}, edit=hide)))


@every_format
def test_merged_labels_fill_down_and_hidden_rows_count(write):
    rows = [
        ["로트", "구분", None, "결과", None],
        [None, "제조년도", "시험년도", "시료수", "불량수"],
        ["86-1", 1986, 2003, 36, 2],
        ["86-2", None, None, 30, 1],
        ["소계", None, None, 66, 3],
        ["96-1", 1996, None, 20, 4],
    ]
    merges = [(1, 2, 1, 1), (1, 1, 2, 3), (1, 1, 4, 5), (3, 5, 2, 2), (3, 6, 3, 3)]
    table = read(write({"a": rows}, merges, hidden_rows=[4]))
    assert (values(table), cautions(table)) == (EXPECTED, ["hidden_rows"])


@every_format
def test_merged_count_is_never_counted_twice(write):
    rows = [["lot", "tested", "failed"], ["A", 72, 1], ["B", None, 2]]
    error = refusal(write({"a": rows}, [(2, 3, 2, 2)]))
    assert (places(error), error.problems[0].sheet) == ([(2, "tested")], "a")
    tall = write({"a": rows[:2]}, [(2, 3, column, column) for column in (1, 2, 3)])
    assert values(read(tall))["tested"] == [72]


@every_format
def test_stored_dates_percentages_and_numbers(write):
    day = datetime.date(1986, 1, 1)
    table = read(write({"a": [["lot", "value"], [day, Percent(0.0045)], [7, Percent(0.07)]]}), MEASURES)
    assert values(table) == {"lot": ["1986-01-01", "7"], "value": [0.45, 7]}
    assert (cautions(table), "read as shown" in notes(table)) == (["lot_looks_like_date"], True)
    table = read(write({"a": [NAMES, [2021.1, day, 37700, 36, 2]]}))
    assert (table.frame.manufacture_year[2], table.frame.test_year[2]) == (1986, 2003)
    assert cautions(table) == ["lot_stored_as_number"]
    assert "holds a date" in str(refusal(write({"a": [["tested", "failed"], [day, 1]]})))
    assert read(write({"a": [["lot", "value"], ["A", 1.234]]}), MEASURES, decimal=",").frame.value[2] == 1.234


@pytest.mark.parametrize(
    ("number", "pattern", "shown"),
    [(7, "000", "007"), (2021.1, "0.00", "2021.10"), (861, '"L"00\\-0', "L86-1")],
)
def test_lot_number_is_read_as_shown(number, pattern, shown):
    def style(book):
        book["a"]["A2"].number_format = pattern

    assert read(xlsx({"a": [["lot", "value"], [number, 1]]}, edit=style), MEASURES).frame.lot[2] == shown


def test_dates_counted_from_1904():
    rows = [["date", "part"], [datetime.date(2010, 3, 14), "bolt"], [40251 - 1462, "pin"]]
    frame = read(xlsx({"a": rows}, edit=lambda book: setattr(book, "epoch", MAC_EPOCH)), RECORDS).frame
    assert frame.date.tolist() == [datetime.datetime(2010, 3, 14)] * 2


def test_formulas():
    content = xlsx({"a": [["tested", "failed", "critical"], [36, 2, "=1+1"], ["total", "=SUM(B2)"]]})
    content = repacked(
        content, lambda _, part: part.replace(b"<v/>", b"<v></v>").replace(b"<v />", b"<v></v>")
    )
    assert places(refusal(content)) == [(2, "critical")]
    assert "no stored result" in str(refusal(replaced(content, b"1+1</f><v>", b"1+1</f><v>0")))
    assert read(replaced(content, b"1+1</f><v>", b"1+1</f><v>2")).frame.critical[2] == 2
    assert "#DIV/0!" in str(refusal(xlsx({"a": [["tested", "failed", "critical"], [36, 2, "#DIV/0!"]]})))


@pytest.mark.parametrize("claimed", [b"A1:A1", b"A1:XFD1048576"])
def test_declared_dimension_is_ignored(claimed):
    assert values(read(replaced(xlsx({"a": TABLE}), b"A1:E4", claimed))) == EXPECTED


def test_ods_repeat_counts():
    content, end = ods({"a": TABLE}), b"</table:table>"
    row = b'<table:table-row table:number-rows-repeated="%d"><table:table-cell table:number-columns-repeated="%d"'
    assert (
        values(read(replaced(content, end, row % (10**9, 10**9) + b"/></table:table-row>" + end))) == EXPECTED
    )
    filled = b"><text:p>1</text:p></table:table-cell></table:table-row>" + end
    for repeats, cause in (((10**9, 1), "rows"), ((1, 10**9), "columns"), ((10**6, 900), "cells")):
        assert cause in str(refusal(replaced(content, end, row % repeats + filled)))


def test_ods_comment_is_no_part_of_the_value():
    comment = b"<office:annotation><text:p>retested</text:p></office:annotation><text:p>86-1"
    assert values(read(replaced(ods({"a": TABLE}), b"<text:p>86-1", comment))) == EXPECTED


@pytest.mark.parametrize("root", [b"<worksheet", b"<workbook "])
def test_xml_entities_are_refused(root):
    assert "damaged" in str(
        refusal(replaced(xlsx({"a": TABLE}), root, b'<!DOCTYPE x [<!ENTITY a "b">]>' + root))
    )


def test_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    content = replaced(xlsx({"a": TABLE}), b"<sheetData>", b"<sheetData>" + b" " * 2**20)
    assert "unpacks to more than 1 MB" in str(refusal(content))


def test_struck_out_row_is_counted_with_a_caution():
    def strike(book):
        book["a"]["A3"].font = Font(strike=True)

    table = read(xlsx({"a": [["tested", "failed"], [4, 1], [5, 2]]}, edit=strike))
    assert (len(table.frame), cautions(table)) == (2, ["struck_rows"])
    assert "(row 3)" in str(table.cautions[0].text)


def test_number_shown_in_thousands_is_not_multiplied_again():
    def book(header):
        def in_thousands(book):
            book["a"]["A2"].number_format = "#,##0,"

        return xlsx({"a": [[header, "failures"], [8_203_555, 3]]}, edit=in_thousands)

    assert "holds the full number" in str(refusal(book("rounds (천발)"), USAGE))
    assert values(read(book("rounds"), USAGE))["rounds"] == [8_203_555]


def test_ods_formula_that_gives_an_empty_text():
    content = ods({"a": [["tested", "failed", "critical"], [4, 1, "?"]]})
    content = replaced(
        content, b'office:value-type="string"><text:p>?</text:p>', b'table:formula="of:=T(1)"><text:p/>'
    )
    assert values(read(content)) == {"tested": [4], "failed": [1]}


def test_thousands_in_usage_stored_as_text():
    rows = [["period", "rounds", "failures"], [2023, "48,000", 47], [2024, "52,000", 54]]
    assert values(read(xlsx({"Log": rows}), USAGE))["rounds"] == [48000, 52000]

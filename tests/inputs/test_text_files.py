import subprocess
import sys
from pathlib import Path

import pytest

from asrp_report.inputs import limits
from asrp_report.spec.sources import SourceFile
from asrp_report.spec.toml import read_toml
from tests.inputs import sheets
from tests.inputs.declarations import (
    EXPECTED,
    HEAD,
    RECORDS,
    ROWS,
    USAGE,
    notes,
    places,
    read,
    refusal,
    values,
)

KOREAN = "로트번호,제조년도,시험년도,시료수,불량수\n" + ROWS


def test_clean_file_has_every_column_typed_and_needs_no_note():
    table = read(HEAD + ROWS)
    assert values(table) == EXPECTED
    assert list(table.frame.index) == [2, 3, 4]
    dtypes = "object Int64 Int64 float64 Int64 Int64 Int64 Int64 object"
    assert list(map(str, table.frame.dtypes)) == dtypes.split()
    assert table.frame.source[2] is None
    assert (table.notes, table.cautions, table.sheet) == ([], [], None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp949"])
def test_encodings(encoding):
    table = read(KOREAN.encode(encoding))
    assert values(table) == EXPECTED
    assert table.headers["tested"] == "시료수"
    assert ("CP949" in notes(table)) == (encoding == "cp949")


@pytest.mark.parametrize(("lot", "encoding"), [("Müller-é1", "cp1252"), ("‘86", "cp1252"), ("가-1", "cp949")])
def test_code_page_is_told_from_the_values(lot, encoding):
    assert read(f"{HEAD}{lot},1986,2003,36,2".encode(encoding)).frame.lot[2] == lot


@pytest.mark.parametrize(
    ("lot", "encoding"), [("Партия", "cp1251"), ("弹药批次", "gbk"), ("ロット", "cp932")]
)
def test_other_code_pages_need_the_option(lot, encoding):
    content = f"{HEAD}{lot},1986,2003,36,2".encode(encoding)
    assert "encoding = " in str(refusal(content))
    assert read(content, encoding=encoding).frame.lot[2] == lot


def test_stray_byte_in_utf8_names_its_line():
    assert places(refusal(KOREAN.encode() + b"\xe9,1986,2003,1,0")) == [(5, None)]


@pytest.mark.parametrize("name", ["klingon", "base64", "rot13", "idna", "a\0"])
def test_unknown_encoding(name):
    assert refusal(HEAD + ROWS, encoding=name).problems[0].setting == "encoding"


@pytest.mark.parametrize("separator", [";", "\t", "|", ", ", "  "])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_separators_and_line_ends(separator, end):
    assert values(read((HEAD + ROWS).replace(",", separator).replace("\n", end))) == EXPECTED


def test_sep_line_counts_as_a_row():
    table = read("sep=~\n" + (HEAD + ROWS).replace(",", "~"))
    assert (values(table), table.frame.index[0]) == (EXPECTED, 3)


def test_commas_in_a_title_do_not_decide_the_separator():
    assert values(read("a, b, c, d, e, f, g\n" * 9 + (HEAD + ROWS).replace(",", ";"))) == EXPECTED


def test_cell_of_several_lines_is_one_row():
    table = read('lot,tested,failed,remarks\nA,3,1,"wet,\ncold"\nB,4,0,\n')
    assert list(table.frame.index) == [2, 3]


@pytest.mark.parametrize("rest", ["B,4,0,\nC,5,0,\n", 'B,4,0,"\nC,5,0,\n'])
def test_stray_quote_does_not_swallow_rows(rest):
    error = refusal('lot,tested,failed,remarks\nA,3,1,"\n' + rest)
    assert "quotation mark" in str(error)
    assert places(error) == [(2, None)]


@pytest.mark.parametrize(("extra", "end"), [("", ""), (",", ","), (",remarks", ",")])
def test_unquoted_thousands_are_refused(extra, end):
    error = refusal(f"period,rounds,failures{extra}\n2010,900,3{end}\n2011,8,203,5{end}\n", USAGE)
    assert places(error) == [(3, None)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "nothing in it"),
        (b",,\n \n", "nothing in it"),
        (HEAD, "no rows"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "HTML"),
        (bytes(range(256)), "neither text"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_files_without_a_table(content, cause):
    assert cause in str(refusal(content))


def test_time_stamps_are_read_as_days():
    table = read("date,part\n2020-01-05 10:00,a\n2020-01-06T08:00:01,b\n2020-01-05 11:30,c", RECORDS)
    assert list(table.frame.date.dt.day) == [5, 6, 5]


def test_csv_imports_no_workbook_library():
    script = (
        "import sys; from tests.inputs.declarations import *; read(HEAD + ROWS);"
        "sys.exit(len({'openpyxl', 'xlrd', 'defusedxml', 'scipy'} & set(sys.modules)))"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=False).returncode
        == 0
    )


def test_spec_copied_from_a_web_page():
    content = '\u3000title\u00a0=\u00a0"a\u00a0b"'.encode()
    assert read_toml(SourceFile("report.toml", "spec", content)) == {"title": "a\u00a0b"}


def test_limits(monkeypatch):
    assert "1,000 columns" in str(refusal(HEAD + "1," * 2000))
    assert "32,767 characters" in str(refusal(HEAD + "x" * 40_000))
    assert "32,767 characters" in str(refusal(HEAD + "x" * 200_000))
    assert "longer than 1 MB" in str(refusal("," * 3 * 2**20))
    monkeypatch.setattr(limits, "ROWS", 3)
    assert "more than 3 rows" in str(refusal(HEAD + ROWS))
    monkeypatch.undo()
    monkeypatch.setattr(limits, "CELLS", 9)
    assert "more than 9 cells" in str(refusal(HEAD + ROWS))


def test_many_rows():
    block = "".join(f"2010-01-{n % 28 + 1:02},part {n},{n % 4}\n" for n in range(1000))
    frame = read("date,part,quantity\n" + block * 30 + "total,,45000\n", RECORDS).frame
    assert (len(frame), frame.index[-1], frame.quantity.sum()) == (30_000, 30_001, 45_000)


def test_one_column_is_not_split_at_the_spaces_of_its_header():
    reading = sheets.look("Rounds between failures|100|150|120", sheets.USAGE)
    assert sheets.columns(reading, "between") == [[100, 150, 120]]


def test_two_columns_of_words_are_not_taken_for_one():
    reading = sheets.look("Target type,Result|Tank,Hit|Tank,Miss|Tank,Hit", sheets.SHOTS)
    assert sheets.columns(reading, "hit") == [[True, False, True]]

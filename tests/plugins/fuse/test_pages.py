"""What the reader is told, in both languages."""

from pathlib import Path

import pytest
from matplotlib.figure import Figure

import asrp_report
from asrp_report.compose.assemble import compose

EXAMPLE = Path(__file__).parents[3] / "examples" / "fuse"
STUDY = [(EXAMPLE / name).read_text("utf-8") for name in ("results.csv", "inventory.csv")]
OUTDATED = [("K", 2000, 2005, 500, 0), ("K", 2000, 2020, 20, 6)]
BY_AGE = "age,tested,failed,major\n0,100,1,1\n5,200,1,0\n10,200,3,2\n15,100,8,8\n20,50,9,9\n"
CRITICAL = "lot,manufacture_year,tested,failed,critical\nK,2000,99,1,1\n"


def words(report):
    parts = []
    for element in compose(report._evaluation).elements():
        if element.kind == "paragraph":
            parts.append("".join(run.text for run in element.runs))
        elif element.kind == "grid":
            parts += [*element.headers, *(cell.text for row in element.rows for cell in row.cells)]
    return "\n".join(parts).replace("\u00a0", " ").replace("\u2060", "")


@pytest.mark.parametrize(
    ("language", "tables", "said", "unsaid"),
    [
        (
            "en",
            STUDY,
            ["Stock made in 1988–1992 misses", "≥ 94.5%", "52% of stock", "83.9%", "78.2%"],
            "None",
        ),
        (
            "ko",
            STUDY,
            ["1988~1992년 제조분은 요구 신뢰도 90%에 미달함", "불량이 3발 이하이면 합격임"],
            "(는)",
        ),
        (
            "en",
            [[("K", 2010, 2020, 10, 0)]],
            ["Lot K is not yet shown", "Sample 22 rounds; none may"],
            "1 lots",
        ),
        ("en", ["tested,failed\n10,10\n"], ["The stock tested misses", "≤ 20.6%"], "≥"),
        ("en", [OUTDATED], ["Lot K misses", "Reliability in the latest test"], "meets the required"),
        (
            "en",
            [BY_AGE],
            ["is met at an age of 0–", "Restrict the use of stock aged 20", "major 20"],
            "The stock tested",
        ),
        (
            "en",
            [[("K", 1995, 2009, 100, 1)]],
            ["Lot K needs a new test", "Sample 22 rounds"],
            "meets the required",
        ),
        ("en", [CRITICAL], ["1 critical defect was seen in 99 rounds"], "Other tested stock"),
        ("ko", ["lot,tested,failed\n<b>,5,5\nB,50,0\n"], ["로트 <b>"], "제조분"),
    ],
)
def test_the_page_says(report, language, tables, said, unsaid):
    text = words(report(*tables, language=language, year=2010 if tables is STUDY else 2020))
    assert [phrase for phrase in said if phrase not in text] == []
    assert unsaid not in text


@pytest.mark.parametrize(
    ("tables", "year", "rounds"),
    [
        # Two lots of 36 from each of 1986 and 1999, and 36 from each of the overdue lots 96-1 and 96-2.
        (STUDY, 2010, 216),
        # One lot of the usual 10 could not pass, so the year takes the 22 that can.
        ([[("", 2000, 2020, 10, 9)], "manufacture_year,lots\n2000,1\n2001,1\n"], 2020, 22),
    ],
)
def test_the_sheet_asks_for_the_rounds_of_the_plan(report, tables, year, rounds):
    made = report(*tables, year=year)
    assert sum(code["action"]["rounds"] or 0 for code in made.result["items"][0]["codes"]) == rounds
    assert f"In {year}, test {rounds} rounds" in words(made)


def test_a_year_with_a_current_lot_has_not_expired(report, analyse):
    # The lots of 2005 differ so much that one lot's 80 rounds cannot speak for a year.
    rows = [
        ("K", 2001, 2014, 80, 0),
        ("K", 2001, 2024, 80, 1),
        ("L", 2005, 2024, 80, 5),
        ("M", 2005, 2024, 80, 0),
    ]
    text = words(report(rows, year=2025))
    assert "Stock made in 2001 (except lot K)" in text
    assert "too few to speak for other lots" in text
    assert "too old to rely on" not in text
    for lots, code in ((1, "A"), (2, "D")):
        codes = analyse(rows, f"manufacture_year,lots\n2001,{lots}\n2005,2\n", year=2025)["codes"]
        assert (codes["K"], codes["2001"]) == ("A", code)


def test_the_sheets_figure_names_the_stock_that_needs_action(report):
    rows = [(f"{year}-{lot}", year, 2020, 36, 1) for year in (2001, 2002) for lot in range(6)]
    evaluation = report([*rows, ("low", 2002, 2020, 36, 4), ("", 2003, 2020, 72, 30)])._evaluation
    picture = next(element for element in compose(evaluation).elements() if element.kind == "picture")
    axes = Figure().add_subplot()
    picture.draw(axes)
    assert {label.get_text() for label in axes.texts} == {"2003", "Lot low"}


def test_the_plan_leaves_out_stock_that_another_analysis_of_the_item_rules_out(tmp_path):
    header = "manufacture_year,tested,failed\n"
    for name, text in (
        ("a", header + "2000,10,0"),
        ("b", header + "2000,50,40"),
        ("stock", "manufacture_year,lots\n2000,4\n2001,4"),
    ):
        (tmp_path / f"{name}.csv").write_text(text)
    common = {"plugin": "fuse", "item": "Fuse", "required_reliability": 0.9, "disposal_floor": 0.6}
    first = common | {"data": tmp_path / "a.csv", "inventory": tmp_path / "stock.csv"}
    report = asrp_report.evaluate({"analysis": [first, common | {"data": tmp_path / "b.csv", "title": "B"}]})
    text = words(report)
    assert "all 4 usable lots would take 40 rounds" in text
    assert text.count("Clopper-Pearson") == 1

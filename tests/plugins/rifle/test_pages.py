"""What the decision sheet tells its reader, also where the data is thin or odd."""

import html
import re
from datetime import date

import pytest

HEADER = "period,rounds,failures\n"
WEAR = HEADER + "2016,1000,10\n2017,1000,30\n2018,1000,50\n2019,1000,70\n"
LOG = "date,part\n2019-03-01,Sear\n2019-09-01,Sear\n"


def test_an_undecided_item_is_told_what_to_do(report, periods):
    def action(data, **settings):
        [item] = report(data, **settings).result["items"][0]["codes"]
        assert item["code"] == "D"
        return " ".join(map(str, item["action"].values())).replace("\u00a0", " ")

    clean = action(periods(0, rounds=3000), required_mrbf=1000)
    assert "Extend the record by 690 rounds" in clean  # 1000 ln 40 - 3000 = 689
    assert "passes with at most" in action(periods(20), required_mrbf=330)
    barely_low_at_last = periods(*[380] * 8, 420)
    assert "passes with at most" in action(barely_low_at_last, required_mrbf=23.85)
    assert "more period" in action(periods(500, 300, 480, 320, 400), required_mrbf=20)
    assert "current field records" in action(periods(20), required_mrbf=100, on=date(2030, 1, 1))
    hopeless = action(periods(500, 300, 480, 320, 400), required_mrbf=24.9)
    assert "No feasible test" in hopeless
    assert "Test further" not in hopeless


def test_a_pass_names_an_early_period_below_the_requirement(report, periods):
    def caution(required):
        data = periods(400, 625, 400, 300, 350, 380, 400, 400)
        [analysis] = report(data, required_mrbf=required).result["analyses"]
        assert analysis["recommendations"][0]["code"] == "A"
        [found] = analysis["cautions"]
        return found["decisive"], found["text"].replace("\u00a0", " ")

    is_decisive, text = caution(18)
    assert is_decisive
    assert "for 2012 (16.00 rounds)." in text
    assert not caution(15)[0]


@pytest.mark.parametrize(
    ("language", "data", "settings", "phrases"),
    [
        (
            "en",
            HEADER + "2019,3000,0\n",
            {"required_mrbf": 1000, "groups": "group,failures\nBarrel,0\n"},
            ["only a lower bound: 813.3 rounds", "None of those", "does not say what counts as a failure"],
        ),
        (
            "en",
            "period,rounds\n2019,40\n",
            {"usage_unit": "<b>", "maintenance": LOG, "parts": "part,failures\n**Pin**,1\n"},
            ["(MRBF) is 20.00 <b>.", "A failure is one part replaced.", "“**Pin**” has the most"],
        ),
        (
            "ko",
            WEAR,
            {"required_mrbf": 25, "usage_unit": "hours", "failure_definition": "사격 중단"},
            [
                "요구조건 25시간에 미달함",
                "현재 MRBF: 12.50시간",
                "고장의 정의: 사격 중단.",
                "50.0% 넘게 줄여야 함",
            ],
        ),
    ],
    ids=["no failure", "log", "wear"],
)
def test_the_page_says(report, tmp_path, language, data, settings, phrases):
    path = tmp_path / "report.html"
    report(data, language, **settings).write(path)
    markup = re.sub(r"<(style|svg).*?</\1>", "", path.read_text("utf-8"), flags=re.DOTALL)
    text = html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("\u00a0", " ").replace("\u2060", "")
    assert [phrase for phrase in phrases if phrase not in text] == []
    assert not re.search(r"\b(nan|inf|None(?! of))\b", text)

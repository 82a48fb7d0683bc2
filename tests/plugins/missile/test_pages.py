import html
import re
from pathlib import Path

import pytest

import asrp_plugins.missile
from asrp_report.testing import missing_translations

PLAN = ["manufacture_year,quantity", "2008,39", "2009,100", "2011,69"]
RESULTS = [
    "manufacture_year,quantity,tested,failed",
    "2010,4,4,0",
    "2011,5,3,1",
    "2012,90,9,9",
    "2013,90,3,0",
]
MANY = ["manufacture_year,quantity", *(f"{year},169" for year in range(1990, 2020))]


@pytest.mark.parametrize(
    ("rows", "settings", "english", "korean"),
    [
        (
            PLAN,
            {},
            "Form 3 evaluation lots: 2008, 2009 and 2011. Test 9, 10 and 10 rounds",
            "각각 9, 10, 10발",
        ),
        (MANY, {"system_life": 30}, "destroys 600 rounds, for a net saving of 294.0", "단가의 294.0배"),
        (
            [],
            {"population": 19, "unit_price": 200},
            "net loss of 4.3 unit prices (860)",
            "순손실은 단가의 4.3배(860)",
        ),
        ([], {"population": 1, "allowed_failures": 1}, "too small for any sample", "6발 이상이어야"),
        (PLAN, {"system_life": 8}, "No life extension is needed", "수명연장이 필요 없다"),
        (RESULTS, {"allowed_failures": 1}, "No further test can pass lot 2011", "2012 로트는 불량이"),
        ([RESULTS[0], "2010,150,10,0"], {}, "It would test 1 more round", "2010 로트의 수명을 2023년까지"),
        ([RESULTS[0], "2010,150,10,10"], {}, "No lot tested shows 80%", "입증한 로트는 없다"),
    ],
)
def test_the_summary_follows_the_results(report, tmp_path, rows, settings, english, korean):
    for language, expected in (("en", english), ("ko", korean)):
        report(*rows, language=language, **settings).write(tmp_path / "report.html")
        page = re.sub(r"<style.*?</style>", "", (tmp_path / "report.html").read_text("utf-8"), flags=re.S)
        text = " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).replace("\u2060", "").split())
        assert expected in text
        assert not re.search(r"\b(nan|None)\b", text)


def test_every_sentence_is_translated():
    assert missing_translations(Path(asrp_plugins.missile.__file__).parent) == []

"""A column that sorts the rows refuses the file only where it decides a code. All data here are synthetic."""

import pytest
from scipy import stats

from asrp_report import InputError, evaluate
from asrp_report.inputs.unused import contrasts, splits
from tests.inputs.sheets import MEASURES, look

FUSE = {"plugin": "fuse", "required_reliability": 0.9}
CEP = {"plugin": "pgm", "required_cep": 10, "confidence": 0.9}
INSPECTION = {"plugin": "inspection", "sample_size": 20, "accept_major": 1, "accept_minor": 2}


def shots(first, second):
    rows = [*(f"F-16 #1,{miss}" for miss in first), *(f"F-16 #2,{miss}" for miss in second)]
    return "|".join(["Aircraft,Miss distance (m)", *rows])


def hits(misses):
    rows = ["Radar,hit"] * 60 + [f"Laser,{'miss' if n < misses else 'hit'}" for n in range(5)]
    return "|".join(["Seeker,Result", *rows])


@pytest.fixture
def analyse(tmp_path):
    def run(sheet, settings, **options):
        (tmp_path / "data.csv").write_text(sheet.replace("|", "\n"), encoding="utf-8")
        analysis = {"data": tmp_path / "data.csv", **settings, **options}
        return evaluate({"report": {"date": "2026-12-01"}, "analysis": [analysis]}).result["analyses"][0]

    return run


@pytest.mark.parametrize(
    ("sheet", "settings"),
    [
        ("Lot,Gun,Tested,Failed|A,M777 #2,80,1|B,M777 #3,80,0", FUSE),
        ("Lot,Shift,Tested,Failed|A,Day,15,0|A,Night,15,0", FUSE),  # 22 are needed, so neither passes alone
        ("로트,검사구분,시료수,불량수|가,정기,60,0|나,수시,60,0", FUSE),
        (shots([2.1, 1.2, 2.9, 5.6, 2.5, 3.1], [3.4, 4.8, 3.8, 1.9, 4.1, 0.8]), CEP),
        (
            "Lot,Date inspected,Inspected,Critical,Major,Minor,Type of inspection|"
            "A,2021-05-12,20,0,0,1,Receipt|A,2026-05-11,20,0,1,1,Periodic",
            INSPECTION,
        ),
    ],
)
def test_groups_that_decide_nothing_are_a_caution(analyse, sheet, settings):
    result = analyse(sheet, settings)
    assert {each["code"] for each in result["recommendations"]} == {"A"}
    assert "rows_pooled" in {caution["id"] for caution in result["cautions"]}


@pytest.mark.parametrize(
    ("sheet", "settings", "reason", "first"),
    [
        ("Lot,Mode,Tested,Failed|A,PD,200,0|A,Delay,20,9", FUSE, "fails on one", "Delay"),
        ("Lot,Mode,Tested,Failed|A,PD,200,0|A,Delay,20,9|Total,,220,9", FUSE, "fails on one", "Delay"),
        ("로트,차수,시료수,불량수|A,1,200,0|A,2,20,7", FUSE, "fails on one", "2"),
        ("Lot,Mode,Tested,Failed|A,PD,80,0|A,Delay,10,2", FUSE, "plainly differ", "Delay"),
        ("Lot,Condition,Tested,Failed|A,Hot,80,0|A,Cold,10,2", FUSE, "plainly differ", "Cold"),
        ("Lot,Mode,Tested,Failed|A,PD,40,0|A,Delay,40,38", FUSE, "plainly differ.*All rows together", "PD"),
        ("|".join(["Lot,Mode,Result", *["A,PD,Pass"] * 90, *["A,Delay,Fail"] * 2]), FUSE, "", "Delay"),
        (
            "|".join(["Lot,Gun,Tested,Failed", *(f"A,G{n},30,0" for n in range(9)), "A,G9,10,6"]),
            FUSE,
            "fails on one",
            "G9",
        ),
        (shots([1 + n / 10 for n in range(30)], [9.5, 14.2, 12.1]), CEP, "", "F-16 #2"),
        (hits(3), {"plugin": "pgm", "required_hit_rate": 0.8, "confidence": 0.9}, "", "Laser"),
    ],
)
def test_groups_that_decide_a_code_are_one_question(analyse, sheet, settings, reason, first):
    with pytest.raises(InputError, match=f'(?s)analysed together.*{reason}.*Only "{first}"') as caught:
        analyse(sheet, settings)
    assert len(caught.value.problems) == 1


def test_either_answer_settles_it(analyse):
    sheet = "Lot,Mode,Tested,Failed|A,PD,200,0|A,Delay,20,6"
    for options, code in (({"where": {"Mode": "Delay"}}, "B"), ({"ignore": ["Mode"]}, "A")):
        result = analyse(sheet, FUSE, **options)
        assert [each["code"] for each in result["recommendations"]] == [code]
        assert "rows_pooled" not in {caution["id"] for caution in result["cautions"]}


def test_the_chances_are_those_of_the_binomial_and_the_t_test(monkeypatch):
    found = []
    monkeypatch.setattr(
        splits, "contrast", lambda spare: found.append(contrasts.contrast(spare)) or found[-1]
    )
    look("Lot,Mode,Tested,Failed|A,PD,80,1|A,Delay,20,3")
    assert found[-1].chance[1] == pytest.approx(stats.binom.sf(2, 4, 0.2))
    east, west = [560, 562, 559], [565, 563, 568]
    rows = [*(f"A,5,East,{v}" for v in east), *(f"A,5,West,{v}" for v in west)]
    look("|".join(["Lot,Age,Crew,Velocity", *rows]), MEASURES)
    assert found[-1].chance[1] == pytest.approx(stats.ttest_ind(east, west).pvalue)

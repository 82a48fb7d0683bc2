import random
from datetime import date

import pytest

import asrp_report
from tests.conftest import ROOT

SINGLE = {
    "at the numbers": ("A", [",,,50,0,1,3"]),
    "major": ("B", [",,,50,0,2,0"]),
    "minor": ("B", [",,,50,0,0,4"]),
    "critical": ("J", [",,,50,1,0,0"]),
    "short": ("D", [",,,49,0,0,0"]),
    "short but rejected": ("B", [",,,10,0,2,0"]),
    "passed later": ("A", ["2024-01-20,,,50,0,0,0", "2023-12-20,,,50,0,2,0"]),
    "failed later": ("B", ["2024-01-20,,,50,0,2,0", "2022-01-20,,,50,0,0,0"]),
    "once critical": ("J", ["2024-01-20,,,50,0,0,0", "2012-01-20,,,50,1,0,0"]),
    "not pooled": ("A", ["2024-01-20,,,50,0,1,0", "2022-01-20,,,50,0,1,0"]),
    "short twice": ("D", ["2024-01-20,,,25,0,0,0", "2022-01-20,,,25,0,0,0"]),
    "overdue": ("A", ["2016-01-20,,,50,0,0,0"]),
    "expired": ("D", ["2014-01-20,,,50,0,0,0"]),
    "old miss": ("B", ["2004-01-20,,,50,0,2,0"]),
}
DOUBLE = {
    "between": ("D", [",1,,20,0,1,0"]),
    "undated": ("A", [",2,,20,0,0,4", ",1,,20,0,1,0"]),
    "added up": ("B", ["2024-05-01,1,,20,0,1,0", "2024-06-01,2,,20,0,1,0"]),
    "other class": ("B", [",1,,20,0,0,2", ",2,,20,0,2,0"]),
    "rejected first": ("B", [",1,,20,0,0,4", ",2,,20,0,0,0"]),
    "short second": ("D", [",1,,20,0,1,0", ",2,,19,0,0,0"]),
    "short first": ("D", [",1,,19,0,1,0", ",2,,20,0,0,0"]),
    "new inspection": ("D", ["2020-05-01,1,,20,0,1,0", "2020-05-01,2,,20,0,0,0", "2024-05-01,,,20,0,1,0"]),
    "old first stage": ("D", ["2014-05-01,1,,20,0,1,0", "2024-05-01,2,,20,0,0,0"]),
}


def test_the_code_of_each_history(codes, double):
    for cases, plan in ((SINGLE, {}), (DOUBLE, {"stages": double})):
        rows = [f"L{n},{row}" for n, (_, history) in enumerate(cases.values()) for row in history]
        found = codes(*rows, **plan)
        assert {name: found[f"L{n}"] for n, name in enumerate(cases)} == {k: v[0] for k, v in cases.items()}


def test_the_gravest_remedy_of_the_rejected_classes_applies(codes):
    rows = ["L1,,,,50,0,2,0", "L2,,,,50,0,0,4", "L3,,,,50,0,2,4"]
    assert codes(*rows, remedy_major="investigate", remedy_minor="repair") == {
        "L1": "J",
        "L2": "F",
        "L3": "J",
    }


def test_the_plan_goes_by_lot_size(codes):
    small = {"up_to": 500, "sample_size": 20, "accept_major": 0, "accept_minor": 1}
    rows = ["L1,,,500,20,0,0,1", "L2,,,500,20,0,1,0", "L3,,,501,20,0,0,1"]
    assert codes(*rows, plans_by_lot_size=[small]) == {"L1": "A", "L2": "B", "L3": "D"}


def test_advice_gives_the_rounds_the_pass_mark_and_the_cost(report, double):
    rows = ["L1,,1,,20,0,1,1", "L2,,1,,12,0,0,1", "L3,,1,,12,0,1,0", "L4,2010-01-01,1,,20,0,1,0"]
    [analysis] = report(*rows, stages=double, cost_per_round=3)._evaluation.analyses
    assert [(str(e.action.detail), e.action.cost) for e in analysis.findings.evidence] == [
        ("Inspect 20 more. To pass, they may have at most 0 major, 3 minor and no critical defectives.", 60),
        ("Inspect 8 more. To pass, they may have at most 0 major, 0 minor and no critical defectives.", 24),
        ("Inspect 8 more. They cannot pass the lot at this stage.", 24),
        ("Inspect 20 anew. To pass, they may have at most 0 major, 1 minor and no critical defectives.", 60),
    ]


def test_a_failed_lot_names_its_defects(analyse):
    rows = ["L1,2006,50,1,0,0,loose primer.", "L2,2006,50,0,2,0,dents", "L3,2007,50,0,2,0,"]
    rows += ["L4,2008,50,0,2,0,rust", "L5,2008,50,0,1,0,rust"]
    found = analyse(*rows, header="lot,manufacture_year,sample_size,critical,major,minor,결점 내용")
    reasons = {r["subject"]: r["reason"] for r in found["recommendations"]}
    assert reasons["L1"].endswith("Defects: loose primer.") and reasons["L2"].endswith("Defects: dents.")
    assert "not stated" in reasons["L3"] and "rust" not in reasons["L5"]


def test_an_earlier_rejection_is_named_unless_the_lot_still_fails(analyse):
    latest = {"passed": "50,0,0,0", "short": "1,0,0,0", "failed": "50,0,2,0"}
    rows = [
        f"{lot},{row}"
        for lot, last in latest.items()
        for row in ("2023-01-20,,,50,0,2,0", f"2024-01-20,,,{last}")
    ]
    cautions = {c["id"]: c["text"] for c in analyse(*rows)["cautions"]}
    assert "rejected lots passed and short," in cautions["rejected_before"]


def random_rows(chance):
    rows = []
    for lot in range(300):
        for year in chance.sample(range(2012, 2025), chance.randint(1, 3)):
            for stage in range(1, chance.randint(2, 3)):
                counts = [
                    int(chance.random() < 0.02),
                    chance.choice((0, 0, 0, 1, 2)),
                    chance.choice((0, 0, 1, 2)),
                ]
                rows.append(
                    [f"L{lot}", f"{year}-0{stage}-15", stage, "", chance.choice((20,) * 9 + (15,)), *counts]
                )
    return rows


@pytest.mark.parametrize("seed", [1, 2])
def test_neither_a_later_date_nor_a_worse_result_earns_an_a(codes, double, seed):
    def accepted(rows, year):
        found = codes(*(",".join(map(str, row)) for row in rows), stages=double, on=date(year, 1, 15))
        return {lot for lot, code in found.items() if code == "A"}

    chance = random.Random(seed)
    rows = random_rows(chance)
    now = accepted(rows, 2025)
    assert now > accepted(rows, 2030) > accepted(rows, 2035) == set()
    for row in chance.sample(rows, 300):
        row[chance.choice((5, 6, 6, 7, 7))] += 1
    assert now > accepted(rows, 2025)


@pytest.mark.parametrize("spec", ["report.toml", "report.ko.toml"])
def test_the_example_gives_the_codes_in_its_readme(spec):
    [analysis] = asrp_report.evaluate(ROOT / "examples" / "inspection" / spec).result["analyses"]
    found = {r["subject"]: r["code"] for r in analysis["recommendations"]}
    assert found == {f"SYN-0{n}": code for n, code in enumerate("AABJDAFA", 1)}
    assert analysis["values"]["by_age"]["20"] == {"sample_size": 96, "critical": 1, "major": 4, "minor": 11}


def test_a_design_says_which_risk_was_not_given(report, tmp_path):
    report(good_rate=0.05, bad_rate=0.15, consumer_risk=0.075).write(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text("utf-8")
    assert (
        "Inspect 80 rounds of each lot, and accept it with at most 7 major, 7 minor and no critical" in page
    )
    assert "rejecting a good lot is a default" in page and "accepting a bad lot" not in page

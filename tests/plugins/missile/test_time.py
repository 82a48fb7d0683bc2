"""Codes and plans in the year of the report."""

import random
import re
from datetime import date

import pytest

from asrp_plugins.missile.analysis import findings_of
from asrp_plugins.missile.model.assessment import joined
from asrp_plugins.missile.model.stock import Row, stock_of
from asrp_plugins.missile.settings import MissileSettings
from asrp_report import Conclusion, Evidence, ItemConclusions
from asrp_report.run.expiry import on_report_date

HEADER = "lot,manufacture_year,quantity,tested,failed,test_year"


def by_subject(found):
    return {r["subject"]: r for r in found["recommendations"]}


@pytest.mark.parametrize(
    ("row", "settings", "code", "due", "words"),
    [
        ("L,2013,150,10,0,2023", {}, "A", 2026, "extended to 2026"),
        (
            "L,2012,150,10,0,2022",
            {},
            "D",
            2026,
            "ended in 2025.*new sample of 10 rounds, and accept no failure",
        ),
        ("L,2000,150,10,0,", {}, "A", 2029, "extended to 2029"),
        ("L,2016,150,10,0,2016", {"design_life": 20}, "D", 2026, "too old to rely on"),
        ("L,1990,150,10,0,", {"system_life": 30}, "D", None, "system life ended in 2020.*Withdraw it"),
        ("L,2005,150,10,2,2015", {}, "F", None, "The rule allows no failure"),
        (
            "L,2015,150,6,0,2025",
            {},
            "D",
            2026,
            "4 more rounds, and accept no failure",
        ),
        ("L,2005,150,6,0,2015", {}, "D", 2026, "too old to add.*design life ended in 2015.*sample of 10"),
        ("L,2005,150,,,", {}, None, 2026, "design life ended in 2015"),
    ],
)
def test_a_lot_in_2026(analyse, row, settings, code, due, words):
    lot = by_subject(analyse(HEADER, row, year=2026, **settings))["L"]
    assert (lot["code"], lot["next_test"]) == (code, due)
    assert re.search(words, lot["reason"].replace("\u00a0", " "))


def test_a_plan_beside_results_starts_from_them(analyse):
    rows = [
        "P,2016,150,10,0,2026",
        "R,2016,150,10,4,2026",
        "U,2016,150,5,0,2026",
        "N,2019,150,,,",
        "T,2012,150,10,0,2025",
    ]
    values = analyse(HEADER, *rows, year=2026, system_life=30)["values"]
    # 15 years save an overhaul: P has 13 and needs one more evaluation, N needs two, and T has 16.
    assert [(lot["name"], lot["quantity"], lot["evaluation_years"]) for lot in values["lots"]] == [
        ("P", 140, [2029]),
        ("N", 150, [2029, 2032]),
    ]
    assert values["options"]["recommended"]["net_saving"] == (0.2 * 140 - 12) + (0.2 * 150 - 2 * 12)
    assert values["options"]["single_lot"]["net_saving"] is None
    assert (values["population"], values["lot_count"]) == (750, 3)


def test_a_test_too_early_to_add_life_is_credited_with_no_gain(analyse):
    # Due again at the age of 5, when 3 more years are still within the design life: 10 rounds and the test cost of 2.
    [lot] = analyse(HEADER, "L,2024,150,10,0,2024", year=2026)["values"]["lots"]
    assert (lot["evaluation_years"][0], lot["net_saving"]) == (2029, -12)


def random_stock(draw):
    rows = []
    for lot in draw.choice(["A", "AB", [None] * 3]):
        made, tested_in = draw.randint(1995, 2020), draw.choice([None, 2020, 2024, 2030])
        for year in range(made, made + (draw.choice([1, 2, 4]) if lot else 1)):
            quantity = draw.choice([3, 20, 90])
            tested = min(quantity, draw.choice([0, 1, 4, 12, 30]))
            rows.append(Row(year, quantity, lot, tested, min(tested, draw.choice([0, 0, 0, 1])), tested_in))
    return rows


def test_neither_a_later_report_nor_one_more_failure_earns_a_pass_and_no_plan_looks_back():
    def passed(rows, settings, year):
        findings = findings_of(settings, stock_of(rows), year)
        evidence = [on_report_date(e, date(year, 7, 1)) for e in findings.evidence]
        results = {result.lot.name: result for result in findings.detail.results}
        assert all((e.verdict == "met") == (results[e.subject].state == "passed") for e in evidence)
        assert all(e.next_test is None or e.next_test >= year for e in evidence)
        plan = findings.detail.plan
        assert all(due >= year for lot in plan.lots for due in lot.evaluation_years)
        sound = [r.lot.left for r in results.values() if r.state in ("passed", "lapsed", "untested")]
        assert plan.size <= sum(sound)
        return {e.subject for e in evidence if e.verdict == "met"}

    draw, passes = random.Random(3), 0
    for _ in range(60):
        settings = MissileSettings(
            allowed_failures=draw.choice([0, 1]),
            system_life=draw.choice([None, 9, 25]),
            extension=draw.choice([0.5, 3, 7]),
        )
        rows, year = random_stock(draw), draw.randint(2021, 2030)
        now = passed(rows, settings, year)
        assert passed(rows, settings, year + draw.choice([1, 3, 12])) <= now
        at = draw.randrange(len(rows))
        rows[at] = rows[at]._replace(failed=min(rows[at].failed + 1, rows[at].tested))
        assert passed(rows, settings, year) <= now
        passes += len(now)
    assert passes > 10


def test_a_lot_that_another_analysis_condemns_is_in_no_plan():
    stock = stock_of([Row(2016, 150, name, 10, 0, 2026) for name in "AB"])
    findings = findings_of(MissileSettings(), stock, 2026)
    evidence = Evidence("B", "missed", "", below_disposal_limit=True)
    condemned = Conclusion(evidence, "Motor", None, None, None, look=None)
    found = joined(findings, ItemConclusions({("lot", "B"): condemned}, None, None, "Missile", True))
    assert [lot.name for lot in found.plan.lots] == ["A"]
    assert [result.gains_life for result in found.results] == [True, False]


@pytest.mark.parametrize(("life_left", "is_extended"), [(3, True), (2.5, False)])
def test_only_a_shorter_life_from_another_analysis_stops_the_extension(life_left, is_extended):
    findings = findings_of(MissileSettings(), stock_of([Row(2016, 150, "A", 10, 0, 2026)]), 2026)
    other = Conclusion(Evidence("A", "met", ""), "Motor", life_left, "Motor", 2029, look=None)
    found = joined(findings, ItemConclusions({("lot", "A"): other}, None, None, "Missile", True))
    assert found.results[0].gains_life == is_extended

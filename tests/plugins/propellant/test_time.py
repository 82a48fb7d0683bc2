"""Codes on the date of the report, the next test, and the one conclusion of an item."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import asrp_report
from asrp_plugins.propellant.evidence import evidence_of
from asrp_plugins.propellant.model.measurements import Readings, gather
from asrp_plugins.propellant.model.study import run_study
from asrp_plugins.propellant.settings import PropellantSettings
from asrp_plugins.propellant.wording import Words
from asrp_report.run.expiry import on_report_date
from benchmarks.trust.propellant import WORSENED, earns_a_by_worsening

EXAMPLES = Path(__file__).parents[3] / "examples"
PUBLISHED = {"gamma_c": 0.4313, "gamma_beta": 2.5196}
DATED = "lot,manufacture_year,test_year,value\n"


@pytest.mark.parametrize(
    ("value", "safety", "codes"),
    [
        # By the published model, the remaining B10 is 3.2 years at 556.0, 8.4 at 557.3 and 35 at 563.
        (556.0, False, {2020: "A", 2021: "C", 2022: "D", 2024: "D"}),
        (557.3, True, {2025: "A", 2026: "C", 2028: "D", 2029: "J"}),
        (563.0, True, {2029: "A", 2030: "D", 2060: "J"}),
        (554.0, False, {2020: "H", 2060: "H"}),
    ],
)
def test_evidence_expires(analyse, value, safety, codes):
    settings = PUBLISHED | {"max_sd": None, "limit": 554.84, "safety": safety}
    found = {year: analyse(f"{DATED}X,1980,2020,{value}\n", year=year, **settings) for year in codes}
    assert {year: result["codes"]["X"] for year, result in found.items()} == codes
    assert all((result["lots"]["X"]["next_test_year"] or year) >= year for year, result in found.items())


def test_restricted_stock_past_its_safe_life_is_suspended(analyse):
    data = f"{DATED}X,1980,2020,557.3\n"
    codes = [analyse(data, year=year, safety=True, **PUBLISHED)["codes"]["X"] for year in (2028, 2029)]
    assert codes == ["B", "J"]


def test_an_estimate_without_a_bound_can_still_end_a_safe_life(analyse):
    data = f"{DATED}X,1960,1985,0.6\nX,1960,1995,0.45\nX,1960,2005,0.3\n"  # 0.015 a year: 6.7 years left
    settings = {"characteristic": "stabilizer", "reference": None, "max_sd": None, "limit": 0.2}
    assert [analyse(data, year=year, **settings)["codes"]["X"] for year in (2011, 2012)] == ["D", "J"]


def test_fresh_stock_on_thin_data_is_undecided_before_it_is_suspended(analyse):
    data = f"{DATED}X,2019,2020,0.99\nY,2019,2020,0.98\nZ,2019,2020,0.985\n"
    settings = {"characteristic": "stabilizer", "reference": 1, "max_sd": None, "limit": 0.2}
    assert [analyse(data, year=year, **settings)["codes"]["X"] for year in (2023, 2024)] == ["D", "J"]


def test_a_doubtful_value_shows_no_life(report):
    data = {"lot": "X", "age": 20, "value": [562, 563, 562.5, 553, 562.2]}
    [ruling] = report(data, **PUBLISHED).result["items"][0]["codes"]
    assert (ruling["code"], ruling["life_left"], ruling["next_test"]) == ("D", None, 2026)


def test_the_worse_a_lot_the_earlier_its_next_test(analyse):
    values = {"good": 563, "near": 556.0, "nearer": 555.5, "nearest": 554.9}
    data = {"lot": list(values), "age": 40 * 12, "value": list(values.values())}
    monthly = {"gamma_c": 0.4313 / 12, "gamma_beta": 2.5196, "time_unit": "months"}
    lots = analyse(data, max_sd=None, limit=554.84, **monthly)["lots"]
    waits = [lots[name]["next_test_age"] - 480 for name in values]
    assert waits[:2] == [60, 12]
    assert 12 >= waits[2] > waits[3] >= 0


def test_the_next_test_by_year(analyse):
    data = "로트,제조년도,시험년도,포구속도\nwide,1980,2020,559\nnew,2010,2020,563\ngone,1970,2020,550\n"
    lots = analyse(data, year=2020, **PUBLISHED)["lots"]
    assert {name: lot["next_test_year"] for name, lot in lots.items()} == {
        "wide": 2021,
        "new": 2025,
        "gone": None,
    }


@pytest.mark.parametrize(
    ("days", "values", "state"),
    [([10, 324], [0.42, 0.12], "past_limit"), ([10, 10], [0.42, 0.12], "suspended"),
     ([10, 324], [0.12, 0.42], "suspended"), ([np.nan, 324], [0.12, 0.42], "suspended")],
)  # fmt: skip
def test_tests_on_different_days_are_different_tests(days, values, state):
    settings = PropellantSettings(characteristic="stabilizer", reference=1, limit=0.2)
    readings = Readings.of_means(np.zeros(2, int), np.full(2, 55.0), np.array(values))
    data = gather(replace(readings, day=np.array(days, float)), settings)
    assert data.age == pytest.approx([55, 55.86] if days == [10, 324] else [55], abs=0.01)
    assert run_study(settings, data).lots[0].state == state


@pytest.mark.parametrize(
    ("day", "rounds", "code"),
    [("2025-01-02", 1, "B"), ("2025-01-13", 4, "B"), ("2025-01-14", 3, "D"), ("2025-01-14", 4, "A"),
     ("2026-01-14", 1, "A")],
)  # fmt: skip
def test_a_few_rounds_days_later_do_not_clear_a_miss(analyse, day, rounds, code):
    wide = "".join(f"X,2000,2024-12-30,{value}\n" for value in (559, 561, 563, 565))  # SD 2.6, against 1.51
    found = analyse(DATED + wide + f"X,2000,{day},562\n" * rounds, **PUBLISHED)
    assert (found["codes"]["X"], "small_retest" in found["ids"]) == (code, code == "D")


@pytest.mark.parametrize("seed", range(4))
def test_a_later_date_never_gives_a(stock, seed):
    table = stock(6 + 3 * seed, 1 + seed % 2, 0.4 * (seed % 3), seed=seed)
    settings = PropellantSettings(reference=563.9, limit=554.84, safety=seed % 2 == 0)
    lot = table.lot.factorize()[0]
    readings = Readings.of_means(lot, table.age.to_numpy(), table.value.to_numpy())
    study = run_study(settings, gather(replace(readings, year=2020.0 + lot % 5), settings))
    gets_a = [
        [found.verdict == "met" and not found.life_ends_soon
         for found in (on_report_date(evidence, date) for evidence in evidence_of(study, Words(study), date))]
        for date in (datetime.date(year, 6, 1) for year in range(2019, 2037))
    ]  # fmt: skip
    assert any(gets_a[0])
    assert not any(gets_a[-1])
    assert (np.diff(np.array(gets_a, int), axis=0) <= 0).all()


@pytest.mark.parametrize("worsened", ["the latest test", "all its tests"])
def test_a_worse_result_does_not_earn_a(worsened):
    assert [seed for seed in range(3) if earns_a_by_worsening(seed, WORSENED[worsened], steps=5)] == []


def test_the_example_has_one_life_and_one_next_test_for_each_lot(chapters):
    report = asrp_report.evaluate(EXAMPLES / "propellant" / "report.toml")
    [item] = report.result["items"]
    rulings = {ruling["subject"]: ruling for ruling in item["codes"]}
    lots = [analysis["values"]["lots"] for analysis in report.result["analyses"]]
    kept = {name for name, ruling in rulings.items() if ruling["code"] != "H"}
    assert set(rulings) - kept == {"SYN-68-01", "SYN-74-04"}
    for name in kept:
        shortest = min(each[name]["remaining_lower"] + each[name]["test_year"] - 2026 for each in lots)
        assert rulings[name]["life_left"] == pytest.approx(shortest)
    assert [name for name, ruling in rulings.items() if ruling["next_test"] is None] == sorted(
        set(rulings) - kept
    )
    assert not any(
        c["id"] == "wild_value" for analysis in report.result["analyses"] for c in analysis["cautions"]
    )
    velocity, stabilizer = chapters(report)
    assert velocity.method == stabilizer.method
    assert str(velocity.results[-1].blocks[1].caption) == "Muzzle velocity: Age at the limit (years)"
    assert [
        [(str(f.label), str(f.value), f.verdict) for f in c.key_figures] for c in (velocity, stabilizer)
    ] == [
        [("Muzzle velocity, worst lot", "557.51\u00a0m/s", "missed")],
        [("Stabilizer content, worst lot", "0.100%", "missed"), ("Shortest life left", "2.7 years", None)],
    ]
    assert ["The storage life is" in repr(c.results) for c in (velocity, stabilizer)] == [False, True]

"""Wild values, bounds, temperatures, and the readings of a safety characteristic."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from asrp_plugins.propellant.model.measurements import Readings, gather
from asrp_plugins.propellant.model.study import run_study
from asrp_plugins.propellant.settings import PropellantSettings
from asrp_report import InputError

STABILIZER = {"characteristic": "stabilizer", "reference": 1.0, "limit": 0.2, "max_sd": None}
PUBLISHED = {"gamma_c": 0.4313, "gamma_beta": 2.5196}


def assays(*extra):
    """Ten lots that lose about 0.012 a year, tested three times, and further (lot, age, value) rows."""
    steps = np.random.default_rng(3).gamma(10, 0.012, (10, 3)).cumsum(axis=1)
    rows = [(f"L{lot}", 10 * (n + 1), round(1 - steps[lot, n], 3)) for lot in range(10) for n in range(3)]
    return pd.DataFrame([*rows, *extra], columns=["lot", "age", "value"])


def rounds(*values):
    return {"lot": "X", "age": 20, "value": values}


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        (rounds(563, 0, 562), {}, "row 3.*Ageing cannot take"),
        (rounds(563, 56.2), {}, "row 3.*Ageing cannot take"),
        (rounds(5630, 562), {}, "row 2.*Ageing cannot take"),
        (rounds(563, 0, 562), {"reference": None, "limit": 555}, "row 3"),
        (rounds(0.3, 10.0), STABILIZER, "row 3.*between 0 and 2"),
        (rounds(0.3, -0.1), STABILIZER, "row 3.*between 0 and 2"),
        (rounds(0.3, 0.4, 35), STABILIZER | {"reference": None}, "row 4"),
        ("lot,age,value\nX,1990,562\n", {}, "more than 150 years"),
        (rounds(0.3), STABILIZER | {"safety": False}, "always a matter of safety"),
    ],
)
def test_impossible_values_are_refused(report, data, settings, message):
    with pytest.raises(InputError, match=message):
        report(data, **settings)


@pytest.mark.parametrize(
    ("values", "code", "row"),
    [
        ((562, 563, 562.5, 553, 562.2), "D", 5),  # one round alone puts the scatter outside the grade
        ((562, 563, 562.5, 520, 562.2), "D", 5),  # and here the mean past the limit
        ((562, 552), "D", 3),
        ((560, 560.5, 560.2, 569, 560.4), "D", 5),
        ((557, 557.5, 557.2, 547, 557.4), "B", 5),  # outside the grade with it and without it
        ((560, 562, 564, 566, 563), "B", None),
    ],
)
def test_a_lone_outlier_decides_no_code_and_is_named(analyse, values, code, row):
    result = analyse(rounds(*values), **PUBLISHED)
    assert (result["codes"], "wild_value" in result["ids"]) == ({"X": code}, row is not None)
    assert (f"(row {row})" in result["recommendations"]["X"]["reason"]) == (row is not None)


@pytest.mark.parametrize(
    ("tests", "code", "kind"),
    [
        ([(40, 0.5), (50, 0.38)], "A", None),
        ([(40, 0.5), (50, 0.32), (60, 0.91)], "D", "recovery"),
        ([(60, 0.95)], "D", "recovery"),
        ([(10, 0.88), (12, 0.45)], "D", "sudden_loss"),
        ([(30, 0.64), (40, 0.052)], "H", "sudden_loss"),
        ([(50, 0.4), (50, 0.42), (50, 0.19)], "J", "reading_past"),
        ([(50, 0.19), (52, 0.35), (54, 0.34)], "J", "earlier_past"),
    ],
)
def test_stabilizer_that_rises_falls_or_was_once_past_the_limit(analyse, tests, code, kind):
    result = analyse(assays(*(("X", *test) for test in tests)), **STABILIZER)
    found = [doubt["kind"] for doubt in result["lots"]["X"]["doubts"]]
    assert (result["codes"]["X"], found[:1]) == (code, [kind] if kind else [])
    assert result["recommendations"]["X"]["safety"] == (code in "HJ")
    assert ("(row 3" in result["recommendations"]["X"]["reason"]) == (kind is not None)


def test_a_sudden_loss_withholds_a_only_if_its_pace_would_end_the_life(analyse):
    # 0.3 lost in four years leaves 0.4 above the limit: 5.33 years at that pace.
    result = analyse(assays(("X", 8, 0.9), ("X", 12, 0.6)), **STABILIZER)
    assert (result["codes"]["X"], "wild_value" in result["ids"]) == ("A", True)
    assert 3 < result["lots"]["X"]["remaining_lower"] <= 0.4 / 0.075 + 1e-9
    assert analyse(assays(("X", 11, 0.9), ("X", 12, 0.6)), **STABILIZER)["codes"]["X"] == "D"


def test_rounds_that_lie_close_by_chance_do_not_make_the_next_an_outlier(analyse):
    usual = [(f"L{lot}", 20, value) for lot in range(6) for value in (560.7, 562, 563.3)]
    table = pd.DataFrame(
        [*usual, *(("X", 20, v) for v in (563.5, 563.6, 558.7))], columns=["lot", "age", "value"]
    )
    result = analyse(table, **PUBLISHED)
    assert (result["codes"]["X"], "wild_value" in result["ids"]) == ("B", False)


@pytest.mark.parametrize(("safety", "code"), [(True, "J"), (None, "D"), (False, "A")])
def test_a_reading_of_another_characteristic_past_its_limit(analyse, safety, code):
    data = assays(*(("X", 40, value) for value in (0.19, 0.5, 0.6, 0.8)))
    assert analyse(data, **STABILIZER | {"characteristic": "other", "safety": safety})["codes"]["X"] == code


@pytest.mark.parametrize(
    ("head", "settings", "code"),
    [
        ("로트,저장기간,안정제 함량", {}, "J"),
        ("로트,저장기간,안정제 함량(%)", {}, "J"),
        ("로트,저장기간,잔류량", {}, "J"),
        ("Stabilizer results\nLot,Age,Value", {}, "J"),
        ("Lot,Age,Stabilizer", {"characteristic": "other", "safety": False}, "J"),
        ("Lot,Age,Value", {}, "D"),  # nothing names it, but no velocity falls from 1 to 0.2
    ],
)
def test_stabilizer_is_not_averaged_as_if_it_were_velocity(analyse, head, settings, code):
    rows = "".join(f"X,30,{value}\n" for value in (0.7, 0.65, 0.6, 0.5, 0.35, 0.19))
    result = analyse(f"{head}\n{rows}", reference=1, limit=0.2, max_sd=None, **settings)
    reason = result["recommendations"]["X"]["reason"]
    assert (result["codes"], "characteristic_mismatch" in result["ids"]) == ({"X": code}, True)
    assert "One reading, 0.190" in reason
    assert "velocity" not in reason and "m/s" not in reason


def test_a_title_that_names_stabilizer_leaves_velocities_as_they_are(analyse):
    result = analyse("Stabilizer and firing tests\nLot,Age,Value\nX,20,562\n", **PUBLISHED)
    assert (result["codes"], "characteristic_mismatch" in result["ids"]) == ({"X": "A"}, False)


@pytest.mark.parametrize(("least", "suspended"), [((0.15, 0.58), ["X"]), ((0.2, 0.2), [])])
def test_the_least_reading_beside_a_mean_counts_unless_it_is_the_specification(analyse, least, suspended):
    data = {"lot": ["X", "Y"], "age": 30, "stabilizer": [0.55, 0.6], "Min": least}
    assert [lot for lot, code in analyse(data, **STABILIZER)["codes"].items() if code == "J"] == suspended


def test_an_earlier_reading_past_a_limit_that_may_be_of_safety_stays_in_doubt(analyse):
    data = assays(("X", 30, 0.19), ("X", 30, 0.7), ("X", 30, 0.9), ("X", 32, 0.58), ("X", 34, 0.56))
    assert analyse(data, **STABILIZER | {"characteristic": "other"})["codes"]["X"] == "D"


def test_a_velocity_once_past_the_limit_needs_two_later_tests(analyse):
    once = "lot,age,value\nX,20,554\nX,30,561\n"
    assert analyse(once, **PUBLISHED)["codes"] == {"X": "D"}
    result = analyse(once + "X,31,561\n", **PUBLISHED)
    assert (result["codes"], "earlier_crossing" in result["ids"]) == ({"X": "A"}, True)


@pytest.mark.parametrize(
    ("value", "bound", "state"),
    [(0.05, -1, "past_limit"), (0.2, -1, "past_limit"), (0.5, -1, "doubtful"), (0.1, 1, "doubtful"),
     (0.5, 1, "sound")],
)  # fmt: skip
def test_a_bound_decides_only_what_it_shows(value, bound, state):
    data, settings = assays(("X", 45, value)), PropellantSettings(**STABILIZER)
    readings = Readings.of_means(pd.factorize(data.lot)[0], data.age.to_numpy(float), data.value.to_numpy())
    readings = replace(readings, bound=np.append(np.zeros(30), bound))
    assert run_study(settings, gather(readings, settings)).lots[-1].state == state


def heated(header, temperatures, ages="age", values="0.9"):
    return f"lot,{header},{ages},value\n" + "".join(
        f"L{n},{degrees},{'1990,2020' if ',' in ages else 20},{values}\n" for n, degrees in enumerate(temperatures)
    )  # fmt: skip


YEARS, DAYS = "manufacture_year,test_year", {"time_unit": "days"}


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        (heated("Temperature (C)", [60, 70, 80]), STABILIZER | DAYS, r"accelerated ageing \(at 60, 70 and 80"),
        (heated("노화온도", ["65.5℃"] * 2), STABILIZER | DAYS, "only the tests of lots that aged in storage"),
        (heated("Oven temp", [65] * 2), STABILIZER, "Did the lots age in storage"),
        (heated("온도", ["상온", "65"], YEARS), STABILIZER, "accelerated ageing"),
        (heated("Temp", [70] * 2, values="563"), DAYS, "accelerated ageing"),
        (heated("장약온도", [-40, 21, 52], values="563"), {}, "row 2.*fired at different temperatures"),
        (heated("Temp", ["hot", "ambient"], values="563"), {}, "fired at different temperatures"),
    ],
)  # fmt: skip
def test_oven_ageing_and_mixed_firing_temperatures_are_refused(report, data, settings, message):
    with pytest.raises(InputError, match=message):
        report(data, **settings)


@pytest.mark.parametrize(
    ("data", "settings", "caution"),
    [
        (heated("Temp", [18, 25, "room"]), STABILIZER, None),
        (heated("Temp (°F)", [70, 72], values="563"), {}, None),
        (heated("Storage temp", [10, 25], values="563"), {}, None),
        (heated("Temp", [52, 52], values="563"), {}, "firing_temperature"),
        (heated("Test temp", [65.5, 65.5], YEARS), STABILIZER, "test_temperature"),
    ],
)
def test_other_temperatures_are_accepted(analyse, data, settings, caution):
    found = [name for name in analyse(data, **settings)["ids"] if name.endswith("_temperature")]
    assert found == ([caution] if caution else [])

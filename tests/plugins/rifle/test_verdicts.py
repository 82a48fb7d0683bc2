"""Codes and cautions."""

import math

import pytest

GROUPS = "group,failures\nBarrel,120\nBolt,80\n"


@pytest.mark.parametrize(("required", "code"), [(200, "A"), (250, "D"), (300, "F"), (None, None)])
def test_the_code_follows_the_interval(analyse, periods, required, code):
    settings = {"required_mrbf": required} if required else {}
    found = analyse(periods(40, 42, 38, 41, 39), groups=GROUPS, **settings)
    assert found["code"] == code
    assert found["interval"] == found["poisson_interval"]
    assert ("Barrel" in found["reason"]) == (code == "F")


def test_overdispersion_takes_away_an_a(analyse, periods):
    found = analyse(periods(500, 300, 480, 320, 400), required_mrbf=23)
    assert found["poisson_interval"]["lower"] > 23 > found["interval"]["lower"]
    assert (found["code"], found["ids"]) == ("D", {"overdispersed", "latest_period_misses"})


def test_under_wear_the_present_mrbf_is_judged(analyse, periods):
    found = analyse(periods(10, 30, 50, 70, 90), required_mrbf=160)
    assert (found["mrbf"], found["power_law"]["present_mrbf"]) == pytest.approx((200, 100))
    assert found["code"] == "F"
    assert "wearing_out" in found["ids"]


def test_a_late_rise_that_only_the_laplace_test_shows_is_wear(analyse, periods):
    found = analyse(periods(1300, 1000, 1100, 1250, 1450, 1700, 2000), required_mrbf=5)
    assert found["power_law"]["trend_p"] > 0.05 > found["laplace"]["p"]
    # The power law fails its check, so the last two periods, with a quarter of the failures, are judged.
    assert (found["decision"]["basis"], found["decision"]["mrbf"]) == ("recent", 20_000 / 3700)
    assert {"wearing_out", "poor_fit"} <= found["ids"]


@pytest.mark.parametrize(("required", "code"), [(50, "D"), (200, "F")])
def test_wear_without_a_fit_earns_no_a_from_the_mean(analyse, required, code):
    rows = [f"{rounds},failure" for rounds in (0, *range(9000, 10_000, 50))]  # Lately one in 50 rounds.
    found = analyse("\n".join(["rounds,event", *rows, "10000,end"]), required_mrbf=required)
    assert found["interval"]["lower"] > 200
    assert (found["code"], found["ids"]) == (code, {"wearing_out", "no_trend_fit"})


def test_improvement_earns_no_credit(analyse, periods):
    found = analyse(periods(100, 41, 32, 27, 24), required_mrbf=450)
    assert found["decision"]["mrbf"] == found["mrbf"]
    assert "improving" in found["ids"]


@pytest.mark.parametrize(("required", "code"), [(5000, "A"), (6000, "D")])
def test_no_failures_give_a_lower_bound_only(analyse, periods, required, code):
    found = analyse(periods(0, 0), required_mrbf=required)
    assert found["interval"] == {"lower": pytest.approx(20_000 / -math.log(0.025)), "upper": None}
    assert (found["mrbf"], found["code"]) == (None, code)
    assert "no_failures" in found["ids"]


@pytest.mark.parametrize(
    "data",
    [
        "period,rounds,failures\n2020,900,30\n",
        "period,rounds,failures\n2020,900,0\n2021,900,0\n2022,900,6\n",
        "period,rounds,failures\n2020,900,6\n2021,900,0\n",
        "rounds,event\n50,failure\n900,end\n",
        "rounds,event\n0,failure\n50,failure\n900,end\n",
        "rounds,event\n50,failure\n50,failure\n",
    ],
)
def test_a_fit_that_the_data_cannot_identify_is_null_and_the_rest_stands(analyse, data):
    found = analyse(data)
    assert set(found["power_law"].values()) == {None}
    assert "no_trend_fit" in found["ids"]
    assert found["mrbf"] == found["rounds"] / found["failures"]


@pytest.mark.parametrize(
    ("failures", "required", "caution"),
    [
        ((52, 36, 40), 190, "constant_rate_assumed"),
        ((37, 39, 38, 41, 40, 42, 43, 44), 208, "wear_not_excluded"),
        ((40, 45, 38, 42, 36, 41, 39, 40, 37, 80), 170, "latest_period_misses"),
    ],
)
def test_a_pass_in_doubt_is_left_open(analyse, periods, failures, required, caution):
    found = analyse(periods(*failures), required_mrbf=required)
    assert (found["code"], found["interval"]["lower"] > required) == ("D", True)
    assert caution in found["ids"]


def test_weapons_added_up_by_period_are_still_compared(analyse):
    found = analyse("weapon,period,rounds,failures\nA,2019,900,1\nB,2019,900,30\n", required_mrbf=35)
    assert found["code"] == "D"
    assert "scatter between weapons" in found["reason"]


def test_weapons_that_differ_widen_the_interval(analyse):
    rows = [f"A,{rounds},failure" for rounds in range(20, 1000, 40)] + ["B,500,failure"]
    found = analyse("\n".join(["weapon,rounds,event", *rows, "A,1000,end", "B,1000,end", "C,1000,end"]))
    assert (found["rounds"], found["failures"]) == (3000, 26)
    assert found["interval"]["lower"] < found["poisson_interval"]["lower"]
    assert "weapons_differ" in found["ids"]


@pytest.mark.parametrize(
    ("settings", "caution"),
    [
        ({"groups": "group,failures\nBarrel,120\n"}, "groups_do_not_sum"),
        ({"groups": GROUPS, "parts": "part,group,failures\nPin,Bolt,81\n"}, "parts_exceed"),
        ({"parts": "part,failures\nMagazine,9\n", "periodic_parts": ["magazine"]}, "periodic_in_counts"),
        ({"periodic_parts": ["Magazine"]}, "periodic_part_unmatched"),
    ],
)
def test_tables_that_disagree(analyse, periods, settings, caution):
    assert analyse(periods(40, 42, 38, 41, 39), **settings)["ids"] == {caution}

"""A code holds on the day of signing, and advice that is followed leads where it says."""

import re
import shutil
from importlib.resources import files

import numpy as np
import pytest

import asrp_report
from asrp_plugins.pgm.model.cep.group import Group
from asrp_plugins.pgm.model.cep.rayleigh import CepDesign
from asrp_plugins.pgm.model.cep.verdict import judge_distances
from asrp_plugins.pgm.model.rate.plans import Design, Score
from asrp_plugins.pgm.model.rate.second_stage import extension, undecided_hits
from asrp_plugins.pgm.model.rate.verdict import judge

STUDY = {"required_hit_rate": 0.8, "cost_per_shot": 15}
CEP = {"required_cep": 10, "confidence": 0.9}


@pytest.mark.parametrize(
    ("year", "hits", "code", "is_overdue"),
    [(2020, 12, "A", False), (2019, 12, "A", True), (2015, 12, "D", False), (1990, 5, "J", False)],
)
def test_a_pass_expires_and_a_fail_does_not(analyse, year, hits, code, is_overdue):
    analysis = analyse(**STUDY, shots=14, hits=hits, test_year=year)
    assert (analysis["code"], "test_overdue" in analysis["ids"]) == (code, is_overdue)


def test_a_trial_is_as_old_as_its_first_shot(analyse):
    csv = "사격일자,오차거리\n2015-12-30,2\n2016-01-04,3\n2016-01-05,1\n"
    assert [analyse(csv, **CEP, longest_interval=years)["code"] for years in (5, 6)] == ["D", "A"]


def test_an_old_undecided_trial_is_not_extended(analyse):
    values = analyse(**STUDY, shots=11, hits=8, test_year=2019)["values"]
    assert (values["extension"], values["new_trial"]["shots"]) == (None, 14)


def test_an_undecided_trial_is_due_now(analyse):
    assert analyse(**STUDY, shots=11, hits=8, test_year=2024)["next_test"] == 2025


def test_the_sample_passes_in_any_year(tmp_path):
    spec = shutil.copytree(files("asrp_plugins.pgm") / "sample", tmp_path / "sample") / "report.toml"
    spec.write_text(spec.read_text("utf-8").replace("[report]", "[report]\ndate = 2099-01-01"), "utf-8")
    assert asrp_report.evaluate(spec).result["analyses"][0]["recommendations"][0]["code"] == "A"


def test_a_later_report_date_never_turns_the_code_into_a(analyse):
    rng = np.random.default_rng(1)
    for _ in range(2):
        distances = "miss_distance\n" + "\n".join(map(str, rng.rayleigh(rng.uniform(3, 8), 10)))
        for trial in (STUDY | {"shots": 11, "hits": int(rng.integers(8, 12))}, CEP | {"csv": distances}):
            years = [2010, *np.sort(rng.integers(2011, 2020, 1)), 2020]
            passes = [analyse(**trial, test_year=2010, date=f"{year}-07-01")["code"] == "A" for year in years]
            assert passes == sorted(passes, reverse=True)
            assert not passes[-1]


def test_a_hit_turned_to_a_miss_never_brings_a_pass_nor_does_forgetting_first_shots():
    rng, extended = np.random.default_rng(1), 0
    for _ in range(12):
        design = Design.from_error(
            *rng.uniform([0.5, 0.15, 0.05, 0.05], [0.95, 0.4, 0.4, 0.4]).round(2).tolist()
        )
        shots = int(rng.integers(1, 16))
        passes = [judge(design, Score(shots, hits)).verdict == "met" for hits in range(shots + 1)]
        assert passes == sorted(passes)
        if plan := extension(design, shots, 30):
            passes = [plan.verdict(Score(plan.shots, hits)) == "met" for hits in range(plan.shots + 1)]
            assert passes == sorted(passes)
            assert plan.pass_mark not in undecided_hits(design, shots)
            assert judge(design, Score(plan.shots, plan.pass_mark - 1)).verdict != "met"
            extended += 1
    assert extended >= 3


def test_a_longer_distance_never_brings_a_pass():
    rng, lost = np.random.default_rng(1), 0
    for _ in range(50):
        design, shots = CepDesign(1, *rng.uniform(0.05, 0.4, 2)), int(rng.integers(1, 20))
        points = rng.normal([rng.uniform(0, 0.8), 0], rng.uniform(0.1, 0.6, 2), (shots, 2))
        passes = []
        for _ in range(8):
            result = judge_distances(design, Group(np.hypot(*points.T), points))
            passes.append(result.verdict == "met")
            points[rng.integers(shots)] *= 1 + rng.exponential(2)
        assert passes == sorted(passes, reverse=True)
        lost += passes[0] and not passes[-1]
    assert lost > 12


@pytest.mark.parametrize(("shots", "hits"), [(11, 8), (9, 7), (13, 10)])
def test_following_the_advice_gives_the_verdict_that_it_promised(analyse, shots, hits):
    detail = analyse(**STUDY, shots=shots, hits=hits)["action"]["detail"]
    more, needed = re.match(r"Fire (\d+) more; (\w+) must hit to pass.", detail).groups()
    needed = int(needed if needed.isdecimal() else more)
    entry = STUDY | {"first_shots": shots, "shots": shots + int(more)}
    assert [analyse(**entry, hits=hits + scored)["code"] for scored in (needed, needed - 1)] == ["A", "J"]


def test_an_extended_trial_ends_as_soon_as_its_outcome_is_certain(analyse):
    first = "hit\n" + "O\n" * 8 + "X\n" * 3
    going_on, failed = (analyse(first + more, **STUDY, first_shots=11) for more in ("O\n", "O\nX\n"))
    assert (going_on["code"], failed["code"]) == ("D", "J")
    assert going_on["action"]["detail"].startswith("Fire 3 more; all must hit to pass.")


def test_the_budget_must_also_pay_for_the_shots_already_fired(analyse):
    """5 hits in 7 take a new trial of 14, so 21 shots in all. A shot costs 15."""
    enough, short = (analyse(**STUDY, shots=7, hits=5, budget=15 * shots) for shots in (21, 20))
    assert short["ids"] - enough["ids"] == {"over_budget"}


def test_a_lapsed_pass_with_a_stray_shot_is_told_to_repeat_its_trial(analyse):
    distances = "miss_distance\n" + "\n".join(map(str, [*np.linspace(1, 9, 13), 200]))
    analysis = analyse(distances, **CEP, test_year=2005)
    assert (analysis["expired"], analysis["action"]["rounds"]) == (True, 14)


def test_only_a_trial_of_some_size_can_show_that_a_new_one_is_hopeless(analyse):
    one, several = (analyse("miss_distance\n" + rows, **CEP) for rows in ("13", "4\n7\n10\n12\n15\n19"))
    assert (one["code"], several["code"]) == ("D", "D")
    assert one["action"]["rounds"] > 5
    assert (several["action"]["rounds"], several["action"]["what"]) == (None, None)


def test_the_plan_within_a_budget_is_judged_as_promised_at_the_risks_that_it_names(pages, analyse):
    text = pages(**STUDY, budget=160).whole
    pattern = r"(?s)best plan is (\d+) shots, passing at (\d+).*alpha = ([\d.]+) and beta = ([\d.]+)\."
    shots, mark, alpha, beta = map(float, re.search(pattern, text).groups())
    entry = STUDY | {"alpha": alpha, "beta": beta, "shots": int(shots)}
    assert [analyse(**entry, hits=int(hits))["code"] for hits in (mark, mark - 1)] == ["A", "J"]

"""CEP trials, against scipy.stats."""

from itertools import count

import numpy as np
import pytest
from scipy import stats

from asrp_plugins.pgm.model.cep.group import Group
from asrp_plugins.pgm.model.cep.rayleigh import CepDesign
from asrp_plugins.pgm.model.cep.verdict import judge_distances
from asrp_report import InputError

SAMPLE = np.random.default_rng(3).rayleigh(6, 15).round(2)
RISKS = {"alpha": 0.05, "beta": 0.2}


def csv(distances):
    return "miss_distance\n" + "".join(f"{distance}\n" for distance in distances)


def test_estimate_bounds_and_t_test(analyse):
    result = analyse(csv(SAMPLE), required_cep=8, **RISKS)["values"]["result"]
    cep = stats.rayleigh.median(*stats.rayleigh.fit(SAMPLE, floc=0))
    bounds = cep * np.sqrt(30 / stats.chi2.ppf([0.95, 0.2], 30))
    assert [result["cep"], result["lower_bound"], result["upper_bound"]] == pytest.approx([cep, *bounds])
    assert result["p_value"] == pytest.approx(stats.ttest_1samp(SAMPLE, 8, alternative="greater").pvalue)


@pytest.mark.parametrize(("ratio", "code"), [(1.5, "A"), (1.05, "D"), (0.6, "J")])
def test_code_rests_on_the_bounds_whatever_the_unit_or_order(analyse, ratio, code):
    required = ratio * np.sqrt(np.log(2) * np.mean(SAMPLE**2))
    metres = analyse(csv(SAMPLE), required_cep=float(required), **RISKS)
    assert analyse(csv(SAMPLE[::-1]), required_cep=float(required), **RISKS)["values"] == metres["values"]
    centimetres = analyse(csv(100 * SAMPLE), required_cep=float(100 * required), distance_unit="cm", **RISKS)
    assert metres["code"] == centimetres["code"] == code


def test_the_plan_against_a_worse_reference_and_the_studys_formula(analyse):
    values = analyse(required_cep=10, reference_cep=13, sigma=4, **RISKS)["values"]
    needed = next(n for n in count(1) if stats.chi2.ppf(0.95, 2 * n) <= 1.69 * stats.chi2.ppf(0.2, 2 * n))
    assert values["exact"]["shots"] == needed
    assert values["formula"]["shots"] == 11  # ((1.645 + 0.842) × 4 / 3)² = 10.99


@pytest.mark.parametrize(("reference", "risk"), [(0.7, 0.1), (0.8, 0.3), (0.85, 0.1)])
def test_a_plans_makers_risk_is_that_of_its_printed_conditions(reference, risk):
    design = CepDesign(1, risk, risk)
    plan = design.exact_plan(reference)
    r = np.random.default_rng(1).rayleigh(reference / stats.rayleigh.median(), (10_000, plan.shots))
    inside = (r <= 1).sum(axis=1)
    passes = np.sqrt(np.log(2) * np.mean(r**2, axis=1)) <= plan.pass_limit
    passes &= (r.clip(0.5, 1.5).mean(axis=1) <= design.capped_limit(plan.shots)) & (2 * inside >= plan.shots)
    passes |= inside > stats.binom.isf(risk / 10, plan.shots, 0.5)
    assert plan.producer_risk == pytest.approx(1 - passes.mean(), abs=0.015)
    assert plan.producer_risk <= risk < design.plan(plan.shots - 1, reference).producer_risk


def test_ordinary_distances_are_judged_by_the_chi_square_bounds():
    for shots in (8, 14, 30):
        for cep in np.arange(0.6, 1.5, 0.05):
            r = stats.rayleigh.ppf((np.arange(shots) + 0.5) / shots) * cep / stats.rayleigh.median()
            lower, upper = np.sqrt(2 * np.log(2) * np.sum(r**2) / stats.chi2.ppf([0.9, 0.1], 2 * shots))
            expected = "met" if upper <= 1 else "missed" if lower > 1 else "open"
            assert judge_distances(CepDesign(1, 0.1, 0.1), Group(r)).verdict == expected


def test_shots_to_decide_is_the_first_total_whose_bound_clears():
    result = judge_distances(CepDesign(9.5, 0.1, 0.1), Group([10.0] * 4))
    needed = next(n for n in count(5) if 100 * np.log(2) * 2 * n / stats.chi2.ppf(0.1, 2 * n) <= 9.5**2)
    assert result.shots_to_decide == needed


@pytest.mark.parametrize(
    ("distances", "by_bounds", "code", "ids"),
    [
        (np.linspace(10.1, 10.5, 30), "met", "J", {"not_rayleigh"}),
        (np.linspace(8, 11, 14), "met", "D", {"not_rayleigh"}),
        (
            [2, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 200],
            "missed",
            "D",
            {"wild_distance"},
        ),
        ([3, 5, 7, 8, 9, 11, 12, 13, 14, 15, 16, 200], "missed", "D", {"wild_distance"}),
        ([*range(8, 30), 200], "missed", "J", {"wild_distance"}),
        ([*np.linspace(1, 9, 13), 200], "missed", "A", {"wild_distance"}),
        ([0, 0, 0, 4, 7, 9, 11, 13], "met", "A", {"zero_distance"}),
    ],
)
def test_a_pattern_that_is_not_rayleigh_is_not_judged_by_the_bounds_alone(
    analyse, distances, by_bounds, code, ids
):
    analysis = analyse(csv(distances), required_cep=10, confidence=0.9)
    assert (analysis["values"]["result"]["rayleigh_verdict"], analysis["code"]) == (by_bounds, code)
    assert ids <= analysis["ids"]


def test_a_pass_with_a_poor_fit_does_not_quote_the_rayleigh_estimate(analyse):
    analysis = analyse(csv(np.linspace(7, 9.5, 14)), required_cep=10, confidence=0.9)
    assert analysis["code"] == "A"
    assert "shape check" in analysis["reason"]
    assert "estimated" not in analysis["reason"]


def test_a_wild_distance_is_named_by_its_row(analyse):
    cautions = analyse(csv([*SAMPLE[:3], 200, *SAMPLE[3:]]), required_cep=10, **RISKS)["cautions"]
    assert any("row 5 missed by 200" in caution["text"] for caution in cautions)


def test_simulated_risks_and_false_alarms_of_the_fit_check():
    rng = np.random.default_rng(1)
    samples = rng.rayleigh(1 / stats.rayleigh.median(), (600, 8)).tolist()
    results = [judge_distances(CepDesign(1, **RISKS), Group(sample)) for sample in samples]
    assert np.mean([r.rayleigh_verdict == "met" for r in results]) == pytest.approx(0.2, abs=0.04)
    assert np.mean([r.rayleigh_verdict == "missed" for r in results]) == pytest.approx(0.05, abs=0.02)
    assert np.mean([r.fits_rayleigh is False for r in results]) == pytest.approx(0.05, abs=0.02)
    biased = stats.rice.rvs(2, size=(300, 60), random_state=rng) / stats.rice.median(2)
    results = [judge_distances(CepDesign(1, 0.1, 0.1), Group(sample)) for sample in biased.tolist()]
    assert np.mean([r.rayleigh_verdict == "met" for r in results]) > 0.4
    assert np.mean([r.verdict == "met" for r in results]) < 0.13


@pytest.mark.parametrize(("header", "unit"), [("탄착오차(미터)", "m"), ("miss_distance (ft)", "Feet")])
def test_a_header_may_spell_the_unit_another_way(analyse, header, unit):
    assert analyse(f"{header}\n1\n2\n", required_cep=10, distance_unit=unit, **RISKS)["code"] == "A"


def test_a_second_requirement_is_never_dropped_in_silence(analyse):
    analysis = analyse(csv(SAMPLE), required_cep=10, required_hit_rate=0.8, **RISKS)
    assert "requirement_not_judged" in analysis["ids"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "similar system"),
        ({"reference_cep": 10}, "equals required_cep"),
        ({"reference_cep": 9.99}, "more than 10,000 shots"),
        ({"sigma": 3}, "without reference_cep"),
        ({"shots": 4, "hits": 3}, "not of the kind"),
        ({"csv": csv([0, 0])}, "Every miss distance is 0"),
        ({"csv": "탄착오차(ft)\n12\n"}, "in ft, but the analysis is set to m. Set distance_unit"),
        ({"csv": "탄착오차\n12 ft\n"}, "in ft, but the analysis is set to m. Set distance_unit"),
        ({"csv": "miss_distance [m]\n12\n", "distance_unit": "km"}, "in m, but the analysis is set to km"),
        ({"csv": csv([1, -2])}, "row 3"),
        ({"csv": "hit,miss_distance\n1,2\n", "required_hit_rate": 0.8}, "two analyses"),
    ],
)
def test_refusals(analyse, settings, words):
    with pytest.raises(InputError, match=words):
        analyse(required_cep=10, **RISKS, **settings)

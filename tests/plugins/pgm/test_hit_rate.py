"""Hit-rate trials, from the settings to the code."""

import pytest
from scipy import stats

from asrp_plugins.pgm.model.study import default_error
from asrp_plugins.pgm.model.terms import terms_of
from asrp_plugins.pgm.settings import TrialSettings
from asrp_report import InputError

STUDY = {"required_hit_rate": 0.8, "cost_per_shot": 15}


def test_the_studys_example_is_undecided(analyse):
    analysis = analyse(**STUDY, shots=11, hits=8)
    values, result = analysis["values"], analysis["values"]["result"]
    sizes = {
        name: (values[name]["shots"], values[name]["pass_mark"]) for name in ("formula", "published", "exact")
    }
    assert sizes == {"formula": (12, 9), "published": (11, 8), "exact": (14, 11)}
    assert (analysis["code"], analysis["ids"]) == ("D", {"risk_exceeded", "default_risks"})
    assert (result["accepted"], result["ratio_accepted"]) == (True, False)
    assert result["consumer_risk"] == pytest.approx(stats.binom.sf(7, 11, 0.68))
    action = [analysis["action"][key] for key in ("detail", "rounds", "cost", "cost_unit")]
    order = "Fire 4 more; all must hit to pass. One miss fails it. A fail must be investigated. "
    order += "Do not accept the weapon until it passes."
    assert action == [order, 4, 6000, "million won"]


def test_result_agrees_with_scipy_at_unequal_risks(analyse):
    result = analyse(required_hit_rate=0.85, alpha=0.05, beta=0.2, shots=40, hits=31)["values"]["result"]
    less, greater = (stats.binomtest(31, 40, 0.85, side) for side in ("less", "greater"))
    t = stats.ttest_1samp([1] * 31 + [0] * 9, 0.85, alternative="less")
    assert result["p_value"] == pytest.approx(less.pvalue)
    assert result["lower_bound"] == pytest.approx(greater.proportion_ci(0.8).low)
    assert result["upper_bound"] == pytest.approx(less.proportion_ci(0.95).high)
    assert (result["t_test"]["statistic"], result["t_test"]["p_value"]) == pytest.approx(
        (t.statistic, t.pvalue)
    )


@pytest.mark.parametrize(
    ("shots", "hits", "code", "caution"),
    [
        (11, 7, "J", "risk_exceeded"),
        (14, 10, "J", "risk_exceeded"),
        (14, 11, "A", "passed_below_required"),
        (14, 14, "A", "risk_exceeded"),
        (1, 1, "D", "risk_exceeded"),
        (1000, 750, "J", "risk_exceeded"),  # rules out 68%, but rejection comes first
    ],
)
def test_codes(analyse, shots, hits, code, caution):
    analysis = analyse(**STUDY, shots=shots, hits=hits)
    assert analysis["code"] == code
    assert caution in analysis["ids"]


def test_a_plan_that_holds_both_risks_raises_no_caution_and_no_code(analyse):
    analysis = analyse(required_hit_rate=0.9, relative_error=0.9, confidence=0.8)
    assert (analysis["code"], analysis["verdict"], analysis["ids"]) == (None, "none", set())
    assert analysis["values"]["result"] is None


@pytest.mark.parametrize(("cost", "risk"), [(9.99, 0.3), (10, 0.32), (20, 0.34), (49.9, 0.38), (50, 0.4)])
def test_tier_edges(cost, risk):
    terms = terms_of(TrialSettings(cost_per_shot=cost))
    assert (terms.alpha, terms.beta) == (risk, risk)


def test_own_tiers_and_given_risks_replace_the_studys(analyse):
    tiers = [{"from_cost": 0, "confidence": 0.8}, {"from_cost": 15, "confidence": "75%"}]
    terms = terms_of(TrialSettings(**STUDY, tiers=tiers))
    assert (terms.alpha, terms.is_agreed) == (0.25, True)
    values = analyse(**STUDY, confidence=0.8)["values"]
    assert (values["design"]["beta"], values["published"]) == (0.2, None)


@pytest.mark.parametrize(("required", "error"), [(0.3, 0.3), (0.65, 0.225), (0.97, 0.1)])
def test_default_relative_error(required, error):
    assert default_error(required) == error


def test_a_budget_is_divided_as_typed(analyse):
    terms = {"required_hit_rate": 0.8, "confidence": 0.68, "cost_per_shot": 0.1}
    enough, short = (analyse(**terms, budget=budget) for budget in (1.4, 1.39))  # 1.4 / 0.1 < 14 in floats
    assert enough["values"]["within_budget"]["shots"] == 14
    assert short["values"]["within_budget"]["shots"] < 14
    assert short["ids"] - enough["ids"] == {"over_budget"}


def test_rows_in_any_order_or_language_equal_the_totals(analyse):
    totals = analyse(**STUDY, shots=11, hits=8)["values"]
    assert analyse("hit\n" + "hit\n" * 8 + "miss\n" * 3, **STUDY)["values"] == totals
    assert analyse("명중여부\n" + "X\n" * 3 + "O\n" * 8, **STUDY, language="ko")["values"] == totals


def test_a_sequential_trial_is_judged_by_its_own_table(analyse):
    stages = analyse(**STUDY)["values"]["sequential"]["stages"]
    for limit, code in (("pass_at", "A"), ("fail_at", "J")):
        stage = [stage for stage in stages if stage[limit] is not None][-1]
        assert analyse(**STUDY, sequential=True, shots=stage["shots"], hits=stage[limit])["code"] == code
    assert analyse(**STUDY, sequential=True, shots=1, hits=1)["code"] == "D"


def test_a_sequential_trial_that_went_on_after_a_fail_is_refused(analyse):
    stages = analyse(**STUDY)["values"]["sequential"]["stages"]
    fails = next(stage["shots"] for stage in stages if stage["fail_at"] is not None)
    last = stages[-1]
    misses = last["shots"] - last["pass_at"]
    course = [0] * misses + [1] * last["pass_at"]
    assert misses >= fails
    rows = [f"{shot},{hit}" for shot, hit in enumerate(course, 1)]
    for listed, row in ((rows, fails + 1), (rows[::-1], len(rows) + 2 - fails)):
        with pytest.raises(InputError, match=f"row {row},.*further shots follow"):
            analyse("\n".join(["shot,hit", *listed]), **STUDY, sequential=True)
    assert analyse("hit\n" + "0\n" * fails, **STUDY, sequential=True)["code"] == "J"


def test_no_requirement_gives_bounds_and_no_code(analyse):
    analysis = analyse(shots=10, hits=10)
    assert (analysis["code"], analysis["ids"]) == (None, {"no_requirement"})
    assert analysis["values"]["result"]["lower_bound"] == pytest.approx(0.1**0.1)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"shots": 5, "hits": 6}, "more hits than shots"),
        ({"shots": 5}, "without hits"),
        ({"shots": 0, "hits": 0}, "at least 1"),
        ({"required_hit_rate": 1}, "strictly between"),
        ({"relative_error": 0}, "strictly between"),
        ({"budget": 14.9}, "one shot"),
        ({"alpha": 0.1}, "without beta"),
        ({"alpha": 0.1, "beta": 0.2, "confidence": 0.9}, "contradicts"),
        ({"alpha": 0.3, "beta": 0.7}, "1 or more"),
        ({"alpha": 1e-20, "beta": 0.1}, "one in a million"),
        ({"confidence": 0.5}, "0.5"),
        ({"cost_per_shot": None}, "risks of the trial are not set"),
        ({"cost_per_shot": None, "confidence": 0.7, "budget": 9}, "without cost_per_shot"),
        ({"required_hit_rate": None}, "no requirement"),
        ({"tiers": [{"from_cost": 5, "confidence": 0.7}]}, "every cost once"),
        ({"relative_error": 0.001}, "more than 10,000 shots"),
        ({"sequential": True, "shots": 14, "hits": 14}, "would have stopped"),
        ({"sequential": True, "shots": 99, "hits": 75}, "would have stopped"),
        ({"first_shots": 11, "shots": 9, "hits": 8}, "cannot come from"),
        ({"first_shots": 11, "shots": 16, "hits": 12}, "cannot come from"),
        ({"first_shots": 11, "shots": 15, "hits": 14}, "cannot come from"),
        ({"first_shots": 14, "shots": 15, "hits": 11}, "cannot come from"),
        ({"first_shots": 11, "csv": "hit\n" + "0\n" * 4 + "1\n" * 11}, "cannot come from"),
        ({"first_shots": 11, "sequential": True}, "not extended"),
        ({"csv": "hit\n1\n", "shots": 1, "hits": 1}, "given twice"),
        ({"csv": "miss_distance\n3\n"}, "not of the kind"),
        ({"csv": "shot,hit\n1,1\n2,\n"}, "row 3.*no result"),
        ({"csv": "shot,hit\n1,1\n1,0\n"}, "row 3.*listed twice"),
    ],
)
def test_refusals(analyse, settings, words):
    with pytest.raises(InputError, match=words):
        analyse(**{name: value for name, value in (STUDY | settings).items() if value is not None})

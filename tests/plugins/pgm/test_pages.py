"""What the reader is told, in both languages."""

import re

import pytest

from benchmarks.trust.pgm import measure

STUDY = {"required_hit_rate": 0.8, "cost_per_shot": 15}
CEP = {"required_cep": 10, "reference_cep": 7, "sigma": 4, "confidence": 0.9}


def distances(*values):
    return {"csv": "\n".join(map(str, ["miss_distance", *values]))}


@pytest.mark.parametrize(
    ("language", "settings", "phrases"),
    [
        (
            "en",
            STUDY | {"shots": 11, "hits": 8},
            ["Undecided: 8 hits in 11.", "Fire 4 more; all must hit", "6,000 million won"],
        ),
        (
            "en",
            STUDY,
            ["Fire 14 shots; 11 must hit to pass.", "21,000 million won", "the default: up to 32% each"],
        ),
        (
            "ko",
            STUDY | {"budget": 15},
            ["14발을 사격하여 그중 11발 이상 명중하면 합격임.", "예산으로는 1발을"],
        ),
        (
            "en",
            STUDY | {"shots": 14, "hits": 12},
            ["Passed: 12 hits in 14.", "does not prove the required hit rate"],
        ),
        ("en", STUDY | {"shots": 1, "hits": 0}, ["Failed: 0 hits in 1.", "too few shots to pass"]),
        (
            "ko",
            STUDY | {"shots": 1, "hits": 1, "sequential": True},
            ["판정 보류: 1발 중 1발 명중.", "판정이 나면 중지함."],
        ),
        (
            "en",
            STUDY | {"shots": 7, "hits": 5},
            ["Fire a new trial of 14 shots; 11 must hit", "second chance"],
        ),
        (
            "en",
            STUDY | {"shots": 14, "hits": 12, "test_year": 2005},
            ["passed in 2005, but", "new trial of 14"],
        ),
        ("en", STUDY | {"shots": 14, "hits": 12, "test_year": 2018}, ["new trial of 14 shots; 11 must hit"]),
        ("en", CEP | distances(2, 3, 4, 5, 6) | {"test_year": 2018}, ["new trial of 16 shots"]),
        ("en", CEP, ["Plan: 16 shots, passing at an estimate of 8.34 m or less."]),
        ("en", CEP | distances(2, 3) | {"test_year": 2005}, ["passed in 2005, but", "new trial of 16"]),
        (
            "en",
            CEP | distances(*range(8, 30), 200),
            ["Failed: 3 of 23 shots within 10 m.", "row 24 missed by"],
        ),
        ("en", distances(3, 4) | {"distance_unit": "**"}, ["2.944 **", "no verdict"]),
    ],
)
def test_the_decision_sheet_says(pages, language, settings, phrases):
    report = pages(language=language, **settings)
    assert [phrase for phrase in phrases if phrase not in report.sheet] == []
    assert report.whole.count(report.sheet.split("\n")[0]) == 1
    assert not re.search(r"\b(nan|None)\b", report.whole)
    assert not re.search(r"\bstudy|선행연구|[a-z]_[a-z]|\.csv", report.body)


def test_the_plans_compared_begin_with_the_rule_that_was_used(pages):
    # 8 or more hits in 11 at 68% have a chance of 51.1%; 9 or more, 26.4%; 7 or fewer at 80%, 16.1%.
    whole = pages(**STUDY, shots=11, hits=8).whole
    assert "As judged in this report\n11\n9\n16.1%\n26.4%\n16,500\nyes" in whole


def test_only_a_risk_that_the_user_gave_is_called_agreed(pages):
    trial = STUDY | {"shots": 11, "hits": 8}
    assert "agreed" not in pages(**trial).body
    assert "agreed" in pages(**trial, confidence=0.68).sheet


def test_of_the_exact_rates_only_that_of_a_weapon_just_below_the_requirement_is_missed():
    measurements = list(measure(10, 1))
    assert [m.quantity for m in measurements if not m.runs and not m.meets_target()] == ["A at 79%"]
    assert all(m.meets_target(3) or m.note for m in measurements)

"""The shapes in which ranges keep their results."""

import numpy as np
import pytest
from scipy import stats

from asrp_report import InputError

RATE = {"required_hit_rate": 0.8, "cost_per_shot": 15}
CEP = {"required_cep": 10, "confidence": 0.9}
POINTS = np.random.default_rng(2).normal([6, -1], [2, 7], (12, 2)).round(1)
DISTANCES = np.hypot(*POINTS.T)


def sheet(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("header", "hit", "miss"),
    [
        ("명중,불명중", "○,-", "-,○"),
        ("Hit,Miss", "X,", ",X"),
        ("Hits,Misses", "1,0", "0,1"),
        ("성공,실패", "O,-", "-,X"),
        ("Hit,Missed", "hit,", ",miss"),
    ],
)
def test_hits_and_misses_in_a_column_each(analyse, header, hit, miss):
    analysis = analyse(sheet(f"shot,{header}", range(1, 12), [hit, miss] * 5 + [hit]), **RATE)
    result = analysis["values"]["result"]
    assert (result["shots"], result["hits"], analysis["code"]) == (11, 6, "J")


@pytest.mark.parametrize(
    "header",
    ["X (m),Y (m)", "Deflection error (m),Range error (m)", "편의오차,거리오차", "좌우편차(m),상하편차(m)"],
)
def test_both_axes_make_the_distance(analyse, header):
    result = analyse(sheet(header, *POINTS.T), **CEP)["values"]["result"]
    assert result["cep"] == pytest.approx(stats.rayleigh.median(*stats.rayleigh.fit(DISTANCES, floc=0)))


def test_the_pattern_agrees_with_the_textbook_tests(analyse):
    analysis = analyse(sheet("x,y", *POINTS.T), **CEP)
    pattern, centre, covariance = analysis["values"]["pattern"], POINTS.mean(axis=0), np.cov(POINTS.T)
    hotelling = 12 * centre @ np.linalg.inv(covariance) @ centre
    small, large = np.linalg.eigvalsh(covariance)
    assert pattern["bias"] == pytest.approx(np.linalg.norm(centre))
    assert pattern["bias_p_value"] == pytest.approx(stats.f.sf(hotelling * 10 / 22, 2, 10))
    assert pattern["circularity_p_value"] == pytest.approx(
        stats.f.sf(5 * (large - small) ** 2 / (4 * large * small), 2, 10)
    )
    sigma = np.sqrt(np.sum((POINTS - centre) ** 2) / 22)
    assert pattern["cep_about_centre"] == pytest.approx(stats.rayleigh.median(scale=sigma))
    assert {"aiming_bias", "not_rayleigh"} <= analysis["ids"]


def test_coordinates_beside_distances_must_give_those_distances(analyse):
    header, rounded = "x,y,거리오차", DISTANCES.round(1)
    assert analyse(sheet(header, *POINTS.T, rounded), **CEP)["values"]["pattern"]
    on_a_map = analyse(sheet(header, *(POINTS.T + 5000), rounded), **CEP)
    assert on_a_map["values"]["pattern"] is None
    assert "coordinates_not_used" in on_a_map["ids"]
    with pytest.raises(InputError, match=r"row 2.*not the distance"):
        analyse(sheet(header, *POINTS.T, [rounded[0] / 10, *rounded[1:]]), **CEP)


@pytest.mark.parametrize(
    ("csv", "settings", "words"),
    [
        ("hit,miss\nO,-\nO,O\n", RATE, "row 3.*contradict"),
        ("shot,hit,miss\n1,1,0\n2,,0\n", RATE, "row 3.*no result"),
        ("shot,hit,miss\n1,X,-\n2,X,-\n", RATE, "may mean a hit or a miss"),
        ("shots,hit_count\n4,3\n4,5\n", RATE, "row 3.*do not agree"),
        ("shots,hit_count\n4,3\n4,\n", RATE, "row 3.*are needed"),
        ("shots,result\n1,hit\n4,hit\n", RATE, "row 3.*several shots"),
        ("shot,miss\n1,O\n2,X\n", RATE, "hits have none"),
        ("Range error,Off line\n3,14\n2,12\n", CEP, "one axis only|Off line"),
        ("x,y\n3,4\n2,\n", CEP, "row 3.*no result"),
        ("x,y (ft)\n3,4\n", CEP, "ft"),
        ("x,y\n3,5004\n-2,4991\n", CEP, "look like positions"),
        ("hit,date\nO,2005-03-04\nO,2020-03-04\n", RATE, "row 2.*not one trial"),
        ("hit,date\nO,2005-03-04\n", RATE | {"test_year": 2020}, "first shot to 2005"),
        ("hit\nO\n", RATE | {"test_year": 2199}, "later than the date of the report"),
    ],
)
def test_refusals(analyse, csv, settings, words):
    with pytest.raises(InputError, match=words):
        analyse(csv, **settings)


def two_trials(header, first, second, hits=4):
    """Of 11 shots, 4 hits fail and 8 are undecided. With 40 more hits, either passes as one trial."""
    return sheet(f"{header},hit", [first] * 11 + [second] * 40, "O" * hits + "X" * (11 - hits) + "O" * 40)


@pytest.mark.parametrize(
    "marks",
    [
        ("구분", "본시험", "재시험"),
        ("시험", "수락시험", "수락 재시험"),
        ("Retest", "No", "Yes"),
        ("Remarks", "", "Retest"),
        ("Trial", 1, 2),
        ("차수", "1차", "2차"),
        ("Date", "2024-03-04", "2024-03-11"),
        ("시험연도", 2023, 2024),
    ],
)
def test_a_retest_does_not_undo_a_fail(analyse, marks):
    with pytest.raises(InputError, match=r"(?s)row 13.*retest after 11 shots.*does not undo"):
        analyse(two_trials(*marks), **RATE)


def test_retests_of_counts_of_distances_and_of_an_undecided_trial(analyse):
    with pytest.raises(InputError, match=r"row 2.*retest after 11"):
        analyse("date,shots,hits\n2024-09-02,40,40\n2024-03-04,11,4", **RATE)
    with pytest.raises(InputError, match="retest after 5"):
        analyse(sheet("trial,miss_distance", "a" * 5 + "b" * 60, [18] * 5 + [*DISTANCES / 2] * 5), **CEP)
    with pytest.raises(InputError, match="first_shots = 11"):
        analyse(two_trials("구분", "본시험", "재시험", hits=8), **RATE)


def test_one_trial_may_take_several_days(analyse):
    days = ("Date", "2024-03-04", "2024-03-11")
    assert analyse(two_trials(*days, hits=8), **RATE)["code"] == "A"
    assert analyse(two_trials(*days), one_trial=True, **RATE)["code"] == "A"


def test_remarks_that_name_a_retest_are_still_read_for_failures(analyse):
    with pytest.raises(InputError, match="Did those rounds fail"):
        analyse("Shot,Result,Remarks\n1,Hit,\n2,Miss,\n3,-,guidance failure\n4,Hit,Retest", **RATE)

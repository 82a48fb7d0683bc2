"""What must hold for any data, on seeded random stockpiles."""

import numpy as np
import pytest
from scipy import stats

from asrp_plugins.fuse.ageing import Ageing
from asrp_plugins.fuse.judgement import Assessment
from asrp_plugins.fuse.records import Count, Record
from asrp_plugins.fuse.settings import FuseSettings
from benchmarks.trust.fuse import measure


def stockpile(seed):
    random = np.random.default_rng(seed)
    rows = []
    for year in range(2000, 2000 + random.integers(1, 5)):
        for lot in range(random.integers(1, 4)):
            failure = random.choice([0.01, 0.04, 0.12, 0.5], p=[0.4, 0.3, 0.2, 0.1])
            for test_year in (2010, 2016)[: random.integers(1, 3)]:
                tested = int(random.integers(2, 80))
                rows.append(
                    (f"L{year}x{lot}", year, test_year, tested, int(random.binomial(tested, failure)))
                )
    return rows


@pytest.mark.parametrize("seed", range(5))
def test_row_order_splitting_a_row_and_language_change_nothing(analyse, seed):
    rows = stockpile(seed)
    *name, tested, failed = rows[0]
    split = [(*name, 1, min(failed, 1)), *rows[1:], (*name, tested - 1, max(failed - 1, 0))]
    first = analyse(rows, disposal_floor=0.6)
    other = analyse(split[::-1], disposal_floor=0.6, language="ko")
    assert (other["values"], other["codes"]) == (first["values"], first["codes"])


def test_bounds_are_ordered_and_a_lot_shown_to_miss_is_never_met():
    settings, missing = FuseSettings(required_reliability=0.9), 0
    for seed in range(60):
        rows = stockpile(seed)
        for lot, judgement in Assessment([Record(*row) for row in rows], settings).lots.items():
            for bounds in (judgement.own, judgement.rate):
                assert 0 <= bounds.lower_bound <= bounds.reliability <= bounds.upper_bound <= 1
            tests = np.array([row[3:] for row in rows if row[0] == lot])
            if any(
                stats.binom.sf(failed - 1, tested, 0.1) < 0.1 for tested, failed in (tests.sum(0), tests[-1])
            ):
                missing += 1
                assert judgement.verdict == "missed"
    assert missing > 20


def test_the_unit_of_time_only_scales_the_lives():
    by_age = {3.0: Count(200, 1), 8.0: Count(150, 4), 14.0: Count(180, 13), 21.0: Count(90, 15)}
    settings = FuseSettings(required_reliability=0.9)
    years, days = Ageing(by_age, settings), Ageing({365 * age: n for age, n in by_age.items()}, settings)
    assert len(years.lives) == 3
    assert days.lives == pytest.approx({model: 365 * life for model, life in years.lives.items()})
    assert days.trend.chi2 == pytest.approx(years.trend.chi2)


def test_simulated_rates_meet_their_targets_but_for_the_documented_ones():
    documented = ("scattered", "lots vary (ρ = 0.05)", "among", "in a year of lots")
    rows = [row for row in measure(16, 1) if not row.meets_target(2)]
    assert [
        row for row in rows if not (row.note and any(words in row.scenario for words in documented))
    ] == []
    assert [row for row in rows if row.quantity.startswith("false A with")] == []

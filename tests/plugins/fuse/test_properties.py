"""What must hold for any data, on seeded random stockpiles."""

import datetime
from itertools import pairwise, product

import numpy as np
import pytest
from scipy import stats

from asrp_plugins.fuse.model.ageing import Ageing
from asrp_plugins.fuse.model.assessment import Assessment
from asrp_plugins.fuse.model.counts import Count, Record
from asrp_plugins.fuse.model.rules.shortest_life import safe_margin
from asrp_plugins.fuse.model.stock import Stock
from asrp_plugins.fuse.settings import FuseSettings
from benchmarks.trust.fuse import measure

DATE = datetime.date(2016, 12, 1)
SETTINGS = FuseSettings(required_reliability=0.9, disposal_floor=0.6)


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


@pytest.mark.parametrize("seed", range(3))
def test_row_order_splitting_a_row_and_language_change_nothing(analyse, seed):
    rows = stockpile(seed)
    *name, tested, failed = rows[0]
    split = [(*name, 1, min(failed, 1)), *rows[1:], (*name, tested - 1, max(failed - 1, 0))]
    first = analyse(rows, disposal_floor=0.6)
    other = analyse(split[::-1], disposal_floor=0.6, language="ko")
    assert (other["values"], other["codes"]) == (first["values"], first["codes"])


def test_bounds_are_ordered_and_a_lot_shown_to_miss_is_never_met():
    settings, missing = FuseSettings(required_reliability=0.9), 0
    for seed in range(40):
        rows = stockpile(seed)
        for lot, judgement in Assessment([Record(*row) for row in rows], settings, DATE).lots.items():
            for bounds in (judgement.own, judgement.finding.rate):
                assert 0 <= bounds.lower_bound <= bounds.reliability <= bounds.upper_bound <= 1
            tests = np.array([row[3:] for row in rows if row[0] == lot])
            if any(
                stats.binom.sf(failed - 1, tested, 0.1) < 0.1 for tested, failed in (tests.sum(0), tests[-1])
            ):
                missing += 1
                assert judgement.verdict == "missed"
    assert missing > 15


def test_the_unit_of_time_only_scales_the_lives():
    by_age = {3.0: Count(200, 1), 8.0: Count(150, 4), 14.0: Count(180, 13), 21.0: Count(90, 15)}
    settings = FuseSettings(required_reliability=0.9)
    years, days = Ageing(by_age, settings), Ageing({365 * age: n for age, n in by_age.items()}, settings)
    assert len(years.lives) == 3
    assert days.lives == pytest.approx({model: 365 * life for model, life in years.lives.items()})
    assert days.trend.chi2 == pytest.approx(years.trend.chi2)


def test_the_life_that_spares_a_fit_is_no_longer_than_the_fitted_one():
    random, spared = np.random.default_rng(0), 0
    for tested in (300, 2_000, 20_000):
        ageing = Ageing(
            {t: Count(tested, int(random.binomial(tested, t / 250))) for t in (4, 9, 15, 22)}, SETTINGS
        )
        most_failures, safe_life = safe_margin(ageing)
        for (age, count), fewer in product(ageing.by_age.items(), (1, 4, 30)):
            if fewer <= count.failed and fewer < most_failures:
                life = Ageing({**ageing.by_age, age: count.without(Count(0, fewer))}, SETTINGS).life
                assert life is None or safe_life <= life
                spared += life is not None and safe_life > 0.7 * life
    assert spared > 10


def borderline(seed):
    """Stock near the requirement, in which one failure can change the pool, the dispersion or the trend."""
    random, records = np.random.default_rng(seed), []
    size = int(random.choice([36, 60, 120]))
    for index in range(random.integers(1, 5)):
        year, failure = 2000 + 3 * index, random.uniform(0.03, 0.1) if seed % 3 else 0.11 - 0.027 * index
        for lot in range(random.integers(1, 4)):
            for tested_in in [int(random.choice([2024, 2024, 2018, 2012]))] if seed % 4 else [2018, 2024]:
                failed = int(random.binomial(size, failure * random.uniform(0.5, 1.5)))
                records.append(Record(f"{index}-{lot}", year, tested_in, size, failed, tested_in - year))
    return records, int(random.integers(len(records)))


def with_each_result(records, index):
    """The row's lot, judged with 0, 1, 2... failures in that row."""
    row = records[index]
    for failed in range(row.tested // 9):
        changed = [*records[:index], row._replace(failed=failed), *records[index + 1 :]]
        yield Assessment(changed, SETTINGS, datetime.date(2025, 1, 15)).judge_lot(row.lot)


def is_a(judgement):
    return judgement.verdict == "met" and not judgement.life_ends_soon


def never_turns_true(flags):
    return not any(later and not earlier for earlier, later in pairwise(flags))


def test_a_worse_result_never_turns_a_lots_code_into_a():
    turns = 0
    for seed in range(40):
        records, index = borderline(seed)
        judged = list(with_each_result(records, index))
        shown = [j.finding.verdict == "met" or j.finding.obstacle == "past_life" for j in judged]
        assert never_turns_true(shown), seed
        # An earlier test is held to the storage life only where it is at most a tenth of the data.
        if seed % 4 or records[index].test_year == 2024 or len(records) >= 10:
            assert never_turns_true(map(is_a, judged)), seed
        turns += is_a(judged[0]) and not is_a(judged[-1])
    assert turns > 10


def lots(*years):
    """Each year is a list of (tested, failed), all tested in 2024; the years are five apart."""
    return [
        Record(f"{i}-{lot}", 2000 + 5 * i, 2024, *count, 24 - 5 * i)
        for i, year in enumerate(years)
        for lot, count in enumerate(year)
    ]


def twice(earlier, later, tested=72):
    """Lots of one year, with these failures in 2018 and in 2024."""
    return [
        Record(f"L{lot}", 2000, year, tested, failed, year - 2000)
        for year, failures in ((2018, earlier), (2024, later))
        for lot, failed in enumerate(failures)
    ]


def test_a_worse_earlier_test_never_turns_the_code_of_a_lot_among_others_into_a():
    turns = 0
    for seed in range(5):
        random = np.random.default_rng(seed)
        records = twice(random.binomial(72, 0.015, 5).tolist(), random.binomial(72, 0.05, 5).tolist())
        judged = list(with_each_result(records, 0))
        assert never_turns_true(map(is_a, judged)), seed
        turns += any(j.life_ends_soon for j in judged)
    assert turns > 1


def test_a_lone_lot_that_fails_steadily_keeps_its_a():
    """Its better result shows a decline, so here a worse earlier test must be allowed to remove the life."""
    falling, steady = (
        Assessment(twice([n], [10], 200), SETTINGS, datetime.date(2025, 1, 15)) for n in (1, 10)
    )
    assert (is_a(falling.judge_lot("L0")), is_a(steady.judge_lot("L0"))) == (False, True)


@pytest.mark.parametrize(
    ("records", "patched", "unchecked"),
    [
        (lots([(21, 0), (502, 41)]), "history.History.and_better", lambda history: iter([history])),
        (
            lots([(120, 0)], [(120, 5)], [(120, 1)], [(120, 1)]),
            "rules.shortest_life.ShortestLife.of",
            lambda *_: None,
        ),
        (twice([0, 1, 1, 1, 1], [4] * 5), "rules.shortest_life._LARGEST_EARLIER_SHARE", 0),
    ],
    ids=["lots look more alike", "the decline is lost", "an earlier test hides the decline"],
)
def test_results_that_would_help_a_lot_by_being_worse_do_not(monkeypatch, records, patched, unchecked):
    assert never_turns_true(map(is_a, with_each_result(records, 0)))
    monkeypatch.setattr(f"asrp_plugins.fuse.model.{patched}", unchecked)
    assert not never_turns_true(map(is_a, with_each_result(records, 0)))


@pytest.mark.parametrize("pooling", ["guarded", "study"])
def test_a_later_report_never_turns_a_code_into_a(pooling):
    settings, turns = SETTINGS.model_copy(update={"pooling": pooling}), 0
    for seed in range(12):
        records, _ = borderline(seed)
        reports = [
            Assessment(records, settings, datetime.date(year, 6, 1), Stock(lot_years={"untested": 2000}))
            for year in (2024, 2027, 2028, 2030, 2034)
        ]
        for judged in zip(*([*r.years.values(), *r.lots.values()] for r in reports), strict=True):
            assert never_turns_true(map(is_a, judged)), seed
            assert judged[-1].verdict != "met"
            turns += is_a(judged[0])
    assert turns > 20


def test_the_advised_test_shows_the_requirement_if_it_is_passed():
    advised = 0
    for seed in range(15):
        records, index = borderline(seed)
        row, date = records[index], datetime.date(2024 + seed % 2, 6, 1)
        before = Assessment(records, SETTINGS, date).judge_lot(row.lot)
        for trial in (
            filter(None, (before.further.smallest, before.further.likely)) if before.verdict == "open" else ()
        ):
            new = Record(row.lot, row.year, date.year, *trial[:2], date.year - row.year)
            assert Assessment([*records, new], SETTINGS, date).judge_lot(row.lot).verdict == "met", seed
            advised += 1
    assert advised > 5


def test_simulated_rates_meet_their_targets_but_for_the_studys_own_bound():
    missed = [row for row in measure(16, 1) if not row.meets_target(2)]
    assert [row for row in missed if row.quantity != "item lower bound"] == []

"""Keeps a retest from being added to the trial before it: the two together would not hold the risks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from asrp_report import InputError, InputTable, Text, Verdict

from ..model.cep.group import Group
from ..model.cep.trial import CepTrial
from ..model.cep.verdict import judge_distances
from ..model.rate.plans import Score
from ..model.rate.trial import RateTrial
from ..model.rate.verdict import judge
from .counts import counts_of, is_counted
from .hits import hits_in_order
from .impacts import impacts_of

if TYPE_CHECKING:
    import pandas as pd

_RETEST = re.compile(r"\b(?:re.?(?:test|trial)|repeat|additional|재.?(?:시험|평가|검)|추가)", re.IGNORECASE)
_RANKS = {"missed": 0, "open": 1, "met": 2}
_FEWEST_SHOTS = 5
"""Fewer are taken for the start of a trial, unless the rest is called a retest."""
_MOST_TRIALS = 3
"""More labels than this name the series of one trial."""
_LONG_PAUSE_DAYS = 90


def require_one_trial(table: InputTable, trial: CepTrial | RateTrial) -> None:
    """Refuses later shots that turn a fail into a pass, and a stated retest that betters the verdict at all."""
    for is_earlier, column, is_stated in _divisions(table):
        if is_earlier.all() or not is_earlier.any():
            continue
        shots, verdict = _judged(table, trial, is_earlier)
        gain = _RANKS[trial.verdict] - _RANKS[verdict]
        if gain > 0 if is_stated else gain > 1 and shots >= _FEWEST_SHOTS:
            message = Text(
                "This looks like a retest after {n:,} {n:shot|shots} that did not pass. "
                "Added up, the two trials would not hold the risks.",
                n=shots,
            )
            if verdict == "open" and isinstance(trial, RateTrial):
                way = Text(
                    "If these are the further shots that were advised, set first_shots = {n}.", n=str(shots)
                )
            else:
                way = Text("A retest does not undo the first result.")
            remedy = Text(
                "{way} Keep only the first trial, or only the retest if it was approved as a new trial. "
                "If the number of all these shots was fixed before the first, set one_trial = true.",
                way=way,
            )
            raise InputError(table.problem(is_earlier.index[~is_earlier][0], column, message, remedy))


def _divisions(table: InputTable) -> Iterator[tuple[pd.Series[bool], str, bool]]:
    """The rows that may be an earlier trial, the column that shows it, and whether it says "retest"."""
    labels = table.frame["trial"].fillna("")
    is_retest = labels.map(lambda label: bool(_RETEST.search(label))).astype(bool)
    # One shot that is so marked may replace a void one, or head the shots of the retest.
    yield ~is_retest, "trial", is_retest.sum() > 1 or is_counted(table)
    yield ~is_retest.cummax(), "trial", False
    if (labels := table.frame["trial"].ffill().fillna("")).nunique() <= _MOST_TRIALS:
        yield from ((labels == name, "trial", False) for name in labels.unique())
    if table.has("test_year"):
        years = table.frame["test_year"].ffill().bfill()
        days = table.dates("test_year").ffill().fillna(years.astype(str).astype("datetime64[s]"))
        fired = days.drop_duplicates().sort_values()
        pauses = fired.diff().dt.days
        for day in fired[pauses >= min(_LONG_PAUSE_DAYS, pauses.sum() / 2)]:
            yield days < day, "test_year", False


def _judged(table: InputTable, trial: CepTrial | RateTrial, rows: pd.Series[bool]) -> tuple[int, Verdict]:
    """The shots of these rows, and their verdict as a trial of their own."""
    if isinstance(trial, CepTrial):
        distances, points = impacts_of(table, trial.design.required)
        kept = rows.to_numpy()
        group = Group(distances[kept], None if points is None else points[kept])
        return group.shots, judge_distances(trial.design, group).verdict if max(group.distances) else "met"
    shots, hits = counts_of(table) if is_counted(table) else (rows, hits_in_order(table))
    score = Score(int(shots[rows].sum()), int(hits[rows].sum()))
    return score.shots, judge(trial.design, score).verdict if score.shots else "met"

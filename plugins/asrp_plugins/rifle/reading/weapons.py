"""Turns rows per event, or totals per weapon, into the histories of weapons."""

import numpy as np
import pandas as pd

from asrp_report import InputTable

from ..model.history import Events, Weapons, weapon_events
from .forms import count_column, usage_column
from .labels import natural_ranks


def event_rows(table: InputTable) -> pd.DataFrame:
    """By row of the file: weapon, cumulative usage, is_end, is_failure, and the failures that it stands for."""
    frame, column = table.frame, usage_column(table)
    weapon, usage, counts = frame["weapon"].fillna("1"), frame[column], frame[count_column(table)]
    is_end = frame["event"] == "end" if table.has("event") else counts.eq(0).fillna(False).astype(bool)
    is_failure = ~is_end & ~frame["event"].isin(["upkeep"])
    if column == "between":
        usage = usage[_in_sequence(table, is_failure)].groupby(weapon).cumsum()[frame.index]
    failures = counts.fillna(1).astype(np.int64).where(is_failure, 0)
    return pd.DataFrame(
        {"weapon": weapon, "usage": usage, "is_end": is_end, "is_failure": is_failure, "failures": failures}
    )


def _in_sequence(table: InputTable, is_failure: "pd.Series[bool]") -> "pd.Index[int]":
    """The rows by their failure numbers, dates or years, where every failure has one; else as in the file."""
    numbers = table.frame["failure_number"]
    labels = list(numbers.dropna().unique())
    places = {
        label: n
        for n, (_, label) in enumerate(sorted(zip(natural_ranks(labels) or (), labels, strict=False)))
    }
    for keys in (numbers.map(places), table.dates("test_year"), table.frame["test_year"]):
        if keys[is_failure].notna().all():
            return keys.where(is_failure).sort_values(kind="stable").index
    return numbers.index


def read_events(table: InputTable) -> tuple[Events, list[str]]:
    """The weapons with usage, and the names of those without."""
    rows = event_rows(table)
    is_used = rows["usage"].groupby(rows["weapon"]).transform("max") > 0
    used = rows[is_used]
    weapon_of, weapons = pd.factorize(used["weapon"], sort=True)
    usage, is_end, failures = (used[name].to_numpy() for name in ("usage", "is_end", "failures"))
    ends = np.full(len(weapons), np.nan)
    ends[weapon_of[is_end]] = usage[is_end]
    failed = np.repeat(weapon_of, failures).astype(np.int64)
    events = weapon_events(list(weapons), failed, np.repeat(usage, failures).astype(np.float64), ends)
    return events, sorted(set(rows["weapon"][~is_used]))


def read_totals(table: InputTable) -> tuple[Weapons, list[str]]:
    """The weapons with usage and the names of those without, from rows of totals."""
    column = usage_column(table)
    sums = table.frame.groupby("weapon")[[column, "failures"]].sum()
    used = sums[sums[column] > 0]
    usage, counts = used[column].to_numpy(np.float64), used["failures"].to_numpy(np.int64)
    weapons = Weapons(list(used.index), np.zeros(len(used)), usage, usage, counts)
    return weapons, list(sums.index[sums[column] <= 0])


def is_out_of_order(table: InputTable) -> bool:
    """Whether the usage of a weapon without an end rises and falls down the file, so may not be cumulative."""
    if usage_column(table) == "between":
        return False
    rows = event_rows(table)
    names = rows["weapon"]
    steps = rows["usage"].groupby(names).diff()
    return bool((set(names[steps > 0]) & set(names[steps < 0])) - set(names[rows["is_end"]]))

"""Turns rows per event into the histories of weapons."""

import numpy as np
import pandas as pd

from asrp_report import InputTable

from ..model.history import Events, weapon_events
from .checks import event_usage_column


def read_events(table: InputTable) -> tuple[Events, list[str]]:
    """The weapons with usage, and the names of those without."""
    frame = table.frame
    usage, names = frame[event_usage_column(table)], frame["weapon"].fillna("1")
    is_used = usage.groupby(pd.factorize(names)[0]).transform("max") > 0
    weapon_of, weapons = pd.factorize(names[is_used], sort=True)
    times, is_end = usage[is_used].to_numpy(np.float64), (frame["event"][is_used] == "end").to_numpy()
    ends = np.full(len(weapons), np.nan)
    ends[weapon_of[is_end]] = times[is_end]
    events = weapon_events(list(weapons), weapon_of[~is_end].astype(np.int64), times[~is_end], ends)
    return events, sorted(set(names[~is_used]))


def unordered_weapons(table: InputTable) -> list[str]:
    """Those without an end whose usage both rises and falls down the file, as usage between failures would."""
    frame = table.frame
    names = frame["weapon"].fillna("1")
    steps = frame[event_usage_column(table)].groupby(names).diff()
    return sorted((set(names[steps > 0]) & set(names[steps < 0])) - set(names[frame["event"] == "end"]))

"""Counts failures from raw maintenance records, accounting for every record."""

from collections.abc import Sequence
from typing import get_args

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from asrp_report import InputError, InputTable, Text

from ..model.history import Ints
from ..model.records import Amount, Fate, Log
from .names import name_key, tally
from .periods import Periods

_SURPRISING_RECORDS = 5
_SURPRISING_DAYS = 31


def read_log(table: InputTable, periods: Periods | None, periodic_parts: Sequence[str]) -> Log:
    """Counts the log's failures. Without `periods` (data per event), no record is left out for its date."""
    frame = table.frame
    if frame.empty:
        raise InputError(table.problem(None, None, Text("The log has no record."), Text("Check the file.")))
    dates = frame["date"].to_numpy("datetime64[D]")
    units = frame["quantity"].fillna(1).to_numpy(np.int64)
    part_of, parts = pd.factorize(frame["part"])
    period_of, uncovered = _share_out(dates, table, periods) if periods else (np.zeros_like(units), {})

    wanted = {name_key(name): name for name in periodic_parts if name_key(name)}
    slots = {key: slot for slot, key in enumerate(wanted)}
    periodic_of = np.array([slots.get(name_key(name), -1) for name in parts], dtype=np.int64)[part_of]
    fate_of = np.select([period_of < 0, periodic_of >= 0, units == 0], [1, 2, 3], 0)
    is_counted, is_periodic = fate_of == 0, fate_of == 2

    counted = frame.assign(units=units)[is_counted].groupby(["part", "group"], dropna=False, sort=False)
    pairs = list(counted["units"].sum().reset_index().itertuples(index=False, name=None))
    size = len(periods.frame) if periods else 1
    periodic = _amounts(periodic_of[is_periodic], units[is_periodic], len(wanted))
    return Log(
        fates=dict(zip(get_args(Fate), _amounts(fate_of, units, 4), strict=True)),
        periodic=dict(zip(wanted.values(), periodic, strict=True)),
        by_period=np.bincount(period_of[is_counted], units[is_counted], size).astype(np.int64),
        groups=tally((group, None, count) for _, group, count in pairs),
        parts=tally(pairs),
        first=dates.min().item(),
        last=dates.max().item(),
        without_quantity=int((frame["quantity"].isna().to_numpy() & is_counted).sum()),
        uncovered=uncovered,
    )


def _share_out(
    dates: NDArray[np.datetime64], log: InputTable, periods: Periods
) -> tuple[Ints, dict[str, float]]:
    """The position of each date's period, -1 for none; and the usage that the log seems not to cover."""
    if not periods.days:
        message = Text(
            "The labels do not tell which days each period covers, so the log cannot be shared out."
        )
        remedy = Text("Label them like 2018, 2018-H1, 2018-Q1 or 2018-01, or add first_day and last_day.")
        raise InputError(periods.table.problem(None, "period", message, remedy))
    firsts, lasts = np.array(periods.days, dtype="datetime64[D]").T
    position = np.searchsorted(firsts, dates, side="right") - 1
    found = np.where(dates <= lasts[position], position, -1)
    if (found < 0).all():
        message = Text(
            "No record falls within the periods, which run from {first} to {last}.",
            first=periods.days[0][0],
            last=periods.days[-1][1],
        )
        raise InputError(log.problem(None, "date", message, Text("Check the dates and the periods.")))
    # Missing records would raise the MRBF, so look for stretches too empty to be chance.
    records = np.bincount(found[found >= 0], minlength=len(firsts))
    length = (lasts - firsts).astype(np.int64) + 1
    beyond = np.maximum(dates.min() - firsts, lasts - dates.max()).astype(np.int64)
    empty_share = np.where(records == 0, 1.0, np.where(beyond > _SURPRISING_DAYS, beyond / length, 0.0))
    usage = (periods.frame["end"] - periods.frame["start"]).set_axis(periods.frame["name"])
    is_surprising = records.sum() * usage / usage.sum() * empty_share > _SURPRISING_RECORDS
    return found.astype(np.int64), dict((usage * empty_share)[is_surprising])


def _amounts(kind_of: Ints, units: Ints, kinds: int) -> list[Amount]:
    records, sums = np.bincount(kind_of, minlength=kinds), np.bincount(kind_of, units, kinds)
    return [Amount(int(r), int(u)) for r, u in zip(records, sums, strict=True)]

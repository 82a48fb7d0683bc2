"""Reasons to doubt that the tables hold what they should."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from asrp_report import Caution, InputTable, Text
from asrp_report.kit import some_of

from ..model.constant_rate import exact_bounds
from ..model.history import Events, History, Weapons
from ..model.records import Log, Records
from ..reading.forms import unread_headers
from ..reading.names import name_key
from ..reading.weapons import is_out_of_order
from ..wording import Wording

_HOURS = re.compile(r"시간|\b(hours?|hrs?)\b", re.IGNORECASE)
_OUTLIER_RATIO, _OUTLIER_CONFIDENCE = 4, 0.99


def data_cautions(
    records: Records, data: InputTable, periodic_parts: Sequence[str], words: Wording, year: int
) -> Iterator[Caution]:
    """Doubts about the main table `data`, the log, and tables that disagree. `year` is that of the report."""
    # The core checks dates, but cannot know that a label is a year.
    if (records.last_year or 0) > year and not (data.has("test_year") or data.has("last_day")):
        text = Text("The data runs to {year}, which is after this report.", year=str(records.last_year))
        detail = Text("If that is a slip of typing, correct it: it makes old data seem current.")
        yield Caution("data_ends_later", text, detail)
    yield from _usage(records, data, words)
    yield from _outlier(records.history, words)
    if records.log:
        yield from _log(records, records.log)
    yield from _periodic_parts(records, periodic_parts)
    yield from _sums(records)
    history = records.history
    if records.is_order_assumed and len(history.names) > 1:
        text = Text("The labels do not tell the order of the periods, so they were taken as listed.")
        detail = Text(
            "The trend depends on it. Give each period's dates, or number the periods from the earliest."
        )
        yield Caution("order_assumed", text, detail)
    if isinstance(history, Events) and len(history.names) > 1 and not history.has_end.all():
        text = Text(
            "No end is given for {n:,} of the {total:,} weapons; each is taken to end at its last failure.",
            n=int((~history.has_end).sum()),
            total=len(history.names),
        )
        detail = Text(
            "Any later usage, and any weapon that never failed, is then missing, which lowers the MRBF."
        )
        yield Caution("ends_missing", text, detail)


def header_in_hours(data: InputTable) -> str | None:
    """The header of a usage column that speaks of hours, if there is one."""
    return next(filter(_HOURS.search, (data.headers.get(n, "") for n in ("rounds", "end", "between"))), None)


def _outlier(history: History, words: Wording) -> Iterator[Caution]:
    """A slip of one digit in one row moves its MRBF tenfold."""
    if len(history.names) < 2:
        return
    lower, upper = exact_bounds(history.usage, history.counts, _OUTLIER_CONFIDENCE)
    rest = exact_bounds(history.rounds - history.usage, history.failures - history.counts, 0.5)
    distance = np.maximum(lower / rest[1], rest[0] / upper)
    if distance.max() > _OUTLIER_RATIO:
        index = int(distance.argmax())
        text = Text(
            "{name} is far from the other {stretches}, with {n:,} {n:failure|failures} in {usage}.",
            name=history.names[index],
            stretches=words.stretches,
            n=int(history.counts[index]),
            usage=words.usage(float(history.usage[index])),
        )
        detail = Text("Check both figures for a slip of typing.")
        yield Caution("outlying_row", text, detail)


def _usage(records: Records, data: InputTable, words: Wording) -> Iterator[Caution]:
    if unread := unread_headers(data):
        text = Text("These columns have no use in a table of this form: {names}.", names=unread)
        detail = Text("If one holds the usage or the failures, head it “rounds” or “failures”.")
        yield Caution("column_not_read", text, detail)
    if words.is_in_rounds and (header := header_in_hours(data)):
        text = Text("The usage is headed “{header}”, but is reported as rounds.", header=header)
        detail = Text("If it is in hours, set the unit to hours, and give the requirement in hours too.")
        yield Caution("unit_in_doubt", text, detail)
    if isinstance(records.history, Events) and is_out_of_order(data):
        text = Text("A weapon's usage both rises and falls from row to row, but was read as cumulative.")
        detail = Text(
            "If it is the usage between failures, the MRBF is far too low: "
            "head the column “rounds between failures”."
        )
        yield Caution("usage_out_of_order", text, detail)
    weapons = data.frame["weapon"].nunique()
    if weapons > 1 and records.pooled is None and not isinstance(records.history, Weapons):
        text = Text("The {n:,} weapons were added up by period, and not compared.", n=weapons)
        detail = Text("If they differ, the interval may be too narrow. Data per event would test that.")
        yield Caution("weapons_pooled", text, detail)


def _log(records: Records, log: Log) -> Iterator[Caution]:
    if log.uncovered:
        text = Text("The maintenance log seems not to cover all of {names}.", names=some_of([*log.uncovered]))
        detail = Text("Missing records make the MRBF too high. Complete the log, or leave out that usage.")
        yield Caution("log_incomplete", text, detail)
    if outside := log.fates["outside_periods"].records:
        text = Text(
            "{n:,} maintenance {n:record is|records are} dated outside the periods and left out.",
            n=outside,
        )
        detail = Text("If a date is mistyped or a period is missing, correct it and evaluate again.")
        yield Caution("records_outside_periods", text, detail)
    counted, given = log.fates["counted"].units, records.history.failures
    if counted != given:
        text = Text(
            "Failures number {counted:,} in the log but {given:,} in the main table.",
            counted=counted,
            given=given,
        )
        detail = Text("The MRBF of the item rests on the main table. Find out which is right.")
        yield Caution("log_mismatch", text, detail)


def _periodic_parts(records: Records, periodic_parts: Sequence[str]) -> Iterator[Caution]:
    if records.listed_periodic:
        text = Text(
            "The table of parts lists periodic parts: {names}.", names=some_of(records.listed_periodic)
        )
        detail = Text(
            "They are left out of the ranking. If the other counts include them, the MRBF is too low."
        )
        yield Caution("periodic_in_counts", text, detail)
    unmatched = () if records.listed_periodic else periodic_parts
    if records.log:
        unmatched = [name for name, amount in records.log.periodic.items() if not amount.records]
    if unmatched:
        text = Text("No record was left out for these periodic parts: {names}.", names=some_of(unmatched))
        detail = Text("If the counts include them, or the log spells them otherwise, the MRBF is too low.")
        yield Caution("periodic_part_unmatched", text, detail)


def _sums(records: Records) -> Iterator[Caution]:
    total, grouped = records.history.failures, sum(group.failures for group in records.groups)
    if records.groups and grouped != total:
        text = Text(
            "The groups' failures add up to {grouped:,}, not to the total of {total:,}.",
            grouped=grouped,
            total=total,
        )
        detail = Text(
            "The MRBF of the item rests on the total. The shares and ranks of the groups may be wrong."
        )
        yield Caution("groups_do_not_sum", text, detail)
    in_group: Counter[str] = Counter()
    for part in records.parts:
        if len(part.groups) == 1:
            in_group[name_key(part.groups[0])] += part.failures
    is_own_tally = records.log and records.groups is records.log.groups
    exceeded: list[object] = [
        group.name
        for group in records.groups
        if not is_own_tally and in_group[name_key(group.name)] > group.failures
    ]
    if sum(part.failures for part in records.parts) > total:
        exceeded.insert(0, Text("the whole item"))
    if exceeded:
        text = Text(
            "The parts listed have more failures than are given for {names}.", names=some_of(exceeded)
        )
        detail = Text("Check that the tables cover the same weapons and the same time.")
        yield Caution("parts_exceed", text, detail)

"""Brings each verdict from the day of its test to the day of the report."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

from ..kit.phrases import stock_names
from ..model.findings import Caution, Evidence
from ..model.validity import Validity
from ..wording.text import Text


def on_report_date(evidence: Evidence, date: datetime.date) -> Evidence:
    """The evidence as it stands on `date`. That of a plugin which states no `validity` is left as it is."""
    validity = evidence.validity
    if validity is None:
        return evidence
    if evidence.below_disposal_limit:
        return replace(evidence, next_test=None)
    due = evidence.next_test
    if evidence.verdict in ("met", "open"):
        due = min(filter(None, (due, validity.next_test(date))), default=None)
    evidence = replace(evidence, next_test=due and max(due, date.year))
    standing = validity.standing(date)
    # Undecided stock is suspended too: it must not fare better than stock that once passed.
    if validity.safety and standing == "life_ended" and evidence.verdict in ("met", "open"):
        return _expired(
            evidence, _life_ended(validity), Text("Do not use it until it is tested."), safety=True
        )
    if evidence.verdict != "met":
        return evidence
    if validity.has_expired(date):
        cause = _life_ended(validity) if standing == "life_ended" else _test_too_old(validity)
        return _expired(evidence, cause, Text("Test it now."), safety=evidence.safety)
    remarks = []
    if validity.ends_soon(date) and not evidence.life_ends_soon:
        remarks.append(Text("Its shown life ends in {year}.", year=str(validity.year_after(validity.life))))
    if standing == "overdue":
        year = str(validity.year_after(validity.interval))
        remarks.append(Text("Its next test was due in {year} and is overdue.", year=year))
    return replace(
        evidence,
        life_ends_soon=evidence.life_ends_soon or validity.ends_soon(date),
        reason=Text("{parts: }", parts=[evidence.reason, *remarks]) if remarks else evidence.reason,
    )


def _expired(evidence: Evidence, cause: Text, advice: Text, safety: bool) -> Evidence:
    reason = Text(
        "{cause} {advice} At that test: {reason}", cause=cause, advice=advice, reason=evidence.reason
    )
    return replace(evidence, verdict="open", reason=reason, expired=True, safety=safety, life_ends_soon=False)


def _life_ended(validity: Validity) -> Text:
    return Text(
        "The life shown by its test of {tested} ended in {year}.",
        tested=str(validity.year_after(0)),
        year=str(validity.year_after(validity.life)),
    )


def _test_too_old(validity: Validity) -> Text:
    return Text(
        "Its test of {tested} is too old to rely on: the next was due in {year}.",
        tested=str(validity.year_after(0)),
        year=str(validity.year_after(validity.interval)),
    )


def overdue_cautions(evidence: Sequence[Evidence], date: datetime.date) -> list[Caution]:
    """Names the stock that keeps a favourable verdict although its next test is late."""
    late = [e for e in evidence if e.verdict == "met" and _is_overdue(e, date)]
    if not late:
        return []
    text = Text("The next test is overdue for this stock: {names}.", names=stock_names(late, 6))
    return [Caution("test_overdue", text, Text("Test it this year."))]


def _is_overdue(evidence: Evidence, date: datetime.date) -> bool:
    if evidence.validity:
        return evidence.validity.standing(date) == "overdue"
    return (evidence.next_test or date.year) < date.year

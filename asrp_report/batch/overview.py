"""The stockpile overview: stock by code for each item, what needs action, and the tests falling due."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..compose.blocks import Band, Callout, FrameBlock, FrameTable, Part
from ..compose.elements import Document
from ..compose.standalone import standalone_document
from ..compose.subjects import stock_of
from ..kit.phrases import stock_names
from ..model.chapter import Bullets, Strong
from ..model.findings import Evidence
from ..run.pipeline import today
from ..spec.keys import ReportSettings
from ..wording.text import Ref, Text
from .jobs import Outcome

Row = Sequence[object] | Strong
_MOST_ACTIONS_PRINTED = 300


@dataclass(frozen=True)
class _Entry:
    """The governing code of one subject."""

    report: str
    item: str
    evidence: Evidence
    code: Text
    needs_action: bool
    is_overdue: bool
    override: Text | None


def _code(letter: str | None, policy: Mapping[str, Any]) -> Text:
    meaning = next((code["meaning"] for code in policy["codes"] if code["code"] == letter), None)
    return (
        Text("**{letter}** {meaning}", letter=letter, meaning=meaning)
        if letter
        else Text("No recommendation")
    )


def _entries(outcome: Outcome) -> Iterator[_Entry]:
    result, policy = outcome.result, outcome.result["policy"]
    settled = {code["code"] for code in policy["codes"] if not code["needs_action"]}
    found = {
        (index, r["kind"], r["subject"]): r
        for index, analysis in enumerate(result["analyses"])
        for r in analysis["recommendations"]
    }
    for item in result["items"]:
        for ruling in item["codes"]:
            key = (ruling["kind"], ruling["subject"])
            source = found[(ruling["analysis"], *key)]
            opinions = [found[(index, *key)] for index in item["analyses"] if (index, *key) in found]
            assigned = ruling["action"]["code"] if ruling["action"]["code"] != ruling["code"] else None
            is_overdue = any(
                r["expired"] or (r["verdict"], r["standing"]) == ("met", "overdue") for r in opinions
            )
            stock = {name: ruling[name] for name in ("kind", "lots", "quantity", "next_test")}
            yield _Entry(
                outcome.job.name,
                item["name"],
                Evidence(ruling["subject"], source["verdict"], source["reason"], **stock),
                _code(ruling["code"], policy),
                ruling["code"] not in settled or assigned is not None or is_overdue,
                is_overdue,
                Text("Override: {code}", code=_code(assigned, policy)) if assigned else None,
            )


def overview_document(outcomes: Sequence[Outcome], language: str, date: str | None) -> Document:
    """The overview of a batch. It names the reports that failed."""
    built = [outcome for outcome in outcomes if outcome.error is None]
    entries = [entry for outcome in built for entry in _entries(outcome)]
    actions = [entry for entry in entries if entry.needs_action]
    finding = Text(
        "**{actions:,} of the {total:,} recommendations in {reports:,} {reports:report|reports} call for action or "
        "lack a code** ({where}). This overview is a digest: the reports hold the evidence and the cautions.",
        actions=len(actions),
        total=len(entries),
        reports=len(built),
        where=Ref("action"),
    )
    front: list[FrameBlock] = [Callout(finding, "lead")]
    if failed := [outcome for outcome in outcomes if outcome.error is not None]:
        alert = Text("**This overview is incomplete.** These reports failed, and their stock is not in it:")
        front += [Callout(alert, "alert"), Bullets([outcome.job.name for outcome in failed])]
    shared = {key: _distinct(built, key) for key in ("marking", "organisation", "distribution")}
    report = ReportSettings.model_validate({"language": language, "date": date, **shared})
    body = [
        Part(Text("Needing action"), _actions(actions), "action"),
        Part(Text("Tests falling due"), _tests_due(entries, (report.date or today()).year)),
        Part(Text("Reports"), [_reports(built)]),
    ]
    summary = Part(Text("Summary"), [*front, *_stock(entries)], numbering="none")
    return standalone_document(report, Text("Stockpile overview"), [summary], body, is_signed=False)


def _distinct(built: Sequence[Outcome], key: str) -> str | None:
    """Every report's marking carries over, since the overview repeats what they say."""
    return (
        " / ".join(dict.fromkeys(o.result["report"][key] for o in built if o.result["report"][key])) or None
    )


def _band(entry: _Entry) -> Band:
    return Band(Text("{item} (report: {report})", item=entry.item, report=entry.report))


def _by_item(entries: Sequence[_Entry]) -> list[list[_Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[entry.item, entry.report].append(entry)
    return [groups[key] for key in sorted(groups)]


def _stock(entries: Sequence[_Entry]) -> list[FrameBlock]:
    rows: list[Row] = []
    for group in _by_item(entries):
        rows.append(_band(group[0]))
        by_code = defaultdict(list)
        for entry in group:
            by_code[entry.code].append(entry.evidence)
        rows += [
            [code, stock_names(found, 4), *(amount.shown for amount in stock_of(found))]
            for code, found in by_code.items()
        ]
    headers = [Text("Code"), Text("Applies to"), Text("Lots"), Text("Quantity")]
    note = Text("Reports are not added together: two may cover the same stock.")
    caption = Text("Stock by recommended code")
    return [FrameTable("stock", caption, headers, rows, note=note, uncut=True, role="codes")] if rows else []


def _actions(actions: Sequence[_Entry]) -> list[FrameBlock]:
    if not actions:
        return [Text("Nothing needs action.")]
    groups = _by_item(actions)
    most = max(5, _MOST_ACTIONS_PRINTED // len(groups))
    rows: list[Row] = []
    printed: list[Row] = []
    for group in groups:
        own = [
            [
                stock_names([e.evidence], 1),
                Text("{parts:\n}", parts=[*filter(None, [e.code, e.override])]),
                e.evidence.reason,
            ]
            for e in group
        ]
        rows += [_band(group[0]), *own]
        printed += [_band(group[0]), *own[:most]]
    omitted = Text("At most {n} of each item are printed, the most severe first.", n=most)
    headers = [Text("Applies to"), Text("Code"), Text("Evidence")]
    caption = Text("Stock that needs action or lacks a code")
    cut = omitted if len(printed) < len(rows) else None
    return [FrameTable("actions", caption, headers, printed, every_row=lambda: rows, omitted=cut)]


def _tests_due(entries: Sequence[_Entry], this_year: int) -> list[FrameBlock]:
    due = defaultdict(list)
    for entry in entries:
        if entry.evidence.next_test:
            is_overdue = entry.is_overdue or entry.evidence.next_test < this_year
            due[entry.evidence.next_test, not is_overdue, entry.item, entry.report].append(entry.evidence)
    if not due:
        return [Text("No report sets the year of a next test.")]
    rows = [
        [str(year), "" if is_in_time else Text("overdue"), item, stock_names(stock, 40), report]
        for (year, is_in_time, item, report), stock in sorted(due.items())
    ]
    headers = [Text("Year"), Text("Status"), Text("Item"), Text("Applies to"), Text("Report")]
    return [FrameTable("due", Text("Next tests, the earliest first"), headers, rows)]


def _reports(built: Sequence[Outcome]) -> FrameTable:
    rows = [
        [
            outcome.job.name,
            Text("DRAFT") if outcome.result["report"]["draft"] else outcome.result["report"]["number"],
            outcome.result["report"]["date"],
            outcome.result["policy"]["name"],
            sum(len(analysis["cautions"]) for analysis in outcome.result["analyses"]),
        ]
        for outcome in built
    ]
    headers = [
        Text("Report"),
        Text("Report number"),
        Text("Date of issue"),
        Text("Policy for codes"),
        Text("Cautions"),
    ]
    return FrameTable("reports", Text("Reports in this overview"), headers, rows, uncut=True)

"""The test results, lot by lot."""

from asrp_report import Ref, Section, Table, Text, Verdict, percent

from ..assessment import Assessment, Result
from ..phrases import reached, required

_ACTION_FIRST: tuple[Verdict, ...] = ("missed", "open", "none", "met")


def results_section(found: Assessment) -> Section:
    results = sorted(found.results, key=lambda result: _ACTION_FIRST.index(result.outcome.verdict))
    lead = Text(
        "Lots that passed: {met:,}; rejected: {missed:,}; undecided: {open:,}; not tested: {none:,}. {table} "
        "gives the confidence that each lot's own sample reaches in a reliability of {reliability}.",
        **{str(verdict): len(found.with_verdict(verdict)) for verdict in _ACTION_FIRST},
        table=Ref("results"),
        reliability=required(found.requirement)["reliability"],
    )
    headers = [
        Text("Lot"),
        Text("Rounds"),
        Text("Tested"),
        Text("Failed"),
        Text("Confidence"),
        Text("Bayesian confidence"),
        Text("Outcome"),
    ]
    note = Text(
        "The required confidence is {confidence}. The Bayesian confidence is for comparison only.",
        confidence=required(found.requirement)["confidence"],
    )
    rows = [_row(found, result) for result in results]
    table = Table("results", Text("Test results by evaluation lot"), headers, rows, note=note)
    return Section(Text("Test results"), [lead, table])


def _row(found: Assessment, result: Result) -> list[object]:
    lot, outcome = result
    if not lot.tested:
        return [lot.name, lot.size, None, None, None, None, Text("Not tested")]
    confidence = reached(found.requirement, outcome.confidence_reached)
    bayesian = percent(outcome.bayesian_confidence, 2)
    return [lot.name, lot.size, lot.tested, lot.failed, confidence, bayesian, _finding(found, result)]


def _finding(found: Assessment, result: Result) -> Text:
    outcome = result.outcome
    if outcome.verdict == "met":
        return Text("Passed; life to {year}", year=str(found.extended_to(result.lot)))
    if outcome.verdict == "missed":
        return Text("Rejected")
    if outcome.rounds_needed is None:
        return Text("Cannot pass")
    return Text("Undecided; test {n:,} more", n=outcome.rounds_needed)

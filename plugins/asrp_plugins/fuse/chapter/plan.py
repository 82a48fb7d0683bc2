"""The sampling plan for the report's year."""

from asrp_report import Block, ItemConclusions, Ref, Section, Text
from asrp_report.kit import sentences

from .. import tables
from ..model.assessment import Assessment
from ..model.tests_due import TestsDue


def sampling_plan(found: Assessment, item: ItemConclusions) -> list[Block]:
    """The tests that are due, less stock that any analysis of the item rules out. It needs an inventory."""
    if not (tests := TestsDue(found)).has_plan:
        return []
    joint = {subject: item.subjects[subject].evidence for subject in found.subjects}
    fit = {subject: e for subject, e in joint.items() if e.verdict != "missed" and not e.critical_defect}
    to_test, year = (
        {subject: fit[subject] for subject in tests.rounds if subject in fit},
        str(found.report_year),
    )
    if not to_test:
        none_due = Text("No pass/fail test is planned for {year}.", year=year)
        return [Section(Text("Sampling plan"), [none_due], "sampling-plan")]
    total = sum(tests.rounds[subject] for subject in to_test)
    finding = Text(
        "In {year}, test {n:,} {n:round|rounds} ({table}). Draw a year's lots at random, and take equally from each.",
        year=year,
        n=total,
        table=Ref("plan"),
    )
    lots = sum(amount.lots or 0 for subject, amount in found.amounts.items() if subject in fit)
    every = lots * tests.rounds_per_lot
    cost = Text(
        "Testing all {lots:,} usable {lots:lot|lots} would take {rounds:,} rounds.", lots=lots, rounds=every
    )
    blocks: list[Block] = [
        sentences(finding, cost if every > total else None),
        tables.plan(tests, to_test, total),
    ]
    return [Section(Text("Sampling plan"), blocks, "sampling-plan")]

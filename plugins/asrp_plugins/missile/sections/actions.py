"""What to do next."""

from asrp_report import Block, Bullets, Ref, Section, Text

from ..assessment import Assessment
from ..phrases import lot_names


def actions(found: Assessment) -> list[Block]:
    steps = _after_results(found) if found.has_results else _before_results(found)
    return [Section(Text("Next steps"), [Bullets(steps, numbered=True)])] if steps else []


def _before_results(found: Assessment) -> list[Text]:
    if not (found.plan.is_testable and found.life.can_save):
        return []
    steps = [
        Text("Fix the lots and samples of {table} before testing.", table=Ref("plan")),
        Text("Draw each sample at random from the whole lot, not from its oldest year alone."),
        Text(
            "Enter the lot, the rounds tested and failed, and the test year in the data, and make this report again."
        ),
    ]
    if not found.plan.pays:
        return [Text("Decide whether safety or readiness justifies an evaluation at a loss."), *steps]
    return steps


def _after_results(found: Assessment) -> list[Text]:
    steps = []
    if missed := found.with_verdict("missed"):
        steps.append(
            Text("Find the cause of the failures in {lots}, and plan the repair.", lots=lot_names(missed))
        )
    if unfinished := [result for result in found.results if result.outcome.rounds_needed]:
        steps.append(
            Text(
                "Draw the further rounds of {table} at random from {lots}, and add their results to the counts.",
                table=Ref("results"),
                lots=lot_names(unfinished),
            )
        )
    if untested := found.with_verdict("none"):
        steps.append(
            Text(
                "Evaluate {lots} before relying on any life beyond the design life.", lots=lot_names(untested)
            )
        )
    if due := [result for result in found.results if found.is_due_again(result)]:
        steps.append(
            Text("Evaluate {lots} again by the year in {table}.", table=Ref("results"), lots=lot_names(due))
        )
    return steps

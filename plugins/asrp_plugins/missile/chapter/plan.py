"""The evaluations ahead, and how to carry them out."""

from asrp_report import Block, Ref, Section, Text
from asrp_report.kit import sentences

from ..model.assessment import Assessment
from ..tables import plan_table


def plan_sections(found: Assessment) -> list[Block]:
    """The plan, if any evaluation is ahead, and the steps that the codes do not give."""
    has_plan = bool(found.plan.lots) and found.life.can_save
    sections: list[Block] = []
    if has_plan:
        sections.append(Section(Text("Evaluation plan"), [_lead(found), plan_table(found)], "lots"))
    if steps := _steps(found, has_plan):
        sections.append(Section(Text("Next steps"), [sentences(*steps)], "next-steps"))
    return sections


def _lead(found: Assessment) -> Text:
    lots = found.plan.lots
    lead = Text("{table} lists the lots to form.", table=Ref("plan"))
    if found.has_results:
        lead = Text(
            "{table} lists the lots with an evaluation ahead. Rounds destroyed in tests are deducted. A rejected or "
            "undecided lot joins the plan only once it passes, so its repair or further test is not costed here.",
            table=Ref("plan"),
        )
    late = Text("A lot whose life has already ended is evaluated in {year}.", year=str(found.year))
    fewer = Text("It then needs fewer evaluations than were costed, so its saving is greater.")
    loss = Text(
        "A lot shows a net loss where an overhaul or replacement costs less than its evaluation, or where a test "
        "that keeps its pass current falls due too early to add life."
    )
    return sentences(
        lead,
        late if any(lot.ages[0] > lot.life for lot in lots) else None,
        fewer if any(len(lot.ages) < lot.economics.evaluations for lot in lots) else None,
        loss if any(lot.sample and not lot.pays for lot in lots) else None,
    )


def _steps(found: Assessment, has_plan: bool) -> list[Text]:
    unsettled = found.in_state("undecided", "lapsed")
    to_test = [result for result in unsettled if result.overruling != "withdrawn" and not result.cannot_pass]
    steps = []
    if to_test or (has_plan and any(found.plan.samples)):
        steps = [
            Text("Draw each sample at random, taking from every year of the lot in proportion to its rounds.")
        ]
    adds_rounds = any(result.state == "undecided" and not result.must_restart for result in to_test)
    if adds_rounds and found.requirement.allowed_failures:
        steps.append(Text("The pass mark of further rounds governs, even if the lot's totals pass."))
    return steps

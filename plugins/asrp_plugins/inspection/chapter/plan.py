"""The plan, and how often it passes a lot of each quality."""

from asrp_report import Bullets, Figure, Ref, Section, Text, percent
from asrp_report.kit import sentences

from ..model.assessment import Assessment, Curve
from ..tables import acceptance_table, average_sample_table, plan_table
from ..wording import DEFECTIVES, lot_sizes


def plan_section(found: Assessment) -> Section:
    """The numbers of the plans, and their protection in words."""
    intro = Text("Under the plan of {table}, in a lot far larger than its sample:", table=Ref("stages"))
    words = Bullets([_in_words(curve, found) for curve in found.curves if curve.lot_size is None])
    return Section(Text("The plan and its protection"), [intro, words, plan_table(found.plans)], "plan")


def chances_section(found: Assessment, figure: Figure | None) -> Section:
    """The operating characteristic and the average sample."""
    average = average_sample_table(found)
    intro = sentences(
        Text("{table} gives the chance of acceptance.", table=Ref("acceptance")),
        Text("{figure} draws it for a large lot.", figure=Ref("curve")),
        Text("{table} gives the rounds inspected on average.", table=Ref("average-sample"))
        if average
        else Text("With one stage, the average sample is the whole sample at every defect rate."),
    )
    blocks = [block for block in (intro, acceptance_table(found), average, figure) if block]
    return Section(Text("Chance of acceptance"), blocks, "chances")


def _in_words(curve: Curve, found: Assessment) -> Text:
    words = Text(
        "A lot with {good} {defectives} passes 95% of the time, and one with {bad} passes 10% of the time.",
        defectives=DEFECTIVES[curve.name],
        good=percent(curve.rate_passing_95),
        bad=percent(curve.rate_passing_10),
    )
    if not found.plans[1:]:
        return words
    return Text("{sizes} rounds: {words}", sizes=lot_sizes(curve.plan, found.plans), words=words)

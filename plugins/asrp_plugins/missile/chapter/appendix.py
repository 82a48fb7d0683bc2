"""The detail behind the plan: the sample against the study's, the break-even lot, and other costs."""

from asrp_report import Block, Ref, Section, Text

from ..figures.curves import confidence_figure, plotted_samples, saving_figure
from ..model.assessment import Assessment
from ..tables import sensitivity_table, study_table
from ..wording import rounds


def appendix(found: Assessment, on_sheet: str | None) -> list[Block]:
    """`on_sheet` is the id of the figure that the decision sheet has, and that is not printed again."""
    sample, costs = _sample(found), _costs(found) if found.life.can_save else []
    sections = [
        (Text("Sample and lot size"), sample, "sample-size"),
        (Text("Break-even and costs"), costs, "costs"),
    ]
    return [
        Section(title, [block for block in blocks if getattr(block, "id", "") != on_sheet], id)
        for title, blocks, id in sections
        if blocks
    ]


def _sample(found: Assessment) -> list[Block]:
    saw_tooth = Text(
        "$D$ grows in whole steps, so the confidence from a given sample rises and falls as the lot grows, and a "
        "larger lot can need a smaller sample ({figure}).",
        figure=Ref("confidence-curves"),
    )
    blocks: list[Block] = [saw_tooth, confidence_figure(found)]
    if not (found.has_results or found.plan.is_testable):
        return blocks
    study = Text(
        "The study under References takes the largest sample that pays, up to the binomial sample of {binomial} "
        "({table}). This report plans the smallest that reaches the confidence.",
        binomial=rounds(found.requirement.binomial_sample),
        table=Ref("study"),
    )
    return [*blocks, study, study_table(found)]


def _costs(found: Assessment) -> list[Block]:
    samples = plotted_samples(found.requirement)
    break_even = Text(
        "For an untested lot, samples of {samples} rounds break even at lot sizes of {sizes} rounds ({figure}).",
        samples=[f"{n:,}" for n in samples],
        sizes=[f"{found.economics.break_even(n):,}" for n in samples],
        figure=Ref("saving-curves"),
    )
    blocks: list[Block] = [break_even, saving_figure(found)]
    if not found.plan.is_testable:
        return blocks
    others = Text("{table} gives the plan that other costs would lead to.", table=Ref("sensitivity"))
    return [*blocks, others, sensitivity_table(found)]

"""The results: of the tests, of the ways to form lots, and for the life of each lot."""

from asrp_report import Block, Ref, Section, Text
from asrp_report.kit import sentences

from ..figures.lots import timeline_figure
from ..model.assessment import Assessment
from ..tables import options_table, results_table
from ..wording import years


def result_sections(found: Assessment) -> list[Block]:
    """Each is left out where the data gives it nothing to say."""
    sections: list[Block] = []
    if found.has_results:
        lead = Text(
            "{table} gives what each lot's own sample shows about its reliability.", table=Ref("results")
        )
        sections.append(Section(Text("Test results"), [lead, results_table(found)], "test-results"))
    if not found.life.can_save:
        return sections
    whole = found.single
    if whole and (whole.span > 1 or len(found.options.get("as_given", found.plan).lots) > 1):
        sections.append(Section(Text("Other ways to form the lots"), _other_ways(found), "other-ways"))
    if any(found.plan.samples):
        lives: list[Block] = [_lives(found), timeline_figure(found)]
        sections.append(Section(Text("Life of the lots"), lives, "schedule"))
    return sections


def _other_ways(found: Assessment) -> list[Block]:
    lead = Text("Every further lot needs its own sample and test ({table}).", table=Ref("options"))
    drift = Text(
        "A wide lot risks quality drift between its years. If later production was worse, sound early rounds "
        "can pass it; if it was better, early failures send sound rounds to repair."
    )
    choice = Text("So the plan forms as many lots as can each pay, even where fewer would save more.")
    return [lead, options_table(found), sentences(drift, choice if len(found.plan.lots) > 1 else None)]


def _lives(found: Assessment) -> Text:
    life = found.life
    if life.target is None:
        return Text(
            "A lot is evaluated when its oldest rounds are {design} old, and every {extension} after that for "
            "as long as it passes ({figure}).",
            design=years(life.design),
            extension=years(life.extension),
            figure=Ref("timeline"),
        )
    return Text(
        "A lot is first evaluated when its oldest rounds are {design} old. After {k} {k:pass|passes} its life is "
        "at least {target}, and its overhauls fall from {before} to {after} ({figure}).",
        design=years(life.design),
        k=life.evaluations,
        target=years(life.target),
        before=life.overhauls,
        after=life.overhauls - 1,
        figure=Ref("timeline"),
    )

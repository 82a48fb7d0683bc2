"""The results: the lots and the drift; and for the appendix, the item and the check of the distribution."""

import math

from asrp_report import Block, ItemConclusions, Ref, Section, Text, percent
from asrp_report.kit import lot_names, sentences

from ..figures import drift_figure, probability_figure
from ..model.life import Ageing
from ..model.study import Study
from ..tables import lots_table
from ..wording import amount, duration, measure, yearly_changes

_MODELS = {
    "one_line": Text("The lots share one line."),
    "common_slope": Text("The lots differ in level, but not significantly in their rate of change."),
    "separate": Text("The lots drift at different rates, so each has its own line."),
}


def results_of(study: Study, item: ItemConclusions) -> list[Block]:
    """The sections that this data gives."""
    intro = Text("{table} gives the measurements behind each code.", table=Ref("lots"))
    sections: list[Block] = [Section(Text("The lots"), [intro, lots_table(study, item)], "lot-results")]
    if study.ageing:
        sections.append(Section(Text("Drift with age"), _drift(study, study.ageing, item), "drift"))
    return sections


def appendix_of(study: Study) -> list[Block]:
    """What decides no code by itself."""
    sections: list[Block] = []
    if figure := probability_figure(study):
        name = Text("lognormal") if study.settings.is_lognormal else Text("normal")
        rejected, plot = [lot.name for lot in study.lots if lot.is_rejected], Ref("probability")
        text = sentences(
            Text("In {figure}, readings lie along the line if they are {name}.", figure=plot, name=name),
            Text("The checks find a misfit in {lots}.", lots=lot_names(rejected))
            if rejected
            else Text("The checks find no misfit."),
        )
        sections.append(Section(Text("Check of the distribution"), [text, figure], "distribution"))
    if study.item:
        sections.append(Section(Text("All lots together"), [_item(study, study.item)], "item-bounds"))
    return sections


def _item(study: Study, tolerance: tuple[float, float]) -> Text:
    settings = study.settings
    if any(lot.is_rejected or lot.basis == "bounded" for lot in study.lots):
        return Text("No tolerance bound is stated for the item, since not every lot fits the distribution.")
    share, claims = percent(settings.required_share, None), []
    lower, upper = (amount(measure(bound, settings), settings) for bound in tolerance)
    if settings.lower_limit is not None:
        claims.append(Text("at least {share} of the rounds lie above {value}", share=share, value=lower))
    if settings.upper_limit is not None:
        claims.append(Text("at least {share} of the rounds lie below {value}", share=share, value=upper))
    return Text(
        "For the item as a whole, with the scatter between lots, {claims}. This decides no lot's code.",
        claims=claims,
    )


def _drift(study: Study, ageing: Ageing, item: ItemConclusions) -> list[Block]:
    settings, life = study.settings, study.storage_life
    parts = [_MODELS[ageing.drift.lines.model]]
    if ageing.drift.lines.model != "separate":
        rate = yearly_changes(ageing, settings)[0]
        change = (
            Text("{value}{unit}", value=rate, unit="%") if settings.is_lognormal else amount(rate, settings)
        )
        parts.append(Text("The mean changes by {change} a year.", change=change))
    first = float((ageing.mean_lives if life is None else ageing.storage_lives).min())
    if math.isfinite(first):
        age = duration(first, settings)
        parts.append(
            Text("The band in {figure} first reaches a limit at {age}.", figure=Ref("drift-figure"), age=age)
        )
    if life is not None:
        rule = Text(
            "A lot's storage life ends when its tolerance band reaches a limit, or sooner where its tests show less. A "
            "lot with {horizon} or less left (the horizon) is near the end of its life.",
            horizon=duration(settings.horizon_years * settings.year, settings),
        )
        shortest = Text("The shortest life is {age}.", age=duration(life, settings))
        parts += [rule] if math.isclose(life, first) else [rule, shortest]
    return [sentences(*parts), drift_figure(study, ageing, item)]

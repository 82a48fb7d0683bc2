"""The results that decide codes: for the item, the years and the lots, and with age."""

from asrp_report import Block, Figure, ItemConclusions, Ref, Section, Text, number, p_value, percent, spans
from asrp_report.kit import sentences

from .. import figures, tables
from ..model.assessment import Assessment
from ..model.counts import has_minors_on_working_rounds
from ..wording import lower, pool_name, storage_life

_FEW_LOTS = 8  # if all of so few pass, their table says enough


def results(found: Assessment, item: ItemConclusions, main: Figure) -> list[Block]:
    """`main` is the figure of the decision sheet, which is not printed again."""
    sections = (
        _item(found),
        _years(found),
        _lots(found, item, main),
        _ageing(found, item, main),
        _defects(found),
    )
    return [section for section in sections if section]


def _item(found: Assessment) -> Section:
    pool = None
    if not found.is_all_pooled:
        pool = Text("It holds only for the **pool**: the stock made in {years}.", years=spans(found.pooled))
    finding = Text(
        "The item reliability is {estimate}, with a lower bound of {low} ({table}).",
        estimate=percent(found.pool.rate.reliability),
        low=lower(found.pool.rate, found.settings),
        table=Ref("item"),
    )
    blocks: list[Block] = [sentences(finding, pool), tables.item(found)]
    return Section(Text("Item reliability"), blocks, "item-reliability")


def _years(found: Assessment) -> Section | None:
    if len(found.year_records) < 2:
        return None
    first, last = (
        p_value(step.comparison.p_value, significance=found.settings.significance, named=True)
        for step in (found.steps[0], found.steps[-1])
    )
    finding = Text("The years of manufacture are not shown to differ ({p}), so all are pooled.", p=first)
    if found.excluded:
        finding = sentences(
            Text(
                "The years of manufacture differ ({p}). Stock made in {years} did worse, so it is set aside "
                "and judged on its own results.",
                p=first,
                years=spans(found.excluded),
            ),
            Text("The {n} years that remain are not shown to differ ({p}).", n=len(found.pooled), p=last)
            if len(found.pooled) > 1
            else None,
        )
    guide = Text("{table} gives each year's results.", table=Ref("years"))
    blocks: list[Block] = [sentences(finding, guide), tables.years(found)]
    return Section(Text("Results by year of manufacture"), blocks, "by-year")


def _lots(found: Assessment, item: ItemConclusions, main: Figure) -> Section | None:
    observed = [j.own.reliability for j in found.lots.values() if j.own]
    if len(observed) < 2:
        return None
    finding = Text(
        "In the {n:,} lots with results of their own, from {least} to {most} of the rounds worked ({table}).",
        n=len(observed),
        least=percent(min(observed)),
        most=percent(max(observed)),
        table=Ref("lots"),
    )
    figure = figures.lots(found, item)
    is_telling = len(observed) > _FEW_LOTS or any(item.look(lot).needs_action for lot in found.lot_records)
    shown = [figure] if is_telling and figure.id != main.id else []
    return Section(Text("Results by lot"), [finding, *shown], "by-lot")


def _ageing(found: Assessment, item: ItemConclusions, main: Figure) -> Section | None:
    if len(found.all.ageing.by_age) < 2:
        return None
    figure = figures.ageing(found)
    finding = sentences(
        _decline(found),
        Text("The decline in all data may come from the years set aside, so no verdict rests on it.")
        if found.excluded and found.all.ageing.declines
        else None,
        Text("The item's storage life comes from another analysis: {title}.", title=item.storage_life_source)
        if item.storage_life_source not in (None, item.title)
        else None,
        Text("{figure} plots the results by age.", figure=Ref(figure.id)),
    )
    return Section(Text("Ageing"), [finding, *([] if figure.id == main.id else [figure])], "ageing")


def _decline(found: Assessment) -> Text | None:
    ageing, data = found.pool.ageing, pool_name(found.is_all_pooled)
    if len(ageing.by_age) < 2:
        return None
    facts = {"data": data, "youngest": number(min(ageing.by_age)), "oldest": number(max(ageing.by_age))}
    if not ageing.declines:
        return Text(
            "No decline with age is shown in {data} (ages {youngest} to {oldest}), so no storage life is given.",
            **facts,
        )
    life = None
    if ageing.life:
        life = Text(
            "Its lower bound meets the requirement up to a **storage life of {life} years**.",
            life=storage_life(ageing.life),
        )
    elif ageing.life == 0:
        life = Text("The fitted lower bound meets the requirement at no age.")
    return sentences(
        Text("Reliability falls with age in {data} (ages {youngest} to {oldest}).", **facts), life
    )


def _defects(found: Assessment) -> Section | None:
    if not any(r.critical or r.major or r.minor for r in found.records):
        return None
    finding = sentences(
        Text(
            "The defects by class are: critical {critical:,}, major {major:,}, minor {minor:,}, not "
            "classified {unclassified:,} ({figure}).",
            figure=Ref("defects"),
            **found.defects,
        ),
        Text("Minor defects are not counted as failures, since a round can work with one.")
        if has_minors_on_working_rounds(found.records)
        else None,
    )
    return Section(Text("Defects"), [finding, figures.defects(found)], "defect-classes")

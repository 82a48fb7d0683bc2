"""The conclusion and the key figures, for the decision sheet."""

from collections.abc import Callable, Iterator
from typing import Any

from asrp_report import ItemConclusions, KeyFigure, Text, Verdict, percent, spans
from asrp_report.kit import lot_names, natural_order, sentences

from ..model.assessment import ITEM, Assessment
from ..model.counts import Record
from ..model.judgement import Judgement
from ..wording import lower, storage_life, upper, verdict_by_age

_LONGEST_FINDINGS = 135
_MOST_NAMES = 2
_LONGEST_NAMES = 30


def conclusion(found: Assessment) -> Text:
    """The gravest findings that fit two lines, the first in bold."""
    required = found.settings.required_reliability
    requirement = Text("the required reliability of {value}", value=percent(required, None))
    findings = list(_findings(found, requirement))
    fits = [len(str(sentences(*findings[:n]))) <= _LONGEST_FINDINGS for n in range(2, len(findings) + 1)]
    shown = findings[: 1 + sum(fits)]
    rest = None
    if required is None:
        rest = Text("No required reliability was given, so reliability is not judged.")
    elif len(shown) < len(findings):
        rest = Text("More stock needs action.")
    elif found.by_age and found.ages_differ and ITEM in found.subjects:
        rest = verdict_by_age(found.by_age)
    elif not shown:
        stock = _stock(found, _is_sound)
        return Text("**{stock} {n:meets|meet} {requirement}.**", requirement=requirement, **stock)
    elif any(_is_sound(_narrowest(found, record)) for record in found.records):
        rest = Text("Other tested stock passes.")
    return sentences(*(Text("**{finding}**", finding=first) for first in shown[:1]), *shown[1:], rest)


def _narrowest(found: Assessment, record: Record) -> Judgement | None:
    if record.lot is not None:
        return found.lots[record.lot]
    return found.subjects.get(ITEM) if record.year is None else found.years[record.year]


def _is_sound(judgement: Judgement | None) -> bool:
    return bool(
        judgement and judgement.verdict == "met" and not (judgement.suspended or judgement.life_ends_soon)
    )


def _findings(found: Assessment, requirement: Text) -> Iterator[Text]:
    def those(holds: Callable[[Judgement], bool]) -> dict[str, Any]:
        return _stock(found, lambda j: holds(j) and not j.suspended and not is_told_by_age(j))

    def is_told_by_age(judgement: Judgement) -> bool:
        return found.ages_differ and (judgement is found.item or judgement.finding.basis == "age")

    if stock := _stock(found, lambda j: j.suspended):
        yield Text("{stock} {n:is|are} affected by a critical defect.", **stock)
    if stock := those(lambda j: j.finding.below_floor):
        limit = percent(found.settings.disposal_floor, None)
        yield Text("{stock} {n:is|are} below the disposal limit of {limit}.", limit=limit, **stock)
    if stock := those(lambda j: j.verdict == "missed" and not j.finding.below_floor):
        yield Text("{stock} {n:misses|miss} {requirement}.", requirement=requirement, **stock)
        requirement = Text("the requirement")
    if stock := those(lambda j: j.is_past_life):
        yield Text("{stock} {n:is|are} past the storage life.", **stock)
    if stock := those(lambda j: j.has_lapsed and not j.is_past_life):
        yield Text("{stock} {n:needs|need} a new test: the results have expired.", **stock)
    if stock := those(lambda j: j.verdict == "open" and not j.has_lapsed):
        yield Text(
            "{stock} {n:is|are} not yet shown to meet {requirement}.", requirement=requirement, **stock
        )
    if stock := those(lambda j: j.life_ends_soon):
        yield Text("{stock} {n:passes|pass}, but the storage life is running out.", **stock)


def _stock(found: Assessment, holds: Callable[[Judgement], bool]) -> dict[str, Any]:
    """The stock of which this holds, as a sentence's subject `stock` and its grammatical number `n`."""
    years, lots = found.named(holds)
    if all(holds(j) for j in found.subjects.values() if j.own or j.finding.basis == "age"):
        if len(found.lots) != 1 or any(record.lot is None for record in found.records):
            return {"stock": Text("The stock tested"), "n": 1}
        years, lots = [], list(found.lots)
    named = Text("{n:Lot|Lots} {names}", n=len(lots), names=sorted(lots, key=natural_order))
    counted = Text("{n:,} {n:lot|lots}", n=len(lots))
    if not years and not lots:
        is_item = ITEM in found.subjects and holds(found.item)
        return {"stock": Text("The item as a whole"), "n": 1} if is_item else {}
    if not years:
        return {"stock": named if _are_few(lots) else counted, "n": len(lots)}
    made = Text("Stock made in {years}", years=spans(years))
    if len(spans(years)) > _MOST_NAMES:
        made = Text("Stock from {n} years of manufacture", n=len(years))
    if apart := [
        lot for lot, year in found.lots_apart.items() if year in years and not holds(found.lots[lot])
    ]:
        others = lot_names(apart) if _are_few(apart) else Text("{n:,} {n:lot|lots}", n=len(apart))
        made = Text("{stock} (except {lots})", stock=made, lots=others)
    both = Text("{made} and {n:,} other {n:lot|lots}", made=made, n=len(lots))
    return {"stock": both if lots else made, "n": 1 + len(lots)}


def _are_few(lots: list[str]) -> bool:
    return len(lots) <= _MOST_NAMES and len("".join(lots)) <= _LONGEST_NAMES


def key_figures(found: Assessment, item: ItemConclusions) -> list[KeyFigure]:
    """The item reliability, and beside it what keeps it from being read as that of all the stock."""
    required, life, coverage = found.settings.required_reliability, found.pool.ageing.life, found.coverage
    against = Text("{value} required", value=percent(required, None)) if required else None
    figures = [_item_reliability(found, against)]
    if found.rest:
        label = Text("Observed, {years:, }", years=spans(found.excluded))
        if len(spans(found.excluded)) > _MOST_NAMES:
            label = Text("Observed, worst {n} years", n=len(found.excluded))
        verdict = _shared_verdict([found.years[year] for year in found.excluded])
        figures.append(
            KeyFigure(label, percent(found.rest.rate.reliability, at_least=required), against, verdict)
        )
    counts = Text(
        "{failed:,} of {tested:,} failed", failed=found.all.rate.failed, tested=found.all.rate.tested
    )
    figures.append(KeyFigure(Text("Observed, all tests"), percent(found.all.rate.reliability), counts))
    if life is not None and not item.is_shared:
        years = Text("{n} {n:year|years}", n=storage_life(life))
        figures.append(KeyFigure(Text("Storage life"), years, Text("from manufacture")))
    if coverage and coverage.weighted_reliability is not None and len(found.year_stock) > 1:
        untested = Text("{share} of the stock is untested", share=percent(coverage.untested_share, 0))
        weighted = percent(coverage.weighted_reliability)
        figures.append(
            KeyFigure(Text("Weighted by stock"), weighted, untested if coverage.untested_share else None)
        )
    return figures[:4]


def _item_reliability(found: Assessment, against: Text | None) -> KeyFigure:
    settings, judged = found.settings, [found.years[year] for year in found.pooled]
    if not judged:
        judged = [found.item] if ITEM in found.subjects else [j for j in found.lots.values() if j.own]
    if found.item.finding.basis == "latest" and found.item.finding.rate:
        label = Text("Reliability in the latest test")
        if not found.all.cycles:
            label = Text("Reliability of the oldest rounds")
        return KeyFigure(
            label, Text("≤ {value}", value=upper(found.item.finding.rate, settings)), against, "missed"
        )
    bounds = found.widened(found.pool.rate.counts) if found.is_guarded else found.pool.rate
    verdict = bounds.verdict(settings.required_reliability)
    value = Text("≥ {value}", value=lower(bounds, settings))
    if verdict == "missed":
        value = Text("≤ {value}", value=upper(bounds, settings))
    is_shared = _shared_verdict(judged) == verdict and not found.ages_differ
    label = Text("Reliability") if is_shared else Text("Reliability as a whole")
    if found.excluded:
        label = Text("Reliability, {years:, }", years=spans(found.pooled))
        if len(spans(found.pooled)) > _MOST_NAMES:
            label = Text("Reliability, best {n} years", n=len(found.pooled))
    if found.coverage and found.coverage.pool_share < 1:
        label = Text("{label} ({share} of stock)", label=label, share=percent(found.coverage.pool_share, 0))
    if all(j.has_lapsed for j in judged):
        return KeyFigure(label, value, Text("Result has expired"))
    return KeyFigure(label, value, against, verdict if is_shared else None)


def _shared_verdict(judged: list[Judgement]) -> Verdict | None:
    """The verdict that all of them have on the report's date, if there is one."""
    verdicts = {None if j.has_lapsed or j.suspended else j.verdict for j in judged}
    return verdicts.pop() if len(verdicts) == 1 else None

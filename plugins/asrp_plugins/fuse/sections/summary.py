"""The approver's paragraphs, and the scope."""

from collections.abc import Callable

from asrp_report import Block, Text, number, percent, spans

from ..analysis import Study
from ..evidence import further_rounds, spread_doubt
from ..judgement import Judgement
from ..phrases import lower, pool_name, sentences, subjects, upper


def summary(study: Study) -> list[Text]:
    # A report of several analyses prints the first paragraph alone, and a pool's bound must not stand by itself.
    beside, after = (None, _whole_stock(study)) if study.is_all_pooled else (_whole_stock(study), None)
    answer = sentences(
        _suspended(study),
        _latest_miss(study),
        _pool_finding(study),
        _share_covered(study),
        spread_doubt(study),
        _shortfall(study),
        _life_ending(study),
        beside,
    )
    context = sentences(_set_aside(study), after, _undecided(study))
    outlook = sentences(ageing_finding(study), ages_counted(study), _next_test(study))
    return [paragraph for paragraph in (answer, context, outlook) if paragraph.values["parts"]]


def _suspended(study: Study) -> Text | None:
    if critical := study.defects.critical:
        return Text("**{n:,} critical {n:defect was|defects were} seen.**", n=critical)
    return None


def _pool_finding(study: Study) -> Text:
    settings, pool, verdict = study.settings, study.pool, study.pool_verdict
    is_outdated = study.item.basis == "latest"
    is_overruled = bool(study.pooled) and all(study.years[year].verdict != verdict for year in study.pooled)
    if verdict != "missed" and (is_outdated or is_overruled):
        verdict = "none"
    stock = Text("The stock tested")
    if study.pooled and (not study.is_all_pooled or len(study.years) > len(study.pooled)):
        stock = Text("Stock made in {years}", years=spans(study.pooled))
    years, lots = _apart(study)
    judged = (*study.years.values(), *study.lots.values())
    is_uneven = any(j.looks_low(settings.required_reliability) for j in judged)
    if lots or years.keys() & set(study.pooled) or study.defects.critical or is_outdated or is_uneven:
        stock = Text("{stock}, taken as a whole,", stock=stock)
    required, confidence = percent(settings.required_reliability, None), percent(settings.confidence, None)
    low, high = lower(pool, settings), upper(pool, settings)
    facts = {"stock": stock, "confidence": confidence, "estimate": percent(pool.reliability)}
    if verdict == "met":
        return Text(
            "{stock} **meets the required reliability of {required}**: its reliability is **at least "
            "{low}** with {confidence} confidence (estimate {estimate}).",
            required=required,
            low=low,
            **facts,
        )
    if verdict == "missed":
        return Text(
            "{stock} **misses the required reliability of {required}**: its reliability is **at most "
            "{high}** with {confidence} confidence (estimate {estimate}).",
            required=required,
            high=high,
            **facts,
        )
    if verdict == "open":
        return Text(
            "{stock} is **not shown to meet or to miss the required reliability of {required}**: its "
            "reliability is at least {low} with {confidence} confidence (estimate {estimate}).",
            required=required,
            low=low,
            **facts,
        )
    return sentences(
        Text(
            "{stock} has a reliability of **at least {low}** with {confidence} confidence (estimate "
            "{estimate}).",
            low=low,
            **facts,
        ),
        None
        if settings.required_reliability
        else Text("No required reliability was given, so it is not judged."),
    )


def _apart(study: Study) -> tuple[dict[int, Judgement], dict[str, Judgement]]:
    """The tested years and lots that do not simply follow the pool, or their year."""
    years = {year: j for year, j in study.years.items() if j.rate and j.basis != "pool"}
    lots = {}
    for lot, judgement in study.lots.items():
        year = study.lot_years[lot]
        if judgement.rate and judgement.rate != (study.item if year is None else study.years[year]).rate:
            lots[lot] = judgement
    return years, lots


def _latest_miss(study: Study) -> Text | None:
    if study.item.basis != "latest" or study.item.rate is None:
        return None
    high = upper(study.item.rate, study.settings)
    if study.by_test_year:
        return Text("**The latest test misses the requirement**: its upper bound is {high}.", high=high)
    return Text("**The oldest rounds tested miss the requirement**: their upper bound is {high}.", high=high)


def _apart_with(study: Study, holds: Callable[[Judgement], bool]) -> tuple[list[int], list[str]]:
    years, lots = _apart(study)
    return [year for year, j in years.items() if holds(j)], [lot for lot, j in lots.items() if holds(j)]


def _shortfall(study: Study) -> Text | None:
    missed = _apart_with(study, lambda j: j.verdict == "missed")
    years = [year for year, j in study.years.items() if j.below_floor]
    lots = [
        lot for lot in _apart_with(study, lambda j: j.below_floor)[1] if study.lot_years[lot] not in years
    ]
    floor = percent(study.settings.disposal_floor, None)
    parts = []
    if any(missed) and not (study.is_all_pooled and study.pool_verdict == "missed"):
        named = [lot for lot in missed[1] if study.lot_years[lot] not in missed[0]]
        parts.append(Text("**The requirement is missed by {which}.**", which=subjects(missed[0], named)))
    if study.item.below_floor and not study.pooled:
        parts.append(Text("The item is below the disposal floor of {floor}.", floor=floor))
    elif years or lots:
        which = subjects(years, lots)
        parts.append(
            Text("Even the disposal floor of {floor} is missed by {which}.", floor=floor, which=which)
        )
    return sentences(*parts) if parts else None


def _life_ending(study: Study) -> Text | None:
    years = [year for year, j in study.years.items() if j.life_ends_soon]
    lots = [lot for lot, j in study.lots.items() if j.life_ends_soon and study.lot_years[lot] not in years]
    if not (years or lots or (study.judges_item and study.item.life_ends_soon)):
        return None
    return Text(
        "**Storage life has ended, or ends within {n} {n:year|years}, for {which}.**",
        n=number(study.settings.horizon),
        which=subjects(years, lots) if years or lots else Text("the oldest stock"),
    )


def _set_aside(study: Study) -> Text | None:
    if study.rest is None:
        return None
    return Text(
        "Rounds made in {years} did worse ({rest} worked) and are judged apart; the rest form the pool that "
        "gives the bound.",
        years=spans(study.excluded),
        rest=percent(study.rest.reliability),
    )


def _whole_stock(study: Study) -> Text:
    parts = []
    if not study.is_all_pooled:
        parts.append(
            Text(
                "Of all {n:,} rounds tested, {share} worked.",
                n=study.all.tested,
                share=percent(study.all.reliability),
            )
        )
    else:
        parts.append(
            Text(
                "Of {n:,} {n:round|rounds} tested, {failed:,} failed.",
                n=study.all.tested,
                failed=study.all.failed,
            )
        )
    if study.coverage and (weighted := study.coverage.weighted_reliability) is not None:
        parts.append(
            Text("Weighted by the stock held, reliability is {weighted}.", weighted=percent(weighted))
        )
    return sentences(*parts)


def _share_covered(study: Study) -> Text | None:
    if study.coverage is None:
        return None
    return Text("That covers {share} of the stock.", share=percent(study.coverage.pool_share, 0))


def _undecided(study: Study) -> Text | None:
    undecided = _apart_with(study, lambda j: j.verdict == "open")
    parts = []
    if study.pool_verdict == study.item.verdict == "open":
        parts.append(further_rounds(study.pool, study.settings))
    if any(undecided):
        parts.append(Text("Further testing is needed for {which}.", which=subjects(*undecided)))
    return sentences(*parts) if parts else None


def ageing_finding(study: Study) -> Text | None:
    ageing = study.ageing
    if len(ageing.by_age) < 2:
        return None
    ages = {"youngest": number(min(ageing.by_age)), "oldest": number(max(ageing.by_age))}
    data = pool_name(study.is_all_pooled)
    if not ageing.declines:
        return Text(
            "No decline with age is shown in {data} (ages {youngest} to {oldest}), so no storage life is "
            "given.",
            data=data,
            **ages,
        )
    if ageing.life is None:
        return Text("Reliability falls with age in {data} (ages {youngest} to {oldest}).", data=data, **ages)
    if not ageing.life:
        return Text(
            "Reliability falls with age in {data}, and the fitted lower bound meets the requirement at no age.",
            data=data,
        )
    return Text(
        "Reliability falls with age in {data}; its lower bound meets the requirement up to a **storage life "
        "of {life} years**.",
        data=data,
        life=number(ageing.life, 1),
    )


def ages_counted(study: Study) -> Text | None:
    if study.ageing.life is None or study.evaluation_year is None:
        return None
    return Text("Ages are counted in {year}.", year=str(study.evaluation_year))


def _next_test(study: Study) -> Text | None:
    if not study.plan or not study.plan.samples:
        return None
    years = spans(sample.year for sample in study.plan.samples)
    return Text(
        "The next test should sample {n:,} {n:lot|lots} made in {years}.", n=study.plan.lots, years=years
    )


def scope(study: Study) -> list[Block]:
    named = sum(record.tested for record in study.records if record.lot is not None)
    parts = [
        Text(
            "This report estimates the reliability of a one-shot item, the chance that a round works when "
            "used, from pass/fail tests of {n:,} {n:round|rounds}.",
            n=study.all.tested,
        )
    ]
    if study.year_records:
        parts.append(Text("They were made in {years}.", years=spans(study.year_records)))
    if study.by_test_year:
        parts.append(Text("The tests took place in {years}.", years=spans(study.by_test_year)))
    if named == study.all.tested:
        parts.append(Text("They came from {n:,} {n:lot|lots}.", n=len(study.lot_records)))
    elif named:
        parts.append(
            Text(
                "Results by lot exist for {n:,} {n:lot|lots} ({rounds:,} rounds); the other results name no "
                "lot.",
                n=len(study.lot_records),
                rounds=named,
            )
        )
    else:
        parts.append(Text("The results name no lot."))
    return [sentences(*parts)]

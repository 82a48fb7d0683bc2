"""Each judgement as evidence for the policy, with its reason in words."""

from functools import cache, partial
from typing import Literal

from asrp_report import Evidence, Text, number, percent

from .analysis import Study
from .bounds import Rate, further_test
from .judgement import Judgement
from .phrases import lower, sentences, subjects, upper
from .settings import FuseSettings
from .stock import Amount


def evidence(study: Study) -> list[Evidence]:
    nothing = study.stock.sum([]) if study.stock else Amount()
    judged: list[tuple[Literal["year", "lot", "item"], str, Judgement, Amount]] = [
        ("year", str(year), j, study.year_shares.get(year, nothing)) for year, j in study.years.items()
    ]
    judged += [("lot", lot, j, study.lot_shares.get(lot, nothing)) for lot, j in study.lots.items()]
    if study.judges_item:
        judged.insert(0, ("item", "item", study.item, nothing))
    reason = cache(partial(_reason, study))  # in a large stockpile most lots are alike
    exceptions = _exceptions(study)
    return [
        Evidence(
            subject,
            judgement.verdict,
            sentences(reason(judgement, kind), exceptions[subject])
            if kind == "year" and subject in exceptions
            else reason(judgement, kind),
            kind=kind,
            critical_defect=judgement.suspended,
            safety=judgement.suspended,
            below_disposal_limit=judgement.below_floor,
            life_ends_soon=judgement.life_ends_soon,
            lots=amount.lots,
            quantity=amount.quantity,
        )
        for kind, subject, judgement, amount in judged
    ]


def _exceptions(study: Study) -> dict[str, Text]:
    """For each year, the lots that its code must not be read to cover."""
    apart: dict[int, list[str]] = {}
    for lot, year in study.lots_apart.items():
        apart.setdefault(year, []).append(lot)
    return {
        str(year): Text("**This does not apply to {which}**, listed separately.", which=subjects([], lots))
        for year, lots in apart.items()
    }


def _reason(study: Study, judgement: Judgement, kind: str) -> Text:
    if judgement.critical:
        return Text("{n:,} critical {n:defect was|defects were} seen.", n=judgement.critical)
    if judgement.suspended:
        return Text("A critical defect was seen in results that name no lot, and may concern this stock.")
    if judgement.rate is None:
        if kind == "lot":
            return Text("Not tested, and no tested year of manufacture stands for it. Test a sample.")
        return Text("No round of this year was tested. Test a sample.")
    return sentences(
        _basis(study, judgement, judgement.rate),
        _finding(judgement, judgement.rate, study.settings),
        _own_data(judgement, kind, study.settings),
        spread_doubt(study) if _relies_on_pool(study, judgement, kind) else None,
        further_rounds(judgement.rate, study.settings) if judgement.verdict == "open" else None,
        _life(study, judgement) if judgement.life_ends_soon else None,
    )


def _basis(study: Study, judgement: Judgement, bounds: Rate) -> Text:
    counts = {"failed": bounds.failed, "tested": bounds.tested}
    if judgement.basis == "pool" and bounds != judgement.own:
        return Text("Judged with the pool ({failed:,} of {tested:,} failed).", **counts)
    if judgement.basis == "year":
        return Text("Judged with the stock that it belongs to ({failed:,} of {tested:,} failed).", **counts)
    if judgement.basis == "latest" and judgement is study.item and not study.by_test_year:
        return Text("Judged on the oldest rounds alone ({failed:,} of {tested:,} failed).", **counts)
    if judgement.basis == "latest":
        return Text("Judged on its latest test alone ({failed:,} of {tested:,} failed).", **counts)
    if judgement.basis == "outlier":
        return Text("Worse than its peers, so judged alone ({failed:,} of {tested:,} failed).", **counts)
    if bounds.lot_size:
        return Text(
            "Judged alone ({failed:,} of {tested:,} failed, in a lot of {size:,}).",
            size=bounds.lot_size,
            **counts,
        )
    return Text("Judged alone ({failed:,} of {tested:,} failed).", **counts)


def _finding(judgement: Judgement, bounds: Rate, settings: FuseSettings) -> Text:
    low, high = lower(bounds, settings), upper(bounds, settings)
    required = percent(settings.required_reliability, None)
    if judgement.below_floor:
        floor = percent(settings.disposal_floor, None)
        return Text(
            "The upper bound, {high}, is below the disposal floor of {floor}.", high=high, floor=floor
        )
    if judgement.verdict == "met":
        return Text("The lower bound, {low}, meets the required {required}.", low=low, required=required)
    if judgement.verdict == "missed":
        return Text(
            "The upper bound, {high}, is below the required {required}.", high=high, required=required
        )
    if judgement.verdict == "open":
        return Text(
            "The bounds, {low} and {high}, lie either side of the required {required}.",
            low=low,
            high=high,
            required=required,
        )
    return Text("The bounds are {low} and {high}; no required reliability was given.", low=low, high=high)


def _own_data(judgement: Judgement, kind: str, settings: FuseSettings) -> Text | None:
    own, required = judgement.own, settings.required_reliability
    if own is None:
        return Text("The lot itself was not tested.")
    if judgement.looks_low(required):
        return Text(
            "Its own result, {estimate} ({failed:,} of {tested:,} failed), is below the requirement: "
            "test it further.",
            estimate=percent(own.reliability, at_least=required),
            failed=own.failed,
            tested=own.tested,
        )
    if judgement.leans_on_others(required):
        if kind == "lot":
            return Text("Its own sample alone does not show this.")
        return Text("Its own lower bound, {low}, does not show this.", low=lower(own, settings))
    if (
        required
        and judgement.basis in ("pool", "year")
        and judgement.verdict != "met"
        and own.lower_bound >= required
    ):
        return Text(
            "Its own lower bound, {low}, meets the requirement: review it separately.",
            low=lower(own, settings),
        )
    return Text("Its own sample alone does not show this.") if judgement.is_missed_by_others else None


def _relies_on_pool(study: Study, judgement: Judgement, kind: str) -> bool:
    """Lot spread casts no doubt on a lot that its own sample shows to meet the requirement."""
    if judgement.verdict != "met" or judgement.basis != "pool":
        return False
    return kind != "lot" or judgement.leans_on_others(study.settings.required_reliability)


def spread_doubt(study: Study) -> Text | None:
    if study.bound_in_doubt is None:
        return None
    return Text(
        "Allowing for the spread between lots, the lower bound is **only {low}**.",
        low=percent(study.bound_in_doubt, at_least=study.settings.required_reliability),
    )


def further_rounds(bounds: Rate, settings: FuseSettings) -> Text:
    """How much more testing would decide bounds that straddle the requirement."""
    clean, same = further_test(
        bounds.counts, settings.required_reliability or 0, settings.confidence, bounds.lot_size
    )
    if clean is None:
        return Text("No practical further test could show it met.")
    return sentences(
        Text("{n:,} more {n:round|rounds} without a failure would show it met.", n=clean),
        Text("At the failure rate so far, about {n:,} more would decide.", n=same) if same else None,
    )


def _life(study: Study, judgement: Judgement) -> Text:
    life = number(study.ageing.life, 1)
    if judgement.age is None:
        return Text(
            "Its age is unknown, and the oldest stock tested is near or past the storage life of {life} years.",
            life=life,
        )
    age = number(round(judgement.age, 1))
    if judgement.age >= (study.ageing.life or 0):
        return Text(
            "At age {age} it is already past the storage life of {life} years: retest it now.",
            age=age,
            life=life,
        )
    return Text("At age {age} it is close to the storage life of {life} years.", age=age, life=life)

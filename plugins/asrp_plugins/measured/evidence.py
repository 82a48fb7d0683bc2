"""The reason for each lot's verdict, and what to do about it."""

import datetime
import math
from dataclasses import replace
from functools import lru_cache

from asrp_report import Action, Evidence, Text, Validity, number, percent
from asrp_report.kit import sentences

from .model.study import Lot, Study
from .model.tolerance import tolerance_factor
from .settings import MeasuredSettings
from .wording import amount, limits_of, measure, printed_limits, reading, share

_CAUSES = {
    "rejected": Text("The values do not fit the distribution."),
    "skewed": Text("The values of this item are skewed."),
    "bounded": Text("A reading is only a bound."),
    "equal": Text("The readings show no scatter."),
}
_NO_READINGS = Action(
    Text("Get the exact reading of each round from the test record."), no_test_can_decide=True
)
_NO_TEST = Action(
    Text("No feasible test would decide. Restrict it, or review the requirement."), no_test_can_decide=True
)


def evidence_of(lot: Lot, study: Study, date: datetime.date) -> Evidence:
    """The verdict as of the lot's latest test. The core lets a pass expire."""
    settings, validity = study.settings, _validity(lot, study.settings)
    level = settings.strict_confidence if lot.further_units and lot.tested > 1 else settings.confidence
    test = _new_sample(max(lot.further_units or lot.tested, 2), lot.further_allowed, level, settings)
    return Evidence(
        lot.name,
        lot.verdict,
        _reason(lot, study),
        below_disposal_limit=lot.hazard == "mean_at_limit",
        life_ends_soon=lot.verdict == "met" and validity.ends_soon(date),
        safety=settings.safety and lot.verdict == "missed",
        remedy="investigate" if lot.hazard else "restrict",
        lots=1,
        quantity=lot.quantity,
        next_test=date.year if lot.verdict == "open" or lot.hazard == "reading_at_limit" else None,
        validity=validity,
        action=_action(lot, test, settings),
        retest=test,
    )


def _validity(lot: Lot, settings: MeasuredSettings) -> Validity:
    """A lot is tested again when half its life is gone."""
    life, interval = None, settings.longest_interval
    if lot.life is not None and lot.age is not None and lot.verdict != "missed":
        life = max(0.0, lot.life - lot.age) / settings.year
        interval = min(interval, max(1, math.ceil(life / 2)))
    return Validity(
        lot.tested_on, interval=interval, life=life, horizon=settings.horizon_years, safety=settings.safety
    )


def _reason(lot: Lot, study: Study) -> Text:
    settings, telling = study.settings, reading(lot.telling_row, study)
    if lot.hazard == "reading_unknown":
        return Text("{reading} does not show that every round was inside the limits.", reading=telling)
    if lot.hazard:
        worst = Text(
            "{reading} is at or past a limit ({limits}).", reading=telling, limits=limits_of(settings)
        )
        mean = Text("So is the mean, {mean}.", mean=amount(measure(lot.mean, settings), settings))
        return sentences(worst, mean) if lot.hazard == "mean_at_limit" else worst
    if lot.basis == "single":
        return Text("One round, at {reading}, cannot show the scatter of the lot.", reading=telling)
    cause = _CAUSES.get(lot.basis)
    if lot.basis == "wild":
        cause = Text("{reading} lies far from the rest.", reading=telling)
    source = Text("This rests on the mean and scatter of {n:,} rounds.", n=lot.tested)
    if lot.basis != "normal" and lot.within is not None:
        source = Text("{within:,} of {n:,} rounds were within the limits.", within=lot.within, n=lot.tested)
    parts = [_shared(_finding(lot, settings)), cause, _shared(source)]
    if lot.is_retest and lot.verdict != "missed":
        level = percent(settings.strict_confidence, None)
        parts.append(Text("This is a retest, so a pass takes {level} confidence.", level=level))
    return sentences(*parts)


@lru_cache(maxsize=4096)
def _shared(text: Text) -> Text:
    """The first sentence equal to this one. The core words it once, however many lots have it."""
    return text


def _finding(lot: Lot, settings: MeasuredSettings) -> Text:
    lower, need = str(share(lot.share_lower, settings)), percent(settings.required_share, None)
    if lot.verdict == "met":
        return Text("At least {p} of the lot is within the limits ({need} required).", p=lower, need=need)
    # An upper bound close to 100% is not rounded down to 99.9%.
    is_all = lot.share_upper > max(0.9995, settings.required_share or 0)
    upper = str(share(1 if is_all else lot.share_upper, settings))
    if lot.verdict == "missed":
        return Text("At most {p} of the lot is within the limits ({need} required).", p=upper, need=need)
    return Text(
        "Between {lower} and {upper} of the lot is within the limits ({need} required).",
        lower=lower, upper=upper, need=need,
    )  # fmt: skip


def _action(lot: Lot, test: Action, settings: MeasuredSettings) -> Action | None:
    if lot.verdict == "none":
        return Action(Text("State the share of rounds that must lie within the limits."))
    if lot.verdict == "missed" and not lot.hazard:
        return _faults(settings)[lot.side]
    if lot.verdict != "open":
        return None
    action = _NO_READINGS if lot.hazard else test if lot.further_units else _NO_TEST
    if lot.basis == "wild":
        return replace(action, detail=sentences(Text("First check the outlying reading."), action.detail))
    return action


@lru_cache(maxsize=16)
def _faults(settings: MeasuredSettings) -> dict[str, Action]:
    """A value too low and one too high seldom do the same harm, so the action names the side."""
    lower, upper = (amount(limit, settings) for limit in printed_limits(settings))
    return {
        "low": Action(Text("Too many values are too low (under {limit}).", limit=lower)),
        "high": Action(Text("Too many values are too high (over {limit}).", limit=upper)),
        "both": Action(Text("Values scatter too widely.")),
    }


@lru_cache(maxsize=256)
def _new_sample(n: int, allowed: int | None, level: float, settings: MeasuredSettings) -> Action:
    """A test with its pass mark and cost. Lots with the same test share it, so that it is worded once."""
    required = settings.required_share
    if allowed is not None:
        mark = Text("To pass, at most {c:,} of {n:,} new rounds may be outside the limits.", n=n, c=allowed)
    elif settings.has_two_limits or settings.is_lognormal or not required:
        mark = Text(
            "To pass, the mean and scatter of {n:,} new rounds must show with {level} confidence that {need} of "
            "the lot is within the limits.",
            n=n, level=percent(level, None), need=percent(required, None),
        )  # fmt: skip
    else:
        k = number(math.ceil(100 * float(tolerance_factor(n, required, level))) / 100, 2)
        mark = Text(
            "To pass, the mean of {n:,} new rounds must be {k} standard deviations inside the limit.",
            n=n,
            k=k,
        )
    cost = settings.cost_per_round and settings.cost_per_round * n
    return Action(mark, rounds=n, cost=cost, cost_unit=settings.currency)

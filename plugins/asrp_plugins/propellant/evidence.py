"""Each lot's standing, stated as evidence for the policy."""

import datetime
import math
from dataclasses import replace

from asrp_report import Action, Evidence, Text, Validity, Verdict, number
from asrp_report.kit import sentences

from .model.lots import Lot, State
from .model.remaining import ENOUGH_TESTS
from .model.study import Study
from .settings import PropellantSettings
from .wording import Words, doubt_in_words

_VERDICTS: dict[State, Verdict] = {
    "past_limit": "missed",
    "suspended": "missed",
    "outside_grade": "missed",
    "doubtful": "open",
    "undecided": "open",
    "ending": "met",
    "no_requirement": "none",
    "sound": "met",
}


def evidence_of(study: Study, words: Words, date: datetime.date) -> list[Evidence]:
    """One piece of evidence for each lot; without data, one for the item that gives no code."""
    if study.data is None:
        reason = Text("A published model was evaluated, and no lot was tested.")
        action = Action(Text("Test the lots: a code needs a lot's own results."))
        return [Evidence("item", "none", reason, kind="item", action=action)]
    return [_evidence(lot, study, words, date) for lot in study.lots]


def _evidence(lot: Lot, study: Study, words: Words, date: datetime.date) -> Evidence:
    """As of the latest test. The core lets it expire, and prints the remaining life once for all analyses."""
    validity, is_safety = _validity(lot, study.settings, date), study.settings.is_safety
    findings = [_finding(lot, study, words), doubt_in_words(lot.doubts[0], words) if lot.doubts else None]
    ends_soon = lot.state == "ending" or (lot.state == "sound" and validity.ends_soon(date))
    action, is_suspended = _action(lot, study, words), lot.state == "suspended"
    if _VERDICTS[lot.state] == "met" and not validity.has_expired(date):
        findings = [_fit_for(ends_soon, validity, words)]
    elif lot.state == "outside_grade" and is_safety and validity.standing(date) == "life_ended":
        findings.append(Text("The life that this test showed has ended."))
        is_suspended, action = True, _measure(words)
    taken_as_current = validity if validity.tested else replace(validity, tested=date.year)
    return Evidence(
        lot.name,
        _VERDICTS[lot.state],
        sentences(_reading(lot, words), *findings),
        below_disposal_limit=lot.state == "past_limit",
        safety=is_suspended or (is_safety and lot.state == "past_limit"),
        remedy="investigate" if is_suspended else "restrict",
        life_ends_soon=ends_soon,
        lots=1,
        quantity=lot.quantity,
        next_test=taken_as_current.next_test(date),
        validity=validity,
        action=action,
        retest=_measure(words),
    )


def _validity(lot: Lot, settings: PropellantSettings, date: datetime.date) -> Validity:
    wait = None if lot.next_test_age is None else lot.next_test_age - lot.age
    interval = settings.in_years(wait)
    if settings.year is None and settings.life_limit is not None and lot.state != "past_limit":
        interval = 0 if wait == 0 else settings.longest_interval
    validity = Validity(
        lot.test_date or lot.test_year,
        interval=interval,
        life=settings.in_years(lot.remaining_lower),
        horizon=settings.in_years(settings.look_ahead),
        safety=settings.is_safety,
    )
    if validity.life is None:
        # An estimate without a bound shows no life, but it can show that life has ended.
        by_estimate = replace(validity, life=settings.in_years(lot.remaining_b10))
        return by_estimate if by_estimate.standing(date) == "life_ended" else validity
    if validity.standing(date) != "life_ended":
        # A doubtful value shows no life either.
        return replace(validity, life=None) if lot.state == "doubtful" else validity
    # A bound that is short for want of data does not suspend a lot within the horizon of its test.
    is_recent = validity.years_since(date) <= (validity.horizon or 0)
    return replace(validity, life=None) if lot.state == "undecided" and is_recent else validity


def _reading(lot: Lot, words: Words) -> Text:
    """The latest mean, beside the limit that it has passed, if any."""
    line = _limit_passed(lot, words.settings)
    if line is None:
        wording = Text("{what} was {value} at {age}.")
    elif math.isclose(lot.mean, line, rel_tol=1e-12) and not lot.bound:
        wording = Text("{what} was {value} at {age}, and so has reached the limit.")
    elif _is_high(lot, line, words.settings):
        wording = Text("{what} was {value} at {age}, above {limit}.")
    else:
        wording = Text("{what} was {value} at {age}, below {limit}.")
    name = Text("the limit of {n}") if lot.state == "past_limit" else Text("the grade limit of {n}")
    limit = Text(name.template, n=words.amount(number(line)))
    value, age = words.amount(words.mean(lot)), words.duration(words.tested_age(lot.age))
    return Text(wording.template, what=words.characteristic, value=value, age=age, limit=limit)


def _limit_passed(lot: Lot, settings: PropellantSettings) -> float | None:
    """None for a lot whose mean is inside the limits, even if its scatter is not."""
    if lot.state != "outside_grade" or settings.grade_range is None:
        return settings.life_limit if lot.state == "past_limit" else None
    nearest = min(max(lot.mean, settings.grade_range[0]), settings.grade_range[1])
    return None if math.isclose(lot.mean, nearest, rel_tol=1e-12) else nearest


def _is_high(lot: Lot, line: float, settings: PropellantSettings) -> bool:
    return settings.direction > 0 if lot.state == "past_limit" else lot.mean > line


def _finding(lot: Lot, study: Study, words: Words) -> Text | None:
    match lot.state:
        case "outside_grade":
            return _scatter(lot, words)
        case "undecided":
            return Text(
                "That is inside the limit, but the data does not assure {horizon} more.",
                horizon=words.horizon,
            )
        case "no_requirement" if study.settings.life_limit is None:
            return Text("No limit was given to judge it by.")
        case "no_requirement":
            return Text("That is inside the limit, but no horizon was given to judge its remaining life by.")
    return None


def _fit_for(ends_soon: bool, validity: Validity, words: Words) -> Text | None:
    if ends_soon:
        return Text(
            "It may reach the limit of {limit} within {horizon}.", limit=words.limit, horizon=words.horizon
        )
    if validity.life is not None and math.isfinite(validity.life):
        return None  # the core prints the life left
    return Text("Its remaining life is shown to exceed {horizon}.", horizon=words.horizon)


def _action(lot: Lot, study: Study, words: Words) -> Action | None:
    """The particulars, in the same words for like lots, so that these share a row of the decision sheet."""
    if lot.state == "doubtful" and {doubt.kind for doubt in lot.doubts} == {"earlier_outside"}:
        return Action(Text("Test at least as many rounds as in the test that missed."))
    if lot.state == "doubtful":
        return Action(Text("Check the doubtful value, and measure the lot again."))
    if lot.state in ("past_limit", "outside_grade"):
        check = Text("Check the doubtful value before any step that cannot be undone.")
        return Action(sentences(_cause(lot, words), check if lot.doubts else None))
    if lot.state == "undecided" and study.data is not None and study.has_few_tests:
        missing = ENOUGH_TESTS - len(study.data.age)
        return Action(Text("Make {n} more {n:test|tests}, of this stock or of other lots.", n=missing))
    if lot.state == "undecided":
        return Action(Text("Measure this stock again, with lots of other ages."))
    if lot.state == "no_requirement":
        has_limit = study.settings.life_limit is not None
        return Action(Text("State how long the lots must last.") if has_limit else Text("State the limit."))
    return None


def _measure(words: Words) -> Action:
    orders = {
        "velocity": Text("Measure the muzzle velocity."),
        "stabilizer": Text("Measure the stabilizer content."),
    }
    return Action(orders.get(words.settings.characteristic))


def _cause(lot: Lot, words: Words) -> Text:
    """Why a lot is past a limit, without the numbers."""
    settings, what = words.settings, words.characteristic
    if (line := _limit_passed(lot, settings)) is None:
        return Text("{what} varies too much.", what=what)
    is_high = _is_high(lot, line, settings)
    return Text("{what} is too high.", what=what) if is_high else Text("{what} is too low.", what=what)


def _scatter(lot: Lot, words: Words) -> Text | None:
    settings = words.settings
    if lot.sd is None:
        return None
    if settings.grade_curve is None and settings.max_sd is not None and lot.sd > settings.max_sd:
        return Text(
            "Its standard deviation of {sd} exceeds the grade limit of {limit}.",
            sd=words.amount(number(lot.sd, words.value_decimals, at_most=settings.max_sd)),
            limit=words.amount(number(settings.max_sd)),
        )
    if _limit_passed(lot, settings) is not None:
        return None
    return Text(
        "At that mean, its standard deviation of {sd} is outside the grade curve.", sd=words.amount(lot.sd)
    )

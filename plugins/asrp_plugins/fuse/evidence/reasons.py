"""The reason for each verdict: what was measured, and what that shows."""

from asrp_report import Text, number, percent
from asrp_report.kit import sentences

from ..model.assessment import Assessment, Kind
from ..model.bounds import Rate, rate
from ..model.further_tests import Trial
from ..model.history import NEVER
from ..model.judgement import Judgement
from ..model.rules.guarded import borrowing_confidence
from ..settings import FuseSettings
from ..wording import lower, storage_life, upper, verdict_by_age

_NOTICED_DISPERSION = 1.05


def reason_for(found: Assessment, judgement: Judgement, kind: Kind, advised: Trial | None) -> Text:
    """The evidence; what to do about it is the subject's action, which is the test `advised`."""
    if judgement.critical and judgement.own:
        return Text(
            "{n:,} critical {n:defect was|defects were} seen in {tested:,} {tested:round|rounds}.",
            n=judgement.critical,
            tested=judgement.own.tested if kind != "item" else found.all.rate.tested,
        )
    if judgement.suspended:
        return Text("A critical defect was seen in results that name no lot, and may concern this stock.")
    if judgement.finding.rate is None and kind == "lot":
        return Text("Not tested, and no tested year of manufacture stands for it.")
    if judgement.finding.rate is None:
        return Text("No round of this year was tested.")
    if kind == "item" and found.by_age and found.ages_differ:
        return verdict_by_age(found.by_age)
    return sentences(
        _measured(found, judgement, judgement.finding.rate),
        _lender(found, judgement, judgement.finding.rate),
        _dispersion(judgement),
        _finding(judgement, judgement.finding.rate, found.settings),
        _obstacle(judgement, found.settings),
        _protection(found, judgement, kind),
        _earlier_tests(judgement),
        _life(found, judgement),
        _likelier_test(judgement, advised),
    )


def _measured(found: Assessment, judgement: Judgement, bounds: Rate) -> Text:
    own = (judgement.own if judgement.borrows else None) or bounds
    counts = {"failed": own.failed, "tested": own.tested}
    if judgement.finding.basis == "age":
        return Text(
            "It is judged by its age. In that range of ages, {failed:,} of {tested:,} failed.", **counts
        )
    if judgement.own is None:
        return Text("The lot itself was not tested.")
    if judgement.finding.basis == "latest" and found.all.cycles:
        return Text("In its latest test, {failed:,} of {tested:,} failed.", **counts)
    if judgement.finding.basis == "latest":
        return Text("Of its oldest or latest rounds, {failed:,} of {tested:,} failed.", **counts)
    if judgement.finding.basis == "outlier":
        return Text("{failed:,} of {tested:,} failed, clearly more than in like stock.", **counts)
    if own.lot_size:
        return Text("{failed:,} of {tested:,} failed, in a lot of {size:,}.", size=own.lot_size, **counts)
    return Text("{failed:,} of {tested:,} failed.", **counts)


def _lender(found: Assessment, judgement: Judgement, bounds: Rate) -> Text | None:
    if not judgement.borrows:
        return None
    lender = Text("all the results") if found.is_all_pooled else Text("the pool of similar years")
    if judgement.finding.basis == "year" and found.pooled:
        lender = Text("its year")
    counts = {"failed": bounds.failed, "tested": bounds.tested}
    return Text("It is judged with {lender} ({failed:,} of {tested:,} failed).", lender=lender, **counts)


def _finding(judgement: Judgement, bounds: Rate, settings: FuseSettings) -> Text:
    """A verdict that has lapsed is told in the past tense."""
    facts = {
        "low": lower(bounds, settings),
        "high": upper(bounds, settings),
        "required": percent(settings.required_reliability, None),
        "floor": percent(settings.disposal_floor, None),
    }
    if judgement.finding.below_floor:
        return Text("The upper bound, {high}, is below the disposal limit of {floor}.", **facts)
    if judgement.has_lapsed:
        return Text("The lower bound, {low}, met the required {required}.", **facts)
    if judgement.verdict == "open" and bounds.verdict(settings.required_reliability) == "met":
        return Text("The lower bound over all tests is {low}.", **facts)
    return {
        "met": Text("The lower bound, {low}, meets the required {required}.", **facts),
        "missed": Text("The upper bound, {high}, is below the required {required}.", **facts),
        "open": Text("The bounds, {low} and {high}, lie either side of the required {required}.", **facts),
        "none": Text("The bounds are {low} and {high}; no required reliability was given.", **facts),
    }[judgement.verdict]


def _dispersion(judgement: Judgement) -> Text | None:
    """Said only where it moves the bounds enough to be noticed; the method gives it in any case."""
    if (dispersion := judgement.finding.dispersion) < _NOTICED_DISPERSION:
        return None
    return Text("To allow for lot spread, the counts are divided by {n}.", n=number(dispersion, 2))


def _obstacle(judgement: Judgement, settings: FuseSettings) -> Text | None:
    finding, required = judgement.finding, settings.required_reliability or 0
    count = finding.history.total
    if finding.obstacle == "latest_low" and (recent := finding.history.shortfall(required)):
        return Text(
            "Its latest results ({failed:,} of {tested:,} failed) are below the requirement, and earlier "
            "ones cannot make up for that.",
            failed=recent.failed,
            tested=recent.tested,
        )
    if finding.obstacle == "own_low":
        return Text(
            "Its own result, {estimate}, is below the requirement, so it cannot borrow from other stock.",
            estimate=percent(count.reliability, at_least=required),
        )
    if finding.obstacle == "own_weak":
        confidence = borrowing_confidence(settings.confidence)
        return Text(
            "It cannot borrow from other years: even at {confidence} confidence its lower bound is only {low}.",
            confidence=percent(confidence, None),
            low=lower(rate(count, confidence, None, finding.dispersion), settings),
        )
    if finding.obstacle == "only_young":
        return Text("That rests on acceptance tests or on much younger rounds, so it is not shown now.")
    if finding.obstacle == "other_lots":
        return Text(
            "That relies on tests as old as {year}. The later ones are too few to speak for other lots.",
            year=str(int(finding.since)),
        )
    if finding.obstacle == "better_fails":
        return Text("It could not have borrowed from other stock with fewer failures, so it does not now.")
    return None


def _protection(found: Assessment, judgement: Judgement, kind: Kind) -> Text | None:
    if judgement.own is None and judgement.verdict == "met":
        return Text("It may be worse than the stock tested.")
    if (protection := found.protection(judgement, kind)) is None:
        return None
    return Text(
        "Stock of only {protection} reliability would pass one time in ten.",
        protection=percent(protection, at_least=found.settings.required_reliability),
    )


def _earlier_tests(judgement: Judgement) -> Text | None:
    verdict, history, since = judgement.finding.verdict, judgement.finding.history, judgement.finding.since
    if not (verdict == "met" and history.tests and NEVER < since < history.date):
        return None
    return Text("Its tests since {year} are enough for the pass.", year=str(int(since)))


def _life(found: Assessment, judgement: Judgement) -> Text | None:
    if judgement.life is None or not (judgement.life_ends_soon or judgement.is_past_life):
        return None
    life = storage_life(judgement.life)
    if judgement.life != found.pool.ageing.life:
        return Text(
            "Had it failed less often, the results would show a storage life of {life} years. A "
            "worse result earns no longer life, so that one applies.",
            life=life,
        )
    if judgement.age is None:
        return Text(
            "Its age is unknown, and the oldest stock tested is near or past the storage life of {life} years.",
            life=life,
        )
    facts = {"age": number(round(judgement.age, 1)), "life": life}
    if judgement.age <= judgement.life:
        return Text("At age {age} it is close to the storage life of {life} years.", **facts)
    past = Text("It is now {age} years old, past the storage life of {life} years.", **facts)
    return past if judgement.has_lapsed else sentences(past, Text("Its own test holds for this year only."))


def _likelier_test(judgement: Judgement, advised: Trial | None) -> Text | None:
    if not (advised and (larger := judgement.further.likely) and larger.rounds > advised.rounds):
        return None
    return Text(
        "At this failure rate, a larger test of {rounds:,} rounds that allows {n:,} {n:failure|failures} would be "
        "passed four times in five. Choose the test before it starts.",
        rounds=larger.rounds,
        n=larger.pass_mark,
    )

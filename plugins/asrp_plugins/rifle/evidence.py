"""The evidence about the item: its verdict, the reason for it, and what to do next."""

import math

from asrp_report import Action, Evidence, Text, Validity, number, percent
from asrp_report.kit import sentences

from .model.assessment import Assessment
from .model.breakdown import Contribution
from .model.history import Weapons
from .model.planning import MoreData
from .model.records import Detail
from .wording import WEARING, Wording

_MOST_LEADERS = 3


def evidence_of(detail: Detail, words: Wording, validity: Validity, year: int) -> Evidence:
    """The verdict as of the end of the data. The core lets a pass expire by `year`, that of the report."""
    assessment, more, due = detail.assessment, detail.more, None
    if more:
        # The advice sets the next test of undecided stock: now, once periods have passed, or none.
        validity = Validity(validity.tested)
        is_waiting = more.units and not isinstance(assessment.history, Weapons)
        wait = math.ceil((more.units or 0) / detail.records.periods_a_year) if is_waiting else 0
        due = (detail.records.last_year or year) + wait if more.is_realistic else None
    retest = Action(Text("Evaluate current field records, or the records of a new trial."))
    leaders = [entry for entry in (detail.groups or detail.parts)[:_MOST_LEADERS] if entry.failures]
    causes = _causes(leaders) if assessment.verdict == "missed" else None
    action = (
        _further_data(assessment, words, more, year) if more else _action(assessment, words, leaders, year)
    )
    return Evidence(
        "item",
        assessment.verdict,
        sentences(_estimate(assessment, words), _comparison(assessment, words), causes),
        kind="item",
        remedy="repair",
        next_test=due,
        validity=validity,
        action=retest if detail.is_stale and assessment.verdict == "open" else action,
        retest=retest,
    )


def _estimate(assessment: Assessment, words: Wording) -> Text:
    if assessment.estimate is None:
        return Text(
            "No failure occurred in {usage}, so the MRBF has only a lower bound: {lower} ({confidence} two-sided).",
            usage=words.usage(assessment.history.rounds),
            lower=words.mrbf(assessment.interval.lower),
            confidence=words.confidence,
        )
    fields = {
        "mrbf": words.mrbf(assessment.estimate),
        "confidence": words.confidence,
        "span": words.span(assessment.interval),
    }
    if assessment.is_wearing:
        now = Text("{label}: {mrbf} ({confidence} interval {span}).", label=words.judged, **fields)
        return sentences(WEARING, now)
    return Text("The MRBF is {mrbf} ({confidence} interval {span}).", **fields)


def _comparison(assessment: Assessment, words: Wording) -> Text:
    required, hold = words.required, words.hold
    if assessment.verdict == "none":
        return Text("No required MRBF was given.")
    if assessment.verdict == "missed":
        return Text("Even the upper bound is below the required {required}.", required=required)
    if assessment.verdict == "met":
        return Text("Even the lower bound reaches the required {required}.", required=required)
    if hold is None:
        return Text("The lower bound does not reach the required {required}.", required=required)
    below = Text(
        "{label}: {value}, below the required {required}.",
        label=hold.label,
        value=words.mrbf(hold.value),
        required=required,
    )
    return sentences(hold.doubt, below)


def _causes(leaders: list[Contribution]) -> Text:
    names = [
        e.name if e.share is None else Text("{name} ({share})", name=e.name, share=percent(e.share))
        for e in leaders
    ]
    if not names:
        return Text("The data does not say which groups or parts fail.")
    return Text("Failures are most frequent in {names}.", names=names)


def _action(assessment: Assessment, words: Wording, leaders: list[Contribution], year: int) -> Action:
    """What to do where no further usage is wanted."""
    if assessment.required is None:
        return Action(Text("State the required MRBF."))
    if assessment.verdict == "missed":
        names = [entry.name for entry in leaders]
        share = 1 - (assessment.estimate or 0) / assessment.required
        start = Text("Begin with {names}.", names=names) if names else Text("First find which parts fail.")
        cut = percent(math.floor(share * 1000 + 1e-6) / 1000)
        return Action(sentences(start, Text("Failures must fall by more than {share}.", share=cut)))
    if assessment.verdict == "open":
        mend = Text("Complete the log or leave out the usage that it lacks, then evaluate again.")
        if assessment.hold and assessment.hold.kind == "order":
            mend = Text("Give each period's dates, then evaluate again.")
        return Action(mend, by=year, no_test_can_decide=True)
    do_differ = assessment.dispersion and assessment.dispersion.is_shown and not assessment.is_wearing
    why = Text("Find why the {stretches} differ.", stretches=words.stretches)
    return Action(sentences(Text("The item may stay in use."), why if do_differ else None))


def _further_data(assessment: Assessment, words: Wording, more: MoreData, year: int) -> Action:
    if not more.is_realistic and assessment.required:
        instead = Text(
            "No feasible test would decide. Cut the failures by at least {share}, or accept an MRBF of {lower}.",
            share=percent(math.ceil((1 - assessment.shown / assessment.required) * 1000) / 1000),
            lower=words.mrbf(assessment.shown),
        )
        return Action(instead, by=year, no_test_can_decide=True)
    amount = words.amount(number(more.rounds))
    if more.units is not None:
        # Usage in service is no cost of testing, so these actions ask for no rounds.
        if isinstance(assessment.history, Weapons):
            units = Text("{n:,} more {n:weapon|weapons}", n=more.units)
        else:
            units = Text("{n:,} more {n:period|periods}", n=more.units)
        return Action(
            Text("Record {units} (about {amount}), then evaluate again.", units=units, amount=amount)
        )
    test = Text("Run a separate test of {amount} on weapons in their present state.", amount=amount)
    if assessment.estimate is None:
        test = Text("Extend the record by {amount}.", amount=amount)
    if more.failures_allowed is None:
        mark = Text("It could confirm a shortfall, but is too short to show the requirement met.")
    elif more.failures_allowed:
        mark = Text("It passes with at most {n:,} {n:failure|failures}.", n=more.failures_allowed)
    else:
        mark = Text("It passes if there is no failure.")
    return Action(sentences(test, mark), rounds=math.ceil(more.rounds or 0) if words.is_in_rounds else None)

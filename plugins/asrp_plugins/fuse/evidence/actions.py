"""The test that each subject needs in the report's year, in words for the decision sheet."""

from collections import Counter

from asrp_report import Action, Text, number
from asrp_report.kit import sentences

from ..model.assessment import ITEM, Assessment, Subject
from ..model.further_tests import Trial
from ..model.judgement import Judgement
from ..model.tests_due import TestsDue


def actions_of(found: Assessment, tests: TestsDue) -> dict[Subject, Action]:
    """Their rounds add up to those of the printed plan."""
    trials, is_judged = tests.trials, found.settings.required_reliability is not None
    # Routine tests share their words, and so one row of the sheet.
    routine = {
        subject for subject in tests.due if tests.has_plan and found.subjects[subject].verdict == "met"
    }
    alike = Counter((subject[0], trial) for subject, trial in trials.items() if subject not in routine)
    with_passes = {str(year) for lot, year in found.lots_apart.items() if found.lots[lot].verdict == "met"}
    actions = {ITEM: _by_age(found)} if found.ages_differ and found.item.needs_test else {}
    for subject in tests.due:
        (kind, name), judgement, rounds = subject, found.subjects[subject], tests.rounds.get(subject, 0)
        if subject in routine and trials.get(subject, True):
            actions[subject] = Action(Text("Follow the sampling plan."), rounds=rounds or None)
        elif trial := trials.get(subject):
            is_apart = kind == "year" and name in with_passes and judgement.needs_test
            detail = sentences(
                Text("This is for its other lots, if any.") if is_apart else None,
                _test(trial, kind if alike[kind, trial] > 1 else None, is_judged),
                Text("Tests of its lots count.") if rounds < trial.rounds else None,
                _outlook(judgement),
            )
            actions[subject] = Action(detail, rounds=rounds or None)
        elif subject in trials:
            instead = Text("No further test could show it met: restrict its use or replace it.")
            actions[subject] = Action(instead, no_test_can_decide=True)
        elif is_judged:
            by_year = Text("The test of its year of manufacture decides it.")
            actions[subject] = Action(
                by_year if kind == "lot" else Text("The test of its only lot decides it.")
            )
    return actions


def _test(trial: Trial, each: str | None, is_judged: bool) -> Text:
    sample = Text("{n:,} {n:round|rounds}", n=trial.rounds)
    if trial.lots > 1:
        sample = Text("{rounds} from {n:,} lots", rounds=sample, n=trial.lots)
    if each == "lot":
        sample = Text("{sample} per lot", sample=sample)
    elif each == "year":
        sample = Text("{sample} per year of manufacture", sample=sample)
    if not is_judged:
        return Text("Sample {sample}.", sample=sample)
    if trial.pass_mark:
        return Text("Sample {sample}; at most {n:,} may fail.", sample=sample, n=trial.pass_mark)
    return Text("Sample {sample}; none may fail.", sample=sample)


def _outlook(judgement: Judgement) -> Text | None:
    if judgement.is_past_life:
        return Text("A pass holds for that year only.")
    if judgement.further.history.total.failed and not judgement.further.likely:
        return Text("A pass is unlikely.")
    return None


def _by_age(found: Assessment) -> Action:
    missed = found.by_age.missed if found.by_age else None
    return Action(
        sentences(
            Text("This is for stock not listed by its year.") if found.years else None,
            Text("Sample the undecided ages, and record each round's year of manufacture."),
            Text("Restrict the use of stock aged {age} or more.", age=number(missed.first))
            if missed
            else None,
        )
    )

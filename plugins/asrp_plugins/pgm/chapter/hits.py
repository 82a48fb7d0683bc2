"""The chapter of a trial that is scored as hit or miss."""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Context

from asrp_report import Block, Chapter, CodeLook, KeyFigure, Ref, Section, Text, number, percent
from asrp_report.kit import sentences

from ..figures.hits import rate_figure, stopping_chart
from ..figures.plans import acceptance_grid, rate_curves, tier_curves
from ..model import RateTrial
from ..model.rate.plans import Plan
from ..model.rate.second_stage import LONGEST
from ..model.rate.verdict import Result
from ..tables.plans import rate_plan_table, stage_table
from ..tables.results import verdict_table
from ..wording import (
    CITATION,
    confidence,
    hits,
    money,
    rates,
    risk,
    risks,
    settled,
    shots,
    stated,
    stated_risks,
)
from . import method, shared


def rate_chapter(trial: RateTrial, look: CodeLook) -> Chapter:
    """The plan; or the result, with the plans in the appendix."""
    result, design = trial.result, trial.design
    terms = Text(
        "Each shot is scored as a hit or a miss. The required hit rate $p_0$ is {p0}. The trial must detect a "
        "shortfall of {error} of that rate (the relative error), so the unacceptable hit rate $p_1$ is {p1}.",
        **rates(design),
        error=stated(trial.error),
    )
    default = Text("No relative error was given, so this is the default.")
    unproved = Text(
        "Passing alone does not prove a hit rate of {p0}: a weapon between {p1} and {p0} may well pass.",
        **rates(design),
    )
    return Chapter(
        [shared.conclusion(trial, *_finding(trial))],
        key_figures=_key_figures(trial, result) if result else shared.plan_figures(trial.exact, trial.terms),
        figure=rate_figure(trial, look),
        actions=shared.steps(trial, _steps(trial)),
        results=list(_results(trial)),
        scope=shared.scope(trial, terms, default if trial.error_is_default else None),
        limits=shared.LIMITS if trial.verdict == "missed" else [unproved, *shared.LIMITS],
        method=[method.SIZING, method.STOPPING, *([method.EXTENDING] if trial.extension else [])],
        decision_rule=method.rate_rule(trial),
        appendix=list(_appendix(trial)),
        references=[CITATION, Text("A. Wald, Sequential Analysis, Wiley, 1947.")],
    )


def _finding(trial: RateTrial) -> tuple[Text, Text]:
    """The plan or the score, and what it says of the required hit rate."""
    result, design, exact, p0 = trial.result, trial.design, trial.exact, stated(trial.design.p0)
    if result is None:
        aim = Text(
            "It is sized to pass the required hit rate of {p0}, and to fail an unacceptable {p1}.",
            **rates(design),
        )
        return Text("{shots}, passing at {mark}", shots=shots(exact.shots), mark=hits(exact.pass_mark)), aim
    if result.verdict == "open":
        meaning = Text(
            "The true hit rate could be the required {p0}, or an unacceptable {p1}.", **rates(design)
        )
    elif result.verdict == "missed":
        meaning = Text("That is too few hits for the required hit rate of {p0}.", p0=p0)
    elif trial.fixed_result and result.lower_bound >= design.p0:
        level = confidence(design.beta)
        meaning = Text(
            "That shows the required hit rate of {p0}, at {confidence} confidence.", p0=p0, confidence=level
        )
    else:
        meaning = Text("That is enough to pass, but does not prove the required hit rate of {p0}.", p0=p0)
    return Text("{hits} in {n:,}", hits=hits(result.hits), n=result.shots), meaning


def _key_figures(trial: RateTrial, result: Result) -> list[KeyFigure]:
    """The score against its pass mark, and the risks of the rule that judges it."""
    terms, rule, p0 = trial.terms, trial.rule, trial.design.p0
    if not isinstance(rule, Plan):
        needed = Text("by the sequential plan")
    elif rule.pass_mark > rule.shots:
        needed = Text("too few shots to pass")
    else:
        needed = Text("{mark} in {n:,} to pass", mark=hits(rule.pass_mark), n=rule.shots)
    # Beside a pass mark, "undecided" would read as if that mark decided nothing.
    verdict = None if trial.is_open or trial.has_lapsed else trial.verdict
    score = KeyFigure(Text("Hits"), number(result.hits, 0), needed, verdict)
    rate = KeyFigure(
        Text("Hit rate"), percent(result.hit_rate, at_least=p0), Text("{p0} required", p0=stated(p0))
    )
    if not (trial.is_open and trial.fixed_result):
        return [score, rate, *shared.risk_figures(rule, terms)]
    label = Text(
        "Chance of {n:,} or more hits if the true rate is {p1}", n=result.hits, p1=stated(trial.design.p1)
    )
    return [
        score,
        rate,
        KeyFigure(label, risk(result.p_value_at_p1, terms.beta), shared.risk_limit(terms, terms.beta)),
    ]


def _steps(trial: RateTrial) -> Iterator[Text]:
    if trial.result is None:
        yield Text("Agree in writing what counts as a hit, and when a shot is void.")
        yield Text(
            "Choose the fixed plan or the sequential plan of {table} before the first shot. Do not change plans once "
            "results are known.",
            table=Ref("stages"),
        )
    elif trial.verdict == "missed":
        yield shared.INVESTIGATE
    elif trial.new_trial:
        why = Text(
            "No extension of up to {most} holds both risks over both stages.",
            most=shots(LONGEST * trial.exact.shots),
        )
        yield sentences(
            why if trial.dating.is_current else Text("The trial is too old to be continued."),
            shared.BY_ITSELF,
        )
    elif trial.is_open and (plan := trial.extension):
        yield Text(
            "The weapon passes with {mark} in the total of {total:,}, and otherwise fails. Firing may stop as soon "
            "as either is certain.",
            mark=hits(plan.pass_mark),
            total=plan.shots,
        )
        yield sentences(Text("Both stages count as one trial."), stated_risks(plan, trial.terms))
    elif trial.is_open:
        yield Text("Continue to fire as {table} directs.", table=Ref("stages"))


def _results(trial: RateTrial) -> Iterator[Section]:
    """The sequential plan is a result only while it can still be used, or if it was."""
    if trial.result:
        yield Section(Text("Result of the trial"), [_bounds(trial)], "result")
    else:
        yield Section(Text("Fixed plan"), list(_fixed_plan(trial)), "plan")
    if trial.result is None or trial.is_sequential:
        yield _sequential_section(trial, "sequential-plan")


def _bounds(trial: RateTrial) -> Text:
    if (result := trial.fixed_result) is None:
        return Text("The number of shots depended on the results, so no bounds on the hit rate are given.")
    design, lower = trial.design, settled(result.lower_bound)
    return Text(
        "The hit rate is at least {lower} at {low} confidence, and at most {upper} at {high} confidence.",
        lower=percent(lower, at_least=design.p1 if lower < design.p1 else design.p0),
        upper=percent(settled(result.upper_bound), at_most=design.p0),
        low=confidence(design.beta),
        high=confidence(design.alpha),
    )


def _fixed_plan(trial: RateTrial) -> Iterator[Text]:
    yield Text(
        "No smaller trial holds both risks. A weapon with the required hit rate of {p0} fails it {maker} of the "
        "time, and one with only {p1} passes it {user} of the time.",
        **rates(trial.design),
        **risks(trial.exact, trial.terms),
    )
    if plan := trial.cheaper:
        size, mark = shots(plan.shots), hits(plan.pass_mark)
        best = Text("Within the budget, the best plan is {shots}, passing at {mark}.", shots=size, mark=mark)
        yield sentences(best, stated_risks(plan, trial.terms))


def _sequential_section(trial: RateTrial, id: str) -> Section:
    """What stopping early saves, and the table for the range. A trial fired by it has its chart on the sheet."""
    plan, terms, remark = trial.sequential, trial.terms, None
    saving = Text(
        "This plan stops at the first check that decides. On average it takes {good:,.1f} shots at a hit rate of {p0} "
        "and {poor:,.1f} at {p1}, and at most {most:,}.",
        good=plan.expected_at_p0,
        poor=plan.expected_at_p1,
        most=plan.most_shots,
        **rates(trial.design),
    )
    if trial.result and not trial.is_sequential:
        remark = Text("The sequential plan is for a future trial; it does not judge the shots fired.")
    elif trial.result is None and terms.cost_per_shot:
        remark = Text(
            "Provide for its full length, which costs {cost}.", cost=money(terms.cost(plan.most_shots))
        )
    lead = sentences(saving, stated_risks(plan, terms), remark)
    chart = [] if trial.is_sequential else [stopping_chart(trial, plan.stages)]
    return Section(Text("Sequential plan"), [lead, *chart, stage_table(plan)], id)


def _appendix(trial: RateTrial) -> Iterator[Section]:
    """For the engineer: which settings to enter next, and how the plans compare with the study's."""
    if trial.result is None:
        cheaper = None
        if plan := trial.cheaper:
            cheaper = Text(
                "To be judged by the plan within the budget, enter alpha = {alpha} and beta = {beta}.",
                alpha=_rounded_up(plan.producer_risk),
                beta=_rounded_up(plan.consumer_risk),
            )
        same = Text(
            "Evaluate the results with these same settings; after a sequential trial, add sequential = true."
        )
        yield shared.entering(same, cheaper)
    elif trial.is_open and trial.extension and not trial.new_trial:
        both = Text(
            "Enter the shots of both stages together, with first_shots = {n}, and keep the other settings.",
            n=str(trial.extension.first_shots),
        )
        yield shared.entering(both)
    yield Section(Text("Comparison with the study"), list(_comparison(trial)), "comparison")
    if trial.result and not trial.is_sequential:
        yield _sequential_section(trial, "future-sequential-plan")
    if trial.terms.cost_per_shot:
        yield shared.cost_section(trial, tier_curves(trial))


def _rounded_up(risk: float) -> str:
    return f"{Context(prec=3, rounding=ROUND_CEILING).create_decimal(repr(settled(risk))):f}"


def _comparison(trial: RateTrial) -> Iterator[Block]:
    if result := trial.fixed_result:
        verdict = Text("The study's rule gives this trial the same verdict.")
        if trial.is_open:
            verdict = Text(
                "The study's rule would pass this result. It guards only the maker's risk, so this "
                "report does not follow it."
            )
        yield sentences(verdict, Text("{table} adds two older rules.", table=Ref("verdicts")))
        yield verdict_table(trial, result)
    yield Text(
        "{table} compares the plans, {curves} shows their chances of passing, and {grid} the verdicts near the pass "
        "mark.",
        table=Ref("plans"),
        curves=Ref("curves"),
        grid=Ref("grid"),
    )
    yield from (rate_plan_table(trial), rate_curves(trial), acceptance_grid(trial))

"""The tables that compare plans, and the sequential plan for use at the range."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from asrp_report import Strong, Table, Text, span
from asrp_report.kit import sentences

from ..model import CepTrial, RateTrial
from ..model.cep.rayleigh import CepPlan
from ..model.rate.plans import Marks, Plan
from ..model.rate.sequential import SequentialPlan, Stage
from ..model.terms import MOST_SHOTS, Terms, complement
from ..wording import Ruler, amount, risks, stated

_MOST_STAGES_UNFOLDED = 8


def rate_plan_table(trial: RateTrial) -> Table:
    """The rule that judged the shots, if it has a fixed size, beside the exact plan and the study's."""
    published, rule = trial.published, trial.rule if trial.result else None
    plans = [
        (Text("As judged in this report"), rule if isinstance(rule, Plan) else None),
        (Text("Exact plan, for a future trial") if rule else Text("Exact plan (recommended)"), trial.exact),
        (Text("Best within the budget"), trial.cheaper),
        (Text("The study's formula"), trial.formula),
        (Text("The study's table, as published"), published),
        (Text("As fired, by the study's rule"), trial.fixed_result),
    ]
    gap = Text("This report's rule leaves some scores undecided, and those count in neither risk.")
    best = Text(
        "The best plan within the budget is the one whose worse risk is the least multiple of its limit."
    )
    departure = Text(
        "The study's table departs from its formula here: it was worked with slightly different z values, "
        "and with relative errors other than those that it prints."
    )
    note = sentences(
        gap if isinstance(rule, Marks) and rule.fail_at + 1 < rule.pass_mark else None,
        best if trial.cheaper else None,
        departure if published and published.shots != trial.formula.shots else None,
    )
    return _plans_compared(trial, plans, note)


def cep_plan_table(trial: CepTrial) -> Table:
    """The exact plan beside the study's, and beside the trial as fired."""
    plans = [
        (Text("Exact plan (recommended)"), trial.exact),
        (Text("Best within the budget"), trial.cheaper),
        (Text("The study's formula"), trial.formula),
        (Text("As fired"), trial.fired),
    ]
    note = Text(
        "Every plan is judged on the estimated CEP and the shape check. The maker's risk is for a circular "
        "pattern. The user's risk allows for an aiming bias, and is lower without one."
    )
    return _plans_compared(trial, plans, None if trial.has_worse_reference else note)


def _plans_compared(
    trial: RateTrial | CepTrial, plans: Sequence[tuple[Text, Plan | CepPlan | None]], note: Text | None
) -> Table:
    """A row for each plan that there is. The first is the one in force."""
    terms = trial.terms
    rows = [
        [name, *_cells(trial, plan, terms), Text("yes") if terms.holds(plan) else Text("no")]
        for name, plan in plans
        if plan
    ]
    limits = Text(
        "The limits are {alpha} for the maker and {beta} for the user.",
        alpha=stated(terms.alpha),
        beta=stated(terms.beta),
    )
    headers = [Text("Plan"), *_headers(trial), Text("Both within limits")]
    caption = Text("Plans and their true risks")
    return Table("plans", caption, headers, [Strong(rows[0]), *rows[1:]], note=sentences(limits, note))


def tier_table(trial: RateTrial | CepTrial) -> Table:
    """The exact plan of each tier, with the one in force stressed. For a hit rate, the study's size is beside it."""
    terms, headers = trial.terms, _headers(trial)
    rows: list[list[object] | Strong] = []
    published = []
    for tier in trial.tiers:
        risk, level = complement(tier.confidence), stated(tier.confidence)
        cells = (
            _cells(trial, tier.exact, replace(terms, alpha=risk, beta=risk))
            if tier.exact
            else [None] * len(headers)
        )
        row = [amount(tier.from_cost), level, *cells, *([tier.formula_shots] if tier.formula_shots else [])]
        rows.append(Strong(row) if terms.alpha == terms.beta == risk else row)
        if tier.published_shots:
            published.append(Text("{n} at {confidence}", n=tier.published_shots, confidence=level))
    if isinstance(trial, RateTrial):
        headers.append(Text("Shots by formula"))
    dash = Text("A dash stands for a plan of more than {n:,} shots.", n=MOST_SHOTS)
    note = sentences(
        Text(
            "A tier starts at the cost per shot shown, in million won. Both its risks are limited to 100% "
            "less its confidence."
        ),
        Text("Every cost is at this weapon's own cost per shot."),
        Text("Shots as published in the study's table: {sizes:, }.", sizes=published) if published else None,
        dash if any(tier.exact is None for tier in trial.tiers) else None,
    )
    headers = [Text("Tier from"), Text("Confidence"), *headers]
    return Table("tiers", Text("Plans by tier of cost"), headers, rows, note=note)


def _headers(trial: RateTrial | CepTrial) -> list[Text]:
    """Those of `_cells`."""
    mark = Text("Pass mark")
    if isinstance(trial, CepTrial):
        passing, failing = (
            Text("Pass limit ({unit})", unit=trial.unit),
            Text("Fail above ({unit})", unit=trial.unit),
        )
        mark = failing if trial.has_worse_reference else passing
    cost = [Text("Cost (million won)")] if trial.terms.cost_per_shot else []
    return [Text("Shots"), mark, Text("Maker's risk"), Text("User's risk"), *cost]


def _cells(trial: RateTrial | CepTrial, plan: Plan | CepPlan, terms: Terms) -> list[object]:
    """A plan's shots, pass mark, true risks and cost."""
    mark: object = plan.pass_mark if isinstance(plan, Plan) and plan.pass_mark <= plan.shots else None
    if isinstance(trial, CepTrial) and isinstance(plan, CepPlan):
        mark = Ruler.of(trial).limit_cell(plan.pass_limit)
    cost = [amount(terms.cost(plan.shots))] if terms.cost_per_shot else []
    return [plan.shots, mark, *risks(plan, terms).values(), *cost]


def stage_table(plan: SequentialPlan) -> Table:
    """The sequential plan for use at the range. A long one is folded into two halves side by side."""
    headers = [Text("Shots fired"), Text("Fail"), Text("Continue"), Text("Pass")]
    rows = [_stage_row(stage) for stage in plan.stages]
    if len(rows) > _MOST_STAGES_UNFOLDED:
        half, blank = (len(rows) + 1) // 2, [Text("")] * len(headers)
        rows = [[*left, *right] for left, right in zip_longest(rows[:half], rows[half:], fillvalue=blank)]
        headers *= 2
    note = Text("A dash means that this decision cannot arise at that point.")
    if len(plan.stages) < plan.most_shots:
        note = sentences(Text("Check the score only at the numbers of shots listed."), note)
    caption = Text("Stop or continue, by the total of hits so far")
    return Table("stages", caption, headers, rows, note=note, uncut=True)


def _stage_row(stage: Stage) -> list[object]:
    running = stage.continuing
    failing = f"≤ {stage.fail_at:,}" if stage.fail_at else "0"
    return [
        Text("**{n:,}**", n=stage.shots),
        failing if stage.can_fail else None,
        span(f"{running[0]:,}", f"{running[-1]:,}") if running else None,
        f"≥ {stage.pass_at:,}" if stage.can_pass else None,
    ]

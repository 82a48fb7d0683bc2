"""The result sections of a CEP trial."""

from dataclasses import replace

from asrp_report import Ref, Section, Strong, Table, Text, number

from .. import words
from ..terms import MOST_SHOTS, complement
from ..words import paragraph, risk_cells, stated
from . import statements
from .figures import characteristic_curves, distribution
from .solution import CepResult, CepSolution
from .statements import pass_limit


def result_section(solution: CepSolution, result: CepResult) -> Section:
    guide = Text(
        "{table} gives the figures, and {figure} the distances.", table=Ref("cep"), figure=Ref("distances")
    )
    fit = (
        Text("The check found no departure from the Rayleigh distribution.") if result.fits_rayleigh else None
    )
    blocks = [
        paragraph(statements.headline(result), statements.reason(solution)),
        statements.study_verdict(solution, result),
        paragraph(guide, fit),
        _statistics(solution, result),
        distribution(solution, result),
    ]
    return Section(Text("Result of the trial"), words.present(blocks))


def _statistics(solution: CepSolution, result: CepResult) -> Table:
    design = solution.design
    named = [
        (Text("Estimated CEP"), result.cep),
        (Text("Lower bound, {level} confidence", level=stated(complement(design.alpha))), result.lower_bound),
        (Text("Upper bound, {level} confidence", level=stated(complement(design.beta))), result.upper_bound),
        (Text("Required CEP"), design.required),
        (Text("Median miss distance"), result.median),
        (Text("Mean miss distance"), result.mean),
    ]
    rows = [[name, statements.distance(solution, value)] for name, value in named]
    note = Text(
        "Impacts inside the required circle: {inside:,} of {shots:,}.",
        inside=result.inside,
        shots=result.shots,
    )
    headers = [Text("Statistic"), Text("Distance ({unit})", unit=solution.unit)]
    return Table("cep", Text("Accuracy of the shots fired"), headers, [Strong(rows[0]), *rows[1:]], note=note)


def plan_section(solution: CepSolution, reference: float) -> Section:
    guide = Text(
        "{table} compares the plans, and {figure} shows the chance of passing at each true CEP. {tiers} gives the "
        "exact plan for each tier of cost.",
        table=Ref("plans"),
        figure=Ref("curves"),
        tiers=Ref("tiers"),
    )
    blocks = [
        statements.recommended_plan(solution),
        statements.meaning_of_pass(solution),
        paragraph(statements.study_plan(solution), guide),
        _plans(solution),
        characteristic_curves(solution, reference),
        _tiers(solution),
    ]
    return Section(Text("Trial plan"), words.present(blocks))


def _plans(solution: CepSolution) -> Table:
    terms = solution.terms
    named = [
        (Text("Exact plan (recommended)"), solution.exact),
        (Text("Best within the budget"), solution.cheaper),
        (Text("The study's formula"), solution.formula),
        (Text("As fired"), solution.fired),
    ]
    rows = [
        [
            name,
            plan.shots,
            pass_limit(solution, plan),
            *risk_cells(plan, terms),
            words.yes_or_no(solution.design.holds(plan)),
            *words.cost_cell(terms, plan.shots),
        ]
        for name, plan in named
        if plan
    ]
    headers = [
        Text("Plan"),
        Text("Shots"),
        Text("Pass limit ({unit})", unit=solution.unit),
        *words.risk_headers(),
        Text("Both held"),
        *words.cost_header(terms),
    ]
    note = paragraph(
        words.agreed_note(terms), words.cost_note(terms), Text("Every plan is judged on the estimated CEP.")
    )
    return Table(
        "plans",
        Text("Plans and their true risks"),
        headers,
        [Strong(rows[0]), *rows[1:]],
        note=note,
    )


def _tiers(solution: CepSolution) -> Table:
    terms = solution.terms
    rows: list[list[object] | Strong] = []
    for tier in solution.tiers:
        plan, risk = tier.exact, complement(tier.confidence)
        row: list[object] = [
            number(tier.from_cost),
            stated(tier.confidence),
            plan and plan.shots,
            plan and pass_limit(solution, plan),
            *risk_cells(plan, replace(terms, alpha=risk, beta=risk)),
            *words.cost_cell(terms, plan.shots if plan else None),
        ]
        rows.append(Strong(row) if words.is_agreed_tier(terms, tier.confidence) else row)
    headers = [
        Text("Tier from"),
        Text("Confidence"),
        Text("Shots"),
        Text("Pass limit ({unit})", unit=solution.unit),
        *words.risk_headers(),
        *words.cost_header(terms),
    ]
    notes = [words.tier_note(terms)]
    if any(tier.exact is None for tier in solution.tiers):
        notes.append(Text("A dash stands for a plan of more than {n:,} shots.", n=MOST_SHOTS))
    return Table("tiers", Text("Plans by tier of cost"), headers, rows, note=paragraph(*notes))

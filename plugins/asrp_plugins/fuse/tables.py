"""The chapter's tables."""

from typing import get_args

from asrp_report import Evidence, Strong, Table, Text, number, p_value, percent
from asrp_report.kit import lot_names, natural_order, sentences, stock_names

from .model.ageing import Ageing
from .model.assessment import Assessment, Subject
from .model.bounds import Rate
from .model.further_tests import Trial
from .model.judgement import Judgement
from .model.tests_due import Purpose, TestsDue, purpose_of
from .wording import MODEL_NAMES, lower, storage_life, upper

Row = list[object]

_COUNTS = [Text("Tested"), Text("Failed")]
_RATE_HEADERS = [*_COUNTS, Text("Reliability"), Text("Lower bound"), Text("Upper bound")]
_OWN_FIGURES = Text(
    "The figures are each row's own, over all its tests. The recommendations give the bounds that decided."
)
_VERDICTS = {"missed": Text("Not met"), "open": Text("Undecided"), "none": None, "met": Text("Met")}
_GROUPS = {
    "years": Text("Between years of manufacture"), "lots": Text("Between lots"),
    "test_years": Text("Between test years"), "sources": Text("Between kinds of test"),
}  # fmt: skip
_TESTS = {
    "chi_square": Text("Chi-square"),
    "yates": Text("Chi-square (Yates)"),
    "fisher": Text("Fisher, exact"),
}
_SOURCES = {
    "ASRP": Text("Stockpile tests"),
    "acceptance": Text("Acceptance tests"),
    "field firing": Text("Field firing"),
}
_PURPOSES = {
    "untested": Text("Never tested"), "undecided": Text("Undecided"), "life_ending": Text("Storage life is ending"),
    "expired": Text("Result has expired"), "overdue": Text("Test is due"),
}  # fmt: skip
_SYMBOLS = {
    "intercept": Text("$a$"), "slope": Text("$b$"), "shape": Text("$β$"), "scale": Text("$η$"),
    "mu": Text("$μ$"), "sigma": Text("$σ$"),
}  # fmt: skip


def _cells(found: Assessment, bounds: Rate | None) -> Row:
    if bounds is None:
        return [None] * len(_RATE_HEADERS)
    settings = found.settings
    observed = percent(bounds.reliability, at_least=settings.required_reliability)
    return [bounds.tested, bounds.failed, observed, lower(bounds, settings), upper(bounds, settings)]


def _verdict(found: Assessment, judgement: Judgement) -> Text | None:
    if judgement.suspended:
        return Text("Critical defect")
    if judgement.finding.below_floor:
        return Text("Below disposal limit")
    if judgement.has_lapsed:
        return Text("Result has expired")
    if judgement.leans_on_others(found.settings.required_reliability):
        return Text("Met by pooling")
    if judgement.is_missed_by_others:
        return Text("Not met, by pooling")
    return _VERDICTS[judgement.verdict] if judgement.finding.rate else Text("Not tested")


def item(found: Assessment) -> Table:
    """The item reliability, beside the figures that qualify it."""
    pool, settings, coverage = _cells(found, found.pool.rate), found.settings, found.coverage
    rows: list[Row | Strong] = [
        Strong([Text("All data") if found.is_all_pooled else Text("Pool (item reliability)"), *pool])
    ]
    if str((widened := _cells(found, found.widened(found.pool.rate.counts)))[3]) != str(pool[3]):
        rows.append([Text("The same, allowing for lot spread"), *widened])
    if found.rest:
        low = percent(found.bound_after_choice, at_least=settings.required_reliability)
        rows.append([Text("The same, allowing for the choice of years"), *pool[:3], low, None])
        rows.append([Text("Years set aside"), *_cells(found, found.rest.rate)])
    if not found.is_all_pooled:
        rows.append([Text("All data"), *_cells(found, found.all.rate)])
    if len(found.by_source) > 1:
        rows += [[_SOURCES[source], *_cells(found, bounds)] for source, bounds in found.by_source.items()]
    level = percent(settings.confidence, None)
    note = Text("Each bound is one-sided, at {confidence} confidence.", confidence=level)
    if coverage and coverage.weighted_reliability is not None:
        weighted = percent(coverage.weighted_reliability)
        rows.append([Text("Weighted by stock"), None, None, weighted, None, None])
        note = sentences(note, Text("The weighted figure leaves out untested stock."))
    return Table("item", Text("Item reliability"), [Text("Data"), *_RATE_HEADERS], rows, note=note)


def years(found: Assessment) -> Table:
    """Each year's own results."""
    headers = [Text("Year of manufacture"), *_RATE_HEADERS, Text("Verdict")]
    is_widened = found.is_guarded and found.dispersion.factor > 1
    rows = [
        [
            str(year),
            *_cells(found, found.widened(j.own.counts) if j.own and is_widened else j.own),
            _verdict(found, j),
        ]
        for year, j in found.years.items()
    ]
    widened = Text("All bounds allow for lot spread.") if is_widened else None
    caption = Text("Results and verdict for each year of manufacture")
    return Table("years", caption, headers, rows, note=sentences(_OWN_FIGURES, widened))


def lots(found: Assessment) -> Table:
    """Each lot's own results, the worst first."""
    ranks = {verdict: rank for rank, verdict in enumerate(_VERDICTS)}

    def urgency(lot: str) -> tuple[bool, bool, int, float, list[str]]:
        j = found.lots[lot]
        observed = j.own.reliability if j.own else 2
        return not j.suspended, not j.finding.below_floor, ranks[j.verdict], observed, natural_order(lot)

    judged = [(lot, found.lots[lot]) for lot in sorted(found.lots, key=urgency)]
    cells = {j: [*_cells(found, j.own), _verdict(found, j)] for j in set(found.lots.values())}
    rows = [[lot, *cells[judgement]] for lot, judgement in judged]
    finite = [lot for lot, j in found.lots.items() if j.own and j.own.lot_size]
    note = Text("The bounds are hypergeometric for {which}.", which=lot_names(finite)) if finite else None
    caption, headers = (
        Text("Results and verdict for each lot"),
        [Text("Lot"), *_RATE_HEADERS, Text("Verdict")],
    )
    return Table("lots", caption, headers, rows, note=sentences(_OWN_FIGURES, note))


def homogeneity(found: Assessment) -> Table:
    """The tests of whether groups differ. It has no rows where there is nothing to compare."""
    significance = found.settings.significance
    data = [(Text("All data"), found.all.homogeneity)]
    data += [] if found.is_all_pooled else [(Text("Pool"), found.pool.homogeneity)]
    made = [(name, key, c) for name, comparisons in data for key, c in comparisons.items() if c.method]
    rows = [
        [
            name,
            _GROUPS[key],
            c.groups,
            _TESTS.get(c.method or "") or Text("Fisher, Monte Carlo ({n:,} draws)", n=c.draws),
            p_value(c.p_value, significance=significance),
            Text("Differ") if c.differs(significance) else Text("Not shown to differ"),
        ]
        for name, key, c in made
    ]
    note = None
    if any(c.draws for *_, c in made):
        note = Text(
            "Monte Carlo: the exact test was infeasible, so p is estimated from random tables with a fixed "
            "seed. It cannot fall below 1/(draws + 1)."
        )
    headers = [
        Text("Data"),
        Text("Compared"),
        Text("Groups"),
        Text("Test"),
        Text("p-value"),
        Text("Test result"),
    ]
    return Table("tests", Text("Tests of homogeneity"), headers, rows, note=note)


def fits(found: Assessment) -> Table:
    """The ageing curves, and the study's straight line."""
    data = [] if found.is_all_pooled else [(Text("Pool"), found.pool.ageing)]
    data.append((Text("All data"), found.all.ageing))
    rows = [[name, *row] for name, ageing in data for row in _fit_rows(ageing, ageing is found.pool.ageing)]
    note = sentences(
        Text(
            "The straight line a + bt is fitted to the observed reliability at each age, as in the "
            "reference study. It ignores sample sizes and can pass 100%, so no life is taken from it."
        ),
        Text("A life in brackets decides no code.")
        if found.all.ageing.lives and not found.is_all_pooled
        else None,
        Text("* Outside the ages that the curve was fitted to.")
        if any(ageing.is_outside(life) for _, ageing in data for life in ageing.lives.values())
        else None,
    )
    headers = [Text("Data"), Text("Model"), Text("Parameters"), Text("Storage life (years)")]
    return Table("fits", Text("Ageing fits"), headers, rows, note=note)


def _fit_rows(ageing: Ageing, decides: bool) -> list[Row]:
    rows: list[Row] = []
    for model, curve in ageing.curves.items():
        values = curve.parameters.items()
        terms = [Text("{symbol} = {value}", symbol=_SYMBOLS[key], value=number(v)) for key, v in values]
        cell: object = None
        if (life := ageing.lives.get(model)) is not None:
            cell = Text("{life}*", life=storage_life(life)) if ageing.is_outside(life) else storage_life(life)
            cell = cell if decides else Text("({life})", life=cell)
        rows.append([MODEL_NAMES[model], Text("{parts:, }", parts=terms), cell])
    if line := ageing.line:
        a, b, fit = number(line.intercept, 3), number(line.slope, 5), number(line.r_squared, 2)
        fitted = Text("$a$ = {a}, $b$ = {b}, $R$² = {fit}", a=a, b=b, fit=fit)
        rows.append([Text("straight line"), fitted, None])
    return rows


def cycles(found: Assessment) -> Table:
    """Each test year alone, cumulative and mixed."""
    groups = [] if found.is_all_pooled else [(Text("Pool"), found.pool), (Text("Set aside"), found.rest)]

    def cell(bounds: Rate) -> Text:
        return Text(
            "{estimate} ({low})", estimate=percent(bounds.reliability), low=lower(bounds, found.settings)
        )

    rows = [
        [name, str(year), *cycle.alone.counts, *map(cell, cycle[:3])]
        for name, part in [*groups, (Text("All data"), found.all)]
        for year, cycle in (part.cycles if part else {}).items()
    ]
    headers = [Text("Data"), Text("Year of test"), *_COUNTS, Text("Alone"), Text("Cumulative"), Text("Mixed")]
    note = Text(
        "Reliability, with its lower bound in brackets. The mixed figure adds cycles up while they agree, "
        "and starts afresh at one that does not."
    )
    return Table("cycles", Text("Test cycles alone, cumulative and mixed"), headers, rows, note=note)


def plan(tests: TestsDue, stock: dict[Subject, Evidence], total: int) -> Table:
    """The tests of this `stock`, the most urgent first. Stock with the same test shares a row."""
    found, is_judged = tests.found, tests.found.settings.required_reliability is not None
    groups: dict[tuple[Purpose, str, Trial], list[Evidence]] = {}
    for subject, evidence in stock.items():
        if trial := tests.trials[subject]:
            groups.setdefault((purpose_of(found.subjects[subject]), subject[0], trial), []).append(evidence)
    rows: list[Row | Strong] = []
    for purpose, kind, trial in sorted(groups, key=lambda key: get_args(Purpose).index(key[0])):
        alike = groups[purpose, kind, trial]
        n, lots = len(alike), len(alike) * trial.lots if kind == "lot" or trial.lots > 1 else None
        rounds = Text("{n:,} × {rounds:,}", n=n, rounds=trial.rounds) if n > 1 else trial.rounds
        mark = Text("{n:,} each", n=trial.pass_mark) if n > 1 else trial.pass_mark
        rows.append([stock_names(alike, 8), _PURPOSES[purpose], lots, rounds, mark if is_judged else None])
    if len(rows) > 1:
        rows.append(Strong([Text("Total"), "", "", total, ""]))
    headers = [Text("Stock"), Text("Why"), Text("Lots to sample"), Text("Rounds"), Text("Failures allowed")]
    has_years = is_judged and any(trial.lots > 1 for *_, trial in groups)
    may_be_left = any(("lot", lot) in tests.due and ("lot", lot) not in stock for lot in found.lot_records)
    is_shared = total < sum(trial.rounds * len(alike) for (*_, trial), alike in groups.items())
    note = sentences(
        Text("A year's pass mark assumes that its lots vary no more than so far.") if has_years else None,
        Text("A lot that is due and is not drawn stays due.") if may_be_left else None,
        Text("The total counts a round once where it serves both a lot and its year.") if is_shared else None,
    )
    return Table("plan", Text("Tests due"), headers, rows, note=note)

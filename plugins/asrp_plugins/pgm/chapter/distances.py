"""The chapter of a trial that is scored by miss distance."""

from collections.abc import Iterator

from asrp_report import Block, Chapter, CodeLook, KeyFigure, Ref, Section, Text
from asrp_report.kit import sentences

from ..figures.impacts import distribution, group_figure
from ..figures.plans import cep_curves
from ..model import CepTrial
from ..model.cep.group import SIGNIFICANCE, Group
from ..model.cep.rayleigh import CepPlan
from ..model.cep.trial import longest_new_trial
from ..model.cep.verdict import CepResult
from ..tables.plans import cep_plan_table
from ..tables.results import accuracy_table, pattern_table
from ..wording import CITATION, Ruler, bound_names, named_p, risk, risks, shape_check, shots, stated_risks
from . import method, shared

_CIRCULAR_PATTERN = Text(
    "The estimate and its bounds assume a circular pattern centred on the aim point. The shape check guards a "
    "pass against other patterns. But an elongated pattern or stray shots that the tests do not reveal make a "
    "wrong fail likelier than $α$. Distances alone seldom reveal an elongated pattern; x and y do."
)


def cep_chapter(trial: CepTrial, look: CodeLook) -> Chapter:
    """The plan; or the result, with any plans in the appendix."""
    result, group, exact, ruler = trial.result, trial.group, trial.exact, Ruler.of(trial)
    if result and group:
        found, key_figures = _finding(trial, result)
        figure, actions = (
            group_figure(group, ruler, look, trial.deciding_bounds),
            _after_firing(trial, group, result),
        )
        results = [_result(trial, group, result, look), *pattern_sections(group, ruler)]
    else:
        assert exact, "a plan has a reference CEP"
        fields = {"shots": shots(exact.shots), "limit": ruler.limit(exact.pass_limit)}
        found = Text("{shots}, passing at an estimate of {limit} or less", **fields)
        if trial.has_worse_reference:
            found = Text("{shots}, failing at an estimate above {limit}", **fields)
        key_figures = shared.plan_figures(exact, trial.terms)
        figure, actions = cep_curves(trial, exact), _before_firing(trial, exact)
        results = [Section(Text("Trial plan"), list(_plan(trial, exact)), "plan")]
    meaning = Text(
        "The circular error probable (CEP), the radius that holds half the impacts, must be {required} or less.",
        required=ruler.given(trial.design.required),
    )
    scoring = Text("Each shot is scored by its miss distance, from the aim point to the impact.")
    reference = ruler.given(trial.reference or 0)
    sizing = Text("The trial is sized against a similar system with a CEP of {cep}.", cep=reference)
    return Chapter(
        [shared.conclusion(trial, found, meaning)],
        key_figures=key_figures,
        figure=figure,
        actions=shared.steps(trial, actions),
        results=results,
        scope=shared.scope(trial, scoring, sizing if exact else None),
        limits=[_CIRCULAR_PATTERN, *shared.LIMITS],
        method=[method.ESTIMATING, method.CHECKS, *([method.CEP_SIZING] if exact or trial.new_trial else [])],
        decision_rule=method.CEP_RULE,
        appendix=list(_appendix(trial)),
        references=[CITATION],
    )


def _finding(trial: CepTrial, result: CepResult) -> tuple[Text, list[KeyFigure]]:
    """The estimate and its deciding bound; or, where the bounds do not decide, what holds for any pattern."""
    ruler, size = Ruler.of(trial), shots(result.shots)
    required, verdict = ruler.given(trial.design.required), None if trial.has_lapsed else trial.verdict
    at_most = Text("at most {limit}", limit=required)
    inside = (
        Text("Impacts within {required}", required=required),
        Text("{part:,} of {whole:,} {whole:shot|shots}", part=result.inside, whole=result.shots),
        Text("at least half"),
    )
    if trial.deciding_bounds:
        lower, upper = zip(
            bound_names(trial.design.alpha, trial.design.beta), trial.deciding_bounds, strict=True
        )
        label, bound = lower if result.verdict == "missed" else upper
        cep = ruler.length(result.cep)
        return Text("a CEP of {cep} from {shots}", cep=cep, shots=size), [
            KeyFigure(label, ruler.length(bound), at_most, verdict),
            KeyFigure(Text("Estimated CEP"), cep, at_most),
            KeyFigure(*inside),
        ]
    figures = [
        KeyFigure(*inside, verdict),
        KeyFigure(Text("Median miss distance"), ruler.length(result.median), at_most),
    ]
    if trial.is_open and result.rayleigh_verdict == "met":
        limit = Text("at most {limit}", limit=ruler.limit(result.capped_limit))
        figures.append(
            KeyFigure(Text("Capped mean"), ruler.length(result.capped_mean, result.capped_limit), limit)
        )
    return Text(
        "{inside:,} of {shots} within {required}", inside=result.inside, shots=size, required=required
    ), figures


def _before_firing(trial: CepTrial, exact: CepPlan) -> Iterator[Text]:
    yield Text("Agree in writing how the miss distance is measured, and when a shot is void.")
    yield Text("Fix the number of shots before the first, and record x and y for each impact.")
    yield shape_check(trial, exact.shots)


def _after_firing(trial: CepTrial, group: Group, result: CepResult) -> Iterator[Text]:
    if trial.verdict == "met" and not trial.has_lapsed:
        return
    if group.is_biased:
        yield Text("Correct the aiming bias before any further shot.")
    # A bound on distances uses up its whole risk at the first look, so no second stage can be added.
    spent = Text("Adding shots to this trial would exceed its risks.") if trial.is_open else None
    if trial.verdict == "missed":
        yield shared.INVESTIGATE
    elif plan := trial.new_trial:
        yield sentences(spent, shared.BY_ITSELF)
        yield Text(
            "The new trial is sized for a circular pattern with a CEP of {cep}. Such a weapon does not pass {maker} "
            "of the time.",
            cep=Ruler.of(trial).length(plan.sized_for),
            maker=risk(plan.producer_risk, trial.terms.alpha),
        )
        yield shape_check(trial, plan.shots)
    else:
        most = shots(longest_new_trial(result, trial.exact))
        yield sentences(
            spent,
            Text("On these results, even a new trial of {most} could not be relied on to pass.", most=most),
        )


def _plan(trial: CepTrial, exact: CepPlan) -> Iterator[Text]:
    design, ruler = trial.design, Ruler.of(trial)
    better, worse = map(ruler.given, sorted((exact.sized_for, design.required)))
    fields = {"better": better, "worse": worse, **risks(exact, trial.terms)}
    if trial.has_worse_reference:
        yield Text(
            "A weapon with a CEP of {better} fails this trial {maker} of the time, and one with {worse} escapes a "
            "fail {user} of the time.",
            **fields,
        )
    else:
        yield Text(
            "A weapon with a CEP of {better} does not pass this trial {maker} of the time, and one with {worse} "
            "passes it at most {user} of the time.",
            **fields,
        )
    yield Text(
        "As a rule, an estimate of {passing} or less passes, one above {failing} fails, and one between them is "
        "undecided.",
        passing=ruler.limit(design.met_limit(exact.shots)),
        failing=ruler.limit(design.missed_limit(exact.shots)),
    )
    if (plan := trial.cheaper) and not trial.has_worse_reference:
        size, limit = shots(plan.shots), ruler.limit(plan.pass_limit)
        cheaper = Text(
            "Within the budget, fire {shots} and pass at {limit} or less.", shots=size, limit=limit
        )
        yield sentences(cheaper, stated_risks(plan, trial.terms), shape_check(trial, plan.shots))


def _result(trial: CepTrial, group: Group, result: CepResult, look: CodeLook) -> Section:
    """The distribution of the distances stands here only if the sheet shows the impacts instead."""
    fit = Text("The test of fit found no departure from the Rayleigh distribution in the distances.")
    guide = Text("{table} sums up the miss distances.", table=Ref("cep"))
    lead = sentences(guide, fit if result.fits_rayleigh and group.is_circular else None)
    figure = [distribution(group, Ruler.of(trial), look, trial.deciding_bounds)] if group.pattern else []
    return Section(
        Text("Result of the trial"), [lead, accuracy_table(trial, group, result), *figure], "result"
    )


def pattern_sections(group: Group, ruler: Ruler) -> Iterator[Section]:
    """The centre and spread of the impacts, if their coordinates were given."""
    if (pattern := group.pattern) is None:
        return
    lead = Text(
        "{table} gives the centre and spread of the impacts. The aiming bias is the distance from the aim point to "
        "that centre. The CEP about the centre is what would remain without it.",
        table=Ref("pattern"),
    )
    tests = [Text("These impacts are too few or too alike to test for a bias or an elongated pattern.")]
    if pattern.bias_p_value is not None and pattern.circularity_p_value is not None:
        bias, shape = (named_p(p, SIGNIFICANCE) for p in (pattern.bias_p_value, pattern.circularity_p_value))
        tests = [
            Text("Hotelling's test finds an aiming bias ({p}).", p=bias)
            if group.is_biased
            else Text("Hotelling's test finds no more bias than chance explains ({p}).", p=bias),
            Text("Mauchly's test finds the pattern elongated ({p}).", p=shape)
            if group.is_elongated
            else Text("Mauchly's test finds no departure from a circular pattern ({p}).", p=shape),
        ]
    blocks: list[Block] = [sentences(lead, *tests), pattern_table(pattern, ruler)]
    yield Section(Text("Pattern of the impacts"), blocks, "impact-pattern")


def _appendix(trial: CepTrial) -> Iterator[Section]:
    """The study's t-test if there are shots, and the plans if there is a reference CEP."""
    blocks: list[Block] = []
    if (result := trial.result) and (test := result.t_test):
        fields = {"mean": Ruler.of(trial).length(result.mean), "p": named_p(test.p_value, trial.terms.alpha)}
        passes = Text("The study's one-sided t-test passes the mean miss distance of {mean} ({p}).", **fields)
        fails = Text("The study's one-sided t-test fails the mean miss distance of {mean} ({p}).", **fields)
        why = Text(
            "It tests a mean where CEP is a median, and passes whatever it cannot reject, so the "
            "code does not rest on it."
        )
        blocks.append(sentences(passes if test.accepted else fails, why))
    if trial.exact:
        sizing = Text("The study's formula is not applied, since sigma was not given.")
        if trial.formula:
            sizing = Text(
                "The study's formula sizes a test of the mean distance, not of the CEP, and gives {shots}.",
                shots=shots(trial.formula.shots),
            )
        blocks += [
            sentences(sizing, Text("{table} compares the plans.", table=Ref("plans"))),
            cep_plan_table(trial),
        ]
    if blocks:
        yield Section(Text("Comparison with the study"), blocks, "comparison")
    if trial.exact and trial.terms.cost_per_shot:
        yield shared.cost_section(trial)

"""The tables of what the shots showed."""

from asrp_report import Strong, Table, Text, number, p_value, percent
from asrp_report.kit import sentences

from ..model import CepTrial, RateTrial
from ..model.cep.group import Group, Pattern
from ..model.cep.verdict import CepResult
from ..model.rate.verdict import Result
from ..wording import Ruler, bound_names, named_p, settled, shape_check, stated


def verdict_table(trial: RateTrial, result: Result) -> Table:
    """The verdict of this report beside those of the plain ratio, the t-test and the study."""
    design, test = trial.design, result.t_test
    alpha, outcome = number(design.alpha), {True: Text("Pass"), False: Text("Fail")}
    ours = Text("Undecided") if trial.is_open else outcome[result.verdict == "met"]
    ratio = Text("$x$/$n$ = {rate}", rate=percent(result.hit_rate, at_least=design.p0))
    t = test and Text("$t$ = {t}, {p}", t=number(test.statistic, 2), p=named_p(test.p_value, design.alpha))
    at_p0 = Text("P($X$ ≤ $x$) at $p_0$: {p}", p=p_value(settled(result.p_value), significance=design.alpha))
    at_p1 = Text(
        "P($X$ ≥ $x$) at $p_1$: {p}", p=p_value(settled(result.p_value_at_p1), significance=design.beta)
    )
    both = Text("Binomial test passed, and P ≤ {beta}", beta=number(design.beta))
    rows: list[list[object] | Strong] = [
        [Text("Plain ratio"), ratio, Text("$x$/$n$ ≥ {p0}", p0=stated(design.p0)), outcome[result.ratio_accepted]],
        [Text("t-test"), t, Text("p > {alpha}", alpha=alpha), test and outcome[test.accepted]],
        [Text("The study's binomial test"), at_p0, Text("P > {alpha}", alpha=alpha), outcome[result.accepted]],
        Strong([Text("This report"), at_p1, both, Text("Pass lapsed") if trial.has_lapsed else ours]),
    ]  # fmt: skip
    older = Text(
        "The plain ratio ignores sampling error. The t-test treats hits as normally distributed, which the study "
        "itself criticises. Neither decides the code."
    )
    note = sentences(
        older, None if test else Text("The t-test cannot be computed, since the results do not vary.")
    )
    headers = [Text("Way of judging"), Text("Statistic"), Text("Passes if"), Text("Verdict")]
    return Table("verdicts", Text("The result under four rules"), headers, rows, note=note)


def accuracy_table(trial: CepTrial, group: Group, result: CepResult) -> Table:
    """The estimate and its bounds, and the figures of the shape check."""
    ruler, (lower, upper) = Ruler.of(trial), bound_names(trial.design.alpha, trial.design.beta)
    rows = [
        [Text("Estimated CEP"), ruler.cell(result.cep)],
        [lower, ruler.cell(result.lower_bound)],
        [upper, ruler.cell(result.upper_bound)],
        [Text("Median miss distance"), ruler.cell(result.median)],
        [Text("Capped mean"), ruler.cell(result.capped_mean, result.capped_limit)],
    ]
    doubt = Text(
        "The estimate and its bounds assume a circular pattern about the aim point, which these impacts do not "
        "have. Do not quote them as the weapon's CEP."
    )
    note = sentences(None if group.is_circular else doubt, shape_check(trial, result.shots))
    return Table("cep", Text("Accuracy of the shots fired"), _headers(ruler), rows, note=note)


def pattern_table(pattern: Pattern, ruler: Ruler) -> Table:
    """Where the impacts centre, and how they spread along each axis."""
    named = [
        (Text("Aiming bias"), pattern.bias),
        (Text("CEP about the centre of the impacts"), pattern.cep_about_centre),
        (Text("Centre, x (deflection)"), pattern.centre_x),
        (Text("Centre, y (range or height)"), pattern.centre_y),
        (Text("Standard deviation of x"), pattern.sd_x),
        (Text("Standard deviation of y"), pattern.sd_y),
    ]
    rows = [[name, ruler.cell(value)] for name, value in named]
    return Table("pattern", Text("Centre and spread of the impacts"), _headers(ruler), rows)


def _headers(ruler: Ruler) -> list[Text]:
    return [Text("Statistic"), Text("Distance ({unit})", unit=ruler.unit)]

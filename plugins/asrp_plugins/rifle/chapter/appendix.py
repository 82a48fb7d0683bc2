"""The statistics behind the verdict: every bound, and the tests of scatter and trend."""

from asrp_report import Block, Ref, Section, Text, number, p_value
from asrp_report.kit import sentences

from ..figures.trend import cumulative_figure, ttt_figure
from ..model.assessment import Assessment
from ..model.constant_rate import SIGNIFICANCE
from ..model.power_law import PowerLaw
from ..tables import fit_table, interval_table
from ..wording import Wording

_LEAST_EXPECTED = 5


def appendix_sections(assessment: Assessment, words: Wording) -> list[Section]:
    """The bounds; and the trend tests, where the data tells early usage from late."""
    pointer = Text("In {table}, the interval in force is in bold.", table=Ref("intervals"))
    bounds: list[Block] = [sentences(_dispersion(assessment), pointer), interval_table(assessment, words)]
    sections = [Section(Text("Bounds on the MRBF"), bounds, "bounds")]
    if assessment.stages and assessment.history.failures >= 2:
        sections.append(Section(Text("Tests of the trend"), _trend(assessment, words), "trend-tests"))
    return sections


def _chi_square(statistic: float, df: int | None, p: float) -> Text:
    fields = {"chi2": number(statistic, 1), "df": df, "p": p_value(p, named=True)}
    return Text("$X$² = {chi2} on {df:,} {df:degree|degrees} of freedom, {p}", **fields)


def _dispersion(assessment: Assessment) -> Text | None:
    history, dispersion = assessment.history, assessment.dispersion
    if dispersion is None:
        return None
    is_rough = (history.usage / history.rounds * history.failures < _LEAST_EXPECTED).mean() > 0.2
    return sentences(
        Text(
            "The counts have $φ$ = {phi} times the variance of a constant rate ({test}).",
            phi=number(dispersion.phi, 1),
            test=_chi_square(dispersion.chi2, dispersion.df, dispersion.p),
        ),
        Text("Expected counts are small, so the p-value is approximate.") if is_rough else None,
    )


def _trend(assessment: Assessment, words: Wording) -> list[Block]:
    fit, u, findings = assessment.fit, assessment.laplace_u, list[Text]()
    if u is not None:
        finding = _finding(assessment.laplace_p, u > 0)
        findings.append(Text("The Laplace test gives $U$ = {u}: {finding}.", u=number(u, 2), finding=finding))
    if fit:
        fields = {
            "table": Ref("fit"),
            "beta": number(fit.beta, 3),
            "finding": _finding(fit.trend_p, fit.beta > 1),
        }
        findings += [Text("The power law of {table} has $β$ = {beta}: {finding}.", **fields), _fit_test(fit)]
        if not assessment.is_wearing:
            findings.append(Text("As no wear is shown, the result rests on the mean, not on this fit."))
    plots = {"cumulative": Ref("cumulative"), "ttt": Ref("ttt")}
    return [
        sentences(*findings, Text("{cumulative} and {ttt} plot the failures against the usage.", **plots)),
        *([fit_table(assessment, fit, words)] if fit else []),
        cumulative_figure(assessment, words),
        ttt_figure(assessment.history),
    ]


def _finding(p: float | None, is_rising: bool) -> Text:
    if p is None:
        return Text("the data is too thin to tell a trend from scatter")
    if p >= SIGNIFICANCE:
        return Text("no trend stands out from the scatter ({p})", p=p_value(p, named=True))
    if is_rising:
        return Text("failures lean towards later usage ({p})", p=p_value(p, named=True))
    return Text("failures lean towards earlier usage ({p})", p=p_value(p, named=True))


def _fit_test(fit: PowerLaw) -> Text:
    if fit.fit_test is None:
        return Text("There is too little data to test the fit.")
    name, statistic, df, p = fit.fit_test
    test = Text("Cramér–von Mises $C$² = {value}, {p}", value=number(statistic, 3), p=p_value(p, named=True))
    if name == "pearson":
        test = _chi_square(statistic, df, p)
    if fit.is_rejected:
        return Text("The failures depart from the power law by more than chance ({test}).", test=test)
    return Text("The failures are consistent with the power law ({test}).", test=test)

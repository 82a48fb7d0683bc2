"""The detailed results: each lot's latest test, the fitted models, and the distributions that follow."""

from asrp_report import Block, ItemConclusions, Ref, Section, Text, number, p_value
from asrp_report.kit import sentences

from ..figures.process import densities_figure, reliability_figure
from ..model.fitting import Fit
from ..model.study import Study
from ..tables import checks_table, loss_table, lots_table, parameters_table
from ..wording import Words, significant
from .summary import sets_storage_life


def appendix(study: Study, item: ItemConclusions, words: Words) -> list[Block]:
    """The sections that this data gives."""
    lots: list[Block] = [lots_table(study, item, words)] if study.lots else []
    sections = [
        Section(Text("Latest tests"), lots, "latest-tests"),
        Section(Text("Fitted models"), _models(study, words), "fitted-models"),
        Section(Text("Distributions of loss and life"), _distributions(study, item, words), "distributions"),
    ]
    return [section for section in sections if section.blocks]


def _models(study: Study, words: Words) -> list[Block]:
    parameters, checks = parameters_table(study, words), checks_table(study)
    if parameters is None:
        return []
    sd = words.amount(study.trend.residual_sd if study.trend else None)
    scatter = Text("The tests scatter about the trend with a standard deviation of {sd}.", sd=sd)
    text = sentences(
        Text("{table} gives the parameters.", table=Ref("parameters")),
        scatter if study.trend else None,
        _exponent(study.fit) if study.fit else None,
        _checks(study) if checks else None,
    )
    return [text, parameters, checks] if checks else [text, parameters]


def _exponent(fit: Fit) -> Text:
    b, p = significant(float(fit.process.b), 3), p_value(fit.p_exponent, named=True)
    if fit.exponent == "given":
        return Text("The exponent was set to $b$ = {b}.", b=number(float(fit.process.b)))
    if fit.exponent == "assumed":
        return Text("The data cannot estimate the exponent, so $b$ = 1 was assumed.")
    if fit.exponent == "kept":
        return Text("The data agrees with a loss in proportion to age ({p}), so $b$ = 1 was kept.", p=p)
    return Text("The data rejects a loss in proportion to age ({p}), so $b$ = {b} was fitted.", p=p, b=b)


def _checks(study: Study) -> Text:
    table = Ref("checks")
    if study.checks and study.checks.misfit:
        return Text("**The model fails a check** ({table}), so its estimates are not relied on.", table=table)
    if study.models_disagree:
        return Text(
            "The model passes the checks in {table}, but **fails against the trend**, which reaches the limit sooner.",
            table=table,
        )
    return Text("The checks in {table} found no fault in the model.", table=table)


def _distributions(study: Study, item: ItemConclusions, words: Words) -> list[Block]:
    """Nothing is drawn from a process that fails a check."""
    if study.fit is None or study.process_fails:
        return []
    text = Text("{table} and {figure} show how the loss and its spread between lots grow with age.",
                table=Ref("loss"), figure=Ref("densities"))  # fmt: skip
    blocks: list[Block] = [loss_table(study, study.fit.process, words), densities_figure(study, words)]
    if study.has_sound_lives and study.data is not None and not sets_storage_life(study, item):
        text = sentences(text, Text("{figure} shows reliability against age.", figure=Ref("reliability")))
        blocks.append(reliability_figure(study, False, words))
    return [text, *blocks]

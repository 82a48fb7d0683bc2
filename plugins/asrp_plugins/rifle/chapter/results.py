"""The results: by period or weapon, the trend, by group and part, and the forecast."""

import math
from collections.abc import Sequence

from asrp_report import Block, Number, Ref, Section, Table, Text, number, p_value, percent, span
from asrp_report.kit import sentences

from ..figures.pareto import pareto_figure
from ..model.assessment import Assessment
from ..model.breakdown import Contribution
from ..model.constant_rate import Dispersion
from ..model.history import Weapons
from ..model.records import Detail, Log
from ..settings import RifleSettings
from ..tables import log_table, ranking_table, stretch_table
from ..wording import IMPROVING, WEARING, Wording, decimals_for


def result_sections(detail: Detail, words: Wording, settings: RifleSettings) -> list[Section]:
    """The sections for which there is data."""
    assessment, log, total = detail.assessment, detail.records.log, detail.assessment.history.failures
    sections = [Section(Text("Maintenance records"), _log(log), "maintenance")] if log else []
    if assessment.dispersion:
        title = Text("Differences between periods")
        if isinstance(assessment.history, Weapons):
            title = Text("Differences between weapons")
        sections.append(Section(title, _differences(assessment, assessment.dispersion, words), "differences"))
    if trend := _trend(assessment, words):
        sections.append(Section(Text("Trend with use"), [trend], "trend"))
    sections.append(
        Section(Text("Forecast for the next period"), [_forecast(detail, words, settings)], "next-period")
    )
    if groups := detail.groups:
        caption, chart = Text("MRBF by group, most failures first"), Text("Failures by group (Pareto chart)")
        table = ranking_table("groups", caption, Text("Group"), groups, len(groups), words)
        sections.append(Section(Text("Failures by group"), _ranking(groups, table, chart, total), "by-group"))
    if parts := detail.parts[: settings.top]:
        caption, chart = Text("MRBF by part, most failures first"), Text("Failures by part (Pareto chart)")
        table = ranking_table("parts", caption, Text("Part"), detail.parts, settings.top, words)
        sections.append(Section(Text("Failures by part"), _ranking(parts, table, chart, total), "by-part"))
    return sections


def _log(log: Log) -> list[Block]:
    counted = log.fates["counted"]
    finding = Text(
        "Of {records:,} maintenance {records:record|records}, dated {first} to {last}, {counted:,} "
        "{counted:is|are} counted, giving {units:,} {units:failure|failures}. {table} accounts for every record.",
        records=sum(amount.records for amount in log.fates.values()),
        first=log.first,
        last=log.last,
        counted=counted.records,
        units=counted.units,
        table=Ref("log"),
    )
    blanks = Text(
        "{n:,} of those counted {n:has|have} no quantity and {n:counts|count} as one unit.",
        n=log.without_quantity,
    )
    return [sentences(finding, blanks if log.without_quantity else None), log_table(log)]


def _differences(assessment: Assessment, dispersion: Dispersion, words: Wording) -> list[Block]:
    fields = {"stretches": words.stretches, "p": p_value(dispersion.p, named=True), "table": Ref("stretches")}
    finding = Text("The {stretches} in {table} differ no more than chance explains ({p}).", **fields)
    if dispersion.is_shown:
        finding = Text("The {stretches} in {table} differ by more than chance ({p}).", **fields)
    return [finding, stretch_table(assessment, words)]


def _trend(assessment: Assessment, words: Wording) -> Text | None:
    """Nothing where the data allows no test of a trend: a caution says that."""
    fit = assessment.fit
    if assessment.is_wearing:
        fields = {"label": words.judged, "now": words.estimate, "mean": words.mrbf(assessment.history.mrbf)}
        finding = sentences(WEARING, Text("{label}: {now}, against a mean of {mean}.", **fields))
    elif fit is None or fit.trend_p is None or any(guard.kind == "order" for guard in assessment.guards):
        return None
    elif fit.trend == "improving":
        finding = IMPROVING
    else:
        finding = Text("The failure rate shows no significant rise with use.")
    return sentences(finding, Text("The tests are in {section}.", section=Ref("trend-tests")))


def _forecast(detail: Detail, words: Wording, settings: RifleSettings) -> Text:
    history, forecast = detail.assessment.history, detail.forecast
    whole = forecast.predict(history.failures) if forecast else None
    if forecast is None or whole is None or whole.upper is None:
        return Text(
            "The data is too scattered, or too far from the next period's usage, for a useful forecast."
        )
    fields = {"usage": words.usage(forecast.rounds), "confidence": words.confidence}
    expected = Text(
        "In the next {usage}, expect about {expected} failures ({confidence} prediction interval {span}).",
        expected=_about(whole.expected, whole.upper - whole.lower),
        span=span(number(whole.lower, 0), number(whole.upper, 0)),
        **fields,
    )
    if not whole.expected:
        expected = Text(
            "In the next {usage}, expect at most {n:,} {n:failure|failures} ({confidence} prediction interval).",
            n=whole.upper,
            **fields,
        )
    usual = Text("No planned usage was given, so the mean of the periods is taken.")
    if isinstance(history, Weapons):
        usual = Text("No planned usage was given, so a tenth of the total so far is taken.")
    lowest = forecast.rounds / max(whole.upper, 1)
    could_miss = detail.assessment.verdict == "met" and lowest < (detail.assessment.required or 0)
    worst = Text("At the upper end the MRBF would be {mrbf}, below the requirement.", mrbf=words.mrbf(lowest))
    return sentences(
        expected,
        worst if could_miss and whole.upper else None,
        None if settings.next_rounds else usual,
        Text("Scheduled replacements come on top of these.") if settings.periodic_parts else None,
    )


def _about(expected: float, width: float) -> Number:
    """Without the digits that the width of its interval makes meaningless."""
    if width >= 100:
        expected = round(expected, 1 - math.floor(math.log10(width))) or expected
    return number(expected, decimals_for([expected], 2))


def _ranking(ranked: Sequence[Contribution], table: Table, caption: Text, total: int) -> list[Block]:
    worst = ranked[0]
    if not worst.failures:
        return [Text("None of those in {table} has a failure.", table=Ref(table.id)), table]
    figure = pareto_figure(f"{table.id}-pareto", caption, ranked, total)
    finding = Text(
        "“{name}” has the most failures ({table}, {figure}).",
        name=worst.name,
        table=Ref(table.id),
        figure=Ref(figure.id),
    )
    gain = Text("Halving them raises the item's MRBF by {gain}.", gain=percent(worst.gain_if_halved))
    return [sentences(finding, gain if worst.gain_if_halved else None), table, figure]

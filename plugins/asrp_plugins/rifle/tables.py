"""The tables of the chapter."""

from collections.abc import Sequence

import numpy as np

from asrp_report import Strong, Table, Text, number, percent, span
from asrp_report.kit import sentences

from .model.assessment import Assessment
from .model.breakdown import Contribution, stretches
from .model.history import Weapons
from .model.power_law import PowerLaw
from .model.records import Log
from .wording import Wording, decimals_for, usage_decimals

_BOUNDS = (Text("Lower bound"), Text("Upper bound"))
_CONVENTIONS = {
    "grouped": Text("Convention: grouped and time-terminated. Grouped data has no standard bias correction."),
    "time": Text("Convention: exact usage at each failure, time-terminated."),
    "failure": Text("Convention: exact usage at each failure, failure-terminated."),
    "mixed": Text(
        "Convention: exact usage at each failure; time-terminated where an end is given, else failure-terminated."
    ),
}


def interval_table(assessment: Assessment, words: Wording) -> Table:
    """Each interval of the MRBF and each guard, with the interval in force in bold."""
    intervals = {
        "poisson": (Text("Mean, at a constant rate (exact)"), assessment.history.mrbf, *assessment.poisson)
    }
    if assessment.overdispersion:
        name = Text("Mean, allowing for overdispersion (quasi-Poisson)")
        intervals["quasi_poisson"] = (name, assessment.history.mrbf, *assessment.mean_interval)
    if assessment.is_wearing:
        intervals[assessment.basis] = (words.judged, assessment.estimate, *assessment.interval)
    rows: list[Sequence[object] | Strong] = []
    for basis, (name, *figures) in intervals.items():
        cells = [name, *map(words.figure, figures)]
        rows.append(Strong(cells) if basis == assessment.basis else cells)
    guards = [g for g in assessment.guards if g.kind != "latest" and assessment.required]
    rows += [[words.condition(guard).label, None, words.figure(guard.limit), None] for guard in guards]
    caption = Text("MRBF with {confidence} intervals ({unit})", confidence=words.confidence, unit=words.unit)
    note = Text("Rows with only a lower bound are further conditions on a pass.") if guards else None
    return Table("intervals", caption, [Text("Basis"), Text("MRBF"), *_BOUNDS], rows, note=note)


def stretch_table(assessment: Assessment, words: Wording) -> Table:
    """Each period in order, or each weapon with the greatest excess of failures first."""
    history = assessment.history
    is_by_weapon = isinstance(history, Weapons)
    expected = history.usage / history.rounds * history.failures
    order = np.arange(len(expected))
    if is_by_weapon:
        order = np.argsort((expected - history.counts) / np.sqrt(expected), kind="stable")
    places, decimals = usage_decimals(history.usage.tolist()), decimals_for([history.mrbf])
    found = list(stretches(history, assessment.confidence).values())
    rows: list[Sequence[object] | Strong] = []
    for index in order.tolist():
        used, count, *figures = found[index]
        mrbfs = [number(value, decimals, at_least=assessment.required) for value in figures]
        rows.append([history.names[index], number(used, places), count, number(expected[index], 1), *mrbfs])
    whole = number(history.mrbf, decimals, at_least=assessment.required)
    total = Strong([Text("Total"), number(history.rounds, places), history.failures, None, whole, None, None])
    note = Text(
        "Expected failures are at the mean rate. The {confidence} bounds are of each row by itself.",
        confidence=words.confidence,
    )
    caption, name = Text("Failures and MRBF by period"), Text("Period")
    if is_by_weapon:
        caption, name = Text("Failures and MRBF by weapon"), Text("Weapon")
        note = sentences(Text("The greatest excess of failures comes first."), note)
    usage, mrbf = Text("Usage ({unit})", unit=words.unit), Text("MRBF ({unit})", unit=words.unit)
    headers = [name, usage, Text("Failures"), Text("Expected failures"), mrbf, *_BOUNDS]
    return Table("stretches", caption, headers, [*rows, total], note=note)


def fit_table(assessment: Assessment, fit: PowerLaw, words: Wording) -> Table:
    """The parameters of the power law, and the present MRBF unless the fit failed its check."""
    betas = (fit.beta, *(fit.beta_interval or (None, None)), fit.beta_corrected)
    presents = (fit.present_mrbf, *fit.present_interval, fit.present_mrbf_corrected)
    rows: list[list[object]] = [
        [Text("Shape $β$"), *(number(value, 3) for value in betas)],
        [Text("Scale $θ$ ({unit})", unit=words.unit), number(fit.theta), None, None, None],
    ]
    if not fit.is_rejected:
        rows.append([Text("Present MRBF ({unit})", unit=words.unit), *map(words.figure, presents)])
    headers = [Text("Parameter"), Text("Maximum likelihood"), *_BOUNDS, Text("With $β$ bias-corrected")]
    width = len(headers) - (fit.beta_corrected is None)
    remark = Text(
        "The present is at a cumulative usage of {usage}.", usage=words.usage(assessment.history.present)
    )
    if fit.is_rejected:
        remark = Text("The fit failed its check, so it gives no present MRBF.")
    return Table(
        "fit",
        Text("Power-law process, with {confidence} intervals", confidence=words.confidence),
        headers[:width],
        [row[:width] for row in rows],
        note=sentences(_CONVENTIONS[assessment.history.termination], remark),
    )


def log_table(log: Log) -> Table:
    """What became of each maintenance record."""
    rows: list[list[object] | Strong] = [
        [Text("Counted as failures"), *log.fates["counted"]],
        [Text("Left out: dated outside the periods"), *log.fates["outside_periods"]],
        *([Text("Left out: periodic part, {name}", name=name), *n] for name, n in log.periodic.items()),
        [Text("Left out: quantity of zero"), *log.fates["zero_quantity"]],
        Strong([Text("All records"), *map(sum, zip(*log.fates.values(), strict=True))]),
    ]
    headers = [Text("Treatment"), Text("Records"), Text("Units")]
    note = Text("A record left out is listed under the first reason that applies.")
    return Table(
        "log", Text("Maintenance records counted and left out"), headers, rows, note=note, uncut=True
    )


def ranking_table(
    id: str, caption: Text, name: Text, ranked: Sequence[Contribution], top: int, words: Wording
) -> Table:
    """The `top` groups or parts with most failures, without the columns that the data does not fill."""
    listed = ranked[:top]
    decimals = decimals_for(entry.mrbf for entry in listed)
    columns: dict[Text, Sequence[object]] = {name: [entry.name for entry in listed]}
    if any(entry.groups for entry in listed):
        columns[Text("Group")] = [", ".join(entry.groups) or None for entry in listed]
    columns |= {
        Text("Failures"): [entry.failures for entry in listed],
        Text("Share"): [percent(entry.share) for entry in listed],
        Text("MRBF ({unit})", unit=words.unit): [number(entry.mrbf, decimals) for entry in listed],
        Text("Item's MRBF if halved"): [words.figure(entry.mrbf_if_halved) for entry in listed],
    }
    cut = Text("The first {shown:,} of {n:,} parts are listed.", shown=top, n=len(ranked))
    halved = Text("“If halved” is the item's mean MRBF with half of that row's failures.")
    note = sentences(cut if top < len(ranked) else None, halved)
    forecasts = [e.next_period for e in listed if e.next_period and e.next_period.upper is not None]
    if len(forecasts) == len(listed):
        places = min(decimals_for((forecast.expected for forecast in forecasts), 2), 2)
        columns[Text("Failures next period")] = [number(forecast.expected, places) for forecast in forecasts]
        header = Text("{confidence} prediction", confidence=words.confidence)
        columns[header] = [span(number(lower, 0), number(upper, 0)) for _, lower, upper in forecasts]
        note = sentences(note, Text("The forecast takes each row to keep its share of the failures."))
    return Table(id, caption, list(columns), list(zip(*columns.values(), strict=True)), note=note)

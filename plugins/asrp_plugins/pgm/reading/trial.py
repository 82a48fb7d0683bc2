"""Holds the settings against the shots: what the trial is judged on, when it was fired, and by which plan."""

import datetime
from typing import Literal

from asrp_report import InputError, InputTable, Problem, Text, Validity

from ..model.terms import MOST_SHOTS, Terms
from ..model.trial import Dating, UnworkableError
from ..settings import TrialSettings
from .rows import refuse_rows

Measure = Literal["hit", "miss_distance"]
_COLUMNS: dict[Measure, list[str]] = {
    "hit": ["hit", "miss", "hit_count", "miss_count"],
    "miss_distance": ["miss_distance", "x", "y"],
}


def measure_of(settings: TrialSettings, table: InputTable | None) -> Measure:
    """Refuses results and requirements that do not go together."""
    asked: dict[Measure, object] = {"hit": settings.required_hit_rate, "miss_distance": settings.required_cep}
    required = [name for name, value in asked.items() if value]
    measured = _measured(settings, table)
    if not measured and not required:
        remedy = Text("Give required_hit_rate or required_cep.")
        message = Text("There is no requirement to plan for, and no result to evaluate.")
        raise InputError(Problem(message, remedy, setting="required_hit_rate"))
    if not measured:
        return "miss_distance" if settings.reference_cep else required[0]
    if not required:
        return measured[0]
    usable = [name for name in measured if name in required]
    if not usable:
        message = Text("The results are not of the kind that this requirement judges.")
        remedy = Text("Use required_hit_rate with hits, and required_cep with miss distances.")
        name = "required_hit_rate" if required == ["hit"] else "required_cep"
        raise InputError(Problem(message, remedy, setting=name))
    if "miss_distance" in usable and (len(usable) > 1 or settings.sequential or settings.first_shots):
        message = Text("One analysis judges either the hit rate or the CEP.")
        remedy = Text("Write two analyses of the same item, one for each; the more severe code governs.")
        raise InputError(Problem(message, remedy, setting="required_cep"))
    return usable[0]


def _measured(settings: TrialSettings, table: InputTable | None) -> list[Measure]:
    if table is None:
        return [] if settings.shots is None else ["hit"]
    if settings.shots is not None:
        message = Text("The results are given twice: in a data file, and as shots and hits.")
        raise InputError(Problem(message, Text("Remove one of the two."), setting="shots"))
    if found := [measure for measure, names in _COLUMNS.items() if any(map(table.has, names))]:
        return found
    remedy = Text("Fill in hit or miss_distance; for a plan only, name no data file.")
    raise InputError(table.problem(None, None, Text("The file holds no result of any shot."), remedy))


def dating_of(settings: TrialSettings, table: InputTable | None, report_date: datetime.date) -> Dating:
    """Refuses a year in the future, and shots too far apart in time to be one trial."""
    year, interval = settings.test_year, settings.longest_interval
    if year is not None and year > report_date.year:
        message = Text("This is later than the date of the report.")
        remedy = Text("Give the year in which the shots were fired.")
        raise InputError(Problem(message, remedy, setting="test_year", value=str(year)))
    if table is None or not table.has("test_year"):
        return Dating(Validity(year, interval=interval), report_date)
    years = table.frame["test_year"].dropna()
    first, last = int(years.min()), int(years.max())
    if year not in (None, first):
        message = Text("The data file dates the first shot to {year}.", year=str(first))
        raise InputError(Problem(message, Text("Remove this setting."), setting="test_year", value=str(year)))
    message = Text(
        "This shot is more than {n} {n:year|years} older than the last, of {year}, so they are not one trial.",
        n=interval,
        year=str(last),
    )
    remedy = Text("Correct the date, or keep only the shots of the latest trial.")
    refuse_rows(table, years.index[years < last - interval], "test_year", message, remedy)
    return Dating(Validity(first, interval=interval), report_date)


def complete_terms(settings: TrialSettings, terms: Terms | None, *, is_cep_plan: bool) -> Terms:
    """A requirement needs limits on the risks; and without shots, only a similar system can size a CEP trial."""
    if terms is None:
        remedy = Text("Give alpha and beta, or confidence, or cost_per_shot.")
        raise InputError(Problem(Text("The risks of the trial are not set."), remedy, setting="confidence"))
    if is_cep_plan and settings.reference_cep is None:
        message = Text("A plan for a CEP needs the CEP of a similar system.")
        remedy = Text(
            "Add reference_cep. If none is known, count a shot inside the required CEP as a hit, and plan "
            "with required_hit_rate = 0.5 in place of required_cep."
        )
        raise InputError(Problem(message, remedy, setting="reference_cep"))
    return terms


def refusal_of(error: UnworkableError) -> InputError:
    """Words what the model could not work with, and names the setting to change."""
    if error.setting == "sequential":
        message = Text("The sequential plan would have stopped before this score.")
        remedy = Text("Give the score at which it stopped, and the settings with which it was planned.")
    elif error.setting == "first_shots":
        message = Text(
            "This score cannot come from an undecided trial of that size and the further shots advised."
        )
        remedy = Text(
            "Give the shots of the undecided report here, and keep its other settings. Enter both stages together, "
            "in the order fired, without any shot beyond those advised."
        )
    else:
        message = Text(
            "These terms need more than {n:,} shots, the largest trial that is planned.", n=MOST_SHOTS
        )
        remedy = Text("Widen the difference that the trial must detect, or agree larger risks.")
    return InputError(Problem(message, remedy, setting=error.setting))

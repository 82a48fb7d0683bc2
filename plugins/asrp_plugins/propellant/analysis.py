"""From settings and a table to findings."""

import datetime

from asrp_report import Caution, Findings, InputError, InputTable, Problem, Text

from .cautions import cautions_of
from .evidence import evidence_of
from .model.measurements import gather
from .model.study import Study, run_study
from .reading.characteristic import as_the_sheet_says
from .reading.readings import readings_of
from .reading.temperatures import check_temperatures
from .settings import PropellantSettings
from .values import values_of
from .wording import Words


def findings_of(
    settings: PropellantSettings, table: InputTable | None, date: datetime.date
) -> Findings[Study]:
    """Reads the table, runs the study, and states its evidence as of `date`."""
    if table is None and settings.gamma_c is None:
        remedy = Text("Name a data file, or give gamma_c and gamma_beta to evaluate a published model.")
        raise InputError(Problem(Text("There is nothing to analyse."), remedy, setting="data"))
    data, cautions = None, list[Caution]()
    if table is not None:
        settings, cautions = as_the_sheet_says(settings, table)
        readings = readings_of(table, settings)
        cautions += check_temperatures(table, readings.age, settings)
        data = gather(readings, settings)
    study = run_study(settings, data)
    words = Words(study)
    cautions += cautions_of(study, words)
    evidence = evidence_of(study, words, date)
    life = settings.in_years(study.storage_life)
    return Findings(values_of(study, evidence), evidence, cautions, study, storage_life=life)

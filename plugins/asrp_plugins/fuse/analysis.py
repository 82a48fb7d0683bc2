"""Runs the model on the tables, and states its findings."""

import datetime
from collections.abc import Mapping

from asrp_report import Findings, InputError, InputTable, Problem, Text

from .cautions import cautions_of
from .evidence import evidence_of
from .model.assessment import Assessment
from .model.tests_due import TestsDue
from .reading import read_lot_sizes, read_records, read_stock
from .settings import FuseSettings
from .values import values_of


def findings_of(
    tables: Mapping[str, InputTable], settings: FuseSettings, date: datetime.date
) -> Findings[Assessment]:
    """The values, the evidence and the cautions on the report's `date`."""
    data, inventory = tables["data"], tables.get("inventory")
    stock = read_stock(inventory) if inventory else None
    rows = read_records(data, stock.lot_years if stock else {})
    last = max((row.cycle or 0 for row in rows if row.tested), default=0)
    if settings.evaluation_year and settings.evaluation_year < last:
        message = Text("This is before the last test year, {year}.", year=str(last))
        remedy = Text("Give that year or a later one.")
        raise InputError(Problem(message, remedy, setting="evaluation_year", value=settings.evaluation_year))
    found = Assessment(rows, settings, date, stock, read_lot_sizes(filter(None, (data, inventory)), rows))
    tests, life = TestsDue(found), found.pool.ageing.life
    return Findings(
        values_of(found, tests), evidence_of(found, tests), cautions_of(found), found, storage_life=life
    )

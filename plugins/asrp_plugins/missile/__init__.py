"""Evaluation lots, samples and life extension for guided missiles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrp_report import Plugin, Text, hookimpl

if TYPE_CHECKING:
    import datetime
    from collections.abc import Mapping, Sequence

    from asrp_report import Chapter, Findings, Input, InputTable, ItemConclusions, PublishedTable

    from .model.assessment import Assessment
    from .settings import MissileSettings


@hookimpl
def describe() -> Plugin:
    title = Text("Guided missile lot setting and life extension")
    return Plugin("missile", title, api=1, example="stock.csv --system-life 30")


@hookimpl
def settings_model() -> type[MissileSettings]:
    from .settings import MissileSettings

    return MissileSettings


@hookimpl
def inputs() -> Sequence[Input]:
    from .columns import DATA

    return [DATA]


@hookimpl
def analyse(
    settings: MissileSettings, tables: Mapping[str, InputTable], report_date: datetime.date
) -> Findings[Assessment]:
    from .analysis import findings_of
    from .reading import read_stock, require_no_retest

    table = tables.get("data")
    findings = findings_of(settings, read_stock(table, settings.population), report_date.year)
    if table is not None:
        require_no_retest(table, findings.detail)
    return findings


@hookimpl
def present(findings: Findings[Assessment], item: ItemConclusions) -> Chapter:
    from .chapter import chapter_of
    from .model.assessment import joined

    return chapter_of(joined(findings, item), item)


@hookimpl
def published_tables() -> Sequence[PublishedTable]:
    from .published import study_tables

    return study_tables()

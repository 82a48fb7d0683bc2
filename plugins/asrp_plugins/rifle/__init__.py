"""Mean rounds between failures (MRBF) of a repairable weapon, from field data."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrp_report import Plugin, Text, hookimpl

if TYPE_CHECKING:
    import datetime
    from collections.abc import Mapping, Sequence

    from asrp_report import Chapter, Findings, Input, InputTable, ItemConclusions, PublishedTable

    from .model.records import Detail
    from .settings import RifleSettings


@hookimpl
def describe() -> Plugin:
    title = Text("Mean rounds between failures from field data")
    return Plugin("rifle", title, api=1, example="periods.csv --groups groups.csv --required-mrbf 200")


@hookimpl
def settings_model() -> type[RifleSettings]:
    from .settings import RifleSettings

    return RifleSettings


@hookimpl
def inputs() -> Sequence[Input]:
    from .columns import INPUTS

    return INPUTS


@hookimpl
def analyse(
    settings: RifleSettings, tables: Mapping[str, InputTable], report_date: datetime.date
) -> Findings[Detail]:
    from .analysis import findings_of

    return findings_of(settings, tables, report_date)


@hookimpl
def present(findings: Findings[Detail], settings: RifleSettings, item: ItemConclusions) -> Chapter:
    from .chapter import chapter_of

    return chapter_of(findings.detail, settings, item)


@hookimpl
def published_tables() -> Sequence[PublishedTable]:
    from .published import study_tables

    return study_tables()

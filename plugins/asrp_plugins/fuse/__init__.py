"""Item reliability of one-shot devices, from pass/fail tests of lots and years of manufacture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asrp_report import Plugin, Text, hookimpl

if TYPE_CHECKING:
    import datetime
    from collections.abc import Mapping, Sequence

    from asrp_report import Chapter, Findings, Input, InputTable, ItemConclusions, PublishedTable

    from .model.assessment import Assessment
    from .settings import FuseSettings


@hookimpl
def describe() -> Plugin:
    title = Text("Item reliability of one-shot devices")
    return Plugin("fuse", title, api=1, example="results.csv --required-reliability 0.9")


@hookimpl
def settings_model() -> type[FuseSettings]:
    from .settings import FuseSettings

    return FuseSettings


@hookimpl
def inputs() -> Sequence[Input]:
    from .columns import DATA, INVENTORY

    return [DATA, INVENTORY]


@hookimpl
def analyse(
    settings: FuseSettings, tables: Mapping[str, InputTable], report_date: datetime.date
) -> Findings[Assessment]:
    from .analysis import findings_of

    return findings_of(tables, settings, report_date)


@hookimpl
def present(findings: Findings[Assessment], item: ItemConclusions) -> Chapter:
    from .chapter import chapter_of

    return chapter_of(findings.detail, item)


@hookimpl
def published_tables() -> Sequence[PublishedTable]:
    from .published import tables

    return tables()

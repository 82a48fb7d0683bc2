"""Recomputes what the plugins' sources published, and reports the agreement."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from ..compose.blocks import Callout, Form, FrameBlock, FrameTable, Part
from ..compose.elements import Document
from ..compose.standalone import standalone_document
from ..model.chapter import Bullets, Strong
from ..model.errors import InputError, PluginError
from ..model.published import PublishedTable, PublishedValue
from ..run.registry import LoadedPlugin, Registry
from ..run.result import plain
from ..spec.keys import ReportSettings
from ..wording.catalogue import read_catalogue
from ..wording.numbers import Number
from ..wording.text import Text
from ..wording.translator import Translator

_OUTCOMES = {"agrees": Text("Agrees"), "explained": Text("Explained"), "differs": Text("Unexplained")}


@dataclass(frozen=True)
class PluginCheck:
    """One plugin's published tables, recomputed."""

    plugin: LoadedPlugin
    say: Translator
    tables: Sequence[PublishedTable]

    @property
    def counts(self) -> Counter[str]:
        return Counter(value.outcome for table in self.tables for value in table.values)


@dataclass(frozen=True)
class Validation:
    """The outcome of `validate`."""

    checks: Sequence[PluginCheck]
    faults: Sequence[str]
    """Plugins that could not be checked at all."""

    @property
    def counts(self) -> Counter[str]:
        return sum((check.counts for check in self.checks), Counter())

    @property
    def passed(self) -> bool:
        return not self.faults and not self.counts["differs"]

    def finding(self) -> Text:
        counts = self.counts
        tally = Text(
            "Of {total:,} published values, {agree:,} agree to the printed digits, {explained:,} differ for a "
            "known reason and {unexplained:,} differ without one.",
            total=counts.total(),
            agree=counts["agrees"],
            explained=counts["explained"],
            unexplained=counts["differs"],
        )
        verdict = (
            Text("**This installation passed.**") if self.passed else Text("**This installation FAILED.**")
        )
        return Text("{parts: }", parts=[verdict, tally])


def validate(registry: Registry, language: str) -> Validation:
    checks, faults = [], [str(fault) for fault in registry.faults]
    for plugin in registry.plugins.values():
        say = Translator(language, read_catalogue(plugin.folder, language))
        try:
            checks.append(PluginCheck(plugin, say, list(plugin.call("published_tables") or ())))
        except (PluginError, InputError) as error:
            faults.append(str(error))
    return Validation(checks, faults)


def validation_result(validation: Validation) -> dict[str, Any]:
    values = [
        {
            "plugin": check.plugin.name,
            "table": check.say(table.title),
            "label": check.say(value.label),
            "published": value.printed,
            "ours": plain(value.ours),
            "corrected": value.corrected,
            "outcome": value.outcome,
            "reason": value.reason and check.say(value.reason),
        }
        for check in validation.checks
        for table in check.tables
        for value in table.values
    ]
    return {"format": 1, "passed": validation.passed, "faults": list(validation.faults), "values": values}


def validation_document(validation: Validation, report: ReportSettings) -> Document:
    headers = [Text("Analysis"), Text("Version"), *_OUTCOMES.values()]
    rows: list[Sequence[object] | Strong] = [
        [check.say(check.plugin.info.title), check.plugin.version, *(check.counts[key] for key in _OUTCOMES)]
        for check in validation.checks
    ]
    rows.append(Strong([Text("Total"), "", *(validation.counts[key] for key in _OUTCOMES)]))
    unchecked = [check.plugin.name for check in validation.checks if not check.tables]
    summary: list[FrameBlock] = [
        Callout(validation.finding(), "lead"),
        *(Callout(fault, "alert") for fault in validation.faults),
        FrameTable("tally", Text("Published values recomputed"), headers, rows),
        *([Text("No published values were supplied for: {names:, }.", names=unchecked)] if unchecked else []),
        Text(
            "Every value was recomputed on this installation by the code that writes the reports. A value agrees "
            "when ours rounds to the printed digits. A difference counts as explained only when its reason is "
            "recorded and ours rounds to the independently derived, corrected value."
        ),
        Text(
            "This shows that the arithmetic reproduces the sources. It does not show that a method suits your "
            "data, nor how often a code is wrong; the documentation gives simulations of that."
        ),
        Part(Text("Installation"), [_installation()]),
    ]
    body = [_chapter(check) for check in validation.checks]
    front = [Part(Text("Summary"), summary, numbering="none")]
    return standalone_document(report, Text("Software validation"), front, body, is_signed=True)


def _installation() -> Form:
    import platform
    from importlib.metadata import version

    from .. import __version__

    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pandas"))
    system = f"Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    return Form([("asrp-report", __version__), (Text("Libraries"), libraries), (Text("System"), system)])


def _chapter(check: PluginCheck) -> Part:
    say = check.say
    blocks: list[FrameBlock] = [
        Text("Source: {source}", source=source)
        for source in dict.fromkeys(say(t.source) for t in check.tables)
    ]
    for index, table in enumerate(check.tables):
        reasons = list(dict.fromkeys(say(value.reason) for value in table.values if value.reason))
        corrected = [Text("Corrected")] if any(value.corrected for value in table.values) else []
        headers = [Text("Quantity checked"), Text("Published"), Text("Ours"), *corrected, Text("Agreement")]
        rows = [_row(value, say, reasons, bool(corrected)) for value in table.values]
        caption, note = (
            Text("From the source: {title}", title=say(table.title)),
            table.note and say(table.note),
        )
        blocks.append(
            FrameTable(f"{check.plugin.name}-{index}", caption, headers, rows, note=note, uncut=True)
        )
        if reasons:
            blocks.append(Bullets(reasons, numbered=True))
    return Part(say(check.plugin.info.title), blocks)


def _row(
    value: PublishedValue, say: Translator, reasons: list[str], has_corrected: bool
) -> Sequence[object] | Strong:
    outcome = _OUTCOMES[value.outcome]
    if value.outcome == "explained":
        outcome = Text("Explained, see {n} below", n=reasons.index(say(value.reason)) + 1)
    cells = [
        say(value.label),
        _as_printed(value.printed),
        _beside(value.ours, value.corrected or value.printed),
        *([value.corrected and _as_printed(value.corrected)] if has_corrected else []),
        outcome,
    ]
    return Strong(cells) if value.outcome == "differs" else cells


def _decimals(printed: str) -> int:
    return max(0, -int(Decimal(printed.replace(",", "")).as_tuple().exponent))


def _as_printed(printed: str) -> Number | str:
    return printed if "e" in printed.lower() else Number(float(printed.replace(",", "")), _decimals(printed))


def _beside(ours: float | None, printed: str) -> Number | str:
    """Ours with two more digits than were printed, so that the rounding can be checked."""
    if ours is not None and "e" in printed.lower():
        return f"{ours:.{_decimals(printed.lower().partition('e')[0]) + 2}e}"
    return Number(ours, _decimals(printed) + (0 if ours is None or float(ours).is_integer() else 2))

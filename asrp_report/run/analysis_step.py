"""One `[[analysis]]`: its settings and tables are read, analysed, and coded by the policy."""

import datetime
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

from ..inputs.options import LATER_KEYS, ReadOptions
from ..inputs.schema import Input
from ..inputs.table import InputTable
from ..model.errors import InputError, PluginError
from ..model.findings import Caution, Evidence, Findings, Verdict
from ..model.settings import parse_settings
from ..spec.keys import AnalysisHeader
from ..spec.sources import Sources
from ..wording.text import Text
from ..wording.translator import Translator
from .deciding_doubts import date_problems, future_date_cautions, lot_problems, pooling_problems
from .evaluation import Analysis
from .expiry import on_report_date, overdue_cautions
from .overrides import apply_override
from .policy import Policy
from .reading import Faults, named_table
from .registry import LoadedPlugin

if TYPE_CHECKING:
    from ..inputs.account import Reading

RESERVED_KEYS = (*AnalysisHeader.model_fields, *(k for k in ReadOptions.model_fields if k not in LATER_KEYS))


class AnalysisStep:
    """Reads, analyses and codes one `[[analysis]]`."""

    def __init__(
        self, entry: Mapping[str, Any], spec: str, prefix: str, sources: Sources, faults: Faults
    ) -> None:
        self.entry, self.spec, self.prefix, self.sources, self.faults = entry, spec, prefix, sources, faults

    def header(self) -> AnalysisHeader:
        return parse_settings(
            AnalysisHeader, _pick(self.entry, AnalysisHeader.model_fields), self.spec, self.prefix
        )

    def run(
        self,
        header: AnalysisHeader,
        plugin: LoadedPlugin,
        say: Translator,
        policy: Policy,
        date: datetime.date,
    ) -> Analysis | None:
        inputs, known_faults = plugin.inputs(), self.faults.total
        model, settings = plugin.settings_model(), None
        tables: dict[str, InputTable] = {}
        names, readings = [declared.name for declared in inputs], []
        read_keys = [key for key in ReadOptions.model_fields if key not in (*model.model_fields, *names)]
        other_keys = list(dict.fromkeys([*RESERVED_KEYS, *read_keys, *names]))
        with self.faults.gathering(say, self.spec), plugin.blamed("its settings"):
            own = {key: value for key, value in self.entry.items() if key not in other_keys}
            settings = parse_settings(model, own, self.spec, self.prefix, other_keys)

        def read(declared: Input, other: ReadOptions | None = None) -> "Reading | None":
            return self._read(declared, read_keys if declared is inputs[0] else [], settings, other)

        def trial(declared: Input, other: InputTable | ReadOptions) -> Sequence[Evidence]:
            with suppress(InputError, PluginError):
                reading = read(declared, other) if isinstance(other, ReadOptions) else None
                changed = tables | {declared.name: reading.result() if reading else other}
                return self._analyse(plugin, date, settings=settings, tables=changed).evidence
            return ()

        for declared in inputs:
            with self.faults.gathering(say, self.spec), plugin.blamed(f"reading {declared.name}"):
                if reading := read(declared):
                    readings.append(reading.abridged())
                    self.faults.readings.append((readings[-1], say))
                    tables[declared.name] = reading.result()
        if self.faults.total > known_faults or settings is None:
            return None
        with self.faults.gathering(say, self.spec):
            findings = self._analyse(plugin, date, settings=settings, tables=tables)
            for declared, used in zip((i for i in inputs if i.name in tables), readings, strict=True):
                dates = date_problems(used, findings.evidence, date, partial(trial, declared))
                pooled = pooling_problems(used, findings.evidence, partial(trial, declared))
                if problems := [*dates, *pooled, *lot_problems(used, findings.evidence)]:
                    raise InputError(*problems)
            recommendations = [policy.recommend(evidence, plugin.name) for evidence in findings.evidence]
            for override in header.override:
                apply_override(override, recommendations, policy, self._key("override"))
            cautions = [
                *future_date_cautions(inputs, tables, date),
                *overdue_cautions(findings.evidence, date),
            ]
            cautions += [*findings.cautions, *(c for table in tables.values() for c in table.cautions)]
            cautions += _lots_left_out(findings, inputs[:1], tables)
            title = header.title or say(plugin.info.title)
            return Analysis(
                header, plugin, say, title, settings, inputs, tables, findings, recommendations, cautions
            )
        return None

    def _key(self, name: str) -> str:
        return f"{self.prefix}.{name}".lstrip(".")

    def _read(
        self, declared: Input, read_keys: Sequence[str], settings: object, other: ReadOptions | None
    ) -> "Reading | None":
        """`read_keys` are those that apply to this input when written directly in the analysis."""
        from ..inputs.reader import examine

        given, key = self.entry.get(declared.name), self._key(declared.name)
        if given is None and not declared.required:
            return None
        file, options = named_table(given, _pick(self.entry, read_keys), self.sources, self.spec, key)
        has_own_table = isinstance(given, dict) or len(read_keys) < len(ReadOptions.model_fields)
        return examine(
            file.name,
            file.content,
            declared,
            other or options,
            settings,
            file.reference if has_own_table else None,
        )

    def _analyse(self, plugin: LoadedPlugin, date: datetime.date, **arguments: object) -> Findings[Any]:
        try:
            findings = plugin.call("analyse", report_date=date, **arguments)
            if not isinstance(findings, Findings):
                raise PluginError(f"plugin {plugin.name!r}: analyse must return asrp_report.Findings")
            with plugin.blamed("analyse"):
                _check_evidence(findings)
                findings = replace(findings, evidence=[on_report_date(e, date) for e in findings.evidence])
        except InputError as error:
            located = [replace(p, setting=self._key(p.setting or "") or None) for p in error.problems]
            problems = [old if old.file else new for old, new in zip(error.problems, located, strict=True)]
            raise InputError(*problems, total=error.total) from None
        except PluginError as error:
            raise PluginError(f"{self.prefix}: {error}".removeprefix(": ")) from error.__cause__
        return findings


def _check_evidence(findings: Findings[Any]) -> None:
    counts = Counter((evidence.kind, evidence.subject) for evidence in findings.evidence)
    for evidence in findings.evidence:
        if evidence.verdict not in get_args(Verdict) or not isinstance(evidence.subject, str):
            raise TypeError(f"evidence needs a str subject and a verdict of {get_args(Verdict)}: {evidence}")
        if counts[evidence.kind, evidence.subject] > 1:
            raise ValueError(f"there is more than one piece of evidence for {evidence.subject!r}")


def _lots_left_out(
    findings: Findings[Any], inputs: Sequence[Input], tables: Mapping[str, InputTable]
) -> list[Caution]:
    """An analysis that judges some lots of its data must not pass over others in silence."""
    columns = [
        tables[i.name].frame[c.name] for i in inputs if i.name in tables for c in i.columns if c.kind == "lot"
    ]
    lots = [lot for column in columns[:1] for lot in column.dropna().unique()]
    judged = {evidence.subject for evidence in findings.evidence if evidence.kind == "lot"}
    missing = [lot for lot in lots if lot not in judged]
    if not 0 < len(missing) < len(lots):
        return []
    text = Text(
        "{n:,} {n:lot|lots} in the data got no recommendation, such as {lot}.", n=len(missing), lot=missing[0]
    )
    return [Caution("lots_left_out", text)]


def _pick(entry: Mapping[str, Any], keys: Collection[str]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if key in keys}

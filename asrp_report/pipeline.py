"""Spec -> inputs -> plugins -> policy. Every fault of the input is collected before any is reported."""

import datetime
import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from .errors import InputError, PluginError, Problem, in_language
from .evaluation import Analysis, Evaluation
from .findings import Caution, Findings, Verdict
from .inputs.options import ReadOptions
from .inputs.schema import Input
from .inputs.table import InputTable
from .policy import Policy, Recommendation, default_policy_file, read_policy
from .registry import LoadedPlugin, Registry
from .spec.loader import load_spec
from .spec.model import AnalysisHeader, Override, ReportSettings
from .spec.settings import parse_settings, suggestion
from .spec.sources import Sources
from .style import check_style_folder, house_wording, read_logo
from .wording.catalogue import LANGUAGES, read_catalogue
from .wording.text import Phrase, Say, Text
from .wording.translator import Translator

RESERVED_KEYS = (*AnalysisHeader.model_fields, *ReadOptions.model_fields)
Progress = Callable[[Phrase], object]


class _Faults:
    """Gathers input errors from steps that do not depend on each other."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.total = 0

    @contextmanager
    def gathering(self, say: Say, spec: str | None = None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += [replace(p.translated(say), file=p.file or spec) for p in error.problems]
            self.total += error.total

    def raise_any(self, language: str) -> None:
        if self.problems:
            raise InputError(*self.problems, total=self.total, language=language)


def run_spec(
    reference: str,
    sources: Sources,
    registry: Registry,
    overrides: Mapping[str, object] | None = None,
    progress: Progress = lambda step: None,
) -> Evaluation:
    """Evaluate the spec that `sources` knows as `reference`. `overrides` replace keys of `[report]`."""
    overrides = overrides or {}
    language = str(overrides.get("language", "en"))
    with in_language(language):
        spec = load_spec(reference, sources)
    values = {**spec.report, **overrides}
    language = values["language"] if values.get("language") in LANGUAGES else "en"
    say, faults = Translator(language), _Faults()

    report, style, wording = ReportSettings(), None, {}
    with faults.gathering(say, spec.name):
        report = parse_settings(ReportSettings, values, spec.name, "report")
        if report.style:
            style = check_style_folder(
                Path(report.style) if "style" in overrides else sources.locate(report.style)
            )
        wording = house_wording(style, language)
    policy_file = default_policy_file()
    policy = read_policy(policy_file)
    with faults.gathering(say, spec.name):
        if report.policy:
            policy_file = sources.read(report.policy, "policy")
            policy = read_policy(policy_file)
    logo = superseded = None
    with faults.gathering(say, spec.name):
        logo = read_logo(report.logo, style, sources)
    with faults.gathering(say, spec.name):
        superseded = sources.read(report.supersedes, "superseded") if report.supersedes else None

    analyses = []
    for index, entry in enumerate(spec.analyses, 1):
        prefix = f"analysis[{index}]" if len(spec.analyses) > 1 else ""
        step = _AnalysisStep(entry, spec.name, prefix, sources, faults)
        with faults.gathering(say, spec.name):
            header = parse_settings(
                AnalysisHeader, _pick(entry, AnalysisHeader.model_fields), spec.name, prefix
            )
            plugin = registry.get(header.plugin, spec.name)
            plugin_say = Translator(language, wording, read_catalogue(plugin.folder, language))
            progress(say(Text("Analysing: {title}", title=header.title or plugin_say(plugin.info.title))))
            if analysis := step.run(header, plugin, plugin_say, policy):
                analyses.append(analysis)
    faults.raise_any(language)

    files = list(
        {file.reference: file for file in (*sources.files.values(), policy_file, logo) if file}.values()
    )
    date, analyses = report.date or today(), _told_apart(analyses)
    return Evaluation(
        report, date, Translator(language, wording), policy, analyses, files, logo, superseded, style
    )


class _AnalysisStep:
    """Reads, analyses and codes one `[[analysis]]`."""

    def __init__(
        self, entry: Mapping[str, Any], spec: str, prefix: str, sources: Sources, faults: _Faults
    ) -> None:
        self.entry, self.spec, self.prefix, self.sources, self.faults = entry, spec, prefix, sources, faults

    def run(
        self, header: AnalysisHeader, plugin: LoadedPlugin, say: Translator, policy: Policy
    ) -> Analysis | None:
        inputs, known_faults = plugin.inputs(), self.faults.total
        other_keys = [*RESERVED_KEYS, *(declared.name for declared in inputs)]
        model, tables = plugin.settings_model(), {}
        with self.faults.gathering(say, self.spec), plugin.blamed("its settings"):
            own = {key: value for key, value in self.entry.items() if key not in other_keys}
            settings = parse_settings(model, own, self.spec, self.prefix, other_keys)
        for declared in inputs:
            with self.faults.gathering(say, self.spec), plugin.blamed(f"reading {declared.name}"):
                if table := self._read(declared, is_main=declared is inputs[0]):
                    tables[declared.name] = table
        if self.faults.total > known_faults:
            return None
        with self.faults.gathering(say, self.spec):
            findings = self._analyse(plugin, settings=settings, tables=tables)
            recommendations = [policy.recommend(evidence, plugin.name) for evidence in findings.evidence]
            for override in header.override:
                _apply_override(override, recommendations, policy, self._key("override"))
            cautions = [*findings.cautions, *(c for table in tables.values() for c in table.cautions)]
            title = header.title or say(plugin.info.title)
            return Analysis(
                header, plugin, say, title, settings, inputs, tables, findings, recommendations, cautions
            )
        return None

    def _key(self, name: str) -> str:
        return f"{self.prefix}.{name}".lstrip(".")

    def _read(self, declared: Input, is_main: bool) -> InputTable | None:
        from .inputs.reader import read_table

        given, key = self.entry.get(declared.name), self._key(declared.name)
        if given is None and not declared.required:
            return None
        options = dict(given) if isinstance(given, dict) else {"file": given}
        reference = options.pop("file", None)
        if not isinstance(reference, str) or not reference.strip():
            remedy = Text('Add a line such as {name} = "{name}.csv".', name=declared.name)
            raise InputError(Problem(Text("No file is named for this table."), remedy, setting=key))
        if is_main:
            options = _pick(self.entry, ReadOptions.model_fields) | options
        parsed = parse_settings(ReadOptions, options, self.spec, key, ["file"])
        file = self.sources.read(reference, "data")
        return read_table(file.name, file.content, declared, parsed)

    def _analyse(self, plugin: LoadedPlugin, **arguments: object) -> Findings[Any]:
        try:
            findings = plugin.call("analyse", **arguments)
            if not isinstance(findings, Findings):
                raise PluginError(f"plugin {plugin.name!r}: analyse must return asrp_report.Findings")
            with plugin.blamed("analyse"):
                _check_evidence(findings)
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


def _apply_override(
    override: Override, recommendations: list[Recommendation], policy: Policy, key: str
) -> None:
    if policy.find_code(override.code) is None:
        raise InputError(policy.unknown_code(override.code, f"{key}.code"))
    matches = [
        index
        for index, recommendation in enumerate(recommendations)
        if recommendation.evidence.subject == override.subject
        and override.kind in (None, recommendation.evidence.kind)
    ]
    if not matches:
        message = Text("The analysis has no such subject.")
        remedy = suggestion(override.subject, [r.evidence.subject for r in recommendations][:30])
    elif len(matches) > 1:
        message, remedy = Text("A lot and a year share this name."), Text('Add kind = "lot" or "year".')
    elif recommendations[matches[0]].override:
        message, remedy = Text("It is defined twice."), Text("Keep one.")
    else:
        recommendations[matches[0]] = replace(recommendations[matches[0]], override=override)
        return
    raise InputError(Problem(message, remedy, setting=f"{key}.subject", value=override.subject))


def _told_apart(analyses: Sequence[Analysis]) -> list[Analysis]:
    """Number analyses that share a title, and warn where lots merge without the spec naming their item."""
    titles, items = Counter(a.title for a in analyses), Counter(a.item_key for a in analyses)
    assumed = Caution(
        "item_assumed",
        Text(
            "No item is named, so lots of the same name in the other analyses of this kind count as the same."
        ),
        Text("If they are different items, give each analysis its item in the spec."),
    )
    result: list[Analysis] = []
    for index, analysis in enumerate(analyses, 1):
        is_unnamed = not (analysis.header.item or analysis.header.stock_number)
        is_first = all(earlier.item_key != analysis.item_key for earlier in result)
        extra = [assumed] if is_unnamed and is_first and items[analysis.item_key] > 1 else []
        title = f"{analysis.title} ({index})" if titles[analysis.title] > 1 else analysis.title
        result.append(replace(analysis, title=title, cautions=[*analysis.cautions, *extra]))
    return result


def _pick(entry: Mapping[str, Any], keys: Mapping[str, object]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if key in keys}


def today() -> datetime.date:
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isdecimal():
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    return datetime.date.today()

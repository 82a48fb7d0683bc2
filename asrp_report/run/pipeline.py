"""Spec -> inputs -> plugins -> policy. Every fault of the input is collected before any is reported."""

import datetime
import os
from collections.abc import Callable, Mapping
from pathlib import Path

from ..model.errors import InputError, in_language
from ..model.settings import parse_settings
from ..spec.keys import ReportSettings
from ..spec.loader import load_spec
from ..spec.sources import Sources
from ..wording.catalogue import LANGUAGES, read_catalogue
from ..wording.text import Phrase, Text
from ..wording.translator import Translator
from .analysis_step import AnalysisStep
from .evaluation import Evaluation
from .house_style import check_style_folder, house_wording, read_logo
from .policy import default_policy_file, read_policy
from .reading import Faults
from .registry import Registry
from .shared_items import with_shared_items

Progress = Callable[[Phrase], object]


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
    say, faults = Translator(language), Faults()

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
        if unknown := [letter for letter in report.instructions or () if not policy.find_code(letter)]:
            raise InputError(*(policy.unknown_code(letter, "report.instructions") for letter in unknown))
    logo = superseded = None
    with faults.gathering(say, spec.name):
        logo = read_logo(report.logo, style, sources)
    with faults.gathering(say, spec.name):
        superseded = sources.read(report.supersedes, "superseded") if report.supersedes else None

    stock = None
    if report.register is not None or report.previous:
        from .stock.step import StockStep

        stock = StockStep(report, spec.name, sources, faults, say)

    analyses, date = [], report.date or today()
    for index, entry in enumerate(spec.analyses, 1):
        prefix = f"analysis[{index}]" if len(spec.analyses) > 1 else ""
        step = AnalysisStep(entry, spec.name, prefix, sources, faults)
        with faults.gathering(say, spec.name):
            header = step.header()
            plugin = registry.get(header.plugin, spec.name)
            plugin_say = Translator(language, wording, read_catalogue(plugin.folder, language))
            progress(say(Text("Analysing: {title}", title=header.title or plugin_say(plugin.info.title))))
            if analysis := step.run(header, plugin, plugin_say, policy, date):
                analyses.append(analysis)
    faults.raise_any(language)

    files = list(
        {file.reference: file for file in (*sources.files.values(), policy_file, logo) if file}.values()
    )
    analyses = with_shared_items(analyses, policy)
    evaluation = Evaluation(
        report, date, Translator(language, wording), policy, analyses, files, logo, superseded, style
    )
    with faults.gathering(say, spec.name):
        evaluation = stock.compared(evaluation) if stock else evaluation
    faults.raise_any(language)
    return evaluation


def today() -> datetime.date:
    """The date of a report that names none."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isdecimal():
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    return datetime.date.today()

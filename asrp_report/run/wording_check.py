"""Finds wording that would be lost in silence: a house style's unused entries, and untranslated sentences."""

import difflib
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..kit.phrases import sentences, some_of
from ..wording.catalogue import LANGUAGES, catalogue_files, core_catalogue, fuzzy_entries, read_catalogue
from ..wording.extraction import is_worded, source_files, templates_in
from ..wording.text import Text
from .evaluation import Evaluation
from .house_style import house_wording
from .policy import Policy
from .registry import LoadedPlugin


def sentences_of(plugin: LoadedPlugin) -> set[str]:
    """The English templates of a plugin."""
    return templates_in(source_files(Path(str(plugin.folder)))) | read_catalogue(plugin.folder, "ko").keys()


def wording_warnings(evaluation: Evaluation, plugins: Iterable[LoadedPlugin]) -> list[str]:
    """Call it once the outputs are made: only then is it known which sentences they hold."""
    found = [*_unmatched(evaluation, plugins), *_untranslated(evaluation)]
    return [*evaluation.warnings, *map(evaluation.say, found)]


def _unmatched(evaluation: Evaluation, plugins: Iterable[LoadedPlugin]) -> Iterator[Text]:
    if evaluation.style is None:
        return
    language, plugins = evaluation.report.language, list(plugins)
    yield from _unread(evaluation.style, language, plugins)
    known = core_catalogue("ko").keys() | templates_in(evaluation.style.glob("*.outline"))
    strays = [key for key in house_wording(evaluation.style, language) if key not in known and is_worded(key)]
    # One house style serves many reports, so every plugin that is installed counts.
    for plugin in plugins if strays else ():
        known |= sentences_of(plugin)
    for key in (key for key in strays if key not in known):
        close = difflib.get_close_matches(key, sorted(known), n=1)
        yield sentences(
            Text('The house style rewords "{msgid}", but no report has that sentence.', msgid=key),
            Text('Did you mean "{name}"?', name=close[0]) if close else None,
            Text("asrp-report wording lists the sentences."),
        )


def _unread(style: Path, language: str, plugins: Iterable[LoadedPlugin]) -> Iterator[Text]:
    """Outlines and catalogues under a name that nothing looks for, and entries that an editor has set aside."""
    read = {
        f"{name}.outline" for name in ("report", "chapter", *(f"{plugin.name}.chapter" for plugin in plugins))
    }
    read |= {f"{name}.po" for name in LANGUAGES}
    outlines = " ".join(
        file.read_text("utf-8", "replace") for file in style.glob("*.outline") if file.is_file()
    )
    for file in sorted([*style.glob("*.outline*"), *style.glob("locale/*.po*")]):
        if file.name not in read and file.name not in outlines:  # another outline may include it
            yield Text("Nothing reads {name} in the house style. Check its name.", name=file.name)
    for catalogue in catalogue_files(style, language):
        if fuzzy := fuzzy_entries(catalogue.read_text("utf-8-sig")):
            yield Text(
                "{name} marks {quoted} as needing work (fuzzy), so that wording is not used.",
                name=catalogue.name,
                quoted=some_of([f'"{key}"' for key in fuzzy]),
            )


def _untranslated(evaluation: Evaluation) -> Iterator[Text]:
    language = evaluation.report.language
    if language == "en":
        return
    for analysis in evaluation.analyses:
        for phrase in (*(e.reason for e in analysis.findings.evidence), *(c.text for c in analysis.cautions)):
            analysis.say.note_if_english(phrase)
    translators = [evaluation.say, *(analysis.say for analysis in evaluation.analyses)]
    templates = [key for say in translators for key in say.untranslated if is_worded(key)]
    if english := list(dict.fromkeys(templates)):
        yield Text(
            "{n:,} {n:sentence has|sentences have} no Korean and will print in English: {quoted}. "
            "Translate each in the file that asrp-report wording writes (a plugin must write it as a Text).",
            n=len(english),
            quoted=some_of([f'"{key}"' for key in english]),
        )
    if lacking := list(_english_only(evaluation.policy, language)):
        yield Text(
            'The policy has no Korean for {quoted}. Write each as {{ en = "…", ko = "…" }}.',
            quoted=some_of([f'"{name}"' for name in lacking]),
        )


def _english_only(policy: Policy, language: str) -> Iterator[str]:
    wordings = [policy.name, policy.note, *(c.meaning for c in policy.code), *(r.text for r in policy.rule)]
    for wording in filter(None, wordings):
        if language not in wording and wording["en"].isascii() and is_worded(wording["en"]):
            yield wording["en"]

"""The checks that run the report again: its numbers and codes, its pages, and what else it derived."""

import io
import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import pikepdf

from ..compose.assemble import compose
from ..compose.elements import Document
from ..errors import InputError, PluginError
from ..registry import Registry
from ..result import result_of
from ..wording.text import Phrase, Text
from .archive import full_tables, render_pages
from .change_wording import change_line
from .changes import changes_between
from .container import Container, Record
from .history import amendment_from
from .leaves import differences
from .manifest import RESULT, TABLES, Manifest, Reproduction
from .pages import compare_pages
from .reproduce import gather_sources, reproduce
from .results import Result
from .rows import sheet_values
from .software import environment, plugin_version, release, style_digest, text_engine
from .verdict import Check, Status, Verification, first_few

_PROPERTIES = ("/Title", "/Subject", "/Author", "/Keywords")


class Recomputation:
    def __init__(
        self, container: Container, record: Record, registry: Registry, outcome: Verification
    ) -> None:
        self.container, self.record, self.registry, self.outcome = container, record, registry, outcome
        self.manifest = record.manifest
        self.upgrades = _upgrades(self.manifest, registry)

    @property
    def failure(self) -> Status:
        """A disagreement is an alteration only where the software is the one that made the report."""
        return "different" if self.upgrades else "altered"

    def run(self, style: Path | None, supplied: Sequence[Path]) -> None:
        checks, stored = self.outcome.checks, gather_sources(self.record, supplied)
        if lacks := list(self._lacks(stored)):
            checks += lacks
            return
        if self.manifest.style is None:
            style = None
        elif style_digest(style) != self.manifest.style:
            checks.append(Check("unverifiable", _style_lack(style)))
            style = None
        has_style = style is not None or self.manifest.style is None
        try:
            evaluation = reproduce(self.manifest, stored, self.registry, style)
            checks.append(self._results(evaluation, has_style))
            checks += self._amendment(evaluation, stored, has_style)
            if has_style:
                self._rendering(compose(evaluation))
        except (InputError, PluginError) as error:
            if isinstance(error, InputError):
                error.language = self.outcome.language
            lines = first_few(str(error).splitlines())
            checks.append(Check("unverifiable", Text("The report cannot be made again here."), lines))
        self._note_upgrades()

    def _lacks(self, stored: Mapping[str, bytes]) -> Iterator[Check]:
        absent = [s for s in self.manifest.sources if s.reference not in stored and s.role != "superseded"]
        if withheld := [f"{source.name} {source.sha256}" for source in absent if not source.attached]:
            text = Text(
                "The data is not attached, so nothing was recomputed. Supply these files with --data."
            )
            yield Check("unverifiable", text, first_few(withheld))
        elif absent:
            yield Check(
                "unverifiable", Text("Nothing was recomputed, since the sources are not as recorded.")
            )
        if plugins := [name for name in _plugins(self.manifest) if name not in self.registry.plugins]:
            text = Text(
                "A plugin is missing: {names:, }. Install it, or name its folder with --plugins-dir.",
                names=plugins,
            )
            yield Check("unverifiable", text)

    def _results(self, evaluation: Reproduction, has_style: bool) -> Check:
        fresh = result_of(evaluation)
        try:
            recorded = json.loads(self.record.attachments[RESULT])
            changes = changes_between(Result.model_validate(recorded), Result.model_validate(fresh))
        except (ValueError, LookupError, RecursionError):
            return Check("altered", Text("The attached results cannot be read."))
        # A house style may reword titles and reasons, so without it only codes and numbers are compared.
        details: list[Phrase] = [change_line(c) for c in changes if c.kind not in ("setting", "input")]
        if has_style and not details:
            found = islice(differences(_unversioned(recorded), _unversioned(fresh)), 1000)
            details = ["{}: {} → {}".format(one.key, *one.shown()) for one in found]
        if details:
            return Check(
                self.failure,
                Text("Recomputing gives other results (recorded → recomputed)."),
                first_few(details),
            )
        codes = sum(len(analysis.recommendations) for analysis in evaluation.analyses)
        numbers = sum(_count_numbers(analysis["values"]) for analysis in fresh["analyses"])
        text = Text(
            "Recomputing gives the same results (numbers: {numbers:,}; codes: {codes:,}).",
            numbers=numbers,
            codes=codes,
        )
        return Check("intact", text)

    def _amendment(
        self, evaluation: Reproduction, stored: Mapping[str, bytes], has_style: bool
    ) -> Iterator[Check]:
        if (superseded := evaluation.superseded) is None:
            return
        if superseded.reference not in stored or not has_style:
            note = Text(
                "What the amendment page says of {name} was not checked. Supply that file with --data.",
                name=superseded.name,
            )
            self.outcome.notes.append(note)
        elif amendment_from(superseded, evaluation) == self.manifest.amendment:
            yield Check("intact", Text("The amendment page agrees with {name}.", name=superseded.name))
        else:
            yield Check(
                self.failure, Text("The amendment page does not agree with {name}.", name=superseded.name)
            )

    def _rendering(self, document: Document) -> None:
        fresh, checks = render_pages(document), self.outcome.checks
        if self.manifest.text_engine != text_engine():
            self.upgrades.append(f"{self.manifest.text_engine} → {text_engine()}")
        checks.append(compare_pages(self.container.content, fresh, self.failure))
        with pikepdf.open(io.BytesIO(fresh)) as pdf:
            if _properties(pdf) != _properties(self.container.pdf):
                checks.append(
                    Check(
                        self.failure,
                        Text("The title, author, abstract or keywords in the file's properties differ."),
                    )
                )
        tables = full_tables(document)
        if set(self.manifest.made) != {RESULT, *([TABLES] if tables else [])} or not (
            tables is None or _same_workbook(self.record.attachments.get(TABLES, b""), tables)
        ):
            checks.append(Check(self.failure, Text("The attached tables differ from freshly made ones.")))

    def _note_upgrades(self) -> None:
        if self.upgrades:
            self.outcome.notes.append(
                Text("The software differs (recorded → here): {changes:; }.", changes=self.upgrades)
            )
        if self.outcome.verdict == "different":
            self.outcome.notes.append(
                Text(
                    "That may explain the differences, but so may a forgery: verify with the recorded versions."
                )
            )


def _plugins(manifest: Manifest) -> list[str]:
    return [name.removeprefix("plugin ") for name in manifest.software if name.startswith("plugin ")]


def _upgrades(manifest: Manifest, registry: Registry) -> list[str]:
    plugins = [registry.plugins[name] for name in _plugins(manifest) if name in registry.plugins]
    here = {
        **release(),
        **{f"plugin {plugin.name}": plugin_version(plugin) for plugin in plugins},
        **environment(),
    }
    # A name that is missing from the record, or unknown here, explains nothing.
    return [
        f"{name} {was} → {here[name]}"
        for name, was in manifest.software.items()
        if here.get(name, was) != was
    ]


def _style_lack(given: Path | None) -> Text:
    if given is None:
        return Text(
            "The report has a house style, so its pages were not rendered again. Supply it with --style."
        )
    return Text(
        "This is not the house style that the report was made with, so its pages were not rendered again."
    )


def _unversioned(result: Mapping[str, Any]) -> dict[str, Any]:
    return {
        **result,
        "software": None,
        "analyses": [{**a, "plugin_version": None} for a in result["analyses"]],
    }


def _count_numbers(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_count_numbers, value.values() if isinstance(value, dict) else value))
    return int(type(value) in (int, float))


def _properties(pdf: pikepdf.Pdf) -> list[str]:
    return [str(pdf.docinfo.get(key, "")) for key in _PROPERTIES]


def _same_workbook(attached: bytes, fresh: bytes) -> bool:
    try:
        return attached == fresh or not any(differences(sheet_values(attached), sheet_values(fresh)))
    except InputError:
        return False

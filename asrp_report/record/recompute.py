"""The checks that run the report again: its numbers and codes, its pages, and what else it derived."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..compose.assemble import compose
from ..compose.elements import Document
from ..errors import InputError, PluginError
from ..registry import Registry
from ..result import result_of
from ..wording.text import Text
from .agreement import computed_differences, without_later_keys, worded_differences
from .archive import full_tables, render_pages
from .container import Container, Record
from .history import amendment_from
from .leaves import differences
from .manifest import RESULT, TABLES, Amendment, Manifest, Reproduction
from .pages import compare_pages, hidden_texts
from .reproduce import gather_sources, reproduce
from .rows import sheet_values
from .software import environment, plugin_version, release, style_digest, typesetting
from .verdict import Check, Status, Verification, first_few


class Recomputation:
    def __init__(
        self, container: Container, record: Record, registry: Registry, outcome: Verification
    ) -> None:
        self.container, self.record, self.registry, self.outcome = container, record, registry, outcome
        self.manifest = record.manifest
        self.upgrades = _upgrades(self.manifest.software, _software_here(self.manifest, registry))
        self.are_pages_confirmed = False

    def _failure(self, by_other_software: Status) -> Status:
        """A disagreement is an alteration only where the software is the one that made the report."""
        return by_other_software if self.upgrades else "altered"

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
            checks += self._results(evaluation, has_style)
            checks += self._amendment(evaluation, stored, has_style)
            if has_style:
                self._rendering(compose(evaluation))
        except (InputError, PluginError) as error:
            if isinstance(error, InputError):
                error.language = self.outcome.language
            lines = first_few(str(error).splitlines())
            checks.append(Check("unverifiable", Text("The report cannot be made again here."), lines))
        if self.upgrades:
            self.outcome.notes.append(
                Text("The software differs (recorded → here): {changes:; }.", changes=self.upgrades)
            )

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

    def _results(self, evaluation: Reproduction, has_style: bool) -> Iterator[Check]:
        fresh = result_of(evaluation)
        try:
            recorded = json.loads(self.record.attachments[RESULT])
            fresh = without_later_keys(fresh, recorded) if self.upgrades else fresh
            details = computed_differences(recorded, fresh)
        except (ValueError, LookupError, RecursionError):
            yield Check("altered", Text("The attached results cannot be read."))
            return
        if details:
            text = Text("Recomputing gives other results (recorded → recomputed).")
            yield Check(self._failure("different"), text, first_few(details))
            return
        text = Text(
            "Recomputing gives the same results (numbers: {numbers:,}; codes: {codes:,}).",
            numbers=sum(_count_numbers(analysis["values"]) for analysis in fresh["analyses"]),
            codes=sum(len(analysis.recommendations) for analysis in evaluation.analyses),
        )
        yield Check("intact", text)
        # A house style may reword titles and reasons.
        if has_style and (details := worded_differences(recorded, fresh)):
            text = Text("The results are worded otherwise (recorded → recomputed).")
            yield Check(self._failure("reworded"), text, first_few(details))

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
            return
        fresh, recorded = amendment_from(superseded, evaluation), self.manifest.amendment
        if fresh == recorded or (self.upgrades and recorded and _gist(fresh) == _gist(recorded)):
            yield Check("intact", Text("The amendment page agrees with {name}.", name=superseded.name))
        else:
            text = Text("The amendment page does not agree with {name}.", name=superseded.name)
            yield Check(self._failure("different"), text)

    def _rendering(self, document: Document) -> None:
        fresh, checks = Container(render_pages(document), ""), self.outcome.checks
        self.upgrades += _upgrades(self.manifest.typesetting, typesetting())
        failure = self._failure("reworded")
        checks.append(pages := compare_pages(self.container, fresh, failure))
        self.are_pages_confirmed = pages.status == "intact"
        if self.are_pages_confirmed and hidden_texts(fresh.pdf) != hidden_texts(self.container.pdf):
            checks.append(
                Check(failure, Text("The file's properties, bookmarks or alternative texts differ."))
            )
        tables = full_tables(document)
        if set(self.manifest.made) != {RESULT, *([TABLES] if tables else [])} or not (
            tables is None or _same_workbook(self.record.attachments.get(TABLES, b""), tables)
        ):
            checks.append(Check(failure, Text("The attached tables differ from freshly made ones.")))


def _plugins(manifest: Manifest) -> list[str]:
    return [name.removeprefix("plugin ") for name in manifest.software if name.startswith("plugin ")]


def _software_here(manifest: Manifest, registry: Registry) -> dict[str, str]:
    plugins = [registry.plugins[name] for name in _plugins(manifest) if name in registry.plugins]
    return release() | {f"plugin {plugin.name}": plugin_version(plugin) for plugin in plugins} | environment()


def _upgrades(recorded: Mapping[str, str], here: Mapping[str, str]) -> list[str]:
    # A name that is missing from the record, or unknown here, explains nothing.
    return [f"{name} {was} → {here[name]}" for name, was in recorded.items() if here.get(name, was) != was]


def _gist(amendment: Amendment) -> tuple[object, ...]:
    """Another release lists its own version among the changes, and any numbers that it has added."""
    codes = [(change.key, change.old, change.new) for change in amendment.changes if change.kind == "code"]
    return amendment.number, amendment.date, codes, amendment.left_out.get("code")


def _style_lack(given: Path | None) -> Text:
    if given is None:
        return Text(
            "The report has a house style, so its pages were not rendered again. Supply it with --style."
        )
    return Text(
        "This is not the house style that the report was made with, so its pages were not rendered again."
    )


def _count_numbers(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_count_numbers, value.values() if isinstance(value, dict) else value))
    return int(type(value) in (int, float))


def _same_workbook(attached: bytes, fresh: bytes) -> bool:
    try:
        return attached == fresh or not any(differences(sheet_values(attached), sheet_values(fresh)))
    except InputError:
        return False

"""Makes a draft from a plugin's sample, a saved spec, or last year's PDF."""

from collections.abc import Mapping
from typing import Any

from ..inputs.options import ReadOptions
from ..model.settings import parse_settings
from ..run.registry import LoadedPlugin, Registry
from ..starters.sample import SPEC, sample_files
from ..wording.catalogue import LANGUAGES
from ..wording.text import Phrase, Text
from ..wording.translator import Translator
from .draft import FILE_KEYS, HEADER, PARTICULARS, CarriedOver, Draft, Entry, Table, plain_name
from .field_types import FieldType, as_text, typed_of
from .forms import label_of
from .tasks import OpenedSpec, open_spec, translator_of

_LASTING = (
    *("title", "organisation", "address", "customer", "item", "stock_number", "marking", "distribution"),
    *("approvers", "responsible", "keywords", "background", "test_site", "test_method", "sampling"),
    *("archive", "include_data", "full_tables", "instructions", "item_names", "logo", "policy"),
)
"""The particulars that may hold for another year. Any other belongs to one report."""


def sample_of(plugin: LoadedPlugin) -> OpenedSpec | None:
    """The plugin's sample spec, with its first analysis only."""
    sample = open_spec(Translator("en"), SPEC, files) if (files := sample_files(plugin)) else None
    return sample and OpenedSpec({}, sample.analyses[:1], sample.files)


def from_sample(sample: OpenedSpec, registry: Registry, language: str) -> Draft:
    """A draft that is marked as an example."""
    draft = _Import(sample, registry, language, SPEC, is_new_report=False).draft
    for entry in draft.entries.values():
        entry.is_example = True
    return draft


def from_spec(opened: OpenedSpec, name: str, registry: Registry, language: str) -> Draft:
    """The same report, to go on with it."""
    language = own if (own := opened.report.get("language")) in LANGUAGES else language
    made = _Import(opened, registry, str(language), name, is_new_report=False)
    made.draft.carried_over = CarriedOver(name, [], made.left) if made.left else None
    return made.draft


def from_last_year(opened: OpenedSpec, name: str, pdf: bytes, registry: Registry, language: str) -> Draft:
    """A new report with the settings of an old one, and none of its data, decisions or identity."""
    made = _Import(opened, registry, language, name, is_new_report=True)
    made.draft.attached["previous"] = Table(made.draft.keep(name, pdf))
    made.kept.append(_line(label_of("previous"), name))
    made.draft.carried_over = CarriedOver(name, made.kept, made.left)
    return made.draft


class _Import:
    """Files come only from `opened`, and plugins only from those installed: a path in the spec is never followed."""

    def __init__(
        self, opened: OpenedSpec, registry: Registry, language: str, name: str, is_new_report: bool
    ) -> None:
        self._files, self._name, self._is_new = opened.files, name, is_new_report
        self.draft = Draft(language)
        self.kept: list[Phrase] = []
        self.left: list[Phrase] = []
        self._take_particulars(opened.report)
        for values in opened.analyses:
            self._take_analysis(self.draft.add(registry.get(str(values.get("plugin")), name)), values)

    def _take_particulars(self, report: Mapping[str, Any]) -> None:
        if "approvers" in report or not (self._is_new or not report):
            self.draft.typed = {}
        for key, value in report.items():
            is_wanted = key in _LASTING or not self._is_new
            if key == "language":
                continue
            if is_wanted and key in FILE_KEYS and (table := self._table(value, {})):
                self.draft.attached[key] = table
            elif is_wanted and key in PARTICULARS.members:
                if key == "approvers" and self._is_new and isinstance(value, list):
                    value = [
                        {k: v for k, v in a.items() if k != "date"} for a in value if isinstance(a, dict)
                    ]
                self.draft.typed |= typed_of(PARTICULARS.members[key], value, key)
            else:
                self.left.append(_line(label_of(key), value))
                continue
            self.kept.append(_line(label_of(key), value))

    def _take_analysis(self, entry: Entry, values: Mapping[str, Any]) -> None:
        say = translator_of(entry.plugin, self.draft.language)
        members: dict[str, FieldType] = {**HEADER.members, **entry.settings.members}
        reading = {k: v for k, v in values.items() if k in ReadOptions.model_fields and k not in members}
        for key, value in values.items():
            if key in entry.inputs:
                options = reading if key == next(iter(entry.inputs)) else {}
                if not self._is_new and (table := self._table(value, options)):
                    entry.tables[key] = table
                else:
                    entry.awaited.add(key)
                    self.left.append(
                        _line(Text("Data file"), value.get("file") if isinstance(value, dict) else value)
                    )
            elif key != "plugin" and (self._is_new or key not in reading):
                is_kept = key in members and not (self._is_new and key == "override")
                label = label_of(key, None if key in HEADER.members else members.get(key), say)
                (self.kept if is_kept else self.left).append(_line(label, value))
                entry.typed |= typed_of(members[key], value, key) if is_kept else {}

    def _table(self, value: object, options: Mapping[str, Any]) -> Table | None:
        given = {**options, **value} if isinstance(value, dict) else {**options, "file": value}
        reference = str(given.pop("file", ""))
        content = self._files.get(reference, self._files.get(plain_name(reference)))
        if content is None:
            return None
        return Table(self.draft.keep(reference, content), [parse_settings(ReadOptions, given, self._name)])


def _line(label: Phrase, value: object) -> Text:
    return Text("{label}: {value}", label=label, value=_brief(value))


def _brief(value: object) -> str:
    if isinstance(value, dict):
        return " ".join(_brief(part) for key, part in value.items() if key != "role")
    text = ", ".join(filter(None, map(_brief, value))) if isinstance(value, list) else as_text(value)
    return text if len(text) <= 90 else f"{text[:90]}…"

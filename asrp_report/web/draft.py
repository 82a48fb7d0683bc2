"""A report in the making: what was uploaded, answered and typed, and the folder that it comes to."""

import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any, NamedTuple

import tomli_w

from ..inputs.options import ReadOptions
from ..inputs.schema import Input
from ..record.file_names import safe_name
from ..run.pipeline import today
from ..run.registry import LoadedPlugin
from ..run.stock.register import REGISTER
from ..spec.keys import PATH_KEYS, AnalysisHeader, ReportSettings
from ..starters.sample import SPEC
from ..wording.text import Phrase, Text
from ..wording.translator import Translator
from .field_types import FieldType, Typed, field_type_of, value_of
from .jobs import Job

FILE_KEYS = [key for key in reversed(PATH_KEYS) if key != "style"]
"""The keys of `[report]` that name a file. Only an upload sets one."""
PARTICULARS = field_type_of(ReportSettings).without("language", *PATH_KEYS)
HEADER = field_type_of(AnalysisHeader).without("plugin")
ROLES = ("prepared", "reviewed", "approved")


def is_requirement(key: str) -> bool:
    """Whether a setting is the requirement, which every analysis names `required_…`."""
    return key.startswith("required_")


@dataclass
class Table:
    """The file for one input, and each state of the answers about it, so that the last can be taken back."""

    file: str
    answers: list[ReadOptions] = field(default_factory=lambda: [ReadOptions()])

    @property
    def options(self) -> ReadOptions:
        return self.answers[-1]

    def as_spec(self) -> object:
        return {"file": self.file, **options} if (options := self.options.as_spec()) else self.file


@dataclass
class Entry:
    """One `[[analysis]]`."""

    id: str
    plugin: LoadedPlugin
    typed: Typed = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    awaited: set[str] = field(default_factory=set)
    """Optional inputs that the earlier spec had. They must be given or declined, not forgotten."""
    is_example: bool = False

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {declared.name: declared for declared in self.plugin.inputs()}

    @cached_property
    def settings(self) -> FieldType:
        return field_type_of(self.plugin.settings_model())

    @property
    def values(self) -> dict[str, Any]:
        return value_of(self.settings, self.typed) or {}

    @property
    def missing_tables(self) -> list[str]:
        wanted = (name for name, declared in self.inputs.items() if declared.required or name in self.awaited)
        return [name for name in wanted if name not in self.tables]

    @property
    def assumed_requirements(self) -> list[str]:
        """Those that are left empty and that the plugin would fill in."""
        members, given = self.settings.members.items(), self.values
        return [
            k for k, member in members if is_requirement(k) and k not in given and member.default is not None
        ]

    @property
    def lacks_requirement(self) -> bool:
        keys = list(filter(is_requirement, self.settings.members))
        return bool(keys) and not self.values.keys() & keys

    def as_spec(self) -> dict[str, Any]:
        tables = {name: self.tables[name].as_spec() for name in self.inputs if name in self.tables}
        return {"plugin": self.plugin.name, **(value_of(HEADER, self.typed) or {}), **tables, **self.values}


class Slot(NamedTuple):
    """A place for a sheet: an input of an analysis, or the report's stock register."""

    declared: Input
    tables: dict[str, Table]
    entry: Entry | None = None

    @property
    def table(self) -> Table | None:
        return self.tables.get(self.declared.name)

    @property
    def plugin(self) -> LoadedPlugin | None:
        return self.entry.plugin if self.entry else None

    @property
    def is_example(self) -> bool:
        return bool(self.entry and self.entry.is_example)

    @property
    def is_missing(self) -> bool:
        return bool(self.entry and self.declared.name in self.entry.missing_tables)

    @property
    def id(self) -> str:
        return f"{self.entry.id}-{self.declared.name}" if self.entry else self.declared.name


class CarriedOver(NamedTuple):
    """What was and was not taken from an earlier report. Nothing is downloaded until it is acknowledged."""

    source: str
    kept: list[Phrase]
    left: list[Phrase]


@dataclass
class Work:
    """A draft, or earlier reports that were dropped. Each has an address of its own, so that two tabs share nothing."""

    language: str
    files: dict[str, bytes] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    id: str = field(default_factory=lambda: secrets.token_hex(6))

    def keep(self, name: str, content: bytes) -> str:
        """Returns the file's name here: harmless on any system, and no other file's."""
        path, count = PurePosixPath(name := plain_name(name)), 1
        if self.files.get(name) != content:
            while name.casefold() in {SPEC, *map(str.casefold, self.files)}:
                count += 1
                name = f"{path.stem}-{count}{path.suffix}"
        self.files[name] = content
        return name


def plain_name(path: str) -> str:
    """The last part of a path, made harmless."""
    return safe_name(re.split(r"[/\\]", path)[-1])


@dataclass
class Draft(Work):
    """A report in the making. `typed` holds its particulars."""

    typed: Typed = field(
        default_factory=lambda: {f"approvers.{n}.role": role for n, role in enumerate(ROLES)}
    )
    attached: dict[str, Table] = field(default_factory=dict)
    """By a key of `FILE_KEYS`."""
    entries: dict[str, Entry] = field(default_factory=dict)
    carried_over: CarriedOver | None = None
    revision: int = 0
    writer: str = ""
    """The page that made the last change."""
    _entries_made: int = 0

    def add(self, plugin: LoadedPlugin) -> Entry:
        self._entries_made += 1
        entry = Entry(f"a{self._entries_made}", plugin)
        self.entries[entry.id] = entry
        return entry

    def slots(self) -> dict[str, Slot]:
        slots = [
            Slot(i, entry.tables, entry) for entry in self.entries.values() for i in entry.inputs.values()
        ]
        return {slot.id: slot for slot in (*slots, Slot(REGISTER, self.attached)) if self.entries}

    def tables(self) -> Iterator[Table]:
        yield from self.attached.values()
        for entry in self.entries.values():
            yield from entry.tables.values()

    @property
    def unused_files(self) -> list[str]:
        used = {table.file for table in self.tables()}
        return [name for name in self.files if name not in used]

    def release(self, *tables: Table | None) -> None:
        """Forget the files of tables that were removed, unless others use them."""
        for name in {table.file for table in tables if table} & {*self.unused_files}:
            del self.files[name]

    def give(self, slot: Slot, file: str, content: bytes) -> None:
        """Put a file in a slot. An example's requirement and other data never judge real stock."""
        earlier = [slot.tables.pop(slot.declared.name, None)]
        if slot.entry and slot.entry.is_example:
            earlier += slot.tables.values()
            slot.tables.clear()
            slot.entry.typed, slot.entry.is_example = {}, False
        self.release(*earlier)
        slot.tables[slot.declared.name] = Table(self.keep(file, content))

    def correct(self, file: str, content: bytes) -> None:
        """A new version of a file. Answers about its columns stand; those about rows go, since rows move."""
        self.files[file] = content
        for table in (table for table in self.tables() if table.file == file):
            table.answers = [table.options.model_copy(update={"skip_rows": [], "keep_rows": []})]

    @property
    def has_example(self) -> bool:
        return any(entry.is_example for entry in self.entries.values())

    @property
    def is_complete(self) -> bool:
        lacks = (entry.missing_tables or entry.assumed_requirements for entry in self.entries.values())
        return bool(self.entries) and not any(lacks)

    def folder(self) -> dict[str, bytes]:
        """The spec and its files. The date is always written, so that they give the same report on any day."""
        report = {"language": self.language, "date": today(), **(value_of(PARTICULARS, self.typed) or {})}
        report |= {key: table.as_spec() for key, table in self.attached.items()}
        if self.has_example:
            report["marking"] = Translator(self.language)(Text("SYNTHETIC SAMPLE DATA"))
        spec = {"report": report, "analysis": [entry.as_spec() for entry in self.entries.values()]}
        return {SPEC: tomli_w.dumps(spec).encode()} | {t.file: self.files[t.file] for t in self.tables()}

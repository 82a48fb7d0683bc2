"""Reads the tables that a spec names, and gathers the faults of all its inputs before any is reported."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..inputs.options import ReadOptions
from ..model.errors import InputError, Problem
from ..model.settings import parse_settings
from ..spec.sources import SourceFile, Sources
from ..wording.text import Say, Text
from ..wording.translator import Translator

if TYPE_CHECKING:
    from ..inputs.account import Reading


class Refusal(InputError):
    """Bad input, with how far each data file was understood."""

    readings: Sequence[tuple["Reading", Translator]] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process needs only the problems."""
        return InputError, self.problems, {"total": self.total, "language": self.language}


class Faults:
    """Gathers input errors from steps that do not depend on each other."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.total = 0
        self.readings: list[tuple[Reading, Translator]] = []

    @contextmanager
    def gathering(self, say: Say, spec: str | None = None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += [replace(p.translated(say), file=p.file or spec) for p in error.problems]
            self.total += error.total

    def raise_any(self, language: str) -> None:
        if self.problems:
            refusal = Refusal(*self.problems, total=self.total, language=language)
            refusal.readings = self.readings
            raise refusal


def named_table(
    given: object, defaults: Mapping[str, Any], sources: Sources, spec: str, key: str
) -> tuple[SourceFile, ReadOptions]:
    """The file of a table and how to read it, from the value of `key`: a file name, or `{ file = ..., ... }`."""
    options = {**defaults, **(given if isinstance(given, dict) else {"file": given})}
    reference = options.pop("file", None)
    if not isinstance(reference, str) or not reference.strip():
        remedy = Text('Add a line such as {name} = "{name}.csv".', name=key.rpartition(".")[2])
        raise InputError(Problem(Text("No file is named for this table."), remedy, setting=key))
    parsed = parse_settings(ReadOptions, options, spec, key, ["file"])
    return sources.read(reference, "data"), parsed

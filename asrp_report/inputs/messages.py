"""What reading a file has to tell its user: problems, doubts with their answers, cautions and notes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..model.errors import PROBLEMS_SHOWN, InputError, Problem
from ..model.findings import Caution
from ..wording.text import Phrase, Text
from .grid import Indices
from .quoting import sentences, some


class Choice(NamedTuple):
    """One answer to a doubt, with the changes to the read options that give it."""

    label: Phrase
    changes: Mapping[str, Any]


def only(names: Iterable[str], changes: Mapping[str, Any]) -> Choice:
    return Choice(Text("Only {names}", names=some(names)), changes)


class Group(NamedTuple):
    """A part of the results that were taken together, and what its own results plainly show."""

    alone: Choice
    may_be_worse: bool = False
    may_be_better: bool = False


@dataclass(frozen=True)
class Doubt:
    """Something that can be read in more than one way. It refuses the file, or else becomes a caution."""

    id: str
    text: Phrase
    choices: Sequence[Choice] = ()
    advice: Phrase | None = None
    """What else can be done, in the file itself."""
    refuses: bool = True
    columns: Sequence[int] = ()
    """Positions in the sheet."""
    rows: Sequence[int] = ()
    sheet: str | None = None
    cell: tuple[str, str] | tuple[()] = ()
    """The header and text of the first cell, if it is about how values are spelt."""
    year: int = 0
    """The year that hints at the age of undated tests."""
    lots: Sequence[Sequence[str]] = ()
    """Sets of names that may each be one lot."""
    parts: Sequence[Group] = ()
    """Of results that were added up, the reading of each part alone."""


@dataclass
class Log:
    file: str
    sheet: str | None = None
    problems: list[Problem] = field(default_factory=list)
    total: int = 0
    notes: list[Phrase] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    if_old: list[Doubt] = field(default_factory=list)
    """Doubts about the age of undated tests. Only the analysis can tell whether they matter."""

    @property
    def is_refused(self) -> bool:
        return bool(self.total) or any(doubt.refuses for doubt in self.doubts)

    def ask(self, doubt: Doubt) -> None:
        self.doubts.append(replace(doubt, sheet=self.sheet))

    def warn(self, name: str, text: Phrase, *details: Phrase) -> None:
        self.cautions.append(self.caution(name, text, self.sheet, *details))

    def caution(self, name: str, text: Phrase, sheet: str | None, *details: Phrase | None) -> Caution:
        """`text` is for the approver; the file and the remedy are for whoever mends it."""
        in_sheet = Text('This is in {file}, sheet "{sheet}".', file=self.file, sheet=sheet)
        place = in_sheet if sheet else Text("This is in {file}.", file=self.file)
        return Caution(name, text, sentences(place, *details))

    def add(self, problem: Problem) -> None:
        self.total += 1
        self.problems.append(replace(problem, sheet=problem.sheet or self.sheet))
        if len(self.problems) > 10 * PROBLEMS_SHOWN:
            self._keep_first()

    def add_each(self, rows: Indices, describe: Callable[[int], Problem]) -> None:
        """Count a problem for each of these ascending rows, but describe only those that can be shown."""
        for row in rows[:PROBLEMS_SHOWN].tolist():
            self.add(describe(row))
        self.total += max(0, len(rows) - PROBLEMS_SHOWN)

    def add_error(self, error: InputError) -> None:
        for problem in error.problems:
            self.add(problem)
        self.total += error.total - len(error.problems)

    def join(self, other: "Log", is_one_of_many: bool) -> None:
        """Take in the log of one sheet. A question that another sheet has raised already is not asked again."""
        self.add_error(InputError(*other.problems, total=other.total))
        self.cautions += other.cautions
        self.if_old += [replace(doubt, sheet=other.sheet) for doubt in other.if_old]
        asked = [doubt.choices for doubt in self.doubts if doubt.choices]
        self.doubts += [doubt for doubt in other.doubts if doubt.choices not in asked]
        self.notes += [
            Text('Sheet "{sheet}": {note}', sheet=other.sheet, note=note) if is_one_of_many else note
            for note in dict.fromkeys(other.notes)
        ]

    def first_problems(self) -> list[Problem]:
        self._keep_first()
        return [replace(problem, file=self.file) for problem in self.problems]

    def _keep_first(self) -> None:
        self.problems = sorted(self.problems, key=lambda problem: problem.row or 0)[:PROBLEMS_SHOWN]

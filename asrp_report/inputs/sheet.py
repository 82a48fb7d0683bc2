"""One sheet while it is read: the rows below its header, and the roles given so far."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..wording.text import Phrase, Text
from .arrays import Floats, grouped
from .columns.profile import Profile
from .grid import Cell, Grid, Indices, Mask, column_letters
from .headers.header import Header
from .headers.names import Match, Names, key, unbracketed
from .messages import Choice, Doubt, Group, Log
from .options import ReadOptions
from .quoting import rows_named, some
from .roles import Row, Use

if TYPE_CHECKING:
    from .values.cells import Cells

HEADING, SHEET, TITLE = -1, -2, -3
"""The headings between rows, the sheet's name and the date in a title count as columns, at these positions."""
VIRTUAL = {HEADING: "(heading)", SHEET: "(sheet)", TITLE: "(title)"}
ACROSS = "(header)"
"""How the spec refers to the years or ages that stand in the headers themselves."""
Rows = Mask | Indices | list[int] | slice


@dataclass
class Sheet:
    """Rows are addressed by their index from the first row below the header."""

    grid: Grid
    header: Header
    names: Names
    options: ReadOptions
    log: Log
    is_one_of_many: bool = False
    shares_lots: bool = False
    """With the other sheets that are read."""
    columns: list[Cells] = field(default_factory=list)
    """Those that are read. Several may serve one declared column."""
    uses: dict[int, Use] = field(default_factory=dict)
    virtual: dict[int, tuple[list[Cell], Indices]] = field(default_factory=dict)
    shared: dict[int, tuple[Mask, Mask]] = field(default_factory=dict)
    """By position, the rows that took the cell above through a merge, and through a ditto mark."""
    blocks: list[dict[str, float | str]] = field(default_factory=list)
    """For each repetition of the columns, the year or age that its headers give."""
    is_per_round: bool = False
    """Each result is one round, and the rounds are to be counted."""
    order: str = ""
    """What a cell such as 2/36 means, as in "failed/tested"."""

    def __post_init__(self) -> None:
        self.roles = np.zeros(len(self.numbers), dtype=np.uint8)
        self.is_data = np.ones(len(self.numbers), dtype=bool)
        self.is_faulty = ~self.is_data
        self.is_kept = np.isin(self.numbers, self.options.keep_rows)
        self._groups: tuple[list[Cells], Indices] | None = None
        self.matches: dict[int, Match] = dict(self.header.matches)
        asides = np.arange(len(self.numbers))[::-1][: self.grid.asides]
        self.set_role(asides[~np.isin(self.numbers[asides], self.options.skip_rows)], Row.NOTE)

    @property
    def numbers(self) -> Indices:
        return self.grid.numbers[self.header.stop :]

    @property
    def codes(self) -> NDArray[np.int32]:
        return self.grid.codes[self.header.stop :]

    @property
    def positions(self) -> list[int]:
        return [*range(self.codes.shape[1]), *self.virtual]

    @property
    def titles(self) -> list[str]:
        around = range(len(self.grid) - self.grid.asides, len(self.grid))
        return [self.grid.line(index) for index in (*range(self.header.start), *around)]

    @property
    def is_set_aside(self) -> Mask:
        """Rows of the table that do not count. The lot or item written in one still holds for the rows below."""
        rows: Mask = np.isin(self.roles, (Row.LEFT_OUT, Row.UNTESTED))
        rows[rows] = np.count_nonzero(self.codes[rows], axis=1) > 1
        return rows

    @property
    def header_row(self) -> int:
        return int(self.grid.numbers[self.header.stop - 1])

    def number(self, index: int) -> int:
        return int(self.numbers[index])

    def texts(self, index: int) -> list[str]:
        return self.grid.texts(self.header.stop + index)

    def line(self, index: int) -> str:
        return self.grid.line(self.header.stop + index)

    def set_role(self, rows: Rows, role: Row) -> Mask:
        """Take these rows out of the data, unless the spec keeps them, and return those taken."""
        taken = np.zeros_like(self.is_data)
        taken[rows] = True
        taken &= self.is_data & ~(self.is_kept & (role != Row.LEFT_OUT))
        self.roles[taken] = role
        self.is_data &= ~taken
        return taken

    def ask(
        self,
        name: str,
        text: Phrase,
        choices: Sequence[Choice] = (),
        advice: Phrase | None = None,
        refuses: bool = True,
        columns: Sequence[int] = (),
        rows: Sequence[int] = (),
        parts: Sequence[Group] = (),
    ) -> None:
        """Raise a doubt: a question that refuses the file, or else a caution."""
        self.log.ask(Doubt(name, text, choices, advice, refuses, columns, rows, parts=parts))

    def reading_as(self, label: Phrase, name: str, *positions: int) -> Choice:
        """The answer that these columns are the declared column `name`."""
        references = [*map(self.reference, positions)]
        return Choice(label, {"columns": {name: references if len(references) > 1 else references[0]}})

    def ignoring(self, *positions: int) -> Choice:
        return Choice(Text("No bearing on the result"), {"ignore": [*map(self.reference, positions)]})

    def ask_whether_data(self, name: str, text: Text, numbers: list[int], refuses: bool) -> None:
        """A long list of rows is no line for a spec."""
        choices = [
            Choice(Text("Not data"), {"skip_rows": numbers}),
            Choice(Text("Data"), {"keep_rows": numbers}),
        ]
        advice = Text("Delete the rows that are not data.") if len(numbers) > 200 else None
        self.ask(name, text, [] if advice else choices, advice, refuses, rows=numbers)

    def note(self, text: Text) -> None:
        self.log.notes.append(text)

    def named(self, rows: Rows) -> Text:
        return rows_named(self.numbers[rows])

    def excerpt(self, rows: Rows) -> Text:
        return some(map(self.line, np.arange(len(self.numbers))[rows][:100].tolist()), 2)

    def headers_found(self) -> Text:
        return Text("The headers found are {names}.", names=some(filter(None, self.header.texts), 20))

    def any_of(self, columns: Iterable[Cells], test: Callable[[Cells], Mask]) -> Mask:
        """The rows in which any of these columns passes the test."""
        return reduce(np.logical_or, map(test, columns), np.zeros(len(self.numbers), dtype=bool))

    def has(self, columns: Iterable[Cells], *states: int) -> Mask:
        """The rows in which a cell of any of these columns is in one of the states."""
        return self.any_of(columns, lambda column: np.isin(column.states, states)[column.which])

    @property
    def labels(self) -> list[Cells]:
        return [column for column in self.columns if column.is_label]

    @property
    def results(self) -> list[Cells]:
        return [column for column in self.columns if not column.is_label]

    @property
    def measures(self) -> list[Cells]:
        return [column for column in self.columns if column.is_measure]

    @property
    def summed(self) -> list[Cells]:
        return [column for column in self.columns if column.is_summed]

    def of_kind(self, *kinds: str) -> list[Cells]:
        return [column for column in self.columns if column.kind in kinds]

    def distinct(self, position: int) -> tuple[list[Cell], Indices]:
        return self.virtual[position] if position < 0 else self.grid.distinct(position, self.header.stop)

    def profile(self, position: int, rows: Mask) -> Profile:
        return Profile(*self.distinct(position), rows)

    def serving(self, name: str) -> list[Cells]:
        return [column for column in self.columns if column.declared.name == name]

    @property
    def lists_rounds(self) -> bool:
        """Whether a row may be a single round."""
        has_results = self.measures or self.of_kind("flag") or self.names.counts_of
        return self.is_per_round or bool(self.names.declared.repeats_expected and has_results)

    def amount(self, concept: str) -> Floats | None:
        """By row, what the table says for a concept, directly or as the rest of the number tested."""

        def direct(concept: str) -> Floats | None:
            if concept == "tested" and self.is_per_round:
                return np.where(self.is_data, 1.0, np.nan)
            columns = [c for c in self.columns if c.concept == concept and c.values.dtype.kind in "ifb"]
            return total_of(columns, self.is_data) if columns else None

        own, other = direct(concept), {"failed": "passed", "passed": "failed"}.get(concept)
        if own is not None or other is None:
            return own
        tested, rest = direct("tested"), direct(other)
        return None if tested is None or rest is None else tested - rest

    @property
    def groups(self) -> Indices:
        """Equal for the rows of one lot in one test."""
        labels = [column for column in self.labels if column.block is None and column.kind != "text"]
        if self._groups is None or self._groups[0] != labels:
            self._groups = labels, grouped([column.value for column in labels], len(self.numbers))
        return self._groups[1]

    def title(self, position: int) -> str:
        if position < 0:
            return VIRTUAL[position]
        return " ".join(self.header.texts[position].split()) or f"({column_letters(position)})"

    def reference(self, position: int) -> str:
        """How the spec names this column: by its header, or by its letter where that is not its alone."""
        title = self.title(position)
        return title if self.find(title) == [position] else f"({column_letters(position)})"

    def label(self, position: int) -> str:
        """The header, with the letter where it is not the only one of its kind."""
        title, reference = self.title(position), self.reference(position)
        return title if title == reference else f"{title} {reference}"

    def find(self, reference: str) -> list[int]:
        """The columns with this letter or whole header, or else with this part of a header."""
        virtual = {VIRTUAL[position].upper(): [position] for position in self.virtual}
        if exact := self._letters.get(reference.upper()) or virtual.get(reference.upper()):
            return exact
        spelling = key(reference) or reference
        return next((list(index[spelling]) for index in self._headed if spelling in index), [])

    @cached_property
    def _letters(self) -> dict[str, list[int]]:
        return {f"({column_letters(position)})": [position] for position in range(self.codes.shape[1])}

    @cached_property
    def _headed(self) -> list[dict[str, list[int]]]:
        whole: dict[str, list[int]] = {}
        parts: dict[str, list[int]] = {}
        for position, (text, stack) in enumerate(zip(self.header.texts, self.header.stacks, strict=True)):
            whole.setdefault(key(text) or text, []).append(position)
            for part in {key(unbracketed(text)), *map(key, stack), *(key(unbracketed(s)) for s in stack)}:
                parts.setdefault(part, []).append(position)
        return [whole, parts]


def total_of(columns: list[Cells], rows: Mask) -> Floats:
    """By row, the sum of counts or the mean of measurements; NaN where there is none."""
    counts = sum((column.is_read & rows for column in columns), np.zeros(len(rows)))
    sums = sum((np.where(c.is_read & rows, c.value, 0) for c in columns), np.zeros(len(rows)))
    if columns[0].is_measure:
        return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)
    return np.where((counts > 0) | (rows & columns[0].blank_is_zero), sums, np.nan)

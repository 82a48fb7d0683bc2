"""The account of a reading: the role of every column and row, the doubts and the problems, all as data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model.errors import InputError, Problem
from ..wording.text import Say
from .grid import Grid, Indices, column_letters
from .headers.turning import located
from .messages import Doubt, Group, Log
from .options import ReadOptions
from .roles import Row, Use
from .schema import Input
from .sheet import SHEET, Sheet
from .table import InputTable


class ColumnAccount(NamedTuple):
    position: int
    """Negative for the headings between rows, the sheet's name and the date in a title."""
    header: str
    reference: str
    """What to write for it under `columns`, `ignore` or `where`."""
    role: Use
    used_as: tuple[str, ...]

    @property
    def letter(self) -> str | None:
        return column_letters(self.position) if self.position >= 0 else None

    def as_data(self) -> dict[str, Any]:
        names = {"letter": self.letter, "header": self.header, "reference": self.reference}
        return names | {"role": self.role.value, "used_as": [*self.used_as]}


@dataclass(frozen=True)
class SheetAccount:
    """A sheet that was not read has no `columns`. A table keeps its account without the `grid`."""

    name: str | None
    grid: Grid | None
    numbers: Indices
    roles: NDArray[np.uint8]
    columns: Sequence[ColumnAccount] = ()
    header_row: int | None = None

    @property
    def data_rows(self) -> int:
        return int(np.count_nonzero(self.roles == Row.DATA))

    def rows_by_role(self) -> dict[Row, Indices]:
        return {Row(role): self.numbers[self.roles == role] for role in np.unique(self.roles).tolist()}

    def as_data(self) -> dict[str, Any]:
        columns = [column.as_data() for column in self.columns]
        rows = {role.name.lower(): _spans(numbers) for role, numbers in self.rows_by_role().items()}
        return {"name": self.name, "columns": columns, "rows": rows}


def _spans(numbers: Indices) -> list[list[int]]:
    ends = np.flatnonzero(np.diff(numbers) > 1)
    spans: list[list[int]] = np.column_stack(
        [numbers[np.append(0, ends + 1)], numbers[np.append(ends, -1)]]
    ).tolist()
    return spans


def account_of(grid: Grid, sheet: Sheet | None) -> SheetAccount:
    grid = sheet.grid if sheet else grid
    roles = np.full(len(grid), Row.UNREAD, dtype=np.uint8)
    if sheet is None:
        return SheetAccount(grid.sheet, grid, grid.numbers, roles)
    start, stop = sheet.header.start, sheet.header.stop
    roles[:start], roles[start:stop], roles[stop:] = Row.TITLE, Row.HEADER, sheet.roles
    used_as: dict[int, dict[str, None]] = {}
    for source in sheet.columns:
        used_as.setdefault(source.position, {})[source.declared.name] = None
    columns = [
        ColumnAccount(
            p, sheet.title(p), sheet.reference(p), sheet.uses.get(p, Use.UNREAD), tuple(used_as.get(p, ()))
        )
        for p in sheet.positions
        if p != SHEET or p in sheet.uses
    ]
    return SheetAccount(grid.sheet, grid, grid.numbers, roles, columns, sheet.header_row)


class Apart(NamedTuple):
    """A part of results that were taken together. Neither of its questions offers the kinder answer first."""

    group: Group
    options: ReadOptions
    """They read it alone."""
    if_worse: Problem
    if_better: Problem


@dataclass(frozen=True)
class Reading:
    """What came of reading one file as one input. `table` is `None` if the file is refused."""

    declared: Input
    options: ReadOptions
    log: Log
    sheets: Sequence[SheetAccount]
    table: InputTable | None
    questions: Sequence[Problem]
    """The doubts that refuse the file, in words."""
    cause: BaseException | None = None
    if_old: Sequence[tuple[int, Problem, ReadOptions | None]] = ()
    """For each of the log's: its year, its question, and the options that would date the tests by it."""
    if_unlike: Sequence[tuple[Sequence[Sequence[str]], Problem]] = ()
    """Sets of names that may each be one lot, and the question to ask if only some names of a set pass."""
    if_apart: Sequence[Apart] = ()

    def result(self) -> InputTable:
        if self.table is not None:
            return self.table
        problems = sorted([*self.questions, *self.log.first_problems()], key=lambda problem: problem.row or 0)
        grids = {sheet.name: sheet.grid for sheet in self.sheets}
        problems = [located(problem, grids.get(problem.sheet)) for problem in problems]
        raise InputError(*problems, total=self.log.total + len(self.questions)) from self.cause

    def abridged(self) -> Reading:
        """Without the cells, which may be millions."""
        return replace(self, sheets=[replace(sheet, grid=None) for sheet in self.sheets])

    @property
    def fit(self) -> float:
        """From 0 to 1, to rank the inputs that a file might be: the share of its columns that this one explains."""
        roles = [column.role for sheet in self.sheets for column in sheet.columns]
        used = roles.count(Use.USED) + roles.count(Use.CHECKED)
        unexplained = roles.count(Use.IN_DOUBT) + roles.count(Use.UNREAD) + roles.count(Use.LABEL) / 2
        is_incomplete = any(doubt.id == "column_missing" for doubt in self.log.doubts)
        return used / max(1, used + unexplained) / (4 if is_incomplete else 2 if self.log.total else 1)

    def as_data(self, say: Say, most_rows: int = 200) -> dict[str, Any]:
        """In JSON's types. Each sheet's `cells` are its first rows, and any that a problem or doubt points to."""
        problems = [self._problem(problem, say) for problem in self.log.first_problems()]
        doubts = [self._doubt(doubt, say) for doubt in self.log.doubts]
        sheets = []
        for sheet in self.sheets:
            marked = [p["row"] for p in problems if p["sheet"] == sheet.name and p["row"]]
            marked += [row for doubt in doubts if doubt["sheet"] == sheet.name for row in doubt["rows"][:20]]
            is_shown = (np.arange(len(sheet.numbers)) < most_rows) | np.isin(sheet.numbers, marked)
            cells = [
                {
                    "row": int(sheet.numbers[i]),
                    "role": Row(sheet.roles[i]).name.lower(),
                    "texts": grid.texts(i),
                }
                for i in np.flatnonzero(is_shown).tolist()
                if (grid := sheet.grid)
            ]
            merges = [merge._asdict() for merge in sheet.grid.merges[:1000]] if sheet.grid else []
            sheets.append(sheet.as_data() | {"cells": cells, "merges": merges})
        return {
            "file": self.log.file,
            "input": self.declared.name,
            "options": self.options.as_spec(),
            "refused": self.table is None,
            "fit": self.fit,
            "sheets": sheets,
            "doubts": doubts,
            "problems": problems,
            "problem_count": self.log.total,
            "notes": [say(note) for note in dict.fromkeys(self.log.notes)],
            "cautions": [
                {"id": c.id, "text": say(c.text), "detail": c.detail and say(c.detail)}
                for c in self.log.cautions
            ],
        }

    def _doubt(self, doubt: Doubt, say: Say) -> dict[str, Any]:
        return {
            "id": doubt.id,
            "text": say(doubt.text),
            "advice": doubt.advice and say(doubt.advice),
            "refuses": doubt.refuses,
            "sheet": doubt.sheet,
            "columns": [column_letters(position) for position in doubt.columns if position >= 0],
            "rows": list(doubt.rows),
            "choices": [
                {"label": say(choice.label), "options": self.options.changed(choice.changes).as_spec()}
                for choice in doubt.choices
            ],
        }

    def _problem(self, problem: Problem, say: Say) -> dict[str, Any]:
        header = " ".join((problem.column or "").split())
        columns = [c for sheet in self.sheets if sheet.name == problem.sheet for c in sheet.columns if header]
        letters = [
            c.letter for c in columns if header in c.used_as or c.header in (header, *header.split(" + "))
        ]
        return {
            "text": say(problem.message),
            "remedy": problem.remedy and say(problem.remedy),
            "sheet": problem.sheet,
            "row": problem.row,
            "columns": [letter for letter in letters if letter],
            "setting": problem.setting,
        }

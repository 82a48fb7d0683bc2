"""Tries each answer to a doubt before it is offered, and words the doubts as problems and cautions."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..model.errors import Problem
from ..wording.text import Phrase, Text
from .account import Apart, Reading, SheetAccount
from .messages import Choice, Doubt, Group, Log
from .options import ReadOptions
from .quoting import sentences
from .schema import Input
from .table import InputTable

Attempt = Callable[[ReadOptions], tuple[Log, InputTable | None]]
_MOST_TRIALS = 24


@dataclass
class Adviser:
    """`own_table` is the input's name and file, if its options belong in a table of their own in the spec."""

    options: ReadOptions
    own_table: tuple[str, str] | None
    trials: int = 0

    def tried(self, doubt: Doubt, log: Log, attempt: Attempt) -> Doubt:
        """The doubt with the choices that work, each labelled with all that it declares, and a way out."""
        choices = [_labelled_in_full(choice, doubt, log) for choice in self._working(doubt, log, attempt)]
        if doubt.refuses and choices:
            way_out = Text(
                "If no answer is true, do not take the nearest one: make the file say what is meant."
            )
            return replace(doubt, choices=choices, advice=sentences(doubt.advice, way_out))
        advice = Text("Make the file say what is meant.") if doubt.refuses else None
        return replace(doubt, choices=choices, advice=doubt.advice or advice)

    def _working(self, doubt: Doubt, log: Log, attempt: Attempt) -> list[Choice]:
        """The file is read afresh with each choice. Another sheet is a fresh start, and is not tried."""
        sound: list[tuple[Choice, float]] = []
        faulty, are_rivals = [], doubt.id == "columns_compete"
        known = {(problem.row, problem.column) for problem in log.problems}
        for choice in doubt.choices:
            is_mapping = "columns" in choice.changes
            if not is_mapping and (not doubt.refuses or "sheet" in choice.changes):
                sound.append((choice, 0))
            elif self.trials < _MOST_TRIALS:
                self.trials += 1
                trial, table = attempt(self.options.changed(choice.changes))
                if not _settles(doubt, log, trial, is_strict=False) or _is_dead_end(choice, doubt, trial):
                    continue
                is_clean = "where" in choice.changes or all(
                    (p.row, p.column) in known for p in trial.problems
                )
                # Among rivals, the true answer may well lead to the next question.
                if is_clean and _settles(doubt, log, trial, is_strict=is_mapping and not are_rivals):
                    sound.append((choice, _failure_rate(table) if are_rivals else 0))
                elif doubt.refuses and not doubt.cell and not (is_mapping and doubt.id == "column_missing"):
                    faulty.append(choice)
        # Whoever takes the first choice unread is not flattered by it.
        choices = [choice for choice, _ in sorted(sound, key=lambda pair: -pair[1])]
        # A fault in the file must not leave one side of the question as the only answer.
        if len(sound) < 2 and faulty:
            return [choice for choice in doubt.choices if choice in (*choices, *faulty)]
        return choices

    def reading(
        self, declared: Input, log: Log, sheets: list[SheetAccount], table: InputTable | None
    ) -> Reading:
        if log.is_refused or table is None:
            questions = [self._problem(doubt, log.file, sheets) for doubt in log.doubts if doubt.refuses]
            return Reading(declared, self.options, log, sheets, None, questions)
        doubts = [log.caution(d.id, d.text, d.sheet, self._remedy(d, is_inline=True)) for d in log.doubts]
        account = [replace(sheet, grid=None) for sheet in sheets if sheet.columns]
        notes, cautions = list(dict.fromkeys(log.notes)), [*doubts, *log.cautions]
        table = replace(table, notes=notes, cautions=cautions, account=account)
        if_old = [
            (
                d.year,
                self._problem(d, log.file, sheets),
                self.options.changed(d.choices[0].changes) if d.choices else None,
            )
            for d in log.if_old
        ]
        if_unlike = [(d.lots, self._problem(d, log.file, sheets)) for d in log.doubts if d.lots]
        if_apart = [self._apart(d, part, log.file, sheets) for d in log.doubts for part in d.parts]
        return Reading(declared, self.options, log, sheets, table, [], None, if_old, if_unlike, if_apart)

    def _apart(self, doubt: Doubt, group: Group, file: str, sheets: list[SheetAccount]) -> Apart:
        choices = [group.alone, *doubt.choices[:1]]
        advice = Text("To report on each, give each an analysis of its own.")
        if_worse, if_better = (
            self._problem(replace(doubt, choices=order, advice=advice), file, sheets)
            for order in (choices, choices[::-1])
        )
        return Apart(group, self.options.changed(group.alone.changes), if_worse, if_better)

    def _problem(self, doubt: Doubt, file: str, sheets: list[SheetAccount]) -> Problem:
        sheet = next((sheet for sheet in sheets if sheet.name == doubt.sheet and sheet.columns), None)
        row = doubt.rows[0] if doubt.rows else sheet.header_row if sheet else None
        column, value = doubt.cell or (None, None)
        return Problem(
            doubt.text, self._remedy(doubt, is_inline=False), file, doubt.sheet, row, column, value=value
        )

    def _remedy(self, doubt: Doubt, is_inline: bool) -> Phrase | None:
        answers = [Text("{label}: {setting}", label=c.label, setting=self._written(c)) for c in doubt.choices]
        if not answers:
            return doubt.advice
        if is_inline:
            return sentences(doubt.advice, Text("A setting can settle this. {answers:. }.", answers=answers))
        lines = [Text("    {line}", line=answer) for answer in answers]
        return Text(
            "{lines:\n}", lines=[sentences(doubt.advice, Text("In the spec, write what is true:")), *lines]
        )

    def _written(self, choice: Choice) -> Phrase:
        values = self.options.changed(choice.changes).as_spec()
        if self.own_table:
            return f"{self.own_table[0]} = {_toml({'file': self.own_table[1]} | values)}"
        return Text("{names}", names=[f"{key} = {_toml(values[key])}" for key in choice.changes])


def _settles(doubt: Doubt, before: Log, after: Log, is_strict: bool) -> bool:
    """It ends the doubt and, if strict, raises no new question."""
    others = {other.id for other in before.doubts if other.refuses and other.id != doubt.id}
    new = [other for other in after.doubts if other.refuses and other.id not in others]
    return not any(is_strict or other.text == doubt.text or other.id == "column_missing" for other in new)


def _is_dead_end(choice: Choice, doubt: Doubt, after: Log) -> bool:
    """The data contradicts it, or it ignores what may be the results while the table has no others."""
    refusals = [other for other in after.doubts if other.refuses]
    if doubt.id == "column_ignored" and "ignore" in choice.changes:
        return any(other.id == "column_missing" for other in refusals)
    is_about_columns = choice.changes.keys() <= {"columns", "ignore"}
    return is_about_columns and any(not o.choices and {*o.columns} & {*doubt.columns} for o in refusals)


def _labelled_in_full(choice: Choice, doubt: Doubt, log: Log) -> Choice:
    """To keep a row answers every question about it, so the label gives those answers too."""
    rows = {*choice.changes.get("keep_rows", ())}
    labels = {
        other.id: answer.label
        for other in log.doubts
        if other.refuses and other.id != doubt.id and other.sheet == doubt.sheet
        for answer in other.choices
        if rows.intersection(answer.changes.get("keep_rows", ()))
    }
    if not labels:
        return choice
    return choice._replace(label=Text("{answers:. }", answers=[choice.label, *labels.values()]))


def _failure_rate(table: InputTable | None) -> float:
    counts = table.frame.select_dtypes("Int64").items() if table else ()
    sums = {name: float(values.sum()) for name, values in counts if values.count()}
    tested = sums.get("tested") or 1
    return sums.get("failed", sums.get("failures", tested - sums.get("passed", tested))) / tested


def _toml(value: object) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{k if k.isidentifier() and k.isascii() else _toml(k)} = {_toml(v)}" for k, v in value.items()
        )
        return "{ " + ", ".join(pairs) + " }"
    return json.dumps(value, ensure_ascii=False)

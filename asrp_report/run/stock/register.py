"""Reads the stock register: which lots lie in which depots, and under which code."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from ...inputs.quoting import rows_named
from ...inputs.schema import Column, Input
from ...inputs.table import InputTable
from ...model.errors import PROBLEMS_SHOWN, InputError, Problem
from ...model.findings import Caution
from ...spec.sources import Sources
from ...wording.text import Text
from ..evaluation import Evaluation
from ..policy import Policy, worded
from ..reading import named_table
from .changes import OldCode
from .names import ItemNames, folded, outline

REGISTER = Input(
    "register",
    Text("Stock register"),
    [
        Column("item", "text", Text("The item, named as in the spec. Needed if the report has several."),
               aliases=("품목", "품명", "품목명", "탄종", "탄종명", "탄약명", "item name", "nomenclature",
                        "designation")),
        Column("stock_number", "text", Text("The item's stock number."),
               aliases=("재고번호", "국가재고번호", "nsn", "stock no", "national stock number")),
        Column("lot", "lot", Text("The lot's name."), required=True),
        Column("manufacture_year", "year", Text("The year of manufacture."), from_lot_number=True),
        Column("quantity", "count", Text("The quantity held.")),
        Column("depot", "text", Text("Where it is held."),
               aliases=("탄약창", "보관부대", "저장부대", "보유부대", "부대", "부대명", "저장시설", "저장장소",
                        "보관장소", "저장위치", "보관위치", "저장소", "창고", "depot name", "location",
                        "storage location", "site", "storage site", "held by", "holding unit", "warehouse")),
        Column("present_code", "text", Text("The condition code that it has now."),
               aliases=("현재상태기호", "상태기호", "현상태기호", "현행상태기호", "기존상태기호", "탄약상태기호",
                        "상태코드", "상태부호", "현재기호", "현기호", "code", "current code", "condition code",
                        "present condition code", "current condition code", "cond code", "cc", "old code")),
    ],
    repeats_expected=True,  # or a lot without a code is taken for a total whenever its quantity adds up by chance
)  # fmt: skip
_NOTHING = ("-", "없음", "none", "n/a")


class Holding(NamedTuple):
    """One lot at one depot."""

    item: str
    item_index: int | None
    lot: str
    year: int | None
    depot: str | None
    present: OldCode | None


@dataclass(frozen=True)
class Register:
    """The register as read, and the rows whose names the spec confirms as they stand."""

    table: InputTable
    confirmed_rows: Sequence[int]


def read_register(given: str | dict[str, Any], sources: Sources, spec: str) -> Register:
    from ...inputs.reader import examine

    # A lot must not take the year, and so the code, of the one above it.
    file, options = named_table(given, {"fill_down": False}, sources, spec, "report.register")
    table = examine(file.name, file.content, REGISTER, options, None, file.reference).result()
    if repeats := [table.row_of(label) for label in table.frame.index[table.frame.duplicated()]]:
        text = Text(
            "{file} has rows that repeat an earlier row ({rows}).", file=file.name, rows=rows_named(repeats)
        )
        detail = Text("All were counted. If one was entered twice, delete it.")
        table = replace(table, cautions=[*table.cautions, Caution("duplicate_rows", text, detail)])
    return Register(table, options.keep_rows)


def holdings_of(register: Register, evaluation: Evaluation, names: ItemNames) -> dict[Holding, int | None]:
    """Each holding with its quantity. Rows that differ only in their quantity are added up."""
    table = register.table
    if len(evaluation.items) > 1 and not (table.has("item") or table.has("stock_number")):
        message = Text("The report has several items, and the register does not say whose lots these are.")
        raise InputError(Problem(message, Text('Add the column "{name}".', name="item"), table.file))
    rows, problems = _Rows(table, evaluation, names), list(_gaps(table))
    if not problems:
        problems = [*rows.problems, *_alike_names(register, rows.read, evaluation)]
    if problems:
        problems.sort(key=lambda problem: problem.row or 0)
        raise InputError(*problems[:PROBLEMS_SHOWN], total=len(problems))
    if all(holding.item_index is None for _, holding, _ in rows.read):
        raise InputError(names.none_found(rows.read[0][1].item, table.file))
    holdings: dict[Holding, int | None] = {}
    for _, holding, quantity in rows.read:
        earlier = holdings.get(holding, 0)
        holdings[holding] = None if earlier is None or quantity is None else earlier + quantity
    return holdings


def _gaps(table: InputTable) -> Iterator[Problem]:
    """An empty item or depot may mean "as above", and may not."""
    remedy = Text("Write it in every row.")
    for column in ("item" if table.has("item") else "stock_number", "depot"):
        for label in table.frame.index[table.frame[column].isna()] if table.has(column) else ():
            yield table.problem(label, column, Text("The cell is empty."), remedy)


class _Rows:
    """The register's rows, with their items and codes looked up. A doubtful value is reported once."""

    def __init__(self, table: InputTable, evaluation: Evaluation, names: ItemNames) -> None:
        self.problems: list[Problem] = []
        self.read: list[tuple[int, Holding, int | None]] = []
        find_item = cache(names.find)
        find_code = cache(lambda typed: _present_code(typed, evaluation.policy, evaluation.report.language))
        frame = table.frame[[column.name for column in REGISTER.columns]].astype(object)
        refused: set[object] = set()
        for label, name, number, lot, year, quantity, depot, code in frame.where(
            frame.notna(), None
        ).itertuples():
            if (name, number) in refused or code in refused:
                continue
            column, value = "item" if name else "stock_number", (name, number)
            try:
                index = find_item(name, number) if name or number else 0
                column, value = "present_code", code
                present = find_code(code) if code else None
            except InputError as error:
                refused.add(value)
                self.problems += [table.problem(label, column, p.message, p.remedy) for p in error.problems]
                continue
            item = name or number if index is None else names.names[index]
            self.read.append((label, Holding(item, index, lot, year, depot, present), quantity))


def _present_code(typed: str, policy: Policy, language: str) -> OldCode | None:
    """A code is its letter, its meaning, or both: "A", "계속저장", "A (Continue storage)"."""
    code = policy.find_code(typed)
    if code is None and folded(typed) in _NOTHING:
        return None
    fitting = [
        one
        for one in policy.code
        if any(outline(typed) in (outline(m), outline(f"{one.letter} {m}")) for m in one.meaning.values())
    ]
    if code := code or (fitting[0] if len(fitting) == 1 else None):
        return OldCode(code.letter, worded(code.meaning, language), "register", code)
    if alike := [one.letter for one in policy.code if folded(one.letter) == folded(typed)]:
        raise InputError(
            Problem(Text("The policy has no such code."), Text('Did you mean "{name}"?', name=alike[0]))
        )
    return OldCode(typed, None, "register", None)


def _alike_names(
    register: Register, rows: Sequence[tuple[int, Holding, int | None]], evaluation: Evaluation
) -> Iterator[Problem]:
    """A lot that is spelt otherwise would miss its own code, and take its year's or its item's."""
    table, confirmed = register.table, set(register.confirmed_rows)
    evaluated = {
        (index, ruling.subject[1]): None
        for index, item in enumerate(evaluation.items)
        for ruling in item.rulings
        if ruling.subject[0] == "lot"
    }
    registered = {(holding.item_index, holding.lot) for _, holding, _ in rows}
    spellings: dict[tuple[object, ...], str] = {(index, folded(lot)): lot for index, lot in evaluated}
    unmatched = {(index, outline(lot)): lot for index, lot in evaluated if (index, lot) not in registered}
    depots: dict[str, str] = {}
    for label, holding, _ in rows:
        index, lot, depot = holding.item_index, holding.lot, holding.depot
        if table.row_of(label) in confirmed:
            continue
        others = {"depot": depot and depots.setdefault(folded(depot), depot), "lot": lot}
        if index is not None and (index, lot) not in evaluated:
            others["lot"] = unmatched.get((index, outline(lot))) or spellings.setdefault(
                (index, folded(lot)), lot
            )
        for column, own in (("lot", lot), ("depot", depot)):
            if others[column] != own:
                message = Text('This is nearly, but not exactly, "{name}".', name=others[column])
                remedy = Text(
                    "If they are the same, write the name one way. If not, add {row} to the register's keep_rows.",
                    row=str(table.row_of(label)),
                )
                yield table.problem(label, column, message, remedy)

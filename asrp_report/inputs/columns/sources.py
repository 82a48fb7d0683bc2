"""How one column of the file gives values to a declared column, and what its unit does to them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from ...model.errors import Problem
from ...wording.text import Text
from ..headers.names import Match, is_label, is_measure, is_summed, key, units_in
from ..quoting import quoted
from ..schema import Column, ColumnKind
from ..spelling import units

if TYPE_CHECKING:
    from ..sheet import Sheet

_TIME_UNITS = {"years": Text("years"), "months": Text("months"), "weeks": Text("weeks"), "days": Text("days")}


@dataclass(eq=False)
class Source:
    declared: Column
    position: int
    header: str
    concept: str
    form: Literal["plain", "fraction", "outcome", "class", "within", "implied"] = "plain"
    """A value as it stands; a side of "2/36"; one round's result; a defect class; a lot or year in a heading;
    a count that was worked out from a percentage or a running total."""
    units: tuple[str, ...] = ()
    factor: float = 1
    block: int | None = None
    """`None` for a column that all blocks share."""
    order: str = ""
    """Of a fraction, as in "failed/tested"."""
    yes_is_failure: bool = False
    is_ticked: bool = False
    """Any mark means yes."""
    blank_is_zero: bool = False

    @property
    def kind(self) -> ColumnKind:
        return self.declared.kind

    @property
    def is_label(self) -> bool:
        return is_label(self.declared)

    @property
    def is_measure(self) -> bool:
        return is_measure(self.declared)

    @property
    def is_summed(self) -> bool:
        return is_summed(self.declared) and self.form in ("plain", "fraction")


def plain_source(sheet: Sheet, position: int, match: Match) -> Source:
    column, factor = match.column, 1.0
    if column.name == "age" and position >= 0 and not any(map(units.known, match.units)):
        months = [unit for unit in units_in(sheet.title(position)) if unit == "months"]
        match = match._replace(units=(*match.units, *months))
    for unit in match.units:
        if is_summed(column):
            factor = units.factor(unit) or factor
        elif (
            (typed := units.years_in(unit)) and (own := units.years_in(column.unit)) and column.name == "age"
        ):
            factor = typed / own
    header = sheet.header.texts[position] if position >= 0 else ""
    concept = sheet.names.concepts[column.name]
    return Source(
        column, position, header or sheet.title(position), concept, units=match.units, factor=factor
    )


def check_units(sheet: Sheet, source: Source) -> Source:
    """Refuses a unit that would change the meaning of the values unnoticed."""
    column, header = source.declared, quoted(source.header)
    if column.kind not in ("count", "number") or source.form != "plain":
        return replace(source, factor=1)
    for unit in source.units:
        if source.factor != 1 and units.factor(unit):
            factor = source.factor
            sheet.note(
                Text("The values of {header} were multiplied by {factor:,}.", header=header, factor=factor)
            )
        elif source.factor != 1 and units.years_in(unit):
            own = _TIME_UNITS.get(str(column.unit), column.unit)
            sheet.note(Text("The values of {header} were converted to {unit}.", header=header, unit=own))
        elif message := unit_conflict(column, unit) or _unit_fault(sheet, source, unit):
            sheet.log.add(Problem(message, unit_remedy(column), row=sheet.header_row, column=source.header))
        elif not units.is_neutral(unit) and not (column.unit and units.known(unit)):
            sheet.note(Text("The values of {header} were taken as they stand.", header=header))
    return source


def _unit_fault(sheet: Sheet, source: Source, unit: str) -> Text | None:
    """A share is never a count. Any other odd unit stands if the spec gives the whole header."""
    column = source.declared
    is_odd = units.hints_at_scale(unit) or (is_summed(column) and units.is_cumulative(unit))
    is_odd |= column.name == "age" and not column.unit and units.is_other_time(unit)
    is_confirmed = key(source.header) in map(key, sheet.options.columns.get(column.name, ()))
    if (is_summed(column) and units.is_share(unit)) or (is_odd and not is_confirmed):
        return Text(
            'The unit "{unit}" is not the one in which "{name}" is read.', unit=unit, name=column.name
        )
    return None


def unit_conflict(column: Column, unit: str) -> Text | None:
    own, stated = units.known(str(column.unit)), units.known(unit)
    is_counted_otherwise = column.name == "age" and column.unit and not own and units.is_other_time(unit)
    if not is_counted_otherwise and (not own or not stated or own == stated or not is_measure(column)):
        return None
    return Text(
        'The file gives "{name}" in {stated}, but the analysis is set to {unit}.',
        name=column.name,
        stated=unit,
        unit=column.unit,
    )


def unit_remedy(column: Column) -> Text:
    if column.unit_setting:
        return Text(
            "Set {setting} to the unit of the file and give every limit in it, or convert the values.",
            setting=column.unit_setting,
        )
    return Text("Convert the values and remove the unit.")

"""How a plugin declares the tables that it reads."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from ..model.errors import Problem
from ..wording.text import Phrase

if TYPE_CHECKING:
    from .table import InputTable

ColumnKind = Literal["text", "lot", "count", "number", "year", "date", "flag", "choice"]
Range = tuple[float, float]


@dataclass(frozen=True)
class Column:
    """One column. Its header is `name` or one of `aliases`, in any case and spacing.

    | kind | in the frame | missing |
    |---|---|---|
    | `text`, `lot`, `choice` | `str` | `None` |
    | `count` (whole, not negative), `year` | `Int64` | `pd.NA` |
    | `number` | `float64` | NaN |
    | `date` | `datetime64` | `NaT` |
    | `flag` (hit/miss, pass/fail, O/X, 1/0) | `boolean` | `pd.NA` |
    """

    name: str
    kind: ColumnKind
    description: Phrase
    _: KW_ONLY
    required: bool = False
    """The column must exist, and no row may leave it empty."""
    aliases: Sequence[str] = ()
    """Other headers. The first in Hangul heads the column in a Korean workbook from `init`."""
    minimum: float | None = None
    maximum: float | None = None
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For `choice`: each value with its other spellings."""
    additive: bool = False
    """A `number` that a total row must sum, as it must every `count`."""
    from_lot_number: bool = False
    """A `year` that is read from MIL-STD-1168 lot numbers where the column is absent."""
    unit: str | Callable[[Any], str | None] | None = None
    """Of a `number`, or a function of the settings that gives it. An `age` in another unit of time is converted;
    any other value that the file states in another unit is refused."""
    unit_setting: str | None = None
    """The setting that gives the unit, for the remedy."""
    plausible: Range | Callable[[Any], Range | None] | None = None
    """The least and greatest believable value, or a function of the settings that gives them. A value outside
    is refused until the spec confirms its row, and is then named in a caution."""
    bounds: bool = False
    """A `number` may be written as a bound, "<0.05": see `InputTable.sides`."""
    with_day: bool = False
    """A `year` keeps the date where one is typed: see `InputTable.dates`."""
    signs: Mapping[str, str] = field(default_factory=dict)
    """Words in lower case that stand for the sign of a `number`, before or after it: `{"left": "-"}`."""


@dataclass(frozen=True)
class Input:
    """One table. `name` is its key in the spec and in the `tables` that `analyse` receives."""

    name: str
    description: Phrase
    columns: Sequence[Column]
    _: KW_ONLY
    required: bool = True
    one_of: Sequence[Sequence[str]] = ()
    """Groups of columns of which the file must have at least one each."""
    repeats_expected: bool = False
    """Identical rows are normal (one row per shot), so they raise no caution."""
    check: Callable[[InputTable], Iterable[Problem]] | None = None
    """Faults that span columns or rows. It sees the rows whose cells were all readable."""


def in_force(declared: Input, settings: object | None) -> Input:
    """With each unit and range that depends on the settings worked out, or dropped if there are none."""

    def worked_out(value: Any) -> Any:
        return (None if settings is None else value(settings)) if callable(value) else value

    columns = [
        replace(c, unit=worked_out(c.unit), plausible=worked_out(c.plausible)) for c in declared.columns
    ]
    return replace(declared, columns=columns)


def unmet(declared: Input, found: Collection[str]) -> list[list[str]]:
    """The required columns, and groups of which one is required, that are not among those found."""
    groups = [[column.name] for column in declared.columns if column.required]
    return [list(group) for group in (*groups, *declared.one_of) if not any(name in found for name in group)]

"""The types of declared settings, and the way between a form's texts and a spec's values.

Nothing is judged here: a text that does not convert goes into the spec as typed, and the pipeline refuses it.
"""

import dataclasses
import datetime
import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import tomli_w
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ..model.settings import Probability

Kind = Literal[
    "text", "number", "probability", "date", "choice", "free", "lines", "group", "tuple", "rows", "pairs"
]
Typed = dict[str, str]
"""What was typed, by dotted path: `tiers.0.confidence`."""
_DEEPEST = 4
_NUMBER = re.compile(r"[-+]?(\d{1,18}(\.\d*)?|\.\d+)(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)


@dataclass(frozen=True)
class FieldType:
    """What a setting holds. `lines`, `rows` and `pairs` have an `element`; a `group` and a `tuple` have `members`."""

    kind: Kind
    choices: Sequence[object] = ()
    members: Mapping[str, "FieldType"] = dataclasses.field(default_factory=dict)
    element: "FieldType | None" = None
    declared: FieldInfo | None = None

    @property
    def default(self) -> object:
        if self.declared is None or self.declared.is_required():
            return None
        return self.declared.get_default(call_default_factory=True, validated_data={})

    def only(self, keys: Sequence[str]) -> "FieldType":
        return replace(self, members={key: self.members[key] for key in keys if key in self.members})

    def without(self, *keys: str) -> "FieldType":
        return self.only([key for key in self.members if key not in keys])


def field_type_of(annotation: Any, depth: int = 0, metadata: Sequence[object] = ()) -> FieldType:
    """From a type annotation, such as a class of settings."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    kind = origin or annotation
    if origin is Annotated:
        return field_type_of(arguments[0], depth, (*metadata, *arguments[1:]))
    if origin in (Union, UnionType):
        options = [option for option in arguments if option is not NoneType]
        return field_type_of(options[0], depth, metadata) if len(options) == 1 else FieldType("free")
    if origin is Literal or kind is bool:
        return FieldType("choice", arguments or (True, False))
    if not isinstance(kind, type) or depth > _DEEPEST:
        return FieldType("free")
    if issubclass(kind, Enum):
        return FieldType("choice", [member.value for member in kind])
    if kind in (int, float):
        return FieldType("probability" if get_args(Probability)[1] in metadata else "number")
    if kind in (str, datetime.date):
        return FieldType("text" if kind is str else "date")
    if issubclass(kind, BaseModel):
        members = {
            info.alias or name: replace(
                field_type_of(info.annotation, depth + 1, info.metadata), declared=info
            )
            for name, info in kind.model_fields.items()
        }
        return FieldType("group", members=members)
    return _collection(
        kind, [field_type_of(a, depth + 1) for a in arguments if a is not ...], ... in arguments
    )


def _collection(kind: type, parts: list[FieldType], is_open: bool) -> FieldType:
    if issubclass(kind, Mapping) and len(parts) == 2:
        return FieldType("pairs", element=FieldType("tuple", members={"key": parts[0], "value": parts[1]}))
    if kind is tuple and parts and not is_open:
        return FieldType("tuple", members={str(place): part for place, part in enumerate(parts, 1)})
    if issubclass(kind, Sequence | set | frozenset) and len(parts) == 1:
        is_plain = parts[0].kind in ("text", "number", "probability")
        return FieldType("lines" if is_plain else "rows", element=parts[0])
    return FieldType("free")


def below(path: str, part: object) -> str:
    """The path of a member or a row."""
    return f"{path}.{part}" if path else str(part)


def row_numbers(typed: Typed, path: str) -> list[int]:
    """The rows that the form has under this path."""
    pattern = re.compile(rf"{re.escape(path)}\.(\d{{1,6}})(\.|$)")
    return sorted({int(match[1]) for key in typed if (match := pattern.match(key))})


def add_row(typed: Typed, path: str) -> str:
    """Adds an empty row to a list, and returns its path."""
    typed[row := below(path, max(row_numbers(typed, path), default=-1) + 1)] = ""
    return row


def remove_row(typed: Typed, row: str) -> None:
    """Forgets all that was typed in a row."""
    for key in [key for key in typed if f"{key}.".startswith(f"{row}.")]:
        del typed[key]


def value_of(field: FieldType, typed: Typed, path: str = "") -> Any:
    """The value for the spec, or `None` where nothing is typed."""
    if field.kind in ("group", "tuple"):
        values = {key: value_of(member, typed, below(path, key)) for key, member in field.members.items()}
        given = {key: value for key, value in values.items() if value is not None}
        return (given if field.kind == "group" else [given.get(key, "") for key in values]) if given else None
    text = typed.get(path, "").replace("\r\n", "\n").strip()
    if field.element is None:
        return _scalar(field, text) if text else None
    if field.kind == "lines":
        return [_scalar(field.element, line.strip()) for line in text.split("\n") if line.strip()] or None
    rows = [value_of(field.element, typed, below(path, number)) for number in row_numbers(typed, path)]
    rows = [row for row in rows if row is not None]
    if field.kind == "pairs" and len(table := {str(key): value for key, value in rows}) == len(rows):
        return table or None
    return rows or None  # pairs too if a key is repeated, so that they are refused and none is lost


def _scalar(field: FieldType, text: str) -> object:
    if field.kind == "choice":
        return next((choice for choice in field.choices if as_text(choice) == text), text)
    if field.kind in ("number", "probability") and _NUMBER.fullmatch(
        plain := unicodedata.normalize("NFKC", text)
    ):
        return int(plain) if plain.lstrip("+-").isdecimal() else float(plain)
    with suppress(ValueError, RecursionError):
        if field.kind == "date":
            return datetime.date.fromisoformat(text)
        if field.kind == "free" and text[0] in "[{":
            return tomllib.loads(f"value = {text}")["value"]
    return text


def typed_of(field: FieldType, value: object, path: str = "") -> Typed:
    """The texts that `value_of` turns back into this value."""
    parts: list[tuple[FieldType, object, object]]
    if field.kind == "group" and isinstance(value, Mapping):
        parts = [(member, value[key], key) for key, member in field.members.items() if key in value]
    elif field.kind == "tuple" and isinstance(value, list | tuple):
        parts = [
            (member, part, key) for (key, member), part in zip(field.members.items(), value, strict=False)
        ]
    elif field.kind == "lines" and isinstance(value, list | tuple):
        return {path: "\n".join(map(as_text, value))}
    elif field.element and isinstance(value, list | tuple | Mapping):
        rows = value.items() if isinstance(value, Mapping) else value
        parts = [(field.element, row, number) for number, row in enumerate(rows)]
    else:
        return {} if value is None else {path: as_text(value)}
    return {
        k: text for member, part, key in parts for k, text in typed_of(member, part, below(path, key)).items()
    }


def as_text(value: object) -> str:
    """A value of a spec as one would type it."""

    def inner(part: object) -> str:
        is_plain = not isinstance(part, Mapping | list | tuple)
        return tomli_w.dumps({"v": part})[4:].strip() if is_plain else as_text(part)

    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{inner(str(key))} = {inner(part)}" for key, part in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(inner, value)) + "]"
    if isinstance(value, Enum):
        return as_text(value.value)
    return str(value).lower() if isinstance(value, bool) else str(value)

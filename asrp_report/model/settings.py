"""Typed settings that refuse unknown keys, and their errors in the user's terms."""

import contextlib
import difflib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, ValidationInfo, field_validator
from pydantic_core import ErrorDetails

from ..wording.text import Text
from .errors import InputError, Problem


def _parse_probability(value: object) -> float:
    text = unicodedata.normalize("NFKC", str(value)).strip().replace(",", ".")
    fraction = Decimal("NaN")
    with contextlib.suppress(InvalidOperation):
        fraction = Decimal(text.removesuffix("%").strip())
    if not fraction.is_finite() or abs(fraction.adjusted()) > 99:
        raise InputError(Problem(Text("This is not a probability."), Text('Write it like 0.9 or "90%".')))
    if text.endswith("%"):
        fraction /= 100
    elif 1 < fraction < 100:
        remedy = Text('Write {fraction} or "{given}%".', fraction=str(fraction / 100), given=text)
        raise InputError(Problem(Text("A probability lies between 0 and 1."), remedy))
    if not 0 < float(fraction) < 1:
        message = Text("This must lie strictly between 0 and 1: no test can show 0% or 100%.")
        raise InputError(Problem(message, Text('Write it like 0.9 or "90%".')))
    return float(fraction)


Probability = Annotated[float, BeforeValidator(_parse_probability)]
"""Strictly between 0 and 1. Accepts `0.9` and `"90%"`; refuses a bare `90` with the remedy."""


class Settings(BaseModel):
    """Base class of a plugin's settings: a frozen pydantic model that refuses unknown keys.

    Give each field a `description`; it becomes the option's help. A validator reports a fault by
    raising `InputError(Problem(message, remedy, setting=name))`.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_stray_switch(cls, value: object, info: ValidationInfo) -> object:
        # pydantic would read `true` as the number 1.
        annotation = cls.model_fields[info.field_name or ""].annotation
        if isinstance(value, bool) and bool not in (annotation, *get_args(annotation)):
            raise InputError(Problem(Text("This setting is not a switch."), Text("Give it a value.")))
        return value


Model = TypeVar("Model", bound=BaseModel)


def parse_settings(
    model: type[Model], values: object, file: str | None, prefix: str = "", other_keys: Iterable[str] = ()
) -> Model:
    """Validate `values`, listing every fault. `other_keys` are also offered for a misspelt key."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        others = list(other_keys)
        problems = [p for fault in error.errors() for p in _problems(model, fault, file, prefix, others)]
        raise InputError(*problems) from None


def suggestion(word: str, known: Sequence[str]) -> Text:
    """The remedy for a misspelt name: the nearest known one, or all of them."""
    close = difflib.get_close_matches(word.lower().replace("-", "_"), known, n=1)
    if close:
        return Text('Did you mean "{name}"?', name=close[0])
    return Text("Choose from: {names:, }.", names=sorted(known))


def _problems(
    model: type[BaseModel], fault: ErrorDetails, file: str | None, prefix: str, other_keys: list[str]
) -> Iterator[Problem]:
    path = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    name = (prefix + path).lstrip(".") or None
    value = None if isinstance(fault["input"], Mapping) else fault["input"]
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        for inner in cause.problems:
            shown = value if inner.value is None else inner.value
            yield Problem(inner.message, inner.remedy, file, setting=inner.setting or name, value=shown)
    elif fault["type"] == "extra_forbidden":
        known = _keys_at(model, fault["loc"][:-1]) + (other_keys if len(fault["loc"]) == 1 else [])
        remedy = suggestion(str(fault["loc"][-1]), known)
        yield Problem(Text("There is no such setting."), remedy, file, setting=name)
    else:
        yield Problem(_explain(fault), None, file, setting=name, value=value)


def _keys_at(model: type[BaseModel], path: Sequence[int | str]) -> list[str]:
    for part in path:
        if part in model.model_fields:
            model = next(_models_in(model.model_fields[str(part)].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _explain(fault: ErrorDetails) -> Text | str:
    kind, context = fault["type"], fault.get("ctx", {})
    limit = next(iter(context.values()), None)
    explanations = {
        "missing": Text("This setting is required. Add it."),
        "greater_than_equal": Text("It must be at least {limit}.", limit=limit),
        "greater_than": Text("It must be above {limit}.", limit=limit),
        "less_than_equal": Text("It must be at most {limit}.", limit=limit),
        "less_than": Text("It must be below {limit}.", limit=limit),
        "literal": Text("Choose from: {names:, }.", names=[str(limit).replace(" or ", ", ")]),
        "int_": Text("It must be a whole number, without separators or a unit."),
        "float_": Text("It must be a number, without separators or a unit."),
        "finite_": Text("It must be a number, without separators or a unit."),
        "bool_": Text("It must be true or false."),
        "date_": Text("It must be a date, written like 2010-01-15."),
        "string_type": Text("It must be text: put it in quotes."),
        "string_too_short": Text("It must not be empty."),
        "too_short": Text("It has too few entries."),
        "list_": Text('It must be a list, written like ["a", "b"].'),
        "tuple_": Text('It must be a list, written like ["a", "b"].'),
        "dict_": Text('It must be a table, written like {{ key = "value" }}.'),
        "model_": Text('It must be a table, written like {{ key = "value" }}.'),
    }
    found = next((text for start, text in explanations.items() if kind.startswith(start)), None)
    return found or fault["msg"].removeprefix("Value error, ").rstrip(".") + "."

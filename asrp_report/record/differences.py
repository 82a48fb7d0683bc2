"""Where two JSON values differ."""

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

IDENTITIES = ("subject", "lot", "year", "id", "name", "key", "age")
QUANTITY = re.compile("[a-z][a-z0-9_]*")
"""A key that names a quantity, as opposed to a lot or a year."""
_LONGEST_VALUE = 90
ABSENT = object()


class Tolerance(NamedTuple):
    """How far two fractions may lie apart and count as one. Whole numbers must be equal."""

    relative: float
    absolute: float


EXACT, ROUNDING_ERROR = Tolerance(0, 0), Tolerance(1e-6, 1e-12)


class Difference(NamedTuple):
    """One value that differs, and the keys that lead to it. A side that lacks it is `ABSENT`."""

    path: tuple[str, ...]
    old: Any
    new: Any

    @property
    def key(self) -> str:
        return ".".join(self.path).replace(".[", "[")

    def shown(self) -> tuple[str | None, str | None]:
        """Both values, with as many digits as it takes to tell them apart."""
        for digits in range(5, 18):
            old, new = _shown(self.old, digits), _shown(self.new, digits)
            if old != new:
                break
        return old, new


def differences(
    old: Any, new: Any, path: tuple[str, ...] = (), tolerance: Tolerance = ROUNDING_ERROR
) -> Iterator[Difference]:
    if isinstance(old, list) and isinstance(new, list) and _are_nested(old, new):
        old, new = _keyed(old, new)
    if isinstance(old, dict) and isinstance(new, dict):
        for key in {**new, **old}:
            yield from differences(old.get(key, ABSENT), new.get(key, ABSENT), (*path, key), tolerance)
    elif not are_same(old, new, tolerance):
        yield Difference(path, old, new)


def are_same(old: Any, new: Any, tolerance: Tolerance) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(are_same(a, b, tolerance) for a, b in zip(old, new, strict=True))
    kinds = {type(old), type(new)}
    if float in kinds and kinds <= {float, int} and max(abs(old), abs(new)) < 1e308:
        return math.isclose(old, new, rel_tol=tolerance.relative, abs_tol=tolerance.absolute)
    return bool(old == new) and (bool not in kinds or len(kinds) == 1)


def _are_nested(*lists: Sequence[Any]) -> bool:
    """A short list of plain values reads better whole."""
    return any(len(one) > 6 or any(isinstance(member, dict | list) for member in one) for one in lists)


def _keyed(old: Sequence[Any], new: Sequence[Any]) -> tuple[Mapping[str, Any], Mapping[str, Any]]:
    """Entries by their own name where they have one, so that one more lot does not shift all the others."""
    for field in IDENTITIES:
        before, after = (
            {f"[{entry[field]}]": entry for entry in entries if isinstance(entry, dict) and field in entry}
            for entries in (old, new)
        )
        if (len(before), len(after)) == (len(old), len(new)):
            return before, after
    return {f"[#{n}]": e for n, e in enumerate(old, 1)}, {f"[#{n}]": e for n, e in enumerate(new, 1)}


def _shown(value: Any, digits: int) -> str | None:
    if value is ABSENT or value is None:
        return None
    if isinstance(value, float):
        return f"{value:.{digits}g}"
    if isinstance(value, list):
        text = "[" + ", ".join(_shown(member, digits) or "–" for member in value[:20]) + "]"
    elif isinstance(value, dict):
        pairs = [(key, member) for key, member in value.items() if member is not None][:20]
        text = "{" + ", ".join(f"{key} = {_shown(member, digits)}" for key, member in pairs) + "}"
    else:
        text = value if isinstance(value, str) else json.dumps(value)
    return abridged(text)


def abridged(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_VALUE else line[: _LONGEST_VALUE - 1] + "…"

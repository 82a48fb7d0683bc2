"""Whether a recomputed result is the recorded one: in what was computed, and in how it is worded."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from ..wording.text import Phrase
from .change_wording import change_line
from .changes import changes_between
from .leaves import differences
from .results import Result

_VERSIONS = {"software", "plugin_version"}
_WORDING = {"title", "name", "source", "meaning", "reason", "text", "detail", "notes"}
_USERS_OWN = ("values", "settings", "report", "override", "files")


def computed_differences(recorded: Mapping[str, Any], fresh: Mapping[str, Any]) -> list[Phrase]:
    """Codes first. Raises `ValueError` or `LookupError` if `recorded` is not a result."""
    changes = changes_between(Result.model_validate(recorded), Result.model_validate(fresh))
    lines: list[Phrase] = [change_line(c) for c in changes if c.kind not in ("setting", "input")]
    return lines or _lines(recorded, fresh, _VERSIONS | _WORDING)


def worded_differences(recorded: Mapping[str, Any], fresh: Mapping[str, Any]) -> list[Phrase]:
    return _lines(recorded, fresh, _VERSIONS)


def without_later_keys(fresh: Any, recorded: Any) -> Any:
    """A later release may add keys to the result, which is no disagreement."""
    if isinstance(fresh, dict) and isinstance(recorded, dict):
        return {key: without_later_keys(one, recorded[key]) for key, one in fresh.items() if key in recorded}
    if isinstance(fresh, list) and isinstance(recorded, list) and len(fresh) == len(recorded):
        return list(map(without_later_keys, fresh, recorded))
    return fresh


def _lines(recorded: Any, fresh: Any, skipped: set[str]) -> list[Phrase]:
    found = differences(_without(recorded, skipped), _without(fresh, skipped))
    return ["{}: {} → {}".format(one.key, *(v or "–" for v in one.shown())) for one in islice(found, 1000)]


def _without(value: Any, keys: set[str]) -> Any:
    if isinstance(value, dict):
        return {k: v if k in _USERS_OWN else _without(v, keys) for k, v in value.items() if k not in keys}
    return [_without(member, keys) for member in value] if isinstance(value, list) else value

"""Whether a recomputed result is the recorded one: in its codes, its numbers and its wording."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..record.change_wording import CODES
from ..record.changes import changes_between
from ..record.differences import ABSENT, EXACT, Difference, Tolerance, are_same, differences
from ..record.manifest import Change
from ..record.results import Result

PROCESSOR_NOISE = Tolerance(1e-4, 1e-9)
"""A fit stops where its likelihood is flat, so the last bit of a sum can move a result in its sixth digit."""
_ILL_CONDITIONED = Tolerance(1e-2, 1e-6)
"""A difference within this may still be the processor's, and so is no proof of forgery."""

_VERSIONS = {"software", "plugin_version"}
_USERS_OWN = {"values", "settings", "report", "override", "files"}
"""Nothing under these keys is wording."""
_FACTS = {"code", "file", "id", "kind", "plugin", "rule", "sheet", "standing", "subject", "verdict"}
_FACTS |= {"change", "depot", "gap"}
"""Nor is a text that has one of these keys."""


class Agreement(NamedTuple):
    """What differs between two results."""

    codes: list[Change]
    numbers: list[str]
    wording: list[str]
    has_noise: bool
    """Some fractions differ slightly, so this processor or library does not compute as that one did."""


def compare_results(recorded: Mapping[str, Any], fresh: Mapping[str, Any], same_build: bool) -> Agreement:
    """Another build may add keys and give other cautions without disputing the recorded result."""
    if recorded == fresh:
        return Agreement([], [], [], has_noise=False)
    numbers, wording, has_noise = list[str](), list[str](), False
    for found in differences(recorded, fresh, tolerance=EXACT):
        is_users = not _USERS_OWN.isdisjoint(found.path)
        is_version = not is_users and not _VERSIONS.isdisjoint(found.path)
        is_caution = not is_users and "cautions" in found.path
        is_new_key = found.old is ABSENT and not found.path[-1].startswith("[")
        if is_version or (not same_build and (is_new_key or is_caution)):
            continue
        has_noise |= are_same(found.old, found.new, _ILL_CONDITIONED)
        if not are_same(found.old, found.new, PROCESSOR_NOISE):
            line = "{}: {} → {}".format(found.key, *(value or "–" for value in found.shown()))
            (wording if not is_users and _is_wording(found) else numbers).append(line)
    changes = changes_between(Result.model_validate(recorded), Result.model_validate(fresh))
    return Agreement([c for c in changes if c.kind in CODES.kinds], numbers, wording, has_noise)


def _is_wording(found: Difference) -> bool:
    members = [one for side in (found.old, found.new) for one in (side if isinstance(side, list) else [side])]
    return found.path[-1] not in _FACTS and all(isinstance(m, str | None) or m is ABSENT for m in members)

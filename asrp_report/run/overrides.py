"""The approver's overrides: which recommendation each belongs to, and which one is in force."""

from collections.abc import Sequence
from dataclasses import replace

from ..model.errors import InputError, Problem
from ..model.settings import suggestion
from ..spec.keys import Override
from ..wording.text import Text
from .policy import Policy, Recommendation


def apply_override(
    override: Override, recommendations: list[Recommendation], policy: Policy, key: str
) -> None:
    """Puts the override beside the recommendation for its subject. `key` is its place in the spec."""
    if policy.find_code(override.code) is None:
        raise InputError(policy.unknown_code(override.code, f"{key}.code"))
    matches = [
        index
        for index, recommendation in enumerate(recommendations)
        if recommendation.evidence.subject == override.subject
        and override.kind in (None, recommendation.evidence.kind)
    ]
    if not matches:
        message = Text("The analysis has no such subject.")
        remedy = suggestion(override.subject, [r.evidence.subject for r in recommendations][:30])
    elif len(matches) > 1:
        message, remedy = Text("A lot and a year share this name."), Text('Add kind = "lot" or "year".')
    elif recommendations[matches[0]].override:
        message, remedy = Text("It is defined twice."), Text("Keep one.")
    else:
        recommendations[matches[0]] = replace(recommendations[matches[0]], override=override)
        return
    raise InputError(Problem(message, remedy, setting=f"{key}.subject", value=override.subject))


def override_in_force(opinions: Sequence[Recommendation], policy: Policy) -> Override | None:
    """The override that decides a subject's code, given each analysis's recommendation for it."""
    if not any(one.override for one in opinions):
        return None
    letters = [(one.rule.code, one.override.code if one.override else None) for one in opinions]
    index = index_in_force(letters, [code.letter for code in policy.code])
    return None if index is None else opinions[index].override


def index_in_force(codes: Sequence[tuple[str | None, str | None]], scale: Sequence[str]) -> int | None:
    """Takes each analysis's recommended and assigned letter, and all the letters from the least severe.

    An override does not lift another analysis's code that is more severe than the one which it replaces.
    Of several overrides the most severe is in force.

    >>> [index_in_force(codes, "ADH") for codes in ([("H", "A"), ("D", None)], [("H", None), ("D", "A")])]
    [0, None]
    """
    rank: dict[str | None, int] = {letter: place for place, letter in enumerate(scale)}
    ranks = [(rank.get(own, -1), rank.get(assigned, -1)) for own, assigned in codes]
    worst = max((own for own, assigned in ranks if assigned < 0), default=-1)
    able = [
        index for index, (own, assigned) in enumerate(ranks) if assigned >= 0 and max(own, assigned) >= worst
    ]
    return max(able, key=lambda index: ranks[index][1], default=None)

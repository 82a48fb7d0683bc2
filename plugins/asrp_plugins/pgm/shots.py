"""The table of shots, and the results taken from it or from the settings."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import normalize

from asrp_report import Column, Input, InputError, InputTable, Problem, Text

from .settings import LARGEST, TrialSettings

if TYPE_CHECKING:
    from .rate.sequential import SequentialPlan

_SPELLINGS = {
    "m": "미터 meter meters metre metres",
    "cm": "센티미터",
    "mm": "밀리미터",
    "km": "킬로미터",
    "ft": "피트 foot feet",
    "yd": "야드 yard yards",
    "inch": "인치 inches",
    "mil": "밀 mils",
    "mrad": "",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}


class Score(NamedTuple):
    shots: int
    hits: int


def _repeated_shots(table: InputTable) -> Iterator[Problem]:
    names = table.frame["shot"].dropna()
    for row in names.index[names.duplicated()]:
        remedy = Text("Keep one row per shot, each with its own name.")
        yield table.problem(row, "shot", Text("This shot is listed twice."), remedy)


SHOTS = Input(
    "data",
    Text("One row per shot. Without it, and without shots and hits, the report is a plan."),
    [
        Column(
            "shot",
            "text",
            Text("The number or name of the shot."),
            aliases=("사격번호", "발사번호", "시험번호", "shot no", "shot number"),
        ),
        Column(
            "hit",
            "flag",
            Text("Whether the shot hit."),
            aliases=("명중여부", "명중", "사격결과", "결과", "hit/miss", "result", "outcome"),
        ),
        Column(
            "miss_distance",
            "number",
            Text("The distance from the centre of the target to the impact."),
            aliases=("오차거리", "탄착오차", "이격거리", "거리오차", "radial error", "radial miss distance"),
            minimum=0,
            maximum=LARGEST,
        ),
    ],
    required=False,
    one_of=[("hit", "miss_distance")],
    repeats_expected=True,
    check=_repeated_shots,
)


def score_of(settings: TrialSettings, table: InputTable | None) -> Score | None:
    if table is not None:
        _require_every_row(table, "hit")
        return Score(len(table.frame), int(table.frame["hit"].sum()))
    if settings.shots is None or settings.hits is None:
        return None
    return Score(settings.shots, settings.hits)


def require_timely_stop(table: InputTable, plan: SequentialPlan) -> None:
    """The order of firing is that of the shot numbers, or else that of the rows."""
    frame = table.frame
    if all(isinstance(name, str) and name.isdecimal() for name in frame["shot"]):
        frame = frame.sort_values("shot", key=lambda names: names.map(int), kind="stable")
    last = plan.stopping_point(frame["hit"])
    if last is not None and last < len(frame):
        message = Text("The sequential plan ends the trial with this shot, but further shots follow.")
        remedy = Text("List the shots in the order fired, and leave out any that were fired after the stop.")
        raise InputError(table.problem(frame.index[last - 1], "hit", message, remedy))


def distances_of(table: InputTable, unit: str) -> list[float]:
    """In rising order, so that the order of the rows changes no sum."""
    _require_every_row(table, "miss_distance")
    _require_unit(table, unit)
    distances: list[float] = sorted(table.frame["miss_distance"].tolist())
    if distances[-1] < 1e-9:
        message = Text("Every miss distance is 0, so no CEP can be estimated.")
        remedy = Text("Give the measured distances, or score the shots in a hit column.")
        raise InputError(table.problem(None, "miss_distance", message, remedy))
    return distances


def _require_unit(table: InputTable, unit: str) -> None:
    """Nothing is converted, so feet in the file must not be judged against metres in the settings."""
    header = normalize("NFKC", table.headers["miss_distance"]).casefold()
    stated = [_UNITS[word] for word in re.findall(r"[a-z]+|[가-힣]+", header) if word in _UNITS]
    expected = normalize("NFKC", unit).casefold()
    if stated and _UNITS.get(expected, expected) not in stated:
        message = Text(
            "The header gives the distances in {stated}, but distance_unit is {unit}.",
            stated=stated[-1],
            unit=unit,
        )
        remedy = Text(
            "Set distance_unit to {stated}, and give every CEP and sigma in that unit.", stated=stated[-1]
        )
        raise InputError(table.problem(None, "miss_distance", message, remedy))


def _require_every_row(table: InputTable, column: str) -> None:
    empty = table.frame.index[table.frame[column].isna()]
    if len(empty):
        message = Text("This shot has no result, and leaving it out could flatter the weapon.")
        remedy = Text("Fill it in, or delete the row if the shot was declared void.")
        raise InputError(
            *(table.problem(row, column, message, remedy) for row in empty[:20]), total=len(empty)
        )

"""The columns of the table of shots."""

from collections.abc import Iterator
from typing import Any

from asrp_report import Column, Input, InputTable, Problem, Text

from .reading.counts import check_counts
from .settings import LARGEST, TrialSettings

_MOST_SHOTS = 100_000


def _unit(settings: TrialSettings) -> str | None:
    """Distances beside the hits of a trial of the hit rate are not judged."""
    is_of_hits = settings.required_cep is None and settings.required_hit_rate is not None
    return None if is_of_hits else settings.distance_unit


def _aliases(headers: str) -> list[str]:
    return headers.split(", ")


def _signs(plus: str, minus: str) -> dict[str, str]:
    return dict.fromkeys(plus.split(), "+") | dict.fromkeys(minus.split(), "-")


def _faults(table: InputTable) -> Iterator[Problem]:
    yield from check_counts(table)
    names = table.frame["shot"].dropna()
    for row in names.index[names.duplicated()]:
        remedy = Text("Keep one row per shot, each with its own name.")
        yield table.problem(row, "shot", Text("This shot is listed twice."), remedy)


_DISTANCE: dict[str, Any] = {"maximum": LARGEST, "unit": _unit, "unit_setting": "distance_unit"}
SHOTS = Input(
    "data",
    Text("One row per shot, or per day or series. Without any results, the report is a plan."),
    [
        Column(
            "shot",
            "text",
            Text("The number or name of the shot."),
            aliases=_aliases(
                "사격번호, 발사번호, 시험번호, 사격순번, 발사순번, shot no, shot number, shot id"
            ),
        ),
        Column(
            "hit",
            "flag",
            Text("Whether the shot hit."),
            aliases=_aliases(
                "명중여부, 명중, 사격결과, 결과, 명중결과, 성공, hit/miss, hit or miss, hits, on target, "
                "result, outcome, 표적명중, target hit, target hits"
            ),
        ),
        Column(
            "miss",
            "flag",
            Text("A mark for a miss, where hits and misses have a column each."),
            aliases=_aliases(
                "불명중, 미명중, 비명중, 빗나감, 실패, misses, missed, off target, fail, failure"
            ),
        ),
        # No minimum: 거리오차 is also the signed range error, which `impacts` tells by the column beside it.
        Column(
            "miss_distance",
            "number",
            Text("The distance from the aim point to the impact."),
            aliases=_aliases(
                "오차거리, 탄착오차, 이격거리, 거리오차, 반경오차, 탄착오차거리, radial error, radial miss, "
                "radial distance, radial miss distance, miss (m), miss (ft)"
            ),
            **_DISTANCE,
        ),
        Column(
            "x",
            "number",
            Text("How far right (+) or left (−) of the aim point the impact is: the deflection error."),
            aliases=_aliases(
                "편의오차, 편의, 편의 방향, 방향오차, 방위오차, 좌우, 좌우오차, 좌우편차, 횡오차, 횡편차, "
                "횡방향오차, 횡방향, 방향편차, 방위편차, 편의편차, 편각오차, 편각편차, "
                "수평오차, 수평편차, x오차, x편차, x좌표, x축, x축오차, 탄착 x, deflection, "
                "deflection error, deflection miss, "
                "cross-range, cross-range error, cross-range miss, lateral error, horizontal error, "
                "azimuth error, x error, x offset, x miss, impact x, dx, left/right, "
                "cross-track, cross-track error, lateral x, horizontal x, azimuth x, 방향 x"
            ),
            signs=_signs("right r 우 우측", "left l 좌 좌측"),
            minimum=-LARGEST,
            **_DISTANCE,
        ),
        Column(
            "y",
            "number",
            Text("How far beyond or above (+) the aim point the impact is: the range error."),
            aliases=_aliases(
                "사거리오차, 사거리편차, 사거리 방향, 사거리(m), 전후, 전후오차, 전후편차, 상하, 상하오차, "
                "상하편차, 종오차, 종방향, 거리편차, "
                "종편차, 종방향오차, 수직오차, 수직편차, 고저오차, y오차, y편차, y좌표, y축, y축오차, 탄착 y, "
                "range error, range miss, range (m), down-range, down-range error, down-range miss, "
                "vertical error, elevation error, y error, y offset, y miss, impact y, dy, long/short, "
                "over/short, along-track, along-track error, range y, y range, vertical y, elevation y, "
                "사거리 y, y 사거리, 거리 y"
            ),
            # No H and L for high and low: L also stands for long.
            signs=_signs("long over high up l o 원 원탄 전 상", "short low down s 근 근탄 후 하"),
            minimum=-LARGEST,
            **_DISTANCE,
        ),
        Column(
            "test_year",
            "year",
            Text("The year or date of the shot."),
            with_day=True,
            aliases=_aliases(
                "시험연도, 사격연도, 사격일, 사격일자, 발사일, 발사일자, 일자, 날짜, date, firing date, date fired, "
                "trial date"
            ),
        ),
        Column(
            "trial",
            "text",
            Text("The trial that the row belongs to, where there was a retest."),
            aliases=_aliases("차수, 시험차수, 회차, 시험단계, 재시험여부, trial no, test no, stage, phase"),
        ),
        Column(
            "tested",
            "count",
            Text("Where a row is a day or a series: its shots."),
            aliases=_aliases(
                "발사수, 사격수, 사격발수, 발사발수, shots, shots fired, rounds fired, number fired, "
                "rounds, attempts, launches, firings, releases, missiles fired, missiles launched, "
                "missiles tested"
            ),
            maximum=_MOST_SHOTS,
        ),
        Column(
            "hit_count",
            "count",
            Text("Where a row is a day or a series: its hits."),
            aliases=_aliases(
                "명중수, 명중, 명중발수, 명중탄, 표적명중, 성공, 성공수, hits, on target, target hits, "
                "hits on target, successes"
            ),
            maximum=_MOST_SHOTS,
        ),
        Column(
            "miss_count",
            "count",
            Text("Where a row is a day or a series: its misses."),
            aliases=_aliases("불명중수, 불명중, 미명중, 비명중, 실패, 실패수, misses, missed, failures"),
            maximum=_MOST_SHOTS,
        ),
    ],
    required=False,
    one_of=[("hit", "miss", "miss_distance", "x", "y", "hit_count")],
    repeats_expected=True,
    check=_faults,
)

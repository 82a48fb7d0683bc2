"""The tables that the analysis reads."""

from typing import Any

from asrp_report import Column, Input, Text

from .reading.checks import check_data

_ALSO_HEADED = {
    "period": "기간, 연도, 년도, year, quarter, month",
    "rounds": "사격발수, 발수, 사격량, 사용량, 운용시간, 총사격발수, 발사탄수, 사격탄수, 고장시점, 사격실적, "
    "소모탄수, 탄약소모량, rounds fired, usage, hours, total rounds, shots fired, ammunition expended, "
    "ammunition fired, round count, rounds at failure",
    "between": "고장간 사격발수, 고장간 발수, 고장간격, 고장간격 발수, 고장간 시간, 고장 사이 발수, "
    "rounds between failures, rounds between stoppages, rounds between malfunctions, "
    "rounds since last failure, rounds since previous failure, time between failures, "
    "rounds since last stoppage, rounds since previous stoppage, rounds since last",
    "start": "시작발수, 시작, start (rounds)",
    "end": "종료발수, 종료, 누적사격발수, 누적발수, end (rounds), cumulative rounds, "
    "cumulative round count, cumulative rounds fired, cumulative usage",
    "failures": "고장건수, 고장수, 고장횟수, 고장발생건수, number of failures, number of failure, failure count, "
    "malfunctions, number of malfunctions, number of malfunction, stoppages, jams, 기능고장, 기능장애",
    "count": "건수, 횟수, 발생건수, 발생횟수, 수량, qty, quantity, occurrences",
    "failure_number": "고장번호, 고장순번, 고장순서, 고장차수, failure no, stoppage no, malfunction no",
    "test_year": "시험연도, 일자, 날짜, 사격일자, 고장일자, 발생일자, date, failure date, date fired",
    "first_day": "시작일, from, start date",
    "last_day": "종료일, to, end date",
    "event": "사건, 사건구분, 이벤트, event type",
    "weapon": "총번, 총기번호, 총기, 화기, 장비번호, 화기번호, 총기 일련번호, serial, serial number, serial no, "
    "system, weapon no, weapon id, rifle, gun, weapon s/n, rifle no, gun no",
    "group": "조립체, 그룹, 부품그룹, 조립체명, group name, assembly",
    "part": "부품명, 부품, 수리부속, 교환수리부속, 품명, part name",
    "date": "정비일자, 정비일, 일자, 날짜, 정비완료일, 교환일자",
    "quantity": "수량, 교환수량, qty",
}
_EVENTS = {
    "failure": "고장, fail, failed, malfunction, F, stoppage, 기능고장, 고장발생",
    "end": "종료, 관측종료, 관측중단, censored, suspension, S, end of test, 시험종료, test complete, "
    "test completed, test ended, end of trial, end of firing, 시험완료, 사격종료, 사격완료",
    "upkeep": "cleaning, cleaned, scheduled cleaning, routine cleaning, lubrication, scheduled maintenance, "
    "preventive maintenance, scheduled inspection, 손질, 총기손질, 정기손질, 주유, 정기정비, 예방정비, 정기점검",
}
_MOST_FAILURES = 1e12


def _column(name: str, kind: Any, description: Text, **options: Any) -> Column:
    return Column(name, kind, description, aliases=tuple(_ALSO_HEADED[name].split(", ")), **options)


def _usage(name: str, description: Text) -> Column:
    is_amount = name in ("rounds", "between")
    return _column(name, "number", description, minimum=0, maximum=1e15, additive=is_amount)


_DATA = [
    _column(
        "period",
        "text",
        Text("Per period: its label, such as 2018 or 2018-Q1. Rows with one label are added up."),
    ),
    _usage(
        "rounds",
        Text("Per period or weapon: its usage. Per event: the weapon's cumulative usage at the event."),
    ),
    _usage("between", Text("Per event, in place of rounds: the usage since the weapon's previous event.")),
    _usage("start", Text("Per period, in place of rounds: the cumulative usage at its start.")),
    _usage("end", Text("Per period, in place of rounds: the cumulative usage at its end.")),
    _column(
        "failures",
        "count",
        Text("The failures of the row. Per period, leave it out to count them from a maintenance log."),
        maximum=_MOST_FAILURES,
    ),
    _column(
        "count", "count", Text("Per event, in place of failures: how many the row stands for; 1 if empty.")
    ),
    _column(
        "failure_number",
        "text",
        Text("Per event: the number of the failure, which puts the rows of between in order."),
    ),
    _column(
        "test_year",
        "year",
        Text("The year or date of the row, where no period tells it. Undated data is taken as current."),
        with_day=True,
    ),
    _column(
        "first_day",
        "date",
        Text("Per period: its first day, where the label is no calendar year, half, quarter or month."),
    ),
    _column("last_day", "date", Text("Per period: its last day.")),
    _column(
        "event",
        "choice",
        Text("Per event: failure, end (of observation), or upkeep such as cleaning."),
        choices={event: tuple(words.split(", ")) for event, words in _EVENTS.items()},
    ),
    _column("weapon", "text", Text("The weapon, where there are several.")),
]
_A_GROUP = Text("The group (assembly) of parts.")
_PART = [
    _column("part", "text", Text("The name of the part."), required=True),
    _column("group", "text", _A_GROUP),
]
_FAILURES = _column(
    "failures", "count", Text("The number of failures."), required=True, maximum=_MOST_FAILURES
)

INPUTS = (
    Input(
        "data",
        Text("Usage and failures: one row per period, per weapon or per event."),
        _DATA,
        one_of=[("rounds", "end", "between")],
        check=check_data,
    ),
    Input(
        "groups",
        Text("Failures by group of parts."),
        [_column("group", "text", _A_GROUP, required=True), _FAILURES],
        required=False,
    ),
    Input("parts", Text("Failures by part; the list may be partial."), [*_PART, _FAILURES], required=False),
    Input(
        "maintenance",
        Text("Raw records of replaced parts, in place of counts of failures."),
        [
            _column("date", "date", Text("The day of the replacement."), required=True),
            *_PART,
            _column(
                "quantity", "count", Text("The units replaced, each one failure; 1 if empty."), maximum=1e9
            ),
        ],
        required=False,
        repeats_expected=True,
    ),
)

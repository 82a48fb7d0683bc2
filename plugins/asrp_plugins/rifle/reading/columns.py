"""The tables that the analysis reads."""

from asrp_report import Column, Input, Text

from .checks import check_data

_MOST_USAGE = 1e15
_MOST_FAILURES = 1e12
_FAILURES = (
    "고장건수", "고장수", "고장횟수", "고장발생건수", "number of failures", "number of failure", "failure count",
    "malfunctions", "number of malfunctions", "number of malfunction",
)  # fmt: skip


def _usage(name: str, description: Text, *aliases: str) -> Column:
    is_amount = name == "rounds"
    return Column(
        name, "number", description, aliases=aliases, minimum=0, maximum=_MOST_USAGE, additive=is_amount
    )


def _failures(description: Text, required: bool = True) -> Column:
    return Column(
        "failures", "count", description, required=required, aliases=_FAILURES, maximum=_MOST_FAILURES
    )


def _group(required: bool = False) -> Column:
    aliases = ("조립체", "그룹", "부품그룹", "조립체명", "group name", "assembly")
    return Column("group", "text", Text("The group (assembly) of parts."), required=required, aliases=aliases)


_PART = Column(
    "part",
    "text",
    Text("The name of the part."),
    required=True,
    aliases=("부품명", "부품", "수리부속", "교환수리부속", "품명", "part name"),
)

_DATA = Input(
    "data",
    Text("Usage and failures: one row per period, or one row per event."),
    [
        Column(
            "period",
            "text",
            Text("Per period: its label, such as 2018 or 2018-Q1. Rows with one label are added up."),
            aliases=("기간", "연도", "년도", "year", "quarter", "month"),
        ),
        _usage(
            "rounds",
            Text("Per period: the usage in it. Per event: the weapon's cumulative usage at the event."),
            *("사격발수", "발수", "사격량", "사용량", "운용시간", "rounds fired", "usage", "hours"),
        ),
        _usage(
            "start",
            Text("Per period, in place of rounds: the cumulative usage at its start."),
            *("시작발수", "시작", "start (rounds)"),
        ),
        _usage(
            "end",
            Text("Per period, in place of rounds: the cumulative usage at its end."),
            *("종료발수", "종료", "누적사격발수", "누적발수", "end (rounds)", "cumulative rounds"),
        ),
        _failures(
            Text("Per period: its failures. Leave it out to count them from a maintenance log."), False
        ),
        Column(
            "first_day",
            "date",
            Text("Per period: its first day, where the label is no calendar year, half, quarter or month."),
            aliases=("시작일", "from", "start date"),
        ),
        Column("last_day", "date", Text("Per period: its last day."), aliases=("종료일", "to", "end date")),
        Column(
            "event",
            "choice",
            Text("Per event: failure, or end (of observation)."),
            aliases=("사건", "사건구분"),
            choices={
                "failure": ("고장", "fail", "failed", "malfunction", "F"),
                "end": ("종료", "관측종료", "관측중단", "censored", "suspension", "S"),
            },
        ),
        Column(
            "weapon",
            "text",
            Text("Per event: the weapon, where there are several."),
            aliases=("총번", "총기번호", "총기", "화기", "장비번호", "serial", "serial number", "system"),
        ),
    ],
    one_of=[("rounds", "end")],
    check=check_data,
)

INPUTS = (
    _DATA,
    Input(
        "groups",
        Text("Failures by group of parts."),
        [_group(required=True), _failures(Text("The number of failures."))],
        required=False,
    ),
    Input(
        "parts",
        Text("Failures by part; the list may be partial."),
        [_PART, _group(), _failures(Text("The number of failures."))],
        required=False,
    ),
    Input(
        "maintenance",
        Text("Raw records of replaced parts, in place of counts of failures."),
        [
            Column(
                "date",
                "date",
                Text("The day of the replacement."),
                required=True,
                aliases=("정비일자", "정비일", "일자", "날짜", "정비완료일", "교환일자"),
            ),
            _PART,
            _group(),
            Column(
                "quantity",
                "count",
                Text("The units replaced, each one failure; 1 if empty."),
                aliases=("수량", "교환수량", "qty"),
                maximum=1e9,
            ),
        ],
        required=False,
        repeats_expected=True,
    ),
)

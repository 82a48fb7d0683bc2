"""What the labels of periods tell: their days on the calendar, or at least their order and their last year."""

import datetime
import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from .names import name_key

Days = tuple[datetime.date, datetime.date]
"""The first day and the last."""

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_YEAR = r"(?P<year>(?:19|20|21)\d\d)(?:년도?)?"
_GAP = r"[-./_,]?"
_SHARES = (
    (3, r"(?:q|qtr|quarter)(?P<n>[1-4])"),
    (3, r"(?P<n>[1-4])(?:st|nd|rd|th)?(?:q|qtr|quarter|분기|/4분기)"),
    (6, r"h(?P<n>[12])"),
    (6, r"(?P<n>[12])(?:st|nd)?h(?:alf)?"),
    (6, r"(?P<n>[상하전후])반기"),
    (1, r"(?P<n>0?[1-9]|1[0-2])월"),
    (1, r"(?P<n>[a-z]{3,9})"),
)
_WORDED = [
    (months, re.compile(pattern))
    for months, share in _SHARES
    for pattern in (_YEAR + _GAP + share, share + _GAP + _YEAR)
]
_NUMBERED = [
    re.compile(_YEAR + r"[-./](?P<n>0?[1-9]|1[0-2])\.?"),
    re.compile(r"(?P<n>0?[1-9]|1[0-2])[-./]" + _YEAR),
    re.compile(_YEAR + r"(?P<n>0[1-9]|1[0-2])"),
]
_YEARS = re.compile(_YEAR + r"(?:[-–~](?P<last>(?:19|20|21)\d\d)년?)?")
# 2018, the 2019 of "2018-2019", and the 2018 of 201803 or 20180301
_ANY_YEAR = re.compile(r"(?<!\d)((?:19|20)\d\d)(?:(?:0[1-9]|1[0-2])(?:\d\d)?)?(?![\d,])")
_MARKED_YEAR = re.compile(r"(?:fy['‘’]?|['‘’`])\d\d(?!\d)|(?<!\d)\d\d(?=년(?!차))")
_UNMARKED_YEARS = (re.compile(r"(?<!\d)\d\d(?!\d)"), re.compile(r"(?<!\d)\d\d(?=\D*$)"))
_MONTH = "|".join(f"{month}|{month[:3]}" for month in _MONTHS)
_DATE = re.compile(
    rf"\d{{4}}[-./](?:0?[1-9]|1[0-2])(?:[-./]\d\d?)?\.?"
    rf"|(?:0?[1-9]|1[0-2]|\d\d?[-./]\d\d?|.*(?:{_MONTH})[-./]?\d?\d?)[-./,]?(?<!\d)\d{{4}}"
)
_SPANS = {
    "quarter|qtr": "Q{}",
    "half": "H{}",
    "month": "{:02}",
    "분기": "{}분기",
    "반기": "H{}",
    "월": "{}월",
}
_BESIDE_WORDS = re.compile(r"(?=.*(?:[a-z]{2}|[가-힣]))\D*\d{4}\D*")
_COUNTED = re.compile(
    r"(?<![a-z])(?:period|phase|stage|step|cycle|interval|block|year|yr|month|quarter|week|wk|day|test|trial|run|"
    r"session|series|serial|batch|lot|no|unit|group|company|battalion|gun|rifle|weapon)s?(?![a-z])"
    r"|\d(?:st|nd|rd|th|[차주기회월일번호]|개월|단계|구간|.?[대단])|기간|구간|단계|주차"
)
"""A number beside these is no year."""
_CYCLES = (12, 52, 53)
_USAGE = re.compile(r"round|rds|발|hour|hrs|시간|km")


def with_year(label: str, year: int, header: str) -> str:
    """The header tells what a bare number counts.

    >>> with_year("3", 2018, "Quarter"), with_year("상", 2018, "반기"), with_year("Mar", 2018, "Month")
    ('2018 Q3', '2018 상반기', '2018 Mar')
    """
    if bare := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th|/4)?", label):
        forms = (form for word, form in _SPANS.items() if re.search(word, header.lower()))
        label = next(forms, "{}").format(int(bare[1]))
    return f"{year} {label}반기" if label in ("상", "하") else f"{year} {label}"


def last_year_in(labels: Collection[str]) -> int | None:
    """Labels are dates only if most of them hold a year: 2000 after 1000 is a mark of usage."""
    years = list(filter(None, map(_year_in, _keys(labels))))
    return max(years) if 2 * len(years) > len(labels) else None


def _year_in(key: str) -> int:
    return 0 if _USAGE.search(key) else max(map(int, _ANY_YEAR.findall(key)), default=0)


def _keys(labels: Collection[str]) -> list[str]:
    """The labels as they are matched, with years of two digits written in full.

    Unmarked, the year is the first or the last such number, if that makes a date of every label and changes
    as slowly as years do. So Dec-25, Jan-26 are months, and Jan-19, Jan-26, Feb-02 are days.
    """
    # "Q2 26" must not close up into one number.
    texts = (re.sub(r"(?<=\d)\s+(?=\d)", "-", label) for label in labels)
    keys, options = [_MARKED_YEAR.sub(_in_full, name_key(text)) for text in texts], []
    for pattern in _UNMARKED_YEARS:
        tried = [key if _year_in(key) else pattern.sub(_in_full, key, count=1) for key in keys]
        years = list(map(_year_in, tried))
        is_slow = 2 * len(set(years)) <= min(len(years), 12) or all(
            abs(b - a) < 2 for a, b in pairwise(years)
        )
        if tried != keys and is_slow and all(map(_is_date, tried)):
            options.append((-len(set(years)), max(years), tried))
    return max(options)[2] if options else keys


def _is_date(key: str) -> bool:
    """A number may count the periods, alone or beside a word such as "week". 14/2015 is a financial year."""
    year = _year_in(key)
    is_financial = re.fullmatch(rf"{(year - 1) % 100:02}[-/]{year}", key)
    is_named = year and _BESIDE_WORDS.fullmatch(key) and not _COUNTED.search(key)
    return not key.isdecimal() and bool(_worded_days(key) or _DATE.fullmatch(key) or is_financial or is_named)


def _in_full(digits: re.Match[str]) -> str:
    return digits[0][:-2].rstrip("'‘’`") + str(1950 + (int(digits[0][-2:]) - 50) % 100)


def calendar_days(labels: Sequence[str]) -> list[Days] | None:
    """The days of each label, if all are beyond doubt calendar years, halves, quarters or months."""
    keys = _keys(labels)
    numbered = [next(filter(None, (p.fullmatch(key) for p in _NUMBERED)), None) for key in keys]
    if _may_be_no_months([match for match in numbered if match]):
        return None
    days = []
    for key, match in zip(keys, numbered, strict=True):
        found = _months(int(match["year"]), int(match["n"]), 1) if match else _worded_days(key)
        if found is None:
            return None
        days.append(found)
    return days


def _may_be_no_months(matches: Sequence[re.Match[str]]) -> bool:
    """2010-11 beside 2011-12 are financial years, and 2010-1 to 2010-4 may be quarters."""
    are_financial = all((int(m["n"]) - int(m["year"])) % 100 in (1, 99) for m in matches)
    are_quarters = all(m["n"] in ("1", "2", "3", "4") for m in matches)
    return bool(matches) and (are_financial or are_quarters)


def _worded_days(key: str) -> Days | None:
    if match := _YEARS.fullmatch(key):
        first, last = int(match["year"]), int(match["last"] or match["year"])
        return _months(first, 1, 12 * (last - first + 1)) if last >= first else None
    for months, pattern in _WORDED:
        if (match := pattern.fullmatch(key)) and (position := _position(match["n"])):
            return _months(int(match["year"]), (position - 1) * months + 1, months)
    return None


def _position(word: str) -> int | None:
    if word.isdecimal():
        return int(word)
    named = (index for index, month in enumerate(_MONTHS, 1) if month.startswith(word))
    return {"상": 1, "하": 2, "전": 1, "후": 2}.get(word) or next(named, None)


def _months(year: int, month: int, count: int) -> Days:
    years, following = divmod(month - 1 + count, 12)
    after = datetime.date(year + years, following + 1, 1)
    return datetime.date(year, month, 1), after - datetime.timedelta(days=1)


def time_ranks(labels: Sequence[str]) -> list[tuple[int, ...]] | None:
    """Keys that put periods without days in order; `None` where the labels leave it in doubt."""
    keys = _keys(labels)
    if all(years := list(map(_year_in, keys))):
        return natural_ranks(keys) or _one_way([b - a for a, b in pairwise(years)], keys)
    # Weeks, months and quarters may run over New Year, so each step is taken the shorter way round.
    places = list(map(_place_in_year, keys))
    cycle = max(12, *places)
    steps = [(b - a + 6) % cycle - 6 for a, b in pairwise(places)]
    is_cyclic = len(keys) > 2 and all(places) and cycle in _CYCLES and max(map(abs, steps)) < 6
    return (is_cyclic and _one_way(steps, keys)) or natural_ranks(keys)


def _place_in_year(key: str) -> int:
    """The first month that the label names, or else its only number, or else 0."""
    if days := _worded_days(f"2000년{key}"):
        return days[0].month
    return int(match[1]) if (match := re.fullmatch(r"\D*(\d\d?)\D*", key)) else 0


def _one_way(steps: Sequence[int], keys: Sequence[str]) -> list[tuple[int, ...]] | None:
    """The order of the file if all steps in time go forward, and its reverse if all go back."""
    ways = {1 if step > 0 else -1 for step in steps if step}
    return [(row * min(ways),) for row in range(len(keys))] if len(ways) == 1 else None


def natural_ranks(labels: Sequence[str]) -> list[tuple[int, ...]] | None:
    """Keys that put labels such as P1, P2, P10 in order; `None` where the numbers leave it in doubt."""
    pieces = [re.split(r"(\d{1,18})", name_key(label)) for label in labels]
    wording = {tuple(re.sub("^(st|nd|rd|th)", "", word) for word in piece[::2]) for piece in pieces}
    if len(wording) > 1 or wording == {("", "월")}:  # Bare months may run over a new year.
        return None
    fields = [_unwrapped(field) for field in zip(*(piece[1::2] for piece in pieces), strict=True)]
    varying = [field for field in fields if len(set(field)) > 1]
    if len(varying) == 2 and _are_years(varying[1]) and not _are_years(varying[0]):
        varying.reverse()
    ranks = list(zip(*varying, strict=True))
    is_clear = len(varying) == 1 or (varying and _are_years(varying[0])) or _are_ranges(ranks)
    return ranks if is_clear and len(set(ranks)) == len(labels) else None


def _unwrapped(field: Sequence[str]) -> list[int]:
    """Years of two digits run 98, 99, 00."""
    numbers = [int(digits) for digits in field]
    if all(len(digits) == 2 for digits in field) and all(n < 40 or n >= 70 for n in numbers):
        is_wrapped = min(numbers) < 10 and max(numbers) >= 90
        return [n + 100 * (is_wrapped and n < 40) for n in numbers]
    return numbers


def _are_years(numbers: Sequence[int]) -> bool:
    return all(1900 <= number < 2200 for number in numbers)


def _are_ranges(ranks: Sequence[tuple[int, ...]]) -> bool:
    """Such as 0-500, 501-1000."""
    flat = [number for rank in sorted(ranks) for number in rank]
    return bool(ranks) and len(ranks[0]) == 2 and flat == sorted(flat)

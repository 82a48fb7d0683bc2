"""Tables 3 to 10 of the study, recomputed."""

from asrp_report import PublishedTable, PublishedValue, Text

from .model.bounds import rate
from .model.counts import Count, total
from .model.fisher import exact_p
from .model.homogeneity import p_worse
from .model.pooling import pool_steps

STUDY = Text(
    "Yoon and Lee, “저장탄약의 품목별 신뢰도평가 사례 연구” (a case study of the reliability assessment of stockpile "
    "ammunition by item). In Korean."
)

_CUT_OFF = Text("The study cuts off the last digit instead of rounding it.")
_WRONG_TOTAL = Text("The table's own total, 563 of 720, is 78.2% with a bound of 76.1%.")
_NOT_DOUBLED = Text("The groups are of equal size, so the two-sided p is twice the one-sided.")
_MISCOUNT = Text("The study's Table 7 sums to 191 successes. The p-values here use the printed 189.")
_ERRATA = {
    "0.439944": ("0.439945", _CUT_OFF),
    "72.1": ("78.2", _WRONG_TOTAL),
    "69.5": ("76.1", _WRONG_TOTAL),
    "4.4162e-31": ("4.4106e-31", _NOT_DOUBLED),
    "189": ("191", _MISCOUNT),
    "7.8879e-69": ("7.8880e-69", _CUT_OFF),
}
"""The values that the study misprints, each with the right one and the reason."""

# Name, tested, failed, and the printed reliability and lower bound in percent.
_TABLE_3 = (
    "86-1 36 2 94.4 85.9; 86-2 36 1 97.2 89.6; 86-3 36 0 100 93.8; 96-1 36 3 91.7 82.4; 96-2 36 1 97.2 89.6"
)
_TABLE_5 = """1987 72 1 98.6 94.7; 1988 72 16 77.8 70.2; 1989 72 35 51.4 43.2; 1990 72 48 33.3 26.0;
    1991 72 26 63.9 55.7; 1992 72 15 79.2 71.7; 1993 72 8 88.9 82.6; 1994 72 4 94.4 89.2;
    1995 72 2 97.2 92.8; 1996 72 2 97.2 92.8"""
_TABLE_7 = """1987 72 2 97.2 92.8; 1988 108 46 57.4 50.8; 1991 36 18 50.0 38.2; 1992 144 33 77.1 72.0;
    1993 144 9 93.8 90.3; 1994 144 9 93.8 90.3; 1995 72 4 94.4 89.2; 1996 36 1 97.2 89.6;
    1997 72 0 100 96.9; 1998 72 4 94.4 89.2"""
_TABLE_9 = """1986 108 3 97.2 93.9; 1987 144 3 97.9 95.4; 1988 180 62 65.6 60.6; 1989 72 35 51.4 43.2;
    1990 72 48 33.3 26.0; 1991 108 44 59.3 52.6; 1992 216 48 77.8 73.7; 1993 216 17 92.1 89.2;
    1994 216 13 94.0 91.3; 1995 144 6 95.8 92.8; 1996 180 7 96.1 93.5; 1997 72 0 100 96.9;
    1998 72 4 94.4 89.2"""


def _rows(table: str) -> list[tuple[str, Count, str, str]]:
    fields = (row.split() for row in table.split(";"))
    return [(name, Count(int(n), int(f)), estimate, bound) for name, n, f, estimate, bound in fields]


def _counts(table: str) -> dict[str, Count]:
    return {name: count for name, count, *_ in _rows(table)}


def _value(label: Text, printed: str, ours: float | None) -> PublishedValue:
    return PublishedValue(label, printed, ours, *_ERRATA.get(printed, (None, None)))


def _pair(name: object, count: Count, estimate: str, bound: str) -> list[PublishedValue]:
    return [
        _value(Text("{name}: reliability (%)", name=name), estimate, 100 * count.reliability),
        _value(Text("{name}: lower bound (%)", name=name), bound, 100 * rate(count, 0.9).lower_bound),
    ]


def _rates(table: str, estimate: str, bound: str) -> list[PublishedValue]:
    """Each row, and then the total, for which the study prints `estimate` and `bound`."""
    whole = _pair(Text("Total"), total(_counts(table).values()), estimate, bound)
    return [*(value for row in _rows(table) for value in _pair(*row)), *whole]


def _split(table: str) -> tuple[Count, Count]:
    """The pool and the rest, as the analysis finds them."""
    years = {int(year): count for year, count in _counts(table).items()}
    rest = total(years[step.set_aside] for step in pool_steps(years, 0.05) if step.set_aside)
    return total(years.values()).without(rest), rest


def _fisher(first: Count, second: Count, *printed: str) -> list[PublishedValue]:
    both = total((first, second))
    labels = (Text("Left-sided p"), Text("Right-sided p"), Text("Two-sided p"))
    ours = (p_worse(first, both), p_worse(second, both), exact_p((first, second)))
    return list(map(_value, labels, printed, ours))


def tables() -> list[PublishedTable]:
    """Each printed value beside this analysis's own."""
    lots = _counts(_TABLE_3)
    extremes = p_worse(lots["96-1"], total((lots["96-1"], lots["86-3"])))
    in_text = _value(Text("Lots 86-3 and 96-1: p, which is one-sided"), "0.1197", extremes)
    early, late = (total(n for lot, n in lots.items() if lot.startswith(year)) for year in ("86", "96"))
    table_6 = _fisher(*_split(_TABLE_5), "1.000000", "2.2053e-31", "4.4162e-31")
    pool, rest = _split(_TABLE_7)
    table_8 = [
        _value(Text("Successes, 1988–1992"), "189", rest.tested - rest.failed),
        _value(Text("Successes, other years"), "583", pool.tested - pool.failed),
        *_fisher(pool, Count(189 + 97, 97), "1.000000", "1.3535e-29", "1.3535e-29"),
    ]
    pool, rest = _split(_TABLE_9)
    groups = [*_pair(Text("Set aside"), rest, "63.4", "60.9"), *_pair(Text("Pool"), pool, "95.4", "94.5")]
    table_10 = _fisher(pool, rest, "1.000000", "7.8879e-69", "7.8879e-69")
    parts = {
        Text("Table 3: the 2003 test by lot"): [*_rates(_TABLE_3, "96.1", "93.5"), in_text],
        Text("Table 4: 1986 against 1996"): _fisher(early, late, "0.908108", "0.286474", "0.439944"),
        Text("Table 5: the 2007 test by year of manufacture"): _rates(_TABLE_5, "72.1", "69.5"),
        Text("Table 6: 1988–1992 against the other years, 2007"): table_6,
        Text("Table 7: the 2009 test by year of manufacture"): _rates(_TABLE_7, "86.0", "84.4"),
        Text("Table 8: 1988–1992 against the other years, 2009"): table_8,
        Text("Table 9: all tests by year of manufacture"): [*_rates(_TABLE_9, "83.9", "82.7"), *groups],
        Text("Table 10: 1988–1992 against the other years, all tests"): table_10,
    }
    return [PublishedTable(STUDY, title, values) for title, values in parts.items()]

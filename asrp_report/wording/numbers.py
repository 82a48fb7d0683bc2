"""Numbers that keep their raw value until printed, and never round across a requirement."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from itertools import groupby

ABSENT = "–"
_WIDE = Context(prec=400)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, slots=True)
class Number:
    """A value with the way to print it. Make one with `number`, `percent` or `p_value`."""

    value: float | None
    decimals: int | None = None
    is_percent: bool = False
    at_least: float | None = None
    at_most: float | None = None
    smallest: float | None = None
    symbol: str = ""

    def __str__(self) -> str:
        if self.value is None or math.isnan(self.value):
            return ABSENT
        if self.smallest is not None and self.value < self.smallest:
            return f"{self.symbol}\u00a0<\u00a0{self.smallest:g}".lstrip("\u00a0")
        value = float(self.value)
        digits = (self._ordinary_digits(value) or self._digits(value)).replace("-", "−") + (
            "%" if self.is_percent else ""
        )
        return f"{self.symbol}\u00a0=\u00a0{digits}" if self.symbol else digits

    def _ordinary_digits(self, value: float) -> str | None:
        """The same digits five times as fast, for a value that is clear of a tie, of zero and of every limit."""
        if self.decimals is None or not 0 <= self.decimals < 9:
            return None
        factor = 100 if self.is_percent else 1
        steps = factor * 10**self.decimals
        if not (1 < abs(value) * steps < 1e9 and abs(abs(value) * steps % 1 - 0.5) > 1e-4):
            return None
        for limit in (self.at_least, self.at_most, 1 if self.is_percent else None):
            if limit is not None and abs(value - limit) * steps < 1.5:
                return None
        return f"{value * factor:,.{self.decimals}f}"

    def _scaled(self, value: float) -> Decimal:
        return Decimal(repr(float(value))) * (100 if self.is_percent else 1)

    def _digits(self, value: float) -> str:
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        exact = self._scaled(value)
        if abs(exact) >= 10**15 or (self.decimals is None and 0 < abs(exact) < Decimal("1e-4")):
            mantissa, exponent = f"{exact:.2e}".split("e")
            return f"{mantissa}\u00a0×\u00a010" + str(int(exponent)).translate(_SUPERSCRIPTS)
        decimals = _natural_decimals(exact) if self.decimals is None else self.decimals
        for limit in (self.at_least, self.at_most):
            if limit is not None and math.isfinite(limit) and _round(exact, decimals) != exact:
                edge = self._scaled(limit)
                # Beside a requirement of 99.95%, one decimal cannot show on which side a value lies.
                if abs(exact - edge) < Decimal(1).scaleb(-decimals):
                    decimals = max(decimals, _natural_decimals(edge))
        shown = _round(exact, decimals)
        if self.at_least is not None and exact < self._scaled(self.at_least) <= shown:
            shown = _round(exact, decimals, ROUND_FLOOR)
        if self.at_most is not None and exact > self._scaled(self.at_most) >= shown:
            shown = _round(exact, decimals, ROUND_CEILING)
        if self.is_percent and exact < 100 <= shown:
            shown = _round(exact, decimals, ROUND_FLOOR)
        if self.is_percent and shown == 0 < exact:
            return f"<\u00a0{Decimal(1).scaleb(-decimals):f}"
        return f"{shown if shown else abs(shown):,f}"


def _round(value: Decimal, decimals: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    return value.quantize(Decimal(1).scaleb(-decimals), rounding, _WIDE)


def _natural_decimals(value: Decimal) -> int:
    """Those of a short number as it was typed; otherwise enough for four significant digits."""
    typed = Context(prec=12).normalize(value).as_tuple()
    if len(typed.digits) <= 7:
        return max(0, -int(typed.exponent))
    return max(0, 3 - value.adjusted())


def number(
    value: float | None,
    decimals: int | None = None,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> Number:
    """A number with thousands separators; by default as typed, or to four significant digits.

    Pass the requirement that it is judged against as `at_least` or `at_most`: a value that misses the
    requirement is then never rounded so that it seems to meet it.
    """
    return Number(value, decimals, False, at_least, at_most)


def percent(
    fraction: float | None,
    decimals: int | None = 1,
    *,
    at_least: float | None = None,
    at_most: float | None = None,
) -> Number:
    """A fraction as a percentage, rounded like `number`. Only 0 and 1 print as 0% and 100%.

    >>> [str(n) for n in (percent(0.89996, at_least=0.9), percent(0.9, None), percent(0.99999))]
    ['89.9%', '90%', '99.9%']
    """
    return Number(fraction, decimals, True, at_least, at_most)


def p_value(p: float | None, *, significance: float = 0.05, named: bool = False) -> Number:
    """`0.440` or `< 0.001`; with `named`, `p = 0.440` or `p < 0.001` for use in a sentence."""
    return Number(p, 3, False, significance, significance, 0.001, "p" if named else "")


class Span(str):
    """A range such as 1988–1992. Korean prints it with its own mark, 1988~1992."""

    __slots__ = ()


def span(first: object, last: object) -> str:
    """A range of years, or of two `Number`s, with the range mark of the report's language."""
    return str(first) if str(first) == str(last) else Span(f"{first}–{last}")


def spans(years: Iterable[int]) -> list[str]:
    """Runs of consecutive years.

    >>> spans([1986, 1988, 1989, 1990])
    ['1986', '1988–1990']
    """
    runs = groupby(enumerate(sorted(set(years))), key=lambda pair: pair[1] - pair[0])
    members = ([year for _, year in run] for _, run in runs)
    return [span(run[0], run[-1]) for run in members]

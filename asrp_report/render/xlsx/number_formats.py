"""Excel number formats that show an unrounded value as the report prints it."""

import re
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

from ...wording.numbers import Number

_PRINTED = re.compile(
    r"(?:(?P<symbol>.*\s)=\s|(?P<below>.*<)\s)?(?P<digits>−?[\d,]+(?:\.\d+)?)(?P<percent>%?)"
)


class _Print(NamedTuple):
    code: str
    value: Decimal
    step: Decimal
    is_bound: bool


def number_format(number: Number, printed: str) -> str:
    """Every format stays truthful when someone types another value into its cell."""
    shown = _read(printed)
    if shown is None or number.value is None:
        return "0.00E+00"
    if shown.is_bound:
        zero = f"[=0]{shown.code};" if number.is_percent else ""
        return f"{zero}[<{shown.value:f}]{_literal(printed)};{shown.code}"
    if not number.is_percent and number.at_least is None and number.at_most is None:
        return shown.code
    usual = Decimal(f"{float(number.value):.15g}").quantize(shown.step, ROUND_HALF_UP)  # as Excel rounds
    if usual == shown.value:
        return shown.code
    if number.value < 0:  # spreadsheets disagree on the sign in a format with conditions
        return "0.000000000%" if number.is_percent else "0.000000000"
    # The print is rounded to the cautious side: pin it for the one step in which the value lies.
    if usual > shown.value:
        before, within = f"<{shown.value:f}", f"<{shown.value + shown.step:f}"
    else:
        before, within = f"<={shown.value - shown.step:f}", f"<={shown.value:f}"
    return f"[{before}]{shown.code};[{within}]{_literal(printed)};{shown.code}"


def _literal(text: str) -> str:
    return '"' + text.replace("\u00a0", " ").replace('"', '"\\""') + '"'


@lru_cache(maxsize=8192)
def _read(printed: str) -> _Print | None:
    match = _PRINTED.fullmatch(printed)
    if match is None:
        return None
    digits, percent = match["digits"].replace(",", "").replace("−", "-"), match["percent"]
    decimals, shift = len(digits.partition(".")[2]), 2 if percent else 0
    code = "#,##0" + ("." + "0" * decimals if decimals else "") + percent
    prefix = _literal(match["symbol"] + "= ") if match["symbol"] else ""
    value, step = Decimal(digits).scaleb(-shift), Decimal(1).scaleb(-decimals - shift)
    return _Print(prefix + code, value, step, bool(match["below"]))

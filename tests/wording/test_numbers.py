import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrp_report import number, p_value, percent, spans


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (percent(0.94504), "94.5%"),
        (percent(0.89996, at_least=0.9), "89.9%"),
        (percent(0.90004, at_least=0.9), "90.0%"),
        (percent(0.99951, at_least=0.9995), "99.95%"),
        (percent(0.32004, at_most=0.32), "32.1%"),
        (percent(0.99999), "99.9%"),
        (percent(1), "100.0%"),
        (percent(0.00001), "< 0.1%"),
        (percent(1 - 0.9, None), "10%"),
        (number(249.99, 1, at_least=250), "249.9"),
        (number(1234567, 0), "1,234,567"),
        (number(251.7295956), "251.7"),
        (number(563.9 - 6 * 1.51), "554.84"),
        (number(-0.001, 1), "0.0"),
        (number(-2.5), "−2.5"),
        (number(4.41e-31), "4.41 × 10⁻³¹"),
        (number(None), "–"),
        (number(float("nan")), "–"),
        (p_value(0.04996), "0.049"),
        (p_value(0.05004), "0.051"),
        (p_value(1e-9, named=True), "p < 0.001"),
    ],
)
def test_printing(shown, expected):
    assert str(shown).replace("\u00a0", " ") == expected


@settings(derandomize=True, max_examples=300)
@given(st.integers(100, 9999), st.floats(-0.002, 0.002))
def test_a_printed_bound_is_on_the_same_side_of_the_requirement_as_the_true_one(required, offset):
    bound = min(1, required / 10000 + offset)
    printed = float(str(percent(bound, at_least=required / 10000)).removesuffix("%"))
    assert (printed >= required / 100) == (bound >= required / 10000)


def test_spans():
    assert spans([1990, 1986, 1988, 1989, 1988]) == ["1986", "1988–1990"]


def test_the_quick_way_to_the_digits_agrees_with_decimal_arithmetic():
    draw, quick = random.Random(1), 0
    for _ in range(20_000):
        value = round(draw.choice([-1, 1, 1]) * 10 ** draw.uniform(-4, 7), draw.randint(0, 8))
        limit = round(value + draw.gauss(0, 10 ** draw.uniform(-5, 1)), draw.randint(0, 4))
        one = draw.choice([number, percent])(
            value, draw.randint(0, 4), **{draw.choice(["at_least", "at_most"]): limit}
        )
        if digits := one._ordinary_digits(value):
            assert digits == one._digits(value), one
            quick += 1
    assert quick > 5_000

from math import comb
from pathlib import Path

import pytest

import asrp_report
from asrp_report.testing import PluginContract

EXAMPLE = Path(__file__).parents[2] / "examples" / "inspection"
PLUGINS = [EXAMPLE / "plugins"]


class TestContract(PluginContract):
    plugin = "inspection"
    plugins_dirs = PLUGINS


@pytest.fixture
def analyse(tmp_path):
    def run(*rows, **settings):
        data = tmp_path / "data.csv"
        data.write_text("\n".join(["lot,date,lot_size,sample_size,critical,major,minor", *rows]))
        plan = {"sample_size": 50, "accept_major": 1, "accept_minor": 3, **settings}
        spec = {"analysis": [{"plugin": "inspection", "data": data, **plan}]}
        return asrp_report.evaluate(spec, plugins_dirs=PLUGINS).result["analyses"][0]

    return run


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (["A,,,50,0,1,3"], "A"),
        (["A,,,50,0,2,0"], "B"),
        (["A,,,50,0,0,4"], "B"),
        (["A,,,50,1,0,0"], "J"),
        (["A,,,49,0,0,0"], "D"),
        (["A,,,10,0,2,0"], "B"),
        (["A,2024-01-20,,50,0,0,0", "A,2022-01-20,,50,0,2,0"], "D"),
        (["A,2024-01-20,,50,0,2,0", "A,2022-01-20,,50,0,0,0"], "B"),
        (["A,2024-01-20,,50,0,0,0", "A,2022-01-20,,50,1,0,0"], "J"),
        (["A,2024-01-20,,50,0,1,0", "A,2022-01-20,,50,0,1,0"], "A"),
        (["A,2024-01-20,,25,0,0,0", "A,2022-01-20,,25,0,0,0"], "D"),
    ],
)
def test_the_code_of_a_lot(analyse, rows, code):
    assert [r["code"] for r in analyse(*rows)["recommendations"]] == [code]


def test_bounds_solve_the_binomial_tail(analyse):
    def at_most(k, p):
        return sum(comb(50, i) * p**i * (1 - p) ** (50 - i) for i in range(k + 1))

    values = analyse("A,,,50,0,0,2", "B,,,50,0,4,0", confidence=0.95)["values"]
    assert values["by_lot"]["A"]["major_upper_bound"] == pytest.approx(1 - 0.05 ** (1 / 50))
    assert at_most(4, values["by_lot"]["B"]["major_upper_bound"]) == pytest.approx(0.05)
    assert at_most(1, values["limiting_major_rate"]) == pytest.approx(0.05)


def test_stock_is_the_latest_lot_size(analyse):
    [lot] = analyse("A,2024-01-20,900,50,0,0,0", "A,2022-01-20,1000,50,0,0,0")["recommendations"]
    assert lot["quantity"] == 900


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [
        (["A,,,50,0,30,21"], 2, "sample_size"),
        (["A,,40,50,0,0,0"], 2, "lot_size"),
        (["A,,,51,0,0,0"], 2, "sample_size"),
        (["A,,30,30,0,0,0"], 2, "sample_size"),
        (["A,,,50,,0,0", "B,,,50,0,0,0"], 2, "critical"),
        (["A,2024-01-20,,50,0,0,0", "A,,,50,0,2,0"], 3, "date"),
        (["A,2024-01-20,,50,0,0,0", "A,2024-01-20,,50,0,2,0"], 3, "date"),
    ],
)
def test_a_bad_row_is_located(analyse, rows, row, column):
    with pytest.raises(asrp_report.InputError) as error:
        analyse(*rows)
    assert [(problem.row, problem.column) for problem in error.value.problems] == [(row, column)]


def test_a_plan_that_cannot_reject_is_refused(analyse):
    with pytest.raises(asrp_report.InputError, match="accepts any count"):
        analyse("A,,,50,0,0,0", accept_minor=50)


@pytest.mark.parametrize("spec", ["report.toml", "report.ko.toml"])
def test_the_example_gives_the_codes_in_its_readme(spec):
    [analysis] = asrp_report.evaluate(EXAMPLE / spec, plugins_dirs=PLUGINS).result["analyses"]
    codes = {r["subject"]: r["code"] for r in analysis["recommendations"]}
    assert codes == {f"SYN-0{n}": code for n, code in enumerate("AABJDDBA", 1)}

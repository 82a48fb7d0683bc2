import json
import shlex
from pathlib import Path

import pytest

from asrp_report import Problem
from asrp_report.cli.as_options import with_answers_as_options
from asrp_report.wording.translator import Translator


def remedy_of(setting):
    problem = Problem("Which?", f"In the spec, write what is true:\n    It is: so: {setting}")
    keys = {"columns", "ignore", "skip_rows", "fill_down", "fraction"}
    return with_answers_as_options(problem, keys, Translator("en")).remedy


@pytest.mark.parametrize(
    ("setting", "options"),
    [
        ('columns = { failed = ["dud", "a: b"] }', '--column failed=dud --column "failed=a: b"'),
        ('ignore = ["비고", "x y"]', '--ignore 비고 --ignore "x y"'),
        ("skip_rows = [4, 9]", '--skip-rows "4,9"'),
        ("fill_down = true", "--fill-down"),
        ('fraction = "failed/tested"', "--fraction failed/tested"),
    ],
)
def test_an_answer_is_worded_as_options(setting, options):
    assert remedy_of(setting) == f"Run the command again with what is true:\n    It is: so: {options}"


@pytest.mark.parametrize(
    "setting", ["fill_down = false", 'stock = { file = "s.csv" }', 'ignore = ["a"] and fill_down = true']
)
def test_an_answer_that_no_option_gives_still_asks_for_a_spec(setting):
    assert remedy_of(setting).startswith("In the spec")


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_options_offered_settle_the_question_even_if_given_twice(cli, language):
    Path("s.csv").write_text("Year built,Qty remaining\n2014,80\n2015,95\n")
    command = ["missile", "s.csv", "-o", "out.json", "--language", language]
    options = shlex.split(cli(*command).output.rpartition(": ")[2])
    assert options == ["--column", "quantity=Qty remaining"]
    assert cli(*command, *options, *options).exit_code == 0


@pytest.mark.parametrize("rows", ["3 --skip-rows 4", "3,4", '"[3, 4]"'])
def test_every_row_that_is_named_is_left_out(cli, rows):
    Path("s.csv").write_text("lot,tested,failed\nA,60,0\nB,60,1\nC,60,2\n")
    assert cli("fuse", "s.csv", "-o", "out.json", "--skip-rows", *shlex.split(rows)).exit_code == 0
    assert list(json.loads(Path("out.json").read_bytes())["analyses"][0]["values"]["by_lot"]) == ["A"]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_a_fault_in_the_settings_names_the_options_to_give(cli, language):
    output = cli("inspection", "-o", "out.json", "--language", language).output
    assert "--accept-major" in output and "accept_major" not in output

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from asrp_report.run.registry import COMMAND_NAMES
from tests.conftest import ROOT

FUSE = ROOT / "examples" / "fuse" / "report.toml"


def run_apart(*arguments, code="", **environment):
    script = f"import sys\nfrom asrp_report.cli import main\ntry: main()\nfinally: {code or 'pass'}"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def imported_by(*arguments):
    run = run_apart(*arguments, code="print(*sys.modules, file=sys.stderr)")
    assert run.returncode == 0, run.stderr
    return set(run.stderr.decode().split())


@pytest.mark.parametrize("argument", ["--help", "plugins"])
def test_listing_imports_nothing_heavy(argument):
    assert not imported_by(argument) & {"numpy", "pandas", "matplotlib", "weasyprint", "pydantic"}


def test_a_json_run_draws_nothing(tmp_path):
    modules = imported_by("build", FUSE, "-o", tmp_path / "out.json")
    assert "numpy" in modules and not modules & {"matplotlib", "weasyprint", "jinja2"}


def test_a_run_ends_with_the_codes_the_cautions_and_the_path(cli, toy):
    run = cli("build", toy.spec({"cautions": 1}), "-o", "new/out.json", "--plugins-dir", toy.plugins)
    lines = [line.strip() for line in run.stdout.splitlines()]
    assert lines[1:3] == ["B Restricted use: Lot L2", "A Continue storage: Lot L1"]
    assert lines[-2].startswith("- Caution number 0")
    assert lines[-1] == f"Wrote {Path('new/out.json')}"


def test_check_writes_nothing(cli, toy):
    run = cli("check", toy.spec(), "--plugins-dir", toy.plugins)
    assert run.exit_code == 0 and "2 rows were read from data.csv" in run.stdout
    assert len(list(Path().iterdir())) == 2


def test_a_one_shot_command_takes_its_options_from_the_plugin(cli, toy):
    Path("data.csv").write_text("Batch name,verdict\nL1,met\n")
    options = ["--required-rate", "90%", "--cautions", "2", "--column", "lot=Batch name", "--number", "007"]
    run = cli("toy", "data.csv", *options, "-o", "out.json", "--plugins-dir", toy.plugins)
    result = json.loads(Path("out.json").read_text("utf-8"))
    assert run.exit_code == 0
    assert (result["analyses"][0]["values"]["rate"], len(result["analyses"][0]["cautions"])) == (0.9, 2)
    assert result["report"]["number"] == "007"
    assert "How many cautions to raise." in cli("--plugins-dir", toy.plugins, "toy", "--help").stdout


def test_a_one_shot_error_names_the_option(cli, toy):
    run = cli("toy", toy.table([("L1", "met")]), "--required-rate", "90", "--plugins-dir", toy.plugins)
    assert run.exit_code == 2
    assert run.stderr.startswith('setting "--required-rate", value "90"') and '"90%"' in run.stderr


def test_a_traceback_appears_only_with_debug(cli, toy):
    arguments = ["build", toy.spec({"crash": "analyse"}), "--plugins-dir", toy.plugins]
    run = cli(*arguments)
    assert run.exit_code == 1 and "on purpose" in run.stderr and "Traceback" not in run.stderr
    assert isinstance(cli(*arguments, "--debug").exception.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(("encoding", "expected"), [("cp949", "계속저장"), ("ascii", "L1")])
def test_a_console_that_is_not_utf8(toy, encoding, expected):
    spec = toy.spec(rows=[("L1–é\x1b[2J", "met")], language="ko")
    run = run_apart("check", spec, "--plugins-dir", toy.plugins, PYTHONIOENCODING=encoding)
    assert run.returncode == 0 and b"\x1b" not in run.stdout
    assert expected in run.stdout.decode(encoding)


@pytest.mark.parametrize(
    "name", [*COMMAND_NAMES, "fuse", "inspection", "measured", "missile", "pgm", "propellant", "rifle"]
)
def test_help_has_an_example(cli, name):
    assert f"asrp-report {name} " in cli(name, "--help").stdout.partition("Example")[2]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("pro", "propellant"), ("init fu", "fuse"), ("fuse --req", "--required-reliability")],
)
def test_shell_completion(cli, typed, offered):
    words = {"COMP_WORDS": f"asrp-report {typed}", "COMP_CWORD": str(len(typed.split()))}
    assert cli(env={"_ASRP_REPORT_COMPLETE": "bash_complete", **words}).stdout.split() == [f"plain,{offered}"]


def test_importing_and_building_leave_global_state_alone(toy):
    script = """
import gc, logging, os, sys, warnings
import matplotlib, numpy
def state():
    return (dict(os.environ), logging.root.handlers[:], gc.isenabled(), gc.get_threshold(), numpy.geterr(),
            {k: v for k, v in dict.items(matplotlib.rcParams) if k != "backend"}, numpy.random.get_state()[1].sum())
before = state()
import asrp_report
asrp_report.build(sys.argv[1], "out.pdf", plugins_dirs=[sys.argv[2]])
sys.exit(state() != before)
"""
    command = [sys.executable, "-c", script, toy.spec({"drawn": True}), toy.plugins]
    assert subprocess.run(command, check=False).returncode == 0


def test_a_column_option_reaches_the_input_that_has_the_column(cli):
    Path("a.csv").write_text("manufacture_year,tested,failed\n2001,50,0\n")
    Path("b.csv").write_text("when,held\n2001,7\n")
    columns = ["--column", "lots=held", "--column", "inventory.manufacture_year=when"]
    run = cli("fuse", "a.csv", "--inventory", "b.csv", *columns, "-o", "out.json")
    assert run.exit_code == 0, run.output
    assert json.loads(Path("out.json").read_text("utf-8"))["items"][0]["codes"][0]["lots"] == 7


def test_wording_of_a_house_style_that_would_be_lost_is_named(cli, toy):
    Path("house/locale").mkdir(parents=True)
    for name in ("toi.chapter.outline", "report.outline.txt", "locale/kr.po", "locale/ko.po"):
        Path("house", name).write_text("")
    Path("house/locale/en.po").write_text(
        '#, fuzzy\nmsgid "Summary"\nmsgstr "Brief"\n\nmsgid "Sumary"\nmsgstr "x"\n'
    )
    warnings = cli("check", toy.spec(style="house"), "--plugins-dir", toy.plugins).stderr
    for lost in (
        "toi.chapter.outline",
        "report.outline.txt",
        "kr.po",
        '"Summary" as needing work',
        '"Sumary"',
    ):
        assert lost in warnings
    assert "ko.po" not in warnings

import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest


def test_init_writes_a_workbook_with_notes_and_validation_that_builds(cli):
    assert cli("init", "fuse", "new").exit_code == 0
    sheet = openpyxl.load_workbook("new/data.xlsx")["data"]
    columns = {cell.value: cell for cell in sheet[1]}
    assert "Required." in columns["tested"].comment.text
    rules = {str(rule.sqref)[0]: rule.type for rule in sheet.data_validations.dataValidation}
    assert rules[columns["tested"].column_letter] == "whole"
    assert sheet.column_dimensions[columns["lot"].column_letter].number_format == "@"
    assert "# confidence = 0.9" in Path("new/report.toml").read_text("utf-8")
    assert cli("build", "new/report.toml", "-o", "out.json").exit_code == 0


@pytest.mark.parametrize("command", [("init", "fuse"), ("new-plugin", "grenade")])
def test_existing_files_are_kept(cli, command):
    cli(*command, "new")
    spec = next(Path("new").rglob("report.toml"))
    spec.write_text("mine")
    assert cli(*command, "new").exit_code == 2
    assert spec.read_text() == "mine"


@pytest.mark.parametrize("name", ["fuse", "build", "My Plugin", "../x"])
def test_new_plugin_refuses_an_unusable_name(cli, name):
    assert cli("new-plugin", name, "new").exit_code == 2
    assert not Path("new").exists()


def test_a_new_plugin_passes_its_own_tests(cli):
    assert cli("new-plugin", "smoke-pot", "new").exit_code == 0
    # What pip would record; .ci/installed does it with pip itself.
    record = Path("new/asrp_smoke_pot-0.1.0.dist-info")
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: asrp-smoke-pot\nVersion: 0.1.0\n")
    (record / "entry_points.txt").write_text("[asrp_report]\nsmoke-pot = asrp_smoke_pot\n")
    environment = os.environ | {"PYTHONPATH": str(Path("new").absolute())}
    command = [sys.executable, "-m", "pytest", "-q"]
    run = subprocess.run(command, cwd="new", env=environment, capture_output=True, text=True, check=False)
    assert run.returncode == 0 and "skipped" not in run.stdout, run.stdout

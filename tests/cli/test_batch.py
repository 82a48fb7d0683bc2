import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest

from asrp_report.batch.jobs import Job, build_job, output_names
from asrp_report.batch.overview import overview_document
from tests.compose.test_document import texts
from tests.pages import layout_faults, page_texts


def test_a_batch_carries_on_past_failures_and_its_overview_says_so(cli, toy):
    rows = [("L1", "met", 100), ("L2", "met", 50), ("L3", "dispose", 7), ("L4", "open", 9)]
    specs = [
        toy.spec({"crash": "process"}, name="dies.toml"),
        toy.spec({"cautions": "x"}, name="bad.toml"),
        toy.spec({"item": "Widget"}, name="good.toml", rows=rows, marking="RESTRICTED"),
    ]
    run = cli("batch", *specs, "absent.toml", "-o", "out", "--format", "json", "--plugins-dir", toy.plugins)
    assert run.exit_code == 1
    assert all(f"Failed: {name}.toml" in run.stderr for name in ("dies", "bad", "absent"))
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "good.json",
        "overview.pdf",
        "overview.xlsx",
    ]
    pages = page_texts("out/overview.pdf")
    text = " ".join(pages)
    assert all("RESTRICTED" in page for page in pages) and layout_faults("out/overview.pdf") == []
    assert "This overview is incomplete" in text and "A Continue storage Lots L1, L2 2 150" in text
    assert "Lot L3 H Dispose" in text and "2012 overdue Widget Lot L4" in text
    cells = [row for sheet in openpyxl.load_workbook("out/overview.xlsx") for row in sheet.values]
    assert any(row[-2:] == (2, 150) for row in cells)


def test_the_overview_lists_sound_stock_whose_test_is_overdue(toy):
    spec = toy.spec({"validity": {"tested": 2010, "interval": 5}}, rows=[("L1", "met")], date="2017-01-15")
    outcome = build_job(Job(spec, "late", [], {}, (toy.plugins,)))
    body = overview_document([outcome], "en", "2017-01-15").body
    actions, tests, _ = (texts(grid) for grid in body if grid.kind == "grid")
    assert (actions[-1][:2], tests[0][:2]) == (["Lot L1", "A Continue storage"], ["2017", "overdue"])


def test_output_names_never_collide():
    specs = ["a/report.toml", "a/report.ko.toml", "b/x.toml", "c/X.toml", "d/a/report.toml", "overview.toml"]
    assert output_names(list(map(Path, specs))) == ["a", "a.ko", "b-x", "c-X", "a-2", "overview-2"]


@pytest.mark.skipif(sys.platform == "win32", reason="signals a process group")
def test_ctrl_c_leaves_only_whole_files(toy):
    specs = [toy.spec(name=f"s{n}.toml") for n in range(400)]
    options = ["-o", "out", "--format", "json", "--format", "html", "--plugins-dir", toy.plugins]
    command = [sys.executable, "-m", "asrp_report", "batch", *specs, *options]
    restore = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **restore) as batch:
        while batch.poll() is None and len(list(Path().glob("out/*.json"))) < 3:
            time.sleep(0.02)
        os.killpg(batch.pid, signal.SIGINT)
        message = batch.communicate()[1]
    assert batch.returncode == 130 and "Traceback" not in message
    assert {path.suffix for path in Path("out").iterdir()} == {".json", ".html"}
    assert all(json.loads(path.read_text("utf-8")) for path in Path().glob("out/*.json"))
    assert all(path.read_text("utf-8").endswith("</html>") for path in Path().glob("out/*.html"))

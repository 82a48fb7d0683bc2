import csv
import gc
import os
from functools import cached_property
from pathlib import Path

import pytest
import tomli_w
from click.testing import CliRunner

import asrp_report
from asrp_report.cli import main
from asrp_report.compose.assemble import compose

ROOT = Path(__file__).parent.parent
EXAMPLES = [
    (spec.parent.name, language)
    for spec in sorted(ROOT.glob("examples/*/report.toml"))
    for language in ("en", "ko")
]


def pytest_collection_finish():
    """As the command does: collecting garbage at the default pace is a quarter of the time of a layout."""
    gc.freeze()
    gc.set_threshold(300_000)


class Example:
    """One example in one language. `path` is where its PDF goes."""

    def __init__(self, name, language, folder):
        korean = ROOT / "examples" / name / "report.ko.toml"
        self.name, self.language = name, language
        self.spec = korean if language == "ko" and korean.exists() else korean.with_name("report.toml")
        self.plugins_dirs = [folder for folder in [self.spec.parent / "plugins"] if folder.is_dir()]
        self.path = folder / f"{name}-{language}.pdf"

    @cached_property
    def report(self):
        return asrp_report.evaluate(self.spec, language=self.language, plugins_dirs=self.plugins_dirs)

    @cached_property
    def document(self):
        return compose(self.report._evaluation)


@pytest.fixture(scope="session", params=EXAMPLES, ids="-".join)
def example(request, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    # The workers of one parallel run share their PDFs.
    return Example(*request.param, folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder)


@pytest.fixture(scope="session")
def example_pdf(example):
    if not example.path.exists():
        example.report.write(example.path)
    return example


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs `asrp-report ARGUMENTS` in an empty current folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, **options: CliRunner().invoke(main, [str(a) for a in arguments], **options)


class Toy:
    """Writes specs for the toy plugin in the current folder, and evaluates them."""

    plugins = ROOT / "tests" / "toy"

    def table(self, rows, name="data.csv"):
        with Path(name).open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows([["lot", "verdict", "quantity"][: len(rows[0])], *rows])
        return name

    def spec(self, *analyses, name="report.toml", rows=(("L1", "met"), ("L2", "missed")), **report):
        self.table(rows)
        entries = [{"plugin": "toy", "data": "data.csv", **entry} for entry in analyses or [{}]]
        Path(name).write_text(tomli_w.dumps({"report": report, "analysis": entries}), "utf-8")
        return Path(name)

    def evaluate(self, spec="report.toml"):
        return asrp_report.evaluate(spec, plugins_dirs=[self.plugins])

    def write(self, spec, output):
        self.evaluate(spec).write(output)
        return Path(output)

    def error(self, spec="report.toml", output="out.html"):
        with pytest.raises(asrp_report.InputError) as caught:
            self.write(spec, output)
        return str(caught.value)


@pytest.fixture
def toy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Toy()

"""Every example gives the same results from files saved and typed in other ways."""

from pathlib import Path

import pandas as pd
import pytest

from asrp_report.inputs.options import ReadOptions
from asrp_report.inputs.reader import read_table
from asrp_report.pipeline import run_spec
from asrp_report.registry import Registry
from asrp_report.result import result_of
from asrp_report.spec.sources import Sources
from tests.inputs.resaving import WAYS, Sheet

EXAMPLES = Path(__file__).parents[2] / "examples"
SPECS = [spec for spec in sorted(EXAMPLES.glob("*/report*.toml")) if ".csv" in spec.read_text("utf-8")]
_compared = set()


def evaluate(spec, stored=None):
    plugins = [folder for folder in [spec.parent / "plugins"] if folder.is_dir()]
    return run_spec(spec.name, Sources(spec.parent, stored), Registry(plugins))


def results(evaluation):
    return [
        (
            analysis["values"],
            [(entry["subject"], entry["code"]) for entry in analysis["recommendations"]],
            [caution["id"] for caution in analysis["cautions"]],
        )
        for analysis in result_of(evaluation)["analyses"]
    ]


def data_files(evaluation):
    for analysis in evaluation.analyses:
        for declared in (declared for declared in analysis.inputs if declared.name in analysis.tables):
            table = analysis.tables[declared.name]
            for file in evaluation.files:
                if file.role == "data" and file.name == table.file and _has_header(file, table):
                    yield file, declared, table


def _has_header(file, table):
    """Two folders may hold files of one name."""
    header = file.content.decode("utf-8-sig").splitlines()[0]
    return all(text in header for text in table.headers.values())


def frame_of(content, declared):
    return read_table("file", content, declared, ReadOptions()).frame.reset_index(drop=True)


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: f"{spec.parent.name}/{spec.stem}")
def test_example_survives_resaving(spec):
    evaluation = evaluate(spec)
    files = list(data_files(evaluation))
    assert files or not any(analysis.tables for analysis in evaluation.analyses)
    # An analysis sees only the frame, so equal frames stand for all ways but the messiest, which runs whole.
    for file, declared, table in files:
        if file.sha256 not in _compared:
            _compared.add(file.sha256)
            clean = frame_of(file.content, declared)
            for name, resave in WAYS.items():
                resaved = resave(Sheet(file.content, declared, table))
                pd.testing.assert_frame_equal(frame_of(resaved, declared), clean, check_exact=True, obj=name)
    stored = {
        file.reference: WAYS["cp949"](Sheet(file.content, declared, table)) for file, declared, table in files
    }
    assert results(evaluate(spec, stored)) == results(evaluation)

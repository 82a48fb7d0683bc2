from functools import cache

import pytest

import asrp_report
from asrp_plugins.pgm.rate import solution

_sequential_plan = cache(solution.sequential_plan)


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Evaluates settings, with `csv` as the data file. Most tests share one set of terms, searched once."""
    monkeypatch.setattr(solution, "sequential_plan", _sequential_plan)

    def evaluate(csv=None, language=None, **settings):
        if csv is not None:
            path = tmp_path / "shots.csv"
            path.write_text(csv, encoding="utf-8")
            settings["data"] = str(path)
        return asrp_report.evaluate({"analysis": [{"plugin": "pgm", **settings}]}, language=language)

    return evaluate


@pytest.fixture
def analyse(report):
    """The analysis as the JSON holds it, with its one `code` and `reason`, and its caution `ids`."""

    def run(csv=None, **settings):
        analysis = report(csv, **settings).result["analyses"][0]
        [recommendation] = analysis["recommendations"]
        assert (recommendation["subject"], recommendation["kind"]) == ("item", "item")
        return analysis | recommendation | {"ids": {caution["id"] for caution in analysis["cautions"]}}

    return run

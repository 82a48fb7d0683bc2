from functools import cache
from types import SimpleNamespace

import pytest

import asrp_report
from asrp_plugins.pgm.model.cep.rayleigh import CepDesign
from asrp_plugins.pgm.model.rate import second_stage, trial, verdict
from asrp_report.compose.assemble import compose
from asrp_report.run import registry

_SEARCHES = [
    (owner, name, cache(getattr(owner, name)))
    for owner, name in (
        (registry, "entry_points"),
        (trial, "best_plan_within"),
        (trial, "sequential_plan"),
        (trial, "exact_plan"),
        (trial, "plan_of"),
        (trial, "marks_of"),
        (verdict, "plan_of"),
        (CepDesign, "plan"),
        (trial, "extension"),
        (second_stage, "extension"),
        (CepDesign, "exact_plan"),
    )
]


@pytest.fixture
def report(tmp_path, monkeypatch):
    """Evaluates settings, with `csv` as the data file. Most tests share one set of terms, searched once."""
    for search in _SEARCHES:
        monkeypatch.setattr(*search)

    def evaluate(csv=None, language=None, date="2025-06-01", **settings):
        if csv is not None:
            path = tmp_path / "shots.csv"
            path.write_text(csv, encoding="utf-8")
            settings["data"] = str(path)
        return asrp_report.evaluate(
            {"report": {"date": date}, "analysis": [{"plugin": "pgm", **settings}]}, language=language
        )

    return evaluate


@pytest.fixture
def analyse(report):
    """The analysis as the JSON holds it, with its one `code`, `reason` and `action`, and its caution `ids`."""

    def run(csv=None, **settings):
        result = report(csv, **settings).result
        [analysis], action = result["analyses"], result["items"][0]["codes"][0]["action"]
        [recommendation] = analysis["recommendations"]
        assert (recommendation["subject"], recommendation["kind"]) == ("item", "item")
        ids = {caution["id"] for caution in analysis["cautions"]}
        return analysis | recommendation | {"action": action, "ids": ids}

    return run


def _words(element):
    runs = [getattr(element, name, ()) for name in ("runs", "caption", "note")]
    yield from ("".join(run.text for run in part) for part in (*runs, *getattr(element, "items", ())))
    if element.kind == "grid":
        yield from (*element.headers, *(cell.text for row in element.rows for cell in row.cells))


@pytest.fixture
def pages(report):
    """The text of the decision `sheet`, of the `body` up to the appendices with the sheet, and of the `whole`."""

    def read(**settings):
        lines, ends = [], {}
        for element in compose(report(**settings)._evaluation).elements():
            if element.kind == "heading":
                ends.setdefault(element.number.split(" ")[-1], len(lines))
            lines += [text.replace("\xa0", " ").replace("\u2060", "") for text in _words(element) if text]
        parts = {"sheet": ends["1"], "body": ends["A"], "whole": None}
        return SimpleNamespace(**{name: "\n".join(lines[:end]) for name, end in parts.items()})

    return read

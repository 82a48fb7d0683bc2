from datetime import date

import pytest

import asrp_report


@pytest.fixture
def report(tmp_path):
    """Evaluates CSV lines (the header first), or settings alone."""

    def evaluate(*lines, language="en", year=2020, **settings):
        if lines:
            settings["data"] = str(tmp_path / "stock.csv")
            (tmp_path / "stock.csv").write_text("\n".join(lines) + "\n", "utf-8")
        # A fixed date, so that no verdict becomes overdue as the years pass.
        spec = {"report": {"date": date(year, 1, 1)}, "analysis": [{"plugin": "missile", **settings}]}
        return asrp_report.evaluate(spec, language=language)

    return evaluate


@pytest.fixture
def analyse(report):
    return lambda *lines, **settings: report(*lines, **{"required_reliability": 0.8, **settings}).result[
        "analyses"
    ][0]

import pytest

import asrp_report


@pytest.fixture
def report(tmp_path):
    """Evaluates CSV lines (the header first), or settings alone."""

    def evaluate(*lines, language="en", **settings):
        if lines:
            settings["data"] = str(tmp_path / "stock.csv")
            (tmp_path / "stock.csv").write_text("\n".join(lines) + "\n", "utf-8")
        return asrp_report.evaluate({"analysis": [{"plugin": "missile", **settings}]}, language=language)

    return evaluate


@pytest.fixture
def analyse(report):
    return lambda *lines, **settings: report(*lines, **settings).result["analyses"][0]

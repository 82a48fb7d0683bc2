import datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrp_report import Evidence, Validity
from asrp_report.run.expiry import on_report_date
from asrp_report.run.policy import default_policy_file, read_policy
from asrp_report.spec.sources import SourceFile
from tests.conftest import ROOT

DEFAULT = read_policy(default_policy_file())


def policy_from(text):
    return read_policy(SourceFile("policy.toml", "policy", text.encode()))


def code(validity, year, verdict="met", policy=DEFAULT):
    evidence = on_report_date(Evidence("L", verdict, "", validity=validity), datetime.date(year, 6, 1))
    return policy.recommend(evidence, "any").rule.code


@pytest.mark.parametrize(
    ("validity", "codes"),
    [
        (Validity(2000, interval=5), {2005: "A", 2009: "A", 2010: "D"}),
        (Validity(2000, interval=5, life=8, horizon=3), {2004: "A", 2005: "C", 2008: "C", 2009: "D"}),
        (Validity(2000, interval=2, life=8, horizon=3, safety=True), {2003: "A", 2004: "D", 2009: "J"}),
        (Validity(datetime.date(2000, 7, 1), life=1, safety=True), {2001: "A", 2002: "J"}),
        (Validity(datetime.date(2000, 5, 1), life=1, safety=True), {2001: "J"}),
        (Validity(None, interval=1, life=4, horizon=3), {2090: "A"}),
        (None, {2090: "A"}),
    ],
)
def test_a_code_is_that_of_the_reports_date(validity, codes):
    assert {year: code(validity, year) for year in codes} == codes


def test_a_miss_never_expires_and_undecided_stock_is_suspended_like_stock_that_passed():
    validity = Validity(2000, interval=1, life=2, safety=True)
    assert [code(validity, 2030, verdict) for verdict in ("missed", "open", "none")] == ["B", "J", None]


SPANS = st.none() | st.floats(0, 30)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(
    st.builds(
        Validity,
        st.integers(1990, 2020) | st.dates(datetime.date(1990, 1, 1), datetime.date(2020, 1, 1)),
        interval=SPANS,
        life=SPANS,
        horizon=SPANS,
        safety=st.booleans(),
    ),
    st.sampled_from(["met", "open", "missed"]),
)
def test_a_later_date_never_gives_a_milder_code(validity, verdict):
    ranks = [DEFAULT.severity(DEFAULT.find_code(code(validity, y, verdict))) for y in range(1995, 2060, 3)]
    assert ranks == sorted(ranks)


LENIENT = """
name = "Whatever is not shown to miss is kept"
code = [{ letter = "A", meaning = "Keep" }, { letter = "H", meaning = "Dispose" }]
rule = [{ id = "bad", when = { verdict = "missed" }, code = "H", text = "Bad" }, { id = "ok", code = "A", text = "Ok" }]
"""


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ((ROOT / "tests/policy-1.0.toml").read_text("utf-8"), ["D", "J"]),
        ((ROOT / "examples/house-style/policy.toml").read_text("utf-8"), ["Q", "Q"]),
        (LENIENT, [None, None]),
    ],
    ids=["default of 1.0", "house style", "lenient"],
)
def test_a_policy_that_knows_no_expiry_neither_keeps_nor_destroys_expired_stock(text, codes):
    policy = policy_from(text)
    assert [code(Validity(2000, life=3, safety=x), 2010, policy=policy) for x in (False, True)] == codes


def test_overdue_stock_is_named_and_tested_this_year(toy):
    spec = toy.spec({"validity": {"tested": 2010, "interval": 5}}, date="2017-03-01")
    result = toy.evaluate(spec).result
    action = result["items"][0]["codes"][-1]["action"]
    assert (action["code"], action["detail"], action["by"]) == ("A", "The test is overdue.", 2017)
    analysis = result["analyses"][0]
    met = analysis["recommendations"][0]
    assert (met["code"], met["standing"], met["next_test"]) == ("A", "overdue", 2017)
    assert "due in 2015" in met["reason"]
    assert [(c["id"], "L1" in c["text"]) for c in analysis["cautions"]] == [("test_overdue", True)]


def test_stock_past_a_safety_life_is_in_the_safety_box(toy):
    spec = toy.spec({"validity": {"tested": 2005, "life": 9, "safety": True}}, date="2026-03-01")
    box = toy.write(spec, "out.html").read_text("utf-8").split('class="alert"')[1].split("</p>")[0]
    assert "L1" in box and "2014" in box and "L2" not in box


def test_undated_results_are_said_once_to_be_current(toy):
    spec = toy.spec({"validity": {"interval": 5}, "item": "X"}, {"validity": {"interval": 5}, "item": "Y"})
    assert toy.write(spec, "out.html").read_text("utf-8").count("taken as current") == 1


def test_a_lot_has_one_life_and_one_next_test_and_the_item_one_storage_life(toy):
    second = toy.table([("L1", "met"), ("L2", "dispose")], "second.csv")
    long = {"title": "Long", "storage_life": 30, "validity": {"tested": 2025, "interval": 2, "life": 17}}
    short = {"title": "Short", "storage_life": 41, "validity": {"tested": 2024, "interval": 4, "life": 5.5}}
    rows = [("L1", "met"), ("L2", "met")]
    spec = toy.spec(long | {"item": "X"}, short | {"item": "X", "data": second}, rows=rows, date="2026-03-01")
    [item] = toy.evaluate(spec).result["items"]
    assert (item["storage_life"], item["storage_life_source"]) == (30, "Long")
    assert {c["subject"]: (c["life_left"], c["life_source"], c["next_test"]) for c in item["codes"]} == {
        "L1": (3.5, "Short", 2027),
        "L2": (None, None, None),
    }
    assert "for untested lots (Long)" in Path(toy.write(spec, "out.html")).read_text("utf-8")

import shutil
import unicodedata
from pathlib import Path

import pytest

SPEC = '[report]\ntitle = "접근신관 평가"\n[[analysis]]\nplugin = "toy"\ndata = "data.csv"\n'


def rate(toy, spec):
    return toy.evaluate(spec).result["analyses"][0]["values"]["rate"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp949", "utf-16"])
def test_a_spec_as_notepad_saves_it(toy, encoding):
    toy.spec().write_bytes(SPEC.replace("\n", "\r\n").encode(encoding))
    assert toy.evaluate().result["report"]["title"] == "접근신관 평가"


@pytest.mark.parametrize(
    "written", [r'"자료\new\시험.csv"', r"'자료\new\시험.csv'", r'"자료\\new\\시험.csv"']
)
def test_windows_paths_and_korean_file_names(toy, written):
    toy.spec().write_text(SPEC.replace('"data.csv"', written), "utf-8")
    Path("자료/new").mkdir(parents=True)
    shutil.move("data.csv", "자료/new/시험.csv")
    assert toy.evaluate().result["analyses"][0]["inputs"]["data"]["file"] == "시험.csv"


def test_a_file_name_decomposed_by_macos_is_found(toy):
    toy.table([("L1", "met")], unicodedata.normalize("NFD", "시험.csv"))
    assert toy.evaluate(toy.spec({"data": "시험.csv"})).result["analyses"][0]["inputs"]["data"]["rows"] == 1


@pytest.mark.parametrize("written", [0.9, "0.9", "90%", "90 %", "９０％", "0,9"])
def test_spellings_of_a_probability(toy, written):
    assert rate(toy, toy.spec({"required_rate": written})) == 0.9


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ({"required_rate": 90}, ['"required_rate"', 'Write 0.9 or "90%"']),
        ({"required_rate": 1}, ["strictly between"]),
        ({"required_rate": "high"}, ['"high"', "not a probability"]),
        ({"required_rate": float("nan")}, ["not a probability"]),
        ({"requird_rate": 0.9}, ["requird_rate", 'Did you mean "required_rate"']),
        ({"cautions": True}, ["not a switch"]),
        ({"cautions": -1}, ['"-1"', "at least 0"]),
        ({"plugin": "toi"}, ['Did you mean "toy"']),
        ({"data": "absent.csv"}, ["absent.csv", "no such file"]),
        ({"data": {"fil": "data.csv"}}, ['"data"', "No file is named"]),
        ({"override": [{"subject": "L9", "code": "A", "reason": "x"}]}, ['"L9"', "no such subject"]),
        ({"override": [{"subject": "L1", "code": "Z", "reason": "x"}]}, ['"Z"', "no such code"]),
        ({"override": [{"subject": "L1", "code": "A"}]}, ["override[1].reason", "required"]),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(toy, entry, words):
    message = toy.error(toy.spec(entry))
    assert [word for word in words if word not in message] == [], message


def test_every_problem_is_listed_at_once_in_the_specs_language(toy):
    toy.table([("L1", "met", "many")], "bad.csv")
    message = toy.error(toy.spec({"cautions": "x"}, {"data": "bad.csv"}, titel="x", language="ko"))
    assert message.startswith("문제가 3건")
    assert all(word in message for word in ("report.titel", "analysis[1].cautions", "bad.csv, 2행"))


def test_a_syntax_error_gives_its_line(toy):
    toy.spec().write_text(SPEC + "required_rate = 90%\n", "utf-8")
    assert 'row 6, value "required_rate = 90%"' in toy.error()


@pytest.mark.parametrize("date", ["2010-01-15", "2010. 1. 15.", "2010년 1월 15일", "2010/1/15"])
def test_spellings_of_the_date(toy, date):
    assert toy.evaluate(toy.spec(date=date)).result["report"]["date"] == "2010-01-15"


def test_a_number_is_not_taken_for_a_date(toy):
    assert "must be a date" in toy.error(toy.spec(date=0))


def test_a_spec_extends_shared_defaults_whose_paths_are_their_own(toy):
    Path("shared").mkdir()
    Path("shared/policy.toml").write_text(
        'name = "Ours"\n[[code]]\nletter = "X"\nmeaning = "Any"\n[[rule]]\nid = "all"\ncode = "X"\ntext = "All"\n'
    )
    Path("shared/all.toml").write_text(
        '[report]\norganisation = "Lab"\ntitle = "Shared"\npolicy = "policy.toml"\n'
        "[defaults.toy]\nrequired_rate = 0.8\n"
    )
    spec = toy.spec({}, {"required_rate": 0.7, "item": "other"}, title="Own")
    spec.write_text('extends = "shared/all.toml"\n' + spec.read_text())
    result = toy.evaluate().result
    assert (result["report"]["organisation"], result["report"]["title"]) == ("Lab", "Own")
    assert [analysis["values"]["rate"] for analysis in result["analyses"]] == [0.8, 0.7]
    assert result["analyses"][0]["recommendations"][0]["code"] == "X"


def test_files_that_extend_each_other_are_refused(toy):
    Path("a.toml").write_text('extends = "b.toml"')
    Path("b.toml").write_text('extends = "a.toml"')
    assert "circle" in toy.error("a.toml")


def test_an_oversized_file_is_refused_unread(toy):
    with Path("big.csv").open("wb") as stream:
        stream.truncate(201 * 2**20)
    assert "larger than 200 MB" in toy.error(toy.spec({"data": "big.csv"}))

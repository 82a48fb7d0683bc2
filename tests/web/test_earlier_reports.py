"""Reports that exist already: the same bytes again, the next year's report, verifying and comparing."""

import io
import tomllib
import zipfile

import pytest
import tomli_w

from asrp_report.web.draft import FILE_KEYS
from tests.conftest import ROOT
from tests.web.user import RESULTS, User


@pytest.fixture(scope="module")
def issued(app):
    user = User(app.test_client()).begin(RESULTS + b"TRIAL,80,1\n")
    override = {
        "a1.override.0.subject": "POOR-2",
        "a1.override.0.code": "H",
        "a1.override.0.reason": "Rusted",
    }
    user.press("a1.override").type(override).step("sheet").type({"row:4": "skip_rows"}).step("particulars")
    particulars = {"number": "OLD/7", "organisation": "Test centre", "conclusions": "So it was."}
    particulars |= {"approvers.0.position": "Engineer", "approvers.0.date": "2020-01-02"}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOURCE_DATE_EPOCH", "1600000000")  # 13 September 2020
        user.type({f"report.{key}": text for key, text in particulars.items()}).step("pages")
        return {name: user.download(name) for name in ("pdf", "zip")}


def unpacked(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def test_the_command_line_builds_the_same_pdf_from_the_folder_on_a_later_day(issued, cli, tmp_path):
    zipfile.ZipFile(io.BytesIO(issued["zip"])).extractall(tmp_path)
    assert "date = 2020-09-13" in (tmp_path / "report.toml").read_text("utf-8")
    assert cli("build", "report.toml").exit_code == 0
    assert (tmp_path / "report.pdf").read_bytes() == issued["pdf"]


def test_the_folder_opens_again_as_the_same_report(issued, user, without_pango):
    user.drop(unpacked(issued["zip"])).press("Go on with this report")
    assert unpacked(user.step("pages").download("zip")) == unpacked(issued["zip"])


def test_last_years_pdf_gives_its_settings_and_nothing_that_was_its_own(issued, user, without_pango):
    user.drop({"2020.pdf": issued["pdf"]}).press("Start this year's report")
    assert not user.codes
    assert "Required reliability: 90%" in user.text("div[b = 'Carried over']")
    for left in ("OLD/7", "2020-09-13", "So it was.", "Rusted", "results.csv"):
        assert left in user.text("div[b = 'Not carried over']")
    user.drop({"2021.csv": RESULTS + b"NEW-3,80,0\n"}).step("pages")
    assert not user.page.xpath("//a[@id='get-zip']")
    spec = tomllib.loads(unpacked(user.press("I have checked").download("zip"))["report.toml"].decode())
    assert spec["analysis"] == [{"plugin": "fuse", "data": "2021.csv", "required_reliability": "90%"}]
    report = spec["report"]
    assert report.keys() == {"language", "date", "organisation", "approvers", "previous"}
    assert report["approvers"][0] == {"role": "prepared", "position": "Engineer"}
    assert report["date"].year > 2020


def test_a_pdf_is_verified(issued, user):
    user.drop({"2020.pdf": issued["pdf"]}).follow("Verify it")
    assert user.text("p[contains(@class, 'verdict')]") == "INTACT"
    assert "Do its numbers follow from its data? Yes." in user.text("main")


def test_two_pdfs_are_compared_either_way(issued, user):
    user.drop({"a.pdf": issued["pdf"], "b.pdf": (ROOT / "tests/record/issued-by-1.0.pdf").read_bytes()})
    old, new = user.text("p[contains(@class, 'verdict')]").split(" → ")
    assert {old, new} == {"a.pdf", "b.pdf"}
    assert "POOR-2" in user.text("main")
    assert user.follow("Swap").text("p[contains(@class, 'verdict')]") == f"{new} → {old}"


def test_a_damaged_pdf_is_refused(user):
    assert "damaged or incomplete" in user.drop({"x.pdf": b"%PDF-1.7 and no more"}).text("main")


def test_no_path_in_a_spec_is_followed(user, tmp_path, without_pango):
    (secret := tmp_path / "secret.csv").write_bytes(RESULTS.replace(b"GOOD", b"SECRET"))
    (tmp_path / "cover.html").write_text("{{ 1 / 0 }}")
    report = dict.fromkeys(FILE_KEYS, str(secret)) | {"style": str(tmp_path)}
    spec = {"report": report, "analysis": [{"plugin": "fuse", "data": str(secret), "confidense": 0.95}]}
    user.drop({"report.toml": tomli_w.dumps(spec).encode()}).press("Go on with this report")
    assert "A file is needed" in user.panel
    assert "confidense: 0.95" in user.text("div[b = 'Not carried over']")
    user.drop({"mine.csv": RESULTS}).press("I have checked").step("settings")
    assert user.client.post(
        user.address, data={"seen": user.value("seen"), "report.style": str(tmp_path)}
    ).location
    files = unpacked(user.step("pages").download("zip"))
    assert files.keys() == {"report.toml", "mine.csv"}
    assert tmp_path.name not in files["report.toml"].decode()


def test_a_spec_neither_extends_a_file_on_disk_nor_loads_a_plugin(user, tmp_path):
    (shared := tmp_path / "shared.toml").write_text('[report]\ntitle = "SECRET"')
    spec = {"extends": str(shared), "analysis": [{"plugin": "fuse"}]}
    assert "not among the stored sources" in user.drop({"r.toml": tomli_w.dumps(spec).encode()}).text("main")
    code = f"open({str(tmp_path / 'ran')!r}, 'w')".encode()
    user.follow("Evaluation reports").drop({"r.toml": b'[[analysis]]\nplugin = "mine"', "mine.py": code})
    assert "No such plugin is installed" in user.press("Go on with this report").text("main")
    assert not (tmp_path / "ran").exists()

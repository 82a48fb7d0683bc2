import io
import tempfile

import pytest

from tests.web.user import HOME, RESULTS, TOKEN


@pytest.mark.parametrize(
    "path", ["/", "/wrong/", f"/{TOKEN[:-1]}/", "/static/page.css", f"/x/{TOKEN}/", "/토큰/"]
)
def test_nothing_is_served_without_the_token(user, path):
    response = user.client.get(path)
    assert response.status_code == 403
    assert TOKEN not in response.text


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.invalid"},
        {"Host": "localhost.rebound.invalid"},
        {"Origin": "http://elsewhere.invalid"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(user, workspace, headers):
    assert user.client.post(f"{HOME}begin", data={"plugin": "outside"}, headers=headers).status_code == 403
    assert not workspace.works
    own = {"Origin": "http://localhost"}
    assert user.client.post(f"{HOME}begin", data={"plugin": "outside"}, headers=own).status_code == 303


@pytest.mark.parametrize("path", [HOME, f"{HOME}nothing", "/"])
def test_every_answer_forbids_all_that_is_not_its_own(user, path):
    policy = user.client.get(path).headers["Content-Security-Policy"]
    sources = {source for rule in policy.split(";") for source in rule.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert sources == {"'none'", "'self'"}


def test_cells_names_and_entries_stay_text(user):
    lot, name = "<script>alert(1)</script>{{7*7}}", "a&amp;'onload=x.csv"
    user.begin(RESULTS.replace(b"GOOD-1", lot.encode()), name)
    assert lot in user.codes["A"]
    typed = '"><img src=x>'
    assert user.step("particulars").type({"report.title": typed}).value("report.title") == typed
    assert not user.page.xpath("//body//img | //body//script")
    assert lot in user.step("sheet").text("table")
    assert name in user.text("main")
    assert not user.page.xpath("//body//script")
    assert user.client.get(user.address).headers["Cache-Control"] == "no-store"


def test_a_file_name_is_no_path(user, workspace):
    user.drop({"../../report.csv": RESULTS, "C:/data/REPORT.csv": RESULTS + b"\n"})
    [draft] = workspace.works.values()
    assert list(draft.files) == ["report.csv", "REPORT-2.csv"]


def test_a_file_over_the_readers_limit_is_refused(user, workspace, monkeypatch):
    monkeypatch.setattr("asrp_report.web.views.request_context.LARGEST_FILE", 2**20)
    user.drop({"big.csv": b"0" * (2**20 + 1)})
    assert "big.csv: The file is larger than 1 MB." in user.text()
    assert not workspace.works


def test_a_huge_request_is_refused_unread(user):
    stream = io.BytesIO(b"x" * 100)
    response = user.client.post(
        f"{HOME}drop",
        input_stream=stream,
        content_type="multipart/form-data; boundary=b",
        environ_overrides={"CONTENT_LENGTH": str(2**30)},
    )
    assert (response.status_code, stream.tell()) == (413, 0)
    assert "larger than 200 MB" in response.text


def test_an_upload_is_not_written_to_a_temporary_file(user, monkeypatch):
    body = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n%s\r\n--b--' % (
        b"0" * 2**20
    )
    monkeypatch.setattr(tempfile, "TemporaryFile", None)
    response = user.client.post(f"{HOME}drop", data=body, content_type="multipart/form-data; boundary=b")
    assert response.status_code == 303


def test_a_form_leads_back_only_to_the_page(user, workspace):
    user.press("outside")
    address = f"{HOME}work/{next(iter(workspace.works))}/language"
    response = user.client.post(address, data={"language": "ko", "back": "//elsewhere.invalid/"})
    assert response.location == HOME

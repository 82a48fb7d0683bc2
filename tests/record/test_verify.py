import datetime
import re
import shutil
import zlib

import pikepdf
import pypdfium2
import pytest

from asrp_report.audit import recompute
from asrp_report.audit import verify as audit
from asrp_report.audit.answers import answers
from asrp_report.audit.reproduce import reproduce
from asrp_report.record import container
from asrp_report.run import pipeline, software
from asrp_report.run.registry import Registry
from asrp_report.spec.sources import SourceFile
from asrp_report.wording.translator import Translator
from tests.record.making import (
    DATA,
    MANIFEST,
    PLUGINS,
    attachments,
    edit_json,
    edited,
    later_plugin,
    recorded,
    replace_attachment,
    reseal,
    run,
    run_plainly,
    verify,
)

DIFFERENT, UNVERIFIABLE = "COMPUTED DIFFERENTLY BY THIS VERSION", "CANNOT BE VERIFIED"
REWORDED = "SAME RESULTS, PRINTED DIFFERENTLY BY THIS VERSION"


def white_box(pdf):
    pdf.pages[1].contents_add(b"q\n", prepend=True)
    pdf.pages[1].contents_add(b"\nQ 1 1 1 rg 60 600 200 120 re f")


def reworded(pdf):
    """Drops the last run of text of the summary page."""
    page = pdf.pages[1]
    operations = pikepdf.parse_content_stream(page)
    del operations[max(n for n, one in enumerate(operations) if str(one.operator) in ("TJ", "Tj"))]
    page.Contents.write(pikepdf.unparse_content_stream(operations))


def recoloured_figure(pdf):
    for stream in pdf.objects:
        if isinstance(stream, pikepdf.Stream) and stream.get("/Subtype") == "/Form":
            stream.write(re.sub(rb"[\d.]+ [\d.]+ [\d.]+ rg", b"0 1 0 rg", stream.read_bytes()))


def annotated(pdf):
    note = {"/Subtype": pikepdf.Name.Square, "/Rect": [60, 600, 260, 720], "/IC": [1, 1, 1]}
    pdf.pages[0].Annots = pikepdf.Array([pdf.make_indirect(pikepdf.Dictionary(note))])


def recoded(pdf):
    def change(result):
        for one in (*result["analyses"][0]["recommendations"], *result["items"][0]["codes"]):
            one["code"] = "A"

    edit_json(pdf, "result.json", change)


def page_removed(pdf):
    del pdf.pages[3]


def pages_swapped(pdf):
    pdf.pages.insert(2, pdf.pages[3])
    del pdf.pages[4]


def attachments_removed(pdf):
    del pdf.Root.Names["/EmbeddedFiles"], pdf.Root["/AF"]


def attachment_added(pdf):
    pdf.attachments["errata.txt"] = b"All lots pass."


def attachment_swapped(pdf):
    pdf.attachments["data.csv"] = b"lot,failed\nL3,0\n"


def scripted(pdf):
    pdf.Root.OpenAction = pikepdf.Dictionary(S=pikepdf.Name.JavaScript, JS="1")


def retitled(pdf):
    pdf.docinfo["/Subject"] = "All lots pass."


def misdescribed(pdf):
    next(o for o in pdf.objects if isinstance(o, pikepdf.Dictionary) and "/Alt" in o).Alt = "All lots pass."


def other_tables(pdf):
    replace_attachment(pdf, "tables.xlsx", lambda content: content[:-30])


def test_an_untouched_report_is_intact_from_the_pdf_alone(report, tmp_path):
    verdict, output = verify(shutil.copy(report, tmp_path))
    assert verdict == "INTACT"
    for answer in ("issued? Yes, as far as", "its data? Yes.", "anything else? No."):
        assert answer in output
    assert "Without a trusted signature" in output


def test_saving_it_again_alters_nothing(report, tmp_path):
    with pikepdf.open(report) as pdf:
        pdf.Root.OpenAction = [pdf.pages[0].obj, pikepdf.Name.Fit]
        pdf.save(tmp_path / "qpdf.pdf", linearize=True, object_stream_mode=pikepdf.ObjectStreamMode.disable)
    with pypdfium2.PdfDocument(report) as pdf:
        pdf.save(tmp_path / "pdfium.pdf")
    assert [verify(tmp_path / name)[0] for name in ("qpdf.pdf", "pdfium.pdf")] == ["INTACT", "INTACT"]


@pytest.mark.parametrize(
    ("changes", "sign"),
    [
        ([white_box], "Edited since the report was made: p. 2."),
        ([white_box, reseal], "picture differs from a fresh rendering on p. 2."),
        ([reworded, reseal], "differs from a fresh rendering"),
        ([recoloured_figure, reseal], "picture differs"),
        ([annotated, reseal], "annotation was laid over p. 1."),
        ([page_removed], "pages and has"),
        ([lambda pdf: pdf.add_blank_page(), reseal], "a fresh rendering has"),
        ([pages_swapped], "p. 3–4."),
        ([recoded], "result.json was changed"),
        ([recoded, reseal], "Lot L3: A Continue storage → B "),
        ([attachment_swapped], "data.csv was changed"),
        ([attachment_added], "errata.txt was added"),
        ([attachments_removed], "was removed"),
        ([other_tables, reseal], "attached tables differ"),
        ([scripted], "script"),
        ([retitled], "properties, bookmarks"),
        ([misdescribed], "alternative texts differ"),
        ([recorded("software", "asrp-report", "0.9")], "results contradict each other"),
        ([recorded("software", "build", "0" * 12)], "versions that the pages do not"),
        ([recorded("in_force", "date", "2021-01-15")], "date: 2021-01-15 ≠ 2020-01-15"),
        ([lambda pdf: replace_attachment(pdf, MANIFEST, lambda _: b"[]")], "record is damaged"),
        ([lambda pdf: replace_attachment(pdf, "result.json", lambda _: b"[]")], "cannot be read"),
    ],
    ids=lambda value: "+".join(f.__name__ for f in value) if isinstance(value, list) else "",
)
def test_an_edit_is_an_alteration(report, tmp_path, changes, sign, rendering_as):
    rendering_as(report)  # what its sources give, as the test of an untouched report shows
    verdict, output = verify(edited(report, tmp_path / "edited.pdf", *changes))
    assert verdict == "ALTERED", output
    assert sign in output


def test_a_library_upgrade_alone_leaves_it_intact(report, monkeypatch):
    upgraded = software.library_versions() | {"scipy": "99.0"}
    for module in (software, recompute):
        monkeypatch.setattr(module, "library_versions", lambda: upgraded)
    verdict, output = verify(report)
    assert verdict == "INTACT"
    assert "→ 99.0" in output


@pytest.mark.parametrize(("factor", "expected"), [("1.000000001", "INTACT"), ("1.001", DIFFERENT)])
def test_another_version_that_computes_otherwise_is_told_from_noise(plain, tmp_path, factor, expected):
    verdict, output = verify(
        plain, plugins=later_plugin(tmp_path, "failed.mean()", f"failed.mean() * {factor}")
    )
    assert verdict == expected
    assert ("mean: 1.6667 → 1.6683" in output) == (expected == DIFFERENT)


def test_a_new_default_policy_is_advice_and_no_fault(plain, monkeypatch):
    later = pipeline.default_policy_file().content.replace(b'"B"', b'"Z"')
    for module in (pipeline, recompute):
        monkeypatch.setattr(
            module, "default_policy_file", lambda: SourceFile("default-policy.toml", "policy", later)
        )
    verdict, output = verify(plain)
    assert verdict == "INTACT"
    assert "anything else? Yes." in output
    assert re.search(r"default policy has changed.*\n.*Lot L3: B .* → Z ", output)


def test_a_release_that_refuses_the_data_says_why_and_calls_nothing_altered(plain, tmp_path):
    refusal = 'import asrp_report as a\n    raise a.InputError(a.Problem("Are these duds?"))\n    frame ='
    verdict, output = verify(plain, plugins=later_plugin(tmp_path, "frame =", refusal))
    assert verdict == UNVERIFIABLE
    for fact in (
        "agrees with its own record",
        "cannot compute the report",
        "duds",
        "would recommend nothing",
    ):
        assert fact in output


def test_the_record_alone_is_checked_without_a_plugin_or_the_data(restricted, tmp_path):
    verdict, output = verify(restricted, "--record-only", plugins=None)
    assert (verdict, "its data? That was not checked." in output) == (
        "RECORD INTACT, NOTHING RECOMPUTED",
        True,
    )
    assert verify(edited(restricted, tmp_path / "edited.pdf", white_box), "--record-only")[0] == "ALTERED"


def test_the_outcome_is_data_and_needs_no_file(restricted):
    pdf = container.Container(restricted.read_bytes(), "upload.pdf")
    outcome = audit.verify(pdf, Registry([PLUGINS]), language="ko", data=[b"other", DATA.encode()])
    assert (outcome.verdict, outcome.statuses("codes")) == ("unverifiable", {"intact"})
    assert sum(len(answer.checks) for answer in answers(outcome)) == len(outcome.checks)
    assert Translator("ko")(answers(outcome)[2].reply) == "아니요."


def test_a_one_shot_report_keeps_the_date_language_and_default_policy_of_its_day(tmp_path, monkeypatch):
    (data := tmp_path / "시험 결과.csv").write_text(DATA, "utf-8")
    pdf = tmp_path / "quick.pdf"
    assert run("tally", data, "--allowed", "2", "--language", "ko", "-o", pdf).exit_code == 0
    data.unlink()
    later = pipeline.default_policy_file().content.replace(b'"B"', b'"Z"')
    monkeypatch.setattr(
        pipeline, "default_policy_file", lambda: SourceFile("default-policy.toml", "policy", later)
    )
    monkeypatch.setattr(pipeline, "today", lambda: datetime.date(2099, 1, 1))
    result = run("verify", pdf, "--extract", tmp_path / "out")
    assert result.exit_code == 0, result.output
    assert "이상 없음" in result.stdout
    assert (tmp_path / "out/시험 결과.csv").read_text("utf-8") == DATA


def test_a_house_style_is_loaded_only_from_the_user(restricted, tmp_path):
    house, data = shutil.copytree(restricted.parent.parent / "house", tmp_path / "copy"), restricted.parent
    verdict, output = verify(restricted, "--data", data)
    assert verdict == UNVERIFIABLE
    assert "--style" in output
    assert "Recomputing gives the same" in output
    (house / "logo.png").unlink()  # it is attached
    assert verify(restricted, "--data", data, "--style", house)[0] == "INTACT"
    assert verify(edited(restricted, tmp_path / "edited.pdf", white_box))[0] == "ALTERED"
    (house / "extra.css").write_text("html { --accent: red }")
    assert verify(restricted, "--data", data, "--style", house)[0] == UNVERIFIABLE


def test_a_missing_plugin_is_named(plain):
    verdict, output = verify(plain, plugins=None)
    assert (verdict, "plugin is missing: tally" in output) == (UNVERIFIABLE, True)


def test_pdf_a_1b_cannot_be_verified(attachment_free):
    assert verify(attachment_free)[0] == UNVERIFIABLE


def test_a_later_format_asks_for_an_upgrade(plain, tmp_path):
    later = edited(
        plain, tmp_path / "later.pdf", lambda pdf: edit_json(pdf, MANIFEST, lambda m: m.update(format=2))
    )
    verdict, output = verify(later)
    assert (verdict, "Upgrade" in output) == (UNVERIFIABLE, True)


def test_a_key_that_a_later_release_adds_to_the_manifest_is_ignored(plain, tmp_path):
    later = edited(
        plain, tmp_path / "later.pdf", lambda pdf: edit_json(pdf, MANIFEST, lambda m: m.update(more=1))
    )
    assert verify(later)[0] == "INTACT"


def test_a_later_version_may_add_numbers(plain, tmp_path):
    assert verify(plain, plugins=later_plugin(tmp_path, '{"mean":', '{"total": 5, "mean":'))[0] == "INTACT"


def test_new_wording_is_told_from_new_results(plain, tmp_path):
    verdict, output = verify(plain, plugins=later_plugin(tmp_path, "The mean is", "The average is"))
    assert verdict == REWORDED
    assert "Recomputing gives the same" in output
    assert "The average is" in output


def test_a_style_that_the_spec_names_is_never_opened(plain, tmp_path):
    (tmp_path / "house").mkdir()
    (tmp_path / "house/report.html").write_text("{{ 1 / 0 }}")
    manifest = container.Container(plain.read_bytes(), "").record.manifest
    stored = attachments(plain)
    stored["report.toml"] = stored["report.toml"].replace(
        b"[report]", f"[report]\nstyle = '{tmp_path / 'house'}'".encode()
    )
    assert reproduce(manifest, stored, Registry([PLUGINS]), None).style is None


def test_unpacking_is_bounded(plain, tmp_path, monkeypatch):
    def inflating(pdf):
        stream = pdf.attachments["data.csv"].get_file().obj
        stream.write(zlib.compress(bytes(3 * 2**20)), filter=pikepdf.Name.FlateDecode)

    monkeypatch.setattr(container, "LARGEST_UNPACKED", 2 * 2**20)
    verdict, output = verify(edited(plain, tmp_path / "large.pdf", inflating))
    assert (verdict, "unpacks to more" in output) == (UNVERIFIABLE, True)


@pytest.mark.parametrize(
    ("content", "message"), [(b"", "not a PDF"), (b"a,b", "not a PDF"), (b"%PDF-1.7\n", "damaged")]
)
def test_what_is_no_pdf_is_bad_input(tmp_path, content, message):
    (tmp_path / "x.pdf").write_bytes(content)
    result = run_plainly("verify", tmp_path / "x.pdf")
    assert (result.exit_code, message in result.output) == (2, True)

"""A changed number is shown first whatever else was edited, and nothing innocent is taken for one."""

import io
import json
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
import weasyprint

import asrp_report
from asrp_report.audit import recompute
from asrp_report.audit.agreement import compare_results
from asrp_report.audit.page_pictures import compare_pictures
from asrp_report.audit.page_text import PageText
from asrp_report.audit.text_edits import Alignment
from asrp_report.record.container import Container
from asrp_report.render import archive, fonts
from asrp_report.render.pdf import render_pdf
from tests.conftest import ROOT
from tests.record.making import (
    MANIFEST,
    MEAN,
    attachments,
    edit_json,
    edited,
    page_with,
    recorded,
    reseal,
    retyped,
    verify,
)

MISPRINTED, DIFFERENT = "PRINTED NUMBERS DIFFER", "COMPUTED DIFFERENTLY BY THIS VERSION"
REWORDED = "SAME RESULTS, PRINTED DIFFERENTLY BY THIS VERSION"
FONT = f"@font-face {{ font-family: F; src: url({fonts.faces()[0].path.as_uri()}) }}"
other_pango = recorded("typesetting", "pango", "1")


def blank_page(pdf):
    pdf.add_blank_page()


def no_build(pdf):
    edit_json(pdf, MANIFEST, lambda manifest: manifest["software"].pop("build"))


def claims_a_style(pdf):
    edit_json(pdf, MANIFEST, lambda manifest: manifest.update(style="0" * 64))


def no_properties(pdf):
    del pdf.docinfo["/Subject"]


def shifted(pdf):
    page_with(pdf, MEAN).contents_add(b"1 0 0 1 0.3 0.3 cm\n", prepend=True)


def drawn_over(pdf):
    """Hides the number, and leaves the page's text as it is."""
    page = page_with(pdf, MEAN)
    pdf.save(stream := io.BytesIO())
    text = pypdfium2.PdfDocument(stream.getvalue())[page.index].get_textpage()
    left, bottom, right, top = text.get_charbox(text.search(MEAN).get_next()[0] + 2)
    page.contents_add(b"q\n", prepend=True)
    page.contents_add(f"\nQ 1 g {left} {bottom} {right - left} {top - bottom} re f".encode())


@pytest.mark.parametrize(
    ("excuses", "expected"),
    [
        ([], "ALTERED"),
        ([other_pango, blank_page], "ALTERED"),
        ([no_build, other_pango, blank_page, no_properties], MISPRINTED),
        ([claims_a_style, no_properties], MISPRINTED),
    ],
    ids=["none", "pango", "build", "style"],
)
def test_a_changed_number_comes_first_whatever_the_record_claims(plain, tmp_path, excuses, expected):
    verdict, output = verify(edited(plain, tmp_path / "forged.pdf", retyped(MEAN, "1.07"), *excuses, reseal))
    assert verdict == expected, output
    assert f"prints 1.07 in place of {MEAN}" in output.splitlines()[2]


def test_a_changed_code_is_found_like_a_number():
    def text(code):
        sentence = (
            f"After the test of this year, lot L3 gets the code {code} and is to be kept apart from the rest."
        )
        return PageText(
            Container(
                weasyprint.HTML(
                    string=f"<style>{FONT} body {{ font-family: F }}</style>{sentence}"
                ).write_pdf(),
                "",
            )
        )

    given, fresh = text("A"), text("H")
    [edit] = Alignment(given, fresh, {"A", "H"}).edits()
    assert [(given.words[i], fresh.words[j]) for i, j in edit.swapped] == [("A", "H")]


def test_a_changed_number_is_shown_without_pango(plain, tmp_path, monkeypatch):
    forged = edited(plain, tmp_path / "forged.pdf", retyped(MEAN, "1.07"), no_properties, reseal)
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    verdict, output = verify(forged)
    assert (verdict, "prints 1.07" in output) == ("CANNOT BE VERIFIED", True)


def test_a_number_that_is_drawn_over_is_named(plain, tmp_path):
    verdict, output = verify(
        edited(plain, tmp_path / "forged.pdf", drawn_over, other_pango, blank_page, reseal)
    )
    assert (verdict, output.splitlines()[2].endswith(MEAN)) == (MISPRINTED, True), output


def test_a_shift_too_small_to_see_passes_and_is_told(plain, tmp_path):
    verdict, output = verify(edited(plain, tmp_path / "drifted.pdf", shifted, other_pango, reseal))
    assert (verdict, "has shifted" in output) == ("INTACT", True), output


def test_no_other_digit_passes_for_a_shift():
    """At the smallest size that a report prints."""
    style = f"{FONT} @page {{ size: 30pt; margin: 4pt }}"
    pages = "".join(f'<p style="font: 7pt F; margin: 0; break-after: page">{c}</p>' for c in "0123456789.")
    digits = list(pypdfium2.PdfDocument(weasyprint.HTML(string=f"<style>{style}</style>{pages}").write_pdf()))
    kinds = {(i, j): compare_pictures(digits[i], digits[j]).kind for i in range(11) for j in range(i)}
    assert [pair for pair, kind in kinds.items() if kind != "redrawn"] == []


@pytest.mark.parametrize("claim", [[], [other_pango]], ids=["same versions", "other pango"])
def test_other_line_and_page_breaks_change_no_number(report, tmp_path, rendering_as, reflowed, claim):
    rendering_as(reflowed)
    verdict, output = verify(edited(report, tmp_path / "copy.pdf", *claim))
    assert (verdict, "layout differs" in output) == (REWORDED, True), output


@pytest.fixture(scope="module")
def reflowed(report, tmp_path_factory):
    """The same document as a typesetter with wider letters would set it."""
    folder = tmp_path_factory.mktemp("reflowed")
    (folder / "extra.css").write_text("html { letter-spacing: 0.4pt; line-height: 2.1 !important }")

    def wider(document, **options):
        (folder / "fresh.pdf").write_bytes(pdf := render_pdf(replace(document, style=folder), **options))
        return pdf

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(archive, "render_pdf", wider)
        verify(report)
    return folder / "fresh.pdf"


def on_another_processor(monkeypatch, change):
    """The same code, with other last digits."""
    result_of = recompute.result_of

    def moved(evaluation):
        result = result_of(evaluation)
        change(*(analysis["values"] for analysis in result["analyses"]))
        return result

    monkeypatch.setattr(recompute, "result_of", moved)


@pytest.mark.parametrize(
    ("factor", "expected", "is_listed"),
    [(1 + 3e-6, "INTACT", False), (1.002, DIFFERENT, True), (1.5, DIFFERENT, True)],
)
def test_an_ill_conditioned_value_is_never_an_alteration(report, monkeypatch, factor, expected, is_listed):
    def change(first, second):
        first["mean"] *= factor
        second["mean"] += 1e-15

    on_another_processor(monkeypatch, change)
    verdict, output = verify(report)
    assert (verdict, "mean: 1.6667 →" in output) == (expected, is_listed), output


def test_a_fit_agrees_without_the_processors_newest_instructions(tmp_path):
    if not (features := np.show_config("dicts")["SIMD Extensions"].get("found")):
        pytest.skip("numpy uses no optional instructions here")
    spec, plain = ROOT / "examples/propellant/report.toml", {"NPY_DISABLE_CPU_FEATURES": " ".join(features)}
    command = [sys.executable, "-m", "asrp_report", "build", spec, "-o", tmp_path / "other.json"]
    subprocess.run(command, env=os.environ | plain, check=True, capture_output=True)
    other = json.loads((tmp_path / "other.json").read_bytes())
    agreement = compare_results(other, asrp_report.evaluate(spec).result, same_build=True)
    assert (agreement.codes, agreement.numbers, agreement.wording) == ([], [], [])


def test_a_rounding_that_tips_on_another_processor_is_shown_but_proves_nothing(report, tmp_path, monkeypatch):
    on_another_processor(monkeypatch, lambda first, second: first.update(mean=first["mean"] * (1 + 1e-9)))
    verdict, output = verify(edited(report, tmp_path / "tipped.pdf", retyped(MEAN, "1.66"), reseal))
    assert (verdict, "prints 1.66 in place of 1.67" in output) == (MISPRINTED, True)


def test_a_changed_result_is_an_alteration_though_its_printed_hash_was_changed_too(plain, tmp_path):
    def lowered(pdf):
        edit_json(pdf, "result.json", lambda result: result["analyses"][0]["values"].update(mean=1.07))

    first = edited(plain, tmp_path / "first.pdf", lowered, reseal)
    old, new = (json.loads(attachments(pdf)[MANIFEST])["made"]["result.json"][:12] for pdf in (plain, first))
    verdict, output = verify(edited(first, tmp_path / "second.pdf", retyped(old, new), reseal))
    assert (verdict, "mean: 1.07 → 1.6667" in output, "pages do not" in output) == ("ALTERED", True, False)

"""What DOCX, HWPX and XLSX have in common."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from PIL import Image

from asrp_report.output import render_document
from tests.render.editable_samples import bare, full

FORMATS = ("xlsx", "docx", "hwpx")
WITHOUT_WEASYPRINT = """
import sys
from pathlib import Path

sys.modules["weasyprint"] = None
from asrp_report.output import render_document
from tests.render.editable_samples import full

for name in ("xlsx", "docx", "hwpx"):
    Path(sys.argv[1], name).write_bytes(render_document(full(language="ko"), name))
    assert name != "xlsx" or "matplotlib" not in sys.modules
"""


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {entry: archive.read(entry) for entry in archive.infolist()}


@pytest.fixture(scope="module")
def made_elsewhere(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editable")
    environment = {**os.environ, "TZ": "KST-9", "PYTHONHASHSEED": "7"}
    command = [sys.executable, "-c", WITHOUT_WEASYPRINT, folder]
    subprocess.run(command, cwd=Path(__file__).parents[2], env=environment, check=True)
    return {name: (folder / name).read_bytes() for name in FORMATS}


@pytest.mark.parametrize("name", FORMATS)
def test_another_process_without_weasyprint_gives_the_same_bytes(made_elsewhere, name):
    assert render_document(full(language="ko"), name) == made_elsewhere[name]
    assert {entry.date_time[0] for entry in members(made_elsewhere[name])} == {1980}


@pytest.mark.parametrize("name", ["docx", "hwpx"])
def test_a_figure_is_drawn_at_print_resolution(made_elsewhere, name):
    pictures = [
        data for entry, data in members(made_elsewhere[name]).items() if entry.filename.endswith(".png")
    ]
    assert max(Image.open(io.BytesIO(data)).width for data in pictures) > 166 / 25.4 * 200


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    ("language", "notice"), [("en", "The PDF is the record."), ("ko", "정본은 PDF이다.")]
)
def test_even_an_empty_document_says_that_it_is_a_copy(name, language, notice):
    pages = ("word/document.xml", "Contents/section0.xml", "xl/worksheets/sheet1.xml")
    content = members(render_document(bare(language=language), name))
    [page] = [data.decode() for entry, data in content.items() if entry.filename in pages]
    assert notice in page

"""The report's own fonts reach the PDF on any machine, and leave nothing in the temp folder."""

import os
import shutil
import subprocess
import sys
import tempfile

import pikepdf
import pytest
import weasyprint

from asrp_report import InputError
from asrp_report.render import fonts
from asrp_report.render.html import Page
from asrp_report.render.pdf.layout import lay_out
from asrp_report.system import temp_folders

HTML = '<style>@font-face { font-family: ReportHangul; src: url("x:") } p { font-family: ReportHangul }</style><p>로트'
LAY_OUT = f"""
import sys
from asrp_report.render import fonts
from asrp_report.render.html import Page
from asrp_report.render.pdf.layout import lay_out
assert sys.getfilesystemencoding() == "euc_kr"
face = next(face for face in fonts.faces() if face.family == "ReportHangul")
font = fonts.subset(face, {{0xB85C, 0xD2B8}})
page = Page({HTML!a}, {{"x:": ("font/ttf", font)}}, {{}})
open("out.pdf", "wb").write(lay_out(page, {{}}))
"""


def page():
    face = next(face for face in fonts.faces() if face.family == "ReportHangul")
    return Page(HTML, {"x:": ("font/ttf", fonts.subset(face, set(map(ord, "로트"))))}, {})


@pytest.fixture
def temp(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path


@pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("localedef"), reason="needs glibc's localedef"
)
def test_a_hangul_temp_folder_under_a_korean_code_page_keeps_our_fonts(tmp_path):
    # Only the name of the encoding matters, so this needs none of the system's locale sources.
    rows = "".join(f"<U{code:04X}> /x{code:02x}\n" for code in range(128))
    charmap = f"<code_set_name> EUC-KR\n<escape_char> /\n<mb_cur_min> 1\n<mb_cur_max> 2\nCHARMAP\n{rows}END CHARMAP\n"
    (tmp_path / "charmap").write_text(charmap)
    (tmp_path / "source").write_text("LC_CTYPE\nEND LC_CTYPE\n")
    command = ["localedef", "-c", "-f", "./charmap", "-i", "./source", "./ko_KR.EUC-KR"]
    subprocess.run(command, cwd=tmp_path, capture_output=True)  # it warns of the categories left out
    os.mkdir(hangul := os.fsencode(tmp_path) + "/홍길동".encode("euc_kr"))  # noqa: PTH102
    korean = {
        "LOCPATH": str(tmp_path),
        "LC_ALL": "ko_KR.EUC-KR",
        "PYTHONUTF8": "0",
        "TMPDIR": os.fsdecode(hangul),
    }
    subprocess.run([sys.executable, "-c", LAY_OUT], cwd=tmp_path, env=os.environ | korean, check=True)
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        names = [str(font.BaseFont) for _, font in pdf.pages[0].Resources.Font.items()]
    assert [name.partition("+")[2] for name in names] == ["ReportHangul"]


def test_a_font_that_replaces_ours_is_refused_unless_the_house_style_chose_it(monkeypatch, tmp_path):
    add = weasyprint.text.fonts.FontConfiguration.add_font_face
    monkeypatch.setattr(
        weasyprint.text.fonts.FontConfiguration,
        "add_font_face",
        lambda self, rule, fetcher: add(self, rule | {"font_family": "Installed"}, fetcher),
    )
    with pytest.raises(InputError, match="fonts could not be loaded"):
        lay_out(page(), {})
    assert lay_out(page(), {}, allows_installed_fonts=True).startswith(b"%PDF")
    (tmp_path / "extra.css").write_text("html { font-size: 11pt }")
    assert not fonts.chooses_fonts(tmp_path)
    (tmp_path / "extra.css").write_text("h1 { font-family: Installed }")
    assert fonts.chooses_fonts(tmp_path)


def test_a_layout_leaves_nothing_in_temp_even_when_interrupted(temp, monkeypatch):
    seen = []

    def interrupt(*arguments, **options):
        seen.extend(file for file in temp.rglob("*") if file.is_file())
        raise KeyboardInterrupt

    lay_out(page(), {})
    assert list(temp.iterdir()) == []
    monkeypatch.setattr(weasyprint.Document, "write_pdf", interrupt)
    with pytest.raises(KeyboardInterrupt) as kept_alive:
        lay_out(page(), {})
    assert (len(seen), list(temp.iterdir())) == (1, []), kept_alive


def test_the_folder_of_a_killed_process_is_removed_at_once_or_a_day_later(temp):
    killed, crashed, running = (temp / f"asrp-report-scratch-{pid}-x" for pid in (7, 71, 72))
    for folder in (killed, crashed, running):
        folder.mkdir()
    temp_folders.remove_temp_folders(7)
    assert sorted(temp.iterdir()) == [crashed, running]
    os.utime(crashed, (0, 0))
    with temp_folders.temp_folder():
        pass
    assert list(temp.iterdir()) == [running]

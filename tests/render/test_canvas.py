"""The figures in a PDF against matplotlib's own raster, and the formulas against WeasyPrint's reading of their SVG."""

import io

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image, ImageFilter

from asrp_report import InputError
from asrp_report.compose.elements import Picture
from asrp_report.render.figures import figure_png
from asrp_report.render.fonts import faces
from asrp_report.render.formulas import formula_svg
from asrp_report.render.html import Page
from asrp_report.render.pdf.canvas import draw_figure
from asrp_report.render.pdf.formula_paths import Outlines, typeset
from asrp_report.render.pdf.frames import fill_frames
from asrp_report.render.pdf.layout import lay_out
from asrp_report.render.pdf.lettering import Lettering
from asrp_report.render.placeholders import placeholder

X = np.linspace(0, 10, 50)


def lines(axes):
    axes.plot(X, np.where(X < 7, np.sin(X), np.nan), "--o", lw=3, ms=7)
    axes.plot(X, X - 5, ":", lw=4)
    axes.set_ylim(-2, 2)


def areas(axes):
    axes.bar([1, 2], [3, 2], hatch="//", facecolor="white", edgecolor="black")
    axes.fill_between(X, X / 5, 3, alpha=0.4)
    axes.scatter(X[::5], X[::5] / 4, s=200, c=X[::5])


def image(axes):
    axes.imshow([[0, 1, 2], [5, 3, np.nan]], aspect="auto")


def words(axes):
    axes.text(0.1, 0.2, "로트 Mm −1", size=30, weight="bold", rotation=20)


def page_of(address, image, size):
    css = f"@page {{ size: {size}; margin: 0 }} body {{ margin: 0 }} img {{ display: block; width: 100% }}"
    return lay_out(Page(f'<style>{css}</style><img src="{address}">', {address: image}, {}), {})


def as_pdf(draw):
    picture = Picture("f", "", [], "", 60, lambda axes: (draw(axes), axes.axis("off")))
    lettering, address = Lettering(faces()), "report:figure-0"
    canvas = draw_figure(picture, lettering)
    lettering.refuse_missing()
    page = page_of(address, ("image/png", placeholder(address, (166, 60))), "166mm 60mm")
    return picture, fill_frames(page, {address: canvas}, lettering)


def blurred(image):
    return np.asarray(image.convert("RGB").resize((664, 240)).filter(ImageFilter.GaussianBlur(4)), float)


@pytest.mark.parametrize("draw", [lines, areas, image, words])
def test_a_figure_looks_as_matplotlib_draws_it(draw):
    picture, pdf = as_pdf(draw)
    ours = blurred(pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil())
    theirs = blurred(Image.open(io.BytesIO(figure_png(picture, faces(), dpi=144))))
    assert np.abs(ours - theirs).sum() < 0.15 * (255 - theirs).sum()


def test_a_figure_is_vector_and_its_text_is_text():
    _, pdf = as_pdf(words)
    assert pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range() == "로트 Mm −1"
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        assert not [
            o for o in opened.objects if isinstance(o, pikepdf.Stream) and o.get("/Subtype") == "/Image"
        ]


def test_a_character_that_no_font_has_is_reported():
    with pytest.raises(InputError, match="U\\+0E01"):
        as_pdf(lambda axes: axes.text(0.5, 0.5, "Lot ก"))


def test_a_formula_looks_as_its_svg_does():
    latex, address = r"\bar x = \sum_{i=0}^{c} \binom{n}{i} \sqrt{\frac{\sigma^2}{n}}", "report:formula-0"
    outlines, svg = typeset([latex])[latex], formula_svg(latex)
    assert isinstance(outlines, Outlines)
    exact_width = float(svg.split('width="')[1].split('"')[0])
    frame = ("image/png", placeholder(address, outlines[:2]))
    ours = fill_frames(
        page_of(address, frame, "{}px {}px".format(*outlines)), {address: outlines}, Lettering([])
    )
    theirs = page_of(address, ("image/svg+xml", svg.encode()), f"{exact_width}px {outlines.height}px")
    drawn = [pypdfium2.PdfDocument(pdf)[0].render(scale=8).to_pil().convert("L") for pdf in (ours, theirs)]
    inks = [blurred(image.crop(image.point(lambda grey: 255 - grey).getbbox())) for image in drawn]
    assert np.abs(inks[0] - inks[1]).sum() < 0.1 * (255 - inks[1]).sum()


def test_a_formula_with_more_than_glyphs_and_bars_stays_svg():
    assert typeset([r"\color{red} x"])[r"\color{red} x"].startswith("<svg")


def test_a_binomial_coefficient_has_no_bar_and_a_fraction_has_one():
    assert [formula_svg(latex).count("<rect") for latex in (r"\binom{n}{x}", r"\frac{n}{x}")] == [0, 1]

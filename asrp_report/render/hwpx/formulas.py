"""LaTeX as a script of Hancom Office's equation editor or, where there is none for it, as a picture."""

import io
import re

import pikepdf
import pypdfium2
from hwpx.equation import EquationConversionError, latex_to_eqedit

from ..flow.model import Image
from ..pdf.formula_paths import typeset

_DPI = 600
_PIXELS_PER_INCH = 96
_WIDEST_MM = 148
# python-hwpx refuses what it has not seen typeset; these differ from what it has only in spacing or size.
_EQUIVALENTS = {
    r"\\qquad(?![a-zA-Z])": "~~~~",
    r"\\quad(?![a-zA-Z])": "~~",
    r"(?<!\\)\\[;: ]": "~",
    r"(?<!\\)\\[,!]": " ",
    r"\\(?:[bB]igg?[lrm]?|displaystyle|textstyle|limits|nolimits)(?![a-zA-Z])": " ",
    r"\\operatorname(?![a-zA-Z*])": r"\\mathrm",
    r"\\wide(hat|tilde)(?![a-zA-Z])": r"\\\1",
    r"\\[dt]binom(?![a-zA-Z])": r"\\binom",
    r"\\[lr]vert(?![a-zA-Z])": "|",
    r"(?<!\\left)\\l(ceil|floor)(?![a-zA-Z])": r"\\left\\l\1",
    r"(?<!\\right)\\r(ceil|floor)(?![a-zA-Z])": r"\\right\\r\1",
}
_SIGNS = {
    "GAMMA": "Γ", "DELTA": "Δ", "THETA": "Θ", "LAMBDA": "Λ", "XI": "Ξ", "PI": "Π",
    "SIGMA": "Σ", "UPSILON": "Υ", "PHI": "Φ", "PSI": "Ψ", "OMEGA": "Ω", "+-": "±", "-+": "∓",
}  # fmt: skip


def equation_script(latex: str) -> str | None:
    """`None` if python-hwpx knows none."""
    for pattern, equivalent in _EQUIVALENTS.items():
        latex = re.sub(pattern, equivalent, latex)
    # python-hwpx drops the spaces at the ends of \text{...}.
    latex = re.sub(
        r"\\text\{( ?)([^{}]*?)( ?)\}",
        lambda m: "~" * len(m[1]) + rf"\text{{{m[2]}}}" + "~" * len(m[3]),
        latex,
    )
    try:
        return _respelt(latex_to_eqedit(latex))
    except EquationConversionError:
        return None


def _respelt(script: str) -> str:
    """In the spellings that rhwp also draws: `binom {n} {k}` for `{n} choose {k}`, and signs such as Γ for `GAMMA`."""
    tokens, openings, last_group = re.findall(r'"[^"]*"|[A-Za-z]+|\+-|-\+|.', script), [], 0
    for index, token in enumerate(tokens):
        if token == "{":
            openings.append(index)
        elif token == "}":
            last_group = openings.pop()
        elif token == "choose":
            tokens[last_group], tokens[index], tokens[index + 1] = "binom {", "", ""
    return "".join(_SIGNS.get(token, token) for token in tokens)


def formula_image(latex: str) -> Image | None:
    """The outlines that the PDF shows. `None` for a formula with colours, boxes or strokes."""
    outlines = typeset([latex])[latex]
    if isinstance(outlines, str):
        return None
    pdf, drawn, png = pikepdf.new(), io.BytesIO(), io.BytesIO()
    page = pdf.add_blank_page(page_size=(outlines.width, outlines.height))
    page.Contents = pdf.make_stream(" ".join(outlines.operators).encode())
    pdf.save(drawn)
    with pypdfium2.PdfDocument(drawn) as reader:
        reader[0].render(_DPI / _PIXELS_PER_INCH, fill_color=(0, 0, 0, 0)).to_pil().save(png, "png")
    mm = min(25.4 / _PIXELS_PER_INCH, _WIDEST_MM / outlines.width)
    return Image(png.getvalue(), outlines.width * mm, outlines.height * mm, latex)

"""Text and table cells as HTML. There are thousands of them, and a sandboxed template is slow at each."""

import re
from collections.abc import Callable, Sequence

from markupsafe import Markup, escape

from ..compose.elements import Grid, Row, Runs

# Korean words, ranges such as 1988–1992, and units such as m/s.
_INSIDE_A_WORD = re.compile(
    r"(?<=[가-힣])(?=[^\s(\u200b])|(?<=[^\s·,/\u200b])(?=[가-힣])|(?<=\d–)(?=\d)|(?<=\b[a-z]/)(?=[a-z])"
)


def keep_words(text: str) -> str:
    """WeasyPrint lacks `word-break: keep-all`. A word joiner does the same, and leaves no trace in the PDF."""
    return _INSIDE_A_WORD.sub("\u2060", text)


def runs_markup(words: Callable[[str], str], runs: Runs) -> Markup:
    """Styled text as HTML. `words` marks where lines may not break."""
    pieces, last = list[str](), ""
    for run in runs:
        # With the letter before it, since a word may go on after a symbol, a link or bold type.
        text, last = str(escape(words(last + run.text)[len(last) :])), run.text[-1:]
        if "  " in text:
            text = f'<span class="spaced">{text}</span>'
        if pieces and pieces[-1].endswith(" ") and (run.bold or run.link):
            # If text that ends in a space just fills its line, WeasyPrint breaks it after its first word.
            pieces[-1], text = pieces[-1][:-1], f" {text}"
        if run.italic and re.fullmatch("[Α-ω]", run.text):
            text = f'<span class="greek">{text}</span>'
        for tag, is_set in (("sub", run.subscript), ("i", run.italic), ("b", run.bold)):
            if is_set:
                text = f"<{tag}>{text}</{tag}>"
        pieces.append(f'<a href="#{escape(run.link)}">{text}</a>' if run.link else text)
    return Markup("".join(pieces))


def column_classes(grid: Grid) -> list[Markup]:
    """The `class` attribute of each column's cells."""
    classes = []
    for index, is_numeric in enumerate(grid.numeric):
        names = ["n"] if is_numeric else ["after-n"] if index and grid.numeric[index - 1] else []
        names += ["panel"] if index and index % (len(grid.numeric) // grid.panels) == 0 else []
        classes.append(Markup(f' class="{" ".join(names)}"' if names else ""))
    return classes


def cells_markup(words: Callable[[str], str], row: Row, classes: Sequence[Markup]) -> Markup:
    """The cells of a row as HTML, the first marked with the colour of its code."""
    marks = [f' style="border-left: 3pt solid {escape(row.colour)}"' if row.colour else ""]
    marks += [""] * (len(classes) - 1)
    cells = zip(row.cells, classes, marks, strict=True)
    return Markup("".join(f"<td{own}{mark}>{runs_markup(words, c.runs)}</td>" for c, own, mark in cells))

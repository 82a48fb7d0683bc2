"""Puts the document together."""

import math
from collections.abc import Callable, Sequence

from ..model.chapter import Chapter
from ..run.evaluation import Evaluation
from ..wording.text import Phrase, Text
from ..wording.translator import Run
from .column_widths import width_in_digits
from .elements import Contents, Document, Element, Entry, Grid, Heading, Paragraph, Picture, plain_text
from .outline import Outline, outline_of, present
from .particulars import cover, report_title, running_header
from .resolver import Resolver

_LINES_OF_CONTENTS, _DIGITS_OF_AN_ENTRY = 52, 85


def compose(evaluation: Evaluation, preview: Callable[[list[Chapter]], object] | None = None) -> Document:
    """The report of an evaluation, ready for any format. `preview` sees the chapters first, to start slow work."""
    chapters = {analysis: present(evaluation, analysis) for analysis in evaluation.analyses}
    if preview:
        preview(list(chapters.values()))
    return assemble(evaluation, report_title(evaluation), outline_of(evaluation, chapters))


def assemble(evaluation: Evaluation, title: Phrase, outline: Outline) -> Document:
    """A document with the evaluation's cover and running heads around the parts of an outline."""
    report, resolver = evaluation.report, Resolver(evaluation, outline.titles)
    placed = [list(resolver.place(part)) for part in (outline.front, outline.body, outline.exports)]
    summary, main, exports = map(resolver.word, placed)
    first_finding = next((plain_text(e.runs) for e in summary if isinstance(e, Paragraph)), "")
    counters = {name: Run("#", link=name) for name in ("page", "pages")}
    return Document(
        language=report.language,
        title=resolver.text(title),
        date=evaluation.date,
        organisation=resolver.text(report.organisation),
        abstract=resolver.text(report.abstract) or first_finding,
        keywords=[resolver.text(keyword) for keyword in report.keywords],
        marking=resolver.text(report.marking),
        header=resolver.text(running_header(evaluation)),
        page_label=resolver.runs(Text("Page {page} of {pages}", **counters)),
        cover=cover(evaluation, resolver),
        summary=summary,
        contents=_contents(summary, main, resolver) if outline.has_contents else (),
        body=main,
        end_mark=resolver.text(Text("End of report")),
        exports=[table for table in exports if isinstance(table, Grid)],
        style=evaluation.style,
        plugin_folders=[analysis.plugin.folder for analysis in evaluation.analyses],
    )


def _contents(summary: Sequence[Element], body: Sequence[Element], resolver: Resolver) -> list[Contents]:
    """The headings, the figures and the tables. Subheadings give way where that saves a page."""
    lists = []
    for title, kind in ((Text("Figures"), Picture), (Text("Tables"), Grid)):
        exhibits = [
            e for e in (*summary, *body) if isinstance(e, Picture | Grid) and isinstance(e, kind) and e.label
        ]
        if entries := [Entry(e.anchor, 0, e.label, plain_text(e.caption)) for e in exhibits]:
            lists.append(Contents(resolver.text(title), entries))
    widths = [width_in_digits(entry.text) for one in lists for entry in one.entries]
    taken = 2 * len(lists) + sum(math.ceil(width / _DIGITS_OF_AN_ENTRY) for width in widths)

    headings = [e for e in summary if isinstance(e, Heading) and e.level == 1]
    headings += [e for e in body if isinstance(e, Heading) and e.level <= 2]
    chapters = [h for h in headings if h.level == 1]
    titles = {chapter.text for chapter in chapters}
    fewer = [h for h in headings if h.level == 1 or (h.number[:1].isdigit() and h.text not in titles)]
    room = _LINES_OF_CONTENTS * math.ceil((taken + len(chapters)) / _LINES_OF_CONTENTS) - taken
    headings = next((choice for choice in (headings, fewer) if len(choice) <= room), chapters)
    entries = [Entry(h.anchor, h.level, h.number, h.text) for h in headings]
    return [Contents(resolver.text(Text("Contents")), entries), *lists]

"""What can be said of pages that no fresh rendering has confirmed, from what the PDF itself carries.

These checks know no release's wording or layout, so they also work where this one prints nothing like the report.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from ..record.differences import QUANTITY, abridged
from ..wording.text import Text
from .integrity import Issued
from .outcome import Verification
from .page_text import PageText, Token, tokens_of, value_of

_FEWEST_WORDS, _FEWEST_DIGITS = 5, 3
_SUMMARY_PAGE = 2
_AMOUNTS = ("lots", "quantity", "rounds", "cost", "next_test", "by")


def check_repeated_sentences(issued: Issued, outcome: Verification) -> None:
    """Finds a sentence that the PDF carries twice, printed with other numbers.

    The result words its reasons and cautions, and the file's properties repeat the lead of the summary.
    """
    text, lead = issued.text, str(issued.container.pdf.docinfo.get("/Subject", ""))
    by_form = defaultdict[str, set[tuple[str, ...]]](set)
    for tokens in map(tokens_of, {lead, *re.split(r"(?<=\.)\s", lead), *_texts_in(issued.fields)}):
        numbers = tuple(token.text for token in tokens if token.is_number)
        if numbers and sum(token.text.isalpha() for token in tokens) >= _FEWEST_WORDS:
            by_form[_form(tokens)].add(numbers)
    places, printed_form = [i for i, token in enumerate(text.tokens) if token.is_number], _form(text.tokens)
    changed: dict[int, str] = {}
    for form, recorded in by_form.items():
        firsts = (
            printed_form.count("\0", 0, at.start()) for at in re.finditer(re.escape(form), printed_form)
        )
        copies = [tuple(places[first : first + form.count("\0")]) for first in firsts]
        printed = {copy: tuple(text.words[index] for index in copy) for copy in copies}
        strays = {copy: numbers for copy, numbers in printed.items() if numbers not in recorded}
        # Where more are absent than stray, as from a cut table, nothing says which belongs to which.
        absent = sorted(recorded - {*printed.values()})
        for copy, numbers in strays.items() if 0 < len(absent) <= len(strays) else ():
            nearest = min(absent, key=lambda one: sum(map(str.__ne__, one, numbers)))
            changed |= {i: right for i, right in zip(copy, nearest, strict=True) if text.words[i] != right}
    listed = {line for check in outcome.checks for line in check.details}
    lines = (text.changed(index, changed[index]) for index in sorted(changed))
    if details := [line for line in lines if line not in listed]:
        message = Text(
            "These printed numbers contradict the same sentences in the file's own results or properties."
        )
        outcome.add("printed", "misprinted", message, details)


def _form(tokens: Iterable[Token]) -> str:
    """A text without its spaces, and with a mark in the place of each number."""
    return "".join("\0" if token.is_number else token.text.replace("\0", "") for token in tokens)


def _texts_in(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            yield from _texts_in(member)


def ask_to_compare(issued: Issued, fresh: PageText | None, outcome: Verification) -> None:
    """Lists for a person to check: the summary's numbers that the results do not explain, and the codes."""
    text = issued.text
    lines = [
        Text(
            "p. {page} prints {printed}: “{passage}”",
            page=_SUMMARY_PAGE,
            printed=text.words[index],
            passage=text.quote(index, index + 1, 5),
        )
        for index in _unexplained(issued, fresh)
    ]
    if lines and not outcome.statuses("printed") & {"altered", "misprinted"}:
        message = Text(
            "These numbers of the summary are not among the main results. "
            "A genuine report derives some for print, so check them by hand."
        )
        outcome.add("printed", "unconfirmed", message, lines)
    subjects = defaultdict[str, list[str]](list)
    for item in issued.result.items:
        for one in item.codes:
            if one.code:
                subjects[f"{item.name} · {one.code} {one.meaning or ''}"].append(one.subject)
    if codes := [f"{code} ({len(own):,}): {abridged(', '.join(own))}" for code, own in subjects.items()]:
        message = Text("The attached results hold these codes. Compare the pages with them.")
        outcome.add("printed", "noted", message, codes)


def _unexplained(issued: Issued, fresh: PageText | None) -> Iterator[int]:
    """The places of the summary's longer numbers that no sentence, main value or total of the result has.

    The values of single lots do not count: there are so many that a changed number is often among them.
    """
    worded = {token.text for sentence in set(_texts_in(issued.fields)) for token in tokens_of(sentence)}
    worded |= {token.text for token in (fresh.tokens if fresh else ()) if token.page == _SUMMARY_PAGE}
    amounts = set(_amounts(issued.fields["items"]))
    values = [v for a in issued.result.analyses for v in _main_values(a.settings | a.values)]
    for index, (printed, is_number, _, page) in enumerate(issued.text.tokens):
        if page != _SUMMARY_PAGE or not is_number or printed in worded or not (read := value_of(printed)):
            continue
        is_long = "." in printed or sum(map(str.isdecimal, printed)) >= _FEWEST_DIGITS
        scaled = [100 * value for value in values] if printed.endswith("%") else amounts
        if is_long and all(abs(abs(value) - abs(read[0])) > 0.5001 * read[1] for value in (*values, *scaled)):
            yield index


def _amounts(items: Any) -> Iterator[float]:
    """The years and amounts of each subject, and their totals for a code and for the whole report."""
    totals = defaultdict[object, float](float)
    for n, item in enumerate(items):
        for one in item["codes"]:
            for key, value in {**one, **one.get("action", {})}.items():
                if key in _AMOUNTS and type(value) in (int, float):
                    yield value
                    totals[key] += value
                    totals[key, n, one["code"]] += value
    yield from totals.values()


def _main_values(value: Any) -> Iterator[float]:
    """The numbers that belong to no single lot, year or row. A short list is an interval."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from _main_values(member if QUANTITY.fullmatch(key) else None)
    elif isinstance(value, list) and len(value) <= 2:
        for member in value:
            yield from _main_values(member)
    elif type(value) in (int, float) and abs(value) < 1e300:
        yield value

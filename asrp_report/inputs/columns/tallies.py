"""Failures that are not given as counts: "2/36", one row per round, or a word for the class of defect."""

import re
from dataclasses import replace

import numpy as np

from ...wording.text import Text
from ..headers import vocabulary as known
from ..headers.names import Match, Names, Strength, key
from ..headers.vocabulary import topic
from ..messages import Choice
from ..quoting import quoted
from ..sheet import Sheet
from ..spelling import numbers
from ..spelling.words import CLASSES, class_counts, outcome
from .blocks import bare_series
from .candidates import Candidates
from .profile import Profile
from .sources import Source

_ORDERS = ("failed/tested", "passed/tested", "tested/failed", "tested/passed")


def find_fractions(found: Candidates) -> None:
    sheet, names = found.sheet, found.names
    tested, target = names.count("tested"), names.count("failed") or names.count("passed")
    results = {**found.of("failed"), **found.of("passed")}
    if not tested or not target or any(found.profile(p).holds == "numbers" for p in results):
        return
    mapped = [p for p, match in results.items() if match.strength == Strength.MAPPED]
    spare = [
        p for p in (*found.free, *results, *found.of("tested")) if p >= 0 and _is_about_results(found, p)
    ]
    if not (positions := [p for p in sorted({*(mapped or spare)}) if found.profile(p).holds == "fractions"]):
        return
    if positions[0] in (series := bare_series(sheet, spare)) and not mapped:
        positions = sorted({*positions, *series})
    texts = [*map(sheet.title, positions), *sheet.titles]
    texts += [sheet.line(index) for index in np.flatnonzero(~found.rows)[-10:].tolist()]

    sheet.order = sheet.options.fraction or _told_order(names, texts) or _headed_order(found, positions[0])
    sheet.order = sheet.order or _ask_order(found, positions)
    for concept in ("tested", "failed", "passed"):
        found.of(concept).clear()
    for position in positions:
        qualifier = "" if known.TOTAL.within(sheet.title(position)) else sheet.title(position)
        for column in (tested, target):
            found.add(
                position, Match(column, Strength.MAPPED if mapped else Strength.GUESS, qualifier=qualifier)
            )


def _is_about_results(found: Candidates, position: int) -> bool:
    title = found.sheet.title(position)
    return topic(title) in (None, known.Topic.CONDITION) and not known.DATE.cover(title)


def _told_order(names: Names, texts: list[str]) -> str:
    for text in texts:
        for sides in re.findall(r"([^/(),:]+)/([^/(),:]+)", text[:500]):
            matches = [names.match(side.strip()) for side in sides]
            order = "/".join(names.concepts[match.column.name] for match in matches if match)
            if order in (*_ORDERS, "passed/failed"):
                return order
    return ""


def _headed_order(found: Candidates, position: int) -> str:
    match = found.sheet.matches.get(position)
    is_counted = match and match.strength >= Strength.PARTIAL and found.concept(match) in ("failed", "passed")
    return f"{found.concept(match)}/tested" if match and is_counted else ""


def _ask_order(found: Candidates, positions: list[int]) -> str:
    texts = (text for position in positions for text in found.profile(position).texts[:100])
    pairs = ((text, pair) for text in texts if (pair := numbers.fraction(text)))
    text, (left, right) = min(pairs, key=lambda item: item[1][0] == item[1][1] or not min(item[1]))
    part, whole = sorted((left, right))
    labels = [Text("{part} of {whole} failed", part=part, whole=whole)]
    labels += [Text("{part} of {whole} worked", part=part, whole=whole)]
    orders = _ORDERS[:2] if left <= right else _ORDERS[2:]
    choices = [Choice(label, {"fraction": order}) for label, order in zip(labels, orders, strict=True)]
    choices = choices if 2 * part <= whole else choices[::-1]
    question = Text("Nothing says what a cell such as {cell} counts. Which is it?", cell=quoted(text))
    found.sheet.ask("fraction_in_doubt", question, choices, columns=positions)
    return str(choices[0].changes["fraction"])


def find_rounds(found: Candidates) -> None:
    """With no number tested, a column of results and several rows for each lot, each row is one round."""
    sheet, names = found.sheet, found.names
    if sheet.order or not names.count("tested") or not names.has_failures:
        return
    counts = [found.profile(position) for position in found.of("tested")]
    results = {**found.of("failed"), **found.of("passed")}
    is_numeric = [
        found.profile(p).holds == "numbers" and (bool(counts) or not found.profile(p).is_binary)
        for p in results
    ]
    if any(profile.texts != ["1"] for profile in counts) or any(is_numeric):
        return
    is_mapped = any(match.strength == Strength.MAPPED for match in results.values())
    worded = {} if is_mapped else {p: match for p in found.free if (match := _as_results(found, p))}
    marked = [p for p in results if found.profile(p).holds == "outcomes" or found.profile(p).is_binary]
    classed = [p for p in found.free if _has_classes(found, p, is_needed=True)]
    classed += [p for c in CLASSES for p in found.of(c) if found.profile(p).holds == "outcomes"]
    size = found.rows.sum() / max(1, len(np.unique(found.lots[found.rows])))
    least = 1 if counts else 2 if found.serials or is_mapped else 3 if found.has_serial() else 5
    if not (worded or marked or classed) or size < least:
        return
    sheet.is_per_round = True
    found.of("tested").clear()
    is_whole = {p: found.profile(p).is_filled[found.rows].all() and p not in classed for p in worded}
    for position, match in worded.items():
        sheet.matches[position] = match
        if is_whole[position] or not (any(is_whole.values()) or any(not results[p].is_mode for p in marked)):
            found.add(position, match)


def _as_results(found: Candidates, position: int) -> Match | None:
    names, profile, title = found.names, found.profile(position), found.sheet.title(position)
    target = names.count("failed") or names.count("passed")
    if not target or position in found.serials or not (profile.holds == "outcomes" or profile.is_binary):
        return None
    match = found.sheet.matches.get(position)
    if match and found.concept(match) in ("failed", "passed") and match.strength != Strength.OTHER:
        is_two_sided = (other := names.match(match.qualifier)) and other.column is not match.column
        if not is_two_sided:
            return match._replace(strength=Strength.GUESS)
    has_words = any((said := outcome(text)) and said.failed is not None for text in profile.texts[:50])
    is_headed = known.OUTCOME.within(title) or known.FUNCTION.within(title)
    is_remark = topic(title) is known.Topic.REMARK and not profile.mostly(
        lambda cell: outcome(str(cell)) == (False, None, False)
    )
    if (has_words and not is_remark) or (is_headed and not topic(title)):
        column = names.count("passed") if not has_words else None
        return Match(column or target, Strength.GUESS, qualifier=f"({title})")
    return None


def _has_classes(found: Candidates, position: int, is_needed: bool = False) -> bool:
    profile = found.profile(position)
    is_headed = bool(known.DEFECT_CLASS.within(found.sheet.title(position)))
    if profile.holds not in ("outcomes", "text") or len(profile.texts) > 200:
        return False
    said = {text: class_counts(text) for text in profile.texts}
    is_spelt_out = any(classes and len(key(text).encode()) > 4 for text, classes in said.items())
    return None not in said.values() and (is_spelt_out or (is_headed and (is_needed or any(said.values()))))


def find_classes(found: Candidates) -> None:
    columns = [column for concept in CLASSES if (column := found.names.count(concept))]
    results = [*found.of("failed"), *found.of("passed")]
    if any(found.by_name[column.name] or not found.is_open(column) for column in columns):
        return
    for position in (*found.free, *results) if results or found.sheet.is_per_round else ():
        is_unclassed = any(
            (o := outcome(t)) and o.failed and not o.defect_class for t in found.profile(position).texts[:200]
        )
        if _has_classes(found, position, is_needed=not results) and (results or not is_unclassed):
            for column in columns:
                found.by_name[column.name][position] = Match(column, Strength.GUESS)
            return


def shaped(sheet: Sheet, source: Source, match: Match, profile: Profile) -> Source:
    """The source with the form that its values have."""
    concept = source.concept if source.kind == "count" else ""
    is_pair = profile.holds == "fractions" or match.qualifier == source.header
    if sheet.order and is_pair and concept in ("tested", "failed", "passed"):
        return replace(source, form="fraction", order=sheet.order)
    is_result = sheet.is_per_round and concept in ("failed", "passed")
    if not is_result and not (concept in CLASSES and profile.holds in ("outcomes", "text")):
        return source
    said = [found for text in profile.texts[:200] if (found := outcome(text))]
    is_marked = all(found.failed is None for found in said) and profile.holds != "text"
    if concept in CLASSES and not is_marked:
        is_classed = any(map(class_counts, profile.texts[:200])) or match.strength < Strength.NAMED
        return replace(source, form="class", blank_is_zero=True) if is_classed else source
    is_neutral = match.qualifier.startswith("(")
    has_blanks = not profile.is_filled[profile.rows].all()
    is_ticked = (
        is_marked and has_blanks and len(said) < 2 and not is_neutral and not _is_yes_or_no(source.header)
    )
    is_ticked &= not any(text in ("0", "0.0") or text.lower() in ("n", "no") for text in profile.texts[:2])
    is_one_sided = is_ticked or (bool(said) and all(found.failed or found.defect_class for found in said))
    return replace(
        source,
        form="outcome",
        yes_is_failure=concept != "passed" and not is_neutral,
        is_ticked=is_ticked,
        blank_is_zero=concept in CLASSES or (is_one_sided and (concept != "passed" or is_ticked)),
    )


def _is_yes_or_no(header: str) -> bool:
    return re.search(r"여부|유무|\?", header) is not None


def question_marks(found: Candidates, source: Source) -> None:
    """O and X under "failed" can be meant either way, and a reading by which most rounds fail is suspect."""
    sheet, profile = found.sheet, found.profile(source.position)
    if source.form != "outcome" or source.concept in CLASSES or not found.is_open(source.declared):
        return
    said = {text: outcome(text) for text in profile.texts[:10]}
    if source.is_ticked or not said or any(o and o.failed is not None for o in said.values()):
        return
    mostly_fail = profile.mostly(lambda c: (o := outcome(str(c))) and o.is_yes == source.yes_is_failure)
    has_crosses = any(text.lower() in "x×✕✗✘" for text in said) and not _is_yes_or_no(source.header)
    if mostly_fail or (source.yes_is_failure and has_crosses):
        mark = next((text for text, o in said.items() if o and o.is_yes), "O")
        labels = {
            "failed": Text("{mark} is a round that failed", mark=quoted(mark)),
            "passed": Text("{mark} is a round that worked", mark=quoted(mark)),
        }
        choices = [
            sheet.reading_as(label, column.name, source.position)
            for concept, label in labels.items()
            if (column := found.names.count(concept))
        ]
        text = Text(
            "The marks under {header} can be read either way. Which is meant?", header=quoted(source.header)
        )
        advice = Text("The words pass and fail would leave no doubt.")
        sheet.ask("marks_in_doubt", text, choices, advice, columns=[source.position])

"""Unused columns and headings that divide the rows: by item, by kind of test, by condition, or by something else."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from ...wording.text import Text
from ..arrays import grouped, splits_groups
from ..headers import vocabulary as known
from ..headers.vocabulary import Topic, topic
from ..messages import Choice, Group, only
from ..quoting import some
from ..roles import Use
from ..rows.selection import carried_down
from ..sheet import HEADING, Sheet
from ..spelling.words import outcome
from .contrasts import contrast
from .spare import Spare

_DESIGNATION = re.compile(
    r"(?<![A-Za-z\d])[A-Z]{1,3}-?\d{2,4}(?:[A-Z]\d?)?(?![\d-])|\d{2,3} ?(?:mm|밀리)"
    r"|\b(?i:block|blk|mk|mod|블록)[ .-]?[IVX\d]+[A-Z]?|(?:[A-Z\d]+|기본|개량)형"
)
_DEGREES = re.compile(r"\d ?(?:°|℃|℉|도$|[CF]$)")
_MOST_VALUES = 50
_MOST_OFFERED = 8
_RARE = 0.01
Weight = Literal["refusal", "caution"] | None


def question_split(spare: Spare) -> Use | None:
    """What is known to name items is never pooled unasked. Other groups are, unless that decides a code."""
    sheet = spare.sheet
    if spare.about or _is_before_results(spare):  # an occasional remark does not hold for the rows below it
        spare = replace(spare, profile=carried_down(sheet, spare.profile))
    if not spare.profile.varies or (weight := _weight(spare)) is None:
        return None
    reference, texts = sheet.reference(spare.position), spare.profile.texts
    # A condition that the analysis has a column for stays in view, so that the analysis can still judge it.
    is_judged = weight == "refusal" and spare.about is Topic.CONDITION
    free = (c for c in sheet.names.declared.columns if c.kind == "text" and not sheet.serving(c.name))
    column = next((c for c in free if is_judged and sheet.names.mentions(c, spare.title)), None)
    named = {"columns": {column.name: reference}} if column else {}
    each = [only([text], {"where": {reference: text}} | named) for text in texts[:_MOST_VALUES]]
    together = Choice(
        Text("All rows together, as one item in one kind of test"), named or {"ignore": [reference]}
    )
    fields = {
        "header": Text("the headings") if spare.position == HEADING else spare.header,
        "values": some(texts, 4),
    }
    if weight == "refusal":
        text = Text("The rows differ in {header}: {values}. Which are to be read?", **fields)
        advice = Text("To report on each, give each an analysis of its own.")
        sheet.ask("rows_differ", text, [*each[:_MOST_OFFERED], together], advice, columns=[spare.position])
    else:
        text = Text("Rows that differ in {header} were analysed together: {values}.", **fields)
        parts = _groups(spare, each)
        sheet.ask(
            "rows_pooled", text, [together, *each[:3]], refuses=False, columns=[spare.position], parts=parts
        )
    return Use.IN_DOUBT


def _groups(spare: Spare, each: list[Choice]) -> list[Group]:
    """Those to analyse alone, the most unusual first. Good results under a mild condition clear no stock."""
    found, texts = contrast(spare), spare.profile.texts
    is_one_item = spare.about is Topic.CONDITION or _are_conditions(texts) or _has_retest(texts)
    may_be_better = bool(found.stands_out.any()) and not is_one_item
    order = np.argsort(found.chance[: len(each)], kind="stable")[:_MOST_OFFERED]
    return [Group(each[index], bool(found.stands_out[index]), may_be_better) for index in order.tolist()]


def _weight(spare: Spare) -> Weight:
    sheet, about, texts = spare.sheet, spare.about, spare.profile.texts
    if any(column.required and column.kind == "text" for column in sheet.names.declared.columns):
        return "caution" if spare.position == HEADING else None  # a list of parts names many things
    if about is Topic.ITEM:
        return "refusal"
    is_patchy = about is Topic.REMARK and not spare.profile.is_filled[spare.profile.rows].all()
    if spare.position != HEADING and (len(texts) > _MOST_VALUES or is_patchy):
        return None
    is_visual = {bool(known.VISUAL.within(text)) for text in texts}
    if len(is_visual) > 1 and any(map(known.FUNCTION.within, texts)):
        return "refusal"
    is_condition = _are_conditions(texts)
    are_places = all(topic(text) is Topic.CONTEXT for text in texts)
    if spare.position == HEADING:
        return "caution" if are_places or (is_condition and not sheet.measures) else "refusal"
    if about is Topic.CONDITION or (is_condition and about in (None, Topic.REMARK, Topic.KIND_OF_TEST)):
        return _of_conditions(spare)
    if about is Topic.KIND_OF_TEST:  # two tests of one sample must not count as two samples
        is_whole = _has_lots(sheet) and not (_splits_lots(spare) or sheet.measures or any(is_visual))
        return "caution" if is_whole else "refusal"
    if about not in (None, Topic.IDENTIFIER) or spare.profile.holds == "outcomes":
        return None
    if not are_places and _sorts_rows(spare):
        return "refusal" if _names_items(spare) and not _has_retest(texts) else "caution"
    has_effect = (
        not about and _splits_lots(spare) and contrast(spare).chance_within_lots.min() * len(texts) < _RARE
    )
    return "caution" if has_effect else None


def _are_conditions(texts: list[str]) -> bool:
    return all(known.CONDITIONS.within(text) or _DEGREES.search(text) for text in texts)


def _has_retest(texts: list[str]) -> bool:
    return any(map(known.RETEST.within, texts))


def _has_lots(sheet: Sheet) -> bool:
    return any(column.kind == "lot" or column.declared.from_lot_number for column in sheet.columns)


def _splits_lots(spare: Spare) -> bool:
    sheet, rows = spare.sheet, spare.profile.is_filled & spare.sheet.is_data
    return _has_lots(sheet) and splits_groups(sheet.groups[rows], spare.profile.categories[rows])


def _of_conditions(spare: Spare) -> Weight:
    sheet, profile = spare.sheet, spare.profile
    is_degrees = profile.holds == "numbers" and re.search(r"temp|온도|기온|약온|°|℃", spare.title.lower())
    if is_degrees and np.nanmax(profile.numbers) - np.nanmin(profile.numbers) < 10:
        return None
    if _splits_lots(spare):
        return "refusal" if sheet.measures else "caution"
    return "caution" if _has_lots(sheet) and sheet.measures and profile.holds == "text" else None


def _names_items(spare: Spare) -> bool:
    """Its header asks for a type, or its values are different models. "M777 #2" and "M777 #3" are one model."""
    title, models = spare.title, [_DESIGNATION.search(text) for text in spare.profile.texts]
    if known.OF_A_LOG.within(title):
        return False
    is_typed = known.TYPE.cover(title) or (known.TYPE.within(title) and _is_before_results(spare))
    are_models = all(models) and len({model[0] for model in models if model}) > 1
    return are_models or bool(is_typed and not known.TESTED.within(title))


def _sorts_rows(spare: Spare) -> bool:
    """Names that sort the rows into groups, or that each row has before its results."""
    sheet, profile, texts, title = spare.sheet, spare.profile, spare.profile.texts, spare.title
    rows, is_designated = int(profile.is_filled.sum()), all(map(_DESIGNATION.search, texts))
    is_grouping = 2 * len(texts) <= max(rows, 4)
    has_lot_column = any(column.kind == "lot" for column in sheet.names.declared.columns)
    if profile.holds == "numbers":  # a model's number leads its row
        is_first = all(spare.position < column.position for column in sheet.columns)
        is_code = is_first and not (spare.about or spare.match or known.is_stock(title) or sheet.lists_rounds)
        return has_lot_column and is_code and 2 * len(texts) <= rows and all(map(str.isdigit, texts))
    if profile.holds != "text" or _says_what_was_found(spare):
        return False
    if not has_lot_column:  # in a log of shots or usage, such words are mostly targets, faults and parts
        leads = _is_before_results(spare)
        if spare.about or not is_grouping:
            return bool(not spare.about and leads and known.TYPE.within(title) and _names_items(spare))
        return is_designated or _names_items(spare) or (leads and bool(contrast(spare).stands_out.any()))
    if spare.match or (2 * rows <= profile.rows.sum() and not is_designated):
        return False
    if spare.about:  # a code that several lots share, and no number of a test or a gun
        return is_grouping and len(texts) < rows and not (sheet.lists_rounds or known.TESTED.within(title))
    if sheet.lists_rounds:  # a value for each round is a serial number
        return is_grouping and len(texts) < rows
    is_worded = not any(map(str.isdigit, "".join(texts)))
    return (
        is_grouping
        or is_designated
        or (is_worded and bool(_is_before_results(spare) or known.TYPE.within(title)))
    )


def _is_before_results(spare: Spare) -> bool:
    return all(spare.position < column.position for column in spare.sheet.results)


def _says_what_was_found(spare: Spare) -> bool:
    """A verdict; or, after the results, a grade such as "A" or findings of which one is "none"."""
    texts = spare.profile.texts
    is_grade = known.DEFECT_CLASS.within(spare.title) and all(len(text.encode()) <= 3 for text in texts)
    is_finding = (is_grade or any(map(outcome, texts))) and not _is_before_results(spare)
    return bool(is_finding or known.OUTCOME.within(spare.title) or known.FAULTS.within(spare.title))


def question_repeated_samples(spare: Spare) -> Use | None:
    """A row for each kind of defect, with the lot's sample written in each, would count the sample many times."""
    sheet, profile = spare.sheet, spare.profile
    if profile.holds not in ("text", "outcomes") or sheet.is_per_round or spare.about is Topic.REMARK:
        return None
    if (tested := sheet.amount("tested")) is None or len(profile.texts) > _MOST_VALUES:
        return None
    is_headed = spare.match is not None and sheet.names.concepts[spare.match.column.name] == "failed"
    is_headed |= bool(known.FAULTS.within(spare.title))
    said = (outcome(str(cell)) for cell in profile.cells)
    is_defect = np.array([is_headed or bool(o and (o.failed or o.defect_class)) for o in said])
    rows = np.flatnonzero(sheet.is_data & ~sheet.is_kept & profile.is_filled & is_defect[profile.which])
    samples = grouped([sheet.groups[rows], tested[rows]], len(rows))
    firsts = np.unique(grouped([samples, profile.categories[rows]], len(rows)), return_index=True)[1]
    if not (numbers := sheet.numbers[rows[np.bincount(samples[firsts])[samples] > 1]].tolist()):
        return None
    text = Text(
        "A lot has a row for each value of {header}, with the same number tested. Is that one sample?",
        header=spare.header,
    )
    choice = Choice(Text("No, each row is a sample of its own"), {"keep_rows": numbers})
    advice = Text(
        "If it is one sample, give it one row, with the sum of its defects or a column for each kind."
    )
    sheet.ask("sample_repeated", text, [choice], advice, columns=[spare.position], rows=numbers)
    return Use.IN_DOUBT

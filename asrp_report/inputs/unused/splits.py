"""Unused columns and headings that divide the rows: by item, by kind of test, by condition, or by something else."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from ...wording.text import Text
from ..arrays import grouped, splits_groups
from ..headers import vocabulary as known
from ..headers.vocabulary import Topic, topic
from ..messages import Choice, only
from ..quoting import some
from ..roles import Use
from ..rows.selection import carried_down
from ..sheet import HEADING, Sheet
from ..spelling.words import outcome
from .spare import Spare

_DESIGNATION = re.compile(
    r"(?<![A-Za-z\d])[A-Z]{1,3}-?\d{2,4}(?:[A-Z]\d?)?(?![\d-])|\d{2,3} ?(?:mm|밀리)"
    r"|\b(?i:block|blk|mk|mod|블록)[ .-]?[IVX\d]|(?:[A-Z\d]|기본|개량)형"
)
_DEGREES = re.compile(r"\d ?(?:°|℃|℉|도$|[CF]$)")
_MOST_VALUES = 50
_MOST_OFFERED = 8
_FEWEST_MISSES = 3
"""Fewer often fall into one small group by chance."""
Weight = Literal["refusal", "caution"] | None


def question_split(spare: Spare) -> Use | None:
    """Items and kinds of test are never pooled unasked. Conditions are for counts, but not for measurements."""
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
    each = [only([text], {"where": {reference: text}} | named) for text in texts[:_MOST_OFFERED]]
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
        sheet.ask("rows_differ", text, [*each, together], advice, columns=[spare.position])
    else:
        text = Text("Rows that differ in {header} were analysed together: {values}.", **fields)
        parts = each if sheet.names.has_failures and _splits_lots(spare) else []
        sheet.ask(
            "rows_pooled", text, [together, *each[:3]], refuses=False, columns=[spare.position], parts=parts
        )
    return Use.IN_DOUBT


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
    is_condition = all(known.CONDITIONS.within(text) or _DEGREES.search(text) for text in texts)
    are_places = all(topic(text) is Topic.CONTEXT for text in texts)
    if spare.position == HEADING:
        return "caution" if are_places or (is_condition and not sheet.measures) else "refusal"
    if about is Topic.CONDITION or (is_condition and about in (None, Topic.REMARK, Topic.KIND_OF_TEST)):
        return _of_conditions(spare)
    is_unknown = about in (None, Topic.IDENTIFIER) and spare.profile.holds != "outcomes"
    if about is Topic.KIND_OF_TEST or (
        is_unknown and not about and _splits_lots(spare) and _has_effect(spare)
    ):
        return "refusal"
    if not is_unknown or are_places or not _may_be_items(spare):
        return None
    return "caution" if any(map(known.RETEST.within, texts)) else "refusal"  # a retest is of the same item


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


def _may_be_items(spare: Spare) -> bool:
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
        is_typed, leads = known.TYPE.cover(title), _is_before_results(spare)
        is_of_log = is_typed or known.OF_A_LOG.within(title) or known.TESTED.within(title)
        names_type = leads and known.TYPE.within(title) and not is_of_log
        is_sorted = is_grouping and (is_designated or is_typed or (leads and _has_effect(spare)))
        return not spare.about and bool(names_type or is_sorted)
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


def _has_effect(spare: Spare) -> bool:
    """Whether the results within the lots differ between its values by far more than chance gives."""
    sheet, measures = spare.sheet, spare.sheet.measures
    values = sheet.amount(measures[0].concept if measures else "failed")
    weights = np.ones(len(sheet.groups)) if measures else sheet.amount("tested")
    if sheet.names.counts_of:  # hits, marked or counted
        names = (name for flag, count in sheet.names.counts_of.items() for name in (flag, count.name))
        hits = next((found for found in map(sheet.amount, names) if found is not None), None)
        if hits is not None:
            measures, values = [], hits
            weights = np.ones(len(hits)) if (shots := sheet.amount("tested")) is None else shots
            if np.nansum(weights - hits) < _FEWEST_MISSES:
                return False
    if values is None or weights is None:
        return False
    rows = spare.profile.is_filled & np.isfinite(values) & (weights > 0)
    values, weights, count = values[rows], weights[rows], int(rows.sum())
    groups, kinds = grouped([sheet.groups[rows]], count), grouped([spare.profile.categories[rows]], count)
    freedom = int(kinds.max(initial=0))
    if not freedom or (freedom + 1 == count and sheet.names.declared.repeats_expected):
        return False
    mean = (np.bincount(groups, values) / np.bincount(groups, weights))[groups]
    residuals, scales = values - weights * mean, weights if measures else weights * mean * (1 - mean)
    between = np.sum(np.bincount(kinds, residuals) ** 2 / np.maximum(np.bincount(kinds, scales), 1e-9))
    if not measures:
        return bool(between > freedom + 4 * (2 * freedom) ** 0.5)  # about the 1% point of chi-square
    within, rest = residuals @ residuals - between, count - groups.max() - 1 - freedom
    return bool(rest > 1 and between > within and between / freedom > 15 * within / rest)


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

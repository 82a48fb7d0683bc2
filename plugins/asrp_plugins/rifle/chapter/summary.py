"""What the decision sheet says: the conclusion, the key figures, and what counts as a failure."""

import math

from asrp_report import KeyFigure, Text, number, span
from asrp_report.kit import sentences

from ..model.records import Detail
from ..settings import RifleSettings
from ..wording import WEARING, Wording


def conclusion(detail: Detail, words: Wording) -> Text:
    """The verdict on the report's date, and its cause where the key figures do not show that."""
    assessment = detail.assessment
    term = Text("mean usage between failures (MRBF)")
    if words.is_in_rounds:
        term = Text("mean rounds between failures (MRBF)")
    fields = {"term": term, "required": words.required}
    if assessment.verdict == "none":
        found = Text("**The item's {term} is {value}.**", term=term, value=words.estimate)
        return sentences(found, Text("No requirement was given, so no code is recommended."))
    if assessment.verdict == "missed":
        found = Text("**The item's {term} is below the required {required}.**", **fields)
    elif detail.is_stale:
        return Text(
            "**Undecided: the data ends in {year}, too long ago to show that the {term} "
            "meets the required {required}.**",
            year=str(detail.records.last_year),
            **fields,
        )
    elif assessment.verdict == "met":
        found = Text("**The item's {term} meets the required {required}.**", **fields)
    else:
        found = Text(
            "**Undecided: the item's {term} may or may not meet the required {required}.**", **fields
        )
    return sentences(found, _cause(detail, words))


def _cause(detail: Detail, words: Wording) -> Text | None:
    assessment, year = detail.assessment, detail.records.last_year
    if assessment.verdict == "met":  # Wear in an item that passes is a caution, which the sheet prints too.
        if assessment.is_wearing or assessment.fit is None or assessment.fit.trend_p is None:
            return None
        dated = Text("The data, which ends in {year}, shows no significant wear.", year=str(year))
        return dated if year else Text("The data shows no significant wear.")
    return WEARING if assessment.is_wearing else words.hold.doubt if words.hold else None


def key_figures(detail: Detail, words: Wording) -> list[KeyFigure]:
    """The MRBF that is judged, its interval, any figure that withholds a pass, and the size of the data."""
    assessment, history = detail.assessment, detail.assessment.history
    (lower, upper), required = assessment.interval, assessment.required
    against = None if required is None else Text("{required} required", required=words.required)
    verdict = "open" if detail.is_stale and assessment.verdict == "met" else assessment.verdict
    figures = [KeyFigure(words.judged, words.estimate, against, verdict)]
    if assessment.estimate:
        label = Text("{confidence} interval ({unit})", confidence=words.confidence, unit=words.unit)
        bounds: object = span(words.figure(lower), words.figure(upper))
        if math.isinf(upper):
            bounds = Text("{lower} or more", lower=words.figure(lower))
        figures.append(KeyFigure(label, bounds, _position(lower, upper, required)))
    if hold := words.hold:
        figures.append(KeyFigure(hold.label, words.mrbf(hold.value), Text("below the requirement")))
    extent = Text("in {usage}", usage=words.usage(history.rounds))
    return [*figures, KeyFigure(Text("Failures"), number(history.failures, 0), extent)]


def _position(lower: float, upper: float, required: float | None) -> Text | None:
    if required is None:
        return None
    if lower >= required:
        return Text("wholly above the requirement")
    return Text("wholly below the requirement") if upper < required else Text("includes the requirement")


def failure_definition(detail: Detail, settings: RifleSettings) -> Text | None:
    """What a failure is, as far as a maintenance log or the user defines it."""
    by_log = Text("**A failure is one part replaced.**")
    if settings.periodic_parts:
        by_log = Text("**A failure is one part replaced, other than on a schedule.**")
    stated = (settings.failure_definition or "").strip().rstrip(".")
    by_user = Text("**Counted as a failure: {definition}.**", definition=stated) if stated else None
    return sentences(by_log, by_user) if detail.records.is_counted_from_log else by_user

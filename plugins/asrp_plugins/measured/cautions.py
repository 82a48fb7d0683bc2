"""Reasons to trust the result less."""

import datetime
from collections.abc import Iterator, Sequence

import numpy as np

from asrp_report import Caution, Evidence, Text
from asrp_report.kit import lot_names, some_of

from .model.study import Study
from .wording import duration, reading


def cautions_of(study: Study, evidence: Sequence[Evidence], date: datetime.date) -> Iterator[Caution]:
    """Those about the readings first, then those about ageing."""
    yield from _of_readings(study)
    if names := [
        e.subject for e in evidence if e.verdict == "open" and e.validity and e.validity.life_left(date) == 0
    ]:
        text = Text(
            "The drift shows no life left for {lots}, so even a pass may not last.", lots=lot_names(names)
        )
        yield Caution("undecided_without_life", text)
    yield from _of_ageing(study)


def _of_readings(study: Study) -> Iterator[Caution]:
    readings, lots = study.samples.readings, study.lots

    def named(places: list[int]) -> Text:
        pairs = [(lots[readings.lot[place]].name, reading(place, study)) for place in places]
        return some_of([Text("{lot}: {text}", lot=lot, text=text) for lot, text in pairs], 5)

    if study.settings.required_share is None:
        text = Text("No required share is given, so no lot can be shown to meet it.")
        yield Caution("no_requirement", text)
    if places := study.shapes.furthest[study.shapes.is_wild].tolist():
        text = Text("Readings far from the rest of their test: {readings}.", readings=named(places))
        advice = Text(
            "They count for their own lot, but may be left out of the drift. Check them in the test record."
        )
        yield Caution("wild_value", text, advice)
    if places := np.flatnonzero(readings.side).tolist():
        text = Text("Readings that are only bounds: {readings}.", readings=named(places))
        yield Caution("bounded_value", text, Text("Means and lines take them at the value written."))
    if names := [lot.name for lot in lots if lot.is_rejected]:
        text = Text("The distribution is rejected for {lots}, so the count decides.", lots=lot_names(names))
        advice = Text("A count needs more rounds. A long upper tail may fit the lognormal distribution.")
        yield Caution("distribution_rejected", text, None if study.settings.is_lognormal else advice)
    if names := [x.name for x in lots if (x.basis, x.verdict, x.p_normal) == ("normal", "met", None)]:
        text = Text("The pass of {lots} rests on an unchecked distribution.", lots=lot_names(names))
        advice = Text("The check needs the readings of eight or more rounds.")
        yield Caution("distribution_unchecked", text, advice)


def _of_ageing(study: Study) -> Iterator[Caution]:
    ageing, life, again = study.ageing, study.storage_life, Text("Test the same lots again at a later age.")
    if ageing is None:
        text = Text("The data cannot show drift with age, so no life is stated.")
        yield Caution("drift_unknown", text, again, decisive=False)
        return
    if names := [lot.name for lot in study.lots if lot.age is None]:
        text = Text("No age is known for {lots}, and so no life.", lots=lot_names(names))
        yield Caution("age_unknown", text)
    if ageing.is_bent:
        text = Text("The test means do not follow straight lines, so life is less certain.")
        detail = Text("A lot's storage life is no longer than its last two tests alone would show.")
        yield Caution("drift_not_straight", text, detail)
    if ageing.drift.is_across_lots:
        text = Text("The drift compares older lots with younger ones, which may differ for other reasons.")
        yield Caution("drift_across_lots", text, again)
    oldest = ageing.drift.lines.oldest
    if (ageing.mean_lives.min() if life is None else ageing.shown_lives.max()) > oldest:
        age = duration(oldest, study.settings)
        text = Text("Life beyond the oldest age tested, {age}, is an extrapolation.", age=age)
        yield Caution("extrapolation", text, decisive=life is None or life > oldest)

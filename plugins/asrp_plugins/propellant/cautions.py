"""Reasons to trust the result less, the weightiest first."""

from collections.abc import Iterator

from scipy import special

from asrp_report import Caution, Text, number
from asrp_report.kit import lot_names, sentences

from .model.checks import Checks
from .model.doubts import WILD, Kind
from .model.study import Study
from .wording import Words, doubt_in_words

_MOST_DOUBTS = 12
_FEW_LOTS = 10
_FAR_BEYOND = 1.1
"""A storage life of more than this multiple of the oldest age rests on the model, not on tests."""
_WIDEST_RATE_RANGE = 10
"""If β may vary by more than this factor, the data cannot tell the process from measurement error."""
_WHY_NO_PROCESS = {
    None: Text("Loss is counted from a reference value, and none was given."),
    "too_few": Text("There are too few tests after age 0."),
    "no_loss": Text("The tests show no significant loss from the reference."),
    "no_scatter": Text("The tests lie on one curve without scatter, so the spread of life is not known."),
    "no_shape": Text("The loss does not grow as a power of age: it stays level, or jumps."),
}


def cautions_of(study: Study, words: Words) -> list[Caution]:
    """Only those that could change a code or the storage life are decisive."""
    found = [*_of_doubts(study, words), *_of_settings(study), *_of_process(study, words)]
    if study.data is not None:
        found += [*_of_lots(study, words), *_of_trend(study, words)]
    return found


def _of_doubts(study: Study, words: Words) -> Iterator[Caution]:
    def caution(id: str, kinds: tuple[Kind, ...], text: Text, advice: Text) -> Iterator[Caution]:
        doubts = sorted((d for d in study.doubts if d.kind in kinds), key=lambda d: not d.bears_on_code)
        if doubts:
            lots = lot_names({doubt.lot for doubt in doubts})
            each = [
                Text("{lot}: {doubt}", lot=doubt.lot, doubt=doubt_in_words(doubt, words))
                for doubt in doubts[:_MOST_DOUBTS]
            ]
            # A value that is too good, in any test, can lengthen the lives of other lots.
            is_decisive = any(doubt.bears_on_code or doubt.kind == "recovery" for doubt in doubts)
            yield Caution(id, Text(text.template, lots=lots), sentences(*each, advice), decisive=is_decisive)

    yield from caution(
        "reading_past_limit",
        ("reading_past",),
        Text("A single reading is at or past the limit, though its lot's mean is not: {lots}."),
        Text("Safety is not judged by the mean.")
        if study.settings.is_safety
        else Text("State whether this is a safety characteristic, of which one such reading makes a lot unsafe."),
    )  # fmt: skip
    yield from caution(
        "earlier_crossing",
        ("earlier_past",),
        Text("An earlier test was at or past the limit, but the latest is not: {lots}."),
        Text("Loss does not reverse, so one of the tests is in error, or part of the lot is worse than the rest."),
    )  # fmt: skip
    yield from caution(
        "small_retest",
        ("earlier_outside",),
        Text("A retest is too small to clear a recent miss: {lots}."),
        Text("Test at least as many rounds as in the test that missed."),
    )
    yield from caution(
        "wild_value",
        WILD,
        Text("Some values may be mistakes: {lots}."),
        Text("They stay in the fits, where they can change the lives of other lots. Correct or confirm them."),
    )  # fmt: skip
    if study.data is not None and (bounds := int((study.data.readings.bound != 0).sum())):
        text = Text("{n:,} {n:reading is only a bound|readings are only bounds}.", n=bounds)
        detail = Text(
            "The fits take a bound as the value, so lives may be overstated if the true loss is much greater."
        )
        yield Caution("bounded_value", text, detail)


def _of_settings(study: Study) -> Iterator[Caution]:
    settings = study.settings
    if settings.life_limit is None:
        text = Text("No limit was given, so no life is estimated.")
        detail = Text("For velocity, the reference and the greatest allowed standard deviation are enough.")
        yield Caution("no_limit", text, detail, decisive=False)
    elif settings.look_ahead is None and study.data is not None:
        text = Text("No horizon was given, so lots inside the limits get no code.")
        detail = Text("The default of three years has no equivalent in this unit of age.")
        yield Caution("no_horizon", text, detail)
    if study.is_published:
        text = Text("The gamma process was given, not fitted, so its lives have no confidence bounds.")
        detail = Text("They hold only as far as the given parameters describe this stock.")
        yield Caution("published_model", text, detail)


def _of_process(study: Study, words: Words) -> Iterator[Caution]:
    fit = study.fit
    if fit is None:
        text = Text("No gamma process could be fitted, so there is no B10 life.")
        yield Caution("gamma_unidentified", text, _WHY_NO_PROCESS[study.obstacle], decisive=False)
    elif study.checks and study.checks.misfit:
        yield _misfit(study, study.checks)
    if study.models_disagree:
        text = Text("The trend of the mean reaches the limit sooner than the gamma process allows.")
        yield Caution("models_disagree", text, _not_relied_on(study))
    ages = [study.lives[name].estimate for name in ("b10", "b50") if study.lives]
    if any(map(study.is_extrapolated, [*ages, study.trend_life.estimate])):
        yield _extrapolation(study, words)
    if fit is None or fit.plausible is None:
        return
    if fit.exponent == "assumed":
        text = Text("Loss was assumed to grow in proportion to age; the data cannot check this.")
        detail = Text(
            "If it speeds up, the storage life is shorter than stated. Test more lots, at different ages."
        )
        yield Caution("exponent_assumed", text, detail)
    if fit.process.error_sd and fit.plausible.beta.max() > _WIDEST_RATE_RANGE * fit.plausible.beta.min():
        text = Text("The data cannot tell measurement error from real differences between lots.")
        detail = Text(
            "The bounds allow for this, so rely on them. Testing the same lots again would separate the two."
        )
        yield Caution("scatter_not_separated", text, detail, decisive=False)


def _extrapolation(study: Study, words: Words) -> Caution:
    oldest = words.duration(words.tested_age(study.oldest or 0))
    if not study.is_extrapolated((study.storage_life or 0) / _FAR_BEYOND):
        text = Text("Some life estimates lie beyond the oldest age tested, {age}.", age=oldest)
        return Caution("extrapolation", text, decisive=False)
    text = Text("The life lies beyond the oldest age tested, {age}.", age=oldest)
    advice = Text("It holds only if ageing goes on as it has. Keep testing the oldest lots in store.")
    return Caution("extrapolation", text, advice)


def _misfit(study: Study, checks: Checks) -> Caution:
    crossings = Text(
        "{n:,} {n:lot is|lots are} at or past the limit, where the model expects {expected}.",
        n=checks.crossed,
        expected=number(checks.expected_crossed, 1),
    )
    rates = Text("Lots age at different rates, which the model does not assume.")
    exponent = Text("The data rejects the exponent that was given. Have it fitted instead.")
    failed = ((crossings, checks.p_crossings), (rates, checks.p_rates), (exponent, checks.p_exponent))
    faults = [text for text, p in failed if checks.fails(p)]
    text = Text("The gamma process does not fit the data well.")
    return Caution("model_misfit", text, sentences(*faults, _not_relied_on(study)))


def _not_relied_on(study: Study) -> Text:
    if study.is_published:
        return Text("Have the process fitted to the data, in place of the given parameters.")
    return Text("Its estimates are not relied on, and the lives that are stated allow for this.")


def _of_lots(study: Study, words: Words) -> Iterator[Caution]:
    limit = study.settings.life_limit or 0
    error = (study.possible_error_sd or 0) * float(special.ndtri(study.settings.confidence))
    if close := [
        lot.name for lot in study.lots if lot.state == "past_limit" and abs(lot.mean - limit) < error
    ]:
        text = Text(
            "Past the limit by less than measurement error could explain: {lots}.", lots=lot_names(close)
        )
        detail = Text(
            "The code follows the measured value. Keep them from issue, and retest before disposal."
        )
        yield Caution("near_limit", text, detail)
    if unknown := sum(lot.sd is None for lot in study.lots if lot.within_grade):
        text = Text(
            "{n:,} {n:lot was|lots were} graded on the mean alone, without a standard deviation.", n=unknown
        )
        detail = Text(
            "A lot that scatters too widely would be missed. Give each round, or the standard deviation."
        )
        yield Caution("sd_unknown", text, detail)
    if len(study.lots) < _FEW_LOTS and study.fit and not study.is_published:
        text = Text("The life rests on only {n} {n:lot|lots}.", n=len(study.lots))
        detail = Text("With fewer than ten, the bounds are approximate and may not speak for untested lots.")
        yield Caution("few_lots", text, detail)


def _of_trend(study: Study, words: Words) -> Iterator[Caution]:
    if study.line is not None and not study.shows_trend:
        text = Text("The values show no significant change with age.")
        detail = Text("No regression life is given. This does not show that the stock will never age.")
        yield Caution("no_trend", text, detail, decisive=False)
    elif study.curve is None or not study.curve.parameters:
        text = Text("The data does not determine the parameters of the exponential curve.")
        detail = Text("That takes four or more tests, at three or more ages, that follow a smooth bend.")
        yield Caution("regression_unidentified", text, detail, decisive=False)
    if study.shows_trend and study.settings.life_limit is not None and study.trend_life.estimate is None:
        text = Text("The fitted trend never reaches the limit of {limit}.", limit=words.limit)
        detail = Text(
            "It levels off or moves away. Check the limit, and do not read this as an unlimited life."
        )
        yield Caution("limit_not_reached", text, detail, decisive=False)

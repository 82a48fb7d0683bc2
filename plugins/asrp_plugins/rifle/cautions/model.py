"""Reasons to doubt the model behind the verdict."""

from collections.abc import Iterator, Sequence

from asrp_report import Caution, Text, p_value
from asrp_report.kit import sentences, some_of

from ..model.assessment import Assessment
from ..model.breakdown import stretches
from ..model.history import Weapons
from ..wording import IMPROVING, Wording

_FEW_FAILURES = 10


def model_cautions(assessment: Assessment, words: Wording) -> Iterator[Caution]:
    """Doubts about the trend, the scatter and the amount of data."""
    yield from _trend(assessment)
    yield from _shortfalls(assessment, words)
    yield from _unseen_scatter(assessment, words)
    failures = assessment.history.failures
    if failures == 0:
        text = Text("No failure was recorded, so the MRBF cannot be estimated, only bounded.")
        yield Caution("no_failures", text, Text("Confirm that failures would have been recorded."))
    elif failures < _FEW_FAILURES:
        text = Text("The result rests on only {n} {n:failure|failures}.", n=failures)
        detail = Text("The interval allows for that, but the checks of the constant rate have little power.")
        yield Caution("few_failures", text, detail)


def _trend(assessment: Assessment) -> Iterator[Caution]:
    fit, is_in_doubt = assessment.fit, any(guard.kind in ("log", "order") for guard in assessment.guards)
    unchecked = Text("Wear is neither shown nor ruled out; the result is the mean over all the usage.")
    stand_in = Text("The latest usage stands for the present. If wear is steep, the present MRBF is lower.")
    if assessment.is_wearing:
        yield Caution("wearing_out", Text("The item is wearing out, so its MRBF will go on falling."))
    if assessment.stages is None:
        text = Text("The data does not tell early failures from late ones, so no trend can be checked.")
        yield Caution("no_trend_fit", text, unchecked)
    elif fit is None:
        text = Text("The failures are too few, or lie too much at one end of the usage, to fit a power law.")
        yield Caution("no_trend_fit", text, stand_in if assessment.recent else unchecked)
    elif assessment.recent:
        p = p_value(fit.fit_test and fit.fit_test.p, named=True)
        text = Text("The power law fits poorly ({p}), so it gives no present MRBF.", p=p)
        yield Caution("poor_fit", text, stand_in)
    elif fit.trend == "improving" and assessment.verdict in ("missed", "open") and not is_in_doubt:
        detail = Text(
            "The mean is the one judged. If a known change explains the gain, analyse the data since then."
        )
        yield Caution("improving", IMPROVING, detail)
    elif fit.trend_p is None and not assessment.wear:
        yield Caution("trend_untested", Text("The data is too thin to tell a trend from scatter."), unchecked)


def _shortfalls(assessment: Assessment, words: Wording) -> Iterator[Caution]:
    """Names recent periods below the requirement; and, where a pass hides them, any others clearly below it."""
    history, hold, required = assessment.history, assessment.hold, assessment.required or 0
    each = stretches(history, assessment.confidence)
    mrbfs = {name: stretch.mrbf for name, stretch in each.items() if stretch.mrbf and stretch.mrbf < required}
    later = assessment.stages.latest(0.5, assessment.stages.usage).names if assessment.stages else ()
    recent: list[tuple[object, float]] = [
        (name, mrbfs.pop(name)) for name in reversed(later) if name in mrbfs
    ]

    def named(short: Sequence[tuple[object, float]], most: int) -> Text:
        return some_of([Text("{name} ({mrbf})", name=n, mrbf=words.mrbf(mrbf)) for n, mrbf in short], most)

    if assessment.dispersion and assessment.dispersion.is_shown:
        text = Text(
            "The interval allows for real differences between the {stretches}.", stretches=words.stretches
        )
        detail = Text("Look for their cause in use, upkeep or recording.")
        clear = sorted(
            (pair for pair in mrbfs.items() if each[pair[0]].upper < required), key=lambda pair: pair[1]
        )
        if is_hidden := bool(clear) and assessment.verdict == "met":
            below = Text(
                "The mean passes, but the MRBF is clearly below the requirement for {names}.",
                names=named(clear, 3),
            )
            text, detail = below, sentences(text, detail)
        id = "weapons_differ" if isinstance(history, Weapons) else "overdispersed"
        yield Caution(id, text, detail, decisive=is_hidden)
    is_held = False  # If the latest usage withholds the pass, the conclusion says so already.
    if hold and hold.kind == "latest" and hold.stretch:
        is_held, recent = True, recent or [(words.stretch(hold.stretch), words.condition(hold).value)]
    if recent and not (assessment.verdict == "missed" and (history.mrbf or 0) < required):
        text = Text("The MRBF of recent usage is below the requirement: {periods}.", periods=named(recent, 4))
        detail = Text("Find out whether that was chance or a lasting change.")
        yield Caution("latest_period_misses", text, detail, decisive=not is_held)


def _unseen_scatter(assessment: Assessment, words: Wording) -> Iterator[Caution]:
    if assessment.is_bunched:
        p = p_value(assessment.bunching and assessment.bunching.p, named=True)
        text = Text(
            "Failures come in bunches that no trend explains ({p}), so the intervals are widened.", p=p
        )
        yield Caution("bunched", text)
    if wary := assessment.wary_interval():
        text = Text("The verdict holds only if failures vary by chance alone, which the data cannot confirm.")
        detail = Text(
            "The test can miss real overdispersion, and a wrong verdict is then more likely than stated. "
            "Allowing for it gives {span}, which decides nothing.",
            span=words.span(wary),
        )
        yield Caution("constant_rate_assumed", text, detail)
    if (hold := assessment.hold) and hold.kind not in ("latest", "log", "order"):
        id = "wear_not_excluded" if hold.kind == "later_half" else "constant_rate_assumed"
        detail = Text("The tests can miss this, so the verdict is left open.")
        yield Caution(id, words.condition(hold).doubt, detail, decisive=False)

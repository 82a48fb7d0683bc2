"""What the approver reads."""

from asrp_report import Text

from ..cautions import why_no_process
from ..study import Study
from ..wording import Words, joined


def summary(study: Study, words: Words) -> list[Text]:
    paragraphs = [joined(headline(study, words), standing(study, words))]
    if study.lives:
        paragraphs.append(
            joined(_estimates(study, words), trend_finding(study, words) if study.data else None)
        )
    elif study.data is not None:
        paragraphs.append(trend_finding(study, words))
    return paragraphs


def headline(study: Study, words: Words) -> Text:
    if study.settings.life_limit is None:
        return Text("**No storage life is given**, because no limit was set.")
    if not study.lives:
        return joined(Text("**The data does not support a storage life.**"), why_no_process(study))
    b10 = study.lives["b10"]
    if b10.lower is None:
        return Text(
            "**By the given model, the storage life (B10) is {life}:** by that age, 10% of lots reach the limit "
            "of {limit}.",
            life=words.duration(b10.estimate),
            limit=words.limit,
        )
    answer = Text(
        "**The storage life is {life}:** with {confidence} confidence, nine lots in ten stay inside the limit of "
        "{limit} until that age.",
        life=words.duration(b10.lower),
        confidence=words.confidence,
        limit=words.limit,
    )
    if study.checks and study.checks.misfit:
        return joined(answer, Text("The model behind this figure fails a check."))
    return joined(
        answer, Text("No lot was tested at so great an age.") if study.is_extrapolated(b10.lower) else None
    )


def standing(study: Study, words: Words) -> Text | None:
    if not study.lots:
        return None
    past, outside, ending, undecided, unjudged, sound = (
        len(study.lots_that_are(state))
        for state in ("past_limit", "outside_grade", "ending", "undecided", "no_requirement", "sound")
    )
    counts = [
        (past, Text("{n:,} at or past the limit", n=past)),
        (outside, Text("{n:,} outside the grade limits", n=outside)),
        (ending, Text("{n:,} that may reach the limit within {horizon}", n=ending, horizon=words.horizon)),
        (undecided, Text("{n:,} whose remaining life is not established", n=undecided)),
        (unjudged, Text("{n:,} that cannot be judged", n=unjudged)),
        (sound, Text("{n:,} fit for at least {horizon} more", n=sound, horizon=words.horizon)),
    ]
    parts = [text for count, text in counts if count]
    return Text("Of {n:,} {n:lot|lots} tested: {parts}.", n=len(study.lots), parts=parts)


def _estimates(study: Study, words: Words) -> Text:
    b10, b50 = study.lives["b10"], study.lives["b50"]
    median = Text(
        "The median life (B50) is {life}, but half of all lots have failed by then, so it is no age to store to.",
        life=words.duration(b50.estimate),
    )
    if b10.lower is None:
        return median
    basis = Text(
        "The storage life is the lower bound of B10, the age by which 10% of lots fail, estimated at {life}.",
        life=words.duration(b10.estimate),
    )
    return joined(basis, median)


def trend_finding(study: Study, words: Words) -> Text:
    life = study.trend_life
    if study.trend is None:
        return Text("There are too few tests, or too few different ages, to fit a trend.")
    if not study.shows_trend:
        return Text("Over the ages tested, the mean shows no significant trend.")
    if study.settings.life_limit is None:
        return Text("The mean changes significantly with age.")
    if life.estimate is None:
        return Text("The mean changes with age, but its trend does not reach the limit.")
    if life.estimate == 0:
        return Text("The trend of the mean is past the limit at every age.")
    return Text(
        "The trend of the mean reaches the limit at {life} (lower bound {lower}).",
        life=words.duration(life.estimate),
        lower=words.duration(life.lower),
    )

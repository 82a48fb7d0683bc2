"""What the data covers, and what it cannot show."""

from collections.abc import Iterator

from asrp_report import Text
from asrp_report.kit import sentences, some_of

from ..model.history import Events, Weapons
from ..model.records import Detail
from ..wording import Wording


def scope(detail: Detail, words: Wording) -> Text:
    """The periods or weapons that are evaluated, and any that are left out."""
    history, idle = detail.assessment.history, detail.records.idle
    extent = Text(
        "The data covers {n:,} {n:period|periods} ({names}).",
        n=len(history.names),
        names=words.stretch(history),
    )
    if isinstance(history, Weapons):
        extent = Text("The data covers {n:,} {n:weapon|weapons}.", n=len(history.names))
    return sentences(
        Text(
            "This analysis estimates how often a repairable weapon fails, and whether that changes with use."
        ),
        extent,
        Text("Left out for having no usage: {names}.", names=some_of(idle)) if idle else None,
    )


def limits(detail: Detail, is_defined: bool) -> Iterator[Text]:
    """The assumptions that this form of data cannot check. `is_defined`: it is known what a failure is."""
    assessment, history = detail.assessment, detail.assessment.history
    yield sentences(
        None if is_defined else Text("The data does not say what counts as a failure."),
        Text("Every failure counts alike, whether or not it stopped the weapon, and whatever caused it."),
    )
    if isinstance(history, Events):
        yield Text(
            "Failures are taken as independent. Several recorded for one incident make the interval too "
            "narrow, unless the bunching is strong enough to be shown."
        )
        if assessment.wear and history.ends.min() < history.present:
            yield Text(
                "The present MRBF is that of a weapon at the greatest usage; less used ones do better."
            )
    elif not isinstance(history, Weapons):
        yield Text(
            "The data pools all weapons. Their total usage stands in for age, so new weapons or a change in "
            "use or recording can look like a trend or hide one, and nothing is said of a single weapon."
        )
    if assessment.stages and not assessment.is_wearing:
        yield Text("A decline that began in the very latest usage may have gone unseen.")
    if detail.records.log:
        yield Text("Identical maintenance records are each counted; a record entered twice is not detected.")

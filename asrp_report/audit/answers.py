"""A verification in plain words: any changed printed numbers, then three questions with their answers."""

from collections.abc import Iterator
from typing import NamedTuple

from ..kit.phrases import sentences
from ..system.version import __version__
from ..wording.text import Text
from .outcome import Check, Topic, Verification

_SOUND = {"intact", "noted"}


class Answer(NamedTuple):
    question: Text
    reply: Text
    checks: list[Check]


def alarms(outcome: Verification) -> list[Check]:
    """The printed numbers that were, or may have been, changed. They are shown before all else."""
    return [c for c in outcome.checks if c.topic == "printed" and c.status in ("altered", "misprinted")]


def in_short(outcome: Verification) -> Iterator[Text]:
    """The answer for another release's report, whose verdict alone would sound like a fault."""
    is_examined = "intact" in outcome.statuses("record") and outcome.statuses("record", "signature") <= _SOUND
    if not (outcome.other_release and is_examined and outcome.verdict in ("different", "reworded")):
        return
    yield sentences(
        Text("Check the numbers under question 2 by hand.")
        if "unconfirmed" in outcome.statuses()
        else Text("No alteration was found, though another release cannot check everything."),
        Text(
            "Release {was} made this report, and this is {here}.", was=outcome.other_release, here=__version__
        ),
        Text("It would give some stock another code: see question 3.")
        if outcome.statuses("codes") & {"different", "noted"}
        else Text("It gives the same codes."),
    )


def answers(outcome: Verification) -> list[Answer]:
    """The three questions, each with its reply and the checks behind it."""

    def about(*topics: Topic) -> list[Check]:
        shown = alarms(outcome)
        return [c for topic in topics for c in outcome.checks if c.topic == topic and c not in shown]

    return [
        Answer(
            Text("Is the file as it was issued?"), _on_file(outcome), about("record", "signature", "pages")
        ),
        Answer(
            Text("Do its numbers follow from its data?"), _on_numbers(outcome), about("printed", "results")
        ),
        Answer(
            Text("Would this release recommend anything else?"),
            _on_codes(outcome),
            about("codes", "advice"),
        ),
    ]


def _on_file(outcome: Verification) -> Text:
    own = outcome.statuses("record", "signature")
    if outcome.verdict == "altered":
        return Text("No. It was changed after it was made.")
    if outcome.is_vouched_for and "unverifiable" not in own:
        return Text("Yes. A trusted signature covers it.")
    if alarms(outcome):
        return Text("That is in doubt: see the printed numbers above.")
    if own & {"unverifiable", "unsupported"}:
        return Text("That is not known.")
    if "intact" in outcome.statuses("pages") and outcome.statuses("pages") <= _SOUND:
        return Text("Yes, as far as can be shown without a trusted signature.")
    return Text("It agrees with its own record, but its pages are not confirmed.")


def _on_numbers(outcome: Verification) -> Text:
    results = outcome.statuses("results")
    if "altered" in outcome.statuses("printed", "results"):
        return Text("No.")
    if alarms(outcome):
        return Text("Not those listed above.")
    if "different" in results and outcome.other_release:
        return Text("This release computes some of them otherwise, so it cannot confirm them all.")
    if "different" in results:
        return Text("Not all, as this software computes them.")
    if "intact" not in results:
        return Text("That was not checked.")
    if "intact" in outcome.statuses("pages"):
        return Text("Yes.")
    return Text("The attached results do. The printed numbers could be checked only in part.")


def _on_codes(outcome: Verification) -> Text:
    codes = outcome.statuses("codes")
    if not codes:
        return Text("That was not checked.")
    if "unsupported" in codes:
        return Text("It would recommend nothing until the problems above are resolved.")
    if codes != {"intact"}:
        return Text("Yes.")
    return Text("The same codes, but other advice.") if outcome.statuses("advice") else Text("No.")


def limits(outcome: Verification) -> Iterator[Text]:
    """What the reader should do next, and what the checks cannot show."""
    if outcome.verdict == "altered":
        yield Text("Do not rely on this copy. Get the report as it was issued.")
        return
    if outcome.statuses("codes") & {"different", "noted"}:
        yield Text(
            "Have the recommendations reviewed. To correct them, issue a report that supersedes this one."
        )
    if outcome.is_vouched_for:
        yield Text("Revocation was not checked, and the time of signing is the signer's own word.")
        return
    if outcome.other_release and outcome.verdict in ("different", "reworded"):
        yield Text("To confirm every page and number, verify with release {was}.", was=outcome.other_release)
    elif outcome.verdict in ("misprinted", "different", "reworded"):
        yield Text(
            "Other software or another processor may explain the differences, but so may a forgery. "
            "To settle it, verify with the software that made the report."
        )
    if outcome.is_record_only:
        yield Text("This finds damage and careless edits. A forger can rewrite the record too.")
    yield Text(
        "Without a trusted signature, nothing shows who issued this file, or that it was not built anew "
        "from other data. Have it signed, and give the signer's certificate to asrp-report verify --trust."
    )

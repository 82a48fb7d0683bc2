"""The scope of the analysis, and its limits."""

from asrp_report import Text, percent, spans
from asrp_report.kit import sentences

from ..model.assessment import Assessment


def scope(found: Assessment) -> Text:
    """What was tested, and when."""
    named = sum(record.tested for record in found.records if record.lot is not None)
    made, tested, lots = spans(found.year_records), spans(found.all.cycles), len(found.lot_records)
    origin = (
        Text("The rounds came from {n:,} {n:lot|lots}.", n=lots) if lots else Text("The results name no lot.")
    )
    if 0 < named < found.all.rate.tested:
        origin = Text(
            "Results by lot exist for {n:,} {n:lot|lots} ({rounds:,} rounds); the other results name no lot.",
            n=lots,
            rounds=named,
        )
    return sentences(
        Text(
            "This analysis estimates the reliability of a one-shot item, the chance that a round works when "
            "used, from pass/fail tests of {n:,} {n:round|rounds}.",
            n=found.all.rate.tested,
        ),
        Text("The rounds were made in {years}.", years=made) if made else None,
        Text("The tests took place in {years}.", years=tested) if tested else None,
        origin,
    )


def limits(found: Assessment) -> list[Text]:
    """What the verdicts do not show."""
    ages = Text(
        "The verdicts describe the stock at the ages tested. A decline too slow for the trend test to detect is "
        "not allowed for."
    )
    choice = Text(
        "The pool was chosen after seeing the results, which can raise its lower bound. Quote that bound if the good "
        "years stand clearly apart from the poor. If not, quote {low}, which allows for the choice. The data does not "
        "say why the other years are worse.",
        low=percent(found.bound_after_choice, at_least=found.settings.required_reliability),
    )
    average = Text(
        "A verdict on a year describes its average lot, and need not hold for each one. Results that name no lot "
        "cannot show how much lots differ; if they do, the bounds are too narrow."
    )
    borrows = any(j.finding.basis in ("pool", "year") for j in found.lots.values())
    is_averaged = borrows or any(record.lot is None for record in found.records)
    applies = {ages: True, choice: found.excluded, average: is_averaged}
    return [limit for limit, holds in applies.items() if holds]

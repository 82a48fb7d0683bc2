"""What the chapter covers and assumes, and its limits."""

from fractions import Fraction

from asrp_report import Block, Bullets, Text, percent, spans
from asrp_report.kit import sentences

from ..model.assessment import Assessment
from ..wording import plain, required, rounds, worth, years


def scope(found: Assessment) -> list[Block]:
    """The purpose, the stock and the assumptions."""
    purpose = Text(
        "The one-shot parts of a guided missile can be checked only by destroying them. When they reach their "
        "design life, a sample is tested, and its result applies to a whole evaluation lot."
    )
    stock, made = rounds(found.whole.size), spans(found.stock.quantities)
    covered = Text(
        "The stock is {stock}. Its years of manufacture were not given, so it is not divided.", stock=stock
    )
    if made:
        covered = Text("The stock is {stock}, made in {years}.", stock=stock, years=made)
    lead = sentences(purpose, covered, Text("The following are assumed, not measured:"))
    return [lead, _assumptions(found)]


def _assumptions(found: Assessment) -> Bullets:
    life, settings = found.life, found.settings
    system = Text("The system has no fixed life, so an extension defers the purchase of new rounds.")
    if life.system is not None:
        system = Text(
            "The system retires after {system}. Overhauling a round costs {share} of its price.",
            system=years(life.system),
            share=percent(settings.maintenance_cost_ratio, None),
        )
    price = Text("A unit price is the price of one round.")
    if settings.unit_price:
        price = Text("The unit price, that of one round, is {price}.", price=worth(found, Fraction(1)))
    cost = Text(
        "An evaluation costs its rounds plus {c} times the unit price.", c=plain(found.economics.test_cost)
    )
    fields = required(found.requirement)
    requirement = Text("A lot must show {reliability} reliability at {confidence} confidence.", **fields)
    lives = Text(
        "The design life is {design}, and each evaluation passed adds {extension}. No ageing is modelled.",
        design=years(life.design),
        extension=years(life.extension),
    )
    return Bullets([requirement, lives, system, sentences(price, cost)])


def limits(found: Assessment) -> list[Text]:
    """What the figures do not allow for."""
    confidence = Text(
        "The confidence refers to the lot before the test. Defective rounds not drawn are still in store."
    )
    savings = Text(
        "The savings assume that every evaluation passes. They count the full gain for every round of a lot, even the "
        "younger ones and those that the tests will destroy. They are not discounted."
    )
    ages = Text(
        "Ages count from each lot's oldest year of manufacture. Only the extensions that the data "
        "records are counted, and no past overhaul."
    )
    applies = {confidence: True, savings: found.life.can_save, ages: found.stock.quantities}
    return [limit for limit, holds in applies.items() if holds]

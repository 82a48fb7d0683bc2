"""Numbers and phrases that several parts of the chapter print."""

import math

from asrp_report import Number, Text, number, p_value, percent

from .model import CepTrial
from .model.cep.rayleigh import CepPlan
from .model.cep.shape_check import CAPS
from .model.rate.plans import Design, Plan
from .model.rate.sequential import SequentialPlan
from .model.terms import Terms, as_typed, complement

CITATION = Text(
    "“정밀유도무기 시험평가 수량 결정 및 명중률 검증 방법론” (A method of sizing the test and evaluation of "
    "precision-guided munitions and verifying their hit rate), Journal of the Korea Institute of Military "
    "Science and Technology 18(5), 2015. In Korean."
)
COST_UNIT = Text("million won")
_MILLIONS_IN_A_SETTING = 100
AnyPlan = Plan | SequentialPlan | CepPlan
"""Whatever has two true risks."""


def settled(value: float) -> float:
    """Without floating-point noise, so that a tie is not printed as a near miss."""
    return float(f"{value:.11g}")


def stated(fraction: float) -> Number:
    """A percentage as the user typed it."""
    return percent(fraction, None)


def rates(design: Design) -> dict[str, Number]:
    """The fields `p0` and `p1` of a sentence."""
    return {"p0": stated(design.p0), "p1": stated(design.p1)}


def risk(value: float, limit: float) -> Number:
    """With decimals to suit the limit, and never rounded down to it."""
    return percent(settled(value), max(1, -math.floor(math.log10(limit))), at_most=limit)


def risks(plan: AnyPlan, terms: Terms) -> dict[str, Number]:
    """The fields `maker` and `user` of a sentence."""
    return {"maker": risk(plan.producer_risk, terms.alpha), "user": risk(plan.consumer_risk, terms.beta)}


def stated_risks(plan: AnyPlan, terms: Terms) -> Text:
    """Both true risks of a plan, in the words of the decision sheet."""
    return Text("The risk of a wrong pass is {user}, and of a wrong fail {maker}.", **risks(plan, terms))


def named_p(value: float, limit: float) -> Number:
    """As in "p = 0.383", and never rounded across the limit."""
    return p_value(settled(value), significance=limit, named=True)


def shots(count: int) -> Text:
    """As in "11 shots"."""
    return Text("{n:,} {n:shot|shots}", n=count)


def hits(count: int) -> Text:
    """As in "8 hits"."""
    return Text("{n:,} {n:hit|hits}", n=count)


def millions(amount: float | None) -> float | None:
    """The settings count in 100 million won, which English has no word for. Reports count in millions."""
    return None if amount is None else float(as_typed(amount) * _MILLIONS_IN_A_SETTING)


def amount(value: float | None) -> Number:
    """Money of the settings in millions, with every decimal that it has."""
    shown = millions(value)
    return number(shown, len(f"{shown or 0:.6f}".rstrip("0").partition(".")[2]))


def money(value: float | None) -> Text:
    """As in "1,500 million won"."""
    return Text("{amount}\u00a0million won", amount=amount(value))


def confidence(risk: float) -> Number:
    """The confidence of a bound that is wrong with this chance."""
    return stated(complement(risk))


def bound_names(alpha: float, beta: float) -> tuple[Text, Text]:
    """The labels of a lower bound at the first risk, and of an upper bound at the second."""
    lower = Text("Lower bound, {level} confidence", level=confidence(alpha))
    return lower, Text("Upper bound, {level} confidence", level=confidence(beta))


class Ruler:
    """Prints the distances of a trial, to four significant digits of the required CEP or else of the estimate."""

    def __init__(self, unit: str, required: float | None, estimate: float = 1) -> None:
        self.unit, self.required = unit, required
        self._decimals = max(0, 3 - math.floor(math.log10(required or estimate)))

    @classmethod
    def of(cls, trial: CepTrial) -> "Ruler":
        return cls(trial.unit, trial.design.required)

    def cell(self, value: float | None, limit: float | None = None) -> Number:
        """Never rounded down to its limit, which is by default the requirement."""
        return number(value, self._decimals, at_most=self.required if limit is None else limit)

    def length(self, value: float | None, limit: float | None = None) -> Text:
        """The same, with the unit."""
        return self._with_unit(self.cell(value, limit))

    def limit_cell(self, limit: float) -> Number:
        """A limit rounded down, so that a value within the printed limit does pass."""
        return self.cell(math.floor(limit * 10**self._decimals) / 10**self._decimals)

    def limit(self, limit: float) -> Text:
        """That limit, with the unit."""
        return self._with_unit(self.limit_cell(limit))

    def given(self, value: float) -> Text:
        """A distance as the user typed it."""
        return self._with_unit(number(value))

    def _with_unit(self, value: Number) -> Text:
        return Text("{value}\u00a0{unit}", value=value, unit=self.unit)


def shape_check(trial: CepTrial, count: int) -> Text:
    """What the shape check asks of a trial of so many shots."""
    ruler, design = Ruler.of(trial), trial.design
    return Text(
        "A pass also needs the shape check: at least half the impacts inside the required circle, and a capped "
        "mean of {limit} or less. That is the mean with each distance held to between {least} and {most}.",
        least=ruler.given(CAPS[0] * design.required),
        most=ruler.given(CAPS[1] * design.required),
        limit=ruler.limit(design.capped_limit(count)),
    )

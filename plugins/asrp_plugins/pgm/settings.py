"""The settings of a trial, and the combinations that make no sense."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from asrp_report import InputError, Probability, Problem, Settings, Text
from asrp_report.kit import Confidence

LARGEST = 10**9
SMALLEST = 1e-6
TrialConfidence = Annotated[Confidence, Field(gt=0.5, le=1 - SMALLEST)]
"""At exactly one half, tossing a coin would do as well as a trial."""


class Tier(Settings):
    """The confidence for shots from some cost up."""

    from_cost: float = Field(ge=0, le=LARGEST, description="The least cost per shot of this tier.")
    confidence: TrialConfidence = Field(description="The confidence and power agreed for this tier.")


class TrialSettings(Settings):
    """The requirement, the risks, the money, and the score where no file gives it."""

    required_hit_rate: Probability | None = Field(None, description="The required hit rate.")
    relative_error: Probability | None = Field(
        None, description="The shortfall that the trial must detect, as a share of the required rate."
    )
    alpha: Probability | None = Field(None, description="The maker's risk: that a good weapon fails.")
    beta: Probability | None = Field(None, description="The user's risk: that a poor weapon passes.")
    confidence: TrialConfidence | None = Field(None, description="Sets both risks to 1 minus this value.")
    cost_per_shot: float | None = Field(
        None,
        ge=SMALLEST,
        le=LARGEST,
        description="The cost of a shot in units of 100 million won; it sets the risks if none are given.",
    )
    tiers: list[Tier] | None = Field(
        None, min_length=1, max_length=10, description="Confidence by cost per shot, in place of the study's."
    )
    budget: float | None = Field(
        None, gt=0, le=LARGEST, description="The money for shots, in units of 100 million won."
    )
    shots: int | None = Field(None, ge=1, le=LARGEST, description="Shots fired, in place of a data file.")
    hits: int | None = Field(None, ge=0, description="Hits among the shots fired.")
    sequential: bool = Field(False, description="Whether the trial was fired under the sequential plan.")
    first_shots: int | None = Field(
        None,
        ge=1,
        le=LARGEST,
        description="The shots of an undecided trial that was then extended as advised.",
    )
    one_trial: bool = Field(
        False, description="Whether shots that look like a trial and its retest were all planned beforehand."
    )
    required_cep: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="The required circular error probable (CEP)."
    )
    reference_cep: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="The CEP of a similar system, to size the trial."
    )
    sigma: float | None = Field(
        None, ge=SMALLEST, le=LARGEST, description="The standard deviation of that system's miss distances."
    )
    distance_unit: str = Field("m", min_length=1, max_length=12, description="The unit of all distances.")
    test_year: int | None = Field(
        None, ge=1900, le=2200, description="The year of the first shot, where no data file gives it."
    )
    longest_interval: int = Field(5, ge=1, le=100, description="The most years from one trial to the next.")

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        checks = (_missing_partners, _risk_faults, _tier_faults, _amount_faults)
        if problems := [problem for check in checks for problem in check(self)]:
            raise InputError(*problems)
        return self


_NEEDS = (
    ("alpha", "beta"),
    ("beta", "alpha"),
    ("shots", "hits"),
    ("hits", "shots"),
    ("budget", "cost_per_shot"),
    ("relative_error", "required_hit_rate"),
    ("sequential", "required_hit_rate"),
    ("first_shots", "required_hit_rate"),
    ("reference_cep", "required_cep"),
    ("sigma", "reference_cep"),
)


def _missing_partners(settings: TrialSettings) -> Iterator[Problem]:
    for name, partner in _NEEDS:
        value = getattr(settings, name)
        if value is not None and value is not False and getattr(settings, partner) is None:
            message = Text("This cannot be used without {partner}.", partner=partner)
            yield Problem(message, Text("Add that setting, or remove this one."), setting=name)


def _risk_faults(settings: TrialSettings) -> Iterator[Problem]:
    alpha, beta, confidence = settings.alpha, settings.beta, settings.confidence
    for name, risk in (("alpha", alpha), ("beta", beta)):
        if risk is not None and risk < SMALLEST:
            message = Text("A risk below one in a million is not supported.")
            yield Problem(message, Text("Agree a larger risk."), setting=name, value=risk)
    if confidence is not None:
        if any(risk is not None and not math.isclose(risk, 1 - confidence) for risk in (alpha, beta)):
            remedy = Text("Give either confidence, or alpha and beta.")
            yield Problem(
                Text("This contradicts alpha or beta."), remedy, setting="confidence", value=confidence
            )
    elif alpha is not None and beta is not None and alpha + beta > 1 - SMALLEST:
        message = Text("alpha and beta add up to 1 or more: drawing lots would do as well as a trial.")
        remedy = Text("Give the chances of a wrong verdict, such as 0.2 each.")
        yield Problem(message, remedy, setting="alpha", value=alpha)


def _tier_faults(settings: TrialSettings) -> Iterator[Problem]:
    costs = [tier.from_cost for tier in settings.tiers or ()]
    if costs and (costs[0] != 0 or any(a >= b for a, b in pairwise(costs))):
        remedy = Text("Start with from_cost = 0, and list the tiers by rising cost.")
        yield Problem(Text("The tiers must cover every cost once."), remedy, setting="tiers")


def _amount_faults(settings: TrialSettings) -> Iterator[Problem]:
    shots, hits, budget, cost = settings.shots, settings.hits, settings.budget, settings.cost_per_shot
    if shots is not None and hits is not None and hits > shots:
        message = Text("There are more hits than shots ({shots:,}).", shots=shots)
        yield Problem(message, Text("Correct hits or shots."), setting="hits", value=hits)
    if settings.sequential and settings.first_shots:
        message = Text("A sequential trial is not extended: its plan always decides.")
        yield Problem(message, Text("Remove one of the two."), setting="first_shots")
    if budget is not None and cost is not None and budget < cost:
        message = Text("The budget does not pay for one shot, which costs {cost}.", cost=cost)
        remedy = Text("Give budget and cost_per_shot in the same unit, 100 million won.")
        yield Problem(message, remedy, setting="budget", value=f"{budget:.15g}")
    if settings.reference_cep is not None and settings.reference_cep == settings.required_cep:
        message = Text("This equals required_cep, and no trial can tell two equal values apart.")
        remedy = Text("Give the CEP that the weapon is expected to achieve.")
        yield Problem(message, remedy, setting="reference_cep", value=f"{settings.reference_cep:.15g}")

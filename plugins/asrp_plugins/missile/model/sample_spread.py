"""Whether a sample is spread over the years of its lot as a random draw would be."""

from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from asrp_report.stats import hypergeometric_at_most

_CHANCE = 0.1


class Year(NamedTuple):
    """The rounds of one year of manufacture within a lot."""

    made: int
    quantity: int
    tested: int


def thin_years(years: Sequence[Year], sample: int) -> list[int]:
    """The consecutive years that gave implausibly few rounds for a random sample of this size, if any.

    `sample` is the size that the lot needs, not that tested: extra rounds from other years do no harm.
    """
    held = [0, *accumulate(year.quantity for year in years)]
    drawn = [0, *accumulate(year.tested for year in years)]
    least, thin = _CHANCE / max(len(years), 1), []
    for first, after in combinations(range(len(held)), 2):
        quantity, tested = held[after] - held[first], drawn[after] - drawn[first]
        if tested * held[-1] < sample * quantity:
            chance = hypergeometric_at_most(tested, sample, quantity, held[-1])
            if chance < least:
                least, thin = chance, [year.made for year in years[first:after]]
    return thin


def further_rounds(years: Sequence[Year], sample: int) -> list[int]:
    """The rounds to draw from each year, to reach this sample and leave no years thin."""
    shares = shared_out(sample, [year.quantity for year in years])
    lacking = [max(0, share - year.tested) for share, year in zip(shares, years, strict=True)]
    fewest = shared_out(max(0, sample - sum(year.tested for year in years)), lacking)
    after = [year._replace(tested=year.tested + more) for year, more in zip(years, fewest, strict=True)]
    return lacking if thin_years(after, sample) else fewest


def shared_out(total: int, weights: Sequence[int]) -> list[int]:
    """`total` in proportion to the weights, rounded so that any run of neighbours is within one of its share."""
    whole = sum(weights) or 1
    reached = [(2 * total * weight + whole) // (2 * whole) for weight in (0, *accumulate(weights))]
    return [after - before for before, after in pairwise(reached)]

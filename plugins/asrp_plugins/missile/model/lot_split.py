"""Divides the years of manufacture into the most lots that each pay for their own sample."""

from collections.abc import Callable, Mapping
from itertools import accumulate, pairwise


def split_years(
    quantities: Mapping[int, int], pays: Callable[[int], bool], sample: Callable[[int], int]
) -> list[list[int]] | None:
    """Runs of consecutive years, or `None` if no division pays. `pays` and `sample` take a lot's size.

    Ties go to the smallest widest span in calendar years, then to the fewest rounds destroyed, then to
    the earliest cuts, counting from the last. A year without production ends no run but counts in its span.
    """
    years = sorted(quantities)
    before = [0, *accumulate(quantities[year] for year in years)]
    starts = _starts_of_longest_divisions(before, pays)
    if len(years) not in starts:
        return None

    def span(start: int, end: int) -> int:
        return years[end - 1] - years[start] + 1

    # The widest span is settled first: a prefix's narrowest division need not destroy the fewest rounds.
    widest = {0: 0}
    for end, options in starts.items():
        widest[end] = min(max(widest[start], span(start, end)) for start in options)
    limit = widest[len(years)]

    cheapest = {0: (0, 0)}
    for end, options in starts.items():
        choices = [
            (cheapest[start][0] + sample(before[end] - before[start]), start)
            for start in options
            if start in cheapest and span(start, end) <= limit
        ]
        if choices:
            cheapest[end] = min(choices)

    cuts = [len(years)]
    while cuts[-1]:
        cuts.append(cheapest[cuts[-1]][1])
    return [years[start:end] for start, end in pairwise(reversed(cuts))]


def _starts_of_longest_divisions(before: list[int], pays: Callable[[int], bool]) -> dict[int, list[int]]:
    """For each prefix that can be divided: where the last lot may start, in a division with the most lots."""
    ends_by_count = [[0]]
    starts: dict[int, list[int]] = {}
    for end in range(1, len(before)):
        for count in reversed(range(len(ends_by_count))):
            if options := [start for start in ends_by_count[count] if pays(before[end] - before[start])]:
                starts[end] = options
                if count + 1 == len(ends_by_count):
                    ends_by_count.append([])
                ends_by_count[count + 1].append(end)
                break
    return starts

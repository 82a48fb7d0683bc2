"""Failures or successes that a sheet gives only as a percentage of the sample, or as a running total."""

from dataclasses import replace

import numpy as np

from ...wording.text import Text
from ..arrays import Floats, rounding
from ..columns.profile import Profile
from ..columns.sources import plain_source
from ..headers import vocabulary as known
from ..headers.names import Strength
from ..quoting import quoted
from ..roles import Use
from ..schema import Column
from ..sheet import Sheet
from ..spelling import units
from .cells import EMPTY, READ, Cells

_SHARE = known.Words("rate, ratio, percent, percentage, pct, 비율")


def read_implied_count(sheet: Sheet) -> None:
    """Only where no other column speaks of the results, and every row has a figure."""
    names, rows = sheet.names, sheet.is_data
    results = {
        p: m for p, m in sheet.matches.items() if names.concepts[m.column.name] in ("failed", "passed")
    }
    results = {p: m for p, m in results.items() if sheet.uses.get(p) != Use.IGNORED}
    if len(results) != 1 or sheet.blocks or not rows.any():
        return
    ((position, match),) = results.items()
    title, profile = sheet.title(position), sheet.profile(position, rows)
    if position in sheet.uses or match.strength != Strength.OTHER or not (profile.numbers[rows] >= 0).all():
        return
    if (counts := _from_percentages(sheet, title, profile, match.column)) is not None:
        note = Text(
            "The percentages under {header} were turned into counts of the sample.", header=quoted(title)
        )
    elif (counts := _from_running_total(sheet, title, profile)) is not None:
        note = Text("The running total {header} was read by its rise in each row.", header=quoted(title))
    else:
        return
    values = np.zeros(len(rows), dtype=np.int64)
    values[rows] = counts
    source = vars(replace(plain_source(sheet, position, match), form="implied"))
    cells, states = (
        [profile.cells[i] for i in profile.which.tolist()],
        np.where(rows, READ, EMPTY).astype(np.uint8),
    )
    sheet.columns.append(
        Cells(**source, cells=cells, which=np.arange(len(rows)), states=states, values=values)
    )
    sheet.uses[position] = Use.USED
    sheet.note(note)


def _from_percentages(sheet: Sheet, title: str, profile: Profile, column: Column) -> Floats | None:
    """In every row, exactly one whole count must round to it."""
    plain = sheet.names.firm(
        _SHARE.pattern.sub("", known.spaced(title)).replace("%", "").strip().rstrip("률율")
    )
    is_percent, tested = "%" in title or all("%" in text for text in profile.texts), sheet.amount("tested")
    if tested is None or not is_percent or not plain or plain.column is not column or plain.qualifier:
        return None
    shares, tested = profile.numbers[sheet.is_data], tested[sheet.is_data]
    counts, slack = shares * tested / 100, rounding(shares).min() * tested / 100
    return counts.round() if ((slack < 0.5) & (np.abs(counts - counts.round()) <= slack)).all() else None


def _from_running_total(sheet: Sheet, title: str, profile: Profile) -> Floats | None:
    """Only beside one run of usage that is cumulative too."""
    if len(sheet.results) != 1 or any(c.concept not in ("period", "test_year") for c in sheet.labels):
        return None
    usage, rises = sheet.results[0], np.diff(profile.numbers[sheet.is_data], prepend=0)
    is_told = all(units.is_cumulative(h) and not units.is_share(h) for h in (title, usage.header))
    is_rising = (rises >= 0).all() and (np.diff(usage.value[sheet.is_data]) >= 0).all()
    is_plain = not (rises % 1).any() and not units.hints_at_scale(title)
    return rises if is_told and is_rising and is_plain and len(rises) > 1 else None

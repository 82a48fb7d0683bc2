"""Settles which columns of a sheet are read, as what, and in which form."""

from dataclasses import replace

from ...model.errors import InputError, Problem
from ...model.settings import suggestion
from ...wording.text import Text
from ..grid import Mask
from ..headers import vocabulary as known
from ..headers.names import Match, Strength, is_summed
from ..messages import Group, only
from ..options import ReadOptions
from ..quoting import some
from ..roles import Use
from ..schema import Input
from ..sheet import Sheet
from ..spelling import units
from . import blocks, by_values, tallies
from .candidates import Candidates
from .profile import Profile
from .sources import Source, check_units, plain_source


def check_mapping(declared: Input, options: ReadOptions) -> None:
    names = [column.name for column in declared.columns]
    message = Text("The table has no column of this name.")
    if unknown := [name for name in options.columns if name not in names]:
        raise InputError(*(Problem(message, suggestion(n, names), setting=f"columns.{n}") for n in unknown))


def choose_columns(sheet: Sheet, rows: Mask) -> list[Source]:
    """Columns that lose to another here are left to `rivals`, which asks unless they agree with it."""
    found, sources = Candidates(sheet, rows), []
    blocks.find_dates(found)
    by_values.find_parts_of_years(found)
    by_values.find_periods(found)
    by_values.find_retests(found)
    by_values.find_counter(found)
    by_values.find_counted_flags(found)
    tallies.find_fractions(found)
    tallies.find_rounds(found)
    by_values.find_samples(found)
    by_values.set_running_totals_aside(found)
    blocks.find_series(found)
    blocks.read_rounds_for_mean(found)
    tallies.find_classes(found)
    _settle_tallies(found)
    block_of = blocks.find_blocks(found)
    for candidates in found.by_name.values():
        by_block: dict[int | None, dict[int, Match]] = {}
        for position, match in candidates.items():
            by_block.setdefault(block_of.get(position), {})[position] = match
        if shared := by_block.pop(None, {}):
            is_shared = not by_block and (
                not block_of or all(blocks.can_be_shared(found, *item) for item in shared.items())
            )
            by_block |= {None: shared} if is_shared else {}
        for block, matches in by_block.items():
            sources += _sources(found, _chosen(found, matches), block)
    sources += _as_tested(found, sources)
    sheet.uses |= dict.fromkeys(found.serials, Use.SERIAL)
    sheet.uses |= {source.position: Use.USED for source in sources}
    return sorted(sources, key=lambda source: source.position)


def source_of(sheet: Sheet, position: int, match: Match, profile: Profile) -> Source:
    source = plain_source(sheet, position, match)
    return replace(source, form="within") if position < 0 else tallies.shaped(sheet, source, match, profile)


def _settle_tallies(found: Candidates) -> None:
    if not found.names.has_failures or found.sheet.is_per_round or found.sheet.order:
        return
    _add_sibling_modes(found)
    # One of the two follows from the other, so the less certain is only compared.
    failed, passed = (
        max((m.strength for m in found.of(c).values()), default=None) for c in ("failed", "passed")
    )
    if found.of("tested") and failed and passed and min(failed, passed) < Strength.NAMED:
        found.of("failed" if failed < passed else "passed").clear()


def _add_sibling_modes(found: Candidates) -> None:
    """Counts under the same heading as a known way to fail are other ways."""
    stacks = found.sheet.header.stacks
    modes = {stacks[p][:-1]: match for p, match in found.of("failed").items() if match.is_mode and p >= 0}
    for position in (p for p in found.free if len(stacks[p]) > 1 and stacks[p][:-1] in modes):
        name, mode = stacks[position][-1], modes[stacks[position][:-1]]
        is_named = found.names.match(name) or known.topic(name) or known.TOTAL.within(name)
        heading = " ".join(stacks[position][:-1])
        is_of_defects = found.names.match(heading) or known.DEFECT_CLASS.within(heading)
        if is_of_defects and not (is_named or units.is_share(name)):
            found.add(position, mode._replace(strength=Strength.GUESS))


def _rank(match: Match) -> tuple[Strength, bool, bool]:
    return match.strength, not match.qualifier, not match.is_mode


def _chosen(found: Candidates, matches: dict[int, Match]) -> dict[int, Match]:
    """The best candidate, or all of them where they are parts of one count."""
    sheet, column = found.sheet, next(iter(matches.values())).column
    best = max(matches.values(), key=_rank)
    results = [*found.of("failed").values(), *found.of("passed").values()]
    if found.concept(best) == "tested" and results and (test := max(results, key=_rank).qualifier):
        best = next((m for m in matches.values() if m.qualifier == test), best)  # the sample of the same test
    if is_summed(column):
        if len(sheet.options.columns.get(column.name, ())) > 1:
            return matches
        parts = {p: match for p, match in matches.items() if not known.WHOLE.within(sheet.title(p))}
        wholes = {p: match for p, match in matches.items() if p not in parts}
        if found.concept(best) == "quantity" and len(wholes) == 1 and len(parts) > 1:
            return wholes
        conditions = {known.condition_in(sheet.title(position)) for position in parts}
        are_parts = len(conditions) == len(parts) or all(match.is_mode for match in parts.values())
        if len(conditions) > 1 and None not in conditions and are_parts:
            _report_pooling(sheet, column.name, list(parts))
            return parts
        if best.is_mode and best.strength != Strength.MAPPED:
            return {p: m for p, m in matches.items() if m.is_mode and m.qualifier == best.qualifier}
    return next({position: match} for position, match in matches.items() if match is best)


def _report_pooling(sheet: Sheet, name: str, positions: list[int]) -> None:
    if sheet.names.concepts[name] in ("failed", "passed") and all(
        d.id != "rows_pooled" for d in sheet.log.doubts
    ):
        titles = some(map(sheet.title, positions), 3)
        text = Text("The results under several conditions were added up: {names}.", names=titles)
        choice = sheet.reading_as(Text("The requirement is for all of them together"), name, *positions)
        under = {p: c for p in sheet.positions if (c := known.condition_in(sheet.title(p)))}
        parts = [
            Group(only([under[part]], sheet.ignoring(*(p for p in under if under[p] != under[part])).changes))
            for part in positions
        ]
        sheet.ask("rows_pooled", text, [choice], refuses=False, columns=positions, parts=parts)


def _sources(found: Candidates, matches: dict[int, Match], block: int | None) -> list[Source]:
    sheet, sources = found.sheet, []
    is_sum = len(matches) > 1
    for position, match in matches.items():
        source = plain_source(sheet, position, match)
        if position < 0 or (source.kind == "count" and sheet.names.has_failures):
            source = source_of(sheet, position, match, found.profile(position))
            tallies.question_marks(found, source)
        sources.append(replace(check_units(sheet, source), block=block))
    if is_sum and not sources[0].is_label:
        headers = some((source.header for source in sources), 12)
        note = Text('{headers} were added up as "{name}".', headers=headers, name=sources[0].declared.name)
        sheet.note(note)
        if sources[0].concept == "failed" and sources[0].form == "plain":
            writes_zeros = any((found.profile(position).numbers == 0).any() for position in matches)
            return [replace(source, blank_is_zero=not writes_zeros) for source in sources]
    return sources


def _as_tested(found: Candidates, sources: list[Source]) -> list[Source]:
    """Where the rounds that passed and those that failed are both counted, the number tested is their sum."""
    tested, parts = found.absent("tested"), [s for s in sources if s.concept in ("failed", "passed")]
    if (
        not tested
        or found.sheet.is_per_round
        or len({source.concept for source in parts}) < 2
        or found.serials
    ):
        return []
    return [replace(source, declared=tested, concept="tested") for source in parts]

"""Reasons to trust the plan or the verdicts less."""

from collections.abc import Iterator

from asrp_report import Caution, Text, percent

from .model.assessment import Assessment
from .wording import failures, named, planned_name, required, rounds, years

_WIDE_SPAN = 5
# Any sample leaves the rest a little worse than the lot; only a larger excess of defectives is pointed out.
_REMAINDER_EXCESS = 1.25


def cautions_of(found: Assessment) -> Iterator[Caution]:
    """Those that weigh most on the decision come first."""
    yield from _of_ended_lives(found)
    if found.has_results:
        yield from _of_requirement(found)
        yield from _of_verdicts(found)
        yield from _of_passes(found)
        yield from _of_coverage(found)
    yield from _of_economy(found)
    yield from _of_small_lots(found)
    yield from _of_wide_lots(found)


def _of_ended_lives(found: Assessment) -> Iterator[Caution]:
    if ended := [result for result in found.results if result.has_outlived_design]:
        yield Caution(
            "design_life_ended",
            Text(
                "The design life of {lots} has ended, and no pass is on record yet.", lots=named(found, ended)
            ),
            Text(
                "If an earlier evaluation or an overhaul covers these rounds, its record is not in the data."
            ),
        )


def _of_requirement(found: Assessment) -> Iterator[Caution]:
    if "required_reliability" not in found.settings.model_fields_set:
        reliability = required(found.requirement)["reliability"]
        yield Caution(
            "requirement_assumed",
            Text(
                "No requirement was given, so the codes assume {reliability} reliability.",
                reliability=reliability,
            ),
            Text("That is the practice of the published study. State the item's own requirement."),
        )


def _of_verdicts(found: Assessment) -> Iterator[Caution]:
    if unproved := [r for r in found.in_state("rejected") if not r.outcome.shown_below_requirement]:
        yield Caution(
            "rejection_not_proof",
            Text(
                "The rejection of {lots} rests on the count of failures, and does not prove a reliability below "
                "{reliability}.",
                lots=named(found, unproved),
                reliability=required(found.requirement)["reliability"],
            ),
            Text("Counting failures often rejects a good lot."),
        )
    if lenient := [r for r in found.in_state("passed") if r.lot.failed > found.requirement.allowed_failures]:
        yield Caution(
            "passed_above_allowance",
            Text(
                "The pass of {lots} has more failures than allowed, and holds only if its larger sample was fixed "
                "before the test.",
                lots=named(found, lenient),
            ),
            Text("If rounds were added after a failure, the pass mark given for them governs."),
        )


def _of_passes(found: Assessment) -> Iterator[Caution]:
    passed, floor = found.in_state("passed"), 1 - _REMAINDER_EXCESS * found.requirement.defect_rate
    bounds = [(result, result.outcome.remaining_lower_bound) for result in passed]
    if weak := [(result, bound) for result, bound in bounds if bound is not None and bound < floor - 1e-12]:
        yield Caution(
            "weak_remainder",
            Text(
                "The rounds left in {lots} may be only {bound} reliable, despite the pass.",
                bound=percent(min(bound for _, bound in weak), 0, at_least=found.requirement.reliability),
                lots=named(found, [result for result, _ in weak]),
            ),
            Text(
                "The test took a large share of the lot, and any defective rounds not drawn are among the rest."
            ),
        )
    age = 2 * found.life.design
    if late := [r for r in passed if (r.lot.test_year or 0) - r.lot.first_year > age]:
        yield Caution(
            "late_test",
            Text(
                "The test of {lots} came at an age of more than {age}, twice the design life.",
                age=years(age),
                lots=named(found, late),
            ),
            Text(
                "The new life counts from the test year. Check that year, and the record of earlier extensions."
            ),
        )


def _of_coverage(found: Assessment) -> Iterator[Caution]:
    if partial := [r for r in found.in_state("passed") if not all(year.tested for year in r.lot.years)]:
        yield Caution(
            "unsampled_years",
            Text(
                "Some years of manufacture gave no round to the sample of {lots}.", lots=named(found, partial)
            ),
            Text(
                "A random draw can miss them by chance. The verdict covers those years only if the sample was "
                "drawn at random from the whole lot, or if quality did not drift between its years."
            ),
        )
    if lopsided := [result for result in found.in_state("undecided") if result.outcome.thin_years]:
        yield Caution(
            "lopsided_sample",
            Text(
                "The sample of {lots} is not spread over the years of manufacture.",
                lots=named(found, lopsided),
            ),
            Text("If the total of the lot was entered in one row, enter each result in the row of its year."),
        )
    if untested := found.in_state("untested"):
        text = Text(
            "The results of other lots do not extend the life of {lots}.", lots=named(found, untested)
        )
        yield Caution("untested_stock", text, decisive=False)
    if found.stock.has_lot_names and (unnamed := found.stock.unnamed_rows):
        yield Caution(
            "unnamed_rows",
            Text("{n:,} {n:row names|rows name} no lot and {n:is|are} grouped by year.", n=unnamed),
            Text("If those rounds belong to a named lot, enter its name: its size changes the confidence."),
        )


def _of_economy(found: Assessment) -> Iterator[Caution]:
    life, whole = found.life, found.single or found.whole
    sample = whole.sample
    if not life.can_save:
        yield Caution(
            "no_overhaul_saved",
            Text("No overhaul can be saved: the system retires within the design life."),
            Text("Check the two lives if an extension was expected."),
            decisive=False,
        )
    if not (found.plan if found.single else found.division).pays:
        needed = sample and found.economics.break_even(sample)
        yield Caution(
            "uneconomic",
            Text("Evaluation does not pay for itself, even with the whole stock as one lot."),
            Text(
                "A sample of {sample} pays from a lot of {needed}; the stock is {stock}.",
                sample=rounds(sample),
                needed=rounds(needed),
                stock=rounds(whole.size),
            )
            if sample and needed
            else None,
            decisive=False,
        )
    if life.can_save and 2 * found.plan.destroyed > found.plan.size:
        yield Caution(
            "sample_consumes_stock",
            Text(
                "The plan's tests take {rounds}, which is {share} of its stock.",
                rounds=rounds(found.plan.destroyed),
                share=percent(found.plan.destroyed / found.plan.size, 0),
            ),
            Text("The saving counts the tested rounds as if they stayed in store, so it is much overstated."),
        )


def _of_small_lots(found: Assessment) -> Iterator[Caution]:
    requirement = found.requirement
    smallest = requirement.smallest_testable_lot
    small = [result for result in found.in_state("undecided") if result.lot.size < smallest]
    if small or found.whole.sample is None:
        yield Caution(
            "lot_too_small",
            Text(
                "No sample that allows {failures} can reach the confidence for {lots}.",
                failures=failures(requirement.allowed_failures),
                lots=named(found, small) if small else Text("the whole stock"),
            ),
            Text("That takes a lot of at least {rounds}. Allow fewer failures.", rounds=rounds(smallest)),
            decisive=False,
        )


def _of_wide_lots(found: Assessment) -> Iterator[Caution]:
    lots: list[tuple[int, Text | str]] = [(result.lot.span, result.lot.name) for result in found.tested]
    lots = lots or [(lot.span, planned_name(found, lot)) for lot in found.plan.lots]
    span, name = max(lots, key=lambda lot: lot[0], default=(0, ""))
    if span > _WIDE_SPAN:
        yield Caution(
            "wide_lot",
            Text("The widest lot, {lot}, spans {years} of production.", lot=name, years=years(span)),
            Text("One verdict then covers years whose quality may differ. Check their production records."),
        )

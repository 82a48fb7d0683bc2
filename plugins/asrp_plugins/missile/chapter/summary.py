"""The conclusion and the key figures, for the decision sheet."""

from collections.abc import Sequence
from fractions import Fraction

from asrp_report import KeyFigure, Text, number, percent, span
from asrp_report.kit import abridged, sentences, text_width

from ..model.assessment import Assessment
from ..model.lot_status import Result
from ..wording import amount, failures, named, reached, required, rounds, with_unit, worth, years

_WIDEST_NAMES = 18


def summary(found: Assessment) -> list[Text]:
    """The conclusion, then any lots for which another analysis of the item has the last word."""
    retired = found.in_state("retired")
    withdraw = Text("Withdraw {lots}.", lots=_briefly(found, retired)) if retired else None
    paragraphs = [sentences(_of_results(found) if found.has_results else _of_plan(found), withdraw)]
    if overruled := [result for result in found.results if result.overruling]:
        stricter = Text(
            "Another analysis of this item sets a stricter code, life or next test for {lots}, and it prevails.",
            lots=named(found, overruled),
        )
        paragraphs.append(stricter)
    return paragraphs


def _of_results(found: Assessment) -> Text:
    own = [result for result in found.tested if result.overruling != "withdrawn"]
    to_repair = [r for r in own if r.state == "rejected" or r.cannot_pass]
    to_test = [result for result in own if result.state == "undecided" and not result.cannot_pass]
    lapsed = [result for result in own if result.state == "lapsed"]
    untested = found.in_state("untested")
    size = sum(result.lot.size for result in untested)
    return sentences(
        _extension(found),
        Text("Repair {lots}.", lots=_briefly(found, to_repair)) if to_repair else None,
        Text("Test {lots} further.", lots=_briefly(found, to_test)) if to_test else None,
        Text("Retest {lots} now.", lots=_briefly(found, lapsed)) if lapsed else None,
        Text("{n:,} {n:round|rounds} ({lots}) {n:is|are} untested.", n=size, lots=_briefly(found, untested))
        if untested
        else None,
    )


def _extension(found: Assessment) -> Text:
    if extended := [result for result in found.results if result.gains_life]:
        ends = [result.life_ends for result in extended]
        parts = [(_briefly(found, extended), span(min(ends), max(ends)))]
        if _are_few(extended) and len(set(ends)) > 1:
            parts = [(named(found, [result]), str(result.life_ends)) for result in extended]
        each = [Text("{lots} until {year}", lots=lots, year=year) for lots, year in parts]
        return Text("**Extend the life of {each}.**", each=each)
    if kept := [result for result in found.results if result.is_kept]:
        return Text("**The life of {lots} stays as it is, despite the pass.**", lots=_briefly(found, kept))
    return Text("**These results extend the life of no lot.**")


def _are_few(results: Sequence[Result]) -> bool:
    return len(results) <= 2 and sum(text_width(result.lot.name) for result in results) <= _WIDEST_NAMES


def _briefly(found: Assessment, results: Sequence[Result]) -> Text:
    """By name where that is short, and otherwise by count: the table below names them."""
    return named(found, results) if _are_few(results) else Text("{n:,} {n:lot|lots}", n=len(results))


def _of_plan(found: Assessment) -> Text:
    plan, life = found.plan, found.life
    if not plan.lots:
        return Text("**No stock is left to evaluate.**")
    if not life.can_save:
        return Text("**No life extension is needed: the system retires within the design life.**")
    if not plan.is_testable:
        return Text(
            "**A stock of {stock} is too small for a sample that allows {failures}.** That takes at least "
            "{smallest}. Allow fewer failures.",
            stock=rounds(plan.size),
            failures=failures(found.requirement.allowed_failures),
            smallest=rounds(found.requirement.smallest_testable_lot),
        )
    if not plan.pays:
        return Text(
            "**Evaluating a stock of {stock} loses {loss}.** Test it, as one lot, only if safety or readiness "
            "justifies that.",
            stock=rounds(plan.size),
            loss=worth(found, -plan.saving),
        )
    cost = worth(found, sum(map(found.cost_of_test, plan.samples), Fraction()))
    gain = Text("A pass adds {years} to a lot's life.", years=years(life.extension))
    if life.system is not None:
        gain = Text("A lot saves one overhaul after {k} {k:pass|passes}.", k=life.evaluations)
    return sentences(_lots_to_form(found), Text("That costs {cost}.", cost=cost), gain)


def _lots_to_form(found: Assessment) -> Text:
    plan = found.plan
    sample, age = rounds(sum(plan.samples)), years(found.life.design)
    if not found.stock.quantities:
        return Text("**Form one lot, and test {sample} at an age of {age}.**", sample=sample, age=age)
    firsts = [lot.evaluation_years[0] for lot in plan.lots]
    fields = {"n": len(plan.lots), "sample": sample, "years": span(min(firsts), max(firsts))}
    return Text("**Form {n:,} evaluation {n:lot|lots}, and test {sample} in {years}.**", **fields)


def key_figures(found: Assessment) -> list[KeyFigure]:
    """Of the results if there are any, and otherwise of the plan."""
    return _result_figures(found) if found.has_results else _plan_figures(found)


def _result_figures(found: Assessment) -> list[KeyFigure]:
    fields = required(found.requirement)
    passed = Text("{n:,} of {total:,}", n=len(found.in_state("passed")), total=len(found.tested))
    level = Text("tested, at {confidence} confidence", **fields)
    figures = [KeyFigure(Text("Lots shown {reliability} reliable", **fields), passed, level)]
    # A lopsided sample has no bound that speaks for its lot.
    if judged := [r for r in found.in_state("rejected", "undecided", "passed") if not r.outcome.thin_years]:
        weakest = min(judged, key=lambda result: (result.state != "rejected", result.lower_bound))
        figures.append(_deciding_figure(found, weakest))
    extended = sum(result.lot.size for result in found.results if result.gains_life)
    stock = Text("of {stock} before testing", stock=rounds(found.whole.size))
    return [
        *figures,
        KeyFigure(Text("Share of stock extended"), percent(extended / found.whole.size, 0), stock),
    ]


def _deciding_figure(found: Assessment, result: Result) -> KeyFigure:
    """A rejection rests on the count of failures, and any other verdict on the lower bound."""
    requirement, lot = found.requirement, abridged(result.lot.name, 18)
    if result.state == "rejected":
        count = Text("{n:,} of {total:,} tested", n=result.lot.failed, total=result.lot.tested)
        allowed = Text("{failures} allowed", failures=failures(requirement.allowed_failures))
        return KeyFigure(Text("Failures, lot {lot}", lot=lot), count, allowed, "missed")
    bound = percent(result.lower_bound, at_least=requirement.reliability)
    against = Text("{reliability} required", **required(requirement))
    return KeyFigure(Text("Lower bound, lot {lot}", lot=lot), bound, against, result.outcome.verdict)


def _plan_figures(found: Assessment) -> list[KeyFigure]:
    plan, requirement = found.plan, found.requirement
    if not (plan.is_testable and found.life.can_save):
        return []
    samples = span(number(min(plan.samples), 0), number(max(plan.samples), 0))
    weakest = reached(requirement, min(lot.confidence or 0 for lot in plan.lots))
    allowed = Text("{failures} allowed", failures=failures(requirement.allowed_failures))
    k, cost = found.economics.evaluations, amount(found, plan.cost)
    basis = Text("after {k} {k:pass|passes} of each lot, costing {cost}", k=k, cost=cost)
    return [
        KeyFigure(Text("Evaluation lots"), len(plan.lots), Text("from {stock}", stock=rounds(plan.size))),
        KeyFigure(Text("Sample per lot"), Text("{samples} rounds", samples=samples), allowed),
        KeyFigure(
            Text("Confidence from a pass"),
            Text("≥\u00a0{value}", value=weakest) if len(plan.lots) > 1 else weakest,
            Text("{confidence} required, for {reliability} reliability", **required(requirement)),
        ),
        KeyFigure(with_unit(found, Text("Net saving")), amount(found, plan.saving), basis),
    ]

"""The approver's paragraphs."""

from asrp_report import Ref, Text

from ..assessment import Assessment, Result
from ..phrases import failures, lot_names, paragraph, reached, required, rounds, worth, years
from ..planning import study_sample

_MOST_LOTS_NAMED = 6
_MOST_EXTENSIONS_NAMED = 3


def summary(found: Assessment) -> list[Text]:
    if not found.has_results:
        parts = [_decision(found), _basis(found), _alternatives(found), _study_answer(found)]
    else:
        parts = [_verdicts(found), _basis(found), _outlook(found), _study_answer(found)]
    return [part for part in parts if part]


def _verdicts(found: Assessment) -> Text:
    met, missed, undecided = (
        found.with_verdict("met"),
        found.with_verdict("missed"),
        found.with_verdict("open"),
    )
    sentences = [_headline(found, met, [*met, *missed, *undecided])]
    if extended := [result for result in met if found.gains_life(result)]:
        sentences.append(_extension(found, extended))
    if unchanged := [result for result in met if result.is_kept and not found.gains_life(result)]:
        sentences.append(Text("The life of {lots} stays as it is.", lots=lot_names(unchanged)))
    if missed:
        sentences.append(Text("Repair {lots}: too many rounds failed.", lots=lot_names(missed)))
    if unfinished := [result for result in undecided if result.outcome.rounds_needed]:
        more = sum(result.outcome.rounds_needed or 0 for result in unfinished)
        sentences.append(
            Text("Test {n:,} more {n:round|rounds} to decide {lots}.", n=more, lots=lot_names(unfinished))
        )
    if hopeless := [result for result in undecided if not result.outcome.rounds_needed]:
        sentences.append(Text("No further test can pass {lots}.", lots=lot_names(hopeless)))
    if untested := found.with_verdict("none"):
        sentences.append(Text("There is no result for {lots}.", lots=lot_names(untested)))
    return paragraph(*sentences)


def _headline(found: Assessment, met: list[Result], tested: list[Result]) -> Text:
    fields = required(found.requirement)
    if len(tested) == 1 and met:
        return Text(
            "**The lot tested shows {reliability} reliability at {confidence} confidence.**", **fields
        )
    if not met:
        return Text("**No lot tested shows {reliability} reliability at {confidence} confidence.**", **fields)
    return Text(
        "**Of {n:,} lots tested, {met:,} {met:shows|show} {reliability} reliability at {confidence} confidence.**",
        met=len(met),
        n=len(tested),
        **fields,
    )


def _extension(found: Assessment, passed: list[Result]) -> Text:
    ends = [str(found.extended_to(result.lot)) for result in passed]
    if len(set(ends)) == 1:
        return Text("Extend the life of {lots} to {year}.", lots=lot_names(passed), year=ends[0])
    if len(passed) > _MOST_EXTENSIONS_NAMED:
        return Text("Extend the lives of those that passed to the years in {table}.", table=Ref("results"))
    each = [
        Text("lot {lot} to {year}", lot=r.lot.name, year=end) for r, end in zip(passed, ends, strict=True)
    ]
    return Text("Extend the life of {extensions}.", extensions=each)


def _outlook(found: Assessment) -> Text | None:
    """The plan, where results come first."""
    plan = found.plan
    if not (plan.is_testable and found.life.can_save):
        return None
    lots = Text(
        "Apart from these results, the recommended plan groups the stock by year of manufacture into {n:,} "
        "{n:lot|lots} ({table}), with {samples} rounds tested from {n:it|each}.",
        n=len(plan.lots),
        table=Ref("plan"),
        samples=_range(plan.samples),
    )
    rejected = Text("That counts the rejected rounds as if they had passed.")
    return paragraph(lots, _balance(found), rejected if found.with_verdict("missed") else None)


def _decision(found: Assessment) -> Text:
    plan, whole = found.plan, found.whole
    if not plan.is_testable:
        return Text(
            "**A stock of {stock} is too small for any sample that allows {failures} to reach {confidence} "
            "confidence.** That takes a lot of at least {smallest}. Allow fewer failures.",
            stock=rounds(whole.size),
            failures=failures(found.requirement.allowed_failures),
            confidence=required(found.requirement)["confidence"],
            smallest=rounds(found.requirement.smallest_testable_lot),
        )
    if not found.life.can_save:
        return Text(
            "**No life extension is needed: the system retires within the design life.** An evaluation for "
            "another purpose would test {sample} of the {stock:,} as one lot, and cost {cost}.",
            sample=rounds(plan.samples[0]),
            stock=whole.size,
            cost=worth(found, plan.cost),
        )
    return paragraph(_lots(found), _tests(found), _balance(found))


def _lots(found: Assessment) -> Text:
    lots, stock = found.plan.lots, rounds(found.whole.size)
    if not found.plan.pays:
        return Text(
            "**Evaluation does not pay for a stock of {stock}.** If it is done, form one lot.", stock=stock
        )
    if len(lots) == 1:
        return Text("**Evaluate the stock of {stock} as one lot.**", stock=stock)
    if len(lots) > _MOST_LOTS_NAMED:
        return Text("**Form the {n:,} evaluation lots of {table}.**", n=len(lots), table=Ref("plan"))
    return Text("**Form {n} evaluation lots: {lots}.**", n=len(lots), lots=[lot.name for lot in lots])


def _tests(found: Assessment) -> Text:
    lots, samples = found.plan.lots, found.plan.samples
    if not found.stock.quantities:
        age = years(found.life.design)
        return Text("Test {sample}, first at an age of {age}.", sample=rounds(samples[0]), age=age)
    dates = [str(found.evaluation_years(lot.first_year)[0]) for lot in lots]
    if len(lots) == 1:
        return Text("Test {sample}, first in {year}.", sample=rounds(samples[0]), year=dates[0])
    if len(lots) > _MOST_LOTS_NAMED:
        return Text(
            "Test {samples} rounds from each; the first evaluations fall in {first}–{last}.",
            samples=_range(samples),
            first=dates[0],
            last=dates[-1],
        )
    return Text("Test {samples} rounds from them, first in {years}.", samples=_each(samples), years=dates)


def _balance(found: Assessment) -> Text:
    plan = found.plan
    if plan.saving >= 0:
        outcome = Text("a net saving of **{amount}**", amount=worth(found, plan.saving))
    else:
        outcome = Text("a net loss of **{amount}**", amount=worth(found, plan.saving))
    if found.life.system is None:
        return Text(
            "Each extension of {extension} destroys {rounds}, for {outcome}.",
            extension=years(found.life.extension),
            rounds=rounds(plan.destroyed),
            outcome=outcome,
        )
    return Text(
        "Saving one overhaul takes {k} {k:evaluation|evaluations} of each lot and destroys {rounds}, for {outcome}.",
        k=found.life.evaluations,
        rounds=rounds(plan.destroyed),
        outcome=outcome,
    )


def _basis(found: Assessment) -> Text:
    return paragraph(
        None if found.has_results else Text("This is a plan: no test result was given."),
        Text(
            "The report assumes that a lot must show {reliability} reliability at {confidence} confidence, "
            "with {failures} in its planned sample. A unit price is the price of one round.",
            failures=failures(found.requirement.allowed_failures),
            **required(found.requirement),
        ),
        Text("A result without a test year is taken to be from the end of the design life.")
        if found.has_undated_pass
        else None,
    )


def _alternatives(found: Assessment) -> Text | None:
    plan, single = found.plan, found.options["single_lot"]
    if len(found.stock.quantities) < 2 or not plan.pays:
        return None
    per_year, sentences = found.options["per_year"], []
    if len(plan.lots) > 1 and single.saving > plan.saving:
        sentences.append(
            Text(
                "One lot for the whole type would save {amount} more, but rest {years} of production on one sample.",
                amount=worth(found, single.saving - plan.saving),
                years=years(single.widest.span),
            )
        )
    if losing := sum(not lot.pays for lot in per_year.lots):
        sentences.append(
            Text(
                "With one lot per year, {n:,} of the {total:,} lots would be too small to pay for a test.",
                n=losing,
                total=len(per_year.lots),
            )
        )
    return paragraph(*sentences) if sentences else None


def _study_answer(found: Assessment) -> Text | None:
    """The study's choice of sample beside ours, where they differ."""
    plan, requirement = found.plan, found.requirement
    rule = Text(
        "The published study that this method follows takes the largest sample that pays, up to {n:,}.",
        n=requirement.binomial_sample,
    )
    if short := [r for r in found.with_verdict("met") if r.lot.tested < _study_sample(found, r)]:
        more = Text(
            "It would test {n:,} more {n:round|rounds}{k:| in all} from {lots}. This report does not, since "
            "the confidence is already reached.",
            k=len(short),
            n=sum(_study_sample(found, r) - r.lot.tested for r in short),
            lots=lot_names(short),
        )
        return paragraph(rule, more)
    theirs = [lot.study_sample or 0 for lot in plan.lots]
    if theirs == plan.samples or not (plan.is_testable and found.life.can_save):
        return None
    if not any(theirs):
        return paragraph(rule, Text("Here no sample pays, so it gives none."))
    if len(theirs) == 1:
        confidence = requirement.confidence_reached(found.whole.size, theirs[0], requirement.allowed_failures)
        choice = Text(
            "Here that is {sample}, for a confidence of {reached}.",
            sample=rounds(theirs[0]),
            reached=reached(requirement, confidence),
        )
    else:
        choice = Text(
            "Here that is {samples} rounds a lot: {theirs:,} in all, against {ours:,}.",
            samples=_range(theirs),
            theirs=sum(theirs),
            ours=sum(plan.samples),
        )
    ours = Text("This report takes the smallest sample that reaches the required confidence.")
    return paragraph(rule, choice, ours)


def _study_sample(found: Assessment, result: Result) -> int:
    return study_sample(found.requirement, found.economics, result.lot.size)


def _each(samples: list[int]) -> list[str]:
    return [f"{sample:,}" for sample in samples]


def _range(samples: list[int]) -> str:
    return "–".join(_each(sorted({min(samples), max(samples)})))

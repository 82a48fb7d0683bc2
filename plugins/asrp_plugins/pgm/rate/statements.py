"""The findings of a hit-rate trial in words: the summary, the reason for the code, and the cautions."""

from collections.abc import Iterator

from asrp_report import Caution, Number, Text, p_value, percent

from .. import words
from ..terms import complement
from ..words import hits, paragraph, risks, shots, stated
from .plans import Plan
from .solution import RateSolution
from .trial import Result


def rates(solution: RateSolution) -> dict[str, Number]:
    return {"p0": stated(solution.design.p0), "p1": stated(solution.design.p1)}


def size(plan: Plan) -> dict[str, Text]:
    return {"shots": shots(plan.shots), "mark": hits(plan.pass_mark)}


def chance(value: float, agreed: float) -> Number:
    return p_value(words.settled(value), significance=agreed)


def summary(solution: RateSolution) -> list[Text]:
    if solution.result is None:
        lead = paragraph(recommended_plan(solution), _cheaper_plan(solution))
        return [lead, study_plan(solution), sequential_saving(solution), not_proof(solution)]
    lead = paragraph(headline(solution, solution.result), reason(solution))
    if solution.fired_sequentially:
        return [lead, not_proof(solution)]
    plan = Text(
        "The smallest trial that holds both agreed risks fires {shots} and passes at {mark}; the maker's risk "
        "is then {maker}, the user's {user}.",
        **size(solution.exact),
        **risks(solution.exact, solution.terms),
    )
    passed = [not_proof(solution)] if solution.result.accepted else []
    return [lead, _study_verdict(solution, solution.result), *passed, paragraph(plan, study_plan(solution))]


def recommended_plan(solution: RateSolution) -> Text:
    exact, terms = solution.exact, solution.terms
    if solution.cheaper or solution.result:
        decision = Text("**Holding both agreed risks takes {shots}, passing at {mark}.**", **size(exact))
    else:
        decision = Text("**Fire {shots} and pass at {mark}.**", **size(exact))
    meaning = Text(
        "The maker's risk, that a weapon with the required hit rate of {p0} fails, is {maker}; the user's risk, "
        "that one with only {p1} passes, is {user}.",
        **rates(solution),
        **risks(exact, terms),
    )
    return paragraph(decision, meaning, words.cost_sentence(terms, exact.shots))


def _cheaper_plan(solution: RateSolution) -> Text | None:
    if solution.cheaper is None:
        return None
    return Text(
        "**Within the budget, fire {shots} and pass at {mark}**; the maker's risk is then {maker}, the user's {user}.",
        **size(solution.cheaper),
        **risks(solution.cheaper, solution.terms),
    )


def study_plan(solution: RateSolution) -> Text:
    formula, published = solution.formula, solution.published
    fields = size(formula) | risks(formula, solution.terms)
    if formula == solution.exact:
        comparison = Text("The reference study's formula gives the same plan.")
    elif solution.holds(formula):
        comparison = Text(
            "The reference study's formula, a normal approximation, gives {shots}, passing at {mark}: that "
            "holds both risks ({maker} and {user}), but with more shots than are needed.",
            **fields,
        )
    else:
        comparison = Text(
            "The reference study's formula gives {shots}, passing at {mark}, but it is a normal "
            "approximation: the user's true risk would be {user}, not {beta}.",
            **fields,
            beta=stated(solution.terms.beta),
        )
    printed = Text("Its published table gives {shots}.", shots=shots(published.shots)) if published else None
    return paragraph(comparison, printed)


def sequential_saving(solution: RateSolution) -> Text:
    plan = solution.sequential
    if min(plan.expected_at_p0, plan.expected_at_p1) > solution.exact.shots - 0.05:
        return Text("A sequential plan would save no shots here.")
    return Text(
        "A sequential plan, which stops as soon as the score allows, also holds both risks. It takes {mean:,.1f} "
        "shots on average at a hit rate of {p0}, and at most {most:,}.",
        mean=plan.expected_at_p0,
        most=plan.most_shots,
        p0=stated(solution.design.p0),
    )


def not_proof(solution: RateSolution) -> Text:
    result, design = solution.result, solution.design
    meaning = Text(
        "Passing does not prove a hit rate of {p0}. The trial is sized only to tell {p0} from {p1}, and a weapon "
        "between the two may well pass.",
        **rates(solution),
    )
    if result is None or solution.fired_sequentially:
        return meaning
    bound = Text(
        "The shots fired show a hit rate of at least {lower}, at {confidence} confidence.",
        lower=lower_bound(solution, result),
        confidence=stated(complement(design.beta)),
    )
    if result.lower_bound >= design.p0:
        return paragraph(
            Text(
                "Passing alone does not prove a hit rate of {p0}, but here the lower bound reaches it.",
                **rates(solution),
            ),
            bound,
        )
    return paragraph(meaning, bound)


def lower_bound(solution: RateSolution, result: Result) -> Number:
    bound, design = words.settled(result.lower_bound), solution.design
    return percent(bound, at_least=design.p1 if bound < design.p1 else design.p0)


def headline(solution: RateSolution, result: Result) -> Text:
    if result.verdict == "met":
        return Text("**The weapon passes the trial.**")
    if result.verdict == "missed":
        return Text("**The weapon fails the trial.**")
    if solution.fired_sequentially:
        return Text("**The trial is not finished.**")
    return Text("**The trial does not decide.**")


def reason(solution: RateSolution) -> Text:
    result = solution.result
    if result is None:
        plan = Text("It takes {shots}, passing at {mark}.", **size(solution.exact))
        return paragraph(words.no_trial_yet(), plan)
    score = Text(
        "The weapon scored {hits} in {shots} ({rate}), against a required {p0}.",
        hits=hits(result.hits),
        shots=shots(result.shots),
        rate=percent(result.hit_rate, at_least=solution.design.p0),
        p0=stated(solution.design.p0),
    )
    if solution.fired_sequentially:
        return paragraph(score, _sequential_finding(solution, result))
    return paragraph(score, _finding(solution, result), more_shots(solution))


def _finding(solution: RateSolution, result: Result) -> Text:
    terms = solution.terms
    at_p1 = {"chance": words.risk(result.p_value_at_p1, terms.beta, brief=True), "agreed": stated(terms.beta)}
    if result.verdict == "missed":
        return Text(
            "That rejects {p0}: the chance that such a weapon scores so few is {chance}, and the agreed limit "
            "for rejection, the maker's risk, is {agreed}.",
            p0=stated(solution.design.p0),
            chance=words.risk(result.p_value, terms.alpha, brief=True),
            agreed=stated(terms.alpha),
        )
    if result.verdict == "met":
        return Text(
            "That does not reject {p0}, and it rules out {p1}: the chance that a weapon with {p1} scores as "
            "well is {chance}, within the user's agreed risk of {agreed}.",
            **rates(solution),
            **at_p1,
        )
    return Text(
        "That does not reject {p0}, but the chance that a weapon with only {p1} scores as well is {chance}, above "
        "the user's agreed risk of {agreed}.",
        **rates(solution),
        **at_p1,
    )


def _sequential_finding(solution: RateSolution, result: Result) -> Text:
    plan = solution.sequential
    if result.verdict == "open":
        more = shots(plan.most_shots - result.shots)
        return Text("The sequential plan says to continue; it decides within another {more}.", more=more)
    return Text(
        "The sequential plan stops at this score. Its maker's risk at {p0} is {maker}, and its "
        "user's risk at {p1} is {user}.",
        **rates(solution),
        **risks(plan, solution.terms),
    )


def more_shots(solution: RateSolution) -> Text | None:
    more = solution.extension
    if more is None:
        return None
    return Text(
        "Another {more} would decide, passing at {mark} in {total:,}; but extending a trial after seeing it "
        "changes the risks.",
        more=shots(more.more_shots),
        mark=hits(more.pass_mark),
        total=more.shots,
    )


def _study_verdict(solution: RateSolution, result: Result) -> Text:
    p = words.named_p(result.p_value, solution.terms.alpha)
    if result.verdict == "open":
        return Text(
            "The reference study's rule would pass this result ({p}). It guards only the maker's risk, so this "
            "report does not follow it.",
            p=p,
        )
    return Text("The reference study's rule reaches the same verdict ({p}).", p=p)


def cautions(solution: RateSolution) -> Iterator[Caution]:
    result, design = solution.result, solution.design
    if exceeded := _exceeded_risks(solution):
        detail = Text(
            "The study's pass mark holds the maker's risk only. The codes of this report do not inherit that "
            "fault: a pass that does not also hold the user's risk is left undecided."
        )
        yield Caution("risk_exceeded", exceeded, detail)
    if solution.cheaper:
        yield words.over_budget(solution.terms, solution.exact.shots)
    if result and result.verdict == "met" and not result.ratio_accepted:
        text = Text(
            "The weapon passes although its observed hit rate, {rate}, is below the required {p0}.",
            rate=percent(result.hit_rate, at_least=design.p0),
            p0=stated(design.p0),
        )
        detail = Text(
            "The agreed terms allow this as sampling error. If {p0} is a floor that must be proved, plan with a "
            "higher required rate, so that the unacceptable rate is {p0}.",
            p0=stated(design.p0),
        )
        yield Caution("passed_below_required", text, detail)
    if result and result.t_test is None and not solution.fired_sequentially:
        yield words.no_t_test()


def _exceeded_risks(solution: RateSolution) -> Text | None:
    """The study's pass mark always holds the maker's risk, so only the user's can be exceeded."""
    result, beta = solution.result, solution.terms.beta
    if result and not solution.fired_sequentially and not solution.holds(result):
        return Text(
            "With the {shots} fired, the study's rule has a user's risk of {user}, above the agreed {beta}.",
            shots=shots(result.shots),
            user=words.risk(result.consumer_risk, beta, brief=True),
            beta=stated(beta),
        )
    for plan in (solution.formula, solution.published):
        if plan and not solution.holds(plan):
            text = Text(
                "The study's plan of {shots} has a user's risk of {user}, above the agreed {beta}; "
                "it is not the one recommended.",
                shots=shots(plan.shots),
                user=words.risk(plan.consumer_risk, beta, brief=True),
                beta=stated(beta),
            )
            return paragraph(text, words.verdict_unaffected() if result else None)
    return None

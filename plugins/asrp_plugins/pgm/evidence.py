"""The verdict on the item, with its reason and the shots to fire next."""

from asrp_report import Action, Evidence, Text, percent
from asrp_report.kit import sentences

from .model import AnyTrial, CepTrial, RateTrial, Unjudged
from .model.cep.verdict import CepResult
from .model.rate.verdict import Result
from .wording import COST_UNIT, Ruler, confidence, hits, millions, risk, shots, stated

_HOLD = Text("Do not accept the weapon until it passes.")


def evidence_of(trial: AnyTrial) -> Evidence:
    """The verdict is that of the trial's own day: the core orders the `retest` once a pass is overdue."""
    if isinstance(trial, Unjudged):
        action = Action(Text("State the requirement, and evaluate these shots again."))
        return Evidence(
            "item",
            "none",
            Text("The results are not judged against any requirement."),
            kind="item",
            action=action,
        )
    reason = Text("No shot has been fired: this is a plan.")
    if isinstance(trial, RateTrial):
        reason, action = _rate_reason(trial, trial.result) if trial.result else reason, _rate_action(trial)
    else:
        reason, action = _cep_reason(trial, trial.result) if trial.result else reason, _cep_action(trial)
    return Evidence(
        "item",
        trial.verdict,
        reason,
        kind="item",
        remedy="investigate",
        next_test=trial.dating.report_date.year if trial.is_open else None,
        validity=trial.dating.validity if trial.result else None,
        action=action if trial.verdict in ("open", "none") else None,
        retest=action if trial.verdict == "met" else None,
    )


def _rate_reason(trial: RateTrial, result: Result) -> Text:
    design, plan = trial.design, trial.extension
    score = Text(
        "The weapon scored {hits} in {shots} ({rate}), against a required {p0}.",
        hits=hits(result.hits),
        shots=shots(result.shots),
        rate=percent(result.hit_rate, at_least=design.p0),
        p0=stated(design.p0),
    )
    if trial.is_sequential:
        going_on = Text("The sequential plan does not stop at this score.")
        finding = going_on if trial.is_open else Text("The sequential plan stops at this score.")
    elif plan and trial.rule is plan:
        finding = Text(
            "The trial was extended after {first}, to pass at {mark} in {total:,}.",
            first=shots(plan.first_shots),
            mark=hits(plan.pass_mark),
            total=plan.shots,
        )
    elif result.verdict == "missed":
        finding = Text(
            "A weapon with a hit rate of {p0} would score {n:,} or fewer in only {chance} of such trials, within the "
            "limit of {limit} for a fail.",
            p0=stated(design.p0),
            n=result.hits,
            chance=risk(result.p_value, design.alpha),
            limit=stated(design.alpha),
        )
    else:
        chance = Text(
            "A weapon with an unacceptable hit rate of {p1} would score {n:,} or more in {chance} of such trials.",
            p1=stated(design.p1),
            n=result.hits,
            chance=risk(result.p_value_at_p1, design.beta),
        )
        finding = sentences(chance, Text("A pass allows at most {limit}.", limit=stated(design.beta)))
    return sentences(score, finding)


def _cep_reason(trial: CepTrial, result: CepResult) -> Text:
    """An estimate whose model failed its checks is not quoted."""
    design, ruler = trial.design, Ruler.of(trial)
    required = ruler.given(design.required)
    if trial.deciding_bounds is None:
        count = Text(
            "{inside:,} of the {shots:,} impacts fell within the required {required}.",
            inside=result.inside,
            shots=result.shots,
            required=required,
        )
        return sentences(count, _beside_the_count(result))
    estimate = Text(
        "From {shots} the CEP is estimated at {cep}, against a required {required}.",
        shots=shots(result.shots),
        cep=ruler.length(result.cep),
        required=required,
    )
    lower, upper = map(ruler.length, trial.deciding_bounds)
    met, missed = confidence(design.beta), confidence(design.alpha)
    bounds = {
        "met": Text("It is at most {bound}, at {confidence} confidence.", bound=upper, confidence=met),
        "missed": Text("It is at least {bound}, at {confidence} confidence.", bound=lower, confidence=missed),
        "open": Text("Its bounds, {lower} and {upper}, lie either side of that.", lower=lower, upper=upper),
    }
    return sentences(estimate, bounds[result.verdict])


def _beside_the_count(result: CepResult) -> Text:
    match result.verdict, result.basis, result.rayleigh_verdict:
        case "met", "count", _:
            return Text("That is significantly more than half, whatever the pattern.")
        case "missed", "count", _:
            return Text("That is significantly fewer than half, whatever the pattern.")
        case "met", _, _:
            return Text("The upper bound on the CEP is within it, and the shots pass the shape check.")
        case "missed", _, _:
            return Text(
                "That is fewer than half, and the lower bound on the CEP exceeds the requirement too."
            )
        case _, _, "missed":
            return Text(
                "A few wide shots or an elongated pattern can inflate the estimated CEP, so a fail is not shown."
            )
        case _, _, "met":
            return Text("The shots fail the shape check, which guards a pass against an aiming bias.")
    return Text("That shows neither a pass nor a fail.")


def _rate_action(trial: RateTrial) -> Action:
    """A whole trial, or the rest of an undecided one."""
    count = trial.next_shots
    if trial.result is None or trial.new_trial or not trial.is_open:
        count, needed = trial.exact.shots, trial.exact.pass_mark
        fire = _whole_trial(trial, count)
    elif trial.extension:
        fire, needed = Text("Fire {n:,} more", n=count), trial.extension.pass_mark - trial.result.hits
    else:
        return _priced(
            trial, count, Text("Fire up to {n:,} more, and stop as the sequential plan directs.", n=count)
        )
    order, failing = (
        Text("{fire}; {n:,} must hit to pass.", fire=fire, n=needed),
        Text("With fewer, it fails."),
    )
    if needed == count:
        order = Text("{fire}; {n:it|all} must hit to pass.", fire=fire, n=count)
        failing = Text("One miss fails it.")
    return _priced(trial, count, order, failing, Text("A fail must be investigated."))


def _cep_action(trial: CepTrial) -> Action:
    """Always a whole trial, if any could be relied on to pass."""
    if (plan := trial.next_plan) is None:
        detail = Text("Improve the accuracy or review the requirement before any new trial.")
        return Action(sentences(detail, _HOLD), no_test_can_decide=True)
    order = Text(
        "{fire}; a pass takes an estimated CEP of {limit} or less, and the shape check.",
        fire=_whole_trial(trial, plan.shots),
        limit=Ruler.of(trial).limit(trial.design.met_limit(plan.shots)),
    )
    return _priced(trial, plan.shots, order)


def _whole_trial(trial: RateTrial | CepTrial, count: int) -> Text:
    if trial.result:
        return Text("Fire a new trial of {shots}", shots=shots(count))
    return Text("Fire {shots}", shots=shots(count))


def _priced(trial: RateTrial | CepTrial, count: int, *orders: Text) -> Action:
    cost = millions(trial.terms.cost(count))
    detail = sentences(*orders, _HOLD if trial.is_open else None)
    return Action(detail, rounds=count, cost=cost, cost_unit=COST_UNIT if cost else None)

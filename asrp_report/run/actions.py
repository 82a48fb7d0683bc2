"""What to do about each subject: the plugin's facts in the policy's words."""

from dataclasses import dataclass, replace

from ..kit.phrases import sentences
from ..model.findings import Action, Evidence
from ..spec.keys import Override, ReportSettings
from ..wording.text import Text
from .policy import Code, Policy, Recommendation, Rule, worded


@dataclass(frozen=True, slots=True)
class Order:
    """The action that follows from a subject's code, or from the code that the approver assigns instead."""

    code: Code | None
    override: Override | None
    what: str | None
    """The policy's words."""
    action: Action
    """The plugin's particulars."""
    by: int | None
    """The year by which to act; for stock that needs no action, that of its next test."""
    due: str | None
    """The policy's words for when to act, where no year is given."""
    responsible: str | None
    is_overdue: bool = False
    """The code stands, but the next test is late."""
    next_test: int | None = None
    """The year of the next test, unless the action is that test."""
    tester: str | None = None
    """The office that tests."""
    life_ends: int | None = None

    @property
    def needs_action(self) -> bool:
        return self.code is None or self.code.needs_action or self.is_overdue


def order_for(
    recommendation: Recommendation,
    override: Override | None,
    next_test: int | None,
    life_ends: int | None,
    late: Evidence | None,
    policy: Policy,
    report: ReportSettings,
) -> Order:
    """`late` is the evidence of any analysis of this subject whose next test is overdue."""
    evidence, code = recommendation.evidence, recommendation.code
    rule: Rule | None = recommendation.rule
    action = (evidence.retest if evidence.expired else evidence.action) or Action()
    if override and (assigned := policy.find_code(override.code)) is not code:
        code, action, rule = assigned, Action(), None
    if override:
        action = replace(action, detail=override.instruction or action.detail, by=override.year or action.by)
    is_hopeless = action.no_test_can_decide and evidence.verdict == "open" and not evidence.safety
    due = next((source.due for source in (rule, code) if source and source.due), None)
    by = action.by or (None if due else _year_to_act(evidence, code, next_test, life_ends))
    test_letter = policy.code_for_a_test
    is_overdue = late is not None and code is not None and not code.needs_action
    if late and is_overdue:
        retest = (late is evidence and late.retest) or Action()
        action = replace(retest, detail=sentences(Text("The test is overdue."), retest.detail))
    letter = test_letter if is_overdue else code.letter if code else None
    is_a_test = letter == test_letter or evidence.expired or code is None
    return Order(
        code,
        override,
        _words(rule, code, report, has_policy_words=not is_hopeless),
        action,
        by,
        worded(due, report.language) if due and not by else None,
        _office(letter, report),
        is_overdue,
        None if is_a_test and by in (None, next_test) else next_test,
        _office(test_letter, report),
        life_ends,
    )


def _words(
    rule: Rule | None, code: Code | None, report: ReportSettings, has_policy_words: bool
) -> str | None:
    """The office's instruction replaces the code's words. A rule's words are more particular, so they stay."""
    instruction = (report.instructions or {}).get(code.letter) if code else None
    wording = (rule and rule.action) or (code.action if code and not instruction else None)
    general = worded(wording, report.language) if wording and has_policy_words else None
    return " ".join(filter(None, [general, instruction])) or None


def _office(letter: str | None, report: ReportSettings) -> str | None:
    offices = report.responsible
    return offices.get(letter or "", offices.get("default")) if isinstance(offices, dict) else offices


def _year_to_act(
    evidence: Evidence, code: Code | None, next_test: int | None, life_ends: int | None
) -> int | None:
    if code and code.needs_action and evidence.verdict == "met" and evidence.life_ends_soon:
        return life_ends
    return None if evidence.verdict == "missed" else next_test

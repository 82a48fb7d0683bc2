"""Ordered rules, read from TOML, that turn evidence into a recommended condition code."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from importlib.resources import files
from itertools import product
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from ..model.errors import InputError, Problem
from ..model.findings import Evidence, Remedy, SubjectKind, Verdict
from ..model.settings import Settings, parse_settings, suggestion
from ..spec.keys import Label, Override
from ..spec.sources import SourceFile
from ..spec.toml import read_toml
from ..wording.text import Text

Wording = Annotated[
    dict[Literal["en", "ko"], str],
    BeforeValidator(lambda value: {"en": value} if isinstance(value, str) else value),
    Field(min_length=1),
]


def worded(wording: Wording, language: str) -> str:
    """The wording in this language, or else in the one that it has."""
    return next((text for key, text in wording.items() if key == language), next(iter(wording.values())))


class Conditions(Settings):
    """The `when` of a rule: facts of the evidence that must all hold."""

    verdict: Verdict | None = Field(None, description="met, missed, open (neither) or none (no evidence).")
    critical_defect: bool | None = Field(None, description="A critical defect was seen.")
    below_disposal_limit: bool | None = Field(
        None, description="The stock is shown beyond the disposal limit."
    )
    life_ends_soon: bool | None = Field(None, description="Life ends within the analysis's horizon.")
    safety: bool | None = Field(None, description="The finding is a matter of safety.")
    expired: bool | None = Field(
        None, description="The test is too old, or the life that it showed has ended."
    )
    remedy: Remedy | None = Field(None, description="What a missed requirement calls for.")
    kind: SubjectKind | None = Field(None, description="The subject is a lot, a year or the item.")
    plugin: str | None = Field(None, description="The analysis that gave the evidence.")

    def hold_for(self, evidence: Evidence, plugin: str) -> bool:
        for fact in self.model_fields_set:
            if getattr(self, fact) != (plugin if fact == "plugin" else getattr(evidence, fact)):
                return False
        return True


class Code(Settings):
    """A `[[code]]` of the policy."""

    letter: Label = Field(description="The code as printed.")
    meaning: Wording = Field(description="Always printed with the letter.")
    needs_action: bool = Field(True, description="Stock with this code is listed as needing action.")
    action: Wording | None = Field(None, description="What to do with such stock, for the decision sheet.")
    due: Wording | None = Field(
        None, description="When to do it; by default the year that the analysis gives."
    )


class Rule(Settings):
    """A `[[rule]]` of the policy."""

    id: Label = Field(description="Printed with every recommendation that the rule gives.")
    when: Conditions = Field(Conditions(), description="All must hold; none means always.")
    code: Label | None = Field(None, description="The code to recommend; none recommends nothing.")
    text: Wording = Field(description="The rule in words.")
    action: Wording | None = Field(None, description="What to do, in place of the code's `action`.")
    due: Wording | None = Field(None, description="When to do it, in place of the code's `due`.")


@dataclass(frozen=True, slots=True)
class Recommendation:
    """One analysis's evidence on a subject, with the rule that held and the code that it gave."""

    evidence: Evidence
    rule: Rule
    code: Code | None
    override: Override | None = None


class Policy(Settings):
    """A policy file: its codes, and the rules that choose among them."""

    format: Literal[1] = Field(1, description="The version of the policy format.")
    name: Wording = Field(description="Printed wherever the policy is cited.")
    note: Wording | None = Field(None, description="Its authority or standing.")
    code: list[Code] = Field(min_length=1, description="The codes, from the least severe to the most.")
    rule: list[Rule] = Field(min_length=1, description="The rules; the first that holds applies.")

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        letters = [code.letter for code in self.code]
        problems = [
            Problem(Text("It is defined twice."), Text("Keep one."), setting=key, value=name)
            for key, names in (("code", letters), ("rule", [rule.id for rule in self.rule]))
            for name, count in Counter(names).items()
            if count > 1
        ]
        problems += [
            self.unknown_code(rule.code, f"rule[{index}].code")
            for index, rule in enumerate(self.rule, 1)
            if rule.code is not None and rule.code not in letters
        ]
        if problems := problems or self._gaps():
            raise InputError(*problems)
        return self

    def _gaps(self) -> list[Problem]:
        flags = (False, True)
        choices: list[tuple[Any, ...]] = [*map(get_args, (Verdict, Remedy, SubjectKind)), *[flags] * 5]
        for verdict, remedy, kind, critical, below, ending, safety, expired in product(*choices):
            evidence = Evidence(
                "", verdict, "", kind=kind, remedy=remedy, critical_defect=critical,
                below_disposal_limit=below, life_ends_soon=ending, safety=safety, expired=expired,
            )  # fmt: skip
            if expired and verdict != "open":
                continue
            if not any(rule.when.hold_for(evidence, "") for rule in self.rule):
                message = Text('No rule covers some evidence with the verdict "{verdict}".', verdict=verdict)
                remedy = Text('Add a last rule with when = {{ verdict = "{verdict}" }}.', verdict=verdict)
                return [Problem(message, remedy, setting="rule")]
        return []

    def unknown_code(self, letter: str, setting: str, file: str | None = None) -> Problem:
        remedy = suggestion(letter, [code.letter for code in self.code])
        return Problem(Text("The policy has no such code."), remedy, file, setting=setting, value=letter)

    def find_code(self, letter: str | None) -> Code | None:
        return next((code for code in self.code if code.letter == letter), None)

    def severity(self, code: Code | None) -> int:
        """Higher is worse; no recommendation ranks below every code."""
        return next((rank for rank, known in enumerate(self.code) if known is code), -1)

    @property
    def is_default(self) -> bool:
        return self.name == _default_policy().name

    @cached_property
    def code_for_a_test(self) -> str | None:
        """The letter that undecided stock gets."""
        return self._first_rule(Evidence("", "open", ""), "").code

    def recommend(self, evidence: Evidence, plugin: str) -> Recommendation:
        rule = self._first_rule(evidence, plugin)
        if evidence.expired and not evidence.critical_defect and not rule.when.expired:
            rule = self._rule_for_expiry(rule, evidence, plugin)
        return Recommendation(evidence, rule, self.find_code(rule.code))

    def _first_rule(self, evidence: Evidence, plugin: str) -> Rule:
        return next(rule for rule in self.rule if rule.when.hold_for(evidence, plugin))

    def _rule_for_expiry(self, rule: Rule, evidence: Evidence, plugin: str) -> Rule:
        """For a policy that does not speak of expiry: the default's rule, with this policy's nearest code."""
        unsafe = self._first_rule(replace(evidence, verdict="missed", remedy="investigate"), plugin)
        if evidence.safety and not rule.when.safety and unsafe.when.remedy:
            rule = unsafe
        passed = replace(evidence, verdict="met", expired=False, safety=False)
        favourable = {self._first_rule(replace(passed, life_ends_soon=x), plugin).code for x in (False, True)}
        default = _default_policy()._first_rule(evidence, plugin)
        return default.model_copy(update={"code": None if rule.code in favourable else rule.code})


def default_policy_file() -> SourceFile:
    return SourceFile("default-policy.toml", "policy", (files("asrp_templates") / "policy.toml").read_bytes())


@lru_cache(maxsize=8)
def read_policy(file: SourceFile) -> Policy:
    """The policy in a file. Raises `InputError` if it is faulty, or leaves some evidence without a rule."""
    return parse_settings(Policy, read_toml(file), file.name)


@cache
def _default_policy() -> Policy:
    return read_policy(default_policy_file())

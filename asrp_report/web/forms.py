"""Declared settings as the controls of a form, with their labels in the page's language."""

import dataclasses
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..wording.text import Phrase, Text, as_template
from ..wording.translator import Translator
from .draft import ROLES, is_requirement
from .field_types import FieldType, Typed, as_text, below, row_numbers, value_of

_LABELS = {
    "title": Text("Title"),
    "number": Text("Report number"),
    "date": Text("Date of issue"),
    "organisation": Text("Issued by"),
    "address": Text("Address"),
    "customer": Text("Customer"),
    "item": Text("Item"),
    "stock_number": Text("Stock number"),
    "marking": Text("Marking"),
    "distribution": Text("Distribution statement"),
    "approvers": Text("Approvers"),
    "approvers.role": Text("Role"),
    "approvers.position": Text("Position"),
    "approvers.name": Text("Name"),
    "approvers.date": Text("Date"),
    "responsible": Text("Responsible office"),
    "instructions": Text("Instructions by code"),
    "abstract": Text("Abstract"),
    "keywords": Text("Keywords"),
    "background": Text("Opening paragraphs"),
    "conclusions": Text("Closing paragraphs"),
    "received": Text("Date of receipt"),
    "test_period": Text("Period of the tests"),
    "test_site": Text("Place of the tests"),
    "test_method": Text("Method of the tests"),
    "sampling": Text("Drawing of samples"),
    "deviations": Text("Deviations from the method"),
    "amendment_reason": Text("Reason for the amendment"),
    "archive": Text("Kind of PDF"),
    "include_data": Text("Include the raw data"),
    "full_tables": Text("Long tables in full"),
    "logo": Text("Logo"),
    "policy": Text("Code policy"),
    "style": Text("House style"),
    "supersedes": Text("Superseded report"),
    "previous": Text("Previous report"),
    "register": Text("Stock register"),
    "item_names": Text("Other names of the items"),
    "override": Text("Codes assigned by the approver"),
    "override.subject": Text("Lot or year"),
    "override.kind": Text("Kind of subject"),
    "override.code": Text("Code"),
    "override.reason": Text("Reason"),
    "override.by": Text("Decided by"),
    "override.instruction": Text("What to do"),
    "override.year": Text("By when"),
    "encoding": Text("Text encoding"),
    "decimal": Text("Decimal mark"),
    "date_order": Text("Order of a date"),
    "fraction": Text("Two counts in a cell"),
    "fill_down": Text("Fill empty cells from above"),
}
"""For the core's own keys. A plugin's settings are labelled from its declarations."""
_ROLE_NAMES = dict(zip(ROLES, (Text("Prepared"), Text("Reviewed"), Text("Approved")), strict=True))
_PARAGRAPHS = (
    "abstract",
    "background",
    "conclusions",
    "test_method",
    "sampling",
    "deviations",
    "distribution",
)
_PARTS = {"key": Text("Name of the entry"), "value": Text("Value")}


def label_of(key: str, field: FieldType | None = None, say: Translator | None = None) -> Phrase:
    """Of a core key; or, with its type and its plugin's translator, of a plugin's setting."""
    return _wording(key, field, say)[0] if field and say else _LABELS.get(key, key)


def _wording(key: str, field: FieldType, say: Translator) -> tuple[str, str]:
    """A label and a hint. A key is an English name; in Korean, the description's first sentence names it."""
    description = say(as_template(field.declared.description)) if field.declared else ""
    if field.declared and field.declared.title:
        return say(as_template(field.declared.title)), description
    if say.language == "ko" and re.search("[가-힣]", description):
        first, _, rest = description.partition(". ")
        return first.removesuffix("."), rest
    if field.declared is None and key in _PARTS:
        return say(_PARTS[key]), ""
    capitals = {word.lower(): word for word in re.findall(r"\b[A-Z]{2,}\b", description)}
    label = " ".join(capitals.get(word, word) for word in key.split("_"))
    return label[:1].upper() + label[1:], description


@dataclass(frozen=True)
class Control:
    """One field. A list of tables has `rows`, and a table has `parts`."""

    name: str
    kind: str
    label: str
    hint: str = ""
    key: str = ""
    """As a plugin's messages and manual call it."""
    value: str = ""
    placeholder: str = ""
    choices: Sequence[tuple[str, str]] = ()
    parts: Sequence["Control"] = ()
    rows: Sequence["Control"] = ()
    errors: Sequence[str] = ()
    is_requirement: bool = False


@dataclass(frozen=True)
class Form:
    """Makes the controls of one form. `prefix` tells this form's fields from those of others on the page."""

    prefix: str
    typed: Typed
    say: Translator
    is_core: bool = True
    errors: Mapping[str, Sequence[str]] = dataclasses.field(default_factory=dict)
    """By a field's whole name."""

    def controls(self, group: FieldType, path: str = "") -> list[Control]:
        controls = [self._control(key, member, below(path, key)) for key, member in group.members.items()]
        labels = Counter(control.label for control in controls)
        return [
            replace(c, label=f"{c.label}: {c.hint.removesuffix('.')}", hint="")
            if labels[c.label] > 1 and c.hint
            else c
            for c in controls
        ]

    def locate(self, field: FieldType, setting: str) -> tuple[str, list[Phrase]]:
        """The field that the pipeline calls `tiers[2].confidence`, and the labels on the way to it."""
        path, labels = "", list[Phrase]()
        for part in re.findall(r"[^.\[\]]+", setting):
            rows = row_numbers(self.typed, path) if field.kind == "rows" else []
            # The spec has no empty rows, so the pipeline does not count them.
            filled = [
                n
                for n in rows
                if field.element and value_of(field.element, self.typed, below(path, n)) is not None
            ]
            if field.kind == "group" and part in field.members:
                field, path = field.members[part], below(path, part)
                labels.append(self._control(part, field, path).label)
            elif field.element and part.isdecimal() and 0 < int(part) <= len(filled):
                number = filled[int(part) - 1]
                field, path = field.element, below(path, number)
                labels.append(Text("row {row}", row=rows.index(number) + 1))
            else:
                break
        return f"{self.prefix}.{path}", labels

    def with_labels(self, text: str, group: FieldType) -> str:
        """A message names a setting by its key, which only the Korean page shows beside the label."""
        if self.say.language != "en":
            return text
        labels = {c.key: f'"{c.label}"' for c in self.controls(group) if "_" in c.key}
        return re.sub(r'(?<!")\b\w+\b(?! =)', lambda word: labels.get(word[0], word[0]), text)

    def _control(self, key: str, field: FieldType, path: str) -> Control:
        name, general = f"{self.prefix}.{path}", re.sub(r"\.\d+", "", path)
        label, hint = _wording(key, field, self.say)
        if self.is_core and general in _LABELS and field.declared:
            label, hint = self.say(_LABELS[general]), self.say(as_template(field.declared.description))
        control = Control(
            name,
            "paragraphs" if self.is_core and general in _PARAGRAPHS else field.kind,
            label,
            hint,
            key="" if self.is_core else key,
            value=self.typed.get(path, ""),
            placeholder="" if is_requirement(key) else self._default(field),
            errors=self.errors.get(name, ()),
            is_requirement=is_requirement(key),
        )
        if self.is_core and general == "approvers.role":
            return _with_choices(control, [(role, self.say(text)) for role, text in _ROLE_NAMES.items()])
        if field.kind == "choice":
            return _with_choices(control, [(as_text(c), self._shown(c)) for c in field.choices])
        if field.element and field.kind != "lines":
            rows = [self._row(field.element, below(path, number)) for number in row_numbers(self.typed, path)]
            return replace(control, kind="rows", rows=rows)
        return replace(control, parts=self.controls(field, path))

    def _row(self, element: FieldType, path: str) -> Control:
        parts = self.controls(element, path) or [self._control("value", element, path)]
        parts.sort(key=lambda part: part.kind == "rows")
        name = f"{self.prefix}.{path}"
        return Control(
            name, "group", "", parts=parts, errors=self.errors.get(name, ()) if element.members else ()
        )

    def _default(self, field: FieldType) -> str:
        if not isinstance(default := field.default, str | int | float):
            return ""
        is_share = field.kind == "probability" and isinstance(default, float)
        shown = f"{float(default) * 100:g}%" if is_share else self._shown(default)
        return self.say(Text("Default: {value}", value=shown))

    def _shown(self, value: object) -> str:
        """A choice as the spec spells it, after its translation if the catalogues have that word."""
        if isinstance(value, bool):
            return self.say(Text("yes") if value else Text("no"))
        words = (word := as_text(value), word.capitalize())
        known = next((said for word in words if (said := self.say(as_template(word))) != word), None)
        return f"{known} ({words[0]})" if known else words[0]


def _with_choices(control: Control, choices: list[tuple[str, str]]) -> Control:
    """A value from an earlier spec stays on offer."""
    offered = {"": control.placeholder or "–"} | dict(choices)
    offered.setdefault(control.value, control.value)
    return replace(control, kind="choice", choices=list(offered.items()))

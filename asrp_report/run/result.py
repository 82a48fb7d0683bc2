"""The result as plain data: what the JSON output holds. Keys are the same in every language."""

import dataclasses
import datetime
import json
import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, get_args
from weakref import WeakKeyDictionary

from ..inputs.table import InputTable
from ..kit.phrases import sentences
from ..model.findings import Caution
from ..record.manifest import RESULT_FORMAT
from ..spec.keys import PATH_KEYS
from ..system.version import __version__
from ..wording.text import Say
from .evaluation import Analysis, Evaluation, Item, Ruling
from .policy import Code, Recommendation, worded
from .stock.changes import CHANGED, Changes, Direction, Entry, count_subjects

_MOST_CODES_INDENTED = 1000
_made: WeakKeyDictionary[Evaluation, bytes] = WeakKeyDictionary()


def result_of(evaluation: Evaluation) -> dict[str, Any]:
    """What the JSON output holds."""
    report = evaluation.report.model_dump(mode="json", exclude={*PATH_KEYS})
    language = evaluation.report.language
    return {
        "format": RESULT_FORMAT,
        "software": {"name": "asrp-report", "version": __version__},
        "report": report | {"date": evaluation.date.isoformat(), "draft": evaluation.report.is_draft},
        "files": [{"name": f.name, "role": f.role, "sha256": f.sha256} for f in evaluation.files],
        "policy": {
            "name": worded(evaluation.policy.name, language),
            "codes": [
                _code(code, language) | {"needs_action": code.needs_action} for code in evaluation.policy.code
            ],
        },
        "analyses": [_analysis(analysis, evaluation.date) for analysis in evaluation.analyses],
        "items": [_item(item, evaluation) for item in evaluation.items],
        "changes": evaluation.changes and _changes(evaluation.changes, evaluation),
    }


def result_json(evaluation: Evaluation) -> bytes:
    """The JSON output. It is made once, though the PDF both attaches it and prints its hash."""
    if evaluation not in _made:
        _made[evaluation] = to_json(result_of(evaluation))
    return _made[evaluation]


def to_json(result: Mapping[str, Any]) -> bytes:
    # Python indents far more slowly than it writes, and nobody reads so long a file by eye.
    is_long = sum(len(item["codes"]) for item in result.get("items", ())) > _MOST_CODES_INDENTED
    text = json.dumps(result, ensure_ascii=False, allow_nan=False, indent=None if is_long else 1)
    return (text + "\n").encode()


def _analysis(analysis: Analysis, date: datetime.date) -> dict[str, Any]:
    say = analysis.say
    with analysis.plugin.blamed("its findings"):
        return {
            "plugin": analysis.plugin.name,
            "plugin_version": analysis.plugin.version,
            "title": analysis.title,
            "item": analysis.header.item,
            "stock_number": analysis.header.stock_number,
            "settings": analysis.settings.model_dump(mode="json"),
            "inputs": {name: _reading(table, say) for name, table in analysis.tables.items()},
            "values": plain(analysis.findings.values),
            "recommendations": [_recommendation(r, analysis, date) for r in analysis.recommendations],
            "cautions": [_caution(caution, say) for caution in analysis.cautions],
        }


def _reading(table: InputTable, say: Say) -> dict[str, Any]:
    return {
        "file": table.file,
        "sheet": table.sheet,
        "rows": table.rows_read,
        "sheets": [sheet.as_data() for sheet in table.account],
        "notes": [say(note) for note in table.notes],
    }


def _caution(caution: Caution, say: Say) -> dict[str, Any]:
    detail = caution.detail and say(caution.detail)
    return {"id": caution.id, "text": say(caution.text), "detail": detail, "decisive": bool(caution.decisive)}


def _code(code: Code | None, language: str) -> dict[str, Any]:
    return {"code": code and code.letter, "meaning": code and worded(code.meaning, language)}


def _recommendation(
    recommendation: Recommendation, analysis: Analysis, date: datetime.date
) -> dict[str, Any]:
    evidence, override = recommendation.evidence, recommendation.override
    validity, action = evidence.validity, evidence.retest if evidence.expired else evidence.action
    return {
        "subject": evidence.subject,
        "kind": evidence.kind,
        **_code(recommendation.code, analysis.say.language),
        "rule": recommendation.rule.id,
        "reason": analysis.say(sentences(evidence.reason, action.detail if action else None)),
        "verdict": evidence.verdict,
        "safety": bool(evidence.safety),
        "lots": plain(evidence.lots),
        "quantity": plain(evidence.quantity),
        "next_test": plain(evidence.next_test),
        "last_test": validity and validity.year_after(0),
        "standing": validity and validity.standing(date),
        "expired": bool(evidence.expired),
        "override": override and override.model_dump(include={"code", "reason", "by"}),
    }


def _item(item: Item, evaluation: Evaluation) -> dict[str, Any]:
    codes = [
        {
            "subject": ruling.recommendation.evidence.subject,
            "kind": ruling.recommendation.evidence.kind,
            **_code(ruling.recommendation.code, evaluation.report.language),
            "analysis": evaluation.analyses.index(ruling.source),
            "source": ruling.source.title,
            "lots": plain(ruling.lots),
            "quantity": plain(ruling.quantity),
            "next_test": plain(ruling.next_test),
            "life_left": plain(ruling.conclusion.life_left),
            "life_source": ruling.conclusion.life_source,
            "action": _action(ruling),
        }
        for ruling in item.rulings
    ]
    return {
        "name": item.name,
        "analyses": [evaluation.analyses.index(a) for a in item.analyses],
        "storage_life": plain(item.storage_life[0]),
        "storage_life_source": item.storage_life[1],
        "codes": codes,
    }


def _action(ruling: Ruling) -> dict[str, Any]:
    order, action, say = ruling.order, ruling.order.action, ruling.source.say
    return {
        "code": order.code and order.code.letter,
        "what": order.what,
        "detail": action.detail and say(action.detail),
        "by": plain(order.by),
        "due": order.due,
        "rounds": plain(action.rounds),
        "cost": plain(action.cost),
        "cost_unit": action.cost_unit and say(action.cost_unit),
        "responsible": order.responsible,
    }


def _changes(changes: Changes, evaluation: Evaluation) -> dict[str, Any]:
    counts = {"total": changes.counted(), "changed": changes.counted(*CHANGED)}
    counts |= {direction: changes.counted(direction) for direction in get_args(Direction)}
    return {
        "register": changes.register and _reading(changes.register, evaluation.say),
        "previous": plain(changes.previous),
        "counts": {name: count_subjects(entries) for name, entries in counts.items()},
        "stock": [_entry(entry, evaluation.report.language) for entry in changes.entries],
        "unregistered": [{"item": entry.item, "lot": entry.subject[1]} for entry in changes.unregistered],
        "mismatches": [
            {**one._asdict(), "kind": one.subject[0], "subject": one.subject[1]} for one in changes.mismatches
        ],
        "cautions": [_caution(caution, evaluation.say) for caution in changes.cautions],
    }


def _entry(entry: Entry, language: str) -> dict[str, Any]:
    old, order = entry.old, entry.order
    return {
        "item": entry.item,
        "kind": entry.subject[0],
        "subject": entry.subject[1],
        "registered": entry.is_registered,
        "depot": entry.depot,
        "manufacture_year": plain(entry.year),
        "quantity": plain(entry.quantity),
        "old": old and {"code": old.letter, "meaning": old.meaning, "source": old.source},
        "new": entry.new and _code(entry.new, language) | {"overridden": bool(order and order.override)},
        "change": entry.direction,
        "basis": entry.basis and {"kind": entry.basis[0], "subject": entry.basis[1]},
        "what": entry.what,
        "gap": entry.gap,
    }


def plain(value: Any) -> Any:
    """`value` in JSON's types. A number that is not finite does not exist, and becomes `None`."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, int | Integral):
        return int(value)
    if isinstance(value, Mapping):
        return {str(key): plain(member) for key, member in value.items()}
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if isinstance(value, list | tuple):
        return [plain(member) for member in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Real):
        return plain(float(value))
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot go into the JSON values")

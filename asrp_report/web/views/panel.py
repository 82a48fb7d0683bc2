"""The panel beside every step: the codes as they stand, or what is in their way and where to mend it."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from flask import url_for

from ...model.errors import Problem
from ...run.stock.register import REGISTER
from ...starters.sample import SPEC
from ...wording.text import Phrase, Text
from .. import tasks
from ..draft import FILE_KEYS, HEADER, PARTICULARS, Draft, Slot, Table, is_requirement
from ..forms import Form, label_of
from ..jobs import Job
from .request_context import say, workspace


class Obstacle(NamedTuple):
    """Something in the way of the codes, with a link to where it can be mended."""

    text: Phrase
    link: str | None = None


@dataclass
class Panel:
    """The job that gives the codes, and what is in its way."""

    job: Job | None = None
    obstacles: list[Obstacle] = field(default_factory=list)
    errors: dict[str, list[str]] = field(default_factory=dict)
    """By the name of the field."""


def reading_of(draft: Draft, slot: Slot, table: Table) -> Job:
    """The job that gives the reader's account of this table."""
    analysis = {"plugin": slot.entry.plugin.name, **slot.entry.values} if slot.entry else {}
    file = table.file, draft.files[table.file], table.options
    return workspace().job(draft, slot.id, tasks.read, *file, slot.declared.name, analysis)


def panel_of(draft: Draft) -> Panel:
    """Evaluates the draft, if it is complete."""
    panel = Panel()
    if draft.is_complete:
        panel.job = workspace().job(draft, "summary", tasks.summarise, draft.folder())
        if panel.job.failure:
            _explain(panel.job.failure, draft, panel)
    if not draft.entries:
        panel.obstacles.append(Obstacle(Text("Choose an analysis."), url_for("sheets.choose")))
    for slot in (slot for slot in draft.slots().values() if slot.is_missing):
        table = tasks.translator_of(slot.plugin, draft.language)(slot.declared.description)
        panel.obstacles.append(Obstacle(Text("A file is needed: {table}", table=table), _link(slot)))
    for entry in draft.entries.values():
        if entry.lacks_requirement or entry.assumed_requirements:
            key = next(filter(is_requirement, [*entry.assumed_requirements, *entry.settings.members]))
            title = tasks.translator_of(entry.plugin, draft.language)(entry.plugin.info.title)
            text = Text("{title}: the requirement is not stated yet.", title=title)
            panel.obstacles.append(Obstacle(text, url_for("settings.settings", _anchor=f"{entry.id}.{key}")))
    return panel


def _link(slot: Slot) -> str:
    return url_for("sheets.sheet", slot_id=slot.id)


def _explain(failure: tasks.Failure, draft: Draft, panel: Panel) -> None:
    links = {SPEC: url_for("settings.settings")}
    for key, table in draft.attached.items():
        links[table.file] = url_for("settings.particulars", _anchor=f"report.{key}")
    links |= {s.table.file: _link(s) for s in reversed(draft.slots().values()) if s.table}
    # The sheet's own page asks these as questions, where the pipeline's words speak of lines for the spec.
    refused = [file for file in dict.fromkeys(failure.refused) if file in links]
    if REGISTER.name in draft.attached:
        slot = draft.slots()[REGISTER.name]
        account = reading_of(draft, slot, slot.tables[REGISTER.name]).result
        refused += [account["file"]] if account and account["refused"] else []
    for file in refused:
        text = Text("{file} has open questions or faulty cells.", file=file)
        panel.obstacles.append(Obstacle(text, links[file]))
    for problem in (problem for problem in failure.problems if problem.file not in refused):
        unfiled = (
            replace(problem, file=None) if problem.file == SPEC else problem
        )  # The user has seen no spec.
        if (problem.setting or problem.file == SPEC) and not unfiled.file and draft.entries:
            panel.obstacles.append(_at_field(problem, draft, panel))
        else:
            panel.obstacles.append(Obstacle(unfiled.describe(say()), links.get(problem.file or "")))
    if failure.unlisted and not refused:
        panel.obstacles.append(Obstacle(Text("… and {n:,} more.", n=failure.unlisted)))


def _at_field(problem: Problem, draft: Draft, panel: Panel) -> Obstacle:
    """The pipeline names a setting like `analysis[2].tiers[1].confidence`, or `report.number`."""
    match = re.fullmatch(
        r"(?:(report)\.|analysis\[(\d+)\]\.?)?(([^.\[]*).*)", problem.setting or "", re.DOTALL
    )
    is_report, place, setting, key = match.groups() if match else (None, None, "", "")
    entry = list(draft.entries.values())[min(int(place or 1), len(draft.entries)) - 1]
    is_own = key in {*entry.inputs, *entry.settings.members, *HEADER.members}
    endpoint, text = "settings.settings", Problem(problem.message, problem.remedy).describe(say())
    if is_report or (not is_own and key in (*FILE_KEYS, *PARTICULARS.members)):
        endpoint = "settings.particulars"
        name, labels = Form("report", draft.typed, say()).locate(PARTICULARS, setting)
        name, labels = (f"report.{key}", [label_of(key)]) if key in FILE_KEYS else (name, labels)
    elif key in entry.inputs:
        return Obstacle(text, _link(Slot(entry.inputs[key], entry.tables, entry)))
    else:
        words = tasks.translator_of(entry.plugin, draft.language)
        form = Form(entry.id, entry.typed, words, key in HEADER.members)
        name, labels = form.locate(HEADER if form.is_core else entry.settings, setting)
        text = form.with_labels(text, entry.settings)
    if endpoint != "settings.settings" or any(
        entry.typed.values()
    ):  # an untouched form is not marked as wrong
        panel.errors.setdefault(name, []).append(text)
    line = Text("{labels:, }: {text}", labels=labels or [key], text=text) if key else text
    return Obstacle(line, url_for(endpoint, _anchor=name))

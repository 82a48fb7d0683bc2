"""The two steps that are forms: each analysis's settings, and the report's particulars."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from flask import abort, request
from werkzeug.wrappers import Response

from ...model.errors import InputError
from ...run.registry import LoadedPlugin
from ...spec.keys import ReportSettings
from ...wording.text import as_template
from ..draft import FILE_KEYS, HEADER, PARTICULARS, Draft, Entry, Table, is_requirement
from ..draft_import import sample_of
from ..field_types import add_row, remove_row, value_of
from ..forms import Control, Form, label_of
from ..tasks import translator_of
from .panel import Panel, panel_of
from .request_context import go, go_back, page, routes_about, say, uploads

routes = routes_about(Draft, "settings", "report", "draft")
_MAIN_PARTICULARS = ("number", "date", "title", "item", "organisation", "marking", "approvers")


class Section(NamedTuple):
    """One analysis's form: the few settings that matter, and those that are folded away."""

    entry: Entry
    main: list[Control]
    more: list[Control]
    header: list[Control]


@routes.get("/settings")
def settings(draft: Draft) -> str:
    panel = panel_of(draft)
    sections = [_section(entry, draft, panel) for entry in draft.entries.values()]
    return page("settings.html", sections=sections, panel=panel)


def _section(entry: Entry, draft: Draft, panel: Panel) -> Section:
    """In view are the requirement, what a sheet may need, what the plugin's sample sets, and all that is set."""
    field, wanted = entry.settings, {*_needed_keys(entry), *_sample_keys(entry.plugin), *entry.values}
    main = [*filter(is_requirement, field.members), *(key for key in field.members if key in wanted)]
    form = Form(entry.id, entry.typed, translator_of(entry.plugin, draft.language), False, panel.errors)
    header = Form(entry.id, entry.typed, say(), True, panel.errors).controls(HEADER)
    return Section(entry, form.controls(field.only(main)), form.controls(field.without(*main)), header)


def _needed_keys(entry: Entry) -> Iterator[str]:
    """The settings without a default, the limits, and the units of the required columns."""
    for key, member in entry.settings.members.items():
        if key.endswith("limit") or (member.declared and member.declared.is_required()):
            yield key
    for declared in entry.inputs.values():
        yield from (c.unit_setting for c in declared.columns if c.required and c.unit_setting)


@cache
def _sample_keys(plugin: LoadedPlugin) -> list[str]:
    with suppress(InputError):
        if sample := sample_of(plugin):
            return list(sample.analyses[0])
    return list(plugin.settings_model().model_fields)[:4]


@routes.get("/particulars")
def particulars(draft: Draft) -> str:
    panel = panel_of(draft)
    form = Form("report", draft.typed, say(), True, panel.errors)
    main = [*_MAIN_PARTICULARS, *(value_of(PARTICULARS, draft.typed) or ())]
    return page(
        "particulars.html",
        main=form.controls(PARTICULARS.only(main)),
        more=form.controls(PARTICULARS.without(*main)),
        files=[(k, label_of(k), as_template(ReportSettings.model_fields[k].description)) for k in FILE_KEYS],
        panel=panel,
    )


@routes.post("/<any(settings, particulars):step>")
def save(draft: Draft, step: str) -> Response:
    """Keeps whatever is typed, right or wrong, then does what the button says."""
    form = request.form
    forms = {"report": draft.typed} | {entry.id: entry.typed for entry in draft.entries.values()}
    for name, text in form.items():
        prefix, _, path = name.partition(".")
        if prefix in forms:
            forms[prefix][path] = text
    if "quietly" in form:
        return Response(status=204)
    if "next" in form:
        return go("settings.particulars" if step == "settings" else "downloads.report")
    if "remove_analysis" in form:
        entry = draft.entries.pop(form["remove_analysis"], None) or abort(404)
        draft.release(*entry.tables.values())
    prefix, _, path = form.get("add_row", form.get("remove_row", "")).partition(".")
    if prefix not in forms:
        return go(f"settings.{step}")
    if "add_row" in form:
        return go(f"settings.{step}", _anchor=f"{prefix}.{add_row(forms[prefix], path)}")
    remove_row(forms[prefix], path)
    return go(f"settings.{step}", _anchor=f"{prefix}.{path.rpartition('.')[0]}")


@routes.post("/attached/<key>")
def attach(draft: Draft, key: str) -> Response:
    if key not in FILE_KEYS:
        abort(404)
    file = None if "remove" in request.form else uploads()[0]
    draft.release(draft.attached.pop(key, None))
    if file:
        draft.attached[key] = Table(draft.keep(*file))
    if file and key in draft.slots():
        return go("sheets.sheet", slot_id=key)
    return go("settings.particulars", _anchor=f"report.{key}")


@routes.post("/acknowledge")
def acknowledge(draft: Draft) -> Response:
    draft.carried_over = None
    return go_back()

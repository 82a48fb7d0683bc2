"""Choosing the analysis for a file, and seeing and correcting how the file is read."""

import json
from typing import NamedTuple

from flask import abort, request
from werkzeug.wrappers import Response

from ...inputs.options import ReadOptions
from ...inputs.schema import Input
from ...model.settings import parse_settings
from ...run.registry import LoadedPlugin
from .. import tasks
from ..draft import Draft, Slot, Table
from ..field_types import field_type_of, typed_of, value_of
from ..forms import Form
from ..sheet_grid import column_label, shown_sheet, with_labels
from .home import planners
from .panel import panel_of, reading_of
from .request_context import go, page, routes_about, say, uploads, workspace

routes = routes_about(Draft, "sheets", "report", "draft")
_CONVENTIONS = field_type_of(ReadOptions).only(["decimal", "date_order", "fraction", "fill_down", "encoding"])
_GOOD_FIT = 0.4


class Offer(NamedTuple):
    """The file as an input of a new analysis, or for a `slot` that is still empty."""

    fit: float
    plugin: LoadedPlugin | None
    declared: Input
    slot: Slot | None = None


@routes.get("/choose")
def choose(draft: Draft) -> str:
    file = request.args.get("file") or next(iter(draft.unused_files), None)
    job, offers = None, []
    if file in draft.files:
        job = workspace().job(draft, "fits", tasks.fits, file, draft.files[file])
        offers = _offers(draft, job.result or {})
    good = [offer for offer in offers if offer.fit >= max(_GOOD_FIT, offers[0].fit * 0.7)]
    return page("choose.html", file=file, job=job, good=good, others=offers[len(good) :], planners=planners())


def _offers(draft: Draft, fits: tasks.Fits) -> list[Offer]:
    offers = []
    for slot in draft.slots().values():
        if fits and not (slot.table or slot.is_example):
            fit = fits.get((slot.plugin.name if slot.plugin else None, slot.declared.name), 0)
            offers.append(Offer(fit, slot.plugin, slot.declared, slot))
    for name in dict.fromkeys(name for name, _ in fits if name):
        plugin = workspace().registry.get(name)
        own = [Offer(fits.get((name, declared.name), 0), plugin, declared) for declared in plugin.inputs()]
        # A side table, such as a list of stock, does not make an analysis fit as its main table does.
        own[1:] = [offer._replace(fit=offer.fit / 2) for offer in own[1:]]
        offers.append(max(own, key=lambda offer: offer.fit))
    return sorted(offers, key=lambda offer: -offer.fit)


@routes.post("/files")
def add_files(draft: Draft) -> Response:
    if "remove" in request.form:
        draft.release(Table(request.form["remove"]))
        return go("sheets.first")
    names = [draft.keep(*file) for file in uploads()]
    return go("sheets.choose", file=names[0])


@routes.post("/choose")
def add_analysis(draft: Draft) -> Response:
    form = request.form
    entry = draft.add(workspace().registry.get(form["plugin"]))
    if "use" not in form:
        return go("settings.settings")
    slot = Slot(entry.inputs.get(form["input"]) or abort(404), entry.tables, entry)
    _use_again(draft, slot)
    return go("sheets.sheet", slot_id=slot.id)


def _use_again(draft: Draft, slot: Slot) -> None:
    file = request.form["use"]
    draft.give(slot, file, draft.files[file] if file in draft.files else abort(404))


def _slot_of(draft: Draft, slot_id: str) -> Slot:
    return draft.slots().get(slot_id) or abort(404)


@routes.get("/sheet")
def first(draft: Draft) -> Response:
    slot = min(draft.slots().values(), key=lambda slot: (not slot.is_missing, not slot.table), default=None)
    return go("sheets.sheet", slot_id=slot.id) if slot else go("sheets.choose")


@routes.get("/sheet/<slot_id>")
def sheet(draft: Draft, slot_id: str) -> str:
    slot = _slot_of(draft, slot_id)
    table = slot.table
    job = reading_of(draft, slot, table) if table else None
    panel, account = panel_of(draft), job and job.result
    labels = {column.name: column_label(column, draft.language) for column in slot.declared.columns}
    sheets, conventions = [], []
    if table:
        typed = typed_of(_CONVENTIONS, table.options.as_spec())
        conventions = Form("read", typed, say()).controls(_CONVENTIONS)
    if account:
        failure = panel.job.failure if panel.job and not account["refused"] else None
        later = [fault for fault in failure.problems if fault.file == account["file"]] if failure else []
        read = [sheet for sheet in account["sheets"] if sheet["columns"]] or account["sheets"][:1]
        sheets = [shown_sheet(sheet, account, labels, later, say()) for sheet in read]
    return page(
        "sheet.html",
        slot=slot,
        table=table,
        job=job,
        sheets=sheets,
        conventions=conventions,
        labels=labels,
        with_labels=with_labels,
        panel=panel,
    )


@routes.post("/sheet/<slot_id>/file")
def set_file(draft: Draft, slot_id: str) -> Response:
    slot = _slot_of(draft, slot_id)
    if "remove" in request.form:
        if slot.entry:
            slot.entry.awaited.discard(slot.declared.name)
        draft.release(slot.tables.pop(slot.declared.name, None))
    elif "use" in request.form:
        _use_again(draft, slot)
    else:
        (file, content), *others = uploads()
        if slot.table and slot.table.file == file and not slot.is_example:
            draft.correct(file, content)
        else:
            draft.give(slot, file, content)
        for other in others:
            draft.keep(*other)
    return go("sheets.sheet", slot_id=slot_id)


@routes.post("/sheet/<slot_id>")
def answer(draft: Draft, slot_id: str) -> Response:
    table = _slot_of(draft, slot_id).table or abort(404)
    if "undo" in request.form:
        del table.answers[max(1, len(table.answers) - 1) :]
    elif (options := _answered(table.options)) != table.options:
        table.answers.append(options)
    return go("sheets.sheet", slot_id=slot_id)


def _answered(options: ReadOptions) -> ReadOptions:
    form = request.form
    if "choice" in form:
        try:
            return parse_settings(ReadOptions, json.loads(form["choice"]), None)
        except json.JSONDecodeError:
            abort(400)
    if "conventions" in form:
        given = value_of(_CONVENTIONS, form.to_dict(), "read") or {}
        return parse_settings(ReadOptions, options.model_dump(exclude={*_CONVENTIONS.members}) | given, None)
    if "sheet" in form:
        return ReadOptions(sheet=[form["sheet"]])
    for field, role in form.items():
        kind, _, which = field.partition(":")
        if kind == "column" and role:
            options = options.with_role(which, role.removeprefix("as:") if role != "ignore" else None)
        elif kind == "row" and role in ("keep_rows", "skip_rows") and which.isdecimal():
            rest = {
                key: [n for n in getattr(options, key) if n != int(which)]
                for key in ("keep_rows", "skip_rows")
            }
            options = options.model_copy(update=rest).changed({role: [int(which)]})
    return options

"""The first page, and what can be done to any piece of work: change its language, stop its jobs, discard it."""

from contextlib import suppress

from flask import Blueprint, abort, request
from werkzeug.wrappers import Response

from ...model.errors import PluginError
from ...run.registry import LoadedPlugin
from ...starters.sample import SPEC
from ...wording.catalogue import LANGUAGES
from ..draft import Draft, Work
from ..draft_import import from_sample, sample_of
from .earlier_reports import EarlierReports, is_earlier_report
from .request_context import go, go_back, language, page, routes_about, start, uploads, workspace

routes = Blueprint("home", __name__)
work_routes = routes_about(Work, "work", "work", "work")


@routes.get("/")
def home() -> str:
    plugins = workspace().registry.plugins.values()
    return page(
        "home.html",
        examples=[plugin for plugin in plugins if (plugin.folder / "sample" / SPEC).is_file()],
        planners=planners(),
        drafts=[work for work in workspace().works.values() if isinstance(work, Draft)],
        faults=workspace().registry.faults,
    )


def planners() -> list[LoadedPlugin]:
    """The analyses that need no file."""
    found = []
    for plugin in workspace().registry.plugins.values():
        with suppress(PluginError):
            found += [] if any(declared.required for declared in plugin.inputs()) else [plugin]
    return found


@routes.post("/drop")
def drop() -> Response:
    files = uploads()
    work = (EarlierReports if any(is_earlier_report(*file) for file in files) else Draft)(language())
    for name, content in files:
        work.keep(name, content)
    return start(work, "sheets.choose" if isinstance(work, Draft) else "earlier.offer")


@routes.post("/begin")
def begin() -> Response:
    """With a plugin's sample, or with no file at all."""
    registry, draft = workspace().registry, Draft(language())
    if "example" in request.form:
        sample = sample_of(registry.get(request.form["example"])) or abort(404)
        draft = from_sample(sample, registry, language())
    else:
        draft.add(registry.get(request.form["plugin"]))
    return start(draft, "sheets.first" if draft.files else "settings.settings")


@work_routes.post("/language")
def set_language(work: Work) -> Response:
    work.language = request.form["language"] if request.form["language"] in LANGUAGES else abort(400)
    return go_back()


@work_routes.post("/jobs/<job_id>")
def stop_or_repeat(work: Work, job_id: str) -> Response:
    for purpose in [purpose for purpose, job in work.jobs.items() if job.id == job_id]:
        (work.jobs.pop(purpose) if "again" in request.form else work.jobs[purpose]).cancel()
    return go_back()


@work_routes.post("/discard")
def discard(work: Work) -> Response:
    for job in workspace().works.pop(work.id).jobs.values():
        job.abandon()
    return go("home.home", language=request.args.get("language", language()))

"""Puts the page together: its views, templates, fonts and error pages."""

import io
from functools import cache
from importlib.resources import files
from typing import IO, Any

from flask import Flask, Request, Response, abort, g, request, send_file
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from ..model.errors import InputError, PluginError, Problem
from ..render.fonts import faces, load, subset
from ..spec.sources import LARGEST_FILE
from ..wording.text import Text
from .guard import Guard
from .views import downloads, earlier_reports, home, settings, sheets
from .views.request_context import page, too_large
from .workspace import Workspace

LARGEST_REQUEST = 2 * LARGEST_FILE + 2**20
"""Two PDFs, to compare them."""
_STATUSES = {
    404: Text("There is nothing at this address. The report may have been discarded."),
    409: Text("This report was changed in another tab, so nothing was done. Go back to see it as it is now."),
}


class _InMemory(Request):
    max_form_parts = 20_000
    max_form_memory_size = 8 * 2**20

    def _get_file_stream(self, *arguments: Any, **options: Any) -> IO[bytes]:
        return io.BytesIO()


def create_app(workspace: Workspace, token: str) -> Flask:
    """The page, behind its guard."""
    folder = files("asrp_templates") / "web"
    app = Flask(__name__, template_folder=str(folder), static_folder=str(folder / "static"))
    app.request_class = _InMemory
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST, SEND_FILE_MAX_AGE_DEFAULT=86_400)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.wsgi_app = Guard(app.wsgi_app, token)  # type: ignore[method-assign]
    for views in (home, sheets, settings, downloads, earlier_reports):
        app.register_blueprint(views.routes)
    app.register_blueprint(home.work_routes)

    @app.before_request
    def lock_workspace() -> None:
        workspace.lock.acquire()
        g.workspace = workspace

    @app.teardown_request
    def unlock_workspace(error: BaseException | None) -> None:
        if g.pop("workspace", None):
            workspace.lock.release()

    @app.after_request
    def keep_off_the_disk(response: Response) -> Response:
        if request.endpoint not in ("static", "font"):
            response.headers["Cache-Control"] = "no-store"
        return response

    @app.get("/fonts/<name>.ttf")
    def font(name: str) -> Response:
        return send_file(io.BytesIO(_font(name)), "font/ttf")

    app.register_error_handler(InputError, lambda error: _refusal(error, 400))
    app.register_error_handler(PluginError, lambda error: _refusal(error, 500))
    app.register_error_handler(HTTPException, lambda error: _refusal(error, error.code))
    return app


@cache
def _font(name: str) -> bytes:
    """With every character, but written anew: browsers refuse the Hangul font's empty tables."""
    named = {f"{face.family}{'-bold' * face.bold}": face for face in faces() if not face.italic}
    return subset(named[name], set(load(named[name].path)[1])) if name in named else abort(404)


def _refusal(error: Exception, status: int) -> tuple[str, int]:
    error = too_large(None) if status == 413 else error
    message = _STATUSES.get(status) or str(getattr(error, "original_exception", None) or error)
    problems = error.problems if isinstance(error, InputError) else [Problem(message)]
    return page("refusal.html", problems=problems), status

"""The last step: the real pages, and the report in each format."""

import hashlib
import io
import zipfile

from flask import abort, request, send_file
from werkzeug.wrappers import Response

from ...record.file_names import safe_name
from ...render.system import install_command
from ...starters.sample import SPEC
from .. import tasks
from ..draft import Draft
from .panel import panel_of
from .request_context import page, routes_about, workspace

routes = routes_about(Draft, "downloads", "report", "draft")
_EDITABLE = ("hwpx", "docx", "xlsx")


@routes.get("/pages")
def report(draft: Draft) -> str:
    panel = panel_of(draft)
    folder, wanted = draft.folder(), request.args.get("make")
    is_ready = bool(panel.job and panel.job.result and not draft.carried_over)
    jobs = {
        extension: workspace().job(draft, extension, tasks.make, folder, extension, is_slow=True)
        for extension in (*_EDITABLE, "pdf")
        if is_ready and extension in ("pdf", wanted)
    }
    return page(
        "report.html",
        panel=panel,
        is_ready=is_ready,
        pdf=jobs.get("pdf"),
        editable=_EDITABLE,
        wanted=wanted if wanted in _EDITABLE and is_ready else None,
        jobs=jobs,
        edition=_edition(draft, folder),
        pango_command=install_command(),
    )


def _edition(draft: Draft, folder: tasks.Folder) -> str:
    """In the address of every download, so that nobody gets a report other than the one on the screen."""
    return f"{draft.revision}-{hashlib.sha256(folder[SPEC]).hexdigest()[:12]}"


def _as_shown(draft: Draft, edition: str) -> tasks.Folder:
    folder = draft.folder()
    is_shown = edition == _edition(draft, folder) and draft.is_complete and not draft.carried_over
    return folder if is_shown else abort(409)


def _output(draft: Draft, edition: str, extension: str) -> tasks.Output:
    folder, job = _as_shown(draft, edition), draft.jobs.get(extension)
    output: tasks.Output | None = job.result if job and job.call == (tasks.make, folder, extension) else None
    return output if output and output.content else abort(404)


@routes.get("/<edition>/page-<int(min=1):number>.png")
def picture(draft: Draft, edition: str, number: int) -> Response:
    pdf = _output(draft, edition, "pdf")
    drawn = workspace().finish((tasks.draw_page, pdf.content, number)).result if number <= pdf.pages else None
    return Response(drawn or abort(404), mimetype="image/png")


@routes.get("/<edition>/report.<extension>")
def download(draft: Draft, edition: str, extension: str) -> Response:
    name = safe_name(f"{draft.typed.get('number', '').strip() or 'report'}.{extension}")
    stream = io.BytesIO()
    if extension == "zip":
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for file, content in _as_shown(draft, edition).items():
                archive.writestr(file, content)
    else:
        stream.write(_output(draft, edition, extension).content or b"")
    stream.seek(0)
    return send_file(stream, as_attachment=True, download_name=name)

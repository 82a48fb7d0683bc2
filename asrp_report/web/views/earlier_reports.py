"""What can be done with reports that exist already: begin from one, verify one, or compare two."""

from dataclasses import dataclass

from flask import abort, request
from werkzeug.wrappers import Response

from ...model.errors import InputError, Problem
from ...wording.text import Text
from .. import tasks
from ..draft import Work, plain_name
from ..draft_import import from_last_year, from_spec
from ..jobs import Job
from .request_context import go, page, routes_about, start, uploads, workspace


def _is_pdf(name: str, content: bytes) -> bool:
    return b"%PDF-" in content[:1024] or name.lower().endswith(".pdf")


def _is_toml(name: str) -> bool:
    return name.lower().endswith(".toml")


def is_earlier_report(name: str, content: bytes) -> bool:
    """Whether a dropped file is a PDF or a spec, and so no sheet."""
    return _is_pdf(name, content) or _is_toml(name)


@dataclass
class EarlierReports(Work):
    """PDFs or a spec, with whatever files were dropped beside them."""

    def keep(self, name: str, content: bytes) -> str:
        if _is_toml(name):  # a spec and its policy keep the names by which they are known
            self.files[name := plain_name(name)] = content
            return name
        return super().keep(name, content)

    @property
    def spec(self) -> str | None:
        return next(
            (name for name, text in self.files.items() if _is_toml(name) and b"[[analysis" in text), None
        )

    @property
    def pdfs(self) -> list[str]:
        return [name for name, content in self.files.items() if _is_pdf(name, content)]


routes = routes_about(EarlierReports, "earlier", "earlier", "earlier")


def _opening(earlier: EarlierReports) -> tuple[str, Job]:
    if earlier.pdfs and not earlier.spec:
        name = earlier.pdfs[0]
        return name, workspace().job(earlier, "opening", tasks.open_pdf, name, earlier.files[name])
    name = earlier.spec or next(filter(_is_toml, earlier.files))
    return name, workspace().job(earlier, "opening", tasks.open_spec, name, dict(earlier.files))


@routes.get("/")
def offer(earlier: EarlierReports) -> str | Response:
    if len(earlier.pdfs) > 1 and not earlier.spec:
        return go("earlier.compare")
    name, job = _opening(earlier)
    return page("earlier_report.html", name=name, job=job, is_pdf=name in earlier.pdfs)


@routes.post("/begin")
def begin(earlier: EarlierReports) -> Response:
    name, job = _opening(earlier)
    if not job.result:
        return go("earlier.offer")
    if name in earlier.pdfs:
        draft = from_last_year(job.result, name, earlier.files[name], workspace().registry, earlier.language)
        for other in (other for other in earlier.files if other != name):
            draft.keep(other, earlier.files[other])
    else:
        draft = from_spec(job.result, name, workspace().registry, earlier.language)
    return start(draft, "sheets.first")


@routes.post("/files")
def add_files(earlier: EarlierReports) -> Response:
    for file in uploads():
        earlier.keep(*file)
    return go("earlier.verify" if "verify" in request.args else "earlier.compare")


@routes.get("/verify")
def verify(earlier: EarlierReports) -> str:
    name = next(iter(earlier.pdfs), None) or abort(404)
    data = [content for other, content in earlier.files.items() if other != name]
    job = workspace().job(earlier, "verify", tasks.verify, name, earlier.files[name], data, is_slow=True)
    return page("audit.html", name=name, job=job, is_swapped=None)


@routes.get("/compare")
def compare(earlier: EarlierReports) -> str:
    is_swapped = "swapped" in request.args
    if len(earlier.pdfs) != 2:
        raise InputError(Problem(Text("A comparison takes two different PDFs.")))
    files = {name: earlier.files[name] for name in earlier.pdfs}
    job = workspace().job(earlier, "compare", tasks.compare, files, is_swapped, is_slow=True)
    return page("audit.html", name=None, job=job, is_swapped=is_swapped)

"""The request in hand: the work at its address, its language and uploads, and the page or redirect it gets."""

import secrets
from typing import Any, cast

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from ...model.errors import InputError, Problem
from ...run.registry import LoadedPlugin
from ...spec.sources import LARGEST_FILE
from ...wording.catalogue import LANGUAGES
from ...wording.text import Text
from ...wording.translator import Translator
from ..draft import Draft, Work, plain_name
from ..tasks import translator_of
from ..template_text import SENTENCES
from ..workspace import Workspace


def workspace() -> Workspace:
    """All that this server holds."""
    return cast(Workspace, g.workspace)


def language() -> str:
    """The language of the work in hand; else the one chosen; else the browser's."""
    if "work" in g:
        return cast(str, g.work.language)
    chosen = request.args.get("language", "")
    return chosen if chosen in LANGUAGES else request.accept_languages.best_match(LANGUAGES) or "en"


def say() -> Translator:
    """Translates into the page's language."""
    return Translator(language())


def routes_about(kind: type[Work], name: str, prefix: str, argument: str) -> Blueprint:
    """Routes under the address of one piece of work, which each view is given as `argument`.

    To a draft's own routes a POST is a change. It is refused from a page that has not seen what another tab did.
    """
    routes = Blueprint(name, __name__, url_prefix=f"/{prefix}/<work_id>")

    @routes.url_defaults
    def stay_with_the_work(endpoint: str, values: dict[str, Any]) -> None:
        values["work_id"] = values.get("work_id") or g.work.id

    @routes.before_request
    def find_the_work() -> None:
        arguments = cast(dict[str, Any], request.view_args)
        work = workspace().works.get(arguments.pop("work_id"))
        g.work = arguments[argument] = work if isinstance(work, kind) else abort(404)
        if kind is Draft and isinstance(work, Draft):
            if request.method == "POST":
                revision, _, writer = request.form.get("seen", "").partition("-")
                if revision != str(work.revision) and not (writer and writer == work.writer):
                    abort(409)
                work.revision, work.writer = work.revision + 1, writer
            g.revision = work.revision

    return routes


def uploads() -> list[tuple[str, bytes]]:
    """The name and content of each file sent; at least one."""
    found = [
        (plain_name(file.filename), file.read()) for file in request.files.getlist("file") if file.filename
    ]
    for name, content in found:
        if len(content) > LARGEST_FILE:
            raise too_large(name)
    if not found:
        raise InputError(Problem(Text("No file was chosen.")))
    return found


def too_large(name: str | None) -> InputError:
    """The refusal of a file over the reader's limit."""
    message = Text("The file is larger than {limit} MB.", limit=LARGEST_FILE // 2**20)
    return InputError(Problem(message, Text("Split it, or sum its rows first."), name))


def go(endpoint: str, **values: Any) -> Response:
    """To another page about the work in hand."""
    return redirect(url_for(endpoint, **values), 303)


def start(work: Work, endpoint: str) -> Response:
    """Keeps new work, and goes to a page about it."""
    workspace().works[work.id] = work
    return go(endpoint, work_id=work.id)


def go_back() -> Response:
    """To the page that the form names, if it is one of ours."""
    back, home = request.form.get("back", ""), url_for("home.home")
    return redirect(back if back.startswith(home) and back.isprintable() else home, 303)


def page(template: str, **values: object) -> str:
    """Renders a template, with all that every page shows."""
    words, work = say(), g.get("work")
    draft = work if isinstance(work, Draft) else None

    def word(name: str, /, **fields: object) -> str:
        return words(Text(SENTENCES[name].template, **fields))

    def plugin_says(plugin: LoadedPlugin | None, phrase: object = None) -> str:
        """The phrase, or else the plugin's title."""
        return translator_of(plugin, words.language)(phrase or (plugin and plugin.info.title))

    return render_template(
        template,
        _=word,
        say=words,
        plugin_says=plugin_says,
        language=words.language,
        work=work,
        draft=draft,
        seen=f"{draft.revision}-{secrets.token_hex(4)}" if draft else "",
        # Another request may have changed the draft while this one waited for a job.
        is_outdated=bool(draft and g.get("revision", draft.revision) != draft.revision),
        here=request.script_root + request.full_path.removesuffix("?"),
        largest_file=LARGEST_FILE,
        too_large=too_large(None).problems[0].describe(words),
        **values,
    )

"""What the working process does. Every task takes a translator first, and reads no file but those handed to it."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..inputs.options import ReadOptions
from ..model.errors import InputError, PluginError, Problem
from ..model.settings import parse_settings
from ..run.evaluation import Evaluation
from ..run.pipeline import run_spec
from ..run.registry import LoadedPlugin, Registry
from ..run.stock.register import REGISTER
from ..spec.loader import load_spec
from ..spec.sources import Sources
from ..starters.sample import SPEC, sample_files
from ..system.interruptions import OUT_OF_MEMORY, is_out_of_memory
from ..wording.catalogue import read_catalogue
from ..wording.text import Phrase, Text
from ..wording.translator import Translator
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..inputs.account import Reading
    from .audits import Audit

Folder = Mapping[str, bytes]
"""A report's spec and the files that it names: all that the command line needs to build it."""
Fits = dict[tuple[str | None, str], float]
"""How well a file fits each input, by its plugin and its name. The stock register has no plugin."""
_PAGE_WIDTH = 1400  # pixels
_SMALL_FILE, _ROWS_TRIED = 100_000, 200
_registry: Registry
_report_step: Callable[[str], object]


class Failure(NamedTuple):
    """Why a task has no result."""

    problems: Sequence[Problem]
    refused: Sequence[str] = ()
    """The files that the reader refuses."""
    unlisted: int = 0


class Output(NamedTuple):
    """The report in one format. Without Pango, a PDF has no `content`."""

    content: bytes | None
    pages: int = 0


class OpenedSpec(NamedTuple):
    """An earlier spec, with those of its files that came along."""

    report: Mapping[str, Any]
    analyses: Sequence[Mapping[str, Any]]
    files: Mapping[str, bytes]


def prepare(plugin_folders: Sequence[Path], steps: Any) -> None:
    """Sets up a new process. `steps` is the pipe on which it tells what it is doing."""
    global _registry, _report_step
    _registry, _report_step = Registry(plugin_folders), steps.send


def attempt(language: str, task: Callable[..., object], *arguments: object) -> object:
    """The task's result, or a `Failure`."""
    say = Translator(language)
    try:
        return task(say, *arguments)
    except InputError as error:
        readings = getattr(error, "readings", ())
        refused = [reading.log.file for reading, _ in readings if reading.table is None]
        problems = [problem.translated(say) for problem in error.problems]
        return Failure(problems, refused, error.total - len(problems))
    except Exception as error:
        cause = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
        text = Text("The program failed, through no fault of your entries ({cause}).", cause=cause)
        return Failure([Problem(OUT_OF_MEMORY if is_out_of_memory(error) else text)])


@cache
def translator_of(plugin: LoadedPlugin | None, language: str) -> Translator:
    """A translator that knows the plugin's sentences too."""
    return Translator(language, read_catalogue(plugin.folder, language) if plugin else {})


def _progress(say: Translator) -> Callable[[Phrase], object]:
    return lambda step: _report_step(say(step))


def try_sample(say: Translator, name: str) -> None:
    """Loads all that this analysis loads on first use."""
    if files := sample_files(_registry.get(name)):
        summarise(say, files)


def load_layout(say: Translator) -> None:
    """Loads all that a PDF needs."""
    from ..render.pdf.warm_up import warm_up

    warm_up()


def _examine(*arguments: Any) -> "Reading":
    from ..inputs.reader import examine  # with pandas, which the page's own process does not need

    return examine(*arguments)


def fits(say: Translator, file: str, content: bytes) -> Fits:
    """Tries the file as every input of every analysis. A file that holds no table at all is refused."""
    found: Fits = {}
    unreadable, content = None, _beginning(say, file, content)
    for plugin in _registry.plugins.values():
        _progress(translator_of(plugin, say.language))(Text("Trying: {title}", title=plugin.info.title))
        with suppress(PluginError), plugin.blamed("reading"):
            for declared in plugin.inputs():
                reading = _examine(file, content, declared, ReadOptions())
                found[plugin.name, declared.name] = reading.fit
                if not (reading.sheets or reading.log.doubts):
                    unreadable = reading
        if unreadable and not any(found.values()):
            unreadable.result()
    return found | {(None, REGISTER.name): _examine(file, content, REGISTER, ReadOptions()).fit}


def _beginning(say: Translator, file: str, content: bytes) -> bytes:
    """Of a large file, the first rows of its longest sheet, so that it is not read anew for every input."""
    if len(content) <= _SMALL_FILE:
        return content
    _progress(say)(Text("Reading: {file}", file=file))
    grids = [sheet.grid for sheet in _examine(file, content, REGISTER, ReadOptions()).sheets if sheet.grid]
    if not grids:
        return content
    grid, text = max(grids, key=len), io.StringIO()
    csv.writer(text).writerows(grid.texts(index) for index in range(min(len(grid), _ROWS_TRIED)))
    return text.getvalue().encode()


def read(
    say: Translator, file: str, content: bytes, options: ReadOptions, table: str, analysis: Mapping[str, Any]
) -> dict[str, Any]:
    """The reader's account of one table of `analysis`, whose settings may give units; or of the stock register."""
    _progress(say)(Text("Reading: {file}", file=file))
    if not analysis:
        as_run = options.changed({"fill_down": bool(options.fill_down)})  # it is not filled down unasked
        return replace(_examine(file, content, REGISTER, as_run, None, file), options=options).as_data(say)
    values = dict(analysis)
    plugin, settings = _registry.get(values.pop("plugin")), None
    with suppress(InputError):
        settings = parse_settings(plugin.settings_model(), values, SPEC)
    declared = next(declared for declared in plugin.inputs() if declared.name == table)
    with plugin.blamed(f"reading {table}"):
        reading = _examine(file, content, declared, options, settings, file)
    return reading.as_data(translator_of(plugin, say.language))


def _evaluate(say: Translator, folder: Folder) -> Evaluation:
    return run_spec(SPEC, Sources(None, folder), _registry, progress=_progress(say))


def summarise(say: Translator, folder: Folder) -> Summary:
    """The codes for the panel."""
    return summary_of(_evaluate(say, folder))


def make(say: Translator, folder: Folder, extension: str) -> Output:
    """The report in one format."""
    import pypdfium2

    from ..render.outputs import render_outputs
    from ..render.pdf.layout import has_pango

    if extension == "pdf" and not has_pango():
        return Output(None)
    [content] = render_outputs(_evaluate(say, folder), [Path(f"report.{extension}")], _progress(say)).values()
    return Output(content, len(pypdfium2.PdfDocument(content)) if extension == "pdf" else 0)


def draw_page(say: Translator, pdf: bytes, number: int) -> bytes:
    """One page as PNG."""
    import pypdfium2

    page, picture = pypdfium2.PdfDocument(pdf)[number - 1], io.BytesIO()
    page.render(_PAGE_WIDTH / page.get_width()).to_pil().save(picture, "PNG", compress_level=1)
    return picture.getvalue()


def open_spec(say: Translator, name: str, files: Mapping[str, bytes]) -> OpenedSpec:
    """The spec of this name among `files`."""
    spec = load_spec(name, Sources(None, files))
    return OpenedSpec(spec.report, spec.analyses, files)


def open_pdf(say: Translator, name: str, content: bytes) -> OpenedSpec:
    """The spec that a PDF carries."""
    from ..audit.reproduce import gather_sources
    from ..record.container import Container, require_record

    remedy = Text("Drop a PDF that asrp-report wrote, with its sources attached.")
    record = require_record(Container(content, name), remedy)
    stored, manifest = gather_sources(record, ()), record.manifest
    if manifest.sources[0].reference not in stored:
        raise InputError(Problem(Text("The PDF's record is damaged."), remedy, name))
    opened = open_spec(say, manifest.sources[0].reference, stored)
    return opened._replace(report={**opened.report, "date": manifest.in_force.date})


def verify(say: Translator, name: str, content: bytes, data: Sequence[bytes]) -> "Audit":
    """Verifies a PDF. `data` are files that it names but does not carry."""
    from .audits import verification

    _progress(say)(Text("Recomputing the report and comparing its pages."))
    return verification(name, content, data, _registry, say)


def compare(say: Translator, files: Mapping[str, bytes], is_swapped: bool) -> "Audit":
    """Compares two PDFs."""
    from .audits import comparison

    return comparison(files, is_swapped, say)

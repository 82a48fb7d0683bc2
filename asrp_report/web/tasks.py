"""What the working process does. Every task takes a translator first, and reads no file but those handed to it."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..inputs.options import ReadOptions
from ..model.errors import InputError, PluginError, Problem
from ..model.settings import parse_settings
from ..run.registry import LoadedPlugin, Registry
from ..run.stock.register import REGISTER
from ..spec.loader import load_spec
from ..spec.sources import Sources
from ..system.interruptions import OUT_OF_MEMORY, is_out_of_memory
from ..wording.catalogue import read_catalogue
from ..wording.text import Phrase, Text
from ..wording.translator import Translator
from .outcomes import SPEC, Audit, Failure, Fault, Fits, Folder, Made, Opened, Summary

if TYPE_CHECKING:
    from ..run.evaluation import Evaluation

_PAGE_WIDTH = 1400  # pixels
_SMALL_FILE, _ROWS_TRIED = 100_000, 200
_registry: Registry
_report_step: Callable[[str], object]


def prepare(plugin_folders: Sequence[Path], steps: Any) -> None:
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
        faults = [_fault(problem, say) for problem in error.problems]
        return Failure(faults, refused, error.total - len(faults))
    except Exception as error:
        cause = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
        text = Text("The program failed, through no fault of your entries ({cause}).", cause=cause)
        return Failure([Fault(OUT_OF_MEMORY if is_out_of_memory(error) else text)])


def _fault(problem: Problem, say: Translator) -> Fault:
    if problem.setting and problem.file in (SPEC, None):
        return Fault(Problem(problem.message, problem.remedy).describe(say), problem.setting)
    text = replace(problem, file=None if problem.file == SPEC else problem.file).describe(say)
    return Fault(text, None, problem.file, problem.sheet, problem.row, problem.column)


@cache
def translator_of(plugin: LoadedPlugin | None, language: str) -> Translator:
    return Translator(language, read_catalogue(plugin.folder, language) if plugin else {})


def _progress(say: Translator) -> Callable[[Phrase], object]:
    return lambda step: _report_step(say(step))


def try_sample(say: Translator, name: str) -> None:
    """Loads all that this analysis loads on first use."""
    from ..starters.sample import sample_files

    if files := sample_files(_registry.get(name)):
        summarise(say, Folder(files.pop(SPEC), files))


def load_layout(say: Translator) -> None:
    from ..render.pdf.warm_up import warm_up

    warm_up()


def fits(say: Translator, file: str, content: bytes) -> Fits:
    """A file that holds no table at all is refused."""
    from ..inputs.reader import examine

    found: Fits = {}
    unreadable, content = None, _beginning(say, file, content)
    for plugin in _registry.plugins.values():
        _progress(translator_of(plugin, say.language))(Text("Trying: {title}", title=plugin.info.title))
        with suppress(PluginError), plugin.blamed("reading"):
            for declared in plugin.inputs():
                reading = examine(file, content, declared, ReadOptions())
                found[plugin.name, declared.name] = reading.fit
                if not (reading.sheets or reading.log.doubts):
                    unreadable = reading
        if unreadable and not any(found.values()):
            unreadable.result()
    return found | {(None, REGISTER.name): examine(file, content, REGISTER, ReadOptions()).fit}


def _beginning(say: Translator, file: str, content: bytes) -> bytes:
    """Of a large file, the first rows of its longest sheet, so that it is not read anew for every input."""
    from ..inputs.reader import examine

    if len(content) <= _SMALL_FILE:
        return content
    _progress(say)(Text("Reading: {file}", file=file))
    grids = [sheet.grid for sheet in examine(file, content, REGISTER, ReadOptions()).sheets if sheet.grid]
    if not grids:
        return content
    grid, text = max(grids, key=len), io.StringIO()
    csv.writer(text).writerows(grid.texts(index) for index in range(min(len(grid), _ROWS_TRIED)))
    return text.getvalue().encode()


def read(
    say: Translator,
    name: str,
    table: str,
    file: str,
    content: bytes,
    options: ReadOptions,
    values: Mapping[str, Any],
) -> dict[str, Any]:
    """The reader's account of one input. `values` are the analysis's settings, which may give units."""
    from ..inputs.reader import examine

    plugin, settings = _registry.get(name), None
    with suppress(InputError):
        settings = parse_settings(plugin.settings_model(), values, SPEC)
    declared = next(declared for declared in plugin.inputs() if declared.name == table)
    _progress(say)(Text("Reading: {file}", file=file))
    with plugin.blamed(f"reading {table}"):
        reading = examine(file, content, declared, options, settings, file)
    return reading.as_data(translator_of(plugin, say.language))


def read_register(say: Translator, file: str, content: bytes, options: ReadOptions) -> dict[str, Any]:
    from ..inputs.reader import examine

    _progress(say)(Text("Reading: {file}", file=file))
    as_run = options.changed({"fill_down": bool(options.fill_down)})  # a register is not filled down unasked
    return replace(examine(file, content, REGISTER, as_run, None, file), options=options).as_data(say)


def _evaluate(say: Translator, folder: Folder) -> "Evaluation":
    from ..run.pipeline import run_spec

    return run_spec(SPEC, Sources(None, folder.contents), _registry, progress=_progress(say))


def summarise(say: Translator, folder: Folder) -> Summary:
    from .summary import summary_of

    return summary_of(_evaluate(say, folder))


def make(say: Translator, folder: Folder, extension: str) -> Made:
    from ..render.outputs import render_outputs

    if extension == "pdf":
        from ..render.pdf.layout import has_pango

        if not has_pango():
            return Made(None)
    [content] = render_outputs(_evaluate(say, folder), [Path(f"report.{extension}")], _progress(say)).values()
    if extension != "pdf":
        return Made(content)
    import pypdfium2

    return Made(content, len(pypdfium2.PdfDocument(content)))


def draw_page(say: Translator, pdf: bytes, number: int) -> bytes:
    import pypdfium2

    page, picture = pypdfium2.PdfDocument(pdf)[number - 1], io.BytesIO()
    page.render(_PAGE_WIDTH / page.get_width()).to_pil().save(picture, "PNG", compress_level=1)
    return picture.getvalue()


def open_spec(say: Translator, name: str, files: Mapping[str, bytes]) -> Opened:
    spec = load_spec(name, Sources(None, files))
    return Opened(spec.report, spec.analyses, files)


def open_pdf(say: Translator, name: str, content: bytes) -> Opened:
    from ..audit.reproduce import gather_sources
    from ..record.container import Container, require_record

    remedy = Text("Drop a PDF that asrp-report wrote, with its sources attached.")
    record = require_record(Container(content, name), remedy)
    stored, manifest = gather_sources(record, ()), record.manifest
    if manifest.sources[0].reference not in stored:
        raise InputError(Problem(Text("The PDF's record is damaged."), remedy, name))
    opened = open_spec(say, manifest.sources[0].reference, stored)
    return opened._replace(report={**opened.report, "date": manifest.in_force.date})


def verify(say: Translator, name: str, content: bytes, data: Sequence[bytes]) -> Audit:
    from .audits import verification

    _progress(say)(Text("Recomputing the report and comparing its pages."))
    return verification(name, content, data, _registry, say)


def compare(say: Translator, files: Mapping[str, bytes], is_swapped: bool) -> Audit:
    from .audits import comparison

    return comparison(files, is_swapped, say)

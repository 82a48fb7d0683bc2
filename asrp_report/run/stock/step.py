"""The step of a run that reads the register and the previous report, and later compares the codes with them."""

from dataclasses import replace

from ...spec.keys import ReportSettings
from ...spec.sources import Sources
from ...wording.text import Say
from ..evaluation import Evaluation
from ..reading import Faults
from .comparison import changes_of
from .names import ItemNames
from .previous import kept_file, matched_items, read_previous
from .register import read_register


class StockStep:
    """Reads at once, so that the faults of these files are reported with all the others."""

    def __init__(self, report: ReportSettings, spec: str, sources: Sources, faults: Faults, say: Say) -> None:
        self._register = self._previous = None
        with faults.gathering(say, spec):
            if report.register is not None:
                self._register = read_register(report.register, sources, spec)
        with faults.gathering(say, spec):
            if report.previous:
                self._previous = read_previous(report.previous, sources)

    def compared(self, evaluation: Evaluation) -> Evaluation:
        names = ItemNames(evaluation.items, evaluation.report)
        files, previous, matched = list(evaluation.files), None, {}
        if self._previous:
            file, previous = self._previous
            matched = matched_items(previous, names, evaluation.date)
            files.append(kept_file(file, previous, matched))
        changes = changes_of(evaluation, names, self._register, previous, matched)
        return replace(evaluation, files=files, changes=changes)

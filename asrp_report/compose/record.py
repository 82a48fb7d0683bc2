"""The appendix that ties the report to its sources and its software."""

from ..evaluation import Evaluation
from ..wording.text import Text
from .blocks import FrameTable, Part


def record_appendix(evaluation: Evaluation) -> Part:
    rows = [[file.name, file.sha256] for file in evaluation.files]
    table = FrameTable(
        "@files", Text("Source files"), [Text("File"), "SHA-256"], rows, uncut=True, role="record"
    )
    return Part(Text("Record of sources and software"), [table], "@record", "appendix")

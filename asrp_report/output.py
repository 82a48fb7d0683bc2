"""Writes a report in the formats that the file names ask for."""

from collections.abc import Sequence
from pathlib import Path

from .evaluation import Evaluation
from .result import result_of, to_json


def write_outputs(evaluation: Evaluation, paths: Sequence[Path]) -> None:
    for path in paths:
        path.write_bytes(to_json(result_of(evaluation)))

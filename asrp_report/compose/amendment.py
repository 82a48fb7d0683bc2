"""The page that says what changed since the report that this one supersedes."""

from ..evaluation import Evaluation
from .blocks import Part


def amendment_parts(evaluation: Evaluation) -> list[Part]:
    return []

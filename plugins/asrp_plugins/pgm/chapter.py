"""Hands each kind of finding to its chapter."""

from asrp_report import Chapter

from .cep.chapter import cep_chapter
from .cep.solution import CepSolution
from .rate.chapter import rate_chapter
from .rate.solution import RateSolution
from .unjudged import Estimate, estimate_chapter


def chapter_of(detail: RateSolution | CepSolution | Estimate) -> Chapter:
    if isinstance(detail, RateSolution):
        return rate_chapter(detail)
    return cep_chapter(detail) if isinstance(detail, CepSolution) else estimate_chapter(detail)

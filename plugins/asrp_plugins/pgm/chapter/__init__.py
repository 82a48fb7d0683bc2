"""The chapter of a hit-rate trial, of a trial of distances, or of results without a requirement."""

from asrp_report import Chapter, CodeLook

from ..model import AnyTrial, CepTrial, RateTrial
from .distances import cep_chapter
from .hits import rate_chapter
from .unjudged import unjudged_chapter


def chapter_of(trial: AnyTrial, look: CodeLook) -> Chapter:
    """`look` is that of the item's code, in which the figure shows the shots."""
    if isinstance(trial, RateTrial):
        return rate_chapter(trial, look)
    return cep_chapter(trial, look) if isinstance(trial, CepTrial) else unjudged_chapter(trial, look)

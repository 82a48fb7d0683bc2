"""Reasons to doubt the result."""

from collections.abc import Sequence
from dataclasses import replace

from asrp_report import Caution, InputTable

from ..model.records import Detail
from ..wording import Wording
from .data import data_cautions
from .model import model_cautions

_ALLOWED_FOR = {"bunched", "few_failures"}
_MAY_BE_BETTER = {"ends_missing", "periodic_in_counts", "periodic_part_unmatched", "usage_out_of_order"}
_ABOUT_WEAR = {"wearing_out", "poor_fit", "no_trend_fit", "trend_untested"}
_MAY_BE_WORSE = {"latest_period_misses", "log_incomplete", "records_outside_periods", "data_ends_later"}
_HARMLESS_TO = {"met": _MAY_BE_BETTER, "missed": _MAY_BE_WORSE | _ABOUT_WEAR, "open": _ABOUT_WEAR}
"""A doubt that points the same way as the verdict cannot change the decision."""


def cautions_of(
    detail: Detail, words: Wording, periodic_parts: Sequence[str], data: InputTable, year: int
) -> list[Caution]:
    """The doubts about the model, then those about the data. `year` is that of the report."""
    cautions = [
        *model_cautions(detail.assessment, words),
        *data_cautions(detail.records, data, periodic_parts, words, year),
    ]
    harmless = _ALLOWED_FOR | _HARMLESS_TO.get(detail.assessment.verdict, set())
    return [replace(caution, decisive=False) if caution.id in harmless else caution for caution in cautions]

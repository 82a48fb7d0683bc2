"""Compares the sentences in source code with a catalogue."""

import re
from pathlib import Path

from ..wording.catalogue import core_catalogue, field_names, read_catalogue
from ..wording.extraction import form_words_in, is_worded, source_files, templates_in


def catalogue_faults(templates: set[str], own: dict[str, str], inherited: dict[str, str]) -> list[str]:
    """The sentences that `own` and `inherited` lack, and the entries of `own` that are unused or garbled."""
    return [
        *(f"missing: {template}" for template in sorted(templates - own.keys() - inherited.keys())),
        *(f"unused: {template}" for template in sorted(own.keys() - templates) if is_worded(template)),
        *(f"other fields: {key}" for key, wording in own.items() if not _same_fields(key, wording)),
    ]


def _same_fields(template: str, wording: str) -> bool:
    """A translation may drop a field that only chooses an English plural, and no other."""
    printed = field_names(re.sub(r"\{[^{}]*\|[^{}]*\}", "", template))
    return printed <= field_names(wording) <= field_names(template)


def missing_translations(package: str | Path, language: str = "ko") -> list[str]:
    """Faults of a plugin folder's catalogue: sentences that it lacks, no longer needs, or garbles."""
    folder = Path(package)
    if not (sources := source_files(folder)):
        raise FileNotFoundError(
            f"{folder} is neither a plugin's package nor the folder beside a one-file plugin"
        )
    own = read_catalogue(folder, language)
    templates = templates_in(sources) | (form_words_in(sources) & own.keys())
    return catalogue_faults(templates, own, core_catalogue(language))

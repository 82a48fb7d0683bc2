"""Compares the sentences in source code with a catalogue."""

import ast
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..wording.catalogue import core_catalogue, field_names, read_catalogue


def templates_in(files: Iterable[Path]) -> set[str]:
    """Every literal `Text` template and setting description that holds a word to translate."""
    trees = (ast.parse(file.read_text("utf-8")) for file in files)
    literals = {literal for tree in trees for node in ast.walk(tree) for literal in _literals(node)}
    return set(filter(_is_worded, literals))


def _literals(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Call):
        name = getattr(node.func, "id", getattr(node.func, "attr", None))
        described = [keyword.value for keyword in node.keywords if keyword.arg == "description"]
        for argument in node.args[:1] if name == "Text" else described if name == "Field" else []:
            if isinstance(argument, ast.Constant) and isinstance(argument.value, str):
                yield argument.value


def catalogue_faults(templates: set[str], own: dict[str, str], inherited: dict[str, str]) -> list[str]:
    return [
        *(f"missing: {template}" for template in sorted(templates - own.keys() - inherited.keys())),
        *(f"unused: {template}" for template in sorted(own.keys() - templates) if _is_worded(template)),
        *(f"other fields: {key}" for key, wording in own.items() if not _same_fields(key, wording)),
    ]


def _is_worded(template: str) -> bool:
    return bool(re.search("[A-Za-z]", re.sub(r"\{[^}|]*\}", "", template)))


def _same_fields(template: str, wording: str) -> bool:
    """A translation may drop a field that only chooses an English plural, and no other."""
    printed = field_names(re.sub(r"\{[^{}]*\|[^{}]*\}", "", template))
    return printed <= field_names(wording) <= field_names(template)


def missing_translations(package: str | Path, language: str = "ko") -> list[str]:
    """Faults of a plugin folder's catalogue: sentences that it lacks, no longer needs, or garbles."""
    folder = Path(package)
    if not (sources := [*folder.rglob("*.py"), *folder.parent.glob(f"{folder.name}.py")]):
        raise FileNotFoundError(
            f"{folder} is neither a plugin's package nor the folder beside a one-file plugin"
        )
    templates = templates_in(sources)
    return catalogue_faults(templates, read_catalogue(folder, language), core_catalogue(language))

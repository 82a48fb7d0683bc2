"""A one-shot command has no spec, so its problems name the options that stand for the spec's keys."""

import re
import tomllib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

from ..model.errors import Problem
from ..wording.text import Phrase, Say, Text

_PAIRED = {"columns": "--column", "where": "--where"}
_BARE_KEY = re.compile(r'(?<!["{])\b\w+\b(?! =)', re.ASCII)
"""A word that is neither quoted nor the start of a line for the spec."""


def flag_of(key: str) -> str:
    return "--" + key.replace("_", "-")


def with_flags(problem: Problem, settings: Collection[str], say: Say) -> Problem:
    """For a fault in the settings. A name of one word stays, since it may be an ordinary word of the sentence."""
    flags = {key: flag_of(key) for key in settings if "_" in key}

    def reworded(phrase: Phrase) -> str:
        return _BARE_KEY.sub(lambda word: flags.get(word[0], word[0]), say(phrase))

    setting = problem.setting and re.sub(r"^(report|\w+(?=\.(skip|keep)_rows))\.", "", problem.setting)
    remedy = problem.remedy and reworded(problem.remedy)
    return replace(
        problem,
        message=reworded(problem.message),
        remedy=remedy,
        file=None,
        setting=setting and flag_of(setting),
    )


def with_answers_as_options(problem: Problem, keys: Collection[str], say: Say) -> Problem:
    """For a question about a sheet. It stays as it is unless options for these `keys` can give every answer."""
    advice, _, answers = say(problem.remedy or "").partition(say(Text("In the spec, write what is true:")))
    lines = [_answer(line, keys) for line in answers.split("\n")[1:]]
    if not lines or None in lines:
        return problem
    request = advice + say(Text("Run the command again with what is true:"))
    return replace(problem, remedy="\n".join([request, *filter(None, lines)]))


def _answer(line: str, keys: Collection[str]) -> str | None:
    """The line is `label: key = value`, and both the label and the value may hold a colon."""
    for colon in re.finditer(": ", line):
        with suppress(tomllib.TOMLDecodeError):
            for key, value in tomllib.loads(line[colon.end() :]).items():
                is_possible = key in keys and value is not False
                return line[: colon.end()] + _options(key, value) if is_possible else None
    return None


def _options(key: str, value: object) -> str:
    if value is True:
        return flag_of(key)
    if isinstance(value, dict):
        texts = [f"{name}={one}" for name, given in value.items() for one in _listed(given)]
    elif all(isinstance(one, str) for one in _listed(value)):
        texts = [*map(str, _listed(value))]
    else:
        texts = [",".join(map(str, _listed(value)))]
    return " ".join(f"{_PAIRED.get(key, flag_of(key))} {_quoted(text)}" for text in texts)


def _listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _quoted(text: str) -> str:
    """In double quotes, which the shells of Windows know too."""
    return text if re.fullmatch(r"[\w/=.-]+", text) else '"{}"'.format(text.replace('"', '\\"'))

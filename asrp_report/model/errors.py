"""The two ways in which a run fails: bad input (exit 2) and a broken plugin (exit 1)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ..wording.text import Phrase, Say, Text

PROBLEMS_SHOWN = 20
_LONGEST_VALUE = 60


@dataclass(frozen=True)
class Problem:
    """One thing wrong with the input: what, the remedy, and as much of where as is known."""

    message: Phrase
    remedy: Phrase | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    setting: str | None = None
    value: object = None

    def describe(self, say: Say) -> str:
        """The problem as one line: where, what, and the remedy."""
        place = [
            self.file,
            self.sheet and Text('sheet "{name}"', name=self.sheet),
            self.row and Text("row {row}", row=self.row),
            self.column and Text('column "{name}"', name=self.column),
            self.setting and Text('setting "{name}"', name=self.setting),
            self.value is not None and Text('value "{value}"', value=_abridged(self.value)),
        ]
        where = ", ".join(say(part) for part in place if part)
        what = " ".join(say(part) for part in (self.message, self.remedy) if part)
        return f"{where}: {what}" if where else what

    def translated(self, say: Say) -> "Problem":
        """The same problem with its words fixed in one language."""
        return replace(self, message=say(self.message), remedy=self.remedy and say(self.remedy))


def _abridged(value: object) -> str:
    text = str(value)
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_VALUE])
    return shown + ("…" if len(text) > _LONGEST_VALUE else "")


class InputError(ValueError):
    """The spec, an option or a data file cannot be used. `total` counts the problems, listed or not."""

    def __init__(self, *problems: Problem, total: int = 0, language: str = "en") -> None:
        super().__init__(*problems)
        self.problems = problems
        self.total = max(total, len(problems))
        self.language = language

    def __str__(self) -> str:
        from ..wording.translator import Translator

        say = Translator(self.language)
        lines = [problem.describe(say) for problem in self.problems[:PROBLEMS_SHOWN]]
        if self.total > len(lines):
            lines.append(say(Text("… and {n:,} more.", n=self.total - len(lines))))
        if self.total > 1:
            lines = [say(Text("{n:,} problems were found.", n=self.total)), *(f"  {x}" for x in lines)]
        return "\n".join(lines)


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """Have an input error raised inside print itself in this language."""
    try:
        yield
    except InputError as error:
        error.language = language or error.language
        raise


class PluginError(RuntimeError):
    """A plugin could not be loaded, or failed on input that it had accepted."""

"""What `verify` and `diff` find, as data for a page."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..audit.answers import alarms, answers
from ..audit.comparison import compare_reports
from ..audit.outcome import VERDICTS, Check
from ..audit.verify import verify
from ..record.container import Container
from ..record.results import read_issue
from ..run.registry import Registry
from ..wording.text import Phrase, Text
from ..wording.translator import Translator

_MOST_LINES = 200
_TONES = {"intact": "good", "altered": "bad", "misprinted": "bad"}


class Finding(NamedTuple):
    """One line of a verification or a comparison."""

    text: str
    details: Sequence[str] = ()
    status: str = ""


class Audit(NamedTuple):
    """A verification or a comparison, in the page's language. `tone` is the class that colours its headline."""

    headline: str
    tone: str
    sections: Sequence[tuple[str, str, Sequence[Finding]]]
    """Each with its title and its answer."""
    notes: Sequence[str]


def verification(name: str, pdf: bytes, data: Sequence[bytes], registry: Registry, say: Translator) -> Audit:
    """Any alarms, then the answer to each question about the PDF."""

    def findings(checks: Sequence[Check]) -> list[Finding]:
        return [Finding(say(c.text), _lines(c.details, c.topic != "codes", say), c.status) for c in checks]

    outcome = verify(Container(pdf, name), registry, language=say.language, data=data)
    sections = [("", "", findings(alarms(outcome)))] if alarms(outcome) else []
    sections += [(say(a.question), say(a.reply), findings(a.checks)) for a in answers(outcome)]
    tone = _TONES.get(outcome.verdict, "warn")
    return Audit(say(VERDICTS[outcome.verdict]), tone, sections, [*map(say, outcome.notes)])


def comparison(files: Mapping[str, bytes], is_swapped: bool, say: Translator) -> Audit:
    """From the earlier date to the later, unless `is_swapped`."""
    issues = {name: read_issue(content, name) for name, content in files.items()}
    old, new = sorted(issues, key=lambda name: issues[name].result.report.date)[:: -1 if is_swapped else 1]
    compared = compare_reports(issues[old], issues[new])
    sections = [("", say(compared.reassurance), list[Finding]())] if compared.reassurance else []
    sections[:0] = [("", "", [Finding(say(warning), status="altered")]) for warning in compared.warnings]
    sections += [
        (say(title), "", [Finding(line) for line in _lines(lines, may_be_cut, say)])
        for title, lines, may_be_cut in compared.lists
    ]
    return Audit(f"{old} → {new}", "plain", sections, [])


def _lines(lines: Sequence[Phrase], may_be_cut: bool, say: Translator) -> list[str]:
    shown = [say(line) for line in (lines[:_MOST_LINES] if may_be_cut else lines)]
    return shown + [say(Text("… and {n:,} more.", n=len(lines) - len(shown)))] * (len(lines) > len(shown))

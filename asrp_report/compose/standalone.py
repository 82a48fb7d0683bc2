"""A document in the report's frame that is not itself an evaluation: a validation, an overview."""

from collections.abc import Sequence
from dataclasses import replace

from ..run.evaluation import Evaluation
from ..run.pipeline import today
from ..run.policy import default_policy_file, read_policy
from ..spec.keys import ReportSettings
from ..wording.text import Text
from ..wording.translator import Translator
from .assemble import assemble
from .blocks import FrameBlock
from .elements import Document
from .outline import Outline


def standalone_document(
    report: ReportSettings,
    title: Text,
    front: Sequence[FrameBlock],
    body: Sequence[FrameBlock],
    is_signed: bool,
) -> Document:
    """One that `is_signed` has an approval block and contents."""
    say = Translator(report.language)
    frame = Evaluation(report, report.date or today(), say, read_policy(default_policy_file()), (), ())
    document = assemble(frame, title, Outline(front, is_signed, body, (), {}))
    cover = replace(
        document.cover,
        kicker=say(Text("Ammunition Stockpile Reliability Program")),
        fields=replace(document.cover.fields, rows=document.cover.fields.rows[1:]),  # it has no report number
        signatures=document.cover.signatures if is_signed else (),
        draft_note="",
    )
    return replace(document, cover=cover, header=say(frame.date))

"""What the decision sheet takes: the conclusion, the key figures and the figure."""

import math
from collections import Counter
from collections.abc import Sequence

from asrp_report import Evidence, Figure, ItemConclusions, KeyFigure, Text, Verdict, number
from asrp_report.kit import sentences

from ..figures.lots import trend_figure
from ..figures.process import reliability_figure
from ..model.study import Study
from ..wording import Words


def sets_storage_life(study: Study, item: ItemConclusions) -> bool:
    """Whether this analysis gives the item's shortest storage life, or one in a unit of its own."""
    return study.storage_life is not None and (
        study.settings.year is None or item.storage_life_source == item.title
    )


def marks_life(study: Study, item: ItemConclusions) -> bool:
    """Whether the figures of this analysis show the storage life."""
    return sets_storage_life(study, item) and not study.has_negligible_life


def name_in(item: ItemConclusions, words: Words) -> Text | str:
    """What tells this analysis from the others of its item."""
    return item.title if item.is_shared and words.settings.characteristic == "other" else words.characteristic


def conclusion(study: Study, evidence: Sequence[Evidence], item: ItemConclusions, words: Words) -> Text:
    """Where the lots stand on the report's date. The storage life, if there is one, is a key figure."""
    if study.data is None:
        return _of_published_model(study, item, words)
    life = None
    if study.settings.life_limit is None:
        life = Text("No limit was given, so there is no storage life.")
    elif study.storage_life is None:
        life = Text("The tests do not show a storage life.")
    elif study.has_negligible_life:
        life = Text("No storage life can be assured.")
    return sentences(_standing(evidence, item, words), None if item.is_shared else life)


def _of_published_model(study: Study, item: ItemConclusions, words: Words) -> Text:
    life = Text("**By the given model, the storage life is {life}.**", life=words.storage_life)
    return sentences(
        life if sets_storage_life(study, item) else None,
        Text("No lot was tested, so the model gives no code."),
    )


def _standing(evidence: Sequence[Evidence], item: ItemConclusions, words: Words) -> Text:
    count, total = Counter(map(_group, evidence)), len(evidence)
    groups = {
        "past": Text("at or past the limit"),
        "suspended": Text("not safe to use"),
        "missed": Text("outside the grade limits"),
        "open": Text("to be tested again"),
        "ending": Text("near the limit"),
    }
    states = {state: count[group] for group, state in groups.items() if count[group]}
    if total == 1 and states:
        return Text("**The lot is {state}.**", state=list(states))
    if parts := [Text("{n:,} {state}", n=n, state=state) for state, n in states.items()]:
        n = sum(states.values())
        if item.is_shared:
            return Text("**This characteristic calls for action on {n:,} of {total:,} {total:lot|lots}:** {parts:, }.",
                        n=n, total=total, parts=parts)  # fmt: skip
        return Text("**{n:,} of {total:,} {total:lot|lots} {n:needs|need} action:** {parts:, }.",
                    n=n, total=total, parts=parts)  # fmt: skip
    if count["none"]:
        return Text("**The lots cannot be judged without a limit and a horizon.**")
    if item.is_shared:
        return Text("**This characteristic calls for no action.**")
    return Text("**Every lot tested is fit for more than {horizon}.**", horizon=words.horizon)


def _group(evidence: Evidence) -> str:
    if evidence.below_disposal_limit:
        return "past"
    if evidence.safety:
        return "suspended"
    return "ending" if evidence.verdict == "met" and evidence.life_ends_soon else evidence.verdict


def key_figures(
    study: Study, evidence: Sequence[Evidence], item: ItemConclusions, words: Words
) -> list[KeyFigure]:
    """Each label stands alone, since the sheet of a shared item mixes the figures of its analyses."""
    figures = [_storage_life(study, item, words)]
    if study.data is not None:
        figures += [_worst_lot(study, evidence, item, words), _shortest_life(study, item, words)]
    elif not item.is_shared:
        median = words.duration(study.lives["b50"].estimate)
        figures.append(
            KeyFigure(Text("Median life (B50)"), median, Text("half of the lots have failed by then"))
        )
    return [figure for figure in figures if figure]


def _storage_life(study: Study, item: ItemConclusions, words: Words) -> KeyFigure | None:
    if item.is_shared or study.storage_life is None or study.has_negligible_life:
        return None
    basis = Text("9 in 10 untested lots last this long")
    if not (study.is_published or study.process_fails):
        basis = Text("for 9 in 10 untested lots, at {confidence} confidence", confidence=words.confidence)
    return KeyFigure(Text("Storage life"), words.storage_life, basis)


def _worst_lot(study: Study, evidence: Sequence[Evidence], item: ItemConclusions, words: Words) -> KeyFigure:
    """Against the limit; or against the grade limit, if that is the one that it misses."""
    settings, direction = study.settings, study.direction
    lot = max(study.lots, key=lambda lot: direction * lot.mean)
    inside, in_grade = ("<", "≤") if direction > 0 else (">", "≥")
    against: Text | None = Text("required {sign} {limit}", sign=inside, limit=words.limit)
    verdict: Verdict | None = "met" if all(found.verdict == "met" for found in evidence) else None
    line = settings.grade_line
    if lot.state == "past_limit":
        verdict = "missed"
    elif lot.state == "outside_grade" and line is not None and direction * (lot.mean - line) > 0:
        against = Text("required {sign} {limit}", sign=in_grade, limit=words.amount(number(line)))
        verdict = "missed"
    elif settings.life_limit is None:
        against = None
    name = name_in(item, words)
    label = Text("{name}, worst lot", name=name) if len(study.lots) > 1 else name
    return KeyFigure(label, words.amount(words.mean(lot)), against, verdict)


def _shortest_life(study: Study, item: ItemConclusions, words: Words) -> KeyFigure | None:
    """Of the item's lots that stay in store. Only the analysis that shows this life states it."""
    lives = [(found.life_left, name, found.life_source) for (_, name), found in item.subjects.items()]
    life, name, source = min(((x, n, s) for x, n, s in lives if x is not None), default=(None, None, None))
    if life is None or math.isinf(life) or source != item.title or study.settings.year is None:
        return None
    against = Text("{name}, of the lots kept", name=name)
    left = words.duration(words.assured(life * study.settings.year))
    return KeyFigure(Text("Shortest life left"), left, against)


def main_figure(study: Study, item: ItemConclusions, words: Words) -> Figure | None:
    """The tests against the limit; without tests, the reliability that the given model foretells."""
    if study.data is None:
        return reliability_figure(study, marks_life(study, item), words, height_mm=85)
    return trend_figure(study, item, marks_life(study, item), words)

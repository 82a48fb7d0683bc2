"""The results: the trend with age, the functional grades and the life."""

from asrp_report import Block, ItemConclusions, Ref, Section, Text, number, p_value
from asrp_report.kit import sentences

from ..figures.lots import grade_figure
from ..figures.process import reliability_figure
from ..model.study import Study
from ..tables import lives_table
from ..wording import Words
from .summary import marks_life, sets_storage_life


def results(study: Study, item: ItemConclusions, words: Words) -> list[Block]:
    """The sections that this data gives."""
    sections = [
        Section(Text("Trend with age"), _trend(study, words), "trend-with-age"),
        Section(Text("Functional grade"), _grades(study, item, words), "functional-grade"),
        Section(Text("Life"), _life(study, item, words), "life"),
    ]
    return [section for section in sections if section.blocks]


def _trend(study: Study, words: Words) -> list[Block]:
    if study.data is None:
        return []
    shown = Text("{figure} shows every test.", figure=Ref("trend"))
    return [sentences(shown, _trend_finding(study, words), _bend(study))]


def _trend_finding(study: Study, words: Words) -> Text:
    life = study.trend_life.estimate
    if study.trend is None:
        return Text("There are too few tests, or too few different ages, to fit a trend.")
    if not study.shows_trend:
        return Text("Over the ages tested, the mean shows no significant trend.")
    if life is None:
        return Text("The mean changes significantly with age.")
    if life == 0:
        return Text("The trend of the mean is past the limit at every age.")
    return Text("The trend reaches {limit}, the limit at which life ends, at an age of {life}.",
                limit=words.limit, life=words.duration(life))  # fmt: skip


def _bend(study: Study) -> Text | None:
    if study.p_bend is None:
        return None
    p = p_value(study.p_bend, named=True)
    if study.bends:
        return Text("The curve fits significantly better than a straight line ({p}).", p=p)
    return Text("A straight line fits about as well as the curve ({p}).", p=p)


def _grades(study: Study, item: ItemConclusions, words: Words) -> list[Block]:
    if not study.lots or study.settings.grade_points is None:
        return []
    outside = Text(
        "{n:,} of {total:,} {total:lot|lots} {n:lies|lie} outside the grade limits.",
        n=sum(not lot.within_grade for lot in study.lots),
        total=len(study.lots),
    )
    age = study.three_sd_life.estimate if study.settings.grade_curve is None else None
    leaves = Text("The trend crosses them at an age of {age}.", age=words.duration(age)) if age else None
    text = sentences(outside, leaves, _grade_limits(study, words))
    if all(lot.sd is None for lot in study.lots):
        return [text]
    shown = Text("{figure} shows each lot's latest test.", figure=Ref("grades"))
    return [sentences(text, shown), grade_figure(study, item, outside, words)]


def _grade_limits(study: Study, words: Words) -> Text:
    settings = study.settings
    if settings.grade_curve is not None or settings.grade_range is None:
        return Text(
            "The grade limits are the given curve of standard deviation against offset from the reference."
        )
    low, high, sd = (words.amount(number(x)) for x in (*settings.grade_range, settings.max_sd))
    return Text("The grade limits allow a mean from {low} to {high}, and a standard deviation of up to {sd}.",
                low=low, high=high, sd=sd)  # fmt: skip


def _life(study: Study, item: ItemConclusions, words: Words) -> list[Block]:
    if study.settings.life_limit is None:
        return []
    table = lives_table(study, sets_storage_life(study, item), words)
    listed = Text("{table} gives the ages at which lots reach the limit.", table=Ref("lives"))
    text = sentences(_basis(study, item, words), listed if table else None)
    blocks: list[Block] = [table] if table else []
    if study.data is not None and study.has_sound_lives and sets_storage_life(study, item):
        text = sentences(text, Text("{figure} shows reliability against age.", figure=Ref("reliability")))
        blocks.append(reliability_figure(study, marks_life(study, item), words))
    return [text, *blocks]


def _basis(study: Study, item: ItemConclusions, words: Words) -> Text:
    if study.fit is None:
        return Text("No gamma process could be fitted, so there is no B10 life.")
    if study.storage_life is None:
        return Text("The gamma process fails a check, so it gives no storage life.")
    if not sets_storage_life(study, item):
        return Text("This characteristic does not set the storage life: another ({source}) gives a shorter one.",
                    source=item.storage_life_source)  # fmt: skip
    if study.has_negligible_life:
        return Text("One lot in ten may reach the limit of {limit} almost at once.", limit=words.limit)
    if study.process_fails:
        basis = Text(
            "The gamma process fails a check. So the storage life, {life}, is the shortest of several bounds on the "
            "age by which one lot in ten reaches the limit.",
            life=words.storage_life,
        )
    elif study.is_published:
        basis = Text("The storage life is B10, the age by which one lot in ten reaches the limit of {limit}.",
                     limit=words.limit)  # fmt: skip
    else:
        basis = Text(
            "One lot in ten reaches the limit by {b10} (B10). The storage life is the lower bound of that age, {life}.",
            b10=words.duration(study.lives["b10"].estimate),
            life=words.storage_life,
        )
    tested = Text("It applies to untested lots. A tested lot goes by its own remaining life.")
    return sentences(basis, tested if study.lots else None)

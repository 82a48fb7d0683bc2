"""The table of the lots."""

from asrp_report import ItemConclusions, Table, Text, number, percent
from asrp_report.kit import sentences

from .model.study import Study
from .wording import meaning_of_bounds, measure, rounded_down, time_unit, with_unit, yearly_changes


def lots_table(study: Study, item: ItemConclusions) -> Table:
    """Each lot's latest test and its life, the most severe code first. Empty columns are left out."""
    settings, lots, ageing = study.settings, study.lots, study.ageing
    means = [measure(lot.mean, settings) for lot in lots]
    columns: dict[Text, list[object]] = {
        Text("Lot"): [lot.name for lot in lots],
        Text("Sample"): [lot.tested for lot in lots],
        Text("Within the limits"): [lot.within for lot in lots],
        with_unit(Text("Mean"), settings.unit): [*means],
        Text("Standard deviation"): [number(lot.sd, means[0].decimals) for lot in lots],
    }
    for side, header in enumerate((Text("Lower tolerance bound"), Text("Upper tolerance bound"))):
        bounds = [lot.bounds(settings)[side] for lot in lots]
        columns[header] = [None if bound is None else measure(bound, settings) for bound in bounds]
    columns[with_unit(Text("Age at the test"), time_unit(settings))] = [rounded_down(lot.age) for lot in lots]
    if ageing and ageing.drift.lines.model == "separate":
        changes = dict(zip(ageing.drift.lines.lots, yearly_changes(ageing, settings), strict=True))
        unit = "%" if settings.is_lognormal else settings.unit
        columns[with_unit(Text("Change in a year"), unit)] = [
            changes.get(place) for place in range(len(lots))
        ]
    columns[with_unit(Text("Storage life"), time_unit(settings))] = [rounded_down(lot.life) for lot in lots]

    columns = {header: cells for header, cells in columns.items() if cells.count(None) < len(lots)}
    rows = sorted(zip(*columns.values(), strict=True), key=lambda row: -item.look(row[0]).severity)
    level = Text(
        "Each bound holds at {confidence} confidence.", confidence=percent(settings.confidence, None)
    )
    meaning = meaning_of_bounds(settings)
    note = meaning and sentences(meaning, level)
    return Table("lots", Text("Each lot at its latest test"), list(columns), rows, note=note)

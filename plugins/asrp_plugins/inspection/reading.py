"""Checks the rows, and joins the stages of each inspection."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from asrp_report import InputError, InputTable, Problem, Text

from .model.lots import Inspection, Lot, Sample
from .model.plans import Plan


def _filled_in(table: InputTable) -> pd.DataFrame:
    """Every row gets a stage. A year without a day sorts as 1 January, and `has_day` is then false."""
    rows = table.frame
    days = rows["date"].fillna(table.dates("test_year"))
    years = pd.to_datetime(rows["test_year"].astype("string"), format="%Y").astype(days.dtype)
    return rows.assign(
        stage=rows["stage"].fillna("1").astype(int), date=days.fillna(years), has_day=days.notna()
    )


def check_rows(table: InputTable) -> Iterator[Problem]:
    """The faults that can be told without the plan."""
    rows = _filled_in(table)
    is_repeated = rows["lot"].isin(rows["lot"][rows.duplicated(["lot", "stage"])])
    correct = Text("Correct one of the two.")
    checks = [
        (rows["critical"] + rows["major"] + rows["minor"] > rows["sample_size"], "sample_size",
         Text("There are more defectives than rounds."), Text("Count each round once, under its worst defect.")),
        (rows["sample_size"] > rows["lot_size"], "lot_size", Text("The lot is smaller than its sample."), correct),
        (rows["manufacture_year"] > rows["date"].dt.year, "manufacture_year",
         Text("The lot was made after its inspection."), correct),
        ((is_repeated & rows["date"].isna()) | rows.duplicated(["lot", "date", "stage"]), "date",
         Text("The latest inspection of this lot cannot be told."),
         Text("Give each inspection its own date and each stage its number, or add up a sample's parts.")),
    ]  # fmt: skip
    for is_faulty, column, message, remedy in checks:
        for row in rows.index[is_faulty.fillna(False)]:
            yield table.problem(row, column, message, remedy)


def read_lots(table: InputTable, plans: Sequence[Plan]) -> list[Lot]:
    """Each lot with its inspections, the latest last."""
    frame = _filled_in(table).assign(has_stage=table.frame["stage"].notna())
    # A lot with an undated row has only one inspection, so its stages give the order.
    is_dated = ~frame["lot"].isin(frame["lot"][frame["date"].isna()])
    frame = frame.assign(order=frame["date"].where(is_dated)).sort_values(["lot", "order", "stage"])
    rows = frame.astype(object).where(frame.notna(), None).to_dict("index")
    lots: dict[str, Lot] = {}
    problems: dict[str, Problem] = {}
    for label, row in rows.items():
        lot = lots.setdefault(row["lot"], Lot(row["lot"]))
        lot.made = lot.made or row["manufacture_year"]
        date = row["date"] and (row["date"].date() if row["has_day"] else row["date"].year)
        sample = Sample(date, *(row[name] for name in Sample._fields[1:]))
        if not row["has_stage"] and _awaits_its_next_stage(lot, sample):
            message = Text("The inspection before this row awaits its next stage, and this row has no stage.")
            remedy = Text("Give its number in a stage column, or 1 if a new inspection starts here.")
            problems.setdefault(lot.name, table.problem(label, "stage", message, remedy))
        if fault := _add(lot, sample, row["stage"], plans):
            problems.setdefault(lot.name, table.problem(label, *fault))
    if problems:
        raise InputError(*problems.values())
    return list(lots.values())


def _awaits_its_next_stage(lot: Lot, sample: Sample) -> bool:
    """Whether this sample, drawn by the end of the following year, may well be a later stage of the lot's latest."""
    if not lot.inspections or len(lot.latest.samples) == len(lot.latest.plan.stages):
        return False
    is_soon = (sample.year or 0) - (lot.latest.samples[-1].year or 0) <= 1
    # A copy, since the outcome is kept once it is worked out.
    return is_soon and replace(lot.latest).outcome in ("next_stage", "short")


def _add(lot: Lot, sample: Sample, stage: int, plans: Sequence[Plan]) -> tuple[str, Text, Text] | None:
    """Adds the sample to its inspection, or gives the column at fault, the message and the remedy."""
    give_a_plan = Text("Give the plan for such lots under plans_by_lot_size.")
    if stage == 1:
        size = sample.lot_size
        if size is None and plans[0].up_to:
            return "lot_size", Text("The plan depends on the size of the lot."), Text("Fill it in.")
        plan = next((p for p in plans if p.up_to is None or (size or 0) <= p.up_to), None)
        if plan is None:
            return "lot_size", Text("No plan covers a lot of this size."), give_a_plan
        lot.inspections.append(Inspection(plan))
    elif not lot.inspections or len(lot.latest.samples) != stage - 1:
        remedy = Text("Add the stage before it, or correct the dates. Every inspection starts at stage 1.")
        return "stage", Text("This stage does not follow the one before it."), remedy
    plan = lot.latest.plan
    if stage > len(plan.stages):
        remedy = Text("Give every stage of the plan under stages.")
        return "stage", Text("The plan has no such stage."), remedy
    drawn = plan.stages[stage - 1].sample_size
    if sample.sample_size > drawn:
        remedy = Text(
            "Give each stage its own row and its own counts, or judge the lot by the plan made for it."
        )
        return "sample_size", Text("The plan draws only {n:,} at this stage.", n=drawn), remedy
    if stage == 1 and sample.lot_size is not None and sample.lot_size < plan.largest_sample:
        message = Text("The plan's sample of {n:,} does not fit this lot.", n=plan.largest_sample)
        return "sample_size", message, give_a_plan
    lot.latest.samples.append(sample)
    return None

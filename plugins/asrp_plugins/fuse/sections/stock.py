"""How the tests cover the stock, and the next test."""

from functools import partial

from asrp_report import Block, Figure, Ref, Section, Strong, Table, Text, percent

from .. import figures
from ..analysis import Study
from ..phrases import sentences

_PURPOSES = {
    "untested": Text("Never tested"),
    "undecided": Text("Undecided"),
    "life_ending": Text("Storage life is ending"),
    "pooled_only": Text("Met only by pooling"),
    "overdue": Text("Not tested within the horizon"),
}


def stock_section(study: Study) -> list[Section]:
    if not (study.stock and study.coverage and study.year_stock):
        return []
    coverage, (lots, quantity) = study.coverage, study.stock.total
    held = (
        Text("{n:,} {n:lot|lots}", n=lots) if quantity is None else Text("{n:,} {n:round|rounds}", n=quantity)
    )
    finding = Text(
        "The stock is {held}: {pooled} in the pool, {alone} tested but outside it, and {untested} not "
        "covered by a test. {figure} sets each year's share of the stock beside its share of the rounds "
        "tested.",
        held=held,
        pooled=percent(coverage.pool_share, 0),
        alone=percent(round(1 - coverage.pool_share - coverage.untested_share, 12), 0),
        untested=percent(coverage.untested_share, 0),
        figure=Ref("stock-plot"),
    )
    alt = Text(
        "For each year of manufacture, a bar for its share of the stock and a marker for its share of the "
        "rounds tested."
    )
    figure = Figure(
        "stock-plot",
        Text("Stock against test coverage"),
        partial(figures.stock, study),
        alt=alt,
        height_mm=48,
    )
    blocks: list[Block] = [finding, figure]
    if any(amount.lots and lot not in study.stock.listed for lot, amount in study.lot_shares.items()):
        blocks.insert(
            1,
            Text(
                "A lot named in the results is taken to be one of its year's lots in stock. Where the "
                "recommendations count it by itself, they do not count it again under its year."
            ),
        )
    return [Section(Text("Stock"), blocks)]


def next_test_section(study: Study) -> list[Block]:
    if not (study.plan and study.stock):
        return []
    plan, all_lots = study.plan, study.stock.total.lots
    if not plan.samples:
        return [
            Section(
                Text("Sampling plan"),
                [
                    Text(
                        "No year in stock calls for a sample on the present evidence. Continue the routine "
                        "test cycle."
                    )
                ],
            )
        ]
    cost = Text("The inventory gives no number of lots, so the cost of testing every lot is unknown.")
    if all_lots:
        cost = Text(
            "That is {share} of the cost of testing every lot ({lots:,} {lots:lot|lots}, {rounds:,} rounds).",
            share=percent(plan.cost_ratio, 0),
            lots=all_lots,
            rounds=all_lots * plan.rounds_per_lot,
        )
    finding = Text(
        "The next test should take {each:,} {each:round|rounds} from each of {n:,} {n:lot|lots}, drawn at "
        "random within the years of {table}.",
        each=plan.rounds_per_lot,
        n=plan.lots,
        table=Ref("plan"),
    )
    rows: list[list[object] | Strong] = [
        [str(s.year), _PURPOSES[s.purpose], s.lots_in_stock, s.lots, s.rounds] for s in plan.samples
    ]
    rows.append(Strong([Text("Total"), "", "", plan.lots, plan.rounds]))
    headers = [Text("Year"), Text("Why"), Text("Lots in stock"), Text("Lots to sample"), Text("Rounds")]
    note = Text(
        "Where the stock allows, a year still to be shown gets enough lots to show the requirement met if "
        "no round fails, and an untested or undecided one at least two. Stock shown to miss is left out."
    )
    table = Table("plan", Text("Lots to sample next, the most urgent first"), headers, rows, note=note)
    return [Section(Text("Sampling plan"), [sentences(finding, cost), table])]

"""The tests, fits and breakdowns behind the results."""

from asrp_report import Block, Ref, Section, Text, number, p_value, percent
from asrp_report.kit import sentences

from .. import figures, tables
from ..model.ageing import Ageing
from ..model.assessment import Assessment


def appendix(found: Assessment) -> list[Block]:
    """Those sections that the data gives."""
    parts = (_lots, _homogeneity, _fits, _cycles, _stock)
    return [section for part in parts if (section := part(found))]


def _lots(found: Assessment) -> Section | None:
    if len(found.lots) < 2:
        return None
    spread = found.all.spread and Text(
        "The beta-binomial fit gives a mean failure rate of {mean}, and a correlation within lots of $ρ$ = "
        "{rho}. The dispersion is {dispersion}.",
        mean=percent(found.all.spread.mean_failure),
        rho=number(found.all.spread.rho, 3),
        dispersion=number(found.dispersion.factor, 2),
    )
    guide = Text("{table} gives each lot's own results, the worst first.", table=Ref("lots"))
    return Section(Text("Results of each lot"), [sentences(guide, spread), tables.lots(found)], "each-lot")


def _homogeneity(found: Assessment) -> Section | None:
    table = tables.homogeneity(found)
    if not table.rows:
        return None
    guide = Text(
        "{table} compares the groups. Finding no difference does not prove them equal.", table=Ref("tests")
    )
    contrast = Text(
        "Fisher's test of the pool against the rest gives {p}, but this contrast was chosen after seeing the "
        "data, so its p-value overstates the evidence.",
        p=p_value(found.contrast, significance=found.settings.significance, named=True),
    )
    return Section(
        Text("Homogeneity"), [sentences(guide, contrast if found.rest else None), table], "homogeneity"
    )


def _fits(found: Assessment) -> Section | None:
    if len(found.all.ageing.by_age) < 2:
        return None
    whole = Text("the data") if found.is_all_pooled else Text("the whole data set")
    finding = sentences(
        None if found.is_all_pooled else _trend(Text("the pool"), found.pool.ageing),
        _trend(whole, found.all.ageing),
        Text("{table} gives the fits.", table=Ref("fits")),
    )
    return Section(Text("Ageing fits"), [finding, tables.fits(found)], "ageing-fits")


def _trend(name: Text, ageing: Ageing) -> Text | None:
    if ageing.trend is None:
        return None
    significance = ageing.settings.significance
    p = p_value(ageing.trend.p_value, significance=significance, named=True)
    chi2, is_reversed = (
        number(ageing.trend.chi2, 2),
        ageing.trend.p_value < significance and not ageing.declines,
    )
    return sentences(
        Text("The trend test on {data} gives χ² = {chi2} ({p}).", data=name, chi2=chi2, p=p),
        Text("That trend is of fewer failures in older rounds.") if is_reversed else None,
    )


def _cycles(found: Assessment) -> Section | None:
    if len(found.all.cycles) < 2:
        return None
    guide = Text(
        "{figure} shows each cycle alone; {table} adds the cumulative and mixed figures.",
        figure=Ref("cycles-plot"),
        table=Ref("cycles"),
    )
    return Section(Text("Test cycles"), [guide, figures.cycles(found), tables.cycles(found)], "test-cycles")


def _stock(found: Assessment) -> Section | None:
    if not (found.coverage and len(found.year_stock) > 1):
        return None
    coverage, (lots, quantity) = found.coverage, found.stock.total
    held = (
        Text("{n:,} {n:lot|lots}", n=lots) if quantity is None else Text("{n:,} {n:round|rounds}", n=quantity)
    )
    finding = Text(
        "The stock is {held}: {pooled} in the pool, {alone} tested but outside it, and {untested} untested "
        "({figure}).",
        held=held,
        pooled=percent(coverage.pool_share, 0),
        alone=percent(round(1 - coverage.pool_share - coverage.untested_share, 12), 0),
        untested=percent(coverage.untested_share, 0),
        figure=Ref("stock-plot"),
    )
    counted = Text("A lot named in the results counts as one of its year's lots, and only once.")
    blocks: list[Block] = [
        sentences(finding, counted if found.stock.bulk and found.lots else None),
        figures.stock(found),
    ]
    return Section(Text("Coverage of the stock"), blocks, "stock")

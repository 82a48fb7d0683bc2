"""Reasons to trust the result less, those that bear most on the codes first."""

from collections.abc import Iterator

from asrp_report import Caution, Text, p_value, percent, spans
from asrp_report.kit import lot_names, sentences

from .model.assessment import Assessment
from .model.bounds import rate
from .model.counts import total
from .model.curves import MODELS
from .model.stock import Amount
from .wording import MODEL_NAMES, lower, pool_name, storage_life, subjects, upper


def cautions_of(found: Assessment) -> list[Caution]:
    """Every caution that applies."""
    checks = (_untested, _pool, _groups, _life, _borrowing, _disposal, _inventory, _lot_sizes, _data, _fits)
    return [caution for check in checks for caution in check(found)]


def _untested(found: Assessment) -> Iterator[Caution]:
    used_up = [year for year, amount in found.year_stock.items() if not amount.weight]
    years = [year for year, j in found.years.items() if not j.finding.rate and year not in used_up]
    lots = [lot for lot, j in found.lots.items() if not j.finding.rate and found.lot_years[lot] is None]
    if years or lots:
        text = Text(
            "No estimate in this report covers {which}, which is untested.", which=subjects(years, lots)
        )
        yield Caution("untested_stock", text, decisive=False)


def _inventory(found: Assessment) -> Iterator[Caution]:
    if not found.has_inventory:
        return
    years = [year for year in found.year_records if year not in found.year_stock]
    lots = [
        lot for lot in found.lots if ("lot", lot) not in found.amounts and found.lot_years[lot] not in years
    ]
    if years or lots:
        yield Caution(
            "not_in_inventory",
            Text(
                "The results include {which}, which the inventory does not list.", which=subjects(years, lots)
            ),
            Text("Its results are used, but it counts as no stock. Check the names and years."),
        )
    unlisted = {
        lot: found.amounts.get(("lot", lot)) for lot in found.lots_apart if lot not in found.stock.listed
    }
    unsplit = [
        lot for lot, amount in unlisted.items() if amount and (found.stock.has_quantity or not amount.lots)
    ]
    if unsplit:
        yield Caution(
            "stock_not_split",
            Text(
                "The inventory does not give the size of {which}, so the stock under each code is not exact.",
                which=lot_names(unsplit),
            ),
            Text("Such a lot has another verdict than the rest of its year. Give the inventory by lot."),
            decisive=False,
        )


def _passes_any(found: Assessment) -> bool:
    """Most doubts can change the decision only if some stock is met."""
    return any(judgement.verdict == "met" for judgement in found.subjects.values())


def _pool(found: Assessment) -> Iterator[Caution]:
    settings, latest = found.settings, found.item.finding
    if 2 * found.pool.rate.tested < found.all.rate.tested:
        share = percent(found.pool.rate.tested / found.all.rate.tested, 0, at_least=0.5)
        yield Caution(
            "pool_minority",
            Text("The pool holds only {share} of the rounds tested.", share=share),
            Text("The item reliability describes that part alone. Do not quote it for the whole stock."),
            decisive=False,
        )
    if found.excluded and len(found.pooled) == 1:
        yield Caution(
            "pool_single_year",
            Text(
                "The item reliability comes from one year, {year}, picked for being the best.",
                year=str(found.pooled[0]),
            ),
            Text(
                "The best of several samples tends to look better than it is. Confirm it with a new sample."
            ),
            decisive=_passes_any(found),
        )
    if found.pooled and latest.basis == "latest" and latest.rate:
        yield Caution(
            "latest_test_misses",
            Text(
                "The latest test, taken alone, misses the requirement (upper bound {high}).",
                high=upper(latest.rate, settings),
            ),
            Text(
                "The pooled bounds lean on earlier tests, and may no longer describe the stock. Retest it now."
            ),
            decisive=_passes_any(found),
        )


def _groups(found: Assessment) -> Iterator[Caution]:
    settings = found.settings
    if found.lots_differ:
        text = Text("Lots differ more than chance explains, so an untested lot may be worse than its year.")
        yield Caution("lots_differ", text, decisive=_passes_any(found))
    for key, text in (
        ("test_years", Text("The pooled results differ between test years ({p}).")),
        ("sources", Text("The pooled results differ between kinds of test ({p}).")),
    ):
        if (comparison := found.pool.homogeneity[key]).differs(settings.significance):
            p = p_value(comparison.p_value, significance=settings.significance, named=True)
            detail = Text(
                "The pool adds them up all the same. Check that the test conditions were alike, and whether "
                "the stock has changed."
            )
            yield Caution(f"{key}_differ", Text(text.template, p=p), detail, decisive=_passes_any(found))


def _borrowing(found: Assessment) -> Iterator[Caution]:
    """Only the study's rule lends without a guard."""
    required = found.settings.required_reliability
    which = found.named(lambda j: j.leans_on_others(required) or j.is_missed_by_others)
    if any(which) and not found.is_guarded:
        yield Caution(
            "rests_on_pooling",
            Text("For {which}, the verdict rests on pooling without a guard.", which=subjects(*which)),
            Text(
                "Poor stock among good then often passes, and a good lot takes a poor year's verdict. The "
                "default rule guards against both."
            ),
        )


def _disposal(found: Assessment) -> Iterator[Caution]:
    """The guard allows for lot spread, but only where the results name the lots."""
    years = [
        year
        for year, judgement in found.years.items()
        if judgement.finding.below_floor and not judgement.suspended
        if found.year_stock.get(year, Amount()).lots != 1
        if not found.is_guarded or len({r.lot for r in found.year_records.get(year, ())} - {None}) < 2
    ]
    if years:
        yield Caution(
            "disposal_by_year",
            Text(
                "Disposal of stock made in {years} is decided by year, so it includes any lot not sampled.",
                years=spans(years),
            ),
            Text(
                "Where lots vary, a sample of a few lots can condemn a year wrongly more often than the "
                "confidence suggests."
            ),
        )


def _lot_sizes(found: Assessment) -> Iterator[Caution]:
    assumed = found.lot_sizes.keys() - found.given_sizes.keys()
    if lots := [lot for lot, j in found.lots.items() if j.own and j.own.lot_size and lot in assumed]:
        yield Caution(
            "lot_size_assumed",
            Text("For {which}, the quantity in stock is taken as the lot size.", which=lot_names(lots)),
            Text(
                "If that quantity no longer includes the rounds tested, the bounds are too narrow. Give the "
                "size of the lot before sampling."
            ),
        )


def _life(found: Assessment) -> Iterator[Caution]:
    ageing = found.pool.ageing
    decides = any(j.life_ends_soon or j.is_past_life for j in found.subjects.values())
    if ageing.life and ageing.is_outside(ageing.life):
        life = storage_life(ageing.life)
        yield Caution(
            "life_extrapolated",
            Text(
                "The storage life of {life} years lies outside the ages that its curve was fitted to.",
                life=life,
            ),
            Text("It depends on the shape of the curve, which the data cannot confirm there."),
            decisive=decides,
        )
    if ageing.life is None and ageing.declines and found.settings.required_reliability:
        yield Caution(
            "life_unknown",
            Text("Reliability falls with age, but the data supports no curve and so no storage life."),
            Text(
                "The oldest stock may be at the end of its life although no verdict says so. Retest it soon."
            ),
            decisive=_passes_any(found),
        )
    is_pool_confounded = ageing.declines and len(found.pool.cycles) == 1
    if (len(found.all.cycles) == 1 and found.all.ageing.by_age) or is_pool_confounded:
        yield Caution(
            "age_confounded",
            Text(
                "With a single test year, the effect of age cannot be told from that of the year of "
                "manufacture."
            ),
            Text("Test the same years of manufacture again in a later year."),
            decisive=decides,
        )


def _data(found: Assessment) -> Iterator[Caution]:
    if accepted := total(r for r in found.pool.records if r.is_acceptance).tested:
        rest = total(r for r in found.pool.records if not r.is_acceptance)
        stored = rate(rest, found.settings.confidence) if rest.tested else None
        required = found.settings.required_reliability
        years = [y for y, rows in found.year_records.items() if all(r.is_acceptance for r in rows)]
        yield Caution(
            "acceptance_data",
            Text(
                "{n:,} {n:round comes|rounds come} from acceptance tests; without them the lower "
                "bound is {low}.",
                n=accepted,
                low=lower(stored, found.settings),
            )
            if stored
            else Text("The item reliability rests on acceptance tests only."),
            sentences(
                Text("Acceptance tests show the stock as made, not as it is after storage."),
                Text("No test after storage exists for {which}.", which=subjects(years)) if years else None,
            ),
            decisive=not stored
            or bool(years)
            or stored.verdict(required) != found.pool.rate.verdict(required),
        )
    if found.pooled and (undated := total(r for r in found.records if r.year is None).tested):
        yield Caution(
            "year_missing",
            Text(
                "{n:,} {n:round has|rounds have} no year of manufacture and so no place in the pool.",
                n=undated,
            ),
            Text("They count in the all-data figure, and their lots are judged alone. Add the years."),
            decisive=False,
        )
    if any(
        r.age is not None and r.year and r.test_year and abs(r.test_year - r.year - r.age) > 1
        for r in found.records
    ):
        yield Caution(
            "age_disagrees",
            Text("Some ages differ by over a year from the test year minus the year of manufacture."),
            Text("The ages were used as given. Check that they are in years."),
            decisive=found.pool.ageing.declines,
        )


def _fits(found: Assessment) -> Iterator[Caution]:
    lacking = [a for a in (found.pool.ageing, found.all.ageing) if a.by_age and len(a.curves) < len(MODELS)]
    if lacking:
        data = (
            pool_name(found.is_all_pooled) if lacking[0] is found.pool.ageing else Text("the whole data set")
        )
        models = [MODEL_NAMES[model] for model in MODELS if model not in lacking[0].curves]
        facts = {"models": models, "n": len(models), "data": data}
        text = Text("The {models} ageing {n:curve|curves} could not be fitted to {data}.", **facts)
        yield Caution("ageing_not_fitted", text, decisive=False)
    if len(found.lot_records) > 1 and found.all.spread is None:
        text = Text("The spread between lots could not be estimated.")
        yield Caution("spread_not_fitted", text, decisive=False)

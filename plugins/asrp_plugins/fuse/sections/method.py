"""The method as applied in this run, the decision rule, and the limits."""

from asrp_report import Block, Formula, Ref, Section, Text, number, percent

from ..analysis import Study
from ..phrases import sentences
from .summary import ages_counted


def method(study: Study) -> list[Block]:
    sections = [_bounds(study)]
    if any(comparison.method for comparison in study.homogeneity.values()):
        sections.append(_pooling(study))
    if len(study.all_ageing.by_age) > 1:
        sections.append(_ageing(study))
    return list(sections)


def _bounds(study: Study) -> Section:
    blocks: list[Block] = [
        Text(
            "If f of n rounds fail, the reliability is estimated as 1 − f/n. Its exact (Clopper-Pearson) "
            "lower bound L and upper bound U solve {formula}. Each is one-sided, at confidence γ = "
            "{confidence}. Rounds are taken to be drawn at random and to fail independently.",
            formula=Ref("bounds"),
            confidence=percent(study.settings.confidence, None),
        ),
        Formula(
            "bounds",
            r"\sum_{i=0}^{f}\binom{n}{i}(1-L)^{i}L^{n-i}=1-\gamma,\qquad "
            r"\sum_{i=f}^{n}\binom{n}{i}(1-U)^{i}U^{n-i}=1-\gamma",
        ),
    ]
    if any(j.own and j.own.lot_size for j in study.lots.values()):
        blocks += [
            Text(
                "Where 30% or more of a lot of N rounds was tested, its terms are the hypergeometric ones "
                "of {formula}, for M bad rounds in the lot. These bounds describe the lot as it was before "
                "sampling.",
                formula=Ref("finite"),
            ),
            Formula("finite", r"P(i)=\binom{M}{i}\binom{N-M}{n-i}\bigg/\binom{N}{n}"),
        ]
    return Section(Text("Reliability and its bounds"), blocks)


def _pooling(study: Study) -> Section:
    tests = Text(
        "Groups are compared by the chi-square test of {formula}, where O and E are the observed and "
        "expected numbers of successes and failures, and c is 0.5 for two groups (Yates) and otherwise 0. "
        "If over 25% of the expected numbers are below 5, Fisher's exact test is used instead. Groups "
        "differ where p is below {significance}.",
        formula=Ref("chi2"),
        significance=number(study.settings.significance),
    )
    blocks: list[Block] = [tests, Formula("chi2", r"\chi^2=\sum\frac{(|O-E|-c)^2}{E}")]
    parts = []
    if len(study.year_records) > 1:
        parts.append(
            Text(
                "As long as the years of manufacture differ, the one with the lowest observed reliability is "
                "set aside. The years that remain are the **pool**, which gives the item reliability."
            )
        )
    if study.spread:
        parts.append(
            Text(
                "The spread between lots is the correlation ρ of a beta-binomial fit: 0 if lots vary no "
                "more than chance makes them."
            )
        )
    if study.widened or study.all_widened:
        parts.append(
            Text(
                "The wider bound divides the sample size by the design effect 1 + ρ(m − 1), for lots of m "
                "rounds, and reduces it further where lots are few (Korn and Graubard)."
            )
        )
    return Section(Text("Comparing and pooling"), [*blocks, *([sentences(*parts)] if parts else [])])


def _ageing(study: Study) -> Section:
    blocks: list[Block] = [
        Text(
            "A decline is shown when failures rise with age in the two-sided Cochran-Armitage trend test. "
            "The logistic, Weibull and lognormal curves of {formula} give the chance of failure F at age t; "
            "Φ is the normal distribution function, and the other symbols are fitted by binomial "
            "likelihood. Their bounds are likelihood-ratio bounds.",
            formula=Ref("curves"),
        ),
        Formula(
            "curves",
            r"F=\frac{1}{1+e^{-(a+bt)}},\qquad F=1-e^{-(t/\eta)^{\beta}},\qquad F=\Phi\left(\frac{\ln "
            r"t-\mu}{\sigma}\right)",
        ),
        sentences(
            Text(
                "Storage life is given only where a decline is shown. It is the age at which the lower "
                "bound falls to the requirement, by the curve that gives the shortest."
            ),
            Text("The Weibull and lognormal curves allow no failure at age 0, and leave those tests out.")
            if 0 in study.all_ageing.by_age
            else None,
        ),
    ]
    return Section(Text("Ageing"), blocks)


def decision_rule(study: Study) -> Text:
    settings = study.settings
    if settings.required_reliability is None:
        return Text(
            "No required reliability was given, so the bounds are reported without a verdict. A critical "
            "defect is reported all the same."
        )
    return sentences(
        Text(
            "The requirement is **met** if the lower bound reaches it, **missed** if the upper bound is "
            "below it, and otherwise **undecided**."
        ),
        Text(
            "Stock is beyond the disposal limit if its upper bound is below {floor}.",
            floor=percent(settings.disposal_floor, None),
        )
        if settings.disposal_floor
        else None,
        _whose_bounds(study) if study.years or study.lots else None,
        Text(
            "Life ends soon if the pool's storage life is at most {n} {n:year|years} beyond the stock's age.",
            n=number(settings.horizon),
        )
        if study.ageing.life is not None
        else None,
        ages_counted(study),
        Text(
            "A single bound wrongly shows the requirement met at most {risk} of the time. The risk is "
            "higher for stock that borrows its bounds.",
            risk=percent(round(1 - settings.confidence, 12), None),
        ),
    )


def _whose_bounds(study: Study) -> Text:
    return sentences(
        Text(
            "Each tested year and lot is judged on its own data, or on its latest test if that misses the "
            "requirement. An untested lot takes the bounds of its year."
        )
        if study.settings.judge_alone
        else Text(
            "A pooled year takes the pool's bounds, and a lot those of its year. Either is judged alone if "
            "its own data or its latest test misses the requirement, or if it is a low outlier (Fisher's "
            "test against its peers, Holm-adjusted; for a year, at half the significance)."
        ),
        Text("A critical defect overrides all this for its lot, or for its year if no lot is named."),
    )


def limits(study: Study) -> list[Text]:
    items = [
        Text(
            "The verdicts describe the stock at the ages tested. A decline too slow for the trend test to "
            "detect is not allowed for."
        )
    ]
    if ages_counted(study) and not study.settings.evaluation_year:
        items.append(
            Text(
                "Ages are counted in the last test year, not at the date of this report. If years have "
                "passed since, set evaluation_year: more stock may be near the end of its life."
            )
        )
    if study.excluded:
        items.append(
            Text(
                "The pool was chosen from the same data that gives its bound, which makes the bound "
                "optimistic. Where the years shade from good to poor with no clear gap, its true "
                "confidence is well below the stated one. The data does not say why the other years are worse."
            )
        )
    if any(j.basis in ("pool", "year") for j in study.lots.values()) or any(
        r.lot is None for r in study.records
    ):
        items.append(
            Text(
                "The bounds treat the rounds of a year as alike. If its lots vary, the bounds are too "
                "narrow, and a verdict on the year need not hold for each lot. Results that name no lot "
                "cannot show such variation."
            )
        )
    if not study.stock:
        items.append(
            Text("No inventory was given, so the report cannot say how much stock the results cover.")
        )
    return items

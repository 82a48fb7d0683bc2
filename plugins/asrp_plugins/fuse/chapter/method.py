"""The method in general terms, and the decision rule with this analysis's limits."""

from asrp_report import Block, Formula, Ref, Section, Text, number, percent
from asrp_report.kit import sentences

from ..model.assessment import Assessment
from ..settings import FuseSettings

_BY_AGE = Text(
    "The results give only ages. The requirement is met up to the greatest age, within the storage life, for which "
    "the results up to that age show it. It is not met from the first age that falls short of it and, with all "
    "older ones, shows a miss. A year of manufacture takes the verdict of its age on the date of this report."
)


def method(found: Assessment) -> list[Block]:
    """The sections that apply. None holds a number of the data, so several analyses can share them."""
    sections: list[Block] = [_bounds()]
    if any(j.own and j.own.lot_size for j in found.lots.values()):
        sections.append(_small_lots())
    if any(comparison.method for comparison in found.all.homogeneity.values()):
        sections.append(_pooling())
    if (len(found.subjects) > 1 or found.by_age) and found.settings.required_reliability:
        rule = _BY_AGE if found.by_age and not found.lot_records else _borrowing(found.settings)
        sections.append(Section(Text("Which results judge a year or lot"), [rule], "method-borrowing"))
    if len(found.all.ageing.by_age) > 1:
        sections.append(_ageing())
    return sections


def _bounds() -> Section:
    text = Text(
        "If $f$ of $n$ rounds fail, the reliability is estimated as 1 − $f$/$n$. Its exact (Clopper-Pearson) "
        "lower bound $L$ and upper bound $U$ solve {formula}. Each is one-sided, at the confidence $γ$. Rounds "
        "are taken to be drawn at random and to fail independently.",
        formula=Ref("bounds"),
    )
    latex = (
        r"\sum_{i=0}^{f}\binom{n}{i}(1-L)^{i}L^{n-i}=1-\gamma,\qquad "
        r"\sum_{i=f}^{n}\binom{n}{i}(1-U)^{i}U^{n-i}=1-\gamma"
    )
    return Section(Text("Reliability and its bounds"), [text, Formula("bounds", latex)], "method-bounds")


def _small_lots() -> Section:
    text = Text(
        "Where 30% or more of a lot of $N$ rounds was tested, the bounds use the hypergeometric terms of "
        "{formula}, for $M$ bad rounds in the lot. They describe the lot as it was before sampling.",
        formula=Ref("finite"),
    )
    formula = Formula("finite", r"P(i)=\binom{M}{i}\binom{N-M}{n-i}\bigg/\binom{N}{n}")
    return Section(Text("Small lots"), [text, formula], "method-small-lots")


def _pooling() -> Section:
    tests = Text(
        "Groups are compared by the chi-square test, with Yates's correction for two groups. If over 25% of "
        "the expected numbers are below 5, Fisher's exact test is used instead. As long as the years of "
        "manufacture differ, the one with the lowest observed reliability is set aside. The years that remain "
        "are the **pool**, which gives the item reliability. The bound that allows for this choice shares the "
        "risk among all the pools that could have been chosen."
    )
    spread = Text(
        "The **dispersion** is Pearson's chi-square of lots within years over its degrees of freedom, and at "
        "least 1. Bounds that allow for lot spread divide the counts by it. The correlation $ρ$ of a "
        "beta-binomial fit is 0 if lots vary no more than chance makes them."
    )
    return Section(Text("Comparing and pooling"), [tests, spread], "method-pooling")


def _borrowing(settings: FuseSettings) -> Text:
    if settings.judge_alone:
        rule = Text(
            "Each tested year and lot is judged on its own data, or on its latest test if that misses the "
            "requirement. An untested lot takes the bounds of its year."
        )
    elif settings.pooling == "study":
        rule = Text(
            "A pooled year takes the pool's bounds, and a lot those of its year. Either is judged alone if "
            "its own data or its latest test misses the requirement, or if it is a low outlier (Fisher's "
            "test against its peers, Holm-adjusted; for a year, at half the significance)."
        )
    else:
        rule = Text(
            "A year passes if its own lower bound reaches the requirement. A pooled year also passes if the pool's "
            "bound reaches it, and so does its own at twice the risk. A tested lot takes its year's verdict only if "
            "its own observed rate is on the same side of the limit. A pooled year fails with the pool on the same "
            "terms. Otherwise its own bounds decide. They also decide if its data or its latest test misses the "
            "requirement, or if it is a low outlier (Fisher's test, Bonferroni-adjusted). An untested lot takes the "
            "verdict of its year."
        )
    guards = Text(
        "The bounds of years and of the pool allow for lot spread. Stock whose latest results are below the "
        "requirement cannot pass, whatever came before."
    )
    return sentences(
        rule,
        guards if settings.pooling == "guarded" else None,
        Text("A critical defect overrides all this for its lot, or for its year if no lot is named."),
    )


def _ageing() -> Section:
    text = Text(
        "A decline is shown when failures rise with age in the two-sided Cochran-Armitage trend test. The "
        "logistic, Weibull and lognormal curves of {formula} give the chance of failure $F$ at age $t$, where Φ "
        "is the normal distribution function. They are fitted by binomial likelihood, the last two without "
        "tests at age 0. Where a decline is shown, the storage life is the age at which the likelihood-ratio "
        "lower bound falls to the requirement, by the curve that gives the shortest.",
        formula=Ref("curves"),
    )
    latex = (
        r"F=\frac{1}{1+e^{-(a+bt)}},\qquad F=1-e^{-(t/\eta)^{\beta}},\qquad "
        r"F=\Phi\left(\frac{\ln t-\mu}{\sigma}\right)"
    )
    return Section(Text("Ageing"), [text, Formula("curves", latex)], "method-ageing")


def decision_rule(found: Assessment) -> Text:
    """How bounds become a verdict, how long it holds, and the risk that it is wrong."""
    settings = found.settings
    if settings.required_reliability is None:
        return Text(
            "No required reliability was given, so the bounds are reported without a verdict. A critical "
            "defect is reported all the same."
        )
    floor, horizon = percent(settings.disposal_floor, None), number(found.horizon)
    disposal = Text("Stock is beyond the disposal limit if its upper bound is below {floor}.", floor=floor)
    ending = Text(
        "Life ends soon if the pool's storage life is at most {n} {n:year|years} beyond the stock's age.",
        n=horizon,
    )
    further = Text("A further test is sized so that it and the tests so far together hold that risk.")
    return sentences(
        Text(
            "The requirement is **met** if the lower bound reaches it, **not met** if the upper bound is "
            "below it, and otherwise **undecided**."
        ),
        disposal if settings.disposal_floor else None,
        ending if found.pool.ageing.life is not None else None,
        Text(
            "A verdict of met dates from the earliest test that it needs. The next test is due {n} "
            "{n:year|years} later; after twice that, or past the storage life, the verdict expires.",
            n=settings.longest_interval,
        ),
        Text(
            "A single bound wrongly shows the requirement met at most {risk} of the time. The risk is "
            "higher for stock that borrows its bounds.",
            risk=percent(round(1 - settings.confidence, 12), None),
        ),
        further if any(j.next_test == found.report_year for j in found.subjects.values()) else None,
    )

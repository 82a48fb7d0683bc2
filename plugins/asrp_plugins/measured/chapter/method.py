"""The method, its limits and its sources. What concerns drift comes last in each list."""

from asrp_report import Formula, Section, Text, percent
from asrp_report.kit import sentences

from ..settings import MeasuredSettings

METHOD = [
    Section(Text("Tolerance bounds"), [
        Text("A lot's tolerance bounds lie $k$ standard deviations either side of the mean of its $n$ rounds. The "
             "factor is a quantile of the noncentral t distribution, for the required share $P$ and the confidence "
             "$γ$. Lognormal values are analysed as logarithms."),
        Formula("tolerance", r"\bar{x} \pm k s, \qquad k = \frac{t_{\gamma}(n-1,\ z_P \sqrt{n})}{\sqrt{n}}"),
        Text("The same relation bounds the share beyond each limit. With two limits, the two bounds are added, so a "
             "lot can be undecided although both tolerance bounds lie inside. The item's bounds add the scatter "
             "between lots, by Vangel's one-way analysis of variance."),
    ], "tolerance-bounds"),
    Section(Text("Where the distribution is rejected"), [
        Text("The distribution is rejected by the Anderson-Darling test (2.5% level, eight or more rounds), by "
             "Grubbs's test for one outlying reading (0.1%), by a skew towards a limit that the tests share, or where "
             "the lognormal fits the readings twice as well and would not pass the lot. Exact binomial bounds on the "
             "count within the limits then decide. A lot that would not pass by its mean and scatter must pass by its "
             "count at a tenth of the risk, unless its long tail points away from the nearer limit."),
    ], "fallback"),
    Section(Text("Lines and life"), [
        Text("As in ICH Q1E, each lot has a straight line against age. Slopes and then intercepts are pooled where an "
             "F test gives $p$ ≥ 0.25, and the error is always pooled. A lot's storage life is the age at which the "
             "tolerance bound about its line reaches a limit, at two-sided confidence where there are two limits. It "
             "is cut short far beyond the data, and where the same line through the latest mean gives less. It is also "
             "cut short where the lot's own line, or a line of the later half of the tests, ends within the horizon."),
    ], "life"),
]  # fmt: skip

LIMITS = [
    Text("The rounds tested are taken to be a random sample of their lot, measured in like conditions."),
    Text("A small sample can hide a long tail of its lot. A wrong pass is then more likely."),
    Text("Life assumes a straight drift, and one normal scatter for all lots and ages."),
]

REFERENCES = [
    "NIST/SEMATECH e-Handbook of Statistical Methods, 7.2.6.3, Tolerance intervals for a normal distribution.",
    "Composite Materials Handbook CMH-17-1G, Volume 1, Chapter 8 (the method of Vangel, 1992).",
    "ICH Q1E, Evaluation for Stability Data.",
]


def decision_rule(settings: MeasuredSettings) -> Text:
    """How the bounds become a verdict, and the risk of a wrong one."""
    rule = Text(
        "A lot passes if the lower bound of its share within the limits reaches the requirement, and fails if the "
        "upper bound does not. Otherwise it is undecided. Where the distribution holds, the risk of a wrong pass in "
        "one test is at most {risk}, and so is that of a wrong fail.",
        risk=percent(round(1 - settings.confidence, 10), None),
    )
    retest = Text(
        "Any further test adds to that risk. So a retest within {years} {years:year|years} of a test that "
        "did not pass takes {level} confidence to pass, which keeps the risk over both to {risk}.",
        years=settings.longest_interval,
        level=percent(settings.strict_confidence, None),
        risk=percent(round(2 - settings.confidence - settings.strict_confidence, 10), None),
    )
    safety = Text(
        "This is a safety characteristic. A lot whose latest mean is at or past a limit is past the disposal "
        "limit, and one such reading in any test calls for an investigation."
    )
    return sentences(rule, retest, safety if settings.safety else None)

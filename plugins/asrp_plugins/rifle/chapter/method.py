"""The method, as far as this run used it."""

from asrp_report import Block, Formula, Ref, Section, Text, number, percent
from asrp_report.kit import sentences

from ..model.assessment import Assessment
from ..model.history import Events
from ..model.records import Detail


def method_sections(detail: Detail) -> list[Block]:
    """The steps that this form of data goes through, without any of its numbers."""
    assessment = detail.assessment
    has_breakdown = detail.groups or detail.parts
    last_title = Text("Groups, parts and the next period") if has_breakdown else Text("The next period")
    sections = [
        Section(Text("Constant failure rate"), _constant_rate(assessment), "constant-rate"),
        Section(
            Text("Checks of the constant rate"), [*_dispersion(assessment), *_laplace(assessment)], "checks"
        ),
        Section(Text("Power-law process"), _power_law(assessment), "power-law-process"),
        Section(Text("Further conditions on a pass"), _guards(assessment), "guards"),
        Section(last_title, _breakdown(detail), "breakdown"),
    ]
    return [section for section in sections if section.blocks]


def _constant_rate(assessment: Assessment) -> list[Block]:
    text = Text(
        "At a constant rate, failures form a homogeneous Poisson process. With $N$ failures in a total usage $T$, "
        "{formula} gives the MRBF, $M$, and its exact interval; 1 − $α$ is the confidence, and $χ$²($q$, $ν$) is the "
        "$q$ quantile of chi-square on $ν$ degrees of freedom.",
        formula=Ref("exact"),
    )
    lower = r"\frac{2T}{\chi^2(1-\alpha/2,\,2N+2)}"
    if assessment.history.termination == "failure":
        text = sentences(
            text, Text("Observation ended at a failure, so both bounds have 2$N$ degrees of freedom.")
        )
        lower = lower.replace("2N+2", "2N")
    latex = r"\hat{M}=\frac{T}{N},\qquad " + lower + r"\le M\le\frac{2T}{\chi^2(\alpha/2,\,2N)}"
    return [text, Formula("exact", latex)]


def _dispersion(assessment: Assessment) -> list[Block]:
    if assessment.dispersion is None:
        return []
    introduction = Text(
        "{formula} is Pearson's chi-square. For each of the $k$ periods or weapons it compares the failures, $n$, "
        "with those expected, $e$, from its usage, $u$. The dispersion $φ$ is near 1 where they share one rate.",
        formula=Ref("pearson"),
    )
    widening = Text(
        "Where p < 0.05, the quasi-Poisson interval of {formula}, with Student's $t$, replaces the exact one.",
        formula=Ref("quasi"),
    )
    if isinstance(assessment.history, Events):
        per_event = Text(
            "It is widened to cover the exact one, and since weapons differ in usage, $φ$ is raised to the "
            "sandwich estimate where that is greater."
        )
        widening = sentences(widening, per_event)
    return [
        introduction,
        Formula(
            "pearson",
            r"X^2=\sum_{i=1}^{k}\frac{(n_i-e_i)^2}{e_i},\qquad e_i=\frac{N\,u_i}{T},\qquad \varphi=\frac{X^2}{k-1}",
        ),
        widening,
        Formula("quasi", r"\hat{M}\,\exp\left(\pm\,t(1-\alpha/2,\,k-1)\,\sqrt{\varphi/N}\right)"),
    ]


def _laplace(assessment: Assessment) -> list[Block]:
    if assessment.laplace_u is None:
        return []
    text = Text(
        "The Laplace statistic $U$ of {formula} is standard normal at a constant rate, and positive where "
        "failures come late.",
        formula=Ref("laplace"),
    )
    if isinstance(assessment.history, Events):
        terms = Text(
            "Each failure comes at a usage $x$ of a weapon observed up to $b$; a failure that ended observation "
            "is left out."
        )
        latex = r"U=\frac{\sum_j (x_j-b_j/2)}{\sqrt{\sum_j b_j^2/12}}"
    else:
        terms = Text(
            "Here $c$ is the middle of a period in cumulative usage, less the usage-weighted mean of the middles. "
            "The p-value allows for the scatter that a straight line leaves."
        )
        latex = r"U=\frac{\sum_i n_i\,c_i}{\sqrt{\sum_i e_i\,c_i^2}}"
    return [sentences(text, terms), Formula("laplace", latex)]


def _power_law(assessment: Assessment) -> list[Block]:
    if assessment.fit is None:
        return []
    if isinstance(assessment.history, Events):
        inference = Text(
            "The bounds of $β$, its bias correction and the test of $β$ = 1 use the exact chi-square "
            "distribution that holds given each weapon's count of failures. The interval of the present MRBF "
            "is by profile likelihood, widened where weapons are shown to differ. The fit is tested by the "
            "Cramér–von Mises statistic. Where there are enough failures, Pearson's chi-square over stretches "
            "of usage with equal expected counts tests for bunching; if it is shown, these intervals and "
            "that of the mean are widened by the square root of the dispersion."
        )
    else:
        inference = Text(
            "The intervals and the test of $β$ = 1 are by profile likelihood. They allow for the dispersion "
            "$φ$′ that the fit leaves: the normal quantile is raised to $t$√$φ$′, on $k$ − 2 degrees of "
            "freedom, wherever that is greater. This keeps scatter between periods from passing for a trend. "
            "The fit is tested by Pearson's chi-square. Where the variance of a period grows faster than its "
            "expected count, the interval of the present MRBF is somewhat too narrow."
        )
    return [
        Text(
            "The power-law process of {formula} lets the rate change with cumulative usage $x$; $μ$ is the "
            "expected count of failures. A shape $β$ above 1 means wear, and below 1 improvement. $β$ and the "
            "scale $θ$ are estimated by maximum likelihood. The present MRBF is $M$($x$) at the greatest "
            "usage reached.",
            formula=Ref("power-law"),
        ),
        Formula(
            "power-law",
            r"\mu(x)=\left(\frac{x}{\theta}\right)^{\beta},\qquad "
            r"M(x)=\frac{\theta}{\beta}\left(\frac{x}{\theta}\right)^{1-\beta}",
        ),
        inference,
    ]


def _guards(assessment: Assessment) -> list[Block]:
    if assessment.required is None or not assessment.guards:
        return []
    scatter = Text(
        "The tests above can miss real scatter, so a pass must allow for it in any case. The bound for $k$ "
        "periods, weapons or stages of usage is the lowest of the exact bound, the quasi-Poisson bound, and "
        "the MRBF with its failures raised by a share of 1/(2$k$). "
        "An unusually good result adds scatter, which lowers this bound. "
        "So that a better record never does worse here, the bound is also computed with failures added to "
        "the best results, and the highest value is used."
    )
    decline = Text(
        "Trend tests can miss slow wear. So the later half of the usage must meet the requirement by itself, "
        "with its $n$ failures raised to $n$ + $z$√$n$, where $z$ is the 1 − $α$/4 normal quantile. And every "
        "stretch that ends with the latest usage must reach the requirement with its own MRBF, or with its "
        "exact upper bound if it has fewer than 10 failures."
    )
    bands = Text("The stages are eight bands of cumulative usage, each holding the same usage.")
    gaps = Text("The exact lower bound must also hold without the usage that the log seems not to cover.")
    order = Text("Since the order of the periods is not known, a pass must also hold in the reverse order.")
    kinds = {guard.kind for guard in assessment.guards}
    decline = sentences(decline, bands if "bands" in kinds else None)
    steps = [
        (scatter, kinds != {"log"}),
        (decline, "latest" in kinds),
        (gaps, "log" in kinds),
        (order, "order" in kinds),
    ]
    return [text for text, is_used in steps if is_used]


def _breakdown(detail: Detail) -> list[Block]:
    shares = Text(
        "A group or part with $n$ failures has an MRBF of $T$/$n$. The effect of halving them is the item's "
        "MRBF with $n$/2 fewer failures."
    )
    forecast = Text(
        "The forecast carries the mean rate forward; under wear, the power law or else the rate of the latest "
        "usage. Its prediction interval covers both the error of the estimate and chance in the next period "
        "(negative binomial), and is widened for any overdispersion or wear that was shown. A group or part is "
        "taken to vary no more than the item."
    )
    parts = [shares if detail.groups or detail.parts else None, forecast if detail.forecast else None]
    return [sentences(*parts)] if any(parts) else []


def decision_rule(assessment: Assessment, longest_interval: float) -> Text:
    """Which interval is in force, how it gives the verdict, and the risks."""
    stand_in = Text(
        "Here no power law describes the wear, so the latest usage that holds a quarter of the failures "
        "stands for the present. Its interval allows for the scatter about the fit, and for further wear."
    )
    rule = sentences(
        Text(
            "Wear counts as shown where $β$ is above 1, and the test of $β$ = 1 or the Laplace test shows a worsening "
            "trend (p < 0.05). The interval in force is then that of the present MRBF, and otherwise that of the mean."
        ),
        stand_in if assessment.recent else None,
    )
    if assessment.required is None:
        return rule
    comparison = Text(
        "The requirement is not met if that interval lies below it. It is met if that interval, the exact lower "
        "bound of the mean and every further condition reach it. Where the model holds, each verdict is "
        "given wrongly about {risk} of the time at most; a chance finding of wear, or unseen scatter, makes a wrong "
        "“not met” likelier. "
        "Evaluating once more, when further data is complete, at most doubles these risks.",
        risk=percent(round((1 - assessment.confidence) / 2, 12), None),
    )
    expiry = Text(
        "A pass is due for renewal {n} {n:year|years} after the data ends, and lapses at twice that.",
        n=number(longest_interval),
    )
    return sentences(rule, comparison, expiry)

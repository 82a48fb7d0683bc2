"""The methods in general terms. No number of a trial appears here, so several analyses share one statement."""

from asrp_report import Formula, Ref, Section, Text
from asrp_report.kit import sentences

from ..model import RateTrial

CEP_RULE = Text(
    "The weapon passes if the upper bound is within the required CEP and the shape check holds. It fails if the "
    "lower bound exceeds it and fewer than half the impacts are inside the required circle; for "
    "a misshapen pattern that count must be significantly low at $α$. A count that is significant at a tenth of "
    "$β$ or $α$ decides by itself. Any other result is undecided. For a circular pattern, the chance of a wrong "
    "pass is at most $β$, and that of a wrong fail at most $α$."
)
_THE_STUDY = Text("“The study” is the 2015 paper on such trials that is listed under References.")


_SIZING_EXACT = Text(
    "A plan fires $n$ shots and passes with $c$ hits or more. The number of hits $X$ is binomial, so a weapon "
    "with hit rate $p$ passes with the chance $L$ of {formula}. The true maker's (producer's) risk is "
    "1 − $L$($p_0$), and the true user's (consumer's) risk is $L$($p_1$). The exact plan, which is recommended, "
    "is the smallest $n$ with a pass mark that holds both. Hits are whole numbers, so a slightly larger trial "
    "does not always hold them.",
    formula=Ref("passing"),
)
_SIZING_APPROXIMATE = Text(
    "It takes $n$ from the normal approximation in {formula}, where $z$ is the standard normal value exceeded "
    "with the chance in its subscript. Its pass mark is the least $c$ for which P($X$\u00a0≤\u00a0$c$) exceeds "
    "$α$ at $p_0$. The default risks are its tiers of cost. The default relative error is its line from 30% at "
    "a required rate of 50% to 10% at 90%, flat outside.",
    formula=Ref("size"),
)
SIZING = Section(
    Text("Size of a hit-rate trial"),
    [
        _SIZING_EXACT,
        Formula("passing", r"L(p)=\sum_{x=c}^{n}\binom{n}{x}p^{x}(1-p)^{n-x}"),
        sentences(_THE_STUDY, _SIZING_APPROXIMATE),
        Formula(
            "size",
            r"n=\left\lceil\left(\frac{z_{\alpha}\sqrt{p_0(1-p_0)}+z_{\beta}\sqrt{p_1(1-p_1)}}"
            r"{p_0-p_1}\right)^{2}\right\rceil",
        ),
    ],
    "sizing",
)

_STOPPING_TEXT = Text(
    "The sequential plan stops when the log likelihood ratio of {formula}, for $x$ hits in $m$ shots, reaches an "
    "upper or a lower limit, or when the outcome at its last shot is certain. Limits around Wald's are tried, "
    "and each plan's risks are summed exactly over every course of the trial. Of the plans that hold both, the "
    "one kept has the fewest shots expected at $p_0$ and $p_1$. It is at most 1.5 times as long as the exact "
    "plan, rounded up, and within a budget that pays for the exact plan.",
    formula=Ref("ratio"),
)
STOPPING = Section(
    Text("Stopping early"),
    [_STOPPING_TEXT, Formula("ratio", r"\Lambda=x\,\ln\frac{p_0}{p_1}+(m-x)\,\ln\frac{1-p_0}{1-p_1}")],
    "stopping",
)

_EXTENSION = Text(
    "The first stage could already have passed a poor weapon or failed a good one, so further shots may use "
    "only what is left of each risk. They are the fewest with one pass mark, for all undecided results of "
    "the first stage, at which the exact risks of both stages together stay within $α$ and $β$."
)
EXTENDING = Section(Text("Extending an undecided trial"), [_EXTENSION], "extending")

_ESTIMATING_TEXT = Text(
    "If the impacts scatter normally and evenly around the aim point, the miss distances $r$ of the $n$ shots "
    "have a Rayleigh distribution. {estimate} then estimates the CEP as $C$, and {bounds} gives its exact "
    "one-sided bounds, where $χ$² is the quantile of the chi-square distribution with 2$n$ degrees of freedom.",
    estimate=Ref("estimate"),
    bounds=Ref("bounds"),
)
ESTIMATING = Section(
    Text("Estimating the CEP"),
    [
        _ESTIMATING_TEXT,
        Formula("estimate", r"C=\sqrt{\frac{\ln 2}{n}\sum_{i=1}^{n}r_i^{2}}"),
        Formula(
            "bounds", r"C_L=C\sqrt{\frac{2n}{\chi^2_{1-\alpha}}},\qquad C_U=C\sqrt{\frac{2n}{\chi^2_{\beta}}}"
        ),
    ],
    "estimating",
)

_SHAPE = Text(
    "An aiming bias makes the Rayleigh bounds too small, so a pass needs a shape check as well. At least half "
    "the impacts must be inside the required circle, and the capped mean must be within the limit of "
    "{formula}. The capped mean is the mean distance, with each distance held to between 0.5 and 1.5 times the "
    "required CEP $C_0$; $z$ is the standard normal value exceeded with the chance $β$.",
    formula=Ref("capped"),
)
_COUNT = Text(
    "A stray shot or an elongated pattern makes the bounds too large. The count of impacts inside the required "
    "circle needs no distribution: at the required CEP it is binomial with a chance of one half. The pattern "
    "counts as misshapen if one of three tests is significant at 5%: the Cramér–von Mises test of fit (from five "
    "shots on), Cochran's test for one wild distance, or Mauchly's test for an elongated pattern (with x and y)."
)
CHECKS = Section(
    Text("Patterns that are not circular"),
    [_SHAPE, Formula("capped", r"C_0\left(1-\frac{z_{\beta}}{3\sqrt{n}}\right)"), _COUNT],
    "checks",
)

_CEP_SIZING_EXACT = Text(
    "The exact plan is the smallest $n$ that tells the required CEP from that of a similar system within both "
    "risks. Its pass limit is that of the chi-square bound. Where the shape check applies, the maker's "
    "risk includes it, by an approximation."
)
_CEP_SIZING_APPROXIMATE = Text(
    "It takes $n$ from {formula}, where $C_1$ and $σ$ are the similar system's CEP and standard deviation.",
    formula=Ref("cep-size"),
)
_CEP_SIZING_FORMULA = (
    r"n=\left\lceil\left(\frac{(z_{\alpha}+z_{\beta})\,\sigma}{C_0-C_1}\right)^{2}\right\rceil"
)
CEP_SIZING = Section(
    Text("Size of a CEP trial"),
    [
        _CEP_SIZING_EXACT,
        sentences(_THE_STUDY, _CEP_SIZING_APPROXIMATE),
        Formula("cep-size", _CEP_SIZING_FORMULA),
    ],
    "cep-sizing",
)


def rate_rule(trial: RateTrial) -> Text:
    """The rule for the way this trial was fired."""
    if trial.is_sequential:
        rule = Text("The weapon passes or fails when the sequential plan stops, and is undecided until then.")
    elif trial.rule is trial.extension:
        rule = Text(
            "The first stage was undecided. The weapon passes once the hits of both stages reach the pass mark, fails "
            "once they no longer can, and is undecided until then."
        )
    else:
        rule = Text(
            "With $x$ hits, the weapon fails if P($X$\u00a0≤\u00a0$x$) at $p_0$ is at most $α$. Otherwise it passes if "
            "P($X$\u00a0≥\u00a0$x$) at $p_1$ is at most $β$, and is undecided if not. The bounds on the hit rate are "
            "exact (Clopper–Pearson) and one-sided."
        )
    risk = Text(
        "A weapon with $p_0$ or more fails with a chance of at most $α$, and one with $p_1$ or less passes with a "
        "chance of at most $β$. Between these rates neither risk is limited."
    )
    return sentences(rule, risk)

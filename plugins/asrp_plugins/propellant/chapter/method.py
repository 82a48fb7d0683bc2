"""The method and the decision rule. They hold no results, so that several analyses can share them."""

from asrp_report import Block, Formula, Ref, Section, Text
from asrp_report.kit import sentences

from ..model.measurements import LONGEST_BREAK
from ..model.remaining import ENOUGH_TESTS, PACE_FACTOR
from ..model.study import Study
from ..wording import Words


def method(study: Study) -> list[Block]:
    """The sections that apply to this analysis."""
    sections: list[Block] = []
    if study.trend is not None:
        sections.append(Section(Text("Regression"), _regression(), "method-regression"))
    if study.fit is not None or study.widest is not None:
        sections.append(Section(Text("Gamma process"), _gamma(study), "method-gamma"))
    if study.remaining is not None:
        sections.append(Section(Text("Remaining life of a lot"), _remaining(study), "method-remaining"))
    if study.lots and study.settings.life_limit is not None:
        sections.append(Section(Text("Next test"), [_next_test(study)], "method-next-test"))
    return sections


def _regression() -> list[Block]:
    text = Text(
        "The test means $y$ are fitted against age $t$ by least squares, with a straight line and, where the data "
        "allows, the curve of {formula}. A negative time constant $τ$ means that the change speeds up. Each edge of "
        "the band is a one-sided likelihood bound on the mean, widened where uneven scatter or repeated tests of a "
        "lot call for it. Reliability of single rounds lets them scatter normally about the trend, with the greatest "
        "allowed standard deviation.",
        formula=Ref("curve"),
    )
    return [text, Formula("curve", r"y(t) = y_0 + A\,e^{-t/\tau}")]


def _gamma(study: Study) -> list[Block]:
    introduction = Text(
        "Every lot starts at the reference. Its loss $X$($t$) grows in independent, positive steps, and follows a "
        "gamma distribution with the shape $λ$($t$) and rate $β$ of {moments}. The share of lots failed, $F$($t$), is "
        "the chance that the loss exceeds the allowed loss $ρ$ ({failed}), and $R$($t$) is the reliability. B10 is the "
        "age by which 10% have failed. Park and Kim fix $b$ = 1 and quote B50, by which half have failed.",
        moments=Ref("moments"),
        failed=Ref("failed"),
    )
    fitting = Text(
        "The parameters are fitted by maximum likelihood to each lot's steps, starting from age 0. Lots are never "
        "differenced against each other. Where a step is zero or negative, no test is dropped: a normal measurement "
        "error $σ$ is added to the model. The exponent $b$, if not given, stays 1 unless a likelihood-ratio test at 5% "
        "rejects that. Bounds are one-sided profile-likelihood bounds, corrected for the number of tests. They let $b$ "
        "vary, unless it was given and the data agrees. Where lots may differ in rate, a life's lower bound is at "
        "most a tolerance bound that lets every lot keep its own rate."
    )
    blocks: list[Block] = [
        introduction,
        Formula("moments", r"\lambda(t) = c\,t^{b}, \qquad \mathrm{E}[X(t)] = \frac{\lambda(t)}{\beta}, \qquad "
                           r"\mathrm{Var}[X(t)] = \frac{\lambda(t)}{\beta^{2}}"),
        Formula("failed", r"F(t) = 1 - R(t) = \int_{\rho}^{\infty} \frac{\beta^{\lambda(t)}}{\Gamma(\lambda(t))}"
                          r"\,x^{\lambda(t)-1} e^{-\beta x}\,dx"),
    ]  # fmt: skip
    return blocks if study.is_published else [*blocks, fitting]


def _remaining(study: Study) -> list[Block]:
    guards = Text(
        "After a sudden loss, the bound is at most the time to the limit at that pace. For a safety characteristic, "
        "it starts from the lot's worst reading so far."
    )
    if study.fit is None and study.widest is None:
        estimate = Text("A lot's remaining life is the time in which its margin to the limit is used up.")
        return [sentences(estimate, _bound(study), guards)]
    estimate = Text(
        "A lot with loss $x$ at its latest test, at age $t$, has the remaining B10 life $u$ that solves {formula}.",
        formula=Ref("remaining"),
    )
    formula = Formula("remaining", r"P\left[\,X(t+u) - X(t) > \rho - x\,\right] = 0.10")
    return [sentences(estimate, _bound(study), guards), formula]


def _bound(study: Study) -> Text:
    if study.is_published:
        return Text(
            "That life serves as the lower bound. If the given process fails a check, a lot that has aged faster "
            "than it allows is taken to go on doing so, and the trend is used where it gives a shorter life."
        )
    if study.widest is not None:
        return Text(
            "Its lower bound is the least B10 among the processes that the data allows, with a free exponent and a "
            "measurement error. It starts from the upper bound of the lot's true loss, and lets a lot that has aged "
            "faster than the rest go on doing so. It is never longer than the life along the best exponential curve "
            "that does not slow down."
        )
    if study.settings.allowance is not None:
        return Text(
            "A confidence bound takes {n} tests and some loss. In its place, the lower bound lets a lot lose {factor} "
            "times as fast as the fastest lot has on average, and is at most the oldest age tested.",
            n=ENOUGH_TESTS,
            factor=PACE_FACTOR,
        )
    if study.has_few_tests:
        return Text("Without a reference, a lower bound takes {n} tests.", n=ENOUGH_TESTS)
    return Text(
        "The lower bound takes the scatter about the line off the margin, and the upper bound of the rate."
    )


def _next_test(study: Study) -> Text:
    return Text(
        "A lot is due for test when half of the life shown by its latest test has passed, and after {n} "
        "{n:year|years} at the latest. An undecided lot, or one outside the grade limits, is due within a year. One "
        "that is suspended, in doubt or overdue is due now. A lot to be disposed of has no next test.",
        n=study.settings.longest_interval,
    )


def decision_rule(study: Study, words: Words) -> Text | None:
    """How a lot's latest test becomes a verdict, and the risk of a wrong one."""
    settings = study.settings
    if study.data is None or (settings.life_limit is None and settings.grade_points is None):
        return None
    test = Text("A test is the mean of one lot on one day or, without dates, at one age.")
    days = Text(
        "With age in years or months, results at most {n} days apart are one test, except for a safety characteristic.",
        n=LONGEST_BREAK,
    )
    misses = Text(
        "Each lot is judged at its latest test. "
        "A mean at or past the limit calls for disposal. For a safety characteristic such as stabilizer, a "
        "single reading at or past it, in any test, suspends a lot whose mean is inside. A lot outside the grade "
        "limits, where these are set, does not meet the requirement. One whose code would rest on a doubtful value "
        "is undecided."
    )
    passes = risk = None
    if settings.life_limit is not None and settings.look_ahead is not None:
        passes = Text(
            "Any other lot meets the requirement if the lower bound of its remaining life exceeds the horizon of "
            "{horizon}. Failing that, its life ends soon if the estimate is at most three times the horizon, and "
            "otherwise the lot is undecided. The time since the test is then taken off its life.",
            horizon=words.horizon,
        )
        if study.widest is not None or (study.is_published and not study.process_fails):
            risk = Text("By the model, a lot found fit has under a 10% chance of failing within the horizon.")
    near = Text(
        "Measured values are compared with limits as they stand, so a lot very near one may be misjudged."
    )
    return sentences(test, days, misses, passes, risk, near)

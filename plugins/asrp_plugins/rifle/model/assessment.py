"""From a history to the interval in force, the verdict, and the doubts about it."""

from asrp_report.stats import verdict_from_bounds

from .constant_rate import (
    SIGNIFICANCE,
    Interval,
    dispersion_of,
    exact_interval,
    greatest_shown,
    hull,
    laplace_test,
    multiplier,
    quasi_interval,
)
from .guards import Guard, guards_of
from .history import Events, History, Weapons, consecutive_periods
from .likelihood import Region
from .power_law import fit_power_law

_RECENT_SHARE = 0.25


class Assessment:
    """The statistics of one history, and the verdict that they give on the required MRBF.

    `pooled` are the weapons whose rows were added up into the periods. `logged` is the share of the usage
    that the records of failures cover. If `is_order_assumed`, the periods may have been listed newest first.
    """

    def __init__(
        self,
        history: History,
        confidence: float,
        required: float | None,
        pooled: Weapons | None = None,
        logged: float = 1.0,
        is_order_assumed: bool = False,
    ) -> None:
        self.history, self.confidence, self.required = history, confidence, required
        self.stages = stages = history.stages()
        self.fit = fit = fit_power_law(history, confidence)

        self.dispersion = dispersion_of(history, history.usage / history.rounds)
        self.bunching = fit.bunching if fit else None
        self.overdispersion = greatest_shown(confidence, self.dispersion, self.bunching)
        """The scatter that the interval of the mean allows for."""
        self.is_bunched = self.overdispersion is not None and self.overdispersion is self.bunching
        self.poisson = self.mean_interval = exact_interval(history, confidence)
        if self.overdispersion:
            quasi = quasi_interval(history, self.overdispersion, confidence)
            self.mean_interval = hull(quasi, self.poisson) if isinstance(history, Events) else quasi

        self.laplace_u, self.laplace_p = u, p = laplace_test(history, self.dispersion, self.bunching)
        leans_late = (u or 0) > 0 and p is not None and p < SIGNIFICANCE
        self.is_wearing = fit.beta > 1 and bool(fit.trend or leans_late) if fit else leans_late
        """Either test shows a worsening trend: each misses shapes that the other sees."""
        self.wear = fit if self.is_wearing and fit and not fit.is_rejected else None
        """The fit that gives the present MRBF of a wearing item, unless it failed its check."""
        self.recent: History | None = None
        """The latest usage, which stands for the present where the item wears and no fit describes it."""

        # The MRBF that the verdict is about, with the interval in force.
        self.basis = "quasi_poisson" if self.overdispersion else "poisson"
        self.estimate, self.interval = history.mrbf, self.mean_interval
        if self.wear:
            self.basis = "present"
            self.estimate, self.interval = self.wear.present_mrbf, self.wear.present_interval
        elif self.is_wearing and stages:
            self.basis, self.recent = "recent", stages.latest(_RECENT_SHARE, stages.counts)
            self.estimate, self.interval = self.recent.mrbf, self._recent_interval(self.recent)

        self.guards = list(guards_of(history, stages, pooled, logged, confidence))
        if is_order_assumed and stages:
            turned = consecutive_periods(history.names[::-1], history.usage[::-1], history.counts[::-1])
            self.guards.append(Guard("order", Assessment(turned, confidence, None).shown))
        self.shown: float = min(
            self.interval.lower, self.poisson.lower, *(guard.limit for guard in self.guards)
        )
        """The highest requirement that the data shows to be met."""
        self.verdict = verdict_from_bounds(self.shown, self.interval.upper, required)
        self.hold: Guard | None = None
        """The guard that keeps the verdict open although the interval in force meets the requirement."""
        if required is not None and self.interval.lower >= required:
            failed = [guard for guard in self.guards if guard.limit < required]
            self.hold = min(
                failed,
                key=lambda g: (g.kind != "log", g.kind == "order", g.kind != "latest", g.limit),
                default=None,
            )

    def _recent_interval(self, recent: History) -> Interval:
        """Widened by the scatter that the fit leaves, and down to the fit's bound: usage lags the present.

        Under wear, the mean's upper bound holds for the present too.
        """
        lower, upper = exact_interval(recent, self.confidence)
        if scatter := self.fit.scatter if self.fit else self.overdispersion:
            lower, upper = hull(Interval(lower, upper), quasi_interval(recent, scatter, self.confidence))
        if self.fit:
            lower = min(lower, self.fit.present_interval.lower)
        ceiling = self.mean_interval.upper
        return Interval(lower, ceiling if (recent.mrbf or 0) < ceiling < upper else upper)

    def wary_interval(self) -> Interval | None:
        """An interval allowing for scatter too slight to be shown, if a miss would not survive it."""
        history, wear, confidence, wider = self.history, self.wear, self.confidence, []
        if self.verdict != "missed":
            return None
        if not self.is_wearing:
            scatters = filter(None, (self.dispersion, self.bunching))
            wider = [quasi_interval(history, scatter, confidence) for scatter in scatters]
        elif wear and isinstance(history, Events):
            weapons = dispersion_of(history, wear.likelihood.shares(wear.beta))
            widest = max(multiplier(confidence, weapons), multiplier(confidence, self.bunching))
            wider = [Region(wear.likelihood, wear.beta, widest).present_mrbf()]
        wary = hull(self.interval, *wider)
        return wary if verdict_from_bounds(*wary, self.required) != "missed" else None

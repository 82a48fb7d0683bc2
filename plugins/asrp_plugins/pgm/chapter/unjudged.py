"""The chapter of results that have no requirement: an estimate with its bounds, and no verdict."""

from asrp_report import Chapter, CodeLook, KeyFigure, Section, Text, percent

from ..figures.impacts import group_figure
from ..model import Unjudged
from ..model.rate.plans import Score
from ..wording import Ruler, bound_names, hits, shots
from .distances import pattern_sections
from .shared import LIMITS, conclusion, entering


def unjudged_chapter(trial: Unjudged, look: CodeLook) -> Chapter:
    """The median stands in for an estimated CEP whose model failed its checks."""
    results, values, bounds = (
        trial.results,
        (trial.estimate, *trial.bounds),
        bound_names(trial.risk, trial.risk),
    )
    if isinstance(results, Score):
        found = Text("{hits} in {n:,}", hits=hits(results.hits), n=results.shots)
        key_figures = list(map(KeyFigure, (Text("Hit rate"), *bounds), map(percent, values)))
        basis = Text("The bounds are exact binomial (Clopper–Pearson) bounds.")
        setting, figure, pattern = "required_hit_rate", None, []
    else:
        ruler, size = Ruler(results.unit, None, results.cep), shots(results.shots)
        setting, pattern = "required_cep", list(pattern_sections(results, ruler))
        figure = group_figure(results, ruler, look, trial.bounds if results.is_circular else None)
        if results.is_circular:
            found = Text("a CEP of {cep} from {shots}", cep=ruler.length(results.cep), shots=size)
            key_figures = list(map(KeyFigure, (Text("Estimated CEP"), *bounds), map(ruler.length, values)))
            basis = Text(
                "The miss distances are taken as Rayleigh, and the bounds come from the chi-square distribution."
            )
        else:
            median, widest = ruler.length(results.median), ruler.length(results.distances[-1])
            found = Text("a median miss of {median} in {shots}", median=median, shots=size)
            key_figures = [
                KeyFigure(Text("Median miss distance"), median),
                KeyFigure(Text("Widest miss"), widest),
            ]
            basis = Text(
                "The pattern is not circular about the aim point, so the median stands in for the estimated CEP."
            )
    return Chapter(
        [conclusion(None, found, Text("No requirement was given, so there is no verdict."))],
        key_figures=key_figures,
        figure=figure,
        results=[Section(Text("Result of the trial"), [basis], "result"), *pattern],
        limits=LIMITS,
        appendix=[entering(Text("Set {name} to get a verdict and a trial plan.", name=setting))],
    )

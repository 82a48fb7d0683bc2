"""The impacts of a trial: their distances, their centre and spread, and whether they form a circular pattern."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .rayleigh import estimate_cep, fits_rayleigh
from .shape_check import Floats

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Pattern:
    """The centre and spread of the impacts. The p-values need three impacts or more."""

    centre_x: float
    centre_y: float
    bias: float
    """The distance from the aim point to the centre of the impacts."""
    sd_x: float | None = None
    sd_y: float | None = None
    cep_about_centre: float | None = None
    bias_p_value: float | None = None
    """Hotelling's test that the true centre is the aim point."""
    circularity_p_value: float | None = None
    """Mauchly's test that the scatter is the same in every direction."""


class Group:
    """The shots from the nearest to the widest, so that the order of the rows changes no sum.

    `points` has a row of x and y for each shot, and `rows` its row in the file. `unused_axes` are the headers of
    coordinates that were set aside, since they do not give the distances.
    """

    def __init__(
        self,
        distances: ArrayLike,
        points: Floats | None = None,
        rows: Sequence[int] = (),
        unit: str = "m",
        unused_axes: Sequence[str] = (),
    ) -> None:
        distances = np.asarray(distances, dtype=np.float64)
        order = np.lexsort([distances] if points is None else [*points.T, distances])
        self.distances: list[float] = distances[order].tolist()
        self.points = None if points is None else points[order]
        self.rows = [rows[index] for index in order] if rows else []
        self.unit, self.unused_axes, self.shots = unit, unused_axes, len(order)
        self.cep, self.median = estimate_cep(self.distances), float(np.median(distances))
        self.pattern = pattern = None if self.points is None else _pattern_of(self.points)
        self.fits_rayleigh = fits_rayleigh(self.distances)
        self.has_wild_shot = _widest_is_wild(self.distances)
        self.is_biased = pattern is not None and _is_significant(pattern.bias_p_value)
        self.is_elongated = pattern is not None and _is_significant(pattern.circularity_p_value)

    @property
    def is_misshapen(self) -> bool:
        """A test speaks against the scatter that the estimate and its bounds assume."""
        return self.fits_rayleigh is False or self.has_wild_shot or self.is_elongated

    @property
    def is_circular(self) -> bool:
        """No test speaks against a circular pattern about the aim point."""
        return not (self.is_misshapen or self.is_biased)


def _is_significant(p_value: float | None) -> bool:
    return p_value is not None and p_value <= SIGNIFICANCE


def _pattern_of(points: Floats) -> Pattern:
    n, centre = len(points), points.mean(axis=0)
    x, y = centre.tolist()
    if n == 1:
        return Pattern(x, y, math.hypot(x, y))
    covariance = np.cov(points.T)
    spread = float(covariance.trace())
    sd_x, sd_y = np.sqrt(covariance.diagonal()).tolist()
    bias_p = circularity_p = None
    if n > 2 and spread > 1e-18:
        # The ridge keeps impacts that lie in one line from dividing by 0.
        shape = covariance / spread + 1e-12 * np.eye(2)
        t_squared = n * float(centre @ np.linalg.solve(shape, centre)) / spread
        bias_p = (1 + t_squared / (n - 1)) ** (1 - n / 2)
        circularity_p = min(1.0, 4 * float(np.linalg.det(shape))) ** (n / 2 - 1)
    return Pattern(x, y, math.hypot(x, y), sd_x, sd_y, math.sqrt(math.log(2) * spread), bias_p, circularity_p)


def _widest_is_wild(distances: Sequence[float]) -> bool:
    """Cochran's test: whether one shot holds too great a share of the sum of squared distances."""
    n, share = len(distances), max(distances) ** 2 / math.fsum(r * r for r in distances)
    return n > 1 and n * (1 - share) ** (n - 1) <= SIGNIFICANCE

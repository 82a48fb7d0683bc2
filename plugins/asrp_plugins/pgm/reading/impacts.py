"""Where the shots fell, from a column of distances, a pair of coordinates, or both."""

import re
from collections.abc import Sequence

import numpy as np

from asrp_report import InputError, InputTable, Text

from ..model.cep.group import Group
from ..model.cep.shape_check import Floats
from ..settings import TrialSettings
from .rows import refuse_rows, require_results

_NAMES_THE_RANGE_AXIS = re.compile(r"^\W*(?:사?거리\s*오차|range)", re.IGNORECASE)
_FAR_OFF = 20


def group_of(settings: TrialSettings, table: InputTable) -> Group:
    """The impacts in the table."""
    distances, points = impacts_of(table, settings.required_cep)
    unused = [table.headers[axis] for axis in _columns(table)[1] if points is None]
    return Group(
        distances, points, list(map(table.row_of, table.frame.index)), settings.distance_unit, unused
    )


def impacts_of(table: InputTable, required: float | None) -> tuple[Floats, Floats | None]:
    """The distances and points by row. Distances decide where the table has them; coordinates must then agree."""
    radial, axes = _columns(table)
    points: Floats | None
    if radial is None:
        points = np.column_stack([_values(table, axis) for axis in axes])
        _require_offsets(table, axes, points, required)
        distances = np.hypot(*points.T)
    else:
        distances = _values(table, radial)
        message = Text("A miss distance cannot be negative.")
        remedy = Text("Correct it. If the column is the error along one axis, give both axes, as x and y.")
        refuse_rows(table, table.frame.index[distances < 0], radial, message, remedy)
        points = _agreeing_points(table, distances)
    if distances.max() < 1e-9:
        message = Text("Every miss distance is 0, so no CEP can be estimated.")
        remedy = Text("Give the measured distances, or score the shots in a hit column.")
        raise InputError(table.problem(None, radial or axes[0], message, remedy))
    return distances, points


def _columns(table: InputTable) -> tuple[str | None, list[str]]:
    """The column of radial distances, and those of the axes."""
    axes = [axis for axis in ("x", "y") if table.has(axis)]
    if table.has("miss_distance"):
        if axes == ["x"] and _NAMES_THE_RANGE_AXIS.match(table.headers["miss_distance"]):
            return None, ["x", "miss_distance"]
        return "miss_distance", axes
    if len(axes) == 1:
        message = Text("This is the error along one axis only, and a CEP needs both.")
        remedy = Text('Head the other axis "{name}".', name="y" if axes == ["x"] else "x")
        raise InputError(table.problem(None, axes[0], message, remedy))
    return None, axes


def _values(table: InputTable, column: str) -> Floats:
    values = table.frame[column]
    require_results(table, values.index[values.isna()], column)
    return values.to_numpy(dtype=np.float64)


def _require_offsets(table: InputTable, axes: Sequence[str], points: Floats, required: float | None) -> None:
    """Map coordinates and whole ranges lie far from 0, beside both their scatter and the requirement."""
    for axis, values in zip(axes, points.T, strict=True):
        scale = max(float(np.ptp(values)), required or 0)
        if scale and np.abs(values).min() > _FAR_OFF * scale:
            message = Text("These values look like positions, not like errors from the aim point.")
            remedy = Text(
                "Subtract the aim point's position. If the shots did fall so far off, give miss_distance instead."
            )
            raise InputError(table.problem(table.frame.index[0], axis, message, remedy))


def _agreeing_points(table: InputTable, distances: Floats) -> Floats | None:
    """Coordinates beside distances. Where only a few rows disagree, those hold a slip."""
    points = table.frame[["x", "y"]].to_numpy(dtype=np.float64)
    gap = np.abs(np.hypot(*points.T) - distances)
    differs = gap > 0.02 * distances + 1.25 * max(map(_last_digit, (distances, *points.T)))
    if 2 * differs.sum() < np.isfinite(gap).sum():
        message = Text("This is not the distance that the coordinates of the shot give.")
        remedy = Text("Correct the distance or the coordinates.")
        refuse_rows(table, table.frame.index[differs], "miss_distance", message, remedy)
    return None if differs.any() or np.isnan(gap).any() else points


def _last_digit(values: Floats) -> float:
    """The step to which a column was rounded."""
    known = values[np.isfinite(values)]
    return next((10.0**-places for places in range(4) if (known.round(places) == known).all()), 1e-4)

"""The critical solution temperature, where the rows show the two branches of a binodal to meet."""

from collections.abc import Sequence

import numpy as np

from auditor.literature.deriving._rows import Series
from auditor.models.model import Array
from auditor.study.description import Point

_FEWEST_LIQUIDS = 5
_NEAR_THE_TOP_K = 10.0
_NARROWEST_TOP = 0.15  # in mole or in mass fraction; a narrower one is scatter on a single steep branch
_WIDEST_STEP = 0.3  # in both; a wider one is the gap itself, still open
_LEAST_FALL_K = 0.2
_FURTHEST_APEX_K = 3.0


def critical_K(series: Series, points: Sequence[Point]) -> float | None:
    """The upper one, or else the lower."""
    x, kelvins = np.array([(liquid[0], point.temperature_K) for point in points for liquid in point.liquids]).T
    for sign in (1.0, -1.0):
        if _closes_at_the_top(x, series.mass_fractions(x), sign * kelvins):
            return float(round(sign * (sign * kelvins).max()))
    return None


def _closes_at_the_top(x: Array, w: Array, heights_K: Array) -> bool:
    """It falls away on both sides of its highest row, and a parabola through that and its neighbours is no higher."""
    order = np.lexsort((-heights_K, x))
    order = order[np.unique(x[order], return_index=True)[1]]
    x, w, depths = x[order], w[order], heights_K.max() - heights_K[order]
    top = int(depths.argmin())
    if len(x) < _FEWEST_LIQUIDS or min(depths[: top + 1].max(), depths[top:].max()) < _LEAST_FALL_K:
        return False
    near, around = depths <= _NEAR_THE_TOP_K, slice(top - 1, top + 2)
    if max(np.ptp(x[near]), np.ptp(w[near])) < _NARROWEST_TOP or depths[around].max() > 2.0 * _NEAR_THE_TOP_K:
        return False
    if min(np.diff(each[near]).max() for each in (x, w)) > _WIDEST_STEP:
        return False
    return min(_apex_K(each[around], depths[around]) for each in (x, w)) <= _FURTHEST_APEX_K


def _apex_K(x: Array, depths: Array) -> float:
    """How far the parabola rises above the middle one of three rows."""
    left, right = depths[0] / (x[1] - x[0]), depths[2] / (x[2] - x[1])
    curvature = (left + right) / (x[2] - x[0])
    return float((left - curvature * (x[1] - x[0])) ** 2 / (4.0 * curvature)) if curvature else 0.0

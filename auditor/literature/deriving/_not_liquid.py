"""Rows that are filed as liquids but cannot be: a melting curve, or a temperature that was mistyped."""

from collections.abc import Sequence

import numpy as np

from auditor.compounds.melting import sure_melting_point_K
from auditor.literature.deriving._rows import Series
from auditor.study.description import Point

_NEARLY_PURE = 0.8
_FURTHEST_BELOW_MELTING_K = 25.0  # a nearly pure liquid is frozen by then
_MELTING_POINTS_DIFFER_K = 1.0
_ALONE_K, _MOST_ALONE, _FEWEST_OTHERS = 45.0, 2, 4  # a distance, rows, and temperatures
_RISING = 0.9  # the correlation of ranks


def _melting_points_K(series: Series) -> list[float]:
    """Zero where none is known."""
    components = map(series.study.component, series.dataset.components)
    return [each.melting_point_K or sure_melting_point_K(each.name, each.cas, each.inchikey) for each in components]


def without_frozen(series: Series, points: Sequence[Point]) -> list[Point]:
    """Where one row is frozen its temperature is wrong, and so it is for the other rows that have it."""
    coldest_K = [kelvin - _FURTHEST_BELOW_MELTING_K for kelvin in _melting_points_K(series)]
    frozen = {
        point.temperature_K
        for point in points
        if any(x[k] > _NEARLY_PURE and point.temperature_K < coldest_K[k] for x in point.liquids for k in (0, 1))
    }
    return [point for point in points if point.temperature_K not in frozen]


def without_strays(points: Sequence[Point]) -> list[Point]:
    """A row or two stray if they lie further from the rest of their series than that is long."""
    kelvins = sorted({round(point.temperature_K) for point in points})
    if len(kelvins) <= _FEWEST_OTHERS:
        return list(points)
    for end, nearest, furthest in ((kelvins[0], kelvins[1], kelvins[-1]), (kelvins[-1], kelvins[-2], kelvins[0])):
        rest = [point for point in points if round(point.temperature_K) != end]
        if abs(end - nearest) > max(_ALONE_K, abs(nearest - furthest)) and len(points) - len(rest) <= _MOST_ALONE:
            return rest
    return list(points)


def is_a_melting_curve(series: Series, points: Sequence[Point]) -> bool:
    """Cloud points that, from their coldest on, climb with the fraction of a compound and stay under its melting point.

    Two liquids can also meet under a melting point, but not far under it with a dilute one, nor up to the pure solid.
    """
    for k, melting_K in enumerate(_melting_points_K(series)):
        x, kelvins = np.array(sorted((point.liquids[0][k], point.temperature_K) for point in points)).T
        coldest = int(kelvins.argmin())
        if kelvins.max() > melting_K + _MELTING_POINTS_DIFFER_K:
            continue
        if np.ptp(kelvins) < 1.0:
            # Both ends of a gap would show that there are two liquids.
            if x.max() < 0.05 and kelvins.max() < melting_K - _FURTHEST_BELOW_MELTING_K:
                return True
        elif 2 * coldest < len(x) and np.ptp(kelvins[coldest:]) >= 1.0:
            ranks = kelvins[coldest:].argsort(kind="stable").argsort()
            climbs = np.corrcoef(np.arange(len(ranks)), ranks)[0, 1] > _RISING
            if climbs and (x.max() > 0.5 or kelvins.min() < melting_K - _FURTHEST_BELOW_MELTING_K):
                return True
    return False

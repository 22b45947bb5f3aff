"""That a pair splits, and its mutual solubilities; and that it mixes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from auditor.literature.deriving._critical import critical_K
from auditor.literature.deriving._lines import lines_through
from auditor.literature.deriving._not_liquid import is_a_melting_curve, without_frozen, without_strays
from auditor.literature.deriving._rows import Series
from auditor.literature.observations import Observation
from auditor.study.description import Point

_SHORTEST_TIE_LINE = 0.05  # in mole or in mass fraction; a shorter one may be a slip of the typist
_DILUTE_X, _DILUTE_W = 0.05, 0.15  # such a cloud point is surely on the branch of the lesser component
_TRACE, _REACH_OF_A_WIDE_GAP_K = 1e-3, 30.0
_WIDEST_STEP_X, _WIDEST_STEP_W = 0.15, 0.35  # a gap that is narrow in one of the two is wide in the other
_NARROWER_THAN_ANY_GAP_W = 0.12
_WIDEST_STEP_K = 25.0
_FEWEST_ON_A_CURVE = 4  # temperatures
_BOTH_ENDS = 0.4  # two cloud points this far apart lie on either side of a gap
_NO_THIRD, _WELL_INSIDE = 0.003, 0.1


def splitting_in(series: Series) -> Iterator[Observation]:
    points = [point for point in series.dataset.points if _shows_two_liquids(series, point)]
    points = _of_the_pair_alone(series, points) if series.dataset.traits.cloudy else _with_none_inside(series, points)
    if not points:
        return
    closes_K = critical_K(series, without_strays(points))
    if series.dataset.traits.cloudy and closes_K is None and is_a_melting_curve(series, points):
        return
    if not (points := without_strays(without_frozen(series, points))):
        return
    kelvins = np.array([point.temperature_K for point in points])
    lean = np.array([point.liquids for point in points if len(point.liquids) == len(points[0].liquids)]).min(axis=1)
    shares = series.mass_fractions(np.array([point.liquids[0][0] for point in points]))
    for solute, w in enumerate((shares, 1.0 - shares)):
        x = lean[:, solute]
        # The last digit of a trace must not be most of it.
        usable = (x > 2.0 * series.dataset.resolution * (series.dataset.basis == "mole")) & (x > 0.0)
        usable &= (x < _DILUTE_X) & (w < _DILUTE_W) if series.dataset.traits.cloudy else x < 0.7
        yield from lines_through(series, "solubility", solute, kelvins[usable], np.log(x[usable]))
    details: dict[str, float] = {}
    # Only a gap that both liquids, or all rows, show to be very wide is sure to go on.
    if (
        closes_K is None
        and (lean.min(axis=1) < _TRACE).all()
        and (series.dataset.traits.coexisting or lean.max(axis=1).min() > 1.0 - _TRACE)
    ):
        details = {"reach_K": _REACH_OF_A_WIDE_GAP_K} if series.dataset.traits.cloudy or lean.max() < 0.5 else {}
    for span in _runs(kelvins.tolist(), 2.0 * _WIDEST_STEP_K):
        closing = {"critical_K": closes_K} if closes_K and span[0] - 1.0 < closes_K < span[-1] + 1.0 else {}
        yield replace(series.observed("splits", span), details=details | closing)


def _shows_two_liquids(series: Series, point: Point) -> bool:
    x = np.array([liquid[0] for liquid in point.liquids])
    if series.dataset.traits.cloudy:
        return bool(0.0 < x[0] < 1.0)
    return bool(max(np.ptp(x), np.ptp(series.mass_fractions(x))) >= _SHORTEST_TIE_LINE)


def _of_the_pair_alone(series: Series, points: Sequence[Point]) -> list[Point]:
    """A raffinate whose solvent was rounded to zero, or left out, looks like a cloud point of the other two."""
    is_cut_down = len(series.study.dataset(series.dataset.id).components) > 2
    by_temperature: dict[float, list[Point]] = {}
    for point in points:
        by_temperature.setdefault(point.temperature_K, []).append(point)
    is_a_curve = len(by_temperature) >= _FEWEST_ON_A_CURVE and not is_cut_down
    kept = []
    for rows in by_temperature.values():
        x = np.sort([point.liquids[0][0] for point in rows])
        steps = np.maximum(np.diff(x), np.diff(series.mass_fractions(x)))
        # By the phase rule, a pair has two saturated liquids at one temperature and no more.
        if (steps > _SHORTEST_TIE_LINE).sum() < 2 and (
            is_a_curve or (steps > _BOTH_ENDS).any() or (not is_cut_down and np.minimum(x, 1.0 - x).max() < _DILUTE_X)
        ):
            kept += rows
    return kept


def _with_none_inside(series: Series, points: Sequence[Point]) -> list[Point]:
    """Not a tie-line between whose ends the same table has one liquid of the pair: its columns have slipped."""
    whole = series.study.dataset(series.dataset.id)
    first, second = (whole.components.index(name) for name in series.dataset.components)
    liquids = [
        (point.temperature_K, x[first])
        for point in (whole.points if len(whole.components) > 2 else ())
        for x in point.liquids
        if x[first] + x[second] > 1.0 - _NO_THIRD
    ]

    def holds_a_liquid(point: Point) -> bool:
        low, *_, high = sorted(x[0] for x in point.liquids)
        inside = (x for kelvin, x in liquids if abs(kelvin - point.temperature_K) <= 0.5)
        return any(low + _WELL_INSIDE < x < high - _WELL_INSIDE for x in inside)

    return [point for point in points if not holds_a_liquid(point)]


def mixing_in(series: Series, **details: float) -> Iterator[Observation]:
    """From rows that were each one liquid: at the temperatures where they leave no room for a gap."""
    covered = []
    for kelvin, x in by_isotherm(series.dataset.points).items():
        fractions = np.unique([0.0, 1.0, *(point.liquids[0][0] for point in x)])
        in_x, in_w = np.diff(fractions), np.diff(series.mass_fractions(fractions))
        if (((in_x <= _WIDEST_STEP_X) & (in_w <= _WIDEST_STEP_W)) | (in_w <= _NARROWER_THAN_ANY_GAP_W)).all():
            covered.append(kelvin)
    yield from (replace(series.observed("mixes", span), details=details) for span in _runs(covered, _WIDEST_STEP_K))


def by_isotherm(points: Iterable[Point]) -> dict[float, list[Point]]:
    isotherms: dict[float, list[Point]] = {}
    for point in sorted(points, key=lambda point: point.temperature_K):
        last = next(reversed(isotherms), -math.inf)
        isotherms.setdefault(last if point.temperature_K - last <= 0.5 else point.temperature_K, []).append(point)
    return isotherms


def _runs(temperatures_K: Iterable[float], widest_step_K: float) -> list[list[float]]:
    runs: list[list[float]] = []
    for kelvin in sorted(temperatures_K):
        if not runs or kelvin - runs[-1][-1] > widest_step_K:
            runs.append([])
        runs[-1].append(kelvin)
    return runs

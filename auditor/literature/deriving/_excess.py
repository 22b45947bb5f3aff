"""The size of gE and hE, and an azeotrope or none."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from auditor.compounds.vapour_pressure import ESTIMATE
from auditor.equilibrium.vapour_phase import VapourPhase
from auditor.errors import InputError
from auditor.literature.deriving._rows import Series
from auditor.literature.deriving._splitting import by_isotherm
from auditor.literature.observations import SHAPE_PERCENTS, Observation
from auditor.literature.prior import gibbs_shapes
from auditor.mixture.vapour_phase import vapour_phase_of
from auditor.mixture.vle import pressure_of, series_at_conditions
from auditor.models.model import Array
from auditor.study.description import Point, Study
from auditor.study.needs import forms_dimers
from auditor.study.validation.components import with_vapour_pressures

_FEWEST_ROWS = 6
_AROUND_THE_MIDDLE = (0.3, 0.7)  # there must be rows beyond both
_WORST_MISS_IN_P, _WORST_MISS_IN_Y = 0.025, 0.02
_WORST_MISS_IN_ENTHALPY = 0.08  # of the largest
_CLEAR_OF_THE_DIAGONAL = 0.004
_WIDEST_BRACKET = 0.3
_MOST_SERIES = 12
# Beyond this gE/RT a pair splits or is about to, and rows in the middle may be overall compositions of two liquids.
_SPLITTING_GIBBS = 0.6
# A plateau is this long in ln(x1/x2); those of pairs that mix reach 2. It is this flat in T, ln P and ln(y1/y2).
_SHORTEST_PLATEAU, _FLATNESS = 3.0, np.array([0.5, 0.02, 0.12])
_NARROWEST_PLATEAU = 0.2  # in x
_HIGHEST_LN_ACTIVITY = 0.15  # a vapour with more than that of a compound would condense
_TRACE = 0.02  # under this, the last digit of x can be most of a miss
_ROWS_FOR_STEEP_ENDS, _PULL_ON_THE_ENDS = 10, 0.005


def _spans_the_middle(x: Array) -> bool:
    return len(set(x.tolist())) >= _FEWEST_ROWS and x.min() < _AROUND_THE_MIDDLE[0] and x.max() > _AROUND_THE_MIDDLE[1]


def enthalpies_in(series: Series) -> Iterator[Observation]:
    """The middle of a Redlich-Kister series through each isotherm."""
    for kelvin, points in by_isotherm(series.dataset.points).items():
        x, measured = (
            np.array([point.liquids[0][0] for point in points]),
            np.array([point.values[0] for point in points]),
        )
        if _spans_the_middle(x):
            basis = (x * (1.0 - x))[:, None] * (2.0 * x[:, None] - 1.0) ** np.arange(min(5, len(x) - 3))
            coefficients = np.linalg.lstsq(basis, measured, rcond=None)[0]
            if np.abs(basis @ coefficients - measured).mean() <= _WORST_MISS_IN_ENTHALPY * max(
                np.abs(measured).max(), 50.0
            ):
                yield series.observed("excess_enthalpy", [kelvin], round(float(coefficients[0]) / 4.0, -1), rows=len(x))


def boiling_in(series: Series) -> Iterator[Observation]:
    """Nothing for an acid, whose vapour is not ideal, or without a measured vapour pressure of both."""
    if (study := _with_pressures(series)) is None:
        return
    phase = vapour_phase_of(study, series.dataset.components, None)
    if series.dataset.traits.azeotropic:
        for point in series.dataset.points[:: math.ceil(len(series.dataset.points) / _MOST_SERIES)]:
            yield _azeotrope(series, phase, point.liquids[0][0], point.temperature_K, pressure_of(point))
        return
    for rows in sorted(series_at_conditions(series.dataset).values(), key=len, reverse=True)[:_MOST_SERIES]:
        points = sorted((point for point in rows if min(point.liquids[0]) > 0.0), key=lambda point: point.liquids[0][0])
        if plateau := _plateau(points):
            yield from _of_three_phases(series, phase, plateau)
        elif points and _spans_the_middle(np.array([point.liquids[0][0] for point in points])):
            yield from _of_one_series(series, phase, points)


def three_phases_in(series: Series) -> Iterator[Observation]:
    """From rows that each hold two liquids and their vapour."""
    if (study := _with_pressures(series)) is not None:
        phase = vapour_phase_of(study, series.dataset.components, None)
        for point in series.dataset.points[:: math.ceil(len(series.dataset.points) / _MOST_SERIES)]:
            yield from _of_three_phases(series, phase, point)


def _plateau(points: Sequence[Point]) -> Point | None:
    """The longest run of rows with the same vapour, temperature and pressure, as one row of two liquids."""
    rows = [(point, point.vapour) for point in points if point.vapour and min(point.vapour) > 0.0]
    states = np.array([[point.temperature_K, math.log(pressure_of(point)), math.log(y[0] / y[1])] for point, y in rows])
    x = [point.liquids[0] for point, _ in rows]
    runs = [
        (length, i, j)
        for i, j in combinations(range(len(rows)), 2)
        if (length := math.log(x[j][0] * x[i][1] / (x[j][1] * x[i][0]))) >= _SHORTEST_PLATEAU
        and x[j][0] - x[i][0] >= _NARROWEST_PLATEAU
        and (np.ptp(states[i : j + 1], axis=0) <= _FLATNESS).all()
    ]
    if not runs:
        return None
    _, i, j = max(runs)
    kelvin, ln_P, ln_ratio = np.median(states[i : j + 1], axis=0).tolist()
    y = 1.0 / (1.0 + math.exp(-ln_ratio))
    return Point(rows[i][0].row, kelvin, (x[i], x[j]), (y, 1.0 - y), math.exp(ln_P))


def _of_three_phases(series: Series, phase: VapourPhase, point: Point) -> Iterator[Observation]:
    """It is an azeotrope only if the vapour lies between the liquids; that of butanone and water does not."""
    (low, high), y = sorted(x[0] for x in point.liquids), point.vapour
    if y is None or min(y) <= 0.0 or sum(y) < 0.999 or high - low < _NARROWEST_PLATEAU:
        return
    pure = phase.pressures.ln_pressure(np.array([point.temperature_K]))[0]
    if (np.log(np.array(y) * pressure_of(point)) - pure).max() > _HIGHEST_LN_ACTIVITY:
        return
    yield series.observed("splits", [round(point.temperature_K)])
    if low < y[0] < high:
        found = _azeotrope(series, phase, y[0], point.temperature_K, pressure_of(point))
        yield replace(found, details={**found.details, "two_liquids": 1.0})


def _with_pressures(series: Series) -> Study | None:
    components = [series.study.component(name) for name in series.dataset.components]
    if not all(each.evaporates and not forms_dimers(each) for each in components):
        return None
    try:
        middle_K = float(np.median([point.temperature_K for point in series.dataset.points]))
        study = with_vapour_pressures(series.study, series.dataset.components, middle_K)
    except InputError:
        return None
    known = [study.component(name) for name in series.dataset.components]
    remarks = [text for each in known for text in (*each.assumed, *(found.source for found in each.looked_up))]
    return None if any(ESTIMATE in text for text in remarks) else study


def _ln_ratio(phase: VapourPhase, temperature_K: float) -> float:
    return round(float(np.subtract(*phase.pressures.ln_pressure(np.array([temperature_K]))[0])), 2)


def _azeotrope(series: Series, phase: VapourPhase, x: float, temperature_K: float, pressure_Pa: float) -> Observation:
    bare = series.observed("azeotrope", [round(temperature_K)])
    details = {"ln_ratio": _ln_ratio(phase, bare.low_K), "kPa": float(f"{pressure_Pa / 1e3:.2g}")}
    return replace(bare, value=min(max(round(x, 2), 0.01), 0.99), details=details)


def _of_one_series(series: Series, phase: VapourPhase, points: Sequence[Point]) -> Iterator[Observation]:
    """Barker's method, with three terms and else with two more for steep ends. What it cannot follow gives nothing."""
    from scipy.optimize import least_squares  # slow to import

    x, kelvins = np.array([point.liquids[0] for point in points]), np.array([point.temperature_K for point in points])
    pressures, y = (
        np.array([pressure_of(point) for point in points]),
        np.array([p.vapour[0] for p in points if p.vapour]),
    )

    def ln_gamma(coefficients: Array, x1: Array) -> Array:
        return gibbs_shapes(x1)[..., : len(coefficients)] @ coefficients

    def ln_shares(coefficients: Array) -> Array:
        ln_activity = np.log(x) + ln_gamma(coefficients, x[:, 0])
        return np.asarray(phase.ln_partial_pressures(ln_activity, kelvins) - np.log(pressures)[:, None])

    def misses(coefficients: Array) -> Array:
        return np.concatenate([np.logaddexp(*ln_shares(coefficients).T), _PULL_ON_THE_ENDS * coefficients[3:]])

    judged = x.min(axis=1) >= _TRACE
    for terms in (3, 5) if len(x) >= _ROWS_FOR_STEEP_ENDS else (3,):
        fit = least_squares(misses, np.zeros(terms), loss="soft_l1", f_scale=0.01)
        calculated = 1.0 / (1.0 + np.exp(np.diff(ln_shares(fit.x))[:, 0]))
        misses_y = len(y) and np.abs(calculated - y)[judged].mean() > _WORST_MISS_IN_Y
        if np.abs(fit.fun[: len(x)][judged]).mean() <= _WORST_MISS_IN_P and not misses_y:
            break
    else:
        return
    middle = round(float(ln_gamma(fit.x, np.array([0.5])).mean()), 3)
    if middle > _SPLITTING_GIBBS:
        return
    middle_K = round(float(np.interp(0.5, x[:, 0], kelvins)))
    shape = {"ln_ratio": _ln_ratio(phase, middle_K), "rows": float(len(x))}
    for percent in (each for each in SHAPE_PERCENTS if x[0, 0] <= each / 100.0 <= x[-1, 0]):
        first, second = ln_gamma(fit.x, np.array([percent / 100.0]))[0].round(3).tolist()
        kelvin = round(float(np.interp(percent / 100.0, x[:, 0], kelvins)))
        shape |= {f"first{percent}": first, f"second{percent}": second, f"K{percent}": kelvin}
    yield replace(series.observed("excess_gibbs", [middle_K], middle), details=shape)
    clear = np.flatnonzero(np.abs(y - x[:, 0]) > _CLEAR_OF_THE_DIAGONAL) if len(y) else np.arange(0)
    fractions, leads = x[clear, 0], y[clear] - x[clear, 0]
    crossings = np.flatnonzero(leads[:-1] * leads[1:] < 0.0)
    if len(crossings) == 1 and np.diff(fractions)[k := int(crossings[0])] <= _WIDEST_BRACKET:
        where = float(fractions[k] + (fractions[k + 1] - fractions[k]) * leads[k] / (leads[k] - leads[k + 1]))
        yield _azeotrope(
            series, phase, where, *(float(np.interp(where, x[:, 0], each)) for each in (kelvins, pressures))
        )
    elif not len(crossings) and _spans_the_middle(fractions):
        reach = {"x_low": math.ceil(20.0 * fractions[0]) / 20.0, "x_high": math.floor(20.0 * fractions[-1]) / 20.0}
        yield series.observed(
            "no_azeotrope", [middle_K], ln_ratio=_ln_ratio(phase, middle_K), lighter=float(leads[0] < 0.0), **reach
        )

"""The gap and the boiling curve of a binary that is known only through its ln gamma, on a grid.

This serves the best estimate, which is no sum of a model's terms. It proves nothing: a set's own gaps come from `gaps`.

Method:     the gap spans the steps of the lower convex hull of gM/RT, refined by Newton's method on equal
            activities; bubble points follow modified Raoult's law
Reference:  Prausnitz, Lichtenthaler and de Azevedo, Molecular Thermodynamics of Fluid-Phase Equilibria,
            3rd ed. (1999), chapter 6
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from auditor.equilibrium.vapour_phase import VapourPressures
from auditor.models.model import Array

# [liquid, component], from x of the first component and one temperature, or one for each liquid.
LnGamma = Callable[[Array, Array | float], Array]
Gap = tuple[float, float]  # x of the first component in the two liquids

_U = 2.2 * np.sinh(np.linspace(-2.9, 2.9, 61))  # ln(x1/x2), out to traces of 2e-9
_PROBE = 1e-5
_SETTLED_LN_P, _SETTLED_K = 1e-4, 0.02
_LONGEST_STEP_K = 30.0


def fraction_of(u: Array) -> Array:
    """x1, from ln(x1/x2)."""
    return 1.0 / (1.0 + np.exp(-u))


_X = fraction_of(_U)


def least_curvature(ln_gamma: LnGamma, temperature_K: float) -> tuple[float, float]:
    """Of gM/RT, scaled to 1 for an ideal mixture, and the ln(x1/x2) where it lies. Under 0, the pair splits."""
    values, u = curvatures_across(ln_gamma, temperature_K)
    return float(values.min()), float(u[values.argmin()])


def curvatures_across(ln_gamma: LnGamma, temperature_K: float) -> tuple[Array, Array]:
    """The scaled curvature of gM/RT, and the ln(x1/x2) at which each value holds."""
    values = ln_gamma(_X, temperature_K)
    return 1.0 + np.diff(values[:, 0] - values[:, 1]) / np.diff(_U), 0.5 * (_U[1:] + _U[:-1])


def _ln_activity(ln_gamma: LnGamma, u: Array, temperature_K: float) -> Array:
    return np.asarray(ln_gamma(fraction_of(u), temperature_K) - np.logaddexp(0.0, np.column_stack([-u, u])))


def gap_of(ln_gamma: LnGamma, temperature_K: float) -> Gap | None:
    ln_a = _ln_activity(ln_gamma, _U, temperature_K)
    if (np.diff(ln_a[:, 0] - ln_a[:, 1]) > 0.0).all():
        return None
    x, gibbs = _X.tolist(), (_X * ln_a[:, 0] + (1.0 - _X) * ln_a[:, 1]).tolist()
    hull: list[int] = []
    for k in range(len(x)):
        while len(hull) > 1 and (gibbs[hull[-1]] - gibbs[hull[-2]]) * (x[k] - x[hull[-2]]) >= (
            gibbs[k] - gibbs[hull[-2]]
        ) * (x[hull[-1]] - x[hull[-2]]):
            hull.pop()
        hull.append(k)
    if not len(steps := np.flatnonzero(np.diff(hull) > 1)):  # narrower than the grid
        return None
    ends = start = _U[[hull[steps[0]], hull[steps[-1] + 1]]]
    for _ in range(8):
        ln_a = _ln_activity(ln_gamma, np.concatenate([ends, ends + _PROBE]), temperature_K)
        slopes = (ln_a[2:] - ln_a[:2]).T / _PROBE * [1.0, -1.0]
        step = np.linalg.lstsq(slopes, ln_a[0] - ln_a[1], rcond=None)[0]
        ends = np.clip(ends - np.clip(step, -1.0, 1.0), -30.0, 30.0)
        if np.abs(step).max() < 1e-3:
            break
    # Next to a critical point Newton's method may run together; the grid's ends then stand.
    low, high = fraction_of(ends if ends[1] - ends[0] > 0.5 * (start[1] - start[0]) else start).tolist()
    return low, high


@dataclass(frozen=True)
class BoilingCurve:
    """An isobar or an isotherm. Arrays follow `x`, the overall mole fraction of the first component."""

    x: Array
    liquid: Array  # x itself; within the gap, its nearer end, which has the same activities
    temperature_K: Array
    ln_pressure: Array  # in Pa
    ln_volatility: Array  # ln[(y1/x1)/(y2/x2)]
    y: Array
    gap: Gap | None

    @property
    def azeotropes(self) -> list[float]:
        """Their x, between the liquids of the grid."""
        values = self.ln_volatility
        k = np.flatnonzero(values[:-1] * values[1:] < 0.0)
        roots = self.x[k] + (self.x[k + 1] - self.x[k]) * values[k] / (values[k] - values[k + 1])
        if self.gap and len(inside := self.y[self.liquid != self.x]) and self.gap[0] < inside.mean() < self.gap[1]:
            return [float(inside.mean())]
        return [float(root) for root in roots]

    def ln_pressure_slope(self, pressures: VapourPressures) -> Array:
        """d ln P/dT, by the vapour pressures alone."""
        of_pure = pressures.b / np.maximum(self.temperature_K[:, None] + pressures.c, 1.0) ** 2
        return np.asarray(self.y * of_pure[:, 0] + (1.0 - self.y) * of_pure[:, 1])


def liquids_outside(x: Array, gap: Gap | None) -> Array:
    if gap is None:
        return x
    return np.where((gap[0] < x) & (x < gap[1]), np.where(x - gap[0] < gap[1] - x, *gap), x)


def boiling_at(
    ln_gamma: LnGamma, pressures: VapourPressures, x: Array, temperature_K: Array, gap: Gap | None
) -> BoilingCurve:
    """Each liquid at its own temperature."""
    liquid = liquids_outside(x, gap)
    ln_k = ln_gamma(liquid, temperature_K) + pressures.ln_pressure(temperature_K)
    if gap and (inside := liquid != x).any():
        # Each activity is taken in the liquid that is rich in that compound, where it hardly depends on the gap.
        kelvins, rich = temperature_K[inside], np.array([gap[1], 1.0 - gap[0]])
        ends = ln_gamma(np.repeat(gap[::-1], len(kelvins)), np.tile(kelvins, 2)).reshape(2, -1, 2).diagonal(0, 0, 2)
        ln_k[inside] = ends + np.log(rich / np.column_stack([x, 1.0 - x])[inside]) + pressures.ln_pressure(kelvins)
    with np.errstate(divide="ignore"):  # a pure liquid
        partial = ln_k + np.log(np.column_stack([x, 1.0 - x]))
    total = np.logaddexp(partial[:, 0], partial[:, 1])
    return BoilingCurve(x, liquid, temperature_K, total, ln_k[:, 0] - ln_k[:, 1], np.exp(partial[:, 0] - total), gap)


def isobar(
    ln_gamma: LnGamma,
    pressures: VapourPressures,
    x: Array,
    pressure_Pa: float,
    gap_at: Callable[[float], Gap | None] = lambda _: None,
) -> BoilingCurve | None:
    """None where the liquids do not all boil at that pressure. `gap_at` gives the two liquids at a temperature."""
    pure = pressures.boiling_K(pressure_Pa)
    if len(pure) < 2 or not (pure > 0.0).all():
        return None
    kelvins, gap, gap_K = x * pure[0] + (1.0 - x) * pure[1], None, 0.0
    for _ in range(8):  # the gap, and the temperature at which its two liquids boil, depend on each other
        if (curve := _bubble_points(ln_gamma, pressures, x, kelvins, pressure_Pa, gap)) is None:
            return None
        kelvins, inside = curve.temperature_K, curve.liquid != x
        boiling_K = float(kelvins[inside].mean() if inside.any() else kelvins[1:-1].min())
        if abs(boiling_K - gap_K) < _SETTLED_K or ((found := gap_at(boiling_K)) is None and gap is None):
            break
        gap, gap_K = found, boiling_K
    return curve


def _bubble_points(
    ln_gamma: LnGamma, pressures: VapourPressures, x: Array, kelvins: Array, pressure_Pa: float, gap: Gap | None
) -> BoilingCurve | None:
    """The secant method on ln P, safeguarded with the slope of the vapour pressures alone."""
    earlier = None
    for _ in range(40):
        curve = boiling_at(ln_gamma, pressures, x, kelvins, gap)
        miss = curve.ln_pressure - np.log(pressure_Pa)
        if not np.abs(miss).max() > _SETTLED_LN_P:
            return curve if np.isfinite(miss).all() else None
        slope = curve.ln_pressure_slope(pressures)
        if earlier is not None:
            with np.errstate(all="ignore"):  # a liquid that has converged no longer moves
                secant = (miss - earlier[1]) / (kelvins - earlier[0])
                slope = np.where((secant > 0.2 * slope) & (secant < 5.0 * slope), secant, slope)
        earlier = kelvins, miss
        kelvins = np.maximum(kelvins - np.clip(miss / slope, -_LONGEST_STEP_K, _LONGEST_STEP_K), 0.5 * kelvins)
    return None

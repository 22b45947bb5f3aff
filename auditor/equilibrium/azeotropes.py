"""Azeotropes, as roots of y = x among two or three volatile components, with or without a salt.

Method:     Newton's method on ln(K_i/K_last) = 0, from sign changes on a grid or from a lattice of starts;
            a heterogeneous azeotrope is where the vapour equals the overall liquid
Reference:  Pham and Doherty, Chem. Eng. Sci. 45 (1990) 1823
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from auditor.equilibrium.vle import Bubble, BubblePointSolver, Condition
from auditor.models.model import Array

_BINARY_GRID = 2.0 * np.sinh(np.linspace(-2.3, 2.3, 121))  # ln(x1/x2), out to fractions of 5e-5
_DIVISIONS = 7  # of the starts in a ternary
_SAME = 1e-4
_PROBE = 1e-6


@dataclass(frozen=True)
class Azeotrope:
    x: Array  # of the components sought, free of salt; for two liquids, overall
    bubble: Bubble


@dataclass(frozen=True)
class Subspace:
    """The liquids made of some components, in any ratio, on top of a fixed amount of others."""

    solver: BubblePointSolver
    condition: Condition
    components: Sequence[int]
    fixed: Array

    def liquids(self, ratios: Array) -> Array:
        """From [row, ln(x_i/x_last)]."""
        weights = np.exp(np.column_stack([np.clip(ratios, -40.0, 40.0), np.zeros(len(ratios))]))
        x = np.tile(self.fixed, (len(ratios), 1))
        x[:, self.components] = (1.0 - self.fixed.sum()) * weights / weights.sum(axis=1, keepdims=True)
        return x

    def ratios(self, fractions: Array) -> Array:
        with np.errstate(all="ignore"):  # NaN for a liquid with no bubble point, or a vapour that rounds to pure
            ln = np.log(fractions[:, self.components])
            differences = ln[:, :-1] - ln[:, -1:]
        return np.where(np.isfinite(differences), differences, np.nan)

    def enrichment(self, ratios: Array) -> Array:
        """ln of the relative volatilities, as if no liquid could split; zero at an azeotrope."""
        return self.ratios(self.solver.homogeneous(self.liquids(ratios), self.condition).vapour) - ratios

    def true_bubble(self, ratios: Array) -> Bubble | None:
        return self.solver.at_equilibrium(self.liquids(ratios[None])[0], self.condition)


def azeotropes(subspace: Subspace, may_split: bool) -> list[Azeotrope]:
    """Those of one liquid, and if the liquids may split, those of two. By the first fraction."""
    candidates = _binary_roots(subspace) if len(subspace.components) == 2 else _ternary_roots(subspace)
    found: list[Azeotrope] = []
    for ratios in [*candidates, *(_split_starts(subspace) if may_split else ())]:
        azeotrope = _settled(subspace, ratios)
        if azeotrope and all(np.abs(azeotrope.x - known.x).max() > _SAME for known in found):
            found.append(azeotrope)
    return sorted(found, key=lambda azeotrope: azeotrope.x[0])


def _binary_roots(subspace: Subspace) -> Array:
    values = subspace.enrichment(_BINARY_GRID[:, None])[:, 0]
    k = np.flatnonzero((values[:-1] * values[1:] < 0.0) | ((values[:-1] == 0.0) & (values[1:] != 0.0)))
    share = values[k] / (values[k] - values[k + 1])
    starts: Array = _BINARY_GRID[k] + share * (_BINARY_GRID[k + 1] - _BINARY_GRID[k])
    return _newton(subspace, starts[:, None])


def _lattice(size: int) -> Array:
    if size == 2:
        return _BINARY_GRID[30:-30:4, None]
    cells = np.array([(i, j, _DIVISIONS - i - j) for i in range(_DIVISIONS + 1) for j in range(_DIVISIONS + 1 - i)])
    ln_x = np.log(cells + 0.2)
    ratios: Array = ln_x[:, :2] - ln_x[:, 2:]
    return ratios


def _ternary_roots(subspace: Subspace) -> Array:
    return _newton(subspace, _lattice(3))


def _newton(subspace: Subspace, ratios: Array) -> Array:
    """The distinct roots that these starts lead to. A start that makes for an edge is dropped."""
    size, roots = ratios.shape[1], [np.empty((0, ratios.shape[1]))]
    for _ in range(40):
        if not len(ratios):
            break
        probes = ratios[:, None] + np.vstack([np.zeros(size), _PROBE * np.eye(size)])
        values = subspace.enrichment(probes.reshape(-1, size)).reshape(probes.shape)
        jacobians = ((values[:, 1:] - values[:, :1]) / _PROBE).transpose(0, 2, 1)
        usable = np.array(np.isfinite(values).all(axis=(1, 2)))
        usable[usable] = np.abs(np.linalg.det(jacobians[usable])) > 1e-12
        ratios, values, jacobians = ratios[usable], values[usable, 0], jacobians[usable]
        steps = np.linalg.solve(jacobians, values[:, :, None])[:, :, 0]
        lengths = np.abs(steps).max(axis=1, keepdims=True, initial=0.0)
        ratios = ratios - steps / np.maximum(lengths / 1.5, 1.0)
        roots.append(ratios[lengths[:, 0] < 1e-7])
        ratios = ratios[(lengths[:, 0] >= 1e-7) & (np.abs(ratios).max(axis=1, initial=0.0) < 11.0)]
    every = np.concatenate(roots)
    distinct: Array = every[np.unique(every.round(4), axis=0, return_index=True)[1]]
    return distinct


def _split_starts(subspace: Subspace) -> Iterator[Array]:
    """The vapours over liquids that split: the vapour of a heterogeneous azeotrope is its composition."""
    lattice = _lattice(len(subspace.components))
    liquids = subspace.liquids(lattice)
    rough = subspace.solver.homogeneous(liquids, subspace.condition)
    seen: list[Array] = []
    for x, temperature in zip(liquids, rough.temperature_K.tolist(), strict=True):
        if np.isfinite(temperature) and len((split := subspace.solver.split(x, temperature)).liquids) > 1:
            vapour = subspace.solver.at_temperature(split.liquids[:1], np.array([temperature])).vapour
            if (vapour[:, subspace.components] > 0.0).all() and all(
                np.abs(vapour - other).max() > 0.2 for other in seen
            ):
                seen.append(vapour)
                yield subspace.ratios(vapour)[0]


def _settled(subspace: Subspace, ratios: Array) -> Azeotrope | None:
    """Newton's method on the true bubble point. A root of one stable liquid passes at the first step."""
    size = len(ratios)
    for _ in range(12):
        bubble = subspace.true_bubble(ratios)
        if bubble is None:
            return None
        if not np.isfinite(miss := subspace.ratios(bubble.vapour[None])[0] - ratios).all():
            return None  # the vapour is pure to within rounding
        if np.abs(miss).max() < 1e-6:
            return Azeotrope(bubble.vapour[list(subspace.components)], bubble)
        subspace = replace(subspace, condition=replace(subspace.condition, temperature_K=bubble.temperature_K))
        beside = [subspace.true_bubble(ratios + 1e-4 * unit) for unit in np.eye(size)]
        vapours = [other.vapour for other in beside if other is not None]
        if len(bubble.liquids) == 1 or len(vapours) < size:  # out of the gap, where all roots are known already
            return None
        jacobian = (subspace.ratios(np.array(vapours)) - ratios - miss).T / 1e-4 - np.eye(size)
        if not np.isfinite(jacobian).all():
            return None
        step = np.linalg.lstsq(jacobian, miss, rcond=None)[0]
        ratios = ratios - step / max(np.abs(step).max(), 1.0)
    return None

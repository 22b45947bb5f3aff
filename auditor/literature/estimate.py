"""The best estimate of one pair: ln gamma against x and T, with its uncertainty, from all the evidence.

Method:     Bayesian linear regression of the coefficients in `prior` on the `targets`. Both have Student's heavy
            tails, found by reweighting, so that a measurement or the prediction can be far wrong.
Reference:  Rasmussen and Williams, Gaussian Processes for Machine Learning (2006), section 2.1
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from auditor.equilibrium.binary import curvatures_across, least_curvature
from auditor.literature.prior import DIFFERENCE, TERMS, Prior
from auditor.literature.published_sets import CHEMSEP
from auditor.literature.targets import Sums, Target, curvature
from auditor.models.model import Array

Standing = Literal["firm", "single", "predicted", "conflict"]

BAND = 1.645  # uncertainties to either side, which hold nine measurements in ten

_WRONG_SOURCE = 0.2  # the chance of it, for one that lies far from the rest
_FIRST_SCALE = 2.0  # of the prior's width, from which the reweighting starts
_TAILS, _TAILS_OF_THE_PRIOR = 4.0, 3.0  # degrees of freedom
_AT_ODDS, _MOST_SUSPECTS = 1.3, 4  # the widening of the prior, or of a target, at which sources are tried
_REFUTED = 4.0  # uncertainties between one source and all the rest
_NARROWED, _DOUBTED = 0.7, 2.5  # evidence is a test where it cuts a prior that many times as wide to this share
_CLEAR_OF_THE_SPINODAL = 0.03
_USUAL_K = (298.0, 350.0)  # the shape is kept sound here too


@dataclass(frozen=True)
class Estimated:
    """Some sums of ln gamma."""

    values: Array
    uncertainties: Array
    sources: list[str]  # the weightiest first; none where the evidence adds little to the prediction
    is_known: bool  # there is a prediction, or evidence that bears on them
    standing: Standing
    # What to add for a second opinion that may be the right one: with no source, Dortmund's prediction; and with
    # only published sets that both predictions deny, those.
    alternative: Array | float = 0.0


class BestEstimate:
    """`mixes_at` has a temperature, whether the pair was seen to mix there, and whether that is firm."""

    def __init__(
        self, prior: Prior, targets: Sequence[Target], mixes_at: Sequence[tuple[float, bool, bool]] = ()
    ) -> None:
        self.prior, self.targets = prior, list(targets)
        self.refuted: list[Target] = []  # those of a source that all else contradicts
        self._rows, self._misses = self._linearised(self.targets)
        self._weights, self._scale = _reweighted(self._rows, self._misses)
        self._set_aside_lone_sources()
        self._coefficients, self._covariance = self._solved(self._weights)
        # Relative to a prior that is doubted, so that a measurement counts though the prediction was as sure.
        wide = max(self._scale, _DOUBTED)
        self._if_doubted = _posterior(self._rows * self._weights[:, None], self._misses, wide)[1] / wide**2
        self._doubts = self._shifts_without_each_source()
        self._bend_to(
            [(kelvin, mixes) for kelvin, mixes, is_firm in mixes_at if is_firm or not self.denies(kelvin, mixes)]
        )

    def ln_gamma(self, x: Array, temperature_K: Array | float) -> Array:
        """[liquid, component], from x of the first."""
        return self.prior.ln_gamma(x, temperature_K, self._coefficients)

    def of(self, sums: Sums) -> Estimated:
        mean, basis, roughness = self.prior.expanded(sums.x, sums.temperature_K)
        rows, rough = (sums.weights @ each.reshape(mean.size, -1) for each in (basis, roughness))
        variances, spread = (rows @ self._covariance * rows).sum(axis=1), rows @ self._if_doubted
        sources = self._sources(spread) if (spread * rows).sum() < _NARROWED**2 * (rows**2).sum() else []
        moved = rows @ self._coefficients
        is_as_predicted = self.prior.predictions and moved @ moved <= (rows**2).sum()
        standing: Standing = "predicted" if not sources else "firm" if sources[1:] or is_as_predicted else "single"
        values = sums.weights @ mean.ravel() + moved
        uncertainties = np.sqrt(variances + (rough**2).sum(axis=1) + ((rows @ self._doubts) ** 2).sum(axis=1))
        is_outvoted = sources == [CHEMSEP] and standing == "single" and len(self.prior.predictions) > 1
        alternative = -moved if is_outvoted else 0.0 if sources else rows[:, DIFFERENCE] * self.prior.to_dortmund
        is_known = bool(sources or self.prior.predictions)
        return Estimated(values, uncertainties, sources, is_known, standing, alternative)

    def least_curvature(self, temperature_K: float) -> Estimated:
        """Of gM/RT, scaled to 1 for an ideal mixture. Under 0, the pair splits."""
        least, u = least_curvature(self.ln_gamma, temperature_K)
        return replace(self.of(Sums([Target(curvature(temperature_K, u))])), values=np.array([least]))

    def denies(self, temperature_K: float, mixes: bool) -> bool:
        """All the rest of the evidence is against one paper's word that the pair mixes there, or splits."""
        curvature = self.least_curvature(temperature_K)
        margin = float(curvature.values[0] / curvature.uncertainties[0])
        return len(curvature.sources) + len(self.prior.predictions) > 1 and (-margin if mixes else margin) > _REFUTED

    def _sources(self, spread: Array) -> list[str]:
        """By how far each would move these sums, if it were off by its uncertainty."""
        pulls = ((spread @ self._rows.T * self._weights) ** 2).sum(axis=0)
        totals: dict[str, float] = {}
        for target, pull in zip(self.targets, pulls.tolist(), strict=True):
            totals[target.source] = totals.get(target.source, 0.0) + pull
        least = 0.1 * max(totals.values())
        return sorted((source for source, total in totals.items() if total >= least), key=lambda s: (-totals[s], s))

    def _linearised(self, targets: Sequence[Target]) -> tuple[Array, Array]:
        """What each coefficient adds to each target, and what the prior leaves to add, in uncertainties."""
        if not targets:
            return np.zeros((0, TERMS)), np.zeros(0)
        sums = Sums(targets)
        mean, basis, _ = self.prior.expanded(sums.x, sums.temperature_K)
        rows = sums.weights @ basis.reshape(mean.size, -1) / sums.uncertainties[:, None]
        return rows, (sums.values - sums.weights @ mean.ravel()) / sums.uncertainties

    def _solved(self, weights: Array) -> tuple[Array, Array]:
        return _posterior(self._rows * weights[:, None], self._misses * weights, self._scale)

    def _shifts_without_each_source(self) -> Array:
        """[coefficient, source], times the root of the chance that it is wrong; or if refuted, right."""
        sources = np.array([each.source for each in self.targets])
        others = [(np.where(self._weights, self._weights, 1.0), _WRONG_SOURCE)] if self.refuted else []
        for source in dict.fromkeys(sources.tolist()):
            square = self._distance(np.flatnonzero(sources == source).tolist(), sources != source) ** 2
            others.append((self._weights * (sources != source), _WRONG_SOURCE * square / (square + BAND**2)))
        shifts = [math.sqrt(chance) * (self._solved(weights)[0] - self._coefficients) for weights, chance in others]
        return np.reshape(shifts, (len(shifts), len(self._coefficients))).T

    def _set_aside_lone_sources(self) -> None:
        """One source's values of one quantity, where the estimate from two or more others lies far from them."""
        groups: dict[object, list[int]] = {}
        for k, each in enumerate(self.targets):
            quantity = each.observation and (each.observation.kind, each.observation.solute)
            groups.setdefault((each.source, quantity), []).append(k)
        sources, kept = np.array([each.source for each in self.targets]), np.ones(len(self.targets), dtype=bool)
        # The furthest goes first, since a wrong source makes the right ones look far from the rest too.
        while self._scale > _AT_ODDS or self._weights[kept].min(initial=1.0) < 1.0 / _AT_ODDS:
            if len({*sources[kept]}) + len(self.prior.predictions) < 3:
                break
            left = [own for own in groups.values() if kept[own[0]]]
            suspects = sorted(left, key=lambda own: -self._distance(own, sources != sources[own[0]]))[:_MOST_SUSPECTS]
            distances = [self._distance(own, kept & (sources != sources[own[0]]), afresh=True) for own in suspects]
            if max(distances) < _REFUTED:
                break
            kept[suspects[int(np.argmax(distances))]] = False
            self._weights = np.zeros(len(kept))
            self._weights[kept], self._scale = _reweighted(self._rows[kept], self._misses[kept])
        self.refuted = [each for each, is_kept in zip(self.targets, kept, strict=True) if not is_kept]

    def _distance(self, own: list[int], rest: NDArray[np.bool_], afresh: bool = False) -> float:
        """Of some targets from what the rest make of them, in uncertainties."""
        rows, misses = self._rows[rest], self._misses[rest]
        weights, scale = _reweighted(rows, misses) if afresh else (self._weights[rest], 1.0)
        coefficients, covariance = _posterior(rows * weights[:, None], misses * weights, scale)
        variances = 1.0 + (self._rows[own] @ covariance * self._rows[own]).sum(axis=1)
        return float((np.abs(self._misses[own] - self._rows[own] @ coefficients) / np.sqrt(variances)).mean())

    def _bend_to(self, mixes_at: Sequence[tuple[float, bool]]) -> None:
        """A bound is met as a target, where it is crossed. It moves the estimate, but is no test of its values."""
        bounds: list[Target] = []
        wanted: dict[float, bool | None] = {**dict.fromkeys(_USUAL_K if self.targets else ()), **dict(mixes_at)}
        for _ in range(6):
            crossed = [each for kelvin, mixes in wanted.items() for each in self._bound_crossed(kelvin, mixes)]
            if not crossed:
                break
            bounds += crossed
            rows, misses = self._linearised(bounds)
            self._coefficients, _ = _posterior(
                np.concatenate([self._rows * self._weights[:, None], rows]),
                np.concatenate([self._misses * self._weights, misses]),
                self._scale,
            )

    def _bound_crossed(self, temperature_K: float, mixes: bool | None) -> Iterator[Target]:
        """The pair must mix or split as it was seen to, and a real gap has one concave stretch."""
        values, u = curvatures_across(self.ln_gamma, temperature_K)
        concave, k = np.flatnonzero(values < 0.0), int(values.argmin())
        if mixes == bool(len(concave)):
            wanted = _CLEAR_OF_THE_SPINODAL if mixes else -_CLEAR_OF_THE_SPINODAL
            yield Target(curvature(temperature_K, float(u[k])), wanted - 1.0, 0.3 * _CLEAR_OF_THE_SPINODAL)
        elif len(concave) and (between := values[concave[0] : concave[-1] + 1]).max() > 0.0:
            hump = float(u[concave[0] + between.argmax()])
            yield Target(
                curvature(temperature_K, hump), 0.3 * max(float(values[k]), -1.0) - 1.0, _CLEAR_OF_THE_SPINODAL
            )


def _posterior(rows: Array, misses: Array, scale: float) -> tuple[Array, Array]:
    covariance = np.asarray(np.linalg.inv(rows.T @ rows + np.eye(rows.shape[1]) / scale**2), dtype=np.float64)
    return covariance @ (rows.T @ misses), covariance


def _reweighted(rows: Array, misses: Array) -> tuple[Array, float]:
    """The weight of each target, and the factor on the prior's width. It begins by trusting the measurements."""
    weights, scale = np.ones(len(rows)), _FIRST_SCALE
    if not len(rows):
        return weights, 1.0
    for _ in range(6):
        coefficients, covariance = _posterior(rows * weights[:, None], misses * weights, scale)
        squares = (misses - rows @ coefficients) ** 2 + (rows @ covariance * rows).sum(axis=1)
        weights = np.sqrt(np.minimum((_TAILS + 1.0) / (_TAILS + squares), 1.0))
        scale = _scale_of(coefficients, covariance, scale)
    return weights, scale


def _scale_of(coefficients: Array, covariance: Array, scale: float) -> float:
    """A prediction that misses what was measured is likely to miss the rest as far."""
    determined = len(coefficients) - float(np.trace(covariance)) / scale**2
    return math.sqrt((_TAILS_OF_THE_PRIOR + coefficients @ coefficients) / (_TAILS_OF_THE_PRIOR + determined))

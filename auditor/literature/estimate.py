"""The best estimate of one pair: ln gamma against x and T, with its uncertainty, from all the evidence.

Equation:   gE/RT = the mean of the predictions + sum_k c_k f_k(x, T)
            The f_k are x1 x2 times a few shapes in x, times a few in T; and the predictions' own mean and difference.
Method:     Bayesian linear regression. Each c_k has a prior about zero whose width grows where the two predictions
            differ. Measurements and the prior have Student's heavy tails, found by reweighting, so either can be wrong.
Reference:  Rasmussen and Williams, Gaussian Processes for Machine Learning (2006), section 2.1

Every f_k is a gE, so the estimate obeys Gibbs-Duhem whatever the evidence.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from auditor.equilibrium.binary import curvatures_across, least_curvature
from auditor.literature.prediction import Prediction
from auditor.literature.published_sets import CHEMSEP
from auditor.literature.targets import Sums, Target, curvature
from auditor.models.model import Array

Standing = Literal["firm", "single", "predicted", "conflict"]

BAND = 1.645  # uncertainties to either side, which hold nine measurements in ten

# The widths of the prior were set on half of the pairs, by benchmarks/best_estimate.py.
_OF_SHAPES = np.array([1.0, 0.6, 0.3, 1.0, 1.0])  # level, skew, bulge, and each dilute end
_OF_TRENDS = np.array([1.0, 1.6, 0.12, 0.12, 0.12])  # constant, 1/T, and a bend at each of _BENDS_K
_BENDS_K, _BEND_WIDTH_K, _REFERENCE_K = np.array([270.0, 340.0, 420.0]), 50.0, 330.0
_END_WIDTH = 0.08  # in x
# Of gE/(RT x1 x2): the least width, and what the predictions' difference, their size, and its square at an end add.
_LEAST_WIDTH, _PER_DIFFERENCE, _PER_SIZE, _PER_SIZE_AT_AN_END = 0.06, 0.4, 0.04, 0.045
_APART_IF_ALONE, _WITH_NONE = 0.45, 1.5  # the difference with one prediction; the width with none
_OF_THE_MEAN, _OF_THE_DIFFERENCE, _DORTMUND_SHARE, _WILDLY_APART = 0.05, 1.2, 0.67, 0.7
_PER_WEAKNESS, _IF_UNCOMMON = 0.15, 1.8
_ROUGHNESS = 0.04  # what no evidence removes
_WRONG_SOURCE = 0.2  # the chance of it, for one that lies far from the rest
_FIRST_SCALE = 2.0
_SMOOTH, _DIFFERENCE = len(_OF_SHAPES) * len(_OF_TRENDS), -2  # how many f_k come first; the place of the difference
_TAILS, _TAILS_OF_THE_PRIOR = 4.0, 3.0  # degrees of freedom
_AT_ODDS, _MOST_SUSPECTS = 1.3, 4  # the widening of the prior, or of a target, at which sources are tried
_REFUTED = 4.0  # uncertainties between one source and all the rest
_NARROWED, _DOUBTED = 0.7, 2.5  # evidence is a test where it cuts a prior that many times as wide to this share
_CLEAR_OF_THE_SPINODAL = 0.03
_USUAL_K = (298.0, 350.0)  # the shape is kept sound here too


def gibbs_shapes(x: Array) -> Array:
    """[liquid, component, shape]: the ln gamma that belong to gE/RT = x1 x2 q(x1)."""
    z, lean, rich = 2.0 * x - 1.0, _END_WIDTH / (_END_WIDTH + x), _END_WIDTH / (_END_WIDTH + 1.0 - x)
    one = np.ones(len(x))
    q = np.array([one, z, 1.5 * z * z - 0.5, lean**2, rich**2])
    slope = np.array([0.0 * one, 2.0 * one, 6.0 * z, -2.0 * lean**3 / _END_WIDTH, 2.0 * rich**3 / _END_WIDTH])
    return np.array([(1.0 - x) ** 2 * (q + x * slope), x * x * (q - (1.0 - x) * slope)]).transpose(2, 0, 1)


@lru_cache(64)
def _trends(temperatures_K: bytes) -> Array:
    """[temperature, trend]"""
    kelvins = np.frombuffer(temperatures_K)
    trends = np.ones((len(kelvins), len(_OF_TRENDS)))
    trends[:, 1] = _REFERENCE_K / kelvins - 1.0
    trends[:, 2:] = np.exp(-0.5 * ((kelvins[:, None] - _BENDS_K) / _BEND_WIDTH_K) ** 2)
    return np.asarray(trends * _OF_TRENDS)


class Prior:
    """What is expected of a pair before any measurement. UNIFAC was fitted to the `common` compounds."""

    def __init__(self, predictions: Sequence[Prediction], common: bool) -> None:
        self.predictions, self._widths, self._dortmund = predictions, _WITH_NONE * _OF_SHAPES, 0.0
        if predictions:
            x = np.array([0.15, 0.5, 0.85])
            each = [prediction.ln_gamma(x, _REFERENCE_K) for prediction in predictions]
            first, last = (one[:, 0] / (1.0 - x) + one[:, 1] / x for one in (each[0], each[-1]))  # gE/(RT x1 x2)
            apart = float(np.abs(last - first).mean()) if len(each) > 1 else _APART_IF_ALONE
            width = _LEAST_WIDTH + _PER_DIFFERENCE * min(apart, _WILDLY_APART) + _PER_SIZE * np.abs(first).mean()
            # UNIFAC knows nothing of groups that act on each other, and little of water and of strong hydrogen bonds.
            one = predictions[0]
            width += _PER_WEAKNESS * (one.is_polyfunctional + one.holds_water + one.is_base_with_hydroxyl)
            self._widths = width * _OF_SHAPES * (1.0 if common else _IF_UNCOMMON)
            self._widths[-2:] += _PER_SIZE_AT_AN_END * np.minimum(first[[0, -1]] ** 2, 50.0)
            # Dortmund's table is the closer as a rule, but the more often wild.
            self._dortmund = _DORTMUND_SHARE / (1.0 + (apart / _WILDLY_APART) ** 2)

        self._own_widths = np.array([_OF_THE_MEAN, _OF_THE_DIFFERENCE * self._dortmund])

    @property
    def to_dortmund(self) -> float:
        """The coefficient of the difference that turns the mean into Dortmund's prediction."""
        return (1.0 - self._dortmund) / (_OF_THE_DIFFERENCE * self._dortmund) if self._dortmund else 0.0

    def ln_gamma(self, x: Array, temperature_K: Array | float, coefficients: Array | None = None) -> Array:
        """[liquid, component]: the mean, and with `coefficients` the sum over the f_k too."""
        mean, difference, shapes, trends = self._parts(x, temperature_K)
        if coefficients is None:
            return mean
        smooth = trends @ coefficients[:_SMOOTH].reshape(len(_OF_SHAPES), -1).T * self._widths
        own = trends[:, :2] @ coefficients[_SMOOTH:].reshape(2, 2).T * self._own_widths
        return np.asarray(mean * (1.0 + own[:, :1]) + difference * own[:, 1:] + (shapes * smooth[:, None]).sum(axis=2))

    def expanded(self, x: Array, temperature_K: Array | float) -> tuple[Array, Array, Array]:
        """The mean [liquid, component], and the f_k and the roughness as [liquid, component, k], each one wide."""
        mean, difference, shapes, trends = self._parts(x, temperature_K)
        trends = trends[:, None, None]
        smooth = (self._widths * shapes)[..., None] * trends
        own = (np.stack([mean, difference], axis=2) * self._own_widths)[..., None] * trends[..., :2]
        basis = np.concatenate([smooth.reshape(len(x), 2, -1), own.reshape(len(x), 2, -1)], axis=2)
        return mean, basis, _ROUGHNESS * _OF_SHAPES * shapes

    def _parts(self, x: Array, temperature_K: Array | float) -> tuple[Array, Array, Array, Array]:
        key = np.asarray(x, dtype=float).tobytes(), np.asarray(temperature_K, dtype=float).tobytes()
        return *_predicted(self, *key), _shapes(key[0]), _trends(key[1])

    def blended(self, x: Array, temperature_K: Array) -> tuple[Array, Array]:
        """The predictions' weighted mean, and their difference."""
        each = [prediction.ln_gamma(x, temperature_K) for prediction in self.predictions] or [np.zeros((len(x), 2))]
        difference = each[-1] - each[0]
        return each[0] + self._dortmund * difference, difference


# The same few grids and temperatures are asked for again and again.
@lru_cache(256)
def _predicted(prior: Prior, x: bytes, kelvins: bytes) -> tuple[Array, Array]:
    return prior.blended(np.frombuffer(x), np.frombuffer(kelvins))


@lru_cache(64)
def _shapes(x: bytes) -> Array:
    return gibbs_shapes(np.frombuffer(x))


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
        alternative = -moved if is_outvoted else 0.0 if sources else rows[:, _DIFFERENCE] * self.prior.to_dortmund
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
            return np.zeros((0, _SMOOTH + 4)), np.zeros(0)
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

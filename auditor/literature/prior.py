"""What is expected of a pair before any measurement: the predictions, and how far they may be off.

Equation:   gE/RT = the mean of the predictions + sum_k c_k f_k(x, T), with each c_k a standard normal variable
            The f_k are x1 x2 times a few shapes in x, times a few in T; and the predictions' own mean and difference.

Every f_k is a gE, so the sum obeys Gibbs-Duhem whatever the c_k.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from auditor.literature.prediction import Prediction
from auditor.models.model import Array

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
_SMOOTH = len(_OF_SHAPES) * len(_OF_TRENDS)
TERMS, DIFFERENCE = _SMOOTH + 4, _SMOOTH + 2  # how many f_k there are, and which is the predictions' difference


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
    """UNIFAC was fitted to the `common` compounds."""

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

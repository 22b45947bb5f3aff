"""The best estimate of a pair as the targets of a fit: weighted sums of ln gamma, each with an uncertainty."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from auditor.equilibrium.binary import liquids_outside
from auditor.equilibrium.sweeps import ln_gammas_of_each
from auditor.fitting.unknowns import Unknowns
from auditor.literature.estimate import Estimated
from auditor.literature.expected import Expected, ExpectedBoiling
from auditor.literature.targets import Sums, Target, bubble, coexistence, dilute, gibbs, volatility
from auditor.models.model import Array

# For a set with no data: how closely it is to follow, as a least amount and a share of the estimate's uncertainty.
_IN_LN_P, _IN_LN_VOLATILITY, _IN_LN_GAMMA_INF, _SHARE = 0.01, 0.15, 0.2, 0.5
_IN_LN_ACTIVITY = 0.007
_ON_THE_CURVE = [1, 2, 4, 7, 10, 13, 16, 18, 19]  # of the estimate's liquids


@dataclass(frozen=True)
class PairTargets:
    """Fractions are those of the first of `names`."""

    names: tuple[str, str]
    targets: list[Target]
    sources: list[str]
    is_predicted: bool  # some rest on the prediction alone


def gathered(names: tuple[str, str], found: Sequence[tuple[Target, Estimated]]) -> PairTargets:
    known = [(target, by) for target, by in found if by.is_known]
    sources = sorted({source for _, by in known for source in by.sources})
    return PairTargets(names, [target for target, _ in known], sources, any(not by.sources for _, by in known))


def prior_targets(expected: Expected, temperatures_K: Sequence[float]) -> Iterator[tuple[Target, Estimated]]:
    """For a pair that the data leave open: both dilute ends, the middle, and measured solubilities."""
    shared = math.sqrt(len(temperatures_K))  # the estimate errs alike at all of them
    for kelvin in temperatures_K:
        for terms in (dilute(kelvin, 0), dilute(kelvin, 1), gibbs(kelvin)):
            by = expected.estimate.of(Sums([Target(terms)]))
            yield Target(terms, float(by.values[0]), shared * float(by.uncertainties[0])), by
        for target, by in gap_targets(expected, kelvin):
            yield from [(replace(target, uncertainty=shared * target.uncertainty), by)] if by.sources else ()


def dilute_targets(expected: Expected, temperature_K: float) -> Iterator[tuple[Target, Estimated]]:
    for solute in (0, 1):
        by = expected.ln_gamma_inf(temperature_K, solute)
        closeness = _IN_LN_GAMMA_INF + _SHARE * float(by.uncertainties[0])
        yield Target(dilute(temperature_K, solute), float(by.values[0]), closeness), by


def gap_targets(expected: Expected, temperature_K: float) -> Iterator[tuple[Target, Estimated]]:
    one, other = (expected.solubility(temperature_K, solute) for solute in (0, 1))
    if one is None or other is None:
        return
    for solute, (own, opposite) in enumerate(((one, other), (other, one))):
        lean, rich = math.exp(own.values[0]), 1.0 - math.exp(opposite.values[0])
        if rich > lean:
            yield (
                coexistence(temperature_K, solute, lean, rich, min(float(own.uncertainties[0]), 1.0), _IN_LN_ACTIVITY),
                own,
            )


def boiling_targets(
    expected: Expected, boiling: ExpectedBoiling, looseness: float
) -> Iterator[tuple[Target, Estimated]]:
    """Within a gap, the estimate is followed at its two ends, which fixes the gap and its pressure."""
    curve = boiling.curve
    liquids = liquids_outside(curve.x, curve.gap)
    if curve.gap and len(inside := np.flatnonzero(liquids != curve.x)) > 1:
        liquids[inside[[0, -1]]] = curve.gap
    chosen = list({float(liquids[k]): k for k in _ON_THE_CURVE}.values())
    ln_gamma = expected.estimate.ln_gamma(liquids[chosen], curve.temperature_K[chosen])
    shared = looseness * math.sqrt(len(chosen) / 4.0)
    for k, (first, second) in zip(chosen, ln_gamma.tolist(), strict=True):
        kelvin, x, y = float(curve.temperature_K[k]), float(liquids[k]), float(curve.y[k])
        closeness = _IN_LN_P + 0.2 * _SHARE * float(boiling.pressure.uncertainties[k])
        yield Target(bubble(kelvin, x, y), y * first + (1.0 - y) * second, shared * closeness), boiling.pressure
        closeness = _IN_LN_VOLATILITY + _SHARE * float(boiling.volatility.uncertainties[k])
        yield Target(volatility(kelvin, x), first - second, shared * closeness), boiling.pressure


class TargetMisses:
    """The targets of one pair, ready to be evaluated for many vectors of unknowns."""

    def __init__(self, unknowns: Unknowns, wanted: PairTargets) -> None:
        self.unknowns, self.names, sums = unknowns, wanted.names, Sums(wanted.targets)
        kelvins, self._isotherms = np.unique(sums.temperature_K, return_inverse=True)
        self._temperatures, self._x = tuple(kelvins.tolist()), np.column_stack([sums.x, 1.0 - sums.x])
        self._weights, self._values = sums.weights.T / sums.uncertainties, sums.values / sums.uncertainties

    def misses(self, values: Array, tolerated: float) -> Array:
        """[vector of unknowns, target], in uncertainties. Beyond `tolerated` they grow slowly: one may be wrong."""
        terms = self.unknowns.terms_across(values, self._temperatures, self.names)
        ln_gamma = ln_gammas_of_each(terms, self._isotherms, np.tile(self._x, (len(values), 1, 1)))
        return np.asarray(
            tolerated * np.arcsinh((ln_gamma.reshape(len(values), -1) @ self._weights - self._values) / tolerated)
        )

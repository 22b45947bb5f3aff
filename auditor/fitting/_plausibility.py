"""Keeping a fit to activity coefficients that real liquids have, and where the data are silent, to what is known."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from auditor.checks.case import Case
from auditor.checks.liquid.conditions import all_counted_temperatures, holds_solid_or_ions
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.plausibility import deviates_strongly, plausible_range
from auditor.checks.result import SetAudit
from auditor.equilibrium.sweeps import ln_gammas
from auditor.fitting._grounds import prior_of
from auditor.fitting._targets import TargetMisses
from auditor.fitting.unknowns import Unknowns
from auditor.models.model import Array

_POINTS = np.array([[0.0, 1.0], [1.0, 0.0], [0.5, 0.5]])
_INSIDE = 0.15  # in ln gamma: a penalty acts only once its limit is crossed
# What is usual, as standard deviations about an ideal mixture. Negative deviations are the rarer by far.
_USUAL_ABOVE, _USUAL_BELOW, _USUAL_ENERGY = 2.0, 0.7, 6.0
_TOLERATED = 3.0  # uncertainties of the best estimate
_MOST_INDEPENDENT = 20  # a model's misses are systematic, so further rows add little


@dataclass(frozen=True)
class _FreePair:
    names: tuple[str, str]
    low: float
    high: float
    drawn: Array  # which of its three measures are drawn towards ideal


class Plausibility:
    def __init__(self, case: Case, unknowns: Unknowns, with_prior: bool) -> None:
        self.unknowns, checked = unknowns, all_counted_temperatures(case)
        self.temperatures = sorted({checked[0], checked[-1]})
        free = {frozenset((pair.i, pair.j)) for pair in (case.parameters.pairs[k] for k in unknowns.free)}
        self.pairs = [_free_pair(case, pair) for pair in case.pairs if frozenset(pair) in free]
        priors = ((pair.names, prior_of(case, pair.names)) for pair in self.pairs if with_prior)
        self.priors = {pair: prior for pair, prior in priors if prior}
        self._misses = [TargetMisses(unknowns, prior) for prior in self.priors.values()]
        molecular = {frozenset(pair.names) for pair in self.pairs if not holds_solid_or_ions(case, pair.names)}
        pairs = (unknowns.template.pairs[unknown.pair] for unknown in unknowns.all)
        is_molecular = np.array([frozenset((pair.i, pair.j)) in molecular for pair in pairs])
        self.is_energy = is_molecular & ~unknowns.is_alpha & ~unknowns.is_slope

    def _measures(self, values: Array, pair: _FreePair, temperature_K: float) -> Array:
        """[vector of unknowns, 3]: ln gamma of each at infinite dilution, and 4 gE/RT in the middle."""
        ln_gamma = ln_gammas(self.unknowns.terms(values, temperature_K, pair.names), _POINTS)
        measures = np.stack([ln_gamma[:, 0, 0], ln_gamma[:, 1, 1], 2.0 * ln_gamma[:, 2].sum(axis=1)], axis=1)
        return np.asarray(10.0 * np.arcsinh(measures / 10.0))  # so that a wild start can still be steered

    def violations(self, values: Array, mixing: Collection[tuple[str, str]]) -> Iterator[Array]:
        """Columns that are zero within the limits. The upper one is for the pairs that are `mixing`."""
        for pair, temperature in product(self.pairs, self.temperatures):
            low, high = 10.0 * np.arcsinh(np.array([pair.low + _INSIDE, pair.high - _INSIDE]) / 10.0)
            ends = self._measures(values, pair, temperature)[:, :2]
            yield from (ends - np.clip(ends, low, high if pair.names in mixing else np.inf)).T

    def unusualness(self, values: Array, observations: int) -> Array:
        """[vector of unknowns, measure]. Times the misfit, these are the residuals of a prior.

        It lies about the best estimate of a pair, or else about ideal mixing.
        """
        columns = [values[:, self.is_energy] / _USUAL_ENERGY]
        columns += [each.misses(values, _TOLERATED) for each in self._misses]
        for pair in (
            pair for pair in self.pairs if pair.names not in self.priors or len(self.priors[pair.names].targets) < 2
        ):
            measures = self._measures(values, pair, self.unknowns.middle_K)
            columns.append(measures / np.where(measures > 0.0, _USUAL_ABOVE, _USUAL_BELOW) * pair.drawn)
        return np.concatenate(columns, axis=1) / math.sqrt(min(observations, _MOST_INDEPENDENT))

    def objection(self, audit: SetAudit) -> str | None:
        """The penalties only steer; this decides."""
        ranges = {pair.names: pair for pair in self.pairs}
        for binary in audit.binaries:
            pair = ranges.get((binary.components[0], binary.components[1]))
            for name, value in zip(binary.components, binary.ln_gamma_inf, strict=True):
                if pair and (value is None or value < pair.low or (value > pair.high and not binary.gaps)):
                    return (
                        f"It needs an activity coefficient of {name} in {' + '.join(pair.names)} that no real pair has."
                    )
        return None


def _free_pair(case: Case, names: tuple[str, str]) -> _FreePair:
    """Data that show a gap, a solubility or a strong deviation fix how far from ideal that is."""
    known, (low, high) = knowledge(case)[names], plausible_range(case, names)
    is_determined = any(map(known.bears_out_a_gap, case.temperatures.all)) or deviates_strongly(case, names)
    drawn = [name not in case.solutes for name in names] + [not set(names) & set(case.solutes)]
    return _FreePair(names, low, high, np.array(drawn) * (not is_determined))

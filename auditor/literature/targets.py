"""Each kind of evidence as weighted sums of ln gamma that should have a known value, within an uncertainty.

The uncertainties are what papers differ by, with what a smooth curve cannot follow.
"""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from auditor.equilibrium.binary import BoilingCurve, LnGamma, fraction_of
from auditor.literature.observations import SHAPE_PERCENTS, Observation
from auditor.models.model import GAS_CONSTANT

Term = tuple[float, float, float, float]  # T, x of the first, and the weights of the two ln gamma there

# As a least one, and a share of the value.
_UNCERTAINTY = {
    "gamma_inf": (0.10, 0.02),
    "solubility": (0.12, 0.015),
    "excess_gibbs": (0.026, 0.04),
    "azeotrope": (0.04, 0.0),
    "excess_enthalpy": (100.0, 0.15),
}
_COMPILED = 2.0  # times the uncertainty, for a value that a compilation has from an unknown paper
_OF_AN_ACTIVITY = 0.02  # in its logarithm: no smooth curve meets a gap more closely
_STEP_K = 1.0
_SAME_LIQUIDS_K = 10.0
_DILUTE_X = 0.05
_FITTED_X = np.array([0.0, 0.1, 0.35, 0.65, 0.9, 1.0])
_OF_A_FITTED_PRESSURE, _OF_A_FITTED_END = (0.025, 0.06), (0.25, 0.15)


@dataclass(frozen=True)
class Target:
    terms: tuple[Term, ...]
    value: float = 0.0
    uncertainty: float = 1.0
    source: str = ""
    observation: Observation | None = None


class Sums:
    """Many targets, ready to be evaluated at once."""

    def __init__(self, targets: Sequence[Target]) -> None:
        states = {state: k for k, state in enumerate(dict.fromkeys(t[:2] for each in targets for t in each.terms))}
        self.temperature_K, self.x = np.array(list(states)).reshape(-1, 2).T
        self.weights = np.zeros((len(targets), 2 * len(states)))  # of ln gamma [state, component], flattened
        for row, target in enumerate(targets):
            for kelvin, x, first, second in target.terms:
                column = 2 * states[kelvin, x]
                self.weights[row, column] += first
                self.weights[row, column + 1] += second
        self.values, self.uncertainties = np.array([(t.value, t.uncertainty) for t in targets]).reshape(-1, 2).T


def dilute(temperature_K: float, solute: int) -> tuple[Term, ...]:
    return ((temperature_K, float(solute), 1.0 - solute, float(solute)),)


def gibbs(temperature_K: float, x: float = 0.5, factor: float = 1.0) -> tuple[Term, ...]:
    return ((temperature_K, x, factor * x, factor * (1.0 - x)),)


def bubble(temperature_K: float, x: float, y: float) -> tuple[Term, ...]:
    """A change in this sum is, to first order, the change in ln P."""
    return ((temperature_K, x, y, 1.0 - y),)


def volatility(temperature_K: float, x: float) -> tuple[Term, ...]:
    return ((temperature_K, x, 1.0, -1.0),)


def curvature(temperature_K: float, u: float) -> tuple[Term, ...]:
    """One less than the scaled curvature of gM/RT at this ln(x1/x2)."""
    low, high = fraction_of(np.array([u - 0.25, u + 0.25])).tolist()
    return (temperature_K, high, 2.0, -2.0), (temperature_K, low, -2.0, 2.0)


def coexistence(
    temperature_K: float, solute: int, lean: float, rich: float, uncertainty: float, least: float = _OF_AN_ACTIVITY
) -> Target:
    """The solute has one activity at its fractions `lean` and `rich`. `uncertainty` is that of ln `lean`."""
    weights = 1.0 - solute, float(solute)
    x_lean, x_rich = (1.0 - x if solute else x for x in (lean, rich))
    terms = (temperature_K, x_lean, *weights), (temperature_K, x_rich, -weights[0], -weights[1])
    # Near the middle, the activity hardly moves with the fraction, so it must be met more closely.
    return Target(terms, math.log(rich / lean), math.hypot(uncertainty * (rich - lean) ** 2, least))


def measured_targets(observations: Sequence[Observation], predicted: LnGamma) -> list[Target]:
    """`predicted` stands in for the second liquid where only one solubility was measured."""
    usable = [each for each in observations if each.kind in _UNCERTAINTY and "two_liquids" not in each.details]
    found = [
        replace(target, source=each.source, observation=each)
        for each in usable
        for kelvin in sorted({each.low_K, each.high_K})
        for target in _of_observation(each, kelvin, usable, predicted)
    ]
    # The values of one paper err together, so many of them weigh little more than a few.
    alike = Counter((each.source, each.kind, each.solute) for each in usable for _ in {each.low_K, each.high_K})
    # A smooth gE meets a gap only so closely, however many papers agree on it.
    papers = Counter(key[1:] for key in alike if key[1] == "solubility")
    return [
        replace(target, uncertainty=target.uncertainty * alike[key] ** 0.35 * max(papers[key[1:]], 1) ** 0.5)
        for target in found
        if (each := target.observation) and (key := (each.source, each.kind, each.solute))
    ]


def _of_observation(
    each: Observation, kelvin: float, others: Sequence[Observation], predicted: LnGamma
) -> Iterator[Target]:
    (least, share), value = _UNCERTAINTY[each.kind], each.at(kelvin)
    uncertainty = (least + share * abs(value)) * (_COMPILED if "compiled" in each.details else 1.0)
    if each.kind == "gamma_inf":
        yield Target(dilute(kelvin, each.solute), value, uncertainty)
    elif each.kind == "excess_enthalpy":
        factor = -GAS_CONSTANT * kelvin**2 / (2.0 * _STEP_K)
        yield Target(gibbs(kelvin + _STEP_K, 0.5, factor) + gibbs(kelvin - _STEP_K, 0.5, -factor), value, uncertainty)
    elif each.kind == "azeotrope":
        yield Target(volatility(kelvin, value), -each.details["ln_ratio"], uncertainty)
    elif each.kind == "solubility":
        yield from _saturated(each, kelvin, uncertainty, others, predicted)
    elif "K50" in each.details:
        yield from _bubble_pressures(each, uncertainty)
    else:
        yield Target(gibbs(kelvin), value, uncertainty * 1.5)


def _bubble_pressures(each: Observation, uncertainty: float) -> Iterator[Target]:
    """The pressures that Barker's series gives, since those were measured; with a heavy component gE is not."""
    known = [percent for percent in SHAPE_PERCENTS if f"K{percent}" in each.details]
    for percent in known:
        first, second, kelvin = (each.details[f"{name}{percent}"] for name in ("first", "second", "K"))
        x = percent / 100.0
        y = 1.0 / (1.0 + (1.0 - x) / x * math.exp(second - first - each.details["ln_ratio"]))
        spread = uncertainty * math.sqrt(len(known) / 3.0) * (1.0 + 2.0 * abs(y - x))
        yield Target(bubble(kelvin, x, y), y * first + (1.0 - y) * second, spread)


def _saturated(
    each: Observation, kelvin: float, uncertainty: float, others: Sequence[Observation], predicted: LnGamma
) -> Iterator[Target]:
    solute, lean = each.solute, math.exp(each.at(kelvin))
    of_other = [
        other.at(kelvin)
        for other in others
        if (other.kind, other.solute) == ("solubility", 1 - solute)
        and other.distance_K(kelvin, kelvin) <= _SAME_LIQUIDS_K
    ]
    if of_other and (rich := 1.0 - math.exp(statistics.median(of_other))) > lean:
        yield coexistence(kelvin, solute, lean, rich, uncertainty)
    elif lean < _DILUTE_X:
        ln_gamma_inf = float(predicted(np.array([1.0 - solute]), kelvin)[0, 1 - solute])
        shortfall = min(math.exp(-ln_gamma_inf), 0.4)  # of the solute's ln activity in its own liquid
        term = (kelvin, 1.0 - lean if solute else lean, 1.0 - solute, float(solute))
        yield Target((term,), -math.log(lean) - shortfall, math.hypot(uncertainty, 0.5 * shortfall))


def fitted_targets(sets: Sequence[LnGamma], curve: BoilingCurve, source: str) -> list[Target]:
    """Sets that were fitted to vapour-liquid data along this curve, as one source. Its ends were extrapolated."""
    chosen = np.abs(curve.x - _FITTED_X[:, None]).argmin(axis=1)
    liquids, kelvins, y = curve.liquid[chosen], curve.temperature_K[chosen], curve.y[chosen]
    ln_gamma, weights = np.array([each(liquids, kelvins) for each in sets]), np.column_stack([y, 1.0 - y])
    weights[[0, -1]] = weights[[-1, 0]]
    sums = (ln_gamma * weights).sum(axis=2)
    values = np.median(sums, axis=0)
    spreads = np.median(np.abs(sums - values), axis=0)
    targets = []
    for k, (kelvin, x) in enumerate(zip(kelvins.tolist(), liquids.tolist(), strict=True)):
        least, share = _OF_A_FITTED_END if k in (0, len(values) - 1) else _OF_A_FITTED_PRESSURE
        uncertainty = math.hypot(least + share * abs(values[k]), 1.5 * spreads[k])
        targets.append(Target(bubble(kelvin, x, float(weights[k, 0])), float(values[k]), uncertainty, source))
    return targets

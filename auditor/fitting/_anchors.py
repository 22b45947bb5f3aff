"""Facts and the prediction as targets of a fit, each with how far it can be trusted.

Every target is a sum of ln gamma of one pair, at given temperatures and compositions.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from auditor.checks.liquid.on_record import OnRecord
from auditor.equilibrium.sweeps import ln_gammas_of_each
from auditor.fitting.unknowns import Unknowns
from auditor.literature.facts import Fact, PairFacts
from auditor.models.model import GAS_CONSTANT, Array

Term = tuple[float, float, int, float]  # T, x of the first, whose ln gamma, and its factor

_FURTHEST_K, _DOUBLING_K = 100.0, 40.0  # from the fit's temperatures: no weight, and twice the uncertainty
_MOST_OF_A_QUANTITY = 4
_UNCONFIRMED, _REFUTED = 1.5, 3.0  # times the uncertainty
_STEP_K = 1.0
# Uncertainties, as a least one and a share of the value: what papers differ by, and what a model cannot follow.
_OF_FACTS = {
    "gamma_inf": (0.08, 0.02),
    "solubility": (0.15, 0.02),
    "excess_gibbs": (0.02, 0.02),
    "azeotrope": (0.04, 0.0),
    "excess_enthalpy": (150.0, 0.1),
}
_PREDICTED, _PREDICTED_WITH_WATER = (0.25, 0.1), (0.6, 0.15)
_DILUTE = math.log(0.02)


@dataclass(frozen=True)
class Anchor:
    terms: tuple[Term, ...]
    value: float
    uncertainty: float
    sources: tuple[str, ...] = ()  # none for the prediction


def measured_anchors(facts: PairFacts, low_K: float, high_K: float, varies: bool) -> list[Anchor]:
    """Only a fit that `varies` with temperature can follow an excess enthalpy."""

    def distance(fact: Fact) -> float:
        return max(low_K - fact.temperature_K, fact.temperature_K - high_K, 0.0)

    # The audit compares with those that are near, so they come first.
    offered = {
        (f.kind, f.solute, round(f.temperature_K / 10.0)): f for f in (*facts.listed, *facts.near(low_K, high_K))
    }
    usable = (
        fact
        for _, fact in sorted(offered.items(), key=lambda item: (*item[0][:2], distance(item[1])))
        if fact.kind in _OF_FACTS and fact.standing != "conflict" and distance(fact) <= _FURTHEST_K
        if varies or fact.kind != "excess_enthalpy"
    )
    anchors = []
    for _, alike in groupby(usable, lambda fact: (fact.kind, fact.solute)):
        nearest = [fact for k, fact in enumerate(alike) if k < _MOST_OF_A_QUANTITY or not distance(fact)]
        looseness = [1.0 + distance(fact) / _DOUBLING_K for fact in nearest]
        # Values of one quantity err together, so all of them weigh no more than the best one would alone.
        shared = min(looseness) * math.sqrt(sum(each**-2 for each in looseness))
        for fact, loose in zip(nearest, looseness, strict=True):
            factor = loose * shared * (1.0 if fact.standing == "firm" else _UNCONFIRMED)
            anchors += [replace(each, uncertainty=each.uncertainty * factor) for each in _of_fact(facts, fact)]
    return anchors


def predicted_anchors(facts: PairFacts, temperatures_K: Sequence[float]) -> list[Anchor]:
    if (prediction := facts.prediction) is None:
        return []
    least, share = _PREDICTED_WITH_WATER if prediction.holds_water else _PREDICTED
    factor, anchors = math.sqrt(len(temperatures_K)) * 1.0, []
    for kelvin in temperatures_K:
        middle = 2.0 * float(prediction.ln_gamma(np.array([0.5]), kelvin).sum())
        sums = [_dilute(kelvin, 0), _dilute(kelvin, 1), _equimolar(kelvin, 4.0)]
        for terms, value in zip(sums, [*prediction.ln_gamma_inf(kelvin), middle], strict=True):
            anchors.append(Anchor(terms, value, factor * (least + share * abs(value))))
    return anchors


def _dilute(temperature_K: float, solute: int) -> tuple[Term, ...]:
    return ((temperature_K, float(solute), solute, 1.0),)


def _equimolar(temperature_K: float, factor: float = 1.0) -> tuple[Term, ...]:
    return tuple((temperature_K, 0.5, k, 0.5 * factor) for k in (0, 1))


def _of_fact(facts: PairFacts, fact: Fact) -> Iterator[Anchor]:
    (least, share), kelvin, value = _OF_FACTS[fact.kind], fact.temperature_K, fact.value
    anchor = Anchor((), value, least + share * abs(value), tuple(fact.sources))
    if fact.kind == "gamma_inf":
        yield replace(anchor, terms=_dilute(kelvin, fact.solute))
    elif fact.kind == "excess_gibbs":
        yield replace(anchor, terms=_equimolar(kelvin))
    elif fact.kind == "excess_enthalpy":
        factor = -GAS_CONSTANT * kelvin**2 / (2.0 * _STEP_K)
        yield replace(anchor, terms=_equimolar(kelvin + _STEP_K, factor) + _equimolar(kelvin - _STEP_K, -factor))
    elif fact.kind == "azeotrope":
        paper = fact.agreeing[0]
        terms = ((paper.low_K, paper.value, 0, 1.0), (paper.low_K, paper.value, 1, -1.0))
        yield replace(anchor, terms=terms, value=-paper.details["ln_ratio"])
    else:
        yield from _saturated(facts, fact, anchor)


def _saturated(facts: PairFacts, fact: Fact, anchor: Anchor) -> Iterator[Anchor]:
    """The solute has the same activity in both liquids. If the other was not measured, it is taken as nearly pure."""
    kelvin, solute, lean = fact.temperature_K, fact.solute, math.exp(fact.value)
    others = [each for each in facts.near(kelvin, kelvin) if each.kind == "solubility" and each.solute != solute]
    in_lean: Term = (kelvin, 1.0 - lean if solute else lean, solute, 1.0)
    if others and (rich := 1.0 - math.exp(others[0].value)) > lean:
        in_rich: Term = (kelvin, 1.0 - rich if solute else rich, solute, -1.0)
        # Near the middle, the activity hardly moves with the fraction, so it must be met more closely.
        closeness = max((rich - lean) ** 2, 0.03)
        yield Anchor((in_lean, in_rich), math.log(rich / lean), anchor.uncertainty * closeness, anchor.sources)
    elif fact.value < _DILUTE:
        yield Anchor((in_lean,), -fact.value - 0.1, anchor.uncertainty + 0.1, anchor.sources)


class Anchored:
    """The anchors of one pair, ready to be evaluated."""

    def __init__(self, unknowns: Unknowns, record: OnRecord, anchors: Sequence[Anchor]) -> None:
        self.unknowns, self.names, self.anchors = unknowns, record.names, anchors
        states = sorted({term[:2] for anchor in anchors for term in anchor.terms})
        self._temperatures = tuple(sorted({kelvin for kelvin, _ in states}))
        self._isotherms = np.array([self._temperatures.index(kelvin) for kelvin, _ in states])
        self._x = np.array([[x, 1.0 - x] for _, x in states])
        self._factors = np.zeros((2 * len(states), len(anchors)))
        for column, anchor in enumerate(anchors):
            for kelvin, x, component, factor in anchor.terms:
                self._factors[2 * states.index((kelvin, x)) + component, column] += factor / anchor.uncertainty
        self._targets = np.array([anchor.value / anchor.uncertainty for anchor in anchors])

    def misses(self, values: Array, tolerated: float) -> Array:
        """[vector of unknowns, anchor], in uncertainties. Beyond `tolerated` they grow slowly: a fact may be wrong."""
        terms = self.unknowns.terms_across(values, self._temperatures, self.names)
        ln_gamma = ln_gammas_of_each(terms, self._isotherms, np.tile(self._x, (len(values), 1, 1)))
        return np.asarray(
            tolerated * np.arcsinh((ln_gamma.reshape(len(values), -1) @ self._factors - self._targets) / tolerated)
        )

"""What the evidence on one pair adds up to: facts with their standing, and the best estimate."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from auditor.compounds.boiling import shipped_antoine
from auditor.equilibrium.binary import isobar
from auditor.literature.estimate import BestEstimate, Estimated, Standing
from auditor.literature.expected import ACROSS, Antoine, Expected, pressures_of
from auditor.literature.mixing import MixingFact, beyond_critical_points, estimated_mixing, measured_mixing
from auditor.literature.observations import FactKind, Observation, PairKey
from auditor.literature.prediction import predictions_for
from auditor.literature.prior import Prior
from auditor.literature.published_sets import CHEMSEP, compounds_with_sets, published_sets
from auditor.literature.targets import Target, fitted_targets, measured_targets
from auditor.models.model import ATMOSPHERE_PA, Array

NEAR_K = 15.0  # a measured value holds this far beyond its temperatures
_LISTED_EVERY_K = 25.0
_ABOUT_TO_CLOSE = math.log(0.25)  # with both solubilities above this, a critical point is a few kelvin away
_SCATTER_IN_LN_X = {"firm": 0.15, "single": 0.3}  # of a solubility, between papers
_HARD_TO_DETECT, _LN_X_PER_K = math.log(2e-3), 0.05  # a solubility grows no faster than the latter
_USUAL_K = (283.0, 343.0)
_OF_MIXING = ("splits", "mixes")
_MIDDLE = np.array([0.5])
# Papers agree if they differ by less than the first number plus the second times the value.
_AGREEMENT: dict[FactKind, tuple[float, float]] = {
    "gamma_inf": (0.3, 0.05),
    "solubility": (0.3, 0.05),
    "excess_gibbs": (0.03, 0.1),
    "excess_enthalpy": (80.0, 0.15),
    "azeotrope": (0.06, 0.0),
    "no_azeotrope": (1.0, 0.0),
}


@dataclass(frozen=True)
class Fact:
    """One quantity at one temperature. Its kind, solute and value mean what an observation's do."""

    kind: FactKind
    solute: int
    temperature_K: float
    value: float
    standing: Standing
    agreeing: tuple[Observation, ...]  # one a source, the nearest in temperature first; in a conflict, all
    dissenting: tuple[Observation, ...]

    @property
    def sources(self) -> list[str]:
        return sorted({each.source for each in self.agreeing})

    @property
    def span_K(self) -> tuple[float, float]:
        return min(each.low_K for each in self.agreeing), max(each.high_K for each in self.agreeing)


class PairFacts:
    """Solutes and fractions count along `pair`. `fitted` are the targets of sets, in place of the published ones."""

    def __init__(
        self, pair: PairKey, observations: Iterable[Observation], fitted: Sequence[Target] | None = None
    ) -> None:
        self.pair, self.observations, self._fitted = pair, sorted(observations), fitted
        self.predictions = predictions_for(pair)
        self.prediction = next(iter(self.predictions), None)
        self.of_mixing = [each for each in self.observations if each.kind in _OF_MIXING]
        self.of_mixing += beyond_critical_points(self.of_mixing)
        self._groups: dict[tuple[FactKind, int], list[Observation]] = {}
        for each in self.observations:
            if each.kind not in _OF_MIXING:
                self._groups.setdefault((each.kind, each.solute), []).append(each)
        self.mixing_at: Callable[[float], MixingFact | None] = lru_cache(256)(self._mixing_at)
        self.near = lru_cache(64)(self._near)

    @cached_property
    def estimate(self) -> BestEstimate:
        prior = Prior(self.predictions, compounds_with_sets() >= set(self.pair))
        mixing = [
            (kelvin, measured_mixing(self.of_mixing, self.prediction, kelvin)) for kelvin in self.mixing_temperatures
        ]
        mixes_at = [
            (kelvin, fact.mixing == "miscible", fact.is_sure)
            for kelvin, fact in mixing
            if fact and fact.mixing and not fact.is_marginal
        ]
        trusted = [each for each in self.observations if each not in self.outvoted]
        return BestEstimate(prior, [*measured_targets(trusted, prior.ln_gamma), *self.fitted], mixes_at)

    @cached_property
    def outvoted(self) -> set[Observation]:
        """Values against which more papers agree; and with them, those beside them that only that paper has."""
        unresolved = [each for each in self.observations if self._is_unresolved(each)]
        groups = ([each for each in group if each not in unresolved] for group in self._groups.values())
        votes = [(each, *_votes(each, group)) for group in groups for each in group]
        lost = [each for each, own, most in votes if own < most]
        alone, wrong = [each for each, own, most in votes if most <= own == 1], unresolved + lost
        return {*wrong, *(each for each in alone if any(_go_together(each, other) for other in wrong))}

    def _is_unresolved(self, observation: Observation) -> bool:
        """Tie-lines often give a trace as their limit of detection. A far lower value prevails, if predicted."""
        if observation.kind != "solubility":
            return False
        for other in (
            other for kind in ("solubility", "gamma_inf") for other in self._groups.get((kind, observation.solute), ())
        ):
            kelvin = min(max(0.5 * (observation.low_K + observation.high_K), other.low_K), other.high_K)
            lower = other.at(kelvin) if other.kind == "solubility" else -other.at(kelvin)  # x gamma is 1 for a trace
            value = observation.at(min(max(kelvin, observation.low_K), observation.high_K))
            if lower < _HARD_TO_DETECT and value > lower + 1.0 + _LN_X_PER_K * observation.distance_K(kelvin, kelvin):
                predicted = [-each.ln_gamma_inf(kelvin)[observation.solute] for each in self.predictions]
                if statistics.fmean(predicted) < 0.5 * (value + lower) if predicted else "compiled" in other.details:
                    return True
        return False

    @cached_property
    def expected(self) -> Expected:
        return Expected(self.estimate, self.mixing_at, self._measured_solubility)

    def _measured_solubility(self, temperature_K: float, solute: int) -> Estimated | None:
        group = self._groups.get(("solubility", solute), [])
        distance_K = min((each.distance_K(temperature_K, temperature_K) for each in group), default=math.inf)
        if distance_K > NEAR_K or (fact := self._consensus(group, temperature_K)).standing == "conflict":
            return None
        scatter = (
            _SCATTER_IN_LN_X[fact.standing] * (1.0 - math.exp(min(fact.value, -0.3))) * (1.0 + distance_K / NEAR_K)
        )
        return Estimated(np.array([min(fact.value, -0.05)]), np.array([scatter]), fact.sources, True, fact.standing)

    @cached_property
    def antoine(self) -> Antoine | None:
        one, other = map(shipped_antoine, self.pair)
        return (one, other) if one and other else None

    @cached_property
    def fitted(self) -> Sequence[Target]:
        if self._fitted is not None:
            return self._fitted
        sets = [each.ln_gamma for each in published_sets(self.pair) if each.is_usable]
        if not sets or self.antoine is None:
            return []
        curves = (isobar(each, pressures_of(self.antoine), ACROSS, ATMOSPHERE_PA) for each in sets)
        return next((fitted_targets(sets, curve, CHEMSEP) for curve in curves if curve), [])

    @cached_property
    def without_published_sets(self) -> "PairFacts":
        """For one of those sets, or its like: they were all fitted to the same data."""
        return PairFacts(self.pair, self.observations, ()) if published_sets(self.pair) else self

    def _mixing_at(self, temperature_K: float) -> MixingFact | None:
        fact = measured_mixing(self.of_mixing, self.prediction, temperature_K)
        if fact is None:
            return estimated_mixing(self.of_mixing, self.estimate, temperature_K)
        if (
            len(fact.sources) == 1
            and fact.standing == "single"
            and self.estimate.denies(temperature_K, fact.mixing == "miscible")
        ):
            return MixingFact(None, "conflict", fact.sources)
        if fact.mixing == "partial" and not any("stated" in each.details for each in self.of_mixing):
            near = [each for each in self.near(temperature_K, temperature_K) if each.kind == "solubility"]
            if sum(each.agreeing[0].at(temperature_K) > _ABOUT_TO_CLOSE for each in near) == 2:
                return replace(fact, is_marginal=True)
        return fact

    def _near(self, low_K: float, high_K: float) -> list[Fact]:
        """The facts that hold in this range: of each quantity, at both ends of where it overlaps."""
        facts = []
        for group in self._groups.values():
            if near := [each for each in group if each.distance_K(low_K, high_K) <= NEAR_K]:
                ends = {_nearest_measured(near, end) for end in (low_K, high_K)}
                facts += [self._consensus(group, kelvin) for kelvin in sorted(ends)]
        return facts

    @cached_property
    def listed(self) -> list[Fact]:
        """Every quantity, at steps across the temperatures where it was measured."""
        return [self._consensus(group, kelvin) for group in self._groups.values() for kelvin in _steps(group)]

    @cached_property
    def mixing_temperatures(self) -> list[float]:
        """Of a statement with no range, those where liquids are usually handled."""
        low, high = _USUAL_K
        stated = [each for each in self.of_mixing if "stated" in each.details]
        within = [
            replace(each, low_K=min(max(each.low_K, low), each.high_K), high_K=max(min(each.high_K, high), each.low_K))
            for each in stated
        ]
        return _steps([*within, *(each for each in self.of_mixing if each not in stated)])

    @cached_property
    def _refuted(self) -> set[Observation | None]:
        return {*self.outvoted, *(each.observation for each in self.estimate.refuted)}

    def _consensus(self, group: Sequence[Observation], temperature_K: float) -> Fact:
        by_source: dict[str, Observation] = {}
        for each in sorted(group, key=lambda each: each.distance_K(temperature_K, temperature_K)):
            if each.distance_K(temperature_K, temperature_K) <= NEAR_K:
                by_source.setdefault(each.source, each)
        lost = [each for each in by_source.values() if each in self.outvoted] if self.outvoted else []
        lost = lost if len(lost) < len(by_source) else []
        papers = [each for each in by_source.values() if not any(each is other for other in lost)]
        kind, values = papers[0].kind, [each.at(temperature_K) for each in papers]
        # The paper that most others agree with; of several, the nearest in temperature.
        agreements = _agreements(kind, np.array(values))
        agrees = agreements[agreements.sum(axis=1).argmax()].tolist()
        agreeing = list(compress(papers, agrees))
        dissenting = [each for each, is_alike in zip(papers, agrees, strict=True) if not is_alike]
        dissenting += self._contradicting(papers[0], temperature_K)
        value = statistics.median(each.at(temperature_K) for each in agreeing)
        standing: Standing = "single"
        is_refuted = all(each in self._refuted for each in agreeing)
        if is_refuted or len({each.source for each in agreeing}) <= len({each.source for each in dissenting}):
            standing, agreeing, dissenting = "conflict", agreeing + dissenting, []
        elif len(agreeing) > 1 or self._is_predicted(agreeing[0], temperature_K):
            standing = "firm"
        dissenting += lost
        return Fact(kind, papers[0].solute, temperature_K, value, standing, tuple(agreeing), tuple(dissenting))

    def _contradicting(self, observation: Observation, temperature_K: float) -> list[Observation]:
        """Of an azeotrope, the papers that passed that composition and found none; and the reverse."""
        if observation.kind not in ("azeotrope", "no_azeotrope"):
            return []
        is_found = observation.kind == "azeotrope"
        others = self._groups.get(("no_azeotrope" if is_found else "azeotrope", 0), ())
        pairs = ((each, (observation, each) if is_found else (each, observation)) for each in others)
        return [
            each
            for each, (found, none) in pairs
            if each.distance_K(temperature_K, temperature_K) <= NEAR_K
            and each.source != observation.source
            and none.details["x_low"] < found.value < none.details["x_high"]
        ]

    def _is_predicted(self, observation: Observation, temperature_K: float) -> bool:
        if self.prediction is None:
            return False
        kind, value = observation.kind, observation.at(temperature_K)
        # It misses a solubility fourfold as a rule, so meeting one would be chance.
        if kind == "gamma_inf":
            return _agree(kind, value, self.prediction.ln_gamma_inf(temperature_K)[observation.solute])
        if kind == "excess_gibbs":
            return _agree(kind, value, float(self.prediction.ln_gamma(_MIDDLE, temperature_K).mean()))
        return False


def _go_together(one: Observation, other: Observation) -> bool:
    """As the two ends of a tie-line do."""
    return (one.source, one.kind) == (other.source, other.kind) and not one.distance_K(other.low_K, other.high_K)


def _votes(observation: Observation, group: Sequence[Observation]) -> tuple[int, int]:
    """How many papers agree with it, itself included; and the most that agree on another value."""
    kind, kelvin = observation.kind, 0.5 * (observation.low_K + observation.high_K)
    values = {
        each.source: each.at(min(max(kelvin, each.low_K), each.high_K))
        for each in (*group, observation)
        if each.low_K - NEAR_K <= kelvin <= each.high_K + NEAR_K
    }
    found = np.array(list(values.values()))
    agreements, own = _agreements(kind, found), list(values).index(observation.source)
    counts = agreements.sum(axis=1)
    return int(counts[own]), int(counts[~agreements[own]].max(initial=0))


def _agreements(kind: FactKind, values: Array) -> NDArray[np.bool_]:
    """[one, other]"""
    (least, share), sizes = _AGREEMENT[kind], np.abs(values)
    return np.asarray(np.abs(values[:, None] - values) <= least + share * np.maximum(sizes[:, None], sizes))


def _agree(kind: FactKind, one: float, other: float) -> bool:
    return bool(_agreements(kind, np.array([one, other]))[0, 1])


def _nearest_measured(observations: Sequence[Observation], temperature_K: float) -> float:
    nearest = min(observations, key=lambda each: each.distance_K(temperature_K, temperature_K))
    return min(max(temperature_K, nearest.low_K), nearest.high_K)


def _steps(observations: Sequence[Observation]) -> list[float]:
    """Measured temperatures, no two of them close."""
    chosen: list[float] = []
    for kelvin in sorted(
        {t for each in observations for t in (each.low_K, round(0.5 * (each.low_K + each.high_K)), each.high_K)}
    ):
        if (not chosen or kelvin - chosen[-1] >= _LISTED_EVERY_K) and any(
            not each.distance_K(kelvin, kelvin) for each in observations
        ):
            chosen.append(kelvin)
    return chosen

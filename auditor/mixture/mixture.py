"""From a set's parameters as printed to its model at any temperature."""

import math
from collections.abc import Sequence

import numpy as np

from auditor.equilibrium.binary import LnGamma
from auditor.equilibrium.surface import Surface
from auditor.models.catalogue import MODELS
from auditor.models.model import GAS_CONSTANT, ICE_POINT_K, Array, Interactions, Model, NotEvaluable
from auditor.study.description import EnergyUnit, Parameter, ParameterSet, Study

KELVIN_PER_UNIT: dict[EnergyUnit, float] = {
    "K": 1.0,
    "J/mol": 1.0 / GAS_CONSTANT,
    "kJ/mol": 1000.0 / GAS_CONSTANT,
    "cal/mol": 4.184 / GAS_CONSTANT,
}


def species_in(study: Study, model: Model, names: Sequence[str]) -> Sequence[str]:
    """What the model's pairs are between."""
    return study.species(names) if model.has_ions else names


def _is_finite(values: Array) -> bool:
    return bool(np.count_nonzero(np.isfinite(values)) == values.size)  # quicker than `all` on small arrays


class Mixture:
    """A parameter set as a function of temperature. Arrays follow `index`: its components, or solvents and ions."""

    def __init__(self, study: Study, parameters: ParameterSet) -> None:
        self.parameters = parameters
        self.model: Model = MODELS[parameters.model]
        names = parameters.components
        species = species_in(study, self.model, names)
        self.molecules = [name for name in names if name in species]
        self.salts = [name for name in names if name not in species]  # only those that the model dissociates
        self.index = {name: i for i, name in enumerate(species)}
        self.adjusting_solvent = np.zeros((len(species), len(species)), dtype=np.int64)
        for pair in parameters.pairs:
            if pair.k_solvent is not None:
                i, j = self.index[pair.i], self.index[pair.j]
                self.adjusting_solvent[i, j] = self.adjusting_solvent[j, i] = self.index[pair.k_solvent]
        components = [study.component(name) for name in species]
        self.pure = {
            key: np.array([getattr(component, key) for component in components], dtype=float)
            for key in self.model.needed(parameters.form)
        }
        if "q" in self.pure:
            self.pure["q_prime"] = np.array([c.q if c.q_prime is None else c.q_prime for c in components], float)
        self._surfaces: dict[float, Surface] = {}
        self._faces: dict[tuple[tuple[str, ...], float], Surface] = {}

    @property
    def lacking(self) -> list[str]:
        """The components whose r, q or volume could not be looked up, in a study that allows that."""
        return [name for name, i in self.index.items() if any(math.isnan(values[i]) for values in self.pure.values())]

    @property
    def depends_on_temperature(self) -> bool:
        return self.parameters.form != "direct"

    def salt_columns(self, names: Sequence[str]) -> list[int]:
        return [k for k, name in enumerate(names) if name in self.salts]

    def interactions(self, temperature_K: float | Array) -> Interactions:
        """For many temperatures, stacked along the first axis."""
        shape = (*getattr(temperature_K, "shape", ()), len(self.index), len(self.index))
        energy, alpha = np.zeros(shape), np.zeros(shape)
        adjustment = np.zeros(shape) if any(pair.k_solvent for pair in self.parameters.pairs) else None
        for pair in self.parameters.pairs:
            i, j = self.index[pair.i], self.index[pair.j]
            energy[..., i, j] = self._energy_over_RT(pair.ij, temperature_K)
            energy[..., j, i] = self._energy_over_RT(pair.ji, temperature_K)
            if pair.alpha is not None:
                alpha[..., i, j] = _alpha(pair.alpha, temperature_K)
                alpha[..., j, i] = _alpha(pair.alpha if pair.alpha_ji is None else pair.alpha_ji, temperature_K)
            if adjustment is not None and pair.k_ij is not None and pair.k_ji is not None:
                adjustment[..., i, j] = self._energy_over_RT(pair.k_ij, temperature_K)
                adjustment[..., j, i] = self._energy_over_RT(pair.k_ji, temperature_K)
        return Interactions(energy, alpha, self.pure, adjustment)

    def at(self, temperature_K: float) -> Surface:
        """The Gibbs energy surface. Raises NotEvaluable where the parameters overflow."""
        if temperature_K not in self._surfaces:
            self._surfaces[temperature_K] = self._surface(self.interactions(temperature_K))
        return self._surfaces[temperature_K]

    def of(self, names: list[str] | tuple[str, ...], temperature_K: float) -> Surface:
        """The surface of some of the components, in the order named, whatever the other pairs hold."""
        key = tuple(names), temperature_K
        if key not in self._faces:
            chosen = [self.index[name] for name in names]
            try:
                self._faces[key] = self.at(temperature_K).restricted_to(chosen)
            except NotEvaluable:
                self._faces[key] = self._surface(self.interactions(temperature_K).among(chosen))
        return self._faces[key]

    def of_binary(self, names: Sequence[str]) -> LnGamma:
        """ln gamma of two of the molecules, from x of the first named. Calling it raises NotEvaluable."""
        from auditor.equilibrium.sweeps import binary_ln_gamma  # loads the compiler, so only when needed

        chosen = [self.index[name] for name in names]

        def ln_gamma(x1: Array, temperature_K: Array | float) -> Array:
            with np.errstate(all="ignore"):  # what overflows is refused
                kelvins = np.array(np.broadcast_to(temperature_K, x1.shape))
                terms = self._surface(self.interactions(kelvins).among(chosen)).terms
            return binary_ln_gamma(terms, x1)

        return ln_gamma

    def _surface(self, interactions: Interactions) -> Surface:
        with np.errstate(all="ignore"):  # what overflows is refused just below
            terms: Array = self.model.terms(interactions)
        if not (_is_finite(terms) and _is_finite(interactions.energy)):
            raise NotEvaluable("a parameter is too large to compute with")
        return Surface(terms, self.model.can_split)

    def _energy_over_RT(self, value: Parameter, temperature_K: float | Array) -> float | Array:
        if isinstance(value, dict):
            ln_T = np.log(temperature_K) if isinstance(temperature_K, np.ndarray) else math.log(temperature_K)
            factors = (1.0, 1.0 / temperature_K, ln_T, temperature_K, temperature_K**-2.0)
            letters = zip(self.model.aspen_letters, factors, strict=False)
            total = sum(value[letter] * factor for letter, factor in letters if letter in value)
            return -total if self.model.exponential else total
        coefficients = value if isinstance(value, tuple) else (value,)
        if self.parameters.unit is None:
            return -math.log(coefficients[0]) if self.model.exponential else coefficients[0]
        energy: float | Array = 0.0
        for coefficient in reversed(coefficients):
            energy = energy * temperature_K + coefficient
        return energy * KELVIN_PER_UNIT[self.parameters.unit] / temperature_K


def _alpha(value: float | dict[str, float], temperature_K: float | Array) -> float | Array:
    return value["c"] + value.get("d", 0.0) * (temperature_K - ICE_POINT_K) if isinstance(value, dict) else value

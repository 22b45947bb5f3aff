"""What a model is: a rule that turns parameters into the terms of gE/RT.

Every model here is a sum of two kinds of term, each made of linear functions of the mole fractions:

    ratio        (a.x) (n.x) / (d.x)
    logarithm    (a.x) ln(b.x)

The solvers see only these terms, so they need no code for any one model, and the bounds that
prove stability are derived once for each kind of term.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GAS_CONSTANT = 8.314462618  # J/(mol K)
ICE_POINT_K = 273.15
ATMOSPHERE_PA = 101_325.0

# Shape (terms, 3, components). The rows of a ratio are a, n and d; of a logarithm, a, b and zeros.
Terms = Array

# Beyond exp(600) products of these factors overflow. Below exp(-600) a factor is held there, which
# changes nothing at mole fractions above 1e-240.
LARGEST_EXPONENT = 600.0


class NotEvaluable(ArithmeticError):
    """The parameters give the model no finite value."""


@dataclass(frozen=True)
class Interactions:
    """A set's numbers at one temperature. `energy` and `alpha` may stack many of them on leading axes."""

    energy: Array  # [i, j] is the interaction energy ij over RT
    alpha: Array
    pure: Mapping[str, Array]  # by the attribute names of a study's components
    adjustment: Array | None = None  # added to `energy` in proportion to the fraction of a solvent

    def among(self, chosen: list[int]) -> "Interactions":
        """Those of some of the components, in this order."""
        if chosen == list(range(self.energy.shape[-1])):
            return self
        energy, alpha = (matrix[..., chosen, :][..., chosen] for matrix in (self.energy, self.alpha))
        return Interactions(energy, alpha, {key: values[chosen] for key, values in self.pure.items()})


@dataclass(frozen=True)
class Model:
    name: str
    label: str
    symbol: str  # of the parameter that the direct form gives
    terms: Callable[[Interactions], Terms]
    exponential: bool  # the direct parameter is exp(-E/RT), and not E/RT itself
    aspen_letters: str  # the coefficients of 1, 1/T, ln T, T and, if there are five, 1/T^2
    has_alpha: bool = False
    can_split: bool = True
    has_ions: bool = False  # a salt dissociates, and the pairs name its ions
    needs: tuple[str, ...] = ()  # of every component
    energy_form_needs: tuple[str, ...] = ()  # besides, when the parameters are energies

    def needed(self, form: str) -> tuple[str, ...]:
        return self.needs + (self.energy_form_needs if form == "energy" else ())


def boltzmann(exponent: Array) -> Array:
    """exp(exponent), kept strictly positive."""
    if np.count_nonzero(exponent <= LARGEST_EXPONENT) < exponent.size:
        raise NotEvaluable(f"it needs exp({exponent.max():.3g}), which is too large to compute with")
    factors: Array = np.exp(np.maximum(exponent, -LARGEST_EXPONENT))
    return factors


@cache
def identity(size: int) -> Array:
    """The weights of one term for each component. Shared, so it cannot be written to."""
    matrix = np.eye(size)
    matrix.flags.writeable = False
    return matrix


def ratios(weights: Array, numerators: Array, denominators: Array) -> Terms:
    """One ratio term for each row of the arguments. Denominators must be positive."""
    terms = np.empty((*numerators.shape[:-1], 3, numerators.shape[-1]))
    terms[..., 0, :], terms[..., 1, :], terms[..., 2, :] = weights, numerators, denominators
    return terms


def logarithms(weights: Array, arguments: Array) -> Terms:
    """One logarithm term for each row of the arguments, which must be positive."""
    terms = np.zeros((*arguments.shape[:-1], 3, arguments.shape[-1]))
    terms[..., 0, :], terms[..., 1, :] = weights, arguments
    return terms

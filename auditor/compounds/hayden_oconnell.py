"""Second virial coefficients, after Hayden and O'Connell, Ind. Eng. Chem. Process Des. Dev. 14 (1975) 209.

The equations are in the paper's units: K, atm, angstrom, debye and cm3/mol.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from auditor.models.model import ATMOSPHERE_PA, GAS_CONSTANT, Array

Group = Literal[
    "none", "hydroxyl", "phenol", "aldehyde", "ketone", "formate", "ester", "acid", "amine", "nitrile", "nitro",
    "thiol", "formic-acid", "trifluoroacetic-acid",
]  # fmt: skip

# eta, between two molecules of one group. Water counts as hydroxyl.
_ASSOCIATION: dict[Group, float] = {
    "none": 0.0,
    "hydroxyl": 1.55,
    "phenol": 0.32,
    "aldehyde": 0.58,
    "ketone": 0.90,
    "formate": 0.20,
    "ester": 0.70,
    "acid": 4.50,
    "amine": 0.20,
    "nitrile": 1.65,
    "nitro": 1.66,
    "thiol": 0.15,
}
# The correlation gives every acid about the same K. These two have that heat of dimerisation but far fewer dimers, so
# their chemical term is scaled to the measured K.
_WEAKER_ACIDS: dict[Group, float] = {"formic-acid": 0.275, "trifluoroacetic-acid": 0.10}
_SOLVATION_WITH_ACID: dict[Group, float] = {"hydroxyl": 2.5, "ester": 2.0, "formate": 2.0, "ketone": 1.8}


@dataclass(frozen=True)
class Molecule:
    critical_K: float
    critical_Pa: float
    critical_m3_mol: float  # for the volume of the liquid, in the Poynting factor
    gyration_angstrom: float
    dipole_debye: float
    group: Group

    @property
    def family(self) -> Group:
        return "acid" if self.group in _WEAKER_ACIDS else self.group


@dataclass(frozen=True)
class _Potential:
    energy: float  # epsilon/k
    size: float  # sigma cubed
    shape: float  # the acentric factor of the molecule without its dipole


class SecondVirial:
    """Of every pair of some molecules. Results are [temperature, i, j]."""

    def __init__(self, molecules: Sequence[Molecule]) -> None:
        pairs = [
            [_alone(one) if i == j else _between(one, other) for j, other in enumerate(molecules)]
            for i, one in enumerate(molecules)
        ]
        potentials = np.array([[(each.energy, each.size, each.shape) for each in row] for row in pairs])
        self._energy, size, self._shape = np.moveaxis(potentials, 2, 0)
        dipoles = np.array([molecule.dipole_debye for molecule in molecules])
        self._polarity = 7243.8 * np.outer(dipoles, dipoles) / (self._energy * size)
        self._free_polarity = np.where(self._polarity < 0.04, self._polarity, np.maximum(self._polarity - 0.25, 0.0))
        self._covolume_m3_mol = 1.2618e-6 * size
        self._eta = np.array([[_eta(one.family, other.family) for other in molecules] for one in molecules])
        depth = np.where(self._eta > 4.0, 42800.0 / (self._energy + 22400.0), 650.0 / (self._energy + 300.0))
        roots = np.sqrt([_WEAKER_ACIDS.get(molecule.group, 1.0) for molecule in molecules])
        self._chemical = np.exp(self._eta * (depth - 4.27)) * np.where(self._eta > 4.0, np.outer(roots, roots), 1.0)

    def free(self, temperature_K: Array) -> Array:
        """The part of B, in m3/mol, from pairs that only collide."""
        t = self._energy / temperature_K[:, None, None] - 1.6 * self._shape
        nonpolar, polar = 0.94 + t * (-1.47 + t * (-0.85 + 1.015 * t)), 0.75 + t * (-3.0 + t * (2.1 + 2.1 * t))
        return np.asarray(self._covolume_m3_mol * (nonpolar - self._free_polarity * polar))

    def bound(self, temperature_K: Array) -> Array:
        """The rest of B: from pairs that are held together, physically or chemically."""
        kelvin = temperature_K[:, None, None]
        physical = (-0.3 - 0.05 * self._polarity) * np.exp((1.99 + 0.2 * self._polarity**2) * self._energy / kelvin)
        return np.asarray(self._covolume_m3_mol * (physical - self._chemical * np.expm1(1500.0 * self._eta / kelvin)))

    def total(self, temperature_K: Array) -> Array:
        return self.free(temperature_K) + self.bound(temperature_K)

    def dimerisation(self, temperature_K: Array) -> Array:
        """The bound pairs as dimers: K in 1/Pa."""
        ways = 2.0 - np.eye(len(self._eta))
        return np.asarray(-ways * self.bound(temperature_K) / (GAS_CONSTANT * temperature_K[:, None, None]))


def _eta(one: Group, other: Group) -> float:
    if one == other:
        return _ASSOCIATION[one]
    return _SOLVATION_WITH_ACID.get(other if one == "acid" else one, 0.0) if "acid" in (one, other) else 0.0


def _alone(molecule: Molecule) -> _Potential:
    radius, critical_K = molecule.gyration_angstrom, molecule.critical_K
    shape = 0.006 * radius + 0.02087 * radius**2 - 0.00136 * radius**3
    energy = critical_K * (0.748 + 0.91 * shape - 0.4 * _ASSOCIATION[molecule.family] / (2.0 + 20.0 * shape))
    size = (2.44 - shape) ** 3 * critical_K * ATMOSPHERE_PA / molecule.critical_Pa
    if molecule.dipole_debye <= 1.45:
        return _Potential(energy, size, shape)
    n = 16.0 + 400.0 * shape
    k, c = n / (n - 6.0), 2.882 - 1.882 * shape / (0.03 + shape)
    xi = molecule.dipole_debye**4 / (5.723e-8 * c * energy * size**2 * critical_K)
    return _Potential(energy * (1.0 - k * xi + k * (k + 1.0) * xi**2 / 2.0), size * (1.0 + 3.0 * xi / (n - 6.0)), shape)


def _between(one: Molecule, other: Molecule) -> _Potential:
    weaker, stronger = sorted((one, other), key=lambda molecule: molecule.dipole_debye)
    a, b = _alone(weaker), _alone(stronger)
    energy = 0.7 * math.sqrt(a.energy * b.energy) + 0.6 / (1.0 / a.energy + 1.0 / b.energy)
    size, shape = math.sqrt(a.size * b.size), (a.shape + b.shape) / 2.0
    if weaker.dipole_debye or stronger.dipole_debye <= 2.0:
        return _Potential(energy, size, shape)
    n = 16.0 + 400.0 * shape  # a strong dipole induces one in a nonpolar molecule
    xi = stronger.dipole_debye**2 * a.energy ** (2 / 3) * a.size ** (4 / 3) / (energy * size**2)
    return _Potential(energy * (1.0 + xi * n / (n - 6.0)), size * (1.0 - 3.0 * xi / (n - 6.0)), shape)

"""ChemSep's NRTL, UNIQUAC and Wilson sets (Kooijman and Taylor, Artistic License 2.0), as `thermo` ships them.

Most were fitted to DECHEMA's vapour-liquid data near 1 atm, and so carry measurements older than the archive.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from auditor.compounds.chemsep_library import entries_by_cas
from auditor.compounds.registry import CAS_NUMBER, identity_of
from auditor.literature.observations import PairKey, pair_key
from auditor.literature.prediction import thermo_file
from auditor.models.catalogue import MODELS
from auditor.models.model import GAS_CONSTANT, Array, Interactions

CHEMSEP = "ChemSep's tables"
_FOLDER = ("Interaction Parameters", "ChemSep")
_K_PER_CAL_MOL = 4.184 / GAS_CONSTANT
# A copy may be rounded, or converted with another calorie or gas constant.
_COPY_SHARE, _COPY_K = 0.003, 0.6


@dataclass(frozen=True)
class PublishedSet:
    """Its numbers follow the pair's key."""

    model: str
    cas: tuple[str, str]
    energies_K: tuple[float, float]  # E12/R and E21/R
    alpha: float = 0.0
    volume_ratio: float = 1.0  # v2/v1, for Wilson

    @property
    def is_usable(self) -> bool:
        """UNIQUAC needs the r and q with which ChemSep reads it."""
        return self.model != "uniquac" or bool(self._sizes().all())

    def ln_gamma(self, x1: Array, temperature_K: Array | float) -> Array:
        from auditor.equilibrium.sweeps import binary_ln_gamma  # loads the compiler, so only when needed

        kelvins = np.broadcast_to(temperature_K, x1.shape)[:, None, None]
        energy = np.array([[0.0, self.energies_K[0]], [self.energies_K[1], 0.0]]) / kelvins
        pure = dict(zip("rq", self._sizes(), strict=True)) if self.model == "uniquac" else {}
        pure |= {"molar_volume_m3_mol": np.array([1.0, self.volume_ratio])} if self.model == "wilson" else {}
        terms = MODELS[self.model].terms(Interactions(energy, np.full(energy.shape, self.alpha), pure))
        return binary_ln_gamma(terms, x1)

    def is_copied_by(self, model: str, energies_K: tuple[float, float]) -> bool:
        return model == self.model and all(
            abs(one - other) <= _COPY_K + _COPY_SHARE * abs(one)
            for one, other in zip(self.energies_K, energies_K, strict=True)
        )

    def _sizes(self) -> Array:
        found = [entry.values if (entry := entries_by_cas().get(cas)) else {} for cas in self.cas]
        return np.array([[float(each.get(tag, 0.0)) for each in found] for tag in ("UniquacR", "UniquacQ")])


def published_sets(pair: PairKey) -> list[PublishedSet]:
    return _by_pair().get(pair, [])


@cache
def compounds_with_sets() -> set[str]:
    return {key for pair in _by_pair() for key in pair}


@cache
def _by_pair() -> dict[PairKey, list[PublishedSet]]:
    found: dict[PairKey, list[PublishedSet]] = {}
    for each in (*_nrtl(), *_from_json("uniquac"), *_from_json("wilson")):
        one, other = (identity_of("", cas) for cas in each.cas)
        if one > other:
            each = PublishedSet(each.model, each.cas[::-1], each.energies_K[::-1], each.alpha, 1.0 / each.volume_ratio)
        found.setdefault(pair_key(one, other), []).append(each)
    return found


def _nrtl() -> Iterator[PublishedSet]:
    """From the table itself, since `thermo`'s JSON of it keeps only one row of a pair."""
    for line in thermo_file(*_FOLDER, "nrtl.ipd").read_text(encoding="latin-1").splitlines():
        if len(cells := line.split()) >= 5 and all(map(CAS_NUMBER.fullmatch, cells[:2])):
            a12, a21, alpha = map(float, cells[2:5])
            yield PublishedSet("nrtl", (cells[0], cells[1]), (a12 * _K_PER_CAL_MOL, a21 * _K_PER_CAL_MOL), alpha)


def _from_json(model: str) -> Iterator[PublishedSet]:
    """There, ln tau or ln Lambda is aij + bij/T."""
    data = json.loads(thermo_file(*_FOLDER, f"{model}.json").read_text())["data"]
    for key, entry in data.items():
        i, j = key.split()
        if i < j:
            energies = -entry["bij"], -data[f"{j} {i}"]["bij"]
            yield PublishedSet(model, (i, j), energies, volume_ratio=math.exp(entry.get("aij", 0.0)))

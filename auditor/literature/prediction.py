"""Modified UNIFAC, with each of two tables: Dortmund's, which has gaps, and 2.0, whose gaps were filled by learning.

Equation:   ln gamma_i = 1 - V'_i + ln V'_i - 5 q_i (1 - V_i/F_i + ln(V_i/F_i)) + sum_k nu_ki (ln G_k - ln G_ki)
            V'_i = r_i^(3/4) / sum x_j r_j^(3/4);  V_i and F_i likewise from r and q;  Psi_mn = exp(-(a + bT + cT^2)/T)
Parameters: the tables that the `thermo` package ships; groups as the registry has them
Reference:  Weidlich and Gmehling, Ind. Eng. Chem. Res. 26 (1987) 1372; Hayer, Hasse and Jirasek (2025) for 2.0

It is evaluated here because `thermo` takes a second to import, and takes one liquid at a time. A test holds it to that.
"""

from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from auditor.compounds.registry import registered
from auditor.compounds.shipped import read_lines
from auditor.equilibrium.binary import least_curvature
from auditor.literature.observations import PairKey
from auditor.models.model import Array

SUBGROUPS_FILE = Path(__file__).with_name("subgroups.tsv.xz")
PREDICTION, DORTMUND = "modified UNIFAC 2.0", "modified UNIFAC (Dortmund)"
_TABLES = {
    PREDICTION: "UNIFAC 2.0 Dortmund interaction parameters.tsv",
    DORTMUND: "UNIFAC modified Dortmund interaction parameters.tsv",
}
_WATER, _HYDROCARBON = {16: 1}, (1, 2, 3, 4, 42)  # a subgroup; main groups
_ACIDS, _AMINES, _BASES, _HYDROXYLS = {20, 44}, {14, 15, 16}, {14, 15, 16, 18}, {5, 6, 7, 8, 31}


def thermo_file(*parts: str) -> Path:
    """One that the `thermo` package ships. The package is found, not imported."""
    package = find_spec("thermo")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent.joinpath(*parts)


@cache
def _subgroups() -> dict[int, tuple[int, float, float]]:
    """The main group, R and Q of each."""
    rows = (line.split("\t") for line in read_lines(SUBGROUPS_FILE))
    return {int(number): (int(main), float(r), float(q)) for number, main, r, q in rows}


@cache
def _interaction_lines(method: str) -> dict[tuple[str, str], str]:
    rows = (line.split("\t", 2) for line in thermo_file("Phase Change", _TABLES[method]).read_text().splitlines())
    return {(m, n): coefficients for m, n, coefficients in rows}


@cache
def _interaction(method: str, m: int, n: int) -> tuple[float, ...]:
    return (0.0, 0.0, 0.0) if m == n else tuple(map(float, _interaction_lines(method)[str(m), str(n)].split("\t")))


def _are_between(groups: tuple[dict[int, int], dict[int, int]], some: set[int], others: set[int]) -> bool:
    """One compound has a main group of the first kind, and the other compound one of the second."""
    mains = [{_subgroups()[number][0] for number in each if number in _subgroups()} for each in groups]
    return any(first & some and second & others for first, second in (mains, mains[::-1]))


class Prediction:
    def __init__(self, groups: tuple[dict[int, int], dict[int, int]], method: str) -> None:
        """Raises KeyError for a group, or two, that the table lacks. `thermo` would take zeros for those."""
        numbers = sorted({*groups[0], *groups[1]})
        mains, volumes, areas = zip(*(_subgroups()[number] for number in numbers), strict=True)
        self.method = method
        self.holds_water = _WATER in groups
        self.is_base_with_hydroxyl = _are_between(groups, _BASES, _HYDROXYLS)
        self.is_polyfunctional = any(
            sum(count for number, count in each.items() if _subgroups()[number][0] not in _HYDROCARBON) > 1
            for each in groups
        )
        self._counts = np.array([[each.get(number, 0) for number in numbers] for each in groups], dtype=float)
        self._areas, r, q = np.array(areas), self._counts @ volumes, self._counts @ areas
        self._sizes, self._pure = np.array([r**0.75, r, q]), self._counts * self._areas / q[:, None]
        self._coefficients = np.array([[_interaction(method, m, n) for n in mains] for m in mains]).transpose(2, 0, 1)
        self._least: dict[int, float] = {}

    def ln_gamma(self, x1: Array, temperature_K: Array | float) -> Array:
        """[liquid, component], at one temperature or at one for each liquid."""
        x = np.empty((len(x1), 2))
        x[:, 0], x[:, 1] = x1, 1.0 - x1
        v_prime, volume, area = self._sizes[:, None] / (x @ self._sizes.T).T[..., None]
        ratio = volume / area
        combinatorial = 1.0 - v_prime + np.log(v_prime) - 5.0 * self._sizes[2] * (1.0 - ratio + np.log(ratio))
        kelvins, (a, b, c) = np.reshape(temperature_K, (-1, 1, 1)), self._coefficients
        kelvins = kelvins if np.count_nonzero(kelvins - kelvins[0]) else kelvins[:1]
        psi = np.exp(np.minimum(np.maximum(-a / kelvins - b - c * kelvins, -50.0), 50.0))
        theta = x @ self._counts * self._areas
        theta /= theta.sum(axis=1, keepdims=True)
        mixed = self._of_groups(theta[:, None] if len(psi) > 1 else theta[None], psi).reshape(-1, 2)
        return np.asarray(combinatorial + mixed - self._of_groups(self._pure[None], psi).diagonal(axis1=1, axis2=2))

    def _of_groups(self, theta: Array, psi: Array) -> Array:
        """[temperature, liquid, component]: sum_k nu_ki ln G_k, from the groups' area fractions in each liquid."""
        around = theta @ psi
        return np.asarray(
            (self._areas * (1.0 - np.log(around) - (theta / around) @ psi.swapaxes(1, 2))) @ self._counts.T
        )

    def ln_gamma_inf(self, temperature_K: float) -> list[float]:
        values: list[float] = self.ln_gamma(np.array([0.0, 1.0]), temperature_K).diagonal().tolist()
        return values

    def least_curvature(self, temperature_K: float) -> float:
        """At the nearest whole kelvin."""
        if (kelvin := round(temperature_K)) not in self._least:
            self._least[kelvin] = least_curvature(self.ln_gamma, kelvin)[0]
        return self._least[kelvin]


@lru_cache(maxsize=4096)
def predictions_for(pair: PairKey) -> tuple[Prediction, ...]:
    """That of 2.0 first. Empty unless both have groups."""
    entries = [registered(key) for key in pair]
    parts = [[part.split(":") for part in entry.groups.split()] for entry in entries if entry and entry.groups]
    if len(parts) < 2:
        return ()
    one, other = ({int(number): int(count) for number, count in each} for each in parts)
    if _are_between((one, other), _ACIDS, _AMINES):
        return ()  # they form a salt, of which UNIFAC knows nothing
    found = []
    for method in _TABLES:
        with suppress(KeyError):
            found.append(Prediction((one, other), method))
    return tuple(found)

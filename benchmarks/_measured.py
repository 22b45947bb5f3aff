"""Classic vapour-liquid data that the product has never seen, and how far a set is from them."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from _corpus import DEFAULT_FOLDER

import auditor
from auditor.compounds.registry import identity_of
from auditor.literature.observations import PairKey, identity, pair_key
from auditor.mixture.mixture import Mixture
from auditor.models.model import NotEvaluable

MEASURED = DEFAULT_FOLDER.parents[1] / "measured"
# Each gives the new (ij, ji).
SLIPS = {
    "ij and ji exchanged": lambda ij, ji: (ji, ij),
    "both signs changed": lambda ij, ji: (-ij, -ji),
    "one sign changed": lambda ij, ji: (-ij, ji),
    "a decimal point moved": lambda ij, ji: (ij, ji / 10.0),
    "cal read as J": lambda ij, ji: (ij / 4.184, ji / 4.184),
    "J read as cal": lambda ij, ji: (ij * 4.184, ji * 4.184),
    "cal read as K": lambda ij, ji: (ij * 1.987, ji * 1.987),
    "K read as J": lambda ij, ji: (ij / 8.314, ji / 8.314),
}


@dataclass(frozen=True)
class Series:
    """An isobar or an isotherm. Fractions and vapour pressures follow the pair's key."""

    name: str
    numbers: tuple[str, str]  # CAS
    temperature_K: np.ndarray
    pressure_kPa: np.ndarray
    x: np.ndarray
    pure_kPa: np.ndarray

    @property
    def conditions(self) -> dict[str, float]:
        """As `audit` and `fit_pair` take them."""
        if np.ptp(self.temperature_K) < 0.5:
            return {"temperature_K": float(self.temperature_K[0])}
        return {"pressure_kPa": float(np.median(self.pressure_kPa))}

    def partial_kPa(self, ln_gamma) -> np.ndarray:
        with np.errstate(all="ignore"):
            return (
                np.column_stack([self.x, 1.0 - self.x]) * np.exp(ln_gamma(self.x, self.temperature_K)) * self.pure_kPa
            )


def series_by_pair(folder: Path = MEASURED) -> dict[PairKey, list[Series]]:
    by_id: dict[str, list[dict[str, str]]] = {}
    with (folder / "vle.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            by_id.setdefault(row["series"], []).append(row)
    found: dict[PairKey, list[Series]] = {}
    for rows in by_id.values():
        numbers = rows[0]["cas1"], rows[0]["cas2"]
        keys = [identity_of("", each) for each in numbers]
        kelvins, kPa, x, *pure = (
            np.array([float(row[title]) for row in rows]) for title in ("T_K", "P_kPa", "x1", "p1_kPa", "p2_kPa")
        )
        if keys[0] > keys[1]:
            numbers, x, pure = numbers[::-1], 1.0 - x, pure[::-1]
        name = f"{rows[0]['name1']} + {rows[0]['name2']}"
        found.setdefault(pair_key(*keys), []).append(Series(name, numbers, kelvins, kPa, x, np.column_stack(pure)))
    return found


def key_of(study: auditor.Study, parameters) -> PairKey:
    return pair_key(*(identity(study.component(name)) for name in parameters.components))


def miss_of(study: auditor.Study, parameters, series: Series) -> float:
    """The mean relative miss in bubble pressure, as one liquid and with an ideal vapour."""
    names = sorted(parameters.components, key=lambda name: identity(study.component(name)))
    try:
        pressures = series.partial_kPa(Mixture(study, parameters).of_binary(names)).sum(axis=1)
    except NotEvaluable:
        return np.inf
    return float(np.nan_to_num(np.abs(pressures / series.pressure_kPa - 1.0), nan=np.inf, posinf=np.inf).mean())

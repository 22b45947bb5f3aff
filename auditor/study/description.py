"""A study once it is validated: immutable, in SI units and mole fractions.

Only the binary parameters stay as printed, because a verdict is on the set as printed;
`auditor.mixture` turns them into a model.
"""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from auditor.compounds.hayden_oconnell import Molecule
from auditor.compounds.looked_up import LookedUp
from auditor.study.kinds import KINDS, PERCENT, Kind

Composition = tuple[float, ...]
Form = Literal["direct", "energy", "aspen"]
EnergyUnit = Literal["K", "J/mol", "kJ/mol", "cal/mol"]
Vapour = Literal["ideal", "dimers", "hayden-oconnell"]
Reading = Literal["confirmed", "stated", "assumed"]
Databank = Literal["chemsep"]
Mixing = Literal["miscible", "partial"]

# A number; the coefficients (m, n, ...) of an energy m + nT + ...; or Aspen's coefficients by letter.
Parameter = float | tuple[float, ...] | dict[str, float]


@dataclass(frozen=True)
class Antoine:
    """ln(P/Pa) = a - b/(T/K + c)."""

    a: float
    b: float
    c: float
    min_K: float | None = None
    max_K: float | None = None


@dataclass(frozen=True)
class Correlation:
    """The coefficients of an equation in T, in the order and units of the study file."""

    coefficients: tuple[float, ...]
    min_K: float | None = None
    max_K: float | None = None


@dataclass(frozen=True)
class Component:
    name: str
    cas: str | None = None
    molar_mass_kg_mol: float | None = None
    r: float | None = None
    q: float | None = None
    q_prime: float | None = None
    molar_volume_m3_mol: float | None = None
    melting_point_K: float | None = None
    fusion_enthalpy_J_mol: float | None = None
    fusion_heat_capacity_J_mol_K: float | None = None
    antoine: Antoine | None = None
    density: Correlation | None = None
    permittivity: Correlation | None = None
    critical: tuple[float, float, float] | None = None  # T in K, V in m3/mol, Z
    ions: tuple[tuple[str, int], ...] = ()
    charge: int | None = None
    looked_up: tuple[LookedUp, ...] = ()
    volatile: bool = True  # as stated; see `evaporates`
    inchikey: str | None = None
    assumed: tuple[str, ...] = ()  # sentences, on what a reader had to infer about it
    dimerisation: tuple[float, float] | None = None  # a and b of ln(K Pa) = a + b/T, in the vapour
    virial: Molecule | None = None

    @property
    def evaporates(self) -> bool:
        return self.volatile and not self.ions


@dataclass(frozen=True)
class Miscibility:
    pair: tuple[str, str]
    mixing: Mixing
    min_K: float | None = None
    max_K: float | None = None

    def holds_at(self, temperature_K: float) -> bool:
        return (self.min_K is None or temperature_K >= self.min_K) and (
            self.max_K is None or temperature_K <= self.max_K
        )


@dataclass(frozen=True)
class Point:
    """One row. Compositions are whole, sum to one and follow the dataset's components."""

    row: int  # counted from 1
    temperature_K: float
    liquids: tuple[Composition, ...]
    vapour: Composition | None = None
    pressure_Pa: float | None = None
    # What else was measured, for each liquid: hE in J/mol, or gamma of the component that the liquid lacks.
    values: tuple[float, ...] = ()


@dataclass(frozen=True)
class Uncertainty:
    temperature_K: float | None = None
    pressure_Pa: float | None = None
    x: float | None = None
    y: float | None = None
    gamma: float | None = None  # as a share of it
    enthalpy_J_mol: float | None = None


@dataclass(frozen=True)
class Dataset:
    id: str
    kind: str  # a key of KINDS
    components: tuple[str, ...]
    points: tuple[Point, ...]
    basis: Literal["mole", "mass"] = "mole"  # as printed; `points` hold mole fractions either way
    resolution: float = 0.0  # one unit in the last printed decimal of the fractions
    calculated: bool = False
    solute: str | None = None
    uncertainty: Uncertainty = Uncertainty()
    set_aside: tuple[str, ...] = ()  # sentences, on rows of the source that a reader could not use

    @property
    def traits(self) -> Kind:
        return KINDS[self.kind]

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()


@dataclass(frozen=True)
class Pair:
    i: str
    j: str
    ij: Parameter
    ji: Parameter
    alpha: float | dict[str, float] | None = None
    # Electrolyte UNIQUAC: k times the true mole fraction of that solvent is added to the energy.
    k_solvent: str | None = None
    k_ij: float | None = None
    k_ji: float | None = None
    alpha_ji: float | dict[str, float] | None = None  # where it differs from that of ij
    temperature_K: tuple[float, float] | None = None  # its own limits, over which it is judged
    # The source leaves it out, and the simulator then takes zeros, or values of its own that the source does not hold.
    missing: Literal["ideal", "databank"] | None = None
    # Stored hashes were made from the repr, so later fields stay out of it: see fingerprint.py.
    conflicts: tuple[str, ...] = field(default=(), repr=False)  # sentences, where it is given twice and differently
    missing_reason: str | None = field(default=None, repr=False)  # sentences: why, and what to do


@dataclass(frozen=True)
class Reported:
    objective: str
    value: float

    @property
    def measure(self) -> str:
        return self.objective.removesuffix(PERCENT)

    @property
    def scale(self) -> float:
        """Of the value, against the measure."""
        return 100.0 if self.objective.endswith(PERCENT) else 1.0


@dataclass(frozen=True)
class ParameterSet:
    id: str
    model: str
    components: tuple[str, ...]
    form: Form
    pairs: tuple[Pair, ...]
    unit: EnergyUnit | None = None
    datasets: tuple[str, ...] = ()
    temperature_K: tuple[float, float] | None = None  # low and high; equal for one temperature
    reported: Reported | None = None
    name_conflicts: tuple[str, ...] = ()  # sentences, where the source's name and number disagree
    vapour: Vapour | None = None  # the one that it was fitted with; unstated, it is ideal
    conflicts: tuple[str, ...] = ()  # as those of a pair, where the study does not list them under one
    set_aside: tuple[str, ...] = field(default=(), repr=False)  # sentences, on what a reader left out of it
    reading: Reading | None = field(default=None, repr=False)  # how sure it is that the numbers mean what is said here
    reading_note: str | None = field(default=None, repr=False)
    pressure_kPa: float | None = field(default=None, repr=False)  # it is meant for boiling liquids at this pressure
    databank: Databank | None = field(default=None, repr=False)  # it is a row of that, which is then no evidence for it


@dataclass(frozen=True)
class Study:
    """Components, data and parameter sets from one source. Get one from `auditor.load`."""

    file: str
    title: str
    components: tuple[Component, ...]
    miscibility: tuple[Miscibility, ...] = ()
    datasets: tuple[Dataset, ...] = ()
    sets: tuple[ParameterSet, ...] = ()
    citation: str | None = None
    doi: str | None = None
    note: str | None = None
    max_liquids: int = 2
    # The study file's own keys and values, with tables read in as `rows`. This is what gets stored.
    document: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    @property
    def is_databank(self) -> bool:
        """A table of many pairs, as a simulator keeps them."""
        return self.document.get("lookups_may_fail") is True

    @property
    def is_paper(self) -> bool:
        """Its sets say where they are printed."""
        return any("table" in entry for entry in self.document.get("sets", ()))

    @property
    def not_audited(self) -> list[str]:
        return list(self.document.get("not_audited", ()))

    @property
    def open_questions(self) -> list[str]:
        return list(self.document.get("open_questions", ()))

    def printed_at(self, section: Literal["sets", "datasets"], entry_id: str) -> tuple[str | None, int | None]:
        """The label of its table, and the page."""
        entry: Mapping[str, Any] = next((e for e in self.document.get(section, ()) if e["id"] == entry_id), {})
        return entry.get("table"), entry.get("page")

    def component(self, name: str) -> Component:
        return self._components[name]

    def species(self, names: Iterable[str]) -> list[str]:
        """The molecules among these components, and then the ions of the salts."""
        components = [self.component(name) for name in names]
        ions = dict.fromkeys(ion for component in components for ion, _ in component.ions)
        return [*(component.name for component in components if not component.ions), *ions]

    def dataset(self, dataset_id: str) -> Dataset:
        return self._datasets[dataset_id]

    def note_of(self, set_id: str) -> str | None:
        return next((entry.get("note") for entry in self.document.get("sets", ()) if entry["id"] == set_id), None)

    def miscibility_of(self, a: str, b: str) -> tuple[Miscibility, ...]:
        return tuple(self._miscibility.get(frozenset((a, b)), ()))

    def datasets_with(self, name: str) -> tuple[Dataset, ...]:
        return tuple(self._datasets_by_component.get(name, ()))

    @cached_property
    def _components(self) -> dict[str, Component]:
        return {component.name: component for component in self.components}

    @cached_property
    def _datasets(self) -> dict[str, Dataset]:
        return {dataset.id: dataset for dataset in self.datasets}

    @cached_property
    def _miscibility(self) -> dict[frozenset[str], list[Miscibility]]:
        index: dict[frozenset[str], list[Miscibility]] = {}
        for statement in self.miscibility:
            index.setdefault(frozenset(statement.pair), []).append(statement)
        return index

    @cached_property
    def _datasets_by_component(self) -> dict[str, list[Dataset]]:
        index: dict[str, list[Dataset]] = {}
        for dataset in self.datasets:
            for name in dataset.components:
                index.setdefault(name, []).append(dataset)
        return index

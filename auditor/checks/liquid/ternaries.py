"""The phase map of every three components of a set."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations

from auditor.checks.case import Case, once_a_case
from auditor.checks.liquid.conditions import conditions
from auditor.checks.liquid.pairs import shape_of
from auditor.equilibrium.phase_map import EDGES, TernaryMap, map_ternary
from auditor.models.model import NotEvaluable

# The number of ternaries grows as the cube; twelve components have 220.
MOST_COMPONENTS_MAPPED = 12


@dataclass(frozen=True)
class Ternary:
    components: tuple[str, ...]
    temperature_K: float
    map: TernaryMap


@once_a_case
def ternaries(case: Case) -> list[Ternary]:
    if len(case.mixture.molecules) > MOST_COMPONENTS_MAPPED:
        return []
    found = []
    for names in combinations(case.mixture.molecules, 3):
        if case.judged_by_solubility(names) or any(pair not in case.pairs for pair in combinations(names, 2)):
            continue
        for temperature in _mapped_temperatures(case, names):
            with suppress(NotEvaluable):  # the check of the parameters reports it
                surface = case.mixture.of(names, temperature)
                edges = {(i, j): shape_of(case, (names[i], names[j]), temperature) for i, j in EDGES}
                found.append(Ternary(names, temperature, map_ternary(surface, edges, case.proof_limits)))
    return found


def _mapped_temperatures(case: Case, names: tuple[str, ...]) -> list[float]:
    """For a set that is meant only for distillation, where the first of the three pairs boils."""
    own = [conditions(case)[pair] for pair in combinations(names, 2)]
    boiling = [each[-1].temperatures_K[0] for each in own if not each[0].counts]
    return [min(boiling)] if boiling else case.mapped_temperatures(names)

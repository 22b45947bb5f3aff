"""The azeotropes of some of a set's components."""

from collections.abc import Sequence

import numpy as np

from auditor.checks.case import Case
from auditor.checks.liquid.pairs import pair_scans
from auditor.checks.liquid.ternaries import ternaries
from auditor.checks.result import Azeotrope
from auditor.equilibrium.azeotropes import Subspace, azeotropes
from auditor.equilibrium.vle import Condition
from auditor.mixture.vle import bubble_point_solver
from auditor.models.model import NotEvaluable
from auditor.study.description import Study


def azeotropes_among(
    case: Case,
    system: Sequence[str],
    condition: Condition,
    salts: dict[str, float],
    splits: bool,
    study: Study | None = None,
) -> list[Azeotrope]:
    """`study` is for vapour pressures that the case's own lacks."""
    solver = bubble_point_solver(study or case.study, case.mixture, [*system, *salts], case.proof_limits)
    subspace = Subspace(
        solver, condition, list(range(len(system))), np.array([0.0] * len(system) + list(salts.values()))
    )
    try:
        found = azeotropes(subspace, splits)
    except NotEvaluable:  # the check of the parameters reports it
        return []
    return [
        Azeotrope(
            components=list(system),
            pressure_kPa=azeotrope.bubble.pressure_Pa / 1e3,
            temperature_K=azeotrope.bubble.temperature_K,
            x=azeotrope.x.tolist(),
            liquids=azeotrope.bubble.liquids.tolist() if len(azeotrope.bubble.liquids) > 1 else [],
        )
        for azeotrope in found
    ]


def may_split(case: Case, system: Sequence[str]) -> bool:
    scans = (scan for pair, scan in pair_scans(case).items() if set(pair) <= set(system))
    return any(shape.gaps for scan in scans for shape in scan.shapes.values()) or any(
        ternary.map.regions for ternary in ternaries(case) if set(ternary.components) == set(system)
    )

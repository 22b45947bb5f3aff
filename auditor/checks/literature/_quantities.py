"""A set's own value of what a fact gives, and how far it lies from the nearest paper."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from auditor.checks.case import Case
from auditor.checks.liquid.conditions import widest_gap
from auditor.checks.liquid.pairs import shape_of
from auditor.checks.literature.against_estimate import OF_A_TRACE, TRACE
from auditor.equilibrium.binary import boiling_at
from auditor.equilibrium.vapour_phase import VapourPressures
from auditor.literature.facts import Fact
from auditor.literature.observations import FactKind, Observation
from auditor.models.model import GAS_CONSTANT

_MIDDLE = np.array([0.5, 0.5])
_X = np.linspace(0.0, 1.0, 51)
_SURELY_SPLIT = math.log(0.02)  # a gap this wide does not close within the reach of a fact
_STEP_K = 0.05


@dataclass(frozen=True)
class Miss:
    """`size` is 1 at the limit of agreement."""

    calculated: float | None
    size: float


def miss_of(case: Case, names: tuple[str, str], fact: Fact) -> Miss | None:
    """`names` follow the fact's pair. None where the set has no such quantity. Raises NotEvaluable."""
    return _MISSES[fact.kind](case, names, fact)


def _distance(calculated: float, fact: Fact) -> float:
    """A set that fits one good paper is not accused by another."""
    values = [each.at(fact.temperature_K) for each in fact.agreeing]
    return max(min(values) - calculated, calculated - max(values), 0.0) if math.isfinite(calculated) else math.inf


def _graded(calculated: float, fact: Fact, limit: float) -> Miss:
    return Miss(calculated, _distance(calculated, fact) / max(limit, 1e-9))


def _gamma_inf(case: Case, names: tuple[str, str], fact: Fact) -> Miss:
    calculated, limits = case.mixture.of(names, fact.temperature_K).ln_gamma_inf()[fact.solute], case.limits
    return _graded(calculated, fact, math.log(limits.fact_gamma_doubtful))


def _solubility(case: Case, names: tuple[str, str], fact: Fact) -> Miss | None:
    limits, pair = case.limits, names if names in case.pairs else (names[1], names[0])
    if not (gaps := shape_of(case, pair, fact.temperature_K).gaps):
        return Miss(None, 2.0) if fact.value < _SURELY_SPLIT else None
    k = pair.index(names[fact.solute])
    calculated = math.log(max(min(liquid[k] for gap in gaps for liquid in gap.liquids.tolist()), 1e-300))
    power = OF_A_TRACE if fact.value < TRACE else 1.0
    return _graded(calculated, fact, power * math.log(limits.fact_solubility_doubtful))


def _equimolar(case: Case, names: tuple[str, str], temperature_K: float) -> float:
    return 0.5 * float(case.mixture.of(names, temperature_K).ln_gamma(_MIDDLE).sum())


def _excess_gibbs(case: Case, names: tuple[str, str], fact: Fact) -> Miss:
    calculated = _equimolar(case, names, fact.temperature_K)
    return _graded(calculated, fact, case.limits.fact_gE_doubtful)


def _excess_enthalpy(case: Case, names: tuple[str, str], fact: Fact) -> Miss | None:
    if not case.mixture.depends_on_temperature:
        return None
    warm, cold = (_equimolar(case, names, fact.temperature_K + step) for step in (_STEP_K, -_STEP_K))
    calculated = -GAS_CONSTANT * fact.temperature_K**2 * (warm - cold) / (2.0 * _STEP_K)
    size = _distance(calculated, fact) / (case.limits.fact_hE_J_mol + 0.5 * abs(fact.value))
    return Miss(calculated, size)


def _azeotrope(case: Case, names: tuple[str, str], fact: Fact) -> Miss:
    alike = [each for each in fact.agreeing if each.kind == fact.kind]
    return min((_azeotrope_in(case, names, each) for each in alike), key=lambda miss: miss.size)


def _azeotrope_in(case: Case, names: tuple[str, str], paper: Observation) -> Miss:
    """By the relative volatility, with an ideal vapour and the ratio of vapour pressures that the fact holds."""
    pressures = VapourPressures(np.array([paper.details["ln_ratio"], 0.0]), np.zeros(2), np.zeros(2))
    kelvins, gap = np.full(len(_X), paper.low_K), widest_gap(case.mixture, names, paper.low_K)
    curve = boiling_at(case.mixture.of_binary(names), pressures, _X, kelvins, gap)
    ln_alpha, roots = curve.ln_volatility, curve.azeotropes
    allowed = case.limits.fact_azeotrope_volatility
    if paper.kind == "no_azeotrope":
        covered = (paper.details["x_low"] <= _X) & (paper.details["x_high"] >= _X)
        reversal = float((ln_alpha[covered] * (1.0 if paper.details["lighter"] else -1.0)).max())
        return Miss(roots[0] if roots else None, max(reversal, 0.0) / allowed if roots else 0.0)
    size = abs(float(np.interp(paper.value, _X, ln_alpha))) / allowed
    if not roots:
        return Miss(None, size)
    nearest = min(roots, key=lambda root: abs(root - paper.value))
    return Miss(nearest, min(size, abs(nearest - paper.value) / case.limits.fact_azeotrope_dx))


_MISSES: dict[FactKind, Callable[[Case, tuple[str, str], Fact], Miss | None]] = {
    "gamma_inf": _gamma_inf,
    "solubility": _solubility,
    "excess_gibbs": _excess_gibbs,
    "excess_enthalpy": _excess_enthalpy,
    "azeotrope": _azeotrope,
    "no_azeotrope": _azeotrope,
}

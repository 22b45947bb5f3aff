"""What the audit will ask of each pair, as residuals that are zero where it is met.

They steer a fit, on a grid and with a margin. They prove nothing: that is left to the audit.
"""

from dataclasses import dataclass

import numpy as np

from auditor.checks.case import Case
from auditor.checks.liquid.conditions import all_counted_temperatures
from auditor.checks.liquid.miscibility import Knowledge, knowledge
from auditor.equilibrium.sweeps import curvatures
from auditor.fitting._plausibility import Plausibility
from auditor.fitting._salted import salted_liquids
from auditor.fitting.options import FREE_ALPHA_RANGE
from auditor.fitting.unknowns import Unknowns
from auditor.models.model import Array

# In ln(x1/x2): close in mid-range, where the curvature changes fastest, and out to traces of 1e-7.
_GRID = 2.2 * np.sinh(np.linspace(-2.7, 2.7, 55))
_MOST_TEMPERATURES = 7


@dataclass(frozen=True)
class Strictness:
    margin: float  # on the scaled curvature, which is 1 for an ideal mixture and 0 at the spinodal
    unknown_pairs_mix: bool  # otherwise a pair of unknown miscibility may have one gap
    solutes_mix: bool = True  # otherwise a solute's pair is left to the audit: a gap under the solid is allowed
    firmness: float = 1.0  # multiplies the weight of the constraints
    pull: float = 1.0  # multiplies the pull towards ideal mixing


class Constraints:
    def __init__(self, case: Case, unknowns: Unknowns, with_prior: bool = True, only_known_gaps: bool = False) -> None:
        self.unknowns = unknowns
        self.largest_energy = 0.95 * case.limits.extreme_energy_RT
        checked = all_counted_temperatures(case)
        self.extremes_K = sorted({checked[0], checked[-1]})
        free = {frozenset((pair.i, pair.j)) for pair in (case.parameters.pairs[k] for k in unknowns.free)}
        self.demands: list[tuple[tuple[str, str], tuple[float, ...], str | None]] = []
        for pair in case.pairs:
            known = knowledge(case)[pair]
            if frozenset(pair) not in free or not case.mixture.model.can_split:
                continue
            if case.judged_by_solubility(pair):
                solute = next(name for name in pair if name in case.solutes)
                self.demands.append((pair, _spread(case.liquidus_temperatures(solute)), "dissolving"))
            else:
                limits = {t for said in known.statements for t in (said.min_K, said.max_K) if t}
                temperatures = sorted({*checked, *(t for t in limits if checked[0] < t < checked[-1])})
                for mixing in ("miscible", "partial", "likely partial", None):
                    alike = [
                        t
                        for t in temperatures
                        if (known.expected_at(t) if only_known_gaps else _mixing(known, t)) == mixing
                    ]
                    self.demands += [(pair, _spread(alike), mixing)] if alike else []
        self.plausibility = Plausibility(case, unknowns, with_prior)
        self.salted = salted_liquids(case, unknowns)
        self.has_unknown_pairs = any(mixing is None for _, _, mixing in self.demands)
        self.has_solute_pairs = any(mixing == "dissolving" for _, _, mixing in self.demands)

    def violations(self, values: Array, strictness: Strictness) -> Array:
        """One row for each vector of unknowns."""
        margin, columns = strictness.margin, []
        splitting: set[tuple[str, str]] = set()
        for pair, temperatures, mixing in self.demands:
            if mixing == "dissolving" and not strictness.solutes_mix:
                splitting.add(pair)
                continue
            terms = self.unknowns.terms_across(values, temperatures, pair)
            curvature = curvatures(terms.reshape(-1, *terms.shape[2:]), _GRID)
            if mixing in ("miscible", "dissolving") or (mixing is None and strictness.unknown_pairs_mix):
                found = [_shortfall(margin - curvature)]
            else:
                splitting.add(pair)
                found = [_second_dip(curvature, margin)]
            if mixing == "partial":
                found.append(np.maximum(curvature.min(axis=1) + margin, 0.0))
            columns += [column for each in found for column in each.reshape(len(values), -1).T]
        columns += self.plausibility.violations(values, {pair.names for pair in self.plausibility.pairs} - splitting)
        free = np.array([self.unknowns.position(unknown) for unknown in self.unknowns.all]).T
        for temperature in self.extremes_K:
            energies = self.unknowns.interactions(values, temperature).energy[:, free[0], free[1]]
            columns += list(np.maximum(np.abs(energies) - self.largest_energy, 0.0).T)
        if self.salted is not None:
            columns.append(_shortfall(margin - self.salted.least_curvature(values)))
        alphas = values[:, self.unknowns.is_alpha]
        columns += list(30.0 * (alphas - np.clip(alphas, *FREE_ALPHA_RANGE)).T)
        return np.stack(columns, axis=1)


def _mixing(known: Knowledge, temperature_K: float) -> str | None:
    return known.expected_at(temperature_K) or ("likely partial" if known.bears_out_a_gap(temperature_K) else None)


def _spread(temperatures: list[float]) -> tuple[float, ...]:
    positions = np.linspace(0, len(temperatures) - 1, min(len(temperatures), _MOST_TEMPERATURES))
    return tuple(temperatures[round(position)] for position in positions)


def _shortfall(excess: Array) -> Array:
    size: Array = np.linalg.norm(np.maximum(excess, 0.0), axis=1)
    return size


def _second_dip(curvature: Array, margin: float) -> Array:
    """How far the curvature is from having one concave stretch: flatten the hump, or lift the lesser dip."""
    from_left = np.minimum.accumulate(curvature, axis=1)
    from_right = np.minimum.accumulate(curvature[:, ::-1], axis=1)[:, ::-1]
    lesser_dip = np.maximum(from_left, from_right)
    return _shortfall(np.minimum(np.minimum(curvature + margin, margin - lesser_dip), curvature - lesser_dip))

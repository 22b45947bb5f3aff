"""Every limit and severity that a verdict depends on."""

import hashlib
import json
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from auditor.checks.result import Severity

if TYPE_CHECKING:
    from auditor.literature.library import Library

# Raise this whenever a change could alter a result: it makes every stored audit stale.
CHECKS_VERSION = 8

# The severity of each finding, where its rule names no milder one for the case.
DEFAULT_SEVERITIES: dict[str, Severity] = {
    "false_split": "inconsistent",
    "missing_split": "inconsistent",
    "multiple_gaps": "inconsistent",
    "extra_double_tangent": "inconsistent",
    "flat_gap": "doubtful",
    "unconfirmed_split": "doubtful",
    "unstable_tie_line": "inconsistent",
    "missing_tie_line": "inconsistent",
    "three_liquids": "inconsistent",
    "extra_region": "inconsistent",
    "several_solubilities": "inconsistent",
    "unstable_liquid": "inconsistent",
    "gap_below_liquidus": "note",
    "gap_above_liquidus": "note",
    "suspect_row": "doubtful",
    "data_outlier": "note",
    "data_disagree": "note",
    "azeotrope_mismatch": "doubtful",
    "data_inconsistent": "note",
    "extrapolated_property": "note",
    "gibbs_duhem": "note",
    "poor_fit": "inconsistent",
    "not_reproduced": "doubtful",
    "extreme_parameter": "doubtful",
    "implausible_activity": "doubtful",
    "dilute_misfit": "note",
    "pure_point_mismatch": "note",
    "literature_mismatch": "inconsistent",
    "prediction_mismatch": "doubtful",
    "statement_contradicted": "note",
    "not_evaluable": "inconsistent",
    "other_sizes": "note",
    "name_conflict": "note",
    "conflicting_parameters": "doubtful",
    "missing_pair": "doubtful",
    "unproved": "doubtful",
}
# A numerical failure is never consistent, so no policy may turn these into notes.
NEVER_A_NOTE = frozenset({"not_evaluable", "unproved"})
RETIRED = "no longer used: `uncertainties` and the limits on the best estimate take its place"


def _limit(default: float, meaning: str) -> Any:
    return field(default=default, metadata={"meaning": meaning})


def _added_limit(default: float, meaning: str) -> Any:
    """Its default stays out of the hash, so that a policy stored without it is still the same policy."""
    return field(default=default, metadata={"meaning": meaning, "unhashed": default})


def _retired_limit(default: float) -> Any:
    """A release had it, so a policy may still name it."""
    return _added_limit(default, RETIRED)


@dataclass(frozen=True)
class Limits:
    tpd_tolerance: float = _limit(1e-7, "a tangent-plane distance under minus this is unstable")
    proof_cells: int = _limit(3_000_000, "cells that one tangent-plane proof may examine")
    flat_gap_depth: float = _limit(1e-4, "gM/RT this close to the double tangent counts as flat")
    flat_gap_width: float = _limit(0.05, "a flat stretch wider than this in x is a flat gap")
    short_tie_line: float = _limit(0.15, "a missing tie-line shorter than this is only doubtful")
    partial_others: float = _limit(0.1, "a tie-line can show a pair as partial with less than this of the rest")
    partial_length: float = _limit(0.3, "and with ends that differ by more than this")
    rmsd_doubtful: float = _limit(0.02, "tie-line RMSD above which the fit is doubtful")
    rmsd_inconsistent: float = _limit(0.05, "tie-line RMSD above which the fit is inconsistent")
    solubility_doubtful: float = _limit(0.10, "mean relative deviation in solubility above which the fit is doubtful")
    solubility_inconsistent: float = _limit(0.30, "and above which it is inconsistent")
    outlier_factor: float = _limit(2.0, "a solubility this many times off the trend of its neighbours is an outlier")
    disagreement_scatters: float = _limit(2.0, "two datasets disagree if they differ by this many times their scatter")
    dy_doubtful: float = _limit(0.02, "mean deviation in vapour fraction above which the fit is doubtful")
    dy_inconsistent: float = _limit(0.05, "and above which it is inconsistent")
    dT_K_doubtful: float = _limit(1.0, "mean deviation in boiling temperature above which the fit is doubtful")
    dT_K_inconsistent: float = _limit(3.0, "and above which it is inconsistent")
    dP_doubtful: float = _limit(0.04, "mean relative deviation in pressure above which the fit is doubtful")
    dP_inconsistent: float = _limit(0.12, "and above which it is inconsistent")
    azeotrope_margin: float = _limit(0.005, "a measured y this far from x lies clearly on one side of y = x")
    point_test_dy: float = _limit(0.01, "data fail the point test above this mean deviation in y")
    area_test: float = _limit(0.10, "data fail the area test above this net share of the area")
    ideal_vapour_kPa: float = _limit(500.0, "above this pressure an ideal vapour counts as an assumption")
    reproduction_factor: float = _limit(2.0, "a reported objective may be exceeded by this factor")
    suggestion_gain: float = _limit(3.0, "another reading is suggested if it cuts the deviation by this factor")
    extreme_energy_RT: float = _limit(20.0, "an interaction energy larger than this many RT is extreme")
    extreme_alpha: float = _limit(1.0, "an NRTL alpha larger than this in size is extreme")
    assumed_temperature_K: float = _limit(298.15, "assumed for a set with neither temperature nor data")
    temperature_step_K: float = _limit(5.0, "the widest step at which pairs are checked across a range")
    salt_reach: float = _added_limit(1.25, "a second liquid is sought with up to this multiple of the salt measured")
    salted_ln_activity: float = _added_limit(
        1e-4, "a liquid with salt splits if another has every ln a this much lower"
    )
    salted_curvature: float = _added_limit(1e-3, "or if its scaled curvature is under minus this")
    gibbs_duhem_miss: float = _added_limit(1e-5, "a model that breaks Gibbs-Duhem by more than this share gets a note")
    gamma_inf_low: float = _added_limit(0.01, "an activity coefficient at infinite dilution under this gets a note")
    gamma_inf_absurd: float = _added_limit(1e-4, "and under this is doubtful")
    gamma_inf_high: float = _added_limit(1e3, "as is one over this, for a pair with no gap")
    dilute_fraction: float = _added_limit(0.05, "a measured mole fraction under this is dilute")
    dilute_factor: float = _added_limit(
        3.0, "a dilute fraction or a distribution coefficient this many times off is noted"
    )
    boiling_point_K: float = _added_limit(2.0, "Antoine constants may miss the known boiling point by this much")
    suggestion_gain_if_passing: float = _added_limit(
        2.0, "a reading that then passes the audit need only cut it by this"
    )
    cloud_K_per_x: float = _added_limit(250.0, "off a binodal, 1 K counts as one over this in mole fraction")
    trace_doubtful: float = _added_limit(
        2.0, "mean factor in a dilute mutual solubility above which the fit is doubtful"
    )
    trace_inconsistent: float = _added_limit(10.0, "and above which it is inconsistent")
    gamma_inf_doubtful: float = _added_limit(
        1.25, "mean factor in gamma at infinite dilution above which the fit is doubtful"
    )
    gamma_inf_inconsistent: float = _added_limit(2.0, "and above which it is inconsistent")
    hE_doubtful: float = _added_limit(
        0.15, "mean deviation in hE, over the largest hE, above which the fit is doubtful"
    )
    hE_inconsistent: float = _added_limit(0.40, "and above which it is inconsistent")
    hE_scale_J_mol: float = _added_limit(300.0, "the largest hE counts as at least this")
    azeotrope_dx: float = _added_limit(0.05, "a calculated azeotrope may lie this far in x from the measured one")
    real_vapour_kPa: float = _added_limit(200.0, "above this pressure a new fit takes Hayden and O'Connell's vapour")
    virial_vapour_kPa: float = _added_limit(2000.0, "above this pressure that vapour is poor too")
    end_point_test: float = _added_limit(0.02, "data fail the end-point test this far from a pure vapour pressure")
    infinite_dilution_test: float = _added_limit(0.30, "data fail the infinite-dilution test above this share")
    area_test_least: float = _added_limit(0.03, "data pass the area test if the net area is under this")
    far_above_data_K: float = _added_limit(20.0, "several solubilities only this far above the data may be doubtful")
    fact_gamma_doubtful: float = _added_limit(
        2.0, "factor off the best estimate of gamma at infinite dilution: doubtful"
    )
    fact_gamma_inconsistent: float = _added_limit(10.0, "and off a firm one that is inconsistent")
    fact_solubility_doubtful: float = _added_limit(3.0, "factor off a published mutual solubility that is doubtful")
    fact_solubility_inconsistent: float = _added_limit(15.0, "and off a firm one that is inconsistent")
    fact_gE_doubtful: float = _added_limit(0.12, "with no vapour pressures, a miss in equimolar gE/RT that is doubtful")
    fact_gE_inconsistent: float = _added_limit(0.5, "and of a firm one that is inconsistent")
    fact_azeotrope_dx: float = _added_limit(0.15, "an azeotrope may lie this far in x from the expected one")
    fact_azeotrope_volatility: float = _added_limit(0.08, "or its ln relative volatility be this far from zero there")
    fact_hE_J_mol: float = _added_limit(500.0, "an equimolar hE may miss a published one by this and half its size")
    suspect_errors: float = _added_limit(6.0, "a row this many standard errors off its neighbours' trend is suspect")
    suspect_fraction: float = _added_limit(0.05, "but only if a fraction is at least this far off")
    suspect_K: float = _added_limit(3.0, "or a temperature this far")
    suspect_pressure: float = _added_limit(1.15, "or a pressure by this factor")
    suspect_disorder: float = _added_limit(2.0, "so is one this many times as far out of order, if a slip mends it")
    uncertainties: float = _added_limit(1.4, "this many of the best estimate's widen each limit on a miss of it")
    bubble_pressure_doubtful: float = _added_limit(0.045, "mean miss of the best estimate in ln P that is doubtful")
    bubble_pressure_inconsistent: float = _added_limit(0.30, "and of a firm one that is inconsistent")
    volatility_doubtful: float = _added_limit(1.25, "mean factor off its relative volatility that is doubtful")
    fact_solubility_dx: float = _added_limit(0.12, "a mutual solubility this far off in x is doubtful too")
    assumed_pressure_kPa: float = _added_limit(101.325, "assumed as well for a set with no conditions and no data")
    coldest_boiling_K: float = _added_limit(200.0, "a pair that boils under this is not judged along an isobar")
    highest_boiling_kPa: float = _added_limit(4000.0, "nor along an isotherm, if a vapour pressure is above this")
    predicted_gamma: float = _retired_limit(3.5)
    predicted_gamma_water: float = _retired_limit(30.0)


LIMIT_MEANINGS: dict[str, str] = {limit.name: limit.metadata["meaning"] for limit in fields(Limits)}


@dataclass(frozen=True)
class Policy:
    """The limits and severities of an audit. `Policy()` is the default; see `auditor.load_policy`."""

    limits: Limits = Limits()
    severities: dict[str, Severity] = field(default_factory=dict)  # only those that the user set
    literature: bool = True  # whether facts from outside the study, and the prediction, count
    # Private. A database's own evidence, in place of the shipped facts alone. It is hashed set by set, not here.
    _library: Any = field(default=None, compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The policy as a policy file would hold it."""
        tables = {"limits": asdict(self.limits), "severities": dict(sorted(self.severities.items()))}
        return tables if self.literature else {"literature": False, **tables}

    @cached_property
    def digest(self) -> str:
        return _digest(self.limits, tuple(self.severities.items()), self.literature)


@lru_cache(maxsize=16)  # each call of `audit` without a policy makes the default anew
def _digest(limits: Limits, severities: tuple[tuple[str, Severity], ...], literature: bool) -> str:
    values = ((limit, float(getattr(limits, limit.name))) for limit in fields(Limits))
    hashed = {limit.name: value for limit, value in values if value != limit.metadata.get("unhashed")}
    content = [hashed, dict(severities), *([] if literature else ["no literature"])]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def with_library(policy: Policy, library: "Library") -> Policy:
    return replace(policy, _library=library)


def library_of(policy: Policy) -> "Library | None":
    """None if the audit is of the study alone."""
    from auditor.literature.library import SHIPPED  # slow to import

    return (policy._library or SHIPPED) if policy.literature else None

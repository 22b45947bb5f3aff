"""The audit of one set: a pure function of the set, its data, the policy and CHECKS_VERSION."""

from collections.abc import Callable, Iterable

from auditor.checks._binary_subsystems import check_binary_subsystems
from auditor.checks._boiling import azeotropes_by_system, bubble_rows, salt_effects_of
from auditor.checks._calculated import calculated_rows
from auditor.checks._case import Case, NotChecked, Outcome
from auditor.checks._map_results import phase_maps_of
from auditor.checks._pairs import binaries_of, critical_points_of
from auditor.checks._parameters import check_parameters
from auditor.checks._phase_regions import check_phase_regions
from auditor.checks._policy import CHECKS_VERSION, Policy
from auditor.checks._result import SEVERITIES, Finding, SetAudit, verdict_of
from auditor.checks._salts import check_salts
from auditor.checks._saturation import solubility_curves_of, solubility_rows
from auditor.checks._solubility_data import check_solubility_data
from auditor.checks._solubility_fit import check_solubility_fit, solubility_deviations
from auditor.checks._solubility_shape import check_solubility_shape
from auditor.checks._suggestions import suggestions_for
from auditor.checks._tie_line_fit import check_tie_line_fit, tie_line_deviations
from auditor.checks._tie_line_stability import check_tie_lines
from auditor.checks._vapour_data import check_vapour_data
from auditor.checks._vapour_fit import check_vapour_fit, vapour_deviations
from auditor.checks._vapour_shape import check_vapour_shape
from auditor.equilibrium._warm_up import warm_up
from auditor.study._description import ParameterSet, Study
from auditor.study._fingerprint import input_hash

__all__ = ["audit_set", "warm_up"]

# Findings of equal severity are listed in this order.
CHECKS: tuple[Callable[[Case], Iterable[Outcome]], ...] = (
    check_parameters,
    check_binary_subsystems,
    check_tie_lines,
    check_phase_regions,
    check_tie_line_fit,
    check_solubility_shape,
    check_solubility_fit,
    check_solubility_data,
    check_vapour_shape,
    check_salts,
    check_vapour_fit,
    check_vapour_data,
)


def audit_set(
    study: Study, parameters: ParameterSet, policy: Policy, temperature_K: float | None = None, *, suggest: bool = True
) -> SetAudit:
    """`temperature_K` replaces the one that the set states; those of its data are checked regardless."""
    case = Case(study, parameters, policy, temperature_K)
    outcomes = [outcome for check in CHECKS for outcome in check(case)]
    findings = [outcome for outcome in outcomes if isinstance(outcome, Finding)]
    findings.sort(key=lambda finding: -SEVERITIES.index(finding.severity))
    deviations = [*tie_line_deviations(case), *solubility_deviations(case), *vapour_deviations(case)]
    return SetAudit(
        file=study.file,
        id=parameters.id,
        model=parameters.model,
        components=list(parameters.components),
        verdict=verdict_of(findings),
        findings=findings,
        not_checked=[outcome.sentence for outcome in outcomes if isinstance(outcome, NotChecked)],
        assumptions=case.assumptions(),
        binaries=binaries_of(case),
        critical_points=critical_points_of(case),
        tie_lines=[row.tie_line for rows in calculated_rows(case).values() for row in rows],
        deviations=sorted(deviations, key=lambda deviation: parameters.datasets.index(deviation.dataset)),
        phase_maps=phase_maps_of(case, findings),
        azeotropes=[found for system in azeotropes_by_system(case).values() for found in system],
        suggestions=suggestions_for(case, findings) if suggest else [],
        input_hash=input_hash(study, parameters),
        policy_hash=policy.digest,
        checks_version=CHECKS_VERSION,
        solubilities=[row for rows in solubility_rows(case).values() for row in rows],
        solubility_curves=solubility_curves_of(case),
        bubble_points=[row for rows in bubble_rows(case).values() for row in rows],
        salt_effects=salt_effects_of(case),
    )

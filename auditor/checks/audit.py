"""The audit of one set: a pure function of the set, its data, the facts, the policy and CHECKS_VERSION."""

from collections.abc import Iterable
from typing import Any

from auditor.checks.azeotrope.record import AZEOTROPE_CHECKS
from auditor.checks.case import Case, Check, NotChecked, Outcome, once_a_case
from auditor.checks.cloud.record import CLOUD_CHECKS
from auditor.checks.excess_enthalpy.record import EXCESS_ENTHALPY_CHECKS
from auditor.checks.gamma_inf.record import GAMMA_INF_CHECKS
from auditor.checks.kind import KindChecks
from auditor.checks.liquid.binary_subsystems import check_binary_subsystems
from auditor.checks.liquid.conditions import check_conditions, weighed
from auditor.checks.liquid.coverage import check_coverage
from auditor.checks.liquid.map_results import phase_maps_of
from auditor.checks.liquid.pairs import binaries_of, critical_points_of
from auditor.checks.liquid.parameters import check_parameters
from auditor.checks.liquid.phase_regions import check_phase_regions
from auditor.checks.liquid.plausibility import check_plausibility
from auditor.checks.liquid.pure_constants import check_pure_constants
from auditor.checks.literature.findings import check_literature, comparisons_of
from auditor.checks.lle.record import LLE_CHECKS
from auditor.checks.misprints.suggestions import suggestions_for
from auditor.checks.other_sizes import check_other_sizes
from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.checks.reported import check_reported
from auditor.checks.result import SEVERITIES, Azeotrope, Deviation, Finding, SetAudit, verdict_of
from auditor.checks.sle.record import SLE_CHECKS
from auditor.checks.suspect_rows.findings import suspect_row_findings
from auditor.checks.uses.azeotropes import azeotropes_where_judged, boiling_assumptions, check_azeotropes
from auditor.checks.uses.sentence import good_for
from auditor.checks.uses.verdicts import support_of, uses_of
from auditor.checks.vle.record import VLE_CHECKS
from auditor.equilibrium.warm_up import warm_up
from auditor.study.description import ParameterSet, Study
from auditor.study.fingerprint import input_hash

__all__ = ["audit_set", "warm_up"]

KIND_CHECKS: tuple[KindChecks, ...] = (
    LLE_CHECKS,
    SLE_CHECKS,
    VLE_CHECKS,
    CLOUD_CHECKS,
    GAMMA_INF_CHECKS,
    EXCESS_ENTHALPY_CHECKS,
    AZEOTROPE_CHECKS,
)


@once_a_case
def _deviations(case: Case) -> list[Deviation]:
    deviations = (deviation for kind in KIND_CHECKS for deviation in kind.deviations(case))
    return sorted(deviations, key=lambda deviation: case.parameters.datasets.index(deviation.dataset))


# Findings of equal severity are listed in this order.
CHECKS: tuple[Check, ...] = (
    check_parameters,
    check_binary_subsystems,
    check_plausibility,
    check_literature,
    check_conditions,
    check_azeotropes,
    check_coverage,
    *(check for kind in KIND_CHECKS for check in kind.leading),
    check_phase_regions,
    *(check for kind in KIND_CHECKS for check in kind.checks),
    lambda case: check_reported(case, _deviations(case)),
    check_pure_constants,
)


def outcomes_of(case: Case, checks: Iterable[Check]) -> list[Outcome]:
    return [outcome for check in checks for outcome in check(case)]


def findings_on(case: Case) -> list[Finding]:
    return weighed(case, outcomes_of(case, CHECKS))


def _results(case: Case) -> dict[str, Any]:
    return {name: value for kind in KIND_CHECKS for name, value in kind.results(case).items()}


def _by_use(
    case: Case, outcomes: list[Outcome], findings: list[Finding], azeotropes: list[Azeotrope]
) -> dict[str, Any]:
    """`azeotropes` are those along the set's data."""
    uses = uses_of(case, outcomes)
    support, tested_by = support_of(case, uses, findings)
    return {
        "uses": uses,
        "good_for": good_for(case, uses),
        "support": support,
        "tested_by": tested_by,
        "literature": comparisons_of(case),
        "azeotropes": [*azeotropes, *azeotropes_where_judged(case, azeotropes)],
    }


def _has_suspects(case: Case, dataset_id: str) -> bool:
    return case.study.dataset(dataset_id) is not case.printed.dataset(dataset_id)


def audit_set(
    study: Study,
    parameters: ParameterSet,
    policy: Policy,
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
    *,
    in_full: bool = True,
) -> SetAudit:
    """A temperature or a pressure replaces the conditions that the set states; those of its data are still checked.

    Without `in_full` the verdict is the same, but there are no suggestions, uses, support or comparisons.
    """
    return audit_of(Case(study, parameters, policy, temperature_K, pressure_kPa), in_full)


def audit_of(case: Case, in_full: bool = True) -> SetAudit:
    study, parameters, policy = case.printed, case.parameters, case.policy
    outcomes = outcomes_of(case, CHECKS)
    findings = weighed(case, outcomes)
    # A set that gives its authors' own figure is as they meant it, however poor.
    is_open = in_full and parameters.reading != "confirmed"
    suggestions = suggestions_for(case, findings, KIND_CHECKS, findings_on) if is_open else []
    results, with_suspects = _results(case), []
    if any(_has_suspects(case, dataset.id) for dataset in case.measured):
        printed = Case(study, parameters, policy, case.requested_K, case.requested_kPa, with_suspect_rows=True)
        # Every row is shown beside the model, though not every row is judged.
        results |= {name: rows for name, rows in _results(printed).items() if rows and hasattr(rows[0], "row")}
        with_suspects = [each for each in _deviations(printed) if _has_suspects(case, each.dataset)]
        findings += suspect_row_findings(case, _deviations(case), _deviations(printed))
    if is_open and not any(each.code == "suspect_row" for each in findings):
        findings += list(check_other_sizes(case, findings, findings_on))
    findings.sort(key=lambda finding: -SEVERITIES.index(finding.severity))
    results |= _by_use(case, outcomes, findings, results["azeotropes"]) if in_full else {}
    return SetAudit(
        file=study.file,
        id=parameters.id,
        model=parameters.model,
        components=list(parameters.components),
        verdict=verdict_of(findings),
        findings=findings,
        not_checked=[outcome.sentence for outcome in outcomes if isinstance(outcome, NotChecked)],
        assumptions=[*case.assumptions(), *(boiling_assumptions(case) if in_full else ())],
        binaries=binaries_of(case, findings),
        critical_points=critical_points_of(case),
        deviations=_deviations(case),
        phase_maps=phase_maps_of(case, findings),
        suggestions=suggestions,
        input_hash=input_hash(study, parameters),
        policy_hash=policy.digest,
        checks_version=CHECKS_VERSION,
        deviations_with_suspect_rows=with_suspects,
        reading=case.reading(verdict_of(findings)),
        **results,
    )

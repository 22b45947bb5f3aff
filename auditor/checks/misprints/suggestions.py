"""When a set misses its data, which slip would explain it. A suggestion never changes the verdict."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from auditor.checks.case import Case
from auditor.checks.kind import KindChecks, Measure
from auditor.checks.liquid.conditions import holds_solid_or_ions
from auditor.checks.looked_up import ASK, is_simulators_own, named
from auditor.checks.misprints._candidates import MISPRINTS, Misprint
from auditor.checks.result import Finding, Suggestion
from auditor.mixture.mixture import Mixture
from auditor.models.model import NotEvaluable
from auditor.study.kinds import Kind

_MOST_OF_A_KIND = 3
_OF_THE_FIT = ("poor_fit", "not_reproduced")
# A reading that leaves one of these in doubt has not mended the set.
_NOT_MENDED = (*_OF_THE_FIT, "missing_tie_line", "unproved", "implausible_activity", "extreme_parameter")

FindingsOn = Callable[[Case], Sequence[Finding]]


def suggestions_for(
    case: Case, findings: Sequence[Finding], kinds: Sequence[KindChecks], findings_on: FindingsOn
) -> list[Suggestion]:
    """The best reading first. `findings_on` audits another one."""
    faulted = any(each.code in _OF_THE_FIT and not each.evidence.get("agrees_as_percentage") for each in findings)
    found = [
        fit
        for each in kinds
        if case.measured_of(each.kind) and (faulted or math.isinf(each.measure.as_printed(case)))
        for fit in _better_readings(case, each.kind, each.measure, findings_on)
    ]
    # Two slips are far rarer than one, so they must do clearly better than any one.
    best_single = min((deviation for deviation, suggestion in found if not suggestion.also), default=math.inf)
    found = [fit for fit in found if not fit[1].also or fit[0] < best_single / case.limits.suggestion_gain_if_passing]
    # What other tabulated constants explain as well is no misprint.
    by_sizes = min((deviation for deviation, suggestion in found if suggestion.kind == "sizes"), default=math.inf)
    found = [
        fit for fit in found if fit[1].kind == "sizes" or fit[0] < by_sizes / case.limits.suggestion_gain_if_passing
    ]
    ranked = [suggestion for _, suggestion in sorted(found, key=lambda fit: fit[0])]
    return list(_few_of_each_kind(ranked))


def _few_of_each_kind(ranked: Sequence[Suggestion]) -> Iterator[Suggestion]:
    totals, seen = Counter(suggestion.kind for suggestion in ranked), Counter[str]()
    for suggestion in ranked:
        seen[suggestion.kind] += 1
        if seen[suggestion.kind] == _MOST_OF_A_KIND < totals[suggestion.kind]:
            rest = f" Not listed: {totals[suggestion.kind] - _MOST_OF_A_KIND} more of this kind, which fit less well."
            yield replace(suggestion, message=suggestion.message + rest)
        elif seen[suggestion.kind] <= _MOST_OF_A_KIND:
            yield suggestion


def _better_readings(
    case: Case, kind: Kind, measure: Measure, findings_on: FindingsOn
) -> Iterator[tuple[float, Suggestion]]:
    limits, reported = case.limits, case.parameters.reported
    printed, limit = measure.as_printed(case), measure.inconsistent_above(limits)
    ceiling = printed / min(limits.suggestion_gain, limits.suggestion_gain_if_passing)
    own = [case.answerable(dataset) for dataset in case.measured_of(kind)]
    for misprint in (misprint for misprints in MISPRINTS for misprint in misprints(case)):
        given = own if misprint.datasets is None else map(case.answerable, misprint.datasets)
        if not (datasets := [dataset for dataset in given if dataset.kind == kind.name and dataset.points]):
            continue
        study = misprint.study or case.study
        mixture = Mixture(study, misprint.parameters)
        try:
            deviation = measure.deviation(study, mixture, datasets, ceiling if reported else min(ceiling, limit))
            if not deviation < ceiling or _is_absurd(case, misprint, mixture):
                continue
            objective = measure.objective(study, mixture, datasets, deviation) if reported else None
        except NotEvaluable:  # a reading that overflows explains nothing
            continue
        factor, remark = limits.reproduction_factor, None
        if not deviation < printed / limits.suggestion_gain:
            remark = ", and the set passes the audit" if _passes(case, misprint, findings_on) else None
        elif (
            reported
            and objective is not None
            and 1.0 / factor <= objective * reported.scale / (reported.value or 1e-300) <= factor
        ):
            remark = ", in line with what the source reports"
        elif deviation < limit:
            remark = ""
        if remark is not None:
            change = f"falls from {printed:.3g} to" if math.isfinite(printed) else "can be computed, and is"
            message = f"If {misprint.supposition}, the {measure.name} {change} {deviation:.3g}{remark}."
            message += _caveat(case, kind) if misprint.kind != "sizes" else f" {ASK}"
            yield deviation, Suggestion(misprint.kind, message, misprint.also)


def _caveat(case: Case, kind: Kind) -> str:
    values = case.looked_up_for(case.parameters.components, vapour=kind.boiling, solid=kind.saturated)
    if is_simulators_own(chain(*values.values())):
        return ""
    return f" But this rests on {named(values)}: give the source's own before you suspect a misprint."


def _is_absurd(case: Case, misprint: Misprint, mixture: Mixture) -> bool:
    """Whether the slip gives a pair an extreme energy that it did not have, or one number makes a gamma absurd."""
    if misprint.datasets is not None:
        return False
    same_convention = replace(misprint.parameters, pairs=()) == replace(case.parameters, pairs=())
    changed = [pair for pair in misprint.parameters.pairs if not same_convention or pair not in case.parameters.pairs]
    for temperature in {case.temperatures.of_data[0], case.temperatures.of_data[-1]}:
        sizes = (np.abs(each.interactions(temperature).energy) for each in (mixture, case.mixture))
        energy, printed = (np.maximum(size, size.T) for size in sizes)
        for pair in changed:
            (i, j), names = (mixture.index[pair.i], mixture.index[pair.j]), (pair.i, pair.j)
            if energy[i, j] > case.limits.extreme_energy_RT and not math.isclose(energy[i, j], printed[i, j]):
                return True
            judged = misprint.of_one_number and not holds_solid_or_ions(case, names)
            if judged and min(mixture.of(names, temperature).ln_gamma_inf()) < math.log(case.limits.gamma_inf_absurd):
                return True
    return False


def _passes(case: Case, misprint: Misprint, findings_on: FindingsOn) -> bool:
    other = {dataset.id: dataset for dataset in misprint.datasets or ()}
    study = replace(
        misprint.study or case.study, datasets=tuple(other.get(dataset.id, dataset) for dataset in case.study.datasets)
    )
    return not any(
        each.severity == "inconsistent"
        or "rests_on_assumption" in each.evidence
        or (each.severity == "doubtful" and each.code in _NOT_MENDED)
        for each in findings_on(case.with_other(study, misprint.parameters))
    )

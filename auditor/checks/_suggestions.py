"""When a set misses its data, which slip would explain it. A suggestion never changes the verdict."""

import math
from collections.abc import Iterator, Sequence

from auditor.checks._case import Case
from auditor.checks._measure import Measure
from auditor.checks._readings import READINGS, Reading
from auditor.checks._result import Finding, Suggestion
from auditor.checks._solubility_fit import SOLUBILITY_MEASURE
from auditor.checks._tie_line_measure import TIE_LINE_MEASURE
from auditor.checks._vapour_fit import VAPOUR_MEASURE
from auditor.models._model import NotEvaluable
from auditor.study._mixture import Mixture

# By the kind of data.
MEASURES: dict[str, Measure] = {"lle": TIE_LINE_MEASURE, "sle": SOLUBILITY_MEASURE, "vle": VAPOUR_MEASURE}

_MOST_OF_A_KIND = 3


def suggestions_for(case: Case, findings: Sequence[Finding]) -> list[Suggestion]:
    """The best reading first."""
    faulted = any(finding.code in ("poor_fit", "not_reproduced") for finding in findings)
    kinds = [
        kind
        for kind, measure in MEASURES.items()
        if any(dataset.kind == kind for dataset in case.measured) and (faulted or math.isinf(measure.as_printed(case)))
    ]
    found = sorted((fit for kind in kinds for fit in _better_readings(case, kind)), key=lambda fit: fit[0])
    suggestions: list[Suggestion] = []
    for _, suggestion in found:
        if sum(earlier.kind == suggestion.kind for earlier in suggestions) < _MOST_OF_A_KIND:
            suggestions.append(suggestion)
    return suggestions


def _better_readings(case: Case, kind: str) -> Iterator[tuple[float, Suggestion]]:
    measure, limits, reported = MEASURES[kind], case.limits, case.parameters.reported
    printed, limit = measure.as_printed(case), measure.inconsistent_above(limits)
    ceiling = printed / limits.suggestion_gain
    for reading in (reading for readings in READINGS for reading in readings(case)):
        datasets = [dataset for dataset in reading.datasets or case.measured if dataset.kind == kind]
        if not datasets:
            continue
        mixture = Mixture(case.study, reading.parameters)
        try:
            deviation = measure.deviation(case.study, mixture, datasets, ceiling if reported else min(ceiling, limit))
            if not deviation < ceiling:
                continue
            objective = measure.objective(case.study, mixture, datasets, deviation) if reported else None
        except NotEvaluable:  # a reading that overflows explains nothing
            continue
        factor = limits.reproduction_factor
        as_reported = (
            reported and objective is not None and 1.0 / factor <= objective / (reported.value or 1e-300) <= factor
        )
        if deviation < limit or as_reported:
            yield deviation, _suggestion(reading, measure, printed, deviation, bool(as_reported))


def _suggestion(reading: Reading, measure: Measure, printed: float, deviation: float, as_reported: bool) -> Suggestion:
    change = f"falls from {printed:.3g} to" if math.isfinite(printed) else "can be computed, and is"
    agreement = ", in line with what the source reports" if as_reported else ""
    return Suggestion(
        reading.kind, f"If {reading.supposition}, the {measure.name} {change} {deviation:.3g}{agreement}."
    )

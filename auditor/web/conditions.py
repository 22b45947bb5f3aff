"""The temperature and the pressure that a request may come with."""

from collections.abc import Mapping
from typing import Any

from auditor.errors import refusal
from auditor.study.conditions import AS_FIELDS, check_asked
from auditor.study.description import Study
from auditor.study.kelvin import requested_temperature_problem
from auditor.study.validation.rewriting import with_sets


def with_conditions(study: Study, temperature_K: float | None, pressure_kPa: float | None) -> Study:
    """For the sets with no data, as those of a databank. A temperature that a set states stays."""
    if temperature_K is None and pressure_kPa is None:
        return study
    if temperature_K is not None and (problem := requested_temperature_problem(study, temperature_K)):
        raise refusal("The temperature", *problem)
    check_asked(None, pressure_kPa, AS_FIELDS)

    def placed(entry: Mapping[str, Any]) -> Mapping[str, Any]:
        if entry.get("datasets") or (entry.get("temperature_K") and pressure_kPa is None):
            return entry
        asked = {"temperature_K": entry.get("temperature_K") or temperature_K, "pressure_kPa": pressure_kPa}
        return {key: value for key, value in {**entry, **asked}.items() if value is not None}

    return with_sets(study, list(map(placed, study.document.get("sets", ()))))

"""The temperature and the pressure that a user asks a fit for."""

from dataclasses import replace

from auditor.errors import refusal
from auditor.fitting.requests import has_data
from auditor.study.description import Study
from auditor.study.selection import set_named


def check_free_of_data(study: Study, set_id: str | None, asked: str, quantity: str) -> None:
    """`asked` is what the user knows the option as. Among many sets, those with data keep the conditions of these."""
    chosen = study.sets if set_id is None else [set_named(study, set_id)]
    if all(has_data(study, each) for each in chosen):
        raise refusal(asked, f"A set with data is fitted at the {quantity}s of those.", "Leave it out.")


def at_conditions(study: Study, temperature_K: float | None, pressure_kPa: float | None) -> Study:
    """Either replaces all the conditions that the sets with no data state."""
    if temperature_K is None and pressure_kPa is None:
        return study
    span = None if temperature_K is None else (temperature_K, temperature_K)
    sets = (s if has_data(study, s) else replace(s, temperature_K=span, pressure_kPa=pressure_kPa) for s in study.sets)
    return replace(study, sets=tuple(sets))

"""Telling a pressure in kPa from one in another unit."""

from auditor.errors import InputError, Problem

LOWEST_KPA, HIGHEST_KPA = 0.01, 5000.0


def pressure_problem(kPa: float) -> tuple[str, str] | None:
    """What is wrong with a pressure at which liquids are to boil, and how to mend it."""
    if LOWEST_KPA <= kPa <= HIGHEST_KPA:
        return None
    return (
        f"{kPa:g} kPa is outside {LOWEST_KPA:g} to {HIGHEST_KPA:g} kPa, where activity coefficients describe boiling.",
        "Give the pressure in kPa: 1 atm is 101.325.",
    )


def checked_pressure(file: str, kPa: float | None) -> float | None:
    """The argument `pressure_kPa` of a function."""
    if kPa is not None and (problem := pressure_problem(kPa)):
        raise InputError(file, [Problem("pressure_kPa", *problem)])
    return None if kPa is None else float(kPa)

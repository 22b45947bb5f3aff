"""Refusing a temperature or a pressure that a user asks for."""

from auditor.errors import refusal
from auditor.study.kelvin import temperature_problem
from auditor.study.pressure import pressure_problem

AS_FLAGS, AS_FIELDS = ("--temperature", "--pressure"), ("The temperature", "The pressure")


def check_asked(temperature_K: float | None, pressure_kPa: float | None, called: tuple[str, str]) -> None:
    """`called` is what the user knows the two as."""
    if temperature_K is not None and (problem := temperature_problem(temperature_K)):
        raise refusal(called[0], *problem)
    if pressure_kPa is not None and (problem := pressure_problem(pressure_kPa)):
        raise refusal(called[1], *problem)

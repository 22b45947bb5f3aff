"""The numbers themselves: sizes that no real mixture has, and sizes that cannot be computed with."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np

from auditor.checks import phrases as words
from auditor.checks.case import Case, NotChecked, Outcome
from auditor.checks.liquid.conditions import all_counted_temperatures, counted_temperatures
from auditor.checks.result import Finding
from auditor.mixture.liquid_phase import LiquidPhase
from auditor.models.model import LARGEST_EXPONENT, Array, Interactions, NotEvaluable
from auditor.study.conflicts import pairs_meant
from auditor.study.description import Composition, Dataset


def check_parameters(case: Case) -> Iterator[Outcome]:
    interactions_at = cache(case.mixture.interactions)
    for pair in combinations(case.mixture.index, 2):
        interactions = {t: interactions_at(t) for t in counted_temperatures(case, pair)}
        yield from _extreme_energy(case, pair, interactions)
        if case.mixture.model.has_alpha:
            yield from _extreme_alpha(case, pair, interactions)
    for sentence in case.parameters.name_conflicts:
        yield case.finding("name_conflict", sentence, {}, about=())
    yield from _conflicts(case)
    yield from map(NotChecked, case.parameters.set_aside)
    yield from _missing_pairs(case)
    if lacking := case.mixture.lacking:
        wanted = "r and q" if "r" in case.mixture.pure else "the molar volume"
        message = f"The set could not be checked: {wanted} of {words.listed(lacking)} could not be looked up."
        yield case.finding("unproved", f"{message} Give that in a study file.", {"lacking": lacking}, about=())
    else:
        yield from _not_evaluable(case)


def _conflicts(case: Case) -> Iterator[Finding]:
    pairs = case.parameters.pairs
    of_set = [(sentence, pairs_meant(sentence, pairs)) for sentence in case.parameters.conflicts]
    for sentence, meant in (*of_set, *((sentence, [pair]) for pair in pairs for sentence in pair.conflicts)):
        evidence = {"components": [meant[0].i, meant[0].j]} if len(meant) == 1 else {}
        yield case.finding("conflicting_parameters", sentence, evidence, about=(), temperature_matters=False)


def _missing_pairs(case: Case) -> Iterator[Outcome]:
    for pair in case.parameters.pairs:
        both = f"{pair.i} + {pair.j}"
        if pair.missing == "databank":
            why = (
                f". {pair.missing_reason}" if pair.missing_reason else ": the file leaves its values to the simulator."
            )
            yield NotChecked(f"The pair {both}, and every mixture that holds it{why}")
        elif pair.missing:
            reason = pair.missing_reason or "The simulator will take them as zero, and not say so."
            message = f"The file has no parameters for {both}. {reason}"
            evidence = {"components": [pair.i, pair.j]}
            yield case.finding("missing_pair", message, evidence, about=(), temperature_matters=False)


def _extreme_energy(case: Case, pair: tuple[str, str], interactions: dict[float, Interactions]) -> Iterator[Finding]:
    index, limit = case.mixture.index, case.limits.extreme_energy_RT
    energy, temperature, i, j = max(
        (
            (float(at.energy[index[i], index[j]]), t, i, j)
            for t, at in interactions.items()
            for i, j in (pair, pair[::-1])
        ),
        key=lambda candidate: abs(candidate[0]),
    )
    if abs(energy) <= limit:
        return
    size, _ = words.beside_limit(energy, math.copysign(limit, energy))
    message = (
        f"The interaction energy for i = {i}, j = {j} is {size} RT at {words.kelvin(temperature)}, beyond "
        f"{limit:g} RT in size. No data can determine such a value; check the unit and the decimal point."
    )
    evidence = {
        "components": [i, j],
        "temperature_K": temperature,
        "energy_over_RT": energy if math.isfinite(energy) else None,
        "limit": limit,
    }
    varies = case.mixture.depends_on_temperature
    yield case.finding("extreme_parameter", message, evidence, about=(), temperature_matters=varies)


def _extreme_alpha(case: Case, pair: tuple[str, str], interactions: dict[float, Interactions]) -> Iterator[Finding]:
    i, j = (case.mixture.index[name] for name in pair)
    limit = case.limits.extreme_alpha
    alphas = {
        temperature: float(max(at.alpha[i, j], at.alpha[j, i], key=abs)) for temperature, at in interactions.items()
    }
    extreme = [temperature for temperature, alpha in alphas.items() if alpha == 0.0 or abs(alpha) > limit]
    if not extreme:
        return
    temperature = max(extreme, key=lambda t: abs(alphas[t]))
    alpha = alphas[temperature]
    fault = "so that only the sum of the two parameters counts" if alpha == 0.0 else f"outside -{limit:g} to {limit:g}"
    message = f"Alpha for {pair[0]} + {pair[1]} is {alpha:.12g}, {fault}. The usual values are 0.2 to 0.47."
    evidence = {
        "components": list(pair),
        "temperature_K": temperature,
        "alpha": alpha if math.isfinite(alpha) else None,
        "limit": limit,
    }
    yield case.finding("extreme_parameter", message, evidence, about=(), temperature_matters=False)


def _not_evaluable(case: Case) -> Iterator[Finding]:
    checked = sorted({*case.temperatures.all, *all_counted_temperatures(case)})
    reasons = {temperature: reason for temperature in checked if (reason := _why_not(case, temperature))}
    if reasons:
        temperature, reason = next(iter(reasons.items()))
        message = (
            f"The model has no finite value at {words.kelvin(temperature)}: {reason}. "
            f"Check the unit and the form of the parameters.{words.also_at(list(reasons), len(checked))}"
        )
        evidence = {"temperature_K": temperature, "temperatures_K": list(reasons)}
        varies = case.mixture.depends_on_temperature
        # With a salt, the fault may lie in a solvent's density or permittivity.
        about = case.mixture.molecules if case.mixture.salts else ()
        yield case.finding("not_evaluable", message, evidence, about=about, temperature_matters=varies)


def _why_not(case: Case, temperature: float) -> str | None:
    try:
        case.mixture.at(temperature)
    except NotEvaluable as error:
        return str(error)
    for dataset in case.datasets:
        liquids = [x for point in dataset.points if point.temperature_K == temperature for x in point.liquids]
        if liquids and not _ln_activities(case, dataset, liquids, temperature).max() < LARGEST_EXPONENT:
            return f'an activity overflows at the compositions of dataset "{dataset.id}"'
    return None


def _ln_activities(case: Case, dataset: Dataset, liquids: list[Composition], temperature: float) -> Array:
    if not case.mixture.salt_columns(dataset.components):
        return case.mixture.of(dataset.components, temperature).ln_activity(liquids)
    try:
        return LiquidPhase(case.study, case.mixture, dataset.components).ln_activity(
            np.array(liquids), np.full(len(liquids), temperature)
        )
    except NotEvaluable:  # through a k term
        return np.array([np.inf])

"""The azeotropes of a set that has no data to say where to seek them: they are sought where it is judged."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from auditor.checks import phrases as words
from auditor.checks.case import Case, NotChecked, Outcome, once_a_case
from auditor.checks.ideal_vapour import poor_vapour
from auditor.checks.liquid.azeotropes import azeotropes_among, may_split
from auditor.checks.liquid.conditions import antoine_of, conditions, holds_solid_or_ions
from auditor.checks.literature.against_estimate import boils_at
from auditor.checks.result import Azeotrope
from auditor.compounds.boiling import is_estimated
from auditor.compounds.registry import is_an_acid
from auditor.equilibrium.vle import Condition
from auditor.errors import InputError
from auditor.literature.expected import ACROSS, pressures_of
from auditor.literature.observations import identity
from auditor.models.model import NotEvaluable
from auditor.study.description import Antoine, Study
from auditor.study.validation.components import with_vapour_constants

_Pair = tuple[str, str]
_MOST_COMPONENTS_FOR_TERNARIES = 5
_ROOM_TO_SPARE = 0.15  # in ln relative volatility


def _sought_at(case: Case, pair: _Pair) -> Iterator[Condition]:
    own, *boiling = conditions(case)[pair]
    constants = antoine_of(case, pair)
    if constants and not (own.is_assumed or case.measured or holds_solid_or_ions(case, pair)):
        ends = sorted({own.temperatures_K[0], own.temperatures_K[-1]})
        yield from (Condition(False, kelvin, 1e5) for kelvin in ends if boils_at(case, constants, kelvin))
    yield from (Condition(True, at.temperatures_K[0], at.pressure_Pa) for at in boiling if at.pressure_Pa)


@once_a_case
def _sought(case: Case) -> dict[_Pair, list[Condition]]:
    return {pair: found for pair in case.pairs if (found := list(_sought_at(case, pair)))}


def _boiling_names(case: Case) -> list[str]:
    return list(dict.fromkeys(name for pair in _sought(case) for name in pair))


@once_a_case
def boiling_study(case: Case) -> Study | str:
    """With the shipped vapour pressures, and what the set's vapour needs; or else why that cannot be had."""
    components = {each.name: each for each in map(case.study.component, case.mixture.index)}
    for name in _boiling_names(case):
        if components[name].antoine is None and (constants := antoine_of(case, [name])):
            components[name] = replace(components[name], antoine=Antoine(*constants[0]))
    study = replace(case.study, components=tuple(components.values()))
    try:
        is_ideal = case.parameters.vapour in (None, "ideal")
        return study if is_ideal else with_vapour_constants(study, _boiling_names(case), case.parameters.vapour)
    except InputError as error:
        return " ".join(f"{each.message} {each.mend}" for each in error.problems)


def azeotropes_where_judged(case: Case, known: Sequence[Azeotrope]) -> list[Azeotrope]:
    """Without those that are `known` already, from the set's data."""
    if not (sought := _sought(case)) or isinstance(study := boiling_study(case), str):
        return []
    systems: dict[tuple[str, ...], list[Condition]] = dict(sought.items())
    for names in combinations(case.mixture.molecules, 3) if _has_few_components(case) else ():
        first, *others = ({_held(each): each for each in sought.get(pair, ())} for pair in combinations(names, 2))
        systems[names] = [each for held, each in first.items() if all(held in other for other in others)]
    return [
        azeotrope
        for names, own in systems.items()
        for condition in own
        if not _is_plainly_zeotropic(case, names, condition)
        for azeotrope in azeotropes_among(case, names, condition, {}, may_split(case, names), study)
        if not any(_is_same(azeotrope, other) for other in known)
    ]


def _is_same(one: Azeotrope, other: Azeotrope) -> bool:
    return one.components == other.components and abs(one.pressure_kPa / other.pressure_kPa - 1.0) < 0.005


def _is_plainly_zeotropic(case: Case, names: tuple[str, ...], condition: Condition) -> bool:
    """One of two is the more volatile throughout, at either boiling point and with room to spare: no need to seek."""
    if len(names) > 2 or case.parameters.vapour not in (None, "ideal") or not (constants := antoine_of(case, names)):
        return False
    pressures = pressures_of(constants)
    ends = pressures.boiling_K(condition.pressure_Pa) if condition.isobaric else np.array([condition.temperature_K])
    x, kelvins = np.tile(ACROSS, len(ends)), ends.repeat(len(ACROSS))
    try:
        ln_k = case.mixture.of_binary(names)(x, kelvins) + pressures.ln_pressure(kelvins)
    except NotEvaluable:  # the check of the parameters reports it
        return True
    with np.errstate(invalid="ignore"):
        ln_volatility = ln_k[:, 0] - ln_k[:, 1]
    return bool(ln_volatility.min() > _ROOM_TO_SPARE or ln_volatility.max() < -_ROOM_TO_SPARE)


def _held(condition: Condition) -> tuple[bool, float]:
    return condition.isobaric, condition.pressure_Pa if condition.isobaric else condition.temperature_K


def _has_few_components(case: Case) -> bool:
    return len(case.mixture.molecules) <= _MOST_COMPONENTS_FOR_TERNARIES


def check_azeotropes(case: Case) -> Iterator[Outcome]:
    if _sought(case) and isinstance(lack := boiling_study(case), str):
        yield NotChecked(f"The set's azeotropes: {lack}")
    elif len(_boiling_names(case)) > 2 and not _has_few_components(case):
        yield NotChecked(f"Ternary azeotropes: they are sought in up to {_MOST_COMPONENTS_FOR_TERNARIES} components.")


def boiling_assumptions(case: Case) -> Iterator[str]:
    """Of vapour pressures and the vapour, only where they may be far off."""
    if any(at.pressure_Pa and at.is_assumed for own in conditions(case).values() for at in own):
        yield f"The set gives no pressure, so {words.pressure(case.limits.assumed_pressure_kPa)} was assumed."
    components = [case.study.component(name) for name in _boiling_names(case)]
    if rough := [each.name for each in components if not each.antoine and is_estimated(identity(each))]:
        yield f"The vapour pressure of {words.listed(rough)} was estimated from the boiling point."
    acids = [each.name for each in components if is_an_acid(identity(each))]
    highest_Pa = max((each.pressure_Pa for own in _sought(case).values() for each in own), default=0.0)
    if components and (poor := poor_vapour(case.study, case.parameters.vapour, acids, highest_Pa, case.limits)):
        yield f"For the azeotropes, the vapour {poor}."

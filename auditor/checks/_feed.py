"""The tangent-plane test of one feed that a user names."""

import math
from collections.abc import Sequence

import numpy as np

from auditor.checks import _words as words
from auditor.checks._calculated import true_equilibrium
from auditor.checks._case import Case
from auditor.checks._policy import Policy
from auditor.checks._result import Stability
from auditor.equilibrium._stability import tangent_plane_test
from auditor.models._model import Array, NotEvaluable
from auditor.study._description import Study
from auditor.study._errors import InputError, Problem
from auditor.study._selection import set_named

_ROUNDED_SUM = 0.0101  # 0.33, 0.33, 0.33 is a third of each


def check_feed(
    study: Study, set_id: str, feed: Sequence[float], policy: Policy, temperature_K: float | None = None
) -> Stability:
    case = Case(study, set_named(study, set_id), policy, temperature_K)
    fractions = _fractions(case, feed)
    temperature = _only_temperature(case) if temperature_K is None else temperature_K
    try:
        surface = case.mixture.at(temperature)
    except NotEvaluable as error:
        message = f"The model has no finite value at {words.kelvin(temperature)}: {error}."
        raise _refusal(case, f'set "{set_id}"', message, "Check the unit and form of the parameters.") from None
    test = tangent_plane_test(surface, fractions, case.effort)
    return Stability(
        stable=test.stable,
        proved=test.lower_bound is not None,
        min_tpd=test.least,
        composition=test.composition.tolist(),
        tpd_lower_bound=test.lower_bound,
        components=list(case.parameters.components),
        feed=fractions.tolist(),
        temperature_K=temperature,
        equilibrium=true_equilibrium(surface, fractions, case.effort) if test.stable is False else None,
        assumptions=case.assumptions(),
    )


def _fractions(case: Case, feed: Sequence[float]) -> Array:
    names = case.parameters.components
    mend = f"Give the mole fractions of {words.listed(names)}, in that order."
    if len(feed) != len(names):
        raise _refusal(case, "feed", f"The set has {len(names)} components, but the feed has {len(feed)}.", mend)
    if not all(0.0 <= fraction <= 1.0 for fraction in feed):
        raise _refusal(case, "feed", "Each fraction must lie between 0 and 1.", mend)
    total = math.fsum(feed)
    if abs(total - 1.0) > _ROUNDED_SUM:
        raise _refusal(case, "feed", f"The fractions sum to {total:g}, not to 1.", mend)
    return np.array(feed, dtype=float) / total


def _only_temperature(case: Case) -> float:
    temperatures = case.temperatures.across_range or case.temperatures.of_data
    if len(temperatures) > 1 and case.mixture.depends_on_temperature:
        message = f"The set covers {words.kelvin(temperatures[0])} to {words.kelvin(temperatures[-1])}."
        raise _refusal(case, f'set "{case.parameters.id}"', message, "Choose one temperature with --temperature.")
    return temperatures[0]


def _refusal(case: Case, place: str, message: str, mend: str) -> InputError:
    return InputError(case.study.file, [Problem(place, message, mend)])

"""The tangent-plane test of one feed that a user names."""

import math
from collections.abc import Sequence

import numpy as np

from auditor.checks import _words as words
from auditor.checks._calculated import true_equilibrium
from auditor.checks._case import Case
from auditor.checks._policy import Policy
from auditor.checks._result import Stability
from auditor.checks._salts import CLEARLY_CONCAVE, CLEARLY_LOWER, MOST_SALT
from auditor.equilibrium._sampled_stability import least_curvatures, lowest_stationary_liquids
from auditor.equilibrium._stability import tangent_plane_test
from auditor.models._model import LARGEST_EXPONENT, Array, NotEvaluable
from auditor.study._description import Study
from auditor.study._errors import InputError, Problem
from auditor.study._liquid import Liquid
from auditor.study._selection import set_named

_ROUNDED_SUM = 0.0101  # 0.33, 0.33, 0.33 is a third of each


def check_feed(
    study: Study, set_id: str, feed: Sequence[float], policy: Policy, temperature_K: float | None = None
) -> Stability:
    case = Case(study, set_named(study, set_id), policy, temperature_K)
    fractions = feed_fractions(case, feed)
    temperature = only_temperature(case)
    try:
        if case.mixture.salts:
            return _with_salt(case, fractions, temperature)
        surface = case.mixture.at(temperature)
    except NotEvaluable as error:
        raise no_finite_value(case, temperature, str(error)) from None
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


def _with_salt(case: Case, feed: Array, temperature_K: float) -> Stability:
    names = case.parameters.components
    liquid, salts = Liquid(case.study, case.mixture, names), case.mixture.salt_columns(names)
    state, most = (feed[None], np.array([temperature_K])), min(2.0 * MOST_SALT * float(feed[salts].sum()), 0.95)
    if not liquid.ln_activity(*state).max() < LARGEST_EXPONENT:
        raise NotEvaluable("an activity overflows, or a solvent is not a liquid")
    (change,), (other,) = lowest_stationary_liquids(liquid.ln_activity, *state, salts, most)
    stable = change > -CLEARLY_LOWER and least_curvatures(liquid.ln_activity, *state)[0] > -CLEARLY_CONCAVE
    return Stability(
        stable=bool(stable),
        proved=False,
        min_tpd=float(change),
        composition=other.tolist(),
        tpd_lower_bound=None,
        components=list(names),
        feed=feed.tolist(),
        temperature_K=temperature_K,
        equilibrium=None,
        assumptions=[*case.assumptions(), f"A second liquid was sought with up to {most:.3g} of salt, and not proved."],
    )


def no_finite_value(case: Case, temperature_K: float, why: str) -> InputError:
    message = f"The model has no finite value at {words.kelvin(temperature_K)}: {why}."
    return refusal(case, f'set "{case.parameters.id}"', message, "Check the unit and form of the parameters.")


def feed_fractions(case: Case, feed: Sequence[float]) -> Array:
    names = case.parameters.components
    mend = f"Give the mole fractions of {words.listed(names)}, in that order."
    if len(feed) != len(names):
        raise refusal(case, "feed", f"The set has {len(names)} components, but the feed has {len(feed)}.", mend)
    if not all(0.0 <= fraction <= 1.0 for fraction in feed):
        raise refusal(case, "feed", "Each fraction must lie between 0 and 1.", mend)
    total = math.fsum(feed)
    if abs(total - 1.0) > _ROUNDED_SUM:
        raise refusal(case, "feed", f"The fractions sum to {total:g}, not to 1.", mend)
    if sum(feed[k] for k in case.mixture.salt_columns(names)) >= total:
        raise refusal(case, "feed", "It holds no solvent.", mend)
    return np.array(feed, dtype=float) / total


def only_temperature(case: Case) -> float:
    temperatures = case.temperatures.across_range or case.temperatures.of_data
    if len(temperatures) > 1 and (case.mixture.depends_on_temperature or case.mixture.salts):
        message = f"The set covers {words.kelvin(temperatures[0])} to {words.kelvin(temperatures[-1])}."
        raise refusal(case, f'set "{case.parameters.id}"', message, "Choose one temperature with --temperature.")
    return temperatures[0]


def refusal(case: Case, place: str, message: str, mend: str) -> InputError:
    return InputError(case.study.file, [Problem(place, message, mend)])

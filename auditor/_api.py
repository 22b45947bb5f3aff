"""The Python interface: a study in, results out, with no database."""

from collections.abc import Sequence
from typing import Literal

from auditor.checks._activities import Activities, activities_of
from auditor.checks._audit import audit_set
from auditor.checks._feed import check_feed
from auditor.checks._one_bubble import Boiling, boiling_of
from auditor.checks._policy import Policy
from auditor.checks._result import Audit, Stability
from auditor.fitting._options import FitOptions
from auditor.fitting._refit import refit_study
from auditor.fitting._requests import requests_for
from auditor.fitting._result import Refit
from auditor.study._description import Study
from auditor.study._errors import InputError, Problem
from auditor.study._temperature import requested_temperature_problem


def audit(study: Study, *, policy: Policy | None = None, temperature_K: float | None = None) -> Audit:
    """Audit every set of a study.

    `temperature_K` replaces the temperature that each set states; those of its data are still checked.
    """
    temperature, policy = _checked(study, temperature_K), policy or Policy()
    return Audit([audit_set(study, parameters, policy, temperature) for parameters in study.sets])


def stability(
    study: Study,
    set_id: str,
    feed: Sequence[float],
    *,
    policy: Policy | None = None,
    temperature_K: float | None = None,
) -> Stability:
    """Prove whether a feed, in mole fractions along the set's components, stays one liquid."""
    return check_feed(study, set_id, feed, policy or Policy(), _checked(study, temperature_K))


def activities(study: Study, set_id: str, feed: Sequence[float], *, temperature_K: float | None = None) -> Activities:
    """Activity coefficients in a feed of mole fractions, in which a salt counts as undissociated."""
    return activities_of(study, set_id, feed, Policy(), _checked(study, temperature_K))


def bubble_point(
    study: Study,
    set_id: str,
    feed: Sequence[float],
    *,
    pressure_kPa: float | None = None,
    temperature_K: float | None = None,
    policy: Policy | None = None,
) -> Boiling:
    """Where a feed boils at one pressure or one temperature, and the azeotropes there."""
    return boiling_of(study, set_id, feed, policy or Policy(), _checked(study, temperature_K), pressure_kPa)


def refit(
    study: Study,
    *,
    set_id: str | None = None,
    model: str | None = None,
    datasets: Sequence[str] = (),
    alpha: float | Literal["free"] | None = None,
    temperature_dependent: bool | None = None,
    hold: Sequence[tuple[str, str]] = (),
    objective: str | None = None,
    staged: bool = False,
    skip_outliers: bool = False,
    adjust: bool = False,
    seed: int = 0,
    policy: Policy | None = None,
) -> Refit:
    """Fit sets that pass the audit. Where none is found, `Refit.fits` says why.

    Each set is re-fitted, or the one named by `set_id`, keeping its id, model, form and unit; the pairs
    in `hold` keep their values. With `model`, a new set is fitted to the data, or to the `datasets` named.
    """
    _checked(study, None)
    options = FitOptions(
        alpha, temperature_dependent, tuple((a, b) for a, b in hold), seed, objective, staged, skip_outliers, adjust
    )
    return refit_study(study, requests_for(study, set_id, model, datasets, options), policy or Policy())


def _checked(study: Study, temperature_K: float | None) -> float | None:
    if not isinstance(study, Study):
        raise TypeError(f"Expected a study from auditor.load(path), not {type(study).__name__}.")
    if temperature_K is None:
        return None
    if problem := requested_temperature_problem(study, temperature_K):
        raise InputError(study.file, [Problem("temperature_K", *problem)])
    return float(temperature_K)

"""The Python interface: a study in, results out, with no database."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from auditor.calculate.activities import Activities, activities_of
from auditor.calculate.bubble_point import Boiling, bubble_point_of
from auditor.calculate.stability import stability_of
from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.checks.result import Audit, Stability
from auditor.errors import InputError, Problem, refusal
from auditor.fitting.options import FitOptions
from auditor.fitting.refit import refit_study
from auditor.fitting.requests import requests_for
from auditor.fitting.result import Refit
from auditor.formats.objects.frames import study_with_frame
from auditor.formats.objects.thermo_models import as_thermo, study_of_thermo
from auditor.formats.text import check_name
from auditor.literature.library import SHIPPED
from auditor.literature.summary import PairSummary, summary_of
from auditor.repairing.conditions import at_conditions, check_free_of_data
from auditor.repairing.from_names import ENDINGS, set_from_names
from auditor.repairing.result import Repair
from auditor.repairing.table import RepairOrder, TableRepair
from auditor.study.description import Study
from auditor.study.kelvin import requested_temperature_problem, temperature_problem
from auditor.study.pressure import checked_pressure
from auditor.study.selection import set_named


def audit(
    study: Study,
    *,
    policy: Policy | None = None,
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
    literature: bool = True,
) -> Audit:
    """Audit every set of a study.

    Args:
        study: From `auditor.load`.
        policy: The limits and severities; by default `Policy()`.
        temperature_K: Replaces the conditions that each set states; those of its data are still checked.
        pressure_kPa: Likewise. Each pair is judged along its boiling range at this pressure.
        literature: False audits on the study alone, with no published fact and no prediction.
    """
    temperature, policy = _checked(study, temperature_K), _in_force(policy, literature)
    pressure = checked_pressure(study.file, pressure_kPa)
    return Audit([audit_set(study, parameters, policy, temperature, pressure) for parameters in study.sets])


def stability(
    study: Study,
    set_id: str,
    feed: Sequence[float],
    *,
    policy: Policy | None = None,
    temperature_K: float | None = None,
) -> Stability:
    """Prove whether a feed stays one liquid.

    Args:
        study: From `auditor.load`.
        set_id: The id of the set to use.
        feed: Mole fractions along the set's components. A salt counts as undissociated.
        policy: The limits and severities; by default `Policy()`.
        temperature_K: Needed if the set covers several temperatures and depends on them.
    """
    return stability_of(study, set_id, feed, policy or Policy(), _checked(study, temperature_K))


def activities(study: Study, set_id: str, feed: Sequence[float], *, temperature_K: float | None = None) -> Activities:
    """Give the activity coefficients in a feed, those of its ions included.

    Args:
        study: From `auditor.load`.
        set_id: The id of the set to use.
        feed: Mole fractions along the set's components. A salt counts as undissociated.
        temperature_K: Needed if the set covers several temperatures and depends on them.
    """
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
    """Find where a feed boils at one pressure or one temperature, and the azeotropes there.

    Args:
        study: From `auditor.load`.
        set_id: The id of the set to use.
        feed: Mole fractions along the set's components. A salt counts as undissociated.
        pressure_kPa: The pressure to hold. Give this or `temperature_K`.
        temperature_K: The temperature to hold.
        policy: The limits and severities; by default `Policy()`.
    """
    return bubble_point_of(study, set_id, feed, policy or Policy(), _checked(study, temperature_K), pressure_kPa)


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
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
    policy: Policy | None = None,
    literature: bool = True,
) -> Refit:
    """Fit sets that pass the audit. Where none is found, `Refit.fits` says why.

    Args:
        study: From `auditor.load`.
        set_id: Re-fit only this set, and not all. A re-fit keeps its id, model, form and unit.
        model: Fit a new set of this model to each system of the data, in place of re-fitting.
        datasets: With `model`, the ids of the datasets to fit; by default all that were measured.
        alpha: NRTL's alpha for every free pair, or "free" to fit it; by default what is usual for the data.
        temperature_dependent: Whether the energies are linear in T; by default as the original's are.
        hold: Pairs of component names that keep their printed values.
        objective: For solubilities, "relative_x" or "relative_T" in place of the solved deviation.
        staged: Fit each pair that has binary data to those first, and then the rest.
        skip_outliers: Leave the rows that are noted as outliers out of the fit, though not out of the audit.
        adjust: With a salt, fit k terms to the solvent + ion pairs that are held or staged.
        seed: Of the random starts. The same seed gives the same sets.
        temperature_K: For sets with no data, in place of the conditions that they state.
        pressure_kPa: Likewise. They are fitted along their boiling range at this pressure.
        policy: The limits and severities of the audit that a set must pass; by default `Policy()`.
        literature: False fits and audits on the study alone, with no published fact and no prediction.
    """
    temperature, pressure = _checked(study, temperature_K), checked_pressure(study.file, pressure_kPa)
    for name, quantity, value in (
        ("temperature_K", "temperature", temperature),
        ("pressure_kPa", "pressure", pressure),
    ):
        if value and model:
            raise refusal(name, f"A new set is fitted at the {quantity}s of its data.", "Leave it out.")
        if value:
            check_free_of_data(study, set_id, name, quantity)
    study = at_conditions(study, temperature, pressure)
    options = FitOptions(
        alpha, temperature_dependent, tuple((a, b) for a, b in hold), seed, objective, staged, skip_outliers, adjust
    )
    policy = _in_force(policy, literature)
    return refit_study(study, requests_for(study, set_id, model, datasets, options, policy), policy)


def repair(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
    set_id: str | None = None,
    alpha: float | Literal["free"] | None = None,
    temperature_dependent: bool | None = None,
    hold: Sequence[tuple[str, str]] = (),
    seed: int = 0,
    policy: Policy | None = None,
    literature: bool = True,
) -> Repair:
    """Write a table of parameters again in its own format, with the rows that fail replaced where that does no harm.

    Args:
        path: A ChemSep .ipd, a DWSIM .dat, or a list of sets in .csv, .tsv or .xlsx. It is never changed.
        out: The file to write, with the same ending. It is written even if no row is replaced.
        temperature_K: Judge and fit every row there, in place of the conditions that it or its table states.
        pressure_kPa: Likewise, along the boiling range at this pressure.
        set_id: Only this row, such as "row-12".
        alpha: NRTL's alpha for the new rows, or "free" to fit it.
        temperature_dependent: In a list of sets, whether new energies are linear in T; by default as the old ones are.
        hold: Pairs of component names that keep their printed values.
        seed: Of the random starts. The same seed gives the same table.
        policy: The limits and severities of the audit that a row must pass; by default `Policy()`.
        literature: False uses no published fact and no prediction, so only sets with data can be replaced.
    """
    file, target = os.fspath(path), Path(out)
    options = FitOptions(alpha, temperature_dependent, tuple((a, b) for a, b in hold), seed)
    table = TableRepair(Path(path), file, RepairOrder(set_id, *_conditions(file, temperature_K, pressure_kPa), options))
    _check_out(target, [Path(path).suffix.lower()], Path(path))
    return table.in_this_process(target, os.fspath(out), _in_force(policy, literature))


def fit_pair(
    a: str,
    b: str,
    *,
    model: str,
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
    out: str | os.PathLike[str] | None = None,
    policy: Policy | None = None,
) -> Refit:
    """Fit a set to all that is known of two compounds. Where none is found, `Refit.fits` says why.

    Args:
        a: The name, CAS number or InChIKey of one compound.
        b: That of the other.
        model: "nrtl", "uniquac" or "wilson". That is also the id of the set in `Refit.study`.
        temperature_K: At which the set is to hold. With no pressure either, it is fitted for 1 atm and 298.15 K.
        pressure_kPa: The set is to hold along the boiling range at this pressure.
        out: A .toml, .json or .ipd file to write. For .ipd the energies are constant, with ChemSep's r, q and volumes.
        policy: The limits and severities of the audit that the set must pass; by default `Policy()`.
    """
    conditions, target = _conditions(f"{a} + {b}", temperature_K, pressure_kPa), None if out is None else Path(out)
    if target:
        _check_out(target, ENDINGS)
    return set_from_names((a, b), model.lower(), *conditions, policy or Policy(), target)


def pair(a: str, b: str, *, temperature_K: float = 298.15, pressure_kPa: float | None = None) -> PairSummary:
    """Tell what has been measured of a pair, and what is predicted.

    Args:
        a: The name, CAS number or InChIKey of one compound. An unknown or ambiguous name gets no facts.
        b: That of the other.
        temperature_K: At which `mixing` and `standing` hold. The facts are those of every temperature.
        pressure_kPa: At which `estimate` gives the pair's boiling; by default 1 atm.
    """
    return summary_of(SHIPPED, a, b, temperature_K, pressure_kPa=pressure_kPa)


def with_dataset(
    study: Study, frame: Any, *, id: str, kind: str, components: Sequence[str], sets: Sequence[str] = (), **keys: Any
) -> Study:
    """Give the study with one more dataset, from a pandas DataFrame.

    Args:
        study: From `auditor.load` or `auditor.from_thermo`. It is not changed.
        frame: Its columns are titled as those of a CSV table, such as "T/K" and "x1_I".
        id: Of the new dataset.
        kind: Such as "lle" or "vle".
        components: Names from the study, in the order that the titles number them.
        sets: The ids of the sets that claim to fit it.
        keys: Any other keys of a dataset in a study file, such as `temperature_K` or `columns`.
    """
    _checked(study, None)
    return study_with_frame(study, frame, {"id": id, "kind": kind, "components": list(components), **keys}, sets)


def to_thermo(study: Study, set_id: str, feed: Sequence[float] | None = None, *, temperature_K: float = 298.15) -> Any:
    """Give a set as the NRTL, UNIQUAC or Wilson object of the `thermo` package, exact at every temperature.

    Args:
        study: From `auditor.load`.
        set_id: The id of the set.
        feed: The object's mole fractions, along the set's components; by default equal ones.
        temperature_K: The object's temperature.
    """
    _checked(study, temperature_K)
    parameters = set_named(study, set_id)
    size = len(parameters.components)
    if feed is not None and len(feed) != size:
        raise InputError(study.file, [Problem("feed", f"The set has {size} components.", "Give a fraction for each.")])
    return as_thermo(study, parameters, [1.0 / size] * size if feed is None else feed, temperature_K)


def from_thermo(
    model: Any, components: Sequence[str], *, temperature_K: float | Sequence[float] | None = None
) -> Study:
    """Give a study of one set, from an NRTL, UNIQUAC or Wilson object of the `thermo` package.

    Args:
        model: The object. The set's id is "nrtl", "uniquac" or "wilson".
        components: A name or CAS number for each component, in the object's order.
        temperature_K: One temperature or [low, high], at which to audit it; by default the object's.
    """
    return study_of_thermo(model, components, temperature_K)


def _conditions(
    file: str, temperature_K: float | None, pressure_kPa: float | None
) -> tuple[float | None, float | None]:
    if temperature_K is not None and (problem := temperature_problem(temperature_K)):
        raise InputError(file, [Problem("temperature_K", *problem)])
    return temperature_K and float(temperature_K), checked_pressure(file, pressure_kPa)


def _check_out(out: Path, endings: Sequence[str], original: Path | None = None) -> None:
    check_name(out, endings, original)
    out.parent.mkdir(parents=True, exist_ok=True)


def _in_force(policy: Policy | None, literature: bool) -> Policy:
    return (policy or Policy()) if literature else replace(policy or Policy(), literature=False)


def _checked(study: Study, temperature_K: float | None) -> float | None:
    if not isinstance(study, Study):
        raise TypeError(f"Expected a study from auditor.load(path), not {type(study).__name__}.")
    if temperature_K is None:
        return None
    if problem := requested_temperature_problem(study, temperature_K):
        raise InputError(study.file, [Problem("temperature_K", *problem)])
    return float(temperature_K)

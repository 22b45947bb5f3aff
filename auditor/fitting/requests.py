"""From what a user asks for to the sets that are to be fitted. What cannot be done is refused here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from auditor.checks.audit import audit_set
from auditor.checks.case import Case
from auditor.checks.phrases import listed
from auditor.checks.policy import Limits, Policy
from auditor.checks.temperatures import same_isotherm
from auditor.checks.vapour_choice import fitting_vapour
from auditor.errors import InputError, Problem
from auditor.fitting._grounds import is_on_record
from auditor.fitting.options import FitOptions
from auditor.fitting.regressions.catalogue import REGRESSIONS
from auditor.mixture.mixture import species_in
from auditor.models.catalogue import MODELS
from auditor.study.description import Dataset, ParameterSet, Study
from auditor.study.needs import lacking_for
from auditor.study.printed_numbers import numbers_of
from auditor.study.selection import set_named
from auditor.study.validation.rewriting import with_sets

# So that a paper of many systems, or of one that no set fits, is still done in a minute.
_WORK_A_SEARCH, _WORK_A_STUDY = 3.0, 8.0


@dataclass(frozen=True)
class Request:
    """`template` gives the new set its id, model, form, unit and claims, and held pairs their values."""

    study: Study
    template: ParameterSet
    is_replacement: bool
    options: FitOptions
    may_vary: bool = False  # the user left it open whether the energies depend on temperature
    allowance: float = math.inf  # of work for each search, in about seconds
    obstacle: str | None = None  # why it cannot be fitted, where the other sets of its study can
    # Either replaces the conditions that a set with no data states.
    temperature_K: float | None = None
    pressure_kPa: float | None = None


def fitted_data(study: Study, parameters: ParameterSet) -> list[Dataset]:
    return [
        dataset
        for dataset in map(study.dataset, parameters.datasets)
        if not (dataset.calculated or lacking_for(study, dataset, parameters.vapour))
    ]


def has_data(study: Study, parameters: ParameterSet) -> bool:
    """Otherwise it is fitted to the literature."""
    return not all(study.dataset(name).calculated for name in parameters.datasets)


def requests_for(
    study: Study, set_id: str | None, model: str | None, dataset_ids: Sequence[str], options: FitOptions, policy: Policy
) -> list[Request]:
    options.check(study.file)
    if model is None and dataset_ids:
        raise _refusal(study, "dataset", "A set is re-fitted to the data that it names.", "Add --model for a new set.")
    if model is None:
        return _for_sets(study, set_id, options, policy)
    if set_id is not None:
        raise _refusal(study, "model", "A set that is re-fitted keeps its model.", "Give a set or a model, not both.")
    return _for_model(study, model, dataset_ids, options, policy.limits)


def _for_sets(study: Study, set_id: str | None, options: FitOptions, policy: Policy) -> list[Request]:
    chosen = list(study.sets) if set_id is None else [set_named(study, set_id)]
    if not any(has_data(study, each) or _is_on_record(Case(study, each, policy)) for each in chosen):
        message = "No set names" if set_id is None else f'The set "{set_id}" names no'
        nor = ", and no measured value or prediction is on record for the pairs" * policy.literature
        mend = "List them under the set's `datasets`, or fit a new set with --model."
        raise _refusal(study, "", f"{message} measured data to fit{nor}.", mend)
    for held in options.hold:
        if len(set(held)) != 2 or not any(
            set(held) == {pair.i, pair.j} for parameters in chosen for pair in parameters.pairs
        ):
            names = listed([f'"{name}"' for name in chosen[0].components])
            raise _refusal(study, "hold", f"No set has the pair {' + '.join(held)}.", f"Name two of {names}.")
    if study.is_databank and set_id is None:
        chosen = [each for each in chosen if has_data(study, each) or _fails(study, each, policy)]
    return [request_to_replace(study, parameters, options) for parameters in chosen]


def _is_on_record(case: Case) -> bool:
    return any(is_on_record(case, pair) for pair in case.pairs)


def _fails(study: Study, parameters: ParameterSet, policy: Policy) -> bool:
    return audit_set(study, parameters, policy, in_full=False).verdict != "consistent"


def request_to_replace(study: Study, parameters: ParameterSet, options: FitOptions) -> Request:
    return Request(
        study, parameters, True, _resolved(study, parameters, options), options.temperature_dependent is None
    )


def _for_model(
    study: Study, model: str, dataset_ids: Sequence[str], options: FitOptions, limits: Limits
) -> list[Request]:
    """One new set for each system of the study, with the data of its subsystems."""
    if model not in MODELS:
        raise _refusal(study, "model", f'There is no model "{model}".', f"Choose from {listed(list(MODELS))}.")
    if options.hold:
        raise _refusal(study, "hold", "A new set has no values to hold.", "Re-fit a set that has them, with --set.")
    usable = {dataset.id: dataset for dataset in study.datasets if not dataset.calculated}
    if not usable:
        raise _refusal(study, "", "The study holds no measured data to fit.", "Add a dataset.")
    if unknown := [dataset_id for dataset_id in dataset_ids if dataset_id not in usable]:
        message = f'"{unknown[0]}" is not a dataset that can be fitted.'
        raise _refusal(study, "dataset", message, f"Choose from {listed(list(usable))}.")
    datasets = [dataset for dataset in usable.values() if dataset.id in dataset_ids or not dataset_ids]
    systems: list[Dataset] = []
    for dataset in sorted(datasets, key=lambda dataset: -len(dataset.components)):
        if not any(set(dataset.components) <= set(system.components) for system in systems):
            systems.append(dataset)
    ids = [model] if len(systems) == 1 else [f"{system.id}-{model}" for system in systems]
    blanks = [_blank(study, *named, model, datasets, limits) for named in zip(ids, systems, strict=True)]
    try:
        whole = with_sets(study, blanks)
    except InputError:
        each = [_alone(study, blank, options) for blank in blanks]
        if all(request.obstacle for request in each):
            raise
    else:
        each = [_for_new_set(whole, template, options) for template in whole.sets]
    return [replace(request, allowance=min(_WORK_A_SEARCH, _WORK_A_STUDY / len(each))) for request in each]


def _for_new_set(study: Study, template: ParameterSet, options: FitOptions) -> Request:
    return replace(request_to_replace(study, template, options), is_replacement=False)


def _alone(study: Study, blank: Mapping[str, Any], options: FitOptions) -> Request:
    """So that a system which is refused does not cost the others."""
    try:
        alone = with_sets(study, [blank])
    except InputError as error:
        template = ParameterSet(blank["id"], blank["model"], tuple(blank["components"]), blank["form"], ())
        return Request(study, template, False, options, obstacle=" ".join(map(str, error.problems)))
    return _for_new_set(alone, alone.sets[0], options)


def _blank(
    study: Study, set_id: str, system: Dataset, model: str, datasets: Sequence[Dataset], limits: Limits
) -> Mapping[str, Any]:
    """An ideal mixture, as the place to start from."""
    species = species_in(study, MODELS[model], system.components)
    alpha = {"alpha": REGRESSIONS[system.kind].alpha} if MODELS[model].has_alpha else {}
    own = [dataset for dataset in datasets if set(dataset.components) <= set(system.components)]
    return {
        "id": set_id,
        "vapour": fitting_vapour(study, own, limits),
        "model": model,
        "components": list(system.components),
        "form": "energy",
        "unit": "J/mol",
        "datasets": [dataset.id for dataset in own],
        "pairs": [{"i": i, "j": j, "ij": 0.0, "ji": 0.0, **alpha} for i, j in combinations(species, 2)],
    }


def spans_temperatures(study: Study, template: ParameterSet) -> bool:
    """Whether its data can tell how the parameters vary."""
    datasets = fitted_data(study, template)
    temperatures = [point.temperature_K for dataset in datasets for point in dataset.points]
    return any(dataset.traits.caloric for dataset in datasets) or not same_isotherm(
        min(temperatures), max(temperatures)
    )


def _resolved(study: Study, template: ParameterSet, options: FitOptions) -> FitOptions:
    """With the question of temperature dependence settled."""
    datasets, place = fitted_data(study, template), f'set "{template.id}"'
    if not datasets:
        return options
    objectives = list(dict.fromkeys(name for dataset in datasets for name in REGRESSIONS[dataset.kind].objectives))
    if options.objective not in (None, *objectives):
        message = f'"{options.objective}" is not an objective for its data.'
        raise _refusal(study, place, message, f"Choose from {listed(objectives)}.")
    if options.adjust and not (MODELS[template.model].has_ions and template.form == "energy"):
        raise _refusal(study, place, "Only the energies of electrolyte UNIQUAC can be adjusted.", "Leave out --adjust.")
    several = spans_temperatures(study, template)
    if options.temperature_dependent is None:
        varies = any(number.value and number.coefficient not in (0, "b") for number in numbers_of(template))
        return replace(options, temperature_dependent=several and varies)
    if options.temperature_dependent and not several:
        message = "Its data are at one temperature, which cannot determine how the parameters vary."
        raise _refusal(study, place, message, "Fit constant parameters, or add another isotherm.")
    if options.temperature_dependent and template.form == "direct":
        message = "The direct form cannot vary with temperature."
        raise _refusal(study, place, message, "Fit a new set with --model, which is in the energy form.")
    return options


def _refusal(study: Study, place: str, message: str, mend: str) -> InputError:
    return InputError(study.file, [Problem(place, message, mend)])

"""Fitting a mixture in stages: each pair that has binary data on those alone, and then the rest."""

from dataclasses import replace
from itertools import combinations

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.fitting._one_fit import NoFit, fit_at_once, is_acceptable, without_calculated
from auditor.fitting._standard_errors import StandardErrors, in_stages
from auditor.fitting.options import FitOptions
from auditor.fitting.requests import Request, fitted_data, spans_temperatures
from auditor.mixture.liquid_phase import is_water
from auditor.models.catalogue import MODELS
from auditor.study.conflicts import with_new_pairs
from auditor.study.description import Dataset, ParameterSet, Study
from auditor.study.subsystems import rows_among


def fit_in_stages(request: Request, policy: Policy) -> tuple[ParameterSet, StandardErrors]:
    stages = []
    for names in _subsystems(request):
        if (binary := _binary_request(request, names)) is None:
            continue
        try:
            fitted, errors = fit_at_once(binary, policy)
        except NoFit as reason:
            raise NoFit(f"The first stage failed for {' + '.join(names)}. {reason}") from None
        options = replace(request.options, hold=(*request.options.hold, *((pair.i, pair.j) for pair in fitted.pairs)))
        request = replace(request, template=with_new_pairs(request.template, fitted.pairs), options=options)
        stages.append(errors)
    if not stages:
        raise NoFit("The study has no binary data for any free pair of the set. Fit all pairs at once.")
    template, held = request.template, {frozenset(pair) for pair in request.options.hold}
    if not request.options.adjust and all(frozenset((pair.i, pair.j)) in held for pair in template.pairs):
        audit = audit_set(request.study, without_calculated(request.study, template), policy, in_full=False)
        if not is_acceptable(audit):
            way = " You could fit k terms to it, with --adjust." * MODELS[template.model].has_ions
            opening = "The pairs fitted to their binaries do not predict the mixture."
            raise NoFit(f"{opening} {audit.findings[0].message}{way}")
        return without_calculated(request.study, template), in_stages(stages)
    parameters, errors = fit_at_once(request, policy)
    return parameters, in_stages([*stages, errors])


def _subsystems(request: Request) -> list[tuple[str, str]]:
    """Every two components. A salt in water comes first, since it sets the pairs of ions for all solvents."""
    study = request.study
    return sorted(
        combinations(request.template.components, 2),
        key=lambda names: not any(is_water(study.component(name)) for name in names),
    )


def _binary_request(request: Request, names: tuple[str, str]) -> Request | None:
    """None if all its pairs are held, or the study has no data on it, in datasets of its own or the set's rows."""
    study, template = request.study, request.template
    species = {*names, *study.species(names)}
    pairs = tuple(replace(p, k_solvent=None, k_ij=None, k_ji=None) for p in template.pairs if {p.i, p.j} <= species)
    held, datasets = {frozenset(pair) for pair in request.options.hold}, _binary_data(request, names)
    if not datasets or len(template.components) == 2 or all(frozenset((pair.i, pair.j)) in held for pair in pairs):
        return None
    alone, ids = replace(study, datasets=tuple(datasets)), tuple(dataset.id for dataset in datasets)
    binary = replace(template, components=names, pairs=pairs, datasets=ids, reported=None)
    return Request(alone, binary, request.is_replacement, _options(request, alone, binary))


def _options(request: Request, study: Study, binary: ParameterSet) -> FitOptions:
    options = replace(request.options, staged=False, adjust=False)
    if options.temperature_dependent and not spans_temperatures(study, binary):
        options = replace(options, temperature_dependent=False)
    return options


def _binary_data(request: Request, names: tuple[str, str]) -> list[Dataset]:
    own = fitted_data(request.study, request.template)
    candidates = (
        rows_among(dataset, names)
        for dataset in request.study.datasets_with(names[0])
        if not dataset.calculated and names[1] in dataset.components and dataset.solute in (None, *names)
        if (len(dataset.components) == 2 and dataset.kind in {d.kind for d in own}) or dataset in own
    )
    # Rows of one pure component say nothing about a pair.
    return [
        dataset
        for dataset in candidates
        if dataset and any(point.values or all(point.liquids[0]) for point in dataset.points)
    ]

"""Fitting the sets that were asked for, and the study that holds those that pass."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from auditor.checks import _words as words
from auditor.checks._audit import audit_set
from auditor.checks._case import Case
from auditor.checks._policy import Policy
from auditor.checks._result import SetAudit
from auditor.checks._solubility_data import outliers
from auditor.fitting._constraints import Constraints
from auditor.fitting._options import FitOptions
from auditor.fitting._regression import joined
from auditor.fitting._requests import REGRESSIONS, Request, fitted_data
from auditor.fitting._result import Fit, Refit
from auditor.fitting._search import Candidate, Search
from auditor.fitting._staged import binary_request, subsystems
from auditor.fitting._uncertainty import Uncertainty, in_stages, uncertainty
from auditor.fitting._unknowns import Unknowns
from auditor.models._model import Array, NotEvaluable
from auditor.study._description import Dataset, ParameterSet, Study
from auditor.study._rewriting import set_document, with_sets


@dataclass(frozen=True)
class Fitted:
    fit: Fit
    parameters: ParameterSet | None  # None when the fit failed


class _NoFit(Exception):
    """Its text says why, for the user."""


def refit_study(study: Study, requests: Iterable[Request], policy: Policy) -> Refit:
    results = [fit_set(request, policy) for request in requests]
    new = study_of(study, results)
    audits = [audit_set(new, parameters, policy) for parameters in new.sets] if new else []
    return Refit(new, audits, [result.fit for result in results])


def study_of(study: Study, results: Sequence[Fitted], file: str | None = None) -> Study | None:
    """The new sets as one study, read back through the same validation as a file. None if there are none."""
    documents = [_document(result.parameters, result.fit) for result in results if result.parameters]
    title = f"{study.title.removesuffix(' (re-fit)')} (re-fit)"
    note = study.note and f"The note of the original study, whose sets this one lacks: {study.note}"
    original = replace(study, document={**study.document, "note": note})
    return with_sets(original, documents, title, file) if documents else None


def fit_set(request: Request, policy: Policy) -> Fitted:
    template, parameters, failure = request.template, None, None
    try:
        parameters, errors = (_fit_in_stages if request.options.staged else _fit)(request, policy)
    except _NoFit as reason:
        failure, errors = str(reason), Uncertainty([], [], [])
    fit = Fit(
        id=template.id,
        model=template.model,
        original=template.id if request.is_replacement else None,
        failure=failure,
        estimates=errors.estimates,
        correlations=errors.correlations,
        warnings=errors.warnings,
        options=asdict(request.options) | {"hold": [list(pair) for pair in request.options.hold]},
    )
    return Fitted(fit, parameters)


def _fit(request: Request, policy: Policy) -> tuple[ParameterSet, Uncertainty]:
    study, datasets = request.study, fitted_data(request.study, request.template)
    if not datasets:
        raise _NoFit("The set names no measured data to fit.")
    template, adjusted = _to_be_adjusted(request)
    case = Case(study, _without_calculated(study, template), policy)
    if not case.mixture.model.can_split and case.datasets_of("lle"):
        raise _NoFit(f"{case.mixture.model.label} never gives two liquids. Fit NRTL or UNIQUAC, with --model.")
    free, warnings = _free_pairs(request, datasets)
    if not free and not adjusted:
        raise _NoFit("Every pair that the data bear on is held, so there is nothing to fit.")
    temperatures = [point.temperature_K for dataset in datasets for point in dataset.points]
    options = request.options
    unknowns = Unknowns(
        case.mixture, free, temperatures, bool(options.temperature_dependent), _alphas(case, options), adjusted
    )
    if options.skip_outliers:
        datasets, skipped = _without_outliers(datasets, policy)
        warnings += skipped
    by_kind = {kind: [dataset for dataset in datasets if dataset.kind == kind] for kind in REGRESSIONS}
    regression = joined(
        [REGRESSIONS[k](case, data, unknowns, options).regression for k, data in by_kind.items() if data]
    )

    def audit(values: Array) -> SetAudit:
        return audit_set(study, unknowns.parameter_set(values), policy, suggest=False)

    search = Search(regression, unknowns, Constraints(case, unknowns), audit)
    try:
        best = search.best(request.options.seed)
    except NotEvaluable as error:
        raise _NoFit(f"The model has no finite value with the pairs that are held: {error}.") from None
    if best is None or not _is_acceptable(best.audit):
        raise _NoFit(_why_none(request, search, best))
    errors = uncertainty(regression, unknowns, best.values)
    if search.constraints.violations(best.values[None], best.strictness).any():
        warnings.append(
            "The fit rests against a constraint: a closer one would bring a pair near to a false split, or a "
            "parameter out of its range. The standard errors leave that out."
        )
    return unknowns.parameter_set(best.values), replace(errors, warnings=warnings + errors.warnings)


def _fit_in_stages(request: Request, policy: Policy) -> tuple[ParameterSet, Uncertainty]:
    stages = []
    for names in subsystems(request):
        if (binary := binary_request(request, names)) is None:
            continue
        try:
            fitted, errors = _fit(binary, policy)
        except _NoFit as reason:
            raise _NoFit(f"The first stage failed for {' + '.join(names)}. {reason}") from None
        new = {(pair.i, pair.j): pair for pair in fitted.pairs}
        pairs = tuple(new.get((pair.i, pair.j), pair) for pair in request.template.pairs)
        options = replace(request.options, hold=(*request.options.hold, *new))
        request = replace(request, template=replace(request.template, pairs=pairs, reported=None), options=options)
        stages.append(errors)
    if not stages:
        raise _NoFit("The study has no binary data for any free pair of the set. Fit all pairs at once.")
    template, held = request.template, {frozenset(pair) for pair in request.options.hold}
    if not request.options.adjust and all(frozenset((pair.i, pair.j)) in held for pair in template.pairs):
        audit = audit_set(request.study, _without_calculated(request.study, template), policy, suggest=False)
        if not _is_acceptable(audit):
            raise _NoFit(f"The pairs fitted to their binaries do not predict the mixture. {audit.findings[0].message}")
        return _without_calculated(request.study, template), in_stages(stages)
    parameters, errors = _fit(request, policy)
    return parameters, in_stages([*stages, errors])


def _without_calculated(study: Study, template: ParameterSet) -> ParameterSet:
    """The authors' calculated values belong to their parameters, not to ours."""
    return replace(template, datasets=tuple(name for name in template.datasets if not study.dataset(name).calculated))


def _to_be_adjusted(request: Request) -> tuple[ParameterSet, list[int]]:
    """Each held pair of a solvent and an ion varies with another solvent, so its own subsystem stays as it is."""
    template, held = request.template, {frozenset(pair) for pair in request.options.hold}
    if not request.options.adjust:
        return template, []
    solvents = [name for name in template.components if not request.study.component(name).ions]
    pairs, adjusted = list(template.pairs), []
    for k, pair in enumerate(pairs):
        others = [name for name in solvents if name not in (pair.i, pair.j)]
        if frozenset((pair.i, pair.j)) in held and len(others) == len(solvents) - 1 > 0:
            pairs[k] = replace(pair, k_solvent=pair.k_solvent or others[0], k_ij=0.0, k_ji=0.0)
            adjusted.append(k)
    if not adjusted:
        raise _NoFit("An adjustment needs two solvents, and solvent + ion pairs that are held or fitted in stages.")
    return replace(template, pairs=tuple(pairs)), adjusted


def _alphas(case: Case, options: FitOptions) -> dict[int, float] | None:
    if not case.mixture.model.has_alpha:
        return {}
    if options.alpha == "free":
        return None
    kinds = [REGRESSIONS[dataset.kind] for dataset in fitted_data(case.study, case.parameters)]
    alphas = {}
    for k, pair in enumerate(case.parameters.pairs):
        usable = isinstance(pair.alpha, float) and 0.0 < abs(pair.alpha) <= case.limits.extreme_alpha
        printed = pair.alpha if usable and all(kind.keeps_printed_alpha for kind in kinds) else None
        alphas[k] = float(
            options.alpha or (printed if isinstance(printed, float) else min(kind.alpha for kind in kinds))
        )
    return alphas


def _without_outliers(datasets: Sequence[Dataset], policy: Policy) -> tuple[list[Dataset], list[str]]:
    kept, sentences = [], []
    for dataset in datasets:
        rows = [outlier.point.row for outlier in outliers(dataset, policy.limits)] if dataset.kind == "sle" else []
        kept.append(replace(dataset, points=tuple(point for point in dataset.points if point.row not in rows)))
        if rows:
            sentences.append(f'The fit leaves out {words.rows(rows)} of dataset "{dataset.id}"; the audit does not.')
    return kept, sentences


def _is_acceptable(audit: SetAudit) -> bool:
    """Nor is a set that is only doubtful because it was not proved, or because an r or q was looked up."""
    doubts = (finding for finding in audit.findings if finding.severity == "doubtful")
    return audit.verdict != "inconsistent" and not any(
        f.code == "unproved" or "rests_on_assumption" in f.evidence for f in doubts
    )


def _free_pairs(request: Request, datasets: Sequence[Dataset]) -> tuple[list[int], list[str]]:
    held = {frozenset(pair) for pair in request.options.hold}
    mixtures = {
        frozenset(name for name, *x in zip(dataset.components, *point.liquids, strict=True) if any(x))
        for dataset in datasets
        for point in dataset.points
    }
    mixtures = {mixture.union(request.study.species(mixture)) for mixture in mixtures}
    free, unseen = [], []
    for k, pair in enumerate(request.template.pairs):
        names = frozenset((pair.i, pair.j))
        if names not in held:
            if any(names <= mixture for mixture in mixtures):
                free.append(k)
            else:
                unseen.append(f"{pair.i} + {pair.j}")
    if unseen and not request.is_replacement:
        raise _NoFit(f"No row of the data holds {words.listed(unseen)} together, so that cannot be fitted.")
    kept = f"No row of the data holds {words.listed(unseen)} together, so the printed values are kept there."
    return free, [kept] if unseen else []


def _why_none(request: Request, search: Search, best: Candidate | None) -> str:
    opening = f"None of {search.starts} starts led to a set that passes the audit."
    if best is None:
        return f"{opening} The model had no finite value at the data."
    faults = [finding.message for finding in best.audit.findings if finding.severity != "note"]
    ways = ["check the data and the stated miscibility", "try another model"]
    ways += ["let alpha vary"] if search.unknowns.alphas else []
    ways += ["release the held pairs"] if request.options.hold else []
    if len(search.constraints.extremes_K) > 1 and not search.unknowns.varies:
        ways.append("let the parameters depend on temperature")
    return f"{opening} The nearest failed so: {' '.join(faults[:2])} You could {', or '.join(ways)}."


def _document(parameters: ParameterSet, fit: Fit) -> dict[str, Any]:
    origin = "Fitted by auditor." if fit.original is None else f'Re-fitted by auditor to replace set "{fit.original}".'
    return set_document(parameters) | {"note": " ".join([origin, *fit.warnings])}

"""Fitting the sets that were asked for, and the study that holds those that pass."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy
from auditor.fitting._fewer_data import fit_what_can_be
from auditor.fitting._from_facts import Kept, fit_to_facts
from auditor.fitting._grounds import in_sentences
from auditor.fitting._one_fit import NoFit, fit_at_once
from auditor.fitting._staged import fit_in_stages
from auditor.fitting._standard_errors import StandardErrors
from auditor.fitting.requests import Request, has_data
from auditor.fitting.result import Fit, Refit
from auditor.study.description import ParameterSet, Study
from auditor.study.validation.rewriting import set_document, with_sets


@dataclass(frozen=True)
class Fitted:
    fit: Fit
    parameters: ParameterSet | None  # None when the fit failed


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
    template, parameters, failure, offered = request.template, None, None, None
    try:
        fit = fit_in_stages if request.options.staged else fit_at_once if request.is_replacement else fit_what_can_be
        parameters, errors = (fit if has_data(request.study, request.template) or request.obstacle else fit_to_facts)(
            request, policy
        )
    except NoFit as reason:
        failure, errors = str(reason), StandardErrors([], [], [])
        offered = set_document(reason.offered) if isinstance(reason, Kept) else None
    outcome = Fit(
        id=template.id,
        model=template.model,
        original=template.id if request.is_replacement else None,
        failure=failure,
        estimates=errors.estimates,
        correlations=errors.correlations,
        warnings=[*in_sentences(errors.grounds), *errors.warnings],
        pairs=list(errors.grounds),
        offered=offered,
        options=asdict(request.options) | {"hold": [list(pair) for pair in request.options.hold]},
    )
    return Fitted(outcome, parameters)


def _document(parameters: ParameterSet, fit: Fit) -> dict[str, Any]:
    origin = "Fitted by auditor." if fit.original is None else f'Re-fitted by auditor to replace set "{fit.original}".'
    return set_document(parameters) | {"note": " ".join([origin, *fit.warnings])}

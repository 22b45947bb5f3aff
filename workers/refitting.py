"""Re-fitting sets and storing the new ones beside their originals, which never change."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks.policy import Policy
from auditor.equilibrium.warm_up import warm_up
from auditor.fitting.options import FitOptions
from auditor.fitting.refit import Fitted, fit_set, study_of
from auditor.fitting.requests import Request, request_to_replace
from auditor.store.database import Database, in_chunks
from auditor.store.evidence import NO_EVIDENCE, evidence_of
from auditor.store.jobs import check_not_cancelled
from auditor.store.loading import load_excerpts
from auditor.store.refits import StoredFit
from auditor.store.sets import StoredSet
from workers.auditing import settle_jobs
from workers.fault import Fault, describe_error
from workers.processes import PROCESS_DIED, map_batches, process_count
from workers.saving_fits import store_fits

_FITTING_A_SET_S = 1.0


def fit_all(requests: Sequence[tuple[Request, Policy]], jobs: int | None) -> Iterator[Fitted | str]:
    """For each request in order its outcome, or what went wrong."""
    if requests:
        warm_up()
    processes = process_count(len(requests) * _FITTING_A_SET_S, len(requests), jobs)
    for results in map_batches(_fit_each, in_chunks(requests, 1), processes, lambda _: PROCESS_DIED):
        yield from results


def refit_stored_sets(
    database: Database, wanted: Sequence[StoredSet], policy: Policy, jobs: int | None = None, by_worker: bool = False
) -> Iterator[StoredFit | Fault]:
    """One outcome for each set, fitted with the default options and stored. Safe to repeat."""
    for chunk in in_chunks(wanted, 64):
        requests = [_request(database, stored) for stored in chunk]
        found = evidence_of(database, chunk, policy)
        evidence = [found.get(stored.number, NO_EVIDENCE) for stored in chunk]
        results = fit_all([(r, each.applied_to(policy)) for r, each in zip(requests, evidence, strict=True)], jobs)
        for stored, request, seen, result in zip(chunk, requests, evidence, results, strict=True):
            outcome = _stored(database, stored._replace(evidence_hash=seen.digest), request, result, policy, by_worker)
            if not by_worker:
                settle_jobs(database, "refit", [stored], [outcome], policy)
            yield outcome


def _stored(
    database: Database, original: StoredSet, request: Request, result: Fitted | str, policy: Policy, by_worker: bool
) -> StoredFit | Fault:
    if isinstance(result, str):
        return Fault(original.file, original.name, result, "re-fitted")

    def check_job(_saved: list[StoredFit]) -> None:
        with database.reading() as connection:
            check_not_cancelled(connection, "refit", [original.number] if by_worker else [])

    new = study_of(request.study, [result], f"{original.file} (re-fit)")
    fit = StoredFit(original.source_id, original.number, None, True, result.fit.to_dict(), original.evidence_hash)
    # It has no file, so its place is its original: a later re-fit of that becomes its next revision.
    return store_fits(database, new, [fit], policy, f"re-fit of set {original.number}", check_job)[0]


def _request(database: Database, stored: StoredSet) -> Request:
    study = load_excerpts(database, [stored.number])[stored.source_id].build()
    request = request_to_replace(study, study.sets[0], FitOptions())
    return replace(request, temperature_K=stored.temperature_K, pressure_kPa=stored.pressure_kPa)


def _fit_each(requests: Sequence[tuple[Request, Policy]]) -> list[Fitted | str]:
    results: list[Fitted | str] = []
    for request, policy in requests:
        try:
            results.append(fit_set(request, policy))
        except Exception as error:
            results.append(describe_error(error))
    return results

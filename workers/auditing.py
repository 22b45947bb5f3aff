"""Auditing stored sets and storing the results. Every way of running an audit comes through here."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from auditor.checks.policy import Policy
from auditor.store.audits import AuditKey, AuditRecord, key_of, keys_with_audits, save_audits
from auditor.store.database import Database, in_chunks
from auditor.store.errors import Outdated
from auditor.store.evidence import NO_EVIDENCE, SetEvidence, evidence_of, snapshot_of
from auditor.store.jobs import JobKind, check_not_cancelled, mark_failed, settle
from auditor.store.loading import load_excerpts
from auditor.store.sets import StoredSet
from workers._tasks import AuditOrder, audit_orders
from workers.fault import Fault
from workers.processes import PROCESS_DIED, batch_size, map_batches, process_count

_AUDITING_A_SET_S = 0.015


def audit_stored_sets(
    database: Database,
    wanted: Sequence[StoredSet],
    policy: Policy,
    jobs: int | None = None,
    again: bool = False,
    by_worker: bool = False,
) -> Iterator[list[StoredSet | Fault]]:
    """Give each set a current audit at its `temperature_K` and `pressure_kPa`; yield them in order, by batches.

    An audit that is already stored is used, unless `again`. Running this twice, or twice at once, is safe.
    Unless a worker holds them, the sets' jobs are settled here, and a fault marks its set as failed.
    """
    # An audit is filed under the evidence that it saw. If more comes meanwhile, it is stale as it is stored.
    evidence = evidence_of(database, wanted, policy)
    wanted = [stored._replace(evidence_hash=evidence.get(stored.number, NO_EVIDENCE).digest) for stored in wanted]
    to_compute = _first_with_each_key(wanted, set() if again else keys_with_audits(database, wanted, policy))
    processes = process_count(len(to_compute) * _AUDITING_A_SET_S, len(to_compute), jobs)
    if to_compute:
        from auditor.equilibrium.warm_up import warm_up

        warm_up()  # once here, or each process would compile for itself
    batches = list(in_chunks(range(len(wanted)), len(wanted) or 1 if by_worker else batch_size(len(wanted), processes)))
    work = [[wanted[index] for index in batch if index in to_compute] for batch in batches]
    orders = (_orders(database, sets, evidence) for sets in work)
    computed = map_batches(partial(audit_orders, policy), orders, processes, lambda _: PROCESS_DIED)
    errors: dict[AuditKey, str] = {}
    try:
        for batch, sets, results in zip(batches, work, computed, strict=True):
            by_key = dict(zip(map(key_of, sets), results, strict=True))
            errors |= {key: error for key, error in by_key.items() if isinstance(error, str)}
            fresh = {key: record for key, record in by_key.items() if isinstance(record, AuditRecord)}
            members = [wanted[index] for index in batch]
            try:
                with database.writing() as connection:
                    if by_worker:
                        check_not_cancelled(connection, "audit", [stored.number for stored in members])
                    seen = [evidence[stored.number] for stored in members if stored.number in evidence]
                    if seen and not all(map(snapshot_of(database, connection).still_says, seen)):
                        raise Outdated  # it may quote a study that has been deleted
                    outcomes = _save(database, members, fresh, errors, policy)
                if not by_worker:
                    settle_jobs(database, "audit", members, outcomes, policy)
            except Outdated:
                anew = audit_stored_sets(database, members, policy, 1, again, by_worker)
                outcomes = [outcome for each in anew for outcome in each]
            yield outcomes
    finally:
        computed.close()


def settle_jobs(
    database: Database, kind: JobKind, members: Sequence[StoredSet], outcomes: Sequence[object], policy: Policy
) -> None:
    errors = {stored.number: o.error for stored, o in zip(members, outcomes, strict=True) if isinstance(o, Fault)}
    settle(database, kind, [stored.number for stored in members if stored.number not in errors], policy)
    mark_failed(database, kind, errors, policy)


def _first_with_each_key(wanted: Sequence[StoredSet], done: set[AuditKey]) -> set[int]:
    first: dict[AuditKey, int] = {}
    for index, stored in enumerate(wanted):
        first.setdefault(key_of(stored), index)
    return {index for key, index in first.items() if key not in done}


def _orders(database: Database, sets: Sequence[StoredSet], evidence: Mapping[int, SetEvidence]) -> list[AuditOrder]:
    excerpts = load_excerpts(database, [stored.number for stored in sets]) if sets else {}
    return [
        AuditOrder(excerpts[s.source_id], s.name, s.temperature_K, s.pressure_kPa, evidence.get(s.number, NO_EVIDENCE))
        for s in sets
    ]


def _save(
    database: Database,
    batch: Sequence[StoredSet],
    fresh: dict[AuditKey, AuditRecord],
    errors: dict[AuditKey, str],
    policy: Policy,
) -> list[StoredSet | Fault]:
    saved = iter(save_audits(database, [s for s in batch if key_of(s) not in errors], fresh, policy))
    return [Fault(s.file, s.name, errors[key_of(s)]) if key_of(s) in errors else next(saved) for s in batch]

"""Storing what a fit gave: its sets, their audits and the link to what was fitted, all or nothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from auditor.checks.policy import Policy
from auditor.store.audits import AuditRecord, key_of, save_audits
from auditor.store.database import Database
from auditor.store.evidence import NO_EVIDENCE, SetEvidence, snapshot_of
from auditor.store.importing import import_fitted
from auditor.store.records import StudyRecord, study_record
from auditor.store.refits import StoredFit, save_fits
from auditor.store.sets import StoredSet, sets_of_sources
from auditor.study.description import Study
from workers._tasks import audit_one
from workers.auditing import audit_stored_sets
from workers.fault import Fault

_Audits = dict[str, tuple[SetEvidence, AuditRecord]]  # by the hash of the input


def store_fits(
    database: Database,
    study: Study | None,
    fits: Sequence[StoredFit],
    policy: Policy,
    place: str | None = None,
    before_commit: Callable[[list[StoredFit]], None] = lambda _: None,
) -> list[StoredFit]:
    """`study` holds the new sets of these fits of one source. Gives the fits with the numbers of their sets.

    Raises Deleted if that source is gone. `place` stands for the path of a study that has no file.
    """
    record = study_record(study) if study else None
    if record and place:
        record = replace(record, source=record.source | {"path": place, "identity_hash": place})
    audits = _audits(database, study, record, policy) if study and record else {}  # before any lock is taken
    with database.writing(alone=True):
        new = (
            sets_of_sources(database, [import_fitted(database, record, fits[0].source_id).source_id]) if record else []
        )
        unaudited = _save_audits(database, new, audits, policy)
        numbers = {stored.name: stored.number for stored in new}
        saved = [each._replace(new=numbers.get(each.fit["id"])) for each in fits]
        save_fits(database, saved, policy)
        before_commit(saved)
    for outcome in (outcome for batch in audit_stored_sets(database, unaudited, policy, jobs=1) for outcome in batch):
        if isinstance(outcome, Fault):
            raise RuntimeError(str(outcome))
    return saved


def _audits(database: Database, study: Study, record: StudyRecord, policy: Policy) -> _Audits:
    compounds = {row["name"]: row["compound"] for row in record.rows["components"]}
    with database.reading() as connection:
        snapshot = snapshot_of(database, connection)
    audits = {}
    for parameters, row in zip(study.sets, record.rows["sets"], strict=True):
        held = {compounds[name] for name in parameters.components}
        evidence = snapshot.about(held, study.doi) if policy.literature else NO_EVIDENCE
        audits[row["input_hash"]] = evidence, audit_one(study, parameters.id, policy, evidence)
    return audits


def _save_audits(database: Database, new: Sequence[StoredSet], audits: _Audits, policy: Policy) -> list[StoredSet]:
    """Gives the sets that still need one, as when their evidence has just been removed."""
    with database.reading() as connection:
        snapshot = snapshot_of(database, connection)
    valid = {key: each for key, each in audits.items() if snapshot.still_says(each[0])}
    audited = [
        stored._replace(evidence_hash=valid[stored.input_hash][0].digest, temperature_K=None, pressure_kPa=None)
        for stored in new
        if stored.input_hash in valid
    ]
    save_audits(database, audited, {key_of(stored): valid[stored.input_hash][1] for stored in audited}, policy)
    return [stored for stored in new if stored.input_hash not in valid]

"""Storing audits and reading them back. Sets with the same input share one audit."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import import_module
from typing import Any

from sqlalchemy import Connection, Table, bindparam, delete, insert, select, update

from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.store.database import Database, in_chunks
from auditor.store.errors import Deleted, Outdated
from auditor.store.sets import StoredSet, still_stored
from auditor.store.tables import AS_STATED, AUDIT_KEY, audits, findings, policies, sets, uses
from auditor.version import __version__

# With the policy and the checks, these columns decide an audit.
_OF_A_KEY = ("input_hash", "requested_temperature_k", "requested_pressure_kpa", "evidence_hash")
AuditKey = tuple[str, float, float, str]

_RESULTS_AT_ONCE = 100


@dataclass(frozen=True)
class AuditRecord:
    audit: dict[str, Any]
    findings: list[dict[str, Any]]
    uses: list[dict[str, Any]]


def key_of(stored: StoredSet) -> AuditKey:
    return stored.input_hash, stored.temperature_K or AS_STATED, stored.pressure_kPa or AS_STATED, stored.evidence_hash


def keys_with_audits(database: Database, wanted: Iterable[StoredSet], policy: Policy) -> set[AuditKey]:
    with database.reading() as connection:
        return set(_current_audits(connection, map(key_of, wanted), policy))


def save_audits(
    database: Database, batch: Sequence[StoredSet], fresh: Mapping[AuditKey, AuditRecord], policy: Policy
) -> list[StoredSet]:
    """Store the fresh audits, and make the audit of its key each set's latest. Safe to repeat."""
    with database.writing() as connection:
        numbers = [stored.number for stored in batch]
        if still_stored(connection, numbers) != set(numbers):
            raise Deleted
        if fresh:
            _upsert_audits(connection, fresh, policy)
        found = _current_audits(connection, map(key_of, batch), policy)
        if any(key_of(stored) not in found for stored in batch):
            raise Outdated
        if fresh:
            records = {found[key]["audit_id"]: record for key, record in fresh.items()}
            _replace_rows(connection, findings, {number: record.findings for number, record in records.items()})
            _replace_rows(connection, uses, {number: record.uses for number, record in records.items()})
        audited = [stored._replace(**found[key_of(stored)]) for stored in batch]
        links = [{"number": stored.number, "audit": stored.audit_id} for stored in sorted(audited)]
        if links:
            link = update(sets).where(sets.c.id == bindparam("number")).values(audit_id=bindparam("audit"))
            connection.execute(link, links)
    return audited


def results_of(database: Database, audited: Sequence[StoredSet]) -> Iterator[str]:
    """Each set as `audit --json` prints it. The stored text is passed on unparsed, for speed."""
    for chunk in in_chunks(audited, _RESULTS_AT_ONCE):
        query = select(audits.c.id, audits.c.result).where(audits.c.id.in_({s.audit_id for s in chunk}))
        with database.reading() as connection:
            results = {row.id: row.result for row in connection.execute(query)}
        for stored in chunk:
            if stored.audit_id not in results:
                raise Deleted
            yield f'{{"file":{json.dumps(stored.file)},{results[stored.audit_id][1:]}'


def stored_policies(database: Database) -> dict[str, dict[str, Any]]:
    """By hash, as a policy file would hold them."""
    with database.reading() as connection:
        return {row.hash: json.loads(row.document) for row in connection.execute(select(policies))}


def policies_without_literature(connection: Connection) -> set[str]:
    """Their hashes."""
    return {
        row.hash for row in connection.execute(select(policies)) if not json.loads(row.document).get("literature", 1)
    }


def _current_audits(connection: Connection, keys: Iterable[AuditKey], policy: Policy) -> dict[AuditKey, dict[str, Any]]:
    """For each key that has an audit, the fields that it gives a StoredSet."""
    summary = ("verdict", "reasons", "not_checked", "policy_hash", "checks_version", "support", "tested_by")
    query = select(*audits.c[(*_OF_A_KEY, "id", *summary)]).where(
        audits.c.policy_hash == policy.digest, audits.c.checks_version == CHECKS_VERSION
    )
    return {
        (row.input_hash, row.requested_temperature_k, row.requested_pressure_kpa, row.evidence_hash): {
            name: getattr(row, name) for name in summary
        }
        | {"audit_id": row.id, "evidence_seen": row.evidence_hash}
        for chunk in in_chunks([input_hash for input_hash, *_ in keys])
        for row in connection.execute(query.where(audits.c.input_hash.in_(chunk)))
    }


def save_policy(connection: Connection, policy: Policy) -> None:
    connection.execute(
        insert_on_conflict(connection, policies).on_conflict_do_nothing(),
        {"hash": policy.digest, "document": json.dumps(policy.to_dict())},
    )


def _upsert_audits(connection: Connection, fresh: Mapping[AuditKey, AuditRecord], policy: Policy) -> None:
    save_policy(connection, policy)
    shared = {
        "policy_hash": policy.digest,
        "checks_version": CHECKS_VERSION,
        "auditor_version": __version__,
        "audited_at": datetime.now(UTC),
    }
    # In order of key, so that two writers cannot each hold a row that the other waits for.
    rows = [fresh[key].audit | shared | dict(zip(_OF_A_KEY, key, strict=True)) for key in sorted(fresh)]
    statement = insert_on_conflict(connection, audits)
    renewed = {name: statement.excluded[name] for name in rows[0] if name not in AUDIT_KEY}
    connection.execute(statement.on_conflict_do_update(index_elements=AUDIT_KEY, set_=renewed), rows)


def _replace_rows(connection: Connection, table: Table, by_audit: Mapping[int, list[dict[str, Any]]]) -> None:
    connection.execute(delete(table).where(table.c.audit_id.in_(by_audit)))
    if rows := [row | {"audit_id": audit_id} for audit_id, own in by_audit.items() for row in own]:
        connection.execute(insert(table), rows)


def insert_on_conflict(connection: Connection, table: Table) -> Any:
    """Both databases have ON CONFLICT, and SQLAlchemy gives each its own, equal, statement for it."""
    return import_module(f"sqlalchemy.dialects.{connection.dialect.name}").insert(table)

"""Finding stored sets, each with the summary of its latest audit."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, Table, and_, func, null, or_, select

from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.store.database import Database, in_chunks
from auditor.store.tables import AS_STATED, audits, refits, sets, sources, uses
from auditor.store.uses import asked_in_words

LARGEST_ID = 2**31 - 1


class StoredSet(NamedTuple):
    """From `audit_id` on, the fields are those of the latest audit, and None where there is none."""

    number: int
    name: str
    model: str
    system: str
    input_hash: str
    source_id: int
    file: str
    revision: int
    is_current: bool
    audit_id: int | None
    verdict: str | None
    reasons: str | None
    not_checked: int | None
    policy_hash: str | None
    checks_version: int | None
    temperature_K: float | None  # the one that was requested, in place of the set's own
    replaces: int | None  # the number of the set of which this is a re-fit
    support: str | None = None  # None also for an audit of a release that did not say
    evidence_seen: str | None = None  # the hash of the curator's evidence that the audit was held to
    evidence_hash: str = ""  # and of what there is on its pairs now
    pressure_kPa: float | None = None  # as `temperature_K`
    tested_by: str | None = None  # the detail of `support`; None also for an audit from before there were uses
    # Of a set that was chosen by use: where that was judged. Verdict, reasons and support are then the use's.
    use_conditions: str | None = None


class PastAudit(NamedTuple):
    number: int
    revision: int
    audit_id: int
    audited_at: datetime
    verdict: str
    reasons: str
    policy_hash: str
    checks_version: int
    temperature_K: float | None
    support: str | None = None
    pressure_kPa: float | None = None
    tested_by: tuple[str, ...] = ()
    added_evidence: tuple[str, ...] = ()  # the curator's sources that it was held to

    @property
    def asked_for(self) -> str:
        return asked_in_words(self.temperature_K, self.pressure_kPa)


_REQUESTED_K = func.nullif(audits.c.requested_temperature_k, AS_STATED)
_REQUESTED_KPA = func.nullif(audits.c.requested_pressure_kpa, AS_STATED)
_FITS = refits.alias("fits")
JOINED = sets.join(sources).outerjoin(audits, audits.c.id == sets.c.audit_id)


def _selected(judged: Table, conditions: ColumnElement[Any]) -> Select[Any]:
    """The fields of a StoredSet, with the verdict and its grounds from that table."""
    return select(
        *sets.c["id", "name", "model", "system", "input_hash", "source_id"],
        *sources.c["file", "revision", "is_current"],
        audits.c.id,
        *judged.c["verdict", "reasons"],
        *audits.c["not_checked", "policy_hash", "checks_version"],
        _REQUESTED_K,
        select(func.max(_FITS.c.original_set_id)).where(_FITS.c.new_set_id == sets.c.id).scalar_subquery(),
        judged.c.support,
        audits.c.evidence_hash,
        sets.c.evidence_hash,
        _REQUESTED_KPA,
        judged.c.tested_by,
        conditions,
    ).order_by(sets.c.id)


SETS = _selected(audits, null()).select_from(JOINED)


def sets_for(use: str) -> Select[Any]:
    """Those that were judged for it, each with that verdict in place of its own."""
    joined = JOINED.join(uses, and_(uses.c.audit_id == audits.c.id, uses.c.use == use))
    return _selected(uses, uses.c.conditions).select_from(joined)


def chosen_sets(verdict: str | None, support: str | None, use: str | None) -> Select[Any]:
    """Current ones. A use without a verdict means the sets that are consistent for it."""
    query, judged = (sets_for(use), uses) if use else (SETS, audits)
    wanted = {"verdict": verdict or (use and "consistent"), "support": support}
    return query.where(sources.c.is_current, *(judged.c[name] == value for name, value in wanted.items() if value))


def audited_sets(
    database: Database, verdict: str | None = None, support: str | None = None, use: str | None = None
) -> list[StoredSet]:
    """The sets of current revisions that have been audited."""
    return find_sets(database, sets.c.audit_id.is_not(None), among=chosen_sets(verdict, support, use))


def count_without_uses(database: Database) -> int:
    """The current sets whose audit is from before there were uses."""
    is_old = sources.c.is_current, sets.c.audit_id.is_not(None), audits.c.tested_by.is_(None)
    with database.reading() as connection:
        return connection.execute(select(func.count()).select_from(JOINED).where(*is_old)).scalar_one()


def unaudited_sets(database: Database) -> list[StoredSet]:
    return find_sets(database, sources.c.is_current, sets.c.audit_id.is_(None))


def unaudited_sets_of(database: Database, study_id: int) -> list[StoredSet]:
    return find_sets(database, sources.c.is_current, sources.c.study_id == study_id, sets.c.audit_id.is_(None))


def current_sets(database: Database) -> list[StoredSet]:
    return find_sets(database, sources.c.is_current)


def stale_sets(database: Database, policy: Policy) -> list[StoredSet]:
    """The sets of current revisions whose audit is missing, or was made with another policy, checks or evidence."""
    return find_sets(database, *is_stale(policy))


def count_current(database: Database) -> int:
    with database.reading() as connection:
        return connection.execute(
            select(func.count()).select_from(sets.join(sources)).where(sources.c.is_current)
        ).scalar_one()


def count_stale(database: Database, policy: Policy) -> int:
    with database.reading() as connection:
        return connection.execute(select(func.count()).select_from(JOINED).where(*is_stale(policy))).scalar_one()


def sets_of_sources(database: Database, source_ids: Sequence[int]) -> list[StoredSet]:
    return [found for chunk in in_chunks(source_ids) for found in find_sets(database, sets.c.source_id.in_(chunk))]


def sets_numbered(database: Database, numbers: Sequence[int]) -> list[StoredSet]:
    possible = [number for number in numbers if number <= LARGEST_ID]
    return [found for chunk in in_chunks(possible) for found in find_sets(database, sets.c.id.in_(chunk))]


def still_stored(connection: Connection, numbers: Sequence[int]) -> set[int]:
    chunks = in_chunks(numbers)
    return {n for chunk in chunks for n in connection.scalars(select(sets.c.id).where(sets.c.id.in_(chunk)))}


def sets_named(database: Database, name: str) -> list[StoredSet]:
    return find_sets(database, sources.c.is_current, sets.c.name == name)


def history_of(database: Database, stored: StoredSet) -> list[PastAudit]:
    """Every audit of the sets with this id in any revision of the study, oldest revision first."""
    study = select(sources.c.study_id).where(sources.c.id == stored.source_id).correlate(None)
    query = (
        select(
            sets.c.id,
            sources.c.revision,
            *audits.c["id", "audited_at", "verdict", "reasons", "policy_hash", "checks_version"],
            _REQUESTED_K,
            audits.c.support,
            _REQUESTED_KPA,
            *audits.c["tested_by", "evidence"],
        )
        .select_from(sets.join(sources).join(audits, audits.c.input_hash == sets.c.input_hash))
        .where(sources.c.study_id == study.scalar_subquery(), sets.c.name == stored.name)
        .order_by(sources.c.revision, audits.c.id)
    )
    with database.reading() as connection:
        found = [
            PastAudit._make([*row, tuple(tests.split(", ") if tests else ()), tuple(json.loads(evidence or "{}"))])
            for *row, tests, evidence in connection.execute(query)
        ]
    return [past._replace(audited_at=in_utc(past.audited_at)) for past in found]


def in_utc(moment: datetime) -> datetime:
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)  # SQLite keeps no zone


def is_stale(policy: Policy) -> tuple[ColumnElement[bool], ...]:
    outdated = [audits.c.policy_hash != policy.digest, audits.c.checks_version != CHECKS_VERSION]
    outdated += [audits.c.evidence_hash != sets.c.evidence_hash] if policy.literature else []
    return sources.c.is_current, or_(sets.c.audit_id.is_(None), *outdated)


def find_sets(database: Database, *conditions: Any, among: Select[Any] = SETS) -> list[StoredSet]:
    with database.reading() as connection:
        return [StoredSet._make(row) for row in connection.execute(among.where(*conditions))]

"""Sets that are new, or whose verdict has changed, since the last digest."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from sqlalchemy import and_, func, or_, select, update

from auditor.checks.result import Verdict
from auditor.store.audits import insert_on_conflict, policies_without_literature
from auditor.store.database import Database
from auditor.store.tables import audits, digested, jobs, sets, sources


class News(NamedTuple):
    number: int
    file: str
    name: str
    system: str
    study_id: int
    verdict: Verdict
    reasons: str
    support: str | None
    before: str | None  # the verdict that was last told, for this id in any revision of the study
    without_literature: bool
    evidence: Mapping[str, str]  # each source that was added, replaced or removed since then, and which of these
    only_evidence: bool  # nothing else has changed that the audit depends on
    tested_by: str | None = None


_LONGEST_NAME = 600  # characters that an index can hold; an earlier release stored longer ids
_THEN = audits.alias("told")
_TERMS = ("input_hash", "policy_hash", "checks_version", "requested_temperature_k", "requested_pressure_kpa")
_TOLD = and_(digested.c.study_id == sources.c.study_id, digested.c.name == func.substr(sets.c.name, 1, _LONGEST_NAME))
_AUDITED = sets.join(sources).join(audits, audits.c.id == sets.c.audit_id)
# Audits with the same verdict are among them, so that the next change is set against the latest.
_AUDITED_ANEW = (
    select(sets.c.id, sources.c.file, *sets.c["name", "system"], sources.c.study_id)
    .add_columns(*audits.c["verdict", "reasons", "support"], digested.c.verdict.label("before"))
    .add_columns(sets.c.audit_id, audits.c.policy_hash, audits.c.evidence, audits.c.tested_by)
    .add_columns(_THEN.c.policy_hash.label("policy_then"), _THEN.c.evidence.label("evidence_then"))
    .add_columns(and_(*(audits.c[name] == _THEN.c[name] for name in _TERMS)).label("same_terms"))
    .select_from(_AUDITED.outerjoin(digested, _TOLD).outerjoin(_THEN, _THEN.c.id == digested.c.audit_id))
    .where(
        sources.c.is_current,
        or_(digested.c.audit_id.is_distinct_from(audits.c.id), digested.c.verdict != audits.c.verdict),
    )
    .order_by(sets.c.id)
)


@contextmanager
def untold_news(database: Database) -> Iterator[tuple[list[News], bool]]:
    """And whether any job has newly failed. It counts as told only if the block ends without an error."""
    with database.writing(alone=True) as connection:
        rows = connection.execute(_AUDITED_ANEW).all()
        alone = policies_without_literature(connection)
        untold = update(jobs).where(jobs.c.state == "failed", jobs.c.is_told.is_(None)).values(is_told=True)
        has_failures = bool(connection.execute(untold).rowcount)
        if rows:
            statement = insert_on_conflict(connection, digested)
            renewed = {name: statement.excluded[name] for name in ("verdict", "audit_id")}
            connection.execute(
                statement.on_conflict_do_update(index_elements=["study_id", "name"], set_=renewed),
                [
                    {name: getattr(row, name) for name in ("study_id", *renewed)} | {"name": row.name[:_LONGEST_NAME]}
                    for row in rows
                ],
            )
        # Last, so that a write that fails leaves no digest that the next round would repeat.
        yield [_news(row, alone) for row in rows if row.verdict != row.before], has_failures


def _news(row: Any, without_literature: set[str]) -> News:
    changes = {}
    if row.before and not without_literature & {row.policy_hash, row.policy_then}:
        then, now = json.loads(row.evidence_then or "{}"), json.loads(row.evidence or "{}")
        changes = {
            source: "added" if source not in then else "replaced" if source in now else "removed"
            for source in sorted(then | now)
            if then.get(source) != now.get(source)
        }
    return News._make([*row[:9], row.policy_hash in without_literature, changes, bool(row.same_terms), row.tested_by])

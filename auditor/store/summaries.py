"""What lists of many sets show, without reading whole audits."""

import json
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import case, exists, func, or_, select

from auditor.store.database import Database, in_chunks
from auditor.store.jobs import job_states
from auditor.store.sets import LARGEST_ID, StoredSet, chosen_sets, in_utc
from auditor.store.tables import audits, findings, refits, sets, sources, uses

_BY_VERDICT = case({"inconsistent": 0, "doubtful": 1, "consistent": 2}, value=audits.c.verdict, else_=3)
ORDERS: dict[str, Any] = {
    "newest": sets.c.id.desc(),
    "oldest": sets.c.id,
    "verdict": _BY_VERDICT,
    "system": func.lower(sets.c.system),
    "model": sets.c.model,
}
_SEARCHED = (sets.c.name, sets.c.system, *sources.c["title", "file", "citation", "doi"], audits.c.reasons)


class StoredSource(NamedTuple):
    id: int
    title: str
    file: str
    note: str | None
    revision: int
    is_current: bool
    imported_at: datetime
    withdrawn_with: int | None = None


def search_sets(
    database: Database,
    text: str,
    verdict: str | None,
    model: str | None,
    order: str,
    offset: int,
    limit: int | None,
    support: str | None = None,
    use: str | None = None,
) -> tuple[int, list[StoredSet]]:
    """How many current sets match, and some of them. Each word must be in a name, a source or a finding's code."""
    conditions = [or_(*(column.icontains(word, autoescape=True) for column in _SEARCHED)) for word in text.split()]
    conditions += [sets.c.model == model] if model else []
    matching = chosen_sets(verdict, support, use).where(*conditions).order_by(None)
    page = matching.order_by(ORDERS[order], sets.c.id).offset(offset).limit(limit)
    with database.reading() as connection:
        total = connection.execute(matching.with_only_columns(func.count())).scalar_one()
        return total, [StoredSet._make(row) for row in connection.execute(page)]


def findings_of(database: Database, audit_ids: Collection[int]) -> dict[int, list[tuple[str, str, str]]]:
    """The code, severity and message of each, by audit."""
    found = defaultdict(list)
    query = select(*findings.c["audit_id", "code", "severity", "message"]).order_by(findings.c.position)
    with database.reading() as connection:
        for chunk in in_chunks(list(audit_ids)):
            for audit_id, code, severity, message in connection.execute(query.where(findings.c.audit_id.in_(chunk))):
                found[audit_id].append((code, severity, message))
    return found


def uses_of(database: Database, audit_ids: Collection[int]) -> dict[int, dict[str, tuple[str, str]]]:
    """The verdict and support of each use, by audit."""
    found: dict[int, dict[str, tuple[str, str]]] = defaultdict(dict)
    query = select(*uses.c["audit_id", "use", "verdict", "support"])
    with database.reading() as connection:
        for chunk in in_chunks(list(audit_ids)):
            for audit_id, use, verdict, support in connection.execute(query.where(uses.c.audit_id.in_(chunk))):
                found[audit_id][use] = verdict, support
    return found


def sources_numbered(database: Database, ids: Collection[int]) -> dict[int, StoredSource]:
    chunks = in_chunks([number for number in ids if 0 < number <= LARGEST_ID])
    return {source.id: source for chunk in chunks for source in _sources(database, sources.c.id.in_(chunk), None)}


def latest_sources(database: Database, limit: int) -> list[StoredSource]:
    """Without those that hold a re-fit which auditor made for a stored set."""
    of_refit = exists().where(sets.c.source_id == sources.c.id, refits.c.new_set_id == sets.c.id, refits.c.automatic)
    return _sources(database, sources.c.is_current & ~of_refit, limit)


def current_revision(database: Database, source_id: int) -> int | None:
    study = select(sources.c.study_id).where(sources.c.id == source_id).correlate(None)
    return next((each.id for each in _sources(database, sources.c.study_id.in_(study) & sources.c.is_current, 1)), None)


def header_of(database: Database, source_id: int) -> dict[str, Any]:
    """Its study file without components, data and sets. Empty if it was deleted."""
    with database.reading() as connection:
        return dict(json.loads(connection.scalar(select(sources.c.document).filter_by(id=source_id)) or "{}"))


def _sources(database: Database, condition: Any, limit: int | None) -> list[StoredSource]:
    query = select(*sources.c[StoredSource._fields]).where(condition).order_by(sources.c.id.desc()).limit(limit)
    with database.reading() as connection:
        found = [StoredSource._make(row) for row in connection.execute(query)]
    return [source._replace(imported_at=in_utc(source.imported_at)) for source in found]


class Unaudited(NamedTuple):
    number: int
    id: str
    system: str
    file: str
    has_failed: bool
    why: str


def without_verdict(database: Database, among: Sequence[StoredSet]) -> list[Unaudited]:
    """So that no view looks cleaner than its study is."""
    lacking = [stored for stored in among if not stored.audit_id]
    states = job_states(database, "audit", [stored.number for stored in lacking]) if lacking else {}
    errors = {number: job.error for number, job in states.items() if job.state == "failed"}
    return [
        Unaudited(
            each.number,
            each.name,
            each.system,
            each.file,
            each.number in errors,
            f"the audit failed: {errors[each.number]}" if each.number in errors else "not yet audited",
        )
        for each in lacking
    ]

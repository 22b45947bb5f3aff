"""Re-fits: which stored set replaces which, and how it was fitted."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, delete, exists, select, update

from auditor.checks.policy import CHECKS_VERSION, Policy
from auditor.store.audits import insert_on_conflict, save_policy
from auditor.store.database import Database, in_chunks
from auditor.store.errors import Deleted
from auditor.store.json import strict_json
from auditor.store.sets import StoredSet, find_sets, still_stored
from auditor.store.tables import audits, datasets, refits, set_datasets, sets, sources

_STANDING = sources.c["is_current", "withdrawn_with"]
_LATER = refits.alias("later")
# Evidence that is put back as it was calls for a fit anew, or the one made meanwhile would stay current.
_SUPERSEDED = exists().where(
    _LATER.c.original_set_id == refits.c.original_set_id,
    _LATER.c.id > refits.c.id,
    _LATER.c.automatic,
    _LATER.c.policy_hash == refits.c.policy_hash,
    _LATER.c.evidence_hash != refits.c.evidence_hash,
)


class StoredFit(NamedTuple):
    source_id: int
    original: int | None  # None for a new model fitted to the data
    new: int | None  # None where no set was found
    automatic: bool  # with the default options, for a set that failed its audit
    fit: dict[str, Any]
    evidence_hash: str = ""  # of the curator's evidence that it was held to


def save_fits(database: Database, fits: Sequence[StoredFit], policy: Policy) -> None:
    """Safe to repeat, also twice at once."""
    with database.writing(alone=True) as connection:
        save_policy(connection, policy)
        for stored in fits:
            origin = connection.execute(select(*_STANDING).where(sources.c.id == stored.source_id)).first()
            if origin is None or (stored.new is not None and not still_stored(connection, [stored.new])):
                raise Deleted
            request = [*stored[:4], stored.fit["id"], stored.fit["options"], policy.digest, CHECKS_VERSION]
            request += [stored.evidence_hash] if stored.evidence_hash else []
            row = {
                "request_hash": hashlib.sha256(json.dumps(request, sort_keys=True).encode()).hexdigest(),
                "source_id": stored.source_id,
                "original_set_id": stored.original,
                "new_set_id": stored.new,
                "automatic": stored.automatic,
                "policy_hash": policy.digest,
                "checks_version": CHECKS_VERSION,
                "evidence_hash": stored.evidence_hash,
                "fitted_at": datetime.now(UTC),
                "failure": stored.fit["failure"],
                "fit": strict_json(stored.fit),
            }
            connection.execute(delete(refits).where(refits.c.request_hash == row["request_hash"], _SUPERSEDED))
            connection.execute(insert_on_conflict(connection, refits).on_conflict_do_nothing(), row)
            if stored.new is not None:
                _follow_origin(connection, stored, origin.is_current, origin.withdrawn_with)


def _follow_origin(connection: Connection, stored: StoredFit, is_current: bool, withdrawn_with: int | None) -> None:
    """The study that was fitted may have been withdrawn or revised while the fit ran."""
    new = connection.execute(
        select(*sources.c["id", "study_id"]).join_from(sets, sources).where(sets.c.id == stored.new)
    ).one()
    revisions = update(sources).where(sources.c.study_id == new.study_id)
    if stored.automatic and (is_current or withdrawn_with is not None):
        # An equal re-fit of an earlier revision may have been retired with that revision.
        connection.execute(revisions.values(is_current=sources.c.id == new.id, withdrawn_with=None))
    elif stored.automatic:
        origins = select(refits.c.source_id).where(refits.c.new_set_id == stored.new)
        latest = sources.c.is_current | sources.c.withdrawn_with.is_not(None)
        if not connection.scalar(select(exists().where(sources.c.id.in_(origins), latest))):
            connection.execute(revisions.where(sources.c.id == new.id).values(is_current=False))
    if withdrawn_with is not None:
        connection.execute(
            revisions.where(sources.c.is_current).values(is_current=False, withdrawn_with=withdrawn_with)
        )


def fits_replacing(database: Database, numbers: Sequence[int]) -> dict[int, StoredFit]:
    """For each of these sets, its latest re-fit; a failed attempt only where none succeeded."""
    found = sorted(_fits(database, refits.c.original_set_id, numbers), key=lambda stored: stored.new is not None)
    return {stored.original: stored for stored in found if stored.original is not None}


def fits_giving(database: Database, numbers: Sequence[int]) -> dict[int, StoredFit]:
    """For each of these sets that auditor fitted, how."""
    return {stored.new: stored for stored in _fits(database, refits.c.new_set_id, numbers) if stored.new is not None}


def sets_to_refit(
    database: Database, policy: Policy, numbers: Sequence[int] | None = None, asked: bool = False
) -> list[StoredSet]:
    """Sets that may have something to be fitted to, are not re-fits, are untried and, unless `asked`, failed."""
    tried = exists().where(
        refits.c.original_set_id == sets.c.id,
        refits.c.automatic,
        refits.c.policy_hash == policy.digest,
        refits.c.checks_version == CHECKS_VERSION,
        refits.c.evidence_hash == (sets.c.evidence_hash if policy.literature else ""),
        ~_SUPERSEDED,
    )
    measured = exists().where(
        set_datasets.c.set_id == sets.c.id, set_datasets.c.dataset_id == datasets.c.id, ~datasets.c.calculated
    )
    failed = audits.c.verdict.is_not(None) if asked else audits.c.verdict != "consistent"
    # Support is that of the least tested pair, so a larger set may be mended though it has none.
    on_record = audits.c.support.in_(("literature", "prediction")) | (audits.c.tested_by != "")
    on_record |= sets.c.system.like("% + % + %")
    wanted = (
        failed,
        measured | on_record if policy.literature else measured,
        ~tried,
        ~exists().where(refits.c.new_set_id == sets.c.id),
    )
    if numbers is None:
        seen = audits.c.evidence_hash == (sets.c.evidence_hash if policy.literature else "")
        return find_sets(database, sources.c.is_current, audits.c.policy_hash == policy.digest, seen, *wanted)
    return [found for chunk in in_chunks(numbers) for found in find_sets(database, sets.c.id.in_(chunk), *wanted)]


def _fits(database: Database, column: ColumnElement[Any], numbers: Sequence[int]) -> list[StoredFit]:
    query = select(*refits.c["source_id", "original_set_id", "new_set_id", "automatic", "fit"]).order_by(refits.c.id)
    with database.reading() as connection:
        return [
            StoredFit(row.source_id, row.original_set_id, row.new_set_id, row.automatic, json.loads(row.fit))
            for chunk in in_chunks(numbers)
            for row in connection.execute(query.where(column.in_(chunk)))
        ]

"""Taking a study out of sight, which can be undone, or out of the database for good."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, delete, exists, func, or_, select, update

from auditor.literature.doi import same_doi
from auditor.store import tables as t
from auditor.store._own_facts import remove_own_facts
from auditor.store.database import Database, in_chunks
from auditor.store.operating import path_hash
from auditor.store.sets import LARGEST_ID

_FORGOTTEN = "a deleted study"


class StoredStudy(NamedTuple):
    id: int
    number: int  # of its latest revision, as the web page counts
    title: str
    file: str
    revisions: int
    doi: str | None


def studies_called(database: Database, word: str) -> list[StoredStudy]:
    """By the number of a revision; or else by DOI, file or title, which its re-fits may share."""
    is_number = word.isascii() and word.isdigit() and len(word) <= len(str(LARGEST_ID)) and int(word) <= LARGEST_ID
    named = or_(func.lower(t.sources.c.doi) == word.lower(), t.sources.c.file == word, t.sources.c.title == word)
    named &= ~t.sources.c.id.in_(select(t.sets.c.source_id).join(t.refits, t.refits.c.new_set_id == t.sets.c.id))
    wanted = select(t.sources.c.study_id).where(t.sources.c.id == int(word) if is_number else named).correlate(None)
    query = select(*t.sources.c["study_id", "id", "title", "file", "revision", "doi"]).where(
        t.sources.c.study_id.in_(wanted)
    )
    with database.reading() as connection:
        return list(
            {
                row.study_id: StoredStudy(*row) for row in connection.execute(query.order_by(t.sources.c.revision))
            }.values()
        )


def withdraw(database: Database, study_id: int) -> bool:
    """With its re-fits. False if it was withdrawn already."""
    with database.writing(alone=True) as connection:
        theirs = t.sources.c.study_id.in_(_with_refits(connection, study_id)) & t.sources.c.is_current
        return bool(
            connection.execute(
                update(t.sources).where(theirs).values(is_current=False, withdrawn_with=study_id)
            ).rowcount
        )


def bring_back(database: Database, study_id: int) -> bool:
    """False if it was not withdrawn."""
    theirs = or_(
        t.sources.c.withdrawn_with == study_id,
        (t.sources.c.study_id == study_id) & t.sources.c.withdrawn_with.is_not(None),
    )
    with database.writing(alone=True) as connection:
        return bool(
            connection.execute(update(t.sources).where(theirs).values(is_current=True, withdrawn_with=None)).rowcount
        )


def delete_study(database: Database, study_id: int) -> bool:
    """With its revisions, paper, re-fits and facts. False if a reader kept SQLite's log from emptying."""
    with database.writing(alone=True, exclusive=True) as connection:
        studies = _with_refits(connection, study_id)
        revisions = connection.execute(select(t.sources).where(t.sources.c.study_id.in_(studies))).all()
        _forget_facts(database, connection, studies, revisions)
        _delete_rows(connection, studies)
        hashes = [path_hash(each.path) for each in revisions]
        connection.execute(delete(t.refused_files).where(t.refused_files.c.path_hash.in_(hashes)))
    if not database.is_sqlite:
        return True
    with database.reading() as connection:  # deleted rows stay in free pages, and in the log
        connection.exec_driver_sql("VACUUM")
        return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]


def _with_refits(connection: Connection, study_id: int) -> list[int]:
    """Re-fits hold a copy of its data, and so do theirs."""
    studies, latest = {study_id}, [study_id]
    while latest:
        own = select(t.sources.c.id).where(t.sources.c.study_id.in_(latest)).correlate(None)
        fitted = (
            t.sets.c.id.in_(select(each.c.new_set_id).where(each.c.source_id.in_(own)))
            for each in (t.refits, t.bulk_fits)
        )
        latest = sorted(
            set(connection.scalars(select(t.sources.c.study_id).join_from(t.sets, t.sources).where(or_(*fitted))))
            - studies
        )
        studies.update(latest)
    return sorted(studies)


def _forget_facts(database: Database, connection: Connection, studies: Sequence[int], revisions: Sequence[Any]) -> None:
    """Audits of other sets that were held to those facts quote them, and so go too."""
    names = remove_own_facts(database, connection, revisions)
    remaining = set(connection.scalars(select(t.evidence_sources.c.name)))
    of_others = connection.scalars(select(t.sources.c.doi).where(t.sources.c.study_id.not_in(studies)).distinct())
    # Its facts may have been removed before.
    names |= {same_doi(each.doi) for each in revisions} - remaining - set(map(same_doi, of_others))
    past = update(t.evidence_changes).where(t.evidence_changes.c.name.in_(names - remaining))
    connection.execute(past.values(name=_FORGOTTEN))
    held = connection.execute(select(*t.audits.c["id", "evidence"]).where(t.audits.c.evidence != ""))
    _delete_audits(connection, [number for number, seen in held.all() if names & json.loads(seen).keys()])


def _delete_rows(connection: Connection, studies: Sequence[int]) -> None:
    sources = select(t.sources.c.id).where(t.sources.c.study_id.in_(studies))

    def ids(table: Any) -> Select[Any]:
        return select(table.c.id).where(table.c.source_id.in_(sources))

    others = t.sets.alias("others")
    is_shared = exists().where(others.c.input_hash == t.audits.c.input_hash, others.c.source_id.not_in(sources))
    theirs = t.audits.c.input_hash.in_(select(t.sets.c.input_hash).where(t.sets.c.source_id.in_(sources)))
    _delete_audits(connection, connection.scalars(select(t.audits.c.id).where(theirs, ~is_shared)).all())
    for table in (t.refits, t.bulk_fits):
        connection.execute(
            delete(table).where(or_(table.c.source_id.in_(sources), table.c.new_set_id.in_(ids(t.sets))))
        )
    for table in (t.jobs, t.pairs, t.set_datasets, t.set_components):
        connection.execute(delete(table).where(table.c.set_id.in_(ids(t.sets))))
    for table in (t.data_points, t.dataset_components):
        connection.execute(delete(table).where(table.c.dataset_id.in_(ids(t.datasets))))
    for table in (t.paper_readings, t.applied_tables, t.sets, t.datasets, t.miscibility, t.components):
        connection.execute(delete(table).where(table.c.source_id.in_(sources)))
    for table in (t.paper_files, t.digested, t.sources):
        connection.execute(delete(table).where(table.c.study_id.in_(studies)))
    connection.execute(delete(t.studies).where(t.studies.c.id.in_(studies)))
    connection.execute(
        delete(t.miscibility_tables).where(t.miscibility_tables.c.hash.not_in(select(t.applied_tables.c.table_hash)))
    )


def _delete_audits(connection: Connection, numbers: Sequence[int]) -> None:
    for chunk in in_chunks(numbers):
        for table in (t.sets, t.digested):
            connection.execute(update(table).where(table.c.audit_id.in_(chunk)).values(audit_id=None))
        for table in (t.findings, t.uses):
            connection.execute(delete(table).where(table.c.audit_id.in_(chunk)))
        connection.execute(delete(t.audits).where(t.audits.c.id.in_(chunk)))

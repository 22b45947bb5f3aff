"""Uploaded papers: their files, the tables found in them, and the answers by which each revision was read.

A paper that gives no study yet is stored as an empty one, so that it is numbered, listed and deleted like any other.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import PurePath

from pydantic import TypeAdapter
from sqlalchemy import Connection, delete, insert, select

from auditor.checks.policy import Policy
from auditor.formats.grid import Document
from auditor.store.database import Database
from auditor.store.errors import Deleted, Overtaken
from auditor.store.evidence import hash_of
from auditor.store.importing import Imported, import_study
from auditor.store.json import strict_json
from auditor.store.records import StudyRecord, study_record
from auditor.store.sets import LARGEST_ID
from auditor.store.tables import paper_files, paper_readings, sources
from auditor.study.description import Study


@dataclass(frozen=True)
class Paper:
    # By the hash of each file's bytes, with the article first. They are never found anew, since answers count tables.
    documents: Mapping[str, Document]
    answers: Mapping[str, str]
    temperature_K: float | None = None  # for sets with neither a temperature nor data
    pressure_kPa: float | None = None  # for sets with no data


@dataclass(frozen=True)
class StoredPaper:
    paper: Paper
    source_id: int
    study_id: int
    is_current: bool
    path: str
    content_hash: str

    def holds(self, record: StudyRecord) -> bool:
        """A later release may read the same files and answers otherwise."""
        plain = record.source["content_hash"]
        return self.content_hash in (plain, hash_of([plain, self.study_id]))


def file_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def has_paper(database: Database, source_id: int) -> bool:
    with database.reading() as connection:
        return bool(connection.scalar(select(paper_readings.c.source_id).filter_by(source_id=source_id)))


def paper_of(database: Database, source_id: int) -> StoredPaper | None:
    if not 0 < source_id <= LARGEST_ID:
        return None
    query = select(paper_readings, *sources.c["study_id", "is_current", "path", "content_hash"]).join(sources)
    with database.reading() as connection:
        if not (row := connection.execute(query.where(sources.c.id == source_id)).first()):
            return None
        files = select(*paper_files.c["hash", "found"]).filter_by(study_id=row.study_id)
        found = {each.hash: each.found for each in connection.execute(files)}
    if not found:
        raise Deleted
    documents = {each: _documents().validate_python(json.loads(found[each])) for each in json.loads(row.files)}
    paper = Paper(documents, json.loads(row.answers), row.temperature_k, row.pressure_kpa)
    return StoredPaper(paper, source_id, row.study_id, row.is_current, row.path, row.content_hash)


def paper_with(database: Database, hashes: Iterable[str]) -> StoredPaper | None:
    """As these files were last read."""
    query = select(sources.c.id).join(paper_readings).where(paper_readings.c.files_hash == _files_hash(hashes))
    last_first = sources.c.is_current.desc(), sources.c.withdrawn_with.is_(None), sources.c.id.desc()
    with database.reading() as connection:
        source_id = connection.scalar(query.order_by(*last_first).limit(1))
    return paper_of(database, source_id) if source_id else None


def content_of(database: Database, study_id: int, digest: str) -> bytes:
    with database.reading() as connection:
        content = connection.scalar(select(paper_files.c.content).filter_by(study_id=study_id, hash=digest))
    if content is None:
        raise Deleted
    return bytes(content)


def paper_record(paper: Paper, study: Study | None) -> StudyRecord:
    if study:
        return study_record(study)
    article = next(iter(paper.documents.values()))
    title = article.title or PurePath(article.file).stem
    record = study_record(Study(article.file, title, (), doi=article.doi, document={"format": 1, "title": title}))
    # Nothing but their files tells two empty studies apart.
    own = dict.fromkeys(("content_hash", "identity_hash", "path"), _files_hash(paper.documents))
    return replace(record, source=record.source | own)


def import_paper(
    database: Database,
    record: StudyRecord,
    paper: Paper,
    contents: Mapping[str, bytes],
    earlier: StoredPaper | None,
    audit_by: Policy,
) -> Imported:
    """As a revision of `earlier`, if that is still as it was read. `contents` has the files that it lacks."""
    with database.writing(alone=True) as connection:
        if earlier:
            _check_unchanged(connection, earlier)
            own = {"path": earlier.path, "content_hash": _own_hash(connection, record, earlier.study_id)}
            record = replace(record, source=record.source | own, revises=earlier.study_id)
        imported = import_study(database, record, audit_by)
        study_id = connection.scalar(select(sources.c.study_id).filter_by(id=imported.source_id))
        held = set(connection.scalars(select(paper_files.c.hash).filter_by(study_id=study_id)))
        for digest in paper.documents.keys() - held:
            found = {"found": strict_json(asdict(paper.documents[digest])), "content": contents[digest]}
            connection.execute(insert(paper_files), {"study_id": study_id, "hash": digest} | found)
        connection.execute(delete(paper_readings).filter_by(source_id=imported.source_id))
        connection.execute(insert(paper_readings), {"source_id": imported.source_id} | _reading_row(paper))
    return imported


def _reading_row(paper: Paper) -> dict[str, object]:
    return {
        "files_hash": _files_hash(paper.documents),
        "files": strict_json(list(paper.documents)),
        "answers": strict_json(dict(paper.answers)),
        "temperature_k": paper.temperature_K,
        "pressure_kpa": paper.pressure_kPa,
    }


def _check_unchanged(connection: Connection, earlier: StoredPaper) -> None:
    query = select(paper_readings, sources.c.is_current).join(sources).where(sources.c.id == earlier.source_id)
    if not (row := connection.execute(query).mappings().first()):
        raise Deleted
    expected = _reading_row(earlier.paper) | {"is_current": earlier.is_current}
    if any(row[key] != value for key, value in expected.items()):
        raise Overtaken


def _own_hash(connection: Connection, record: StudyRecord, study_id: int) -> str:
    """Answers may give just what another study holds. The result is still a revision of this one."""
    plain: str = record.source["content_hash"]
    own = hash_of([plain, study_id])
    query = select(*sources.c["content_hash", "study_id"]).where(sources.c.content_hash.in_([plain, own]))
    holders = {each.content_hash: each.study_id for each in connection.execute(query)}
    return own if own in holders or holders.get(plain, study_id) != study_id else plain


def _files_hash(hashes: Iterable[str]) -> str:
    return hash_of(sorted(hashes))


@cache
def _documents() -> TypeAdapter[Document]:
    return TypeAdapter(Document)

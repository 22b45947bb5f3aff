"""Writing the report of stored audits, a few sets at a time."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from auditor.checks._result import set_audit_from_dict
from auditor.formats._policy_file import policy_from_dict
from auditor.store._audits import results_of, stored_policies
from auditor.store._database import Database, in_chunks
from auditor.store._loading import load_excerpts
from auditor.store._sets import StoredSet
from reports._entry import ReportEntry
from reports._site import write_report

_SETS_AT_ONCE = 64


def report_stored_sets(
    database: Database, audited: Sequence[StoredSet], directory: Path, progress: Callable[[], None]
) -> Path:
    return write_report(directory, _entries(database, audited), progress)


def _entries(database: Database, audited: Sequence[StoredSet]) -> Iterator[ReportEntry]:
    policies = {
        digest: policy_from_dict(document, database.name) for digest, document in stored_policies(database).items()
    }
    for batch in in_chunks(audited, _SETS_AT_ONCE):
        excerpts = load_excerpts(database, {stored.number for stored in batch})
        studies = {
            (source_id, file): replace(excerpts[source_id], file=file).build()
            for source_id, file in {(stored.source_id, stored.file) for stored in batch}
        }
        for stored, result in zip(batch, results_of(database, batch), strict=True):
            audit = set_audit_from_dict(json.loads(result))
            yield ReportEntry(studies[stored.source_id, stored.file], audit, policies[audit.policy_hash])

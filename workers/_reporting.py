"""Writing the report of stored audits, a few sets at a time."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from auditor.checks._policy import Policy
from auditor.checks._result import set_audit_from_dict
from auditor.fitting._result import fit_from_dict
from auditor.formats._policy_file import policy_from_dict
from auditor.store._audits import results_of, stored_policies
from auditor.store._database import Database, in_chunks
from auditor.store._loading import load_excerpts
from auditor.store._refits import fits_giving, fits_replacing
from auditor.store._sets import StoredSet, sets_numbered
from reports._entry import ReportEntry
from reports._site import write_report

_SETS_AT_ONCE = 64


def report_stored_sets(
    database: Database, audited: Sequence[StoredSet], directory: Path, progress: Callable[[], None]
) -> Path:
    return write_report(directory, _entries(database, audited), progress)


def _entries(database: Database, audited: Sequence[StoredSet]) -> Iterator[ReportEntry]:
    """A re-fit whose original is there too appears only beside that."""
    policies = {
        digest: policy_from_dict(document, database.name) for digest, document in stored_policies(database).items()
    }
    replaced = fits_replacing(database, [stored.number for stored in audited])
    beside = {stored.new for stored in replaced.values()}
    for batch in in_chunks(
        [stored for stored in audited if stored.number not in beside or stored.number in replaced], _SETS_AT_ONCE
    ):
        numbers = [fit.new for stored in batch if (fit := replaced.get(stored.number)) and fit.new]
        refits = [stored for stored in sets_numbered(database, numbers) if stored.audit_id]
        new = dict(zip((stored.number for stored in refits), _alone(database, refits, policies), strict=True))
        for stored, entry in zip(batch, _alone(database, batch, policies), strict=True):
            if (fit := replaced.get(stored.number)) is None:
                yield entry
            elif fit.new is None:
                yield replace(entry, failed_fit=fit_from_dict(fit.fit))
            else:
                yield replace(entry, refit=new.get(fit.new))


def _alone(database: Database, batch: Sequence[StoredSet], policies: Mapping[str, Policy]) -> Iterator[ReportEntry]:
    numbers = [stored.number for stored in batch]
    excerpts, fits = load_excerpts(database, numbers), fits_giving(database, numbers)
    studies = {
        (source_id, file): replace(excerpts[source_id], file=file).build()
        for source_id, file in {(stored.source_id, stored.file) for stored in batch}
    }
    for stored, result in zip(batch, results_of(database, batch), strict=True):
        audit = set_audit_from_dict(json.loads(result))
        fit = fit_from_dict(fits[stored.number].fit) if stored.number in fits else None
        yield ReportEntry(studies[stored.source_id, stored.file], audit, policies[audit.policy_hash], fit)

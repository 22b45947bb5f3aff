"""Stored audits as the subjects of a report."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from auditor.checks.policy import Policy, with_library
from auditor.checks.result import set_audit_from_dict
from auditor.fitting.result import Fit, fit_from_dict
from auditor.formats.paper_files.copies import Copies
from auditor.formats.policy_file import policy_from_dict
from auditor.store.audits import results_of, stored_policies
from auditor.store.database import Database, in_chunks
from auditor.store.evidence import library_in
from auditor.store.loading import load_excerpts, set_documents
from auditor.store.refits import fits_giving, fits_replacing
from auditor.store.sets import StoredSet, sets_numbered, sets_of_sources
from auditor.store.summaries import findings_of, sources_numbered, uses_of, without_verdict
from reports.entry import NONE_FOUND, ReportEntry, Subjects, Summary
from reports.selection import grouped
from workers.copies import copies_of

_SETS_AT_ONCE = 64
_MOST_PAPERS = 12


def subjects_of(database: Database, wanted: Sequence[StoredSet]) -> Subjects:
    """A re-fit whose original is there too appears only beside that."""
    audited = [stored for stored in wanted if stored.audit_id]
    lacking = [
        (str(each.number), each.id, each.system, each.file, each.why) for each in without_verdict(database, wanted)
    ]
    replaced = fits_replacing(database, [stored.number for stored in audited])
    beside = {stored.new for stored in replaced.values()}
    shown = [stored for stored in audited if stored.number not in beside or stored.number in replaced]
    new = sets_numbered(database, [number for number in beside if number])
    refits = {stored.number: stored for stored in new if stored.audit_id}
    policies = _policies(database)
    found = findings_of(database, {stored.audit_id for stored in shown if stored.audit_id})
    sources = sources_numbered(database, {stored.source_id for stored in shown})
    uses = uses_of(database, {stored.audit_id for stored in shown if stored.audit_id})

    def refit_of(stored: StoredSet) -> StoredSet | None:
        return refits.get(replaced[stored.number].new or 0) if stored.number in replaced else None

    def failed_fit_of(stored: StoredSet) -> Fit | None:
        fit = replaced.get(stored.number)
        return fit_from_dict(fit.fit) if fit and fit.new is None else None

    def summary(stored: StoredSet) -> Summary:
        refit = refit_of(stored)
        return Summary(
            *(stored.number, stored.name, stored.model, stored.system, sources[stored.source_id].title, stored.file),
            verdict=str(stored.verdict),
            findings=found[stored.audit_id or 0],
            not_checked=stored.not_checked or 0,
            support=stored.support,
            refit=refit.verdict if refit else NONE_FOUND if failed_fit_of(stored) else None,
            uses=uses[stored.audit_id or 0],
        )

    def load(positions: Sequence[int]) -> Iterator[ReportEntry]:
        for batch in in_chunks([shown[position] for position in positions], _SETS_AT_ONCE):
            others = _alone(database, [refit for stored in batch if (refit := refit_of(stored))], policies)
            for stored, entry in zip(batch, _alone(database, batch, policies), strict=True):
                yield replace(entry, refit=next(others) if refit_of(stored) else None, failed_fit=failed_fit_of(stored))

    used = {str(stored.policy_hash): policies[str(stored.policy_hash)] for stored in shown}
    papers = _whole_papers(database, wanted, {stored.source_id for stored in shown})
    copies = {
        (sources[stored.source_id].title, stored.file): papers[stored.source_id]
        for stored in shown
        if stored.source_id in papers
    }
    return Subjects([summary(stored) for stored in shown], load, used, lacking, copies)


def _whole_papers(
    database: Database, wanted: Sequence[StoredSet], source_ids: set[int]
) -> dict[int, Callable[[], Copies | None]]:
    """Among many studies none gets a page of its own, so none is looked at."""
    if len(source_ids) > _MOST_PAPERS:
        return {}

    def compared(source_id: int) -> Copies | None:
        return copies_of(database, [source_id]).get(source_id)

    numbers = {stored.number for stored in wanted}
    by_source = grouped(sets_of_sources(database, sorted(source_ids)), lambda stored: stored.source_id)
    whole = {key: [each.number for each in own] for key, own in by_source.items() if not own[0].replaces}
    return {
        source_id: cache(partial(compared, source_id))
        for source_id, own in whole.items()
        if numbers.issuperset(own) and any("table" in each for each in set_documents(database, own[:_SETS_AT_ONCE]))
    }


def entries_of(database: Database, audited: Sequence[StoredSet]) -> Iterator[ReportEntry]:
    """Each by itself, with no re-fit beside it."""
    policies = _policies(database)
    for batch in in_chunks(audited, _SETS_AT_ONCE):
        yield from _alone(database, batch, policies)


def _policies(database: Database) -> dict[str, Policy]:
    library = library_in(database)
    return {
        digest: with_library(policy_from_dict(text, database.name), library)
        for digest, text in stored_policies(database).items()
    }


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
        study, policy = studies[stored.source_id, stored.file], policies[audit.policy_hash]
        has_changed = policy.literature and (stored.evidence_seen or "") != stored.evidence_hash
        yield ReportEntry(study, audit, policy, fit, evidence_has_changed=has_changed)

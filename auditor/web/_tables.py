"""Stored studies, sets and audits as tables."""

from collections.abc import Mapping, Sequence

from auditor.checks.policy import Policy
from auditor.models.catalogue import MODELS
from auditor.store.jobs import JobState
from auditor.store.sets import PastAudit, StoredSet
from auditor.store.summaries import StoredSource
from auditor.store.support import support_kind, support_label
from reports.blocks import Alert, Block, Column, Heading, Inline, Link, Table
from reports.support import SUPPORT_COLUMN, TESTED_AGAINST, verdict_badge

_WHEN = "%Y-%m-%d %H:%M"


def source_table(sources: Sequence[StoredSource]) -> Table:
    rows: list[list[Inline]] = [
        [Link(source.title, f"/studies/{source.id}"), source.file, source.imported_at.strftime(_WHEN)]
        for source in sources
    ]
    return Table("The latest studies", [Column("Study"), Column("File"), Column("Stored (UTC)", True)], rows)


def set_table(caption: str, sets: Sequence[StoredSet], jobs: Mapping[int, JobState]) -> Table:
    rows = []
    for stored in sets:
        job = jobs.get(stored.number)
        verdict: Inline = verdict_badge(stored.verdict, stored.support) if stored.verdict else "not audited"
        support = _tested_against(stored.support, stored.tested_by) if stored.verdict and not job else ""
        why = (stored.reasons or "") + (f" ({stored.not_checked} not checked)" if stored.not_checked else "")
        if stored.use_conditions:
            why = f"at {stored.use_conditions}{': ' if stored.reasons else ''}{why}"
        if job:
            verdict, why = Alert("failed") if job.error else job.state, job.error or ""
        name, file = Link(stored.name, f"/sets/{stored.number}"), Link(stored.file, f"/studies/{stored.source_id}")
        rows.append([str(stored.number), verdict, support, name, MODELS[stored.model].label, stored.system, file, why])
    titles = ("Verdict", SUPPORT_COLUMN.title, "Set", "Model", "System", "File", "Findings")
    return Table(caption, [Column("No.", True), *map(Column, titles)], rows)


def _tested_against(support: str | None, tested_by: str | None) -> str:
    return TESTED_AGAINST.get(support_kind(support, tested_by)) or support_label(support, tested_by)


def history_table(history: Sequence[PastAudit]) -> list[Block]:
    rows: list[list[Inline]] = [
        [
            past.audited_at.strftime(_WHEN),
            Link(f"{past.revision} (no. {past.number})", f"/sets/{past.number}"),
            verdict_badge(past.verdict, past.support),
            _tested_against(past.support, ", ".join(past.tested_by)),
            past.reasons + (f" (at {past.asked_for}, as asked)" if past.asked_for else ""),
            "default" if past.policy_hash == Policy().digest else past.policy_hash[:8],
            str(past.checks_version),
        ]
        for past in history
    ]
    titles = ("Audited (UTC)", "Revision", "Verdict", SUPPORT_COLUMN.title, "Findings", "Policy")
    columns = map(Column, (*titles, "Version of the checks"))
    return [Heading(2, "History", "history"), Table("Every audit of this set", list(columns), rows)] if rows else []

"""A re-fit beside its original: verdicts, findings and deviations."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from auditor.checks.result import Deviation, SetAudit
from auditor.formats.remarks import says_predicted
from reports._estimates import estimate_blocks
from reports._evidence import evidence_of, label_of, value_of
from reports._pairing import SIDES
from reports.blocks import Badge, Block, Column, Heading, Inline, Paragraph, Reason, Table
from reports.entry import ReportEntry
from reports.selection import grouped, shown_measures
from reports.support import PREDICTED, SUPPORT_COLUMN, TESTED_AGAINST, verdict_badge
from reports.typography import dataset_named
from reports.uses.tables import old_and_new

_MOST_QUOTED = 3  # datasets, on the verdict card


def refit_remarks(entry: ReportEntry) -> list[str]:
    """For the verdict card."""
    if entry.refit is None:
        return [f"No acceptable replacement was found. {entry.failed_fit.failure}"] if entry.failed_fit else []
    audit = entry.refit.audit
    sentences = [f"A replacement was fitted, and is {audit.verdict}."]
    if audit.support not in (None, "data"):
        sentences.append(f"It was tested against {TESTED_AGAINST[audit.support]}.")
    if says_predicted(entry.refit.study.note_of(audit.id)):
        sentences.append(PREDICTED)
    changes = list(_changes(entry.audit, audit))
    sentences += changes[:_MOST_QUOTED]
    if len(changes) > _MOST_QUOTED:
        sentences.append("The other datasets are compared below.")
    if entry.refit.fit and entry.refit.fit.warnings:
        sentences.append("Read the warnings under “The re-fit” before using it.")
    return [" ".join(sentences), *(f"Re-fit: {one.message}" for one in audit.findings if one.severity != "note")]


def fit_blocks(entry: ReportEntry) -> Iterator[Block]:
    if entry.refit is not None:
        yield Heading(3, "The re-fit")
        yield _comparison(entry.audit, entry.refit.audit)
        yield from old_and_new(list(zip(SIDES, (entry.audit, entry.refit.audit), strict=True)))
        yield from _caveats(entry.audit, entry.refit.audit)
        yield from estimate_blocks(entry.refit, entry)
    elif entry.fit is not None:
        yield Heading(3, "The fit")
        yield from estimate_blocks(entry, None)


def _changes(original: SetAudit, refit: SetAudit) -> Iterator[str]:
    printed = {deviation.dataset: shown_measures(deviation) for deviation in original.deviations}
    for deviation in refit.deviations:
        before, measures = printed.get(deviation.dataset, {}), []
        for key, value in shown_measures(deviation).items():
            if isinstance(value, float):
                was = "none" if before.get(key) is None else value_of(key, before[key])
                if before.get(key) is not None and before["points"] != deviation.points:
                    was += f" over {before['points']} of the rows"
                measures.append(f"{label_of(key)} {value_of(key, value)} (as printed, {was})")
        if measures:
            yield f"On {dataset_named(deviation.dataset)}: {'; '.join(measures)}."


def _comparison(*audits: SetAudit) -> Table:
    rows: list[Sequence[Inline]] = [
        ["Verdict", "", *(verdict_badge(audit.verdict, audit.support) for audit in audits)],
        [SUPPORT_COLUMN.title, "", *(TESTED_AGAINST[audit.support] for audit in audits)],
    ]
    codes = dict.fromkeys(finding.code for audit in audits for finding in audit.findings)
    for k, code in enumerate(codes):
        rows.append(["" if k else "Findings", label_of(code), *(_severities(audit, code) for audit in audits)])
    rows += _deviation_rows(audits)
    columns = [Column(""), Column(""), *map(Column, SIDES)]
    note = "Points are the rows that a set could be compared with; its deviation is over those alone."
    return Table("The set as printed and its re-fit", columns, rows, note)


def _severities(audit: SetAudit, code: str) -> str:
    found = grouped((finding for finding in audit.findings if finding.code == code), lambda one: one.severity)
    return ", ".join(word if len(all_) == 1 else f"{word} ({len(all_)})" for word, all_ in found.items()) or "none"


def _deviation_rows(audits: Sequence[SetAudit]) -> Iterator[list[str]]:
    sides = [{deviation.dataset: shown_measures(deviation) for deviation in audit.deviations} for audit in audits]
    for dataset in dict.fromkeys(name for side in sides for name in side):
        label = f"Dataset “{dataset}”"
        for key in (field.name for field in fields(Deviation) if field.name != "dataset"):
            values = [side.get(dataset, {}).get(key) for side in sides]
            if any(value is not None for value in values):
                yield [label, label_of(key), *(value_of(key, value) for value in values)]
                label = ""


def _caveats(original: SetAudit, refit: SetAudit) -> Iterator[Block]:
    for finding in refit.findings:
        yield Reason(Badge(finding.severity), f"Re-fit: {finding.message}", evidence_of(finding))
    for label, own, shared in (
        ("Not checked", refit.not_checked, original.not_checked),
        ("Assumed", refit.assumptions, original.assumptions),
    ):
        yield from (Paragraph(f"{label} for the re-fit: {text}", quiet=True) for text in own if text not in shared)

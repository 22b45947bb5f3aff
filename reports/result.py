"""The result of one set on screen: its verdict, the reason and one figure, and then the evidence."""

from dataclasses import dataclass

from reports._content import evidence_for
from reports._first_page import Caveats, card_of, source_facts, with_the_worst_finding
from reports._method import method_blocks
from reports._review import review_paragraph
from reports._telling_figure import telling_figure
from reports.blocks import Block, Figure, Heading, Remarks, VerdictCard
from reports.documents import notes_on
from reports.entry import Subjects

_EVIDENCE = "set-1"


@dataclass(frozen=True)
class Result:
    title: str
    card: VerdictCard
    figure: Figure | None  # None where no figure shows the reason
    caveats: list[Remarks]
    review: str | None  # None for a set that auditor fitted, which has no authors to write to
    evidence: list[Block]


def result_of(subjects: Subjects) -> Result:
    """Of the first set."""
    summary, (entry,) = subjects.summaries[0], subjects.load([0])
    audit, details, caveats = entry.audit, evidence_for(entry, with_figures=True), Caveats()
    caveats.add(entry)
    card = with_the_worst_finding(card_of(entry, f"#{_EVIDENCE}", with_uses=True), "The evidence")
    reason = next((finding for finding in audit.findings if finding.severity != "note"), None)
    review = review_paragraph([summary], caveats.slips, bool(audit.not_checked or audit.assumptions))
    evidence = [
        Heading(2, "The evidence", _EVIDENCE),
        source_facts(entry.study, audit.file),
        *notes_on(entry, with_study=True),
        *details,
        *method_blocks([audit], {audit.policy_hash: entry.policy}, [summary]),
    ]
    figure = telling_figure(entry, details, reason)
    return Result(entry.study.title, card, figure, list(caveats.remarks(1)), None if entry.fit else review, evidence)

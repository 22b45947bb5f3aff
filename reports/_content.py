"""What a report says of one set, and in what order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from auditor.checks.result import SetAudit
from auditor.models.model import NotEvaluable
from reports._evidence import evidence_of
from reports._outline import DATA_TABLES, TOPICS
from reports._pairing import side_by_side
from reports._parameters import parameter_blocks
from reports._refits import fit_blocks
from reports.blocks import Badge, Block, Facts, Figure, Heading, Paragraph, Reason, Remarks, Table, figures_in
from reports.entry import ReportEntry
from reports.literature.boiling import subject_showing
from reports.topic import Source, Topic
from reports.typography import system
from reports.uses.record import USES_TOPIC

AS_PRINTED = (
    "The verdict is on the set as printed. Another reading is a guess: check it against the source, "
    "then correct the study and audit it again."
)


def name_of(entry: ReportEntry) -> str:
    return f"Set {entry.audit.id}: {entry.mixture.model.label} for {system(entry.audit.components)}"


def evidence_for(entry: ReportEntry, with_figures: bool) -> list[Block]:
    audit, of_topics = entry.audit, topic_blocks(entry, with_figures)
    blocks = topic_blocks(entry, with_figures, [USES_TOPIC])
    blocks += _section("Parameters", _tables_from(parameter_blocks, entry))
    blocks += _section("Findings and their evidence", _findings(audit, list(figures_in(of_topics))))
    blocks += of_topics
    if audit.suggestions:
        slips = [Reason(Badge("slip"), suggestion.message) for suggestion in audit.suggestions]
        blocks += _section("Suggestions", [*slips, Paragraph(AS_PRINTED, quiet=True)])
    blocks += fit_blocks(entry)
    blocks += _section("Comparison with the data", (b for source in DATA_TABLES for b in _tables_from(source, entry)))
    return blocks


def topic_blocks(entry: ReportEntry, with_figures: bool, topics: Sequence[Topic] = TOPICS) -> list[Block]:
    blocks = []
    for topic in topics:
        content = [block for source in topic.figures if with_figures for block in _figures_from(source, entry)]
        blocks += _section(topic.title, content + [b for source in topic.tables for b in _tables_from(source, entry)])
    return blocks


def _section(title: str, content: Iterable[Block]) -> list[Block]:
    blocks = list(content)
    return [Heading(3, title), *blocks] if blocks else []


def _figures_from(source: Source, entry: ReportEntry) -> Iterator[Block]:
    if entry.refit is None:
        return _blocks_from(source, entry)
    return side_by_side(partial(_blocks_from, source), entry, entry.refit)


def _tables_from(source: Source, entry: ReportEntry) -> Iterator[Block]:
    """Where two sets are shown, a table says whose it is."""
    for block in _blocks_from(source, entry):
        if entry.refit is not None and isinstance(block, Table):
            yield replace(block, caption=f"{block.caption} (set as printed)")
        else:
            yield block


def _blocks_from(source: Source, entry: ReportEntry) -> Iterator[Block]:
    try:
        yield from source(entry)
    except NotEvaluable as error:
        yield Paragraph(f"A figure is left out here, as the model cannot be evaluated: {error}.")


def _findings(audit: SetAudit, figures: Sequence[Figure]) -> Iterator[Block]:
    if not audit.findings:
        yield Paragraph("There are no findings.")
    for finding in audit.findings:
        shown = [("See the figure", each.title) for each in figures if each.subject == subject_showing(finding)]
        evidence = Facts([("Code", finding.code), *shown[:1], *evidence_of(finding).items])
        yield Reason(Badge(finding.severity), finding.message, evidence)
    for label, sentences in (("Not checked", audit.not_checked), ("Assumptions", audit.assumptions)):
        if sentences:
            yield Remarks(label, sentences)

"""What a report says, and in what order."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from itertools import count

from auditor._version import __version__
from auditor.checks._policy import DEFAULT_SEVERITIES, LIMIT_MEANINGS, Limits, Policy
from auditor.checks._result import VERDICTS, SetAudit, Verdict
from auditor.checks._words import listed
from auditor.models._model import NotEvaluable
from reports._blocks import (
    Alert,
    Badge,
    Block,
    Column,
    Document,
    Facts,
    Heading,
    Inline,
    Link,
    Paragraph,
    Reason,
    Table,
    VerdictCard,
)
from reports._entry import ReportEntry
from reports._evidence import facts_of
from reports._pairing import side_by_side
from reports._refits import fit_blocks, refit_remarks
from reports._selection import grouped
from reports._topics import TOPICS, Source
from reports._words import system

TITLE = "Audit of activity-coefficient parameters"
_AS_PRINTED = (
    "The verdict is on the set as printed. Another reading is a guess: check it against the source, "
    "then correct the study and audit it again."
)
_MEANINGS: dict[Verdict, str] = {
    "consistent": "None of the checks that could be made found a fault.",
    "doubtful": "Settle the following before relying on this set.",
    "inconsistent": "This set should not be used as printed.",
}


def report_on(entries: Sequence[ReportEntry], details: Sequence[Sequence[Block]]) -> Document:
    """Every verdict first, then the `details` of each set, then the method."""
    if not entries:
        return Document(TITLE, [Heading(1, TITLE), Paragraph("There are no parameter sets to report on.")])
    studies = grouped(range(len(entries)), lambda index: (entries[index].audit.file, entries[index].study.title))
    blocks: list[Block] = [Heading(1, TITLE), Paragraph(tally(Counter(e.audit.verdict for e in entries)))]
    for indices in studies.values():
        blocks += _source(entries[indices[0]])
        blocks += [_card(entries[index], f"#set-{index + 1}") for index in indices]
    for index in (index for indices in studies.values() for index in indices):
        entry = entries[index]
        blocks.append(Heading(2, _name(entry), f"set-{index + 1}", Badge(entry.audit.verdict)))
        blocks += [Paragraph(f"{entry.study.title} ({entry.audit.file})", quiet=True), *details[index]]
    title = f"Audit: {entries[0].study.title}" if len(studies) == 1 else TITLE
    return Document(title, [*blocks, *_method(entries)])


def evidence_for(entry: ReportEntry, with_figures: bool) -> list[Block]:
    blocks = list(_findings(entry.audit))
    if not with_figures:
        blocks.append(
            Paragraph(
                "A report of many sets has figures for the worst few only. To draw this set's, find "
                "its number with “auditor list” and run “auditor report --set NUMBER”.",
                quiet=True,
            )
        )
    blocks += fit_blocks(entry)
    for topic in TOPICS:
        content = [block for source in topic.figures if with_figures for block in _figures_from(source, entry)]
        content += [block for source in topic.tables for block in _tables_from(source, entry)]
        if content:
            blocks += [Heading(3, topic.title), *content]
    return blocks


def tally(verdicts: Mapping[Verdict, int]) -> str:
    total = sum(verdicts.values())
    found = [verdict for verdict in reversed(VERDICTS) if verdicts.get(verdict)]
    if total == 1:
        return f"One parameter set was audited. It is {found[0]}."
    shares = listed([f"{verdicts[verdict]:,} {verdict}" for verdict in found])
    return f"{total:,} parameter sets were audited: {shares if len(found) > 1 else f'all are {found[0]}'}."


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


def _name(entry: ReportEntry) -> str:
    return f"Set {entry.audit.id}: {entry.mixture.model.label} for {system(entry.audit.components)}"


def _source(entry: ReportEntry) -> Iterator[Block]:
    study = entry.study
    yield Heading(2, study.title)
    facts = {"Source": study.citation, "DOI": study.doi, "File": entry.audit.file, "Note": study.note}
    yield Facts([(label, text) for label, text in facts.items() if text])


def _card(entry: ReportEntry, target: str) -> VerdictCard:
    audit = entry.audit
    slips = [suggestion.message for suggestion in audit.suggestions]
    leads = {"Possible slip": [*slips, _AS_PRINTED] if slips else [], "Re-fit": refit_remarks(entry)}
    remarks = {
        "Fit warnings": entry.fit.warnings if entry.fit else [],
        "Not checked": audit.not_checked,
        "Assumptions": audit.assumptions,
    }
    return VerdictCard(
        Badge(audit.verdict),
        Link(_name(entry), target),
        _MEANINGS[audit.verdict],
        [Reason(Badge(finding.severity), finding.message) for finding in audit.findings],
        [(label, sentences) for label, sentences in remarks.items() if sentences],
        [(label, sentences) for label, sentences in leads.items() if sentences],
    )


def _findings(audit: SetAudit) -> Iterator[Block]:
    if audit.findings:
        yield Heading(3, "Findings and their evidence")
    for finding in audit.findings:
        evidence = Facts([("Code", finding.code), *facts_of(finding.evidence).items])
        yield Reason(Badge(finding.severity), finding.message, evidence)


def _method(entries: Sequence[ReportEntry]) -> Iterator[Block]:
    yield Heading(2, "Method, and how to repeat this audit", "method")
    yield Paragraph(
        "Equal activities are not enough for equilibrium: the Gibbs energy of mixing, gM, must also lie "
        "nowhere below the common tangent of the liquids. The checks therefore examine the shape of gM/RT, "
        "after Marcilla, Reyes-Labarta and Olaya, Fluid Phase Equilib. 433 (2017) 243. A verdict is the "
        "worst severity among its findings; notes do not count. The same input, policy and version of the "
        f"checks give the same result. This report was written by auditor {__version__}."
    )
    policies = {entry.audit.policy_hash: entry.policy for entry in entries}
    numbers = dict(zip(policies, count(1)))
    for digest, policy in policies.items():
        yield _policy_table(policy, f"Policy {numbers[digest]}", digest)
    titles = ("File", "Set", "Policy", "Version of the checks", "Input hash (SHA-256)")
    audits = [entry.audit for entry in entries]
    rows = [[a.file, a.id, str(numbers[a.policy_hash]), str(a.checks_version), a.input_hash] for a in audits]
    yield Table("What was audited", [Column(title) for title in titles], rows)


def _policy_table(policy: Policy, name: str, digest: str) -> Table:
    defaults = asdict(Limits())
    rows: list[list[Inline]] = [
        [
            key,
            f"{value:.12g}" if value == defaults[key] else Alert(f"{value:.12g} (changed)"),
            LIMIT_MEANINGS[key],
        ]
        for key, value in asdict(policy.limits).items()
    ]
    for code, severity in sorted(policy.severities.items()):
        usual = DEFAULT_SEVERITIES.get(code)
        rows.append([code, Alert(f"{severity} (set)"), f"the severity of this finding, by default {usual}"])
    kind = "the default limits and severities" if policy == Policy() else "changed from the default"
    columns = [Column("Setting"), Column("Value", numeric=True), Column("Meaning")]
    return Table(f"{name}: {kind}", columns, rows, f"Policy hash: {digest}")

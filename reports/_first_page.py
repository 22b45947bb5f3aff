"""The first page of a study: verdicts, reasons, what was not checked, and a paragraph for a review."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from auditor.checks.phrases import listed
from auditor.checks.result import USE_WORDS, VERDICTS
from auditor.study.description import Study
from reports._content import AS_PRINTED, name_of
from reports._refits import refit_remarks
from reports._review import review_paragraph
from reports.blocks import Badge, Block, Column, Facts, Inline, Link, Passage, Reason, Remarks, Table, VerdictCard
from reports.entry import ReportEntry, Summary
from reports.support import SUPPORT_COLUMN, TESTED_AGAINST, headline, is_unconfirmed, no_fault, verdict_badge
from reports.typography import counted, first_sentence
from reports.uses.tables import use_cell, use_table

# What fits on one page beside the rest.
_ROOM_FOR_CARDS, _LETTERS_A_LINE = 30, 90
_LETTERS_OF_REASONS = 1500  # in a table
_MOST_CAVEATS, _FEW_SETS = 4, 6


@dataclass
class Caveats:
    """What qualifies the verdicts of a study's sets, each sentence with the number of sets that it is on."""

    not_checked: Counter[str] = field(default_factory=Counter)
    assumptions: Counter[str] = field(default_factory=Counter)
    slips: int = 0

    def add(self, entry: ReportEntry) -> None:
        self.not_checked.update(entry.audit.not_checked)
        self.assumptions.update(entry.audit.assumptions)
        self.slips += bool(entry.audit.suggestions)

    def remarks(self, sets: int) -> Iterator[Remarks]:
        if not self.not_checked:
            yield Remarks("Not checked", ["Nothing: every check that applies was made."])
        for label, found in (("Not checked", self.not_checked), ("Assumptions", self.assumptions)):
            most = _MOST_CAVEATS // 2 if sets > _FEW_SETS else _MOST_CAVEATS
            shown = found.most_common(most if len(found) > most + 1 else None)
            sentences = [text + (f" (For {count:,} of the sets.)" if count < sets else "") for text, count in shown]
            if len(shown) < len(found):
                sentences.append(f"{len(found) - len(shown):,} more are listed with the findings of each set.")
            if sentences:
                yield Remarks(label, sentences)


def source_facts(study: Study, file: str) -> Facts:
    facts = {"Source": study.citation, "DOI": study.doi, "File": file}
    return Facts([(label, text) for label, text in facts.items() if text])


def first_page(entries: Sequence[ReportEntry], summaries: Sequence[Summary], targets: Sequence[str]) -> list[Block]:
    caveats = Caveats()
    for entry in entries:
        caveats.add(entry)
    cards = [card_of(entry, target, len(entries) == 1) for entry, target in zip(entries, targets, strict=True)]
    verdicts: Sequence[Block] = cards
    if sum(map(_lines, cards)) > _ROOM_FOR_CARDS:
        verdicts = [verdict_table(summaries, targets)]
        if cards[0].uses:  # the findings follow, and what the set is good for must still come first
            verdicts = [with_the_worst_finding(cards[0], "Findings and their evidence")]
        elif len(summaries) <= _FEW_SETS and any(one.uses for one in summaries):
            rows = [[one.id, *(use_cell(use, one) for use in USE_WORDS)] for one in summaries]
            columns = [Column(title.capitalize()) for title in ("set", *USE_WORDS.values())]
            verdicts = [*verdicts, Table("Verdicts by use", columns, rows)]
    return [source_facts(entries[0].study, entries[0].audit.file), *verdicts, *closing(summaries, caveats)]


def closing(summaries: Sequence[Summary], caveats: Caveats) -> list[Block]:
    paragraph = Passage(
        "For a review", review_paragraph(summaries, caveats.slips, bool(caveats.not_checked or caveats.assumptions))
    )
    return [*caveats.remarks(len(summaries)), paragraph]


def verdict_table(summaries: Sequence[Summary], targets: Sequence[str]) -> Table:
    rows: list[list[Inline]] = [
        [
            verdict_badge(one.verdict, one.support),
            TESTED_AGAINST[one.support],
            Link(one.id, target),
            f"{one.label} for {one.system}",
            _in_brief(one, len(summaries)),
        ]
        for one, target in zip(summaries, targets, strict=True)
    ]
    columns = [Column("Verdict"), SUPPORT_COLUMN, Column("Set"), Column("Model"), Column("Why", prose=True)]
    return Table("Verdicts", columns, rows)


def _in_brief(summary: Summary, sets: int) -> str:
    most = max(1, _FEW_SETS // sets)
    text, rest = " ".join(map(first_sentence, summary.reasons[:most])), summary.reasons[most:]
    if len(text) > (room := _LETTERS_OF_REASONS // sets):
        text = f"{text[:room].rpartition(' ')[0]} …"
    return (text or no_fault(summary.support)) + (f" ({counted(len(rest), 'more finding')}.)" if rest else "")


def tally(summaries: Sequence[Summary]) -> str:
    weak = Counter(one.support for one in summaries if is_unconfirmed(one.verdict, one.support))
    text = _counts(one.verdict for one in summaries)
    if not weak:
        return text
    if len(summaries) == 1:
        return f"{text[:-1]}, but was tested against {TESTED_AGAINST[summaries[0].support]}."
    parts = [
        f"{weak[each]:,} {'was' if weak[each] == 1 else 'were'} tested against {TESTED_AGAINST[each]}"
        for each in ("prediction", "none")
        if weak[each]
    ]
    return f"{text} Of the consistent ones, {listed(parts)}."


def _counts(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    found = [verdict for verdict in reversed(VERDICTS) if counts[verdict]]
    if counts.total() == 1:
        return f"One parameter set was audited. It is {found[0]}."
    shares = listed([f"{counts[verdict]:,} {verdict}" for verdict in found])
    return f"{counts.total():,} parameter sets were audited: {shares if len(found) > 1 else f'all are {found[0]}'}."


def card_of(entry: ReportEntry, target: str, with_uses: bool) -> VerdictCard:
    audit = entry.audit
    slips = [suggestion.message for suggestion in audit.suggestions[:1]]
    leads = {"Possible slip": [*slips, AS_PRINTED] if slips else [], "Re-fit": refit_remarks(entry)}
    if entry.fit and entry.fit.warnings:
        leads["Fit"] = ["auditor fitted this set. Read the warnings under “The fit” before using it."]
    notes = sum(finding.severity == "note" for finding in audit.findings)
    return VerdictCard(
        verdict_badge(audit.verdict, audit.support, alone=True),
        Link(name_of(entry), target),
        headline(audit, len(entry.mixture.molecules))
        + (f" Its findings include {counted(notes, 'note')}." if notes else ""),
        [Reason(Badge(finding.severity), finding.message) for finding in audit.findings if finding.severity != "note"],
        [Remarks(label, sentences) for label, sentences in leads.items() if sentences],
        audit.good_for or "",
        use_table(audit) if with_uses else None,
    )


def with_the_worst_finding(card: VerdictCard, rest_under: str) -> VerdictCard:
    if not (others := len(card.reasons[1:])):
        return card
    more = Remarks("Also", [f"{counted(others, 'more finding')} against it, under “{rest_under}”."])
    return replace(card, reasons=card.reasons[:1], leads=[more, *card.leads])


def _lines(card: VerdictCard) -> int:
    texts = [reason.text for reason in card.reasons] + [text for lead in card.leads for text in lead.sentences]
    texts += [card.good_for] * bool(card.good_for)
    return 4 + 2 * len(card.uses.rows if card.uses else ()) + sum(1 + len(text) // _LETTERS_A_LINE for text in texts)

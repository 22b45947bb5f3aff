"""Whole reports: one document for a few sets, or for many an index and a page for each of a selection."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.checks.result import SetAudit
from auditor.formats.paper_files.places import place_in_words
from auditor.formats.remarks import says_predicted
from reports._content import evidence_for, name_of
from reports._first_page import Caveats, closing, first_page, source_facts, tally, verdict_table
from reports._method import method_blocks
from reports._overview import set_list, share_tables, system_table, worst_first
from reports._paper import continued, key_figures, opening, page_of
from reports.blocks import Block, Column, Document, Heading, Paragraph, Table
from reports.entry import NONE_FOUND, ReportEntry, Subjects, Summary
from reports.literature.boiling import MOST_FIGURES, boiling_views
from reports.literature.record import MOST_PAIRS, pairs_worth_drawing
from reports.selection import grouped
from reports.support import PREDICTED, READINGS, headline, verdict_badge
from reports.typography import counted
from reports.uses.tables import use_table

TITLE = "Audit of activity-coefficient parameters"
MOST_ON_ONE_PAGE = 12
USUAL_PAGES = 500
_MOST_PRINTED = 50
_MOST_OF_A_PAPER = 100  # more sets in one study make it a databank
# Figures take time: about 0.1 s for each unit of `_effort`. A count, unlike a clock, gives the same report each time.
_DRAWING_EFFORT = 300
_MOST_WITHOUT_VERDICT = 100


def on_a_few(subjects: Subjects, advance: Callable[[], None] = lambda: None) -> Document:
    entries, details = list(subjects.load(range(len(subjects.summaries)))), []
    for entry in entries:
        details.append(evidence_for(entry, with_figures=True))
        advance()
    if subjects.are_one_paper:
        targets = [f"#set-{k + 1}" for k in range(len(entries))]
        sections = [b for k, entry in enumerate(entries) for b in _section(entry, targets[k], details[k], k == 0)]
        method = method_blocks([entry.audit for entry in entries], subjects.policies, subjects.summaries)
        return _on_a_paper(subjects, targets, [*sections, *method])
    whole = _whole(entries, subjects.summaries, details, subjects)
    return replace(whole, blocks=[*whole.blocks[:2], *_without_verdict(subjects), *whole.blocks[2:]])


def _on_a_paper(subjects: Subjects, targets: Sequence[str | None], rest: Sequence[Block]) -> Document:
    page = page_of(subjects, range(len(targets)), targets)
    first = opening(subjects, page, _without_verdict(subjects))
    return replace(first, blocks=[*first.blocks, *continued(page), *rest])


def paper_summary(subjects: Subjects) -> Document | None:
    """A paper's first page alone, with its key figures. None unless the subjects are all the sets of one paper."""
    if not subjects.are_one_paper:
        return None
    size = len(subjects.summaries)
    page = page_of(subjects, range(size), [None] * size)
    first, figures = opening(subjects, page, _without_verdict(subjects)), list(key_figures(page))
    return replace(first, blocks=[*first.blocks, *[Heading(2, "Key figures")] * bool(figures), *figures])


def _whole(
    entries: Sequence[ReportEntry],
    summaries: Sequence[Summary],
    details: Sequence[list[Block]],
    subjects: Subjects | None = None,
) -> Document:
    if not entries:
        return Document(TITLE, [Heading(1, TITLE), Paragraph("There are no parameter sets to report on.")])
    studies = grouped(range(len(entries)), lambda k: (entries[k].audit.file, entries[k].study.title))
    targets = [f"#set-{k + 1}" for k in range(len(entries))]
    blocks: list[Block] = [Heading(1, TITLE), Paragraph(tally(summaries))]
    if len(studies) > 1:
        blocks.append(verdict_table(summaries, targets))
    for number, ((file, title), own) in enumerate(studies.items(), 1):
        blocks.append(Heading(2, title, f"study-{number}" if len(studies) > 1 else None, new_page=len(studies) > 1))
        is_paper = bool(subjects and (title, file) in subjects.papers)
        if subjects and is_paper:
            page = page_of(subjects, own, [targets[k] for k in own])
            blocks += [*page.blocks(), *continued(page)]
        else:
            blocks += first_page([entries[k] for k in own], [summaries[k] for k in own], [targets[k] for k in own])
        for k in own:
            blocks += _section(entries[k], targets[k], details[k], k == own[0], with_uses=is_paper or len(own) > 1)
    policies = {entry.audit.policy_hash: entry.policy for entry in entries}
    blocks += method_blocks([entry.audit for entry in entries], policies, summaries)
    return Document(f"Audit: {entries[0].study.title}" if len(studies) == 1 else TITLE, blocks)


def _section(
    entry: ReportEntry, target: str, details: Sequence[Block], is_first: bool, with_uses: bool = True
) -> list[Block]:
    """`with_uses` is false where the set's card has just given them."""
    verdict, support = entry.audit.verdict, entry.audit.support
    badge = verdict_badge(verdict, support, alone=True)
    heading = Heading(2, name_of(entry), target.lstrip("#"), badge, new_page=is_first)
    uses = use_table(entry.audit) if with_uses else None
    lead: list[Block] = [Paragraph(entry.audit.good_for or ""), uses] if uses else []
    lead.append(Paragraph(headline(entry.audit, len(entry.mixture.molecules))))
    return [heading, *lead, *notes_on(entry, with_study=is_first), *details]


def notes_on(entry: ReportEntry, with_study: bool) -> list[Paragraph]:
    note = [Paragraph(f"The study's note: {entry.study.note}", quiet=True)] if with_study and entry.study.note else []
    return note + _reading(entry) + [Paragraph(PREDICTED)] * says_predicted(entry.study.note_of(entry.audit.id))


def _reading(entry: ReportEntry) -> list[Paragraph]:
    place, reading = entry.study.printed_at("sets", entry.audit.id), entry.audit.reading
    sentences = [f"It is printed in {place_in_words(place)}."] * any(place)
    if reading and (sentences or entry.parameters.reading):
        sentences += [f"Its reading is {reading}: {READINGS[reading]}.", entry.parameters.reading_note or ""]
    return [Paragraph(" ".join(sentences).strip())] if sentences else []


class Bulk:
    """Call `pages` first: the index and the printed form use what it has loaded."""

    def __init__(self, subjects: Subjects, most_pages: int) -> None:
        self._subjects, self._summaries = subjects, subjects.summaries
        self._paged = worst_first(self._summaries)[:most_pages]
        self._is_one_study = _is_one_study(self._summaries)
        self._source: list[Block] = []
        self._caveats, self._drawn = Caveats(), 0
        self._printed: dict[int, tuple[SetAudit, list[Block]]] = {}

    def pages(self) -> Iterator[tuple[int, Document]]:
        """By position, worst first."""
        room = _DRAWING_EFFORT * (2 if self._is_one_study and len(self._summaries) <= _MOST_OF_A_PAPER else 1)
        for position, entry in zip(self._paged, self._subjects.load(self._paged), strict=True):
            summary, is_drawn = self._summaries[position], room > 0
            room, self._drawn = room - _effort(entry), self._drawn + is_drawn
            details = evidence_for(entry, with_figures=is_drawn)
            self._caveats.add(entry)
            self._source = [Heading(2, summary.title), source_facts(entry.study, summary.file)]
            if is_drawn and summary.verdict != "consistent" and len(self._printed) < _MOST_PRINTED:
                section = _section(entry, f"set-{position + 1}", details, is_first=not self._printed)
                self._printed[position] = entry.audit, section
            if not is_drawn:
                details.insert(0, Paragraph(f"For its figures, run “auditor report --set {summary.number}”.", True))
            yield position, _whole([entry], [summary], [details])

    def index(self, targets: Mapping[int, str]) -> Document:
        left_out = len(self._summaries) - len(targets)
        guide = "A set's page gives its findings, what was not checked, its assumptions and its numbers."
        if left_out:
            guide += f" Only the worst {len(targets):,} have a page."
        if 0 < self._drawn < len(targets):
            guide += f" The worst {self._drawn:,} have figures."
        if left_out or 0 < self._drawn < len(targets):
            guide += " For any other, run “auditor report --set NUMBER”, or browse them with “auditor serve”."
        return self._document(targets, guide, [], [], for_print=False)

    def printed(self) -> Document:
        faulty = sum(summary.verdict != "consistent" for summary in self._summaries)
        which = "each set that is not consistent" if len(self._printed) == faulty else f"the worst {len(self._printed)}"
        after = "" if self._subjects.are_one_paper else " the lists"
        guide = f"The evidence for {which} follows{after}. " * bool(self._printed)
        guide += "For that of any other set, run “auditor report --set NUMBER --pdf”."
        targets = {position: f"#set-{position + 1}" for position in self._printed}
        audits = [audit for audit, _ in self._printed.values()]
        details = [block for _, section in self._printed.values() for block in section]
        return self._document(targets, guide, details, audits, for_print=True)

    def _document(
        self, targets: Mapping[int, str], guide: str, details: list[Block], audits: list[SetAudit], for_print: bool
    ) -> Document:
        summaries = self._summaries
        if self._subjects.are_one_paper:
            method = method_blocks(audits, self._subjects.policies, summaries)
            # The first set shares its page with the guide.
            sections = [replace(each, new_page=False) if isinstance(each, Heading) else each for each in details]
            rest = [Paragraph(guide + self._refits(), quiet=True), *sections, *method]
            return _on_a_paper(self._subjects, [targets.get(k) for k in range(len(summaries))], rest)
        lead: list[Block] = [
            Heading(1, TITLE),
            Paragraph(tally(summaries) + self._refits()),
            *_without_verdict(self._subjects),
        ]
        if self._is_one_study and len(self._paged) == len(summaries):
            lead += [*self._source, *closing(summaries, self._caveats)]
        blocks = [
            *lead,
            Heading(2, "Shares"),
            *share_tables(summaries),
            Heading(2, "The sets", "sets"),
            Paragraph(guide, quiet=True),
            set_list(summaries, targets, for_print),
            system_table(summaries, targets),
            *details,
            *method_blocks(audits, self._subjects.policies, summaries),
        ]
        document = Document(TITLE, blocks)
        return replace(document, title=f"Audit: {summaries[0].title}") if self._is_one_study else document

    def _refits(self) -> str:
        outcomes = [summary.refit for summary in self._summaries if summary.refit]
        failed = outcomes.count(NONE_FOUND)
        found = f" A replacement was fitted for {counted(len(outcomes) - failed, 'set')}." * (len(outcomes) > failed)
        return found + f" For {counted(failed, 'set')} no replacement was found." * bool(failed)


def overview(subjects: Subjects, targets: Sequence[str]) -> list[Block]:
    """Without evidence or figures, for a reader who gets each set's page on demand."""
    summaries = subjects.summaries
    if not summaries:
        return _without_verdict(subjects)
    blocks: list[Block] = [Paragraph(tally(summaries)), *_without_verdict(subjects)]
    if subjects.are_one_paper:
        page = page_of(subjects, range(len(summaries)), targets)
        return [*blocks, *page.blocks(), *continued(page)]
    if _is_one_study(summaries) and len(summaries) <= MOST_ON_ONE_PAGE:
        return blocks + first_page(list(subjects.load(range(len(summaries)))), summaries, targets)
    linked = dict(enumerate(targets))
    return [*blocks, *share_tables(summaries), set_list(summaries, linked), system_table(summaries, linked)]


def _without_verdict(subjects: Subjects) -> list[Block]:
    if not (rows := subjects.without_verdict):
        return []
    columns = [Column(title) for title in ("No.", "Set", "System", "File", "Why")]
    note = f"The first {_MOST_WITHOUT_VERDICT} are listed." * (len(rows) > _MOST_WITHOUT_VERDICT)
    caption = f"Without a verdict, and in none of the counts here: {counted(len(rows), 'set')}"
    return [Table(caption, columns, rows[:_MOST_WITHOUT_VERDICT], note)]


def _is_one_study(summaries: Sequence[Summary]) -> bool:
    return len({(summary.title, summary.file) for summary in summaries}) == 1


def for_print(subjects: Subjects) -> Document:
    if len(subjects.summaries) <= MOST_ON_ONE_PAGE:
        return on_a_few(subjects)
    bulk = Bulk(subjects, USUAL_PAGES)
    for _ in bulk.pages():
        pass
    return bulk.printed()


def _effort(entry: ReportEntry) -> int:
    alone = 10 if len(entry.audit.components) > 2 else 3 if entry.parameters.datasets else 1
    of_pairs = len(pairs_worth_drawing(entry)[:MOST_PAIRS]) + len(boiling_views(entry)[:MOST_FIGURES])
    of_axis = 1 + len(entry.audit.uses) // 3 if entry.audit.uses else 0
    return (alone + of_pairs + of_axis) * (2 if entry.refit else 1)

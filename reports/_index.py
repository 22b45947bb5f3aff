"""The list of verdicts that opens a report of many sets."""

import json
from collections import Counter
from collections.abc import Iterator, Sized
from itertools import islice
from pathlib import Path

from auditor.checks._result import VERDICTS, Verdict
from reports._blocks import Badge, Block, Column, Document, Heading, Inline, Link, Links, Paragraph, Table
from reports._content import TITLE, tally
from reports._entry import ReportEntry
from reports._words import counted, system

INDEX = "index.html"
ROWS_PER_PAGE = 500
_COLUMNS = [Column("Verdict"), Column("Set"), Column("File"), Column("Main reason", prose=True)]


class Index:
    """Rows wait in `scratch`, one file for each verdict, so that memory does not grow with them."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._counts: Counter[Verdict] = Counter()
        self._replaced = self._unreplaced = 0

    def add(self, entry: ReportEntry, page: str) -> None:
        audit = entry.audit
        reasons = [finding.message for finding in audit.findings if finding.severity != "note"]
        others: dict[str, Sized] = {
            "more finding": reasons[1:],
            "unchecked item": audit.not_checked,
            "assumption": audit.assumptions,
            "possible slip": audit.suggestions,
        }
        besides = ", ".join(counted(len(items), noun) for noun, items in others.items() if items)
        row = [
            page,
            f"{audit.id}: {entry.mixture.model.label} for {system(audit.components)}",
            Path(audit.file).name,
            (reasons[0] if reasons else "No fault found.") + (f" ({besides})" if besides else ""),
            entry.refit.audit.verdict if entry.refit else "none found" if entry.failed_fit else "",
        ]
        self._replaced += entry.refit is not None
        self._unreplaced += entry.failed_fit is not None
        self._counts[audit.verdict] += 1
        with (self._scratch / audit.verdict).open("a", encoding="ascii") as rows:
            rows.write(json.dumps(row) + "\n")

    def pages(self, drawn: int) -> Iterator[tuple[str, Document]]:
        total = self._counts.total()
        starts = range(0, total, ROWS_PER_PAGE)
        links = [
            Link(
                f"{start + 1:,} to {min(start + ROWS_PER_PAGE, total):,}",
                f"index-{n}.html" if start else INDEX,
            )
            for n, start in enumerate(starts, 1)
        ]
        opening: list[Block] = [
            Heading(1, TITLE),
            Paragraph(tally(self._counts) + self._refit_tally()),
            Paragraph(
                "Each set's page gives its findings, what was not checked, its assumptions and its numbers. "
                f"Figures are drawn for the first {drawn} sets of this list. For those of any others, run "
                f"“auditor report --set NUMBER”, with up to {drawn} numbers from “auditor list”.",
                quiet=True,
            ),
        ]
        if len(links) > 1:
            opening.append(Links(links))
        columns = [*_COLUMNS, Column("Replacement")] if self._replaced or self._unreplaced else _COLUMNS
        rows = (row[: len(columns)] for row in self._worst_first())
        for link in links:
            table = Table(f"Sets {link.text}, worst first", columns, list(islice(rows, ROWS_PER_PAGE)))
            yield link.target, Document(TITLE, [*opening, table])
        next(rows, None)  # runs it to its end, which closes the last file

    def _refit_tally(self) -> str:
        found = f" A replacement was fitted for {counted(self._replaced, 'set')}." if self._replaced else ""
        return found + (
            f" For {counted(self._unreplaced, 'set')} no replacement was found." if self._unreplaced else ""
        )

    def _worst_first(self) -> Iterator[list[Inline]]:
        for verdict in reversed(VERDICTS):
            if self._counts[verdict]:
                with (self._scratch / verdict).open(encoding="ascii") as rows:
                    for page, name, *cells, refit in map(json.loads, rows):
                        yield [Badge(verdict), Link(name, page), *cells, Badge(refit) if refit in VERDICTS else refit]

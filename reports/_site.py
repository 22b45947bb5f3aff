"""A report as files: one page that can be mailed, or for many sets an index and a page for each."""

import heapq
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from auditor.checks._result import VERDICTS
from auditor.study._errors import InputError, Problem
from reports._blocks import Document, Link, Links
from reports._content import evidence_for, report_on
from reports._entry import ReportEntry
from reports._html import GENERATOR, as_html
from reports._index import INDEX, Index

MOST_DRAWN = 12  # sets on one page, and sets with figures in a larger report
PAGES = "auditor-sets"
_OUR_NAMES = re.compile(r"(set-\d+|index(-\d+)?)\.html")


def write_report(directory: Path, entries: Iterable[ReportEntry], progress: Callable[[], None] | None = None) -> Path:
    """Write `directory`/index.html and return its path. `progress` is called once for each set.

    An earlier report there is replaced only when the new one is whole.
    """
    index = directory / INDEX
    _refuse_unless_free(index)
    advance = progress or (lambda: None)
    remaining = iter(entries)
    first = list(islice(remaining, MOST_DRAWN + 1))
    directory.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=directory, prefix=".auditor-") as scratch:
        draft = Path(scratch)
        if len(first) <= MOST_DRAWN:
            _write_one_page(draft, first, advance)
        else:
            _write_many_pages(draft, chain(first, remaining), advance)
        _publish(draft, directory)
    return index


def _write_one_page(draft: Path, entries: list[ReportEntry], advance: Callable[[], None]) -> None:
    details = []
    for entry in entries:
        details.append(evidence_for(entry, with_figures=True))
        advance()
    _write(draft / INDEX, report_on(entries, details))


def _write_many_pages(draft: Path, entries: Iterable[ReportEntry], advance: Callable[[], None]) -> None:
    def write_page(page: str, entry: ReportEntry, with_figures: bool) -> None:
        report = report_on([entry], [evidence_for(entry, with_figures)])
        back = Links([Link("All sets", f"../{INDEX}")])
        _write(draft / page, Document(report.title, [back, *report.blocks]))
        advance()

    (draft / PAGES).mkdir()
    index = Index(draft)
    # The worst sets so far wait here for their figures; whichever drops out is written without.
    worst: list[tuple[int, int, str, ReportEntry]] = []
    for number, entry in enumerate(entries, 1):
        page = f"{PAGES}/set-{number:05}.html"
        index.add(entry, page)
        heapq.heappush(worst, (VERDICTS.index(entry.audit.verdict), -number, page, entry))
        if len(worst) > MOST_DRAWN:
            write_page(*heapq.heappop(worst)[2:], with_figures=False)
    for *_, page, entry in worst:
        write_page(page, entry, with_figures=True)
    for name, document in index.pages(MOST_DRAWN):
        _write(draft / name, document)


def _write(path: Path, document: Document) -> None:
    path.write_text(as_html(document), encoding="utf-8", newline="\n")


def _publish(draft: Path, directory: Path) -> None:
    pages = {
        page: directory / page.relative_to(draft) for page in [*draft.glob(f"{PAGES}/*.html"), *draft.glob("*.html")]
    }
    for target in pages.values():
        _refuse_unless_free(target)
    for old in [*directory.glob("*.html"), *directory.glob(f"{PAGES}/*.html")]:
        if _is_ours(old):
            old.unlink()
    with suppress(OSError):  # it is absent, or holds files of the user's
        (directory / PAGES).rmdir()
    for page, target in pages.items():
        target.parent.mkdir(exist_ok=True)
        page.replace(target)


def _refuse_unless_free(path: Path) -> None:
    if (path.exists() or path.is_symlink()) and not _is_ours(path):
        problem = Problem("", "This page is not one of auditor's, and was left as it is.", "Name another folder.")
        raise InputError(str(path), [problem])


def _is_ours(path: Path) -> bool:
    """A copy that the user keeps under another name is theirs."""
    if not (_OUR_NAMES.fullmatch(path.name) and path.is_file()):
        return False
    with path.open("rb") as page:
        return GENERATOR.encode() in page.read(512)

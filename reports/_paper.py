"""A paper's page as it opens a report, and alone with its key figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.formats.paper_files.places import place_in_words
from reports._content import topic_blocks
from reports._first_page import tally
from reports._telling_figure import telling_figure
from reports.blocks import Block, Document, Figure, Heading, Paragraph
from reports.entry import Subjects
from reports.paper.page import PaperPage

_MOST_FIGURES, _PAGES_OF_FIGURES = 4, 2
_PAGE_MM, _FIGURE_MM, _CAPTION_MM = 250, 162, 20  # as in report.typ: a height, a width and a height
_SIZE = re.compile(r'viewBox="0 0 ([\d.]+) ([\d.]+)"')


def page_of(subjects: Subjects, positions: Sequence[int], targets: Sequence[str | None]) -> PaperPage:
    """`positions` are those of one paper's sets."""
    first = subjects.summaries[positions[0]]
    return PaperPage(list(subjects.load(positions)), targets, subjects.papers[first.title, first.file]())


def opening(subjects: Subjects, page: PaperPage, below_tally: Sequence[Block]) -> Document:
    title = subjects.summaries[0].title
    first = [Heading(1, f"Audit: {title}"), Paragraph(tally(subjects.summaries)), *below_tally, *page.blocks()]
    return Document(f"Audit: {title}", first, first_page=len(first))


def continued(page: PaperPage) -> list[Block]:
    rest = page.overflow()
    return [Heading(2, "The first page, continued"), *rest] if rest else []


def key_figures(page: PaperPage) -> Iterator[Figure]:
    """One for each of the findings that matter, where a curve can show it, until two pages are full."""
    drawn: dict[int, list[Block]] = {}
    shown: set[str] = set()
    pages, used_mm = 1, 0.0
    for letter, finding in page.lettered():
        example = finding.example
        entry = replace(example.entry, refit=None)
        if example.position not in drawn:
            drawn[example.position] = topic_blocks(entry, with_figures=True)
        # Of several findings on one set, the last is about the whole mixture, and shows most.
        own = [each.finding for each in reversed(finding.instances) if each.position == example.position]
        figure = next(filter(None, (telling_figure(entry, drawn[example.position], each) for each in own)), None)
        if figure is None or figure.svg in shown:
            continue
        height_mm = _height_mm(figure)
        pages, used_mm = (pages, used_mm + height_mm) if used_mm + height_mm <= _PAGE_MM else (pages + 1, height_mm)
        if pages > _PAGES_OF_FIGURES:
            return
        shown.add(figure.svg)
        whose = f"Finding {letter}, set {entry.audit.id} in {place_in_words(example.place)}"
        yield replace(figure, title=f"{whose}: {figure.title}")
        if len(shown) == _MOST_FIGURES:
            return


def _height_mm(figure: Figure) -> float:
    """In print, with its caption."""
    size = _SIZE.search(figure.svg)
    assert size is not None
    return _FIGURE_MM / (1 if figure.wide else 2) * float(size[2]) / float(size[1]) + _CAPTION_MM

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from auditor.checks.result import Finding
from reports import pdf as _pdf
from reports.blocks import Column, Document, Listing, Table
from reports.documents import for_print
from reports.pdf import as_pdf
from tests.reports.builders import entry_of, subjects_of, with_audit
from tests.support.web import HOSTILE, pdf_pages


@pytest.fixture(scope="module")
def entry():
    return entry_of([HOSTILE, '"b" *_@ //'], [(2.5, 2.5, 0.2)], id="= #x")


def pdf_of(*entries):
    return as_pdf(for_print(subjects_of(entries)))


def test_names_stay_text_and_figures_stay_vectors(entry):
    content = pdf_of(entry)
    first, *others = pdf_pages(content)
    assert f'Set = #x: NRTL for {HOSTILE} + "b" *_@ //' in first
    assert any(f"x({HOSTILE}), mol/mol" in text for text in others)  # only the axis of a figure says this
    assert not any(page.images for page in PdfReader(io.BytesIO(content)).pages)
    assert entry.audit.input_hash in "".join(others).replace(" ", "")
    assert pdf_of(entry) == content


@pytest.mark.parametrize("sets", [1, 3, 12, 40])
def test_the_first_page_holds_the_verdicts_however_much_was_found(entry, sets, monkeypatch):
    monkeypatch.setattr("reports.documents._DRAWING_EFFORT", 1)
    findings = [
        Finding("false_split", "inconsistent", f"Reason {k} is {'long ' * 30}. More {'so ' * 60}.", {})
        for k in range(8)
    ]
    caveats = [f"Omission {k} {'is long ' * 12}." for k in range(20)]
    heavy = with_audit(entry, verdict="inconsistent", findings=findings, not_checked=caveats, assumptions=caveats)
    first = pdf_pages(pdf_of(*(replace(heavy) for _ in range(sets))))[0]
    assert all(words in first for words in ("inconsistent", "Reason 0", "Omission 0", "the audit report lists them"))


def test_a_listing_says_where_it_is_cut(monkeypatch):
    monkeypatch.setattr(_pdf, "MOST_ROWS", 2)
    listing = Listing(Table("All", [Column("Name")], [["one"], ["two"], ["three"]]))
    (text,) = pdf_pages(as_pdf(Document("Title", [listing])))
    assert ("two" in text, "three" in text, "first 2 of 3 rows" in text) == (True, False, True)


def test_a_wide_table_and_a_long_word_stay_within_the_page():
    wide = Table("Wide", [Column("Name"), *(Column(str(k), True) for k in range(24))], [["n" * 90, *["-0.999"] * 24]])
    (page,) = PdfReader(io.BytesIO(as_pdf(Document("Title", [wide])))).pages
    starts = []
    page.extract_text(visitor_text=lambda text, to_page, line, *_: starts.append(to_page[4] + line[4]))
    assert 0.8 * page.mediabox.width < max(starts) < 0.92 * page.mediabox.width

import io
import math
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from auditor.checks.policy import Policy, with_library
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from reports.blocks import Figure
from reports.figures.binary import binary_figures
from reports.figures.marks import marks_of
from reports.figures.temperature import temperature_figures
from reports.literature.record import LITERATURE_TOPIC, view_of
from reports.literature.sources import References
from tests.reports.builders import Page, entry_of, with_audit, write_report
from tests.support.web import HOSTILE

DOI, PAIR = "10.1021/je049875+", ("name:a", "name:b")
FACTS = [
    Observation(PAIR, "splits", 0, 290.0, 320.0, DOI),
    Observation(PAIR, "solubility", 1, 290.0, 320.0, DOI, math.log(0.03)),
    Observation(PAIR, "gamma_inf", 0, 300.0, 300.0, HOSTILE, math.log(45.0)),
]


@pytest.fixture(scope="module")
def entry():
    """In the other order than the facts."""
    policy = with_library(Policy(), Library(FACTS))
    return entry_of(["b", "a"], [(2.0, 2.0, 0.2)], policy=policy, temperature_K=[295, 305])


def page_of(folder, entry, **wishes):
    return Page(write_report(folder, [entry], **wishes))


def test_each_comparison_is_listed_with_its_source_and_only_a_doi_is_a_link(tmp_path, entry):
    page = page_of(tmp_path, entry, pdf=True)
    (_, table, *_) = LITERATURE_TOPIC.tables[0](entry)
    rows = {row[0]: row[1:7] for row in table.rows}
    assert rows["γ∞ of a"] == ["300", f"{math.exp(2 + 2 * math.exp(-0.4)):.3g}", "45", "–", "yes", "one source"]  # noqa: RUF001
    assert rows["miscibility"][1:3] == ["two liquids", "two liquids"]
    address = "https://doi.org/10.1021/je049875%2B"
    assert {target for target in page.values("href") if target.startswith("http")} == {address}
    assert HOSTILE in page.text and page.count("b") == 0
    assert "NIST ThermoML Archive" in page.text and "The literature was used." in page.text
    pages = PdfReader(io.BytesIO((tmp_path / "report.pdf").read_bytes())).pages
    links = {note.get_object().get("/A", {}).get("/URI") for each in pages for note in each.get("/Annots", ())}
    assert links - {None} == {address}
    assert "#panic()" in "".join(each.extract_text() for each in pages)


def test_the_facts_are_drawn_at_the_right_end_of_the_pair(entry):
    marks = {mark.kind: mark for mark in marks_of(entry.audit, ["b", "a"])}
    assert marks["solubility"].x == pytest.approx(0.03, rel=1e-3) and marks["gamma_inf"].solute == 1
    for source in (binary_figures, temperature_figures, *LITERATURE_TOPIC.figures):
        (figure,) = (block for block in source(entry) if isinstance(block, Figure))
        assert "literature: one source" in figure.svg and "prediction" not in figure.svg


def test_a_report_shows_what_its_audit_compared_and_not_the_facts_of_today(tmp_path, entry):
    assert DOI in page_of(tmp_path, replace(entry, policy=Policy())).text
    older = page_of(tmp_path, with_audit(entry, support=None, literature=[], uses=[], good_for=None, tested_by=[]))
    assert DOI not in older.text and "The literature was not used" in older.text


@pytest.mark.parametrize("pair", [("cumene", "1-hexanol"), ("1-hexanol", "cumene")])
def test_a_predicted_estimate_is_called_one_and_its_curve_ends_at_the_values_of_the_audit(pair):
    entry = entry_of(pair, [(0.5, 0.8, 0.4)], temperature_K=400)
    (figure,) = LITERATURE_TOPIC.figures[0](entry)
    assert "its 90 % band" in figure.svg and "not a measurement" in figure.caption
    judged = {one.solute: one for one in entry.audit.uses[-1].comparisons}
    ends = np.array([0.0, 1.0])
    drawn = view_of(entry, pair, entry.audit.literature).estimate.of(ends, 400.0, 1.0 - ends, ends)
    assert drawn.values == pytest.approx([judged[name].expected for name in pair], abs=1e-3)
    assert drawn.uncertainties == pytest.approx([judged[name].uncertainty for name in pair], abs=1e-3)
    (older,) = LITERATURE_TOPIC.figures[0](with_audit(entry, uses=[]))
    assert "prediction (modified UNIFAC" in older.svg and "best estimate" not in older.svg


def test_the_first_sentences_tell_what_tested_a_consistent_set(tmp_path):
    entry = entry_of(["a", "b"], [(0.3, 0.3, 0.3)], policy=Policy(literature=False))
    said = {
        "data": "consistent with its own measured data",
        "literature": "consistent with published measurements",
        "prediction": "It agrees with a prediction only",
        "none": "Nothing was there to test this set",
        None: "did not record what tested the set",
    }
    for support, words in said.items():
        page = page_of(tmp_path, with_audit(entry, support=support))
        assert [each for each in said.values() if each in page.text] == [words]
        assert ("card consistent weak" in page.values("class")) == (support in ("prediction", "none"))
        assert "The literature was not used" in page.text


def test_a_long_run_of_sources_is_a_range_and_the_list_has_them_all():
    references = References()
    assert references.cite(list("abcde"), ["f"]).parts == ["[1\N{EN DASH}5]", "against:", "[6]"]
    assert references.cite(["e", "b"]).parts == ["[2]", "[5]"]
    assert len(references.in_full()[0].parts) == 1 + 6

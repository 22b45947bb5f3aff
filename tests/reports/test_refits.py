from dataclasses import replace

import pytest

from auditor.checks.result import Deviation, Suggestion
from auditor.errors import InputError
from auditor.fitting.result import Estimate, Fit
from reports import site as _site
from reports._content import evidence_for
from reports._pairing import side_by_side
from reports.blocks import Alert, Comparison, Figure, Table
from reports.figures.binary import binary_figures
from tests.reports.builders import Page, entry_of, with_audit, write_report

ROWS = [([0.9, 0.05, 0.05], [0.05, 0.9, 0.05])]
ESTIMATES = [Estimate("a", "b", "ij", 2.0, 0.031, True), Estimate("a", "b", "ji", 2.1, 47.0, False)]
FIT = Fit("synthetic", "nrtl", "synthetic", None, ESTIMATES, [[1.0, -0.75], [-0.75, 1.0]], ["Take care."], {})
FAILED = replace(FIT, failure="Nothing passed.", estimates=[], correlations=[], warnings=[])


@pytest.fixture(scope="module")
def entry():
    held = [(0.1, 0.2, 0.2), (0.2, 0.1, 0.2)]
    refit = replace(entry_of("abc", [(2, 2.1, 0.2), *held], rows=ROWS), fit=FIT)
    return replace(entry_of("abc", [(3, 4, 0.3), *held], rows=ROWS), refit=refit)


def rows_of(entry, caption):
    blocks = evidence_for(entry, with_figures=False)
    return next(block.rows for block in blocks if isinstance(block, Table) and block.caption.startswith(caption))


def test_parameters_stand_side_by_side_with_errors_and_marks(entry):
    rows = [row[2:] for row in rows_of(entry, "Parameters and")]
    assert rows[:2] == [["3", "2", "0.031", ""], ["4", "2.1", "47", Alert("not determined")]]
    assert [row[-1] for row in rows[2:]] == ["fixed", *["held as printed"] * 6]
    assert rows_of(entry, "Correlations")[1][1] == "\N{MINUS SIGN}0.750"


def test_a_fitted_set_without_an_original_has_its_errors(entry):
    assert rows_of(entry.refit, "Parameters and")[0][2:] == ["2", "0.031", ""]


def test_the_card_has_slips_and_the_replacement_and_says_when_rows_differ(entry, tmp_path):
    refit = with_audit(entry.refit, verdict="doubtful", deviations=[Deviation("data", 5, 0.004)])
    slip = Suggestion("unit", "A slip at 298.2 K.")
    both = replace(with_audit(entry, deviations=[Deviation("data", 2, 0.002)], suggestions=[slip]), refit=refit)
    index = write_report(tmp_path, [both])
    card = index.read_text(encoding="utf-8").split("</section>")[0]
    assert "298.2\u00a0K" in card and "The verdict is on the set as printed" in card
    assert "and is doubtful" in card and "RMSD 0.004 (as printed, 0.002 over 2 of the rows)" in card
    assert "Take care." in Page(index).text
    assert [row[1:] for row in rows_of(both, "The set as")[-2:]] == [["Points", "2", "5"], ["RMSD", "0.002", "0.004"]]


def test_every_figure_has_its_twin_and_is_drawn_for_half_the_page(entry):
    axis, *pairs = [block for block in evidence_for(entry, with_figures=True) if isinstance(block, Comparison)]
    assert [figure.title for _, figure in axis.sides] == ["The uses against temperature"] * 2
    assert len(pairs) == 6
    assert all('width="288pt"' in figure.svg and not figure.wide for pair in pairs for _, figure in pair.sides)


def test_a_new_topic_is_paired_and_unlike_figures_are_not(entry):
    def source(one):
        return [Figure("", title, "") for title in (["old", "same"] if one.refit else ["same", "new"])]

    pairs = list(side_by_side(source, entry, entry.refit))
    titles = [[figure and figure.title for _, figure in pair.sides] for pair in pairs]
    assert titles == [["old", None], ["same", "same"], [None, "new"]]
    assert all(pair.wide for pair in pairs)


def test_both_sets_are_drawn_at_the_same_temperatures():
    keys = {"form": "energy", "unit": "K", "temperature_K": [280, 420]}
    closing, mixing = (entry_of("ab", [(energy, energy, 0.2)], **keys) for energy in (400, 100))
    titles = [[figure.title for _, figure in p.sides] for p in _comparisons(closing, mixing)]
    assert len(titles) > 1 and all(left == right for left, right in titles)


def _comparisons(original, refit):
    return [block for block in side_by_side(binary_figures, original, refit) if isinstance(block, Comparison)]


def test_the_index_says_which_sets_have_a_replacement(entry, tmp_path, monkeypatch):
    monkeypatch.setattr(_site, "MOST_ON_ONE_PAGE", 0)
    plain = replace(entry, refit=None)
    text = Page(write_report(tmp_path, [entry, replace(plain, failed_fit=FAILED), plain])).text
    assert "A replacement was fitted for 1 set." in text and text.count("none found") == 1
    assert "Nothing passed." in Page(tmp_path / "auditor-sets" / "set-00002.html").text
    assert "Re-fit" not in Page(write_report(tmp_path, [plain])).text


@pytest.mark.parametrize("name", ["index.html", "report.pdf"])
def test_a_page_that_is_not_ours_is_never_overwritten(entry, tmp_path, monkeypatch, name):
    monkeypatch.setattr(_site, "MOST_ON_ONE_PAGE", 0)
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="not one of auditor's"):
        write_report(tmp_path, [entry, entry], pdf=True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]

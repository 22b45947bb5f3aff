import math
import re
from dataclasses import replace

import numpy as np
import pytest

from auditor.checks.audit import audit_set
from auditor.checks.policy import Policy, with_library
from auditor.checks.uses.elsewhere import along_temperature
from auditor.fitting.result import Fit
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from reports._overview import set_list
from reports.blocks import Badge, Figure, Table
from reports.literature.boiling import BOILING_TOPIC, boiling_views, level_band
from reports.literature.estimate import estimate_for
from reports.repair.change import Change
from reports.repair.document import RepairedTable, repair_document
from reports.result import result_of
from reports.support import headline
from reports.uses.record import USES_TOPIC
from reports.uses.tables import use_table
from tests.reports.builders import Page, entry_of, subjects_of, with_audit, write_report

AT_1_ATM = {"form": "energy", "unit": "cal/mol", "temperature_K": None, "pressure_kPa": 101.325}
PAIR = ("name:a", "name:b")


@pytest.fixture(scope="module")
def chemsep():
    """Its row for ethanol + cyclohexane, which splits at room temperature."""
    return entry_of(["ethanol", "cyclohexane"], [(876.7933, 1390.4162, 0.4485)], **AT_1_ATM)


@pytest.fixture(scope="module")
def near_ideal():
    return entry_of(["ethanol", "cyclohexane"], [(20, 15, 0.3)], **AT_1_ATM)


def test_a_page_leads_with_what_the_set_is_good_for(chemsep, tmp_path):
    page = Page(write_report(tmp_path, [chemsep]))
    parts = ["Good for distillation at 101.3 kPa", "two liquids*", "a false split below", "For a review"]
    parts += ["The uses against temperature", "T-x-y and x-y of ethanol + cyclohexane", "three uses", "AqSolDB"]
    assert re.search(".*".join(map(re.escape, parts)), page.text, re.DOTALL)
    assert {"✕ inconsistent", "boiling range at 101.3 kPa", "its 90 % band"} <= set(page.figure_texts)
    assert "predicted_gamma" not in page.text and "bubble_pressure_doubtful" in page.text


def test_an_audit_without_uses_or_with_other_evidence_gets_no_estimate(chemsep, tmp_path):
    older = Page(write_report(tmp_path, [with_audit(chemsep, uses=[], good_for=None, tested_by=[])]))
    assert "good for" not in older.text.lower() and "best estimate" not in older.figure_texts
    stale = replace(chemsep, evidence_has_changed=True)
    (sentence,) = USES_TOPIC.figures[0](stale)
    assert "auditor recheck" in sentence.text and boiling_views(stale)[0].expected() is None


@pytest.mark.parametrize("has_data", [False, True])
def test_the_temperature_axis_says_what_an_audit_at_each_temperature_says(chemsep, has_data):
    rows = [([0.9, 0.05, 0.05], [0.05, 0.9, 0.05])]
    entry = entry_of("abc", [(2, 2, 0.2), (0.1, 0.2, 0.2), (0.2, 0.1, 0.2)], rows=rows) if has_data else chemsep
    axis = along_temperature(entry.study, entry.parameters, entry.policy, entry.audit.uses)
    for kelvin in (283.0, 298.15, 316.0, 364.0):
        uses = audit_set(entry.study, entry.parameters, entry.policy, kelvin).uses
        assert {(tuple(use.components), use.use): use.verdict for use in uses} == {
            key: each.verdict
            for key, strip in axis.strips.items()
            for each in strip
            if each.low_K < kelvin < each.high_K
        }
    strip = axis.strips[tuple(entry.audit.components[:2]), "liquid_liquid"]
    if has_data:
        assert [each.support for each in strip] == ["none", "data", "none"]
    else:
        passes_from = next(each.low_K for each in strip if each.verdict == "consistent")
        assert passes_from == pytest.approx(entry.audit.critical_points[0].temperature_K, abs=1.0)


def test_many_pairs_keep_the_table_small_and_the_worst_come_first(monkeypatch):
    entry = entry_of("abcd", [(0.1, 0.1, 0.3)] * 5 + [(2, 2, 0.2)])
    (two_liquids, _) = use_table(entry.audit).rows
    assert [(badge.word, count) for badge, count in two_liquids[2].counts] == [("doubtful", 1), ("consistent", 5)]
    assert two_liquids[4] == "c + d: a split that nothing confirms"
    monkeypatch.setattr("reports.uses.record.MOST_PAIRS", 1)
    (figure,) = USES_TOPIC.figures[0](entry)
    assert "c + d" in figure.svg and "a + b" not in figure.svg and "5 more pairs" in figure.caption


@pytest.mark.parametrize("is_reversed", [False, True])
def test_two_liquids_boil_along_one_level_line_at_the_handbooks_azeotrope(is_reversed):
    """Water + benzene: 342.4 K and y(water) = 0.295 (Horsley, Azeotropic Data)."""
    order = -1 if is_reversed else 1
    entry = entry_of(["water", "benzene"][::order], [(*(3500, 2200)[::order], 0.2)], **AT_1_ATM)
    (view,) = boiling_views(entry)
    expected = view.expected()
    for curve in (view.of_set(view.curves[0]), expected.curve):
        inside = (curve.gap[0] < curve.x) & (curve.x < curve.gap[1])
        assert np.ptp(curve.temperature_K[inside]) < 0.05
        assert curve.temperature_K[inside].mean() == pytest.approx(342.4, abs=0.5)
        assert curve.y[inside] == pytest.approx(0.705 if is_reversed else 0.295, abs=0.015)
    low, high = level_band(view, expected)
    assert low[inside].max() < 342.4 < high[inside].min()
    (figure,) = BOILING_TOPIC.figures[0](entry)
    assert "two liquids and vapour" in figure.svg and "has an azeotrope at" in figure.caption


def test_a_figure_has_the_estimate_of_its_audit(chemsep, near_ideal):
    pair = ("ethanol", "cyclohexane")
    assert estimate_for(near_ideal, pair).facts.fitted and not estimate_for(chemsep, pair).facts.fitted
    assert estimate_for(replace(chemsep, policy=Policy(literature=False)), pair) is None


def test_a_finding_on_boiling_points_at_its_figure(near_ideal):
    result = result_of(subjects_of([near_ideal]))
    assert result.figure.title == "T-x-y and x-y of ethanol + cyclohexane at 101.3 kPa"
    reason = next(block for block in result.evidence if getattr(block, "evidence", None))
    assert ("See the figure", result.figure.title) in reason.evidence.items
    (isotherm,) = boiling_views(entry_of(["ethanol", "cyclohexane"], [(0.1, 0.1, 0.3)], temperature_K=320))
    assert (isotherm.pressure_kPa, isotherm.temperature_K) == (None, 320)


def test_to_know_that_a_pair_mixes_is_not_called_a_test():
    def said(*facts):
        audit = entry_of("ab", [(0.0, 1.0, 0.3)], policy=with_library(Policy(), Library(facts))).audit
        return headline(audit, 2), use_table(audit).rows[-1][3]

    sentence, tested_by = said(Observation(PAIR, "mixes", 0, 290.0, 310.0, "10.1000/one"))
    assert "tests none of the numbers" in sentence and "published" not in sentence and tested_by == "miscibility only"
    sentence, tested_by = said(Observation(PAIR, "gamma_inf", 0, 300.0, 300.0, "10.1000/one", math.log(2.7)))
    assert "consistent with published measurements" in sentence and tested_by == "measurements"


def test_the_index_has_a_column_and_a_menu_for_each_use(chemsep):
    listing = set_list(subjects_of([chemsep, entry_of("ab", [(0.1, 0.1, 0.3)])]).summaries, {})
    menus = {listing.table.columns[k].title: [row[k] for row in listing.table.rows] for k in listing.choices}
    assert menus["Distillation"] == [Badge("consistent"), "\N{EN DASH}"]
    assert menus["Two liquids"] == [Badge("inconsistent"), "untested"]


def test_a_repair_gives_old_and_new_for_each_use_and_what_is_offered(chemsep, near_ideal):
    fit = Fit("synthetic", "nrtl", "synthetic", None, [], [], [], {})
    kept = replace(fit, failure="No one set serves both.", offered=dict(chemsep.study.document["sets"][0]))
    changes = [Change(4, near_ideal, chemsep, fit, None), Change(5, near_ideal, None, kept, None)]
    blocks = repair_document(RepairedTable(near_ideal.study, "new.ipd", 2, 0, changes), 1, lambda: None).blocks
    tables = [block for block in blocks if isinstance(block, Table) and block.caption.startswith("Old and new")]
    assert [[(row[1], row[3].word != "consistent") for row in table.rows[:2]] for table in tables] == [
        [("Before", True), ("After", False)],
        [("Kept", True), ("Offered", False)],
    ]
    boiling, *_ = (block for block in blocks if isinstance(block, Figure))
    assert all(f"{label}</text>" in boiling.svg for label in ("before", "after", "its 90 % band"))
    assert ["No one set serves both."] in [getattr(block, "sentences", None) for block in blocks]

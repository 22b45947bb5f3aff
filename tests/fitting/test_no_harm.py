import numpy as np
import pytest

import auditor
from auditor.checks.policy import with_library
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from tests.support.studies import binary, study
from tests.support.tables import chemsep_row, table


def refitted(folder, row, **keys):
    old = table(folder, row, **keys)
    return old, auditor.refit(old, set_id="row-1")


def bubble_K(study, pressure_kPa=101.325):
    feeds = ([x, 1.0 - x] for x in (0.1, 0.5, 0.9))
    return np.array([auditor.bubble_point(study, "row-1", x, pressure_kPa=pressure_kPa).temperature_K for x in feeds])


def test_a_prediction_alone_does_not_replace_a_set(tmp_path):
    old, found = refitted(tmp_path, ("1-bromodecane", "ethanol", 50, 50, 0.3))
    assert auditor.audit(old)[0].verdict == "doubtful"
    assert found.study is None and "no measurement speaks against it" in found.fits[0].failure


@pytest.mark.parametrize("numbers", [(0, 0, 0.3), (50000, -9000, 0.3)])
def test_but_it_fills_a_missing_pair_and_replaces_an_absurd_one(tmp_path, numbers):
    _, found = refitted(tmp_path, ("1-bromodecane", "ethanol", *numbers))
    assert (found.sets[0].verdict, found.fits[0].pairs[0].rests_on) == ("consistent", ["prediction"])


def test_a_slip_of_the_unit_is_mended_from_what_is_published(tmp_path):
    row = chemsep_row("acetone", "methanol")
    right = bubble_K(table(tmp_path, row))
    old, found = refitted(tmp_path, row, unit="J/mol")
    assert np.abs(bubble_K(old) - right).max() > 2.0 > 0.5 > np.abs(bubble_K(found.study) - right).max()


def test_a_false_split_is_not_mended_at_the_cost_of_distillation(tmp_path):
    old, found = refitted(tmp_path, chemsep_row("ethanol", "cyclohexane"))
    assert found.sets[0].binaries[0].gaps == [] and np.abs(bubble_K(found.study) - bubble_K(old)).max() < 1.0


def test_where_constant_energies_cannot_serve_both_the_row_is_kept_and_another_is_offered(tmp_path):
    old = table(tmp_path, chemsep_row("water", "1-butanol"))
    (fit,) = auditor.refit(old, temperature_dependent=False).fits
    assert "It is kept: it serves at 101.3 kPa" in fit.failure and fit.offered["temperature_K"] == 298.15


def test_a_gap_that_nobody_measured_is_neither_closed_nor_opened(tmp_path):
    """Its dilute end is measured to be wrong, but that alone cannot tell whether the pair splits."""
    pair, document = ("name:a", "name:b"), binary(2.6, 2.6)
    facts = Library([Observation(pair, "gamma_inf", 0, 298.0, 298.0, source, 2.2) for source in "pq"])
    found = auditor.refit(study(document), policy=with_library(auditor.Policy(), facts))
    assert found.study is None and "close a gap at 298.15 K, with no measurement" in found.fits[0].failure


def test_one_paper_does_not_outweigh_a_set_that_the_predictions_bear_out(tmp_path):
    old, found = refitted(tmp_path, chemsep_row("ethylbenzene", "nitrobenzene"), comment="NRTL @ 1atm")
    assert auditor.audit(old)[0].findings[0].code == "literature_mismatch"
    assert found.study is None and "only one source speaks against it" in found.fits[0].failure

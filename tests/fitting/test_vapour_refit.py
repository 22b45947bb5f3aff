import numpy as np
import pytest
from odrpack import odr_fit

import auditor
from tests.support.studies import SHARED, example, needs_shared, study
from tests.support.vapour import bubble, isobar, volatile, with_vapour_data

TAU, BOILING = [[0, 0.9], [0.6, 0]], [350.0, 360.0]
SIGMA = {"x": 0.002, "T_K": 0.1, "y": 0.004}


@pytest.mark.parametrize("with_y", [True, False])
def test_the_fit_and_its_standard_errors_are_those_of_odrpack(with_y):
    rows = np.array(isobar(TAU, BOILING)) + np.random.default_rng(2).normal(size=(13, 3)) * list(SIGMA.values())
    rows, sigmas = rows[:, : 2 + with_y], np.array(list(SIGMA.values()))[: 2 + with_y]

    def model(xs, beta):
        bubbles = [bubble([[0, beta[0]], [beta[1], 0]], BOILING, [x, 1 - x]) for x in xs]
        return np.array([[kelvin, y[0]] for kelvin, y in bubbles]).T[: 1 + with_y].squeeze()

    responses, weights = np.ascontiguousarray(rows[:, 1:].T.squeeze()), sigmas[1:] ** -2.0
    expected = odr_fit(
        model, rows[:, 0].copy(), responses, np.array([0.9, 0.6]), weight_x=sigmas[0] ** -2.0,
        weight_y=weights if with_y else float(weights[0]), diff_scheme="central", ndigit=9,
    )  # fmt: skip
    keys = {"pressure_kPa": 100.0, "uncertainty": SIGMA | {"P_kPa": 0.0}}
    given = with_vapour_data(
        volatile([[0, 0], [0, 0]], BOILING), rows.tolist(), ("x1", "T_K", "y1")[: 2 + with_y], **keys
    )
    estimates = auditor.refit(study(given)).fits[0].estimates
    assert [each.value for each in estimates] == pytest.approx(expected.beta, abs=0.05 * expected.sd_beta.min())
    # ODRPACK counts a row as one degree of freedom, even if it has two responses.
    errors = expected.sd_beta * np.sqrt((13 - 2) / (13 * (1 + with_y) - 2))
    assert [each.standard_error for each in estimates] == pytest.approx(errors, rel=0.03)


def test_data_across_a_gap_give_back_their_heterogeneous_azeotrope():
    true = study(volatile([[0, 2.4], [1.9, 0]], BOILING))
    bubbles = {x: auditor.bubble_point(true, "set", [x, 1 - x], pressure_kPa=100) for x in (0.01, 0.03, 0.3, 0.7, 0.98)}
    rows = [[x, each.temperature_K, each.y[0]] for x, each in bubbles.items()]
    (new,) = auditor.refit(study(with_vapour_data(volatile([[0, 1], [1, 0]], BOILING, partial=["ab"]), rows)))
    assert new.verdict == "consistent"
    assert np.ravel(new.azeotropes[0].liquids) == pytest.approx(np.ravel(bubbles[0.3].liquids), abs=1e-3)


def test_pairs_are_taken_over_from_the_subsystems_and_adjusted(tmp_path):
    given = study(example("vapour-liquid/ethanol-water-lithium-nitrate"))
    plain, adjusted = (auditor.refit(given, staged=True, adjust=adjust) for adjust in (False, True))
    assert [(p.ij, p.ji) for p in plain.study.sets[0].pairs] == [(p.ij, p.ji) for p in adjusted.study.sets[0].pairs]
    assert [p.k_solvent for p in adjusted.study.sets[0].pairs] == [None, "water", "water", "ethanol", "ethanol", None]
    (before,), (after,) = plain.sets[0].deviations, adjusted.sets[0].deviations
    assert after.mean_abs_dy < min(before.mean_abs_dy, 0.003)  # the data have errors of 0.002
    auditor.save(adjusted.study, tmp_path / "new.toml")
    assert auditor.audit(auditor.load(tmp_path / "new.toml"))[0].deviations == [after]


@needs_shared
@pytest.mark.parametrize("alcohol", ["methanol", "ethanol", "1-propanol", "2-propanol"])
def test_a_refit_beats_the_chemsep_set(alcohol):
    given = auditor.load(SHARED / "corpus" / "vle" / f"{alcohol}-water.toml")
    (printed,), (new,) = auditor.audit(given), auditor.refit(given)
    assert new.verdict == "consistent"
    assert new.deviations[0].mean_abs_dT_K < printed.deviations[0].mean_abs_dT_K
    assert (new.deviations[0].mean_abs_dy or 0) <= (printed.deviations[0].mean_abs_dy or 0)


@needs_shared
def test_copper_chloride_is_fitted_straight_from_its_thermoml_file():
    given = auditor.load(SHARED / "corpus" / "thermoml" / "j.fluid.2004.11.014.xml")
    (new,) = auditor.refit(given, model="electrolyte-uniquac")
    assert new.verdict == "consistent"
    assert new.deviations[0].mean_abs_dy <= 0.012
    assert new.deviations[0].mean_abs_dT_K <= 0.4

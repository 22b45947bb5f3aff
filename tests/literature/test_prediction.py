import numpy as np
import pytest
from thermo.unifac import DOUF2IP, DOUFIP2016, DOUFSG, UNIFAC, UNIFAC_group_assignment_DDBST

from auditor.compounds.registry import identity_of
from auditor.literature.prediction import DORTMUND, PREDICTION, predictions_for


@pytest.mark.parametrize(
    "numbers", [("64-17-5", "7732-18-5"), ("67-64-1", "67-66-3"), ("110-54-3", "68-12-2"), ("108-88-3", "110-86-1")]
)
def test_both_predictions_are_those_of_the_thermo_package(numbers):
    groups = [UNIFAC_group_assignment_DDBST(cas, "MODIFIED_UNIFAC") for cas in numbers]
    fractions, kelvins = np.array([0.02, 0.6]), np.array([280.0, 370.0])
    for prediction, table in zip(predictions_for(tuple(map(identity_of, numbers))), (DOUF2IP, DOUFIP2016), strict=True):
        for x, kelvin, found in zip(fractions, kelvins, prediction.ln_gamma(fractions, kelvins), strict=True):
            peer = UNIFAC.from_subgroups(
                kelvin, [x, 1 - x], groups, subgroups=DOUFSG, interaction_data=table, version=1
            )
            assert np.exp(found) == pytest.approx(peer.gammas(), rel=1e-9)


def test_a_gap_in_dortmunds_table_gives_no_prediction_rather_than_one_of_zeros():
    def methods(*names):
        return [each.method for each in predictions_for(tuple(map(identity_of, names)))]

    assert methods("ethanol", "water") == [PREDICTION, DORTMUND]
    assert methods("dimethyl carbonate", "1-propanol") == [PREDICTION]


def test_a_compound_without_groups_gets_no_prediction():
    assert predictions_for((identity_of("water"), identity_of("unobtainium"))) == ()

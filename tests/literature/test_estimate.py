import math

import numpy as np
import pytest
from thermo.interaction_parameters import IPDB
from thermo.nrtl import NRTL
from thermo.wilson import Wilson

import auditor
from auditor.compounds.registry import identity_of
from auditor.equilibrium.binary import curvatures_across, gap_of, isobar
from auditor.equilibrium.vapour_phase import VapourPressures
from auditor.literature.facts import PairFacts
from auditor.literature.library import SHIPPED
from auditor.literature.observations import Observation, pair_key
from auditor.literature.published_sets import CHEMSEP, published_sets


def key(a, b):
    return pair_key(identity_of(a), identity_of(b))


def margules(a):
    return lambda x, _: a * np.column_stack([(1.0 - x) ** 2, x**2])


def gamma_inf(pair, value, *sources):
    return [Observation(pair, "gamma_inf", 0, 298.0, 298.0, source, value) for source in sources]


def test_the_estimate_obeys_gibbs_duhem():
    estimate, x = SHIPPED.about(key("ethanol", "water")).estimate, np.linspace(0.01, 0.99, 50)
    slopes = (estimate.ln_gamma(x + 1e-6, 330.0) - estimate.ln_gamma(x - 1e-6, 330.0)) / 2e-6
    assert x * slopes[:, 0] + (1.0 - x) * slopes[:, 1] == pytest.approx(0.0, abs=1e-6)


@pytest.mark.parametrize(
    ("a", "b", "x", "kelvin", "liquids"),
    [
        ("ethanol", "water", 0.894, 351.3, 1),
        ("acetone", "chloroform", 0.35, 337.6, 1),
        ("water", "benzene", 0.30, 342.4, 2),
        ("water", "cyclohexane", 0.30, 342.6, 2),
        ("water", "1-pentanol", 0.855, 369.0, 2),
    ],
)
def test_it_has_the_handbook_azeotropes(a, b, x, kelvin, liquids):
    """Horsley, Azeotropic Data III (1973), as the textbooks quote it."""
    (found,) = auditor.pair(a, b).estimate["boiling"]["azeotropes"]
    assert found == {"x": pytest.approx(x, abs=0.04), "temperature_K": pytest.approx(kelvin, abs=1), "liquids": liquids}


def test_measurements_draw_it_to_themselves_and_narrow_it():
    pair = key("1-bromodecane", "ethanol")
    alone = PairFacts(pair, []).expected.ln_gamma_inf(298.0, 0)
    value = float(alone.values[0]) + 0.5
    measured = PairFacts(pair, gamma_inf(pair, value, "p", "q")).expected.ln_gamma_inf(298.0, 0)
    assert (alone.standing, alone.sources, measured.standing, measured.sources) == ("predicted", [], "firm", ["p", "q"])
    assert measured.values[0] == pytest.approx(value, abs=0.1)
    assert measured.uncertainties[0] < 0.5 * alone.uncertainties[0]


def test_it_is_less_sure_far_from_where_it_was_measured():
    pair = ("name:a", "name:b")
    expected = PairFacts(pair, gamma_inf(pair, 1.0, "p", "q")).expected
    near, far = (expected.ln_gamma_inf(kelvin, 0).uncertainties[0] for kelvin in (298.0, 380.0))
    assert far > 3.0 * near
    assert not PairFacts(pair, []).expected.ln_gamma_inf(298.0, 0).is_known


def test_a_lone_paper_against_all_else_is_a_conflict_and_two_are_not():
    pair = key("hexane", "octane")
    lone, two = (PairFacts(pair, gamma_inf(pair, 3.0, *sources)) for sources in ("p", "pq"))
    assert [facts.near(298.0, 298.0)[0].standing for facts in (lone, two)] == ["conflict", "firm"]
    assert lone.expected.ln_gamma_inf(298.0, 0).values[0] == pytest.approx(0.0, abs=0.1)


def test_a_paper_that_is_outvoted_at_one_end_of_a_gap_is_not_believed_at_the_other():
    """The handbook has x(water) = 0.008 in dichloromethane, and one paper of the archive 0.21."""
    facts = [each for each in auditor.pair("water", "dichloromethane").facts if each.values.get("solute") == "water"]
    assert {each.standing for each in facts if each.kind == "solubility"} == {"conflict"}


def test_a_paper_dissents_once_however_many_series_it_has():
    pair, none = ("name:a", "name:b"), {"x_low": 0.1, "x_high": 0.9, "ln_ratio": 0.1, "lighter": 0.0}
    found = [Observation(pair, "azeotrope", 0, 330.0, 330.0, each, 0.5, details={"ln_ratio": 0.1}) for each in "pq"]
    against = [Observation(pair, "no_azeotrope", 0, t, t, "r", details=none) for t in (325.0, 330.0, 335.0)]
    (fact,) = (each for each in PairFacts(pair, found + against).near(330.0, 330.0) if each.kind == "azeotrope")
    assert fact.standing == "firm"


def test_a_pair_that_mixes_far_from_splitting_is_known_to_mix_ten_kelvin_further():
    pair = key("1-bromodecane", "hexane")
    facts = PairFacts(pair, [Observation(pair, "mixes", 0, 303.0, 323.0, "p")])
    assert [facts.mixing_at(kelvin).sources for kelvin in (298.15, 290.0)] == [("p",), ()]
    unknown = ("name:a", "name:b")
    assert PairFacts(unknown, [Observation(unknown, "mixes", 0, 303.0, 323.0, "p")]).mixing_at(298.15) is None


def test_the_published_sets_are_those_of_the_thermo_package():
    pair, numbers = key("acetone", "water"), ["67-64-1", "7732-18-5"]

    def table(model, name):
        return IPDB.get_ip_asymmetric_matrix(f"ChemSep {model}", numbers, name)

    state = {"T": 340.0, "xs": [0.3, 0.7]}
    peers = {
        "nrtl": NRTL(**state, tau_bs=table("NRTL", "bij"), alpha_cs=table("NRTL", "alphaij")),
        "wilson": Wilson(**state, lambda_as=table("Wilson", "aij"), lambda_bs=table("Wilson", "bij")),
    }
    for each in (each for each in published_sets(pair) if each.model in peers):
        assert np.exp(each.ln_gamma(np.array([0.3]), 340.0))[0] == pytest.approx(
            peers.pop(each.model).gammas(), rel=1e-3
        )
    assert not peers and CHEMSEP in auditor.pair("acetone", "chloroform").estimate["boiling"]["sources"]


@pytest.mark.parametrize("a", [2.2, 3.0, 12.0])
def test_the_gap_of_margules_satisfies_its_own_equation(a):
    """By symmetry, ln((1 - x)/x) = A (1 - 2x)."""
    low, high = gap_of(margules(a), 300.0)
    assert (math.log((1.0 - low) / low), low) == pytest.approx((a * (1.0 - 2.0 * low), 1.0 - high), rel=1e-3)
    assert low < 0.3 and gap_of(margules(1.9), 300.0) is None


def test_two_liquids_that_hardly_mix_boil_where_their_vapour_pressures_add_up():
    pressures = VapourPressures(np.array([23.0, 22.0]), np.full(2, 4000.0), np.zeros(2))
    curve = isobar(margules(12.0), pressures, np.linspace(0, 1, 11), 1e5, lambda t: gap_of(margules(12.0), t))
    assert curve.temperature_K[1:-1] == pytest.approx(4000.0 / math.log((math.exp(23) + math.exp(22)) / 1e5), abs=0.01)
    assert curve.azeotropes == [pytest.approx(1.0 / (1.0 + math.exp(-1.0)), abs=1e-3)]


def test_a_trace_at_the_limit_of_detection_yields_to_the_compilation():
    """IUPAC's Solubility Data Series (vol. 81) has x = 1e-5 of cumene in water; three papers' tie-lines have 6e-5."""
    assert auditor.pair("cumene", "water").estimate["solubility"]["cumene"]["value"] == pytest.approx(1e-5, rel=0.3)


def test_a_pair_mixes_beyond_the_point_where_its_gap_was_seen_to_close():
    pair = ("name:a", "name:b")
    facts = PairFacts(pair, [Observation(pair, "splits", 0, 280.0, 310.0, "p", details={"critical_K": 310.0})])
    assert [(fact := facts.mixing_at(kelvin)) and fact.mixing for kelvin in (290.0, 330.0, 360.0)] == [
        "partial",
        "miscible",
        None,
    ]


def test_the_estimate_has_one_concave_stretch_though_its_evidence_asks_for_two():
    """A solubility thirty times 1/gamma pulls the middle of gM/RT under the tangent."""
    pair = key("1-bromodecane", "water")
    ends = [
        Observation(pair, "solubility", k, 298.0, 298.0, p, value) for k, value in enumerate((-9.0, -3.0)) for p in "pq"
    ]
    dilute = [
        Observation(pair, "gamma_inf", k, 298.0, 298.0, p, value) for k, value in enumerate((11.0, 3.4)) for p in "rs"
    ]
    for facts in (PairFacts(pair, ends + dilute), SHIPPED.about(key("water", "diisopropyl ether"))):
        concave = curvatures_across(facts.estimate.ln_gamma, 298.0)[0] < 0.0
        assert np.count_nonzero(np.diff(concave)) == 2


def test_water_in_a_hydrocarbon_is_not_decided_by_the_papers_that_could_not_detect_it():
    """IUPAC's Solubility Data Series (vol. 81) has x = 3.4e-4."""
    assert auditor.pair("water", "cyclohexane").estimate["solubility"]["water"]["value"] == pytest.approx(
        3.4e-4, rel=0.3
    )

"""Data that look like a fact and are none, and facts that are easily lost."""

import math

import numpy as np
import pytest

from auditor.compounds.registry import identity_of
from auditor.formats.thermoml.evidence import observations_of
from auditor.formats.thermoml.paper import parse_paper
from auditor.literature.deriving.derive import observations_in
from tests.support.studies import study
from tests.support.thermoml import LIQUIDS, PRESSURE, TEMPERATURE, block, report, tag

CLOUD, TIE_LINES = ("cloud", ["T_K", "x1"]), ("lle", ["T_K", "x1_I", "x1_II"])


def derived(kind, columns, rows, components=({"name": "a"}, {"name": "b"}), **keys):
    names = [each["name"] for each in components]
    dataset = {"id": "d", "kind": kind, "components": names, "columns": columns, "rows": rows} | keys
    document = {"format": 1, "title": "t", "components": list(components), "datasets": [dataset]}
    return observations_in(study(document), "paper")


def spans(found):
    return [(each.low_K, each.high_K) for each in found if each.kind == "splits"]


def melting_at(kelvin):
    return {"name": "a", "melting_point_K": kelvin}, {"name": "b"}


def test_a_melting_curve_is_no_gap():
    ideal = [[round(1.0 / (1.0 / 280.0 - math.log(x) / 4500.0), 2), x] for x in (0.2, 0.35, 0.5, 0.65, 0.8, 0.95)]
    assert derived(*CLOUD, ideal, melting_at(280.0)) == []
    assert spans(derived(*CLOUD, ideal, melting_at(200.0))) == [(254.0, 279.0)]


def test_the_solubility_of_a_solid_is_no_gap():
    assert derived(*CLOUD, [[298.0, 0.003]], melting_at(400.0)) == []
    assert spans(derived(*CLOUD, [[298.0, 0.017]], melting_at(314.0))) == [(298.0, 298.0)]  # as phenol in water


def dome(fractions, sign=1.0):
    return [[round(330.0 - sign * 600.0 * abs(x - 0.5) ** 3, 2), x] for x in fractions]


def test_a_binodal_under_a_melting_point_is_still_a_gap():
    assert spans(derived(*CLOUD, dome([0.3, 0.38, 0.5, 0.6, 0.68]), melting_at(340.0))) == [(325.0, 330.0)]


@pytest.mark.parametrize(
    ("form", "rows", "critical_K"),
    [
        (CLOUD, dome([0.15, 0.3, 0.42, 0.55, 0.7, 0.85]), 330.0),
        (CLOUD, dome([0.15, 0.3, 0.42, 0.55, 0.7, 0.85], -1.0), 330.0),
        (TIE_LINES, [[t, x, 1.0 - x] for t, x in dome([0.15, 0.2, 0.3, 0.42])], 330.0),
        (CLOUD, dome([0.1, 0.15, 0.2, 0.25, 0.3]), None),  # one branch
        (CLOUD, [[300.0, 0.49], [310.0, 0.48], [320.0, 0.51], [325.0, 0.47], [330.0, 0.5]], None),  # a steep one
        (TIE_LINES, [[t, x, 1.0 - x] for t, x in dome([0.1, 0.15, 0.2, 0.25])], None),
        (TIE_LINES, [[294.0, 0.092, 0.86], [294.5, 0.09, 0.87], [295.0, 0.091, 0.85], [294.7, 0.093, 0.84]], None),
    ],
)
def test_a_gap_closes_only_where_its_branches_meet(form, rows, critical_K):
    (split,) = (each for each in derived(*form, rows) if each.kind == "splits")
    assert split.details.get("critical_K") == critical_K


def test_a_temperature_at_which_the_pair_is_frozen_is_a_slip():
    rows = [[232.0, 0.995], [232.0, 0.07], [298.0, 0.992], [298.0, 0.055]]
    assert spans(derived(*CLOUD, rows, melting_at(273.15))) == [(298.0, 298.0)]


@pytest.mark.parametrize(("lone_K", "expected"), [(232.0, (293.0, 323.0)), (353.0, (293.0, 353.0))])
def test_a_row_far_from_its_series_is_a_slip(lone_K, expected):
    rows = [[t, 0.02, 0.9] for t in (293.0, 303.0, 313.0, 323.0, lone_K)]
    assert spans(derived(*TIE_LINES, rows)) == [expected]


def boiling(rows, columns=("x1", "y1", "P_kPa")):
    """An isotherm of two liquids whose vapour pressures are 40 and 25 kPa."""
    units = {"B": 1280.0, "C": 0.0, "log": "log10", "pressure": "kPa", "temperature": "K"}
    components = [{"name": name, "antoine": {"A": math.log10(p) + 4.0} | units} for name, p in (("a", 40), ("b", 25))]
    return {each.kind: each for each in derived("vle", list(columns), rows, components, temperature_K=320.0)}


def margules(fractions, a12, a21, gap=(1.0, 1.0)):
    """Within the gap, the vapour is that of its end."""
    x = np.array([gap[0] if gap[0] < each < gap[1] else each for each in fractions])
    one = 40.0 * x * np.exp((a12 + 2.0 * (a21 - a12) * x) * (1.0 - x) ** 2)
    two = 25.0 * (1.0 - x) * np.exp((a21 + 2.0 * (a12 - a21) * (1.0 - x)) * x**2)
    return np.column_stack([fractions, one / (one + two), one + two]).round(5).tolist()


def test_gE_has_its_shape():
    found = boiling(margules(np.linspace(0.05, 0.95, 13), 1.2, 0.4))["excess_gibbs"]
    # Margules: ln gamma1 = (1.2 - 1.6 x) (1 - x)^2, and ln gamma2 = (0.4 + 1.6 (1 - x)) x^2.
    shape = found.value, found.details["first30"], found.details["second70"]
    assert shape == pytest.approx((0.2, 0.3528, 0.4312), abs=1e-3)
    assert (found.details["K30"], found.details["ln_ratio"]) == (320.0, round(math.log(1.6), 2))
    assert "K8" not in boiling(margules(np.linspace(0.28, 0.95, 13), 1.2, 0.4))["excess_gibbs"].details


def test_a_steep_dilute_end_is_followed():
    """Wilson with a small Lambda, as for an amine in water, which three terms of Redlich and Kister cannot follow."""
    x = np.array([0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 0.95])
    first, second = x + 0.04 * (1.0 - x), 1.0 - x + 0.9 * x
    shared = 0.04 / first - 0.9 / second
    one, two = 40.0 * x / first * np.exp((1.0 - x) * shared), 25.0 * (1.0 - x) / second * np.exp(-x * shared)
    found = boiling(np.column_stack([x, one / (one + two), one + two]).round(5).tolist())["excess_gibbs"]
    assert found.value == pytest.approx(-0.5 * math.log(0.52 * 0.95), abs=0.01)


ACROSS_A_GAP = margules([0.02, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 0.98], 3.0, 3.0, (0.0707, 0.9293))


def test_a_plateau_is_an_azeotrope_of_two_liquids_and_gives_no_gE():
    found = boiling(ACROSS_A_GAP)
    assert found.keys() == {"azeotrope", "splits"}
    # Both activities are alike in a symmetric gap.
    assert (found["azeotrope"].value, found["azeotrope"].details["two_liquids"]) == (round(40.0 / 65.0, 2), 1.0)


def test_overall_compositions_without_their_vapour_give_no_gE():
    assert boiling([[x, kPa] for x, _, kPa in ACROSS_A_GAP], ("x1", "P_kPa")) == {}


def test_the_flat_azeotrope_of_a_pair_that_mixes_has_one_liquid():
    found = boiling(margules(np.linspace(0.05, 0.95, 19), 1.95, 1.95))
    assert found.keys() == {"azeotrope", "excess_gibbs"}
    assert "two_liquids" not in found["azeotrope"].details


def from_paper(name, formula, *blocks):
    """Of this compound with water."""
    listed = ((name, formula), ("water", "H2O"))
    compounds = [(*each, tag("sStandardInChIKey", identity_of(each[0]))) for each in listed]
    return observations_of(parse_paper(report(compounds, *blocks).encode(), "a.xml"), "a.xml")


def fractions_in(phases, fractions, kelvin):
    return [
        block([1, 2], phases, ("Mole fraction", phase, 1), [TEMPERATURE], [(kelvin, x)], {PRESSURE: 101.3})
        for phase, x in zip(phases, fractions, strict=True)
    ]


@pytest.mark.parametrize(
    ("name", "formula", "kelvin", "fractions", "azeotropes"),
    [
        ("1-butanol", "C4H10O", 365.9, (0.02, 0.36, 0.25), [0.25]),
        ("2-butanone", "C4H8O", 346.7, (0.05, 0.58, 0.65), []),  # the vapour is richer than both liquids
        ("1-butanol", "C4H10O", 365.9, (0.02, 0.9, 0.75), []),  # more butanol than its vapour pressure allows
    ],
)
def test_two_liquids_with_their_vapour(name, formula, kelvin, fractions, azeotropes):
    found = from_paper(name, formula, *fractions_in((*LIQUIDS, "Gas"), fractions, kelvin))
    heterogeneous = [each for each in found if each.details.get("two_liquids")]
    assert [each.value if each.pair[0] == identity_of(name) else 1 - each.value for each in heterogeneous] == azeotropes
    assert spans(found)


@pytest.mark.parametrize(("name", "formula"), [("furfural", "C5H4O2"), ("butanal", "C4H8O")])
def test_the_gap_of_an_aldehyde_with_water_is_a_fact(name, formula):
    found = from_paper(name, formula, *fractions_in(LIQUIDS, (0.017, 0.8), 298.15))
    assert sorted(each.kind for each in found) == ["solubility", "solubility", "splits"]


@pytest.mark.parametrize(
    ("name", "formula", "kinds"), [("furfural", "C5H4O2", ["gamma_inf"]), ("butanal", "C4H8O", [])]
)
def test_only_an_aliphatic_aldehyde_reacts_with_water(name, formula, kinds):
    held = {("Mole fraction", "Liquid", 1): 0.0}
    dilute = block([1, 2], ["Liquid"], ("Activity coefficient", "Liquid", 1), [TEMPERATURE], [(298.15, 50.0)], held)
    assert [each.kind for each in from_paper(name, formula, dilute)] == kinds

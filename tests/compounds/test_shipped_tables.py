import math

import pytest
from rdkit import Chem

from auditor.compounds.boiling import is_estimated, shipped_antoine
from auditor.compounds.boiling_table import liquid_curve
from auditor.compounds.fragmenting import dortmund_groups, is_neutral_molecule
from auditor.compounds.identify import identify
from auditor.compounds.registry import GROUPS_FILE, identity_of, registered
from workers import rebuilding


def boils_at(curve, kPa):
    a, b, c = curve
    return b / (a - math.log(1e3 * kPa)) - c


@pytest.mark.parametrize(
    ("name", "kPa", "kelvin"),
    [
        *(("water", kPa, kelvin) for kPa, kelvin in ((3.1699, 298.15), (101.325, 373.12), (476.16, 423.15))),
        ("ethanol", 101.325, 351.44),
        ("allyl alcohol", 2.27, 293.15),  # 17 mmHg; its correlation has a positive c
        ("toluene", 3.79, 298.15),
        ("100-63-0", 101.325, 516.7),  # phenylhydrazine, which is not in the registry
    ],
)
def test_the_shipped_constants_give_the_handbooks_boiling_points(name, kPa, kelvin):
    key = identity_of(name, name if name[0].isdigit() else None)
    assert boils_at(shipped_antoine(key), kPa) == pytest.approx(kelvin, abs=0.5)
    assert not is_estimated(key)


def test_a_liquid_with_only_a_boiling_point_is_marked_as_estimated():
    key = identity_of("allyl acetate")
    assert is_estimated(key)
    assert boils_at(shipped_antoine(key), 101.325) == pytest.approx(376.7, abs=1.0)


@pytest.mark.parametrize("name", ["sodium chloride", "carbon dioxide", "sucrose", "no such thing"])
def test_what_does_not_boil_has_no_constants(name):
    assert shipped_antoine(identity_of(name)) is None
    assert not is_estimated(identity_of(name))


def test_one_wrong_boiling_point_does_not_displace_a_correlation():
    curve, is_estimate = liquid_curve(identify("3-pentanol", None))  # one table has 396 K
    assert (boils_at(curve, 101.325), is_estimate) == (pytest.approx(388.9, abs=1.0), False)


@pytest.mark.parametrize(("name", "groups"), [("glycerol", "2:2 3:1 14:2 81:1"), ("nitromethane", "54:1")])
def test_compounds_that_ddbst_lacks_have_groups(name, groups):
    assert registered(identity_of(name)).groups == groups


@pytest.mark.parametrize(
    ("smiles", "is_neutral"),
    [("C[N+](=O)[O-]", True), ("CCN.CC(=O)O", False), ("CC(=O)[O-]", False), ("C[N+](C)(C)CC(=O)[O-]", False)],
)
def test_salts_and_ions_are_not_taken_for_molecules(smiles, is_neutral):
    assert is_neutral_molecule(Chem.MolFromSmiles(smiles)) == is_neutral


@pytest.mark.parametrize(("smiles", "groups"), [("CCCOC", {1: 1, 2: 2, 24: 1}), ("CC1CCCO1", {}), ("CNC(=O)NC", {})])
def test_groups_are_those_of_ddbst_or_none(smiles, groups):
    pytest.importorskip("ugropy")
    assert dortmund_groups(Chem.MolFromSmiles(smiles)) == groups


def test_a_build_without_ugropy_keeps_the_groups_and_says_so(monkeypatch):
    monkeypatch.setattr(rebuilding, "find_spec", lambda name: None)
    for slow in ("registry_lines", "antoine_lines"):
        monkeypatch.setattr(rebuilding, slow, lambda compounds: [])
    told = []
    assert GROUPS_FILE not in rebuilding._of_compounds({}, told.append)
    assert "groups.tsv.xz is kept" in told[0]

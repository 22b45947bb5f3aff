import json

import pytest

import auditor
from auditor.cli._main import run_command
from auditor.compounds.melting import melting_data
from auditor.compounds.registry import identity_of, is_identified


@pytest.mark.parametrize(
    ("a", "b", "kelvin", "mixing"),
    [
        ("water", "108-88-3", 298.15, "partial"),
        ("n-Hexane", "heptane", 298.15, "miscible"),
        ("methanol", "cyclohexane", 298.15, "partial"),
        ("water", "2-butoxyethanol", 298.15, "miscible"),
        ("water", "2-butoxyethanol", 335.0, "partial"),
    ],
)
def test_textbook_pairs_are_firm(a, b, kelvin, mixing):
    known = auditor.pair(a, b, temperature_K=kelvin)
    assert (known.mixing, known.standing) == (mixing, "firm")
    assert all(fact.sources and all(doi.startswith("10.") for doi in fact.sources) for fact in known.facts)


def test_the_facts_are_the_handbook_values_in_either_order():
    """Toluene dissolves in water to x = 1.1e-4, and ethanol + water has its azeotrope at x = 0.89."""
    dissolved = [each.values for each in auditor.pair("toluene", "water").facts if each.kind == "solubility"]
    at_25 = next(each for each in dissolved if each["solute"] == "toluene" and abs(each["temperature_K"] - 298) < 12)
    assert at_25["x"] == pytest.approx(1.1e-4, rel=0.15)
    for names, x in ((("ethanol", "water"), 0.89), (("water", "ethanol"), 0.11)):
        found = [each.values for each in auditor.pair(*names).facts if each.kind == "azeotrope"]
        assert min(found, key=lambda each: abs(each["temperature_K"] - 351))["x"] == pytest.approx(x, abs=0.03)


@pytest.mark.parametrize("name", ["xylene", "butanol", "tolune", "IL", "cresol"])
def test_an_unknown_or_ambiguous_name_gets_no_facts_and_says_so(name):
    known = auditor.pair(name, "water")
    assert (known.facts, known.mixing, known.standing, known.prediction) == ([], None, None, None)
    assert name in known.notes[0]


def test_isomers_and_salts_are_told_apart():
    names = ["1-butanol", "2-butanol", "tert-butanol", "isobutanol", "acetic acid", "sodium acetate"]
    keys = {identity_of(name) for name in names}
    assert len(keys) == len(names) and all(map(is_identified, keys))


def test_a_prediction_is_called_one(capsys):
    assert run_command(["pair", "water", "1-bromodecane"]) == 0
    assert "a prediction, not a measurement" in " ".join(capsys.readouterr().out.split())
    assert run_command(["pair", "water", "1-bromodecane", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["mixing"], printed["standing"], printed["facts"]) == ("partial", "predicted", [])


@pytest.mark.parametrize(("a", "kelvin"), [("7732-18-5", 298.15), ("ethanol", 25.0), (" ", 298.15)])
def test_what_is_no_pair_or_no_temperature_is_refused(a, kelvin):
    with pytest.raises(auditor.InputError):
        auditor.pair(a, "water", temperature_K=kelvin)


def test_the_melting_data_of_the_archive_serve_the_look_ups():
    """Ketoprofen melts at 94 degC. The handbooks lack its enthalpy of fusion."""
    found = {value.key: value for value in melting_data("ketoprofen", None, None)}
    assert "ThermoML" in found["fusion_enthalpy_J_mol"].source
    assert found["melting_point_K"].value == pytest.approx(367.5, abs=2.0)

from dataclasses import replace

import pytest
from thermo.nrtl import NRTL

import auditor
from tests.support.studies import binary, codes, example, study
from tests.support.tables import CAL_PER_K, chemsep_row, table

AT_ONE_ATMOSPHERE = "NRTL data @ 1atm."


def verdicts(result):
    return {each.use: each.verdict for each in result.uses}


@pytest.fixture
def false_split():
    """Fitted to boiling mixtures, it splits at room temperature, where the pair mixes."""
    return chemsep_row("ethanol", "cyclohexane")


def test_a_table_is_judged_for_what_it_says_it_is_for(tmp_path, false_split):
    (result,) = auditor.audit(table(tmp_path, false_split, comment=AT_ONE_ATMOSPHERE))
    assert (result.verdict, codes(result)["false_split"]) == ("consistent", "note")
    boiling, cold, _ = result.uses
    assert (boiling.use, boiling.verdict, boiling.pressure_kPa, boiling.counts) == (
        "distillation",
        "consistent",
        101.325,
        True,
    )
    assert boiling.temperature_K == pytest.approx([338.0, 353.9], abs=1.0)  # the azeotrope, and cyclohexane
    assert (cold.use, cold.verdict, cold.temperature_K, cold.counts) == (
        "liquid_liquid",
        "inconsistent",
        [298.15] * 2,
        False,
    )
    closes = result.critical_points[0].temperature_K
    assert (
        "for distillation at 101.3 kPa" in result.good_for and f"a false split below {closes:.0f} K" in result.good_for
    )


def test_with_nothing_stated_failing_one_of_the_two_is_doubtful_and_both_inconsistent(tmp_path, false_split):
    one, both = auditor.audit(table(tmp_path, false_split, ("ethanol", "water", 1900, 1900, 0.2)))
    assert (one.verdict, both.verdict) == ("doubtful", "inconsistent")


def test_what_the_user_asks_for_replaces_what_the_table_states(tmp_path, false_split):
    loaded = table(tmp_path, false_split, comment=AT_ONE_ATMOSPHERE)
    (cold,) = auditor.audit(loaded, temperature_K=298.15)
    assert cold.verdict == "inconsistent" and {(each.pressure_kPa, each.counts) for each in cold.uses} == {(None, True)}
    (vacuum,) = auditor.audit(loaded, pressure_kPa=10.0)
    assert vacuum.verdict != "consistent" and vacuum.findings[0].evidence["pressure_kPa"] == 10.0
    with pytest.raises(auditor.InputError, match="1 atm is 101"):
        auditor.audit(loaded, pressure_kPa=101325.0)


def test_a_set_with_no_data_gets_its_azeotropes(tmp_path):
    rows = chemsep_row("ethanol", "water"), chemsep_row("water", "1-butanol"), chemsep_row("methanol", "water")
    one, two, none = (each.azeotropes for each in auditor.audit(table(tmp_path, *rows)))
    assert none == [] and [len(each.liquids) for each in (*one, *two)] == [0, 2]
    assert (two[0].x[0], two[0].temperature_K) == (pytest.approx(0.75, abs=0.02), pytest.approx(365.8, abs=0.7))
    # Where y = x, gamma times the vapour pressure is the pressure: water has 44.0 kPa at 351.3 K.
    taus, alphas = [[0, rows[0][2] / CAL_PER_K], [rows[0][3] / CAL_PER_K, 0]], [[0, rows[0][4]], [rows[0][4], 0]]
    gammas = NRTL(T=one[0].temperature_K, xs=one[0].x, tau_bs=taus, alpha_cs=alphas).gammas()
    assert (44.0 * gammas[1], one[0].temperature_K) == (pytest.approx(101.325, rel=0.01), pytest.approx(351.3, abs=0.2))


def test_an_ideal_acetone_and_chloroform_lacks_the_real_azeotrope(tmp_path):
    (result,) = auditor.audit(table(tmp_path, ("acetone", "chloroform", 20, 15, 0.3)))
    assert result.verdict == "doubtful" and "it lacks the azeotrope" in result.uses[0].reasons


@pytest.mark.parametrize(("unit", "per_K"), [("cal/mol", CAL_PER_K), ("K", 1.0), ("J/mol", 8.314)])
def test_a_published_set_is_no_evidence_for_its_own_copy(tmp_path, unit, per_K):
    a, b, one, other, alpha = chemsep_row("methanol", "dichloromethane", per_K)
    rows = (a, b, one, other, alpha), (b, a, other, one, alpha), (a, b, 1.05 * one, other, alpha)
    tested = ["published_sets" in each.tested_by for each in auditor.audit(table(tmp_path, *rows, unit=unit))]
    assert tested == [False, False, True]


def test_nor_for_another_row_of_its_own_tables(tmp_path):
    (result,) = auditor.audit(
        table(tmp_path, ("methanol", "dichloromethane", 400, 1500, 0.6), comment="NRTL, Kooijman")
    )
    assert "published_sets" not in result.tested_by


def test_to_know_that_a_pair_mixes_tests_no_number(tmp_path):
    (result,) = auditor.audit(table(tmp_path, ("hexane", "heptane", 10, -10, 0.3)), temperature_K=298.15)
    assert (result.support, result.tested_by) == ("prediction", ["prediction", "miscibility"])


def test_a_large_solubility_is_judged_in_x(tmp_path):
    """This row dissolves x = 0.86 of water in phenol, and 0.68 is measured: only a factor of 1.3."""
    (result,) = auditor.audit(table(tmp_path, chemsep_row("water", "phenol")), temperature_K=298.15)
    assert any(
        "solubility of water" in reason
        for each in result.uses
        if each.use == "liquid_liquid"
        for reason in each.reasons
    )


def test_one_prediction_does_not_fault_a_set_that_the_other_bears_out(tmp_path):
    (result,) = auditor.audit(table(tmp_path, chemsep_row("hexafluorobenzene", "1-propanol")), pressure_kPa=101.325)
    assert result.verdict == "consistent" and len(result.azeotropes) == 1


def test_a_pair_that_cannot_be_boiled_says_so_and_is_judged_as_before():
    (result,) = auditor.audit(study(binary(2.0, 2.0, temperature_K=None, mixing="miscible")), pressure_kPa=100.0)
    assert result.verdict == "doubtful" and "distillation" not in verdicts(result)
    assert any("no vapour pressure is on record for a and b" in each for each in result.not_checked)


def test_a_set_with_data_answers_for_those_and_its_other_uses_stand_beside():
    result = auditor.audit(study(example()))[0]
    assert {(each.use, each.support) for each in result.uses if each.counts} == {("liquid_liquid", "data")}
    assert result.verdict == "consistent" and {each.use for each in result.uses if not each.counts} >= {"dilute"}


def test_a_use_is_no_graver_than_a_reading_that_was_assumed_allows(tmp_path):
    loaded = table(tmp_path, ("ethanol", "water", -600, -400, 0.3), comment=AT_ONE_ATMOSPHERE)
    assumed = replace(loaded, sets=(replace(loaded.sets[0], reading="assumed"),))
    assert [verdicts(auditor.audit(each)[0])["distillation"] for each in (loaded, assumed)] == [
        "inconsistent",
        "doubtful",
    ]


def test_an_acid_with_an_amine_is_untested_and_not_good(tmp_path):
    (result,) = auditor.audit(table(tmp_path, ("acetic acid", "diethylamine", 1, 1, 0.3), comment=AT_ONE_ATMOSPHERE))
    assert result.support == "none" and result.good_for.startswith("Untested for distillation")


def test_a_set_from_names_has_no_azeotrope_that_an_ideal_vapour_would_invent():
    found = auditor.fit_pair("water", "acetic acid", model="nrtl", pressure_kPa=101.325)
    assert (found.study.sets[0].vapour, found.sets[0].azeotropes) == ("dimers", [])


@pytest.mark.parametrize(
    ("ij", "ji", "kPa"), [(-14680.0, 22650.0, 0.028), (-690264.0, 1429.5, 101.3), (2e4, 6e4, 50.0)]
)
def test_the_azeotropes_of_an_absurd_set_are_sought_without_a_numerical_fault(tmp_path, ij, ji, kPa):
    loaded = table(tmp_path, ("ethylbenzene", "ethanol", ij, ji, 0.3), unit="K")
    assert auditor.audit(loaded, pressure_kPa=kPa)[0].verdict != "consistent"

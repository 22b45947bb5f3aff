import math
from dataclasses import replace

import pytest

import auditor
from auditor.checks.policy import Policy, with_library
from auditor.formats.policy_file import policy_from_dict
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from tests.support.studies import binary, codes, finding, study, with_tie_lines

PAIR = ("name:a", "name:b")


def named(a, b, ij=1e-9, ji=0.0, **keys):
    document = binary(ij, ji, **keys)
    document["components"] = [{"name": a}, {"name": b}]
    document["sets"][0]["components"] = [a, b]
    document["sets"][0]["pairs"][0] |= {"i": a, "j": b}
    for statement in document["miscibility"]:
        statement["pair"] = [a, b]
    return study(document)


def against(document, kind, value=0.0, papers=2, kelvin=298.0, solute=0, **details):
    """The audit of a + b, of which this much is on record."""
    found = [Observation(PAIR, kind, solute, kelvin, kelvin, f"p{k}", value, 0.0, details) for k in range(papers)]
    return auditor.audit(study(document), policy=with_library(Policy(), Library(found)))[0]


@pytest.mark.parametrize(
    ("a", "b", "verdict", "support"),
    [
        ("water", "toluene", "inconsistent", "literature"),
        ("water", "octane", "inconsistent", "literature"),
        ("hexane", "heptane", "consistent", "prediction"),
        ("water", "1-bromodecane", "doubtful", "prediction"),
        ("1-bromooctane", "1-bromohexane", "consistent", "prediction"),
        ("water", "xylene", "consistent", "none"),
    ],
)
def test_an_ideal_solution(a, b, verdict, support):
    for names in ((a, b), (b, a)):
        (result,) = auditor.audit(named(*names))
        assert (result.verdict, result.support) == (verdict, support)
    assert any("xylene" in each and "CAS" in each for each in result.not_checked) == (b == "xylene")


def test_without_the_literature_the_study_stands_alone():
    (result,) = auditor.audit(named("water", "toluene"), literature=False)
    assert (result.verdict, result.support, result.literature) == ("consistent", "none", [])
    assert result.policy_hash != Policy().digest
    alone = replace(Policy(), literature=False)
    assert policy_from_dict(alone.to_dict(), "stored").digest == result.policy_hash


def test_a_statement_wins_and_is_questioned():
    (result,) = auditor.audit(named("hexane", "heptane", mixing="partial"))
    assert codes(result) == {"missing_split": "inconsistent", "statement_contradicted": "note"}
    assert finding(result, "statement_contradicted").evidence["sources"]


@pytest.mark.parametrize(
    ("factor", "papers", "expected"),
    [(1.9, 2, None), (2.1, 2, "doubtful"), (11, 2, "inconsistent"), (11, 1, "doubtful")],
)
def test_the_limits_of_gamma_at_infinite_dilution(factor, papers, expected):
    result = against(binary(1e-9, 0.0), "gamma_inf", math.log(factor), papers)
    assert (codes(result).get("literature_mismatch"), result.support) == (expected, "literature")


def test_a_finding_gives_both_values_the_temperature_and_the_sources():
    """For NRTL with tau_ba alone, ln gamma_a at infinite dilution is tau_ba."""
    message = finding(against(binary(0.0, 1.0), "gamma_inf", math.log(40.0)), "literature_mismatch").message
    assert all(part in message for part in ("a, infinitely dilute in b", "298.15 K", "2.72", "is 39", "p0 and p1"))


@pytest.mark.parametrize(("papers", "severity"), [(2, "inconsistent"), (1, "doubtful")])
@pytest.mark.parametrize(("kind", "tau", "code"), [("mixes", 2.0, "false_split"), ("splits", 0.5, "missing_split")])
def test_miscibility_on_record(kind, tau, code, papers, severity):
    assert codes(against(binary(tau, tau), kind, papers=papers)) == {code: severity}
    assert codes(against(binary(2.5 - tau, 2.5 - tau), kind, papers=papers)) == {}


def test_papers_in_conflict_accuse_nobody():
    found = [Observation(PAIR, kind, 0, 298.0, 298.0, kind) for kind in ("splits", "mixes")]
    for tau in (0.5, 2.0):
        (result,) = auditor.audit(study(binary(tau, tau)), policy=with_library(Policy(), Library(found)))
        assert (result.verdict, result.support, result.literature[0].agrees) == ("consistent", "none", None)


@pytest.mark.parametrize(("value", "severity"), [(1.0, "note"), (4.0, "doubtful")])
def test_a_fact_at_another_temperature_binds_only_as_far_as_it_can_be_carried_over(value, severity):
    assert codes(against(binary(1e-9, 0.0), "gamma_inf", value, kelvin=380.0)) == {"literature_mismatch": severity}


@pytest.mark.parametrize("kelvin", [298.0, 380.0])
def test_a_set_with_no_temperature_is_at_most_doubtful_and_is_told_where_it_fails(kelvin):
    result = against(binary(1e-9, 0.0, temperature_K=None), "gamma_inf", 4.0, kelvin=kelvin)
    assert codes(result) == {"literature_mismatch": "doubtful"}
    assert "for high dilution at 298.15 K: gamma of a is off" in result.good_for


def test_a_set_with_data_answers_for_those_and_its_reader_is_told():
    (plain,) = auditor.audit(study(binary(2.0, 2.0)))
    low, high = plain.binaries[0].gaps[0]
    result = against(with_tie_lines(binary(2.0, 2.0), [[[low, 1 - low], [high, 1 - high]]]), "gamma_inf", 9.0)
    assert (codes(result), result.support) == ({"literature_mismatch": "note"}, "data")


@pytest.mark.parametrize(
    ("kind", "value", "details", "good", "bad", "severity"),
    [
        # With alpha near 0, NRTL is Margules with A = 2 tau: gE/RT = A/4, and y = x where A (2x - 1) = ln_ratio.
        ("excess_gibbs", 0.3, {}, 0.6, 0.1, "doubtful"),
        ("azeotrope", 0.7, {"ln_ratio": 0.48}, 0.6, 0.1, "note"),
        ("no_azeotrope", 0.0, {"ln_ratio": 0.48, "x_low": 0.05, "x_high": 0.95, "lighter": 0.0}, 0.1, 0.6, "note"),
        ("solubility", math.log(0.0212), {}, 2.0, 3.0, "doubtful"),
    ],
)
def test_the_other_facts(kind, value, details, good, bad, severity):
    """An azeotrope is only noted here, since a and b have no vapour pressures with which to boil them."""
    results = [against(binary(tau, tau, alpha=1e-3), kind, value, **details) for tau in (good, bad)]
    assert [codes(result).get("literature_mismatch") for result in results] == [None, severity]


def test_the_heat_of_mixing_is_a_note():
    """Margules with energies of 300 K: hE = R (300 + 300) / 4 in the middle."""
    result = against(binary(300.0, 300.0, 1e-3, form="energy", unit="K"), "excess_enthalpy", -500.0)
    assert result.literature[0].calculated == pytest.approx(8.314 * 150.0, rel=0.01)
    assert codes(result)["literature_mismatch"] == "note"

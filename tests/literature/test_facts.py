import math

import pytest

from auditor.compounds.registry import identity_of
from auditor.literature.facts import PairFacts
from auditor.literature.library import Library, shipped_about
from auditor.literature.observations import Observation, observation_from_text, pair_key

UNKNOWN = ("name:a", "name:b")
WATER_TOLUENE = pair_key(identity_of("water"), identity_of("toluene"))


def facts(*rows, pair=UNKNOWN):
    """Each row is a kind, a range and a value, from a paper of its own."""
    return PairFacts(
        pair, [Observation(pair, kind, 0, low, high, f"p{k}", *rest) for k, (kind, low, high, *rest) in enumerate(rows)]
    )


@pytest.mark.parametrize(
    ("kinds", "expected"),
    [
        (["splits"], ("partial", "single")),
        (["splits", "splits"], ("partial", "firm")),
        (["mixes", "mixes"], ("miscible", "firm")),
        (["splits", "mixes", "mixes"], (None, "conflict")),
        (["splits", *["mixes"] * 8], ("miscible", "firm")),
    ],
)
def test_the_standing_of_miscibility(kinds, expected):
    fact = facts(*((kind, 290, 300) for kind in kinds)).mixing_at(295.0)
    assert (fact.mixing, fact.standing) == expected


def test_one_paper_is_firm_if_the_prediction_agrees_and_a_conflict_if_all_else_denies_it():
    standings = [facts((kind, 290, 300), pair=WATER_TOLUENE).mixing_at(295.0).standing for kind in ("splits", "mixes")]
    assert standings == ["firm", "conflict"]


def test_a_fact_holds_only_near_its_temperatures_and_a_gap_may_close():
    known = facts(("splits", 270, 305), ("splits", 270, 305), ("mixes", 312, 330), ("mixes", 312, 330))
    assert [known.mixing_at(kelvin).is_sure for kelvin in (280.0, 305.0, 312.0, 325.0)] == [True, False, False, True]
    assert known.mixing_at(350.0) is None


def test_a_wild_paper_is_outvoted_and_named():
    (fact,) = facts(*(("gamma_inf", 298, 298, value) for value in (2.0, 2.1, 5.0))).near(298.0, 298.0)
    assert (fact.value, fact.standing, fact.sources) == (pytest.approx(2.05), "firm", ["p0", "p1"])
    assert [each.source for each in fact.dissenting] == ["p2"]


def test_two_papers_that_disagree_are_a_conflict():
    (fact,) = facts(("gamma_inf", 298, 298, 2.0), ("gamma_inf", 298, 298, 5.0)).near(298.0, 298.0)
    assert (fact.standing, fact.sources) == ("conflict", ["p0", "p1"])


def test_a_study_is_not_judged_by_its_own_paper():
    doi = shipped_about(WATER_TOLUENE)[0].source
    sources = [
        {each.source for each in Library().about(WATER_TOLUENE, own).observations}
        for own in (None, f"https://doi.org/{doi.upper()}")
    ]
    assert sources[0] - sources[1] == {doi}


def test_an_observation_survives_its_text():
    made = Observation(UNKNOWN, "solubility", 1, 280.0, 300.0, "p", math.log(1.0), -0.021, {"rows": 3.0})
    read = observation_from_text(UNKNOWN, "p", made.as_text())
    assert (read, read.details) == (made, made.details)

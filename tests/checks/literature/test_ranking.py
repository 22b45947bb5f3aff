import math
from dataclasses import replace

import pytest

from auditor.checks.literature.ranking import rank_key, rank_key_for, score_of
from auditor.checks.policy import Policy, with_library
from auditor.checks.uses.elsewhere import use_of_pair
from auditor.literature.library import Library
from auditor.literature.observations import Observation
from tests.support.studies import binary, mixture, study

PAIR = ("name:a", "name:b")
GAMMA = [Observation(PAIR, "gamma_inf", 0, 300.0, 300.0, "10.1000/one", 1.0)]
GAP = [
    Observation(PAIR, "splits", 0, 300.0, 300.0, "10.1000/one"),
    *(Observation(PAIR, "solubility", solute, 300.0, 300.0, "10.1000/one", math.log(0.2)) for solute in (0, 1)),
]


def score(document, facts, temperature_K=300.0, keys=PAIR, **changes):
    built = replace(study(document), **changes)
    return score_of(built, built.sets[0], keys, with_library(Policy(), Library(facts)), temperature_K)


def test_a_miss_is_in_units_of_the_limit_and_the_verdict_comes_first():
    exact, near, far = (score(binary(0.0, ji), GAMMA) for ji in (1.0, 1.2, -0.5))
    limit = math.log(Policy().limits.fact_gamma_doubtful)
    assert [one.mean_miss for one in (exact, near, far)] == pytest.approx([0.0, 0.2 / limit, 1.5 / limit], abs=0.01)
    assert [one.missed for one in (exact, near, far)] == [0, 0, 1]
    keys = [*(rank_key("consistent", one) for one in (exact, near, far)), rank_key("doubtful", exact)]
    assert keys == sorted(set(keys))


def test_only_the_facts_at_that_temperature_count_and_a_sets_own_paper_does():
    assert score(binary(0.0, 1.0), GAMMA, 400.0).facts == 0
    assert score(binary(0.0, 1.0), GAMMA, doi="10.1000/one").facts == 1


def test_a_set_without_the_gap_does_not_beat_one_whose_gap_is_too_wide():
    none, wide = score(binary(0.1, 0.1), GAP), score(binary(2.5, 2.5), GAP)
    assert [(one.missed, one.facts) for one in (none, wide)] == [(3, 3), (2, 3)]


def test_a_set_that_overflows_comes_last():
    broken, poor = score(binary(-1e5, -1e5), GAMMA), score(binary(0.0, -0.5), GAMMA)
    assert rank_key("consistent", broken) > rank_key("inconsistent", poor)


def test_a_ternary_is_scored_on_that_pair_alone():
    ternary = mixture([[0, 0.0, 3], [1.0, 0, 3], [3, 3, 0]])
    found = score(ternary, GAMMA, keys=PAIR[::-1])
    assert (found.names, found.facts, found.mean_miss) == (("b", "a"), 1, 0.0)
    assert score(ternary, GAMMA, keys=("name:a", "name:z")) is None


def test_where_nothing_was_measured_the_best_estimate_breaks_a_tie():
    near, far = (score(binary(0.0, ji), GAMMA, 330.0) for ji in (1.0, -0.5))
    assert near.facts == far.facts == 0 and rank_key("consistent", near) < rank_key("consistent", far)


def test_for_a_use_its_verdict_comes_first_and_then_the_miss():
    def ranked(document, facts, name):
        built, policy = study(document), with_library(Policy(), Library(facts))
        use = use_of_pair(built, built.sets[0], policy, ("a", "b"), name, 300.0, 101.325)
        return rank_key_for(use, score(document, facts))

    keys = [ranked(binary(0.0, ji), GAMMA, "dilute") for ji in (1.0, 1.3, -1.5)]
    assert keys == sorted(set(keys)) and keys[0][1] == keys[1][1] < keys[2][1]
    assert ranked(binary(2.5, 2.5), GAP, "liquid_liquid") < ranked(binary(0.1, 0.1), GAP, "liquid_liquid")

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import softmax

from tests.support.brute_force import Textbook, scattered
from tests.support.studies import audited, binary, codes, example, finding, mixture, with_tie_lines

GAP = 0.01088787  # of tau = 3, 3 and alpha = 0.2, by brute force
THREE_LIQUIDS = [[0, 2.2, 2.2], [2.2, 0, 2.2], [2.2, 2.2, 0]]
ISLAND = [[0, -5, 0], [-5, 0, 0], [0, 0, 0]]


def off_by(miss):
    return [[[GAP + miss, 1 - GAP - miss], [1 - GAP - miss, GAP + miss]]]


@pytest.mark.parametrize(("position", "rmsd"), [(0, 0.0010), (1, 0.0008)])
def test_the_published_example_is_consistent_and_proved(position, rmsd):
    document = example()
    document["sets"] = [document["sets"][position]]
    result = audited(document)
    assert (result.verdict, result.not_checked, result.assumptions) == ("consistent", [], [])
    assert codes(result) == [{}, {"implausible_activity": "note"}][position]
    faulted = {each.use for each in result.uses if each.verdict != "consistent"}
    assert "liquid_liquid" not in faulted and ("dilute" in faulted or not position)
    assert result.deviations[0].rmsd == pytest.approx(rmsd, abs=6e-5)
    assert [tie_line.row for tie_line in result.tie_lines] == [1, 2, 3]
    assert all(-1e-7 <= line.tpd_lower_bound <= line.min_tpd <= 0 for line in result.tie_lines)
    assert result.phase_maps[0].treybal_type == 1


@pytest.mark.parametrize(("miss", "expected"), [(0.019, None), (0.021, "doubtful"), (0.051, "inconsistent")])
def test_poor_fit_has_two_limits(miss, expected):
    result = audited(with_tie_lines(binary(3.0, 3.0), off_by(miss)))
    assert result.deviations[0].rmsd == pytest.approx(miss, abs=1e-7)
    assert codes(result).get("poor_fit") == expected


@pytest.mark.parametrize(("reported", "expected"), [(0.0051, {}), (0.0049, {"not_reproduced": "doubtful"})])
def test_a_reported_rmsd_is_recomputed(reported, expected):
    document = binary(3.0, 3.0, reported={"objective": "rmsd", "value": reported})
    assert codes(audited(with_tie_lines(document, off_by(0.01)))) == expected


@pytest.mark.parametrize(("x", "expected"), [(0.0109, {}), (0.0113, {"not_reproduced": "doubtful"})])
def test_the_authors_calculated_values_must_agree_within_rounding(x, expected):
    rows = [[[x, round(1 - x, 4)], [round(1 - x, 4), x]]]
    result = audited(with_tie_lines(binary(3.0001, 3.0001, mixing="partial"), rows, calculated=True))
    assert codes(result) == expected
    assert not result.deviations


def test_coarsely_printed_parameters_excuse_a_larger_difference():
    rows = [[[0.0093, 0.9907], [0.9907, 0.0093]]]  # tau = 3.1 gives 0.0097
    assert not codes(audited(with_tie_lines(binary(3.1, 3.1, mixing="partial"), rows, calculated=True)))


@pytest.mark.parametrize(("half_length", "severity"), [(0.07, "doubtful"), (0.08, "inconsistent")])
def test_a_missing_tie_line_is_excused_only_when_short(half_length, severity):
    low, high = 0.5 - half_length, 0.5 + half_length
    result = audited(with_tie_lines(binary(1.0, 1.0), [[[low, high], [high, low]]]))
    assert codes(result) == {"missing_tie_line": severity}
    assert (result.tie_lines[0].calculated, result.deviations[0].rmsd) == (None, None)


def test_a_tie_line_is_unstable_to_a_liquid_that_lies_off_its_line():
    rows = [[[0.84, 0.06, 0.1], [0.06, 0.84, 0.1]]]
    result = audited(with_tie_lines(mixture(THREE_LIQUIDS, partial=("ab", "ac", "bc")), rows))
    evidence, book = finding(result, "unstable_tie_line").evidence, Textbook.nrtl(THREE_LIQUIDS)
    end = np.array(evidence["calculated"][0])
    sampled = book.distance(scattered(np.random.default_rng(0), 3, 60_000), end).min()
    assert sampled - 1e-3 < evidence["min_tpd"] <= sampled < -0.1
    assert evidence["composition"][2] > 0.9
    assert len(evidence["equilibrium"]["liquids"]) == 3
    assert codes(result)["three_liquids"] == "note"


def test_three_liquids_count_against_a_set_with_data_unless_the_study_allows_them():
    rows = [[[0.96, 0.035, 0.005], [0.035, 0.96, 0.005]]]
    document = mixture(THREE_LIQUIDS, partial=("ab", "ac"))
    assert codes(audited(document))["three_liquids"] == "doubtful"
    assert codes(audited(mixture(THREE_LIQUIDS, partial=("ab", "ac", "bc"))))["three_liquids"] == "note"
    result = audited(with_tie_lines(document, rows))
    assert codes(result)["three_liquids"] == "inconsistent"
    assert [triangle.spurious for triangle in result.phase_maps[0].three_liquids] == [True]
    assert sorted(region.spurious for region in result.phase_maps[0].regions) == [False, False, True]
    assert "three_liquids" not in codes(audited(with_tie_lines(document | {"max_liquids": 3}, rows)))


def test_three_measured_liquids_are_compared_with_the_triangle():
    rows = [[[0.03, 0.94, 0.03], [0.94, 0.03, 0.03], [0.03, 0.03, 0.94]]]
    result = audited(with_tie_lines(mixture(THREE_LIQUIDS, partial=("ab", "ac", "bc")), rows))
    assert result.verdict == "consistent"
    activities = [Textbook.nrtl(THREE_LIQUIDS).ln_activity(np.array(x)) for x in result.tie_lines[0].calculated]
    assert np.ptp(activities, axis=0).max() < 1e-9
    assert result.deviations[0].rmsd < 0.01


def test_an_island_needs_a_measured_tie_line_in_it():
    document = mixture(ISLAND)
    alone = audited(document)
    assert codes(alone) == {"extra_region": "doubtful", "implausible_activity": "doubtful"}
    assert (alone.phase_maps[0].treybal_type, alone.phase_maps[0].islands) == (0, 1)
    inside = finding(alone, "extra_region").evidence["tie_line"]
    assert set(codes(audited(with_tie_lines(document, [inside])))) == {"implausible_activity"}
    elsewhere = [[[0.9, 0.01, 0.09], [0.7, 0.01, 0.29]]]
    assert codes(audited(with_tie_lines(document, elsewhere)))["extra_region"] == "inconsistent"


def test_a_spent_budget_is_unproved_and_never_consistent():
    result = audited(example(), proof_cells=5)
    assert codes(result) == {"unproved": "doubtful"}
    assert {(line.stable, line.tpd_lower_bound) for line in result.tie_lines} == {(None, None)}


def test_data_may_cover_some_of_five_components_in_any_order():
    tau = np.zeros((5, 5))
    tau[0, 3] = tau[3, 0] = 3.0
    result = audited(with_tie_lines(mixture(tau, partial=("ad",)), off_by(0.001), components=["d", "a"]))
    assert result.verdict == "consistent"
    assert (len(result.binaries), len(result.phase_maps)) == (10, 10)
    assert result.tie_lines[0].calculated[0] == pytest.approx([GAP, 1 - GAP])


def test_a_component_that_both_liquids_lack_stays_out_of_the_tie_line():
    rows = [[[0.012, 0.988, 0.0], [0.988, 0.012, 0.0]]]
    (line,) = audited(
        with_tie_lines(mixture([[0, 3, 0.2], [3, 0, 0.1], [0.3, 0.4, 0]], partial=("ab",)), rows)
    ).tie_lines
    np.testing.assert_allclose(line.calculated, [[GAP, 1 - GAP, 0.0], [1 - GAP, GAP, 0.0]], rtol=1e-6)


def test_a_tie_line_across_two_gaps_is_unstable_to_the_one_liquid_between_them():
    result = audited(with_tie_lines(binary(3.0, 3.0, 0.42), [[[0.05, 0.95], [0.95, 0.05]]]))
    assert "really stays one liquid" in finding(result, "unstable_tie_line").message
    end = np.array(result.tie_lines[0].calculated[0])
    middle = Textbook.nrtl([[0, 3], [3, 0]], 0.42).distance(np.array([0.5, 0.5]), end)
    assert result.tie_lines[0].min_tpd == pytest.approx(middle)


def test_an_unstable_tie_line_gives_way_to_a_nearer_one():
    """The first that is found here ends at (0.061, 0.751, 0.188)."""
    tau, measured = [[0, 4.8, 5.3], [3.5, 0, 0.3], [10.1, 4.4, 0]], np.array([[0.87, 0.03, 0.1], [0.05, 0.76, 0.19]])
    book = Textbook.nrtl(tau, 0.4)

    def liquids(u):
        return softmax(np.column_stack([u.reshape(2, 2), np.zeros(2)]), axis=1)

    equal = {"type": "eq", "fun": lambda u: np.subtract(*map(book.ln_activity, liquids(u)))}
    starts = np.log(measured[:, :2] / measured[:, 2:]).ravel() + np.random.default_rng(0).normal(0, 0.2, (12, 4))
    found = [minimize(lambda u: ((liquids(u) - measured) ** 2).sum(), u, constraints=equal, tol=1e-12) for u in starts]
    nearest = min((each for each in found if each.success), key=lambda each: each.fun)
    (line,) = audited(with_tie_lines(mixture(tau, 0.4), [measured])).tie_lines
    np.testing.assert_allclose(line.calculated, liquids(nearest.x), atol=1e-4)


def test_a_tie_line_on_an_edge_that_does_not_split_is_missing():
    result = audited(with_tie_lines(mixture(0.3 * (1 - np.eye(3))), [[[0.1, 0.9, 0.0], [0.9, 0.1, 0.0]]]))
    assert (result.tie_lines[0].calculated, codes(result)["missing_tie_line"]) == (None, "inconsistent")

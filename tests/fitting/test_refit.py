import copy
import json

import numpy as np
import pytest
from scipy.optimize import fsolve
from scipy.special import expit

import auditor
from tests.support.brute_force import Textbook
from tests.support.studies import EXAMPLES, SHARED, binary, example, mixture, needs_shared, study, with_tie_lines

TRUE_TAU = np.array([[0, 2.5, 0.3], [1.8, 0, -0.4], [0.2, 0.6, 0]])


def binary_gap(tau12, tau21):
    book = Textbook.nrtl([[0, tau12], [tau21, 0]])
    ends = fsolve(lambda u: np.subtract(*(book.ln_activity(expit([v, -v])) for v in u)), [-3.0, 3.0], xtol=1e-12)
    return [expit([u, -u]) for u in ends]


def ternary_rows(alpha=0.2):
    """Exact tie-lines of TRUE_TAU, at chosen amounts of the third component in the first liquid."""
    book, rows, guess = Textbook.nrtl(TRUE_TAU, alpha), [], [0.02, 0.05, 0.01]

    def liquids(v, third):
        return np.array([[1 - v[0] - third, v[0], third], [v[1], 1 - v[1] - v[2], v[2]]])

    for third in np.linspace(0.005, 0.09, 8):
        guess = fsolve(lambda v, z=third: np.subtract(*map(book.ln_activity, liquids(np.abs(v), z))), guess, xtol=1e-12)
        rows.append(liquids(np.abs(guess), third))
        assert np.ptp(rows[-1], axis=0).max() > 0.2
    return np.array(rows)


def pairs_of(result):
    return result.study.document["sets"][0]["pairs"]


@pytest.fixture(scope="module")
def replaced():
    return auditor.refit(auditor.load(EXAMPLES / "false-split.toml"))


def test_an_inconsistent_set_is_replaced_by_one_that_passes_as_written(replaced, tmp_path):
    original = auditor.load(EXAMPLES / "false-split.toml").document
    for name in ("new.toml", "new.json"):
        auditor.save(replaced.study, tmp_path / name)
        written = auditor.load(tmp_path / name)
        (result,) = auditor.audit(written)
        assert result.verdict == "consistent"
        assert result.deviations[0].rmsd < 0.0010  # the published NRTL set for these data
        assert all(written.document[key] == original[key] for key in ("components", "datasets", "miscibility"))
        assert all(
            written.document["sets"][0][key] == original["sets"][0][key] for key in ("id", "model", "form", "unit")
        )
    assert json.loads(json.dumps(replaced.to_dict(), allow_nan=False))["fits"][0]["original"] == "careless-nrtl"


def test_the_same_request_gives_the_same_set(replaced):
    assert auditor.refit(auditor.load(EXAMPLES / "false-split.toml")).to_dict() == replaced.to_dict()


def test_three_dilute_tie_lines_leave_the_miscible_pairs_undetermined(replaced):
    firm = {(estimate.i, estimate.j) for estimate in replaced.fits[0].estimates if estimate.determined}
    assert ("water", "ester") in firm
    assert ("water", "formic acid") not in firm
    assert any("do not determine" in warning for warning in replaced.fits[0].warnings)


@pytest.mark.parametrize(("true_alpha", "alpha"), [(0.2, 0.2), (0.3, 0.3)])
def test_exact_tie_lines_give_back_their_parameters(true_alpha, alpha):
    document = with_tie_lines(mixture(np.zeros((3, 3)), partial=("ab",)), ternary_rows(true_alpha))
    for pair in pairs_of(auditor.refit(study(document), alpha=alpha)):
        i, j = "abc".index(pair["i"]), "abc".index(pair["j"])
        assert [pair["ij"], pair["ji"], pair["alpha"]] == pytest.approx(
            [TRUE_TAU[i, j], TRUE_TAU[j, i], alpha], abs=0.1
        )


def test_a_free_alpha_fits_what_the_default_cannot():
    built = study(with_tie_lines(mixture(np.zeros((3, 3)), partial=("ab",)), ternary_rows(0.38)))
    fixed, free = auditor.refit(built), auditor.refit(built, alpha="free")
    assert free.sets[0].deviations[0].rmsd < 0.3 * fixed.sets[0].deviations[0].rmsd
    assert all(0.1 <= pair["alpha"] <= 0.5 for pair in pairs_of(free))


def test_a_held_pair_keeps_its_printed_values():
    document = with_tie_lines(mixture(TRUE_TAU * 1.0123456789, alpha=0.25, partial=("ab",)), ternary_rows())
    result = auditor.refit(study(document), hold=[("c", "a")])
    assert [new == old for new, old in zip(pairs_of(result), document["sets"][0]["pairs"], strict=True)] == [0, 1, 0]
    assert len(result.fits[0].estimates) == 4


def isotherms(form, **keys):
    """tau = 900/T - 0.5 and 300/T + 1."""
    zero = {"b": 0.0} if form == "aspen" else 0.0
    document = binary(zero, zero, mixing="partial", form=form, temperature_K=None, **keys)
    for t in (290.0, 320.0, 350.0):
        document = with_tie_lines(document, [binary_gap(900 / t - 0.5, 300 / t + 1)], f"{t} K", temperature_K=t)
    return study(document)


def test_temperature_dependent_parameters_come_back_in_the_form_and_unit_of_the_set():
    (pair,) = pairs_of(auditor.refit(isotherms("energy", unit="cal/mol"), temperature_dependent=True))
    assert np.multiply([*pair["ij"], *pair["ji"]], 4.184 / 8.314462618) == pytest.approx([900, -0.5, 300, 1], rel=0.01)
    (pair,) = pairs_of(auditor.refit(isotherms("aspen"), temperature_dependent=True))
    assert pair["ij"] == pytest.approx({"a": -0.5, "b": 900}, rel=0.01)
    (pair,) = pairs_of(auditor.refit(isotherms("aspen")))
    assert list(pair["ij"]) == ["b"]


@pytest.mark.parametrize("form", ["direct", "aspen"])
def test_uniquac_keeps_its_sign_convention_in_each_form(form):
    document = example()
    parameters = document["sets"][1]
    if form == "aspen":
        parameters |= {"form": form, "pairs": [p | {"ij": {"b": 0.0}, "ji": {"b": 0.0}} for p in parameters["pairs"]]}
    (result,) = auditor.refit(study(document), set_id="uniquac")
    assert result.verdict == "consistent"
    assert result.deviations[0].rmsd < 0.0008  # the published UNIQUAC set


def test_standard_errors_match_the_scatter_of_repeated_experiments():
    rng, exact = np.random.default_rng(0), np.array([end[0] for end in binary_gap(2.0, 1.2)])
    values, errors, correlations = [], [], []
    for _ in range(30):
        x = exact + rng.normal(0.0, 0.003, (6, 2))
        document = with_tie_lines(binary(2.0, 1.2), np.stack([x, 1 - x], axis=2))
        (fit,) = auditor.refit(study(document)).fits
        values.append([estimate.value for estimate in fit.estimates])
        errors.append([estimate.standard_error for estimate in fit.estimates])
        correlations.append(fit.correlations[0][1])
    assert np.mean(errors, axis=0) == pytest.approx(np.std(values, axis=0, ddof=1), rel=0.3)
    assert np.mean(correlations) == pytest.approx(np.corrcoef(np.transpose(values))[0, 1], abs=0.15)


def test_one_tie_line_for_two_parameters_has_no_standard_errors():
    (fit,) = auditor.refit(study(with_tie_lines(binary(0.0, 0.0), [binary_gap(2.0, 1.2)]))).fits
    assert [estimate.value for estimate in fit.estimates] == pytest.approx([2.0, 1.2], abs=1e-3)
    assert [(estimate.standard_error, estimate.determined) for estimate in fit.estimates] == [(None, False)] * 2
    assert "no standard errors" in fit.warnings[0]


def test_a_pair_of_unknown_miscibility_splits_only_if_the_data_need_it():
    document = with_tie_lines(mixture(np.zeros((3, 3))), ternary_rows()) | {"miscibility": []}
    (result,) = auditor.refit(study(document))
    assert [len(pair.gaps) for pair in result.binaries] == [1, 0, 0]
    near_critical = with_tie_lines(binary(0.0, 0.0), [[[0.36, 0.64], [0.64, 0.36]]])
    (result,) = auditor.refit(study(near_critical))
    assert (result.verdict, len(result.binaries[0].gaps)) == ("doubtful", 1)


@pytest.mark.parametrize(
    ("mixing", "model", "reason"),
    [("miscible", "nrtl", "None of 192 starts"), ("partial", "wilson", "never gives two")],
)
def test_where_no_set_can_pass_none_is_returned_and_the_reason_is(mixing, model, reason):
    alpha = 0.2 if model == "nrtl" else None
    document = with_tie_lines(binary(1.0, 1.0, alpha, mixing, model=model), [binary_gap(2.0, 1.2)])
    result = auditor.refit(study(document))
    assert (result.study, result.sets) == (None, [])
    assert reason in result.fits[0].failure


def test_a_model_is_fitted_to_each_system_of_a_study_with_no_sets():
    document = with_tie_lines(mixture(np.zeros((3, 3))), [binary_gap(2.0, 1.2)], "ab", components=["a", "b"])
    document = with_tie_lines(document, [binary_gap(3.0, 1.0)], "ac", components=["a", "c"])
    result = auditor.refit(study(document | {"sets": [], "miscibility": []}), model="nrtl")
    assert [(s.id, s.verdict) for s in result] == [("ab-nrtl", "consistent"), ("ac-nrtl", "consistent")]
    assert {s["form"] for s in result.study.document["sets"]} == {"energy"}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"alpha": 0.0}, "not a usable alpha"),
        ({"alpha": float("nan")}, "not a usable alpha"),
        ({"seed": -1}, "not a seed"),
        ({"model": "margules"}, "no model"),
        ({"model": "nrtl", "set_id": "nrtl"}, "not both"),
        ({"model": "nrtl", "datasets": ["other"]}, "Choose from tie-lines"),
        ({"hold": [("water", "acid")]}, "No set has the pair"),
        ({"temperature_dependent": True}, "one temperature"),
    ],
)
def test_what_cannot_be_done_is_refused(options, words):
    with pytest.raises(auditor.InputError, match=words):
        auditor.refit(study(example()), **options)


def test_the_original_study_is_not_changed():
    built = study(with_tie_lines(binary(0.0, 0.0), [binary_gap(2.0, 1.2)]))
    before = copy.deepcopy(built.document)
    assert auditor.refit(built).study.document != before
    assert built.document == before


@needs_shared
def test_the_published_benzene_set_is_replaced():
    published = auditor.load(SHARED / "corpus" / "published" / "benzene-cyclohexane-dmso.toml")
    (result,) = auditor.refit(published, set_id="nrtl-1")
    assert result.verdict == "consistent"
    assert result.deviations[0].rmsd <= 0.0060

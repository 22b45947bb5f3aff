import mpmath
import numpy as np
import pytest
import thermo

from tests.support.brute_force import Textbook

CASES = [(model, size) for model in ("nrtl", "uniquac", "wilson") for size in (2, 3, 5)]


def draws(model, size, count=10):
    rng = np.random.default_rng(size)
    return [(Textbook.random(rng, size, model), rng.dirichlet(np.ones(size))) for _ in range(count)]


@pytest.mark.parametrize(("model", "size"), CASES)
def test_ln_gamma_agrees_with_thermo(model, size):
    for book, x in draws(model, size):
        book.q_prime = book.q  # thermo has no q'
        state, logs = {"T": 300.0, "xs": x.tolist()}, (-book.energy).tolist()
        peer = {
            "nrtl": lambda: thermo.NRTL(**state, tau_as=book.energy.tolist(), alpha_cs=book.alpha.tolist()),  # noqa: B023
            "uniquac": lambda: thermo.UNIQUAC(**state, rs=book.r.tolist(), qs=book.q.tolist(), tau_as=logs),  # noqa: B023
            "wilson": lambda: thermo.Wilson(**state, lambda_as=logs),  # noqa: B023
        }[model]()
        assert book.surface().ln_gamma(x) == pytest.approx(np.log(peer.gammas()), abs=1e-11)


@pytest.mark.parametrize(("model", "size"), CASES)
def test_ln_gamma_is_the_derivative_of_the_excess_gibbs_energy(model, size):
    for book, x in draws(model, size):
        assert book.surface().ln_gamma(x) == pytest.approx(book.ln_gamma(x), abs=1e-11)
        assert book.surface().gibbs(x) == pytest.approx(book.gibbs(x), abs=1e-12)


@pytest.mark.parametrize(("model", "size"), CASES)
def test_gibbs_duhem_holds_and_the_slopes_are_those_of_ln_gamma(model, size):
    for book, x in draws(model, size):
        surface, step = book.surface(), 1e-6
        more, less = ((x + sign * step * np.eye(size)) / (1 + sign * step) for sign in (1, -1))
        numerical = (surface.ln_gamma(more) - surface.ln_gamma(less)).T / (2 * step)
        assert x @ numerical == pytest.approx(np.zeros(size), abs=1e-7)
        assert surface.ln_gamma_slopes(x) == pytest.approx(numerical, rel=1e-5, abs=1e-6)


def test_q_prime_acts_on_the_residual_part_alone():
    book, x = draws("uniquac", 3)[0]
    book.q_prime = book.q * [0.5, 1.0, 0.7]
    assert book.surface().ln_gamma(x) == pytest.approx(book.ln_gamma(x), abs=1e-11)
    book.energy = np.zeros((3, 3))
    athermal = book.surface().ln_gamma(x)
    book.q_prime = book.q
    assert athermal == pytest.approx(book.surface().ln_gamma(x), abs=1e-12)


@pytest.mark.parametrize("x1", [0.0, 1e-30, 1e-11, 0.3])
def test_extreme_nrtl_keeps_its_digits_next_to_a_pure_end(x1):
    with mpmath.workdps(60):
        tau12, tau21, a, b = mpmath.mpf(-4.5), mpmath.mpf(60), mpmath.mpf(x1), 1 - mpmath.mpf(x1)
        g12, g21 = mpmath.exp(-tau12 / 2), mpmath.exp(-tau21 / 2)
        exact = b**2 * (tau21 * (g21 / (a + b * g21)) ** 2 + tau12 * g12 / (b + a * g12) ** 2)
    ours = Textbook.nrtl([[0, -4.5], [60, 0]], 0.5).surface().ln_gamma([x1, 1 - x1])[0]
    assert ours == pytest.approx(float(exact), rel=1e-12)

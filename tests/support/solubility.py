"""Synthetic solubility data, solved from the textbook NRTL equation."""

import math

import numpy as np
from scipy.optimize import brentq

import auditor
from tests.support.brute_force import Textbook
from tests.support.studies import EXAMPLES, binary

R, MELTING_K, ENTHALPY = 8.314462618, 400.0, 20_000.0
TEMPERATURES = (280.0, 290.0, 300.0, 310.0, 320.0, 330.0)


def published(name):
    return auditor.load(EXAMPLES / "solubility" / f"{name}-solubility.toml")


def ideal(temperature_K):
    return math.exp(ENTHALPY / R * (1 / MELTING_K - 1 / temperature_K))


def solved(tau12, tau21, temperature_K, alpha=0.2):
    """The most dilute root. A tau may be a function of the temperature."""
    one, two = (tau(temperature_K) if callable(tau) else tau for tau in (tau12, tau21))
    book = Textbook.nrtl([[0, one], [two, 0]], alpha)

    def excess(x):
        return book.ln_activity(np.array([x, 1 - x]))[0] - math.log(ideal(temperature_K))

    return brentq(excess, 1e-12, next(x for x in np.geomspace(1e-6, 0.999, 60) if excess(x) > 0), xtol=1e-15)


def solubility_study(tau12, tau21, alpha=0.2, factor=1.0):
    """Solute a in solvent b, with data that are `factor` times what the set gives."""
    printed = [0.0 if callable(tau) else tau for tau in (tau12, tau21)]
    document = binary(*printed, alpha, temperature_K=None, datasets=["data"])
    document["components"][0] |= {"melting_point_K": MELTING_K, "fusion_enthalpy_J_mol": ENTHALPY}
    rows = [[t, factor * solved(tau12, tau21, t, alpha)] for t in TEMPERATURES]
    dataset = {"id": "data", "kind": "sle", "components": ["a", "b"], "solute": "a", "columns": ["T_K", "x1"]}
    return document | {"datasets": [dataset | {"rows": rows}]}

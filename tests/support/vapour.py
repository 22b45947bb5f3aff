"""Vapour-liquid studies, and bubble points from the thermo package to hold them against."""

import numpy as np
from scipy.optimize import brentq
from thermo import NRTL

from tests.support.studies import mixture

# ln(P/kPa) = A - B/T. Each boils at B/(A - ln 100) under 100 kPa.
A = 16.0


def slope_for(boiling_K):
    return boiling_K * (A - np.log(100.0))


def volatile(tau, boiling_K, **keys):
    document = mixture(np.array(tau), alpha=0.3, **keys)
    del document["sets"][0]["temperature_K"]
    for component, kelvin in zip(document["components"], boiling_K, strict=True):
        constants = {"A": A, "B": float(slope_for(kelvin)), "C": 0.0}
        component["antoine"] = constants | {"log": "ln", "pressure": "kPa", "temperature": "K"}
    return document


def gammas(tau, x):
    size = len(tau)
    model = NRTL(
        T=300.0, xs=list(x), tau_as=np.array(tau, float).tolist(), alpha_cs=np.full((size, size), 0.3).tolist()
    )
    return np.array(model.gammas())


def partial_kPa(tau, boiling_K, x, kelvin):
    return np.array(x) * gammas(tau, x) * np.exp(A - slope_for(np.array(boiling_K)) / kelvin)


def bubble(tau, boiling_K, x, pressure_kPa=100.0):
    kelvin = brentq(lambda t: partial_kPa(tau, boiling_K, x, t).sum() - pressure_kPa, 150.0, 900.0, xtol=1e-12)
    return kelvin, partial_kPa(tau, boiling_K, x, kelvin) / pressure_kPa


def isobar(tau, boiling_K, pressure_kPa=100.0):
    """Rows of x1, T and y1."""
    bubbles = {x: bubble(tau, boiling_K, [x, 1 - x], pressure_kPa) for x in np.linspace(0.05, 0.95, 13).tolist()}
    return [[x, kelvin, float(y[0])] for x, (kelvin, y) in bubbles.items()]


def with_vapour_data(document, rows, columns=("x1", "T_K", "y1"), **keys):
    names = document["sets"][0]["components"]
    dataset = {"id": "data", "kind": "vle", "components": names, "columns": list(columns), "rows": rows}
    document["datasets"] = [dataset | (keys or {"pressure_kPa": 100.0})]
    document["sets"][0]["datasets"] = ["data"]
    return document

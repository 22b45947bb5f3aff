"""Antoine's constants, fitted to the best correlation that `thermo` has at the temperatures where they are needed."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from auditor.compounds.identify import Compound, NotFound
from auditor.compounds.looked_up import LookedUp
from auditor.compounds.lookup import normal_boiling_point
from auditor.models.model import ATMOSPHERE_PA, GAS_CONSTANT

Span = tuple[float, float]  # the lowest and the highest temperature, in K

# Those that were fitted to measurements on the compound itself, best first, by their names in `thermo`.
_CORRELATIONS = {
    "IAPWS_PSAT": "the IAPWS equation",
    "HEOS_FIT": "the reference equation of state",
    "WAGNER_POLING": "Wagner's equation in Poling et al.",
    "DIPPR_PERRY_8E": "the DIPPR equation in Perry's handbook",
    "WAGNER_MCGARRY": "McGarry's Wagner equation",
    "VDI_PPDS": "the PPDS equation in the VDI Heat Atlas",
    "ANTOINE_EXTENDED_POLING": "the extended Antoine equation in Poling et al.",
    "ANTOINE_POLING": "Antoine's equation in Poling et al.",
    "ANTOINE_WEBBOOK": "Antoine's equation in the NIST WebBook",
    "LANDOLT": "Antoine's equation in Landolt-Börnstein",
}
ESTIMATE = "an estimate of the usual slope"
_FURTHEST_ESTIMATE_K = 150.0
_MARGIN_K = 15.0
_NARROWEST_K = 50.0
_AS_GOOD_AS_COVERED_K = 5.0
_MISSES_BOILING_POINT = 0.1  # in ln P, which is about 3 K


@lru_cache(maxsize=4096)
def antoine_across(compound: Compound, span: Span | None) -> tuple[LookedUp, ...]:
    """With no span, across all that the best correlation holds for. Raises NotFound."""
    from thermo.vapor_pressure import VaporPressure  # slow to import

    library = VaporPressure(CASRN=compound.cas)
    boiling_K = normal_boiling_point(compound.name, compound.cas)
    methods = [method for method in _CORRELATIONS if method in library.all_methods]
    for method in sorted(methods, key=lambda method: _shortcomings(library, method, span, boiling_K)):
        low, high = _fitted_span(span, library.T_limits[method])
        kelvins = np.linspace(low, high, 25)
        with np.errstate(all="ignore"):  # an equation that gives no pressure is passed over
            ln_P = np.log([library.calculate(kelvin, method) for kelvin in kelvins.tolist()])
        if not (np.isfinite(ln_P).all() and (np.diff(ln_P) > 0.0).all()):
            continue
        # Multiplied by T + c, the equation is linear in a, ac - b and c.
        terms = np.column_stack([kelvins, np.ones(len(kelvins)), -ln_P])
        a, constant, c = np.linalg.lstsq(terms, kelvins * ln_P, rcond=None)[0].tolist()
        a, b, c = round(a, 7), round(a * c - constant, 5), round(c, 6)
        if b > 0.0 and low + c > 0.0:
            miss = float(np.abs(a - b / (kelvins + c) - ln_P).max())
            constants = {"A": a, "B": b, "C": c, "log": "ln", "pressure": "Pa", "temperature": "K"}
            source = (
                f"{_CORRELATIONS[method]} for {compound}, in the thermo package, which Antoine's equation follows "
                f"within {max(100.0 * miss, 0.01):.2f} % from {low:g} to {high:g} K"
            )
            return (LookedUp("antoine", constants | {"min_K": low, "max_K": high}, source),)
    if boiling_K is not None and span is not None and (keys := antoine_through(boiling_K, ATMOSPHERE_PA, span)):
        return (LookedUp("antoine", keys, f"{ESTIMATE} through the boiling point of {compound}, {boiling_K:g} K"),)
    raise NotFound(f"no vapour pressure is on record for {compound}")


def thomson_c(boiling_K: float) -> float:
    """Antoine's c, in kelvin, from the normal boiling point."""
    return 18.0 - 0.19 * boiling_K


def antoine_through(temperature_K: float, pressure_Pa: float, span: Span) -> dict[str, Any] | None:
    """The curve of a usual organic liquid through one point; None if the span lies too far from that.

    Its entropy of vaporisation is Kistiakowsky's with Fishtine's factor, and C is Thomson's (Lyman, Reehl and
    Rosenblatt, Handbook of Chemical Property Estimation Methods, chapter 14). It is good to about 20 % over 50 K.
    """
    from scipy.optimize import brentq  # slow to import

    def constants(boiling_K: float) -> tuple[float, float, float]:
        c = thomson_c(boiling_K)
        b = 1.06 * (36.6 / GAS_CONSTANT + math.log(boiling_K)) * (boiling_K + c) ** 2 / (0.97 * boiling_K)
        return math.log(ATMOSPHERE_PA) + b / (boiling_K + c), b, c

    def miss(boiling_K: float) -> float:
        a, b, c = constants(boiling_K)
        return a - b / (temperature_K + c) - math.log(pressure_Pa)

    low, high = 0.6 * temperature_K, 2.5 * temperature_K
    if max(temperature_K - span[0], span[1] - temperature_K) > _FURTHEST_ESTIMATE_K or miss(low) * miss(high) > 0.0:
        return None
    a, b, c = constants(brentq(miss, low, high))
    return {"A": round(a, 6), "B": round(b, 4), "C": round(c, 4), "log": "ln", "pressure": "Pa", "temperature": "K"}


def has_correlation(cas: str | None) -> bool:
    from thermo.vapor_pressure import VaporPressure

    return cas is not None and not _CORRELATIONS.keys().isdisjoint(VaporPressure(CASRN=cas).all_methods)


def _shortcomings(library: Any, method: str, span: Span | None, boiling_K: float | None) -> tuple[bool, float]:
    """Whether it misses the measured boiling point, and how far it would have to be extrapolated."""
    low, high = library.T_limits[method]
    misses = False
    if boiling_K is not None and low <= boiling_K <= high:
        misses = not abs(library.calculate(boiling_K, method) / ATMOSPHERE_PA - 1.0) < _MISSES_BOILING_POINT
    beyond = max(low - span[0], 0.0) + max(span[1] - high, 0.0) if span else 0.0
    return misses, beyond // _AS_GOOD_AS_COVERED_K


def _fitted_span(wanted: Span | None, valid: Span) -> Span:
    """Within what is valid, and wide enough to settle three constants."""
    low, high = (wanted[0] - _MARGIN_K, wanted[1] + _MARGIN_K) if wanted else valid
    widening = max(_NARROWEST_K - (high - low), 0.0) / 2.0
    low, high = min(low - widening, valid[1] - _NARROWEST_K), max(high + widening, valid[0] + _NARROWEST_K)
    return float(np.ceil(100.0 * max(low, valid[0])) / 100.0), float(np.floor(100.0 * min(high, valid[1])) / 100.0)

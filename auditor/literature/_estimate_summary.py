"""The best estimate of a pair, as `auditor pair` gives it. Each band holds nine measurements in ten."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from auditor.compounds.registry import is_an_acid
from auditor.literature.estimate import BAND, Estimated
from auditor.literature.expected import pressures_of
from auditor.literature.facts import PairFacts
from auditor.study.kelvin import LOWEST_LIQUID_K


def estimate_summary(
    facts: PairFacts, names: Sequence[str], is_reversed: bool, temperature_K: float, pressure_kPa: float
) -> dict[str, Any] | None:
    """`names` follow the pair's key. Fractions are those of the first, or if `is_reversed` of the second."""
    expected, fact = facts.expected, facts.mixing_at(temperature_K)
    ends = {name: expected.ln_gamma_inf(temperature_K, k) for k, name in enumerate(names)}
    splits = fact and fact.mixing == "partial"
    liquids = {name: expected.solubility(temperature_K, k) for k, name in enumerate(names) if splits}
    found = {
        "gamma_inf": {name: _banded(each, 700.0) for name, each in ends.items() if each.is_known},
        "solubility": {name: _banded(each, 0.0) for name, each in liquids.items() if each and each.is_known},
        "boiling": _boiling(facts, is_reversed, pressure_kPa),
    }
    return found if any(found.values()) else None


def _banded(each: Estimated, highest: float) -> dict[str, Any]:
    logarithms = each.values[0] + BAND * each.uncertainties[0] * np.array([0.0, -1.0, 1.0])
    value, *band = (float(f"{math.exp(min(ln, highest)):.3g}") for ln in logarithms.tolist())
    return {"value": value, "band": band, "sources": each.sources}


def _boiling(facts: PairFacts, is_reversed: bool, pressure_kPa: float) -> dict[str, Any] | None:
    """None with an acid, whose dimers move the curve far."""
    if any(map(is_an_acid, facts.pair)):
        return None
    if facts.antoine is None or not pressures_of(facts.antoine).boiling_K(1e3 * pressure_kPa).min() > LOWEST_LIQUID_K:
        return None
    if (boiling := facts.expected.isobar(facts.antoine, 1e3 * pressure_kPa)) is None or not boiling.pressure.is_known:
        return None
    curve, order = boiling.curve, slice(None, None, -1 if is_reversed else 1)

    def fractions(x: Any) -> list[float]:
        return [round(1.0 - each if is_reversed else each, 4) for each in np.asarray(x)[order].tolist()]

    azeotropes = [
        {
            "x": fractions([x])[0],
            "temperature_K": round(float(np.interp(x, curve.x, curve.temperature_K)), 1),
            "liquids": 2 if curve.gap and curve.gap[0] < x < curve.gap[1] else 1,
        }
        for x in curve.azeotropes
    ]
    return {
        "pressure_kPa": pressure_kPa,
        "x": fractions(curve.x),
        "y": fractions(curve.y),
        "temperature_K": curve.temperature_K[order].round(2).tolist(),
        "band_in_ln_P": (BAND * boiling.pressure.uncertainties[order]).round(4).tolist(),
        "azeotropes": azeotropes,
        "sources": boiling.pressure.sources,
    }

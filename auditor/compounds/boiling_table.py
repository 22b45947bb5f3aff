"""Building the shipped table of Antoine's constants: the liquid's curve from about 1 to 600 kPa."""

import math
from collections.abc import Collection, Iterator
from contextlib import suppress

from auditor.compounds.boiling import ESTIMATED
from auditor.compounds.identify import Compound, NotFound, identify
from auditor.compounds.lookup import normal_boiling_point
from auditor.compounds.melting import melting_data
from auditor.compounds.vapour_pressure import ESTIMATE, antoine_across, antoine_through, has_correlation, thomson_c
from auditor.models.model import ATMOSPHERE_PA

Antoine = tuple[float, float, float]

_RANGE_PA = (1e3, 6e5)
_SAME_K = 3.0  # two boiling points
_FURTHEST_K = 25.0  # a curve may be taken this far beyond its range to its boiling point
_USUAL_C = (-0.4, 0.1)  # over the boiling point; with another c, a curve goes astray beyond its range
_TROUTON = (8.0, 17.5)  # the enthalpy of vaporisation over RT at the boiling point; a sublimation's is higher


def antoine_lines(registered: Collection[str]) -> Iterator[str]:
    """For these InChIKeys; and by CAS number for other compounds, where a correlation and a boiling point agree."""
    from chemicals.identifiers import get_pubchem_db

    database = get_pubchem_db()
    database.autoload_main_db()
    best: dict[str, tuple[Antoine, bool]] = {}
    for record in sorted(set(database.CAS_index.values()), key=lambda record: record.CAS):
        is_registered = record.InChI_key in registered
        key = record.InChI_key if is_registered else f"cas:{record.CASs}"
        if record.charge or not record.smiles or "." in record.smiles or (key in best and not best[key][1]):
            continue
        if is_registered or (has_correlation(record.CASs) and normal_boiling_point("", record.CASs)):
            with suppress(NotFound):  # its CAS number is not a valid one
                found = liquid_curve(identify("", record.CASs))
                if found and (is_registered or not found[1]):
                    best[key] = found
    for key, ((a, b, c), is_estimate) in best.items():
        yield "\t".join([key, f"{a:.4f}", f"{b:.2f}", f"{c:.3f}", *[ESTIMATED] * is_estimate])


def liquid_curve(compound: Compound) -> tuple[Antoine, bool] | None:
    """The constants, and whether they are an estimate through the boiling point. None for what does not boil."""
    boiling_K = normal_boiling_point(compound.name, compound.cas)
    if boiling_K is None and not has_correlation(compound.cas):
        return None
    melting = (each.value for each in melting_data("", compound.cas, None) if each.key == "melting_point_K")
    melting_K = next((value for value in melting if isinstance(value, float)), 0.0)
    if boiling_K and boiling_K <= melting_K:
        return None
    with suppress(NotFound):
        if _is_of_a_liquid(curve := _fitted(compound, boiling_K, melting_K)):
            return curve, False
    keys = antoine_through(boiling_K, ATMOSPHERE_PA, (boiling_K, boiling_K)) if boiling_K else None
    # The usual slope is that of an organic liquid.
    return ((keys["A"], keys["B"], keys["C"]), True) if keys and "C" in compound.smiles.replace("Cl", "") else None


def _fitted(compound: Compound, boiling_K: float | None, melting_K: float) -> Antoine:
    """Raises NotFound."""
    rough = (0.72 * boiling_K, 1.2 * boiling_K) if boiling_K else None
    curve, low, high = _across(compound, _span(_across(compound, rough)[0]))
    fitted_K = _boils_at(curve, ATMOSPHERE_PA)
    if high <= melting_K:
        raise NotFound("its correlation is of the solid")
    # One handbook can be wrong: the first has 459 K for N-methylformamide, which boils at 473 K.
    confirming = [kelvin for kelvin in _boiling_points(compound) if abs(kelvin - fitted_K) < _SAME_K]
    if low - _FURTHEST_K < fitted_K < high + _FURTHEST_K and (confirming or not boiling_K):
        # Near its range, a correlation knows the boiling point better than a handbook's rounded figure does.
        closer_K = _boils_at(_across(compound, (fitted_K, fitted_K))[0], ATMOSPHERE_PA)
        is_close = low <= fitted_K <= high and abs(closer_K - fitted_K) < 1.0
        true_K = closer_K if is_close else next(iter(confirming), fitted_K)
        is_usual = _USUAL_C[0] < curve[2] / true_K < _USUAL_C[1] or not low < 0.95 * true_K
        return _through(curve, true_K) if is_usual else _joined(curve, 0.5 * (low + min(high, true_K)), true_K)
    if not boiling_K or high + _FURTHEST_K > boiling_K:
        raise NotFound("its correlation does not give its boiling point")
    return _joined(curve, 0.5 * (low + high), boiling_K)  # it was measured only far below the boiling point


def _joined(curve: Antoine, middle_K: float, boiling_K: float) -> Antoine:
    """Through one point of the curve and the boiling point, with Thomson's c."""
    c = thomson_c(boiling_K)
    rise = math.log(ATMOSPHERE_PA) - curve[0] + curve[1] / (middle_K + curve[2])
    return _through((0.0, rise / (1.0 / (middle_K + c) - 1.0 / (boiling_K + c)), c), boiling_K)


def _boiling_points(compound: Compound) -> list[float]:
    """All that are on record, the best first."""
    from chemicals.phase_change import Tb, Tb_methods

    return [float(Tb(compound.cas, method=method)) for method in Tb_methods(compound.cas) if method != "JOBACK"]


def _through(curve: Antoine, boiling_K: float) -> Antoine:
    _, b, c = curve
    return math.log(ATMOSPHERE_PA) + b / (boiling_K + c), b, c


def _is_of_a_liquid(curve: Antoine) -> bool:
    boiling_K, (_, b, c) = _boils_at(curve, ATMOSPHERE_PA), curve
    return _TROUTON[0] < b * boiling_K / (boiling_K + c) ** 2 < _TROUTON[1]


def _across(compound: Compound, span: tuple[float, float] | None) -> tuple[Antoine, float, float]:
    (found,) = antoine_across(compound, span)
    if ESTIMATE in found.source or not isinstance(keys := found.value, dict):
        raise NotFound("no correlation holds there")
    return (keys["A"], keys["B"], keys["C"]), keys["min_K"], keys["max_K"]


def _span(curve: Antoine) -> tuple[float, float]:
    return _boils_at(curve, _RANGE_PA[0]), _boils_at(curve, _RANGE_PA[1])


def _boils_at(curve: Antoine, pressure_Pa: float) -> float:
    a, b, c = curve
    if a <= math.log(pressure_Pa):
        raise NotFound("its curve never reaches that pressure")
    return b / (a - math.log(pressure_Pa)) - c

"""Values that a study leaves out, from the tables of `chemicals` and `thermo`.

Both take seconds to load, so they are imported only when a value is asked for.
"""

from functools import lru_cache

from auditor.models._model import GAS_CONSTANT
from auditor.study._description import LookedUp
from auditor.study._identify import Compound, NotFound, identify

VOLUME_TEMPERATURE_K = 298.15


@lru_cache(maxsize=4096)
def look_up(name: str, cas: str | None, key: str) -> tuple[LookedUp, ...]:
    """The value for a study file's key; r and q come together. Raises NotFound."""
    return _FINDERS[key](identify(name, cas))


def _molar_mass(compound: Compound) -> tuple[LookedUp, ...]:
    source = f"the formula of {compound}, in the chemicals package"
    return (LookedUp("molar_mass_g_mol", compound.molar_mass_g_mol, source),)


def _size_and_area(compound: Compound) -> tuple[LookedUp, ...]:
    from thermo.unifac import UNIFAC_RQ, UNIFAC_group_assignment_DDBST

    groups = UNIFAC_group_assignment_DDBST(compound.cas, "UNIFAC")
    if not groups:
        raise NotFound(f"no UNIFAC groups are on record for {compound}")
    r, q = UNIFAC_RQ(groups)
    source = f"the UNIFAC groups of {compound}, in the thermo package"
    return LookedUp("r", round(r, 6), source), LookedUp("q", round(q, 6), source)


def _molar_volume(compound: Compound) -> tuple[LookedUp, ...]:
    from thermo.volume import VolumeLiquid

    # Given no critical constants, it offers only what was fitted to this compound's measured densities.
    liquid = VolumeLiquid(CASRN=compound.cas, MW=compound.molar_mass_g_mol)
    methods = liquid.valid_methods(VOLUME_TEMPERATURE_K)
    if not methods:
        return _from_critical_point(compound)
    cm3_mol = round(float(liquid.calculate(VOLUME_TEMPERATURE_K, methods[0])) * 1e6, 4)
    source = f"the density of liquid {compound} at {VOLUME_TEMPERATURE_K} K, in the thermo package"
    return (LookedUp("molar_volume_cm3_mol", cm3_mol, source),)


def _from_critical_point(compound: Compound) -> tuple[LookedUp, ...]:
    from chemicals.critical import Pc, Tc, Vc

    kelvin, pressure, volume = (constant(compound.cas) for constant in (Tc, Pc, Vc))
    if not (kelvin and pressure and volume and kelvin > VOLUME_TEMPERATURE_K):
        raise NotFound(f"no density of liquid {compound} at {VOLUME_TEMPERATURE_K} K is on record")
    source = (
        f"Rackett's equation at {VOLUME_TEMPERATURE_K} K, with the chemicals package's critical point of {compound}"
    )
    return (LookedUp("molar_volume_cm3_mol", rackett_cm3_mol(kelvin, pressure, volume), source),)


def rackett_cm3_mol(critical_K: float, critical_Pa: float, critical_m3_mol: float) -> float:
    compressibility = critical_Pa * critical_m3_mol / (GAS_CONSTANT * critical_K)
    exponent = (1.0 - VOLUME_TEMPERATURE_K / critical_K) ** (2.0 / 7.0)
    return round(float(1e6 * critical_m3_mol * compressibility**exponent), 4)


_FINDERS = {
    "molar_mass_g_mol": _molar_mass,
    "r": _size_and_area,
    "q": _size_and_area,
    "molar_volume_cm3_mol": _molar_volume,
}

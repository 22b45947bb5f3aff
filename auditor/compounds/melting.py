"""Measured melting points and enthalpies of fusion. Estimates from groups are too rough for a solubility."""

from functools import lru_cache

from auditor.compounds.identify import NotFound, identify
from auditor.compounds.looked_up import LookedUp
from auditor.compounds.registry import identity_of, registered

# Best first, by their names in `chemicals`.
_TABLES = {
    "CRC": "the CRC handbook",
    "CRC_ORG": "the CRC handbook",
    "CRC_INORG": "the CRC handbook",
    "OPEN_NTBKM": "the Open Notebook melting points",
    "WEBBOOK": "the NIST WebBook",
    "COMMON_CHEMISTRY": "CAS Common Chemistry",
}
_UNCHECKED = ("OPEN_NTBKM", "COMMON_CHEMISTRY")  # both give some boiling points as melting points


def sure_melting_point_K(name: str, cas: str | None, inchikey: str | None) -> float:
    """One that is fit to refute a measurement; zero if there is none."""
    try:
        found = (*melting_data(name, cas, inchikey), *_in_the_archive(identity_of(name, cas, inchikey)))
    except NotFound:
        return 0.0
    unchecked = tuple(_TABLES[table] for table in _UNCHECKED)
    points = (each.value for each in found if each.key == "melting_point_K" and not each.source.startswith(unchecked))
    return next((kelvin for kelvin in points if isinstance(kelvin, float)), 0.0)


@lru_cache(maxsize=4096)
def melting_data(name: str, cas: str | None, inchikey: str | None) -> tuple[LookedUp, ...]:
    """Whichever of the two is on record, the handbooks first. Raises NotFound for a compound that is not."""
    published = _in_the_archive(identity_of(name, cas, inchikey))
    try:
        tabled = _in_handbooks(name, cas, inchikey)
    except NotFound:
        if not published:
            raise
        return published
    return (*tabled, *(value for value in published if all(value.key != other.key for other in tabled)))


def _in_the_archive(key: str) -> tuple[LookedUp, ...]:
    if not ((entry := registered(key)) and entry.melting):
        return ()
    point, enthalpy, *sources = entry.melting.split()
    source = f"the median of papers in the NIST ThermoML Archive ({', '.join(sources)})"
    values = (("melting_point_K", float(point)), ("fusion_enthalpy_J_mol", float(enthalpy)))
    return tuple(LookedUp(key, value, source) for key, value in values if value)


def _in_handbooks(name: str, cas: str | None, inchikey: str | None) -> tuple[LookedUp, ...]:
    from chemicals.phase_change import Hfus, Hfus_methods, Tm, Tm_methods  # slow to import

    compound, found = identify(name, cas, inchikey), []
    for key, value_of, tables_of in (
        ("melting_point_K", Tm, Tm_methods),
        ("fusion_enthalpy_J_mol", Hfus, Hfus_methods),
    ):
        holding = tables_of(compound.cas)
        if table := next((table for table in _TABLES if table in holding), None):
            source = f"{_TABLES[table]} for {compound}, in the chemicals package"
            found.append(LookedUp(key, round(float(value_of(compound.cas, method=table)), 3), source))
    return tuple(value for value in found if isinstance(value.value, float) and value.value > 0.0)

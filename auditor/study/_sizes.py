"""UNIQUAC's r and q from a molecule's van der Waals size, from an ion's radii, or from Sander's table."""

import math
import re
from collections.abc import Mapping

from auditor.study._description import LookedUp
from auditor.study._faults import Faults
from auditor.study._identify import NotFound
from auditor.study._schema import ComponentKeys, SpheresKeys
from auditor.study._wording import KeyPath, listed, quoted

GEOMETRY_KEYS = ("van_der_waals", "radius_pm", "spheres")

# Abrams and Prausnitz's standard segment, on Bondi's sizes.
_SEGMENT_CM3_MOL, _SEGMENT_CM2_MOL = 15.17, 2.5e9
_AVOGADRO = 6.02214076e23
_CM_PER_PM = 1e-10
_USUAL_COORDINATION = 10  # the z of UNIQUAC
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV")
_COORDINATIONS = {name: k for k, numeral in enumerate(_NUMERALS, 1) for name in (numeral, str(k))}
_LARGEST_PM = 1e4

# Sander, Fredenslund and Rasmussen, Chem. Eng. Sci. 41 (1986) 1171: the charge, r and q, by formula and name.
_SANDER = {
    "Li lithium": (1, 1.0, 1.0),
    "Ca calcium": (2, 1.0, 1.0),
    "Cu copper copper(II) cupric": (2, 1.0, 1.0),
    "Ni nickel nickel(II)": (2, 1.0, 1.0),
    "Sr strontium": (2, 1.0, 1.0),
    "Na sodium": (1, 3.0, 3.0),
    "K potassium": (1, 3.0, 3.0),
    "Ba barium": (2, 3.0, 3.0),
    "Hg mercury mercury(II) mercuric": (2, 3.0, 3.0),
    "F fluoride": (-1, 0.4195, 0.5597),
    "Cl chloride": (-1, 0.9861, 0.9917),
    "Br bromide": (-1, 1.2331, 1.151),
    "I iodide": (-1, 1.6807, 1.4118),
    "NO3 nitrate": (-1, 1.64, 1.6),
    "CH3COO CH3CO2 C2H3O2 OAc AcO Ac acetate": (-1, 2.05, 1.9),
}
_TO_PLAIN = str.maketrans("⁺⁻\N{MINUS SIGN}²₂₃", "+--223", " ^")
_CHARGE_MARK = re.compile(r"(ion|\(?(2\+|\+2|1?\++|\+1|1?-|-1)\)?)$")


def sander_size(name: str, charge: int) -> tuple[LookedUp, ...]:
    """Raises NotFound."""
    bare = _CHARGE_MARK.sub("", name.translate(_TO_PLAIN).casefold())
    for names, (known_charge, r, q) in _SANDER.items():
        if bare in names.casefold().split() and charge == known_charge:
            source = "the table of Sander, Fredenslund and Rasmussen (1986)"
            return LookedUp("r", r, source), LookedUp("q", q, source)
    raise NotFound(f"Sander's table has no ion {quoted(name)} of charge {charge:+d}")


def size_from_geometry(keys: ComponentKeys, path: KeyPath, faults: Faults) -> tuple[float, float] | None:
    """r and q, if the component states its size in place of them."""
    given = [key for key in ("r", *GEOMETRY_KEYS) if getattr(keys, key) is not None]
    if len(given) > 1:
        faults.add(path, f"Its r and q follow from each of {listed(given)}.", "Keep one of them.")
    elif keys.van_der_waals:
        volume, area = keys.van_der_waals.volume_cm3_mol, keys.van_der_waals.area_cm2_mol
        if 1e8 < area < 1e13:
            return volume / _SEGMENT_CM3_MOL, area / _SEGMENT_CM2_MOL
        message = f"{area:g} cm2/mol is no molecule's area."
        faults.add((*path, "van_der_waals", "area_cm2_mol"), message, "Tables give it in 1e9 cm2/mol: write 6.28e9.")
    elif keys.radius_pm is not None:
        if (radius := _radius(keys.radius_pm, (*path, "radius_pm"), faults)) is not None:
            return _in_segments(*_cap(radius, 2.0 * radius))
    elif keys.spheres:
        return _overlapping(keys.spheres, (*path, "spheres"), faults)
    return None


def _radius(given: float | Mapping[str, float], path: KeyPath, faults: Faults) -> float | None:
    """Of several, that at the coordination number nearest 10; the higher, where two are as near."""
    if isinstance(given, Mapping):
        if not given or not given.keys() <= _COORDINATIONS.keys():
            faults.add(path, "Each radius needs its coordination number.", "Write it as { VI = 76, VIII = 92 }.")
            return None
        given = given[min(given, key=lambda name: abs(_COORDINATIONS[name] - _USUAL_COORDINATION - 0.1))]
    if 3.0 <= given < _LARGEST_PM:
        return given
    mend = "Give it in pm: 1 Å is 100 pm." if given > 0.0 else "Shannon's negative radii are not sizes; use another."
    faults.add(path, f"No atom has a radius of {given:g} pm.", mend)
    return None


def _overlapping(keys: SpheresKeys, path: KeyPath, faults: Faults) -> tuple[float, float] | None:
    """A central sphere with equal outer ones. Each bond takes away the two caps that lie in the overlap."""
    centre, outer = (_radius(getattr(keys, key), (*path, key), faults) for key in ("central_pm", "outer_pm"))
    if centre is None or outer is None:
        return None
    bond, count, mend = keys.bond_pm, keys.count, "Check the radii and the bond length, or give r and q."
    if not abs(outer - centre) < bond <= outer + centre:
        fault = "do not touch" if bond > outer + centre else "lie one inside the other"
        faults.add(path, f"Spheres of {centre:g} and {outer:g} pm, {bond:g} pm apart, {fault}.", mend)
        return None
    overlap = (centre + outer - bond) / (2.0 * bond)
    parts = [
        (1, _cap(centre, 2.0 * centre)),
        (count, _cap(outer, 2.0 * outer)),
        (-count, _cap(outer, (centre - outer + bond) * overlap)),
        (-count, _cap(centre, (outer - centre + bond) * overlap)),
    ]
    volume, area = (sum(times * cap[k] for times, cap in parts) for k in (0, 1))
    if min(volume, area) <= 0.0:
        faults.add(path, f"The overlaps of {count} such spheres leave nothing of the ion.", mend)
        return None
    return _in_segments(volume, area)


def _cap(radius: float, height: float) -> tuple[float, float]:
    """Volume and area. A cap as high as the diameter is the whole sphere."""
    return math.pi * height**2 * (3.0 * radius - height) / 3.0, 2.0 * math.pi * radius * height


def _in_segments(volume_pm3: float, area_pm2: float) -> tuple[float, float]:
    volume, area = _AVOGADRO * volume_pm3 * _CM_PER_PM**3, _AVOGADRO * area_pm2 * _CM_PER_PM**2
    return volume / _SEGMENT_CM3_MOL, area / _SEGMENT_CM2_MOL

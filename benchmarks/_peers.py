"""What a user would script with phasepy or thermo to look over one NRTL set. Neither proves anything."""

from itertools import combinations

import numpy as np
import phasepy
import thermo
from _corpus import NrtlSet
from phasepy.equilibrium import lle, lle_init, tpd_minimas

PRESSURE_BAR = 1.01325
EDGE_FEEDS = (0.1, 0.3, 0.5, 0.7, 0.9)


def phasepy_mixture(size: int) -> phasepy.mixture:
    """Pure-component properties cancel between two liquids, so each component has water's."""
    water = {"Tc": 647.13, "Pc": 220.55, "Zc": 0.229, "Vc": 55.948, "w": 0.344861}
    parts = [phasepy.component(name=str(i), Ant=[11.6478, 3797.41, -46.778], **water) for i in range(size)]
    mixture = phasepy.mixture(*parts[:2])
    for part in parts[2:]:
        mixture.add_component(part)
    return mixture


def _phasepy_model(case: NrtlSet, components: tuple[int, ...]):
    block = np.ix_(components, components)
    mixture = phasepy_mixture(len(components))
    mixture.NRTL(case.alpha[block], case.tau[block] * case.temperature_K)
    return phasepy.virialgamma(mixture, virialmodel="ideal_gas", actmodel="nrtl")


def with_phasepy(case: NrtlSet) -> None:
    temperature, model = case.temperature_K, _phasepy_model(case, (0, 1, 2))
    for one, other in np.maximum(case.tie_lines, 1e-8):
        calculated = lle(one, other, (one + other) / 2, temperature, PRESSURE_BAR, model)[0]
        tpd_minimas(3, calculated, temperature, PRESSURE_BAR, model, "L", "L")
    for edge in combinations(range(3), 2):
        model = _phasepy_model(case, edge)
        for x in EDGE_FEEDS:
            lle_init(np.array([x, 1 - x]), temperature, PRESSURE_BAR, model)


_THERMO_NAMES = ["water", "1-butanol", "toluene"]  # again, only stand-ins that stay liquid
_thermo_packages: dict[int, tuple] = {}


def _thermo_flasher(case: NrtlSet, components: tuple[int, ...]):
    size, block = len(components), np.ix_(components, components)
    if size not in _thermo_packages:
        _thermo_packages[size] = thermo.ChemicalConstantsPackage.from_IDs(_THERMO_NAMES[:size])
    constants, properties = _thermo_packages[size]
    state = {"T": case.temperature_K, "P": 1e7, "zs": [1 / size] * size}
    model = thermo.NRTL(
        T=state["T"], xs=state["zs"], tau_as=case.tau[block].tolist(), alpha_cs=case.alpha[block].tolist()
    )
    liquid = thermo.GibbsExcessLiquid(
        VaporPressures=properties.VaporPressures,
        VolumeLiquids=properties.VolumeLiquids,
        HeatCapacityGases=properties.HeatCapacityGases,
        GibbsExcessModel=model,
        **state,
    )
    gas = thermo.IdealGas(HeatCapacityGases=properties.HeatCapacityGases, **state)
    return thermo.FlashVLN(constants, properties, liquids=[liquid, liquid], gas=gas)


def with_thermo(case: NrtlSet) -> int:
    """thermo's flash does its own stability search. Returns the number of flashes that raised."""
    jobs = [((0, 1, 2), np.maximum(case.tie_lines, 1e-8).mean(axis=1).tolist())]
    jobs += [(edge, [[x, 1 - x] for x in EDGE_FEEDS]) for edge in combinations(range(3), 2)]
    failures = 0
    for components, feeds in jobs:
        flasher = _thermo_flasher(case, components)
        for feed in feeds:
            try:
                flasher.flash(T=case.temperature_K, P=1e7, zs=feed)
            except Exception:  # a user's script would go on to the next feed too
                failures += 1
    return failures

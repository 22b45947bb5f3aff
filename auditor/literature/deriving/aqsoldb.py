"""The solubility of liquids in water, from AqSolDB (Sorkun, Khetan and Er, Sci. Data 6 (2019) 143).

It is a compilation near 298 K. It lists a miscible liquid at 1000 or 100 g/L, or wherever an estimate put it.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from auditor.compounds.boiling import shipped_antoine
from auditor.compounds.fragmenting import is_neutral_molecule
from auditor.compounds.identify import by_inchi_key
from auditor.compounds.melting import melting_data
from auditor.compounds.registry import identity_of, registered
from auditor.literature.observations import Observation, pair_key
from auditor.models.model import ATMOSPHERE_PA

AQSOLDB_DOI = "10.1038/s41597-019-0151-1"

_KELVIN, _MELTS_BELOW_K, _BOILS_ABOVE_K = 298.0, 293.0, 300.0
_WATER_G_L, _WATER_G_MOL = 997.0, 18.015
_MOST_G_L, _CLEARLY_LIMITED_G_L = 95.0, 70.0
_MOST_OF_AN_AMINE_G_L = 20.0  # its entries depend on the pH, and some miscible amines are listed at 30 g/L
_WIDEST_SCATTER = 0.5  # in log10; the database's own limit for sources that agree
_AMINE = "[NX3;!$(N-a);!$(N[C,S,P]=[O,S,N]);!$(N=O)]"
_REACTS_WITH_WATER = (
    "[C,S,P](=[O,S])[F,Cl,Br]",  # acid halides
    "C(=O)OC=O",
    "N=C=[O,S]",
    "[Si,B,Ge,Sn,Ti,As,Sb,P][F,Cl,Br,N]",
    "[Si,B,Ti,PX3]O[#6]",
    "[CX4](O)(O)O",  # orthoesters
    "[O,S][CX4][Cl,Br]",
    "COS(=O)(=O)",
    "[CH](=O)C(Cl)(Cl)Cl",
)


class Entry(NamedTuple):
    inchikey: str
    smiles: str
    log_mol_L: float
    scatter: float | None  # of its sources, in log10; None if it has one


def observations_of_entry(entry: Entry) -> Iterator[Observation]:
    """Nothing but for a liquid of the registry whose solubility is surely limited. Needs RDKit."""
    water, compound = identity_of("water"), by_inchi_key(entry.inchikey) if registered(entry.inchikey) else None
    if compound is None or entry.inchikey == water or not _is_liquid(entry.inchikey):
        return
    mol_L = 10.0**entry.log_mol_L
    g_L = mol_L * compound.molar_mass_g_mol
    # A lone 1 or 10 g/L is a limit, as in "under 1 mg/mL".
    is_a_limit = entry.scatter is None and abs(math.log10(g_L) - round(math.log10(g_L))) < 0.003
    if is_a_limit or (entry.scatter or 0.0) > _WIDEST_SCATTER or g_L > _highest_g_L(entry.smiles):
        return
    ln_x = math.log(mol_L / (mol_L + (_WATER_G_L - g_L) / _WATER_G_MOL))  # the solution is as dense as water
    pair, details = pair_key(entry.inchikey, water), {"compiled": 1.0}
    scatter = {} if entry.scatter is None else {"scatter": round(math.log(10.0) * entry.scatter, 2)}
    solute = pair.index(entry.inchikey)
    yield Observation(pair, "solubility", solute, _KELVIN, _KELVIN, AQSOLDB_DOI, round(ln_x, 2), 0.0, details | scatter)
    if g_L <= _CLEARLY_LIMITED_G_L:
        yield Observation(pair, "splits", 0, _KELVIN, _KELVIN, AQSOLDB_DOI, details=details)


def _is_liquid(inchikey: str) -> bool:
    if not (curve := shipped_antoine(inchikey)):
        return False
    a, b, c = curve
    melting = (each.value for each in melting_data("", None, inchikey) if each.key == "melting_point_K")
    has_melted = any(isinstance(kelvin, float) and kelvin < _MELTS_BELOW_K for kelvin in melting)
    return has_melted and b / (a - math.log(ATMOSPHERE_PA)) - c > _BOILS_ABOVE_K


def _highest_g_L(smiles: str) -> float:
    """That can be believed; zero for a salt, and for what water decomposes."""
    from rdkit import Chem, rdBase

    with rdBase.BlockLogs():
        molecule = Chem.MolFromSmiles(smiles)
    if not molecule or not is_neutral_molecule(molecule):
        return 0.0
    if any(molecule.HasSubstructMatch(Chem.MolFromSmarts(pattern)) for pattern in _REACTS_WITH_WATER):
        return 0.0
    return _MOST_OF_AN_AMINE_G_L if molecule.HasSubstructMatch(Chem.MolFromSmarts(_AMINE)) else _MOST_G_L

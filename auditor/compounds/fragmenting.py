"""Groups of modified UNIFAC (Dortmund) for compounds that DDBST gives none, by the optional `ugropy`."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from auditor.compounds.identify import by_inchi_key

# Where ugropy and DDBST often differ: an ether or a sulfide in a ring, a hemiacetal and an enol.
_DISPUTED = ("[OX2;R;!a;!$(OC=O)]", "[SX2;R;!a]", "[OH][CX4][O,N,S]", "[OH]C=C")
# What the model has no group for, and ugropy takes for something else: a urea or a carbamate for an amine or an ether,
# a pyrrole for a pyridine, a fluoroalkene for an alkane, a substituted ring carbonate for an ether, and a halogen.
_MISTAKEN = ("[#7]C(=O)[#7,#8]", "[nX3]", "FC=C", "[CH0,CH1;R]@OC(=O)@O", "[Br,I][Br,I]")
_MOST_ATOMS = 40  # other than hydrogen
_PLAIN_CARBONS = (1, 10, 78, 2, 3)  # CH3, AC, CY-CH2, CH2 and CH


def group_lines(inchis: Mapping[str, str]) -> Iterator[str]:
    """`inchis` is by InChIKey, and empty where only `chemicals` has the structure."""
    from rdkit import Chem, rdBase

    from_inchi: Callable[[str], Any] = Chem.MolFromInchi
    for key, inchi in inchis.items():
        known = by_inchi_key(key)
        with rdBase.BlockLogs():
            molecule = Chem.MolFromSmiles(known.smiles) if known and known.smiles else from_inchi(inchi)
        if molecule and (groups := dortmund_groups(molecule)):
            yield f"{key}\t{' '.join(f'{number}:{count}' for number, count in sorted(groups.items()))}"


def dortmund_groups(molecule: Any) -> dict[int, int]:
    """Of a molecule of RDKit; empty where they would be in doubt."""
    from rdkit import Chem
    from ugropy import dortmund

    if not is_neutral_molecule(molecule) or molecule.GetNumHeavyAtoms() > _MOST_ATOMS:
        return {}
    if any(molecule.HasSubstructMatch(Chem.MolFromSmarts(pattern)) for pattern in (*_DISPUTED, *_MISTAKEN)):
        return {}
    found = dortmund.get_groups(molecule, "mol", search_multiple_solutions=True)
    ways = [{int(number): int(count) for number, count in each.subgroups_num.items()} for each in found]
    # An O, N or S can take the carbon on either side. DDBST gives it the one with more hydrogens: CH3O before CH2O.
    return min(ways, key=lambda way: ([way.get(each, 0) for each in _PLAIN_CARBONS], sorted(way.items())), default={})


def is_neutral_molecule(molecule: Any) -> bool:
    """ugropy takes a salt, an ion or a radical for one. The charges of a nitro group cancel between neighbours."""
    from rdkit import Chem

    return len(Chem.GetMolFrags(molecule)) == 1 and not any(
        atom.GetNumRadicalElectrons()
        or (
            (charge := atom.GetFormalCharge())
            and [other.GetFormalCharge() for other in atom.GetNeighbors()].count(-charge) != 1
        )
        for atom in molecule.GetAtoms()
    )

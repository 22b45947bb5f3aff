"""The group by which a molecule associates, read from the SMILES that `chemicals` has on record for it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from auditor.compounds.hayden_oconnell import Group

_TOKEN = re.compile(r"\[\d*(?P<bracketed>[A-Za-z][a-z]?)[^\]]*\]|(?P<plain>Cl|Br|[A-Za-z])|(?P<ring>%\d\d|\d)|[=#().]")
_BOND_ORDERS = {"=": 2, "#": 3}
_STRONGEST_FIRST: tuple[Group, ...] = (
    "acid", "hydroxyl", "nitro", "nitrile", "ketone", "ester", "aldehyde", "phenol", "formate", "amine", "thiol",
)  # fmt: skip


@dataclass(eq=False)
class _Atom:
    element: str  # lower case in an aromatic ring
    is_charged: bool
    bonds: dict["_Atom", int] = field(default_factory=dict)

    def neighbours(self, element: str, order: int) -> list["_Atom"]:
        return [atom for atom, bond in self.bonds.items() if (atom.element.capitalize(), bond) == (element, order)]

    @property
    def is_carbonyl(self) -> bool:
        return self.element == "C" and bool(self.neighbours("O", 2))


def associating_group(smiles: str) -> Group:
    """Of several, the one that associates most strongly."""
    found = {group for atom in _atoms(smiles) for group in _groups_at(atom)}
    return next((group for group in _STRONGEST_FIRST if group in found), "none")


def has_aliphatic_aldehyde(smiles: str) -> bool:
    """Such a one adds water and alcohols. One beside a ring or a double bond, as in furfural, hardly does."""
    return any(
        "aldehyde" in _groups_at(atom)
        and not any(carbon.element == "c" or carbon.neighbours("C", 2) for carbon in atom.neighbours("C", 1))
        for atom in _atoms(smiles)
    )


def _groups_at(atom: _Atom) -> Iterator[Group]:
    carbons = atom.neighbours("C", 1)
    only_on_carbon = len(carbons) == len(atom.bonds) and not atom.is_charged
    if atom.is_carbonyl:
        if oxygens := [oxygen for oxygen in atom.neighbours("O", 1) if not oxygen.is_charged]:
            is_acid = any(len(oxygen.bonds) == 1 for oxygen in oxygens)
            yield "acid" if is_acid else "formate" if len(atom.bonds) == 2 else "ester"
        elif len(carbons) == len(atom.bonds) - 1:
            yield "ketone" if len(carbons) == 2 else "aldehyde"
    elif atom.element == "O" and only_on_carbon and len(carbons) < 2:
        yield "phenol" if any(carbon.element == "c" or carbon.neighbours("C", 2) for carbon in carbons) else "hydroxyl"
    elif atom.element == "S" and only_on_carbon and len(carbons) == 1:
        yield "thiol"
    elif atom.element == "N" and atom.neighbours("C", 3):
        yield "nitrile"
    elif atom.element == "N" and carbons and atom.neighbours("O", 2) and len(atom.bonds) == 3:
        yield "nitro"
    elif atom.element == "N" and only_on_carbon and not any(carbon.is_carbonyl for carbon in carbons):
        yield "amine"


def _atoms(smiles: str) -> list[_Atom]:
    atoms: list[_Atom] = []
    branches: list[_Atom | None] = []
    open_rings: dict[str, tuple[_Atom | None, int]] = {}
    last: _Atom | None = None
    order = 1
    for token in _TOKEN.finditer(smiles):
        text, partner = token[0], None
        if text in _BOND_ORDERS:
            order = _BOND_ORDERS[text]
            continue
        if element := token["bracketed"] or token["plain"]:
            partner, last = last, _Atom(element, "+" in text or "-" in text)
            atoms.append(last)
        elif text in open_rings:
            partner, opened_with = open_rings.pop(text)
            order = max(order, opened_with)
        elif token["ring"]:
            open_rings[text] = last, order
        elif text == "(":
            branches.append(last)
        else:
            last = branches.pop() if text == ")" else None
        if last and partner:
            last.bonds[partner] = partner.bonds[last] = order
        order = 1
    return atoms

"""Small ChemSep tables of NRTL rows."""

import auditor
from auditor.compounds.registry import identity_of, registered
from auditor.literature.observations import pair_key
from auditor.literature.published_sets import published_sets

CAL_PER_K = 8.314462618 / 4.184


def table(folder, *rows, comment="NRTL", unit="cal/mol"):
    """Each row is two names, A12, A21 and alpha."""
    lines = [
        " ".join([*(registered(identity_of(name)).cas.split()[0] for name in row[:2]), *map(str, row[2:])])
        for row in rows
    ]
    (path := folder / "table.ipd").write_text("\n".join(["[IPD]", f"Comment={comment}", f"Units={unit}", *lines, ""]))
    return auditor.load(path)


def chemsep_row(a, b, per_K=CAL_PER_K):
    """ChemSep's own, as `thermo` ships it."""
    row = next(each for each in published_sets(pair_key(identity_of(a), identity_of(b))) if each.model == "nrtl")
    energies = row.energies_K if identity_of(a) < identity_of(b) else row.energies_K[::-1]
    return a, b, *(round(per_K * each, 2) for each in energies), row.alpha

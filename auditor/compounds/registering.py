"""Building the registry: every compound of an archive or with UNIFAC groups, under the names that leave no doubt."""

import statistics
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from auditor.compounds.chemsep_library import entries_by_cas
from auditor.compounds.identify import NotFound, identify, is_a_family_name, known_names
from auditor.compounds.registry import Registered, spelling

_SHORTEST_NAME = 4
_SAME_MELTING_POINT_K, _SAME_ENTHALPY = 4.0, 0.15


@dataclass
class Sightings:
    """What the papers of an archive say of one InChIKey."""

    names: Counter[tuple[str, ...]] = field(default_factory=Counter)  # each paper's, its main one first
    inchis: set[str] = field(default_factory=set)
    melting_points_K: dict[str, float] = field(default_factory=dict)  # by DOI
    enthalpies_J_mol: dict[str, float] = field(default_factory=dict)


def registry_lines(archive: Mapping[str, Sightings]) -> Iterator[str]:
    from chemicals.identifiers import get_pubchem_db
    from thermo.unifac import UNIFAC_group_assignment_DDBST

    database = get_pubchem_db()
    database.autoload_main_db()
    records: dict[str, list[Any]] = {}
    for record in sorted(set(database.CAS_index.values()), key=lambda record: record.CAS):
        records.setdefault(record.InChI_key, []).append(record)
    groups = {
        key: found
        for key, alike in records.items()
        if key and (found := UNIFAC_group_assignment_DDBST(alike[0].CASs, "MODIFIED_UNIFAC"))
    }
    keys = {*archive, *groups, *(key for key, alike in records.items() if key and alike[0].CASs in entries_by_cas())}
    key_of_cas = {record.CASs: key for key, alike in records.items() for record in alike}
    spellings = _spellings(archive, {key: records.get(key, []) for key in keys}, key_of_cas)
    for key in keys:
        seen, alike = archive.get(key, Sightings()), records.get(key, [])
        name = alike[0].common_name if alike else max(sorted(seen.names), key=seen.names.__getitem__)[0]
        yield "\t".join(
            Registered(
                key,
                " ".join(record.CASs for record in alike),
                " ".join(name.split()),
                " ".join(f"{number}:{count}" for number, count in sorted(groups.get(key, {}).items())),
                _melting(seen),
                "|".join(sorted(spellings.get(key, ()))),
            )
        )


def _spellings(
    archive: Mapping[str, Sightings], records: Mapping[str, Sequence[Any]], key_of_cas: Mapping[str, str]
) -> dict[str, set[str]]:
    """What `identify` settles; then the archive's own names, where only one compound bears them."""
    bearers: dict[str, set[str]] = {}
    offered = {name for alike in records.values() for each in alike for name in (each.common_name, each.iupac_name)}
    for key, seen in archive.items():
        for names in seen.names:
            for name in map(spelling, names):
                bearers.setdefault(name, set()).add(key)
            # The synonyms of a common compound are often loose, and `identify` knows the sound ones.
            offered |= set(names[:1] if records[key] else names)
    offered = {spelling(name) for name in offered if name and "|" not in name}
    unbranched = {"n-" + name.removeprefix("1-") for name in offered}
    found: dict[str, set[str]] = {}
    for name in offered | unbranched | known_names() | {name for name in bearers if "|" not in name}:
        try:
            found.setdefault(key_of_cas[identify(name, None).cas], set()).add(name)
        except NotFound:
            if (
                name in offered
                and len(bearers.get(name, ())) == 1
                and len(name) >= _SHORTEST_NAME
                and not is_a_family_name(name)
            ):
                found.setdefault(min(bearers[name]), set()).add(name)
    return found


def _melting(seen: Sightings) -> str:
    point, at = _agreed(seen.melting_points_K, lambda value: _SAME_MELTING_POINT_K)
    enthalpy, of = _agreed(seen.enthalpies_J_mol, lambda value: _SAME_ENTHALPY * value)
    return (
        " ".join([f"{point:.1f}", f"{float(f'{enthalpy:.3g}'):.0f}", *sorted({*at[:3], *of[:3]})]) if at or of else ""
    )


def _agreed(by_source: Mapping[str, float], allowed: Callable[[float], float]) -> tuple[float, list[str]]:
    """The median of the papers and their DOIs, if most lie near it; else zero."""
    middle = statistics.median(by_source.values()) if by_source else 0.0
    near = sorted(source for source, value in by_source.items() if abs(value - middle) <= allowed(middle))
    return (middle, near) if 2 * len(near) > len(by_source) else (0.0, [])

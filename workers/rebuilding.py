"""Builds the tables that ship in the package, from an archive of ThermoML and from AqSolDB."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from importlib.util import find_spec
from itertools import chain
from pathlib import Path

from auditor.compounds.boiling import ANTOINE_FILE
from auditor.compounds.boiling_table import antoine_lines
from auditor.compounds.fragmenting import group_lines
from auditor.compounds.registering import Sightings, registry_lines
from auditor.compounds.registry import GROUPS_FILE, REGISTRY_FILE, Registered, is_identified
from auditor.compounds.shipped import packed
from auditor.errors import InputError, refusal
from auditor.formats.aqsoldb import read_aqsoldb
from auditor.formats.archive import Member, in_batches, thermoml_members
from auditor.formats.thermoml.evidence import melting_of, observations_of
from auditor.formats.thermoml.paper import parse_paper
from auditor.literature.deriving.aqsoldb import AQSOLDB_DOI, observations_of_entry
from auditor.literature.doi import same_doi
from auditor.literature.library import AQUEOUS_FILE, FACTS_FILE, as_lines
from auditor.literature.observations import Observation
from auditor.literature.prediction import SUBGROUPS_FILE
from workers.processes import PROCESS_DIED, map_batches

_CREDIT = (
    "Derived by auditor from the NIST ThermoML Archive (doi:10.18434/mds2-2422), which Riccardi et al. describe",
    "(doi:10.1002/jcc.26842).",
    "These are auditor's conclusions with the DOIs that they rest on. They are not NIST's data, nor endorsed by NIST.",
)


@dataclass(frozen=True)
class _Digest:
    """All that is kept of one paper."""

    doi: str
    observations: list[Observation]
    names: dict[str, tuple[str, ...]]
    inchis: dict[str, str]
    melting: list[tuple[str, float | None, float | None]]


def _digests(members: Sequence[Member]) -> list[_Digest | str]:
    results: list[_Digest | str] = []
    for member in members:
        try:
            paper = parse_paper(member.data, member.name)
        except InputError as refused:
            results.append(str(refused))
            continue
        names = {each.inchikey: each.names or (each.name,) for each in paper.compounds.values() if each.inchikey}
        inchis = {each.inchikey: each.inchi for each in paper.compounds.values() if each.inchikey and each.inchi}
        found = [each for each in observations_of(paper, member.name) if all(map(is_identified, each.pair))]
        doi = same_doi(paper.doi)
        results.append(
            _Digest(doi, found, names, inchis, list(melting_of(paper)))
            if re.fullmatch(r"\S+", doi)
            else f"{member.name}: it has no DOI."
        )
    return results


def shipped_files(archive: Path, jobs: int, tell: Callable[[str], None]) -> dict[Path, bytes]:
    """The content of each shipped file, whatever the order of the papers and the number of processes."""
    observations, sightings = [], defaultdict[str, Sightings](Sightings)
    batches = in_batches(thermoml_members(archive), 32)
    for digest in chain.from_iterable(
        map_batches(_digests, batches, jobs, lambda member: f"{member.name}: {PROCESS_DIED}")
    ):
        if isinstance(digest, str):
            tell(f"Left out: {digest}")
            continue
        observations += digest.observations
        for key, names in digest.names.items():
            sightings[key].names[names] += 1
        for key, inchi in digest.inchis.items():
            sightings[key].inchis.add(inchi)
        for key, point, enthalpy in digest.melting:
            sightings[key].melting_points_K |= {digest.doi: point} if point else {}
            sightings[key].enthalpies_J_mol |= {digest.doi: enthalpy} if enthalpy else {}
    return {FACTS_FILE: packed(_CREDIT, as_lines(observations))} | _of_compounds(sightings, tell)


def aqueous_file(aqsoldb: Path | None, tell: Callable[[str], None]) -> dict[Path, bytes]:
    """It rests on the registry and the boiling points that are installed. Raises InputError."""
    if aqsoldb is None:
        tell(f"{AQUEOUS_FILE.name} is kept as it is. To derive it again, add --aqsoldb FILE.")
        return {}
    if not find_spec("rdkit"):
        raise refusal(str(aqsoldb), "Reading its structures needs RDKit.", "Install auditor[smiles].")
    observations = chain.from_iterable(map(observations_of_entry, read_aqsoldb(aqsoldb)))
    heading = f"Derived by auditor from AqSolDB (Sorkun, Khetan and Er, doi:{AQSOLDB_DOI}; CC0)."
    return {AQUEOUS_FILE: packed([heading], as_lines(observations))}


def _of_compounds(sightings: Mapping[str, Sightings], tell: Callable[[str], None]) -> dict[Path, bytes]:
    from thermo.unifac import DOUFSG

    libraries = f"Built with chemicals {version('chemicals')} and thermo {version('thermo')}"
    lines = list(registry_lines(sightings))
    entries = [Registered._make(line.split("\t")) for line in lines]
    subgroups = (f"{number}\t{group.main_group_id}\t{group.R}\t{group.Q}" for number, group in DOUFSG.items())
    files = {
        REGISTRY_FILE: packed([*_CREDIT, f"{libraries}, whose names and groups it holds."], lines),
        SUBGROUPS_FILE: packed(["The subgroups of modified UNIFAC (Dortmund), as thermo lists them."], subgroups),
        ANTOINE_FILE: packed(
            ["a, b and c of ln(P/Pa) = a - b/(T/K + c).", f"{libraries}, to whose correlations they are fitted."],
            antoine_lines({entry.inchikey for entry in entries}),
        ),
    }
    if not find_spec("ugropy"):
        tell(f"{GROUPS_FILE.name} is kept as it is. To assign its groups again, install auditor[groups].")
        return files
    without = (entry.inchikey for entry in entries if not entry.groups)
    inchis = {key: min(sightings.get(key, Sightings()).inchis, default="") for key in without}
    heading = f"Groups of modified UNIFAC (Dortmund), assigned by ugropy {version('ugropy')}."
    return files | {GROUPS_FILE: packed([heading], group_lines(inchis))}

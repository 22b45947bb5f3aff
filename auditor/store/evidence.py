"""Reading a curator's evidence: as a library, and as the part of it that each set is held to."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from sqlalchemy import Connection, bindparam, func, select, update

from auditor.checks.policy import Policy, with_library
from auditor.literature.doi import same_doi
from auditor.store.database import Database, in_chunks
from auditor.store.errors import Deleted
from auditor.store.sets import SETS, StoredSet, find_sets, sets_for
from auditor.store.tables import components, evidence, evidence_changes, evidence_sources, set_components, sets, sources

if TYPE_CHECKING:
    from auditor.literature.library import Library

_MEMBERS = set_components.join(components)


class Said(NamedTuple):
    """All that one source says of one pair."""

    source: str
    compound_a: str
    compound_b: str
    observations: str  # parted by ";"


class SetEvidence(NamedTuple):
    """What a curator has added on the pairs of one set. Both texts are empty where there is nothing."""

    said: tuple[Said, ...] = ()
    by_source: str = ""  # JSON: a short hash of what each source says
    digest: str = ""

    def applied_to(self, policy: Policy) -> Policy:
        return with_library(policy, _library(self.said)) if self.said else policy


NO_EVIDENCE = SetEvidence()


class Snapshot:
    """The evidence at one moment. One statement reads it, so it never holds half of a change."""

    def __init__(self, connection: Connection) -> None:
        query = select(evidence_sources.c.name, *evidence.c[Said._fields[1:]]).join_from(evidence, evidence_sources)
        self.by_pair: dict[tuple[str, str], list[Said]] = {}
        for said in sorted(map(Said._make, connection.execute(query))):
            self.by_pair.setdefault((said.compound_a, said.compound_b), []).append(said)
        self._known: dict[tuple[tuple[tuple[str, str], ...], str | None], SetEvidence] = {}

    @cached_property
    def library(self) -> "Library":
        return _library([said for each in self.by_pair.values() for said in each])

    def still_says(self, seen: SetEvidence) -> bool:
        """Whether none of it has been replaced or removed; more may have been added."""
        return all(said in self.by_pair.get((said.compound_a, said.compound_b), ()) for said in seen.said)

    def of_sets(self, connection: Connection, numbers: Sequence[int]) -> dict[int, SetEvidence]:
        """Only of those that have any."""
        query = select(set_components.c.set_id, sources.c.doi, components.c.compound)
        query = query.select_from(_MEMBERS.join(sources))
        compounds = defaultdict(set)
        for chunk in in_chunks(numbers if self.by_pair else ()):
            for number, doi, compound in connection.execute(query.where(set_components.c.set_id.in_(chunk))):
                compounds[number, doi].add(compound)
        found = ((number, self.about(held, doi)) for (number, doi), held in compounds.items())
        return {number: each for number, each in found if each.said}

    def about(self, compounds: Collection[str], own_doi: str | None) -> SetEvidence:
        pairs = tuple(pair for pair in combinations(sorted(compounds), 2) if pair in self.by_pair)
        if not pairs:
            return NO_EVIDENCE
        if (pairs, own_doi) not in self._known:
            # A study is never judged by itself, so its own facts change nothing for it.
            own = same_doi(own_doi)
            said = tuple(each for pair in pairs for each in self.by_pair[pair] if each.source != own)
            by_source = defaultdict(list)
            for each in said:
                by_source[each.source].append(each)
            text = json.dumps({source: hash_of(rows)[:16] for source, rows in by_source.items()}, sort_keys=True)
            self._known[pairs, own_doi] = SetEvidence(said, text, hash_of(text)) if said else NO_EVIDENCE
        return self._known[pairs, own_doi]


_snapshots: WeakKeyDictionary[Database, tuple[int | None, Snapshot]] = WeakKeyDictionary()


def snapshot_of(database: Database, connection: Connection) -> Snapshot:
    """Kept while the evidence is unchanged. Not for a transaction that is changing it."""
    last_change = connection.scalar(select(func.max(evidence_changes.c.id)))
    kept = _snapshots.get(database)
    if kept is None or kept[0] != last_change:
        kept = _snapshots[database] = last_change, Snapshot(connection)
    return kept[1]


def library_in(database: Database) -> "Library":
    """The shipped facts and the curator's."""
    with database.reading() as connection:
        return snapshot_of(database, connection).library


def evidence_of(database: Database, wanted: Iterable[StoredSet], policy: Policy) -> dict[int, SetEvidence]:
    """By number, for each of these sets that this policy holds to some of a curator's evidence."""
    if not policy.literature:
        return {}
    with database.reading() as connection:
        return snapshot_of(database, connection).of_sets(connection, [stored.number for stored in wanted])


def evidence_on(database: Database, source_id: int, names: Collection[str], policy: Policy) -> SetEvidence:
    """What a set of these components of a stored study would be held to."""
    query = select(sources.c.doi, components.c.compound).join_from(components, sources)
    with database.reading() as connection:
        if not (policy.literature and (snapshot := snapshot_of(database, connection)).by_pair):
            return NO_EVIDENCE
        rows = connection.execute(query.where(sources.c.id == source_id, components.c.name.in_(names))).all()
    if not rows:
        raise Deleted
    return snapshot.about({row.compound for row in rows}, rows[0].doi)


def sets_with_pair(database: Database, pair: tuple[str, str], use: str | None = None) -> list[StoredSet]:
    """The current sets that hold both compounds, under whatever names; with `use`, those judged for that."""
    one, other = (
        select(set_components.c.set_id).select_from(_MEMBERS).where(components.c.compound == key) for key in pair
    )
    return find_sets(
        database, sources.c.is_current, sets.c.id.in_(one.intersect(other)), among=sets_for(use) if use else SETS
    )


def mark_evidence(connection: Connection, hashes: Mapping[int, str]) -> None:
    """Say of each set which evidence its audit must have seen. The caller writes alone."""
    if hashes:
        mark = update(sets).where(sets.c.id == bindparam("number")).values(evidence_hash=bindparam("digest"))
        connection.execute(mark, [{"number": number, "digest": hashes[number]} for number in sorted(hashes)])


def hash_of(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def _library(said: Sequence[Said]) -> "Library":
    from auditor.literature.library import SHIPPED, Library  # these are slow to import
    from auditor.literature.observations import observation_from_text

    added = [
        observation_from_text((each.compound_a, each.compound_b), each.source, text)
        for each in said
        for text in each.observations.split(";")
    ]
    return Library(added) if added else SHIPPED

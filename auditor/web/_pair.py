"""One pair: what is known of it, and the stored sets that hold it, ranked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from urllib.parse import urlencode

from auditor.checks.literature.ranking import RULE, RULE_OF_A_USE, Score, rank_key, rank_key_for, score_of
from auditor.checks.policy import Policy, with_library
from auditor.checks.result import VERDICTS, Use, UseName
from auditor.checks.uses.elsewhere import use_of_pair
from auditor.compounds.registry import CAS_NUMBER, identity_of, is_identified
from auditor.literature.facts import PairFacts
from auditor.literature.observations import PairKey, identity, pair_key
from auditor.literature.summary import PairSummary, summary_of
from auditor.mixture.mixture import Mixture
from auditor.models.model import ATMOSPHERE_PA
from auditor.store.database import Database
from auditor.store.evidence import library_in, sets_with_pair
from auditor.store.loading import load_excerpts
from auditor.store.sets import StoredSet
from auditor.study.description import Component, ParameterSet, Study

MOST_RANKED = 100
_NOT_FOR_THIS_USE = (
    "This use cannot be judged: one of the two is charged or, for distillation, has no vapour pressure on record or "
    "is no liquid at this pressure."
)
_INCHIKEY = re.compile(r"[A-Z]{14}-[A-Z]{10}-[A-Z]")


@dataclass(frozen=True)
class RankedSet:
    rank: int  # sets that nothing tells apart share one
    stored: StoredSet
    mixture: Mixture
    score: Score
    use: Use | None  # the one that was asked for


@dataclass(frozen=True)
class StoredPair:
    summary: PairSummary
    facts: PairFacts
    keys: PairKey  # in the order asked for
    ranked: list[RankedSet]
    unranked: list[tuple[StoredSet, str]]  # each with the reason
    use: UseName | None
    pressure_kPa: float

    @property
    def rule(self) -> str:
        return RULE_OF_A_USE if self.use else RULE


def stored_pair(
    database: Database,
    policy: Policy,
    a: str,
    b: str,
    temperature_K: float,
    pressure_kPa: float | None = None,
    use: UseName | None = None,
) -> StoredPair:
    """A pair is always held against the facts, even on a server whose audits do without them."""
    pressure_kPa = ATMOSPHERE_PA / 1e3 if pressure_kPa is None else pressure_kPa
    library, keys = library_in(database), (_key_of(a), _key_of(b))
    summary = summary_of(library, a, b, temperature_K, keys, pressure_kPa)
    policy = with_library(replace(policy, literature=True), library)
    found = sets_with_pair(database, pair_key(*keys))
    audited = sorted(
        (s for s in found if s.verdict), key=lambda s: ([*map(str, VERDICTS)].index(str(s.verdict)), -s.number)
    )
    unranked = [(stored, "It has no audit yet.") for stored in found if not stored.verdict]
    too_many = f"Only {MOST_RANKED} sets are ranked: those with the best verdicts, and of those the newest."
    unranked += [(stored, too_many) for stored in audited[MOST_RANKED:]]
    scored = []
    for stored, study, parameters in _loaded(database, audited[:MOST_RANKED]):
        if (score := score_of(study, parameters, keys, policy, temperature_K)) is None:
            unranked.append((stored, "Its model treats one of the two as ions, or its file has no values for them."))
            continue
        # All sets meet the same facts, so here a study's own paper counts too.
        whole = replace(study, doi=None)
        judged = use and use_of_pair(whole, parameters, policy, score.names, use, temperature_K, pressure_kPa)
        if use and not judged:
            unranked.append((stored, _NOT_FOR_THIS_USE))
            continue
        key = rank_key_for(judged, score) if judged else rank_key(str(stored.verdict), score)
        scored.append((key, RankedSet(0, stored, Mixture(study, parameters), score, judged)))
    scored.sort(key=lambda each: (each[0], each[1].stored.number))
    order = [key for key, _ in scored]
    ranked = [replace(one, rank=order.index(key) + 1) for key, one in scored]
    return StoredPair(summary, library.about(pair_key(*keys)), keys, ranked, unranked, use, pressure_kPa)


def pair_links(database: Database, stored: StoredSet) -> list[tuple[str, str]]:
    """The name and the query of each pair of a set, at the middle of any temperatures that it states."""
    ((_, study, parameters),) = _loaded(database, [stored])
    kelvins = parameters.temperature_K or [
        point.temperature_K for name in parameters.datasets for point in study.dataset(name).points
    ]
    at = {"temperature_K": f"{0.5 * (min(kelvins) + max(kelvins)):.2f}"} if kelvins else {}
    molecules = map(study.component, Mixture(study, parameters).molecules)
    return [
        (f"{a.name} + {b.name}", urlencode({"a": _asked_as(a), "b": _asked_as(b)} | at))
        for a, b in combinations(molecules, 2)
        if identity(a) != identity(b)
    ]


def _key_of(text: str) -> str:
    """A study may identify a compound that is on no record, by a CAS number or an InChIKey."""
    if is_identified(key := identity_of(text)):
        return key
    cas, inchikey = (text if form.fullmatch(text) else None for form in (CAS_NUMBER, _INCHIKEY))
    return identity_of(text, cas, inchikey)


def _asked_as(component: Component) -> str:
    """By its name, unless that alone would mean another compound or none."""
    choices = (component.name, component.cas, component.inchikey)
    return next((text for text in choices if text and _key_of(text) == identity(component)), component.name)


def _loaded(database: Database, sets: Sequence[StoredSet]) -> Iterator[tuple[StoredSet, Study, ParameterSet]]:
    excerpts = load_excerpts(database, [stored.number for stored in sets])
    studies = {source_id: excerpt.build() for source_id, excerpt in excerpts.items()}
    for stored in sets:
        study = studies[stored.source_id]
        yield stored, study, next(parameters for parameters in study.sets if parameters.id == stored.name)

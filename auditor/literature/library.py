"""The observations that ship in the package, with any that a curator has added."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from pathlib import Path

from auditor.compounds.shipped import read_lines
from auditor.literature.doi import same_doi
from auditor.literature.facts import PairFacts
from auditor.literature.observations import Observation, PairKey, observation_from_text

FACTS_FILE = Path(__file__).with_name("facts.tsv.xz")
AQUEOUS_FILE = Path(__file__).with_name("aqueous.tsv.xz")  # those from AqSolDB
_MOST_KEPT = 2000  # pairs, so that memory stays flat


@cache
def _shipped_lines() -> dict[PairKey, str]:
    lines: dict[PairKey, str] = {}
    for one, other, rest in (line.split("\t", 2) for path in (FACTS_FILE, AQUEOUS_FILE) for line in read_lines(path)):
        lines[one, other] = f"{lines[one, other]}\t{rest}" if (one, other) in lines else rest
    return lines


def shipped_about(pair: PairKey) -> list[Observation]:
    parts = (part.partition(" ") for part in _shipped_lines().get(pair, "").split("\t") if part)
    return [observation_from_text(pair, source, text) for source, _, texts in parts for text in texts.split(";")]


def shipped_pairs() -> list[PairKey]:
    return list(_shipped_lines())


def as_lines(observations: Iterable[Observation]) -> Iterator[str]:
    """One for each pair, as the shipped file has them."""
    by_pair: dict[PairKey, dict[str, set[str]]] = {}
    for each in observations:
        by_pair.setdefault(each.pair, {}).setdefault(each.source, set()).add(each.as_text())
    for pair, sources in by_pair.items():
        yield "\t".join([*pair, *(f"{source} {';'.join(sorted(texts))}" for source, texts in sorted(sources.items()))])


class Library:
    """`hidden` sources count for nothing. A paper that a curator adds again replaces its shipped self."""

    def __init__(self, added: Iterable[Observation] = (), hidden: Collection[str] = ()) -> None:
        self.added, self.hidden = tuple(added), frozenset(map(same_doi, hidden))
        self._added: dict[PairKey, list[Observation]] = {}
        for each in self.added:
            self._added.setdefault(each.pair, []).append(each)
        self._facts: dict[tuple[PairKey, str], PairFacts] = {}

    def __reduce__(self) -> tuple[type["Library"], tuple[object, ...]]:
        return Library, (self.added, self.hidden)

    def about(self, pair: PairKey, own_doi: str | None = None) -> PairFacts:
        """A study is never judged by the facts that were drawn from itself."""
        own = same_doi(own_doi)
        whole = self._kept(pair, "")
        return (
            self._kept(pair, own) if own and any(same_doi(each.source) == own for each in whole.observations) else whole
        )

    def _kept(self, pair: PairKey, without: str) -> PairFacts:
        if (facts := self._facts.get((pair, without))) is None:
            if len(self._facts) >= _MOST_KEPT:
                self._facts = {}
            added = self._added.get(pair, [])
            again = {same_doi(each.source) for each in added}
            found = [*(each for each in shipped_about(pair) if each.source not in again), *added]
            facts = self._facts[pair, without] = PairFacts(
                pair, (each for each in found if (doi := same_doi(each.source)) != without and doi not in self.hidden)
            )
        return facts


SHIPPED = Library()

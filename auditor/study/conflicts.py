"""Where a source gives a pair twice and differently. A conflict lasts as long as the values of its pair."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.study.description import Pair, ParameterSet


def pairs_meant(sentence: str, pairs: Sequence[Pair]) -> list[Pair]:
    """Those that a conflict listed under the set may be about: the ones that it names, or else all."""
    return [p for p in pairs if f"{p.i} + {p.j}" in sentence or f"{p.j} + {p.i}" in sentence] or list(pairs)


def conflicts_of(parameters: ParameterSet, pair: Pair) -> list[str]:
    """Its own, and those of the set that may be about it."""
    return [*pair.conflicts, *(each for each in parameters.conflicts if pair in pairs_meant(each, parameters.pairs))]


def with_new_pairs(parameters: ParameterSet, new: Sequence[Pair]) -> ParameterSet:
    """The set with these pairs in the place of its own, and without what was said of the old values."""
    by_names = {(pair.i, pair.j): pair for pair in new}
    conflicts = tuple(
        sentence
        for sentence in parameters.conflicts
        if any((pair.i, pair.j) not in by_names for pair in pairs_meant(sentence, parameters.pairs))
    )
    pairs = tuple(by_names.get((pair.i, pair.j), pair) for pair in parameters.pairs)
    return replace(parameters, pairs=pairs, reported=None, conflicts=conflicts, reading=None, reading_note=None)

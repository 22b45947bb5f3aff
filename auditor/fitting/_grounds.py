"""What each pair of a fit rests on: the study's data, or else facts, or else the prediction."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from auditor.checks import phrases as words
from auditor.checks.case import Case
from auditor.checks.liquid.conditions import holds_solid_or_ions
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import on_record
from auditor.checks.liquid.plausibility import deviates_strongly
from auditor.fitting._anchors import Anchor, measured_anchors, predicted_anchors
from auditor.fitting.result import Grounds
from auditor.literature.prediction import PREDICTION
from auditor.study.description import Dataset

_Pair = tuple[str, str]


def anchors_of(case: Case, pair: _Pair, varies: bool = False) -> list[Anchor]:
    """Empty where nothing is known, or the study's own data leave no room for it."""
    own = [dataset for dataset in case.measured if set(dataset.components) == set(pair)]
    if (record := on_record(case).get(pair)) is None or holds_solid_or_ions(case, pair) or _fix_the_pair(own):
        return []
    if case.mixture.salts and case.measured:  # the solvents' pair must bend to follow the salt, and is used with it
        return []
    known, (low, high) = knowledge(case)[pair], (case.temperatures.all[0], case.temperatures.all[-1])
    # What the study states wins, so facts that contradict it must not pull against it.
    said = {(known.stated_at(kelvin), record.facts.mixing_at(kelvin)) for kelvin in case.temperatures.all}
    if any(stated and fact and fact.mixing not in (None, stated) and not fact.is_marginal for stated, fact in said):
        return []
    measured = measured_anchors(record.facts, low, high, varies)
    is_shown = bool(case.measured and (known.measured_K or known.likely_K or deviates_strongly(case, pair)))
    return measured + ([] if is_shown else predicted_anchors(record.facts, sorted({low, high})))


def _fix_the_pair(binaries: Sequence[Dataset]) -> bool:
    return any(each.traits.coexisting or (each.traits.boiling and not each.traits.azeotropic) for each in binaries)


def grounds_of(
    case: Case, free: Collection[int], seen: Collection[int], anchors: Mapping[_Pair, Sequence[Anchor]]
) -> list[Grounds]:
    """`seen` are the pairs that some row of the data holds."""
    found = []
    for k, pair in enumerate(case.parameters.pairs):
        own = anchors.get((pair.i, pair.j)) or anchors.get((pair.j, pair.i)) or ()
        sources = sorted({source for anchor in own for source in anchor.sources})
        kinds = {"data": k in seen, "literature": sources, "prediction": any(not anchor.sources for anchor in own)}
        found.append(
            Grounds(
                pair.i, pair.j, [kind for kind, holds in kinds.items() if holds] if k in free else ["printed"], sources
            )
        )
    return found


def in_sentences(grounds: Sequence[Grounds]) -> Iterator[str]:
    """For the pairs that rest on more than the study."""
    for each in grounds:
        names = {
            "data": "the study's data",
            "literature": f"published measurements ({words.papers(each.sources)})",
            "prediction": f"a prediction by {PREDICTION}",
        }
        both = f"The pair {each.i} + {each.j}"
        if each.rests_on == ["prediction"]:
            yield f"{both} rests on {names['prediction']} alone, and on no measured value."
        elif {"literature", "prediction"} & set(each.rests_on):
            yield f"{both} rests on {', and then on '.join(names[kind] for kind in each.rests_on)}."

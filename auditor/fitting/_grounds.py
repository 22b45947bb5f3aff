"""What each pair of a fit rests on: the study's data, or else facts, or else the prediction."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from auditor.checks import phrases as words
from auditor.checks.case import Case
from auditor.checks.liquid.conditions import holds_solid_or_ions
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import on_record
from auditor.checks.liquid.plausibility import deviates_strongly
from auditor.fitting._targets import PairTargets, gathered, prior_targets
from auditor.fitting.result import Grounds
from auditor.study.description import Dataset

_Pair = tuple[str, str]


def is_on_record(case: Case, pair: _Pair) -> bool:
    """Something is known of it, and what the study states does not deny that."""
    if (record := on_record(case).get(pair)) is None or holds_solid_or_ions(case, pair):
        return False
    known, estimate = knowledge(case)[pair], record.facts.estimate
    said = {(known.stated_at(kelvin), record.facts.mixing_at(kelvin)) for kelvin in case.temperatures.all}
    if any(stated and fact and fact.mixing not in (None, stated) and not fact.is_marginal for stated, fact in said):
        return False
    return bool(estimate.prior.predictions or estimate.targets)


def prior_of(case: Case, pair: _Pair) -> PairTargets | None:
    """The best estimate, for a fit to data. None where nothing is known, or the data leave no room for it."""
    own = [dataset for dataset in case.measured if set(dataset.components) == set(pair)]
    # With a salt, the solvents' pair must bend to follow it, and is used with it.
    if _fix_the_pair(own) or case.mixture.salts or not is_on_record(case, pair):
        return None
    known, record, checked = knowledge(case)[pair], on_record(case)[pair], case.temperatures.all
    is_shown = bool(known.measured_K or known.likely_K or deviates_strongly(case, pair))
    found = prior_targets(record.facts.expected, sorted({checked[0], checked[-1]}))
    prior = gathered(record.names, [(target, by) for target, by in found if by.sources or not is_shown])
    return prior if prior.targets else None


def _fix_the_pair(binaries: Sequence[Dataset]) -> bool:
    return any(each.traits.coexisting or (each.traits.boiling and not each.traits.azeotropic) for each in binaries)


def grounds_of(
    case: Case, free: Collection[int], seen: Collection[int], targets: Mapping[_Pair, PairTargets]
) -> list[Grounds]:
    """`seen` are the pairs that some row of the data holds."""
    found = []
    for k, pair in enumerate(case.parameters.pairs):
        own = targets.get((pair.i, pair.j)) or targets.get((pair.j, pair.i))
        sources = own.sources if own else []
        kinds = {"data": k in seen, "literature": sources, "prediction": own and own.is_predicted}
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
            "prediction": "a prediction by modified UNIFAC",
        }
        both = f"The pair {each.i} + {each.j}"
        if each.rests_on == ["prediction"]:
            yield f"{both} rests on {names['prediction']} alone, and on no measured value."
        elif {"literature", "prediction"} & set(each.rests_on):
            yield f"{both} rests on {', and then on '.join(names[kind] for kind in each.rests_on)}."

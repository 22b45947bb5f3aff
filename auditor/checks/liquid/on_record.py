"""What the literature holds on each pair of a set."""

from dataclasses import dataclass

import numpy as np

from auditor.checks.case import Case, once_a_case
from auditor.checks.policy import library_of
from auditor.literature.facts import PairFacts
from auditor.literature.observations import identity, pair_key
from auditor.literature.published_sets import published_sets

_STEP_K = 10.0


@dataclass(frozen=True)
class OnRecord:
    facts: PairFacts
    names: tuple[str, str]  # the set's own, in the order of the facts


@once_a_case
def on_record(case: Case) -> dict[tuple[str, str], OnRecord]:
    """Empty without the literature."""
    if (library := library_of(case.policy)) is None:
        return {}
    keys = {name: identity(case.study.component(name)) for name in case.mixture.molecules}
    found = {}
    for a, b in (pair for pair in case.pairs if keys[pair[0]] != keys[pair[1]]):
        facts, names = (
            library.about(pair_key(keys[a], keys[b]), case.study.doi),
            (a, b) if keys[a] < keys[b] else (b, a),
        )
        found[a, b] = OnRecord(facts.without_published_sets if _is_published(case, facts, names) else facts, names)
    return found


def _is_published(case: Case, facts: PairFacts, names: tuple[str, str]) -> bool:
    """It is a row of ChemSep's tables, by its source or by its numbers in whatever unit and form."""
    if not (sets := published_sets(facts.pair)):
        return False
    if case.parameters.databank == "chemsep":
        return True
    i, j = (case.mixture.index[name] for name in names)
    kelvins = np.array([case.temperatures.all[0], case.temperatures.all[0] + _STEP_K])
    with np.errstate(all="ignore"):  # what overflows is no copy
        cold, warm = case.mixture.interactions(kelvins).energy[:, [i, j], [j, i]]
        # The part that goes with 1/T, since Aspen's form holds Wilson's volumes in a constant.
        energies = (cold - warm) / (1.0 / kelvins[0] - 1.0 / kelvins[1])
    one, other = (energies if case.mixture.depends_on_temperature else cold * kelvins[0]).tolist()
    return any(each.is_copied_by(case.mixture.model.name, (one, other)) for each in sets)

"""A hash of everything in a study that the audit of one set can depend on."""

import hashlib
from itertools import combinations

from auditor.study.description import Dataset, ParameterSet, Study
from auditor.study.printed_numbers import pairs_of_zeros


def related_datasets(study: Study, parameters: ParameterSet) -> list[Dataset]:
    """The set's own datasets, and others with two of its components: they can show a pair to split."""
    names = set(parameters.components)
    rarest_first = sorted(parameters.components, key=lambda name: len(study.datasets_with(name)))
    found = {
        dataset.id: dataset
        for name in rarest_first[:-1]
        for dataset in study.datasets_with(name)
        if len(names.intersection(dataset.components)) >= 2
    }
    return [found[dataset_id] for dataset_id in sorted(found)]


def sibling_datasets(study: Study, parameters: ParameterSet) -> list[Dataset]:
    """Others like the set's own but for at most one component: a table's column may have slipped from one."""
    found = {
        other.id: other
        for own in map(study.dataset, parameters.datasets)
        for name in own.components
        for other in study.datasets_with(name)
        if (other.kind, len(other.components)) == (own.kind, len(own.components))
        and len(set(other.components) - set(own.components)) <= 1
        and other.id not in parameters.datasets
    }
    return [found[dataset_id] for dataset_id in sorted(found)]


def input_hash(study: Study, parameters: ParameterSet) -> str:
    """Title, citation, notes and the file's name and layout play no part."""
    siblings = sibling_datasets(study, parameters)
    content = (
        parameters,
        [
            study.component(name)
            for name in dict.fromkeys([*parameters.components, *study.species(parameters.components)])
        ],
        [study.miscibility_of(a, b) for a, b in combinations(parameters.components, 2)],
        [dataset.digest for dataset in related_datasets(study, parameters)],
        study.max_liquids,
        [(dataset.digest, [study.component(name) for name in dataset.components]) for dataset in siblings],
        *(["zeros in a databank"] if study.is_databank and pairs_of_zeros(parameters) else []),
        *([study.doi] if study.doi else []),  # the facts of its own paper are withheld from it
        *((pair.i, pair.j, pair.conflicts) for pair in parameters.pairs if pair.conflicts),
        *((pair.i, pair.j, pair.missing_reason) for pair in parameters.pairs if pair.missing_reason),
        *parameters.set_aside,
        *([(parameters.reading, parameters.reading_note)] if parameters.reading or parameters.reading_note else []),
        *([(parameters.pressure_kPa, parameters.databank)] if parameters.pressure_kPa or parameters.databank else []),
    )
    return hashlib.sha256(repr(content).encode()).hexdigest()

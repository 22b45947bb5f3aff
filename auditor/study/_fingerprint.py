"""A hash of everything in a study that the audit of one set can depend on."""

import hashlib
from itertools import combinations

from auditor.study._description import Dataset, ParameterSet, Study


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


def input_hash(study: Study, parameters: ParameterSet) -> str:
    """Title, citation, notes and the file's name and layout play no part."""
    content = (
        parameters,
        [study.component(name) for name in parameters.components],
        [study.miscibility_of(a, b) for a, b in combinations(parameters.components, 2)],
        related_datasets(study, parameters),
        study.max_liquids,
    )
    return hashlib.sha256(repr(content).encode()).hexdigest()

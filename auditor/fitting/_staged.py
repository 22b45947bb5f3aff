"""Fitting a mixture in stages: each pair that has binary data on those alone, and then the rest."""

from collections.abc import Iterator
from dataclasses import replace

from auditor.fitting._options import FitOptions
from auditor.fitting._requests import Request, fitted_data, spans_temperatures
from auditor.study._description import Dataset, Pair, ParameterSet, Study


def binary_requests(request: Request) -> Iterator[Request]:
    """One for each free pair that the study has data on, in datasets of its own or as rows of the set's."""
    study, template = request.study, request.template
    held = {frozenset(pair) for pair in request.options.hold}
    for pair in template.pairs if len(template.pairs) > 1 else ():
        if frozenset((pair.i, pair.j)) not in held and (datasets := _binary_data(request, pair)):
            alone = replace(study, datasets=tuple(datasets))
            ids = tuple(dataset.id for dataset in datasets)
            binary = replace(template, components=(pair.i, pair.j), pairs=(pair,), datasets=ids, reported=None)
            yield Request(alone, binary, request.is_replacement, _options(request, alone, binary))


def _options(request: Request, study: Study, binary: ParameterSet) -> FitOptions:
    options = replace(request.options, staged=False, hold=())
    if options.temperature_dependent and not spans_temperatures(study, binary):
        options = replace(options, temperature_dependent=False)
    return options


def _binary_data(request: Request, pair: Pair) -> list[Dataset]:
    own, names = fitted_data(request.study, request.template), (pair.i, pair.j)
    found = []
    for dataset in request.study.datasets_with(pair.i):
        if dataset.calculated or pair.j not in dataset.components or dataset.solute not in (None, *names):
            continue
        if (len(dataset.components) == 2 and dataset.kind in {d.kind for d in own}) or dataset in own:
            found += _rows_of(dataset, names)
    return found


def _rows_of(dataset: Dataset, names: tuple[str, str]) -> list[Dataset]:
    """The dataset cut down to the rows that hold these two alone, if there are any."""
    columns = [dataset.components.index(name) for name in names]
    points = tuple(
        replace(
            point,
            liquids=tuple(tuple(liquid[k] for k in columns) for liquid in point.liquids),
            vapour=point.vapour and tuple(point.vapour[k] for k in columns),
        )
        for point in dataset.points
        if not any(x for liquid in point.liquids for k, x in enumerate(liquid) if k not in columns)
    )
    return [replace(dataset, components=names, points=points)] if points else []

"""Data of a kind that no check covers must not pass as checked."""

from collections.abc import Iterator

from auditor.checks._case import Case, NotChecked, Outcome

_UNCHECKED_KINDS = {"vle": "vapour-liquid"}


def check_other_data(case: Case) -> Iterator[Outcome]:
    for dataset in case.datasets:
        if kind := _UNCHECKED_KINDS.get(dataset.kind):
            message = f'The set claims to describe dataset "{dataset.id}", but {kind} data are not checked.'
            yield case.finding("unproved", message, {"dataset": dataset.id}, about=())
            yield NotChecked(f'The fit to dataset "{dataset.id}": {kind} data are not checked.')

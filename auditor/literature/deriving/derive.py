"""The one derivation of observations, for the archive that ships and for what a curator adds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from auditor.literature.deriving._excess import boiling_in, enthalpies_in, three_phases_in
from auditor.literature.deriving._lines import lines_through
from auditor.literature.deriving._not_liquid import without_strays
from auditor.literature.deriving._rows import Series, series_in
from auditor.literature.deriving._splitting import mixing_in, splitting_in
from auditor.literature.observations import FactKind, Observation, identity, pair_key
from auditor.study.description import Dataset, Miscibility, Study

_COLDEST_K, _HOTTEST_K = 1.0, 5000.0  # for a statement with no range


def observations_in(
    study: Study,
    source: str,
    single_liquids: Sequence[Dataset] = (),
    unfit: Callable[[Dataset], bool] = lambda binary: False,
    three_phases: Sequence[Dataset] = (),
) -> list[Observation]:
    """What the measured data of a study say about its pairs. Its sets play no part.

    Args:
        study: Its data and its statements of miscibility are used.
        source: A DOI, or else a name for it.
        single_liquids: Compositions at which one liquid was measured, for its density or the like.
        unfit: Whether these data of two components say nothing about a liquid pair, as one is a gas or they react.
        three_phases: Rows of two liquids with their vapour.
    """
    found = [
        each
        for said in study.miscibility
        for each in stated(said, [identity(study.component(name)) for name in said.pair], source)
    ]
    derivations: list[tuple[Sequence[Dataset], Callable[[Series], Iterator[Observation]]]] = [
        (study.datasets, _of_series),
        (single_liquids, mixing_in),
        (three_phases, three_phases_in),
    ]
    for datasets, derive in derivations:
        for series in series_in(replace(study, datasets=tuple(datasets)), source):
            found += [] if unfit(series.dataset) else derive(series)
    return sorted(
        {(each.pair, each.as_text()): each for each in found}.values(), key=lambda each: (each, each.as_text())
    )


def stated(statement: Miscibility, identities: Sequence[str], source: str) -> Iterator[Observation]:
    """A curator's word is firm, and holds exactly where it says."""
    if identities[0] != identities[1]:
        low, high = statement.min_K or _COLDEST_K, statement.max_K or _HOTTEST_K
        kind: FactKind = "splits" if statement.mixing == "partial" else "mixes"
        yield Observation(pair_key(*identities), kind, 0, low, high, source, details={"stated": 1.0, "reach_K": 0.0})


def _of_series(series: Series) -> Iterator[Observation]:
    traits = series.dataset.traits
    if traits.shows_two_liquids:
        yield from splitting_in(series)
    elif traits.infinitely_dilute:
        for solute in (0, 1):
            rows = [
                (point.temperature_K, value)
                for point in without_strays(series.dataset.points)
                for x, value in zip(point.liquids, point.values, strict=True)
                if not x[solute]
            ]
            kelvins, values = np.array(rows).reshape(-1, 2).T
            yield from lines_through(series, "gamma_inf", solute, kelvins, np.log(values))
    elif traits.caloric:
        yield from mixing_in(series, caloric=1.0)
        yield from enthalpies_in(series)
    elif traits.boiling:
        yield from boiling_in(series)

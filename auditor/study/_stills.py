"""Vapour-liquid data and a set, put together for bubble points."""

import statistics
from collections.abc import Sequence
from functools import partial

import numpy as np

from auditor.equilibrium._bubble_points import Condition, Still, Volatility
from auditor.equilibrium._flash import Split, flash
from auditor.equilibrium._stability import Effort
from auditor.models._model import Array
from auditor.study._description import Antoine, Dataset, Point, Study
from auditor.study._liquid import Liquid
from auditor.study._mixture import Mixture

_INVOLATILE = Antoine(-np.inf, 0.0, 0.0)
_SAME_PRESSURE = 0.02  # a barometer drifts by this share during a series
_SAME_TEMPERATURE_K = 0.3


def volatility_of(study: Study, names: Sequence[str]) -> Volatility:
    components = [study.component(name) for name in names]
    constants = [
        component.antoine if component.antoine and not component.ions else _INVOLATILE for component in components
    ]
    return Volatility(*np.array([(antoine.a, antoine.b, antoine.c) for antoine in constants]).T)


def still_of(study: Study, mixture: Mixture, names: Sequence[str], effort: Effort) -> Still:
    liquid = Liquid(study, mixture, names)
    return Still(liquid.ln_activity, volatility_of(study, names), partial(_split, liquid, effort))


def _split(liquid: Liquid, effort: Effort, x: Array, temperature_K: float) -> Split:
    """A liquid that holds ions is taken as one liquid; a check of its own says where that is wrong."""
    columns = [liquid.names.index(solvent.name) for solvent in liquid.solvents]
    if np.delete(x, columns).any():
        return Split(np.ones(1), x[None], True)
    split = flash(liquid.mixture.of([liquid.names[i] for i in columns], temperature_K), x[columns], effort)
    liquids = np.zeros((len(split.liquids), len(x)))
    liquids[:, columns] = split.liquids
    return Split(split.amounts, liquids, split.proved)


def pressure_of(point: Point) -> float:
    assert point.pressure_Pa is not None  # vapour-liquid data without a pressure are refused
    return point.pressure_Pa


def is_isobaric(dataset: Dataset) -> bool:
    """It is isothermal only if its rows fall into fewer temperatures than pressures."""
    return len(_series(dataset, isobaric=True)) <= len(_series(dataset, isobaric=False))


def series_at_conditions(dataset: Dataset) -> dict[Condition, list[Point]]:
    """The isobars of a dataset, or its isotherms."""
    isobaric = is_isobaric(dataset)
    return {
        Condition(
            isobaric,
            statistics.median(point.temperature_K for point in points),
            statistics.median(map(pressure_of, points)),
        ): points
        for points in _series(dataset, isobaric)
    }


def _series(dataset: Dataset, isobaric: bool) -> list[list[Point]]:
    def level(point: Point) -> float:
        return (
            float(np.log(pressure_of(point))) / _SAME_PRESSURE
            if isobaric
            else point.temperature_K / _SAME_TEMPERATURE_K
        )

    series: list[list[Point]] = []
    for point in sorted(dataset.points, key=level):
        if not series or level(point) - level(series[-1][0]) > 1.0:
            series.append([])
        series[-1].append(point)
    return series

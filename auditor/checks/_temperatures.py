"""The temperatures at which a set is checked."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from auditor.checks._policy import Limits
from auditor.study._description import Dataset

_MOST_STEPS = 400
_MAP_STEP_K = 25.0
_SAME_ISOTHERM_K = 0.5


@dataclass(frozen=True)
class Temperatures:
    of_data: list[float]
    across_range: list[float]  # one temperature, or the steps of a range; empty if none is stated
    assumed: bool

    @cached_property
    def all(self) -> list[float]:
        return sorted({*self.of_data, *self.across_range})

    @cached_property
    def mapped(self) -> list[float]:
        """Each isotherm of the data, the ends of the range, and enough between to leave no wide step."""
        chosen: list[float] = []
        ends = [*self.of_data, *self.across_range[:1], *self.across_range[-1:]]
        for candidates, apart in ((ends, _SAME_ISOTHERM_K), (self.across_range, _MAP_STEP_K / 2.0)):
            for temperature in candidates:
                if all(abs(temperature - other) > apart for other in chosen):
                    chosen.append(temperature)
        return sorted(chosen)


def same_isotherm(one_K: float, other_K: float) -> bool:
    return abs(one_K - other_K) <= _SAME_ISOTHERM_K


def temperatures_of(stated: tuple[float, float] | None, datasets: Iterable[Dataset], limits: Limits) -> Temperatures:
    of_data = sorted({point.temperature_K for dataset in datasets for point in dataset.points})
    if stated is None:
        return Temperatures(of_data, [] if of_data else [limits.assumed_temperature_K], assumed=not of_data)
    return Temperatures(of_data, steps_across(*stated, limits.temperature_step_K), assumed=False)


def steps_across(low: float, high: float, widest_step: float) -> list[float]:
    steps = min(math.ceil((high - low) / widest_step - 1e-9), _MOST_STEPS)
    return sorted({low, *(round(low + (high - low) * step / steps, 6) for step in range(1, steps)), high})

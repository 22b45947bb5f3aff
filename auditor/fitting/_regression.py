"""What a kind of data gives the search: its objectives, from the crudest to the true one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from auditor.fitting._least_squares import Residuals


@dataclass(frozen=True)
class Stage:
    residuals: Residuals  # scaled so that their sum of squares is a mean square deviation
    iterations: int
    tolerance: float  # the relative fall in cost at which a start has settled
    size_penalty: float  # on each unknown, as a residual per unit of E/RT
    constraint_weight: float
    carried: int  # how many distinct results go on to the next stage


class Regression(Protocol):
    @property
    def stages(self) -> Sequence[Stage]: ...

    @property
    def observations(self) -> int:
        """The number of independent residuals in the last stage."""

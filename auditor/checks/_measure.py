"""How a kind of data measures a set's deviation. With one of these, it gets every suggestion."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from auditor.checks._case import Case
from auditor.checks._policy import Limits
from auditor.study._description import Dataset, Study
from auditor.study._mixture import Mixture


@dataclass(frozen=True)
class Measure:
    name: str  # as in "the RMSD falls"
    # Of the set as printed, over its measured datasets of this kind; infinite where it gives nothing.
    as_printed: Callable[[Case], float]
    # Of another reading. It may stop and return infinity once it is sure to exceed the last argument.
    deviation: Callable[[Study, Mixture, Sequence[Dataset], float], float]
    inconsistent_above: Callable[[Limits], float]
    # The set's reported objective under another reading, given that reading's deviation; None if not of this kind.
    objective: Callable[[Study, Mixture, Sequence[Dataset], float], float | None]

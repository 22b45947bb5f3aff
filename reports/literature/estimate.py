"""The best estimate of a pair and its 90 % band, in the order of a figure."""

from dataclasses import dataclass

import numpy as np

from auditor.checks.liquid.conditions import holds_solid_or_ions
from auditor.checks.liquid.on_record import on_record
from auditor.literature.estimate import BAND, Estimated
from auditor.literature.facts import PairFacts
from auditor.literature.targets import Sums, Target
from auditor.models.model import Array
from reports.entry import ReportEntry
from reports.figures.canvas import INK, Style

ESTIMATE_LINE: Style = {"color": INK, "linestyle": ":", "linewidth": 1.1, "label": "best estimate", "zorder": 3}
ESTIMATE_BAND: Style = {"color": "#d2d2d2", "linewidth": 0, "label": "its 90 % band", "zorder": 0.5}


@dataclass(frozen=True)
class PairEstimate:
    facts: PairFacts
    is_reversed: bool  # the facts have the pair in the other order

    def of(
        self, x: Array | float, temperature_K: Array | float, first: Array | float, other: Array | float
    ) -> Estimated:
        """Of the two ln gamma, times these weights, added up. `x` is that of the first."""
        x, first, other = (1.0 - x, other, first) if self.is_reversed else (x, first, other)
        terms = np.column_stack(np.broadcast_arrays(temperature_K, x, first, other)).tolist()
        return self.facts.estimate.of(Sums([Target((tuple(term),)) for term in terms]))


def band_of(estimated: Estimated) -> tuple[Array, Array]:
    return estimated.values - BAND * estimated.uncertainties, estimated.values + BAND * estimated.uncertainties


def estimate_for(entry: ReportEntry, pair: tuple[str, str]) -> PairEstimate | None:
    """The one that the set's audit was held to."""
    if not entry.is_up_to_date or holds_solid_or_ions(entry.case, pair):
        return None
    record = on_record(entry.case).get(pair)
    return PairEstimate(record.facts, record.names != pair) if record else None

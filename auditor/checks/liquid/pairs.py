"""The shape of gM/RT for every pair of a set, at every temperature that is checked."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from auditor.checks.case import Case, Conditions, once_a_case
from auditor.checks.liquid.conditions import conditions
from auditor.checks.result import Binary, CriticalPoint, Finding
from auditor.equilibrium.critical import Critical, critical_points, hidden_temperatures
from auditor.equilibrium.gaps import BinaryShape, binary_shape
from auditor.models.model import NotEvaluable


@dataclass
class PairScan:
    shapes: dict[float, BinaryShape] = field(default_factory=dict)  # by rising temperature, where evaluable
    ln_gamma_inf: dict[float, list[float]] = field(default_factory=dict)  # at the same temperatures
    critical: list[Critical] = field(default_factory=list)
    own: set[float] = field(default_factory=set)  # all of the temperatures, but for those of a boiling range

    def under(self, at: Conditions) -> list[float]:
        return [kelvin for kelvin in self.shapes if kelvin in (at.temperatures_K if at.pressure_Pa else self.own)]


@once_a_case
def pair_scans(case: Case) -> dict[tuple[str, str], PairScan]:
    return {pair: _scan(case, pair) for pair in case.pairs}


def shape_of(case: Case, pair: tuple[str, str], temperature_K: float) -> BinaryShape:
    """At any temperature. Raises NotEvaluable."""
    shapes = _shapes(case)
    key = pair, temperature_K if case.mixture.depends_on_temperature else 0.0
    if key not in shapes:
        shapes[key] = binary_shape(case.mixture.of(pair, temperature_K))
    return shapes[key]


@once_a_case
def _shapes(case: Case) -> dict[tuple[tuple[str, str], float], BinaryShape]:
    return {}


def _scan(case: Case, pair: tuple[str, str]) -> PairScan:
    shape_at = partial(shape_of, case, pair)
    temperatures = set(case.temperatures_of(pair))
    steps = [kelvin for kelvin in case.temperatures.across_range if kelvin in temperatures]
    varies = case.mixture.depends_on_temperature and case.mixture.model.can_split
    scan = PairScan()
    # What cannot be evaluated is left out here; the check of the parameters reports it.
    if len(steps) > 1:
        limits = {t for known in case.study.miscibility_of(*pair) for t in (known.min_K, known.max_K) if t}
        temperatures |= {limit for limit in limits if steps[0] < limit < steps[-1]}
        with suppress(NotEvaluable):
            temperatures |= set(hidden_temperatures(shape_at, steps) if varies else ())
    scan.own = temperatures
    for temperature in sorted({*temperatures, *conditions(case)[pair][-1].temperatures_K}):
        with suppress(NotEvaluable):
            scan.shapes[temperature] = shape_at(temperature)
            scan.ln_gamma_inf[temperature] = case.mixture.of(pair, temperature).ln_gamma_inf()
    with suppress(NotEvaluable):
        scan.critical = critical_points(shape_at, list(scan.shapes)) if varies else []
    return scan


def binaries_of(case: Case, findings: Sequence[Finding]) -> list[Binary]:
    """A boiling range comes last, and unless the user asked for it, only with the temperatures that a finding names."""
    named = {
        (*each.evidence["components"], each.evidence["temperature_K"]) for each in findings if "gaps" in each.evidence
    }
    return [
        Binary(
            list(pair),
            temperature,
            gaps=[gap.x for gap in shape.gaps],
            concave=[stretch.x for stretch in shape.concave],
            metastable=[tangent.x for tangent in shape.metastable],
            proved=shape.proved,
            ln_gamma_inf=[value if math.isfinite(value) else None for value in scan.ln_gamma_inf[temperature]],
        )
        for pair, scan in pair_scans(case).items()
        for temperature, shape in sorted(scan.shapes.items(), key=lambda item: item[0] not in scan.own)
        if temperature in scan.own or case.requested_kPa or (*pair, temperature) in named
    ]


def critical_points_of(case: Case) -> list[CriticalPoint]:
    return [
        CriticalPoint(list(pair), "upper" if point.upper else "lower", round(point.temperature_K, 3), point.x)
        for pair, scan in pair_scans(case).items()
        for point in scan.critical
    ]

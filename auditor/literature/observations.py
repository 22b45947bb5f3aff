"""What one source concludes about one pair. Facts are what the observations of all sources add up to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, cast

from auditor.compounds.registry import identity_of
from auditor.study.description import Component

PairKey = tuple[str, str]  # the identities of two compounds, sorted
FactKind = Literal[
    "splits", "mixes", "solubility", "gamma_inf", "excess_gibbs", "azeotrope", "no_azeotrope", "excess_enthalpy"
]
SHAPE_PERCENTS = (8, 30, 50, 70, 92)


@dataclass(frozen=True, order=True)
class Observation:
    """`value` and `slope` give a line in T, about the middle of the range. By kind, they are:

    solubility, gamma_inf   ln x or ln gamma of the compound `solute`, which is 0 or 1
    excess_gibbs            gE/RT of the equimolar liquid; at 30 % of the first, `first30` and `second30` are the two
                            ln gamma and `K30` is the series' temperature, and likewise at the other SHAPE_PERCENTS
    excess_enthalpy         its hE, in J/mol
    azeotrope               x of the first compound; with `two_liquids`, that of the vapour over them
    """

    pair: PairKey
    kind: FactKind
    solute: int
    low_K: float
    high_K: float
    source: str  # a DOI, or else the name of a file
    value: float = 0.0
    slope: float = 0.0
    # scatter and rows; ln_ratio of the vapour pressures, kPa, x_low and x_high; reach_K, critical_K, stated, caloric;
    # compiled, for a value from a compilation and not from its own paper
    details: Mapping[str, float] = field(default_factory=dict, compare=False)

    def at(self, temperature_K: float) -> float:
        return self.value + self.slope * (temperature_K - 0.5 * (self.low_K + self.high_K))

    def distance_K(self, low_K: float, high_K: float) -> float:
        return max(self.low_K - high_K, low_K - self.high_K, 0.0)

    def as_text(self) -> str:
        """Without its pair and source."""
        numbers = (f"{number + 0.0:.7g}" for number in (self.solute, self.low_K, self.high_K, self.value, self.slope))
        return " ".join(
            [self.kind, *numbers, *(f"{key}={value + 0.0:.7g}" for key, value in sorted(self.details.items()))]
        )


def observation_from_text(pair: PairKey, source: str, text: str) -> Observation:
    kind, solute, low, high, value, slope, *rest = text.split(" ")
    details = {key: float(number) for key, _, number in (part.partition("=") for part in rest)}
    return Observation(
        pair, cast(FactKind, kind), int(solute), float(low), float(high), source, float(value), float(slope), details
    )


def pair_key(one: str, other: str) -> PairKey:
    return (one, other) if one <= other else (other, one)


def identity(component: Component) -> str:
    return identity_of(component.name, component.cas, component.inchikey)

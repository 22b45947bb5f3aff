"""All that is known of one pair, as `auditor pair` gives it. The field names are the JSON keys."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby
from typing import Any

from auditor.compounds.registry import identity_of, is_identified, registered
from auditor.errors import refusal
from auditor.literature._estimate_summary import estimate_summary
from auditor.literature.facts import Fact, PairFacts
from auditor.literature.library import Library
from auditor.literature.observations import pair_key
from auditor.literature.prediction import PREDICTION
from auditor.models.model import ATMOSPHERE_PA
from auditor.study.kelvin import temperature_problem
from auditor.study.pressure import pressure_problem
from auditor.tabulating import as_html

_SCANNED_K = (100, 700)  # a statement with no range is listed for these


@dataclass(frozen=True)
class ListedFact:
    """`values` hold at their own `temperature_K`, and the measurements behind them span this one's."""

    kind: str
    temperature_K: list[float]
    standing: str
    values: dict[str, Any]
    sources: list[str]
    dissenting: list[str] = field(default_factory=list)  # the sources that say otherwise


@dataclass(frozen=True)
class PairSummary:
    """What has been measured of a pair. Get one from `auditor.pair`."""

    components: list[str]
    inchikeys: list[str | None]
    temperature_K: float
    mixing: str | None  # at that temperature, as is the standing
    standing: str | None
    facts: list[ListedFact]
    prediction: dict[str, Any] | None  # never a measurement
    notes: list[str]
    estimate: dict[str, Any] | None = None  # from all the evidence; None where there is none

    def to_dict(self) -> dict[str, Any]:
        """The pair as `auditor pair --json` prints it."""
        return asdict(self)

    def _repr_html_(self) -> str:
        answer = f"{' + '.join(self.components)} at {self.temperature_K:g} K: {self.mixing or 'not known'}"
        standing = f" ({self.standing})." if self.standing else "."
        return as_html([asdict(fact) for fact in self.facts], " ".join([answer + standing, *self.notes]))


def summary_of(
    library: Library,
    a: str,
    b: str,
    temperature_K: float,
    identities: Sequence[str] = (),
    pressure_kPa: float | None = None,
) -> PairSummary:
    """`identities` are for a caller that has identified the two already. The pressure is 1 atm unless given."""
    if pressure_kPa is not None and (problem := pressure_problem(pressure_kPa)):
        raise refusal("pressure", *problem)
    if problem := temperature_problem(temperature_K):
        raise refusal("temperature", *problem)
    keys = identities or [identity_of(a), identity_of(b)]
    if not (a.strip() and b.strip()) or keys[0] == keys[1]:
        raise refusal(f"{a} + {b}", "That is not a pair.", "Name two different compounds.")
    facts = library.about(pair_key(*keys))
    names = (a, b) if facts.pair[0] == keys[0] else (b, a)
    here = facts.mixing_at(temperature_K)
    notes = (
        []
        if facts.observations
        else [unknown_name(name) for name, key in zip((a, b), keys, strict=True) if not is_identified(key)]
    )
    if not (notes or facts.observations):
        notes.append("No measurement of this pair is on record. That is no evidence that it mixes.")
    if here and here.is_marginal and here.sources:
        notes.append("The pair opens or closes its gap within about 10 K of this temperature.")
    return PairSummary(
        components=[a, b],
        inchikeys=[key if registered(key) else None for key in keys],
        temperature_K=float(temperature_K),
        mixing=here.mixing if here else None,
        standing=here.standing if here else None,
        facts=[*_of_mixing(facts), *_critical(facts), *(_listed(fact, names, a) for fact in facts.listed)],
        prediction=_predicted(facts, names, temperature_K),
        notes=notes,
        estimate=estimate_summary(facts, names, names[0] != a, temperature_K, pressure_kPa or ATMOSPHERE_PA / 1e3),
    )


def unknown_name(name: str, cas: str | None = None) -> str:
    if cas:
        return f'"{name}" (CAS {cas}) is not among the compounds on record, so no published fact applies to it.'
    return f'"{name}" is not known as one definite compound, so no published fact applies to it. Give its CAS number.'


def _of_mixing(facts: PairFacts) -> Iterator[ListedFact]:
    """One for each stretch of temperature with one answer."""
    kelvins = [
        kelvin
        for kelvin in range(*_SCANNED_K)
        if any(each.distance_K(kelvin, kelvin) < 1.0 for each in facts.of_mixing)
    ]
    found = [(kelvin, fact) for kelvin in kelvins if (fact := facts.mixing_at(kelvin)) and fact.sources]
    numbered = [(kelvin - k, kelvin, fact) for k, (kelvin, fact) in enumerate(found)]
    for (_, mixing, standing), stretch in groupby(numbered, lambda each: (each[0], each[2].mixing, each[2].standing)):
        _, spanned, alike = zip(*stretch, strict=True)
        yield ListedFact(
            "mixing",
            [float(spanned[0]), float(spanned[-1])],
            standing,
            {"mixing": mixing},
            sorted({source for fact in alike for source in fact.sources}),
            sorted({source for fact in alike for source in fact.dissenting}),
        )


def _critical(facts: PairFacts) -> Iterator[ListedFact]:
    closing = [each for each in facts.of_mixing if "critical_K" in each.details]
    by_source = sorted({(each.details["critical_K"], each.source) for each in closing})
    while by_source:
        alike = [each for each in by_source if each[0] - by_source[0][0] <= 5.0]
        by_source, sources = by_source[len(alike) :], sorted({source for _, source in alike})
        span, standing = [alike[0][0], alike[-1][0]], "firm" if len(sources) > 1 else "single"
        yield ListedFact("critical_temperature", span, standing, {"temperature_K": alike[len(alike) // 2][0]}, sources)


def _listed(fact: Fact, names: Sequence[str], first: str) -> ListedFact:
    """`names` follow the fact's pair, and a fraction is that of `first`."""
    values: dict[str, Any] = {"temperature_K": fact.temperature_K}
    if fact.kind == "gamma_inf":
        values |= {"solute": names[fact.solute], "gamma_inf": _rounded(math.exp(fact.value))}
    elif fact.kind == "solubility":
        values |= {"solute": names[fact.solute], "x": _rounded(math.exp(fact.value))}
    elif fact.kind == "azeotrope":
        values |= {"x": _rounded(fact.value if names[0] == first else 1.0 - fact.value)}
        values |= {"liquids": 2} if any("two_liquids" in each.details for each in fact.agreeing) else {}
    elif fact.kind == "no_azeotrope":
        alike = [each.details for each in fact.agreeing if each.kind == fact.kind]
        ends = min(each["x_low"] for each in alike), max(each["x_high"] for each in alike)
        values |= {"x_measured": sorted(_rounded(x if names[0] == first else 1.0 - x) for x in ends)}
    else:
        values |= {"gE_RT" if fact.kind == "excess_gibbs" else "hE_J_mol": _rounded(fact.value)}
    dissenting = sorted({each.source for each in fact.dissenting})
    return ListedFact(fact.kind, list(fact.span_K), fact.standing, values, fact.sources, dissenting)


def _predicted(facts: PairFacts, names: Sequence[str], temperature_K: float) -> dict[str, Any] | None:
    if facts.prediction is None:
        return None
    logarithms = facts.prediction.ln_gamma_inf(temperature_K)
    return {
        "method": PREDICTION,
        "mixing": "partial" if facts.prediction.least_curvature(temperature_K) < 0.0 else "miscible",
        "gamma_inf": {
            name: _rounded(math.exp(min(value, 700.0))) for name, value in zip(names, logarithms, strict=True)
        },
    }


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")

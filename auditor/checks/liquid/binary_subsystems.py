"""Marcilla's check: each pair must split as the real one does, and in one simple gap."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from auditor.checks import phrases as words
from auditor.checks.case import Case, Conditional, Conditions, NotChecked, Outcome
from auditor.checks.liquid.conditions import conditions, in_words
from auditor.checks.liquid.miscibility import Knowledge, knowledge
from auditor.checks.liquid.pairs import PairScan, pair_scans
from auditor.checks.result import Severity
from auditor.equilibrium.gaps import BinaryShape, flat_stretch
from auditor.literature.mixing import MixingFact

# These compare the model with the real mixture, whose behaviour depends on the temperature.
_AGAINST_NATURE = ("false_split", "missing_split")


@dataclass(frozen=True)
class _Fault:
    code: str
    message: str
    evidence: dict[str, Any] = field(default_factory=dict)
    weight: float = 0.0  # the heaviest temperature is the one that the finding describes
    severity: Severity | None = None  # where it is milder than the usual one


def check_binary_subsystems(case: Case) -> Iterator[Outcome]:
    for pair, scan in pair_scans(case).items():
        if case.judged_by_solubility(pair):
            continue
        known = knowledge(case)[pair]
        confirmed = _continuing_measured_gap(scan, known)
        for at in conditions(case)[pair]:
            faults: dict[str, dict[float, _Fault]] = {}
            for temperature in scan.under(at):
                for fault in _faults(case, pair, at, temperature, temperature in confirmed):
                    faults.setdefault(fault.code, {})[temperature] = fault
            yield from (_finding(case, pair, at, by_temperature) for by_temperature in faults.values())
        counted = [kelvin for at in conditions(case)[pair] if at.counts for kelvin in scan.under(at)]
        if unknown := [kelvin for kelvin in counted if not _is_settled(known, kelvin, scan.shapes[kelvin])]:
            where = f" at {len(unknown)} of the {len(counted)} temperatures checked" * (len(unknown) < len(counted))
            where = where or " where they boil" * (not conditions(case)[pair][0].counts)
            yield NotChecked(f"Whether {pair[0]} and {pair[1]} really mix{where}: {_why_unknown(known, unknown)}.")


def _is_settled(known: Knowledge, temperature_K: float, shape: BinaryShape) -> bool:
    if fact := known.fact_at(temperature_K):
        return bool(fact.sources and fact.mixing)
    return known.at(temperature_K) is not None or bool(shape.gaps and known.bears_out_a_gap(temperature_K))


def _why_unknown(known: Knowledge, temperatures_K: list[float]) -> str:
    standings = {fact.standing for fact in map(known.fact_at, temperatures_K) if fact}
    if "conflict" in standings:
        return "the study does not say, and published measurements disagree"
    return "the study does not say, and no tie-line shows it" + ("; there is only a prediction" if standings else "")


def _continuing_measured_gap(scan: PairScan, known: Knowledge) -> set[float]:
    """Temperatures at which the gap is the measured one, followed without a break to other temperatures."""
    if known.statements:
        return set()
    runs = (list(run) for splits, run in groupby(scan.shapes, lambda t: bool(scan.shapes[t].gaps)) if splits)
    return {temperature for run in runs if any(known.bears_out_a_gap(t) for t in run) for temperature in run}


def _faults(case: Case, pair: tuple[str, str], at: Conditions, temperature: float, confirmed: bool) -> Iterator[_Fault]:
    known, shape = knowledge(case)[pair], pair_scans(case)[pair].shapes[temperature]
    mixing, fact = known.expected_at(temperature), known.fact_at(temperature)
    if at.pressure_Pa and fact and fact.mixing == "miscible" and not fact.is_marginal:
        confirmed = False  # a gap that is real at room temperature need not last until the liquid boils
    if at.pressure_Pa and not shape.gaps and known.may_have_closed(temperature):
        mixing = None
    if not shape.proved:
        yield _Fault(
            "unproved",
            f"The number of gaps of {pair[0]} + {pair[1]} at {words.kelvin(temperature)} could not be settled: "
            "the pair is at a critical point to within rounding, or its parameters are too extreme to compute with.",
        )
    elif mixing == "partial" and not shape.gaps:
        yield _resting_on(fact, _missing_split(case, pair, temperature))
    if not shape.gaps:
        return
    both, width = f"{pair[0]} and {pair[1]}", sum(gap.x[1] - gap.x[0] for gap in shape.gaps)
    where = f"{words.between(pair[0], shape.gaps)} at {words.kelvin(temperature)}"
    if mixing == "miscible":
        message = f"{words.opening(both)} are miscible, but these parameters split them {where}."
        yield _resting_on(fact, _Fault("false_split", message, weight=width))
    elif mixing is None and not confirmed:
        message = (
            f"These parameters split {both} {where}, and nothing in the study confirms that. "
            "State under `miscibility` whether the pair is miscible or partial."
        )
        message += " By the best estimate, it mixes." if fact else ""
        yield _Fault("unconfirmed_split", message, weight=width)
    if len(shape.gaps) > 1:
        message = (
            f"These parameters give {both} {words.count(len(shape.gaps))} separate miscibility gaps, {where}. "
            "Real pairs of small molecules have at most one."
        )
        yield _Fault("multiple_gaps", message, weight=width)
    elif mixing != "miscible":
        yield from _flat_gap(case, pair, temperature, shape)
    yield from _extra_double_tangent(pair, temperature, shape)


def _resting_on(fact: MixingFact | None, fault: _Fault) -> _Fault:
    if fact is None:
        return fault
    does = "splits" if fact.mixing == "partial" else "mixes"
    message = f"{fault.message} That the pair {does} at this temperature rests on {words.papers(fact.sources)}"
    return replace(
        fault,
        message=message + ("." if fact.is_sure else ", which nothing else confirms."),
        evidence={"standing": fact.standing, "sources": list(fact.sources)},
        severity=None if fact.is_sure else "doubtful",
    )


def _missing_split(case: Case, pair: tuple[str, str], temperature: float) -> _Fault:
    known = knowledge(case)[pair]
    source = "" if known.stated_at(temperature) or known.fact_at(temperature) else ", as the tie-lines show"
    message = (
        f"{words.opening(pair[0])} and {pair[1]} are only partly miscible{source}, "
        f"but these parameters mix them in all proportions at {words.kelvin(temperature)}."
    )
    if not case.mixture.model.can_split:
        message += f" {case.mixture.model.label} never gives two liquids; use NRTL or UNIQUAC for this pair."
    return _Fault("missing_split", message)


def _flat_gap(case: Case, pair: tuple[str, str], temperature: float, shape: BinaryShape) -> Iterator[_Fault]:
    depth = case.limits.flat_gap_depth
    low, high = flat_stretch(case.mixture.of(pair, temperature), shape.gaps[0], float(depth))
    if high - low > case.limits.flat_gap_width:
        message = (
            f"The gap of {pair[0]} + {pair[1]} at {words.kelvin(temperature)} is poorly defined: gM/RT stays within "
            f"{depth:g} of the double tangent from x({pair[0]}) = {low:.3f} to {high:.3f}. "
            "Rounding the parameters can move its ends far, and a flash may not converge."
        )
        if critical := [point.temperature_K for point in pair_scans(case)[pair].critical]:
            nearest = min(critical, key=lambda closes: abs(closes - temperature))
            message += f" The gap closes at {words.kelvin(nearest)}, and every gap is flat next to such a point."
        yield _Fault("flat_gap", message, {"flat": [low, high], "depth": depth}, weight=high - low)


def _extra_double_tangent(pair: tuple[str, str], temperature: float, shape: BinaryShape) -> Iterator[_Fault]:
    for gap in shape.gaps:
        if (stretches := sum(gap.holds(stretch) for stretch in shape.concave)) > 1:
            others = [tangent for tangent in shape.metastable if gap.holds(tangent)]
            message = (
                f"Within the gap of {pair[0]} + {pair[1]} at {words.kelvin(temperature)}, "
                f"{words.between(pair[0], [gap])}, gM/RT has {words.count(stretches)} concave stretches instead of "
                "one. "
            ) + (
                f"A flash can settle on a false, metastable split, {words.between(pair[0], others)}."
                if others
                else "No second double tangent comes of that, but a flash may be slow to converge there."
            )
            evidence = {"metastable": [tangent.x for tangent in others]}
            yield _Fault("extra_double_tangent", message, evidence, bool(others), None if others else "doubtful")
            return


def _finding(case: Case, pair: tuple[str, str], at: Conditions, faults: dict[float, _Fault]) -> Conditional:
    scan = pair_scans(case)[pair]
    temperature = max(faults, key=lambda t: (faults[t].severity is None, faults[t].weight))
    fault, shape = faults[temperature], scan.shapes[temperature]
    evidence = {
        "components": list(pair),
        "temperature_K": temperature,
        "temperatures_K": list(faults),
        "gaps": [gap.x for gap in shape.gaps],
        "concave": [stretch.x for stretch in shape.concave],
    }
    boils = f" That is where the pair boils {in_words(at)}." if at.pressure_Pa else ""
    return case.conditional(
        fault.code,
        fault.message + (boils or words.also_at(list(faults), len(scan.under(at)))),
        evidence | fault.evidence,
        pair,
        at,
        fault.severity,
        about=pair if case.mixture.model.can_split else (),
        temperature_matters=case.mixture.depends_on_temperature or fault.code in _AGAINST_NATURE,
    )

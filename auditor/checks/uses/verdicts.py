"""The verdict on each pair for each use, and what there was to test it."""

from collections.abc import Iterable, Iterator, Sequence

from auditor.checks.case import Case, Conditional, Conditions, Outcome
from auditor.checks.liquid.conditions import antoine_of, conditions, holds_solid_or_ions
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import on_record
from auditor.checks.liquid.pairs import pair_scans
from auditor.checks.literature.against_estimate import (
    KINDS_OF,
    against_estimate,
    binds,
    boils_at,
    is_a_test,
    sampled_temperatures,
    severity_of,
)
from auditor.checks.result import (
    SEVERITIES,
    SUPPORTS,
    VERDICTS,
    Comparison,
    Finding,
    Severity,
    Support,
    Use,
    UseName,
    share_of_limit,
)
from auditor.checks.uses._reasons import reason_of_comparison, reason_of_finding
from auditor.literature.published_sets import CHEMSEP
from auditor.mixture.vle import series_at_conditions
from auditor.study.description import Dataset

_Pair = tuple[str, str]

TESTS = ("data", "measurements", "published_sets", "prediction", "miscibility")
_SUPPORT_OF: dict[str, Support] = {
    "data": "data",
    "measurements": "literature",
    "published_sets": "literature",
    "prediction": "prediction",
}
_OF_VALUES = ("literature_mismatch", "prediction_mismatch")


def uses_of(case: Case, outcomes: Sequence[Outcome]) -> list[Use]:
    """None for a pair with a solid or ions, and no distillation where one of the two does not evaporate."""
    faults = [each for each in outcomes if isinstance(each, Finding | Conditional)]
    return [
        _judged(case, pair, use, at, faults)
        for pair in case.pairs
        if not holds_solid_or_ions(case, pair)
        for use, at in _uses_and_conditions(case, pair)
    ]


def _uses_and_conditions(case: Case, pair: _Pair) -> Iterator[tuple[UseName, Conditions]]:
    own, *boiling = conditions(case)[pair]
    constants = antoine_of(case, pair)
    is_stated = not own.is_assumed and (case.temperatures.across_range or not boiling)
    boils = constants and boils_at(case, constants, own.temperatures_K[0])
    if (is_stated and boils) or (
        not boiling and any(each.kind == "excess_gibbs" for each in against_estimate(case, pair, own))
    ):
        yield "distillation", own
    yield from (("distillation", at) for at in boiling)
    yield "liquid_liquid", own
    yield "dilute", own


def _use_of(dataset: Dataset) -> UseName | None:
    traits = dataset.traits
    if traits.shows_two_liquids:
        return "liquid_liquid"
    return "distillation" if traits.boiling else "dilute" if traits.infinitely_dilute else None


def _judged(case: Case, pair: _Pair, use: UseName, at: Conditions, faults: Sequence[Finding | Conditional]) -> Use:
    """Where the set's own data test a use, they decide, and the best estimate does not."""
    data = [] if at.pressure_Pa else [d for d in case.measured if _use_of(d) == use and set(pair) <= set(d.components)]
    compared = [] if data else [each for each in against_estimate(case, pair, at) if each.kind in KINDS_OF[use]]
    bearing = [each for each in _bearing_on(case, pair, use, at, faults) if each.severity != "note"]
    accusing = [source for each in bearing for source in each.evidence.get("sources", ())]
    found = [(each.severity, reason_of_finding(each, pair_scans(case)[pair].critical)) for each in bearing]
    worst_first = sorted(compared, key=lambda each: -share_of_limit(each))
    missed = {each.kind: each for each in reversed(worst_first) if severity_of(case, each)}
    found += [(_as_assumed(case, pair, at, each), reason_of_comparison(each)) for each in missed.values()]
    found = sorted((each for each in found if each[0] != "note"), key=lambda each: -SEVERITIES.index(each[0]))
    tested_by, sources = (["data"], []) if data else _tests(case, pair, use, at, compared)
    kelvins = [point.temperature_K for dataset in data for point in dataset.points] or at.boiling_K or at.temperatures_K
    return Use(
        list(pair),
        use,
        [min(kelvins), max(kelvins)],
        at.pressure_Pa / 1e3 if at.pressure_Pa else _pressure_of(data),
        VERDICTS[SEVERITIES.index(found[0][0])] if found else "consistent",
        "literature" if accusing and not data else support_from(tested_by),
        bool(data) or binds(case, at),
        tested_by,
        list(dict.fromkeys([*sources, *accusing])),
        list(dict.fromkeys(reason for _, reason in found)),
        compared,
    )


def _as_assumed(case: Case, pair: _Pair, at: Conditions, missed: Comparison) -> Severity:
    """No graver than its finding, which may rest on a looked-up value or on our reading of the source."""
    code = _OF_VALUES[not missed.sources]
    return case.conditional(code, "", {}, pair, at, severity_of(case, missed)).finding.severity


def _pressure_of(data: Sequence[Dataset]) -> float | None:
    """Where all the rows lie on one isobar."""
    held = [condition for dataset in data if dataset.traits.boiling for condition in series_at_conditions(dataset)]
    pressures = [condition.pressure_Pa for condition in held if condition.isobaric]
    is_one = pressures and len(pressures) == len(held) and max(pressures) < 1.02 * min(pressures)
    return round(pressures[0] / 1e3, 3) if is_one else None


def _bearing_on(
    case: Case, pair: _Pair, use: UseName, at: Conditions, faults: Iterable[Finding | Conditional]
) -> Iterator[Finding]:
    """A fault in the shape of gM/RT counts for every use under its conditions; one in a fit, for the data's use."""
    for each in faults:
        if isinstance(each, Conditional):
            if each.at is at and each.finding.code not in _OF_VALUES:
                yield each.finding
        elif dataset_id := each.evidence.get("dataset"):
            dataset = case.study.dataset(dataset_id)
            if set(pair) <= set(dataset.components) and _use_of(dataset) in (use, None):
                yield each
        elif set(pair) <= set(names := each.evidence.get("components", pair)):
            is_mapped_here = at.counts and (use == "liquid_liquid" or not conditions(case)[pair][0].counts)
            if len(names) == 2 or is_mapped_here:
                yield each


def _tests(
    case: Case, pair: _Pair, use: UseName, at: Conditions, compared: Sequence[Comparison]
) -> tuple[list[str], list[str]]:
    """What tested the pair for this use, and the sources of those values."""
    tests = [each for each in compared if is_a_test(case, each)]
    sources, is_predicted = [s for each in tests for s in each.sources], any(not each.sources for each in tests)
    facts = [knowledge(case)[pair].fact_at(kelvin) for kelvin in sampled_temperatures(at)]
    if use == "liquid_liquid" and not compared and any(fact and fact.mixing for fact in facts):
        curvature = on_record(case)[pair].facts.estimate.least_curvature(at.temperatures_K[0])
        sources, is_predicted = curvature.sources, curvature.is_known and not curvature.sources
    holds = {
        "measurements": set(sources) - {CHEMSEP},
        "published_sets": CHEMSEP in sources,
        "prediction": is_predicted,
        "miscibility": any(fact and fact.sources and fact.mixing for fact in facts),
    }
    return [name for name, is_held in holds.items() if is_held], list(dict.fromkeys(sources))


def support_from(tested_by: Iterable[str]) -> Support:
    """To know that a pair mixes, or that it splits, tests none of the numbers."""
    return min((_SUPPORT_OF.get(each, "none") for each in tested_by), key=SUPPORTS.index, default="none")


def support_of(case: Case, uses: Sequence[Use], findings: Iterable[Finding]) -> tuple[Support, list[str]]:
    """With its detail. It is that of the least tested pair, unless a published fact is what faults the set."""
    if case.measured:
        return "data", ["data"]
    if any(pair.missing == "databank" for pair in case.parameters.pairs):  # nothing tested that one
        return "none", []
    by_pair: dict[_Pair, set[str]] = {pair: set() for pair in case.pairs}
    for each in (each for each in uses if each.counts):
        by_pair[each.components[0], each.components[1]].update(each.tested_by)
    least = max(by_pair.values(), key=lambda tests: SUPPORTS.index(support_from(tests)), default=set())
    accusing = [each.evidence for each in findings if each.severity != "note" and each.evidence.get("sources")]
    tests = by_pair[tuple(accusing[0]["components"])] if accusing else least
    return "literature" if accusing else support_from(tests), [name for name in TESTS if name in tests]

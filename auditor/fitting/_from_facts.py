"""A set with no data, fitted to the facts about its pairs, or else to the prediction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from auditor.checks import phrases as words
from auditor.checks.audit import audit_set, findings_on
from auditor.checks.case import Case
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import on_record
from auditor.checks.policy import Policy
from auditor.checks.result import SetAudit
from auditor.checks.temperatures import steps_across
from auditor.fitting._constraints import Constraints
from auditor.fitting._grounds import anchors_of, grounds_of
from auditor.fitting._one_fit import NoFit, check_sizes, is_acceptable, without_calculated
from auditor.fitting._search import Search
from auditor.fitting._standard_errors import StandardErrors, in_stages
from auditor.fitting.regression import Regression, stacked, stages_of_one
from auditor.fitting.requests import Request
from auditor.fitting.result import Estimate, Grounds
from auditor.fitting.unknowns import Unknowns
from auditor.models.model import Array, NotEvaluable
from auditor.study.conflicts import with_new_pairs
from auditor.study.description import ParameterSet

_Pair = tuple[str, str]
_Span = tuple[float, float]

_COLDEST_K, _HOTTEST_K = 273.0, 423.0  # a range is not widened beyond these
_CLEAR_OF_A_CHANGE_K = 10.0
_ENOUGH_TO_VARY_K = 20.0
_TOLERATED = 3.0
_USUAL_ALPHA, _ALPHA_SPREAD, _USUAL_ENERGY, _USUAL_SLOPE = 0.3, 0.2, 8.0, 6.0
_LOW_ALPHA = 0.2
_PREDICTED_UP_TO_K = 343.0  # for a set that states no temperature
_NO_TEST = "It was fitted to what the audit compares it with, so that is no independent test."
_WORK = 1.0


def fit_to_facts(request: Request, policy: Policy) -> tuple[ParameterSet, StandardErrors]:
    """Over the widest range in which a set passes. Only a consistent one is handed back."""
    case = Case(request.study, without_calculated(request.study, request.template), policy, request.temperature_K)
    held = {frozenset(pair) for pair in request.options.hold}
    wanted = [pair for pair in case.pairs if frozenset(pair) not in held]
    if len(case.parameters.pairs) > 1 and wanted and not case.mixture.salts:
        return _pair_by_pair(request, case, wanted)
    if not (pairs := [pair for pair in wanted if anchors_of(case, pair)]):
        raise NoFit(nothing_to_fit_to(wanted, policy.literature))
    check_sizes(case)
    for pair in pairs if not case.mixture.model.can_split else ():
        if any(_must_split(case, pair, kelvin) for kelvin in case.temperatures.all):
            label = case.mixture.model.label
            raise NoFit(f"{' + '.join(pair)} forms two liquids, and {label} never does. Use NRTL or UNIQUAC for it.")
    nearest = ""
    attempts = [(request, span) for span in dict.fromkeys(_spans(case, pairs))]
    if case.mixture.model.has_alpha and request.options.alpha is None:  # a high alpha flattens a narrow gap
        attempts.append((replace(request, options=replace(request.options, alpha=_LOW_ALPHA)), attempts[-1][1]))
    for attempt, span in attempts:
        try:
            return _fit_across(attempt, case, pairs, span)
        except NoFit as reason:
            nearest = str(reason)
    raise NoFit(f"No set of this model and form meets what is known and passes the audit. {nearest}")


def _pair_by_pair(request: Request, case: Case, wanted: Sequence[_Pair]) -> tuple[ParameterSet, StandardErrors]:
    """Of a flowsheet, the pairs that are at fault, each with its own limits; or all, if none is."""
    faults = [each for each in findings_on(case) if each.severity != "note"]
    blamed = [pair for pair in wanted if any(set(pair) <= set(each.evidence.get("components", ())) for each in faults)]
    pairs, stages, left = [], [], []
    for pair in case.parameters.pairs:
        if any({pair.i, pair.j} == set(each) for each in blamed or wanted):
            kelvins = case.temperatures_of((pair.i, pair.j))
            span = None if case.temperatures.assumed else (kelvins[0], kelvins[-1])
            bare = replace(pair, temperature_K=None, missing=None)
            binary = replace(case.parameters, components=(pair.i, pair.j), pairs=(bare,), temperature_K=span)
            try:
                fitted, errors = fit_to_facts(replace(request, template=binary), case.policy)
            except NoFit as reason:
                left.append(f"The pair {pair.i} + {pair.j} is left as it was. {reason}")
            else:
                pairs.append(replace(fitted.pairs[0], temperature_K=fitted.temperature_K))
                stages.append(replace(errors, warnings=[]))
    whole = with_new_pairs(case.parameters, pairs)
    audit = audit_set(case.study, whole, case.policy, request.temperature_K, in_full=False)
    if not stages or not is_acceptable(audit):
        raise NoFit(
            " ".join(left) or f"With its pairs fitted one by one, the set still fails. {audit.findings[0].message}"
        )
    errors, new = in_stages(stages), "Each new pair holds within its own limits."
    kept = [
        Grounds(one.i, one.j, ["printed"], [])
        for one, old in zip(whole.pairs, case.parameters.pairs, strict=True)
        if one is old
    ]
    return whole, replace(errors, warnings=[*left, f"{new} {_NO_TEST}"], grounds=[*errors.grounds, *kept])


def nothing_to_fit_to(pairs: Sequence[_Pair], literature: bool) -> str:
    if not (pairs and literature):
        return "The set names no measured data to fit."
    named = words.listed([" + ".join(pair) for pair in pairs])
    return f"The set names no measured data to fit, and for {named} no measured value or prediction is on record."


def _must_split(case: Case, pair: _Pair, kelvin: float) -> bool:
    known = knowledge(case)[pair]
    fact = known.fact_at(kelvin)
    return known.expected_at(kelvin) == "partial" or bool(fact and fact.mixing == "partial" and not fact.is_marginal)


def _spans(case: Case, pairs: Sequence[_Pair]) -> Iterator[_Span]:
    """Out to where the facts end; then half as far; then the set's own temperatures alone."""
    low, high = case.temperatures.all[0], case.temperatures.all[-1]
    if case.mixture.depends_on_temperature:
        reaches = [(_reach(case, pair, low, -1.0), _reach(case, pair, high, 1.0)) for pair in pairs]
        colder, warmer = max(each[0] for each in reaches), min(each[1] for each in reaches)
        yield colder, warmer
        yield min(low, float(round(0.5 * (low + colder)))), max(high, float(round(0.5 * (high + warmer))))
    yield low, high


def _reach(case: Case, pair: _Pair, start_K: float, way: float) -> float:
    """The furthest measured temperature that lies well short of where the pair opens or closes a gap."""
    facts, known = on_record(case)[pair].facts, knowledge(case)[pair]
    measured = [fact.temperature_K for fact in facts.listed if _COLDEST_K <= fact.temperature_K <= _HOTTEST_K]
    measured += [_PREDICTED_UP_TO_K] if case.temperatures.assumed and facts.prediction else []
    end = way * max(way * kelvin for kelvin in (start_K, *measured))
    steps = steps_across(min(start_K, end), max(start_K, end), 2.0)[:: int(way)]
    splits = known.bears_out_a_gap(start_K)
    for kelvin in steps:
        fact = known.fact_at(kelvin)
        if known.bears_out_a_gap(kelvin) != splits or (fact and fact.sources and (fact.is_marginal or not fact.mixing)):
            return way * max(way * start_K, way * round(kelvin) - _CLEAR_OF_A_CHANGE_K)
    return end


def _fit_across(
    request: Request, own: Case, pairs: Sequence[_Pair], span: _Span
) -> tuple[ParameterSet, StandardErrors]:
    unlimited = tuple(replace(pair, temperature_K=None, missing=None) for pair in own.parameters.pairs)
    case, options = (
        Case(own.study, replace(own.parameters, temperature_K=span, pairs=unlimited), own.policy),
        request.options,
    )
    free = {k: pair for k, each in enumerate(case.parameters.pairs) for pair in pairs if set(pair) == {each.i, each.j}}
    may_vary = options.temperature_dependent is not False and case.mixture.depends_on_temperature
    varying = [k for k, pair in free.items() if may_vary and (options.temperature_dependent or _facts_vary(case, pair))]
    is_fixed = case.mixture.model.has_alpha and isinstance(options.alpha, int | float)
    unknowns = Unknowns(
        case.mixture, free, span, varying, dict.fromkeys(free, float(options.alpha or 0)) if is_fixed else None
    )
    constraints = Constraints(case, unknowns)
    spreads = np.where(unknowns.is_alpha, _ALPHA_SPREAD, np.where(unknowns.is_slope, _USUAL_SLOPE, _USUAL_ENERGY))

    def misses(probes: Array) -> Array:
        values = probes.reshape(-1, probes.shape[2])
        usual = (values - _USUAL_ALPHA * unknowns.is_alpha) / spreads
        return stacked(
            probes, [usual, *(each.misses(values, _TOLERATED) for each in constraints.plausibility.anchored.values())]
        )

    def audit(values: Array) -> SetAudit:
        """A table keeps no range, so its row must also pass as it will be read."""
        fitted = unknowns.parameter_set(values)
        across = audit_set(case.study, fitted, case.policy, in_full=False)
        if across.verdict != "consistent" or not own.temperatures.assumed:
            return across
        return audit_set(case.study, replace(fitted, temperature_K=None), case.policy, in_full=False)

    search = Search(Regression(stages_of_one(misses, 0.3), 1, pull=0.0), unknowns, constraints, audit, _WORK)
    try:
        best = search.best(options.seed)
    except NotEvaluable as error:
        raise NoFit(f"The model has no finite value with the pairs that are kept: {error}.") from None
    if best is None or best.verdict != "consistent":
        raise NoFit(f"The nearest failed so: {best.objection or best.audit.findings[0].message}" if best else "")
    named = [(case.parameters.pairs[unknown.pair], unknowns.name(unknown)) for unknown in unknowns.all]
    estimates = [
        Estimate(pair.i, pair.j, name, value, None, False)
        for (pair, name), value in zip(named, unknowns.rounded(best.values), strict=True)
    ]
    where = f"at {words.kelvin(span[0])}" if span[0] == span[1] else f"from {span[0]:g} to {words.kelvin(span[1])}"
    warning = f"It holds {where}. {_NO_TEST}"
    grounds = grounds_of(case, free, (), constraints.plausibility.anchors)
    unknown: list[list[float | None]] = [[None] * len(estimates) for _ in estimates]
    return unknowns.parameter_set(best.values), StandardErrors(estimates, unknown, [warning], grounds)


def _facts_vary(case: Case, pair: _Pair) -> bool:
    """Some quantity was measured across enough of the range, or the heat of mixing was."""
    low, high = case.temperatures.all[0], case.temperatures.all[-1]
    facts = on_record(case)[pair].facts.near(low, high)
    return high - low >= _ENOUGH_TO_VARY_K and any(
        one.kind == "excess_enthalpy"
        or (
            (one.kind, one.solute) == (other.kind, other.solute)
            and one.temperature_K - other.temperature_K >= _ENOUGH_TO_VARY_K
        )
        for one in facts
        for other in facts
    )

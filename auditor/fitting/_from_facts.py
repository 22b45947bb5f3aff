"""A set with no data, fitted to the best estimate of its pair."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from auditor.checks import phrases as words
from auditor.checks.audit import audit_set, findings_on
from auditor.checks.case import Case, Conditions
from auditor.checks.liquid.conditions import antoine_of, conditions, counted_temperatures, in_words
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import OnRecord, on_record
from auditor.checks.literature.against_estimate import boils_at, sampled_temperatures
from auditor.checks.policy import Policy
from auditor.checks.result import SetAudit
from auditor.fitting._constraints import Constraints
from auditor.fitting._grounds import grounds_of, is_on_record
from auditor.fitting._no_harm import OLD_SET, OldSet
from auditor.fitting._one_fit import NoFit, check_sizes, is_acceptable, without_calculated
from auditor.fitting._search import Search
from auditor.fitting._standard_errors import StandardErrors, in_stages
from auditor.fitting._targets import PairTargets, TargetMisses, boiling_targets, dilute_targets, gap_targets, gathered
from auditor.fitting.regression import Regression, stacked, stages_of_one
from auditor.fitting.requests import Request
from auditor.fitting.result import Estimate, Grounds
from auditor.fitting.unknowns import Unknowns
from auditor.literature.estimate import Estimated
from auditor.literature.targets import Target
from auditor.models.model import Array, NotEvaluable
from auditor.study.conflicts import with_new_pairs
from auditor.study.description import ParameterSet

_Pair = tuple[str, str]
_Found = tuple[ParameterSet, StandardErrors]

_HOTTEST_K = 423.0  # a range is not stated beyond this
_ENOUGH_TO_VARY_K = 20.0
_TOLERATED = 3.0
_USUAL_ALPHA, _ALPHA_SPREAD, _USUAL_ENERGY, _USUAL_SLOPE = 0.3, 0.15, 4.0, 5.0
_LOW_ALPHA, _WORTH_IN_LN_P = 0.2, 0.015
_IF_NOT_JUDGED = 3.0  # times as loose, for a boiling curve that is no use of the set
_NO_TEST = "It was fitted to what the audit compares it with, so that is no independent test."
_WORK = 1.0


class Kept(NoFit):
    """No one set serves every use. `offered` is one for the use at fault."""

    def __init__(self, reason: str, offered: ParameterSet) -> None:
        super().__init__(reason)
        self.offered = offered


def fit_to_facts(request: Request, policy: Policy) -> _Found:
    """Only a consistent set is handed back, and in place of another only one that does no harm."""
    template = without_calculated(request.study, request.template)
    if request.temperature_K or request.pressure_kPa:
        span = (request.temperature_K, request.temperature_K) if request.temperature_K else None
        template = _for(template, span, request.pressure_kPa)
    case, held = Case(request.study, template, policy), {frozenset(pair) for pair in request.options.hold}
    wanted = [pair for pair in case.pairs if frozenset(pair) not in held]
    if len(case.mixture.molecules) > 2 and wanted:
        return _pair_by_pair(request, case, wanted)
    if not (wanted and is_on_record(case, pair := wanted[0])):
        raise NoFit(nothing_to_fit_to(wanted, policy.literature))
    check_sizes(case)
    if not request.is_replacement or case.mixture.salts:
        return _first_found(request, case, on_record(case)[pair], _statements(request, case, narrowing=True))
    old = OldSet(case)
    if reason := old.reason_to_keep():
        raise NoFit(reason)
    return _replacement(request, case, old)


def _for(parameters: ParameterSet, span: tuple[float, float] | None, pressure_kPa: float | None) -> ParameterSet:
    """As it states these conditions, and no others."""
    pairs = tuple(replace(pair, temperature_K=None) for pair in parameters.pairs)
    return replace(parameters, temperature_K=span, pressure_kPa=pressure_kPa, pairs=pairs)


def _statements(request: Request, case: Case, narrowing: bool) -> Iterator[ParameterSet]:
    """The conditions for which to seek a set, the widest first."""
    own, *boiling = conditions(case)[case.pairs[0]]
    span = None if own.is_assumed else (own.temperatures_K[0], own.temperatures_K[-1])
    is_open = own.is_assumed and not case.pressure_Pa
    if is_open and boiling and not request.is_replacement and _may_vary(request, case):
        ends = [*own.temperatures_K, *(float(round(min(kelvin, _HOTTEST_K))) for kelvin in boiling[0].temperatures_K)]
        yield _for(case.parameters, (min(ends), max(ends)), case.limits.assumed_pressure_kPa)
    yield _for(case.parameters, span, case.parameters.pressure_kPa)
    if is_open and boiling and narrowing:
        yield from (_only(case, at) for at in (boiling[0], own))


def _only(case: Case, at: Conditions) -> ParameterSet:
    if at.pressure_Pa:
        return _for(case.parameters, None, at.pressure_Pa / 1e3)
    return _for(case.parameters, (at.temperatures_K[0], at.temperatures_K[-1]), None)


def _replacement(request: Request, case: Case, old: OldSet) -> _Found:
    own, *boiling = conditions(case)[old.pair]
    statements = list(_statements(request, case, narrowing=False))
    if not own.counts:  # a row for distillation should be sound at room temperature too, if that costs it little
        statements.insert(0, _for(case.parameters, (own.temperatures_K[0],) * 2, case.parameters.pressure_kPa))
    harmless: list[tuple[float, ParameterSet, StandardErrors]] = []
    harmful, failure = None, NoFit("")
    for stated in statements:
        try:
            found, errors = _first_found(request, case, old.record, iter([stated]), statements[-1])
        except NoFit as reason:
            failure = reason
        else:
            if harm := old.harm_of(found):
                harmful = harm, found
            else:
                harmless.append((old.pressure_miss(found) + _WORTH_IN_LN_P * len(harmless), found, errors))
    if harmless:
        return min(harmless, key=lambda each: each[0])[1:]
    at_fault = [at for at in (*boiling, own) if at.counts and any(old.is_at(each, at) for each in old.faults)]
    for at in at_fault if own.counts and boiling else ():
        try:
            offered, _ = _first_found(request, case, old.record, iter([_only(case, at)]))
        except NoFit:
            continue
        both = f"both {in_words(boiling[0])} and {in_words(own)}"
        why = f"no set of this form was found that passes {both}"
        if harmful:
            why = f"a set that passes {both} would {harmful[0]}"
        if len(at_fault) == 1:
            why = f"it serves {in_words(own if at.pressure_Pa else boiling[0])}, and {why}"
        raise Kept(f"It is kept: {why}. Another is offered for use {in_words(at)}.", offered)
    if harmful:
        raise Kept(f"It is kept: a new set passes, and is offered, but it would {harmful[0]}.", harmful[1])
    raise failure


def _first_found(
    request: Request,
    case: Case,
    record: OnRecord,
    statements: Iterator[ParameterSet],
    to_state: ParameterSet | None = None,
) -> _Found:
    """`to_state` has the conditions that the new set is to state, where it is fitted for more than those."""
    nearest, options = "", [request.options]
    if case.mixture.model.has_alpha and request.options.alpha is None:  # a high alpha flattens a narrow gap
        options.append(replace(request.options, alpha=_LOW_ALPHA))
    for stated in statements:
        own = Case(case.study, with_new_pairs(stated, [replace(p, missing=None) for p in stated.pairs]), case.policy)
        kelvins = counted_temperatures(own, pair := own.pairs[0])
        if not own.mixture.model.can_split and any(_must_split(own, pair, kelvin) for kelvin in kelvins):
            label = own.mixture.model.label
            nearest = f"{' + '.join(pair)} forms two liquids, and {label} never does. Use NRTL or UNIQUAC for it."
            continue
        for each in options:
            try:
                return _fit(replace(request, options=each), own, record, to_state or stated)
            except NoFit as reason:
                nearest = f"No set of this model and form meets what is known and passes the audit. {reason}"
    raise NoFit(nearest)


def _pair_by_pair(request: Request, case: Case, wanted: Sequence[_Pair]) -> _Found:
    """Of a flowsheet, the pairs that are at fault, each with its own limits; or all, if none is."""
    faults = [each for each in findings_on(case) if each.severity != "note"]
    blamed = [pair for pair in wanted if any(set(pair) <= set(each.evidence.get("components", ())) for each in faults)]
    pairs, stages, left = [], [], []
    for pair in case.parameters.pairs:
        if any({pair.i, pair.j} == set(each) for each in blamed or wanted):
            kelvins = case.temperatures_of((pair.i, pair.j))
            span = None if case.temperatures.assumed else (kelvins[0], kelvins[-1])
            binary = replace(case.parameters, components=(pair.i, pair.j), pairs=(pair,))
            template = _for(binary, span, binary.pressure_kPa)
            try:
                fitted, errors = fit_to_facts(Request(case.study, template, True, request.options), case.policy)
            except NoFit as reason:
                left.append(f"The pair {pair.i} + {pair.j} is left as it was. {reason}")
            else:
                pairs.append(replace(fitted.pairs[0], temperature_K=fitted.temperature_K))
                stages.append(replace(errors, warnings=[]))
    whole = with_new_pairs(case.parameters, pairs)
    audit = audit_set(case.study, whole, case.policy, in_full=False)
    if not stages or not is_acceptable(audit):
        raise NoFit(
            " ".join(left) or f"With its pairs fitted one by one, the set still fails. {audit.findings[0].message}"
        )
    errors, new = in_stages(stages), "Each new pair holds under the conditions at which the set is judged."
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


def _may_vary(request: Request, case: Case) -> bool:
    return request.options.temperature_dependent is not False and case.mixture.depends_on_temperature


def _targets(case: Case, record: OnRecord, varies: bool) -> PairTargets:
    """Of every use that counts. Where the energies vary, the heat of mixing comes with a second temperature."""
    expected, constants = record.facts.expected, antoine_of(case, record.names)
    found: list[tuple[Target, Estimated]] = []
    counted = [at for at in conditions(case)[case.pairs[0]] if at.counts]
    for at in counted:
        if at.pressure_Pa and constants and (boiling := expected.isobar(constants, at.pressure_Pa)):
            found += boiling_targets(expected, boiling, 1.0)
    kelvins = [kelvin for at in counted if not at.pressure_Pa for kelvin in sampled_temperatures(at)]
    if varies and _span_K(case) < _ENOUGH_TO_VARY_K:
        kelvins.append(counted[-1].temperatures_K[-1] + _ENOUGH_TO_VARY_K)
    for kelvin in kelvins:
        found += [*dilute_targets(expected, kelvin), *gap_targets(expected, kelvin)]
        if constants and boils_at(case, constants, kelvin):
            looseness = _IF_NOT_JUDGED if counted[0].is_assumed and not varies else len(kelvins) ** 0.5
            found += boiling_targets(expected, expected.isotherm(constants, kelvin), looseness)
    return gathered(record.names, found)


def _span_K(case: Case) -> float:
    return float(np.ptp(counted_temperatures(case, case.pairs[0])))


def _fit(request: Request, case: Case, record: OnRecord, to_state: ParameterSet) -> _Found:
    options, pair = request.options, case.pairs[0]
    free = [k for k, each in enumerate(case.parameters.pairs) if {each.i, each.j} == set(pair)]
    is_wide = conditions(case)[pair][0].counts and _span_K(case) >= _ENOUGH_TO_VARY_K
    varies = _may_vary(request, case) and bool(options.temperature_dependent or is_wide)
    if not (wanted := _targets(case, record, varies)).targets:
        raise NoFit("Nothing that is known of the pair bears on these conditions.")
    is_fixed = case.mixture.model.has_alpha and isinstance(options.alpha, int | float)
    alphas = dict.fromkeys(free, float(options.alpha or 0)) if is_fixed else None
    unknowns = Unknowns(case.mixture, free, counted_temperatures(case, pair), free if varies else (), alphas)
    spreads = np.where(unknowns.is_alpha, _ALPHA_SPREAD, np.where(unknowns.is_slope, _USUAL_SLOPE, _USUAL_ENERGY))
    targets = TargetMisses(unknowns, wanted)

    def misses(probes: Array) -> Array:
        values = probes.reshape(-1, probes.shape[2])
        usual = (values - _USUAL_ALPHA * unknowns.is_alpha) / spreads
        return stacked(probes, [usual, targets.misses(values, _TOLERATED)])

    def fitted(values: Array) -> ParameterSet:
        return _for(unknowns.parameter_set(values), to_state.temperature_K, to_state.pressure_kPa)

    def audit(values: Array) -> SetAudit:
        return audit_set(case.study, fitted(values), case.policy, in_full=False)

    regression = Regression(stages_of_one(misses, 0.3), 1, pull=0.0)
    search = Search(regression, unknowns, Constraints(case, unknowns, with_prior=False), audit, _WORK)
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
    where = [
        f"{'for distillation ' * bool(at.pressure_Pa)}{in_words(at)}" for at in conditions(case)[pair] if at.counts
    ]
    warnings = [f"It holds {', and '.join(where)}. {_NO_TEST}"]
    warnings += ["The bubble pressures of the old set were evidence too."] * (OLD_SET in wanted.sources)
    sources = [each for each in wanted.sources if each != OLD_SET]
    grounds = grounds_of(
        case, free, (), {pair: replace(wanted, sources=sources, is_predicted=wanted.is_predicted or not sources)}
    )
    unknown: list[list[float | None]] = [[None] * len(estimates) for _ in estimates]
    return fitted(best.values), StandardErrors(estimates, unknown, warnings, grounds)

"""A set with no data: for which conditions to fit each pair, and whether the result may replace it."""

from collections.abc import Sequence
from dataclasses import replace

from auditor.checks import phrases as words
from auditor.checks.audit import audit_set, findings_on
from auditor.checks.case import Case, Conditions
from auditor.checks.liquid.conditions import conditions, in_words, why_not_boiled
from auditor.checks.liquid.on_record import on_record
from auditor.checks.policy import Policy
from auditor.fitting._grounds import is_on_record
from auditor.fitting._no_harm import OldSet
from auditor.fitting._one_fit import NoFit, check_sizes, is_acceptable, without_calculated
from auditor.fitting._standard_errors import StandardErrors, in_stages
from auditor.fitting._to_estimate import NO_TEST, Found, Stated, fit_to_estimate, may_vary
from auditor.fitting.requests import Request
from auditor.fitting.result import Grounds
from auditor.study.conflicts import with_new_pairs
from auditor.study.description import ParameterSet

_Pair = tuple[str, str]

_HOTTEST_K = 423.0  # a range is not stated beyond this
_WORTH_IN_LN_P = 0.015  # what a row for distillation may give up, to be sound at room temperature too


class Kept(NoFit):
    """No one set serves every use. `offered` is one for the use at fault."""

    def __init__(self, reason: str, offered: ParameterSet) -> None:
        super().__init__(reason)
        self.offered = offered


def fit_to_facts(request: Request, policy: Policy) -> Found:
    """Only a consistent set is handed back, and in place of another only one that does no harm."""
    template = without_calculated(request.study, request.template)
    if request.temperature_K or request.pressure_kPa:
        span = (request.temperature_K, request.temperature_K) if request.temperature_K else None
        template = Stated(span, request.pressure_kPa).applied_to(template)
    case, held = Case(request.study, template, policy), {frozenset(pair) for pair in request.options.hold}
    wanted = [pair for pair in case.pairs if frozenset(pair) not in held]
    if len(case.mixture.molecules) > 2 and wanted:
        return _pair_by_pair(request, case, wanted)
    if not (wanted and is_on_record(case, wanted[0])):
        raise NoFit(nothing_to_fit_to(wanted, policy.literature))
    check_sizes(case)
    if request.pressure_kPa and (why := why_not_boiled(case, wanted[0])):
        raise NoFit(f"The pair cannot be fitted for distillation at {words.pressure(request.pressure_kPa)}: {why}.")
    if not request.is_replacement or case.mixture.salts:
        return _new_set(request, case)
    old = OldSet(case)
    if reason := old.reason_to_keep():
        raise NoFit(reason)
    return _replacement(request, case, old)


def _as_it_states(case: Case) -> Stated:
    own = conditions(case)[case.pairs[0]][0]
    return Stated(None if own.is_assumed else _only(own).temperature_K, case.parameters.pressure_kPa)


def _only(at: Conditions) -> Stated:
    if at.pressure_Pa:
        return Stated(None, at.pressure_Pa / 1e3)
    return Stated((at.temperatures_K[0], at.temperatures_K[-1]), None)


def _new_set(request: Request, case: Case) -> Found:
    """With nothing stated, it is to serve from room temperature to boiling; failing that, at one end of those."""
    (own, *boiling), stated = conditions(case)[case.pairs[0]], _as_it_states(case)
    attempts, failure = [(stated, stated)], NoFit("")
    if boiling and not any(stated):
        cold, hot = _only(own), _only(boiling[0])
        ends = [*own.temperatures_K, *(float(round(min(kelvin, _HOTTEST_K))) for kelvin in boiling[0].temperatures_K)]
        across = Stated((min(ends), max(ends)), hot.pressure_kPa)
        attempts = [(across, across)] * may_vary(request, case) + attempts
        attempts += [(stated, cold), (stated, hot), (cold, cold), (hot, hot)]
    for attempt in attempts:
        try:
            return fit_to_estimate(request, case, on_record(case)[case.pairs[0]], *attempt)
        except NoFit as reason:
            failure = reason
    raise failure


def _replacement(request: Request, case: Case, old: OldSet) -> Found:
    (own, *boiling), stated = conditions(case)[old.pair], _as_it_states(case)
    with_room_temperature = [] if own.counts else [Stated(_only(own).temperature_K, stated.pressure_kPa)]
    harmless: list[tuple[float, ParameterSet, StandardErrors]] = []
    harmful, failure = None, NoFit("")
    for fitted_for in (*with_room_temperature, stated):
        try:
            found, errors = fit_to_estimate(request, case, old.record, fitted_for, stated)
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
            offered, _ = fit_to_estimate(request, case, old.record, _only(at), _only(at))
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


def _pair_by_pair(request: Request, case: Case, wanted: Sequence[_Pair]) -> Found:
    """Of a flowsheet, the pairs that are at fault, each with its own limits; or all, if none is."""
    faults = [each for each in findings_on(case) if each.severity != "note"]
    blamed = [pair for pair in wanted if any(set(pair) <= set(each.evidence.get("components", ())) for each in faults)]
    pairs, stages, left = [], [], []
    for pair in case.parameters.pairs:
        if any({pair.i, pair.j} == set(each) for each in blamed or wanted):
            kelvins = case.temperatures_of((pair.i, pair.j))
            span = None if case.temperatures.assumed else (kelvins[0], kelvins[-1])
            binary = replace(case.parameters, components=(pair.i, pair.j), pairs=(pair,))
            template = Stated(span, binary.pressure_kPa).applied_to(binary)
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
    return whole, replace(errors, warnings=[*left, f"{new} {NO_TEST}"], grounds=[*errors.grounds, *kept])


def nothing_to_fit_to(pairs: Sequence[_Pair], literature: bool) -> str:
    if not (pairs and literature):
        return "The set names no measured data to fit."
    named = words.listed([" + ".join(pair) for pair in pairs])
    return f"The set names no measured data to fit, and for {named} no measured value or prediction is on record."

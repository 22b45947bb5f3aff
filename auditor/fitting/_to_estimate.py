"""One pair with no data, fitted to its best estimate under given conditions."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from auditor.checks.audit import audit_set
from auditor.checks.case import Case
from auditor.checks.liquid.conditions import antoine_of, conditions, counted_temperatures, in_words
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import OnRecord
from auditor.checks.literature.against_estimate import boils_at, sampled_temperatures
from auditor.checks.result import SetAudit
from auditor.fitting._constraints import Constraints
from auditor.fitting._grounds import grounds_of
from auditor.fitting._no_harm import OLD_SET
from auditor.fitting._one_fit import NoFit
from auditor.fitting._search import Search
from auditor.fitting._standard_errors import StandardErrors
from auditor.fitting._targets import PairTargets, TargetMisses, boiling_targets, dilute_targets, gap_targets, gathered
from auditor.fitting.regression import Regression, stacked, stages_of_one
from auditor.fitting.requests import Request
from auditor.fitting.result import Estimate
from auditor.fitting.unknowns import Unknowns
from auditor.literature.estimate import Estimated
from auditor.literature.published_sets import CHEMSEP
from auditor.literature.targets import Target
from auditor.models.model import Array, NotEvaluable
from auditor.study.conflicts import with_new_pairs
from auditor.study.description import ParameterSet

Found = tuple[ParameterSet, StandardErrors]

NO_TEST = "It was fitted to what the audit compares it with, so that is no independent test."
_ENOUGH_TO_VARY_K = 20.0
_TOLERATED = 3.0
_USUAL_ALPHA, _ALPHA_SPREAD, _USUAL_ENERGY, _USUAL_SLOPE = 0.3, 0.15, 4.0, 5.0
_LOW_ALPHA = 0.2
_IF_NOT_JUDGED = 3.0  # times as loose, for a boiling curve that is no use of the set
_WORK = 1.0


class Stated(NamedTuple):
    """The conditions that a set states."""

    temperature_K: tuple[float, float] | None
    pressure_kPa: float | None

    def applied_to(self, parameters: ParameterSet) -> ParameterSet:
        pairs = tuple(replace(pair, temperature_K=None) for pair in parameters.pairs)
        return replace(parameters, temperature_K=self.temperature_K, pressure_kPa=self.pressure_kPa, pairs=pairs)


def fit_to_estimate(request: Request, old: Case, record: OnRecord, fitted_for: Stated, passing: Stated) -> Found:
    """The new set must be consistent under `passing`, and states that. It may be fitted for more."""
    whole = with_new_pairs(old.parameters, [replace(pair, missing=None) for pair in old.parameters.pairs])
    case, pair = Case(old.study, fitted_for.applied_to(whole), old.policy), old.pairs[0]
    model = case.mixture.model
    if not model.can_split and any(_must_split(case, pair, kelvin) for kelvin in counted_temperatures(case, pair)):
        raise NoFit(f"{' + '.join(pair)} forms two liquids, and {model.label} never does. Use NRTL or UNIQUAC for it.")
    attempts, nearest = [(request, False)], ""
    if model.has_alpha and request.options.alpha is None:  # a high alpha flattens a narrow gap
        attempts.append((replace(request, options=replace(request.options, alpha=_LOW_ALPHA)), False))
    known = knowledge(case)[pair]
    if any(known.bears_out_a_gap(t) and not known.expected_at(t) for t in counted_temperatures(case, pair)):
        attempts.append((request, True))  # a gap that is only expected may close within the range, and be flat there
    for attempt, is_kept_whole in attempts:
        try:
            return _fit(attempt, case, record, passing, is_kept_whole)
        except NoFit as reason:
            nearest = str(reason)
    raise NoFit(f"No set of this model and form meets what is known and passes the audit. {nearest}")


def _must_split(case: Case, pair: tuple[str, str], kelvin: float) -> bool:
    known = knowledge(case)[pair]
    fact = known.fact_at(kelvin)
    is_seen_elsewhere = known.facts and any(each.kind == "splits" for each in known.facts.of_mixing)
    is_expected = (
        fact and fact.mixing == "partial" and (not fact.is_marginal or (is_seen_elsewhere and not fact.sources))
    )
    return known.expected_at(kelvin) == "partial" or bool(is_expected)


def may_vary(request: Request, case: Case) -> bool:
    return request.options.temperature_dependent is not False and case.mixture.depends_on_temperature


def _targets(case: Case, record: OnRecord, varies: bool) -> PairTargets:
    """Of every use that counts. Where the energies vary, the heat of mixing comes with a second temperature."""
    expected, constants = record.facts.expected, antoine_of(case, record.names)
    found: list[tuple[Target, Estimated]] = []
    counted = [at for at in conditions(case)[case.pairs[0]] if at.counts]
    for at in counted:
        if at.pressure_Pa and constants and (boiling := expected.isobar(constants, at.pressure_Pa)):
            found += boiling_targets(expected, boiling, 1.0)
            ends = boiling.curve.temperature_K[[0, -1]].tolist()
            at_ends = (list(dilute_targets(expected, kelvin))[solute] for solute, kelvin in enumerate(ends))
            found += [(target, by) for target, by in at_ends if set(by.sources) - {CHEMSEP, OLD_SET}]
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


def _fit(request: Request, case: Case, record: OnRecord, passing: Stated, is_kept_whole: bool) -> Found:
    """`is_kept_whole`: the pair is to mix wherever it was not seen to split."""
    options, pair = request.options, case.pairs[0]
    free = [k for k, each in enumerate(case.parameters.pairs) if {each.i, each.j} == set(pair)]
    is_wide = conditions(case)[pair][0].counts and _span_K(case) >= _ENOUGH_TO_VARY_K
    varies = may_vary(request, case) and bool(options.temperature_dependent or is_wide)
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
        return passing.applied_to(unknowns.parameter_set(values))

    def audit(values: Array) -> SetAudit:
        return audit_set(case.study, fitted(values), case.policy, in_full=False)

    regression = Regression(stages_of_one(misses, 0.3), 1, pull=0.0)
    search = Search(
        regression, unknowns, Constraints(case, unknowns, with_prior=False, only_known_gaps=is_kept_whole), audit, _WORK
    )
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
    judged = conditions(case.with_other(case.study, fitted(best.values)))[pair]
    where = [f"{'for distillation ' * bool(at.pressure_Pa)}{in_words(at)}" for at in judged if at.counts]
    warnings = [f"It holds {', and '.join(where)}. {NO_TEST}"]
    warnings += ["The bubble pressures of the old set were evidence too."] * (OLD_SET in wanted.sources)
    if case.parameters.vapour == "dimers":
        warnings.append("An acid forms dimers in the vapour. With an ideal vapour, this set boils wrongly.")
    sources = [each for each in wanted.sources if each != OLD_SET]
    grounds = grounds_of(
        case, free, (), {pair: replace(wanted, sources=sources, is_predicted=wanted.is_predicted or not sources)}
    )
    unknown: list[list[float | None]] = [[None] * len(estimates) for _ in estimates]
    return fitted(best.values), StandardErrors(estimates, unknown, warnings, grounds)

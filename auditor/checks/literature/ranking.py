"""Which of several sets for one pair to prefer at one temperature, or for one use."""

import statistics
from dataclasses import dataclass, replace

from auditor.checks.case import Case
from auditor.checks.liquid.conditions import conditions
from auditor.checks.liquid.on_record import on_record
from auditor.checks.liquid.pairs import pair_scans
from auditor.checks.literature._comparing import comparisons
from auditor.checks.literature.against_estimate import LARGEST_MISS, against_estimate
from auditor.checks.policy import Policy
from auditor.checks.result import VERDICTS, Comparison, Use, share_of_limit
from auditor.literature.observations import PairKey, identity
from auditor.mixture.mixture import Mixture
from auditor.study.description import ParameterSet, Study

RULE = (
    "Sets are ranked by their verdict, then by how many measured facts they miss at this temperature, then by their "
    "mean miss; where nothing was measured, the best estimate breaks a tie."
)
RULE_OF_A_USE = (
    "Sets are ranked by their verdict for this use under these conditions, and then by their mean miss of the best "
    "estimate."
)


@dataclass(frozen=True)
class Score:
    """One pair of a set at one temperature. A miss is 0 within the range of the papers, and 1 at the policy's limit."""

    names: tuple[str, str]  # the set's own, in the order asked for
    comparisons: list[Comparison]
    facts: int  # measured ones that count
    missed: int
    mean_miss: float | None
    mean_predicted_miss: float | None
    is_evaluable: bool
    meant_for_K: tuple[float, float] | None  # what it states, with the temperatures of its data


def score_of(
    study: Study, parameters: ParameterSet, keys: PairKey, policy: Policy, temperature_K: float
) -> Score | None:
    """`keys` may be in either order. None unless the set has its own values for the two as molecules."""
    molecules = {identity(study.component(name)): name for name in Mixture(study, parameters).molecules}
    if not all(key in molecules for key in keys):
        return None
    names = molecules[keys[0]], molecules[keys[1]]
    # All sets meet the same facts, so here a study's own paper counts too.
    case = Case(replace(study, doi=None), replace(parameters, datasets=()), policy, temperature_K)
    case.pairs = [pair for pair in case.pairs if set(pair) == set(names)]
    if not case.pairs:
        return None
    # Few sets were fitted to hE, and some forms have none, so it would not rank them fairly.
    made = [
        each
        for each in comparisons(case)[case.pairs[0]]
        if each.shown.at_own_temperature and each.shown.kind != "excess_enthalpy"
    ]
    counted = [each for each in made if each.shown.agrees is not None]
    measured = [min(each.miss.size, LARGEST_MISS) for each in counted if each.shown.sources]
    # Of a dilute end that nobody measured here, the best estimate takes the place of a fact.
    solutes = {each.shown.solute for each in counted if each.shown.kind == "gamma_inf"}
    estimated = [
        each
        for each in against_estimate(case, case.pairs[0], conditions(case)[case.pairs[0]][0])
        if each.kind == "gamma_inf" and each.solute not in solutes
    ]
    predicted = [min(each.miss.size, LARGEST_MISS) for each in counted if not each.shown.sources]
    predicted += map(_capped_share, estimated)
    if no_gap := next((each for each in counted if _lacks_the_gap(each.shown)), None):
        # It has no solubilities to compare, and must not beat a set whose gap is merely too wide.
        facts = on_record(case)[case.pairs[0]].facts.near(temperature_K, temperature_K)
        known = sum(fact.kind == "solubility" and fact.standing != "conflict" for fact in facts)
        measured += [no_gap.miss.size] * (known - sum(each.shown.kind == "solubility" for each in counted))
    own = [point.temperature_K for name in parameters.datasets for point in study.dataset(name).points]
    own += parameters.temperature_K or ()
    return Score(
        names,
        [*(each.shown for each in made), *estimated],
        len(measured),
        sum(size > 1.0 for size in measured),
        _mean(measured),
        _mean(predicted),
        bool(pair_scans(case)[case.pairs[0]].shapes),
        (min(own), max(own)) if own else None,
    )


def rank_key(verdict: str, score: Score) -> tuple[float, ...]:
    """The best is the least. A set that gives no numbers misses nothing, and must not win by that."""
    misses = (score.missed, score.mean_miss or 0.0, score.mean_predicted_miss or 0.0)
    return (not score.is_evaluable, [*map(str, VERDICTS)].index(verdict), *misses)


def miss_for(use: Use) -> float | None:
    """The mean miss of the best estimate, which is 1 at the limit of agreement. None with nothing to compare."""
    # An azeotrope has no miss unless it is wrong, and would flatter the set that has one.
    return _mean([_capped_share(each) for each in use.comparisons if each.limit and each.kind != "azeotrope"])


def rank_key_for(use: Use, score: Score) -> tuple[float, ...]:
    """A set with nothing to compare, as it lacks the gap, comes after those that have."""
    miss = miss_for(use)
    return (not score.is_evaluable, VERDICTS.index(use.verdict), miss is None, miss or 0.0)


def _capped_share(each: Comparison) -> float:
    return min(share_of_limit(each), LARGEST_MISS)


def _lacks_the_gap(one: Comparison) -> bool:
    return one.expected == "partial" and not one.agrees and bool(one.sources)


def _mean(sizes: list[float]) -> float | None:
    return round(statistics.fmean(sizes), 2) if sizes else None

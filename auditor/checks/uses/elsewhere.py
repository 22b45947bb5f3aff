"""The uses of a set under other conditions than those of its audit: along a temperature axis, or for one pair."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, pairwise

from auditor.checks.audit import CHECKS, outcomes_of
from auditor.checks.case import Case, Check
from auditor.checks.liquid.binary_subsystems import check_binary_subsystems
from auditor.checks.liquid.parameters import check_parameters
from auditor.checks.liquid.phase_regions import check_phase_regions
from auditor.checks.liquid.plausibility import check_plausibility
from auditor.checks.policy import Policy
from auditor.checks.result import USES, Finding, Support, Use, UseName, Verdict
from auditor.checks.uses.verdicts import uses_of
from auditor.literature.facts import NEAR_K
from auditor.study.description import ParameterSet, Study

_Pair = tuple[str, str]
_Judgement = tuple[Verdict, Support] | None

# The others find the same at any temperature, or find what `uses_of` takes from the estimate itself.
_OF_THE_CONDITIONS: tuple[Check, ...] = (
    check_parameters,
    check_binary_subsystems,
    check_plausibility,
    check_phase_regions,
)
_USUAL_K = (280.0, 370.0)
_BEYOND_ITS_OWN_K = 10.0
_STEP_K, _MOST_STEPS = 10, 12
_MOST_HALVINGS = 60  # shared among the pairs, since each costs an audit of them all
_FINEST_K, _FINEST_FOR_SUPPORT_K = 1.0, 5.0


@dataclass(frozen=True)
class Stretch:
    low_K: float
    high_K: float
    verdict: Verdict
    support: Support


@dataclass(frozen=True)
class TemperatureAxis:
    low_K: float
    high_K: float
    step_K: float  # a narrower stretch may be missed
    precision_K: float  # of a change of verdict
    strips: dict[tuple[_Pair, UseName], list[Stretch]]  # with none where the use is not judged, as for a gas


def use_of_pair(
    study: Study,
    parameters: ParameterSet,
    policy: Policy,
    names: _Pair,
    use: UseName,
    temperature_K: float,
    pressure_kPa: float,
) -> Use | None:
    """Of the pair alone, as if the set had no data. Distillation is judged at the pressure, and the rest at T."""
    asked = (None, pressure_kPa) if use == "distillation" else (temperature_K, None)
    case = Case(study, replace(parameters, datasets=()), policy, *asked)
    case.pairs = [pair for pair in case.pairs if set(pair) == set(names)]
    return next((each for each in uses_of(case, outcomes_of(case, _OF_THE_CONDITIONS)) if each.use == use), None)


def along_temperature(study: Study, parameters: ParameterSet, policy: Policy, own: Sequence[Use]) -> TemperatureAxis:
    """What an audit at each temperature says of the pairs of `own`, which are uses from the set's audit."""
    keys = [(pair, use) for pair in dict.fromkeys((u.components[0], u.components[1]) for u in own) for use in USES]
    grid, step = _grid(own)
    stated = Case(study, parameters, policy, grid[0])
    others = outcomes_of(stated, (check for check in CHECKS if check not in _OF_THE_CONDITIONS))
    anywhere = [each for each in others if isinstance(each, Finding)]

    @cache
    def judged(kelvin: float) -> list[_Judgement]:
        case = Case(study, parameters, policy, kelvin)
        uses = uses_of(case, [*outcomes_of(case, _OF_THE_CONDITIONS), *anywhere])
        found = {((each.components[0], each.components[1]), each.use): _judgement(each, kelvin) for each in uses}
        return [found.get(key) for key in keys]

    def changes() -> list[tuple[bool, float, float]]:
        """Each interval that holds one: whether it is of a verdict, its width, and its middle."""
        return [
            (_verdicts(judged(low)) != _verdicts(judged(high)), high - low, 0.5 * (low + high))
            for low, high in pairwise(grid)
            if judged(low) != judged(high)
        ]

    for _ in range(max(_MOST_HALVINGS // len(stated.pairs), 4)):
        if not (wide := [each for each in changes() if each[1] > (_FINEST_K if each[0] else _FINEST_FOR_SUPPORT_K)]):
            break
        grid = sorted([*grid, float(round(max(wide)[2]))])
    precision = max([_FINEST_K, *(0.5 * width for is_of_verdict, width, _ in changes() if is_of_verdict)])
    strips = {key: _stretches(grid, [judged(kelvin)[k] for kelvin in grid]) for k, key in enumerate(keys)}
    return TemperatureAxis(grid[0], grid[-1], step, precision, strips)


def _grid(own: Sequence[Use]) -> tuple[list[float], float]:
    """Where liquids are usually handled, and past the set's own conditions. Those are among the temperatures."""
    kelvins = [kelvin for each in own for kelvin in each.temperature_K]
    low = max(_STEP_K * math.floor(min(_USUAL_K[0], min(kelvins) - _BEYOND_ITS_OWN_K) / _STEP_K), _STEP_K)
    high = _STEP_K * math.ceil(max(_USUAL_K[1], max(kelvins) + _BEYOND_ITS_OWN_K) / _STEP_K)
    step = _STEP_K * math.ceil((high - low) / (_STEP_K * _MOST_STEPS))
    stated = [kelvin for each in own if each.pressure_kPa is None for kelvin in each.temperature_K]
    ends = [min(stated), max(stated)] if stated else []
    return sorted({*map(float, (*range(low, high, step), high)), *ends}), step


def _judgement(use: Use, kelvin: float) -> _Judgement:
    """Data test a set only near their own temperatures."""
    is_beyond = use.support == "data" and not use.temperature_K[0] - NEAR_K <= kelvin <= use.temperature_K[1] + NEAR_K
    return use.verdict, "none" if is_beyond else use.support


def _verdicts(judgements: Sequence[_Judgement]) -> list[Verdict | None]:
    return [each and each[0] for each in judgements]


def _stretches(grid: Sequence[float], judgements: Sequence[_Judgement]) -> list[Stretch]:
    edges = [grid[0], *(0.5 * (low + high) for low, high in pairwise(grid)), grid[-1]]
    runs = ((each, list(run)) for each, run in groupby(range(len(grid)), judgements.__getitem__))
    return [Stretch(edges[run[0]], edges[run[-1] + 1], *each) for each, run in runs if each]

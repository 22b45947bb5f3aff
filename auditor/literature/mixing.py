"""Whether a pair mixes at one temperature, and how firmly that is known."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from auditor.literature.estimate import BestEstimate, Standing
from auditor.literature.observations import Observation
from auditor.literature.prediction import Prediction
from auditor.study.description import Mixing

_REACH_K = 2.0  # some pairs mix within 10 K of splitting, so a record holds only where it was made
_NEAR_A_CHANGE_K, _BEYOND_A_CRITICAL_POINT_K = 10.0, 30.0
# In uncertainties of the estimate's least curvature. Between the first two, it could as well say the opposite.
_CLEARLY_MIXING, _CLEARLY_SPLITTING, _SURELY_SPLITTING = 1.0, 0.0, -3.0
_FAR_FROM_SPLITTING, _IF_SEEN_ELSEWHERE = 0.0, -1.645  # for a pair that was seen to mix, or to split
_OUTVOTED = 4  # papers to one


@dataclass(frozen=True)
class MixingFact:
    mixing: Mixing | None  # None in a conflict
    standing: Standing
    sources: tuple[str, ...] = ()
    dissenting: tuple[str, ...] = ()  # the sources that say otherwise
    is_marginal: bool = False  # the pair changes its behaviour within a few kelvin, or is barely predicted to split

    @property
    def is_sure(self) -> bool:
        return self.standing == "firm" and not self.is_marginal


def beyond_critical_points(observations: Sequence[Observation]) -> list[Observation]:
    """A paper that saw a gap close has seen that the pair mixes beyond. No second gap opens that near."""
    found = []
    for each in observations:
        critical_K = each.details.get("critical_K", math.nan)
        for end_K, way in ((each.high_K, 1.0), (each.low_K, -1.0)) if each.high_K > each.low_K else ():
            if abs(critical_K - end_K) <= _REACH_K and abs(critical_K - end_K) < 0.5 * (each.high_K - each.low_K):
                low, high = sorted(critical_K + way * step for step in (_NEAR_A_CHANGE_K, _BEYOND_A_CRITICAL_POINT_K))
                found.append(Observation(each.pair, "mixes", 0, low, high, each.source))
    return found


def estimated_mixing(
    observations: Sequence[Observation], estimate: BestEstimate, temperature_K: float
) -> MixingFact | None:
    """Where nothing was measured right there. `observations` are those of splitting and of mixing."""
    curvature = estimate.least_curvature(temperature_K)
    margin = float(curvature.values[0] / curvature.uncertainties[0])
    nearby = [each for each in observations if each.distance_K(temperature_K, temperature_K) <= _NEAR_A_CHANGE_K]
    if nearby and all(each.kind == "mixes" and "stated" not in each.details for each in nearby):
        nearest = min(nearby, key=lambda each: each.distance_K(temperature_K, temperature_K))
        measured_K = min(max(temperature_K, nearest.low_K), nearest.high_K)
        fact = measured_mixing(observations, next(iter(estimate.prior.predictions), None), measured_K)
        if fact and curvature.is_known and margin > _FAR_FROM_SPLITTING:
            return fact if margin > _CLEARLY_MIXING else replace(fact, standing="single")
    if not curvature.is_known or _CLEARLY_SPLITTING < margin < _CLEARLY_MIXING:
        return None
    if margin > 0.0:
        return MixingFact("miscible", "predicted")
    is_seen = any(each.kind == "splits" and "critical_K" not in each.details for each in observations)
    return MixingFact(
        "partial", "predicted", is_marginal=margin > (_IF_SEEN_ELSEWHERE if is_seen else _SURELY_SPLITTING)
    )


def measured_mixing(
    observations: Sequence[Observation], prediction: Prediction | None, temperature_K: float
) -> MixingFact | None:
    """`observations` are those of splitting and of mixing. No record of a split is no evidence of mixing."""
    here = [
        each
        for each in observations
        if each.distance_K(temperature_K, temperature_K) <= each.details.get("reach_K", _REACH_K)
    ]
    # What holds by its reach yields to what was measured right here, and all of it to a curator's own statement.
    exact = [each for each in here if each.distance_K(temperature_K, temperature_K) <= _REACH_K]
    here = [each for each in here if "stated" in each.details] or exact or here
    splits = _sources(each for each in here if each.kind == "splits")
    # A calorimeter runs through a gap without noticing, so its word counts only where nothing speaks against it.
    mixes = _sources(each for each in here if each.kind == "mixes" and not (splits and "caloric" in each.details))
    if not here:
        return None
    curvature = prediction.least_curvature(temperature_K) if prediction else None
    most, fewest = sorted((splits, mixes), key=len, reverse=True)
    is_partial = most is splits
    as_predicted = curvature is not None and (curvature < 0.0) == is_partial
    if fewest and not (
        len(most) >= _OUTVOTED * len(fewest) and (as_predicted or len(most) >= 2 * _OUTVOTED * len(fewest))
    ):
        return MixingFact(None, "conflict", splits, mixes)
    witnesses = _sources(each for each in here if each.source in most and "caloric" not in each.details)
    is_stated = "stated" in here[0].details
    standing: Standing = "firm" if len(witnesses) > 1 or as_predicted or is_stated else "single"
    is_marginal = not is_stated and _changes_nearby(observations, temperature_K, is_partial, len(most))
    return MixingFact("partial" if is_partial else "miscible", standing, most, fewest, is_marginal)


def _sources(observations: Iterable[Observation]) -> tuple[str, ...]:
    return tuple(sorted({each.source for each in observations}))


def _changes_nearby(observations: Sequence[Observation], temperature_K: float, is_partial: bool, papers: int) -> bool:
    """A set that puts a critical temperature a few kelvin off is not thereby wrong."""
    nearby = (each for each in observations if each.distance_K(temperature_K, temperature_K) <= _NEAR_A_CHANGE_K)
    otherwise = _sources(
        each
        for each in nearby
        if ((each.kind == "splits") != is_partial and "caloric" not in each.details)
        or abs(each.details.get("critical_K", math.inf) - temperature_K) <= _NEAR_A_CHANGE_K
    )
    return bool(otherwise) and (is_partial or _OUTVOTED * len(otherwise) > papers)

"""What a set is good for and what not, in a sentence or two."""

import math
from collections.abc import Sequence

from auditor.checks import phrases as words
from auditor.checks.case import Case
from auditor.checks.liquid.conditions import holds_solid_or_ions
from auditor.checks.result import USE_WORDS, USES, VERDICTS, Use

_MOST_PAIRS_NAMED = 3
_OPENINGS = {
    "good": "Good for {}",
    "predicted": "By a prediction alone, good for {}",
    "untested": "Untested for {}",
    "doubtful": "Doubtful for {}",
    "inconsistent": "Not for {}",
}


def good_for(case: Case, uses: Sequence[Use]) -> str | None:
    """A use is as good as its worst pair. None for a set with no pair of liquids."""
    groups: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for name in USES:
        for has_pressure in (True, False):
            if alike := [each for each in uses if (each.use, each.pressure_kPa is not None) == (name, has_pressure)]:
                groups.setdefault(_judgement(case, alike), []).append(
                    (USE_WORDS[name], _where(alike) + _share(case, alike))
                )
    sentences = []
    for (kind, why), named in sorted(groups.items(), key=lambda group: list(_OPENINGS).index(group[0][0])):
        by_place: dict[str, list[str]] = {}
        for use, where in named:
            by_place.setdefault(where, []).append(use)
        joint, link = (" or ", ", nor for ") if kind == "inconsistent" else (" and ", ", and for ")
        what = link.join(f"{words.listed(names).replace(' and ', joint)} {where}" for where, names in by_place.items())
        sentences.append(_OPENINGS[kind].format(what) + (f": {why}." if why else "."))
    if case.pressure_Pa and not case.requested_kPa and any(not each.counts for each in uses):
        sentences.append("It is meant for distillation.")
    return " ".join(sentences) or None


def _judgement(case: Case, alike: Sequence[Use]) -> tuple[str, str]:
    """The kind of sentence, and the reason."""
    faulted = sorted((each for each in alike if each.reasons), key=lambda each: -VERDICTS.index(each.verdict))
    if not faulted:
        supports = {each.support for each in alike}
        return "untested" if "none" in supports else "predicted" if "prediction" in supports else "good", ""
    if len(case.parameters.components) == 2:
        return faulted[0].verdict, faulted[0].reasons[0]
    pairs: dict[str, list[str]] = {}
    for each in faulted:
        pairs.setdefault(each.reasons[0], []).append(" + ".join(each.components))
    told = [
        reason if len(named) == len(case.pairs) else f"{reason} ({_some(named)})" for reason, named in pairs.items()
    ]
    return faulted[0].verdict, "; ".join(told[:_MOST_PAIRS_NAMED] + ["and more"] * (len(told) > _MOST_PAIRS_NAMED))


def _share(case: Case, alike: Sequence[Use]) -> str:
    """Where some pairs could not be judged for this use."""
    liquids = [name for name in case.mixture.molecules if not holds_solid_or_ions(case, [name])]
    pairs = math.comb(len(liquids), 2)
    return f" (in the {len(alike)} of {pairs} pairs that could be judged)" if len(alike) < pairs else ""


def _some(pairs: Sequence[str]) -> str:
    return ", ".join(pairs) if len(pairs) <= _MOST_PAIRS_NAMED else f"{pairs[0]}, and {len(pairs) - 1} more pairs"


def _where(alike: Sequence[Use]) -> str:
    pressures = sorted({each.pressure_kPa for each in alike if each.pressure_kPa})
    if pressures:
        return "at " + words.listed([words.pressure(each) for each in pressures])
    return words.at_or_across(
        min(each.temperature_K[0] for each in alike), max(each.temperature_K[1] for each in alike)
    )

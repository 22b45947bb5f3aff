"""A set's verdict for each use, from those of its pairs. It works on an audit's JSON."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from auditor.checks.result import SUPPORTS, USES, VERDICTS

_Judged = Mapping[str, Any]  # one pair, for one use under some conditions
_MOST_REASONS = 3


class UseVerdict(NamedTuple):
    """The fields are columns of the table `uses`."""

    use: str
    verdict: str
    support: str
    tested_by: str
    conditions: str
    reasons: str


def by_use(judged: Sequence[_Judged]) -> list[UseVerdict]:
    """Each use that was judged, under all its conditions together."""
    pairs = pairs_in(judged)
    return [worst_of(alike, pairs) for use in USES if (alike := [each for each in judged if each["use"] == use])]


def pairs_in(judged: Iterable[_Judged]) -> list[str]:
    return list(dict.fromkeys(" + ".join(each["components"]) for each in judged))


def worst_of(alike: Sequence[_Judged], pairs: Sequence[str]) -> UseVerdict:
    """The support is that of the best founded fault; with no fault, that of the least tested of the set's `pairs`."""
    verdict = max((each["verdict"] for each in alike), key=VERDICTS.index)
    worst = sorted((each for each in alike if each["verdict"] == verdict), key=lambda e: SUPPORTS.index(e["support"]))
    strongest = {tuple(each["components"]): each for each in reversed(worst)}
    least = max(strongest.values(), key=lambda each: SUPPORTS.index(each["support"]))
    deciding = least if verdict == "consistent" else worst[0]
    reasons = list(
        dict.fromkeys(
            reason if len(pairs) == 1 else f"{reason} ({' + '.join(each['components'])})"
            for each in worst
            for reason in each["reasons"][:1]
        )
    )
    judged = set(pairs_in(alike))
    if verdict == "consistent" and (lacking := [pair for pair in pairs if pair not in judged]):
        deciding, reasons = {**deciding, "support": "none", "tested_by": []}, [f"{p} was not judged" for p in lacking]
    told = reasons[:_MOST_REASONS] + [f"and {len(reasons) - _MOST_REASONS} more"] * (len(reasons) > _MOST_REASONS)
    tested_by = ", ".join(deciding["tested_by"])
    return UseVerdict(
        deciding["use"], verdict, deciding["support"], tested_by, conditions_in_words(worst), "; ".join(told)
    )


def passed_over(number: int) -> str:
    """Of audits from before there were uses."""
    sets = "1 set" if number == 1 else f"{number:,} sets"
    return f"Passed over: {sets} that an earlier release audited without uses. `auditor recheck` redoes them."


def asked_in_words(temperature_K: float | None, pressure_kPa: float | None) -> str:
    """What a user asked for; empty if neither."""
    return " and ".join(f"{value:g} {unit}" for value, unit in ((temperature_K, "K"), (pressure_kPa, "kPa")) if value)


def conditions_in_words(judged: Iterable[_Judged]) -> str:
    """As in "298.15 K and 101.3 kPa"."""
    judged = list(judged)
    kelvins = [round(end, 2) for each in judged if not each["pressure_kPa"] for end in each["temperature_K"]]
    span = [" to ".join(dict.fromkeys(f"{end(kelvins):g}" for end in (min, max))) + " K"] if kelvins else []
    pressures = sorted({each["pressure_kPa"] for each in judged if each["pressure_kPa"]})
    return " and ".join(dict.fromkeys([*span, *(f"{kPa:.4g} kPa" for kPa in pressures)]))

"""Whether a set's activity coefficients at infinite dilution are ones that real liquids have."""

import math
from collections.abc import Iterator, Sequence

from auditor.checks import phrases as words
from auditor.checks.case import Case, Conditional, Conditions, Outcome, once_a_case
from auditor.checks.liquid.conditions import conditions, holds_solid_or_ions
from auditor.checks.liquid.pairs import pair_scans
from auditor.checks.result import Finding, Severity
from auditor.mixture.measured_activities import ln_gamma_inf_suggested
from auditor.study.description import Dataset, Pair
from auditor.study.printed_numbers import pairs_of_zeros

# Data bear out a strong deviation from this size of ln gamma, and then up to this multiple of it.
_STRONG_DEVIATION, _BORNE_OUT = 3.0, 3.0


@once_a_case
def _suggested(case: Case) -> dict[tuple[str, str], list[float]]:
    return {
        pair: [
            value
            for dataset in case.measured
            if set(pair) <= set(dataset.components) and not dataset.traits.coexisting
            for value in _suggested_by(case, dataset, pair)
        ]
        for pair in case.pairs
    }


def _suggested_by(case: Case, dataset: Dataset, pair: tuple[str, str]) -> list[float]:
    if dataset.traits.infinitely_dilute:
        return [math.log(value) for point in dataset.points for value in point.values]
    return ln_gamma_inf_suggested(case.study, dataset, pair, case.parameters.vapour)


def deviates_strongly(case: Case, pair: tuple[str, str]) -> bool:
    """By the set's data alone."""
    return any(abs(value) > _STRONG_DEVIATION for value in _suggested(case)[pair])


def plausible_range(case: Case, pair: tuple[str, str]) -> tuple[float, float]:
    """Of ln gamma at infinite dilution in a pair with no gap: the usual one, or what the set's data demand."""
    strong = [_BORNE_OUT * value for value in _suggested(case)[pair] if abs(value) > _STRONG_DEVIATION]
    ends = [math.log(case.limits.gamma_inf_low), math.log(case.limits.gamma_inf_high), *strong]
    return min(ends), max(ends)


def check_plausibility(case: Case) -> Iterator[Outcome]:
    for zeros in pairs_of_zeros(case.parameters):
        yield from _missing_pair(case, zeros)
    low, high = math.log(case.limits.gamma_inf_low), math.log(case.limits.gamma_inf_high)
    for pair, scan in pair_scans(case).items():
        for at in conditions(case)[pair]:
            values = [(value, t, k) for t in scan.under(at) for k, value in enumerate(scan.ln_gamma_inf.get(t, ()))]
            if too_low := [each for each in values if each[0] < low]:
                yield _implausible(case, pair, at, min(too_low), too_low)
            if too_high := [each for each in values if each[0] > high and not scan.shapes[each[1]].gaps]:
                yield _implausible(case, pair, at, max(too_high), too_high)


def _implausible(
    case: Case,
    pair: tuple[str, str],
    at: Conditions,
    worst: tuple[float, float, int],
    found: Sequence[tuple[float, float, int]],
) -> Conditional:
    (value, temperature, k), limits = worst, case.limits
    temperatures, (least, most) = sorted({each[1] for each in found}), plausible_range(case, pair)
    limit = math.log(limits.gamma_inf_low if value < 0.0 else limits.gamma_inf_high)
    message = (
        f"These parameters give {pair[k]}, infinitely dilute in {pair[1 - k]}, an activity coefficient of "
        f"{words.beside_limit(value, limit, words.exponential)[0]} at {words.kelvin(temperature)}"
    ) + (
        f". Measured ones are hardly ever under {limits.gamma_inf_low:g}."
        if value < 0.0
        else f", and yet mix the pair in all proportions. Real pairs split long before {limits.gamma_inf_high:g}."
    )
    message += words.also_at(temperatures, len(pair_scans(case)[pair].under(at)))
    is_mild = math.log(limits.gamma_inf_absurd) <= value < 0.0
    if least <= value <= most:
        message, is_mild = f"{message} But the set's own data show so strong a deviation.", True
    elif holds_solid_or_ions(case, pair):
        message, is_mild = f"{message} With a solid or ions, such a value may be needed.", True
    else:
        message += " Do not use this pair where that component is dilute."
    evidence = {
        "components": list(pair),
        "solute": pair[k],
        "temperature_K": temperature,
        "temperatures_K": temperatures,
        "ln_gamma_inf": value if math.isfinite(value) else None,
    }
    varies = case.mixture.depends_on_temperature
    severity: Severity | None = "note" if is_mild else None
    return case.conditional("implausible_activity", message, evidence, pair, at, severity, temperature_matters=varies)


def _missing_pair(case: Case, zeros: Pair) -> Iterator[Finding]:
    """Zeros that data have tested are parameters like any others, and so are those of two ions."""
    names = [zeros.i, zeros.j]
    if holds_solid_or_ions(case, names) or any(set(names) <= set(dataset.components) for dataset in case.measured):
        return
    message = f"Every parameter of {zeros.i} + {zeros.j} is zero" + (
        ". In a databank that is a missing pair, not an ideal one: nothing was fitted, and a simulator will not say so."
        if case.study.is_databank
        else ", and no data test that. If the pair is missing from the source, a simulator will not say so."
    )
    severity: Severity | None = None if case.study.is_databank else "note"
    evidence = {"components": names, "missing_pair": True}
    yield case.finding(
        "implausible_activity", message, evidence, about=(), severity=severity, temperature_matters=False
    )

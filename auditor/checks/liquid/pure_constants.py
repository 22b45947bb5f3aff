"""Notes on pure components: rows that their constants miss, and Antoine constants that miss the boiling point."""

from collections.abc import Iterator, Sequence

from auditor.checks import phrases as words
from auditor.checks.case import Case, NotChecked, Outcome, once_a_case
from auditor.checks.pure_points import PurePoint, pure_points
from auditor.checks.result import Finding
from auditor.compounds.lookup import normal_boiling_point
from auditor.mixture.vapour_phase import vapour_pressures_of
from auditor.models.model import ATMOSPHERE_PA
from auditor.study.description import Component, Dataset

_EXTRAPOLATION_ERROR = 0.1  # of the distance from where Antoine's equation was meant to hold


def check_pure_constants(case: Case) -> Iterator[Outcome]:
    for dataset in case.measured:
        missed = [pure for pure in pure_points(case.study, dataset, case.limits) if pure.is_missed]
        for name in dict.fromkeys(pure.component for pure in missed):
            yield _missed_rows(case, dataset, [pure for pure in missed if pure.component == name])
    for outcome in _boiling_points(case).values():
        yield from [outcome] if isinstance(outcome, Finding) else ()
    if unknown := [name for name, outcome in _boiling_points(case).items() if outcome is None]:
        yield NotChecked(
            f"The Antoine constants of {words.listed(unknown)} against a boiling point: none is on record. "
            "A CAS number may help."
        )


def suspect_vapour_pressures(case: Case, dataset: Dataset) -> list[str]:
    """The components whose constants miss their known boiling point or, where none is known, all their pure rows."""
    rows = [pure for own in case.measured if own.traits.boiling for pure in pure_points(case.study, own, case.limits)]

    def is_suspect(name: str) -> bool:
        outcome, missed = _boiling_points(case).get(name), [pure.is_missed for pure in rows if pure.component == name]
        return isinstance(outcome, Finding) or (outcome is None and bool(missed) and all(missed))

    return [name for name in dataset.components if is_suspect(name)]


def _missed_rows(case: Case, dataset: Dataset, missed: Sequence[PurePoint]) -> Finding:
    worst = max(missed, key=lambda pure: abs(pure.point.temperature_K - pure.expected_K))
    point, rows = worst.point, [pure.point.row for pure in missed]
    where = f"its melting point is {words.kelvin(worst.expected_K)}"
    if point.pressure_Pa and dataset.traits.boiling:
        where = f"under that row's {point.pressure_Pa / 1e3:.5g} kPa it boils at {words.kelvin(worst.expected_K)}"
        where += ", and its vapour must be pure" * bool(point.vapour and point.vapour != point.liquids[0])
    message = (
        f'Row {point.row} of dataset "{dataset.id}" has pure {worst.component} at {words.kelvin(point.temperature_K)}, '
        f"but {where}. No parameter affects such a row, so the fault is in the data or the constants. "
        f"The deviations and any re-fit leave out {words.rows(rows)}."
    )
    evidence = {
        "dataset": dataset.id,
        "row": point.row,
        "rows": rows,
        "component": worst.component,
        "temperature_K": point.temperature_K,
        "expected_K": worst.expected_K,
    }
    return case.finding("pure_point_mismatch", message, evidence, about=())


@once_a_case
def _boiling_points(case: Case) -> dict[str, Finding | bool | None]:
    """For each given Antoine equation that the data use: a finding, True if it agrees, None if nothing is known."""
    used: dict[str, list[float]] = {}
    for dataset in case.datasets:
        for component in map(case.study.component, dataset.components if dataset.traits.boiling else ()):
            if (
                component.evaporates
                and component.antoine
                and all(found.key != "antoine" for found in component.looked_up)
            ):
                used.setdefault(component.name, []).extend(point.temperature_K for point in dataset.points)
    return {name: _against_boiling_point(case, case.study.component(name), kelvins) for name, kelvins in used.items()}


def _against_boiling_point(case: Case, component: Component, used_K: Sequence[float]) -> Finding | bool | None:
    known_K, antoine = normal_boiling_point(component.name, component.cas, component.inchikey), component.antoine
    if known_K is None or antoine is None or not component.evaporates:
        return None
    given_K = float(vapour_pressures_of(case.study, [component.name]).boiling_K(ATMOSPHERE_PA)[0])
    beyond = max((antoine.min_K or min(used_K)) - known_K, known_K - (antoine.max_K or max(used_K)), 0.0)
    if abs(given_K - known_K) <= case.limits.boiling_point_K + _EXTRAPOLATION_ERROR * beyond:
        return True
    boils = f"have it boil at {words.kelvin(given_K)}" if given_K > 0.0 else "never have it boil"
    message = (
        f"The Antoine constants of {component.name} {boils} under 1 atm, but it is known to boil at "
        f"{words.kelvin(known_K)}. Check them, their logarithm and their units."
    )
    evidence = {"component": component.name, "temperature_K": given_K, "expected_K": known_K}
    return case.finding("pure_point_mismatch", message, evidence, about=())

"""Where each pair of a set is judged: at the set's temperatures, and along its boiling range at a pressure."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from auditor.checks import phrases as words
from auditor.checks.case import Case, Conditional, Conditions, NotChecked, Outcome, once_a_case
from auditor.checks.liquid.on_record import on_record
from auditor.checks.result import SEVERITIES, Finding
from auditor.compounds.boiling import shipped_antoine
from auditor.equilibrium.binary import BoilingCurve, Gap, isobar
from auditor.equilibrium.gaps import binary_shape
from auditor.literature.expected import ACROSS, Antoine, pressures_of
from auditor.literature.observations import identity
from auditor.mixture.mixture import Mixture
from auditor.models.model import NotEvaluable

_Pair = tuple[str, str]


def holds_solid_or_ions(case: Case, pair: Sequence[str]) -> bool:
    """The limits come from liquids. A melt far under its melting point is a fiction, and ions attract strongly."""
    components = map(case.study.component, pair)
    return any(each.name in case.solutes or each.ions or each.charge for each in components)


def antoine_of(case: Case, names: Sequence[str]) -> Antoine | None:
    """The study's own constants, or else the shipped ones. None unless all evaporate and have some."""
    found = []
    for each in map(case.study.component, names):
        own = each.antoine and (each.antoine.a, each.antoine.b, each.antoine.c)
        if not each.evaporates or (constants := own or shipped_antoine(identity(each))) is None:
            return None
        found.append(constants)
    return tuple(found)


@once_a_case
def conditions(case: Case) -> dict[_Pair, list[Conditions]]:
    """For each pair its temperatures, and then its boiling range if it has one."""
    return {pair: list(_of_pair(case, pair)) for pair in case.pairs}


def _of_pair(case: Case, pair: _Pair) -> Iterator[Conditions]:
    assumed = case.temperatures.assumed
    pressure_Pa = case.pressure_Pa or (1e3 * case.limits.assumed_pressure_kPa if assumed else None)
    curve = _boiling_curve(case, pair, pressure_Pa) if pressure_Pa else None
    yield Conditions(tuple(case.temperatures_of(pair)), not (assumed and case.pressure_Pa and curve), assumed)
    if curve:
        kelvins = curve.temperature_K.round(2).tolist()
        # Two liquids boil at the foot of the range, if anywhere.
        checked = {min(kelvins[1:-1]), kelvins[len(kelvins) // 2]}
        yield Conditions(tuple(sorted(checked)), True, not case.pressure_Pa, pressure_Pa, (min(kelvins), max(kelvins)))


def _boiling_curve(case: Case, pair: _Pair, pressure_Pa: float) -> BoilingCurve | None:
    """That of the best estimate, so that all sets of a pair meet the same conditions; else the set's own."""
    record, curve = on_record(case).get(pair), None
    names = record.names if record else pair
    if holds_solid_or_ions(case, pair) or (constants := antoine_of(case, names)) is None:
        return None
    pressures = pressures_of(constants)
    if not pressures.boiling_K(pressure_Pa).min() >= case.limits.coldest_boiling_K:
        return None
    if record and (expected := record.facts.expected.isobar(constants, pressure_Pa)) and expected.pressure.is_known:
        return expected.curve
    with suppress(NotEvaluable):  # the check of the parameters reports it
        curve = isobar(
            case.mixture.of_binary(names),
            pressures,
            ACROSS,
            pressure_Pa,
            lambda kelvin: widest_gap(case.mixture, names, kelvin),
        )
    return curve or isobar(lambda x, _: 0.0 * x[:, None].repeat(2, axis=1), pressures, ACROSS, pressure_Pa)


def widest_gap(mixture: Mixture, names: _Pair, temperature_K: float) -> Gap | None:
    """The set's, in x of the first named. Raises NotEvaluable."""
    gaps = [gap.x for gap in binary_shape(mixture.of(names, temperature_K)).gaps]
    return max(((low, high) for low, high in gaps), key=lambda gap: gap[1] - gap[0], default=None)


def counted_temperatures(case: Case, pair: _Pair) -> list[float]:
    """Those at which a fault decides the verdict. Ions have no conditions of their own."""
    if pair not in conditions(case):
        return case.temperatures_of(pair)
    return sorted({kelvin for at in conditions(case)[pair] if at.counts for kelvin in at.temperatures_K})


def all_counted_temperatures(case: Case) -> list[float]:
    return (
        sorted({kelvin for pair in case.pairs for kelvin in counted_temperatures(case, pair)}) or case.temperatures.all
    )


def in_words(at: Conditions) -> str:
    if at.pressure_Pa:
        return f"at {words.pressure(at.pressure_Pa / 1e3)}"
    return words.at_or_across(at.temperatures_K[0], at.temperatures_K[-1])


def why_not_boiled(case: Case, pair: _Pair) -> str | None:
    """At the pressure that is stated."""
    if not case.pressure_Pa or len(conditions(case)[pair]) > 1 or holds_solid_or_ions(case, pair):
        return None
    if unknown := [name for name in pair if antoine_of(case, [name]) is None]:
        return f"no vapour pressure is on record for {words.listed(unknown)}; give `antoine` in a study file"
    return f"one of them boils under {case.limits.coldest_boiling_K:g} K there, or not at all"


def check_conditions(case: Case) -> Iterator[Outcome]:
    for pair in case.pairs:
        if case.pressure_Pa and (why := why_not_boiled(case, pair)):
            yield NotChecked(
                f"The distillation of {' + '.join(pair)} at {words.pressure(case.pressure_Pa / 1e3)}: {why}. "
                f"The pair was judged {in_words(conditions(case)[pair][0])}."
            )


def weighed(case: Case, outcomes: Iterable[Outcome]) -> list[Finding]:
    """The findings, each as grave as its conditions let it be."""
    outcomes = list(outcomes)
    worst: dict[Conditions, int] = {}
    for one in (each for each in outcomes if isinstance(each, Conditional)):
        worst[one.at] = max(worst.get(one.at, 0), SEVERITIES.index(one.finding.severity))
    findings = []
    for each in outcomes:
        if isinstance(each, Finding):
            findings.append(each)
        elif isinstance(each, Conditional):
            own = conditions(case)[each.pair]
            fails_both = len(own) == 2 and all(worst.get(at) == SEVERITIES.index("inconsistent") for at in own)
            findings.append(_weighed(each, own, fails_both))
    return findings


def _weighed(each: Conditional, own: Sequence[Conditions], fails_both: bool) -> Finding:
    finding = each.finding
    if finding.severity == "note":
        return finding
    if not each.at.counts:
        message = f"{finding.message} The verdict is for distillation {in_words(own[-1])}, so this is only a note."
        return replace(finding, severity="note", message=message)
    if finding.severity == "inconsistent" and each.at.is_assumed and each.temperature_matters and not fails_both:
        assumed = "the pressure" if each.at.pressure_Pa else "the temperature"
        message = f"{finding.message} This is only doubtful because it rests on an assumption: {assumed}."
        return Finding(finding.code, "doubtful", message, finding.evidence | {"rests_on_assumption": True})
    return finding

"""One set under audit: what every check is given, and how a check states a finding."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from typing import Any, TypeVar, cast

from auditor.checks.ideal_vapour import dimers_of_nothing, poor_vapour_of
from auditor.checks.looked_up import ASK, OF_SOLIDS, OF_VAPOURS, is_simulators_own, named, taken_from
from auditor.checks.phrases import kelvin, listed, pressure
from auditor.checks.policy import DEFAULT_SEVERITIES, Limits, Policy
from auditor.checks.pure_points import without_missed_pure_rows
from auditor.checks.result import Finding, Reading, Severity, Verdict
from auditor.checks.suspect_rows.screening import screened
from auditor.checks.temperatures import BELOW_MELTING_K, MAP_STEP_K, steps_across, temperatures_of
from auditor.compounds.looked_up import LookedUp
from auditor.equilibrium.stability import ProofLimits
from auditor.mixture.mixture import Mixture
from auditor.mixture.sle import solid
from auditor.study.description import Dataset, ParameterSet, Study
from auditor.study.fingerprint import related_datasets
from auditor.study.kinds import Kind
from auditor.study.needs import keys_of_vapour, lacking_for

_Value = TypeVar("_Value")
_Row = TypeVar("_Row")

_ATTRIBUTES = {"molar_volume_cm3_mol": "molar_volume_m3_mol"}
_OF_SOLVENTS_WITH_SALT = ("density", "permittivity", "critical")
_RESTING_ON_THE_SOLID = ("poor_fit", "not_reproduced", "several_solubilities")


@dataclass(frozen=True)
class NotChecked:
    sentence: str


@dataclass(frozen=True, eq=False)
class Conditions:
    """Where one pair is judged: at some temperatures, or along its boiling range at a pressure."""

    temperatures_K: tuple[float, ...]  # at which the shape of gM/RT is checked
    counts: bool  # a fault here decides the verdict; otherwise it is a note
    is_assumed: bool
    pressure_Pa: float | None = None
    boiling_K: tuple[float, float] | None = None  # the range at that pressure


@dataclass(frozen=True)
class Conditional:
    """A finding on one pair, as grave as it is where it holds. `weighed` says what it means for the set."""

    finding: Finding
    pair: tuple[str, str]
    at: Conditions
    temperature_matters: bool = True


Outcome = Finding | Conditional | NotChecked
Check = Callable[["Case"], Iterable[Outcome]]


class Case:
    def __init__(
        self,
        study: Study,
        parameters: ParameterSet,
        policy: Policy,
        temperature_K: float | None = None,
        pressure_kPa: float | None = None,
        *,
        with_suspect_rows: bool = False,
    ) -> None:
        self.printed = study
        if not with_suspect_rows:
            study = screened(study, related_datasets(study, parameters), policy.limits)
        self.study, self.parameters, self.policy, self.limits = study, parameters, policy, policy.limits
        self.requested_K, self.requested_kPa = temperature_K, pressure_kPa
        is_asked = bool(temperature_K or pressure_kPa)  # what the user asks for replaces all that the set states
        stated_kPa = pressure_kPa if is_asked else parameters.pressure_kPa
        self.pressure_Pa = stated_kPa and 1e3 * stated_kPa
        self.mixture = Mixture(study, parameters)
        self.proof_limits = proof_limits_of(self.limits)
        claimed = [study.dataset(dataset_id) for dataset_id in parameters.datasets]
        self.lacking = {
            dataset.id: wanted for dataset in claimed if (wanted := lacking_for(study, dataset, parameters.vapour))
        }
        self.datasets = [dataset for dataset in claimed if dataset.id not in self.lacking]
        self.measured = [dataset for dataset in self.datasets if not dataset.calculated]
        limited = [] if is_asked else [pair for pair in parameters.pairs if pair.temperature_K]
        self._limits = {frozenset((pair.i, pair.j)): pair.temperature_K for pair in limited if pair.temperature_K}
        ends = [*(parameters.temperature_K or ()), *chain(*self._limits.values())]
        ends = [temperature_K] if temperature_K else [] if is_asked else ends
        stated = (min(ends), max(ends)) if ends else None
        self.temperatures = temperatures_of(stated, study, self.datasets, self.limits)
        unseen = {frozenset((pair.i, pair.j)) for pair in parameters.pairs if pair.missing == "databank"}
        self.pairs = [pair for pair in combinations(self.mixture.molecules, 2) if frozenset(pair) not in unseen]
        # These are judged over the limits of other pairs, which nobody claimed for them.
        has_only_limits = self._limits and not (parameters.temperature_K or self.datasets)
        self._unlimited = [pair for pair in self.pairs if has_only_limits and frozenset(pair) not in self._limits]
        self.solutes = list(dict.fromkeys(dataset.solute for dataset in self.datasets if dataset.solute))
        self._boiling = [dataset for dataset in self.datasets if dataset.traits.boiling]
        self._computed: dict[Callable[[Case], object], object] = {}

    def temperatures_of(self, pair: tuple[str, str]) -> list[float]:
        """The set's, within the pair's own limits if it has any. Those of the data are always checked."""
        if (limits := self._limits.get(frozenset(pair))) is None:
            return self.temperatures.all
        within = (kelvin for kelvin in self.temperatures.all if limits[0] <= kelvin <= limits[1])
        return sorted({*limits, *within, *self.temperatures.of_data, *self.temperatures.boiling})

    def mapped_temperatures(self, names: Sequence[str]) -> list[float]:
        """Where the limits of all their pairs overlap; if they never do, midway between them."""
        limits = [found for pair in combinations(names, 2) if (found := self._limits.get(frozenset(pair)))]
        if not limits:
            return self.temperatures.mapped
        low, high = max(each[0] for each in limits), min(each[1] for each in limits)
        shared = steps_across(low, high, MAP_STEP_K) if low <= high else [0.5 * (low + high)]
        return sorted({*shared, *self.temperatures.of_liquid_data})

    def datasets_of(self, kind: Kind) -> list[Dataset]:
        return [dataset for dataset in self.datasets if dataset.kind == kind.name]

    def measured_of(self, kind: Kind) -> list[Dataset]:
        return [dataset for dataset in self.measured if dataset.kind == kind.name]

    def answerable(self, dataset: Dataset) -> Dataset:
        """Without the rows that a set cannot answer for. There may be none left."""
        return dataset if dataset.calculated else without_missed_pure_rows(self.study, dataset, self.limits)

    def answerable_rows(self, dataset: Dataset, rows: Sequence[_Row]) -> list[_Row]:
        """Of results that follow the dataset's rows."""
        kept = {point.row for point in self.answerable(dataset).points}
        return [row for point, row in zip(dataset.points, rows, strict=True) if point.row in kept]

    def liquidus_temperatures(self, solute: str) -> list[float]:
        """From the lowest temperature of the set up to the melting point."""
        top = solid(self.study, solute).melting_K - BELOW_MELTING_K
        steps = steps_across(min(self.temperatures.all[0], top), top, self.limits.temperature_step_K)
        return sorted({*steps, *(t for t in self.temperatures.of_data if t < top)})

    def judged_by_solubility(self, names: Sequence[str]) -> bool:
        """They hold a solute, and no other kind of data shows them as liquids: a gap may be under the solid."""
        liquid_data = (dataset for dataset in self.datasets if not dataset.traits.saturated)
        return any(name in self.solutes for name in names) and not any(
            set(names) <= set(dataset.components) for dataset in liquid_data
        )

    def finding(
        self,
        code: str,
        message: str,
        evidence: dict[str, Any],
        *,
        about: Sequence[str],
        severity: Severity | None = None,
        temperature_matters: bool = True,
        vapour: Dataset | None = None,
        suspect: Sequence[str] = (),
        is_conditional: bool = False,
    ) -> Finding:
        """`about` names the components whose properties the finding rests on; `vapour`, the data whose vapour.

        `suspect` are those whose vapour pressures are in doubt.
        """
        chosen = self.policy.severities.get(code) or severity or DEFAULT_SEVERITIES[code]
        is_unstated = self.temperatures.assumed and not (is_conditional or self.pressure_Pa)
        assumed = ["the temperature"] if temperature_matters and is_unstated else []
        if temperature_matters and (unlimited := self._without_limits(about)):
            assumed.append(f"the temperature, as no limits are given for {unlimited}")
        values = self.looked_up_for(about, vapour=vapour is not None, solid=code in _RESTING_ON_THE_SOLID)
        assumed += [named(values)] if values else []
        if vapour and self._assumes_ideal_vapour(vapour):
            assumed.append("an ideal vapour")
        if suspect:
            assumed.append(f"the vapour pressure of {listed(suspect)}, which misses a pure point")
        if self.parameters.reading == "assumed":
            assumed.append("our reading of the source")
        is_open = not is_simulators_own(chain(*values.values()))
        if assumed and chosen == "inconsistent":
            chosen, evidence = "doubtful", evidence | {"rests_on_assumption": True}
            message += f" This is only doubtful because it rests on an assumption: {', and '.join(assumed)}."
        elif is_open and chosen == "doubtful":
            message += f" This rests on an assumption: {named(values)}."
        if is_open and chosen == "doubtful":
            message += f" {ASK}"
        return Finding(code, chosen, message, evidence)

    def conditional(
        self,
        code: str,
        message: str,
        evidence: dict[str, Any],
        pair: tuple[str, str],
        at: Conditions,
        severity: Severity | None,
        *,
        about: Sequence[str] | None = None,
        temperature_matters: bool = True,
    ) -> Conditional:
        """A finding on one pair under some conditions."""
        finding = self.finding(
            code,
            message,
            evidence | ({"pressure_kPa": at.pressure_Pa / 1e3} if at.pressure_Pa else {}),
            about=pair if about is None else about,
            severity=severity,
            temperature_matters=temperature_matters and not at.pressure_Pa,
            is_conditional=True,
        )
        return Conditional(finding, pair, at, temperature_matters)

    def with_other(self, study: Study, parameters: ParameterSet) -> "Case":
        """Under the same policy, and what the user asked for."""
        return Case(study, parameters, self.policy, self.requested_K, self.requested_kPa)

    def _without_limits(self, names: Sequence[str]) -> str:
        pairs = [" + ".join(pair) for pair in self._unlimited if set(pair) <= set(names)]
        return listed(pairs) if pairs else ""

    def looked_up_for(self, names: Sequence[str], *, vapour: bool, solid: bool) -> dict[str, list[LookedUp]]:
        """What a result on these components rests on, by whether their vapour or their solid plays a part."""
        beside_the_point = (*(() if vapour else OF_VAPOURS), *(() if solid else OF_SOLIDS))
        found = {
            name: [value for value in self.looked_up.get(name, ()) if value.key not in beside_the_point]
            for name in (*names, *self.study.species(names))
        }
        return {name: values for name, values in found.items() if values}

    def poor_vapour(self, dataset: Dataset) -> str | None:
        """A sentence, if the set's vapour does not suit these data."""
        return poor_vapour_of(self.study, self.parameters.vapour, dataset, self.limits)

    def _assumes_ideal_vapour(self, dataset: Dataset) -> bool:
        """A vapour that the set states is no assumption, however poor: the set claims to fit with it."""
        if self.parameters.vapour is None:
            return self.poor_vapour(dataset) is not None
        return dimers_of_nothing(self.study, self.parameters) is not None

    def assumptions(self) -> list[str]:
        sentences = []
        if self.temperatures.assumed and not self.pressure_Pa:
            assumed = kelvin(self.limits.assumed_temperature_K)
            sentences.append(f"The set gives no temperature and has no data, so {assumed} was assumed.")
        if unlimited := self._without_limits(self.mixture.molecules):
            span = " to ".join(dict.fromkeys(map(kelvin, (self.temperatures.all[0], self.temperatures.all[-1]))))
            sentences.append(f"No temperature limits are given for {unlimited}, so the other pairs' were used: {span}.")
        if self.requested_K is not None and self.parameters.temperature_K not in (
            None,
            (self.requested_K,) * 2,
        ):
            sentences.append(f"As asked, {kelvin(self.requested_K)} replaced the temperature that the set states.")
        if self.requested_kPa and self.parameters.temperature_K and not self.requested_K:
            asked = pressure(self.requested_kPa)
            sentences.append(f"As asked, boiling at {asked} replaced the temperature that the set states.")
        vapours = [self.poor_vapour(dataset) for dataset in self._boiling]
        vapours += [dimers_of_nothing(self.study, self.parameters)] if self._boiling else []
        sentences += [
            sentence for name in self.parameters.components for sentence in self.study.component(name).assumed
        ]
        if self.parameters.reading == "assumed":
            sentences.append(self.parameters.reading_note or "The reading of the parameters is assumed.")
        return sentences + self.looked_up_sentences() + [sentence for sentence in vapours if sentence]

    def reading(self, verdict: Verdict) -> Reading:
        """Looked-up values make it assumed, unless the set is inconsistent whatever they are."""
        if self.parameters.reading in ("confirmed", "assumed"):
            return self.parameters.reading
        is_open = not is_simulators_own(chain(*self.looked_up.values()))
        return "assumed" if is_open and verdict != "inconsistent" else "stated"

    def looked_up_sentences(self) -> list[str]:
        return [taken_from(name, found) for name, values in self.looked_up.items() for found in values]

    @cached_property
    def looked_up(self) -> dict[str, list[LookedUp]]:
        """Those that this set uses. A molar mass is a fact."""
        of_all = {*self.mixture.pure, *(_OF_SOLVENTS_WITH_SALT if self.mixture.salts else ())}
        assumed = {}
        for component in map(self.study.component, self.mixture.index):
            used = of_all | set(OF_SOLIDS if component.name in self.solutes else ())
            used |= {"antoine", *keys_of_vapour(component, self.parameters.vapour)} if self._boiling else set()
            assumed[component.name] = [v for v in component.looked_up if _ATTRIBUTES.get(v.key, v.key) in used]
        return assumed


def once_a_case(compute: Callable[[Case], _Value]) -> Callable[[Case], _Value]:
    """For equilibria that several checks read."""

    def remembered(case: Case) -> _Value:
        if compute not in case._computed:
            case._computed[compute] = compute(case)
        return cast(_Value, case._computed[compute])

    return remembered


def proof_limits_of(limits: Limits) -> ProofLimits:
    return ProofLimits(float(limits.tpd_tolerance), int(limits.proof_cells))

"""Whether a set with no data may be replaced. It was once fitted to something, so it is evidence too."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from auditor.checks import phrases as words
from auditor.checks.audit import audit_of
from auditor.checks.case import Case, Conditions
from auditor.checks.liquid.conditions import antoine_of, conditions, in_words, widest_gap
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import OnRecord, on_record
from auditor.checks.literature.against_estimate import KINDS_OF, against_estimate, boils_at, compared_with
from auditor.checks.literature.wording import quantity
from auditor.checks.result import USE_WORDS, Comparison, Finding, UseName
from auditor.literature.estimate import BAND
from auditor.literature.expected import pressures_of
from auditor.literature.facts import PairFacts
from auditor.literature.targets import fitted_targets
from auditor.models.model import NotEvaluable
from auditor.study.description import ParameterSet
from auditor.study.printed_numbers import pairs_of_zeros

OLD_SET = "the set that it replaces"
_ABSURD = (
    *("extreme_parameter", "implausible_activity", "not_evaluable", "conflicting_parameters"),
    *("multiple_gaps", "extra_double_tangent"),
)
_OF_THE_REAL_GAP = ("false_split", "missing_split")  # these rest on a paper, or on the study's own word
# A new set may be this much further from the estimate, however uncertain that is.
_MOST_LOST = {"bubble_pressure": 0.012, "relative_volatility": 0.06}
_MOST_LOST_AT_AN_END = 0.35  # in ln gamma
_MOST_MOVED, _MOST_WIDENED = 0.04, 0.1  # an azeotrope and a gap, in x


class OldSet:
    """Of two components."""

    def __init__(self, case: Case) -> None:
        self.case, (self.pair,) = case, case.pairs
        self.audit = audit_of(case)
        self.faults = [each for each in self.audit.findings if each.severity != "note"]
        self.is_missing = bool(case.parameters.pairs[0].missing or list(pairs_of_zeros(case.parameters)))
        self.is_absurd = any(each.code in _ABSURD for each in self.faults)

    def reason_to_keep(self) -> str | None:
        """A prediction may fill a missing pair or replace an absurd one, and nothing else."""
        if self.is_missing or self.is_absurd or self._is_refuted():
            return None
        if any(each.evidence.get("sources") for each in self.faults):
            return "It is kept, since only one source speaks against it, and the prediction bears it out."
        if self.faults:
            return (
                "It is kept, since no measurement speaks against it, and a prediction is no ground to replace a set "
                "that may have been fitted to data."
            )
        is_tested = self.audit.support == "literature"
        return (
            None if is_tested else "It is kept, since it passes, and no measurement says that another would be better."
        )

    def _is_refuted(self) -> bool:
        """By measurement."""
        return any(each.code in _OF_THE_REAL_GAP for each in self.faults) or any(
            each.sources and not each.agrees and not self._serves(at, use)
            for at in conditions(self.case)[self.pair]
            if at.counts
            for use, kinds in KINDS_OF.items()
            for each in against_estimate(self.case, self.pair, at)
            if each.kind in kinds
        )

    @staticmethod
    def is_at(finding: Finding, at: Conditions) -> bool:
        return bool(finding.evidence.get("pressure_kPa")) == bool(at.pressure_Pa)

    @cached_property
    def record(self) -> OnRecord:
        """All the evidence on the pair, with the set's own bubble pressures unless measurement faults those."""
        record = on_record(self.case)[self.pair]
        whole, at = record.facts, conditions(self.case)[self.pair][-1]
        constants, targets = antoine_of(self.case, record.names), []
        if constants and self._serves(at, "distillation"):
            kelvin = at.temperatures_K[len(at.temperatures_K) // 2]
            boiling = whole.expected.isobar(constants, at.pressure_Pa) if at.pressure_Pa else None
            if not at.pressure_Pa and boils_at(self.case, constants, kelvin):
                boiling = whole.expected.isotherm(constants, kelvin)
            with suppress(NotEvaluable):  # then it is no evidence
                own = [self.case.mixture.of_binary(record.names)]
                targets = fitted_targets(own, boiling.curve, OLD_SET) if boiling else []
        facts = PairFacts(whole.pair, whole.observations, [*whole.fitted, *targets]) if targets else whole
        return replace(record, facts=facts)

    def _serves(self, at: Conditions, use: UseName) -> bool:
        """Its values are not known to be wrong for that use. Those of an absurd set must be seen to be right."""
        made = [each for each in against_estimate(self.case, self.pair, at) if each.kind in KINDS_OF[use]]
        if self.is_missing or self.is_absurd:
            return not self.is_missing and bool(made) and all(each.agrees for each in made)
        return all(each.agrees or not each.sources or self._is_as_predicted(at, each) for each in made)

    def _is_as_predicted(self, at: Conditions, missed: Comparison) -> bool:
        """Then one source stands against both the set and the prediction."""
        record = on_record(self.case)[self.pair]
        alone = replace(record, facts=PairFacts(record.facts.pair, (), ()))
        made = compared_with(self.case, self.pair, alone, at) if len(missed.sources) == 1 else []
        alike = [each for each in made if (each.kind, each.solute) == (missed.kind, missed.solute)]
        return bool(alike) and all(each.agrees and 2.0 * (each.miss or 0.0) < (missed.miss or 0.0) for each in alike)

    def harm_of(self, parameters: ParameterSet) -> str | None:
        """What a new set would make worse, to follow "it would"; None if nothing."""
        if self.is_missing:
            return None
        new = self._in_its_place(parameters)
        return next((harm for at in conditions(self.case)[self.pair] for harm in self._harms(new, at)), None) or next(
            self._verdicts_lost(new), None
        )

    def pressure_miss(self, parameters: ParameterSet) -> float:
        """Of a new set, in ln P."""
        made = compared_with(
            self._in_its_place(parameters), self.pair, self.record, conditions(self.case)[self.pair][-1]
        )
        return max((each.miss or 0.0 for each in made if each.kind == "bubble_pressure"), default=0.0)

    def _in_its_place(self, parameters: ParameterSet) -> Case:
        old = self.case.parameters
        stated = replace(parameters, temperature_K=old.temperature_K, pressure_kPa=old.pressure_kPa)
        return self.case.with_other(self.case.study, stated)

    def _harms(self, new: Case, at: Conditions) -> Iterator[str]:
        before, after = (
            {(each.kind, each.solute, None if at.pressure_Pa else each.temperature_K): each for each in made}
            for made in (compared_with(case, self.pair, self.record, at) for case in (self.case, new))
        )
        passed = {each.use for each in self.audit.uses if not each.reasons}
        # A false split does not make its bubble pressures worthless, so those are guarded though the use fails.
        for use in (use for use in KINDS_OF if use in {"distillation", *passed} and self._serves(at, use)):
            for key, new_one in after.items():
                alike = [each for each in before.values() if each.kind == new_one.kind]
                if new_one.kind in KINDS_OF[use] and key in before and _is_worse(new_one, before[key], alike):
                    yield f"be further off in {quantity(new_one)} {in_words(at)}"
        if at.boiling_K:
            yield from self._dilute_ends_lost(new, at)
        if not self.is_absurd:
            yield from self._gap_changes(new, at)
        is_measured = any(each.sources for each in against_estimate(self.case, self.pair, at) if each.x is not None)
        if not is_measured and self._serves(at, "distillation"):
            for key in (key for key in {**before, **after} if key[0] == "azeotrope"):
                had, has = (key in made and made[key].calculated is not None for made in (before, after))
                if had != has:
                    yield f"{'remove' if had else 'add'} an azeotrope {in_words(at)}, with no measurement for that"

    def _dilute_ends_lost(self, new: Case, at: Conditions) -> Iterator[str]:
        """A mean across x hides them, and a column's purity turns on them."""
        record, constants = on_record(self.case)[self.pair], antoine_of(self.case, self.record.names)
        boiling_K = pressures_of(constants).boiling_K(at.pressure_Pa).tolist() if constants and at.pressure_Pa else []
        for solute, kelvin in enumerate(boiling_K[::-1]):
            expected = record.facts.expected.ln_gamma_inf(kelvin, solute)
            with suppress(NotEvaluable):  # the old set, which then has no value to keep
                values = (case.mixture.of(record.names, kelvin).ln_gamma_inf()[solute] for case in (self.case, new))
                before, after = (abs(value - expected.values[0]) for value in values)
                if expected.sources and after > before + max(BAND * expected.uncertainties[0], _MOST_LOST_AT_AN_END):
                    yield f"be further off in the activity coefficient of dilute {record.names[solute]} {in_words(at)}"

    def _gap_changes(self, new: Case, at: Conditions) -> Iterator[str]:
        known, estimate = knowledge(self.case)[self.pair], on_record(self.case)[self.pair].facts.estimate
        for kelvin in sorted({at.temperatures_K[0], at.temperatures_K[-1]}):
            with suppress(NotEvaluable):  # the old set, which then has no gap to keep
                gaps = [widest_gap(case.mixture, self.pair, kelvin) for case in (self.case, new)]
                before, after = (gap[1] - gap[0] if gap else 0.0 for gap in gaps)
                fact = known.fact_at(kelvin)
                # Measured activity coefficients may settle it, where nobody looked for a second liquid.
                follows = fact and not fact.is_marginal and estimate.least_curvature(kelvin).sources and fact.mixing
                mixing, where = known.expected_at(kelvin) or follows, f"at {words.kelvin(kelvin)}"
                is_false = any(each.code == "false_split" for each in self.audit.findings)  # there or elsewhere
                if before and not after and mixing != "miscible" and not is_false:
                    yield f"close a gap {where}, with no measurement for that"
                elif after > (before and before + _MOST_WIDENED) and mixing != "partial":
                    yield f"{'widen' if before else 'open'} a gap {where}, with no measurement for that"

    def _verdicts_lost(self, new: Case) -> Iterator[str]:
        served = {(each.use, each.pressure_kPa) for each in self.audit.uses if not (each.counts or each.reasons)}
        for each in audit_of(new).uses if served else ():
            if (each.use, each.pressure_kPa) in served and each.reasons:
                yield f"fail for {USE_WORDS[each.use]} {words.at_or_across(*each.temperature_K)} ({each.reasons[0]})"


def _is_worse(new: Comparison, old: Comparison, alike: Sequence[Comparison]) -> bool:
    """A set serves as well as its worst value of a kind does. `alike` are all those of the old one."""
    if new.kind == "azeotrope":
        x, before, after = new.expected, old.calculated, new.calculated
        if isinstance(x, float) and isinstance(before, float):
            return not isinstance(after, float) or abs(after - x) > abs(before - x) + _MOST_MOVED
        return False
    allowed = min(BAND * (old.uncertainty or 0.0), _MOST_LOST.get(new.kind, float("inf")))
    return (new.miss or 0.0) > max(each.miss or 0.0 for each in alike) + allowed

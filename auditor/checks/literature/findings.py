"""The findings on a set's values: where it misses the best estimate, and notes on other facts that it misses."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from auditor.checks import phrases as words
from auditor.checks.case import Case, Conditional, Conditions, NotChecked, Outcome
from auditor.checks.liquid.conditions import antoine_of, conditions
from auditor.checks.liquid.miscibility import knowledge
from auditor.checks.liquid.on_record import on_record
from auditor.checks.literature._comparing import comparisons
from auditor.checks.literature.against_estimate import against_estimate, binds, severity_of
from auditor.checks.literature.wording import against_estimate_in_words, sentence
from auditor.checks.result import Comparison, Finding, share_of_limit
from auditor.compounds.registry import is_identified
from auditor.literature.facts import NEAR_K
from auditor.literature.observations import identity
from auditor.literature.summary import unknown_name

_Pair = tuple[str, str]
_MOST_SENTENCES = 3
_LEFT_OUT_OF_EVIDENCE = ("agrees", "at_own_temperature", "is_grave")


def check_literature(case: Case) -> Iterator[Outcome]:
    if not case.measured:
        yield from _unknown_names(case)
    for pair in on_record(case):
        yield from _statement_contradicted(case, pair)
        judged = [at for at in conditions(case)[pair] if not case.measured or binds(case, at)]
        found = [each for at in judged for each in _mismatches(case, pair, at)]
        yield from found or _other_facts_missed(case, pair)


def comparisons_of(case: Case) -> list[Comparison]:
    """With each fact, and with the prediction where nothing measured bears on a dilute end."""
    found = []
    for pair, compared in comparisons(case).items():
        estimated = against_estimate(case, pair, conditions(case)[pair][0])
        predicted = {each.solute: each for each in estimated if each.kind == "gamma_inf" and not each.sources}
        found += [*(each.shown for each in compared), *predicted.values()]
    return found


def _unknown_names(case: Case) -> Iterator[NotChecked]:
    untested = {name for pair, record in on_record(case).items() if not record.facts.observations for name in pair}
    for name in case.mixture.molecules:
        if name in untested and not is_identified(identity(case.study.component(name))):
            yield NotChecked(f"The literature: {unknown_name(name, case.study.component(name).cas)}")


def _mismatches(case: Case, pair: _Pair, at: Conditions) -> Iterator[Conditional]:
    off = [each for each in against_estimate(case, pair, at) if not each.agrees]
    off.sort(key=lambda each: (not each.is_grave, -share_of_limit(each)))
    for code, is_measured in (("literature_mismatch", True), ("prediction_mismatch", False)):
        if alike := [each for each in off if bool(each.sources) == is_measured]:
            message = against_estimate_in_words(_worst_of_each(alike))
            yield case.conditional(code, message, _evidence(alike[0]), pair, at, severity_of(case, alike[0]))


def _worst_of_each(off: Sequence[Comparison]) -> list[Comparison]:
    """`off` has the worst first."""
    worst: dict[tuple[str, str | None], Comparison] = {}
    for each in off:
        worst.setdefault((each.kind, each.solute), each)
    return list(worst.values())[:_MOST_SENTENCES]


def _evidence(each: Comparison) -> dict[str, object]:
    return {key: value for key, value in asdict(each).items() if key not in _LEFT_OUT_OF_EVIDENCE}


def _other_facts_missed(case: Case, pair: _Pair) -> Iterator[Finding]:
    """A note on what not to use the set for."""
    known = knowledge(case)[pair]
    judged = {"mixing", "gamma_inf", "solubility", "excess_gibbs", *(["azeotrope"] if antoine_of(case, pair) else [])}
    missed = [each for each in comparisons(case)[pair] if each.shown.agrees is False and each.shown.sources]
    is_split_faulted = any(each.shown.kind == "mixing" and each.shown.at_own_temperature for each in missed)
    off = [
        each.shown
        for each in sorted(missed, key=lambda each: (not each.shown.at_own_temperature, -each.miss.size))
        if each.shown.kind != "mixing" or not (is_split_faulted or known.fact_at(each.shown.temperature_K) is None)
        if case.measured or not each.shown.at_own_temperature or each.shown.kind not in judged
    ]
    if not (beside := conditions(case)[pair][0]).counts:  # its other uses speak for these already
        off = [each for each in off if abs(each.temperature_K - beside.temperatures_K[0]) > NEAR_K]
    if off:
        message = " ".join(map(sentence, _worst_of_each(off))) + _what_not_for(case, off)
        yield case.finding("literature_mismatch", message, _evidence(off[0]), about=pair, severity="note")


def _what_not_for(case: Case, off: Sequence[Comparison]) -> str:
    if not any(each.at_own_temperature for each in off):
        return " The set should not be used at that temperature."
    if all(each.kind == "excess_enthalpy" for each in off if each.at_own_temperature):
        return " Do not use the set for heats of mixing, or far from its temperatures."
    return f" The set {'answers for its own data, but ' * bool(case.measured)}should not be used for that."


def _statement_contradicted(case: Case, pair: _Pair) -> Iterator[Finding]:
    known = knowledge(case)[pair]
    for kelvin in case.temperatures.all if known.facts and known.statements else ():
        stated, fact = known.stated_at(kelvin), on_record(case)[pair].facts.mixing_at(kelvin)
        if stated and fact and fact.is_sure and fact.mixing != stated:
            said, found = ("miscible", "splits") if stated == "miscible" else ("only partly miscible", "mixes")
            message = (
                f"The study states that {pair[0]} and {pair[1]} are {said}, and the audit follows it. But the pair "
                f"{found} at {words.kelvin(kelvin)} by {words.papers(fact.sources)}. Check the statement."
            )
            evidence = {
                "components": list(pair),
                "temperature_K": kelvin,
                "stated": stated,
                "sources": list(fact.sources),
            }
            yield case.finding("statement_contradicted", message, evidence, about=())
            return

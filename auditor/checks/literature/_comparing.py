"""Every comparison of a set's pairs with the facts, one by one."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

from auditor.checks.case import Case, once_a_case
from auditor.checks.liquid.conditions import conditions, holds_solid_or_ions
from auditor.checks.liquid.on_record import OnRecord, on_record
from auditor.checks.liquid.pairs import pair_scans, shape_of
from auditor.checks.literature._quantities import Miss, miss_of
from auditor.checks.literature.against_estimate import rounded
from auditor.checks.result import Comparison
from auditor.literature.facts import NEAR_K, Fact
from auditor.literature.mixing import MixingFact
from auditor.models.model import NotEvaluable


@dataclass(frozen=True)
class Compared:
    shown: Comparison
    miss: Miss


@once_a_case
def comparisons(case: Case) -> dict[tuple[str, str], list[Compared]]:
    return {pair: list(_of_pair(case, pair, record)) for pair, record in on_record(case).items()}


def _of_pair(case: Case, pair: tuple[str, str], record: OnRecord) -> Iterator[Compared]:
    """What cannot be evaluated is left out here; the check of the parameters reports it."""
    counted = (at for at in conditions(case)[pair] if at.counts)
    if not (own := sorted({kelvin for at in counted for kelvin in pair_scans(case)[pair].under(at)})):
        return
    facts, low, high = record.facts, own[0], own[-1]
    answers = [(kelvin, facts.mixing_at(kelvin), bool(shape_of(case, pair, kelvin).gaps)) for kelvin in own]
    is_solid = holds_solid_or_ions(case, pair)
    for (fact, _), stretch in groupby(answers, lambda each: (each[1], each[2])):
        kelvins = [each[0] for each in stretch]
        if fact and (fact.sources or not is_solid):
            yield _of_mixing(case, pair, kelvins[len(kelvins) // 2], fact, True)
    near = facts.near(low, high)
    for kelvin in facts.mixing_temperatures:
        if not low - NEAR_K <= kelvin <= high + NEAR_K and (fact := facts.mixing_at(kelvin)):
            with suppress(NotEvaluable):
                yield _of_mixing(case, pair, kelvin, fact, False)
    for value in (*near, *(each for each in facts.listed if not low - NEAR_K <= each.temperature_K <= high + NEAR_K)):
        with suppress(NotEvaluable):
            if miss := miss_of(case, record.names, value):
                yield _of_value(pair, record.names, value, miss, low - NEAR_K <= value.temperature_K <= high + NEAR_K)


def _of_mixing(case: Case, pair: tuple[str, str], kelvin: float, fact: MixingFact, is_own: bool) -> Compared:
    calculated = "partial" if shape_of(case, pair, kelvin).gaps else "miscible"
    agrees = (
        None if fact.mixing is None or (fact.is_marginal and calculated != fact.mixing) else calculated == fact.mixing
    )
    shown = Comparison(
        list(pair),
        "mixing",
        kelvin,
        fact.standing,
        fact.mixing,
        calculated,
        agrees,
        is_own,
        list(fact.sources),
        list(fact.dissenting),
    )
    return Compared(shown, Miss(None, 2.0 if agrees is False else 0.0))


def _of_value(pair: tuple[str, str], names: tuple[str, str], fact: Fact, miss: Miss, is_own: bool) -> Compared:
    expected: float | None = None if fact.kind == "no_azeotrope" else fact.value
    calculated, is_azeotrope = miss.calculated, fact.kind in ("azeotrope", "no_azeotrope")
    if is_azeotrope and names != pair:
        expected, calculated = (None if x is None else 1.0 - x for x in (expected, calculated))
    shown = Comparison(
        list(pair),
        "azeotrope" if is_azeotrope else fact.kind,
        fact.temperature_K,
        fact.standing,
        rounded(expected),
        rounded(calculated),
        None if fact.standing == "conflict" else miss.size <= 1.0,
        is_own,
        fact.sources,
        sorted({each.source for each in fact.dissenting}),
        names[fact.solute] if fact.kind in ("gamma_inf", "solubility") else None,
    )
    return Compared(shown, miss)

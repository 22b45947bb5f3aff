"""What is known of a pair's miscibility: stated in the study, shown by its tie-lines, or published."""

from dataclasses import dataclass

from auditor.checks.case import Case, once_a_case
from auditor.checks.liquid._split_evidence import spans_of_a_split
from auditor.checks.liquid.on_record import on_record
from auditor.checks.temperatures import same_isotherm
from auditor.literature.facts import PairFacts
from auditor.literature.mixing import MixingFact
from auditor.study.description import Dataset, Miscibility, Mixing, Point


@dataclass(frozen=True)
class Knowledge:
    statements: tuple[Miscibility, ...]
    measured_K: tuple[float, float] | None  # the span of the tie-lines that show the pair to split
    likely_K: tuple[float, float] | None  # of those that make it likely, which excuses a gap but demands none
    facts: PairFacts | None = None

    def stated_at(self, temperature_K: float) -> Mixing | None:
        """None also where two statements meet and disagree, as they do at a critical temperature."""
        stated = {statement.mixing for statement in self.statements if statement.holds_at(temperature_K)}
        return stated.pop() if len(stated) == 1 else None

    def fact_at(self, temperature_K: float) -> MixingFact | None:
        """What the literature or the prediction says, unless the study has its own answer."""
        if self.facts is None or self._is_stated(temperature_K) or _within(temperature_K, self.measured_K):
            return None
        fact = self.facts.mixing_at(temperature_K)
        is_doubted = fact and fact.mixing == "miscible" and not fact.is_sure and _within(temperature_K, self.likely_K)
        return None if is_doubted else fact

    def at(self, temperature_K: float) -> Mixing | None:
        """Only what is beyond doubt."""
        if self._is_stated(temperature_K):
            return self.stated_at(temperature_K)
        if fact := self.fact_at(temperature_K):
            return fact.mixing if fact.is_sure else None
        return "partial" if _within(temperature_K, self.measured_K) else None

    def expected_at(self, temperature_K: float) -> Mixing | None:
        """Also what one paper alone has measured."""
        fact = self.fact_at(temperature_K)
        return fact.mixing if fact and fact.sources and not fact.is_marginal else self.at(temperature_K)

    def bears_out_a_gap(self, temperature_K: float) -> bool:
        if (mixing := self.expected_at(temperature_K)) is not None:
            return mixing == "partial"
        # Where papers disagree, or the gap is about to close, neither answer is a fault.
        fact = self.fact_at(temperature_K)
        return _within(temperature_K, self.likely_K) or bool(fact and (fact.mixing != "miscible" or fact.is_marginal))

    def may_have_closed(self, temperature_K: float) -> bool:
        """A gap that is stated with no upper limit was seen at room temperature, and need not last until it boils."""
        is_open_ended = any(each.max_K is None and each.holds_at(temperature_K) for each in self.statements)
        fact = self.facts and self.facts.mixing_at(temperature_K)
        return is_open_ended and not (fact and fact.mixing == "partial" and not fact.is_marginal)

    def _is_stated(self, temperature_K: float) -> bool:
        return any(statement.holds_at(temperature_K) for statement in self.statements)


def _within(temperature_K: float, span: tuple[float, float] | None) -> bool:
    return span is not None and same_isotherm(temperature_K, min(max(temperature_K, span[0]), span[1]))


@once_a_case
def knowledge(case: Case) -> dict[tuple[str, str], Knowledge]:
    facts = {pair: record.facts for pair, record in on_record(case).items()}
    return {
        pair: Knowledge(
            case.study.miscibility_of(*pair), *spans_of_a_split(case.study, pair, case.limits), facts.get(pair)
        )
        for pair in case.pairs
    }


def may_really_split(case: Case, dataset: Dataset, point: Point) -> bool:
    present = {name for name, x in zip(dataset.components, point.liquids[0], strict=True) if x > 0.0}
    pairs = (knowledge(case)[pair] for pair in case.pairs if set(pair) <= present)
    # Tie-lines usually stop short of the boiling point, and their gap need not.
    return any(
        (known.expected_at(point.temperature_K) or (known.likely_K and "partial")) == "partial" for known in pairs
    )

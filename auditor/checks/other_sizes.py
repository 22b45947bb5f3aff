"""Whether a verdict turns on r and q that were looked up. Authors take them from one of a few tables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from auditor.checks import phrases as words
from auditor.checks.case import Case, once_a_case
from auditor.checks.looked_up import ASK, is_simulators_own
from auditor.checks.result import Finding, verdict_of
from auditor.compounds.sizes import rival_sizes
from auditor.study.description import Study


@dataclass(frozen=True)
class OtherSizes:
    study: Study
    sizes: dict[str, tuple[float, float]]
    source: str

    def __str__(self) -> str:
        each = [f"{r:.5g} and {q:.5g} for {name}" for name, (r, q) in self.sizes.items()]
        return f"r and q are {'; '.join(each)} ({self.source})"


@once_a_case
def other_sizes(case: Case) -> list[OtherSizes]:
    """One for each other table that differs on any of the set's components."""
    tables: dict[str, dict[str, tuple[float, float]]] = {}
    for name, values in case.looked_up.items():
        component, sizes = case.study.component(name), [each for each in values if each.key in ("r", "q")]
        if len(sizes) == 2 and component.r and component.q and not component.charge and not is_simulators_own(sizes):
            for r, q, source in rival_sizes(name, component.cas, component.inchikey, (component.r, component.q)):
                tables.setdefault(source, {})[name] = (r, q)
    return [OtherSizes(_with_sizes(case.study, sizes), sizes, source) for source, sizes in tables.items()]


def _with_sizes(study: Study, sizes: dict[str, tuple[float, float]]) -> Study:
    components = (
        replace(each, r=sizes[each.name][0], q=sizes[each.name][1]) if each.name in sizes else each
        for each in study.components
    )
    return replace(study, components=tuple(components))


def check_other_sizes(
    case: Case, findings: Sequence[Finding], findings_on: Callable[[Case], Sequence[Finding]]
) -> Iterator[Finding]:
    for other in other_sizes(case):
        with_those = findings_on(case.with_other(other.study, case.parameters))
        if (verdict := verdict_of(with_those)) != verdict_of(findings):
            message = (
                f"The verdict turns on r and q of {words.listed(list(other.sizes))}, which were looked up. "
                f"If {other}, the set is {verdict}. {ASK}"
            )
            sizes = [{"component": name, "r": r, "q": q} for name, (r, q) in other.sizes.items()]
            yield case.finding("other_sizes", message, {"sizes": sizes, "verdict_with_those": verdict}, about=())
            return

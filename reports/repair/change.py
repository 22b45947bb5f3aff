"""One row of a repaired table, before and after, against the evidence."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from auditor.checks.audit import audit_set
from auditor.checks.result import VERDICTS, Comparison
from auditor.fitting.result import Fit
from auditor.formats.remarks import range_in_words
from auditor.models.model import NotEvaluable
from auditor.study.validation.rewriting import with_sets
from reports.blocks import Alert, Badge, Block, Column, Heading, Inline, Paragraph, Reason, Remarks, Table
from reports.entry import ReportEntry
from reports.literature.boiling import boiling_figure, boiling_views
from reports.literature.figure import Curve, facts_figure
from reports.literature.record import (
    MOST_PAIRS,
    drawn_by_pair,
    expected_cells,
    quantity_in_brief,
    shown_value,
    view_of,
)
from reports.literature.sources import STANDINGS, References
from reports.selection import grouped
from reports.tables import TEMPERATURE_COLUMN
from reports.typography import MINUS, NOTHING, degrees, system
from reports.uses.tables import old_and_new

_MOST_COMPARISONS = 8
_Sides = Sequence[tuple[str, ReportEntry]]  # the old row first, each with its label


@dataclass(frozen=True)
class Change:
    """Of a row that failed. `after` is that row as it was read from the written file, or None if it was left."""

    line: int
    before: ReportEntry
    after: ReportEntry | None
    fit: Fit
    span_K: tuple[float, float] | None

    @property
    def is_predicted(self) -> bool:
        return any(each.rests_on == ["prediction"] for each in self.fit.pairs)

    @property
    def shift(self) -> float:
        """The most by which ln gamma at infinite dilution has moved."""
        old, new = (_dilute(entry) for entry in (self.before, self.after or self.before))
        return max((abs(new[key] - old[key]) for key in old.keys() & new.keys()), default=math.inf)

    @property
    def badness(self) -> tuple[int, float]:
        return VERDICTS.index(self.before.audit.verdict), self.shift


def _dilute(entry: ReportEntry) -> dict[tuple[object, ...], float]:
    return {
        (*binary.components, binary.temperature_K, k): value
        for binary in entry.audit.binaries
        for k, value in enumerate(binary.ln_gamma_inf or ())
        if value is not None
    }


def change_blocks(change: Change, anchor: str, with_figures: bool) -> Iterator[Block]:
    before, after, audit = change.before, change.after, change.before.audit
    yield Heading(3, f"{audit.id} (line {change.line}): {system(audit.components)}", anchor)
    old = "Before" if after else "Kept"
    yield from (Reason(Badge(f.severity), f"{old}: {f.message}") for f in audit.findings if f.severity != "note")
    if after:
        span = f", and holds for {range_in_words(change.span_K)}" if change.span_K else ""
        grounds = [text for text in change.fit.warnings if not text.startswith("It holds ")]
        yield Reason(Badge(after.audit.verdict, change.is_predicted), " ".join([f"After: it passes{span}.", *grounds]))
    else:
        yield Remarks("Why it is kept", [change.fit.failure or ""])
    other = after or _offered(change)
    sides = [(old, before), *([("After" if after else "Offered", other)] if other else [])]
    yield from (Remarks(label, [entry.audit.good_for]) for label, entry in sides if entry.audit.good_for)
    yield from old_and_new([(label, entry.audit) for label, entry in sides])
    yield from _parameters(sides)
    if with_figures:
        yield from _boiling_figures(sides)
    if with_figures and other:
        made = drawn_by_pair(other) | drawn_by_pair(before)
        for pair in list(made)[:MOST_PAIRS]:
            yield from _figure(change, sides, pair, made[pair])
    if after and (audit.literature or after.audit.literature):
        yield from _comparisons(before, after)


def _offered(change: Change) -> ReportEntry | None:
    """It is not stored, so it is audited here."""
    if change.fit.offered is None:
        return None
    study, policy = with_sets(change.before.study, [change.fit.offered]), change.before.policy
    return ReportEntry(study, audit_set(study, study.sets[0], policy), policy)


def _parameters(sides: _Sides) -> Iterator[Table]:
    """Sets in the same model and unit share a table."""
    for (model, unit), alike in grouped(sides, lambda side: (side[1].mixture.model.label, _unit(side[1]))).items():
        names = ("ij", "ji", "alpha") if alike[0][1].mixture.model.has_alpha else ("ij", "ji")
        rows = [
            [label, system((pair.i, pair.j)), *(_as_text(getattr(pair, name)) for name in names)]
            for label, entry in alike
            for pair in entry.parameters.pairs
        ]
        columns = [Column(""), Column("Pair (i + j)"), *(Column(name, numeric=True) for name in names)]
        yield Table(f"{model} parameters, in {unit}", columns, rows)


def _unit(entry: ReportEntry) -> str:
    return entry.parameters.unit or f"the {entry.parameters.form} form"


def _as_text(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{letter} = {_as_text(term)}" for letter, term in value.items())
    return "; ".join(map(_as_text, value)) if isinstance(value, tuple) else f"{value:.10g}".replace("-", MINUS)


def _curves(sides: _Sides, pair: tuple[str, str]) -> list[Curve]:
    """The newest first, which has the solid line."""
    return [Curve(label.lower(), entry.mixture, pair, entry.audit.azeotropes) for label, entry in reversed(sides)]


def _boiling_figures(sides: _Sides) -> Iterator[Block]:
    """Under the old row's conditions, and against the estimate that it was held to."""
    for view in boiling_views(sides[0][1])[:MOST_PAIRS]:
        yield boiling_figure(replace(view, curves=_curves(sides, view.names)))


def _figure(change: Change, sides: _Sides, pair: tuple[str, str], made: list[Comparison]) -> Iterator[Block]:
    try:
        view, span_K = view_of(change.before, pair, made), change.span_K if change.after else None
        view = replace(view, curves=_curves(sides, pair), band_K=span_K or view.band_K)
        yield facts_figure(view, "where the new row holds" if span_K else "where the old row was audited")
    except (NotEvaluable, KeyError):  # the second where the old row gave no number at any temperature
        yield Paragraph("The figure is left out, as the old row cannot be evaluated.", quiet=True)


def _comparisons(before: ReportEntry, after: ReportEntry) -> Iterator[Block]:
    old, new = (
        {(*one.components, one.kind, one.solute, one.temperature_K): one for one in entry.audit.literature}
        for entry in (before, after)
    )
    both, references = new | old, References()
    keys = sorted(both, key=lambda key: (not both[key].at_own_temperature, both[key].agrees is not False))
    rows: list[list[Inline]] = []
    for key in keys[:_MOST_COMPARISONS]:
        one = both[key]
        pair = f"{system(one.components)}: " * (len(before.audit.components) > 2)
        rows.append(
            [
                pair + quantity_in_brief(one.kind, one.solute),
                degrees(one.temperature_K),
                *(_value(side.get(key)) for side in (old, new)),
                *expected_cells(one),
                STANDINGS[one.standing],
                references.cite(one.sources, one.dissenting),
            ]
        )
    titles = ("Before", "After", "Measured", "Predicted", "Standing", "Sources")
    note = f"The first {len(rows)} of {len(keys)}; “auditor show” gives the rest." * (len(keys) > len(rows))
    yield Table("Against the evidence", [Column("Quantity"), TEMPERATURE_COLUMN, *map(Column, titles)], rows, note)
    yield from references.in_full()


def _value(one: Comparison | None) -> Inline:
    if one is None:
        return NOTHING
    text = shown_value(one, one.calculated)
    return Alert(f"{text} (misses)") if one.agrees is False else text

"""A re-fit beside its original, and how well the data determine a fitted set."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from itertools import zip_longest

from auditor.fitting._result import Estimate, Fit
from reports._blocks import Alert, Badge, Block, Column, Comparison, Figure, Inline, Paragraph, Table
from reports._entry import ReportEntry
from reports._evidence import label_of, value_of
from reports._parameters import as_given, convention
from reports._words import NOTHING, number, system

_SIDES = ("As printed", "Re-fit")
_PARAMETERS = ("ij", "ji", "alpha")


def refit_remarks(entry: ReportEntry) -> list[str]:
    """For the verdict card."""
    if entry.refit is not None:
        deviations = ["{}: {} as printed, {} now".format(*row[1:]) for row in _deviation_rows(entry, entry.refit)][:1]
        return [
            " ".join([f"A replacement was fitted, and is {entry.refit.audit.verdict}.", *(f"{d}." for d in deviations)])
        ]
    return [f"No acceptable replacement was found. {entry.failed_fit.failure}"] if entry.failed_fit else []


def comparison_tables(original: ReportEntry, refit: ReportEntry) -> Iterator[Block]:
    audits = (original.audit, refit.audit)
    findings = [[f"{each.code} ({each.severity})" for each in audit.findings] or ["none"] for audit in audits]
    rows: list[Sequence[Inline]] = [["Verdict", *(Badge(audit.verdict) for audit in audits)]]
    rows += [["" if k else "Findings", *pair] for k, pair in enumerate(zip_longest(*findings, fillvalue=""))]
    rows += [[f"{measure}, {dataset}", *values] for dataset, measure, *values in _deviation_rows(original, refit)]
    yield Table("The set as printed and its re-fit", [Column(""), *map(Column, _SIDES)], rows)
    yield _parameter_table(refit, original)
    yield from _uncertainty(refit.fit)


def fitted_set_blocks(entry: ReportEntry) -> Iterator[Block]:
    """For a set that auditor fitted, where its original is not shown."""
    if entry.fit is not None:
        yield _parameter_table(entry, None)
        yield from _uncertainty(entry.fit)


def side_by_side(original: Sequence[Block], refit: Sequence[Block]) -> Iterator[Block]:
    """Figures of one kind, paired by title; what is left is paired in order."""
    before, after = ([block for block in blocks if isinstance(block, Figure)] for blocks in (original, refit))
    twins = {figure.title: figure for figure in after if any(figure.title == other.title for other in before)}
    rest = iter([figure for figure in after if figure.title not in twins])
    pairs: list[tuple[Figure | None, Figure | None]] = [(f, twins.get(f.title) or next(rest, None)) for f in before]
    for pair in [*pairs, *((None, figure) for figure in rest)]:
        named = [replace(f, title=f"{side}: {f.title}") for side, f in zip(_SIDES, pair, strict=True) if f]
        yield Comparison(named) if len(named) == 2 else named[0]


def _deviation_rows(original: ReportEntry, refit: ReportEntry) -> Iterator[tuple[str, str, str, str]]:
    printed = {deviation.dataset: asdict(deviation) for deviation in original.audit.deviations}
    for deviation in refit.audit.deviations:
        for key, value in asdict(deviation).items():
            if isinstance(value, float):
                before = printed.get(deviation.dataset, {}).get(key)
                yield deviation.dataset, label_of(key), value_of(key, before), value_of(key, value)


def _parameter_table(refit: ReportEntry, original: ReportEntry | None) -> Table:
    estimates, rows = refit.fit.estimates if refit.fit else [], []
    for position, pair in enumerate(refit.parameters.pairs):
        for k, name in enumerate(name for name in _PARAMETERS if getattr(pair, name) is not None):
            own = [e for e in estimates if (e.i, e.j) == (pair.i, pair.j) and e.name.startswith(name)]
            before = [as_given(getattr(original.parameters.pairs[position], name))] if original else []
            label = "" if k else system((pair.i, pair.j))
            rows.append([label, name, *before, as_given(getattr(pair, name)), *_errors(own)])
    values = [Column(title, numeric=True) for title in (_SIDES if original else ("Fitted",))]
    columns = [Column("Pair (i + j)"), Column(""), *values, Column("Standard error", numeric=True), Column("")]
    return Table(
        "Parameters and their standard errors", columns, rows, convention(refit.parameters, refit.mixture.model)
    )


def _errors(estimates: Sequence[Estimate]) -> list[Inline]:
    if not estimates:
        return [NOTHING, "not fitted"]
    errors = "; ".join(number(estimate.standard_error, 2) for estimate in estimates)
    return [errors, "" if all(estimate.determined for estimate in estimates) else Alert("not determined")]


def _uncertainty(fit: Fit | None) -> Iterator[Block]:
    if fit is None:
        return
    yield from map(Paragraph, fit.warnings)
    if len(fit.estimates) > 1 and any(value is not None for row in fit.correlations for value in row):
        columns = [Column("Parameter"), *(Column(str(k + 1), numeric=True) for k in range(len(fit.estimates) - 1))]
        rows = [
            [
                f"{k + 1}. {estimate.name} of {system((estimate.i, estimate.j))}",
                *(NOTHING if value is None else number(round(value, 3)) for value in row[:k]),
                *[""] * (len(row) - k - 1),
            ]
            for k, (estimate, row) in enumerate(zip(fit.estimates, fit.correlations, strict=True))
        ]
        yield Table("Correlations between the fitted parameters", columns, rows)

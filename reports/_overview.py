"""Many sets at a glance: shares of each verdict, a table of systems and models, and the list."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from auditor.checks.result import SEVERITIES, USE_WORDS, VERDICTS
from reports.blocks import Badge, Block, Column, Inline, Link, Listing, Table, Tally
from reports.entry import Summary
from reports.selection import grouped
from reports.support import (
    SUPPORT_COLUMN,
    SUPPORT_NOTE,
    TESTED_AGAINST,
    is_unconfirmed,
    no_fault,
    verdict_badge,
)
from reports.typography import NOTHING, file_name, first_sentence
from reports.uses.tables import use_cell

_SHARES = [Column(title, True) for title in ("Sets", "Consistent", "of those, unmeasured", "Doubtful", "Inconsistent")]
_OF_USES = (
    "A use has the verdict of its worst pair, under the conditions that the set's page gives. It may be worse than "
    "the set's verdict, which is only for what the set is meant for."
)


def worst_first(summaries: Sequence[Summary]) -> list[int]:
    order = {verdict: -rank for rank, verdict in enumerate[str](VERDICTS)}
    return sorted(range(len(summaries)), key=lambda position: order[summaries[position].verdict])


def share_tables(summaries: Sequence[Summary]) -> Iterator[Block]:
    by_support = grouped(summaries, lambda summary: summary.support)
    rows = [[words, *_shares(by_support[key])] for key, words in TESTED_AGAINST.items() if key in by_support]
    yield Table("Verdicts by what there was to test the sets", [SUPPORT_COLUMN, *_SHARES], rows, SUPPORT_NOTE)
    if uses := _uses_among(summaries):
        rows = [[USE_WORDS[use], *_shares(_for_use(summaries, use))] for use in uses]
        yield Table("Verdicts by use", [Column("Use"), *_SHARES], rows, _OF_USES)
    by_model = grouped(summaries, lambda summary: summary.label)
    by_model |= {"All": list(summaries)} if len(by_model) > 1 else {}
    yield Table("Verdicts by model", [Column("Model"), *_SHARES], [[name, *_shares(s)] for name, s in by_model.items()])
    by_finding: dict[str, list[Summary]] = {}
    severities: dict[str, set[str]] = {}
    for summary in summaries:
        for code, severity, _ in summary.findings:
            severities.setdefault(code, set()).add(severity)
        for code in dict.fromkeys(code for code, _, _ in summary.findings):
            by_finding.setdefault(code, []).append(summary)
    rows = [
        [
            code,
            ", ".join(word for word in reversed(SEVERITIES) if word in severities[code]),
            *_shares(having, summaries),
        ]
        for code, having in sorted(by_finding.items(), key=lambda item: -len(item[1]))
    ]
    if rows:
        note = "A set counts once under each finding that it has. The first share is of all sets."
        yield Table("Verdicts by finding", [Column("Finding"), Column("Severity"), *_SHARES], rows, note)
    by_source = grouped(summaries, lambda summary: (summary.title, summary.file))
    rows = [[title, file_name(file), *_shares(sets)] for (title, file), sets in by_source.items()]
    yield Listing(Table("Verdicts by source", [Column("Source"), Column("File"), *_SHARES], rows))


def system_table(summaries: Sequence[Summary], targets: Mapping[int, str]) -> Listing:
    models = list(dict.fromkeys(summary.label for summary in summaries))

    def cell(positions: list[int]) -> Inline:
        counts = Counter(verdict_badge(summaries[k].verdict, summaries[k].support, alone=True) for k in positions)
        return Tally(list(counts.items()), targets.get(positions[0])) if positions else NOTHING

    systems = grouped(worst_first(summaries), lambda k: tuple(sorted(summaries[k].system.casefold().split(" + "))))
    rows = [
        [summaries[positions[0]].system, *(cell([k for k in positions if summaries[k].label == m]) for m in models)]
        for positions in systems.values()
    ]
    return Listing(Table("Verdicts by system and model, worst first", [Column("System"), *map(Column, models)], rows))


def set_list(summaries: Sequence[Summary], targets: Mapping[int, str], for_print: bool = False) -> Listing:
    """Columns that would be the same in every row are left out."""
    uses = _uses_among(summaries)
    optional: dict[str, Callable[[Summary], Inline]] = {USE_WORDS[u].capitalize(): partial(use_cell, u) for u in uses}
    if len({summary.file for summary in summaries}) > 1:
        optional["File"] = lambda summary: file_name(summary.file)
    if any(summary.refit for summary in summaries):
        optional["Re-fit"] = lambda summary: Badge(summary.refit) if summary.refit in VERDICTS else summary.refit or ""
    rows: list[list[Inline]] = []
    for position in worst_first(summaries):
        one = summaries[position]
        name: Inline = Link(one.id, targets[position]) if position in targets else one.id
        codes = ", ".join(dict.fromkeys(code for code, severity, _ in one.findings if severity != "note"))
        why = f"{codes}: {first_sentence(one.reasons[0])}" if codes else no_fault(one.support)
        more = (cell(one) for cell in optional.values())
        verdict = verdict_badge(one.verdict, one.support), TESTED_AGAINST[one.support]
        rows.append([str(one.number), *verdict, name, one.label, one.system, *more, str(one.not_checked), why])
    titles = ("Verdict", SUPPORT_COLUMN.title, "Set", "Model", "System", *optional)
    columns = [Column("No.", True), *map(Column, titles), Column("Not checked", True), Column("Why", prose=True)]
    if for_print and uses:  # a sheet has no room for all, and the uses say more
        kept = [k for k, column in enumerate(columns) if column.title not in (SUPPORT_COLUMN.title, "Not checked")]
        columns, rows = [columns[k] for k in kept], [[row[k] for k in kept] for row in rows]
    return Listing(
        Table("All sets, worst first", columns, rows, _OF_USES * bool(uses)), (1, 2, 4, *range(6, 6 + len(uses)))
    )


def _uses_among(summaries: Sequence[Summary]) -> list[str]:
    return [use for use in USE_WORDS if any(use in summary.uses for summary in summaries)]


def _for_use(summaries: Sequence[Summary], use: str) -> list[Summary]:
    return [replace(one, verdict=one.uses[use][0], support=one.uses[use][1]) for one in summaries if use in one.uses]


def _shares(sets: Sequence[Summary], among: Sequence[Summary] = ()) -> list[str]:
    counts = Counter(summary.verdict for summary in sets)
    total = _share(len(sets), len(among)) if among else f"{len(sets):,}"
    consistent, *faulty = (_share(counts[verdict], len(sets)) for verdict in VERDICTS)
    return [total, consistent, f"{sum(is_unconfirmed(one.verdict, one.support) for one in sets):,}", *faulty]


def _share(count: int, whole: int) -> str:
    """Never rounded to none or all."""
    percent = 100.0 * count / whole
    shown = "<1" if percent < 1.0 else ">99" if 99.0 < percent < 100.0 else f"{percent:.0f}"
    return f"{count:,} ({shown} %)" if count else "0"

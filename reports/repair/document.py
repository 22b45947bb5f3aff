"""What was replaced in a table and what was left, worst first."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from auditor.checks.phrases import pressure
from auditor.formats.remarks import range_in_words
from auditor.literature.wording import CREDIT
from auditor.study.description import Study
from reports.blocks import (
    Alert,
    Badge,
    Block,
    Column,
    Document,
    Facts,
    Heading,
    Inline,
    Link,
    Listing,
    Paragraph,
    Table,
)
from reports.repair.change import Change, change_blocks
from reports.typography import NOTHING, counted, system

_TITLE = "Repair of a table of parameters"
_NO_TEST = (
    "A new row was fitted to the same evidence that the audit holds it against, so its passing is no independent test. "
    "Use it for what its table of uses allows, and check one that rests on a prediction alone against measurements."
)
_ORDER = "Inconsistent rows come first, and then those whose activity coefficient at infinite dilution moved most."


@dataclass(frozen=True)
class RepairedTable:
    study: Study  # as it was
    written: str | None
    rows: int
    untested: int  # of those that passed
    changes: Sequence[Change]


def repair_document(table: RepairedTable, most_drawn: int, advance: Callable[[], None]) -> Document:
    changes = sorted(table.changes, key=lambda change: change.badness, reverse=True)
    replaced, left = ([each for each in changes if bool(each.after) == wanted] for wanted in (True, False))
    blocks: list[Block] = [
        Heading(1, _TITLE),
        Facts([("Table", table.study.title), ("File", table.study.file), ("Written", table.written or "nothing")]),
        Paragraph(_tally(table, replaced, left)),
    ]
    ordered = [*replaced, *left]
    if left:
        rows = [
            [*_named(each, f"#set-{k}"), "yes" if each.fit.offered else "no", each.fit.failure or ""]
            for k, each in enumerate(left, len(replaced) + 1)
        ]
        titles = ("Set", "Line", "System", "Verdict", "Another set is offered")
        columns = [*map(Column, titles), Column("Why it is kept", prose=True)]
        blocks += [Heading(2, "Left as they were"), Listing(Table("These still do not pass", columns, rows), (3, 4))]
    if replaced:
        blocks += [Heading(2, "Replaced"), Paragraph(_NO_TEST), _listing(replaced)]
    if len(ordered) > most_drawn:
        text = f"Figures are drawn for the first {counted(most_drawn, 'row')} below; --pages gives more."
        blocks.append(Paragraph(text, quiet=True))
    for k, change in enumerate(ordered):
        if k in (0, len(replaced)):
            blocks.append(Heading(2, "Before and after" if change.after else "The rows that are kept"))
        blocks += change_blocks(change, f"set-{k + 1}", k < most_drawn)
        if change.after and k < most_drawn:
            advance()
    if ordered:
        blocks.append(Paragraph(CREDIT, quiet=True))
    return Document(f"Repair: {table.study.title}", blocks)


def _tally(table: RepairedTable, replaced: Sequence[Change], left: Sequence[Change]) -> str:
    predicted = sum(change.is_predicted for change in replaced)
    return (
        f"Of {counted(table.rows, 'set')}, {table.rows - len(table.changes):,} passed and stayed unchanged"
        + f", though nothing is known to test {table.untested:,} of them" * bool(table.untested)
        + f". Replaced: {len(replaced):,}"
        + f", {predicted:,} of them on a prediction alone" * bool(predicted)
        + f". Left failing: {len(left):,}."
    )


def _named(change: Change, target: str | None = None) -> list[Inline]:
    audit = change.before.audit
    name: Inline = Link(audit.id, target) if target else audit.id
    return [name, str(change.line), system(audit.components), Badge(audit.verdict)]


def _holds_for(change: Change) -> str:
    uses = [each for each in (change.after.audit.uses if change.after else ()) if each.counts]
    places = (
        pressure(each.pressure_kPa)
        if each.pressure_kPa
        else range_in_words((each.temperature_K[0], each.temperature_K[1]))
        for each in uses
    )
    return " and ".join(dict.fromkeys(places)) or (range_in_words(change.span_K) if change.span_K else NOTHING)


def _listing(replaced: Sequence[Change]) -> Listing:
    rows: list[list[Inline]] = [
        [
            *_named(change, f"#set-{k + 1}"),
            f"{math.exp(change.shift):,.1f}" if change.shift < math.log(1e6) else "over 1,000,000",
            _holds_for(change),
            Alert("a prediction alone") if change.is_predicted else "measurements",
        ]
        for k, change in enumerate(replaced)
    ]
    columns = [
        *map(Column, ("Set", "Line", "System", "Was")),
        Column("\N{GREEK SMALL LETTER GAMMA}∞ moved by a factor", True),
    ]
    return Listing(
        Table("The changes, worst first", [*columns, Column("Holds for"), Column("Rests on")], rows, _ORDER), (3, 6)
    )

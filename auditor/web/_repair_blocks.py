"""What became of a table's rows, as the blocks of a page."""

from collections.abc import Iterator, Mapping
from typing import Any

from auditor.checks.result import USE_WORDS, USES
from auditor.fitting.result import Grounds
from auditor.formats.remarks import grounds_in_words
from auditor.repairing.result import Repair
from auditor.repairing.wording import old_and_new
from auditor.store.uses import conditions_in_words
from reports.blocks import Alert, Badge, Block, Column, Heading, Inline, Paragraph, Table

_NO_TEST = (
    "A new row was fitted to the evidence that the audit holds it against, so its passing is no independent test."
)
_WHY_KEPT = "A row is replaced only where the new one is better for the use at fault, and no worse for the others."


def repair_blocks(repair: Repair) -> Iterator[Block]:
    named, by_use = [Column("Line", True), Column("System")], [_column(repair, use) for use in USES]
    if repair.replaced:
        rows: list[list[Inline]] = []
        for row in repair.replaced:
            grounds = "; ".join(dict.fromkeys(grounds_in_words(Grounds(**each)) for each in row["pairs"]))
            new = f"{row['holds_for'] and 'For ' + row['holds_for'] + '. '}{grounds[:1].upper()}{grounds[1:]}."
            rows.append([str(row["line"]), row["system"], "old", *_verdicts(row, 0), _faults(row)])
            rows.append(["", "", "new", *_verdicts(row, 1), Alert(new) if row["prediction_alone"] else new])
        columns = [*named, Column("Row"), *by_use, Column("What was wrong, and what the new row rests on", prose=True)]
        yield from (
            Heading(2, "Replaced", "replaced"),
            Paragraph(_NO_TEST),
            Table("Old and new, by use", columns, rows),
        )
    if repair.left:
        rows = [[str(row["line"]), row["system"], *_verdicts(row, 0), row["reason"]] for row in repair.left]
        yield from (Heading(2, "Kept, though they do not pass", "kept"), Paragraph(_WHY_KEPT))
        yield Table("The rows as they are, by use", [*named, *by_use, Column("Why it was kept", prose=True)], rows)


def _column(repair: Repair, use: str) -> Column:
    """With the conditions, where all the rows share them."""
    judged = ([each for each in row["uses"] if each["use"] == use] for row in (*repair.replaced, *repair.left))
    where = {conditions_in_words(own) for own in judged if own}
    return Column(USE_WORDS[use].capitalize() + (f" at {where.pop()}" if len(where) == 1 else ""))


def _verdicts(row: Mapping[str, Any], side: int) -> list[Inline]:
    return [Badge(verdict) if (verdict := old_and_new(row, use)[side]) else "not judged" for use in USES]


def _faults(row: Mapping[str, Any]) -> str:
    reasons = "; ".join(dict.fromkeys(reason for use in row["uses"] if use["counts"] for reason in use["old_reasons"]))
    return f"{reasons[:1].upper()}{reasons[1:]}." if reasons else f"It was {row['verdict']}."

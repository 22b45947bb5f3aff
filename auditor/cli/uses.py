"""What a set is good for, and what tested it. It works on the stored JSON."""

from collections.abc import Iterator, Mapping
from typing import Any

from auditor.checks.result import USE_WORDS, USES
from auditor.cli.terminal import column_widths, paragraph, table_row
from auditor.store.support import tests_in_words
from auditor.store.uses import pairs_in, worst_of


def uses_in_words(result: Mapping[str, Any]) -> Iterator[str]:
    """A row for each use and kind of conditions, however many pairs there are. Nothing for an older audit."""
    if not (judged := result.get("uses")):
        return
    pairs = pairs_in(judged)
    has_many_pairs = len(pairs) > 1
    rows = [["use", "at", "verdict", *["in"] * has_many_pairs, "tested by"]]
    for use in USES:
        for is_isobaric in (True, False):
            if alike := [each for each in judged if (each["use"], bool(each["pressure_kPa"])) == (use, is_isobaric)]:
                worst = worst_of(alike, pairs)
                share = f"{sum(each['verdict'] == worst.verdict for each in alike)} of {len(pairs)} pairs"
                name = USE_WORDS[use] + " *" * (not any(each["counts"] for each in alike))
                tests = tests_in_words(worst.tested_by)
                rows.append([name, worst.conditions, worst.verdict, *[share] * has_many_pairs, tests])
    yield paragraph(result["good_for"], "  ")
    yield from ("    " + table_row(row, column_widths(rows), verdict_at=2).rstrip() for row in rows)
    if any(row[0].endswith("*") for row in rows):
        yield "    * not what the set is meant for"

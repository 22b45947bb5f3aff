"""What became of a table's rows, in words."""

from collections.abc import Iterator

from auditor.checks.result import USE_WORDS, USES
from auditor.cli.terminal import counted, paragraph, plain, table
from auditor.repairing.result import Repair
from auditor.repairing.wording import change_in_words, tally, tally_by_use
from auditor.store.uses import asked_in_words, conditions_in_words

_MOST_IN_FULL = 12


def repair_in_words(
    file: str, repair: Repair, temperature_K: float | None, pressure_kPa: float | None
) -> Iterator[str]:
    yield from _replaced(repair) if repair.replaced else ()
    yield from _kept(repair) if repair.left else ()
    asked = asked_in_words(temperature_K, pressure_kPa)
    yield plain(f"{file}: {counted(repair.rows, 'set')}{asked and f', at {asked}'}.")
    yield from (f"  {what}: {number}" for what, number in tally(repair))
    written = f"Written{'' if repair.replaced else ', unchanged'}: {repair.written}."
    yield plain(f"{written} Read again and audited: {repair.passing_now:,} of {repair.rows:,} pass.")
    if max(len(repair.replaced), len(repair.left)) > _MOST_IN_FULL:
        yield "--report DIR and --json give each row, with the reasons."


def _replaced(repair: Repair) -> Iterator[str]:
    if len(repair.replaced) > _MOST_IN_FULL:
        yield from (f"The {len(repair.replaced):,} replaced rows, by use:", *table(list(tally_by_use(repair))), "")
        return
    yield "Replaced:"
    for row in repair.replaced:
        alone = ", on a prediction alone" * row["prediction_alone"]
        made_for = row["holds_for"] and f", for {row['holds_for']}"
        yield paragraph(f"{row['id']} (line {row['line']}), {row['system']}{made_for}{alone}", "  - ")
        judged = {use: [each for each in row["uses"] if each["use"] == use] for use in USES}
        cells = [[USE_WORDS[use], conditions_in_words(own), change_in_words(row, use)] for use, own in judged.items()]
        yield from table(cells, " " * 6)
    yield ""


def _kept(repair: Repair) -> Iterator[str]:
    yield "Kept as they were, though they do not pass:"
    is_long = len(repair.left) > _MOST_IN_FULL
    in_full = [row for row in repair.left if row["verdict"] == "inconsistent" or not is_long][:_MOST_IN_FULL]
    for row in in_full:
        yield paragraph(f"{row['id']} (line {row['line']}), {row['system']}, {row['verdict']}: {row['reason']}", "  - ")
    for verdict in ("inconsistent", "doubtful"):
        if lines := [str(row["line"]) for row in repair.left if row["verdict"] == verdict and row not in in_full]:
            yield paragraph(f"{verdict}, in the line{'s' * (len(lines) > 1)} {', '.join(lines)}", "  - ")
    if offering := [row for row in repair.left if "offered" in row]:
        yield from ("", "Offered in place of a kept row, to paste where that is the use you need:")
        # A tab may part the cells, so the words around it are made safe and it stays.
        rows = (
            (row["line"], "\t".join(map(plain, text.split("\t")))) for row in offering for text in row["offered_rows"]
        )
        yield from (f"  line {line}: {text}" for line, text in rows)
    yield ""

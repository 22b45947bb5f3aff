"""The table of verdicts, and their count."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from auditor.checks.result import USE_WORDS, VERDICTS
from auditor.cli.terminal import coloured, column_widths, counted, plain, table_row, table_width
from auditor.store.support import support_kind, support_label, support_phrase

if TYPE_CHECKING:
    from auditor.store.sets import StoredSet

_HEADINGS = ("no.", "file", "set", "model", "verdict", "support", "reasons")
_COUNTED = {
    "data": "with data",
    "literature": "with the literature",
    "published_sets": "with ChemSep's sets",
    "prediction": "with a prediction only",
    "miscibility": "with miscibility only",
    "none": "untested",
    None: "with no support recorded",
}
_LEAST_FOR_REASONS = 22  # the longest code and its comma


def verdict_table(audited: Sequence["StoredSet"]) -> Iterator[str]:
    """Nothing is cut off. Where the files do not fit as a column, each stands above its sets."""
    rows = [_HEADINGS, *map(_cells, audited)]
    widths, room = column_widths(rows), table_width()
    if sum(widths[:-1]) + min(widths[-1], _LEAST_FOR_REASONS) <= room:
        yield from (_wrapped(row, widths, room) for row in rows)
        return
    del widths[1]
    yield _wrapped(_HEADINGS[:1] + _HEADINGS[2:], widths, room)
    for file, sets in groupby(rows[1:], key=lambda row: row[1]):
        yield f"{file}:"
        yield from (_wrapped(row[:1] + row[2:], widths, room) for row in sets)


def verdict_count(audited: Sequence["StoredSet"]) -> str:
    counts = Counter(stored.verdict for stored in audited)
    shares = ", ".join(f"{counts[verdict]:,} {coloured(verdict)}" for verdict in VERDICTS if counts[verdict])
    passed = Counter(support_kind(s.support, s.tested_by) for s in audited if s.verdict == "consistent")
    grounds = ", ".join(f"{passed[support]:,} {_COUNTED[support]}" for support in _COUNTED if passed[support])
    return f"{counted(len(audited), 'set')}: {shares}." + (f" Of the consistent: {grounds}." if grounds else "")


def verdict_in_words(stored: "StoredSet") -> str:
    # The support of a larger set is that of its least tested pair.
    in_part = stored.support in ("prediction", "none") and stored.system.count(" + ") > 1
    support = support_phrase(stored.support, stored.tested_by)
    return f"{coloured(str(stored.verdict))}, {support}{' in one pair or more' * in_part}"


def awaiting_audit(number: int) -> str:
    return f"{counted(number, 'set')} {'awaits' if number == 1 else 'await'} an audit. Run `auditor recheck`."


def no_audits(verdict: str | None, support: str | None = None, use: str | None = None) -> str:
    verdict = verdict or (use and "consistent")
    wanted = " and ".join(f"the {key} {value}" for key, value in (("verdict", verdict), ("support", support)) if value)
    wanted += f" for {USE_WORDS[use]}" if use else ""
    return f"No set has {wanted}." if wanted else "No set has been audited."


def shown_for(use: str) -> str:
    return f"The verdict, support and reasons are those for {USE_WORDS[use]}, and not the set's own."


def _cells(stored: "StoredSet") -> tuple[str, ...]:
    unchecked = f"({stored.not_checked}\xa0not\xa0checked)" if stored.not_checked else ""
    where = f"at {stored.use_conditions}{':' if stored.reasons else ''} " if stored.use_conditions else ""
    reasons = " ".join(filter(None, (f"{where}{stored.reasons}".strip(), unchecked)))
    return (
        str(stored.number),
        plain(stored.file),
        plain(stored.name) + (f" (re-fit of {stored.replaces})" if stored.replaces else ""),
        stored.model,
        str(stored.verdict),
        support_label(stored.support, stored.tested_by),
        reasons,
    )


def _wrapped(row: Sequence[str], widths: Sequence[int], room: int) -> str:
    start, reasons = table_row(row[:-1], widths[:-1], verdict_at=len(row) - 3), row[-1]
    indent = sum(widths[:-1])
    if reasons and indent + len(reasons) > room:
        if room - indent < _LEAST_FOR_REASONS:
            indent = widths[0] + 2
            start = start.rstrip() + "\n" + " " * indent
        lines = textwrap.wrap(reasons, max(room - indent, _LEAST_FOR_REASONS), break_long_words=False)
        reasons = ("\n" + " " * indent).join(lines)
    return (start + reasons.replace("\xa0", " ")).rstrip()

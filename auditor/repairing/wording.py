"""A repair in words, for the terminal and the page alike."""

from collections.abc import Iterator, Mapping
from typing import Any

from auditor.checks.result import USE_WORDS, USES, VERDICTS
from auditor.repairing.result import Repair


def old_and_new(row: Mapping[str, Any], use: str) -> tuple[str | None, str | None]:
    """The verdicts of a replaced or kept row for one use, each that of its worst pair."""
    old, new = (
        max((each[side] for each in row["uses"] if each["use"] == use and each[side]), key=VERDICTS.index, default=None)
        for side in ("old", "new")
    )
    return old, new


def change_in_words(row: Mapping[str, Any], use: str) -> str:
    old, new = old_and_new(row, use)
    return " -> ".join(dict.fromkeys(filter(None, (old, new)))) or "not judged"


def tally(repair: Repair) -> Iterator[tuple[str, str]]:
    untested = f" (no value is on record to test {repair.untested:,} of them)" * bool(repair.untested)
    predicted = sum(row["prediction_alone"] for row in repair.replaced)
    offers = sum("offered" in row for row in repair.left)
    yield "passed and unchanged", f"{repair.passed:,}{untested}"
    yield "replaced", f"{len(repair.replaced):,}" + f" ({predicted:,} on a prediction alone)" * bool(predicted)
    yield (
        "kept, though they do not pass",
        f"{len(repair.left):,}" + f" ({offers:,} with another row offered)" * bool(offers),
    )


def tally_by_use(repair: Repair) -> Iterator[list[str]]:
    """A title row, and for each use how many of the replaced rows were consistent before and after."""
    yield ["use", "consistent before", "consistent now", "now worse"]
    for use in USES:
        both = [(old, new) for old, new in (old_and_new(row, use) for row in repair.replaced) if old and new]
        if both:
            passing = (f"{side.count('consistent'):,} of {len(both):,}" for side in zip(*both, strict=True))
            order = [*map(str, VERDICTS)]
            yield [USE_WORDS[use], *passing, f"{sum(order.index(new) > order.index(old) for old, new in both):,}"]

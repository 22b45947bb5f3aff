"""What a repair returns. Field names are JSON keys, so they only ever grow."""

from dataclasses import dataclass
from typing import Any

from auditor.checks.result import JSON_SCHEMA, SetAudit, Use
from auditor.fitting.result import Fit
from auditor.tabulating import as_html

_OF_THE_TABLE = ("written", "rows", "passed", "passing_now", "untested", "replaced", "left")


@dataclass(frozen=True)
class Repair:
    """The outcome of `auditor.repair`."""

    written: str
    rows: int
    passed: int  # as they were
    passing_now: int
    untested: int  # of those that passed
    replaced: list[dict[str, Any]]
    left: list[dict[str, Any]]  # they fail, and were kept
    sets: list[SetAudit]  # of the new rows, as they are read from the written file
    fits: list[Fit]  # one for each row that failed

    def to_dict(self) -> dict[str, Any]:
        """The document that `auditor refit TABLE --out TABLE --json` prints."""
        return {
            "schema": JSON_SCHEMA,
            "sets": [audited.to_dict() for audited in self.sets],
            "fits": [fit.to_dict() for fit in self.fits],
            "repair": {key: getattr(self, key) for key in _OF_THE_TABLE},
        }

    def _repr_html_(self) -> str:
        rows = [
            {key: row[key] for key in ("id", "system", "verdict")} | {"outcome": row.get("reason") or "Replaced."}
            for row in (*self.replaced, *self.left)
        ]
        return as_html(rows, f"{self.written}: {self.passing_now} of {self.rows} pass, and {self.passed} did before.")


def uses_compared(old: SetAudit, new: SetAudit | None) -> list[dict[str, Any]]:
    """For each pair, use and kind of conditions. The verdict of a side that was not judged for it is None."""
    before, after = ({_key(use): use for use in audit.uses} if audit else {} for audit in (old, new))
    entries = []
    for key, use in (before | after).items():
        entry: dict[str, Any] = {name: getattr(use, name) for name in ("components", "use", "temperature_K")}
        entry |= {"pressure_kPa": use.pressure_kPa, "counts": use.counts}
        for side, judged in (("old", before.get(key)), ("new", after.get(key))):
            entry |= {side: judged and judged.verdict, f"{side}_reasons": judged.reasons if judged else []}
        entries.append(entry)
    return entries


def _key(use: Use) -> tuple[object, ...]:
    return *use.components, use.use, use.pressure_kPa

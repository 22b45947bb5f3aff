"""The simulators' formats in which sets are given back. Each is exact at every temperature, or refuses."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from auditor.errors import refusal
from auditor.formats.simulators.aspen.editing import with_new_sets
from auditor.formats.simulators.aspen.endings import INSTEAD_OF_WRITING, NOT_WRITTEN
from auditor.formats.simulators.aspen.writing import as_grid, as_input_file
from auditor.formats.simulators.clapeyron.writing import as_tables
from auditor.formats.simulators.dwsim.database import as_database
from auditor.formats.simulators.dwsim.editing import into_flowsheet
from auditor.study.description import Study


@dataclass(frozen=True)
class Writer:
    endings: tuple[str, ...]
    # All the sets of the study, as that file and any that must lie beside it. Raises InputError.
    files: Callable[[Study, Path], Mapping[Path, bytes]]
    by_ending: bool = True  # False where the ending alone does not tell which format is meant
    # A file of this format with re-fits of its sets put in, where the rest of it is worth keeping.
    edited: Callable[[Path, Study], bytes] | None = None
    holds_pressure: bool = False  # and `databank`, in a remark that is read back


# By the name that --format takes.
WRITERS: dict[str, Writer] = {
    "aspen": Writer((".inp",), as_input_file, edited=with_new_sets),
    "aspen-grid": Writer((".tsv",), as_grid),
    "dwsim": Writer((".dwxmz", ".dwxml"), into_flowsheet),
    "dwsim-database": Writer((".xml",), as_database, holds_pressure=True),
    "clapeyron": Writer((".csv",), as_tables, by_ending=False, holds_pressure=True),
}


def writer_for(out: Path, name: str | None = None) -> Writer | None:
    """None where neither the name nor the ending asks for a simulator's format."""
    if out.suffix.lower() in NOT_WRITTEN:
        raise refusal(str(out), "Only Aspen Plus can write this kind of file.", INSTEAD_OF_WRITING)
    if name is None:
        return next((each for each in WRITERS.values() if each.by_ending and out.suffix.lower() in each.endings), None)
    if name not in WRITERS:
        raise refusal("--format", f'There is no format "{name}".', f"Use one of {', '.join(WRITERS)}.")
    return WRITERS[name]


def written_endings() -> list[str]:
    """Those that choose a format without --format."""
    return [ending for each in WRITERS.values() if each.by_ending for ending in each.endings]

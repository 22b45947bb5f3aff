"""Antoine's constants that ship in the package, since `thermo` takes seconds to load.

They follow a liquid from about 1 to 600 kPa. `boiling_table.py` fits them.
"""

from functools import cache
from pathlib import Path

from auditor.compounds.shipped import fields_under, read_lines

ANTOINE_FILE = Path(__file__).with_name("antoine.tsv.xz")
ESTIMATED = "estimated"


@cache
def _lines() -> list[str]:
    return read_lines(ANTOINE_FILE)


def shipped_antoine(inchikey: str) -> tuple[float, float, float] | None:
    """a, b and c of ln(P/Pa) = a - b/(T/K + c). A compound outside the registry is under its identity, "cas:..."."""
    if not (fields := fields_under(inchikey, _lines())):
        return None
    a, b, c = map(float, fields[1:4])
    return a, b, c


def is_estimated(inchikey: str) -> bool:
    """Only its boiling point was measured, and the curve has the usual slope: good to about 20 % over 50 K."""
    return ESTIMATED in fields_under(inchikey, _lines())

"""AqSolDB's table of solubilities in water, as CSV, plain or packed with xz."""

import csv
import lzma
import math
from pathlib import Path

from auditor.errors import refusal
from auditor.formats.text import require_file
from auditor.literature.deriving.aqsoldb import Entry

_MEND = "Give the curated table of AqSolDB, with its columns InChIKey, SMILES, Solubility and SD."
_WIDEST_LOG = 30.0


def read_aqsoldb(path: Path) -> list[Entry]:
    """Raises InputError."""
    require_file(path, str(path))
    try:
        with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8-sig", newline="") as stream:
            rows = list(csv.DictReader(stream, restval=""))
    except (OSError, EOFError, UnicodeError, lzma.LZMAError, csv.Error):
        raise refusal(str(path), "It cannot be read as a CSV table.", _MEND) from None
    if not rows or not {"InChIKey", "SMILES", "Solubility", "SD"} <= rows[0].keys():
        raise refusal(str(path), "It lacks a column that is needed, or has no rows.", _MEND)
    entries = []
    for line, row in enumerate(rows, 2):
        solubility, scatter = _number(row["Solubility"]), _number(row["SD"])
        if not (abs(solubility) < _WIDEST_LOG and 0.0 <= scatter < _WIDEST_LOG):
            raise refusal(
                str(path), f"In line {line}, Solubility or SD is not a logarithm.", "Mend or delete the line."
            )
        entries.append(Entry(row["InChIKey"], row["SMILES"], solubility, scatter or None))
    return entries


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan

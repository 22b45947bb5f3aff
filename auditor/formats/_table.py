"""A dataset's `file`: a plain CSV or TSV table of numbers, with or without a header."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from auditor.formats._text import read_text, refusal
from auditor.study._wording import quoted

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)


@dataclass(frozen=True)
class Table:
    header: list[str] | None
    rows: list[list[float]]
    lines: list[int]  # of each row in the file


def read_table(path: Path, file: str) -> Table:
    """Raises InputError."""
    records = _records(read_text(path, file), file)
    has_header = bool(records) and not any(_NUMBER.fullmatch(cell) for cell in records[0][1])
    header = records.pop(0)[1] if has_header else None
    if not records:
        raise refusal(file, "The table has no rows of numbers.", "Separate its cells with commas or tabs.")
    rows = [[_number(cell, file, line) for cell in cells] for line, cells in records]
    return Table(header, rows, [line for line, _ in records])


def _records(text: str, file: str) -> list[tuple[int, list[str]]]:
    first_line = text.strip().partition("\n")[0]
    delimiter = next((mark for mark in "\t;" if mark in first_line), ",")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        records = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        message = f"This is not a table ({error})."
        raise refusal(file, message, "Save it as CSV.", reader.line_num) from None
    # Spreadsheets pad a table with empty rows and columns.
    filled = {column for _, cells in records for column, cell in enumerate(cells) if cell}
    return [
        (line, [cell for column, cell in enumerate(cells) if column in filled]) for line, cells in records if any(cells)
    ]


def _number(cell: str, file: str, line: int) -> float:
    if not _NUMBER.fullmatch(cell):
        message = f"{quoted(cell)} is not a number." if cell else "A cell is empty."
        raise refusal(file, message, "Give a plain number, with a decimal point, in every cell.", line)
    return float(cell)

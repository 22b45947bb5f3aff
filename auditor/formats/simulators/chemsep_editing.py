"""New rows for a ChemSep or DWSIM table."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from auditor.formats.remarks import NewRow, NewRows, with_remark
from auditor.formats.simulators.chemsep import DWSIM_NAMES, row_lines
from auditor.formats.tables.numbers import Numbers
from auditor.formats.text import VerbatimText, read_bytes
from auditor.study.description import Study


class ChemSepEditor:
    holds_slopes = False

    def __init__(self, path: Path, study: Study) -> None:
        self._text = VerbatimText(read_bytes(path, study.file))
        self._is_dwsim = path.suffix.lower() == ".dat"
        listing = path.with_name(DWSIM_NAMES)
        self.companions: Sequence[Path] = [listing] if self._is_dwsim and listing.is_file() else []
        lines = iter(row_lines(self._text.lines, self._is_dwsim, study.file))
        self._lines = {each.id: [next(lines) for _ in each.pairs] for each in study.sets}
        self._width = 4 if study.sets[0].pairs[0].alpha is None else 5
        rows = (self._parts(line) for own in self._lines.values() for line in own)
        self._numbers = Numbers(cell for parts in rows for cell in parts[5::2])

    def line_of(self, set_id: str) -> int:
        return self._lines[set_id][0]

    def obstacle(self, set_id: str) -> str | None:
        return None

    def edited(self, rows: NewRows, temperature_K: float | None, pressure_kPa: float | None) -> bytes:
        changed = {self._lines[set_id][k]: row for set_id, own in rows.items() for k, row in own.items()}
        return self._text.with_lines({line: [self._row(line, row)] for line, row in changed.items()})

    def as_text(self, set_id: str, rows: Mapping[int, NewRow]) -> list[str]:
        return [self._row(self._lines[set_id][position], row) for position, row in rows.items()]

    def _parts(self, line: int) -> list[str]:
        """Each field after what stands before it, and last the rest of the line."""
        field, between = (r"([^;]*?)", r"(\s*;\s*)") if self._is_dwsim else (r"(\S+)", r"(\s+)")
        rest = r"(\s*(?:;.*)?)" if self._is_dwsim else "(.*)"
        match = re.fullmatch(r"(\s*)" + between.join([field] * self._width) + rest, self._text.lines[line - 1])
        assert match is not None  # the reader has taken this row
        return list(match.groups())

    def _row(self, line: int, row: NewRow) -> str:
        *parts, rest = self._parts(line)
        for k, value in zip(range(5, len(parts), 2), (row.pair.ij, row.pair.ji, row.pair.alpha), strict=False):
            assert isinstance(value, float)
            parts[k] = self._numbers.written(value)
        if self._is_dwsim:
            # The remark joins the comment's own field, so that the row gains no field.
            comment = rest.strip().removeprefix(";")
            kept = comment.rstrip("; ")
            return f"{''.join(parts)};{with_remark(kept, row.remark)}{comment[len(kept) :]}"
        return "".join(parts) + "  " + with_remark(rest.strip(), row.remark)

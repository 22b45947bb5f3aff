"""Putting new rows into a table of parameters, and leaving all else in it as it was."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Protocol

from auditor.formats.remarks import NewRow, NewRows
from auditor.formats.simulators.chemsep_editing import ChemSepEditor
from auditor.formats.tables.list_editing import ListEditor
from auditor.study.description import Study


class Editor(Protocol):
    holds_slopes: bool  # an energy can vary with temperature
    companions: Sequence[Path]  # files that must lie beside the table for it to be read alike

    def line_of(self, set_id: str) -> int:
        """Of its first row, or that row's number in a workbook."""

    def obstacle(self, set_id: str) -> str | None:
        """Why its rows cannot be written over."""

    def edited(self, rows: NewRows, temperature_K: float | None, pressure_kPa: float | None) -> bytes:
        """A temperature or a pressure replaces all the conditions of those sets, where a row has a place for them."""

    def as_text(self, set_id: str, rows: Mapping[int, NewRow]) -> list[str]:
        """Other rows for that set, for the user to paste."""


EDITORS: dict[str, Callable[[Path, Study], Editor]] = {
    **dict.fromkeys((".ipd", ".dat"), ChemSepEditor),
    **dict.fromkeys((".csv", ".tsv", ".xlsx"), ListEditor),
}

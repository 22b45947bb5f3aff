"""New rows for a list of sets: which cells change, and to what."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path

from auditor.formats.remarks import NewRow, NewRows, with_remark
from auditor.formats.tables._delimited_cells import DelimitedCells
from auditor.formats.tables._pair_table import LETTERED_FIELDS, PAIR_FIELDS, records_by_set, titled_letter
from auditor.formats.tables._records import Record, squashed
from auditor.formats.tables._workbook_cells import WorkbookCells
from auditor.formats.tables.numbers import Cell
from auditor.formats.tables.sheets import read_sheets
from auditor.formats.text import read_bytes
from auditor.study.description import Parameter, Study

_PARAMETERS = ("ij", "ji", "alpha")
_OF_THE_OLD_NUMBERS = ("reported_objective", "reported_value", "databank")


class ListEditor:
    holds_slopes = True
    companions: Sequence[Path] = ()

    def __init__(self, path: Path, study: Study) -> None:
        sheets = [sheet for sheet in read_sheets(path, study.file) if PAIR_FIELDS.header_of(sheet)]
        self._sheet = next((sheet for sheet in sheets if squashed(sheet.name) == "sets"), sheets[0])
        if LETTERED_FIELDS.header_of(self._sheet):
            mend = "Write a study file, --out FILE.toml; or with --set, Aspen's input file, --out FILE.inp."
            raise self._sheet.refusal("A list with the columns aij and bij is not repaired in its own format.", mend)
        self._records = records_by_set(PAIR_FIELDS.records(self._sheet))
        data = read_bytes(path, study.file)
        self._file = WorkbookCells(data, self._sheet.name) if self._sheet.name else DelimitedCells(data)

    def line_of(self, set_id: str) -> int:
        return self._records[set_id][0].row.line

    def obstacle(self, set_id: str) -> str | None:
        places = [
            (record.row.line, self._column(record, field))
            for record in self._records[set_id]
            for field in _PARAMETERS
            if field in record.titles
        ]
        if any(self._file.is_formula(*place) for place in places):
            return "A parameter of it is a formula, which is never written over. Paste it as a value, and run again."
        return None

    def edited(self, rows: NewRows, temperature_K: float | None, pressure_kPa: float | None) -> bytes:
        cells: dict[int, dict[int, Cell]] = {}
        remarks: dict[int, str] = {}
        for set_id, own in rows.items():
            for position, record in enumerate(self._records[set_id]):
                new: dict[str, Cell] = {field: "" for field in _OF_THE_OLD_NUMBERS if record.text(field)}
                new |= _conditions(record, temperature_K, pressure_kPa)
                if row := own.get(position):
                    new |= _parameters(record, row)
                    if "note" in record.titles and not self._is_formula(record, "note"):
                        new["note"] = with_remark(record.text("note"), row.remark)
                    else:
                        remarks[record.row.line] = row.remark
                if new:
                    cells[record.row.line] = {
                        self._column(record, field): self._styled(record, field, value) for field, value in new.items()
                    }
        return self._file.edited(cells, remarks)

    def as_text(self, set_id: str, rows: Mapping[int, NewRow]) -> list[str]:
        lines = []
        for position, row in rows.items():
            record = self._records[set_id][position]
            cells = (f"{field}: {self._styled(record, field, v)}" for field, v in _parameters(record, row).items())
            lines.append("  ".join([f"{row.pair.i} + {row.pair.j}", *cells, row.remark]))
        return lines

    def _column(self, record: Record, field: str) -> int:
        return self._sheet.columns[record.titles[field].column]

    def _is_formula(self, record: Record, field: str) -> bool:
        return self._file.is_formula(record.row.line, self._column(record, field))

    def _styled(self, record: Record, field: str, value: Cell) -> Cell:
        """A number stays a number in a workbook's cell that held one."""
        is_text = isinstance(record.row.cells[record.titles[field].column], str)
        return record.numbers.written(value) if is_text and not isinstance(value, str) else value


def _conditions(record: Record, temperature_K: float | None, pressure_kPa: float | None) -> dict[str, Cell]:
    """What the row stated besides is cleared, as the new numbers were not made for it."""
    if temperature_K is None and pressure_kPa is None:
        return {}
    cells: dict[str, Cell] = {}
    for field, value in (("temperature_K", temperature_K), ("max_K", temperature_K), ("pressure_kPa", pressure_kPa)):
        if value is None:
            cells |= {field: ""} if record.text(field) else {}
        elif (title := record.titles.get(field)) and (record.text(field) or field != "max_K"):
            cells[field] = float(f"{(Decimal(repr(value)) - title.offset) / title.factor:.12g}")
    return cells


def _parameters(record: Record, row: NewRow) -> dict[str, Cell]:
    values = {field: getattr(row.pair, field) for field in _PARAMETERS}
    return {field: _cell(record, field, value) for field, value in values.items() if value is not None}


def _cell(record: Record, field: str, value: Parameter) -> Cell:
    written = record.numbers.written
    if isinstance(value, tuple):
        return "; ".join(map(written, value)) if any(value[1:]) else value[0]
    if not isinstance(value, dict):
        return value
    terms = {letter: term for letter, term in value.items() if term} or value
    if list(terms) == [letter := titled_letter(record, field)] and "=" not in record.text(field):
        return terms[str(letter)]
    return "; ".join(f"{letter} = {written(term)}" for letter, term in terms.items())

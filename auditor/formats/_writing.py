"""Files for other programs: tables, workbooks and ChemSep's .ipd. Users' text stays text in each."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence

from auditor.formats._chemsep import OURS
from auditor.models._catalogue import MODELS
from auditor.study._description import ParameterSet, Study
from auditor.study._rewriting import set_document

Value = str | float | None

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767
_WIDEST_COLUMN = 45


def as_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """With the mark by which Excel knows UTF-8. An apostrophe keeps a spreadsheet from running text as a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{v}" if isinstance(v, str) and _FORMULA.match(v) else v for v in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def as_workbook(sheets: Mapping[str, Sequence[Sequence[Value]]]) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, stream = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        page, widths = book.create_sheet(name), dict[int, int]()
        for line, row in enumerate(rows, 1):
            is_comment = len(row) == 1 and str(row[0]).startswith("#")
            for column, value in enumerate(row, 1):
                cell = page.cell(
                    line, column, _NOT_IN_XML.sub("\ufffd", value)[:_LONGEST_CELL] if isinstance(value, str) else value
                )
                if isinstance(value, str):
                    cell.data_type = "s"
                if is_comment:
                    cell.font = Font(italic=True, color="666666")
                else:
                    widths[column] = max(widths.get(column, 8), min(len(str(value or "")) + 2, _WIDEST_COLUMN))
        for column, width in widths.items():
            page.column_dimensions[get_column_letter(column)].width = width
    book.save(stream)
    return stream.getvalue()


def as_ipd(study: Study, parameters: ParameterSet) -> bytes:
    """Of constant energies in cal/mol. A component with no CAS number gets a number of ours in its place."""
    label, entries = MODELS[parameters.model].label, {entry["name"]: entry for entry in study.document["components"]}
    numbers: dict[str, str] = {}
    for k, name in enumerate(parameters.components, 1):
        cas = entries[name].get("cas", "")
        numbers[name] = cas if re.fullmatch(r"[\d-]+", cas) and cas not in numbers.values() else f"C{k}"
    ours = {
        "components": {numbers[name]: entries[name] for name in parameters.components},
        "miscibility": [said for said in study.document.get("miscibility", ()) if set(said["pair"]) <= numbers.keys()],
        "set": {k: v for k, v in set_document(parameters).items() if k in ("id", "components", "temperature_K")},
    }
    lines = ["[IPD]", f"Comment={label} parameters, written by auditor", "Units=cal/mol", "#", OURS + json.dumps(ours)]
    lines.append(f"# ID/CASN  ID/CASN  A12  A21  {'alpha12  ' * MODELS[parameters.model].has_alpha}Name/Name")
    for pair in parameters.pairs:
        values = [repr(value) for value in (pair.ij, pair.ji, pair.alpha) if value is not None]
        names = "/".join(re.sub(r"[^!-.0-~]+", "_", name) for name in (pair.i, pair.j))
        lines.append("  ".join([numbers[pair.i], numbers[pair.j], *values, names]))
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")

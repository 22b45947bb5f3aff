"""ChemSep's .ipd tables of binary parameters, and DWSIM's .dat copies of them. Every row is a set.

Both give A12 and A21 as energies, with tau_12 from A12. A comment line that begins with _OURS carries what the
format has no place for, so that a set which we export comes back whole; other programs pass over it.
"""

import json
import re
from pathlib import Path
from typing import Any

from auditor.errors import InputError, refusal
from auditor.formats.remarks import PREDICTION_ALONE, as_remark, says_predicted, without_remark
from auditor.formats.simulators._naming import Naming
from auditor.formats.tables.numbers import Numbers
from auditor.formats.tables.sheets import text_of_table
from auditor.formats.text import read_bytes
from auditor.models.catalogue import MODELS
from auditor.study.conflicts import conflicts_of
from auditor.study.description import ParameterSet, Study
from auditor.study.pressure import pressure_problem
from auditor.study.validation.build import build_study
from auditor.study.validation.rewriting import set_document

_OURS = "# auditor "
_KEPT_OF_A_SET = ("id", "components", "temperature_K", "pressure_kPa", "databank", "vapour")
_MODEL = re.compile(r"\b(nrtl|uniquac|wilson)\b", re.IGNORECASE)
_UNITS = {"cal/mol": "cal/mol", "j/mol": "J/mol", "kj/mol": "kJ/mol", "k": "K"}
_PAGE = re.compile(r"\s+(?:p\d|\(|\d+/\d).*")  # the reference that follows the second name
_STATED_UNIT = re.compile(
    r"\bunits?\s*[=:]\s*([\w/]+)|\bA(?:12|21)\s*(?:[(\[/]|\bin\b)\s*(?!A21)([\w/]+)|\b(k?(?:cal|J)/k?mol)\b|[(\[](K)[)\]]",
    re.IGNORECASE,
)
_FURTHER_TERM = re.compile(r"\b[B-F](?:12|21)\b|\balpha21\b", re.IGNORECASE)
# Prausnitz, Anderson and others (1980) fitted UNIQUAC with q' for water and alcohols. DECHEMA's volumes use q alone.
_FITTED_WITH_Q_PRIME = re.compile(r"Computer Calculations for Multicomponent|Prausnitz et al", re.IGNORECASE)
_CHEMSEP, _DECHEMA_PAGE = re.compile(r"=+\s*ChemSep|Kooijman", re.IGNORECASE), re.compile(r"\bp\d+ +1/\d")
_STATED_PRESSURE = re.compile(r"(?:@|\bat\b|\bP\s*=)\s*(\d+(?:\.\d+)?)\s*(atm|bar|kPa|MPa|mmHg)\b", re.IGNORECASE)
_KPA_PER = {"atm": 101.325, "bar": 100.0, "kpa": 1.0, "mpa": 1000.0, "mmhg": 101.325 / 760.0}
DWSIM_NAMES = "ChemSep_IDs.txt"

Document = dict[str, Any]


class ChemSepReader:
    def read(self, path: Path, file: str) -> Study:
        lines, is_dwsim = _lines(path, file), path.suffix.lower() == ".dat"
        start = 1 if is_dwsim else _first_row(lines, file)
        model, unit = _model(lines[:start], file), _unit(lines[:start], is_dwsim, file)
        _check_titles(lines[:start], file)
        rows = []
        width = 5 if MODELS[model].has_alpha else 4
        for line in row_lines(lines, is_dwsim, file):
            cells = [cell.strip() for cell in lines[line - 1].split(";" if is_dwsim else None, width)]
            if len(cells) < width:
                raise refusal(file, f"The row has {len(cells)} fields.", f"{MODELS[model].label} needs {width}.", line)
            rows.append((line, cells[:width], "".join(cells[width:])))
        if not rows:
            raise refusal(file, "The table has no rows.", "Check that it was saved whole.")
        labelled = [(cells[:2], _labels(comment)) for _, cells, comment in rows]
        naming = Naming(_dwsim_names(path) if is_dwsim else {}, labelled)
        numbers = Numbers(cell for _, cells, _ in rows for cell in cells[2:])
        document: Document = {"format": 1, "title": _title(lines[:start], path), "lookups_may_fail": True}
        ours = _ours(lines, file)
        for identifier, component in ours.get("components", {}).items():
            naming.components[identifier] = component
        header = "\n".join(line for line in lines[:start] if not line.startswith(_OURS))
        sets: list[Document] = []
        for number, (line, cells, comment) in enumerate(rows, 1):
            try:
                values = [float(numbers.read(cell)) for cell in cells[2:]]
            except ValueError as error:
                raise refusal(file, str(error), "Give a plain number, with a decimal point.", line) from None
            named = [naming.name(*each) for each in zip(*labelled[number - 1], strict=True)]
            if cells[0] == cells[1]:
                named[1] = naming.twin(cells[1]), None
            pair = dict(zip(("i", "j", "ij", "ji", "alpha"), (*(name for name, _ in named), *values), strict=False))
            pair["conflicts"] = ours.get("conflicts", {}).get(" ".join(cells[:2]))
            entry: Document = {"id": f"row-{number}", "model": model, "components": [pair["i"], pair["j"]]}
            conflicts = [conflict for _, conflict in named if conflict]
            is_chemseps = _CHEMSEP.search(header) or _DECHEMA_PAGE.search(comment)
            entry |= {"pressure_kPa": _pressure_kPa(header), "databank": "chemsep" if is_chemseps else None}
            sets.append(
                entry
                | {
                    "form": "energy",
                    "unit": unit,
                    "note": comment or None,
                    "name_conflicts": conflicts or None,
                    "pairs": [pair],
                }
            )
        if MODELS[model].needed("energy"):
            source = "chemsep-q-prime" if _FITTED_WITH_Q_PRIME.search("\n".join(lines[:start])) else "chemsep"
            for component in naming.components.values() if not ours else ():
                component["sizes_from"] = source
        if "set" in ours:
            pairs = [entry["pairs"][0] for entry in sets]
            sets = [sets[0] | {"note": None, "pairs": pairs} | ours["set"]]
        document |= {
            "components": list(naming.components.values()),
            "miscibility": ours.get("miscibility"),
            "sets": sets,
        }
        return build_study(document, file)

    def why_not_a_study(self, path: Path) -> str | None:
        try:
            lines = _lines(path, str(path))
            _model(lines[: 1 if path.suffix.lower() == ".dat" else _first_row(lines, "")], "")
        except InputError:
            return "not a table of NRTL, UNIQUAC or Wilson parameters"
        return None


def row_lines(lines: list[str], is_dwsim: bool, file: str) -> list[int]:
    """Those that hold a pair, counted from 1."""
    start = 1 if is_dwsim else _first_row(lines, file)
    return [k for k, text in enumerate(lines[start:], start + 1) if text.strip() and not text.lstrip().startswith("#")]


def _labels(comment: str) -> list[str]:
    labels = [label.strip() for label in _PAGE.sub("", without_remark(comment)).split("/")]
    return labels if len(labels) == 2 else ["", ""]


def _lines(path: Path, file: str) -> list[str]:
    return text_of_table(read_bytes(path, file), file).split("\n")


def _first_row(lines: list[str], file: str) -> int:
    start = next((k for k, text in enumerate(lines) if text.strip().upper() == "[IPD]"), None)
    if start is None:
        raise refusal(file, "The line [IPD] is missing.", "Check that this is a ChemSep table.")
    start += 1
    while start < len(lines) and re.match(r"\s*(\w+\s*=|#|$)", lines[start]):
        start += 1
    return start


def _model(header: list[str], file: str) -> str:
    found = {name.lower() for text in header if not text.startswith("#") for name in _MODEL.findall(text)}
    if len(found) != 1:
        raise refusal(file, "The header does not name one model.", "Name NRTL, UNIQUAC or Wilson in its comment.")
    return str(found.pop())


def _unit(header: list[str], is_dwsim: bool, file: str) -> str:
    """Wherever the header gives it: as a setting, in the title of a column, or in a sentence."""
    text = "\n".join(line for line in header if not line.startswith(_OURS))
    stated = {"".join(groups).lower(): "".join(groups) for groups in _STATED_UNIT.findall(text)}
    if not stated and is_dwsim:
        return "cal/mol"  # what DWSIM itself takes them for
    if len(stated) > 1:
        raise refusal(file, f"The header gives the unit as {' and as '.join(stated.values())}.", "Keep the right one.")
    if not stated.keys() & _UNITS.keys():
        raise refusal(file, "The header gives no known unit.", "Give it as Units=cal/mol, J/mol, kJ/mol or K.")
    return _UNITS[next(iter(stated))]


def _pressure_kPa(header: str) -> float | None:
    """The one for which the table says that it was made, as in "DECHEMA NRTL data @ 1atm"."""
    stated = {round(float(value) * _KPA_PER[unit.lower()], 3) for value, unit in _STATED_PRESSURE.findall(header)}
    return stated.pop() if len(stated) == 1 and not pressure_problem(min(stated)) else None


def _check_titles(header: list[str], file: str) -> None:
    """The columns are read by their position, so titles that say otherwise must not be passed over."""
    for line, text in enumerate(header, 1):
        order = re.findall(r"\bA(12|21)\b", text, re.IGNORECASE) if not text.startswith(_OURS) else []
        if order and (further := _FURTHER_TERM.search(text)):
            mend = "Give such a table as a list of sets, in which an energy can vary with temperature."
            raise refusal(file, f"The table has a column {further[0]}, for which this format has no place.", mend, line)
        if order[:2] == ["21", "12"]:
            raise refusal(file, "The header puts A21 before A12.", "Exchange the two columns and their titles.", line)


def _title(header: list[str], path: Path) -> str:
    comments = (text.partition("=")[2].strip() for text in header if text.lower().startswith("comment"))
    return next(comments, "") or path.name


def _dwsim_names(path: Path) -> dict[str, str]:
    """DWSIM numbers its compounds, and lists them in a file of its own."""
    listing = path.with_name(DWSIM_NAMES)
    rows = (text.strip().split(None, 1) for text in (_lines(listing, str(listing)) if listing.is_file() else ()))
    return {row[0]: row[1] for row in rows if len(row) == 2}


def _ours(lines: list[str], file: str) -> Document:
    for line, text in enumerate(lines, 1):
        if text.startswith(_OURS + "{"):
            try:
                ours: Document = json.loads(text.removeprefix(_OURS))
                if all(isinstance(part, dict) and "name" in part for part in ours["components"].values()):
                    return ours | {"set": dict(ours["set"]), "conflicts": dict(ours.get("conflicts", {}))}
            except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
                pass  # refused just below
            raise refusal(
                file, "This comment of auditor's is damaged.", "Export the set again, or remove the line.", line
            )
    return {}


def as_ipd(study: Study, parameters: ParameterSet) -> bytes:
    """Of constant energies in cal/mol. A component with no CAS number gets a number of ours in its place."""
    label, entries = MODELS[parameters.model].label, {entry["name"]: entry for entry in study.document["components"]}
    numbers: dict[str, str] = {}
    for k, name in enumerate(parameters.components, 1):
        cas = entries[name].get("cas", "")
        numbers[name] = cas if re.fullmatch(r"[\d-]+", cas) and cas not in numbers.values() else f"C{k}"
    ours: Document = {
        "components": {numbers[name]: entries[name] for name in parameters.components},
        "miscibility": [said for said in study.document.get("miscibility", ()) if set(said["pair"]) <= numbers.keys()],
        "set": {k: v for k, v in set_document(parameters).items() if k in _KEPT_OF_A_SET},
    }
    for pair in parameters.pairs:
        if conflicts := conflicts_of(parameters, pair):
            ours.setdefault("conflicts", {})[f"{numbers[pair.i]} {numbers[pair.j]}"] = conflicts
    note = study.note_of(parameters.id)
    ours["set"] |= {"note": note} if note else {}
    lines = ["[IPD]", f"Comment={label} parameters, written by auditor", "Units=cal/mol", "#", _OURS + json.dumps(ours)]
    lines.append(f"# ID/CASN  ID/CASN  A12  A21  {'alpha12  ' * MODELS[parameters.model].has_alpha}Name/Name")
    for pair in parameters.pairs:
        values = [repr(value) for value in (pair.ij, pair.ji, pair.alpha) if value is not None]
        names = "/".join(re.sub(r"[^!-.0-~]+", "_", name) for name in (pair.i, pair.j))
        caveat = PREDICTION_ALONE if len(parameters.pairs) == 1 else f"a pair of this set {PREDICTION_ALONE}"
        remarks = [as_remark(caveat)] if says_predicted(note) else []
        lines.append("  ".join([numbers[pair.i], numbers[pair.j], *values, names, *remarks]))
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")

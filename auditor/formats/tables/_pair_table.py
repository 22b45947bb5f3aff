"""A list of parameter sets, one pair a row. Rows that share an id make one set of more components."""

import re
from collections.abc import Iterable
from typing import Any

from auditor.formats.tables._lettered import is_lettered, lettered_convention, lettered_fields, lettered_pair
from auditor.formats.tables._records import NOTE_TITLES, Fields, Record, Title, squashed
from auditor.formats.tables.sheets import Sheet
from auditor.models.catalogue import MODELS

Document = dict[str, Any]

_ONLY_ENERGIES = ("e", "g", "u", "dg", "du", "δg", "δu", "δλ", "dλ")
_ENERGIES = ("a", "b", *_ONLY_ENERGIES)
_DIRECT = ("tau", "τ", "lambda", "λ")
_UNITS = {"k": "K", "jmol": "J/mol", "kjmol": "kJ/mol", "calmol": "cal/mol"}
_OF_COMPONENT = {"r": "r", "q": "q", "q_prime": "qprime", "molar_volume_cm3_mol": "molarvolumecm3mol"}


def _both(field: str, stems: str) -> dict[str, str]:
    return {f"{field}_{s}": " ".join(f"{stem}{k}" for stem in stems.split() for k in (s, n)) for s, n in ("i1", "j2")}


PAIR_FIELDS = Fields(
    {
        "id": "set setid",
        "i": "component1 componenti componenta comp1 compound1 name1",
        "j": "component2 componentj componentb comp2 compound2 name2",
        "ij": " ".join(f"{stem}{k}" for stem in (*_ENERGIES, *_DIRECT) for k in ("12", "ij")),
        "ji": " ".join(f"{stem}{k}" for stem in (*_ENERGIES, *_DIRECT) for k in ("21", "ji")),
        "alpha": "alpha12 alphaij " + " ".join(f"\N{GREEK SMALL LETTER ALPHA}{k}" for k in ("", "12", "ij")),
        "model": "",
        "form": "",
        "vapour": "vapor",
        "unit": "units",
        "temperature_K": "tk",
        "max_K": "tmaxk",
        "pressure_kPa": "",
        "databank": "",
        "mixing": "miscibility",
        "datasets": "dataset",
        "reported_objective": "",
        "reported_value": "",
        "note": NOTE_TITLES,
        **_both("cas", "cas"),
        **_both("inchikey", "inchikey"),
        **{name: words for key, stem in _OF_COMPONENT.items() for name, words in _both(key, stem).items()},
    },
    required=("i", "j", "ij", "ji"),
)
LETTERED_FIELDS = lettered_fields(PAIR_FIELDS)


def add_sets(document: Document, sheet: Sheet) -> list[list[int]]:
    """Adds the sets, and any components and miscibility that the rows give. Returns the lines of each set's pairs."""
    components = {component.get("name"): component for component in document.setdefault("components", [])}
    rows = list((LETTERED_FIELDS if LETTERED_FIELDS.header_of(sheet) else PAIR_FIELDS).records(sheet))
    grouped, statements = records_by_set(rows), {}
    for record in rows:
        for side in "ij":
            _add_component(components, record, side)
        if mixing := record.text("mixing").lower():
            statements[frozenset(map(record.text, "ij")), mixing] = {
                "pair": [*map(record.text, "ij")],
                "mixing": mixing,
            }
    if not grouped:
        raise sheet.refusal("There is a header, but no row under it.", "Add one row for each pair.")
    document["components"] = list(components.values())
    document.setdefault("miscibility", []).extend(statements.values())
    document["sets"] = [_set(set_id, records) for set_id, records in grouped.items()]
    return [[record.row.line for record in records] for records in grouped.values()]


def records_by_set(records: Iterable[Record]) -> dict[str, list[Record]]:
    grouped: dict[str, list[Record]] = {}
    for number, record in enumerate(records, 1):
        grouped.setdefault(record.text("id") or f"row-{number}", []).append(record)
    return grouped


def _add_component(components: dict[Any, Document], record: Record, side: str) -> None:
    if not (name := record.text(side)):
        raise record.refusal(f"The component {side} is not named.", "Name both components in every row.")
    component = components.setdefault(name, {"name": name})
    given = {key: record.number(f"{key}_{side}") for key in _OF_COMPONENT} | {
        key: record.text(f"{key}_{side}") or None for key in ("cas", "inchikey")
    }
    for key, value in given.items():
        if value is not None and component.setdefault(key, value) != value:
            message = f'The {key} of "{name}" is {value} here and {component[key]} elsewhere.'
            raise record.refusal(message, "Give one value, or give the component another name in these rows.")


def _set(set_id: str, records: list[Record]) -> Document:
    """What concerns the whole set may stand in its first row alone."""

    def source(field: str) -> Record:
        given = [record for record in records if record.text(field)]
        for other in given[1:] if field != "note" else ():
            if other.text(field) != given[0].text(field):
                raise other.refusal(f'The rows of set "{set_id}" differ in {field}.', "Give each set its own id.")
        return (given or records)[0]

    model = source("model").text("model")
    if not model:
        raise records[0].refusal("No model is given.", f"Add a column model, with one of {', '.join(MODELS)}.")
    low, high = (source(field).number(field) for field in ("temperature_K", "max_K"))
    objective, value = (
        source("reported_objective").text("reported_objective"),
        source("reported_value").number("reported_value"),
    )
    convention = _convention(source("form"), source("unit"), model.lower())
    entry = {
        "id": set_id,
        "note": source("note").text("note") or None,
        "model": model.lower(),
        "components": list(dict.fromkeys(record.text(side) for record in records for side in "ij")),
        **convention,
        "vapour": source("vapour").text("vapour").lower() or None,
        "datasets": parts_of(source("datasets").text("datasets")) or None,
        "temperature_K": low if high is None else [low, high],
        "pressure_kPa": source("pressure_kPa").number("pressure_kPa"),
        "databank": source("databank").text("databank").lower() or None,
        "reported": _given({"objective": objective or None, "value": value}) or None,
        "pairs": [_pair(record, model.lower(), convention["form"]) for record in records],
    }
    return _given(entry)


def _pair(record: Record, model: str, form: str) -> Document:
    if is_lettered(record):
        values = lettered_pair(record, model)
    else:
        values = {field: _parameter(record, field, form) for field in ("ij", "ji", "alpha")}
    return _given({"i": record.text("i"), "j": record.text("j")} | values)


def _convention(with_form: Record, with_unit: Record, model: str) -> Document:
    if is_lettered(with_form):
        return lettered_convention(with_form, with_unit)
    titles = [with_unit.titles[side] for side in ("ij", "ji")]
    spelt = [unit for unit in (with_unit.text("unit"), *(title.unit for title in titles)) if unit]
    units = {_UNITS.get(squashed(unit).removesuffix("1"), unit) for unit in spelt}
    if len(units) > 1:
        raise with_unit.refusal(f"The unit is given as both {' and '.join(sorted(units))}.", "Give one.")
    named_direct = all(title.word.startswith(_DIRECT) for title in titles)
    form = with_form.text("form").lower() or ("energy" if units else "direct" if named_direct else "")
    if not form:
        mend = "Add a column unit (K, J/mol, kJ/mol or cal/mol) for energies, or a column form (direct or aspen)."
        raise with_form.refusal("Nothing says what the parameters are.", mend)
    unit, stems = next(iter(units), None), {_stem(title) for title in titles}
    if len(stems) > 1:
        raise with_form.refusal(
            f'The titles "{titles[0].word}" and "{titles[1].word}" name different things.',
            "Give both parameters of a pair in one form.",
        )
    if stems == {"b"} and unit == "K" and form == "aspen":
        return {"form": form}
    if stems == {"b"} and unit == "K" and not with_form.text("form") and model in MODELS and MODELS[model].exponential:
        message = (
            "A b in K is ambiguous for this model: its sign is Aspen's, exp(+b/T), or that of an energy, exp(-b/T)."
        )
        raise with_form.refusal(message, 'Add a column form: "aspen" for the first, or "energy" for the second.')
    if form == "direct" and stems & set(_ONLY_ENERGIES):
        message = f'The title "{titles[0].word}" names an energy, or NRTL\'s G, and the form "direct" takes neither.'
        raise with_form.refusal(message, "Give tau or Lambda, under that title; or the unit of the energies.")
    return {"form": form, "unit": unit}


def _stem(title: Title) -> str:
    return title.word[:-2]


def _parameter(record: Record, field: str, form: str) -> Any:
    """A number; "m; n" for an energy m + nT; or "a = 1; b = 2" for Aspen's coefficients."""
    parts = parts_of(record.text(field))
    if any("=" in part for part in parts):
        named = [re.split(r"\s*=\s*", part, maxsplit=1) for part in parts]
        return {part[0].lower(): record.number(field, part[-1]) for part in named}
    if form == "aspen" and len(parts) == 1 and (letter := titled_letter(record, field)):
        return {letter: record.number(field)}
    return [record.number(field, part) for part in parts] if len(parts) > 1 else record.number(field)


def titled_letter(record: Record, field: str) -> str | None:
    """Which of Aspen's coefficients a plain number is, under a title such as b12."""
    return letter if field != "alpha" and (letter := _stem(record.titles[field])) in ("a", "b") else None


def parts_of(text: str) -> list[str]:
    return [part.strip() for part in text.split(";") if part.strip()]


def _given(entry: Document) -> Document:
    return {key: value for key, value in entry.items() if value is not None}


def is_pair_table(sheets: Iterable[Sheet]) -> bool:
    return any(PAIR_FIELDS.header_of(sheet) for sheet in sheets)

"""A stored study, as the fields of the form. What was pasted is not kept, so its tables are printed anew."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from auditor.formats.printed.conventions import CONVENTIONS, Convention
from auditor.study.description import Study
from auditor.web.paste._components import MOST_COMPONENTS, PROPERTIES
from auditor.web.paste._parameters import MODEL_TITLES, convention_field
from auditor.web.paste._printing import coefficients, data_table, parameter_table
from auditor.web.paste.draft import Draft

Entry = Mapping[str, Any]
_MOST_TOGETHER, _MOST_LISTED = 12, 60
_PRINTED_ANEW = ("0", "01", "b", "ab")  # the terms that `parameter_table` has titles for


@dataclass(frozen=True)
class Refilled:
    typed: dict[str, str]
    lost: list[str]  # what the form cannot hold, in words
    name: str = ""  # of the set, where the form holds one of several
    others: Sequence[str] = ()


def refilled(study: Study, name: str = "") -> Refilled:
    """With every set if the form can hold them all; otherwise with the one that is named, or the first."""
    sets = list(study.document.get("sets", ()))
    if not sets:
        return Refilled({}, ["everything, since the study has no parameters"])
    if len(sets) == 1 or (not name and len(sets) <= _MOST_TOGETHER):
        typed = _typed(study, sets) | {"revises": study.file}
        lost = list(dict.fromkeys(_lost(study, sets, typed)))
        if len(sets) == 1 or not lost:
            return Refilled(typed, lost)
    chosen = next((each for each in sets if each["id"] == name), sets[0])
    typed = _typed(study, [chosen]) | {"title": f"{study.title}: {chosen['id']}"}
    others = [each["id"] for each in sets if each is not chosen][:_MOST_LISTED]
    return Refilled(typed, list(dict.fromkeys(_lost(study, [chosen], typed))), chosen["id"], others)


def _datasets(study: Study, sets: Sequence[Entry]) -> list[Entry]:
    claimed = {name for each in sets for name in each.get("datasets", ())}
    return [each for each in study.document.get("datasets", ()) if each["id"] in claimed]


def _one_table(datasets: Sequence[Entry], names: Sequence[str]) -> list[Entry]:
    """Those that are of all these components, and can stand under the same titles."""
    whole = [each for each in datasets if {*each["components"]} == {*names}]
    alike = ("kind", "components", "columns", "basis", "solute", "temperature_K", "pressure_kPa", "uncertainty")
    return [each for each in whole if all(each.get(key) == whole[0].get(key) for key in alike)]


def _typed(study: Study, sets: Sequence[Entry]) -> dict[str, str]:
    document, first = study.document, sets[0]
    datasets = _one_table(_datasets(study, sets), first["components"])
    names = list((datasets[0] if datasets else first)["components"])
    typed = {key: document.get(key) for key in ("title", "citation", "doi")}
    for keys in (each for each in document["components"] if each["name"] in names[:MOST_COMPONENTS]):
        values = {key: keys.get(key) for key in ("name", "cas", *PROPERTIES)} | keys.get("antoine", {})
        values["involatile"] = "yes" if keys.get("volatile") is False else None
        typed |= {f"c{names.index(keys['name']) + 1}-{key}": value for key, value in values.items()}
    for statement in document.get("miscibility", ()):
        if {*statement["pair"]} <= {*names} and statement.keys() == {"pair", "mixing"}:
            low, high = sorted(names.index(name) + 1 for name in statement["pair"])
            typed[f"mixing-{low}-{high}"] = statement["mixing"]
    if datasets:
        typed |= {key: datasets[0].get(key) for key in ("kind", "basis", "temperature_K", "pressure_kPa")}
        typed["data"] = data_table(datasets)
        typed["solute"] = names.index(solute) + 1 if (solute := datasets[0].get("solute")) else None
    else:
        typed |= {key: first[key] for key in ("temperature_K", "pressure_kPa") if isinstance(first.get(key), float)}
    typed["three-liquids"] = "yes" if study.max_liquids == 3 else None
    typed["vapour"] = first.get("vapour")
    if len(sets) == 1:
        reported = first.get("reported", {})
        typed |= {"model": first["model"], "objective": reported.get("objective"), "reported": reported.get("value")}
    blocks = []
    for k, each in enumerate(sets):
        if {*each["components"]} == {*names} and (convention := _convention(each)):
            heading = _heading(study, each) if len(sets) > 1 else ""
            blocks.append(parameter_table(each, names, heading))
            typed |= {f"set-{k}": "yes", convention_field(each["model"], None, convention.coefficients): convention.key}
    typed["parameters"] = "\n".join(blocks)
    return {key: str(value) for key, value in typed.items() if value is not None}


def _heading(study: Study, entry: Entry) -> str:
    kelvins = {point.temperature_K for name in entry.get("datasets", ()) for point in study.dataset(name).points}
    return MODEL_TITLES[entry["model"]] + (f"\nT = {kelvins.pop()} K" if len(kelvins) == 1 else "")


def _convention(entry: Entry) -> Convention | None:
    counts = {len(coefficients(pair[side])) for pair in entry["pairs"] for side in ("ij", "ji")}
    wanted = (entry["form"], entry.get("unit"), counts, False)
    ways = [way for way in CONVENTIONS.get(entry["model"], ()) if way.terms in _PRINTED_ANEW]
    return next((way for way in ways if (way.form, way.unit, {way.coefficients}, way.is_exchanged) == wanted), None)


def _lost(study: Study, sets: Sequence[Entry], typed: Mapping[str, str]) -> Iterator[str]:
    """Found by reading the form back, so that a key that is added to the study file cannot be dropped unsaid."""
    datasets, names = _datasets(study, sets), sets[0]["components"]
    kept = _one_table(datasets, names)
    yield from (
        f"the dataset {each['id']}: it takes one table, of all the components" for each in datasets if each not in kept
    )
    if not typed["parameters"]:
        yield "the parameters, whose model or dependence on temperature it does not offer"
    if not kept and isinstance(sets[0].get("temperature_K"), list):
        yield "the set's range of temperature: without data, it takes one temperature"
    if (again := Draft(typed).study) is None or len(again.sets) != len(sets):
        yield "what is asked for under “Before the audit”, and perhaps more"
        return
    for keys in again.document["components"]:
        before = next(each for each in study.document["components"] if each["name"] == keys["name"])
        yield from _differences(before, keys, keys["name"])
    for statement in study.miscibility:
        if {*statement.pair} <= {*names} and (statement.min_K or statement.max_K):
            yield f"how {' + '.join(statement.pair)} mix over a range of temperature"
    for old, new in zip(sets, again.document["sets"], strict=True):
        yield from _differences(
            _comparable(study, old, kept),
            _comparable(again, new, again.document.get("datasets", ())),
            f"the set {old['id']}",
        )
    for dataset in kept:
        yield from _differences(
            dataset,
            {**again.document["datasets"][0], "rows": dataset["rows"], "columns": dataset["columns"]},
            f"the dataset {dataset['id']}",
        )
    unclaimed = [each for each in study.document.get("datasets", ()) if each not in datasets]
    yield from (f"the dataset {each['id']}" for each in unclaimed if {*each["components"]} <= {*names})
    if again.max_liquids != study.max_liquids:
        yield f"that there may be {study.max_liquids} liquids"


def _comparable(study: Study, entry: Entry, datasets: Sequence[Entry]) -> dict[str, Any]:
    """Whatever the order of its pairs, and however its rows are grouped."""
    pairs = [
        p if p["i"] < p["j"] else p | {"i": p["j"], "j": p["i"], "ij": p["ji"], "ji": p["ij"]} for p in entry["pairs"]
    ]
    held = [study.dataset(each["id"]) for each in datasets if each["id"] in entry.get("datasets", ())]
    rows = sorted(
        repr((p.temperature_K, p.pressure_Pa, p.liquids, p.vapour, p.values)) for each in held for p in each.points
    )
    ordered = sorted(pairs, key=lambda pair: (pair["i"], pair["j"]))
    return {**entry, "components": sorted(entry["components"]), "pairs": ordered, "datasets": rows}


def _differences(before: Entry, after: Entry, whose: str) -> Iterator[str]:
    usual = {"basis": "mole", "volatile": True, "calculated": False}
    for key, value in before.items():
        if key not in ("id", "note") and value != after.get(key, usual.get(key)):
            yield f"“{key}” of {whose}"

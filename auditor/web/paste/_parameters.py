"""The pasted parameters: which sets to audit, by which convention, and against which rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from auditor.formats.printed.conventions import CONVENTIONS
from auditor.formats.printed.parameters_in_text import PrintedParameters, PrintedSet, read_printed_parameters
from auditor.formats.printed.readings import ranked_readings
from auditor.web.paste.fields import Fields

MODEL_TITLES = {model: "Wilson" if model == "wilson" else model.upper() for model in CONVENTIONS}
_SAME_K = 0.3  # papers print 298.15 K in one table, and 298.2 K or 298 K in the next


@dataclass(frozen=True)
class Choice:
    """Among the conventions of one model, for the sets whose columns have the same titles."""

    field: str
    model: str
    stated: str | None
    options: list[tuple[str, str, str]]  # the key, the equation, and how well it meets the data


def read_parameters(fields: Fields, names: Sequence[str]) -> PrintedParameters | None:
    if not (text := fields.table("parameters")):
        fields.want("parameters", "Paste the parameters.")
    if not text or len(names) < 2:
        return None
    printed = read_printed_parameters(text, names, fields["model"] if fields["model"] in CONVENTIONS else None)
    fields.ask("parameters", printed.questions)
    return printed


def chosen_sets(fields: Fields, printed: PrintedParameters) -> list[PrintedSet]:
    """A table may hold sets of other systems, so none of several is taken unasked."""
    if printed.questions:
        return []
    sets = [each for k, each in enumerate(printed.sets) if len(printed.sets) == 1 or fields[f"set-{k}"]]
    if not sets:
        fields.want("set-0", "Tick the sets that belong to these data.")
    if any(_model(fields, each) not in CONVENTIONS for each in sets):
        fields.refuse("model", "The table does not name its model. Choose it.")
        return []
    return sets


def convention_field(model: str, stated: str | None, coefficients: int) -> str:
    return f"convention-{model}-{stated or coefficients}"


def _field_of(model: str, printed: PrintedSet) -> str:
    first = printed.pairs[0]["ij"]
    return convention_field(model, printed.convention, len(first) if isinstance(first, list) else 1)


def choices(fields: Fields, sets: Sequence[PrintedSet], document: Mapping[str, Any] | None) -> list[Choice]:
    """`document` has the components and the data, if those are sound."""
    found: dict[str, Choice] = {}
    for each in sets:
        model = _model(fields, each)
        if (field := _field_of(model, each)) in found:
            continue
        options = [(way.key, way.equation, "") for way in CONVENTIONS[model] if way.suits(each.pairs)]
        if not options:
            fields.refuse("parameters", "Some pairs have one coefficient and some two. Fill the gaps with 0.")
            continue
        if fields["compare"] and document and (rows := _rows_for(document["datasets"][0], each)):
            dataset = _with_rows(document["datasets"][0], rows, "data")
            readings = ranked_readings({**document, "datasets": [dataset]}, each, model)
            options = [(one.convention.key, one.convention.equation, one.in_words) for one in readings] or options
        if fields[field] not in [key for key, _, _ in options]:
            fields.typed[field] = each.convention or ""
        if not fields[field]:
            fields.want(field, f"Choose the equation in which the paper uses its {MODEL_TITLES[model]} parameters.")
        found[field] = Choice(field, model, each.convention, options)
    return list(found.values())


def sets_and_data(
    fields: Fields, sets: Sequence[PrintedSet], names: Sequence[str], dataset: Mapping[str, Any] | None
) -> dict[str, Any]:
    """Those two sections of the study. A set for one temperature is held against the rows at that temperature."""
    claimed = [_rows_for(dataset, each) if dataset else [] for each in sets]
    parts = dict(_parts(dataset, claimed)) if dataset else {}
    entries: list[dict[str, Any]] = []
    for each, rows in zip(sets, claimed, strict=True):
        model, entry = _model(fields, each), _conditions(fields, each, len(sets) == 1)
        key = fields[_field_of(model, each)]
        if dataset:
            entry.pop("temperature_K", None)
            entry["datasets"] = [name for name, part in parts.items() if part[0] in rows]
            if not rows:
                text = f"A set is for {each.temperature_K:g} K, but no row of the data is. Check both, or untick it."
                fields.refuse("parameters", text)
        elif (kPa := fields.number("pressure_kPa")) is not None:
            entry["pressure_kPa"] = kPa
        elif "temperature_K" not in entry:
            fields.want("data", "Paste the data, or give the temperature or pressure at which to audit the parameters.")
        name = each.label or model
        name += f" ({len(entries) + 1})" if any(other["id"] == name for other in entries) else ""
        convention = next(convention for convention in CONVENTIONS[model] if convention.key == key)
        stated = convention.applied_to(each.pairs)
        entries.append({"id": name, "model": model, "components": list(names), **entry, **stated})
    datasets = [_with_rows(dataset, rows, name) for name, rows in parts.items()] if dataset else []
    return {"sets": entries} | ({"datasets": datasets} if datasets else {})


def _model(fields: Fields, printed: PrintedSet) -> str:
    return printed.model or fields["model"]


def _conditions(fields: Fields, printed: PrintedSet, is_alone: bool) -> dict[str, Any]:
    entry: dict[str, Any] = {"vapour": fields["vapour"]} if fields["vapour"] else {}
    if (kelvin := printed.temperature_K or fields.number("temperature_K")) is not None:
        entry["temperature_K"] = kelvin
    if printed.reported:
        entry["reported"] = printed.reported
    if is_alone and (value := fields.number("reported")) is not None:
        if not fields["objective"]:
            fields.refuse("objective", "Choose which deviation the paper reports.")
        entry["reported"] = {"objective": fields["objective"], "value": value}
    return entry


def _kelvins(dataset: Mapping[str, Any]) -> list[float]:
    columns = list(dataset["columns"])
    return [row[columns.index("T_K")] if "T_K" in columns else dataset["temperature_K"] for row in dataset["rows"]]


def _rows_for(dataset: Mapping[str, Any], printed: PrintedSet) -> list[int]:
    wanted = printed.temperature_K
    return [k for k, kelvin in enumerate(_kelvins(dataset)) if wanted is None or abs(kelvin - wanted) <= _SAME_K]


def _parts(dataset: Mapping[str, Any], claimed: Sequence[Sequence[int]]) -> Iterator[tuple[str, list[int]]]:
    """The rows, grouped by the sets that claim them."""
    groups: dict[tuple[bool, ...], list[int]] = {}
    members, kelvins = [set(rows) for rows in claimed], _kelvins(dataset)
    for k in range(len(kelvins)):
        groups.setdefault(tuple(k in rows for rows in members), []).append(k)
    for rows in groups.values():
        low, high = min(kelvins[k] for k in rows), max(kelvins[k] for k in rows)
        span = f"{low:g} K" if low == high else f"{low:g} to {high:g} K"
        yield "data" if len(groups) == 1 else f"data at {span}", rows


def _with_rows(dataset: Mapping[str, Any], rows: Sequence[int], name: str) -> dict[str, Any]:
    return {**dataset, "id": name, "rows": [dataset["rows"][k] for k in rows]}

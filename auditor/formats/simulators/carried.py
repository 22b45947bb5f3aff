"""What a table of pairs has no place for, carried in each row's free text so that an exported set comes back whole."""

import json
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

from auditor.errors import refusal
from auditor.formats.simulators.giving_back import sizes_of
from auditor.study.conflicts import conflicts_of
from auditor.study.description import Pair, ParameterSet, Study

_OURS = "auditor "
_OF_A_SET = ("temperature_K", "pressure_kPa", "databank", "vapour")

Document = dict[str, Any]


def carried(study: Study, parameters: ParameterSet, pair: Pair, written: Mapping[str, str]) -> str:
    """`written` holds what the table calls each component."""
    components = {}
    for name in (pair.i, pair.j):
        sizes = sizes_of(study, parameters, name) if parameters.model == "uniquac" else {}
        component = study.component(name)
        identity = _given(name=name, cas=component.cas, inchikey=component.inchikey)
        components[written[name]] = identity | sizes
    of_set = _given(**{key: getattr(parameters, key) for key in _OF_A_SET}, note=study.note_of(parameters.id))
    conflicts = conflicts_of(parameters, pair) or None
    of_pair = _given(temperature_K=pair.temperature_K, missing=pair.missing, conflicts=conflicts)
    return _OURS + json.dumps({"set": {"id": parameters.id} | of_set, "pair": of_pair, "components": components})


def is_carried(text: str) -> bool:
    return text.startswith(_OURS + "{")


def restored(sets: Sequence[Document], texts: Sequence[tuple[str, int | None]], file: str) -> Document | None:
    """The components and sets that were exported, from a set for each pair and its text and line.

    None if rows were since added, removed or renamed: the table is then a databank like any other.
    """
    if not all(is_carried(text) for text, _ in texts):
        return None
    components: dict[str, Document] = {}
    whole: dict[str, Document] = {}
    for entry, (text, line) in zip(sets, texts, strict=True):
        ours, (pair,) = _parsed(text, line, file), entry["pairs"]
        if not {pair["i"], pair["j"]} <= ours["components"].keys():
            return None
        i, j = (ours["components"][pair[key]] for key in "ij")
        for component in (i, j):
            components[component["name"]] = components.get(component["name"], {}) | component
        fresh: Document = {"components": [], "pairs": [], "conflicts": None}
        own = whole.setdefault(ours["set"]["id"], entry | {"note": None} | ours["set"] | fresh)
        if own["model"] != entry["model"]:
            return None
        own["components"] += [name for name in (i["name"], j["name"]) if name not in own["components"]]
        conflicts = [*ours["pair"].get("conflicts", ()), *(entry["conflicts"] or ())] or None
        own["pairs"].append(pair | ours["pair"] | {"i": i["name"], "j": j["name"], "conflicts": conflicts})
        if "missing" in ours["pair"] and not _is_zero(pair["ij"], pair["ji"]):
            del own["pairs"][-1]["missing"]  # it has been filled in since
    if any(len(own["pairs"]) != len(list(combinations(own["components"], 2))) for own in whole.values()):
        return None
    return {"components": list(components.values()), "sets": list(whole.values())}


def _is_zero(*values: Any) -> bool:
    return not any(any(value.values()) if isinstance(value, dict) else value for value in values)


def _parsed(text: str, line: int | None, file: str) -> Document:
    try:
        ours: Document = json.loads(text.removeprefix(_OURS))
        names = [ours["set"]["id"], *(component["name"] for component in ours["components"].values())]
        known = ours["set"].keys() <= {"id", *_OF_A_SET, "note"}
        known &= ours["pair"].keys() <= {"temperature_K", "missing", "conflicts"}
        if known and all(isinstance(each, str) for each in names + ours["pair"].get("conflicts", [])):
            return ours
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass  # refused just below
    raise refusal(file, "This remark of auditor's is damaged.", "Export the set again, or remove the remark.", line)


def _given(**keys: object) -> Document:
    return {key: value for key, value in keys.items() if value is not None}

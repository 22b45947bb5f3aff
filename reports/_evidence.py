"""Evidence of any shape as labelled text, so that a new kind of finding needs no code here."""

import re
from collections.abc import Mapping, Sequence

from auditor.checks.result import Finding
from reports.blocks import Facts
from reports.typography import NOTHING, degrees, fraction, number

_UNITS = {"_K": "K", "_kPa": "kPa", "_Pa": "Pa", "_J_mol": "J/mol", "_RT": "RT"}
_WORDS = {
    "tpd": "TPD",
    "rmsd": "RMSD",
    "min": "least",
    "max": "greatest",
    "abs": "absolute",
    "dT": "ΔT",
    "dP": "ΔP",
    "dy": "Δy",
    "dx": "Δx",
    "dhE": "ΔhE",
    "aad": "AAD",
    "rms": "RMS",
    "inf": "at infinite dilution",
}
_WHOLE_LABELS = {"mean_abs_ln_x": "Dilute ends, mean |Δ ln x|", "mean_abs_ln_K": "Distribution, mean |Δ ln K|"}
_SYMBOLS = {"x", "y", "i", "j", "ij", "ji"}
_LONGEST_LIST = 16


def evidence_of(finding: Finding) -> Facts:
    """A comparison keeps some values as logarithms. Its message and its table give them as a reader knows them."""
    if not {"standing", "kind"} <= finding.evidence.keys():
        return facts_of(finding.evidence)
    hidden = "kind", "expected", "calculated", "miss", "uncertainty", "limit"
    return facts_of({key: value for key, value in finding.evidence.items() if value and key not in hidden})


def facts_of(evidence: Mapping[str, object]) -> Facts:
    items = []
    for key, value in evidence.items():
        if isinstance(value, Mapping):
            items += [(f"{label_of(key)}: {k.replace('_', ' ')}", value_of(k, v)) for k, v in value.items()]
        elif not _repeats_singular(key, evidence):
            items.append((label_of(key), value_of(key, value)))
    return Facts(items)


def _repeats_singular(key: str, evidence: Mapping[str, object]) -> bool:
    """`rows = [3]` adds nothing to `row = 3`."""
    singular = re.sub(r"s(?=_|$)", "", key, count=1)
    return singular in evidence and evidence[key] == [evidence[singular]]


def label_of(key: str) -> str:
    """`min_tpd` is "Least TPD", and `temperature_K` is "Temperature (K)"."""
    if key in _WHOLE_LABELS:
        return _WHOLE_LABELS[key]
    suffix = next((suffix for suffix in _UNITS if key.endswith(suffix)), "")
    first, *rest = (_WORDS.get(word, word) for word in key.removesuffix(suffix).split("_"))
    words = " ".join([first if first in _SYMBOLS else first[:1].upper() + first[1:], *rest])
    return f"{words} ({_UNITS[suffix]})" if suffix else words


def value_of(key: str, value: object) -> str:
    match value:
        case None:
            return NOTHING
        case bool():
            return "yes" if value else "no"
        case float() if key.endswith("_K") and 100 < value < 1e4:
            return degrees(value)
        case float():
            return fraction(value) if 0.999 < value < 1 else number(value)
        case Mapping():
            return ", ".join(f"{inner.replace('_', ' ')}: {_nested(inner, v)}" for inner, v in value.items())
        case list() | tuple():
            return _sequence(key, value)
    return str(value)


def _sequence(key: str, values: Sequence[object]) -> str:
    # Names such as 1,4-dioxane hold commas of their own.
    separator = ", " if all(isinstance(value, int | float) for value in values) else "; "
    if len(values) > _LONGEST_LIST:
        start = separator.join(_nested(key, value) for value in values[:3])
        return f"{start} … {_nested(key, values[-1])} ({len(values)} in all)"
    return separator.join(_nested(key, value) for value in values) or "none"


def _nested(key: str, value: object) -> str:
    text = value_of(key, value)
    return f"({text})" if isinstance(value, Mapping | list | tuple) and value else text

"""The policy file: [limits] and [severities], in TOML or JSON."""

import logging
import os
import sys
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from auditor.checks.policy import DEFAULT_SEVERITIES, LIMIT_MEANINGS, NEVER_A_NOTE, RETIRED, Limits, Policy
from auditor.checks.result import SEVERITIES, Severity
from auditor.formats._syntax import lines_from, parse_json, parse_toml
from auditor.formats.text import read_text
from auditor.quoting import listed, shown
from auditor.study.kelvin import temperature_problem
from auditor.study.validation.faults import Faults

# Below the first, round-off would count as instability; below the second, a range would take hours.
_SMALLEST = {"tpd_tolerance": 1e-10, "temperature_step_K": 0.1}
_LARGEST_COUNT = 2**62
_TYPES: dict[str, type] = {name: type(default) for name, default in asdict(Limits()).items()}


def load_policy(path: str | os.PathLike[str]) -> Policy:
    """Read a policy file. What it leaves out keeps its default. Raises InputError.

    Args:
        path: A TOML or JSON file, such as `auditor policy` prints.
    """
    file, location = os.fspath(path), Path(path)
    text = read_text(location, file)
    document = (parse_json if location.suffix.lower() == ".json" else parse_toml)(text, file)
    with lines_from(text):
        return policy_from_dict(document, file)


def policy_from_dict(document: Mapping[str, Any], file: str) -> Policy:
    faults = Faults(document, file)
    tables: dict[str, Mapping[str, Any]] = {"limits": {}, "severities": {}}
    for key, table in document.items():
        if key == "literature":
            if not isinstance(table, bool):
                faults.add((key,), f"This cannot be {shown(table)}.", "Write true or false.")
        elif key in _TYPES or key in DEFAULT_SEVERITIES:
            heading = "limits" if key in _TYPES else "severities"
            faults.add((key,), "This key cannot stand by itself.", f"Put it under [{heading}].")
        elif faults.check_known((key,), "policy table", key, tables):
            if isinstance(table, Mapping):
                tables[key] = table
            else:
                faults.add((key,), f"This must be a table, not {shown(table)}.", f"Head it [{key}].")
    limits, severities = _limits(tables["limits"], faults), _severities(tables["severities"], faults)
    policy = Policy(limits, severities, document.get("literature", True))
    faults.raise_if_any()
    return policy


def _limits(table: Mapping[str, Any], faults: Faults) -> Limits:
    before = faults.count
    values = {}
    for name, value in table.items():
        if faults.check_known(("limits", name), "limit", name, _TYPES):
            if expected := _expected_instead(name, value):
                mend = f"Correct it, or leave it out to keep {getattr(Limits(), name):g}."
                faults.add(("limits", name), f"This must be {expected}, not {shown(value)}.", mend)
            else:
                values[name] = _TYPES[name](value)
                if LIMIT_MEANINGS[name] == RETIRED and value != getattr(Limits(), name):
                    logging.getLogger("auditor").warning("The limit %s is %s.", name, RETIRED)
    limits = Limits(**values)
    if faults.count == before:
        _check_order(limits, table, faults)
    if problem := temperature_problem(limits.assumed_temperature_K):
        faults.add(("limits", "assumed_temperature_K"), *problem)
    return limits


def _expected_instead(name: str, value: object) -> str | None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= sys.float_info.max:
        return "a finite number above zero"
    if _TYPES[name] is int and (value != int(value) or value > _LARGEST_COUNT):
        return f"a whole number under {_LARGEST_COUNT:.0e}"
    return f"at least {_SMALLEST[name]:g}" if value < _SMALLEST.get(name, 0) else None


def _check_order(limits: Limits, given: Mapping[str, Any], faults: Faults) -> None:
    for milder in _TYPES:
        harsher = milder.replace("doubtful", "inconsistent")
        low, high = getattr(limits, milder), getattr(limits, harsher, None)
        if high is not None and low > high:
            path = ("limits", milder if milder in given else harsher)
            message = f"{milder} ({low:g}) is above {harsher} ({high:g})."
            faults.add(path, message, "Set both, with the doubtful limit the lower one.")


def _severities(table: Mapping[str, Any], faults: Faults) -> dict[str, Severity]:
    severities = {}
    for code, severity in table.items():
        path = ("severities", code)
        if not faults.check_known(path, "finding", code, DEFAULT_SEVERITIES):
            continue
        if severity not in SEVERITIES:
            faults.add(path, f"A severity cannot be {shown(severity)}.", f"Use one of {listed(SEVERITIES)}.")
        elif severity == "note" and code in NEVER_A_NOTE:
            message = "This cannot be a note: a set that could not be checked would pass as consistent."
            faults.add(path, message, 'Use "doubtful" or "inconsistent".')
        severities[code] = severity
    return dict(sorted(severities.items()))

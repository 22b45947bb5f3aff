"""Which InChIKey a name or a CAS number means, and what is on record under it.

`chemicals` takes seconds to load, so what `identify` says of each name was settled when the registry was built.
"""

import re
from bisect import bisect_left
from functools import cache
from pathlib import Path
from typing import NamedTuple

from auditor.compounds.shipped import fields_under, read_lines

CAS_NUMBER = re.compile(r"\d{2,7}-\d\d-\d")
REGISTRY_FILE = Path(__file__).with_name("registry.tsv.xz")
GROUPS_FILE = Path(__file__).with_name("groups.tsv.xz")  # for compounds to which the registry gives none
_BY_NAME = "name:"


class Registered(NamedTuple):
    """One line of the file."""

    inchikey: str
    cas: str
    name: str
    groups: str  # of modified UNIFAC, as "1:2 2:4"
    melting: str  # the melting point in K, the enthalpy of fusion in J/mol (0 if unknown), and their DOIs
    spellings: str  # every name that means it beyond doubt, parted by "|"


def spelling(name: str) -> str:
    return " ".join(name.lower().split())


@cache
def _lines() -> list[str]:
    """Sorted, and so in the order of their keys. A command needs few, so they are left unparsed."""
    return read_lines(REGISTRY_FILE)


@cache
def _group_lines() -> list[str]:
    return read_lines(GROUPS_FILE)


@cache
def _lines_by_cas() -> dict[str, str]:
    return {cas: line for line in _lines() for cas in line.split("\t", 2)[1].split()}


@cache
def _lines_by_name() -> dict[str, str]:
    return {name: line for line in _lines() for name in line.rpartition("\t")[2].split("|") if name}


@cache
def _sorted_names() -> list[str]:
    return sorted(_lines_by_name())


def names_beginning(text: str, most: int) -> list[str]:
    """Names that each mean one compound, the shortest first."""
    names, start = _sorted_names(), spelling(text)
    found = names[bisect_left(names, start) : bisect_left(names, start + "\uffff")] if start else []
    return sorted(found, key=len)[:most]


def registered(key: str) -> Registered | None:
    if not (fields := fields_under(key, _lines())):
        return None
    entry = Registered._make(fields)
    return entry if entry.groups else entry._replace(groups="".join(fields_under(key, _group_lines())[1:]))


def is_an_acid(key: str) -> bool:
    """By its name on record. To know it by its structure takes seconds."""
    return bool((entry := registered(key)) and entry.name.endswith("ic acid"))


def identity_of(name: str, cas: str | None = None, inchikey: str | None = None) -> str:
    """Its InChIKey. What cannot be identified is known by its exact name alone, never by a near one."""
    if inchikey and (not cas or registered(inchikey) or cas not in _lines_by_cas()):
        return inchikey
    if cas:
        return _key_of(_lines_by_cas().get(cas.strip())) or f"cas:{cas.strip()}"
    name = name.strip()
    if registered(name):
        return name
    line = _lines_by_cas().get(name) if name[:1].isdigit() else None
    return _key_of(line or _lines_by_name().get(spelling(name))) or _BY_NAME + name


def identity_but_for_hyphens(name: str) -> str:
    """A hyphen at the end of a printed line may or may not belong to the name."""
    if is_identified(identity := identity_of(name)):
        return identity
    alike = {_key_of(_lines_by_name()[each]) for each in _names_by_letters().get(spelling(name).replace("-", ""), ())}
    return (alike.pop() if len(alike) == 1 else None) or identity


@cache
def _names_by_letters() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for name in _lines_by_name():
        names.setdefault(name.replace("-", ""), []).append(name)
    return names


def _key_of(line: str | None) -> str | None:
    return line and line.partition("\t")[0]


def is_identified(key: str) -> bool:
    return ":" not in key

"""Studies and audits as plain rows, ready to insert. Child processes make them, without a database."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from auditor.checks.result import SetAudit
from auditor.compounds.registry import identity_of
from auditor.errors import refusal
from auditor.store.audits import AuditRecord
from auditor.store.json import strict_json
from auditor.store.miscibility import Applied, TableFile
from auditor.store.uses import by_use
from auditor.study.description import Component, Dataset, Miscibility, ParameterSet, Study
from auditor.study.fingerprint import input_hash

Row = dict[str, Any]

# The lists of a study file. Each has a table of the same name.
PARTS = ("components", "miscibility", "datasets", "sets")
_LONGEST_KEY = 1000


@dataclass(frozen=True)
class StudyRecord:
    """`rows` is by table. A column that points at a component, dataset or set holds its name, not its id."""

    source: Row
    rows: dict[str, list[Row]]
    applied: Applied | None = None
    revises: int | None = None  # the study of which it is a revision, where that need not be recognised


def study_record(study: Study, from_archive: bool = False, table: TableFile | None = None) -> StudyRecord:
    _check_lengths(study)
    applied = Applied(table, len(study.miscibility)) if table and study.sets else None
    study = table.applied_to(study) if table else study
    rows = {
        "components": [_component_row(component) for component in study.components],
        "miscibility": [_miscibility_row(statement) for statement in study.miscibility],
        "datasets": [_dataset_row(dataset) for dataset in study.datasets],
        "sets": [_set_row(study, parameters) for parameters in study.sets],
    }
    for part in PARTS:
        entries = zip(rows[part], study.document.get(part) or (), strict=True)
        for position, (row, entry) in enumerate(entries, start=1):
            row.update(position=position, document=strict_json(entry))
    rows["dataset_components"] = [row for data in study.datasets for row in _members("dataset_id", data)]
    rows["data_points"] = [row for dataset in study.datasets for row in _point_rows(dataset)]
    rows["set_components"] = [row for parameters in study.sets for row in _members("set_id", parameters)]
    rows["set_datasets"] = [
        {"set_id": parameters.id, "dataset_id": dataset_id}
        for parameters in study.sets
        for dataset_id in dict.fromkeys(parameters.datasets)
    ]
    rows["pairs"] = [row for parameters in study.sets for row in _pair_rows(parameters)]
    return StudyRecord(_source_row(study, from_archive), rows, applied)


def audit_record(audited: SetAudit, evidence: str = "") -> AuditRecord:
    """`evidence` names what a curator had added on its pairs."""
    result = audited.to_dict()
    del result["file"]  # one audit serves every copy of the set
    reasons = dict.fromkeys(finding.code for finding in audited.findings if finding.severity != "note")
    audit = {
        "verdict": audited.verdict,
        "support": audited.support,
        "tested_by": ", ".join(audited.tested_by),
        "evidence": evidence,
        "reasons": ", ".join(reasons),
        "not_checked": len(audited.not_checked),
        "worst_rmsd": max((each.rmsd for each in audited.deviations if each.rmsd is not None), default=None),
        "result": strict_json(result),
    }
    findings = [
        {
            "position": position,
            "code": finding["code"],
            "severity": finding["severity"],
            "message": finding["message"],
            "evidence": strict_json(finding["evidence"]),
        }
        for position, finding in enumerate(result["findings"], start=1)
    ]
    return AuditRecord(audit, findings, [each._asdict() for each in by_use(result["uses"])])


def content_hash(study: Study) -> str:
    return _digest(_canonical(study.document))


def _source_row(study: Study, from_archive: bool) -> Row:
    path, content = Path(study.file), content_hash(study)
    # A member's name can be anything, so it is known by its content alone and is never a revision.
    member = f"archive member {content}" if from_archive else None
    names = sorted(component.name for component in study.components)
    header: Row = {key: [] if key in PARTS and value else value for key, value in study.document.items()}
    return {
        "file": study.file,
        "path": member or str(path.resolve()),
        "title": study.title,
        "citation": study.citation,
        "doi": study.doi,
        "note": study.note,
        "max_liquids": study.max_liquids,
        "content_hash": content,
        "components_hash": _digest(names),
        "identity_hash": _digest(
            [member or (path.name if _is_named(study) else content), study.title, study.citation, study.doi, names]
        ),
        "document": strict_json(header),
    }


def _is_named(study: Study) -> bool:
    """A title that was only taken from the file's name does not tell one table from another."""
    return bool(study.doi or study.citation) or study.title not in (Path(study.file).stem, Path(study.file).name)


def _check_lengths(study: Study) -> None:
    """These are indexed, and PostgreSQL has a limit for that."""
    named = [("id of a set", each.id) for each in study.sets] + [
        ("name of a component", c.name) for c in study.components
    ]
    for what, text in [*named, *(("CAS number", c.cas or "") for c in study.components), ("DOI", study.doi or "")]:
        if len(text.encode(errors="replace")) > _LONGEST_KEY:
            message = f'The {what} that begins "{text[:30]}" is too long to store.'
            raise refusal(study.file, message, f"Shorten it to {_LONGEST_KEY:,} bytes; a note can be longer.")


def _canonical(value: Any) -> Any:
    """The same for 3 and 3.0, and for a key that is null, an empty list or left out."""
    if type(value) is float or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {key: _canonical(item) for key, item in value.items() if item is not None and item != []}
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    return value if value is None else float(value)


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def _component_row(component: Component) -> Row:
    plain = ("name", "cas", "molar_mass_kg_mol", "r", "q", "q_prime", "molar_volume_m3_mol")
    looked_up = strict_json([asdict(value) for value in component.looked_up])
    compound = identity_of(component.name, component.cas, component.inchikey)
    return {name: getattr(component, name) for name in plain} | {"looked_up": looked_up, "compound": compound}


def _miscibility_row(statement: Miscibility) -> Row:
    return {
        "component_a_id": statement.pair[0],
        "component_b_id": statement.pair[1],
        "mixing": statement.mixing,
        "min_temperature_k": statement.min_K,
        "max_temperature_k": statement.max_K,
    }


def _dataset_row(dataset: Dataset) -> Row:
    temperatures = [point.temperature_K for point in dataset.points]
    return {
        "name": dataset.id,
        "kind": dataset.kind,
        "system": " + ".join(dataset.components),
        "basis": dataset.basis,
        "calculated": dataset.calculated,
        "points": len(dataset.points),
        "min_temperature_k": min(temperatures, default=None),
        "max_temperature_k": max(temperatures, default=None),
    }


def _set_row(study: Study, parameters: ParameterSet) -> Row:
    low, high = parameters.temperature_K or (None, None)
    return {
        "name": parameters.id,
        "model": parameters.model,
        "system": " + ".join(parameters.components),
        "form": parameters.form,
        "unit": parameters.unit,
        "min_temperature_k": low,
        "max_temperature_k": high,
        "reported_objective": parameters.reported and parameters.reported.objective,
        "reported_value": parameters.reported and parameters.reported.value,
        "input_hash": input_hash(study, parameters),
    }


def _members(column: str, owner: Dataset | ParameterSet) -> Iterator[Row]:
    for position, name in enumerate(owner.components, start=1):
        yield {column: owner.id, "component_id": name, "position": position}


def _point_rows(dataset: Dataset) -> Iterator[Row]:
    for point in dataset.points:
        first, second, third = (*point.liquids, None, None, None)[:3]
        for index, name in enumerate(dataset.components):
            yield {
                "dataset_id": dataset.id,
                "point": point.row,
                "component_id": name,
                "temperature_k": point.temperature_K,
                "pressure_pa": point.pressure_Pa,
                "x_i": first[index] if first else None,
                "x_ii": second[index] if second else None,
                "x_iii": third[index] if third else None,
                "y": point.vapour[index] if point.vapour else None,
            }


def _pair_rows(parameters: ParameterSet) -> Iterator[Row]:
    for pair in parameters.pairs:
        values = {"ij": pair.ij, "ji": pair.ji, "alpha": pair.alpha}
        numbers = {key: value if isinstance(value, int | float) else None for key, value in values.items()}
        yield {"set_id": parameters.id, "component_i_id": pair.i, "component_j_id": pair.j, **numbers}

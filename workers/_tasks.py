"""The work that child processes do. It needs no database, and returns rows that are ready to store."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from auditor.checks.policy import Policy
from auditor.errors import InputError
from auditor.store.audits import AuditRecord
from auditor.store.evidence import NO_EVIDENCE, SetEvidence
from auditor.store.excerpt import Excerpt
from auditor.store.miscibility import TableFile
from auditor.store.records import StudyRecord, audit_record, study_record
from auditor.study.description import Study
from workers.fault import Fault, describe_error, is_time_out

if TYPE_CHECKING:
    from auditor.formats.archive import Member

_Source = TypeVar("_Source")


@dataclass(frozen=True)
class AuditOrder:
    excerpt: Excerpt
    set_id: str
    temperature_K: float | None
    pressure_kPa: float | None
    evidence: SetEvidence = NO_EVIDENCE


def read_files(miscibility: TableFile | None, paths: Sequence[Path]) -> list[StudyRecord | InputError | Fault]:
    from auditor.formats.load import load

    def record(path: Path) -> StudyRecord:
        return study_record(load(path), table=miscibility)

    return [_guarded(record, path, str(path)) for path in paths]


def read_members(miscibility: TableFile | None, members: Sequence["Member"]) -> list[StudyRecord | InputError | Fault]:
    def record(member: "Member") -> StudyRecord:
        return study_record(study_in(member), from_archive=True, table=miscibility)

    return [_guarded(record, member, member.name) for member in members]


def study_in(member: "Member") -> Study:
    from auditor.formats.thermoml.paper import parse_paper
    from auditor.formats.thermoml.studies import read_paper, study_of

    return study_of(read_paper(parse_paper(member.data, member.name), member.name), member.name)


def _guarded(record: Callable[[_Source], StudyRecord], source: _Source, file: str) -> StudyRecord | InputError | Fault:
    try:
        return record(source)
    except InputError as refusal:
        return refusal.with_traceback(None)  # which would keep the whole file in memory
    except Exception as error:
        return Fault(file, None, describe_error(error))


def audit_orders(policy: Policy, orders: Sequence[AuditOrder]) -> list[AuditRecord | str]:
    """For each order its audit, or what went wrong."""
    studies: dict[int, Study] = {}
    results: list[AuditRecord | str] = []
    for order in orders:
        try:
            if id(order.excerpt) not in studies:
                studies[id(order.excerpt)] = order.excerpt.build()
            study = studies[id(order.excerpt)]
            results.append(
                audit_one(study, order.set_id, policy, order.evidence, order.temperature_K, order.pressure_kPa)
            )
        except Exception as error:
            results.append(describe_error(error))
            if is_time_out(error):  # the limit is that of the whole task, and the rest will go alone
                return results + results[-1:] * (len(orders) - len(results))
    return results


def audit_one(
    study: Study,
    set_id: str,
    policy: Policy,
    evidence: SetEvidence,
    temperature_K: float | None = None,
    pressure_kPa: float | None = None,
) -> AuditRecord:
    from auditor.checks.audit import audit_set  # numba is slow to import, and stored audits need none of it

    parameters = next(each for each in study.sets if each.id == set_id)
    audited = audit_set(study, parameters, evidence.applied_to(policy), temperature_K, pressure_kPa)
    return audit_record(audited, evidence.by_source)

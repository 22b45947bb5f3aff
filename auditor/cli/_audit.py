"""`auditor audit`."""

from collections import defaultdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from auditor.checks._result import VERDICTS
from auditor.cli._options import AsJson, Db, Jobs, Paths, PolicyFile, Temperature, policy_in_force
from auditor.cli._run import FAIL_ON_MET, refusal, running
from auditor.cli._terminal import counted, warn

if TYPE_CHECKING:
    from auditor.store._database import Database
    from auditor.store._importing import Imported
    from auditor.store._sets import StoredSet


class Threshold(StrEnum):
    doubtful = "doubtful"
    inconsistent = "inconsistent"


def audit(
    paths: Paths,
    as_json: AsJson = False,
    report: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write DIR/index.html, with figures.")
    ] = None,
    temperature: Temperature = None,
    fail_on: Annotated[
        Threshold | None, typer.Option(help="Exit with status 1 at this verdict or a worse one.")
    ] = None,
    policy_file: PolicyFile = None,
    db: Db = None,
    jobs: Jobs = None,
) -> None:
    """Give a verdict on each parameter set, and store it."""
    with running(as_json, lists_sets=True) as run:
        from auditor.cli._steps import audit_and_print, check_report_folder, store_files, write_report_of
        from auditor.store._database import open_database

        _check_temperature(temperature)
        policy = policy_in_force(policy_file)
        if report:
            check_report_folder(report)
        with open_database(db) as database:
            imported = store_files(run, database, paths, jobs)
            wanted = _sets_to_audit(database, imported, temperature)
            audited = audit_and_print(run, database, wanted, policy, jobs)
            if report and audited:
                write_report_of(run, database, audited, report)
        if refused := run.fields.get("refused"):
            warn(f"Refused, for the reasons above: {counted(len(refused), 'file')}.")
        if fail_on and any(stored.verdict in VERDICTS[VERDICTS.index(fail_on) :] for stored in audited):
            run.raise_status(FAIL_ON_MET)


def _check_temperature(temperature_K: float | None) -> None:
    from auditor.study._temperature import temperature_problem

    if temperature_K is not None and (problem := temperature_problem(temperature_K)):
        raise refusal("--temperature", *problem)


def _sets_to_audit(
    database: "Database", imported: list["Imported"], temperature_K: float | None
) -> list["StoredSet"]:
    """In the order of the files, and under the names just given, whatever they were first stored under."""
    from auditor.store._sets import sets_of_sources

    by_source = defaultdict(list)
    for stored in sets_of_sources(database, sorted({each.source_id for each in imported})):
        by_source[stored.source_id].append(stored)
    wanted = []
    for each in imported:
        sets = by_source[each.source_id]
        if not sets:
            warn(f"{each.file}: stored, but it holds no parameter sets to audit.")
        elif not sets[0].is_current:
            warn(f"{each.file}: this is revision {each.revision} of its study; `auditor list` shows another.")
        wanted += [stored._replace(file=each.file, temperature_K=temperature_K) for stored in sets]
    return wanted

"""`auditor audit`."""

from argparse import ArgumentParser
from collections import defaultdict
from pathlib import Path

from auditor.checks.result import VERDICTS
from auditor.cli.fits import refit_and_print
from auditor.cli.options import add_shared, policy_in_force
from auditor.cli.reporting import ReportOrder, declare_forms
from auditor.cli.run import FAIL_ON_MET, Run
from auditor.cli.steps import account_for_papers, audit_and_print, store_files
from auditor.cli.terminal import counted, warn
from auditor.store.database import Database, open_database
from auditor.store.importing import Imported
from auditor.store.sets import StoredSet, sets_of_sources
from auditor.study.conditions import AS_FLAGS, check_asked

_MOST_NAMED = 20


def declare(parser: ArgumentParser) -> None:
    add_shared(parser, "paths", "--json", "--refit", "--report")
    declare_forms(parser)
    parser.add_argument(
        "--fail-on",
        choices=("untested", *VERDICTS[1:]),
        help="exit with 1 at this verdict or a worse one; untested: also for a consistent set that nothing tested",
    )
    add_shared(parser, "--answer", "--temperature", "--pressure", "--miscibility", "--no-literature")
    add_shared(parser, "--policy", "--db", "--jobs")


def execute(
    run: Run,
    paths: list[Path],
    report: Path | None,
    pdf: bool,
    figures: bool,
    pages: int | None,
    refit: bool,
    fail_on: str | None,
    temperature: float | None,
    pressure: float | None,
    miscibility: str | None,
    literature: bool,
    policy_file: str | None,
    db: str | None,
    jobs: int | None,
    answers: list[tuple[str, str]],
) -> None:
    check_asked(temperature, pressure, AS_FLAGS)
    policy = policy_in_force(policy_file, literature)
    order = ReportOrder(report, pdf, figures, pages)
    order.check()
    with open_database(db) as database:
        imported, papers = store_files(run, database, paths, jobs, miscibility, answers=answers)
        wanted = _sets_to_audit(database, imported, temperature, pressure)
        audited = audit_and_print(run, database, wanted, policy, jobs)
        if refit:
            refit_and_print(run, database, audited, policy, jobs)
        done = {stored.number for stored in audited}
        failed = [stored._replace(audit_id=None) for stored in wanted if stored.number not in done]
        order.write(run, database, [*audited, *failed] if audited else [])
        account_for_papers(run, database, papers)
    if refused := run.fields.get("refused"):
        warn(f"Refused, for the reasons above: {counted(len(refused), 'file')}.")
    if fail_on and any(_fails(stored, fail_on) for stored in audited):
        run.raise_status(FAIL_ON_MET)


def _fails(stored: StoredSet, fail_on: str) -> bool:
    if fail_on == "untested":
        return stored.support == "none" or stored.verdict != "consistent"
    return stored.verdict in VERDICTS[VERDICTS.index(fail_on) :]


def _sets_to_audit(
    database: Database, imported: list[Imported], temperature_K: float | None, pressure_kPa: float | None
) -> list[StoredSet]:
    """In the order of the files, and under the names just given, whatever they were first stored under."""
    by_source = defaultdict(list)
    for stored in sets_of_sources(database, sorted({each.source_id for each in imported})):
        by_source[stored.source_id].append(stored)
    wanted, empty = [], [each.file for each in imported if not by_source[each.source_id]]
    for file in empty if len(empty) <= _MOST_NAMED else ():
        warn(f"{file}: stored, but it holds no parameter sets to audit.")
    if len(empty) > _MOST_NAMED:
        warn(f"{counted(len(empty), 'file')} were stored that hold no parameter sets to audit.")
    for each in imported:
        sets = by_source[each.source_id]
        if sets and not sets[0].is_current:
            warn(f"{each.file}: this is revision {each.revision} of its study, which is replaced or withdrawn.")
        wanted += [
            stored._replace(file=each.file, temperature_K=temperature_K, pressure_kPa=pressure_kPa) for stored in sets
        ]
    return wanted

"""`auditor refit TABLE --out TABLE`: a table of parameters, repaired in its own format."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from auditor.checks.policy import Policy, with_library
from auditor.checks.result import set_audit_from_dict
from auditor.cli._repair_outcome import repair_in_words
from auditor.cli.progress import progress_bar
from auditor.cli.reporting import ReportOrder
from auditor.cli.run import Run, writing_to
from auditor.cli.steps import check_out_file
from auditor.cli.terminal import say, warn
from auditor.fitting.refit import Fitted
from auditor.formats.load import load
from auditor.formats.writers import writer_for
from auditor.repairing.result import Repair
from auditor.repairing.table import Audits, RepairOrder, TableRepair, can_be_repaired
from auditor.store.audits import results_of
from auditor.store.database import Database, open_database
from auditor.store.evidence import library_in
from auditor.store.importing import import_fitted, import_study
from auditor.store.records import study_record
from auditor.store.refits import StoredFit, save_fits
from auditor.store.sets import StoredSet, sets_of_sources
from auditor.study.description import Study
from workers.auditing import audit_stored_sets
from workers.fault import Fault
from workers.refitting import fit_all


def wants_repair(path: Path, out: Path) -> bool:
    ending, wanted = path.suffix.lower(), out.suffix.lower()
    if wanted in (".toml", ".json") or not can_be_repaired(path):
        return False
    return wanted == ending or not writer_for(out)


def repair_table(
    run: Run,
    path: Path,
    out: Path,
    asked: RepairOrder,
    policy: Policy,
    order: ReportOrder,
    db: str | None,
    jobs: int | None,
) -> None:
    """The steps of `auditor.repair`, with the audits and fits stored and shared among processes."""
    check_out_file(out, path if path.exists() else None, (path.suffix.lower(), ".toml", ".json"))
    order.check()
    table = TableRepair(path, str(path), asked, "--pressure")
    with open_database(db) as database:
        source_id = import_study(database, study_record(table.study)).source_id
        old, before = _audited(run, database, source_id, str(path), table.ids, asked, policy, jobs)
        with_evidence = with_library(policy, library_in(database))
        _fit(run, table, before, with_evidence, jobs)
        data = table.proven_table(str(out), with_evidence)
        with writing_to(out.parent):
            for copy in table.write(data, out):
                warn(f"{copy}: copied here, as it names the table's compounds.")
        written = study_record(load(out))
        with database.writing(alone=True):  # the repaired table is never stored without the link to its original
            repaired_id = import_fitted(database, written, source_id).source_id
            numbers = {stored.name: stored.number for stored in sets_of_sources(database, [repaired_id])}
            fits = [
                StoredFit(
                    source_id, old[name].number, numbers[name] if one.parameters else None, False, one.fit.to_dict()
                )
                for name, one in table.results.items()
            ]
            save_fits(database, fits, policy)
        stored, after = _audited(run, database, repaired_id, str(out), table.ids, asked, policy, jobs)
        for sentence in table.unsound(before, after, str(out)):
            run.fail(sentence)
        repair = table.outcome(before, after, str(out), policy)
        new = {each.id: stored[each.id] for each in repair.sets}
        if run.as_json:
            run.write_sets(results_of(database, list(new.values())))
            run.fields |= {key: value for key, value in repair.to_dict().items() if key in ("fits", "repair")}
        else:
            say(*repair_in_words(str(path), repair, asked.temperature_K, asked.pressure_kPa))
        if order.directory is not None:
            _report(run, database, order, table.study, repair, [old[fit.id] for fit in repair.fits], new, table.results)


def _fit(run: Run, table: TableRepair, before: Audits, policy: Policy, jobs: int | None) -> None:
    requests = table.requests(before)
    with progress_bar("Repairing", len(requests)) as advance:
        for request, outcome in zip(requests, fit_all([(each, policy) for each in requests], jobs), strict=True):
            if isinstance(outcome, str):
                run.fail(Fault(table.study.file, request.template.id, outcome, "re-fitted"))
                table.keep(request.template.id, f"The fit stopped at a fault in auditor: {outcome}")
            else:
                table.results[request.template.id] = outcome
            advance()


def _audited(
    run: Run,
    database: Database,
    source_id: int,
    file: str,
    ids: Sequence[str],
    asked: RepairOrder,
    policy: Policy,
    jobs: int | None,
) -> tuple[dict[str, StoredSet], Audits]:
    wanted = [
        one._replace(file=file, temperature_K=asked.temperature_K, pressure_kPa=asked.pressure_kPa)
        for one in sets_of_sources(database, [source_id])
        if one.name in ids
    ]
    audited = {}
    with progress_bar("Auditing", len(wanted)) as advance:
        for outcome in (outcome for batch in audit_stored_sets(database, wanted, policy, jobs) for outcome in batch):
            if isinstance(outcome, Fault):
                run.fail(outcome)
            else:
                audited[outcome.name] = outcome
            advance()
    results = (set_audit_from_dict(json.loads(text)) for text in results_of(database, list(audited.values())))
    return audited, dict(zip(audited, results, strict=True))


def _report(
    run: Run,
    database: Database,
    order: ReportOrder,
    study: Study,
    repair: Repair,
    failed: Sequence[StoredSet],
    new: Mapping[str, StoredSet],
    results: Mapping[str, Fitted],
) -> None:
    from reports.documents import USUAL_PAGES  # matplotlib is slow to import
    from reports.repair.change import Change
    from reports.repair.document import RepairedTable, repair_document
    from reports.site import Wishes, write_document
    from workers.reporting import entries_of

    assert order.directory is not None
    written = {entry.audit.id: entry for entry in entries_of(database, list(new.values()))}
    lines = {row["id"]: row["line"] for row in (*repair.replaced, *repair.left)}
    changes = []
    for entry in entries_of(database, failed):
        result, after = results[entry.audit.id], written.get(entry.audit.id)
        span = result.parameters.temperature_K if result.parameters else None
        changes.append(Change(lines[entry.audit.id], entry, after and replace(after, fit=result.fit), result.fit, span))
    table = RepairedTable(study, repair.written, repair.rows, repair.untested, changes)
    wishes = Wishes(order.pdf, order.figures, order.pages or USUAL_PAGES)
    with progress_bar("Drawing", min(len(new), wishes.pages)) as advance:
        order.announce(run, write_document(order.directory, repair_document(table, wishes.pages, advance), wishes))

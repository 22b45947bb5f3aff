"""`auditor refit`."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import TYPE_CHECKING, Any

from auditor.checks.policy import Policy, with_library
from auditor.cli.bulk import refit_many
from auditor.cli.bulk_flags import declare_bulk, holds_many, out_for_one_file, take_bulk_flags
from auditor.cli.fits import fit_in_words
from auditor.cli.options import add_shared, policy_in_force
from auditor.cli.progress import progress_bar
from auditor.cli.reporting import ReportOrder, declare_forms
from auditor.cli.run import Run
from auditor.cli.steps import check_out_sets, write_sets
from auditor.cli.terminal import plain, say, warn
from auditor.errors import refusal
from auditor.store.audits import results_of
from auditor.store.database import Database, open_database
from auditor.store.evidence import library_in
from auditor.store.importing import import_study
from auditor.store.refits import StoredFit
from auditor.store.sets import StoredSet, sets_numbered, sets_of_sources
from auditor.study.conditions import AS_FLAGS, check_asked
from workers.auditing import audit_stored_sets
from workers.fault import Fault

if TYPE_CHECKING:
    from auditor.fitting.refit import Fitted
    from auditor.fitting.requests import Request


def _alpha(text: str) -> float | str:
    try:
        return text if text == "free" else float(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is neither a number nor 'free'") from None


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "path",
        metavar="PATH",
        type=Path,
        help="a paper, a study file, a table of parameters, a folder, or an archive of ThermoML",
    )
    add("supporting", metavar="FILE", nargs="*", type=Path, help="a paper's supporting information")
    add("--out", metavar="FILE", type=Path, help="a study file of the new sets; the repaired table; for many, a folder")
    add("--format", metavar="NAME", dest="format_name", help="a simulator's format, where the ending does not tell")
    add("--set", metavar="ID", dest="set_id", help="re-fit only this set")
    add("--model", metavar="NAME", help="fit a new set of this model to the data")
    add("--dataset", metavar="ID", dest="datasets", action="append", default=[], help="with --model: only these data")
    add("--alpha", metavar="NUMBER|free", type=_alpha, help="NRTL's alpha")
    varies = {"dest": "temperature_dependent", "action": "store_const"}
    add("--temperature-dependent", **varies, const=True, help="energies linear in T")  # type: ignore[arg-type]
    add("--constant", **varies, const=False, help="energies that do not vary with T")  # type: ignore[arg-type]
    add("--hold", metavar=("A", "B"), nargs=2, action="append", default=[], help="keep this pair as printed")
    add("--objective", metavar="NAME", help="for solubilities: solubility (the default), relative_x or relative_T")
    add("--staged", action="store_true", help="fit each pair that has binary data first, then the rest")
    add("--adjust", action="store_true", help="with a salt: fit k terms to the held or staged solvent + ion pairs")
    add("--skip-outliers", action="store_true", help="leave the solubilities noted as outliers out of the fit")
    add("--seed", metavar="N", type=int, help="of the random starts")
    add("--temperature", metavar="K", type=float, help="for sets with no data: in kelvin, in place of their own")
    add("--pressure", metavar="KPA", type=float, help="for sets with no data: along the boiling range at this pressure")
    declare_bulk(parser)
    add_shared(parser, "--answer", "--json", "--report", "--no-literature", "--policy", "--db", "--jobs")
    declare_forms(parser)


def execute(
    run: Run,
    path: Path,
    out: Path | None,
    format_name: str | None,
    set_id: str | None,
    model: str | None,
    datasets: list[str],
    hold: list[list[str]],
    report: Path | None,
    pdf: bool,
    figures: bool,
    pages: int | None,
    literature: bool,
    policy_file: str | None,
    db: str | None,
    jobs: int | None,
    temperature: float | None,
    pressure: float | None,
    supporting: list[Path],
    answers: list[tuple[str, str]],
    **choices: Any,
) -> None:
    from auditor.cli.repairing import repair_table, wants_repair  # these are slow to import, and --help needs none
    from auditor.fitting.options import FitOptions
    from auditor.fitting.refit import study_of
    from auditor.fitting.requests import requests_for
    from auditor.formats.load import is_paper, load
    from auditor.formats.simulators.aspen.endings import ONLY_READ, WITHOUT_THE_FLOWSHEET
    from auditor.repairing.conditions import at_conditions, check_free_of_data
    from auditor.repairing.table import RepairOrder
    from auditor.store.records import study_record
    from workers.saving_fits import store_fits

    run.fields["fits"] = []
    policy, order = policy_in_force(policy_file, literature), ReportOrder(report, pdf, figures, pages)
    bulk = take_bulk_flags(choices)
    given = {name: value for name, value in choices.items() if value is not None}
    options = FitOptions(hold=tuple((a, b) for a, b in hold), **given)
    check_asked(temperature, pressure, AS_FLAGS)
    if (temperature or pressure) and (model or holds_many(path)):
        flag = "--temperature" if temperature else "--pressure"
        raise refusal(flag, "This is for the sets of one file that have no data.", "Leave it out.")
    if format_name and holds_many(path):
        raise refusal("--format", "This is for the sets of one file.", "Leave it out, and export the new sets.")
    if (supporting or answers) and not is_paper(path):
        raise refusal(str(path), "Only a paper goes with further files, or with --answer.", "Give this one alone.")
    if holds_many(path):
        refit_many(run, path, out, set_id, model, datasets, options, bulk, order, policy, db, jobs)
        return
    out = out_for_one_file(path, out, bulk)
    if wants_repair(path, out) and not (model or datasets or format_name):
        repair_table(run, path, out, RepairOrder(set_id, temperature, pressure, options), policy, order, db, jobs)
        return
    study = load(path, *supporting, answers=dict(answers))
    for question in study.open_questions:
        warn(f"{path}: still open: {question}")
    if temperature:
        check_free_of_data(study, None, "--temperature", "temperature")
    if pressure:
        check_free_of_data(study, set_id, "--pressure", "pressure")
    requests = requests_for(at_conditions(study, temperature, pressure), set_id, model, datasets, options, policy)
    check_out_sets(out, path, format_name)
    order.check()
    with open_database(db) as database:
        source_id = import_study(database, study_record(study)).source_id
        originals = _audited_originals(run, database, source_id, requests, temperature, pressure, policy, jobs)
        results = _fitted(run, requests, with_library(policy, library_in(database)), jobs)
        if new_study := study_of(study, results, str(out)):
            write_sets(new_study, out, format_name, path)
        numbers_before = {name: stored.number for name, stored in originals.items()}
        fits = [StoredFit(source_id, numbers_before.get(r.fit.id), None, False, r.fit.to_dict()) for r in results]
        fits = store_fits(database, new_study, fits, policy)
        numbers = [stored.new for stored in fits if stored.new]
        new = {stored.name: stored._replace(file=str(out)) for stored in sets_numbered(database, numbers)}
        if run.as_json:
            run.write_sets(results_of(database, list(new.values())))
            run.fields["fits"] = [stored.fit for stored in fits]
        for stored in fits:
            name = stored.fit["id"]
            if not run.as_json:
                say(*fit_in_words(database, stored, originals.get(name), new.get(name)), "")
            elif stored.new is None:
                warn(f"{path}: no acceptable set was found for {name}. {stored.fit['failure']}")
        untouched = f"Nothing was written{f'; {out} is as it was' if out.exists() else ''}."
        if not requests:
            untouched = f"Every set passes, so none was re-fitted. To re-fit one anyway, give --set. {untouched}"
        (warn if run.as_json else say)(plain(f"Written: {out}" if new else untouched))
        if new and path.suffix.lower() in ONLY_READ:
            (warn if run.as_json else say)(WITHOUT_THE_FLOWSHEET)
        order.write(run, database, [*originals.values(), *new.values()])


def _audited_originals(
    run: Run,
    database: Database,
    source_id: int,
    requests: list["Request"],
    temperature_K: float | None,
    pressure_kPa: float | None,
    policy: Policy,
    jobs: int | None,
) -> dict[str, StoredSet]:
    names = {request.template.id for request in requests if request.is_replacement}
    wanted = [
        stored._replace(file=requests[0].study.file, temperature_K=temperature_K, pressure_kPa=pressure_kPa)
        for stored in sets_of_sources(database, [source_id])
        if stored.name in names
    ]
    originals = {stored.name: stored for stored in wanted}
    for outcome in (outcome for batch in audit_stored_sets(database, wanted, policy, jobs) for outcome in batch):
        if isinstance(outcome, Fault):
            run.fail(outcome)
        else:
            originals[outcome.name] = outcome
    return originals


def _fitted(run: Run, requests: list["Request"], policy: Policy, jobs: int | None) -> list["Fitted"]:
    from workers.refitting import fit_all

    results = []
    with progress_bar("Fitting", len(requests)) as advance:
        for request, outcome in zip(requests, fit_all([(each, policy) for each in requests], jobs), strict=True):
            if isinstance(outcome, str):
                run.fail(Fault(request.study.file, request.template.id, outcome, "re-fitted"))
            else:
                results.append(outcome)
            advance()
    return results

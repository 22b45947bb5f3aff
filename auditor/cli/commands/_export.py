"""`auditor export`."""

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from auditor.checks.result import USES
from auditor.cli.choosing import one_set_called
from auditor.cli.options import add_shared
from auditor.cli.run import Run, writing_to
from auditor.cli.steps import check_out_sets, write_sets
from auditor.cli.summary import no_audits, shown_for
from auditor.cli.terminal import counted, plain, say, warn
from auditor.errors import refusal
from auditor.store.audits import results_of
from auditor.store.database import Database, open_database
from auditor.store.loading import load_excerpts
from auditor.store.sets import StoredSet, audited_sets, count_without_uses, unaudited_sets
from auditor.store.uses import by_use, passed_over
from auditor.study.description import Study

_TITLES = (
    "number file id model system verdict findings messages suggestions not_checked assumptions rmsd replaces support"
)
_OF_VERDICTS, _OF_SETS = (".csv", ".xlsx"), (".toml", ".json", ".ipd")


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("path", metavar="PATH", nargs="?", type=Path, help="take the set from this file, not from the database")
    add(
        "--out", metavar="FILE", type=Path, required=True, help="verdicts: .csv or .xlsx; a set: .toml, .inp, .ipd, ..."
    )
    add("--set", metavar="SET", dest="which", help="the set to write: its id, or its number in `list`")
    add("--format", metavar="NAME", dest="format_name", help="a simulator's format, where the ending does not tell")
    add("--form", choices=("aspen",), help="restate the set in a study file in this form")
    add_shared(parser, "--temperature", "--verdict", "--support", "--use", "--db")


def execute(
    run: Run,
    path: Path | None,
    out: Path,
    which: str | None,
    format_name: str | None,
    form: str | None,
    temperature: float | None,
    verdict: str | None,
    support: str | None,
    use: str | None,
    db: str | None,
) -> None:
    from auditor.formats.tables.writing import as_csv, as_workbook
    from auditor.formats.text import write_whole  # these are slow to import

    suffix = out.suffix.lower()
    if which is None and (suffix not in _OF_VERDICTS or path or form or format_name):
        raise refusal(
            str(out), "Verdicts go from the database to .csv or .xlsx.", "To write a set, name it with --set."
        )
    if which is not None and use:
        raise refusal("--use", "This chooses among the verdicts, and --set names one set.", "Leave one of them out.")
    if which is not None:
        _export_set(_study_of(path, which, db), out, format_name, form, temperature)
    else:
        with open_database(db, only_reading=True) as database:
            if use and (older := count_without_uses(database)):
                warn(passed_over(older))
            if not (audited := audited_sets(database, verdict, support, use)):
                raise refusal(
                    database.name, no_audits(verdict, support, use), "There is nothing to export; see `auditor list`."
                )
            rows = list(_verdict_rows(database, audited, use))
            if lacking := unaudited_sets(database):
                warn(f"Not in the table, for want of a verdict: {counted(len(lacking), 'set')}. See `auditor status`.")
        with writing_to(out.parent):
            write_whole(out, as_csv(rows) if suffix == ".csv" else as_workbook({"verdicts": rows}))
    say(plain(f"Written: {out}"), *([shown_for(use)] if use else ()))


def _study_of(path: Path | None, which: str, db: str | None) -> Study:
    """With that one set."""
    from auditor.formats.load import load
    from auditor.study.selection import set_named

    if path is not None:
        study = load(path)
        return replace(study, sets=(set_named(study, which),))
    with open_database(db, only_reading=True) as database:
        stored = one_set_called(database, which)
        return load_excerpts(database, [stored.number])[stored.source_id].build()


def _export_set(
    study: Study, out: Path, format_name: str | None, form: str | None, temperature_K: float | None
) -> None:
    from auditor.cli.commands._feeds import check_temperature
    from auditor.formats.simulators.chemsep import as_ipd
    from auditor.formats.text import write_whole
    from auditor.mixture.restating import as_constant_energies, in_aspen_form
    from auditor.study.validation.rewriting import alone, set_document

    (parameters,) = study.sets
    check_out_sets(out, Path(study.file) if Path(study.file).is_file() else None, format_name, _OF_SETS)
    if out.suffix.lower() != ".ipd":
        entry = set_document(in_aspen_form(study, parameters) if form else parameters)
        write_sets(alone(study, entry | {"note": study.note_of(parameters.id)}), out, format_name)
        return
    if form:
        raise refusal("--form", "An .ipd file has one form only.", "Leave it out.")
    check_temperature(study, temperature_K)
    with writing_to(out.parent):
        write_whole(out, as_ipd(study, as_constant_energies(study, parameters, temperature_K)))


def _verdict_rows(database: Database, audited: list[StoredSet], use: str | None) -> Iterator[list[str | float | None]]:
    yield [*_TITLES.split(), "tested_by", *USES, "good_for", *(["verdict_is_for"] if use else ())]
    for stored, text in zip(audited, results_of(database, audited), strict=True):
        result = json.loads(text)
        sentences = [[each["message"] for each in result[key]] for key in ("findings", "suggestions")]
        verdicts = {each.use: each.verdict for each in by_use(result.get("uses", ()))}
        yield [
            *(stored.number, stored.file, stored.name, stored.model, stored.system, stored.verdict, stored.reasons),
            *(" ".join(each) for each in (*sentences, result["not_checked"], result["assumptions"])),
            max((each["rmsd"] for each in result["deviations"] if each["rmsd"] is not None), default=None),
            stored.replaces,
            stored.support,
            stored.tested_by,
            *map(verdicts.get, USES),
            result.get("good_for"),
            *([f"{use} at {stored.use_conditions}"] if use else ()),
        ]

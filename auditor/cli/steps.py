"""The steps that `audit`, `import`, `recheck` and `report` are made of, with their progress bars."""

import json
import sys
import tempfile
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from auditor.checks.policy import Policy
from auditor.cli.findings import findings_in_words
from auditor.cli.options import with_wildcards_expanded
from auditor.cli.progress import progress_bar
from auditor.cli.run import Run, writing_to
from auditor.cli.summary import verdict_count, verdict_in_words, verdict_table
from auditor.cli.terminal import counted, paragraph, plain, say, warn
from auditor.cli.uses import uses_in_words
from auditor.errors import InputError, refusal
from auditor.formats.text import check_name, write_whole
from auditor.store.audits import results_of
from auditor.store.database import Database
from auditor.store.importing import Imported
from auditor.store.loading import set_documents
from auditor.store.miscibility import TableFile, read_table
from auditor.store.sets import StoredSet
from auditor.study.description import Study
from workers.auditing import audit_stored_sets
from workers.fault import Fault
from workers.importing import Outcome, import_archive, import_files, import_watched

if TYPE_CHECKING:
    from workers.papers import PaperOutcome

_MOST_SETS_IN_WORDS = 12


def store_files(
    run: Run,
    database: Database,
    paths: Sequence[Path],
    jobs: int | None,
    miscibility: str | None = None,
    watched: bool = False,
    answers: Sequence[tuple[str, str]] = (),
) -> tuple[list[Imported], list["PaperOutcome"]]:
    """Papers are stored last, so that ThermoML among the files is there to compare them with."""
    from auditor.formats.archive import is_archive
    from auditor.formats.load import find_studies, is_paper
    from auditor.formats.thermoml.studies import NothingUsable

    table = read_table(miscibility) if miscibility else None
    named = with_wildcards_expanded(paths)
    found = find_studies(named, lambda path, reason: warn(f"{path}: passed over: {reason}"), with_papers=True)
    documents = dict.fromkeys(filter(is_paper, found))
    files = [path for path in found if path not in documents]
    if answers and not documents:
        raise refusal("--answer", "Only a paper has questions to answer.", "Leave it out.")

    def outcomes() -> Iterator[Outcome]:
        for are_archives, group in groupby(files, is_archive):
            alike = list(group)
            if not are_archives:
                stored = (
                    import_watched(database, alike, jobs) if watched else import_files(database, alike, jobs, table)
                )
                yield from _with_progress(stored, len(alike))
                continue
            for path in alike:
                yield from _archive_outcomes(database, path, path in named, jobs, table)

    imported, unusable, outright = [], 0, set(map(str, named))
    for outcome in outcomes():
        if isinstance(outcome, NothingUsable) and outcome.file not in outright:
            unusable += 1
        elif isinstance(outcome, InputError):
            run.refuse(outcome)
        elif isinstance(outcome, Fault):
            run.fail(outcome)
        else:
            imported.append(outcome)
    if unusable:
        run.fields["papers_passed_over"] = unusable
        warn(f"Passed over, with no data that can be audited: {counted(unusable, 'paper')}.")
    papers = []
    if documents:
        from auditor.cli.papers import store_papers  # slow to import

        papers = store_papers(run, database, list(documents), set(named), jobs, table, watched, dict(answers))
    if not (watched or files or any(each.imported or each.is_named for each in papers)):
        account_for_papers(run, database, papers)
        raise refusal(", ".join(map(str, paths)), "No study file is there.", "Name a study or a table of parameters.")
    return imported + [each.imported for each in papers if each.imported], papers


def account_for_papers(run: Run, database: Database, papers: Sequence["PaperOutcome"]) -> None:
    if papers:
        from auditor.cli.papers import account_for  # slow to import

        account_for(run, database, papers)


def _with_progress(outcomes: Iterator[Outcome], total: int) -> Iterator[Outcome]:
    with progress_bar("Reading", total) as advance:
        for outcome in outcomes:
            yield outcome
            advance()


def _archive_outcomes(
    database: Database, path: Path, named: bool, jobs: int | None, table: TableFile | None
) -> Iterator[Outcome]:
    from auditor.formats.archive import check_archive

    if sys.stderr.isatty():
        warn(f"{path}: checking the archive")
    try:
        contents = check_archive(path)
    except InputError as refused:
        yield refused
        return
    if not contents.papers:
        if named:
            yield refusal(str(path), "The archive holds no ThermoML files.", "Unpack it, and give the folder.")
        else:
            warn(f"{path}: passed over: not a study")
        return
    yield from _with_progress(import_archive(database, path, contents.papers, jobs, table), contents.papers)
    if contents.others:
        warn(f"{path}: passed over, as not ThermoML: {counted(contents.others, 'member')}.")
    warn(f"{path}: blocks and rows that were left out are named in each study's note and under set_aside.")


def audit_and_print(
    run: Run,
    database: Database,
    wanted: Sequence[StoredSet],
    policy: Policy,
    jobs: int | None,
    again: bool = False,
) -> list[StoredSet]:
    audited: list[StoredSet] = []
    json_on_screen = run.as_json and sys.stdout.isatty()  # a bar would be drawn over it
    with progress_bar("Auditing", len(wanted), wanted=not json_on_screen) as advance:
        for batch in audit_stored_sets(database, wanted, policy, jobs, again):
            done = [outcome for outcome in batch if isinstance(outcome, StoredSet)]
            audited += done
            if run.as_json:
                run.write_sets(results_of(database, done))
            for outcome in batch:
                if isinstance(outcome, Fault):
                    run.fail(outcome)
                advance()
    if audited and not run.as_json and not _print_paper(run, database, audited):
        print_audits(database, audited)
    return audited


def _print_paper(run: Run, database: Database, audited: Sequence[StoredSet]) -> bool:
    """If they are the sets of one paper."""
    sources = {stored.source_id for stored in audited}
    if len(sources) > 1 or "table" not in set_documents(database, [audited[0].number])[0]:
        return False
    from auditor.cli.paper_audit import paper_in_words  # slow to import

    if lines := paper_in_words(database, audited):
        say(*lines)
        run.papers_shown |= sources
    return bool(lines)


def check_report_folder(directory: Path) -> None:
    with writing_to(directory):
        directory.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=directory).close()


def check_out_file(out: Path, original: Path | None = None, suffixes: Sequence[str] = (".toml", ".json")) -> None:
    check_name(out, suffixes, original)
    check_report_folder(out.parent)


def check_out_sets(
    out: Path, original: Path | None, format_name: str | None, suffixes: Sequence[str] = (".toml", ".json")
) -> None:
    """`suffixes` are those that the command takes besides the simulators'."""
    from auditor.formats.writers import writer_for, written_endings

    writer = writer_for(out, format_name)
    check_out_file(out, original, writer.endings if writer else (*suffixes, *written_endings()))


def write_sets(study: Study, out: Path, format_name: str | None, refitted: Path | None = None) -> None:
    """In a simulator's format, if the name or the ending asks for one; else as a study file.

    `refitted` is the file whose sets these replace.
    """
    from auditor.formats.writers import writer_for

    if (writer := writer_for(out, format_name)) is None:
        write_study(study, out)
        return
    if not writer.holds_pressure and any(each.pressure_kPa for each in study.sets):
        warn(f"{out}: this format cannot say for which pressure a set is meant. To audit it there, give --pressure.")
    if writer.edited and refitted and refitted.suffix.lower() in writer.endings:
        files = {out: writer.edited(refitted, study)}
    else:
        files = dict(writer.files(study, out))
    with writing_to(out.parent):
        for path, data in files.items():
            write_whole(path, data)
            if path != out:
                warn(f"{path}: written too, as it belongs with {out.name}.")


def write_study(study: Study, out: Path) -> None:
    from auditor.formats.study_file import save

    with writing_to(out.parent):
        save(study, out)


def print_audits(database: Database, audited: Sequence[StoredSet]) -> None:
    say(*verdict_table(audited), "")
    if len(audited) > _MOST_SETS_IN_WORDS:
        say("For the findings of one set, run `auditor show` with its number.")
    else:
        for stored, result in zip(audited, results_of(database, audited), strict=True):
            say(f"{plain(stored.file)}, set {plain(stored.name)}: {verdict_in_words(stored)}")
            audit = json.loads(result)
            say(paragraph(stored.system, "  "), *uses_in_words(audit), *findings_in_words(audit), "")
    say(verdict_count(audited))

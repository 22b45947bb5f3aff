"""`auditor literature`."""

from argparse import ArgumentParser
from pathlib import Path

from auditor.cli import curating
from auditor.cli.options import add_shared
from auditor.cli.run import Run, writing_to
from auditor.cli.terminal import plain, say, warn
from auditor.errors import refusal

_FORMS = {
    "add": "add PATH...",
    "list": "list",
    "remove": "remove SOURCE...",
    "build": "build ARCHIVE [--aqsoldb FILE] [--out DIR]",
}


def declare(parser: ArgumentParser) -> None:
    parser.usage = "\n       ".join(f"{parser.prog} {form} [options]" for form in _FORMS.values())
    add = parser.add_argument
    add("action", choices=tuple(_FORMS), help="`build` makes the shipped facts anew, and uses no database")
    add(
        "words",
        metavar="PATH|SOURCE",
        nargs="*",
        help="to add: ThermoML files, archives, studies, miscibility tables or folders; to remove: a DOI or a path",
    )
    add("--out", metavar="DIR", type=Path, help="with build: write there, and not into the package")
    add("--aqsoldb", metavar="FILE", type=Path, help="with build: also derive solubilities in water from this table")
    add_shared(parser, "--json", "--db", "--jobs")


def execute(
    run: Run, action: str, words: list[str], out: Path | None, aqsoldb: Path | None, db: str | None, jobs: int | None
) -> None:
    fits = {"list": not words, "build": len(words) == 1}.get(action, bool(words))
    if not fits or ((out or aqsoldb) and action != "build"):
        mend = f"Write `auditor literature {_FORMS[action]}`."
        raise refusal(f"auditor literature {action}", "These are not the arguments that it takes.", mend)
    if action == "add":
        curating.add(run, words, db, jobs)
    elif action == "list":
        curating.show_all(run, db)
    elif action == "remove":
        curating.remove(run, words, db)
    else:
        _build(run, Path(words[0]), aqsoldb, out, jobs)


def _build(run: Run, archive: Path, aqsoldb: Path | None, out: Path | None, jobs: int | None) -> None:
    from workers.processes import available_cores
    from workers.rebuilding import aqueous_file, shipped_files  # slow to import

    files = aqueous_file(aqsoldb, warn) | shipped_files(archive, jobs or available_cores(), warn)
    for path, content in files.items():
        target = out / path.name if out else path
        with writing_to(target.parent):
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
        (warn if run.as_json else say)(plain(f"{target}: {len(content):,} bytes"))

"""`auditor migrate`."""

from argparse import ArgumentParser

from auditor.cli._options import add_shared
from auditor.cli._run import Run
from auditor.cli._terminal import plain, say
from auditor.store._database import open_database
from auditor.store._tables import SCHEMA_REVISION


def declare(parser: ArgumentParser) -> None:
    add_shared(parser, "--db")


def execute(run: Run, db: str | None) -> None:
    with open_database(db) as database:
        say(plain(f"{database.name} is up to date, at revision {SCHEMA_REVISION}."))

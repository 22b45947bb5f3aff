"""`auditor recheck`."""

from argparse import ArgumentParser

from auditor.cli._options import add_shared, policy_in_force
from auditor.cli._run import Run
from auditor.cli._steps import audit_and_print
from auditor.cli._terminal import say, warn
from auditor.store._database import open_database
from auditor.store._sets import current_sets, stale_sets


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("--all", dest="everything", action="store_true", help="even those that are up to date")
    parser.add_argument("--wait", action="store_true", help="wait for the audits, as an in-process run always does")
    add_shared(parser, "--json", "--policy", "--db", "--jobs")


def execute(run: Run, everything: bool, wait: bool, policy_file: str | None, db: str | None, jobs: int | None) -> None:
    policy = policy_in_force(policy_file)
    with open_database(db) as database:
        wanted = current_sets(database) if everything else stale_sets(database, policy)
        if wanted:
            audit_and_print(run, database, wanted, policy, jobs, again=everything)
        else:
            (warn if run.as_json else say)(f"Nothing to do: no set in {database.name} awaits an audit.")

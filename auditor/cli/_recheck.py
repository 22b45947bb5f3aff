"""`auditor recheck`."""

from typing import Annotated

import typer

from auditor.cli._options import AsJson, Db, Jobs, PolicyFile, policy_in_force
from auditor.cli._run import running
from auditor.cli._terminal import say, warn


def recheck(
    everything: Annotated[bool, typer.Option("--all", help="Audit again even what is up to date.")] = False,
    wait: Annotated[
        bool,
        typer.Option("--wait", help="Return when the audits are done, as an in-process run always does."),
    ] = False,
    as_json: AsJson = False,
    policy_file: PolicyFile = None,
    db: Db = None,
    jobs: Jobs = None,
) -> None:
    """Audit the stored sets whose audit is missing or stale."""
    with running(as_json, lists_sets=True) as run:
        from auditor.cli._steps import audit_and_print
        from auditor.store._database import open_database
        from auditor.store._sets import current_sets, stale_sets

        policy = policy_in_force(policy_file)
        with open_database(db) as database:
            wanted = current_sets(database) if everything else stale_sets(database, policy)
            if wanted:
                audit_and_print(run, database, wanted, policy, jobs, again=everything)
            else:
                (warn if as_json else say)(f"Nothing to do: no set in {database.name} awaits an audit.")

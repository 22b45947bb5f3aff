"""`auditor report`."""

from pathlib import Path
from typing import Annotated

import typer

from auditor.cli._options import Db, OnlyVerdict, PolicyFile, policy_in_force
from auditor.cli._run import refusal, running
from auditor.cli._summary import awaiting_audit, no_audits
from auditor.cli._terminal import warn


def report(
    directory: Annotated[Path, typer.Argument(metavar="[DIR]", help="The folder to write in.")] = Path(
        "report"
    ),
    chosen: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="SET", help="Only this number, or sets with this id. Can be repeated."),
    ] = None,
    verdict: OnlyVerdict = None,
    policy_file: PolicyFile = None,
    db: Db = None,
) -> None:
    """Write the HTML report of stored audits."""
    with running() as run:
        from auditor.cli._choosing import sets_called
        from auditor.cli._steps import check_report_folder, write_report_of
        from auditor.store._database import open_database
        from auditor.store._sets import audited_sets, count_stale

        policy = policy_in_force(policy_file)
        with open_database(db, only_reading=True) as database:
            named = dict.fromkeys(stored for word in chosen or () for stored in sets_called(database, word))
            wanted = named or audited_sets(database)
            audited = [stored for stored in wanted if stored.verdict and verdict in (None, stored.verdict)]
            if awaiting := count_stale(database, policy):
                warn(awaiting_audit(awaiting))
            if not audited:
                message = "None of the chosen sets has such an audit." if chosen else no_audits(verdict)
                raise refusal(database.name, message, "There is nothing to report; see `auditor list`.")
            check_report_folder(directory)
            write_report_of(run, database, audited, directory)

"""`auditor list`."""

from auditor.cli._options import AsJson, Db, OnlyVerdict, PolicyFile, policy_in_force
from auditor.cli._run import running
from auditor.cli._summary import awaiting_audit, no_audits, verdict_count, verdict_table
from auditor.cli._terminal import say, warn


def list_(
    verdict: OnlyVerdict = None, as_json: AsJson = False, policy_file: PolicyFile = None, db: Db = None
) -> None:
    """List the latest audit of each stored set."""
    with running(as_json, lists_sets=True) as run:
        from auditor.store._audits import results_of
        from auditor.store._database import open_database
        from auditor.store._sets import audited_sets, count_stale

        policy = policy_in_force(policy_file)
        with open_database(db, only_reading=True) as database:
            audited = audited_sets(database, verdict and verdict.value)
            if as_json:
                run.write_sets(results_of(database, audited))
            elif audited:
                say(*verdict_table(audited), "", verdict_count(audited))
            else:
                say(f"{database.name}: {no_audits(verdict)}")
            if awaiting := count_stale(database, policy):
                (warn if as_json else say)(awaiting_audit(awaiting))

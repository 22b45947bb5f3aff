"""`auditor import`."""

from auditor.cli._options import AsJson, Db, Jobs, Paths, PolicyFile, policy_in_force
from auditor.cli._run import running
from auditor.cli._summary import awaiting_audit
from auditor.cli._terminal import counted, plain, say

_CHANGES = {
    "new": "stored",
    "revised": "stored as revision {}",
    "restored": "revision {} is current again",
    "unchanged": "already stored",
}


def import_(
    paths: Paths, as_json: AsJson = False, policy_file: PolicyFile = None, db: Db = None, jobs: Jobs = None
) -> None:
    """Store studies without auditing them."""
    with running(as_json) as run:
        from auditor.cli._steps import store_files
        from auditor.store._database import open_database
        from auditor.store._sets import count_stale

        run.fields["imported"] = []
        policy = policy_in_force(policy_file)
        with open_database(db) as database:
            imported = store_files(run, database, paths, jobs)
            run.fields["awaiting_audit"] = awaiting = count_stale(database, policy)
        for each in imported:
            if as_json:
                keys = ("file", "change", "revision", "sets", "datasets")
                run.fields["imported"].append({key: getattr(each, key) for key in keys})
            else:
                content = f"{counted(each.sets, 'set')}, {counted(each.datasets, 'dataset')}"
                say(f"{plain(each.file)}: {_CHANGES[each.change].format(each.revision)} ({content})")
        if awaiting and not as_json:
            say(awaiting_audit(awaiting))

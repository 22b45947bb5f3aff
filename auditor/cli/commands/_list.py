"""`auditor list`."""

from argparse import ArgumentParser

from auditor.cli.options import add_shared, policy_in_force
from auditor.cli.run import Run
from auditor.cli.service import failures_in_words
from auditor.cli.summary import awaiting_audit, no_audits, shown_for, verdict_count, verdict_table
from auditor.cli.terminal import counted, say, warn
from auditor.store.audits import policies_without_literature, results_of
from auditor.store.database import open_database
from auditor.store.jobs import failures
from auditor.store.json import strict_json
from auditor.store.sets import StoredSet, audited_sets, count_stale, count_without_uses
from auditor.store.uses import passed_over


def declare(parser: ArgumentParser) -> None:
    add_shared(parser, "--verdict", "--support", "--use", "--json", "--policy", "--db")


def execute(
    run: Run, verdict: str | None, support: str | None, use: str | None, policy_file: str | None, db: str | None
) -> None:
    policy = policy_in_force(policy_file)
    with open_database(db, only_reading=True) as database:
        audited = audited_sets(database, verdict, support, use)
        if run.as_json:
            results = results_of(database, audited)
            run.write_sets(map(_with_use, audited, results) if use else results)
        elif audited:
            say(*verdict_table(audited), "", verdict_count(audited), *([shown_for(use)] if use else ()))
        else:
            say(f"{database.name}: {no_audits(verdict, support, use)}")
        if use:
            run.fields |= {"use": use, "without_uses": (older := count_without_uses(database))}
            if older:
                (warn if run.as_json else say)(passed_over(older))
        with database.reading() as connection:
            without = policies_without_literature(connection)
        if alone := sum(stored.policy_hash in without for stored in audited):
            (warn if run.as_json else say)(f"Audited without the literature: {counted(alone, 'set')}.")
        failed = failures(database)
        for line in failures_in_words(run, failed):
            (warn if run.as_json else say)(line)
        if (awaiting := count_stale(database, policy)) > sum(failure.kind == "audit" for failure in failed):
            (warn if run.as_json else say)(awaiting_audit(awaiting))


def _with_use(stored: StoredSet, result: str) -> str:
    """A set's audit keeps its own `verdict`, which its findings explain."""
    for_use = {"verdict": stored.verdict, "support": stored.support, "conditions": stored.use_conditions}
    return f'{{"for_use":{strict_json(for_use)},{result[1:]}'
